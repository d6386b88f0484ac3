//! A priority queue of variables, highest score first.
//!
//! A variable keeps its score while it is outside the heap. Entries carry a copy of it, so sifting
//! reads one array, and each node has four children, which share a cache line or two.

use crate::support::literal::{Renaming, Var, VarMap};

/// Four children share a cache line, and halve the depth.
const ARITY: usize = 4;
const OUTSIDE: u32 = u32::MAX;

#[derive(Clone, Copy, Debug)]
struct Entry {
    score: f64,
    var: Var,
}

/// The variables that wait for a decision.
#[derive(Clone, Debug, Default)]
pub struct Heap {
    entries: Vec<Entry>,
    scores: VarMap<f64>,
    positions: VarMap<u32>,
}

impl Heap {
    /// Makes room for more variables, which start outside the heap with a score of zero.
    pub fn grow(&mut self, variable_count: usize) {
        self.scores.grow(variable_count, 0.0);
        self.positions.grow(variable_count, OUTSIDE);
    }

    /// Its score, in the heap or out of it.
    #[inline]
    pub fn score(&self, var: Var) -> f64 {
        self.scores[var]
    }

    pub(crate) fn highest_score(&self) -> f64 {
        self.scores.iter().copied().fold(0.0, f64::max)
    }

    #[inline]
    pub(crate) fn peek(&self) -> Option<Var> {
        self.entries.first().map(|entry| entry.var)
    }

    #[inline]
    pub(crate) fn contains(&self, var: Var) -> bool {
        self.positions[var] != OUTSIDE
    }

    /// Puts a variable in, unless it is there.
    #[inline]
    pub fn insert(&mut self, var: Var) {
        if !self.contains(var) {
            let entry = Entry { score: self.scores[var], var };
            self.entries.push(entry);
            self.sift_up(self.entries.len() - 1, entry);
        }
    }

    /// Takes every variable out.
    pub fn clear(&mut self) {
        self.entries.drain(..).for_each(|entry| self.positions[entry.var] = OUTSIDE);
    }

    /// Takes out the variable with the highest score.
    pub fn pop(&mut self) -> Option<Var> {
        let top = self.peek()?;
        let last = self.entries.pop()?;
        self.positions[top] = OUTSIDE;
        if last.var != top {
            self.sift_down(0, last);
        }
        Some(top)
    }

    /// Changes a score, in either direction.
    #[inline]
    pub fn set_score(&mut self, var: Var, score: f64) {
        let old = std::mem::replace(&mut self.scores[var], score);
        if self.contains(var) {
            let (position, entry) = (self.positions[var] as usize, Entry { score, var });
            if score >= old { self.sift_up(position, entry) } else { self.sift_down(position, entry) }
        }
    }

    /// Multiplies every score by a factor that is not negative.
    pub fn scale(&mut self, factor: f64) {
        self.scores.iter_mut().for_each(|score| *score *= factor);
        self.entries.iter_mut().for_each(|entry| entry.score *= factor);
    }

    pub(crate) fn rename(&mut self, renaming: &Renaming) {
        let members = std::mem::take(&mut self.entries);
        self.scores.rename(renaming);
        self.positions = VarMap::filled(renaming.count(), OUTSIDE);
        members.iter().filter_map(|entry| renaming.var(entry.var)).for_each(|var| self.insert(var));
    }

    fn sift_up(&mut self, mut position: usize, entry: Entry) {
        while position > 0 {
            let parent = (position - 1) / ARITY;
            if self.entries[parent].score >= entry.score {
                break;
            }
            self.place(position, self.entries[parent]);
            position = parent;
        }
        self.place(position, entry);
    }

    fn sift_down(&mut self, mut position: usize, entry: Entry) {
        loop {
            let first_child = ARITY * position + 1;
            let (mut best, mut best_score) = (position, entry.score);
            for child in first_child..self.entries.len().min(first_child + ARITY) {
                let score = self.entries[child].score;
                (best, best_score) =
                    std::hint::select_unpredictable(score > best_score, (child, score), (best, best_score));
            }
            if best == position {
                return self.place(position, entry);
            }
            self.place(position, self.entries[best]);
            position = best;
        }
    }

    #[inline]
    fn place(&mut self, position: usize, entry: Entry) {
        self.entries[position] = entry;
        self.positions[entry.var] = position as u32;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn pops_the_highest_score_after_any_updates() {
        let mut random = fastrand::Rng::with_seed(1);
        let mut heap = Heap::default();
        heap.grow(60);
        let mut members = std::collections::BTreeSet::new();
        for _ in 0..5000 {
            let var = Var(random.u32(..60));
            match random.u8(..5) {
                0 | 1 => {
                    heap.insert(var);
                    members.insert(var);
                }
                2 | 3 => heap.set_score(var, random.f64() - 0.5),
                _ => {
                    let best = members.iter().map(|&member| heap.score(member)).reduce(f64::max);
                    let popped = heap.pop();
                    assert_eq!(popped.map(|top| heap.score(top)), best);
                    assert!(popped.is_none_or(|top| members.remove(&top)));
                }
            }
        }
    }
}
