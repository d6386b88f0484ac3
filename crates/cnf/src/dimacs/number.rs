//! Whole numbers as people write them: with `+`, leading zeros, or a word processor's minus sign.

use super::error::{Cause, Error};
use crate::input::{Text, characters};
use crate::{Integer, Lit, Var};

pub(crate) fn is_minus(sign: char) -> bool {
    matches!(sign, '-' | '−' | '\u{2010}'..='\u{2013}')
}

/// A word that is a whole number.
#[derive(Clone, Copy)]
pub(crate) struct Number {
    pub negative: bool,
    /// Stops growing at `u64::MAX`.
    pub magnitude: u64,
}

impl Number {
    pub fn parse(word: &[u8]) -> Option<Self> {
        let visible = |&character: &char| !characters::is_invisible(character);
        let mut rest = characters::iter(word).map(|(character, _)| character).filter(visible).peekable();
        let sign = rest.next_if(|&sign| sign == '+' || is_minus(sign));
        rest.peek()?;
        let magnitude = rest.try_fold(0u64, |value, digit| {
            Some(value.saturating_mul(10).saturating_add(digit.to_digit(10)?.into()))
        })?;
        // Only the start of such a word is known.
        let magnitude = if word.len() < Text::MAX_WORD { magnitude } else { u64::MAX };
        Some(Self { negative: sign.is_some_and(|sign| sign != '+'), magnitude })
    }

    /// Moves over a number without a minus sign, however long it is.
    pub fn take_whole(text: &mut Text<'_>) -> Integer {
        if text.peek() == Some('+') {
            text.advance();
        }
        let mut digits = String::new();
        while let Some(next) =
            text.peek().filter(|&next| next.is_ascii_digit() || characters::is_invisible(next))
        {
            digits.extend(next.is_ascii_digit().then_some(next));
            text.advance();
        }
        Integer::parse(&digits).unwrap_or_default()
    }

    /// The literal that it stands for, as the word at the cursor.
    pub fn literal(self, text: &mut Text<'_>) -> Result<Lit, Error> {
        let cause = if self.magnitude == 0 { Cause::NegativeZero } else { Cause::LiteralTooLarge };
        self.var().map(|var| var.lit(!self.negative)).ok_or_else(|| Error::about_word(text, cause))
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
