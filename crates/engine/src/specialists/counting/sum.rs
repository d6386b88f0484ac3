//! Refutes cardinality constraints by adding them up.
//!
//! Among constraints that share no literal, a variable can serve only one: that with its true
//! literal. So the variables are holes, and a constraint is a pigeon that needs as many as its bound.
//! From a seed, each literal brings in a constraint with its negation: the one that has the least to
//! do with the literal's own, which is otherwise just the other half of an equation.

use std::cmp::Reverse;

use rustc_hash::{FxHashMap, FxHashSet};

use super::account::Account;
use super::cardinality::{AtLeast, Cardinalities};
use super::encodings;
use super::matching::{self, Matching};
use super::ranks::Ranks;
use crate::specialists::snapshot::Snapshot;
use crate::support::literal::{Lit, Var};
use crate::support::rows::Rows;

/// Seeds are taken at this distance, so that a short look samples the whole formula.
const STRIDE: usize = 61;
/// What each literal of an encoded constraint earns for the search of a sum.
const STEPS_PER_MEMBER: usize = 2000;

/// The number of constraints in a sum that cannot hold, and their counters.
pub(super) fn find_contradiction(
    snapshot: &Snapshot,
    is_proved: bool,
    account: &mut Account<'_>,
) -> Option<(usize, Ranks)> {
    let guessed = encodings::propose(snapshot, account);
    let (mut seeds, mut tried) = (0..guessed.len(), FxHashSet::default());
    let mut cardinalities = Cardinalities::new(snapshot, guessed);
    let mut clauses = (0..STRIDE).flat_map(|start| (start..snapshot.clauses.len()).step_by(STRIDE));
    account.open();
    account
        .earn(STEPS_PER_MEMBER * cardinalities.constraints.iter().map(|it| it.literals.len()).sum::<usize>());
    while !account.is_spent() {
        account.spend(2);
        let seed = match seeds.next() {
            Some(seed) => seed,
            None => match clauses.next()? {
                clause if snapshot.clauses[clause].len() == 2 => continue,
                clause => cardinalities.around(clause as u32, account),
            },
        };
        let AtLeast { bound, block, .. } = &cardinalities.constraints[seed];
        if *bound == 1 && block.is_none() || tried.contains(&seed) {
            continue;
        }
        let chosen = spread(seed, &mut cardinalities, account);
        let constraints: Vec<_> = chosen.iter().map(|&index| &cardinalities.constraints[index]).collect();
        if let Some(crowd) = crowded(&constraints, account).filter(|crowd| is_contradictory(crowd)) {
            return Some((crowd.len(), Ranks::new(&crowd, is_proved, snapshot, account)?));
        }
        tried.extend(chosen);
    }
    None
}

fn spread(seed: usize, cardinalities: &mut Cardinalities<'_>, account: &mut Account<'_>) -> Vec<usize> {
    let mut chosen = vec![seed];
    let mut owners: FxHashMap<Lit, usize> =
        cardinalities.constraints[seed].literals.iter().map(|&literal| (literal, seed)).collect();
    let mut next = 0;
    while let Some(&current) = chosen.get(next) {
        next += 1;
        for literal in cardinalities.constraints[current].literals.clone() {
            if owners.contains_key(&!literal) {
                continue;
            }
            let options = cardinalities.with(!literal, account);
            if account.is_spent() {
                return chosen;
            }
            let ranked = options.into_iter().filter_map(|option| {
                let AtLeast { bound, literals, .. } = &cardinalities.constraints[option];
                account.spend(4 * literals.len());
                let shared = literals.iter().filter(|&&other| owners.get(&!other) == Some(&current)).count();
                let is_free = literals.iter().all(|other| !owners.contains_key(other));
                is_free.then_some((shared, Reverse(*bound), literals.len(), option))
            });
            if let Some((.., best)) = ranked.min() {
                owners.extend(cardinalities.constraints[best].literals.iter().map(|&other| (other, best)));
                chosen.push(best);
            }
        }
    }
    chosen
}

/// Some of the constraints, which need more variables than they have.
fn crowded<'a>(constraints: &[&'a AtLeast], account: &mut Account<'_>) -> Option<Vec<&'a AtLeast>> {
    let mut holes: FxHashMap<Var, u32> = FxHashMap::default();
    let mut choices = Rows::default();
    for constraint in constraints {
        choices.push(constraint.literals.iter().map(|literal| {
            let unused = holes.len() as u32;
            *holes.entry(literal.var()).or_insert(unused)
        }));
    }
    match matching::assign(&choices, holes.len(), |pigeon| constraints[pigeon].bound, account)? {
        Matching::Crowded(crowd) => Some(crowd.iter().map(|&pigeon| constraints[pigeon as usize]).collect()),
        Matching::Complete(_) => None,
    }
}

/// The exact check: the bounds add up to more than the best assignment gives the sum of the literals.
fn is_contradictory(constraints: &[&AtLeast]) -> bool {
    let mut counts: FxHashMap<Var, [usize; 2]> = FxHashMap::default();
    for literal in constraints.iter().flat_map(|constraint| &constraint.literals) {
        counts.entry(literal.var()).or_default()[usize::from(literal.is_positive())] += 1;
    }
    let most: usize = counts.values().map(|&[negative, positive]| negative.max(positive)).sum();
    constraints.iter().map(|constraint| constraint.bound).sum::<usize>() > most
}
