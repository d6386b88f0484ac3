//! Substitution in a set of clauses, and its simplification.
//!
//! Clauses and literals that stay keep their order. No table is indexed by variable, so the numbers may
//! be as sparse as they like.

use verdict_cnf::{Clauses, Lit, Var};

use super::subsumption::SubsetIndex;

/// Something has happened to a clause.
#[derive(Clone, Copy, Debug)]
pub struct ClauseStep<'a> {
    /// Where the clause is in the input, counted from zero.
    pub position: usize,
    /// The clause before the step.
    pub clause: &'a [Lit],
    /// What has happened.
    pub change: ClauseChange<'a>,
}

/// What can happen to a clause.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ClauseChange<'a> {
    /// It is dropped, because this literal of it is true.
    Satisfied(Lit),
    /// It loses its false literals. These are left, and may be none.
    Shortened(&'a [Lit]),
    /// It is dropped, because it holds both literals of this variable.
    Tautology(Var),
    /// It loses its repetitions. These literals are left.
    Merged(&'a [Lit]),
    /// It is dropped, because it holds all the literals of this clause, which stays.
    Subsumed(&'a [Lit]),
}

/// Drops the clauses that hold a true literal, and removes the false literals from the rest. This may
/// leave the empty clause. The cost is linear.
pub fn substitute_in_clauses(
    clauses: &Clauses,
    value_of: impl Fn(Var) -> Option<bool>,
    mut observe: impl FnMut(ClauseStep<'_>),
) -> Clauses {
    let (mut result, mut rest) = (Clauses::default(), Vec::new());
    for (position, clause) in clauses.iter().enumerate() {
        if let Some(&literal) =
            clause.iter().find(|literal| value_of(literal.var()) == Some(literal.is_positive()))
        {
            observe(ClauseStep { position, clause, change: ClauseChange::Satisfied(literal) });
            continue;
        }
        rest.clear();
        rest.extend(clause.iter().filter(|literal| value_of(literal.var()).is_none()));
        if rest.len() < clause.len() {
            observe(ClauseStep { position, clause, change: ClauseChange::Shortened(&rest) });
        }
        keep(&mut result, &rest);
    }
    result
}

/// Removes the assigned literals from exclusive-or constraints, each of which asks for an odd number of
/// true literals. The result is `None` if one of them is then false.
pub fn substitute_in_xors(xors: &Clauses, value_of: impl Fn(Var) -> Option<bool>) -> Option<Clauses> {
    let mut result = Clauses::default();
    for xor in xors.iter() {
        let true_count =
            xor.iter().filter(|literal| value_of(literal.var()) == Some(literal.is_positive())).count();
        let mut rest: Vec<Lit> =
            xor.iter().copied().filter(|literal| value_of(literal.var()).is_none()).collect();
        match (rest.first_mut(), true_count % 2 == 1) {
            (None, true) => continue,
            (None, false) => return None,
            (Some(first), true) => *first = !*first,
            (Some(_), false) => {}
        }
        keep(&mut result, &rest);
    }
    Some(result)
}

/// Drops tautologies, merges repeated literals and drops subsumed clauses. The models stay the same,
/// and none of the three applies to the result. Of equal clauses the first stays.
///
/// Subsumed clauses are found through an index, shortest first, and not by comparing all pairs.
pub fn simplify_clauses(clauses: &Clauses, mut observe: impl FnMut(ClauseStep<'_>)) -> Clauses {
    // The clauses that are no tautologies: as they are written, as sorted sets, and where they were.
    let (mut written, mut sets, mut positions) = (Clauses::default(), Clauses::default(), Vec::new());
    let mut set = Vec::new();
    for (position, clause) in clauses.iter().enumerate() {
        clause.clone_into(&mut set);
        set.sort_unstable();
        set.dedup();
        if let Some(pair) = set.windows(2).find(|pair| pair[0] == !pair[1]) {
            observe(ClauseStep { position, clause, change: ClauseChange::Tautology(pair[0].var()) });
            continue;
        }
        if set.len() < clause.len() {
            let merged = first_occurrences(clause, &set);
            observe(ClauseStep { position, clause, change: ClauseChange::Merged(&merged) });
            keep(&mut written, &merged);
        } else {
            keep(&mut written, clause);
        }
        keep(&mut sets, &set);
        positions.push(position);
    }

    let mut shortest_first: Vec<usize> = (0..sets.len()).collect();
    shortest_first.sort_by_key(|&number| sets.get(number).len());
    let (mut index, mut stays) = (SubsetIndex::new(&sets), vec![false; sets.len()]);
    for number in shortest_first {
        if let Some(subset) = index.find_subset(number) {
            let change = ClauseChange::Subsumed(written.get(subset));
            observe(ClauseStep { position: positions[number], clause: written.get(number), change });
        } else {
            index.insert(number);
            stays[number] = true;
        }
    }

    let mut result = Clauses::default();
    written.iter().zip(stays).filter(|pair| pair.1).for_each(|(clause, _)| keep(&mut result, clause));
    result
}

/// The clause without its repetitions, given the sorted set of its literals.
fn first_occurrences(clause: &[Lit], set: &[Lit]) -> Vec<Lit> {
    let mut seen = vec![false; set.len()];
    let is_first =
        |literal: &Lit| !std::mem::replace(&mut seen[set.partition_point(|other| other < literal)], true);
    clause.iter().copied().filter(is_first).collect()
}

fn keep(result: &mut Clauses, clause: &[Lit]) {
    result.push(clause).expect("a part of a list of clauses fits where the whole did");
}
