//! Simplification that keeps the count.
//!
//! Units are propagated, and subsumed clauses dropped. A variable is resolved away, if that adds no
//! clause, when it is not counted or when counted variables define it. One that they define may as well
//! be counted itself, which lets search branch on it. A circuit with free outputs vanishes altogether.
//! A variable with weights stays.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;
use verdict_cnf::{Cnf, DenseNumbering, Lit, Var};
use verdict_engine::Limits;

use super::wide::WIDE;
use super::{Problem, Real, Scale, definition};
use crate::Error;
use crate::dense::renumbered;

/// A variable in more clauses than this is left alone.
const MOST_OCCURRENCES: usize = 400;
/// The clauses of a variable are compared in pairs up to this many.
const MOST_COMPARED: usize = 60;
/// A resolvent may be this long, or as long as one of its parents.
const LONG_RESOLVENT: usize = 8;
/// The work, in literals looked at, is bounded by this and so much for each literal of the input.
const LEAST_STEPS: usize = 30_000_000;
const STEPS_PER_LITERAL: usize = 200;

pub(super) struct Reducer {
    /// Each is sorted. A deleted one is empty.
    clauses: Vec<Vec<Lit>>,
    /// By literal. Deleted clauses linger.
    occurrences: Vec<Vec<usize>>,
    is_counted: Vec<bool>,
    weights: Vec<Option<[Real; 2]>>,
    /// By literal.
    is_true: Vec<bool>,
    units: Vec<Lit>,
    is_refuted: bool,
    candidates: VecDeque<Var>,
    is_candidate: Vec<bool>,
    steps_left: usize,
}

impl Reducer {
    pub fn new(Problem { cnf, is_counted, weights }: Problem) -> Self {
        let count = is_counted.len();
        let mut reducer = Self {
            clauses: Vec::new(),
            occurrences: vec![Vec::new(); 2 * count],
            is_counted,
            weights,
            is_true: vec![false; 2 * count],
            units: Vec::new(),
            is_refuted: false,
            candidates: VecDeque::new(),
            is_candidate: vec![false; count],
            steps_left: LEAST_STEPS + STEPS_PER_LITERAL * cnf.clauses().literals().len(),
        };
        cnf.clauses().iter().for_each(|clause| reducer.add(clause.to_vec()));
        reducer
    }

    pub fn add(&mut self, mut clause: Vec<Lit>) {
        clause.retain(|&literal| !self.is_true[(!literal).index()]);
        let Some(clause) = normalized(clause) else { return };
        match clause[..] {
            _ if clause.iter().any(|literal| self.is_true[literal.index()]) => {}
            [] => self.is_refuted = true,
            [unit] => {
                self.is_true[unit.index()] = true;
                self.is_counted[unit.var().index()] = false;
                self.units.push(unit);
            }
            _ => {
                clause.iter().for_each(|literal| self.occurrences[literal.index()].push(self.clauses.len()));
                self.touch(&clause);
                self.clauses.push(clause);
            }
        }
    }

    /// What is left, unless there is no model. The variables that have gone are multiplied into the scale.
    pub fn run(mut self, scale: &mut Scale, limits: &Limits) -> Result<Option<Problem>, Error> {
        self.propagate();
        while let Some(var) = self.candidates.pop_front().filter(|_| self.steps_left > 0 && !self.is_refuted)
        {
            if limits.stop_requested() {
                return Err(Error::STOPPED);
            }
            self.is_candidate[var.index()] = false;
            self.visit(var);
            self.propagate();
        }
        if self.is_refuted {
            return Ok(None);
        }
        let (mut cnf, mut numbering) = (Cnf::new(), DenseNumbering::default());
        for mut clause in std::mem::take(&mut self.clauses).into_iter().filter(|clause| !clause.is_empty()) {
            clause.iter_mut().for_each(|literal| *literal = renumbered(&mut numbering, *literal));
            cnf.add_clause(&clause)?;
        }
        let is_counted: Vec<bool> =
            numbering.variables().iter().map(|var| self.is_counted[var.index()]).collect();
        for var in (0..self.is_counted.len()).map(Var::from_index).filter(|&var| numbering.get(var).is_none())
        {
            let value = [false, true].into_iter().position(|value| self.is_true[var.lit(value).index()]);
            match (self.weight(var), value) {
                (Some(weights), Some(value)) => scale.weight = scale.weight * weights[value],
                (weights, _) if self.is_counted[var.index()] => scale.free(weights),
                _ => {}
            }
        }
        let weights = numbering
            .variables()
            .iter()
            .filter(|_| !self.weights.is_empty())
            .map(|&var| self.weight(var))
            .collect();
        Ok(Some(Problem { cnf, is_counted, weights }))
    }

    fn weight(&self, var: Var) -> Option<[Real; 2]> {
        self.weights.get(var.index()).copied().flatten()
    }

    fn touch(&mut self, clause: &[Lit]) {
        self.spend(clause.len());
        for var in clause.iter().map(|literal| literal.var()) {
            if !std::mem::replace(&mut self.is_candidate[var.index()], true) {
                self.candidates.push_back(var);
            }
        }
    }

    fn spend(&mut self, steps: usize) {
        self.steps_left = self.steps_left.saturating_sub(steps);
    }

    fn delete(&mut self, clause: usize) -> Vec<Lit> {
        let literals = std::mem::take(&mut self.clauses[clause]);
        self.touch(&literals);
        literals
    }

    fn propagate(&mut self) {
        // A wide clause is rewritten once for all the units, unless they leave it a unit itself.
        let mut false_counts: FxHashMap<usize, usize> = FxHashMap::default();
        while let Some(unit) = self.units.pop().filter(|_| !self.is_refuted) {
            for literal in [unit, !unit] {
                for clause in std::mem::take(&mut self.occurrences[literal.index()]) {
                    let length = self.clauses[clause].len();
                    if literal != unit && length > WIDE {
                        let count = false_counts.entry(clause).or_default();
                        *count += 1;
                        if *count + 1 < length {
                            continue;
                        }
                    }
                    self.rewrite(clause);
                }
            }
        }
        false_counts.into_keys().for_each(|clause| self.rewrite(clause));
    }

    fn rewrite(&mut self, clause: usize) {
        if !self.clauses[clause].is_empty() {
            let literals = self.delete(clause);
            self.add(literals);
        }
    }

    fn visit(&mut self, var: Var) {
        let mut around = Vec::new();
        for literal in [var.lit(true), var.lit(false)] {
            self.occurrences[literal.index()].retain(|&clause| !self.clauses[clause].is_empty());
            around.extend_from_slice(&self.occurrences[literal.index()]);
        }
        let is_narrow = |&clause: &usize| self.clauses[clause].len() <= WIDE;
        // The output of a wide gate has a clause for each input, which pays for looking at the wide one.
        if around.len() < WIDE && !around.iter().all(is_narrow) {
            let narrow: Vec<usize> = around.iter().copied().filter(is_narrow).collect();
            // Only a variable that can be neither counted nor shown to be defined is worth a copy of a wide clause.
            if self.is_counted[var.index()] || self.find_gate(&self.rests(var, &narrow)).is_some() {
                self.is_counted[var.index()] = true;
                return self.spend(narrow.iter().map(|&clause| self.clauses[clause].len()).sum());
            }
        }
        let size: usize = around.iter().map(|&clause| self.clauses[clause].len()).sum();
        self.spend(4 * size);
        if around.is_empty() || around.len() > MOST_OCCURRENCES {
            return;
        }
        if around.len() <= MOST_COMPARED {
            self.spend(size * around.len() / 4);
            if self.subsume(&around) {
                return;
            }
        }
        let rests = self.rests(var, &around);
        let gate = self.find_gate(&rests);
        if gate.is_none() && self.is_counted[var.index()] || self.weight(var).is_some() {
            return;
        }
        let mut is_in_gate = vec![gate.is_none(); rests.len()];
        gate.iter().flatten().for_each(|&member| is_in_gate[member] = true);
        let positive_count = self.occurrences[var.lit(true).index()].len();
        self.spend(size * positive_count.min(rests.len() - positive_count) / 4);
        if let Some(resolvents) = resolvents(&rests, positive_count, &is_in_gate) {
            self.is_counted[var.index()] = false;
            around.into_iter().for_each(|clause| drop(self.delete(clause)));
            resolvents.into_iter().for_each(|resolvent| self.add(resolvent));
        } else if gate.is_some() && !std::mem::replace(&mut self.is_counted[var.index()], true) {
            rests.iter().for_each(|rest| self.touch(rest));
        }
    }

    /// The clauses without the variable.
    fn rests(&self, var: Var, clauses: &[usize]) -> Vec<Vec<Lit>> {
        let rest =
            |&clause: &usize| self.clauses[clause].iter().copied().filter(|it| it.var() != var).collect();
        clauses.iter().map(rest).collect()
    }

    /// The positions of rests by which counted variables define the one that they lack.
    fn find_gate(&self, rests: &[Vec<Lit>]) -> Option<Vec<usize>> {
        let is_known = |rest: &[Lit]| rest.iter().all(|literal| self.is_counted[literal.var().index()]);
        let (positions, known): (Vec<usize>, Vec<&[Lit]>) =
            rests.iter().map(Vec::as_slice).enumerate().filter(|(_, rest)| is_known(rest)).unzip();
        Some(definition::contradictory(&known)?.into_iter().map(|member| positions[member]).collect())
    }

    /// Drops or shortens those of the clauses that another of them subsumes. Returns whether there were any.
    fn subsume(&mut self, clauses: &[usize]) -> bool {
        let mut has_changed = false;
        for (&short, &long) in clauses.iter().flat_map(|short| clauses.iter().map(move |long| (short, long)))
        {
            let (first, second) = (&self.clauses[short], &self.clauses[long]);
            if short == long || first.is_empty() || first.len() > second.len() {
                continue;
            }
            let mut missing = first.iter().filter(|literal| second.binary_search(literal).is_err());
            match (missing.next(), missing.next()) {
                (None, _) => drop(self.delete(long)),
                (Some(&pivot), None) if second.binary_search(&!pivot).is_ok() => {
                    let mut shorter = self.delete(long);
                    shorter.retain(|&literal| literal != !pivot);
                    self.add(shorter);
                }
                _ => continue,
            }
            has_changed = true;
        }
        has_changed
    }
}

/// The clause in order and without repeats, unless it is a tautology.
fn normalized(mut clause: Vec<Lit>) -> Option<Vec<Lit>> {
    clause.sort_unstable();
    clause.dedup();
    clause.windows(2).all(|pair| pair[0] != !pair[1]).then_some(clause)
}

/// The resolvents of the first clauses with the others, if they are few and short. Those of two clauses
/// outside the gate follow from the rest.
fn resolvents(rests: &[Vec<Lit>], positive_count: usize, is_in_gate: &[bool]) -> Option<Vec<Vec<Lit>>> {
    let mut resolvents = Vec::new();
    for first in 0..positive_count {
        for second in (positive_count..rests.len()).filter(|&second| is_in_gate[first] || is_in_gate[second])
        {
            let Some(resolvent) = normalized([&rests[first][..], &rests[second]].concat()) else { continue };
            let longest = LONG_RESOLVENT.max(rests[first].len() + 1).max(rests[second].len() + 1);
            if resolvent.len() > longest || resolvents.len() == rests.len() {
                return None;
            }
            resolvents.push(resolvent);
        }
    }
    Some(resolvents)
}
