//! The trail: the current partial assignment, in the order it was made, with each literal's reason.
//!
//! Backtracking is chronological, so levels along the trail are not sorted. An implied literal's
//! level is the highest level in its reason, which may be below the current one. What always holds:
//! a literal comes after the literals of its reason, and no earlier than the decision of its level.
//! Backtracking keeps the literals of the levels that stay and has them propagated again, which is
//! what repairs the watches.

use super::arena::{Arena, ClauseRef};
use crate::support::literal::{Lit, LitMap, Renaming, Value, Var, VarMap};

/// The number of decisions that a literal depends on.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Level(pub u32);

impl Level {
    pub const ROOT: Self = Self(0);
    pub const FIRST: Self = Self(1);

    pub fn below(self) -> Self {
        Self(self.0 - 1)
    }

    pub fn above(self) -> Self {
        Self(self.0 + 1)
    }

    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// Why a literal is true.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Reason {
    /// It was decided, or holds at the root, or a propagator has yet to say why.
    None,
    /// This literal is false, and forms an implied binary clause with it.
    Binary(Lit),
    Long(ClauseRef),
}

impl Reason {
    /// The false literals of the reason. A long reason also holds the implied literal.
    #[inline]
    pub fn literals<'a>(&'a self, arena: &'a Arena) -> &'a [Lit] {
        match self {
            Self::None => &[],
            Self::Binary(other) => std::slice::from_ref(other),
            Self::Long(clause) => arena.literals(*clause),
        }
    }
}

#[derive(Clone, Copy, Debug, Default)]
enum ReasonKind {
    #[default]
    None,
    Binary,
    Long,
}

/// All that analysis reads or writes about an assigned variable, in a quarter of a cache line.
#[derive(Clone, Copy, Debug, Default)]
#[repr(align(16))]
pub(crate) struct Assignment {
    pub level: Level,
    /// The index on the trail.
    pub position: u32,
    reason_word: u32,
    reason_kind: ReasonKind,
    /// Scratch bits for whoever walks the implication graph. They are zero between walks.
    pub marks: u8,
}

impl Assignment {
    #[inline(always)]
    pub(super) fn new(level: Level, position: usize, reason: Reason) -> Self {
        let (reason_kind, reason_word) = match reason {
            Reason::None => (ReasonKind::None, 0),
            Reason::Binary(other) => (ReasonKind::Binary, other.0),
            Reason::Long(clause) => (ReasonKind::Long, clause.0),
        };
        Self { level, position: position as u32, reason_word, reason_kind, marks: 0 }
    }

    #[inline(always)]
    pub fn reason(&self) -> Reason {
        match self.reason_kind {
            ReasonKind::None => Reason::None,
            ReasonKind::Binary => Reason::Binary(Lit(self.reason_word)),
            ReasonKind::Long => Reason::Long(ClauseRef(self.reason_word)),
        }
    }

    pub fn set_reason(&mut self, reason: Reason) {
        *self = Self::new(self.level, self.position as usize, reason);
    }
}

#[derive(Clone, Copy, Debug)]
struct Frame {
    decision: Lit,
    start: u32,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Trail {
    pub(super) values: LitMap<Value>,
    /// Meaningful only for assigned variables.
    pub assignments: VarMap<Assignment>,
    /// A slot for every variable, of which the first `length` are in use.
    pub(super) slots: Vec<Lit>,
    pub(super) length: usize,
    /// The literals before this index have been propagated.
    pub(super) propagated: usize,
    /// One frame for each level above the root.
    frames: Vec<Frame>,
    /// The lowest level since a propagator last asked.
    lowest_level: Level,
}

impl Trail {
    #[inline]
    pub fn value(&self, literal: Lit) -> Value {
        self.values[literal]
    }

    #[inline]
    pub fn is_assigned(&self, var: Var) -> bool {
        self.value(var.lit(true)) != Value::Unset
    }

    /// The level of an assigned literal, whether true or false.
    #[inline]
    pub fn level_of(&self, literal: Lit) -> Level {
        self.assignments[literal.var()].level
    }

    #[inline]
    pub fn level(&self) -> Level {
        Level(self.frames.len() as u32)
    }

    /// The true literals in order. Those fixed before the last collection are no longer listed.
    #[inline]
    pub fn literals(&self) -> &[Lit] {
        &self.slots[..self.length]
    }

    pub fn decision(&self, level: Level) -> Lit {
        self.frames[level.below().index()].decision
    }

    /// The index at which a level above the root starts.
    pub fn start_of(&self, level: Level) -> usize {
        self.frames[level.below().index()].start as usize
    }

    /// Opens a level for `decision`. The level stays empty if that is already true.
    #[inline]
    pub fn decide(&mut self, decision: Lit) {
        self.frames.push(Frame { decision, start: self.length as u32 });
        if self.value(decision) != Value::True {
            self.assign(decision, self.level(), Reason::None);
        }
    }

    /// Undoes every level above `level`, and shows `unassigned` each literal that was true.
    #[inline]
    pub fn backtrack_with(&mut self, level: Level, mut unassigned: impl FnMut(Lit)) {
        let Some(frame) = self.frames.get(level.index()) else { return };
        let start = frame.start as usize;
        let mut kept = start;
        for position in start..self.length {
            let literal = self.slots[position];
            let assignment = &mut self.assignments[literal.var()];
            if assignment.level <= level {
                assignment.position = kept as u32;
                self.slots[kept] = literal;
                kept += 1;
            } else {
                self.values[literal] = Value::Unset;
                self.values[!literal] = Value::Unset;
                unassigned(literal);
            }
        }
        self.length = kept;
        self.propagated = self.propagated.min(start);
        self.frames.truncate(level.index());
        self.lowest_level = self.lowest_level.min(level);
    }

    /// The lowest level that there has been since the last time that this was asked.
    pub fn take_lowest_level(&mut self) -> Level {
        let level = self.level();
        std::mem::replace(&mut self.lowest_level, level)
    }

    /// Undoes decisions that the search heuristics never saw.
    pub fn backtrack(&mut self, level: Level) {
        self.backtrack_with(level, |_| ());
    }

    /// The variable that `clause` currently implies, if any.
    #[inline]
    pub fn implied_by(&self, clause: ClauseRef, literals: &[Lit]) -> Option<Var> {
        let is_implied = |literal: &&Lit| {
            self.value(**literal) == Value::True
                && self.assignments[literal.var()].reason() == Reason::Long(clause)
        };
        literals[..2].iter().find(is_implied).map(|literal| literal.var())
    }

    /// Makes a literal true. Units go through the database, which also records them.
    #[inline]
    pub fn assign(&mut self, literal: Lit, level: Level, reason: Reason) {
        // Propagation writes to the trail unchecked, and relies on each variable taking one slot at most.
        assert!(self.value(literal) == Value::Unset, "a variable is assigned once");
        self.values[literal] = Value::True;
        self.values[!literal] = Value::False;
        self.assignments[literal.var()] = Assignment::new(level, self.length, reason);
        self.slots[self.length] = literal;
        self.length += 1;
    }

    pub(super) fn grow(&mut self, variable_count: usize) {
        self.values.grow(variable_count, Value::Unset);
        self.assignments.grow(variable_count, Assignment::default());
        self.slots.resize(variable_count, Lit(0));
    }

    /// Stops listing the root's literals, which keep their values.
    pub(super) fn forget_root(&mut self) {
        debug_assert!(self.frames.is_empty() && self.propagated == self.length);
        self.length = 0;
        self.propagated = 0;
    }

    pub(super) fn rename(&mut self, renaming: &Renaming) {
        debug_assert_eq!(self.length, 0);
        self.values.rename(renaming);
        self.assignments.rename(renaming);
        self.slots = vec![Lit(0); renaming.count()];
    }
}
