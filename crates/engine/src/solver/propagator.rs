//! Incremental calls with a user's propagator.
//!
//! Such a call is plain search on the calling thread: whatever else finds or drops models knows only the clauses. It
//! starts and ends at the root, however it ends, so no literal without its reason outlasts it.

use std::panic::{self, AssertUnwindSafe};

use verdict_cnf::{Lit as UserLit, Var as UserVar};

use super::Solver;
use super::input::Input;
use crate::core::database::Database;
use crate::core::search::{External, Halt, observe};
use crate::{Interruption, Misbehaviour, Options, Propagator, Status};

impl Solver {
    /// Shows the variable to the propagators of later calls, and keeps it in the formula.
    pub fn observe(&mut self, var: UserVar) {
        observe(&mut self.cdcl.search, &mut self.cdcl.database, var);
    }

    /// Ends that.
    pub fn unobserve(&mut self, var: UserVar) {
        self.cdcl.database.unobserve(var);
    }

    /// The observed variables, in order.
    pub fn observed_variables(&self) -> Vec<UserVar> {
        self.cdcl.database.observed_variables().collect()
    }

    /// As [`Self::solve`], where the propagator's constraint must hold too. `highest` is raised to the variables that
    /// it mentions.
    pub fn solve_with(
        &mut self,
        assumptions: &[UserLit],
        propagator: &mut dyn Propagator,
        highest: &mut u32,
    ) -> Result<Status, Misbehaviour> {
        self.cdcl.search.release(&mut self.cdcl.database);
        let options = Options { lucky: 0, longest_jump: u64::MAX, ..self.context.options.clone() };
        let options = std::mem::replace(&mut self.context.options, options);
        let mut external = External::new(propagator);
        let call = || self.call(assumptions, |solver| solver.search_plainly(Some(&mut external)));
        let mut outcome = panic::catch_unwind(AssertUnwindSafe(call));
        if let Ok(Status::Satisfiable) = outcome {
            self.keep_model();
        }
        self.forget_assumptions();
        self.cdcl.search.release(&mut self.cdcl.database);
        self.context.options = options;
        *highest = external.highest.max(*highest);
        if external
            .given
            .iter()
            .try_for_each(|clause| self.keep(clause, Database::import_outer, Input::add_clause))
            .is_err()
        {
            // Without all its clauses, the input is of no use to anyone.
            self.input = None;
            outcome = outcome.map(|_| Status::Unknown(Interruption::ClauseMemory));
        }
        if external.has_given_more {
            // A model of the input alone could contradict what the engine has learned.
            self.input = None;
        }
        let status = outcome.unwrap_or_else(|cause| panic::resume_unwind(cause));
        external.close();
        match external.halt {
            Some(Halt::Fault(fault)) => Err(fault),
            _ => Ok(status),
        }
    }
}
