//! Large formulas whose answers follow from arithmetic.

use verdict_engine::{Alarm, Limits};
use verdict_query::{
    BigUint, DEFAULT_CACHE_BYTES, Error, Models, Parts, Scope, backbone, count, minimal_core,
};

use crate::cnf;

fn counted(clauses: &[Vec<i32>], variables: u32) -> BigUint {
    count(&cnf(clauses), &Scope::first(variables), DEFAULT_CACHE_BYTES, &Limits::default()).unwrap()
}

/// Each of `pigeons` sits in one of `holes` or more, and no two share one.
fn pigeons(pigeons: i32, holes: i32) -> Vec<Vec<i32>> {
    let seat = |pigeon, hole| pigeon * holes + hole + 1;
    let mut clauses: Vec<Vec<i32>> =
        (0..pigeons).map(|pigeon| (0..holes).map(|hole| seat(pigeon, hole)).collect()).collect();
    for (first, second) in (0..pigeons).flat_map(|first| (0..first).map(move |second| (first, second))) {
        clauses.extend((0..holes).map(|hole| vec![-seat(first, hole), -seat(second, hole)]));
    }
    clauses
}

#[test]
fn a_long_path_has_a_fibonacci_number_of_vertex_covers() {
    let path: Vec<Vec<i32>> = (1..20_000).map(|vertex| vec![vertex, vertex + 1]).collect();
    let start = (BigUint::from(1_u8), BigUint::from(2_u8));
    let (covers, _) = (0..20_000).fold(start, |(this, next), _| (next.clone(), this + next));
    assert_eq!(counted(&path, 20_000), covers);
}

#[test]
fn one_wide_clause_and_unused_variables_are_counted_at_once() {
    let one = BigUint::from(1_u8);
    assert_eq!(counted(&[(1..=20_000).collect()], 20_003), ((&one << 20_000_u32) - &one) << 3_u32);
}

#[test]
fn symmetric_models_all_count() {
    assert_eq!(counted(&pigeons(8, 8), 64), 40_320_u32.into());
    let mut models = Models::new(&cnf(&pigeons(6, 6)), &Scope::first(36), Limits::default()).unwrap();
    assert_eq!(std::iter::from_fn(|| models.advance().unwrap()).count(), 720);
    assert_eq!(backbone(&cnf(&pigeons(6, 6)), &Scope::first(36), &Limits::default()).unwrap(), Some(vec![]));
}

#[test]
fn every_clause_of_a_pigeonhole_formula_is_needed() {
    let mut clauses = pigeons(13, 12);
    let needed = clauses.len();
    clauses.extend([vec![1, 2_000_000_000], vec![-2_000_000_000, 500]]);
    let core = minimal_core(&Parts::of_clauses(&cnf(&clauses)).unwrap(), &Limits::default()).unwrap();
    assert_eq!(core, Some((0..needed).collect()));
}

#[test]
fn a_header_of_billions_is_refused_unless_projected() {
    let (sparse, all) = (cnf(&[vec![5, 2_000_000_000], vec![5]]), Scope::first(2_000_000_000));
    let limits = Limits::default();
    assert!(matches!(count(&sparse, &all, 0, &limits), Err(Error::TooManyUnused(1_999_999_998))));
    assert_eq!(count(&sparse, &Scope::first(6), 0, &limits).unwrap(), 32_u8.into());
    assert_eq!(backbone(&sparse, &all, &limits).unwrap(), Some(crate::literals(&[5])));
}

#[test]
fn every_query_heeds_an_alarm() {
    let (formula, scope) = (cnf(&pigeons(9, 9)), Scope::first(81));
    let limits = Limits { alarm: Some(Alarm::new(|| true)), ..Limits::default() };
    let errors = [
        count(&formula, &scope, 0, &limits).err(),
        backbone(&formula, &scope, &limits).err(),
        minimal_core(&Parts::of_clauses(&formula).unwrap(), &limits).err(),
        Models::new(&formula, &scope, limits.clone()).unwrap().advance().err(),
    ];
    assert!(errors.iter().all(|error| matches!(error, Some(Error::Interrupted(_)))), "{errors:?}");
}

#[test]
fn wide_clauses_count_as_arithmetic_says() {
    const TERMS: i32 = 500;
    let [two, three, four] = [2_u8, 3, 4].map(|base| BigUint::from(base).pow(TERMS as u32));
    let gate = |term: i32| {
        let (left, right, output) = (term, TERMS + term, 2 * TERMS + term);
        [vec![-output, left], vec![-output, right], vec![output, -left, -right]]
    };
    let mut clauses: Vec<Vec<i32>> = (1..=TERMS).flat_map(gate).collect();
    clauses.push((1..=TERMS).map(|term| 2 * TERMS + term).collect());
    assert_eq!(counted(&clauses, 3 * TERMS as u32), &four - &three);
    let projected = |count: i32| {
        verdict_query::count(
            &cnf(&clauses),
            &Scope::first(count as u32),
            DEFAULT_CACHE_BYTES,
            &Limits::default(),
        )
    };
    assert_eq!([projected(2 * TERMS).unwrap(), projected(TERMS).unwrap()], [&four - &three, &two - 1_u8]);

    // Units leave the wide clause its last two literals, and then its last.
    clauses.extend((1..TERMS - 1).map(|term| vec![-term]));
    assert_eq!(counted(&clauses, 3 * TERMS as u32), &two / 4_u8 * 7_u8);
    clauses.push(vec![1 - TERMS]);
    assert_eq!(counted(&clauses, 3 * TERMS as u32), &two / 2_u8);
}
