//! A formula in conjunctive normal form, with optional parity constraints.
//!
//! The variable count is never below the highest variable mentioned. It is only a number: nothing
//! here is allocated from it.

use crate::{Clauses, Lit, TooLarge, Var};

/// A conjunction of clauses and of exclusive-or constraints.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Cnf {
    variable_count: u32,
    clauses: Clauses,
    xors: Clauses,
}

impl Cnf {
    /// The empty formula, which is true.
    pub fn new() -> Self {
        Self::default()
    }

    /// The formula without clauses that declares this many variables, or as many as there are numbers for.
    pub fn over(variable_count: u32) -> Self {
        Self { variable_count: variable_count.min(Var::MAX_NUMBER), ..Self::default() }
    }

    /// The caller vouches that no literal is above `variable_count` and that no clause is open.
    pub(crate) fn from_parts(variable_count: u32, clauses: Clauses, xors: Clauses) -> Self {
        debug_assert!([&clauses, &xors].iter().all(|list| {
            !list.has_open_clause()
                && list.literals().iter().all(|literal| literal.var().number() <= variable_count)
        }));
        Self { variable_count, clauses, xors }
    }

    /// Makes every variable up to `highest` part of the formula, whether or not a clause mentions it.
    pub fn declare(&mut self, highest: Var) {
        self.variable_count = self.variable_count.max(highest.number());
    }

    /// Declares the variable after the highest, as an auxiliary variable.
    pub fn new_variable(&mut self) -> Result<Var, TooLarge> {
        if self.variable_count == Var::MAX_NUMBER {
            return Err(TooLarge::Variables);
        }
        self.variable_count += 1;
        Ok(Var::from_index(self.variable_count as usize - 1))
    }

    /// Requires at least one of the literals to be true.
    #[inline]
    pub fn add_clause(&mut self, literals: &[Lit]) -> Result<(), TooLarge> {
        self.declare_all(literals);
        self.clauses.push(literals)
    }

    /// Requires an odd number of the literals to be true.
    pub fn add_xor(&mut self, literals: &[Lit]) -> Result<(), TooLarge> {
        self.declare_all(literals);
        self.xors.push(literals)
    }

    /// Joins another formula to this one by "and": the same number is the same variable in both.
    /// An error leaves this formula as it was.
    pub fn append(&mut self, other: Self) -> Result<(), TooLarge> {
        self.xors.end_after(other.xors.literals().len())?;
        self.clauses.append(other.clauses)?;
        self.variable_count = self.variable_count.max(other.variable_count);
        self.xors.append(other.xors)
    }

    /// The highest variable number, declared or mentioned.
    pub fn variable_count(&self) -> u32 {
        self.variable_count
    }

    /// The clauses.
    pub fn clauses(&self) -> &Clauses {
        &self.clauses
    }

    /// The exclusive-or constraints.
    pub fn xors(&self) -> &Clauses {
        &self.xors
    }

    #[inline]
    fn declare_all(&mut self, literals: &[Lit]) {
        literals.iter().for_each(|literal| self.declare(literal.var()));
    }
}
