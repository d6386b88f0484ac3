//! Unit propagation with two watched literals. Most of the solver's time is spent here.
//!
//! A long clause is watched by its first two literals. Once the trail is propagated, a watched
//! literal is false only if the clause is satisfied. A literal that a clause implies is one of the two.
//!
//! Testing the blockers of a whole list without branches, before opening its clauses, gains under 5%. From the back of the
//! list it gains 11%, but the order decides which clause becomes a reason, and search then needs 16% more ticks.
//!
//! Backtracking costs the watches nothing, and prefetching the next clause gains no time.
//! See Moskewicz and others, "Chaff", 2001, and for the saved search
//! position Gent, "Optimal implementation of watched literals and more general techniques", 2013.
//!
//! # Safety
//!
//! The loop indexes without checks, outside debug builds. It relies on what the database maintains:
//! - every literal on the trail, in a block or in a clause belongs to a variable of the tables;
//! - every block lies inside the pool, and no two overlap;
//! - every watch names a clause in the arena, whose search position lies inside it;
//! - the trail has a slot for each variable, and only unassigned variables are assigned.
//!
//! Code outside the database cannot break these: a literal reaches the trail or a list only through checked
//! indexing, and `Trail::assign` and the entry here assert the rest in every build.

#![allow(unsafe_code)]

use super::arena::{ClauseRef, HEADER_WORDS, Header};
use super::trail::{Assignment, Level, Reason};
use super::watches::{Block, Watch};
use super::{Clause, Connection, Database};
use crate::support::effort::Ticks;
use crate::support::literal::{Lit, Value};
use crate::support::memory::prefetch;

impl Database {
    /// Propagates the trail, and returns the first clause found false.
    #[inline(never)]
    pub fn propagate(&mut self) -> Option<Clause> {
        self.propagate_unless(|_| false)
    }

    /// Propagates as if one clause were absent. The watches of that clause are sound again once
    /// the current level has been undone.
    #[inline(never)]
    pub fn propagate_without(&mut self, ignored: ClauseRef) -> Option<Clause> {
        self.propagate_unless(|clause| clause == ignored)
    }

    /// Propagates at the root, where a false clause refutes the formula.
    pub fn propagate_root(&mut self) {
        debug_assert_eq!(self.trail.level(), Level::ROOT);
        if !self.is_refuted() && self.propagate().is_some() {
            self.refute();
        }
    }

    #[inline(always)]
    fn propagate_unless(&mut self, is_ignored: impl Fn(ClauseRef) -> bool) -> Option<Clause> {
        assert!(self.connection != Connection::Occurrences, "occurrence lists are no watches");
        let (first, first_new) = (self.trail.propagated, self.trail.length);
        let mut run = Run::new(self);
        let mut next = first;
        let mut conflict = None;
        let mut reached_root = false;
        while next < run.length && conflict.is_none() {
            // SAFETY: `next` is below the trail's length, and the module's invariants hold.
            unsafe {
                let falsified = !*run.slots.add(next);
                next += 1;
                let assignment = *run.assignment(falsified);
                reached_root |= assignment.level == Level::ROOT;
                conflict = run.visit_binaries(falsified, assignment);
                if conflict.is_none() {
                    conflict = run.visit_watches(falsified, assignment.level, &is_ignored);
                }
            }
        }
        let Run { length, ticks, .. } = run;
        self.trail.length = length;
        self.trail.propagated = next;
        self.ticks += Ticks(ticks + (length - first_new) as u64);
        self.statistics.propagations += (next - first) as u64;
        if reached_root {
            self.record_implied_units(first_new);
        }
        conflict
    }

    #[cold]
    fn record_implied_units(&mut self, first_new: usize) {
        for position in first_new..self.trail.length {
            let literal = self.trail.slots[position];
            if self.trail.level_of(literal) == Level::ROOT {
                self.trail.assignments[literal.var()].set_reason(Reason::None);
                self.add_lemma(&[literal]);
                self.retire_fixed(literal.var());
            }
        }
    }
}

/// One call's view of the database, as plain pointers that the compiler can keep in registers.
struct Run<'a> {
    database: &'a mut Database,
    values: *mut Value,
    assignments: *mut Assignment,
    slots: *mut Lit,
    blocks: *mut Block,
    pool: *mut u32,
    arena: *mut u32,
    length: usize,
    level: Level,
    ticks: u64,
}

impl<'a> Run<'a> {
    #[inline(always)]
    fn new(database: &'a mut Database) -> Self {
        Self {
            values: database.trail.values.as_mut_ptr(),
            assignments: database.trail.assignments.as_mut_ptr(),
            slots: database.trail.slots.as_mut_ptr(),
            blocks: database.watches.blocks.as_mut_ptr(),
            pool: database.watches.pool.as_mut_ptr(),
            arena: database.arena.as_mut_ptr(),
            length: database.trail.length,
            level: database.trail.level(),
            ticks: 0,
            database,
        }
    }

    #[inline(always)]
    fn check(&self, literal: Lit) {
        debug_assert!(literal.var().index() < self.database.variable_count());
    }

    #[inline(always)]
    unsafe fn value(&self, literal: Lit) -> Value {
        self.check(literal);
        // SAFETY: the literal belongs to a variable of the tables.
        unsafe { *self.values.add(literal.index()) }
    }

    #[inline(always)]
    unsafe fn assignment(&self, literal: Lit) -> *mut Assignment {
        self.check(literal);
        // SAFETY: the literal belongs to a variable of the tables.
        unsafe { self.assignments.add(literal.var().index()) }
    }

    #[inline(always)]
    unsafe fn block(&self, literal: Lit) -> *mut Block {
        self.check(literal);
        // SAFETY: the literal belongs to a variable of the tables.
        let block = unsafe { self.blocks.add(literal.index()) };
        // SAFETY: as above.
        debug_assert!(unsafe { *block }.end as usize <= self.database.watches.pool.len());
        block
    }

    #[inline(always)]
    unsafe fn assign(&mut self, literal: Lit, level: Level, reason: Reason) {
        debug_assert!(self.length < self.database.variable_count());
        // SAFETY: the literal is unassigned, so the trail has a free slot.
        unsafe {
            prefetch(self.pool.add((*self.block(!literal)).start as usize));
            *self.values.add(literal.index()) = Value::True;
            *self.values.add((!literal).index()) = Value::False;
            *self.assignment(literal) = Assignment::new(level, self.length, reason);
            *self.slots.add(self.length) = literal;
        }
        self.length += 1;
    }

    #[inline(always)]
    unsafe fn visit_binaries(&mut self, falsified: Lit, assignment: Assignment) -> Option<Clause> {
        let origin = match assignment.reason() {
            Reason::Binary(origin) if self.database.shortcuts_binary_reasons => origin,
            _ => falsified,
        };
        // SAFETY: the back of a block lies inside the pool and holds literals.
        unsafe {
            let block = *self.block(falsified);
            self.ticks +=
                Ticks::to_scan((block.front_end - block.start + block.end - block.back_start) as usize).0;
            let newest = self.pool.add(block.back_start as usize);
            let mut entry = self.pool.add(block.end as usize);
            while entry != newest {
                entry = entry.sub(1);
                let other = Lit(*entry);
                match self.value(other) {
                    Value::True => {}
                    Value::Unset => self.assign(other, assignment.level, Reason::Binary(origin)),
                    Value::False => return Some(Clause::Binary([falsified, other])),
                }
            }
        }
        None
    }

    #[inline(always)]
    unsafe fn visit_watches(
        &mut self,
        falsified: Lit,
        falsified_level: Level,
        is_ignored: impl Fn(ClauseRef) -> bool,
    ) -> Option<Clause> {
        let mut conflict = None;
        // SAFETY: `kept <= next <= end` stay inside the front of the block, which holds watches.
        // They are carried along whenever the pool moves. The clause of a watch is in the arena.
        unsafe {
            let block = self.block(falsified);
            let mut next = self.pool.add((*block).start as usize).cast::<Watch>();
            let mut end = self.pool.add((*block).front_end as usize).cast::<Watch>();
            let mut kept = next;
            while next != end {
                let watch = *next;
                next = next.add(1);
                *kept = watch;
                kept = kept.add(1);
                if self.value(watch.blocker) == Value::True {
                    continue;
                }
                debug_assert!(self.database.arena.holds(watch.clause));
                self.ticks += 1;
                let header = self.arena.add(watch.clause.0 as usize).cast::<Header>();
                let literals = header.cast::<Lit>().add(HEADER_WORDS);
                debug_assert!(*literals == falsified || *literals.add(1) == falsified);
                let other = Lit((*literals).0 ^ (*literals.add(1)).0 ^ falsified.0);
                let other_value = self.value(other);
                if other_value == Value::True {
                    (*kept.sub(1)).blocker = other;
                } else if let Some(found) = self.find_replacement(header, literals) {
                    let replacement = *found;
                    *literals = other;
                    *literals.add(1) = replacement;
                    *found = falsified;
                    kept = kept.sub(1);
                    self.ticks += 1;
                    let target = self.block(replacement);
                    if (*target).back_start - (*target).front_end < 2 {
                        let offsets =
                            [next, end, kept].map(|watch| watch.cast::<u32>().offset_from(self.pool));
                        self.database.watches.enlarge(replacement);
                        self.pool = self.database.watches.pool.as_mut_ptr();
                        self.blocks = self.database.watches.blocks.as_mut_ptr();
                        [next, end, kept] = offsets.map(|offset| self.pool.offset(offset).cast());
                    }
                    let target = self.block(replacement);
                    *self.pool.add((*target).front_end as usize).cast() = Watch { blocker: other, ..watch };
                    (*target).front_end += 2;
                } else if is_ignored(watch.clause) {
                    continue;
                } else if other_value == Value::Unset {
                    let level = self.implication_level(falsified_level, header, literals);
                    self.assign(other, level, Reason::Long(watch.clause));
                } else {
                    conflict = Some(Clause::Long(watch.clause));
                    let unvisited = end.offset_from_unsigned(next);
                    next.copy_to(kept, unvisited);
                    kept = kept.add(unvisited);
                    break;
                }
            }
            (*self.block(falsified)).front_end = kept.cast::<u32>().offset_from(self.pool) as u32;
        }
        conflict
    }

    /// Finds an unwatched literal that is not false. Going round from where the last search ended
    /// keeps the work on one clause linear along a branch.
    #[inline(always)]
    unsafe fn find_replacement(&self, header: *mut Header, literals: *mut Lit) -> Option<*mut Lit> {
        // SAFETY: the search position lies between 2 and the clause's length.
        unsafe {
            debug_assert!((2..(*header).length).contains(&(*header).search_position));
            let middle = literals.add((*header).search_position as usize);
            let end = literals.add((*header).length as usize);
            let mut candidate = middle;
            while self.value(*candidate) == Value::False {
                candidate = candidate.add(1);
                if candidate == end {
                    candidate = literals.add(2);
                }
                if candidate == middle {
                    return None;
                }
            }
            (*header).search_position = candidate.offset_from(literals) as u32;
            Some(candidate)
        }
    }

    /// The highest level among the false literals of a clause that has just become unit.
    #[inline(always)]
    unsafe fn implication_level(
        &self,
        falsified_level: Level,
        header: *const Header,
        literals: *const Lit,
    ) -> Level {
        if falsified_level == self.level {
            return falsified_level;
        }
        // SAFETY: the indices lie inside the clause.
        unsafe {
            let levels = (2..(*header).len()).map(|index| (*self.assignment(*literals.add(index))).level);
            levels.fold(falsified_level, Level::max)
        }
    }
}
