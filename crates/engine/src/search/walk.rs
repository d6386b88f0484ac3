//! Local search (ProbSAT) over the formula proper, to find good phases for the search.
//!
//! Each step picks a false clause and flips one of its literals, with a chance that falls
//! exponentially in the number of clauses that the flip would make false. Those *break counts* are
//! kept up to date: a clause with one true literal knows it, as the exclusive or of its true ones.

use fastrand::Rng;

use crate::database::Database;
use crate::effort::{Budget, Ticks};
use crate::literal::{Lit, Value, Var, VarMap};
use crate::rows::Rows;

/// The base of the exponential that works best on random formulas of each clause length.
const BASE_BY_LENGTH: [(f64, f64); 6] =
    [(0.0, 2.0), (3.0, 2.5), (4.0, 2.85), (5.0, 3.7), (6.0, 5.1), (7.0, 7.4)];

/// Break counts beyond this all get the same, negligible chance.
const WEIGHT_TABLE_LENGTH: usize = 64;

#[derive(Clone, Copy, Debug, Default)]
struct ClauseState {
    true_count: u32,
    /// The exclusive or of the true literals' variables; for a false clause, its index among those.
    witness: u32,
}

pub(super) struct Walker {
    clauses: Rows<Lit>,
    occurrences: Rows<u32>,
    states: Vec<ClauseState>,
    false_clauses: Vec<u32>,
    values: VarMap<bool>,
    breaks: VarMap<u32>,
    best: VarMap<bool>,
    /// The variables flipped since `best` was brought up to date, each once.
    changed: Vec<Var>,
    has_changed: VarMap<bool>,
}

impl Walker {
    /// Copies the formula, less what the root settles, and starts from the given phases.
    pub fn new(database: &mut Database, phase: impl Fn(Var) -> bool) -> Self {
        let variable_count = database.variable_count();
        let mut clauses = Rows::default();
        database.for_each_clause(|clause| {
            if clause.iter().all(|&literal| database.trail.value(literal) != Value::True) {
                clauses.push(
                    clause.iter().copied().filter(|&literal| database.trail.value(literal) == Value::Unset),
                );
            }
        });
        let mut values = VarMap::filled(variable_count, false);
        database.variables().for_each(|var| values[var] = phase(var));
        let mut walker = Self {
            occurrences: clauses.occurrences(variable_count),
            states: Vec::with_capacity(clauses.len()),
            clauses,
            false_clauses: Vec::new(),
            breaks: VarMap::filled(variable_count, 0),
            best: values.clone(),
            values,
            changed: Vec::new(),
            has_changed: VarMap::filled(variable_count, false),
        };
        walker.evaluate();
        walker
    }

    /// Walks until no clause is false or the budget is spent. With `fitted`, the greed suits the
    /// average clause length. Returns the assignment that left the fewest clauses false.
    pub fn run(
        mut self,
        database: &mut Database,
        budget: Budget<'_>,
        fitted: bool,
        random: &mut Rng,
    ) -> VarMap<bool> {
        let average_length = self.clauses.entries().len() as f64 / self.states.len().max(1) as f64;
        let base = if fitted { fitted_base(average_length) } else { 2.0 };
        let weights: [f64; WEIGHT_TABLE_LENGTH] = std::array::from_fn(|breaks| base.powi(-(breaks as i32)));
        let mut fewest = self.false_clauses.len();
        while !self.false_clauses.is_empty() && !budget.is_spent(database.ticks) {
            let clause = self.false_clauses[random.u32(..self.false_clauses.len() as u32) as usize];
            let literal = self.pick(clause, &weights, random);
            database.ticks += self.flip(literal);
            database.statistics.flips += 1;
            if self.false_clauses.len() < fewest {
                fewest = self.false_clauses.len();
                for var in self.changed.drain(..) {
                    self.best[var] = self.values[var];
                    self.has_changed[var] = false;
                }
            }
        }
        self.best
    }

    fn evaluate(&mut self) {
        for clause in 0..self.clauses.len() {
            let mut state = ClauseState::default();
            for literal in self.clauses[clause]
                .iter()
                .filter(|literal| self.values[literal.var()] == literal.is_positive())
            {
                state.true_count += 1;
                state.witness ^= literal.var().0;
            }
            if state.true_count == 0 {
                state.witness = self.false_clauses.len() as u32;
                self.false_clauses.push(clause as u32);
            } else if state.true_count == 1 {
                self.breaks[Var(state.witness)] += 1;
            }
            self.states.push(state);
        }
    }

    fn pick(&self, clause: u32, weights: &[f64; WEIGHT_TABLE_LENGTH], random: &mut Rng) -> Lit {
        let literals = &self.clauses[clause as usize];
        let weight =
            |literal: &Lit| weights[(self.breaks[literal.var()] as usize).min(WEIGHT_TABLE_LENGTH - 1)];
        let mut threshold = random.f64() * literals.iter().map(weight).sum::<f64>();
        let picked = literals.iter().find(|literal| {
            threshold -= weight(literal);
            threshold < 0.0
        });
        *picked.unwrap_or(&literals[0])
    }

    /// Makes a false literal true.
    fn flip(&mut self, literal: Lit) -> Ticks {
        let var = literal.var();
        self.values[var] = literal.is_positive();
        if !std::mem::replace(&mut self.has_changed[var], true) {
            self.changed.push(var);
        }
        let (gaining, losing) = (&self.occurrences[literal.index()], &self.occurrences[(!literal).index()]);
        for &clause in gaining {
            let ClauseState { true_count, mut witness } = self.states[clause as usize];
            if true_count == 0 {
                self.false_clauses.swap_remove(witness as usize);
                if let Some(&moved) = self.false_clauses.get(witness as usize) {
                    self.states[moved as usize].witness = witness;
                }
                self.breaks[var] += 1;
                witness = 0;
            } else if true_count == 1 {
                self.breaks[Var(witness)] -= 1;
            }
            self.states[clause as usize] =
                ClauseState { true_count: true_count + 1, witness: witness ^ var.0 };
        }
        for &clause in losing {
            let state = &mut self.states[clause as usize];
            state.true_count -= 1;
            state.witness ^= var.0;
            if state.true_count == 0 {
                state.witness = self.false_clauses.len() as u32;
                self.false_clauses.push(clause);
                self.breaks[var] -= 1;
            } else if state.true_count == 1 {
                self.breaks[Var(state.witness)] += 1;
            }
        }
        // Clause states are small and visited in order, so several cost as much as one clause of the search.
        Ticks(4 + (gaining.len() + losing.len()) as u64 / 3)
    }
}

fn fitted_base(length: f64) -> f64 {
    let segment = BASE_BY_LENGTH.windows(2).find(|pair| length <= pair[1].0);
    segment.map_or(BASE_BY_LENGTH[BASE_BY_LENGTH.len() - 1].1, |pair| {
        let ((left, low), (right, high)) = (pair[0], pair[1]);
        low + (high - low) * (length - left) / (right - left)
    })
}
