//! Clauses removed with an eliminated variable, kept to complete models and to undo the removal.
//!
//! The first literal of each is its witness: the eliminated variable's literal. Going through the
//! stack from the top and making the witness of each false clause true turns any model of what is
//! left into a model of everything. Both signs of a variable are saved, so that its clauses can
//! come back whole when the user mentions it again.
//!
//! The clauses of one variable are saved side by side. Those that have come back stay on the stack
//! until they are half of it: every model satisfies them, so completing it passes over them.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::numbering::OuterLit;
use crate::support::rows::Rows;

/// Where the clauses of one variable lie.
#[derive(Clone, Debug)]
struct Run {
    clauses: Range<usize>,
    first_literal: usize,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Witnesses {
    literals: Vec<OuterLit>,
    lengths: Vec<u32>,
    /// By outer variable, the runs that have not been taken. A single solve never builds this index.
    runs: FxHashMap<usize, Run>,
    indexed_clauses: usize,
    indexed_literals: usize,
    taken_literals: usize,
}

impl Witnesses {
    pub fn is_empty(&self) -> bool {
        self.lengths.is_empty()
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.literals[..]) + size_of_val(&self.lengths[..])
    }

    /// Saves a clause, witness first.
    pub fn push(&mut self, clause: impl Iterator<Item = OuterLit>) {
        let start = self.literals.len();
        self.literals.extend(clause);
        self.lengths.push((self.literals.len() - start) as u32);
    }

    /// Gives the eliminated variables their values. `values` is indexed by outer variable.
    pub fn complete(&self, values: &mut [bool]) {
        let mut rest = self.literals.as_slice();
        for &length in self.lengths.iter().rev() {
            let clause;
            (rest, clause) = rest.split_at(rest.len() - length as usize);
            if !clause.iter().any(|literal| values[literal.variable()] == literal.is_positive()) {
                values[clause[0].variable()] = clause[0].is_positive();
            }
        }
    }

    /// Gives up the clauses that were saved with this outer variable, if there are any.
    pub fn take(&mut self, variable: usize) -> Rows<OuterLit> {
        self.update_index();
        let Some(run) = self.runs.remove(&variable) else { return Rows::default() };
        let clauses: Rows<OuterLit> = self.clauses(&run).map(|clause| clause.iter().copied()).collect();
        self.taken_literals += clauses.entries().len();
        if 2 * self.taken_literals > self.literals.len() {
            self.close_gaps();
        }
        clauses
    }

    fn clauses(&self, run: &Run) -> impl Iterator<Item = &[OuterLit]> {
        let mut rest = &self.literals[run.first_literal..];
        let lengths = self.lengths[run.clauses.clone()].iter();
        lengths.map(move |&length| rest.split_off(..length as usize).expect("the lengths add up"))
    }

    fn update_index(&mut self) {
        for position in self.indexed_clauses..self.lengths.len() {
            let run = Run { clauses: position..position, first_literal: self.indexed_literals };
            let variable = self.literals[self.indexed_literals].variable();
            let run = self.runs.entry(variable).or_insert(run);
            debug_assert_eq!(run.clauses.end, position);
            run.clauses.end += 1;
            self.indexed_literals += self.lengths[position] as usize;
        }
        self.indexed_clauses = self.lengths.len();
    }

    fn close_gaps(&mut self) {
        let mut runs: Vec<&Run> = self.runs.values().collect();
        runs.sort_unstable_by_key(|run| run.first_literal);
        let mut rest = Self::default();
        runs.into_iter()
            .flat_map(|run| self.clauses(run))
            .for_each(|clause| rest.push(clause.iter().copied()));
        *self = rest;
    }
}
