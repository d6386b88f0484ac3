//! The incremental solver. The engine's own tester checks its answers under random calls.

use std::sync::mpsc;
use std::thread;
use std::time::Duration;

use verdict_sat::{Answer, Canceller, ErrorKind, Formula, Limits, Query, Reason, Solver, methods, solve};

use crate::formulas::random_formulas;
use crate::pigeons;

fn loaded(clauses: Vec<Vec<i32>>) -> Solver {
    let mut solver = Solver::new();
    clauses.into_iter().for_each(|clause| solver.add_clause(clause).unwrap());
    solver
}

#[test]
fn formulas_accumulate_and_their_auxiliaries_take_no_numbers() {
    let formulas: Vec<Formula> = random_formulas().collect();
    for group in formulas.chunks(4) {
        let mut solver = Solver::new();
        for size in 1..=group.len() {
            solver.add_formula(&group[size - 1]).unwrap();
            let fresh = solver.new_variable().unwrap();
            solver.add_clause([-fresh]).unwrap();
            let whole = Formula::all(&group[..size]);
            assert_eq!(solver.variable_count() as usize, whole.variables().len() + size);
            match solver.solve() {
                Answer::Satisfiable => {
                    assert_eq!(methods::evaluate_partial(&whole, &solver.valuation().unwrap()), Some(true));
                }
                answer => assert_eq!((answer, solve(&whole).unwrap()), (Answer::Unsatisfiable, None)),
            }
        }
    }
}

#[test]
fn misuse_is_a_typed_error_that_changes_nothing() {
    let mut solver = loaded(vec![vec![1]]);
    assert_eq!(solver.model().unwrap_err().kind(), ErrorKind::WrongState);
    assert_eq!(solver.solve(), Answer::Satisfiable);
    assert_eq!(solver.add_clause([-1, 0]).unwrap_err().kind(), ErrorKind::InvalidLiteral);
    assert_eq!(solver.solve_assuming([5, i32::MIN]).unwrap_err().kind(), ErrorKind::InvalidLiteral);
    assert_eq!(solver.failed_assumptions().unwrap_err().kind(), ErrorKind::WrongState);
    assert!(solver.model().unwrap().literals().eq([1]));
    solver.add_clause([i32::MAX]).unwrap();
    assert_eq!(solver.model().unwrap_err().kind(), ErrorKind::WrongState);
    assert_eq!(solver.variable("p").unwrap_err().kind(), ErrorKind::TooLarge);
}

#[test]
fn a_clone_goes_its_own_way_on_another_thread() {
    let mut solver = loaded(vec![vec![1, 2], vec![-1, 3]]);
    assert_eq!(solver.solve(), Answer::Satisfiable);
    let mut clone = solver.clone();
    let work = move || clone.add_clause([-3]).and_then(|()| clone.solve_assuming([1]));
    assert_eq!(thread::spawn(work).join().unwrap(), Ok(Answer::Unsatisfiable));
    assert_eq!(solver.solve_assuming([1]), Ok(Answer::Satisfiable));
}

#[test]
fn phases_outlast_simplification() {
    let mut solver = loaded((1..40).map(|step| vec![step, step + 1, 41]).collect());
    assert_eq!(solver.solve_assuming([-41]), Ok(Answer::Satisfiable));
    let wanted: Vec<i32> = (1..=41).map(|number| if number % 3 == 2 { -number } else { number }).collect();
    wanted.iter().for_each(|&literal| solver.set_phase(literal).unwrap());
    assert_eq!(solver.solve(), Answer::Satisfiable);
    assert!(solver.model().unwrap().literals().eq(wanted));
}

#[test]
fn each_limit_ends_a_call_and_the_next_goes_on() {
    let mut solver = loaded(pigeons(7));
    solver.set_limits(Limits::new().conflicts(5));
    assert_eq!(solver.solve(), Answer::Unknown(Reason::Conflicts));
    solver.set_limits(Limits::new().time(Duration::ZERO));
    assert_eq!(solver.solve(), Answer::Unknown(Reason::Time));

    // The callback waits for the other thread, so that the call is cancelled while it runs.
    let (canceller, (sender, receiver)) = (Canceller::new(), mpsc::sync_channel(0));
    solver.set_limits(Limits::new().canceller(&canceller));
    solver.set_learn_callback(usize::MAX, move |clause| _ = sender.send(clause.len()));
    thread::scope(|scope| {
        let canceller = &canceller;
        scope.spawn(move || receiver.recv().map(|_| canceller.cancel()));
        assert_eq!(solver.solve(), Answer::Unknown(Reason::Cancelled));
    });
    canceller.reset();
    assert_eq!(solver.solve(), Answer::Unsatisfiable);
    assert_eq!(solver.failed_assumptions(), Ok(&[][..]));
}

#[test]
fn exclusive_ors_leave_the_next_numbers_free() {
    let mut solver = Solver::new();
    solver.add_cnf(&"p cnf 6 1\nx 1 2 3 4 5 6 0\n".parse().unwrap()).unwrap();
    for next in [7, -7] {
        assert_eq!(solver.solve_assuming([1, 2, 3, 4, 5, next]), Ok(Answer::Satisfiable));
        assert_eq!(solver.model().unwrap().value(6), Some(false));
    }
}

#[test]
fn threads_keep_the_callbacks_on_the_callers_thread_and_the_solver_usable() {
    let relaxed = |clause: Vec<i32>| if clause[0] > 0 { [clause, vec![100]].concat() } else { clause };
    let mut solver = loaded(pigeons(9).into_iter().map(relaxed).collect());
    solver.set_threads(3);
    let caller = thread::current().id();
    solver.set_learn_callback(usize::MAX, move |_| assert_eq!(thread::current().id(), caller));
    solver.set_limits(Limits::new().conflicts(3000).stop_when(move || thread::current().id() != caller));
    assert_eq!(solver.solve_assuming([-100]), Ok(Answer::Unknown(Reason::Conflicts)));
    assert!((2900..3100).contains(&solver.statistics().conflicts), "{:?}", solver.statistics());

    solver.set_limits(Limits::new());
    assert_eq!(solver.solve_assuming([1, 11, 21, -100, 200]), Ok(Answer::Unsatisfiable));
    assert_eq!(solver.failed_assumptions(), Ok(&[1, 11, 21, -100][..]));
    assert_eq!(solver.solve_assuming([1]), Ok(Answer::Satisfiable));
    assert_eq!(solver.model().unwrap().value(100), Some(true));

    let formula: Formula = "p & (p xor q)".parse().unwrap();
    assert_eq!(Query::new(&formula).threads(0).solve(), solve(&formula));
}
