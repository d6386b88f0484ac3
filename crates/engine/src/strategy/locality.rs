//! Putting scattered clauses in an order that keeps neighbours together.
//!
//! Variables are numbered by first appearance and clauses stored as they come. An encoder's own
//! order is therefore kind to the cache, and a shuffled one costs a miss at nearly every step. A
//! depth-first walk from clause to clause brings most of the locality back.

use verdict_cnf::{Cnf, DenseNumbering, Var};

use crate::support::rows::Rows;

/// Clauses are scattered if fewer than one in this many shares a variable with the one before it.
const SCATTERED: usize = 8;
const SAMPLES: usize = 1000;

/// The walk does not pass through variables with more clauses, which would lead it anywhere.
const HUB_CLAUSES: usize = 40;

/// The same clauses in a better order, if theirs is poor.
pub(crate) fn reordered(cnf: &Cnf) -> Option<Cnf> {
    is_scattered(cnf).then(|| {
        let mut reordered = Cnf::new();
        reordered.declare(Var::from_index(cnf.variable_count().saturating_sub(1) as usize));
        for clause in walk(cnf) {
            reordered.add_clause(cnf.clauses().get(clause as usize)).expect("the same clauses fitted before");
        }
        cnf.xors().iter().for_each(|xor| reordered.add_xor(xor).expect("the same constraints fitted before"));
        reordered
    })
}

fn is_scattered(cnf: &Cnf) -> bool {
    let clauses = cnf.clauses();
    let samples = (1..clauses.len()).step_by(1 + clauses.len() / SAMPLES);
    let follows_on = |&index: &usize| {
        let before = clauses.get(index - 1).iter().take(HUB_CLAUSES);
        clauses
            .get(index)
            .iter()
            .take(HUB_CLAUSES)
            .any(|literal| before.clone().any(|other| other.var() == literal.var()))
    };
    SCATTERED * samples.clone().filter(follows_on).count() < samples.len()
}

fn walk(cnf: &Cnf) -> Vec<u32> {
    let mut numbering = DenseNumbering::default();
    numbering.reserve_for(cnf);
    let mut clauses = Rows::default();
    for clause in cnf.clauses().iter() {
        clauses.push(clause.iter().map(|literal| numbering.insert(literal.var()) as u32));
    }
    let count = numbering.variables().len();
    let entries = clauses
        .iter()
        .zip(0..)
        .flat_map(|(clause, index)| clause.iter().map(move |&var| (var as usize, index)));
    let occurrences: Rows<u32> = Rows::grouped(count, entries);
    let mut is_seen: Vec<bool> = occurrences.iter().map(|list| list.len() > HUB_CLAUSES).collect();
    let mut is_placed = vec![false; clauses.len()];
    let mut order = Vec::with_capacity(clauses.len());
    let mut stack = Vec::new();
    for start in 0..count {
        if !std::mem::replace(&mut is_seen[start], true) {
            stack.push(start as u32);
        }
        while let Some(var) = stack.pop() {
            for &clause in &occurrences[var as usize] {
                if !std::mem::replace(&mut is_placed[clause as usize], true) {
                    order.push(clause);
                    let unseen = |&&var: &&u32| !std::mem::replace(&mut is_seen[var as usize], true);
                    stack.extend(clauses[clause as usize].iter().filter(unseen));
                }
            }
        }
    }
    let rest = occurrences.entries().iter().copied().chain(0..clauses.len() as u32);
    order.extend(rest.filter(|&clause| !std::mem::replace(&mut is_placed[clause as usize], true)));
    order
}
