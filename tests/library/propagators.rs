//! What becomes of a solver whose propagator fails.

use std::panic::{AssertUnwindSafe, catch_unwind};

use verdict_sat::{Answer, ErrorKind, Propagator, Solver};

/// Implies 2 as soon as a level is open, and has this to say for it.
struct Implying(fn(i32) -> Vec<i32>, bool);

impl Propagator for Implying {
    fn new_level(&mut self) {
        self.1 = true;
    }

    fn propagate(&mut self) -> Option<i32> {
        std::mem::take(&mut self.1).then_some(2)
    }

    fn reason(&mut self, literal: i32) -> Vec<i32> {
        self.0(literal)
    }

    fn check_model(&mut self, _: &[i32]) -> bool {
        true
    }
}

#[test]
fn a_solver_outlives_a_wrong_reason_and_a_panic() {
    let mut solver = Solver::new();
    [[-1, -2, 3], [-1, -2, -3]].into_iter().try_for_each(|clause| solver.add_clause(clause)).unwrap();
    (1..=4).try_for_each(|variable| solver.observe(variable)).unwrap();

    let error = solver.solve_with([4, 1], &mut Implying(|literal| vec![literal, -1], false)).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Propagator);
    assert_eq!(error.to_string(), "the propagator's reason for 2 holds -1, which was not false before it");
    let call = || solver.solve_with([4, 1], &mut Implying(|_| panic!("a bug of the user's"), false));
    assert!(catch_unwind(AssertUnwindSafe(call)).is_err());
    assert_eq!(solver.solve_assuming([4, 1, -2]), Ok(Answer::Satisfiable));

    let answer = solver.solve_with([4, 1], &mut Implying(|literal| vec![literal, -4], false));
    assert_eq!((answer, solver.failed_assumptions()), (Ok(Answer::Unsatisfiable), Ok(&[4, 1][..])));
}
