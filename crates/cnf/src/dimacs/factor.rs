//! The number in a line `c MUST MULTIPLY BY`.

use std::fmt;

/// A power of a whole number of any size. It is kept as it was written, since only a count needs its value.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Factor {
    /// In decimal digits.
    pub base: String,
    /// It is 1 for a plain number.
    pub exponent: u32,
}

impl Factor {
    pub(super) fn parse(word: &str) -> Option<Self> {
        let (base, exponent) = word.split_once("**").or_else(|| word.split_once('^')).unwrap_or((word, "1"));
        let is_number = !base.is_empty() && base.bytes().all(|byte| byte.is_ascii_digit());
        is_number.then_some(Self { base: base.to_owned(), exponent: exponent.parse().ok()? })
    }
}

impl fmt::Display for Factor {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.exponent {
            1 => write!(formatter, "{}", self.base),
            exponent => write!(formatter, "{}**{exponent}", self.base),
        }
    }
}
