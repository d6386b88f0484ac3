//! The effort that counting may spend.
//!
//! Each heuristic for finding pigeons opens with a small allowance, and earns more with every constraint that it
//! recovers. A formula without the structure is so left early, and one with it is seen whole. Work
//! is counted in steps, each of which reads one entry of a list.

use crate::Limits;
use crate::support::effort::{Budget, Ticks};

const STEPS_PER_TICK: usize = 4;
const OPENING_STEPS: usize = 60_000;
/// However much is earned, all work ends after this many steps and so many for each literal.
const MOST_STEPS: usize = 16_000_000;
const MOST_STEPS_PER_LITERAL: usize = 128;

pub(super) struct Account<'a> {
    spent: u64,
    allowed: u64,
    opening: u64,
    ceiling: Budget<'a>,
    beside: Ticks,
    limits: &'a Limits,
}

impl<'a> Account<'a> {
    pub fn new(literal_count: usize, limits: &'a Limits) -> Self {
        let most = MOST_STEPS as u64 + MOST_STEPS_PER_LITERAL as u64 * literal_count as u64;
        Self {
            spent: 0,
            allowed: 0,
            opening: (OPENING_STEPS + literal_count / 4) as u64,
            ceiling: Budget::new(Ticks(0), Ticks(most / STEPS_PER_TICK as u64), limits),
            beside: Ticks(0),
            limits,
        }
    }

    /// Starts another heuristic. What the last one left over is forfeit.
    pub fn open(&mut self) {
        self.allowed = self.spent + self.opening;
    }

    pub fn earn(&mut self, steps: usize) {
        self.allowed += steps as u64;
    }

    #[inline]
    pub fn spend(&mut self, steps: usize) {
        self.spent += steps as u64;
    }

    pub fn spend_ticks(&mut self, ticks: Ticks) {
        self.spent += ticks.0 * STEPS_PER_TICK as u64;
    }

    /// Counts work that has a bound of its own, and is likely to decide the formula.
    pub fn count_ticks(&mut self, ticks: Ticks) {
        self.beside += ticks;
    }

    pub fn is_stopped(&self) -> bool {
        self.limits.stop_requested()
    }

    /// Whether this heuristic must end.
    pub fn is_spent(&self) -> bool {
        self.spent >= self.allowed || self.is_closed()
    }

    /// Whether even work on what has been recovered must end.
    pub fn is_closed(&self) -> bool {
        self.ceiling.is_spent(self.ticks() - self.beside)
    }

    pub fn ticks(&self) -> Ticks {
        Ticks(self.spent / STEPS_PER_TICK as u64) + self.beside
    }
}
