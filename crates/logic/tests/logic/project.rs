//! Hiding variables, against the models of the formula.

use std::collections::BTreeSet;

use fastrand::Rng;
use verdict_logic::encoding::{Encoding, encode};
use verdict_logic::{Formula, NormalForm, PROJECTION_LIMIT, Shape, TooEntangled, project};

use crate::support::{models, numbered_names, random_clauses, random_formula};

#[test]
fn the_models_are_those_of_the_formula_without_the_hidden_values() {
    let mut random = Rng::with_seed(1);
    for round in 0..300 {
        let formula = match round % 2 {
            0 => random_formula(&mut random, 6, 14),
            _ => random_clauses(&mut random, 6, 12, 3).to_formula(),
        };
        let hidden = random.u64(..64);
        let shown: Vec<u64> = (0..6).filter(|bit| hidden >> bit & 1 == 0).collect();
        let narrow = |model: u64| shown.iter().enumerate().map(|(to, from)| (model >> from & 1) << to).sum();
        let expected: BTreeSet<u64> = models(&formula).into_iter().map(narrow).collect();
        let result = project(&formula, |var| hidden >> var.index() & 1 == 1, PROJECTION_LIMIT).unwrap();
        assert_eq!((result.names().len(), models(&result)), (shown.len(), Vec::from_iter(expected)));
    }
}

fn encoded(formula: &Formula, encoding: Encoding) -> Formula {
    let cnf = encode(formula, encoding.into(), |_| ()).unwrap().cnf;
    let names = numbered_names(cnf.variable_count() as usize);
    NormalForm { shape: Shape::Cnf, names, clauses: cnf.clauses().clone() }.to_formula()
}

#[test]
fn an_encoding_is_undone_within_the_limit() {
    let mut random = Rng::with_seed(2);
    for size in (0..60).chain([400]) {
        let formula = random_formula(&mut random, 6, size);
        for encoding in [Encoding::Tseitin, Encoding::Polarity] {
            let result = project(&encoded(&formula, encoding), |var| var.index() >= 6, PROJECTION_LIMIT);
            assert_eq!(models(&result.unwrap()), models(&formula), "size {size}");
        }
    }
}

#[test]
fn the_limit_refuses() {
    let formula = random_clauses(&mut Rng::with_seed(3), 200, 150, 5).to_formula();
    assert_eq!(project(&formula, |var| var.index() >= 20, 100), Err(TooEntangled { limit: 100 }));
}
