//! A partial assignment with the three-valued value of each clause, kept up to date by counting.
//!
//! Assigning or unassigning a variable visits only the clauses that hold it. The two worklists may
//! hold stale entries, which are skipped, and they are emptied by [`Tracker::undo_to`]: a search
//! returns only to points at which it had exhausted them.

use std::collections::VecDeque;

use rustc_hash::FxHashSet;
use verdict_cnf::{Clauses, Lit, Var};

use crate::{NormalForm, Shape};

/// A true literal, and why it is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Assigned {
    /// The literal.
    pub literal: Lit,
    /// The clause that forced it, unless it was chosen.
    pub reason: Option<usize>,
}

#[derive(Clone, Copy)]
struct Tally {
    true_count: u32,
    open_count: u32,
}

pub(super) struct Tracker {
    /// The clauses, each without repeated literals.
    pub clauses: Clauses,
    pub trail: Vec<Assigned>,
    values: Vec<Option<bool>>,
    occurrences: Vec<Vec<usize>>,
    tallies: Vec<Tally>,
    /// In how many clauses that are not yet true each literal stands.
    live_counts: Vec<u32>,
    unsatisfied: usize,
    /// The first clause that became false, while it still is.
    false_clause: Option<usize>,
    maybe_unit: VecDeque<usize>,
    maybe_pure: VecDeque<Var>,
    inference: Inference,
}

/// What a method infers between its decisions.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Inference {
    None,
    Units,
    UnitsAndPureLiterals,
}

impl Tracker {
    pub fn new(form: &NormalForm, inference: Inference) -> Self {
        debug_assert_eq!(form.shape, Shape::Cnf);
        let variable_count = form.names.len();
        let mut tracker = Self {
            clauses: Clauses::default(),
            trail: Vec::new(),
            values: vec![None; variable_count],
            occurrences: vec![Vec::new(); 2 * variable_count],
            tallies: Vec::new(),
            live_counts: vec![0; 2 * variable_count],
            unsatisfied: 0,
            false_clause: None,
            maybe_unit: VecDeque::new(),
            maybe_pure: form.names.variables().collect(),
            inference,
        };
        form.clauses.iter().for_each(|clause| _ = tracker.add_clause(clause));
        tracker
    }

    /// Adds a clause of which no literal is true, and gives its position.
    pub fn add_clause(&mut self, literals: &[Lit]) -> usize {
        let position = self.clauses.len();
        let mut distinct = literals.to_vec();
        distinct.retain(|literal| {
            let occurrences = &mut self.occurrences[literal.index()];
            let is_new = occurrences.last() != Some(&position);
            occurrences.extend(is_new.then_some(position));
            is_new
        });
        distinct.iter().for_each(|literal| self.live_counts[literal.index()] += 1);
        let open_count = distinct.iter().filter(|&&literal| self.value(literal).is_none()).count() as u32;
        self.clauses.push(&distinct).expect("memory runs out before the clauses' indices do");
        self.tallies.push(Tally { true_count: 0, open_count });
        self.unsatisfied += 1;
        self.notice(position);
        position
    }

    pub fn value(&self, literal: Lit) -> Option<bool> {
        self.values[literal.var().index()].map(|value| value == literal.is_positive())
    }

    pub fn false_clause(&self) -> Option<usize> {
        self.false_clause
    }

    /// The first clause that could still become false, with the number of its distinct literals.
    pub fn first_unsettled(&self) -> Option<(usize, usize)> {
        let is_tautology = |position: usize| {
            let holds = |literal: Lit| self.occurrences[literal.index()].binary_search(&position).is_ok();
            self.clauses.get(position).iter().any(|&literal| holds(!literal))
        };
        let position = (0..self.tallies.len())
            .find(|&position| self.tallies[position].true_count == 0 && !is_tautology(position))?;
        Some((position, self.clauses.get(position).iter().collect::<FxHashSet<_>>().len()))
    }

    pub fn is_satisfied(&self) -> bool {
        self.unsatisfied == 0
    }

    pub fn model(&self) -> Vec<bool> {
        self.values.iter().map(|value| value.unwrap_or(false)).collect()
    }

    pub fn assign(&mut self, literal: Lit, reason: Option<usize>) {
        self.values[literal.var().index()] = Some(literal.is_positive());
        self.trail.push(Assigned { literal, reason });
        for &position in &self.occurrences[literal.index()] {
            let tally = &mut self.tallies[position];
            *tally = Tally { true_count: tally.true_count + 1, open_count: tally.open_count - 1 };
            if tally.true_count == 1 {
                self.unsatisfied -= 1;
                for other in self.clauses.get(position) {
                    self.live_counts[other.index()] -= 1;
                    if self.live_counts[other.index()] == 0
                        && self.inference == Inference::UnitsAndPureLiterals
                    {
                        self.maybe_pure.push_back(other.var());
                    }
                }
            }
        }
        for index in 0..self.occurrences[(!literal).index()].len() {
            let position = self.occurrences[(!literal).index()][index];
            self.tallies[position].open_count -= 1;
            self.notice(position);
        }
    }

    /// Unassigns all but the first `length` literals, which must make no clause false.
    pub fn undo_to(&mut self, length: usize) {
        for Assigned { literal, .. } in self.trail.drain(length..) {
            self.values[literal.var().index()] = None;
            self.occurrences[(!literal).index()]
                .iter()
                .for_each(|&position| self.tallies[position].open_count += 1);
            for &position in &self.occurrences[literal.index()] {
                let tally = &mut self.tallies[position];
                *tally = Tally { true_count: tally.true_count - 1, open_count: tally.open_count + 1 };
                if tally.true_count == 0 {
                    self.unsatisfied += 1;
                    self.clauses.get(position).iter().for_each(|other| self.live_counts[other.index()] += 1);
                }
            }
        }
        self.false_clause = None;
        self.maybe_unit.clear();
        self.maybe_pure.clear();
    }

    /// Assigns the one open literal of a clause whose others are false, and gives both. Does nothing
    /// if there is no such clause, or once a clause is false.
    pub fn propagate_one(&mut self) -> Option<(Lit, usize)> {
        while self.false_clause.is_none() {
            let position = self.maybe_unit.pop_front()?;
            let open = self.clauses.get(position).iter().find(|&&literal| self.value(literal).is_none());
            if let Some(&literal) = open.filter(|_| self.tallies[position].true_count == 0) {
                self.assign(literal, Some(position));
                return Some((literal, position));
            }
        }
        None
    }

    /// An unassigned literal that stands in clauses not yet true, while its negation stands in none.
    pub fn pure_literal(&mut self) -> Option<Lit> {
        loop {
            let var = self.maybe_pure.pop_front()?;
            let [positive, negative] =
                [true, false].map(|value| self.live_counts[var.lit(value).index()] > 0);
            if positive != negative && self.values[var.index()].is_none() {
                return Some(var.lit(positive));
            }
        }
    }

    /// The first unassigned variable from `start` on that stands in a clause not yet true.
    pub fn relevant_variable(&self, start: usize) -> Option<Var> {
        let is_live = |var: Var, value| self.live_counts[var.lit(value).index()] > 0;
        let mut variables = (start..self.values.len()).map(Var::from_index);
        variables
            .find(|&var| self.values[var.index()].is_none() && (is_live(var, true) || is_live(var, false)))
    }

    fn notice(&mut self, position: usize) {
        match self.tallies[position] {
            Tally { true_count: 0, open_count: 0 } => {
                self.false_clause = self.false_clause.or(Some(position))
            }
            Tally { true_count: 0, open_count: 1 } if self.inference != Inference::None => {
                self.maybe_unit.push_back(position)
            }
            _ => {}
        }
    }
}
