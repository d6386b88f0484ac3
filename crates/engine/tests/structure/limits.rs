//! The limit on decisions holds for every method that decides, and over all threads together.

use fastrand::Rng;
use verdict_cnf::Cnf;
use verdict_engine::{
    Answer, Interruption, Limits, Method, Options, Request, Solver, Status, Threads, solve,
};

use crate::shuffled;

const OUT_OF_DECISIONS: Status = Status::Unknown(Interruption::DecisionLimit);

/// Random clauses of three literals, too many to have a model.
pub fn overconstrained(variables: i32) -> Cnf {
    let mut random = Rng::with_seed(1);
    let mut literal = || random.i32(1..=variables) * if random.bool() { 1 } else { -1 };
    let clauses: Vec<_> = (0..5 * variables).map(|_| vec![literal(), literal(), literal()]).collect();
    shuffled(&clauses, 1)
}

#[test]
fn a_single_solve_stops_at_the_limit() {
    let cnf = overconstrained(400);
    for method in [None, Some(Method::Cdcl)] {
        for (threads, limit) in [(1, 0), (1, 70), (1, 3000), (2, 0), (2, 3000)] {
            let mut options = Options::default();
            options.set("team_delay", 0).unwrap();
            let (limits, threads) = (Limits::of_decisions(limit), Threads::new(threads));
            let outcome =
                solve(&cnf, Request { method, options, threads, limits, ..Request::default() }).unwrap();
            assert!(matches!(outcome.answer, Answer::Unknown(Interruption::DecisionLimit)));
            // The first thread to run out stops the other, which may have some of its share left.
            let fewest = limit / threads.count.get() as u64;
            let made = outcome.statistics.decisions;
            assert!((fewest..=limit).contains(&made), "{method:?}, {threads:?}: {made} of {limit}");
        }
    }
}

#[test]
fn each_call_has_the_whole_limit_and_goes_on_from_the_last() {
    let mut solver = Solver::new(Options::default());
    solver.add_cnf(&overconstrained(120)).unwrap();
    solver.set_limits(Limits::of_decisions(40));
    for call in 1..=3 {
        assert_eq!(solver.solve(&[]), OUT_OF_DECISIONS);
        assert_eq!(solver.statistics().decisions, 40 * call);
    }
    let answer = (0..10_000).map(|_| solver.solve(&[])).find(|&status| status != OUT_OF_DECISIONS);
    assert_eq!(answer, Some(Status::Unsatisfiable));
}

#[test]
fn an_answer_that_needs_no_decision_is_given() {
    let mut options = Options::default();
    options.set("lucky", 0).unwrap();
    let mut solver = Solver::new(options);
    solver.add_cnf(&shuffled(&[vec![1], vec![2], vec![-1, -2, 3]], 1)).unwrap();
    solver.set_limits(Limits::of_decisions(0));
    assert_eq!(solver.solve(&[]), Status::Satisfiable);
}
