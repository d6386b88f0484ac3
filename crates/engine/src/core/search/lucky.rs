//! Lucky phases: many generated formulas are satisfied by one sign for almost every variable.
//!
//! Four passes decide all variables with one sign, first to last and last to first, propagating as
//! they go. A pass flips a decision that conflicts, and gives up if the flip conflicts too. The
//! forward passes succeed whenever the all-true or the all-false assignment is a model.
//!
//! Each pass costs about one propagation of the whole formula. The idea is from Biere, "CaDiCaL at the SAT Race
//! 2019".

use crate::Limits;
use crate::core::database::{Database, Level};
use crate::core::implications::learn_from_failed_decision;
use crate::support::effort::{Budget, Ticks};
use crate::support::literal::Lit;

/// Flipped decisions can repeat long propagations, so a pass is bounded by the clauses and variables.
const TICKS_PER_ITEM: u64 = 20;
const LEAST_TICKS: u64 = 1000;

/// Looks for a model, which is then on the trail. Otherwise the trail is back at the root.
pub(crate) fn try_lucky_phases(database: &mut Database, limits: &Limits) -> bool {
    let variables = database.variables();
    [true, false]
        .into_iter()
        .any(|sign| decide_all(database, limits, variables.clone().map(|var| var.lit(sign))))
        || [true, false]
            .into_iter()
            .any(|sign| decide_all(database, limits, variables.clone().rev().map(|var| var.lit(sign))))
}

/// Completes the trail to a model in this order, or goes back to the root.
pub(super) fn decide_all(
    database: &mut Database,
    limits: &Limits,
    mut decisions: impl Iterator<Item = Lit>,
) -> bool {
    let counts = database.counts();
    let budget = Budget::new(
        database.ticks,
        Ticks(TICKS_PER_ITEM * (counts.clauses() + counts.active) as u64 + LEAST_TICKS),
        limits,
    );
    let found = decisions.all(|decision| !budget.is_spent(database.ticks) && settle(database, decision));
    if !found {
        database.trail.backtrack(Level::ROOT);
    }
    found
}

/// Gives the literal's variable a value without a conflict, preferably the one that makes it true.
fn settle(database: &mut Database, decision: Lit) -> bool {
    if database.is_refuted() || !database.is_open(decision.var()) {
        return !database.is_refuted();
    }
    let level = database.trail.level();
    database.trail.decide(decision);
    let Some(conflict) = database.propagate() else { return true };
    if level == Level::ROOT {
        learn_from_failed_decision(database, conflict);
        return !database.is_refuted();
    }
    database.trail.backtrack(level);
    database.trail.decide(!decision);
    database.propagate().is_none()
}
