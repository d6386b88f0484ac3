//! Moves from one model to a nearby one in which a given literal is true, without the solver.
//!
//! The literal's variable is flipped, and then, for each clause that this breaks, the variable that breaks the
//! fewest others. No variable flips twice in one move, and a move that gets stuck is undone. Each clause counts
//! its true literals, so a move costs the occurrences of what it flips, where a call of the solver costs the
//! whole formula.

use verdict_cnf::{Clauses, Cnf, Lit, Model, Var};

pub(crate) struct Neighbours<'a> {
    clauses: &'a Clauses,
    /// By literal.
    occurrences: Vec<Vec<u32>>,
    /// By variable, its true literal, and the last move that flipped it.
    variables: Vec<(Lit, u64)>,
    /// By clause. None is zero between two moves.
    true_counts: Vec<u32>,
    moves: u64,
    flipped: Vec<Var>,
    broken: Vec<u32>,
    /// The occurrences and literals looked at in the last move.
    pub steps: u64,
}

impl<'a> Neighbours<'a> {
    /// Starts from a model of plain clauses.
    pub fn new(cnf: &'a Cnf, model: &Model) -> Self {
        let mut occurrences = vec![Vec::new(); 2 * cnf.variable_count() as usize];
        for (clause, position) in cnf.clauses().iter().zip(0..) {
            clause.iter().for_each(|literal| occurrences[literal.index()].push(position));
        }
        let true_count = |clause: &[Lit]| clause.iter().filter(|&&it| model.satisfies(it)).count() as u32;
        Self {
            clauses: cnf.clauses(),
            occurrences,
            variables: model.literals().map(|literal| (literal, 0)).collect(),
            true_counts: cnf.clauses().iter().map(true_count).collect(),
            moves: 0,
            flipped: Vec::new(),
            broken: Vec::new(),
            steps: 0,
        }
    }

    /// Tries for about `budget` steps to change the value of a variable. Gives all those that have changed.
    pub fn change(&mut self, var: Var, budget: u64) -> Option<&[Var]> {
        (self.moves, self.steps) = (self.moves + 1, 0);
        self.broken.clear();
        self.flipped.clear();
        self.flip(var);
        while let Some(clause) = self.broken.pop() {
            if self.true_counts[clause as usize] > 0 {
                continue;
            }
            match self.mildest(clause).filter(|_| self.steps < budget) {
                Some(var) => self.flip(var),
                None => {
                    std::mem::take(&mut self.flipped).into_iter().for_each(|var| self.flip(var));
                    return None;
                }
            }
        }
        Some(&self.flipped)
    }

    fn flip(&mut self, var: Var) {
        let old = self.variables[var.index()].0;
        self.variables[var.index()] = (!old, self.moves);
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
        let free = literals.iter().filter(|literal| self.variables[literal.var().index()].1 != self.moves);
        // `min_by` asks for no key where there is no choice, as in a binary clause.
        let mut breaks = |literal: Lit| {
            let lost = &self.occurrences[(!literal).index()];
            self.steps += lost.len() as u64;
            lost.iter().filter(|&&clause| self.true_counts[clause as usize] == 1).count()
        };
        free.min_by(|&&left, &&right| breaks(left).cmp(&breaks(right))).map(|literal| literal.var())
    }
}
