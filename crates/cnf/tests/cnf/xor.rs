//! The expansion of exclusive-or constraints into clauses.

use std::borrow::Cow;

use fastrand::Rng;
use verdict_cnf::{Cnf, Model, TooLarge, Var};

use crate::support::*;

fn expansion(xor: &[i32]) -> Vec<Vec<i32>> {
    numbers(formula(&[], &[xor]).with_xors_as_clauses().unwrap().clauses())
}

/// Each model, as one bit a variable.
fn models(cnf: &Cnf) -> impl Iterator<Item = u32> {
    let count = cnf.variable_count();
    (0..1 << count).filter(move |bits| {
        let true_variables: Vec<Var> =
            (1..=count).filter(|number| bits >> (number - 1) & 1 == 1).map(var).collect();
        Model::new(count, &true_variables).check(cnf).is_ok()
    })
}

#[test]
fn a_formula_without_them_is_not_copied() {
    assert!(matches!(formula(&[&[1]], &[]).with_xors_as_clauses(), Ok(Cow::Borrowed(_))));
}

/// Kept proofs depend on these very clauses.
#[test]
fn the_expansion_is_the_documented_one() {
    assert_eq!(expansion(&[3, -2, 1]), [[-1, 2, 3], [1, -2, 3], [1, 2, -3], [-1, -2, -3]]);
    assert_eq!(expansion(&[1, 2, 1]), [[2]]);
    assert_eq!(expansion(&[1, 2, -1]), [[-2]]);
    assert_eq!(expansion(&[1, 1]), [[0; 0]]);
    assert_eq!(expansion(&[1, -1]).len(), 0);

    let mut long = formula(&[&[9]], &[&[1, 2, 3, 4, 5, 6, 7]]);
    long.declare(var(10));
    let clauses = numbers(long.with_xors_as_clauses().unwrap().clauses());
    assert_eq!(clauses.len(), 21);
    let firsts = [0, 1, 9, 17].map(|position| &clauses[position][..]);
    assert_eq!(firsts, [&[9][..], &[-1, 2, 3, 11], &[-11, 4, 5, 12], &[12, 6, 7]]);
}

#[test]
fn every_model_extends_in_exactly_one_way() {
    let mut rng = Rng::with_seed(5);
    let mut auxiliaries = 0;
    for _ in 0..150 {
        let mut cnf = formula(&[&[1, -8]], &[]);
        for _ in 0..2 {
            let xor: Vec<_> = (0..rng.usize(..14)).map(|_| var(rng.u32(1..=8)).lit(rng.bool())).collect();
            cnf.add_xor(&xor).unwrap();
        }
        let expanded = cnf.with_xors_as_clauses().unwrap();
        assert!(expanded.xors().is_empty());
        auxiliaries += expanded.variable_count() - 8;
        let mut projected: Vec<u32> = models(&expanded).map(|bits| bits & 0xff).collect();
        projected.sort_unstable();
        assert_eq!(projected, models(&cnf).collect::<Vec<_>>(), "{cnf:?}");
    }
    assert!(auxiliaries > 20);
}

#[test]
fn the_size_is_linear() {
    assert!(expansion(&(1..=1000).collect::<Vec<_>>()).len() <= 4000);
}

#[test]
fn auxiliaries_stop_at_the_highest_number() {
    let count = |xor: &[i32]| formula(&[], &[xor]).with_xors_as_clauses().map(|cnf| cnf.variable_count());
    assert_eq!(count(&[1, 2, 3, i32::MAX]), Ok(Var::MAX_NUMBER));
    assert_eq!(count(&[1, 2, 3, 4, i32::MAX - 1]), Ok(Var::MAX_NUMBER));
    assert_eq!(count(&[1, 2, 3, 4, i32::MAX]), Err(TooLarge::Variables));
}
