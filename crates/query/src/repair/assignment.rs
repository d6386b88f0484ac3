//! An assignment that knows which clauses it makes false, and can be mended one flip at a time.
//!
//! Each clause counts its true literals, so a flip costs the occurrences of its variable. A *repair* makes the
//! assumptions true, and then flips, for each false clause, the variable that breaks the fewest others. No
//! variable flips twice in one repair, and one that gets stuck is undone.

use verdict_cnf::{Clauses, DenseNumbering, Lit, TooLarge, Var};

use crate::dense::renumbered;

#[derive(Default)]
pub(super) struct Assignment {
    /// Everything below is over its dense numbers.
    numbering: DenseNumbering,
    clauses: Clauses,
    /// By literal.
    occurrences: Vec<Vec<u32>>,
    /// By variable, its true literal, and the last repair that has settled it.
    variables: Vec<(Lit, u64)>,
    true_counts: Vec<u32>,
    /// Every false clause, and some that have become true since.
    broken: Vec<u32>,
    repairs: u64,
    flipped: Vec<Var>,
    /// The occurrences and literals that the last repair has looked at.
    pub steps: u64,
}

impl Assignment {
    /// A new variable is false.
    pub fn add_clause(&mut self, clause: &[Lit]) -> Result<(), TooLarge> {
        let clause: Vec<Lit> = clause.iter().map(|&literal| self.import(literal)).collect();
        let position = self.clauses.len() as u32;
        self.clauses.push(&clause)?;
        clause.iter().for_each(|literal| self.occurrences[literal.index()].push(position));
        let true_count = clause.iter().filter(|&&literal| self.is_true(literal)).count();
        self.true_counts.push(true_count as u32);
        self.broken.extend((true_count == 0).then_some(position));
        Ok(())
    }

    pub fn literal_count(&self) -> usize {
        self.clauses.literals().len()
    }

    pub fn true_variables(&self) -> impl Iterator<Item = Var> + '_ {
        let named = self.numbering.variables().iter().zip(&self.variables);
        named.filter(|(_, (literal, _))| literal.is_positive()).map(|(&var, _)| var)
    }

    /// The variables that the last repair or adoption has changed.
    pub fn changed(&self) -> impl Iterator<Item = Var> + '_ {
        self.flipped.iter().map(|var| self.numbering.variables()[var.index()])
    }

    /// Takes these values, and says whether they make the clauses and the assumptions true.
    pub fn adopt(&mut self, value_of: impl Fn(Var) -> bool, assumptions: &[Lit]) -> bool {
        assumptions.iter().for_each(|&assumption| _ = self.import(assumption));
        self.flipped.clear();
        for index in 0..self.variables.len() {
            if value_of(self.numbering.variables()[index]) != self.variables[index].0.is_positive() {
                self.flip(Var::from_index(index));
            }
        }
        self.broken.retain(|&clause| self.true_counts[clause as usize] == 0);
        self.broken.is_empty() && assumptions.iter().all(|it| value_of(it.var()) == it.is_positive())
    }

    /// Tries for about `budget` steps to become a model under the assumptions. If it fails, nothing has changed.
    pub fn repair(&mut self, assumptions: &[Lit], budget: u64) -> bool {
        (self.repairs, self.steps) = (self.repairs + 1, 0);
        self.flipped.clear();
        let broken_before = self.broken.len();
        let mut holds = assumptions.iter().all(|&assumption| {
            let literal = self.import(assumption);
            let is_free =
                std::mem::replace(&mut self.variables[literal.var().index()].1, self.repairs) != self.repairs;
            if is_free && !self.is_true(literal) {
                self.flip(literal.var());
            }
            self.is_true(literal)
        });
        let mut next = 0;
        while let Some(&clause) = self.broken.get(next).filter(|_| holds) {
            (next, self.steps) = (next + 1, self.steps + 1);
            holds = self.steps < budget
                && (self.true_counts[clause as usize] > 0
                    || self.mildest(clause).map(|var| self.flip(var)).is_some());
        }
        if !holds {
            std::mem::take(&mut self.flipped).into_iter().for_each(|var| self.flip(var));
        }
        self.broken.truncate(if holds { 0 } else { broken_before });
        holds
    }

    fn import(&mut self, literal: Lit) -> Lit {
        let literal = renumbered(&mut self.numbering, literal);
        if literal.var().index() == self.variables.len() {
            self.variables.push((literal.var().lit(false), 0));
            self.occurrences.extend([Vec::new(), Vec::new()]);
        }
        literal
    }

    fn is_true(&self, literal: Lit) -> bool {
        self.variables[literal.var().index()].0 == literal
    }

    fn flip(&mut self, var: Var) {
        let old = self.variables[var.index()].0;
        self.variables[var.index()] = (!old, self.repairs);
        self.flipped.push(var);
        let [lost, gained] = [old, !old].map(|literal| &self.occurrences[literal.index()]);
        self.steps += 1 + (lost.len() + gained.len()) as u64;
        gained.iter().for_each(|&clause| self.true_counts[clause as usize] += 1);
        for &clause in lost {
            self.true_counts[clause as usize] -= 1;
            self.broken.extend((self.true_counts[clause as usize] == 0).then_some(clause));
        }
    }

    /// The variable of a false clause whose flip breaks the fewest clauses, among those that may still flip.
    fn mildest(&mut self, clause: u32) -> Option<Var> {
        let literals = self.clauses.get(clause as usize);
        self.steps += literals.len() as u64;
        let free = literals.iter().filter(|literal| self.variables[literal.var().index()].1 != self.repairs);
        let break_count = |literal: &&Lit| {
            let lost = &self.occurrences[(!**literal).index()];
            self.steps += lost.len() as u64;
            lost.iter().filter(|&&clause| self.true_counts[clause as usize] == 1).count()
        };
        let has_choice = free.clone().nth(1).is_some();
        if has_choice { free.min_by_key(break_count) } else { free.min() }.map(|literal| literal.var())
    }
}
