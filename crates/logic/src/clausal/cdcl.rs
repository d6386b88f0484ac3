//! Conflict-driven clause learning, as a course presents it.
//!
//! The search decides the first variable that still matters as true, and propagates. At a conflict it
//! resolves the false clause with the reasons of its latest literals until only one is left from the
//! current level: the first unique implication point. It keeps that clause, and jumps back to the
//! level at which the clause is a unit. It never restarts and never forgets.

use rustc_hash::FxHashSet;
use verdict_cnf::{Clauses, Lit};

use super::tracker::{Assigned, Inference, Tracker};
use crate::NormalForm;

/// One step of [`solve`]. Learned clauses take the positions after the given ones.
#[derive(Clone, Copy, Debug)]
pub enum Step<'a> {
    /// This literal is decided, which opens this level.
    Decide(Lit, usize),
    /// The clause at this position forces this literal.
    Propagate(Lit, usize),
    /// The clause at this position is false.
    Conflict(usize),
    /// Resolving with the clause at `reason` removes the negation of `pivot`.
    Resolve {
        /// The true literal that the reason forced.
        pivot: Lit,
        /// The position of the reason.
        reason: usize,
        /// The result, which is false too.
        resolvent: &'a [Lit],
    },
    /// The analysis of a conflict has ended, and the search is about to jump back.
    Learn(Analysis<'a>),
    /// Every clause is true.
    Satisfied,
}

/// A conflict and what it teaches.
#[derive(Clone, Copy, Debug)]
pub struct Analysis<'a> {
    /// The clauses so far, without the new one.
    pub clauses: &'a Clauses,
    /// The position of the false clause.
    pub conflict: usize,
    /// The true literals in order. Each one without a reason opens a level.
    pub trail: &'a [Assigned],
    /// The new clause, with the negated implication point first. If it is empty, the search is over.
    pub learned: &'a [Lit],
    /// The level to go back to.
    pub backjump_level: usize,
}

/// The search has met more conflicts than it was allowed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("the conflict limit was reached")]
pub struct GaveUp;

/// Decides the clauses within a number of conflicts.
pub fn solve(
    form: &NormalForm,
    conflict_limit: usize,
    mut observe: impl FnMut(Step<'_>),
) -> Result<Option<Vec<bool>>, GaveUp> {
    let mut tracker = Tracker::new(form, Inference::Units);
    let mut levels = vec![0; form.names.len()];
    // Where each level above zero starts on the trail.
    let mut starts: Vec<usize> = Vec::new();
    loop {
        while let Some((literal, position)) = tracker.propagate_one() {
            levels[literal.var().index()] = starts.len();
            observe(Step::Propagate(literal, position));
        }
        let Some(conflict) = tracker.false_clause() else {
            let start = starts.last().map_or(0, |&start| tracker.trail[start].literal.var().index());
            let Some(var) = tracker.relevant_variable(start) else {
                observe(Step::Satisfied);
                return Ok(Some(tracker.model()));
            };
            starts.push(tracker.trail.len());
            levels[var.index()] = starts.len();
            tracker.assign(var.lit(true), None);
            observe(Step::Decide(var.lit(true), starts.len()));
            continue;
        };
        if tracker.clauses.len() - form.clauses.len() >= conflict_limit {
            return Err(GaveUp);
        }
        observe(Step::Conflict(conflict));
        let level_of = |literal: &Lit| levels[literal.var().index()];
        let learned = analyze(&tracker, conflict, starts.len(), level_of, &mut observe);
        let backjump_level = learned.iter().skip(1).map(level_of).max().unwrap_or(0);
        let (clauses, trail) = (&tracker.clauses, &tracker.trail);
        observe(Step::Learn(Analysis { clauses, conflict, trail, learned: &learned, backjump_level }));
        if learned.is_empty() {
            return Ok(None);
        }
        tracker.undo_to(starts[backjump_level]);
        starts.truncate(backjump_level);
        tracker.add_clause(&learned);
    }
}

/// Resolves until one literal of `level` is left; at level zero, until none is.
fn analyze(
    tracker: &Tracker,
    conflict: usize,
    level: usize,
    level_of: impl Fn(&Lit) -> usize,
    observe: &mut impl FnMut(Step<'_>),
) -> Vec<Lit> {
    let mut clause = tracker.clauses.get(conflict).to_vec();
    let mut members: FxHashSet<Lit> = clause.iter().copied().collect();
    for &Assigned { literal: pivot, reason } in tracker.trail.iter().rev() {
        if !members.remove(&!pivot) {
            continue;
        }
        clause.retain(|&literal| literal != !pivot);
        match reason.filter(|_| level == 0 || clause.iter().any(|literal| level_of(literal) == level)) {
            Some(reason) => {
                clause.extend(
                    tracker
                        .clauses
                        .get(reason)
                        .iter()
                        .filter(|&&literal| literal != pivot && members.insert(literal)),
                );
                observe(Step::Resolve { pivot, reason, resolvent: &clause });
            }
            None => {
                clause.insert(0, !pivot);
                break;
            }
        }
    }
    clause
}
