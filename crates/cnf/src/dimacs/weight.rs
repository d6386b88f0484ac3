//! The number in a line `c p weight`.

use std::fmt;

use crate::Integer;

/// A power of ten may have this many digits, which is far beyond what a float holds.
const MOST_EXPONENT: u32 = 9999;

/// A fraction.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Weight {
    /// It has any sign.
    pub numerator: Integer,
    /// It is positive.
    pub denominator: Integer,
}

impl Weight {
    /// Reads `0.3`, `3e-1` or `3/10`.
    pub fn parse(word: &str) -> Option<Self> {
        if let Some((above, below)) = word.split_once('/') {
            let denominator = Integer::parse(below).filter(Integer::is_positive)?;
            return Some(Self { numerator: Integer::parse(above)?, denominator });
        }
        let (digits, exponent) = word.split_once(['e', 'E']).unwrap_or((word, "0"));
        let (whole, decimals) = digits.split_once('.').unwrap_or((digits, ""));
        decimals.bytes().all(|byte| byte.is_ascii_digit()).then_some(())?;
        let exponent = exponent.parse::<i32>().ok().filter(|it| it.unsigned_abs() <= MOST_EXPONENT)?;
        let power = |exponent: i32| Integer::from(10_i64).pow(exponent.max(0) as u32);
        let numerator = &Integer::parse(&format!("{whole}{decimals}"))? * &power(exponent);
        Some(Self { numerator, denominator: &power(decimals.len().try_into().ok()?) * &power(-exponent) })
    }

    /// One less this weight.
    pub fn complement(&self) -> Self {
        Self { numerator: &self.denominator - &self.numerator, denominator: self.denominator.clone() }
    }
}

impl fmt::Display for Weight {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}/{}", self.numerator, self.denominator)
    }
}
