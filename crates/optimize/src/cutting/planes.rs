//! Learning by cutting planes, with division (Elffers and Nordström, "Divide and conquer", 2018).
//!
//! The conflict is false under the trail, and stays so while the trail is undone: the reason of a literal that it
//! needs is divided until that literal's coefficient is one, and added. That goes on until the result implies
//! something on a lower level. It refutes counting arguments that take resolution exponential time.

use verdict_cnf::{Integer, Lit};

use super::store::Merit;
use super::{Reason, Solver};
use crate::accumulator::Accumulator;
use crate::proof::Fact;

/// The degree of a learned constraint is brought down to this length, unless the input's numbers are longer. Products
/// of such numbers then stay in a machine word.
const LEARNED_BITS: u64 = 28;

impl Solver {
    pub(super) fn learn_inequality(&mut self, conflict: Reason) {
        let [mut learned, mut reason] = std::mem::take(&mut self.accumulators);
        self.load(conflict, &mut learned);
        self.strip(&mut learned);
        learned.saturate();
        while self.trail.level() > 0 && !self.resolve_level(&mut learned, &mut reason) {}
        self.strip(&mut learned);
        self.shrink(&mut learned, 1);
        if self.trail.level() > 0 {
            self.jump_back(&mut learned);
        }
        learned.tighten();
        let fact = learned.finish();
        self.store.charge(8 * learned.len());
        self.accumulators = [learned, reason];
        self.assert_inequality(fact);
    }

    /// Works on the top level until the constraint implies something below it, or else is false there too. Tells which.
    fn resolve_level(&mut self, learned: &mut Accumulator, reason: &mut Accumulator) -> bool {
        let level = self.trail.level();
        loop {
            // The slack below this level, and the largest coefficient that has become false on it.
            let (mut slack, mut largest) = (-&learned.degree, Integer::ZERO);
            for (coefficient, literal) in learned.terms() {
                if !self.trail.is_false(literal) {
                    slack += &coefficient;
                } else if self.trail.step(literal.var()).level == level {
                    slack += &coefficient;
                    largest = largest.max(coefficient);
                }
            }
            self.store.charge(2 * learned.len());
            if slack.is_negative() {
                self.backtrack(level - 1);
                return false;
            }
            if largest > slack {
                return true;
            }
            let (literal, factor) = loop {
                let literal = *self.trail.literals.last().expect("this level makes the constraint false");
                match learned.coefficient(!literal) {
                    factor if factor.is_zero() => self.undo(),
                    factor => break (literal, factor),
                }
            };
            self.load(self.trail.step(literal.var()).reason, reason);
            if !reason.degree.is_one() {
                self.strip(reason);
                reason.saturate();
                reason.divide(&reason.coefficient(literal), |other| !self.trail.is_false(other));
            }
            learned.add_other(reason, &factor);
            self.undo();
            learned.saturate();
            self.shrink(learned, 2);
        }
    }

    /// Makes a constraint of the solver's the one at hand, and bumps its false literals.
    fn load(&mut self, reason: Reason, accumulator: &mut Accumulator) {
        accumulator.clear();
        match reason {
            Reason::Clause(index) => {
                let clause = &self.store.clauses[index as usize];
                accumulator.add_clause(&clause.literals, clause.id, &Integer::ONE);
            }
            Reason::Row(index) => {
                let row = &self.store.rows[index as usize];
                accumulator.add(&row.inequality, row.id, &Integer::ONE);
            }
            Reason::Lemma(index) => {
                let lemma = &self.lemmas[index as usize].1;
                accumulator.add(&lemma.inequality, lemma.id, &Integer::ONE);
            }
            Reason::Decision => {
                unreachable!("a constraint that needs only the decision implies its negation")
            }
        }
        self.note_use(reason);
        self.store.charge(6 * accumulator.len());
        for (_, literal) in accumulator.terms() {
            if self.trail.is_false(literal) {
                self.bump(literal.var());
            }
        }
    }

    /// Divides a false constraint whose degree is over so many times the length that is kept.
    fn shrink(&mut self, learned: &mut Accumulator, times: u64) {
        let kept = LEARNED_BITS.max(self.input_bits + 2);
        if learned.degree.bits() > times * kept {
            let divisor = Integer::from(2_i64).pow((learned.degree.bits() - kept) as u32);
            learned.divide(&divisor, |literal| !self.trail.is_false(literal));
        }
    }

    /// Goes to the lowest level on which the constraint implies something, and weakens away what has no part in that.
    fn jump_back(&mut self, learned: &mut Accumulator) {
        let level_of = |literal: Lit| {
            if self.trail.is_free(literal) { u32::MAX } else { self.trail.step(literal.var()).level }
        };
        let mut terms: Vec<(u32, Integer, Lit)> =
            learned.terms().map(|(value, it)| (level_of(it), value, it)).collect();
        terms.sort_by_key(|term| term.0);
        // By position, the largest coefficient from there on.
        let mut largest = vec![Integer::ZERO; terms.len() + 1];
        for position in (0..terms.len()).rev() {
            largest[position] = (&largest[position + 1]).max(&terms[position].1).clone();
        }
        let (mut slack, mut level, mut position) =
            (&terms.iter().map(|term| &term.1).sum() - &learned.degree, 0, 0);
        while largest[position] <= slack {
            level = terms[position].0;
            while let Some((_, coefficient, literal)) = terms.get(position).filter(|term| term.0 == level) {
                if self.trail.is_false(*literal) {
                    slack -= coefficient;
                }
                position += 1;
            }
        }
        self.backtrack(level);
        let is_idle = |coefficient: &Integer, literal| !self.trail.is_false(literal) && *coefficient <= slack;
        learned.weaken(
            |coefficient, it| if is_idle(coefficient, it) { coefficient.clone() } else { Integer::ZERO },
        );
    }

    fn assert_inequality(&mut self, fact: Fact) {
        let Fact { inequality, id } = &fact;
        let glue = 1 + self.trail.glue(inequality.literals());
        if inequality.slack(|literal| !self.trail.is_false(literal)).is_negative() {
            debug_assert_eq!(self.trail.level(), 0);
            self.is_refuted = true;
        } else if inequality.is_clause() {
            let mut literals: Vec<Lit> = inequality.literals().collect();
            literals.sort_by_key(|&it| {
                (self.trail.is_false(it), std::cmp::Reverse(self.trail.step(it.var()).level))
            });
            self.assert_clause(literals, *id, glue);
        } else {
            // Rows are slow to propagate, so none is kept for its glue alone.
            self.store.add_row(fact, Merit { glue: glue + 2, used: self.conflicts }, &mut self.trail);
        }
    }
}
