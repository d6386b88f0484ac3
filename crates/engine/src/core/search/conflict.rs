//! What search does with a conflict: find its level, learn a clause, and jump back.
//!
//! Under chronological backtracking a false clause may lie wholly below the current level, or have
//! only one literal on its highest level. It is then an implication that was missed, not a conflict.
//!
//! A long backjump is replaced by one level, which spares propagating the same trail again. See Nadel and
//! Ryvchin, "Chronological backtracking", 2018, and Möhle and Biere, "Backing backtracking", 2019.

use super::Search;
use super::analyze::Derivation;
use super::mode::Mode;
use crate::Options;
use crate::core::database::{Clause, Database, Level, Origin};
use crate::core::implications::dominating_units;
use crate::support::literal::Lit;

/// The reasons of a clause are bumped only while conflicts come after fewer decisions than this.
const REASON_BUMP_DECISION_RATE: f64 = 10.0;

/// How many of the latest clauses a new one is compared with.
pub(super) const RECENT_CLAUSES: usize = 4;

impl Search {
    /// Leaves the trail without the conflict and with something new to propagate, or refutes the formula.
    pub(super) fn resolve_conflict(
        &mut self,
        database: &mut Database,
        options: &Options,
        mut conflict: Clause,
    ) {
        database.statistics.conflicts += 1;
        self.latest.clear();
        loop {
            let [(highest, level), (_, second_level)] = watch_highest_two(database, conflict);
            if level == Level::ROOT {
                return database.refute();
            }
            if second_level < level {
                self.backjump(database, options, level, second_level);
                return assert_literal(database, highest, second_level, conflict);
            }
            self.backtrack(database, level);
            if level == Level::FIRST {
                let units = dominating_units(database, conflict);
                self.backtrack(database, Level::ROOT);
                self.latest.extend(units.first());
                return units.into_iter().for_each(|unit| database.add_unit(unit));
            }
            let (mode, uses) = (self.modes.current, &mut self.glue_uses);
            let strengthen = options.strengthen_on_the_fly != 0;
            match self.analyzer.derive(database, conflict, strengthen, |glue| uses.record(mode, glue)) {
                Derivation::FirstUip => return self.learn(database, options, conflict),
                Derivation::Strengthened(strengthened) => {
                    self.bump_and_unmark(database);
                    self.analyzer.clause.clear();
                    conflict = strengthened;
                }
            }
        }
    }

    fn learn(&mut self, database: &mut Database, options: &Options, conflict: Clause) {
        self.analyzer.shorten(&mut database.trail, &database.arena, options.shrink != 0);
        database.hint_conflict(&self.analyzer.clause, conflict);
        if options.bump_reasons != 0
            && self.modes.averages().decisions_per_conflict.value() < REASON_BUMP_DECISION_RATE
            && self.reason_bumping.take_turn()
        {
            self.reason_bumping.record(self.analyzer.analyze_reasons(database));
        }
        let glue = self.analyzer.levels.len();
        let decisions = database.statistics.decisions;
        self.modes
            .record_conflict(glue, decisions - std::mem::replace(&mut self.decisions_at_conflict, decisions));
        self.bump_and_unmark(database);

        let literals = std::mem::take(&mut self.analyzer.clause);
        let level = literals.get(1).map_or(Level::ROOT, |&second| database.trail.level_of(second));
        self.backjump(database, options, database.trail.level(), level);
        database.statistics.learned_literals += literals.len() as u64;
        let learned = database.add(&literals, Origin::Learned { glue });
        database.share(&literals, glue);
        if let Some(learned) = learned {
            self.subsume_recent(database, learned, &literals);
            database.trail.assign(literals[0], level, learned.as_reason_for(literals[0]));
        }
        self.analyzer.clause = std::mem::replace(&mut self.latest, literals);
    }

    fn bump_and_unmark(&mut self, database: &mut Database) {
        self.order.bump(&self.analyzer.analyzed);
        self.analyzer.unmark(database);
    }

    /// Leaves `conflict_level` for the level at which a clause asserts its literal. If that would
    /// throw away many levels, which would mostly be rebuilt as they are, only one is undone.
    fn backjump(
        &mut self,
        database: &mut Database,
        options: &Options,
        conflict_level: Level,
        asserting_level: Level,
    ) {
        if self.modes.current == Mode::Stable {
            self.phases.offer(database, database.trail.start_of(conflict_level));
        }
        if u64::from(conflict_level.below().0 - asserting_level.0) > options.longest_jump {
            database.statistics.chronological_backtracks += 1;
            self.backtrack(database, conflict_level.below());
        } else {
            self.backtrack(database, asserting_level);
        }
    }

    /// Deletes those of the latest clauses that the new one subsumes. They hold its unassigned
    /// first literal, so none of them is a reason.
    fn subsume_recent(&mut self, database: &mut Database, learned: Clause, literals: &[Lit]) {
        database.marks.set_all(literals, true);
        self.recent.retain(|&clause| {
            let header = database.arena[clause];
            if header.is_deleted() || !header.is_learned() {
                return false;
            }
            let shared =
                || database.arena.literals(clause).iter().filter(|&&literal| database.marks[literal]).count();
            let is_subsumed = header.len() > literals.len() && shared() == literals.len();
            if is_subsumed {
                database.delete_subsumed(clause, learned);
            }
            !is_subsumed
        });
        database.marks.set_all(literals, false);
        if let Clause::Long(clause) = learned {
            self.recent.truncate(RECENT_CLAUSES - 1);
            self.recent.insert(0, clause);
        }
    }
}

/// Makes `literal` true at `level`, where all other literals of its `reason` are false.
fn assert_literal(database: &mut Database, literal: Lit, level: Level, reason: Clause) {
    if level == Level::ROOT {
        database.add_unit(literal);
    } else {
        database.trail.assign(literal, level, reason.as_reason_for(literal));
    }
}

/// The two literals of a false clause with the highest levels, highest first. They are the first
/// to be freed by backtracking, so they become its watches.
fn watch_highest_two(database: &mut Database, conflict: Clause) -> [(Lit, Level); 2] {
    let literals = conflict.literals(&database.arena);
    let level = |position: usize| database.trail.level_of(literals[position]);
    let mut best = if level(0) >= level(1) { [0, 1] } else { [1, 0] };
    for position in 2..literals.len() {
        if level(best[1]) == database.trail.level() {
            break;
        }
        if level(position) > level(best[0]) {
            best = [position, best[0]];
        } else if level(position) > level(best[1]) {
            best[1] = position;
        }
    }
    let highest = best.map(|position| (literals[position], level(position)));
    if let Clause::Long(clause) = conflict {
        database.watch_positions(clause, best);
    }
    highest
}
