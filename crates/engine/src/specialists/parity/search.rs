//! Backtracking search over a reduced matrix and the clauses outside it.
//!
//! When a basic column gets its value, an open column of the same row takes its place. So the
//! matrix stays reduced on the open columns, and every value that the equations imply shows as a
//! row with one open column. Values are taken back in reverse order, which needs no change to the
//! matrix. Nothing is learned: the search suits formulas whose equations leave little freedom.
//!
//! If that does not end soon, it starts again and again, and decides columns at random, each with the value that the
//! clauses have forced on it most often. Where those bound a number of errors, each try guesses which columns have none.
//! See Prange, "The use of information sets in decoding cyclic codes", 1962.

use fastrand::Rng;

use super::matrix::{Matrix, flip, set_bits};
use crate::support::effort::{Budget, Ticks};
use crate::support::literal::{self, Lit, LitMap, Var, VarMap};
use crate::support::rows::Rows;

/// What each further open literal leaves of a clause's weight.
const DECAY: f32 = 0.25;
/// The weight of the product of both signs' scores, which favours a variable that shortens clauses either way.
const BALANCE: f32 = 16.0;

/// The conflicts of one random try.
const CONFLICTS_PER_TRY: u32 = 24;

pub(super) enum Ending {
    Solution(VarMap<bool>),
    Exhausted,
    OutOfBudget,
}

pub(super) struct Search<'a> {
    matrix: Matrix,
    clauses: &'a Rows<Lit>,
    occurrences: Rows<u32>,
    /// Each variable's column in the matrix.
    positions: VarMap<Option<u32>>,
    is_true: LitMap<bool>,
    trail: Vec<Lit>,
    /// How much of the trail has been propagated. Only that part shows in the two masks.
    propagated: usize,
    closed_columns: Vec<u64>,
    true_columns: Vec<u64>,
    scores: LitMap<f32>,
    /// How often a clause has made each literal true.
    forcings: LitMap<u32>,
    ticks: &'a mut Ticks,
}

impl<'a> Search<'a> {
    /// The matrix must hold no contradiction.
    pub fn new(matrix: Matrix, clauses: &'a Rows<Lit>, variable_count: usize, ticks: &'a mut Ticks) -> Self {
        let mut positions = VarMap::filled(variable_count, None);
        matrix.columns.iter().zip(0..).for_each(|(&var, position)| positions[var] = Some(position));
        let mask = vec![0; matrix.columns.len().div_ceil(64)];
        Self {
            matrix,
            clauses,
            occurrences: clauses.occurrences(variable_count),
            positions,
            is_true: LitMap::filled(variable_count, false),
            trail: Vec::new(),
            propagated: 0,
            closed_columns: mask.clone(),
            true_columns: mask,
            scores: LitMap::filled(variable_count, 0.0),
            forcings: LitMap::filled(variable_count, 0),
            ticks,
        }
    }

    /// Goes over to random tries once the `patient` budget is spent.
    pub fn run(mut self, patient: Budget<'_>, budget: Budget<'_>, mut random: Rng) -> Ending {
        // Where on the trail the decisions are whose other value is still to be tried.
        let (mut choices, mut conflicts) = (Vec::new(), 0);
        let mut is_consistent = (0..self.matrix.basics.len()).all(|row| self.check_row(row));
        while !budget.is_spent(*self.ticks) {
            let is_random = patient.is_spent(*self.ticks);
            if let Some(&first) = choices.first().filter(|_| is_random && conflicts >= CONFLICTS_PER_TRY) {
                self.backtrack(first);
                (choices, conflicts, is_consistent) = (Vec::new(), 0, true);
            } else if !is_consistent {
                conflicts += u32::from(is_random);
                let Some(position) = choices.pop() else { return Ending::Exhausted };
                let decision = self.trail[position];
                self.backtrack(position);
                is_consistent = self.assign(!decision);
            } else if let Some(&literal) = self.trail.get(self.propagated) {
                self.propagated += 1;
                is_consistent = self.propagate_rows(literal) && self.propagate_clauses(literal);
            } else if let Some(decision) =
                is_random.then(|| self.guess(&mut random)).flatten().or_else(|| self.choose())
            {
                choices.push(self.trail.len());
                self.assign(decision);
            } else {
                return Ending::Solution(self.solution());
            }
        }
        Ending::OutOfBudget
    }

    /// Returns whether the literal can be true.
    fn assign(&mut self, literal: Lit) -> bool {
        if self.is_open(literal) {
            self.is_true[literal] = true;
            self.trail.push(literal);
        }
        self.is_true[literal]
    }

    fn is_open(&self, literal: Lit) -> bool {
        !self.is_true[literal] && !self.is_true[!literal]
    }

    fn backtrack(&mut self, length: usize) {
        for position in length..self.propagated {
            self.toggle_column(self.trail[position]);
        }
        self.propagated = length;
        self.trail.drain(length..).for_each(|literal| self.is_true[literal] = false);
    }

    /// Enters a literal in the masks, or takes it out again. Returns its column.
    fn toggle_column(&mut self, literal: Lit) -> Option<usize> {
        let column = self.positions[literal.var()]? as usize;
        flip(&mut self.closed_columns, column);
        if literal.is_positive() {
            flip(&mut self.true_columns, column);
        }
        Some(column)
    }

    fn open_columns(&self, row: usize) -> impl Iterator<Item = usize> {
        set_bits(self.matrix.row(row).iter().zip(&self.closed_columns).map(|(word, closed)| word & !closed))
    }

    /// Whether the row is broken if all its open columns are false.
    fn lacks_one(&self, row: usize) -> bool {
        let words = self.matrix.row(row).iter().zip(&self.true_columns);
        (words.fold(0, |sum, (word, trues)| sum ^ word & trues).count_ones() % 2 == 1)
            != self.matrix.is_odd(row)
    }

    fn check_row(&mut self, row: usize) -> bool {
        *self.ticks += Ticks::to_scan(2 * self.true_columns.len());
        let first_two = {
            let mut open = self.open_columns(row);
            (open.next(), open.next())
        };
        match first_two {
            (None, _) => !self.lacks_one(row),
            (Some(column), None) => self.assign(self.matrix.columns[column].lit(self.lacks_one(row))),
            _ => true,
        }
    }

    fn propagate_rows(&mut self, literal: Lit) -> bool {
        let Some(column) = self.toggle_column(literal) else { return true };
        let height = self.matrix.basics.len();
        *self.ticks += Ticks(1 + height as u64 / 16);
        if let Some(row) = self.matrix.basics.iter().position(|&basic| basic == column) {
            let Some(heir) = self.open_columns(row).next() else { return self.check_row(row) };
            self.matrix.pivot(row, heir, self.ticks);
        }
        *self.ticks += Ticks(height as u64 / 8);
        (0..height).all(|row| !self.matrix.holds(row, column) || self.check_row(row))
    }

    fn propagate_clauses(&mut self, literal: Lit) -> bool {
        (0..self.occurrences[(!literal).index()].len()).all(|index| {
            *self.ticks += Ticks(1);
            let clause = &self.clauses[self.occurrences[(!literal).index()][index] as usize];
            let mut possible = clause.iter().filter(|&&other| !self.is_true[!other]);
            match (possible.next(), possible.next()) {
                (None, _) => false,
                (Some(&unit), None) => {
                    self.forcings[unit] = self.forcings[unit].saturating_add(self.is_open(unit).into());
                    self.assign(unit)
                }
                _ => true,
            }
        })
    }

    /// Some open column that clauses hold.
    fn guess(&mut self, random: &mut Rng) -> Option<Lit> {
        *self.ticks += Ticks(1 + self.matrix.columns.len() as u64 / 8);
        let is_held =
            |var: Var| var.both_literals().iter().any(|it| !self.occurrences[it.index()].is_empty());
        let open = self.matrix.columns.iter().filter(|&&var| self.is_open(var.lit(true)) && is_held(var));
        let var = *open.clone().nth(random.choice(0..open.count())?)?;
        var.both_literals().into_iter().max_by_key(|&literal| (self.forcings[literal], random.bool()))
    }

    /// The open variable that shortens most short clauses both ways, with the matrix's columns before
    /// all others. `None` once every clause is satisfied.
    fn choose(&mut self) -> Option<Lit> {
        *self.ticks += Ticks(1 + (self.clauses.entries().len() + self.positions.len()) as u64 / 4);
        self.scores.fill(0.0);
        for clause in self.clauses.iter().filter(|clause| clause.iter().all(|&other| !self.is_true[other])) {
            let open = clause.iter().filter(|&&other| !self.is_true[!other]);
            let weight = DECAY.powi(open.clone().count().min(16) as i32 - 2);
            open.for_each(|&other| self.scores[other] += weight);
        }
        let candidates = literal::variables(self.positions.len()).filter_map(|var| {
            let [positive, negative] = var.both_literals().map(|literal| self.scores[literal]);
            let score = BALANCE * positive * negative + positive + negative;
            // The bits of positive numbers are in the same order as the numbers.
            (score > 0.0)
                .then(|| (self.positions[var].is_some(), score.to_bits(), var.lit(positive >= negative)))
        });
        candidates.max().map(|(_, _, literal)| literal)
    }

    /// The current values, with the open basic columns set to suit their rows and all else false.
    fn solution(&self) -> VarMap<bool> {
        let mut values = VarMap::filled(self.positions.len(), false);
        self.trail.iter().for_each(|literal| values[literal.var()] = literal.is_positive());
        for (row, &basic) in self.matrix.basics.iter().enumerate() {
            values[self.matrix.columns[basic]] ^= self.lacks_one(row);
        }
        values
    }
}
