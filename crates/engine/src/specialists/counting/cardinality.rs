//! Recovers "at least `k` of these `n` literals" from its clauses: all subsets of `n - k + 1`.
//!
//! An at-most constraint is the same thing over the negations. A clause is extended greedily, by a
//! literal that forms a clause with every subset of the members that is one short. Those clauses are
//! counted without repeats, so what is recovered always holds.

use rustc_hash::{FxHashMap, FxHashSet};

use super::account::Account;
use crate::specialists::snapshot::Snapshot;
use crate::support::literal::Lit;

/// What a constraint that stands for several long clauses earns, for each of their literals.
const STEPS_PER_LITERAL: usize = 64;

pub(super) struct AtLeast {
    pub bound: usize,
    pub literals: Vec<Lit>,
    /// The clauses of the encoding from which it has been guessed, if it has.
    pub block: Option<Vec<u32>>,
}

impl AtLeast {
    /// The clauses from which it should follow.
    pub fn grounds(&self, snapshot: &Snapshot) -> Vec<u32> {
        self.block.clone().unwrap_or_else(|| {
            let inside: FxHashSet<&Lit> = self.literals.iter().collect();
            let listed = self
                .literals
                .iter()
                .flat_map(|it| snapshot.occurrences[it.index()].iter().map(move |&at| (it, at)));
            let is_inside = |first: &Lit, clause: &[Lit]| {
                clause[0] == *first && clause.iter().all(|it| inside.contains(it))
            };
            listed
                .filter(|&(first, at)| is_inside(first, &snapshot.clauses[at as usize]))
                .map(|(_, at)| at)
                .collect()
        })
    }
}

pub(super) struct Cardinalities<'a> {
    snapshot: &'a Snapshot,
    pub constraints: Vec<AtLeast>,
    /// The guessed constraints of each literal.
    holders: FxHashMap<Lit, Vec<usize>>,
    /// One more than the constraint that each clause is part of, or zero if that is not known yet.
    parents: Vec<u32>,
    /// How many literals of each clause are members of the constraint at hand.
    hits: Vec<u32>,
}

impl<'a> Cardinalities<'a> {
    /// Starts from the constraints that have been guessed from their encodings.
    pub fn new(snapshot: &'a Snapshot, guessed: Vec<AtLeast>) -> Self {
        let (count, mut holders) = (snapshot.clauses.len(), FxHashMap::<_, Vec<_>>::default());
        let mut parents = vec![0; count];
        for (index, constraint) in guessed.iter().enumerate() {
            constraint.block.iter().flatten().for_each(|&clause| parents[clause as usize] = index as u32 + 1);
            constraint.literals.iter().for_each(|&literal| holders.entry(literal).or_default().push(index));
        }
        Self { snapshot, constraints: guessed, holders, parents, hits: vec![0; count] }
    }

    /// The indices of constraints that hold this literal. There may be none if the account is spent.
    pub fn with(&mut self, literal: Lit, account: &mut Account<'_>) -> Vec<usize> {
        let mut found = self.holders.get(&literal).cloned().unwrap_or_default();
        for &clause in &self.snapshot.occurrences[literal.index()] {
            account.spend(2);
            if account.is_spent() {
                return Vec::new();
            }
            let index = self.around(clause, account);
            found.extend(self.constraints[index].block.is_none().then_some(index));
        }
        found.sort_unstable();
        found.dedup();
        found
    }

    /// The index of a constraint that the clause is part of. At worst, that is the clause itself.
    pub fn around(&mut self, clause: u32, account: &mut Account<'_>) -> usize {
        if self.parents[clause as usize] == 0 {
            self.recover(clause, account);
        }
        self.parents[clause as usize] as usize - 1
    }

    fn recover(&mut self, seed: u32, account: &mut Account<'_>) {
        let Snapshot { clauses, occurrences, .. } = self.snapshot;
        let mut members = clauses[seed as usize].to_vec();
        let width = members.len();
        let parent = self.constraints.len() as u32 + 1;
        let (mut touched, mut inside) = (Vec::new(), FxHashSet::default());
        // The clauses that have had just one literal outside, and how many there are for each such.
        let mut counted = FxHashSet::default();
        let mut support: FxHashMap<Lit, usize> = FxHashMap::default();
        let mut subsets = width;
        loop {
            for &member in &members[inside.len()..] {
                inside.insert(member);
                account.spend(16 + 2 * occurrences[member.index()].len());
                for &clause in &occurrences[member.index()] {
                    let literals = &clauses[clause as usize];
                    if literals.len() != width {
                        continue;
                    }
                    touched.push(clause);
                    self.hits[clause as usize] += 1;
                    let outside = width - self.hits[clause as usize] as usize;
                    if outside == 0 {
                        self.parents[clause as usize] = parent;
                    } else if outside == 1 && counted.insert(literals) {
                        account.spend(8 + width);
                        let missing = literals.iter().filter(|literal| !inside.contains(*literal));
                        missing.for_each(|&literal| *support.entry(literal).or_default() += 1);
                    }
                }
            }
            account.spend(support.len());
            // A member's support ended when it came inside, and so stays below the number of subsets.
            let fitting = support.iter().filter(|&(_, &count)| count == subsets).map(|(&literal, _)| literal);
            let Some(next) = fitting.min() else { break };
            members.push(next);
            if width > 2 {
                account.earn(STEPS_PER_LITERAL * width * subsets);
            }
            subsets = subsets * members.len() / (members.len() + 1 - width);
        }
        touched.into_iter().for_each(|clause| self.hits[clause as usize] = 0);
        self.constraints.push(AtLeast { bound: members.len() + 1 - width, literals: members, block: None });
    }
}
