//! Which variable to decide next.
//!
//! Focused mode takes the variable that was last in a conflict, from a move-to-front queue. Stable
//! mode takes the one with the highest exponentially decaying conflict score (VSIDS). Only the
//! structure of the current mode is kept up; the other is brought in step when the mode changes.
//!
//! A bump takes constant time in the queue, and logarithmic time in the heap. See Moskewicz and others,
//! "Chaff", 2001, and Biere and Fröhlich, "Evaluating CDCL variable scoring schemes", 2015.

use super::mode::Mode;
use super::queue::Queue;
use crate::core::database::Database;
use crate::support::heap::Heap;
use crate::support::literal::{LitMap, Renaming, Var};

/// Scores are scaled down before they can overflow.
const SCORE_CEILING: f64 = 1e150;

#[derive(Clone, Debug)]
pub(super) struct Order {
    mode: Mode,
    queue: Queue,
    heap: Heap,
    variable_count: usize,
    /// What a bump adds. It grows with each conflict, which is the same as all scores decaying.
    increment: f64,
    growth: f64,
    sort_keys: Vec<u64>,
}

impl Order {
    pub fn new(mode: Mode, decay_per_mille: u64) -> Self {
        Self {
            mode,
            queue: Queue::default(),
            heap: Heap::default(),
            variable_count: 0,
            increment: 1.0,
            growth: growth(decay_per_mille),
            sort_keys: Vec::new(),
        }
    }

    pub fn set_decay(&mut self, per_mille: u64) {
        self.growth = growth(per_mille);
    }

    /// Takes in new variables. Both modes start with the latest.
    pub fn grow(&mut self, variable_count: usize) {
        self.heap.grow(variable_count);
        for index in self.variable_count..variable_count {
            let var = Var(index as u32);
            self.queue.push(var);
            self.heap.set_score(var, 1.0 - 1.0 / (index + 1) as f64);
            if self.mode == Mode::Stable {
                self.heap.insert(var);
            }
        }
        self.variable_count = variable_count;
    }

    /// Takes in new variables behind all others.
    pub fn grow_last(&mut self, variable_count: usize) {
        self.heap.grow(variable_count);
        self.queue.extend_back(variable_count);
        if self.mode == Mode::Stable {
            (self.variable_count..variable_count).for_each(|index| self.heap.insert(Var(index as u32)));
        }
        self.variable_count = variable_count;
    }

    /// Changes the mode.
    pub fn switch_to(&mut self, mode: Mode, database: &Database) {
        self.mode = mode;
        match mode {
            Mode::Focused => self.queue.rewind(),
            Mode::Stable => {
                database
                    .variables()
                    .rev()
                    .filter(|&var| database.is_open(var))
                    .for_each(|var| self.heap.insert(var));
            }
        }
    }

    #[inline]
    pub fn unassigned(&mut self, var: Var) {
        match self.mode {
            Mode::Focused => self.queue.unassigned(var),
            Mode::Stable => self.heap.insert(var),
        }
    }

    /// The best open variable, or none if the assignment is total.
    #[inline]
    pub fn next(&mut self, database: &Database) -> Option<Var> {
        if self.mode == Mode::Focused {
            return self.queue.first_open(|var| database.is_open(var));
        }
        while !database.is_open(self.heap.peek()?) {
            self.heap.pop();
        }
        self.heap.peek()
    }

    pub fn outranks(&self, var: Var, rival: Var) -> bool {
        match self.mode {
            Mode::Focused => self.queue.stamp(var) > self.queue.stamp(rival),
            Mode::Stable => self.heap.score(var) > self.heap.score(rival),
        }
    }

    /// Favours the variables of one conflict, which are all still assigned.
    pub fn bump(&mut self, variables: &[Var]) {
        match self.mode {
            Mode::Focused => {
                // Moving them in the order of their stamps keeps their order among themselves.
                self.sort_keys.clear();
                let key = |&var: &Var| u64::from(self.queue.stamp(var)) << 32 | u64::from(var.0);
                self.sort_keys.extend(variables.iter().map(key));
                self.sort_keys.sort_unstable();
                self.sort_keys.iter().for_each(|&key| self.queue.move_to_front(Var(key as u32)));
            }
            Mode::Stable => {
                variables
                    .iter()
                    .for_each(|&var| self.heap.set_score(var, self.heap.score(var) + self.increment));
                self.increment *= self.growth;
                if self.increment > SCORE_CEILING {
                    self.rescale();
                }
            }
        }
    }

    /// Puts the variables that occur most, in short clauses and with both signs, first. This pulls
    /// the search out of a corner that it may have settled in. The trail must be at the root.
    pub fn reorder_by_occurrences(&mut self, database: &Database) {
        let mut weights = LitMap::filled(database.variable_count(), 0.0_f32);
        database.for_each_clause(|clause| {
            let weight = 0.5_f32.powi(clause.len().min(100) as i32 - 2);
            clause.iter().for_each(|&literal| weights[literal] += weight);
        });
        let weight = |var: Var| {
            let [positive, negative] = var.both_literals().map(|literal| weights[literal]);
            positive.max(negative) + 2.0 * positive.min(negative)
        };
        let active = database.variables().filter(|&var| database.is_active(var));
        match self.mode {
            Mode::Focused => {
                // The bits of non-negative floats sort as the floats do.
                let mut ranked: Vec<_> =
                    active.map(|var| (weight(var).to_bits(), self.queue.stamp(var), var)).collect();
                ranked.sort_unstable();
                ranked.into_iter().for_each(|(_, _, var)| self.queue.move_to_front(var));
                self.queue.rewind();
            }
            Mode::Stable => {
                self.rescale();
                active
                    .for_each(|var| self.heap.set_score(var, self.heap.score(var) + f64::from(weight(var))));
            }
        }
    }

    /// Gives all other variables a score of zero, and orders the queue alike. The trail must be at the root.
    pub fn set_scores(&mut self, scores: &[(Var, f64)]) {
        self.heap.scale(0.0);
        self.increment = 1.0;
        let mut ranked = scores.to_vec();
        ranked.sort_by(|left, right| left.1.total_cmp(&right.1));
        for (var, score) in ranked.into_iter().filter(|&(_, score)| score > 0.0) {
            self.heap.set_score(var, score.min(SCORE_CEILING));
            self.queue.move_to_front(var);
        }
        self.queue.rewind();
    }

    pub fn score(&self, var: Var) -> f64 {
        if var.index() < self.variable_count { self.heap.score(var) } else { 0.0 }
    }

    pub fn rename(&mut self, renaming: &Renaming) {
        self.queue.rename(renaming);
        self.heap.rename(renaming);
        self.variable_count = renaming.count();
    }

    fn rescale(&mut self) {
        let factor = 1.0 / self.heap.highest_score().max(self.increment);
        self.heap.scale(factor);
        self.increment *= factor;
    }
}

fn growth(decay_per_mille: u64) -> f64 {
    1000.0 / (1000 - decay_per_mille) as f64
}
