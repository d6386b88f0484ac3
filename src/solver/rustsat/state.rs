//! What a solver keeps for the traits of `rustsat`: their limits, and their statistics.
//!
//! The limits are apart from those of [`Solver::set_limits`](crate::Solver::set_limits), and a call ends at
//! whichever comes first. The statistics cover every call and clause, whether or not it came through a trait.

use std::collections::HashSet;
use std::time::Duration;

use rustsat::types::Var;

use crate::{Answer, Canceller, Limits};

#[derive(Default)]
pub(in crate::solver) struct State {
    pub(super) interrupter: Option<Canceller>,
    pub(super) conflicts: Option<u64>,
    pub(super) decisions: Option<u64>,
    pub(super) propagations: Option<u64>,
    pub(super) frozen: HashSet<Var>,
    pub(super) tally: Tally,
    is_parallel: bool,
    /// The processor time at which the current call began.
    start: Duration,
}

#[derive(Clone, Copy, Default)]
pub(super) struct Tally {
    pub satisfiable: usize,
    pub unsatisfiable: usize,
    pub interrupted: usize,
    pub literals: u64,
    pub time: Duration,
}

/// An interrupter is for one solver, which resets it.
impl Clone for State {
    fn clone(&self) -> Self {
        Self { interrupter: None, frozen: self.frozen.clone(), ..*self }
    }
}

impl State {
    pub fn count_literals(&mut self, count: usize) {
        self.tally.literals += count as u64;
    }

    pub fn set_parallel(&mut self, is_parallel: bool) {
        self.is_parallel = is_parallel;
    }

    /// Gives the limits of the call: the solver's own, and those set through the traits.
    pub fn begin_call(&mut self, limits: &Limits) -> Limits {
        self.start = self.processor_time();
        let mut limits = limits.clone();
        limits.conflicts = limits.conflicts.into_iter().chain(self.conflicts).min();
        limits.decisions = limits.decisions.into_iter().chain(self.decisions).min();
        limits.propagations = limits.propagations.into_iter().chain(self.propagations).min();
        let Some(interrupter) = self.interrupter.clone() else { return limits };
        // The engine watches one switch, so a second becomes part of the condition.
        let Some(canceller) = limits.canceller.replace(interrupter) else { return limits };
        let condition = limits.condition.take();
        limits.stop_when(move || canceller.is_cancelled() || condition.as_ref().is_some_and(|holds| holds()))
    }

    pub fn end_call(&mut self, answer: Answer) {
        self.tally.time += self.processor_time().saturating_sub(self.start);
        *match answer {
            Answer::Satisfiable => &mut self.tally.satisfiable,
            Answer::Unsatisfiable => &mut self.tally.unsatisfiable,
            Answer::Unknown(_) => &mut self.tally.interrupted,
        } += 1;
    }

    /// That of the calling thread, or that of the process if the solver has other threads.
    #[cfg(any(unix, windows))]
    fn processor_time(&self) -> Duration {
        match self.is_parallel {
            true => cpu_time::ProcessTime::try_now().map(|time| time.as_duration()),
            false => cpu_time::ThreadTime::try_now().map(|time| time.as_duration()),
        }
        .unwrap_or_default()
    }

    #[cfg(not(any(unix, windows)))]
    fn processor_time(&self) -> Duration {
        Duration::ZERO
    }
}
