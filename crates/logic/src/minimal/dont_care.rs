//! Rows on which a minimal form may take either value.
//!
//! A prime may cover them, and none has to. They come from a list of rows, so the other rows are listed too.

use verdict_cnf::{Clauses, Lit};

use super::budget::{Budget, Exhausted};
use super::sets::union;
use crate::{Connective, Formula, MAX_TABLE_VARIABLES, Shape, truth_table};

/// The function with those rows to be covered, and the one with none of them.
pub(super) fn bounds(formula: &Formula, dont_care: &Formula, shape: Shape) -> [Formula; 2] {
    let (mut arena, mut names) = (formula.arena().clone(), formula.names().clone());
    let free = dont_care.copy_into(&mut arena, &mut names);
    let bound = arena.not(free);
    let [most, least] = [(Connective::Or, free), (Connective::And, bound)].map(|(connective, rows)| {
        let root = arena.binary(connective, formula.root(), rows);
        Formula::new(&arena, root, &names)
    });
    if shape == Shape::Dnf { [most, least] } else { [least, most] }
}

/// For each row that must be covered, the primes that cover it.
pub(super) fn conditions(
    required: &Formula,
    primes: &Clauses,
    shape: Shape,
    budget: &mut Budget,
) -> Result<Vec<Vec<usize>>, Exhausted> {
    let value = shape == Shape::Dnf;
    let bits = |prime: &[Lit], sign: bool| -> u64 {
        prime.iter().filter(|it| it.is_positive() == sign).map(|it| 1 << it.var().index()).sum()
    };
    let masks: Vec<[u64; 2]> = primes.iter().map(|prime| [bits(prime, value), bits(prime, !value)]).collect();
    let mut conditions = Vec::new();
    for row in truth_table(required, MAX_TABLE_VARIABLES).map_err(|_| Exhausted)?.valuations(value) {
        budget.spend(1 + masks.len())?;
        let covers = |&prime: &usize| row & masks[prime][0] == masks[prime][0] && row & masks[prime][1] == 0;
        conditions.push((0..masks.len()).filter(covers).collect());
    }
    Ok(union(conditions.into_iter()))
}
