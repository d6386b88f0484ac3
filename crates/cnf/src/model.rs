//! A total assignment, and the check that it satisfies a formula.
//!
//! Only the true variables are stored, so a model of a formula that uses the variables 5 and
//! 2,000,000,000 is small.

use crate::{Cnf, Lit, Var};

/// The first constraint that an assignment makes false. Positions count from zero.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Violation {
    /// No literal of this clause is true.
    #[error("clause {} is false", .0 + 1)]
    Clause(usize),
    /// An even number of this constraint's literals are true.
    #[error("exclusive-or constraint {} is false", .0 + 1)]
    Xor(usize),
}

/// A value for each of a formula's variables.
#[derive(Clone, Debug)]
pub struct Model {
    variable_count: u32,
    /// One bit for each of the lowest variables.
    low: Vec<u64>,
    /// The true variables beyond `low`, sorted.
    high: Vec<Var>,
}

impl Model {
    /// The assignment of `variable_count` variables that makes exactly the given ones true.
    /// Variables beyond the count, such as an encoding's auxiliary variables, are left out.
    pub fn new(variable_count: u32, true_variables: &[Var]) -> Self {
        let words = (variable_count as usize).div_ceil(64).min(true_variables.len() + 64);
        let mut model = Self { variable_count, low: vec![0; words], high: Vec::new() };
        for &var in true_variables.iter().filter(|var| var.number() <= variable_count) {
            match model.low.get_mut(var.index() / 64) {
                Some(word) => *word |= 1 << (var.index() % 64),
                None => model.high.push(var),
            }
        }
        model.high.sort_unstable();
        model
    }

    /// The number of variables that have a value.
    pub fn variable_count(&self) -> u32 {
        self.variable_count
    }

    /// The value of a variable.
    #[inline]
    pub fn value(&self, var: Var) -> bool {
        match self.low.get(var.index() / 64) {
            Some(word) => word >> (var.index() % 64) & 1 == 1,
            None => self.high.binary_search(&var).is_ok(),
        }
    }

    /// Whether the literal is true.
    #[inline]
    pub fn satisfies(&self, literal: Lit) -> bool {
        self.value(literal.var()) == literal.is_positive()
    }

    /// The true literal of each variable, in order.
    pub fn literals(&self) -> impl ExactSizeIterator<Item = Lit> + '_ {
        (0..self.variable_count as usize).map(Var::from_index).map(|var| var.lit(self.value(var)))
    }

    /// Checks every constraint of the formula.
    pub fn check(&self, cnf: &Cnf) -> Result<(), Violation> {
        let true_count =
            |literals: &[Lit]| literals.iter().filter(|&&literal| self.satisfies(literal)).count();
        if let Some(position) = cnf.clauses().iter().position(|clause| true_count(clause) == 0) {
            return Err(Violation::Clause(position));
        }
        match cnf.xors().iter().position(|xor| true_count(xor) % 2 == 0) {
            Some(position) => Err(Violation::Xor(position)),
            None => Ok(()),
        }
    }
}
