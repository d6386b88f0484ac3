//! 1-SAT: record each unit clause, and fail on a clash.
//!
//! A longer clause counts as a unit once all but one of its literals are false, so this is also unit
//! propagation. The cost is linear.

use verdict_cnf::Lit;

use super::ClauseTooLong;
use super::tracker::{Inference, Tracker};
use crate::NormalForm;

/// One step of [`solve`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Step {
    /// The clause at this position makes this literal true.
    Record(Lit, usize),
    /// What has been recorded makes the clause at this position false.
    Clash(usize),
}

/// Decides clauses that their units settle, and refuses any others.
pub fn solve(form: &NormalForm, mut observe: impl FnMut(Step)) -> Result<Option<Vec<bool>>, ClauseTooLong> {
    let mut tracker = Tracker::new(form, Inference::Units);
    while let Some((literal, position)) = tracker.propagate_one() {
        observe(Step::Record(literal, position));
    }
    if let Some(position) = tracker.false_clause() {
        observe(Step::Clash(position));
        return Ok(None);
    }
    match tracker.first_unsettled() {
        Some((position, length)) => Err(ClauseTooLong { position, length, limit: 1 }),
        None => Ok(Some(tracker.model())),
    }
}
