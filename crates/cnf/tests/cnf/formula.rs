//! Literals, formulas, models and dense numbering.

use std::collections::{BTreeSet, HashMap};

use fastrand::Rng;
use verdict_cnf::{Cnf, DenseNumbering, Lit, Model, Var, Violation};

use crate::support::*;

#[test]
fn literals_keep_their_dimacs_number() {
    for number in [1, -1, 2, -77, i32::MAX, -i32::MAX] {
        let literal = Lit::from_dimacs(number).unwrap();
        assert_eq!((literal.to_dimacs(), (!literal).to_dimacs()), (number, -number));
        assert_eq!((literal.var().number(), literal.is_positive()), (number.unsigned_abs(), number > 0));
        assert_eq!(literal.index(), 2 * literal.var().index() + usize::from(number < 0));
        assert_eq!(literal.var().lit(number > 0), literal);
        assert_eq!(literal.to_string(), number.to_string());
    }
    assert_eq!((Lit::from_dimacs(0), Lit::from_dimacs(i32::MIN)), (None, None));
}

#[test]
#[should_panic(expected = "out of range")]
fn a_variable_beyond_the_limit_cannot_be_made() {
    Var::from_index(Var::MAX_NUMBER as usize);
}

#[test]
fn clauses_are_found_by_position() {
    let cnf = formula(&[&[1, -2], &[], &[3]], &[]);
    assert_eq!(
        [0, 1, 2].map(|position| cnf.clauses().get(position).to_vec()),
        [&[1, -2][..], &[], &[3]].map(literals)
    );
}

#[test]
fn appending_joins_by_and() {
    let mut cnf = Cnf::new();
    cnf.append(formula(&[&[]], &[&[1, 7]])).unwrap();
    cnf.append(formula(&[&[1, -2], &[]], &[])).unwrap();
    cnf.append(formula(&[&[3]], &[&[-4]])).unwrap();
    assert_eq!(cnf, formula(&[&[], &[1, -2], &[], &[3]], &[&[1, 7], &[-4]]));
}

#[test]
fn a_model_gives_every_variable_a_value_and_leaves_out_auxiliaries() {
    let model = Model::new(4, &[var(3), var(9), var(1)]);
    assert_eq!(model.literals().collect::<Vec<_>>(), literals(&[1, -2, 3, -4]));
    assert!(!model.value(var(9)));
}

#[test]
fn a_model_names_the_first_false_constraint() {
    let cnf = formula(&[&[1, 2], &[-1, 3]], &[&[1, 2], &[1, -2, 3]]);
    let check =
        |numbers: &[u32]| Model::new(3, &numbers.iter().copied().map(var).collect::<Vec<_>>()).check(&cnf);
    assert_eq!(check(&[]), Err(Violation::Clause(0)));
    assert_eq!(check(&[1]), Err(Violation::Clause(1)));
    assert_eq!(check(&[1, 2, 3]), Err(Violation::Xor(0)));
    assert_eq!(check(&[2]), Err(Violation::Xor(1)));
    assert_eq!(check(&[1, 3]), Ok(()));
}

fn dense_and_sparse_variables(seed: u64) -> Vec<Var> {
    let mut rng = Rng::with_seed(seed);
    (0..5000).map(|_| var(1 + (rng.u32(..Var::MAX_NUMBER) >> rng.u32(..24)))).collect()
}

#[test]
fn a_sparse_model_agrees_with_a_set() {
    let variables = dense_and_sparse_variables(6);
    let model = Model::new(Var::MAX_NUMBER, &variables[..2500]);
    let set: BTreeSet<_> = variables[..2500].iter().collect();
    assert!(variables.iter().all(|var| model.value(*var) == set.contains(var)));
}

#[test]
fn dense_numbering_agrees_with_a_map() {
    let (mut numbering, mut map) = (DenseNumbering::default(), HashMap::new());
    for (step, var) in dense_and_sparse_variables(7).into_iter().enumerate() {
        if step == 100 {
            numbering.reserve_for(&formula(&[&[i32::MAX; 4000]], &[]));
        }
        assert_eq!(numbering.get(var), map.get(&var).copied());
        let next = map.len();
        assert_eq!(numbering.insert(var), *map.entry(var).or_insert(next));
    }
    assert_eq!(numbering.variables().len(), map.len());
    assert!(
        map.iter()
            .all(|(&var, &index)| numbering.get(var) == Some(index) && numbering.variables()[index] == var)
    );
}
