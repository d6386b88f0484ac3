//! A solver with what IPASIR gives it piece by piece.
//!
//! After an error or a panic, the solver may lack a clause that the caller believes it has. So it is
//! broken for good, and never gives an answer again.

use std::cell::{Cell, RefCell};
use std::ffi::c_int;
use std::io::{self, Write};
use std::panic::{self, AssertUnwindSafe};

use verdict_sat::{Answer, Solver};

use crate::propagator::{Adapter, Callbacks};

pub type Result<T> = std::result::Result<T, verdict_sat::Error>;

/// What the caller's pointer points at. A callback may come back with it, so it is only ever shared.
#[derive(Default)]
pub struct Handle {
    state: RefCell<State>,
    pub overlap: Overlap,
    is_broken: Cell<bool>,
}

/// What callbacks have done to the solver during its call.
#[derive(Default)]
pub struct Overlap {
    pub to_observe: RefCell<Vec<i32>>,
    pub fault: Cell<Option<&'static str>>,
}

#[derive(Default)]
pub struct State {
    pub solver: Solver,
    pub assumptions: Vec<i32>,
    pub propagator: Option<Callbacks>,
    clause: Vec<i32>,
    /// The failed assumptions of the last call, in order of number.
    failed: Vec<i32>,
}

impl Handle {
    pub fn is_in_call(&self) -> bool {
        self.state.try_borrow_mut().is_err()
    }

    /// Runs an action unless the solver is broken, and breaks it if the action fails.
    pub fn guarded<T: Default>(&self, action: impl FnOnce(&mut State) -> Result<T>) -> T {
        if self.is_broken.get() {
            return T::default();
        }
        let Ok(mut state) = self.state.try_borrow_mut() else {
            self.overlap.fault.set(Some("a callback has used its own solver"));
            return T::default();
        };
        let why =
            match (panic::catch_unwind(AssertUnwindSafe(|| action(&mut state))), self.overlap.fault.get()) {
                (_, Some(fault)) => fault.to_owned(),
                (Ok(Ok(result)), _) => return result,
                (Ok(Err(error)), _) => error.to_string(),
                (Err(_), _) => "internal error; please report this with the input".to_owned(),
            };
        self.is_broken.set(true);
        // There is nowhere left to report a failure of standard error.
        let _ = writeln!(io::stderr(), "verdict: {why}; this solver answers 0 from now on");
        T::default()
    }
}

impl State {
    pub fn add(&mut self, literal_or_zero: i32) -> Result<()> {
        if literal_or_zero == 0 {
            return self.solver.add_clause(self.clause.drain(..));
        }
        self.clause.push(literal_or_zero);
        Ok(())
    }

    pub fn solve(&mut self, overlap: &Overlap) -> Result<c_int> {
        let assumptions = self.assumptions.drain(..);
        let answer = match self.propagator {
            Some(callbacks) => self.solver.solve_with(assumptions, &mut Adapter { callbacks, overlap }),
            None => self.solver.solve_assuming(assumptions),
        }?;
        self.solver.failed_assumptions().unwrap_or_default().clone_into(&mut self.failed);
        self.failed.sort_unstable();
        Ok(match answer {
            Answer::Satisfiable => 10,
            Answer::Unsatisfiable => 20,
            Answer::Unknown(_) => 0,
        })
    }

    /// A variable that the solver has never seen is false.
    pub fn value(&self, literal: i32) -> i32 {
        match self.solver.model().map(|model| model.value(literal).unwrap_or(literal < 0)) {
            Ok(true) if literal != i32::MIN => literal,
            Ok(false) => -literal,
            _ => 0,
        }
    }

    pub fn has_failed(&self, literal: i32) -> bool {
        self.solver.failed_assumptions().is_ok() && self.failed.binary_search(&literal).is_ok()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_panic_stays_inside_and_ends_all_answers() {
        let handle = Handle::default();
        let solve = || handle.guarded(|state| state.solve(&handle.overlap));
        assert_eq!(solve(), 10);
        assert_eq!(handle.guarded::<c_int>(|_| panic!("a bug")), 0);
        assert_eq!(solve(), 0);
    }
}
