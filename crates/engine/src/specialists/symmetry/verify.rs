//! The exact test that a permutation is a symmetry. All else in the search for one only proposes.

use rustc_hash::FxHashSet;

use super::formula::Formula;
use super::meter::Meter;
use super::permutation::Permutation;
use crate::support::literal::{Lit, LitMap};

pub(super) struct Verifier<'a> {
    formula: &'a Formula,
    clauses: FxHashSet<&'a [Lit]>,
    /// Empty between calls.
    images: LitMap<Option<Lit>>,
}

impl<'a> Verifier<'a> {
    pub fn new(formula: &'a Formula, meter: &mut Meter<'_>) -> Self {
        meter.charge(8 * formula.clauses.len());
        let images = LitMap::filled(formula.variable_count(), None);
        Self { formula, clauses: formula.clauses.iter().collect(), images }
    }

    /// Whether the image of every clause is a clause. Costs as much as the clauses that are moved.
    pub fn is_symmetry(&mut self, permutation: &Permutation, meter: &mut Meter<'_>) -> bool {
        for (literal, image) in permutation.pairs() {
            (self.images[literal], self.images[!literal]) = (Some(image), Some(!image));
        }
        let moved = permutation.support().flat_map(|var| var.both_literals());
        let mut image = Vec::new();
        let holds = moved.clone().all(|literal| {
            self.formula.clauses_with(literal).all(|clause| {
                meter.charge(clause.len());
                // Each clause is tested once, for the first of its literals that moves.
                if clause.iter().any(|&other| other < literal && self.images[other].is_some()) {
                    return true;
                }
                meter.charge(8 + clause.len());
                image.clear();
                image.extend(clause.iter().map(|&other| self.images[other].unwrap_or(other)));
                image.sort_unstable();
                self.clauses.contains(&image[..])
            })
        });
        moved.for_each(|literal| self.images[literal] = None);
        holds
    }
}
