//! The partial assignment, in the order in which it was made.

use verdict_cnf::{Lit, Var};

/// Why a literal is true, or what is false in a conflict. The numbers are positions in the solver's tables.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Reason {
    #[default]
    Decision,
    Clause(u32),
    Row(u32),
    /// A constraint that is kept only while its level lasts.
    Lemma(u32),
}

#[derive(Clone, Copy, Default)]
pub(crate) struct Step {
    pub level: u32,
    pub position: u32,
    pub reason: Reason,
}

#[derive(Default)]
pub(crate) struct Trail {
    /// By literal: 1 for true, -1 for false.
    values: Vec<i8>,
    steps: Vec<Step>,
    pub literals: Vec<Lit>,
    /// Where each level above the root begins. A level may be empty.
    pub starts: Vec<usize>,
    /// The literals before this position have been propagated.
    pub head: usize,
}

impl Trail {
    pub fn grow(&mut self, variable_count: usize) {
        self.values.resize(2 * variable_count, 0);
        self.steps.resize(variable_count, Step::default());
    }

    pub fn variable_count(&self) -> usize {
        self.steps.len()
    }

    #[inline]
    pub fn level(&self) -> u32 {
        self.starts.len() as u32
    }

    #[inline]
    pub fn is_true(&self, literal: Lit) -> bool {
        self.values[literal.index()] > 0
    }

    #[inline]
    pub fn is_false(&self, literal: Lit) -> bool {
        self.values[literal.index()] < 0
    }

    #[inline]
    pub fn is_free(&self, literal: Lit) -> bool {
        self.values[literal.index()] == 0
    }

    /// Whether the literal is false on the root level, and so for good.
    #[inline]
    pub fn is_ruled_out(&self, literal: Lit) -> bool {
        self.is_false(literal) && self.step(literal.var()).level == 0
    }

    #[inline]
    pub fn is_false_before(&self, literal: Lit, position: usize) -> bool {
        self.is_false(literal) && (self.step(literal.var()).position as usize) < position
    }

    #[inline]
    pub fn step(&self, var: Var) -> Step {
        self.steps[var.index()]
    }

    #[inline]
    pub fn assign(&mut self, literal: Lit, reason: Reason) {
        (self.values[literal.index()], self.values[(!literal).index()]) = (1, -1);
        self.steps[literal.var().index()] =
            Step { level: self.level(), position: self.literals.len() as u32, reason };
        self.literals.push(literal);
    }

    /// Opens a level, with a literal that is not false.
    #[inline]
    pub fn decide(&mut self, literal: Lit) {
        self.starts.push(self.literals.len());
        if self.is_free(literal) {
            self.assign(literal, Reason::Decision);
        }
    }

    /// Takes back the last literal, and leaves the levels as they are.
    #[inline]
    pub fn pop(&mut self) -> Lit {
        let literal = self.literals.pop().expect("there is a literal to take back");
        (self.values[literal.index()], self.values[(!literal).index()]) = (0, 0);
        literal
    }

    pub fn values(&self) -> Vec<bool> {
        (0..self.variable_count()).map(|index| self.is_true(Var::from_index(index).lit(true))).collect()
    }

    /// On how many levels these literals are false.
    pub fn glue(&self, literals: impl Iterator<Item = Lit>) -> u32 {
        let mut levels: Vec<u32> =
            literals.filter(|&it| self.is_false(it)).map(|it| self.step(it.var()).level).collect();
        levels.sort_unstable();
        levels.dedup();
        levels.len() as u32
    }
}
