//! Systems of equations modulo two, plain and disguised.

use fastrand::Rng;
use verdict_cnf::{Cnf, Lit};
use verdict_engine::{Answer, Method, Outcome};
use verdict_testing::formulas::cardinality::Builder;
use verdict_testing::formulas::encoded::Counting;

use crate::{decide, prove, shuffled};

/// Variables, and whether an odd number of them is true.
type Equation = (Vec<i32>, bool);

/// Equations of `width` variables, each variable in `occurrences` of them, that a hidden assignment
/// satisfies.
fn regular(variables: i32, occurrences: usize, width: usize) -> Vec<Equation> {
    let mut random = Rng::with_seed(1);
    let mut equations = Vec::new();
    for _ in 0..occurrences {
        let mut order: Vec<i32> = (1..=variables).collect();
        random.shuffle(&mut order);
        equations.extend(order.chunks(width).map(planted));
    }
    equations
}

fn hidden_value(var: i32) -> bool {
    var % 3 == 0
}

fn planted(variables: &[i32]) -> Equation {
    (variables.to_vec(), variables.iter().fold(false, |sum, &var| sum ^ hidden_value(var)))
}

/// If each variable is in an even number of equations, their sum becomes 0 = 1.
fn spoiled(mut equations: Vec<Equation>) -> Vec<Equation> {
    equations[0].1 ^= true;
    equations
}

/// One clause for each assignment to the variables that is not allowed.
fn table(variables: &[i32], is_allowed: impl Fn(u32) -> bool) -> Vec<Vec<i32>> {
    let clause = |values: u32| {
        variables
            .iter()
            .enumerate()
            .map(|(bit, &var)| if values >> bit & 1 == 1 { -var } else { var })
            .collect()
    };
    (0..1 << variables.len()).filter(|&values| !is_allowed(values)).map(clause).collect()
}

fn direct(equations: &[Equation]) -> Vec<Vec<i32>> {
    let encode =
        |(variables, is_odd): &Equation| table(variables, |set| (set.count_ones() % 2 == 1) == *is_odd);
    equations.iter().flat_map(encode).collect()
}

fn assert_by_parity(outcome: &Outcome, is_satisfiable: bool) {
    assert_eq!(outcome.method, Method::Parity);
    match outcome.answer {
        Answer::Satisfiable(_) => assert!(is_satisfiable),
        Answer::Unsatisfiable => assert!(!is_satisfiable),
        Answer::Unknown(why) => panic!("no answer: {why:?}"),
    }
}

fn assert_proved(cnf: &Cnf, is_satisfiable: bool) {
    let outcome = prove(cnf);
    assert_by_parity(&outcome, is_satisfiable);
    assert_eq!(outcome.statistics.conflicts, 0);
}

#[test]
fn equations_on_graphs_are_refuted_at_any_width() {
    for (variables, width) in [(600, 3), (200, 4), (70, 7), (24, 12)] {
        let equations = regular(variables, 2, width);
        assert_proved(&shuffled(&direct(&equations), 1), true);
        assert_proved(&shuffled(&direct(&spoiled(equations)), 2), false);
    }
}

#[test]
fn systems_that_need_a_matrix_are_decided() {
    assert_by_parity(&decide(&shuffled(&direct(&regular(600, 3, 3)), 1)), true);
    assert_proved(&shuffled(&direct(&spoiled(regular(120, 6, 5))), 2), false);
}

#[test]
fn conjunctions_in_place_of_variables_hide_nothing() {
    let disguised = |equations: Vec<Equation>| {
        let encode = |(variables, is_odd): &Equation| {
            let partners = variables.iter().map(|var| var + 300);
            let scope: Vec<i32> = variables.iter().copied().chain(partners).collect();
            table(&scope, |set| ((set & set >> variables.len()).count_ones() % 2 == 1) == *is_odd)
        };
        shuffled(&equations.iter().flat_map(encode).collect::<Vec<_>>(), 3)
    };
    assert_proved(&disguised(regular(300, 3, 3)), true);
    assert_proved(&disguised(spoiled(regular(120, 2, 4))), false);
}

#[test]
fn exclusive_ors_made_of_gates_are_found() {
    let mut clauses = Vec::new();
    for ((variables, is_odd), both) in spoiled(regular(300, 2, 3)).into_iter().zip((301..).step_by(2)) {
        let [left, right, sum] = variables[..] else { unreachable!() };
        let (neither, sum) = (both + 1, if is_odd { -sum } else { sum });
        for [gate, a, b] in [[both, left, right], [neither, -left, -right], [sum, -both, -neither]] {
            clauses.extend([vec![-gate, a], vec![-gate, b], vec![gate, -a, -b]]);
        }
    }
    assert_proved(&shuffled(&clauses, 4), false);
}

#[test]
fn an_odd_number_of_points_cannot_be_paired() {
    let (points, mut clauses) = (21, Vec::new());
    for point in 0..points {
        let others = (0..points).filter(|&other| other != point);
        let pairs: Vec<i32> = others.map(|other| 1 + point.min(other) * points + point.max(other)).collect();
        for (index, pair) in pairs.iter().enumerate() {
            clauses.extend(pairs[..index].iter().map(|other| vec![-pair, -other]));
        }
        clauses.push(pairs);
    }
    assert_proved(&shuffled(&clauses, 5), false);
}

#[test]
fn long_x_lines_are_decided() {
    for (equations, is_satisfiable) in [(regular(60, 16, 20), true), (spoiled(regular(60, 16, 20)), false)] {
        let mut cnf = Cnf::new();
        for (mut variables, is_odd) in equations {
            variables[0] *= if is_odd { 1 } else { -1 };
            cnf.add_xor(&variables.into_iter().filter_map(Lit::from_dimacs).collect::<Vec<_>>()).unwrap();
        }
        cnf.add_clause(&[Lit::from_dimacs(3).unwrap()]).unwrap();
        assert_proved(&cnf, is_satisfiable);
    }
}

#[test]
fn search_on_the_matrix_decides_equations_among_other_clauses() {
    let with_clauses = |is_kept: fn(&Vec<i32>) -> bool| {
        let mut random = Rng::with_seed(6);
        let mut literal = || random.i32(1..=300) * if random.bool() { 1 } else { -1 };
        let others = std::iter::repeat_with(|| vec![literal(), literal(), literal()]).filter(is_kept);
        let mut clauses = direct(&regular(300, 5, 5)[20..]);
        clauses.extend(others.take(300));
        shuffled(&clauses, 6)
    };
    let is_satisfied =
        |clause: &Vec<i32>| clause.iter().any(|&other| hidden_value(other.abs()) == (other > 0));
    assert_proved(&with_clauses(is_satisfied), true);
    assert_by_parity(&decide(&with_clauses(|_| true)), false);
}

#[test]
fn implied_units_reach_the_search_with_their_proofs() {
    let mut random = Rng::with_seed(7);
    let mut literal = || random.i32(1..=50) * if random.bool() { 1 } else { -1 };
    let mut clauses = direct(&regular(50, 6, 5));
    clauses.extend((0..60).map(|_| vec![literal(), literal(), literal()]));
    let outcome = prove(&shuffled(&clauses, 7));
    assert_by_parity(&outcome, false);
    assert!(outcome.statistics.short_equations > 0);
}

#[test]
fn equations_are_found_among_many_other_clauses() {
    let random = &mut Rng::with_seed(1);
    let mut clauses = direct(&spoiled(regular(200, 2, 4)));
    clauses.extend((0..8000).map(|_| verdict_testing::formulas::clause(random, 4000, 4)));
    assert_by_parity(&prove(&shuffled(&clauses, 1)), false);
}

#[test]
fn equations_over_disjunctions_are_found_where_no_clause_has_all_their_variables() {
    let expand = |clause: &Vec<i32>| {
        clause.iter().fold(vec![Vec::new()], |starts: Vec<Vec<i32>>, &literal| {
            let pair = [2 * literal, 2 * literal - literal.signum()];
            let endings: Vec<&[i32]> = pair.chunks(if literal > 0 { 2 } else { 1 }).collect();
            starts
                .iter()
                .flat_map(|start| endings.iter().map(move |ending| [start, *ending].concat()))
                .collect()
        })
    };
    let clauses: Vec<_> = direct(&spoiled(regular(120, 2, 4))).iter().flat_map(expand).collect();
    assert_by_parity(&prove(&shuffled(&clauses, 1)), false);
}

#[test]
fn a_few_errors_among_dense_equations_are_found() {
    let (random, unknowns, samples, errors) = (&mut Rng::with_seed(1), 30, 60, 7);
    let mut builder = Builder::default();
    let (secret, wrong) = (builder.fresh(unknowns), builder.fresh(samples));
    builder.encode_at_most(errors, &wrong, Counting::Totalizer);
    for (index, &error) in wrong.iter().enumerate() {
        let terms: Vec<i32> = secret.iter().copied().filter(|_| random.bool()).collect();
        let is_odd = planted(&terms).1 ^ (index < errors);
        let sum = terms.chunks(2).fold(error, |sum, pair| {
            let next = builder.fresh(1)[0];
            builder.clauses.extend(direct(&[([pair, &[sum, next]].concat(), false)]));
            next
        });
        builder.clauses.push(vec![if is_odd { sum } else { -sum }]);
    }
    assert_by_parity(&decide(&shuffled(&builder.clauses, 1)), true);
}
