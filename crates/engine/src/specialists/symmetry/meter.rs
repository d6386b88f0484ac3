//! The work that the parts of the symmetry specialist share.

use crate::support::effort::{Budget, Ticks};

pub(super) struct Meter<'a> {
    /// Counts from zero ticks.
    budget: Budget<'a>,
    ticks: Ticks,
    /// Work that was cut short must not be taken up again, even if the stop flag is lowered.
    was_spent: bool,
}

impl<'a> Meter<'a> {
    pub fn new(budget: Budget<'a>) -> Self {
        Self { budget, ticks: Ticks(0), was_spent: false }
    }

    /// Reading one entry of a list and looking it up in a table is about a tick.
    #[inline]
    pub fn charge(&mut self, ticks: usize) {
        self.ticks += Ticks(ticks as u64);
    }

    pub fn ticks(&self) -> Ticks {
        self.ticks
    }

    pub fn left(&self) -> Ticks {
        self.budget.left(self.ticks)
    }

    #[inline]
    pub fn is_spent(&mut self) -> bool {
        self.was_spent |= self.budget.is_spent(self.ticks);
        self.was_spent
    }
}
