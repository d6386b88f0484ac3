//! The part of a model that matters: literals that satisfy the clauses whatever the other variables are.
//!
//! Each clause counts its true literals, and a literal is dropped if no count falls to zero. So none of those
//! that are left can go, though another choice may leave fewer. The time is that of sorting the true literals.

use verdict_cnf::{Cnf, Lit, Model};

/// A prime implicant within the model, in order of variable. It has the `assumptions`, and every variable of
/// an exclusive or.
pub fn implicant(cnf: &Cnf, model: &Model, assumptions: &[Lit]) -> Vec<Lit> {
    let true_literal = |literal: &Lit| literal.var().lit(model.value(literal.var()));
    let required: Vec<Lit> = assumptions.iter().chain(cnf.xors().literals()).map(true_literal).collect();
    // A required literal stands in a unit clause of its own.
    let clauses = cnf.clauses().iter().chain(required.chunks(1));
    let mut occurrences: Vec<(Lit, usize)> = Vec::new();
    for (position, clause) in clauses.enumerate() {
        let satisfying = clause.iter().filter(|&&literal| model.satisfies(literal));
        occurrences.extend(satisfying.map(|&literal| (literal, position)));
    }
    occurrences.sort_unstable();
    occurrences.dedup();
    let mut counts = vec![0_u32; cnf.clauses().len() + required.len()];
    occurrences.iter().for_each(|&(_, position)| counts[position] += 1);

    // A literal that satisfies few clauses is the first to go.
    let mut literals: Vec<_> = occurrences.chunk_by(|left, right| left.0 == right.0).collect();
    literals.sort_by_key(|occurrences| occurrences.len());
    let mut kept = Vec::new();
    for occurrences in literals {
        if occurrences.iter().any(|&(_, position)| counts[position] == 1) {
            kept.push(occurrences[0].0);
        } else {
            occurrences.iter().for_each(|&(_, position)| counts[position] -= 1);
        }
    }
    kept.sort_unstable();
    kept
}
