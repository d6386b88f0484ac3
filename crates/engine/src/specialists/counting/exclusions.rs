//! Which literals cannot be true together, by the binary clauses alone.
//!
//! The sequential, ladder, commander, product and bitwise encodings of at-most-one all lead from
//! one literal to the negations of the others through chains of binary clauses. A literal's list is
//! made when it is first asked for. It may be cut short, but is never wrong: unit propagation
//! refutes the literal together with any entry.

use super::account::Account;
use crate::specialists::snapshot::Snapshot;
use crate::support::literal::{Lit, LitMap};
use crate::support::rows::Rows;

/// Chains are followed no further once a list is this long.
const LONGEST_LIST: usize = 2048;
/// All lists are forgotten once they hold this many entries.
const MOST_ENTRIES: usize = 1 << 24;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Reach {
    OneClause,
    Chains,
}

pub(super) struct Exclusions<'a> {
    snapshot: &'a Snapshot,
    pub reach: Reach,
    lists: Rows<Lit>,
    /// One more than the row of each literal's list, or zero.
    rows: LitMap<u32>,
    /// A stamp on each literal that the one in focus excludes.
    stamps: LitMap<u64>,
    stamp: u64,
}

impl<'a> Exclusions<'a> {
    pub fn new(snapshot: &'a Snapshot) -> Self {
        let count = snapshot.variable_count();
        Self {
            snapshot,
            reach: Reach::OneClause,
            lists: Rows::default(),
            rows: LitMap::filled(count, 0),
            stamps: LitMap::filled(count, 0),
            stamp: 0,
        }
    }

    pub fn follow_chains(&mut self) {
        self.reach = Reach::Chains;
        self.forget();
    }

    /// The literals of other variables that this one excludes. [`Self::excludes`] then tests for them.
    pub fn focus(&mut self, literal: Lit, account: &mut Account<'_>) -> &[Lit] {
        if self.rows[literal] == 0 {
            self.make_list(literal, account);
        }
        self.stamp += 1;
        let list = &self.lists[self.rows[literal] as usize - 1];
        list.iter().for_each(|&other| self.stamps[other] = self.stamp);
        account.spend(4 + list.len() / 4);
        list
    }

    #[inline]
    pub fn excludes(&self, other: Lit) -> bool {
        self.stamps[other] == self.stamp
    }

    fn make_list(&mut self, literal: Lit, account: &mut Account<'_>) {
        if self.lists.entries().len() > MOST_ENTRIES {
            self.forget();
        }
        self.stamp += 1;
        let mut falsified = vec![!literal];
        let mut next = 0;
        while let Some(&source) = falsified.get(next) {
            let clauses = &self.snapshot.occurrences[source.index()];
            account.spend(4 + clauses.len());
            for &clause in clauses {
                if let [first, second] = self.snapshot.clauses[clause as usize] {
                    let other = !if first == source { second } else { first };
                    if other.var() != literal.var() && !self.excludes(other) {
                        self.stamps[other] = self.stamp;
                        falsified.push(other);
                    }
                }
            }
            next += 1;
            if self.reach == Reach::OneClause || falsified.len() > LONGEST_LIST {
                break;
            }
        }
        self.lists.push(falsified.into_iter().skip(1));
        self.rows[literal] = self.lists.len() as u32;
    }

    fn forget(&mut self) {
        self.lists = Rows::default();
        self.rows.fill(0);
    }
}
