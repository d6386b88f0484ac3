//! Minimal forms and Karnaugh maps, against a search through every cube and every cover.

use std::collections::HashMap;

use fastrand::Rng;
use verdict_cnf::{Clauses, Lit, Var};
use verdict_logic::convert::to_normal_form;
use verdict_logic::minimal::{Limits, Minimized, Refusal, Step, karnaugh_map, minimize};
use verdict_logic::{Formula, NormalForm, Shape};

use crate::support::{models, numbered_names, random_clauses, random_formula, value};

type Cost = (usize, usize);

fn cost(form: &NormalForm) -> Cost {
    (form.clauses.len(), form.clauses.literals().len())
}

fn minimal(formula: &Formula, shape: Shape) -> NormalForm {
    let result = minimize(formula, shape, Limits::default(), |_| ()).unwrap();
    assert!(result.is_minimal);
    result.form
}

fn with_effort(formula: &Formula, shape: Shape, effort: f64, observe: impl FnMut(Step<'_>)) -> Minimized {
    let mut limits = Limits::default();
    limits.effort = effort;
    minimize(formula, shape, limits, observe).unwrap()
}

fn parse(text: &str) -> Formula {
    text.parse().unwrap()
}

fn joined(count: usize, separator: &str, part: impl Fn(usize) -> String) -> String {
    (0..count).map(part).collect::<Vec<_>>().join(separator)
}

fn function(variables: usize, mut is_model: impl FnMut(u64) -> bool) -> Formula {
    let mut implicants = Clauses::default();
    for model in (0..1 << variables).filter(|&valuation| is_model(valuation)) {
        let term: Vec<Lit> = (0..variables).map(|k| Var::from_index(k).lit(model >> k & 1 == 1)).collect();
        implicants.push(&term).unwrap();
    }
    NormalForm { shape: Shape::Dnf, names: numbered_names(variables), clauses: implicants }.to_formula()
}

/// The valuations that a form must cover, and each cube inside them and in no larger one, with its length.
fn every_prime(formula: &Formula, shape: Shape) -> (u64, Vec<(u64, usize)>) {
    let all = 0..1_u64 << formula.names().len();
    let set = |holds: &dyn Fn(u64) -> bool| all.clone().filter(|&row| holds(row)).map(|row| 1 << row).sum();
    let target: u64 = set(&|row| value(formula, row) == (shape == Shape::Dnf));
    let mut cubes: Vec<(u64, usize)> = Vec::new();
    for fixed in all.clone() {
        for values in all.clone().filter(|values| values & !fixed == 0) {
            let cube: u64 = set(&|row| row & fixed == values);
            cubes.extend((cube & !target == 0).then_some((cube, fixed.count_ones() as usize)));
        }
    }
    let is_prime =
        |&(cube, _): &(u64, usize)| cubes.iter().all(|&(other, _)| other == cube || cube & !other != 0);
    (target, cubes.iter().copied().filter(is_prime).collect())
}

fn cheapest(uncovered: u64, primes: &[(u64, usize)], known: &mut HashMap<u64, Cost>) -> Cost {
    if uncovered == 0 || known.contains_key(&uncovered) {
        return known.get(&uncovered).copied().unwrap_or_default();
    }
    let choices = primes.iter().filter(|(cube, _)| cube >> uncovered.trailing_zeros() & 1 == 1);
    let costs = choices.map(|&(cube, length)| {
        let rest = cheapest(uncovered & !cube, primes, known);
        (rest.0 + 1, rest.1 + length)
    });
    let best = costs.min().unwrap();
    known.insert(uncovered, best);
    best
}

/// Checks both forms, and tells how many searches they needed.
fn check(formula: &Formula) -> usize {
    let mut searches = 0;
    for shape in [Shape::Dnf, Shape::Cnf] {
        let (target, primes) = every_prime(formula, shape);
        let is_essential = |&&(cube, _): &&(u64, usize)| {
            primes.iter().filter(|other| other.0 != cube).fold(cube, |own, other| own & !other.0) != 0
        };
        let result = with_effort(formula, shape, 1.0, |step| match step {
            Step::Primes(found) => assert_eq!(found.len(), primes.len()),
            Step::Essential(found) => assert_eq!(found.len(), primes.iter().filter(is_essential).count()),
            Step::Searched { .. } => searches += 1,
            _ => (),
        });
        assert!(result.is_minimal);
        assert_eq!(models(&result.form.to_formula()), models(formula));
        assert_eq!(cost(&result.form), cheapest(target, &primes, &mut HashMap::new()), "{target:#x}");
    }
    searches
}

#[test]
fn every_function_of_up_to_three_variables_is_minimal() {
    for variables in 0..=3 {
        for table in 0..1 << (1 << variables) {
            check(&function(variables, |row| table >> row & 1 == 1));
        }
    }
}

#[test]
fn random_functions_of_four_to_six_variables_are_minimal() {
    let mut random = Rng::with_seed(1);
    for (variables, rounds) in [(4, 1500), (5, 800), (6, 40)] {
        let mut searches = 0;
        for _ in 0..rounds {
            let density = random.u8(50..80);
            searches += check(&function(variables, |_| random.u8(..100) < density));
        }
        assert!(searches > rounds / 100, "too few covers of {variables} variables are cyclic");
    }
}

#[test]
fn symmetric_functions_with_their_cyclic_covers_are_minimal() {
    let searches = (0..64).map(|counts| check(&function(5, |row| counts >> row.count_ones() & 1 == 1)));
    assert!(searches.sum::<usize>() > 20);
}

#[test]
fn random_formulas_and_sparse_forms_are_minimal() {
    let mut random = Rng::with_seed(2);
    for size in (0..400).map(|round| round % 25) {
        check(&random_formula(&mut random, 5, size));
        check(&random_clauses(&mut random, 6, size % 9, 2 + size % 2).to_formula());
    }
}

#[test]
fn worked_examples() {
    let ring = minimal(&parse("u & !v | v & !w | w & !u"), Shape::Dnf);
    assert_eq!(cost(&ring), (3, 6));
    let clauses = minimal(&parse("(p | q) & (!p | q | r)"), Shape::Cnf);
    assert_eq!(clauses.to_formula(), parse("(p | q) & (q | r)"));
    // The benchmark known as 9sym has 1680 primes, of which none is essential.
    let nine = function(9, |row| (3..=6).contains(&row.count_ones()));
    assert_eq!(cost(&minimal(&nine, Shape::Dnf)), (84, 504));
}

#[test]
fn many_variables_need_no_table() {
    let wide = joined(20_000, " | ", |k| format!("y{k}")) + " | y3 & y7";
    assert_eq!(cost(&minimal(&parse(&wide), Shape::Dnf)), (20_000, 20_000));
    assert_eq!(cost(&minimal(&parse(&wide), Shape::Cnf)), (1, 20_000));
    let nested = joined(50_000, " -> ", |k| format!("y{k}"));
    assert_eq!(cost(&minimal(&parse(&nested), Shape::Cnf)), (1, 50_000));
    let rings = joined(300, " | ", |k| format!("s & (a{k} & !b{k} | b{k} & !c{k} | c{k} & !a{k})"));
    assert_eq!(cost(&minimal(&parse(&rings), Shape::Dnf)), (900, 2700));
}

#[test]
fn a_huge_distributed_form_can_have_a_small_minimal_one() {
    let text = joined(60, " & ", |k| format!("(a{k} & b{k} | a{k} & !b{k})"));
    assert_eq!(cost(&minimal(&parse(&text), Shape::Dnf)), (1, 60));
}

#[test]
fn consensus_finds_the_primes_where_diagrams_are_too_large() {
    let mut random = Rng::with_seed(3);
    let pairs: Vec<_> = (0..150).map(|k| (k, 150 + random.usize(..60), 210 + random.usize(..60))).collect();
    let terms = pairs.iter().map(|(k, a, b)| format!("x{} & x{a} & x{b}", k % 75));
    let text =
        terms.collect::<Vec<_>>().join(" | ") + " | x0 & p & q | x0 & !p & r | x0 & q & r | !s & t | s & t";
    let result = with_effort(&parse(&text), Shape::Dnf, 0.01, |_| ());
    assert_eq!((cost(&result.form), result.is_minimal), ((153, 457), true));
}

#[test]
fn too_many_primes_are_refused_without_being_listed() {
    let formula = parse(&joined(30, " | ", |k| format!("a{k} & b{k} & c{k}")));
    let refusal = minimize(&formula, Shape::Cnf, Limits::default(), |_| ()).unwrap_err();
    assert_eq!(refusal, Refusal::Primes { shape: Shape::Cnf, count: 3_u64.pow(30), limit: 1_000_000 });
}

#[test]
fn whatever_the_budget_the_result_is_equivalent_and_honest() {
    let mut random = Rng::with_seed(4);
    let mut outcomes = [0; 2];
    for round in 0..150 {
        let formula = match round % 3 {
            0 => random_formula(&mut random, 7, 30),
            1 => random_clauses(&mut random, 8, 12, 4).to_formula(),
            _ => function(7, |_| random.u8(..4) > 0),
        };
        let shape = if random.bool() { Shape::Cnf } else { Shape::Dnf };
        let best = cost(&minimal(&formula, shape));
        let plain = cost(&to_normal_form(&formula, shape, usize::MAX, |_| ()).unwrap());
        for effort in [0.0, 1e-6, 1e-5, 3e-5, 1e-4, 3e-4, 1e-3] {
            let result = with_effort(&formula, shape, effort, |_| ());
            assert_eq!(models(&result.form.to_formula()), models(&formula));
            assert!((best..=if result.is_minimal { best } else { plain }).contains(&cost(&result.form)));
            outcomes[usize::from(result.is_minimal)] += 1;
        }
    }
    assert!(outcomes.iter().all(|&count| count > 100), "{outcomes:?}");
}

#[test]
fn a_map_is_the_truth_table_in_gray_code() {
    let mut random = Rng::with_seed(5);
    for variables in (0..140).map(|round| round % 7) {
        let formula = function(variables, |_| random.bool());
        let map = karnaugh_map(&formula, None).unwrap();
        assert_eq!(map.cover, minimal(&formula, Shape::Dnf));
        for (row, column) in
            map.rows.positions().flat_map(|row| map.columns.positions().map(move |c| (row, c)))
        {
            let code = map.rows.code(row) + &map.columns.code(column);
            let valuation = code.bytes().rev().fold(0, |bits, digit| bits << 1 | u64::from(digit == b'1'));
            assert_eq!(map.value(row, column), Some(value(&formula, valuation)));
        }
    }
    let map = karnaugh_map(&parse("!e & (a | !a | b | c | d)"), None).unwrap();
    assert_eq!(joined(8, " ", |column| map.columns.code(column)), "000 001 011 010 110 111 101 100");
    assert_eq!(map.columns.stretches(map.cover.clauses.get(0)), [0..1, 3..5, 7..8]);
    assert_eq!(karnaugh_map(&function(7, |row| row == 0), None).unwrap_err().variables, 7);
}
