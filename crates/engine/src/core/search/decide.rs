//! Decisions and restarts.
//!
//! Assumptions are the first decisions, one level each. Restarts never undo them.
//!
//! A restart keeps the levels that it would decide again, and costs only what it undoes. See Eén and Sörensson,
//! "Temporal induction by incremental SAT solving", 2003, and van der Tak, Ramos and Heule, "Reusing the
//! assignment trail in CDCL solvers", 2011.

use super::mode::Mode;
use super::{External, Halt, Search};
use crate::Options;
use crate::core::database::{Database, Level};
use crate::support::effort::slow_log;
use crate::support::literal::{Lit, Value, Var};

pub(super) enum Decision {
    Made,
    /// Every variable has a value.
    Complete,
    /// This assumption is false under those before it.
    Refused(Lit),
    /// One is needed, but the count of decisions has reached its limit.
    Withheld,
    /// A propagator has rejected the model, or has changed the trail while it explained a refusal.
    Overruled,
}

/// A random decision gives up after this many assigned variables, and takes the usual one.
const RANDOM_TRIES: usize = 32;

impl Search {
    #[inline]
    pub(super) fn decide(
        &mut self,
        database: &mut Database,
        options: &Options,
        limit: u64,
        mut external: Option<&mut External<'_>>,
    ) -> Result<Decision, Halt> {
        let decision = match self.assumptions.get(database.trail.level().index()) {
            Some(&assumption) if database.trail.value(assumption) == Value::False => {
                let stands = external.map_or(Ok(true), |it| it.explain(self, database, vec![assumption]))?;
                return Ok(if stands { Decision::Refused(assumption) } else { Decision::Overruled });
            }
            Some(&assumption) => assumption,
            None => match self.random_variable(database, options).or_else(|| self.order.next(database)) {
                Some(var) => {
                    let wanted =
                        external.as_mut().map_or(Ok(None), |external| external.decision(database))?;
                    wanted.unwrap_or_else(|| var.lit(self.phase(var)))
                }
                None => {
                    let is_accepted = external.map_or(Ok(true), |external| external.accepts(database))?;
                    return Ok(if is_accepted { Decision::Complete } else { Decision::Overruled });
                }
            },
        };
        if database.statistics.decisions >= limit {
            return Ok(Decision::Withheld);
        }
        database.statistics.decisions += 1;
        database.trail.decide(decision);
        Ok(Decision::Made)
    }

    /// Backtracks as far as the decisions would differ if they were all made again.
    pub(super) fn restart(&mut self, database: &mut Database, options: &Options) {
        let mut level = Level(self.assumptions.len() as u32).min(database.trail.level());
        if let Some(next) = self.order.next(database).filter(|_| options.reuse_trail != 0) {
            while level < database.trail.level()
                && self.order.outranks(database.trail.decision(level.above()).var(), next)
            {
                level = level.above();
            }
        }
        if self.modes.current == Mode::Stable {
            self.phases.offer(database, database.trail.literals().len());
        }
        self.backtrack(database, level);
        database.statistics.restarts += 1;
        self.modes.record_restart(database.statistics.conflicts, database.statistics.restarts, options);
    }

    #[inline]
    fn phase(&self, var: Var) -> bool {
        self.phases.forced(var).unwrap_or_else(|| match self.modes.current {
            Mode::Focused => self.modes.forced_phase().unwrap_or_else(|| self.phases.saved(var)),
            Mode::Stable => self.phases.target_or_saved(var),
        })
    }

    /// Focused mode decides at random in short bursts, which start near the top of the trail.
    #[inline]
    fn random_variable(&mut self, database: &Database, options: &Options) -> Option<Var> {
        let conflicts = database.statistics.conflicts;
        if self.modes.current == Mode::Stable || options.random_burst_length == 0 {
            return None;
        }
        if self.random_bursts.is_due(conflicts)
            && database.trail.level().index() <= self.assumptions.len() + 1
        {
            self.random_bursts
                .advance(conflicts, |count| options.random_burst_interval as f64 * slow_log(count));
            let length = options.random_burst_length as f64 * slow_log(self.random_bursts.count as f64);
            self.random_burst_end = conflicts + length as u64;
        }
        let variable_count = database.variable_count() as u32;
        if conflicts >= self.random_burst_end || variable_count == 0 {
            return None;
        }
        (0..RANDOM_TRIES).map(|_| Var(self.random.u32(..variable_count))).find(|&var| database.is_open(var))
    }
}
