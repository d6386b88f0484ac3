//! A private copy of the clauses around one variable, for elimination to work on.
//!
//! The copies lack the variable itself and the literals that are false at the root, so binary and
//! long clauses look alike and a resolvent is simply the union of two of them.

use std::ops::Range;

use crate::core::database::{Clause, Database};
use crate::support::effort::{HUGE_CLAUSE, Ticks};
use crate::support::literal::{Lit, Value, Var};

#[derive(Clone, Debug)]
struct Entry {
    clause: Clause,
    rest: Range<u32>,
    in_gate: bool,
}

/// The clauses that hold one literal.
#[derive(Debug, Default)]
pub(super) struct Side {
    entries: Vec<Entry>,
    literals: Vec<Lit>,
    /// The clauses that are true at the root, and only need deleting.
    satisfied: Vec<Clause>,
}

/// Whether the variable is in a clause that is too long to be copied. The database must have occurrence lists.
pub(super) fn is_in_huge_clause(database: &Database, var: Var) -> bool {
    let mut clauses =
        var.both_literals().into_iter().flat_map(|literal| database.watches.occurrences(literal));
    clauses.any(|&clause| database.arena[clause].len() > HUGE_CLAUSE && !database.arena[clause].is_deleted())
}

impl Side {
    /// Reads the clauses of `pivot` from the occurrence lists.
    pub fn gather(&mut self, database: &mut Database, pivot: Lit) {
        self.entries.clear();
        self.literals.clear();
        self.satisfied.clear();
        database.watches.retain_occurrences(pivot, |clause| !database.arena[clause].is_deleted());
        let long = database.watches.occurrences(pivot);
        let binaries = database.watches.binaries(pivot).iter().map(|&other| Clause::Binary([pivot, other]));
        for clause in binaries.chain(long.iter().map(|&clause| Clause::Long(clause))) {
            let literals = clause.literals(&database.arena);
            database.ticks += Ticks::for_length(literals.len());
            if literals.iter().any(|&literal| database.trail.value(literal) == Value::True) {
                self.satisfied.push(clause);
                continue;
            }
            let start = self.literals.len() as u32;
            let stays = |&&literal: &&Lit| literal != pivot && database.trail.value(literal) == Value::Unset;
            self.literals.extend(literals.iter().filter(stays));
            self.entries.push(Entry { clause, rest: start..self.literals.len() as u32, in_gate: false });
        }
        let binary_count = database.watches.binaries(pivot).len();
        database.ticks += Ticks(1 + long.len() as u64) + Ticks::for_length(binary_count);
    }

    pub fn len(&self) -> usize {
        self.entries.len()
    }

    /// The literals of one clause besides the pivot.
    #[inline]
    pub fn rest(&self, index: usize) -> &[Lit] {
        let range = &self.entries[index].rest;
        &self.literals[range.start as usize..range.end as usize]
    }

    pub fn clause(&self, index: usize) -> Clause {
        self.entries[index].clause
    }

    pub fn rests(&self) -> impl Iterator<Item = &[Lit]> + Clone {
        (0..self.len()).map(|index| self.rest(index))
    }

    /// The clause whose other literals are exactly these, in any order.
    pub fn find(&self, literals: &[Lit]) -> Option<usize> {
        self.rests().position(|rest| {
            rest.len() == literals.len() && rest.iter().all(|literal| literals.contains(literal))
        })
    }

    #[inline]
    pub fn is_in_gate(&self, index: usize) -> bool {
        self.entries[index].in_gate
    }

    pub fn put_in_gate(&mut self, index: usize) {
        self.entries[index].in_gate = true;
    }

    /// Every clause that holds the pivot, satisfied or not.
    pub fn clauses(&self) -> impl Iterator<Item = Clause> + '_ {
        self.entries.iter().map(|entry| entry.clause).chain(self.satisfied.iter().copied())
    }
}
