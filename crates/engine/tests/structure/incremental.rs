//! The incremental solver gets the specialists when a call turns out hard, and only then.

use verdict_cnf::{Cnf, Var};
use verdict_engine::{Enumerator, Limits, Options, ProofFormat, Solver, Status};
use verdict_testing::case::{cnf, literals};
use verdict_testing::formulas::Formula;

use crate::{CONFLICT_LIMIT, shuffled};

const HOLES: i32 = 14;
/// Lets the last pigeon stay outside.
const EXCUSE: i32 = 1000;

fn seat(pigeon: i32, hole: i32) -> i32 {
    pigeon * HOLES + hole + 1
}

fn pigeons() -> Formula {
    let housed = (0..=HOLES).map(|pigeon| (0..HOLES).map(|hole| seat(pigeon, hole)).collect());
    let mut clauses: Formula = housed.collect();
    clauses[HOLES as usize].push(EXCUSE);
    for (hole, second) in (0..HOLES).flat_map(|hole| (0..=HOLES).map(move |second| (hole, second))) {
        clauses.extend((0..second).map(|first| vec![-seat(first, hole), -seat(second, hole)]));
    }
    clauses
}

fn loaded(mut solver: Solver, formula: &Cnf) -> Solver {
    solver.add_cnf(formula).unwrap();
    solver.set_limits(Limits::of_conflicts(CONFLICT_LIMIT));
    solver
}

#[test]
fn a_counting_argument_under_an_assumption_is_found_and_proved() {
    let mut solver = loaded(Solver::with_proof(Options::default()), &cnf(&pigeons()));
    assert_eq!(solver.solve(&[]), Status::Satisfiable);
    assert_eq!(solver.statistics().pigeons, 0);
    assert_eq!(solver.solve(&literals(&[-EXCUSE])), Status::Unsatisfiable);
    assert_eq!((solver.statistics().pigeons, solver.failed_assumptions()), (15, &literals(&[-EXCUSE])[..]));
    // The numbers that the proof has used are still the user's to take.
    solver.add_clause(&literals(&[EXCUSE + 1, EXCUSE + 2])).unwrap();
    solver.add_clause(&literals(&[-seat(0, 0)])).unwrap();
    assert_eq!(solver.solve(&literals(&[-EXCUSE - 1])), Status::Satisfiable);
    solver.add_clause(&literals(&[-EXCUSE])).unwrap();
    assert_eq!(solver.solve(&[]), Status::Unsatisfiable);
    let (refutation, mut proof) = (solver.refutation(0).unwrap().unwrap(), Vec::new());
    refutation.write(&mut proof, ProofFormat::Binary).unwrap();
    verdict_testing::refutation::check(&refutation.formula, &proof).unwrap();
}

#[test]
fn broken_symmetry_costs_a_later_call_no_model() {
    let mut options = Options::default();
    options.set("counting", 0).unwrap();
    let mut solver = loaded(Solver::new(options), &cnf(&pigeons()));
    assert_eq!(solver.solve(&literals(&[-EXCUSE])), Status::Unsatisfiable);
    assert!(solver.statistics().symmetries > 0);
    for shift in 0..HOLES {
        let seats: Vec<i32> = (0..HOLES).map(|pigeon| seat(pigeon, (pigeon + shift) % HOLES)).collect();
        assert_eq!(solver.solve(&literals(&seats)), Status::Satisfiable);
    }
}

#[test]
fn listing_models_gets_past_a_hard_branch() {
    let projection = vec![Var::from_index(EXCUSE as usize - 1)];
    let mut models = Enumerator::new(&cnf(&pigeons()), projection, Options::default()).unwrap();
    models.set_limits(Limits::of_conflicts(CONFLICT_LIMIT));
    assert_eq!([models.advance(), models.advance()], [Status::Satisfiable, Status::Unsatisfiable]);
}

/// Two orders of one sum, among many clauses that hide them from a sample.
#[test]
fn exclusive_ors_reach_elimination_whatever_surrounds_them() {
    let noise: Formula = (200..6000).map(|first| vec![first, first + 1, -(first + 2)]).collect();
    let (mut formula, mut random) = (shuffled(&noise, 1), fastrand::Rng::with_seed(1));
    let mut edges: Vec<i32> = (1..=120).chain(1..=120).collect();
    random.shuffle(&mut edges);
    edges[0] = -edges[0];
    edges.chunks(6).for_each(|vertex| formula.add_xor(&literals(vertex)).unwrap());
    let mut solver = loaded(Solver::new(Options::default()), &formula.with_xors_also_as_clauses().unwrap());
    solver.set_limits(Limits::of_conflicts(20 * CONFLICT_LIMIT));
    assert_eq!(solver.solve(&[]), Status::Unsatisfiable);
    assert!(solver.statistics().equations >= 40);
    assert_eq!(crate::prove(&formula).method, verdict_engine::Method::Parity);
}

#[test]
fn fruitless_consultations_stay_a_small_share() {
    let work = |options: Options| {
        let mut solver = loaded(Solver::new(options), &crate::limits::overconstrained(300));
        solver.set_limits(Limits::of_conflicts(200));
        (0..100).for_each(|_| assert!(matches!(solver.solve(&[]), Status::Unknown(_))));
        solver.statistics()
    };
    let mut options = Options::default();
    options.set("random_like", 0).unwrap();
    let (consulting, plain) = (work(options), work(Options::default().without_structure()));
    assert_eq!(consulting.conflicts, plain.conflicts);
    assert!(consulting.ticks > plain.ticks && consulting.ticks < plain.ticks + plain.ticks / 15);
}

#[test]
fn an_easy_call_on_a_large_formula_costs_what_it_changes() {
    let ticks = [2000, 100_000].map(|variables| {
        let (mut solver, random) = (Solver::new(Options::default()), &mut fastrand::Rng::with_seed(1));
        let mut draw =
            || verdict_testing::case::literals(&verdict_testing::formulas::clause(random, variables, 3));
        (0..2 * variables).for_each(|_| solver.add_clause(&draw()).unwrap());
        let mut work = |calls| {
            let start = solver.statistics().ticks;
            for _ in 0..calls {
                solver.add_clause(&draw()).unwrap();
                _ = solver.solve(&draw());
            }
            solver.statistics().ticks - start
        };
        work(20);
        work(200)
    });
    assert!(ticks[1] < 3 * ticks[0], "{ticks:?}");
}
