//! A propagator for the model-based tester: clauses that the solver is not told, and that it learns of in every way.
//!
//! It also holds what it is told against the contract, and now and then breaks that contract itself.

use std::collections::{BTreeSet, HashMap};

use fastrand::Rng;
use verdict_engine::{Cause, ExternalClause, Propagator};

#[derive(Default)]
pub struct Theory {
    pub clauses: Vec<Vec<i32>>,
    pub observed: BTreeSet<i32>,
    /// The true literals, by level.
    pub fixed: Vec<i32>,
    levels: Vec<Vec<i32>>,
    reasons: HashMap<i32, Vec<i32>>,
    /// Whether it has rejected the model on the trail.
    has_rejected: bool,
    pub random: Rng,
    /// Out of eight, how often it propagates, and how often it gives a clause unasked.
    pub eagerness: [u8; 2],
    /// How many more answers it gives before a wrong one, or before it stops the call.
    pub answers_left: Option<u32>,
    pub has_misbehaved: bool,
    wants_to_stop: bool,
    pub explained: u64,
}

impl Theory {
    pub fn new() -> Self {
        Self { random: Rng::with_seed(0), ..Self::default() }
    }

    pub fn is_at_rest(&mut self) -> bool {
        (self.has_rejected, self.wants_to_stop, self.answers_left) = (false, false, None);
        self.levels.is_empty()
    }

    fn is_true(&self, literal: i32) -> bool {
        self.fixed.iter().chain(self.levels.iter().flatten()).any(|&other| other == literal)
    }

    fn unobserved(&self) -> Option<i32> {
        self.clauses
            .iter()
            .flatten()
            .map(|literal| literal.abs())
            .find(|variable| !self.observed.contains(variable))
    }

    fn is_false(&self, clause: &[i32]) -> bool {
        clause.iter().all(|&literal| self.is_true(-literal))
    }

    fn chance(&mut self, eighths: u8) -> bool {
        self.random.u8(..8) < eighths
    }

    fn is_out_of_answers(&mut self) -> bool {
        self.answers_left.as_mut().is_some_and(|left| std::mem::replace(left, left.saturating_sub(1)) == 0)
    }
}

impl Propagator for Theory {
    fn assigned(&mut self, literal: i32, cause: Cause) {
        assert!(self.observed.contains(&literal.abs()) && !self.is_true(literal) && !self.is_true(-literal));
        match self.levels.last_mut() {
            None if cause == Cause::Fixed => self.fixed.push(literal),
            Some(level) if cause == Cause::Implied || cause == Cause::Decided && level.is_empty() => {
                level.push(literal)
            }
            _ => panic!("{literal} cannot be {cause:?} here"),
        }
    }

    fn new_level(&mut self) {
        self.levels.push(Vec::new());
    }

    fn backtrack(&mut self, level: usize) {
        assert!(level < self.levels.len());
        self.levels.truncate(level);
        self.has_rejected = false;
    }

    fn propagate(&mut self) -> Option<i32> {
        if self.is_out_of_answers() {
            self.wants_to_stop = self.random.bool();
            self.has_misbehaved = !self.wants_to_stop;
            return self.random.choice([0, i32::MIN, 99]);
        }
        self.chance(self.eagerness[0]).then_some(())?;
        let (literal, clause) = self.clauses.iter().find_map(|clause| {
            let literal = *clause.iter().find(|&&literal| !self.is_true(-literal)).or(clause.last())?;
            let is_unit = clause.iter().all(|&other| other == literal || self.is_true(-other));
            let is_new = self.observed.contains(&literal.abs()) && !self.is_true(literal);
            (is_unit && is_new && !clause.contains(&-literal)).then(|| (literal, clause.clone()))
        })?;
        self.reasons.insert(literal, clause);
        Some(literal)
    }

    fn reason(&mut self, literal: i32) -> Vec<i32> {
        self.explained += u64::from(self.is_true(literal));
        if self.is_out_of_answers() {
            self.has_misbehaved = true;
            return self.random.choice([vec![], vec![literal, -literal], vec![literal, 99]]).unwrap();
        }
        self.reasons[&literal].clone()
    }

    fn clause(&mut self) -> Option<ExternalClause> {
        let literals = match std::mem::take(&mut self.has_rejected) {
            true => self.clauses.iter().find(|clause| self.is_false(clause))?,
            // A clause over a variable that is not observed restarts the search, which must still come to its end.
            false if self.chance(self.eagerness[1]) && (self.unobserved().is_none() || self.chance(1)) => {
                self.random.choice(&self.clauses)?
            }
            false => return None,
        };
        let mut clause = ExternalClause::new(literals.iter().copied());
        clause.is_forgettable = self.random.bool();
        Some(clause)
    }

    fn observe(&mut self) -> Option<i32> {
        let variable = self.unobserved().filter(|_| self.chance(2) || self.eagerness[0] == 8)?;
        self.observed.insert(variable);
        Some(variable)
    }

    fn decide(&mut self) -> Option<i32> {
        let variable = *self.random.choice(&self.observed)?;
        self.random.choice([Some(variable), Some(-variable), None])?
    }

    fn check_model(&mut self, model: &[i32]) -> bool {
        assert!(model.iter().map(|literal| literal.abs()).eq(self.observed.iter().copied()));
        assert!(model.iter().all(|&literal| self.is_true(literal)));
        if self.unobserved().is_some() {
            self.eagerness[0] = 8;
            return false;
        }
        self.has_rejected = self.clauses.iter().any(|clause| self.is_false(clause));
        !self.has_rejected
    }

    fn wants_to_stop(&mut self) -> bool {
        self.wants_to_stop
    }
}
