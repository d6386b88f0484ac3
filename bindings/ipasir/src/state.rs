//! A solver with what IPASIR gives it piece by piece.
//!
//! After an error or a panic, the solver may lack a clause that the caller believes it has. So it is
//! broken for good, and never gives an answer again.

use std::ffi::c_int;
use std::io::{self, Write};
use std::panic::{self, AssertUnwindSafe};

use verdict_sat::{Answer, Solver};

pub type Result<T> = std::result::Result<T, verdict_sat::Error>;

#[derive(Default)]
pub struct State {
    pub solver: Solver,
    pub assumptions: Vec<i32>,
    clause: Vec<i32>,
    /// The failed assumptions of the last call, in order of number.
    failed: Vec<i32>,
    is_broken: bool,
}

impl State {
    /// Runs an action unless the solver is broken, and breaks it if the action fails.
    pub fn guarded<T: Default>(&mut self, action: impl FnOnce(&mut Self) -> Result<T>) -> T {
        if self.is_broken {
            return T::default();
        }
        let why = match panic::catch_unwind(AssertUnwindSafe(|| action(self))) {
            Ok(Ok(result)) => return result,
            Ok(Err(error)) => error.to_string(),
            Err(_) => "internal error; please report this with the input".to_owned(),
        };
        self.is_broken = true;
        // There is nowhere left to report a failure of standard error.
        let _ = writeln!(io::stderr(), "verdict: {why}; this solver answers 0 from now on");
        T::default()
    }

    pub fn add(&mut self, literal_or_zero: i32) -> Result<()> {
        if literal_or_zero == 0 {
            return self.solver.add_clause(self.clause.drain(..));
        }
        self.clause.push(literal_or_zero);
        Ok(())
    }

    pub fn solve(&mut self) -> Result<c_int> {
        let answer = self.solver.solve_assuming(self.assumptions.drain(..))?;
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
        let mut state = State::default();
        assert_eq!(state.guarded(State::solve), 10);
        assert_eq!(state.guarded::<c_int>(|_| panic!("a bug")), 0);
        assert_eq!(state.guarded(State::solve), 0);
    }
}
