//! Backtracking and DPLL, which are one search with less or more inference.
//!
//! The search tries a variable as true and then as false, and evaluates the clauses in three values
//! after each assignment: true stops it, false prunes the branch, and unknown goes deeper. Leaving a
//! branch unassigns everything in it. DPLL first assigns whatever unit clauses force and then every
//! pure literal, and skips variables that no longer matter. Time is exponential and memory linear.

use verdict_cnf::{Lit, Var};

use super::tracker::{Inference, Tracker};
use crate::NormalForm;

/// One step of [`backtrack`] or [`dpll`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Step {
    /// The search tries this literal below this many other choices, and first undoes whatever lay
    /// below those. A negative literal is its variable's second branch.
    Choose(Lit, usize),
    /// The clause at this position forces this literal.
    Propagate(Lit, usize),
    /// This literal's negation is in no clause that still needs satisfying, so it is made true.
    Pure(Lit),
    /// The clause at this position is false, which closes the branch.
    Conflict(usize),
    /// Every clause is true.
    Satisfied,
}

/// Assigns the variables in order, true first.
pub fn backtrack(form: &NormalForm, observe: impl FnMut(Step)) -> Option<Vec<bool>> {
    search(Tracker::new(form, Inference::None), |_, _| (), |_, start| Some(Var::from_index(start)), observe)
}

/// Backtracking with unit propagation and pure literals.
pub fn dpll(form: &NormalForm, observe: impl FnMut(Step)) -> Option<Vec<bool>> {
    search(Tracker::new(form, Inference::UnitsAndPureLiterals), infer, Tracker::relevant_variable, observe)
}

fn infer<Observer: FnMut(Step)>(tracker: &mut Tracker, observe: &mut Observer) {
    while let Some((literal, position)) = tracker.propagate_one() {
        observe(Step::Propagate(literal, position));
    }
    // A pure literal only satisfies clauses, so it makes no new unit.
    while tracker.false_clause().is_none()
        && let Some(literal) = tracker.pure_literal()
    {
        tracker.assign(literal, None);
        observe(Step::Pure(literal));
    }
}

/// `next` gives the variable to branch on, knowing that none below the given index is left.
fn search<Observer: FnMut(Step)>(
    mut tracker: Tracker,
    infer: impl Fn(&mut Tracker, &mut Observer),
    next: impl Fn(&Tracker, usize) -> Option<Var>,
    mut observe: Observer,
) -> Option<Vec<bool>> {
    // Each choice of the current branch, with the trail's length before it.
    let mut choices: Vec<(Lit, usize)> = Vec::new();
    loop {
        infer(&mut tracker, &mut observe);
        let literal = if let Some(position) = tracker.false_clause() {
            observe(Step::Conflict(position));
            let (tried, length) =
                std::iter::from_fn(|| choices.pop()).find(|(tried, _)| tried.is_positive())?;
            tracker.undo_to(length);
            !tried
        } else if tracker.is_satisfied() {
            observe(Step::Satisfied);
            return Some(tracker.model());
        } else {
            let start = choices.last().map_or(0, |(choice, _)| choice.var().index() + 1);
            next(&tracker, start).expect("a clause of unknown value has an unassigned variable").lit(true)
        };
        observe(Step::Choose(literal, choices.len()));
        choices.push((literal, tracker.trail.len()));
        tracker.assign(literal, None);
    }
}
