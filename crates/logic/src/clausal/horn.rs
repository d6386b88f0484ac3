//! Horn clauses: mark the variables that must be true.
//!
//! A clause with at most one positive literal says that its negated variables together imply that one, or a
//! contradiction. Each clause counts those that are not marked yet, so the cost is linear (Dowling and Gallier,
//! "Linear-time algorithms for testing the satisfiability of propositional Horn formulae", 1984). Every model makes
//! the marked variables true, so the one that makes no other true is the least.

use std::collections::VecDeque;

use verdict_cnf::Var;

use super::normalized;
use crate::NormalForm;

/// One step of [`solve`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Step {
    /// The clause at this position marks this variable.
    Mark(Var, usize),
    /// The clause at this position has no positive literal, and all its variables are marked.
    Violated(usize),
}

/// The clause at this position has two positive literals.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct NotHorn(pub usize);

/// The least model, if there is any.
pub fn solve(form: &NormalForm, mut observe: impl FnMut(Step)) -> Result<Option<Vec<bool>>, NotHorn> {
    let (mut heads, mut unmarked) = (vec![None; form.clauses.len()], vec![0_usize; form.clauses.len()]);
    let (mut waiting, mut ready) = (vec![Vec::new(); form.names.len()], VecDeque::new());
    for (position, clause) in form.clauses.iter().enumerate() {
        let Some(literals) = normalized(clause.iter().copied()) else { continue };
        for literal in literals {
            if !literal.is_positive() {
                waiting[literal.var().index()].push(position);
                unmarked[position] += 1;
            } else if heads[position].replace(literal.var()).is_some() {
                return Err(NotHorn(position));
            }
        }
        ready.extend((unmarked[position] == 0).then_some(position));
    }
    let mut marked = vec![false; form.names.len()];
    while let Some(position) = ready.pop_front() {
        let Some(head) = heads[position] else {
            observe(Step::Violated(position));
            return Ok(None);
        };
        if !std::mem::replace(&mut marked[head.index()], true) {
            observe(Step::Mark(head, position));
            for &clause in &waiting[head.index()] {
                unmarked[clause] -= 1;
                ready.extend((unmarked[clause] == 0).then_some(clause));
            }
        }
    }
    Ok(Some(marked))
}
