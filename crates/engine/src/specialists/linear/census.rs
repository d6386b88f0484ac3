//! Which literals occur never, once or more often, in four bits a variable.

use super::literal_set::{LiteralSet, WORD_VARIABLES, locate, negations};
use super::{Halt, LOOKAHEAD, Pair, poll};
use crate::Limits;
use crate::support::memory::prefetch;

/// The counts of 64 literals, laid out like a word of a [`LiteralSet`].
#[derive(Clone, Copy, Default)]
struct Counts {
    occurring: u64,
    repeated: u64,
}

/// The occurrences of each literal, counted up to two. A clause `x ∨ x` counts twice.
pub(super) struct Census {
    counts: Vec<Counts>,
}

impl Census {
    pub(super) fn of(pairs: &[Pair], variable_count: usize, limits: &Limits) -> Result<Self, Halt> {
        let mut counts = vec![Counts::default(); variable_count.div_ceil(WORD_VARIABLES)];
        for (step, &pair) in pairs.iter().enumerate() {
            poll(limits, step)?;
            if let Some(&later) = pairs.get(step + LOOKAHEAD) {
                for literal in later {
                    prefetch(counts.as_ptr().wrapping_add(locate(literal).0));
                }
            }
            for literal in pair {
                let (word, bit) = locate(literal);
                let counts = &mut counts[word];
                counts.repeated |= counts.occurring & bit;
                counts.occurring |= bit;
            }
        }
        Ok(Self { counts })
    }

    /// Both literals of each variable that occurs.
    pub(super) fn used(&self) -> LiteralSet {
        self.select(|Counts { occurring, .. }| occurring | negations(occurring))
    }

    /// The literals that occur while their negations do not.
    pub(super) fn pure(&self) -> LiteralSet {
        self.select(|Counts { occurring, .. }| occurring & !negations(occurring))
    }

    /// Both literals of each variable that occurs exactly once with each sign.
    pub(super) fn links(&self) -> LiteralSet {
        self.select(|Counts { occurring, repeated }| {
            let once = occurring & !repeated;
            once & negations(once)
        })
    }

    fn select(&self, word: impl Fn(Counts) -> u64) -> LiteralSet {
        LiteralSet::from_words(self.counts.iter().copied().map(word))
    }
}
