//! Unit propagation with undo, by occurrence lists, for the few decisions that fixing makes.

use super::formula::Formula;
use super::meter::Meter;
use crate::support::literal::{Lit, LitMap};

pub(super) struct Trail<'a> {
    formula: &'a Formula,
    is_true: LitMap<bool>,
    literals: Vec<Lit>,
}

impl<'a> Trail<'a> {
    pub fn new(formula: &'a Formula) -> Self {
        Self { formula, is_true: LitMap::filled(formula.variable_count(), false), literals: Vec::new() }
    }

    /// The true literals, oldest first.
    pub fn literals(&self) -> &[Lit] {
        &self.literals
    }

    pub fn satisfies(&self, clause: &[Lit]) -> bool {
        clause.iter().any(|&literal| self.is_true[literal])
    }

    pub fn is_open(&self, literal: Lit) -> bool {
        !self.is_true[literal] && !self.is_true[!literal]
    }

    pub fn unfalsified(&self, clause: &[Lit]) -> impl Iterator<Item = Lit> {
        clause.iter().copied().filter(|&literal| !self.is_true[!literal])
    }

    /// Makes an open literal true, and propagates. False on a conflict.
    pub fn assume(&mut self, literal: Lit, meter: &mut Meter<'_>) -> bool {
        let mut next = self.literals.len();
        self.push(literal);
        while let Some(&literal) = self.literals.get(next) {
            next += 1;
            for clause in self.formula.clauses_with(!literal) {
                meter.charge(2 + clause.len() / 4);
                let first_two = {
                    let mut rest = self.unfalsified(clause);
                    (rest.next(), rest.next())
                };
                match first_two {
                    (None, _) => return false,
                    (Some(unit), None) if !self.is_true[unit] => self.push(unit),
                    _ => {}
                }
            }
        }
        true
    }

    /// Undoes all but the first `kept` literals.
    pub fn undo(&mut self, kept: usize) {
        self.literals.drain(kept..).for_each(|literal| self.is_true[literal] = false);
    }

    fn push(&mut self, literal: Lit) {
        self.is_true[literal] = true;
        self.literals.push(literal);
    }
}
