//! The size past which an explanation is shortened.

use super::Block;
use crate::text;

/// Counts the steps of an explanation. Ask before building a step, so that those left out cost nothing.
#[derive(Clone, Debug, Default)]
pub struct Budget {
    steps: u64,
}

impl Budget {
    /// The steps that an explanation shows.
    pub const STEPS: usize = 200;
    /// The members that a list, a set or a valuation shows inside a sentence.
    pub const ITEMS: usize = 40;
    /// The characters that a formula shows.
    pub const CHARACTERS: usize = 400;
    /// The characters that a formula shows as the result of a command. TeX limits the length of a line.
    pub const RESULT: usize = 20_000;
    /// The characters that a formula shows on one line of a picture.
    pub const LABEL: usize = 48;
    /// A longer one in a tree has lines of this many characters, and at most this many lines.
    pub const WRAPPED: [usize; 2] = [36, 6];

    /// Counts a step, and tells whether to show it.
    #[inline]
    pub fn spend(&mut self) -> bool {
        self.steps += 1;
        self.steps <= Self::STEPS as u64
    }

    /// Counts steps that are left out without a look at each. Call it only once the budget is spent.
    pub fn skip(&mut self, steps: u64) {
        self.steps = self.steps.saturating_add(steps);
    }

    /// Whether no further step will be shown.
    pub fn is_spent(&self) -> bool {
        self.steps >= Self::STEPS as u64
    }

    /// If steps were left out, the notice that says so.
    pub fn notice(&self) -> Option<Block> {
        let left_out = self.steps.saturating_sub(Self::STEPS as u64);
        (left_out > 0).then(|| {
            Block::Notice(text!(
                "This explanation is shortened to {limit} steps: {n} more {n|is|are} left out.",
                "Cette explication est abrégée à {limit} étapes : {n} {n|autre est omise|autres sont omises}.",
                limit = Self::STEPS,
                n = left_out,
            ))
        })
    }
}
