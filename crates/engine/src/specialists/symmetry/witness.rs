//! Proofs of symmetry breaking, by substitution redundancy.
//!
//! Every step says that a literal is true if another of its orbit is. Its witness is a symmetry that maps the one to the
//! other, and so turns a model with the second alone into one with the first. That symmetry must respect the clauses
//! added before, which is the caller's concern. See Buss and Thapen, "DRAT and propagation redundancy proofs without
//! new variables", 2021.

use std::collections::hash_map::Entry;

use rustc_hash::{FxHashMap, FxHashSet};

use super::formula::Formula;
use super::meter::Meter;
use super::permutation::Permutation;
use crate::specialists::Derivation;
use crate::support::literal::{Lit, Var};

/// The literals that a checker may have to read, for all steps of a stage: so many, and so many times the formula's.
const LEAST_READING: usize = 3_000_000;
const READINGS: usize = 40;
/// The same for steps that refute the formula, and so are worth far more.
const REFUTING_READING: usize = 1_000_000_000;

/// How many literals a stage may make the checker read.
pub(super) fn allowance(formula: &Formula, refutes: bool) -> usize {
    (if refutes { REFUTING_READING } else { LEAST_READING }) + READINGS * formula.clauses.entries().len()
}

/// How many it reads for a step with this symmetry: those of the clauses that move.
pub(super) fn reading(symmetry: &Permutation, formula: &Formula) -> usize {
    let moved =
        symmetry.support().flat_map(Var::both_literals).flat_map(|literal| formula.occurrences(literal));
    moved.collect::<FxHashSet<_>>().into_iter().map(|&clause| formula.clauses[clause as usize].len()).sum()
}

/// The orbit of a literal, as a tree of shortest ways from there (a Schreier tree).
pub(super) struct Orbit<'a> {
    /// The root comes first.
    pub members: Vec<Lit>,
    /// For each other member, the one before it and the symmetry that leads on from that.
    parents: FxHashMap<Lit, (Lit, &'a Permutation)>,
    witnesses: FxHashMap<Lit, Permutation>,
}

impl<'a> Orbit<'a> {
    pub fn new(root: Lit, symmetries: impl Iterator<Item = &'a Permutation>, meter: &mut Meter<'_>) -> Self {
        let mut movers: FxHashMap<Var, Vec<&Permutation>> = FxHashMap::default();
        for symmetry in symmetries {
            meter.charge(4 * symmetry.size());
            symmetry.support().for_each(|var| movers.entry(var).or_default().push(symmetry));
        }
        let (mut members, mut parents, mut next) = (vec![root], FxHashMap::default(), 0);
        while let Some(&member) = members.get(next) {
            next += 1;
            for &symmetry in movers.get(&member.var()).into_iter().flatten() {
                let image = symmetry.image(member);
                if let (Entry::Vacant(entry), true) = (parents.entry(image), image != root) {
                    entry.insert((member, symmetry));
                    members.push(image);
                }
            }
        }
        Self { members, parents, witnesses: FxHashMap::default() }
    }

    /// Derives that, unless a literal of `rest` is true, the root is true if this member is. Returns that clause, in the
    /// snapshot's literals.
    pub fn prefer_root(
        &mut self,
        member: Lit,
        rest: &[Lit],
        formula: &Formula,
        derivation: &mut Derivation<'_>,
    ) -> Vec<Lit> {
        let mut clause: Vec<Lit> =
            [self.members[0], !member].iter().chain(rest).map(|&it| formula.export(it)).collect();
        clause.dedup();
        let pairs = self.witness(member).pairs();
        derivation
            .add_by_substitution(&clause, pairs.map(|(from, to)| (formula.export(from), formula.export(to))));
        clause
    }

    /// A symmetry that maps the root to this member. Where it can, it renames the parent's, which moves no more.
    pub fn witness(&mut self, member: Lit) -> &Permutation {
        let root = self.members[0];
        let way =
            std::iter::successors(Some(member), |child| self.parents.get(child).map(|&(parent, _)| parent));
        let missing: Vec<Lit> =
            way.take_while(|it| *it != root && !self.witnesses.contains_key(it)).collect();
        for child in missing.into_iter().rev() {
            let (parent, symmetry) = self.parents[&child];
            let witness = match self.witnesses.get(&parent) {
                None => symmetry.clone(),
                Some(before) if symmetry.moves(root) => before.followed_by(symmetry),
                Some(before) => before.renamed_by(symmetry),
            };
            self.witnesses.insert(child, witness);
        }
        &self.witnesses[&member]
    }
}
