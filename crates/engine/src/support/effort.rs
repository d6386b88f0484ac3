//! Effort, and the shared rules for sharing it out.
//!
//! Work is counted in ticks, which stand for cache misses, and never in seconds, so that one seed
//! always gives one run. Each pass may spend a share of what search has spent since its last turn.
//!
//! The small factors wherever ticks are charged are that code's cost model: about how many of its steps take as
//! long as a cache miss. They decide nothing but how time is shared.

use std::ops::{Add, AddAssign, Sub};

use crate::Limits;

/// The most words of a clause or a list that one tick is taken to cover.
const ORDINARY_LENGTH: usize = 128;

/// The passes that copy the clauses around a variable leave those of more literals than this alone. They would
/// spend their whole budget on one of them, to no effect.
pub(crate) const HUGE_CLAUSE: usize = 1000;

/// An amount of work, in estimated cache misses.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Ticks(pub u64);

impl Ticks {
    /// More than any run can spend, and still safe to add to.
    pub const ENDLESS: Self = Self(u64::MAX / 4);

    /// The cost of finding a list of 32-bit words and scanning it.
    #[inline]
    pub fn to_scan(words: usize) -> Self {
        Self(1 + words as u64 / 32)
    }

    /// What a clause or a list of this many words costs beyond the tick that covers one of ordinary length.
    /// Whoever scans or copies one whole must add this, or a single long one makes a pass quadratic.
    #[inline]
    pub fn for_length(words: usize) -> Self {
        Self(words.saturating_sub(ORDINARY_LENGTH) as u64 / 8)
    }

    pub fn per_mille(self, share: u64) -> Self {
        Self(self.0.saturating_mul(share) / 1000)
    }
}

impl Add for Ticks {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self(self.0 + other.0)
    }
}

impl AddAssign for Ticks {
    #[inline]
    fn add_assign(&mut self, other: Self) {
        self.0 += other.0;
    }
}

impl Sub for Ticks {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        Self(self.0 - other.0)
    }
}

/// The point at which a pass must stop: a tick count, or the caller's stop flag.
#[derive(Clone, Copy)]
pub(crate) struct Budget<'a> {
    deadline: Ticks,
    limits: &'a Limits,
}

impl<'a> Budget<'a> {
    pub fn new(now: Ticks, allowance: Ticks, limits: &'a Limits) -> Self {
        Self { deadline: now + allowance, limits }
    }

    #[inline]
    pub fn is_spent(&self, now: Ticks) -> bool {
        now >= self.deadline || self.limits.stop_requested()
    }

    pub fn left(&self, now: Ticks) -> Ticks {
        Ticks(self.deadline.0.saturating_sub(now.0))
    }
}

/// Makes something that keeps failing skip turns: a failure adds one to the pause, a success halves it.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Backoff {
    pause: u32,
    turns_to_skip: u32,
}

impl Backoff {
    /// Whether this turn is taken. A skipped turn counts towards the pause.
    pub fn take_turn(&mut self) -> bool {
        let ready = self.turns_to_skip == 0;
        self.turns_to_skip = self.turns_to_skip.saturating_sub(1);
        ready
    }

    pub fn record(&mut self, success: bool) {
        self.pause = if success { self.pause / 2 } else { self.pause.saturating_add(1) };
        self.turns_to_skip = self.pause;
    }
}

/// Something that recurs at growing distances, measured in conflicts.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Recurring {
    /// How often it has happened.
    pub count: u64,
    due_at: u64,
}

impl Recurring {
    pub fn first_at(conflicts: u64) -> Self {
        Self { count: 0, due_at: conflicts }
    }

    pub fn due_at(&self) -> u64 {
        self.due_at
    }

    #[inline]
    pub fn is_due(&self, conflicts: u64) -> bool {
        conflicts >= self.due_at
    }

    /// Counts one occurrence, and puts the next one `distance(count)` conflicts away, but at least one.
    pub fn advance(&mut self, conflicts: u64, distance: impl FnOnce(f64) -> f64) {
        self.count += 1;
        self.due_at = conflicts.saturating_add((distance(self.count as f64) as u64).max(1));
    }
}

/// A logarithm that starts at one for the first occurrence and grows very slowly.
pub(crate) fn slow_log(count: f64) -> f64 {
    (count + 9.0).log10()
}
