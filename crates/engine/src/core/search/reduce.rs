//! Reduction: dropping the learned clauses that are least likely to be used again.
//!
//! A clause of tier one stays for as long as it is used now and then, and one of tier two if it was
//! used in the last two intervals. Of the rest, those with the highest glue and then length go.
//!
//! No reason of a literal on the trail is dropped. A reduction sorts the learned clauses, at distances that
//! grow with the square root of their count. See Audemard and Simon, "Predicting learnt clauses quality in
//! modern SAT solvers", 2009.

use std::cmp::Reverse;

use super::tiers::Tiers;
use crate::core::database::{ClauseRef, Database, FULL_USAGE};
use crate::support::effort::slow_log;

/// The percentage of the candidates that goes, in the first reduction and in the limit. Early ones keep more,
/// while little is known about the clauses.
const FIRST_PERCENT: f64 = 50.0;
const FINAL_PERCENT: f64 = 90.0;

/// Runs the `round`-th reduction, at any level.
pub(super) fn reduce(database: &mut Database, tiers: Tiers, round: u64) {
    let learned: Vec<ClauseRef> = database.arena.learned_clauses().collect();
    let mut candidates = Vec::with_capacity(learned.len());
    for clause in learned {
        let header = &mut database.arena[clause];
        let (usage, glue, length) = (header.usage, header.glue(), header.len());
        header.usage = usage.saturating_sub(1);
        let is_kept = glue <= tiers.first && usage > 0 || glue <= tiers.second && usage >= FULL_USAGE - 1;
        if !is_kept && database.trail.implied_by(clause, database.arena.literals(clause)).is_none() {
            candidates.push((Reverse((glue as u64) << 32 | length as u64), clause));
        }
    }
    let percent = FINAL_PERCENT - (FINAL_PERCENT - FIRST_PERCENT) / slow_log(round as f64);
    let doomed = (candidates.len() as f64 * percent / 100.0) as usize;
    if doomed > 0 {
        candidates.select_nth_unstable(doomed - 1);
    }
    database.statistics.reductions += 1;
    database.statistics.reduced += doomed as u64;
    database.drop_learned(candidates[..doomed].iter().map(|&(_, clause)| clause));
}
