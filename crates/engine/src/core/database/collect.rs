//! Garbage collection, and the changes between watches and occurrence lists.
//!
//! Reduction compacts only the arena's tail and works at any level. Everything else here works at
//! the root and costs a pass over the formula. Both invalidate every [`ClauseRef`] held elsewhere.

use super::watches::Watch;
use super::{Clause, ClauseRef, Connection, Database, Level, Reason, Status};
use crate::support::literal::{LitMap, Renaming, Value};

impl Database {
    /// Deletes learned clauses that are not reasons, and closes the gaps.
    pub fn drop_learned(&mut self, doomed: impl Iterator<Item = ClauseRef>) {
        debug_assert_eq!(self.connection, Connection::Watched);
        doomed.for_each(|clause| self.discard(clause));
        let tail = self.arena.tail();
        for literal in self.literals() {
            self.watches.retain_front(literal, |watch: Watch| watch.clause < tail);
        }
        self.arena.compact_tail(|literals, old, new| {
            if let Some(var) = self.trail.implied_by(old, literals) {
                self.trail.assignments[var].set_reason(Reason::Long(new));
            }
            self.watches.watch(literals, new);
        });
        if self.watches.is_fragmented() {
            self.watches.lay_out(|_| 2);
        }
    }

    /// Lists the long clauses under no literal.
    pub fn unwatch_all(&mut self) {
        self.watches.clear_fronts();
        self.connection = Connection::Detached;
    }

    /// Unwatches the clauses, and removes every trace of fixed and eliminated variables from them.
    pub fn detach(&mut self) {
        debug_assert_eq!(self.trail.level(), Level::ROOT);
        self.unwatch_all();
        self.propagate_root();
        let mut fixed = self.statistics.fixed;
        self.clean_long_clauses();
        if self.statistics.fixed > fixed {
            // A chain of units could take one sweep each, so the watches follow it instead.
            self.watch_all();
            self.propagate_root();
            self.unwatch_all();
            fixed = self.statistics.fixed;
            self.clean_long_clauses();
        }
        if self.is_refuted() {
            return;
        }
        debug_assert_eq!(self.statistics.fixed, fixed);
        if self.counts.fresh_units > 0 {
            let values = std::mem::take(&mut self.trail.values);
            let satisfied = self.extract_binaries(|literal| values[literal] != Value::Unset);
            self.trail.values = values;
            satisfied.iter().for_each(|clause| self.delete_lemma(clause));
            self.counts.fresh_units = 0;
        }
        self.trail.forget_root();
    }

    /// Cleans the clauses as [`Self::detach`] does, compacts the arena and watches every clause.
    pub fn collect(&mut self) {
        self.detach();
        self.watch_all();
    }

    /// Collects, and numbers the variables afresh without those that have left the formula.
    pub fn collect_and_rename(&mut self) -> Option<Renaming> {
        self.detach();
        if self.is_refuted() {
            return None;
        }
        let renaming =
            Renaming::keeping(self.variable_count(), |var| self.is_active(var) || self.is_frozen(var));
        let mut cursor = self.arena.cursor();
        while let Some(clause) = cursor.next(&self.arena) {
            self.arena.literals_mut(clause).iter_mut().for_each(|literal| *literal = renaming.lit(*literal));
        }
        self.numbering.rename(&renaming, |literal| self.trail.value(literal));
        self.watches.rename(&renaming);
        self.trail.rename(&renaming);
        self.flags.rename(&renaming);
        self.freezes.rename(&renaming);
        self.marks.rename(&renaming);
        self.watch_all();
        Some(renaming)
    }

    /// Lists each original clause of a detached database under all its literals.
    pub fn connect_occurrences(&mut self) {
        debug_assert_eq!(self.connection, Connection::Detached);
        let mut counts = LitMap::filled(self.variable_count(), 0_u32);
        for clause in self.arena.original_clauses() {
            self.arena.literals(clause).iter().for_each(|&literal| counts[literal] += 1);
        }
        self.watches.clear_fronts();
        self.watches.lay_out(|literal| counts[literal] as usize);
        for clause in self.arena.original_clauses() {
            self.arena
                .literals(clause)
                .iter()
                .for_each(|&literal| self.watches.push_occurrence(literal, clause));
        }
        self.connection = Connection::Occurrences;
    }

    fn watch_all(&mut self) {
        self.arena.compact();
        let mut words = LitMap::filled(self.variable_count(), 0_u32);
        for clause in self.arena.clauses() {
            self.arena.literals(clause)[..2].iter().for_each(|&literal| words[literal] += 2);
        }
        self.watches.lay_out(|literal| words[literal] as usize);
        for clause in self.arena.clauses() {
            self.watches.watch(self.arena.literals(clause), clause);
        }
        self.connection = Connection::Watched;
    }

    /// One sweep that deletes satisfied clauses and those with an eliminated variable, and strips
    /// false literals. The units that it finds are left to propagate.
    fn clean_long_clauses(&mut self) {
        let mut literals = Vec::new();
        let mut cursor = self.arena.cursor();
        while let Some(clause) = cursor.next(&self.arena) {
            let old = self.arena.literals(clause);
            if old.iter().all(|literal| self.is_active(literal.var())) {
                continue;
            }
            let is_stale = old.iter().any(|literal| self.flags[literal.var()].status == Status::Eliminated);
            debug_assert!(!is_stale || self.arena[clause].is_learned() || self.is_refuted());
            old.clone_into(&mut literals);
            if !is_stale && self.normalize(&mut literals) {
                self.replace(clause, &literals);
            } else {
                self.delete(Clause::Long(clause));
            }
        }
    }
}
