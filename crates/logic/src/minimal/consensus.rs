//! The primes of a normal form by Tison's method, for functions whose decision diagram is too large.
//!
//! Each variable in turn, add the consensus (for clauses, the resolvent) of every two terms that clash
//! on it alone, and drop the terms that hold another. Once every variable has had its turn, the terms
//! are the primes. Many variables cost nothing by themselves, and neither do those with only one sign.

use verdict_cnf::Lit;

use super::budget::{Budget, Exhausted};
use super::sets::{is_subset, union};
use crate::NormalForm;

/// Following an index to a term mostly misses the cache.
const TICKS_PER_VISIT: usize = 4;

struct Clause {
    literals: Vec<Lit>,
    is_absorbed: bool,
    /// Whether it was given, or has absorbed one that was needed. The needed terms cover the function.
    is_needed: bool,
}

pub(super) struct Consensus {
    clauses: Vec<Clause>,
    /// For each literal, the terms that hold it.
    holders: Vec<Vec<usize>>,
    /// Each term, under just one of its literals.
    filed: Vec<Vec<usize>>,
    /// The given terms that are not among `clauses` yet, with the shortest last.
    waiting: Vec<Vec<Lit>>,
    has_empty_clause: bool,
}

impl Consensus {
    pub(super) fn new(form: &NormalForm) -> Self {
        let clauses = form.clauses.iter().map(|clause| union(clause.iter().copied()));
        let mut waiting: Vec<_> = clauses.filter(|clause| !clashes(clause)).collect();
        waiting.sort_by_key(|clause| std::cmp::Reverse(clause.len()));
        let index = vec![Vec::new(); 2 * form.names.len()];
        Self { clauses: Vec::new(), holders: index.clone(), filed: index, waiting, has_empty_clause: false }
    }

    /// All the primes, each of them sorted.
    pub(super) fn primes(&mut self, budget: &mut Budget) -> Result<Vec<Vec<Lit>>, Exhausted> {
        while let Some(clause) = self.waiting.last() {
            self.add(clause.clone(), true, budget)?;
            self.waiting.pop();
        }
        let mut variables: Vec<usize> = (0..self.holders.len() / 2).collect();
        variables.sort_by_key(|&var| self.holders[2 * var].len() * self.holders[2 * var + 1].len());
        for var in variables {
            // No consensus on this variable holds it, so the two lists stay as they are.
            let [positives, negatives] = [2 * var, 2 * var + 1].map(|literal| self.holders[literal].clone());
            for &positive in &positives {
                for &negative in &negatives {
                    let (left, right) = (&self.clauses[positive], &self.clauses[negative]);
                    budget.spend(TICKS_PER_VISIT)?;
                    if left.is_absorbed || right.is_absorbed {
                        continue;
                    }
                    let literals = left.literals.iter().chain(&right.literals).copied();
                    let consensus = union(literals.filter(|literal| literal.var().index() != var));
                    budget.spend(10 * consensus.len())?;
                    if !clashes(&consensus) {
                        self.add(consensus, false, budget)?;
                    }
                }
            }
        }
        Ok(self.select(|_| true))
    }

    /// Terms that cover the function and are no more than those given, however far the method has got.
    pub(super) fn cover(&self) -> Vec<Vec<Lit>> {
        self.select(|clause| clause.is_needed)
    }

    fn select(&self, is_wanted: impl Fn(&Clause) -> bool) -> Vec<Vec<Lit>> {
        if self.has_empty_clause {
            return vec![Vec::new()];
        }
        let clauses = self.clauses.iter().filter(|clause| !clause.is_absorbed && is_wanted(clause));
        clauses.map(|clause| &clause.literals).chain(&self.waiting).cloned().collect()
    }

    /// Changes nothing if the budget ends.
    fn add(&mut self, literals: Vec<Lit>, mut is_needed: bool, budget: &mut Budget) -> Result<(), Exhausted> {
        self.has_empty_clause |= literals.is_empty();
        if self.has_empty_clause {
            return Ok(());
        }
        let ticks = TICKS_PER_VISIT + literals.len();
        for &other in literals.iter().flat_map(|literal| &self.filed[literal.index()]) {
            budget.spend(ticks)?;
            if is_subset(&self.clauses[other].literals, &literals) {
                return Ok(());
            }
        }
        let indices = literals.iter().map(|literal| literal.index());
        let rarest = indices.clone().min_by_key(|&index| self.holders[index].len()).expect("it is not empty");
        budget.spend(ticks * (self.holders[rarest].len() + 10))?;
        for &other in &self.holders[rarest] {
            let other = &mut self.clauses[other];
            if is_subset(&literals, &other.literals) {
                other.is_absorbed = true;
                is_needed |= other.is_needed;
            }
        }
        self.filed[rarest].push(self.clauses.len());
        indices.for_each(|index| self.holders[index].push(self.clauses.len()));
        self.clauses.push(Clause { literals, is_absorbed: false, is_needed });
        Ok(())
    }
}

/// Whether sorted literals include two opposite ones.
fn clashes(literals: &[Lit]) -> bool {
    literals.windows(2).any(|pair| pair[0] == !pair[1])
}
