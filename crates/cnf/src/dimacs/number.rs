//! Whole numbers as people write them: with `+`, leading zeros, or a word processor's minus sign.

use crate::Var;
use crate::input::{Text, characters};

/// A word that is a whole number.
#[derive(Clone, Copy)]
pub(super) struct Number {
    pub negative: bool,
    /// Stops growing at `u64::MAX`.
    pub magnitude: u64,
}

impl Number {
    pub fn parse(word: &[u8]) -> Option<Self> {
        let visible = |&character: &char| !characters::is_invisible(character);
        let mut rest = characters::iter(word).map(|(character, _)| character).filter(visible).peekable();
        let sign = rest.next_if(|sign| matches!(sign, '+' | '-' | '−' | '\u{2010}'..='\u{2013}'));
        rest.peek()?;
        let magnitude = rest.try_fold(0u64, |value, digit| {
            Some(value.saturating_mul(10).saturating_add(digit.to_digit(10)?.into()))
        })?;
        // Only the start of such a word is known.
        let magnitude = if word.len() < Text::MAX_WORD { magnitude } else { u64::MAX };
        Some(Self { negative: sign.is_some_and(|sign| sign != '+'), magnitude })
    }

    /// The value, unless it has a minus sign.
    pub fn unsigned(self) -> Option<u64> {
        (!self.negative).then_some(self.magnitude)
    }

    /// The variable with this magnitude as its number.
    pub fn var(self) -> Option<Var> {
        (1..=u64::from(Var::MAX_NUMBER))
            .contains(&self.magnitude)
            .then(|| Var::from_index(self.magnitude as usize - 1))
    }
}
