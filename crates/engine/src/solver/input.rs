//! The clauses as the user gave them, for the specialists and for proofs.
//!
//! Inprocessing destroys the structure that specialists look for, so the incremental solver keeps its input
//! beside the working formula, in the numbers of the proof. That takes four bytes a literal. Model checkers
//! retire millions of clauses by unit clauses, so those are dropped each time that the input has doubled.

use rustc_hash::FxHashSet;
use verdict_cnf::{Cnf, Lit, TooLarge, Var};

/// An input of fewer literals is not worth a pass.
const LEAST_PRUNED: usize = 1 << 20;

#[derive(Clone)]
pub(super) struct Input {
    /// Its clauses imply its exclusive ors.
    formula: Cnf,
    /// How many clauses have ever been added.
    additions: u64,
    /// The number of literals at which satisfied clauses are next dropped.
    prunes_at: usize,
    /// How often that has happened.
    prunings: u64,
}

impl Input {
    pub fn new() -> Self {
        Self { formula: Cnf::new(), additions: 0, prunes_at: LEAST_PRUNED, prunings: 0 }
    }

    /// An input that drops no clause, as a proof needs it.
    pub fn whole() -> Self {
        Self { prunes_at: usize::MAX, ..Self::new() }
    }

    pub fn formula(&self) -> &Cnf {
        &self.formula
    }

    /// A number that changes whenever the formula does.
    pub fn version(&self) -> u64 {
        self.additions
    }

    /// A number that changes whenever clauses change their positions.
    pub fn edition(&self) -> u64 {
        self.prunings
    }

    pub fn literal_count(&self) -> usize {
        self.formula.clauses().literals().len()
    }

    pub fn bytes(&self) -> usize {
        size_of::<u32>() * (self.literal_count() + self.formula.clauses().len())
    }

    /// Keeps the specialists' fresh variables above this number.
    pub fn declare(&mut self, highest: u32) {
        if let Some(index) = highest.checked_sub(1) {
            self.formula.declare(Var::from_index(index as usize));
        }
    }

    pub fn add_clause(&mut self, clause: &[Lit]) -> Result<(), TooLarge> {
        if self.formula.clauses().literals().len() >= self.prunes_at {
            self.prune()?;
        }
        self.additions += 1;
        self.formula.add_clause(clause)
    }

    /// Notes an exclusive or that the clauses imply.
    pub fn add_xor(&mut self, xor: &[Lit]) -> Result<(), TooLarge> {
        self.formula.add_xor(xor)
    }

    fn prune(&mut self) -> Result<(), TooLarge> {
        let clauses = self.formula.clauses();
        let units: FxHashSet<Lit> =
            clauses.iter().filter(|clause| clause.len() == 1).map(|clause| clause[0]).collect();
        if !units.is_empty() {
            let mut pruned = Cnf::over(self.formula.variable_count());
            let is_needed =
                |clause: &&[Lit]| clause.len() == 1 || !clause.iter().any(|it| units.contains(it));
            clauses.iter().filter(is_needed).try_for_each(|clause| pruned.add_clause(clause))?;
            self.formula.xors().iter().try_for_each(|xor| pruned.add_xor(xor))?;
            (self.formula, self.prunings) = (pruned, self.prunings + 1);
        }
        self.prunes_at = LEAST_PRUNED.max(2 * self.formula.clauses().literals().len());
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn clauses_that_a_unit_retires_are_dropped_and_no_others() {
        let literal = |number| Lit::from_dimacs(number).unwrap();
        let (mut input, lasting) = (Input::new(), [literal(1), literal(-3)]);
        input.add_clause(&lasting).unwrap();
        input.add_clause(&[literal(3)]).unwrap();
        for _ in 0..LEAST_PRUNED {
            input.add_clause(&[1, 2, 3].map(literal)).unwrap();
        }
        let clauses = input.formula().clauses();
        assert!(clauses.literals().len() <= LEAST_PRUNED + 3);
        assert_eq!([clauses.get(0), clauses.get(1)], [&lasting[..], &[literal(3)]]);
    }
}
