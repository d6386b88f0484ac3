//! Random formulas: local search for the large ones, and look-ahead for the small.

use fastrand::Rng;
use verdict_cnf::Cnf;
use verdict_engine::{Answer, Drat, Interruption, Limits, Method, Outcome, Request, solve};

use crate::{decide, prove_by, request, shuffled};

fn uniform(length: usize, variables: i32, count: usize) -> Vec<Vec<i32>> {
    let mut random = Rng::with_seed(1);
    let mut literal = || random.i32(1..=variables) * if random.bool() { 1 } else { -1 };
    (0..count).map(|_| (0..length).map(|_| literal()).collect()).collect()
}

fn limited(cnf: &Cnf, conflicts: u64) -> Outcome {
    solve(cnf, Request { limits: Limits::of_conflicts(conflicts), ..Request::default() }).unwrap()
}

/// A few variables with many clauses between them may yield to a truth table, which is not what is tested here.
fn prove_without_parity(cnf: &Cnf) -> Outcome {
    let mut request = request();
    request.options.set("parity", 0).unwrap();
    prove_by(cnf, Drat::new, request)
}

#[test]
fn local_search_satisfies_large_formulas() {
    for (length, variables, count) in [(3, 5000, 19_500), (4, 1000, 8500), (5, 300, 5000), (7, 100, 6000)] {
        let outcome = decide(&shuffled(&uniform(length, variables, count), 1));
        assert!(matches!(outcome.answer, Answer::Satisfiable(_)), "{length} literals");
        assert_eq!(outcome.method, Method::LocalSearch);
    }
}

#[test]
fn look_ahead_refutes_small_formulas_with_a_proof() {
    for (length, variables, count, most_conflicts) in
        [(3, 170, 800, 600), (4, 55, 620, 2000), (5, 32, 850, 2000), (7, 20, 3000, 2000), (8, 14, 9000, 600)]
    {
        let outcome = prove_without_parity(&shuffled(&uniform(length, variables, count), 2));
        assert!(matches!(outcome.answer, Answer::Unsatisfiable), "{length} literals");
        assert_eq!(outcome.method, Method::LookAhead);
        assert!(outcome.statistics.conflicts <= most_conflicts, "{length}: {:?}", outcome.statistics);
    }
}

#[test]
fn a_small_contradiction_in_a_large_formula_is_left_to_search() {
    let mut clauses = uniform(3, 3000, 9000);
    let sign = |signs: i32, var: i32| if signs >> var & 1 == 1 { var + 1 } else { -var - 1 };
    clauses.extend((0..8).map(|signs| (0..3).map(|var| sign(signs, var)).collect()));
    let outcome = prove_without_parity(&shuffled(&clauses, 3));
    assert!(matches!(outcome.answer, Answer::Unsatisfiable));
    assert_eq!(outcome.method, Method::Cdcl);
}

#[test]
fn the_conflict_limit_ends_the_turns() {
    for (variables, count) in [(300, 1400), (2500, 12_000)] {
        let outcome = limited(&shuffled(&uniform(3, variables, count), 4), 50);
        assert!(matches!(outcome.answer, Answer::Unknown(Interruption::ConflictLimit)));
        assert_eq!(outcome.statistics.conflicts, 50);
    }
}

#[test]
fn gates_are_not_taken_for_random() {
    // Each gate is an if-then-else, so lengths and signs are those of a random formula.
    let gate = |inputs: &Vec<i32>| {
        let [output, condition, then, otherwise] = inputs[..] else { unreachable!() };
        [(-condition, then), (condition, otherwise)]
            .into_iter()
            .flat_map(move |(unless, value)| [vec![unless, -value, output], vec![unless, value, -output]])
    };
    let clauses: Vec<_> = uniform(4, 400, 200).iter().flat_map(gate).collect();
    let outcome = decide(&shuffled(&clauses, 5));
    assert_eq!((outcome.statistics.look_aheads, outcome.statistics.flips), (0, 0));
}
