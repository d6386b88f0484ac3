//! Floating-point numbers with a wide exponent, since weighted counts go far below the smallest double.

use std::fmt;
use std::ops::{Add, Mul};

use num_bigint::BigInt;
use verdict_cnf::Integer;
use verdict_cnf::dimacs::Weight;

/// A double times a power of two. It has a double's precision, and neither underflows nor overflows.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Real {
    /// Zero, or at least 1 and below 2 in magnitude.
    mantissa: f64,
    exponent: i64,
}

impl Real {
    /// The number 0.
    pub const ZERO: Self = Self { mantissa: 0.0, exponent: 0 };
    /// The number 1.
    pub const ONE: Self = Self { mantissa: 1.0, exponent: 0 };

    /// `value` is zero or a normal double.
    fn new(value: f64, exponent: i64) -> Self {
        const EXPONENT_BITS: u64 = 0x7ff << 52;
        if value == 0.0 {
            return Self::ZERO;
        }
        let own = ((value.to_bits() & EXPONENT_BITS) >> 52) as i64 - 1023;
        Self {
            mantissa: f64::from_bits(value.to_bits() & !EXPONENT_BITS | 1023 << 52),
            exponent: exponent + own,
        }
    }

    /// Two to this power.
    pub fn power_of_two(exponent: i64) -> Self {
        Self { mantissa: 1.0, exponent }
    }

    /// Whether it is below 0.
    pub fn is_negative(self) -> bool {
        self.mantissa < 0.0
    }

    /// The decimal logarithm of its magnitude.
    pub fn log10(self) -> f64 {
        self.mantissa.abs().log10() + self.exponent as f64 * std::f64::consts::LOG10_2
    }

    /// The nearest double, which may be zero or infinite.
    pub fn to_f64(self) -> f64 {
        let half = self.exponent.clamp(-2000, 2000) as i32 / 2;
        self.mantissa * 2_f64.powi(half) * 2_f64.powi(self.exponent.clamp(-2000, 2000) as i32 - half)
    }

    fn over(self, divisor: Self) -> Self {
        Self::new(self.mantissa / divisor.mantissa, self.exponent - divisor.exponent)
    }

    fn power_of_ten(exponent: u64) -> Self {
        // Squaring would multiply the error of each step.
        let exact = |exponent: u64| Self::from(&Integer::from(10_i64).pow(exponent as u32));
        (0..exponent / 10_000)
            .zip(std::iter::repeat(exact(10_000.min(exponent))))
            .fold(exact(exponent % 10_000), |all, it| all * it.1)
    }
}

impl From<&Integer> for Real {
    fn from(value: &Integer) -> Self {
        let dropped = value.bits().saturating_sub(100);
        Self::new(Integer::from(BigInt::from(value) >> dropped).to_f64(), dropped as i64)
    }
}

impl From<&Weight> for Real {
    fn from(weight: &Weight) -> Self {
        Self::from(&weight.numerator).over(Self::from(&weight.denominator))
    }
}

impl Add for Real {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        let is_larger = other.mantissa == 0.0 || self.mantissa != 0.0 && self.exponent >= other.exponent;
        let (large, small) = if is_larger { (self, other) } else { (other, self) };
        let scale = 2_f64.powi((small.exponent - large.exponent).clamp(-200, 0) as i32);
        Self::new(large.mantissa + small.mantissa * scale, large.exponent)
    }
}

impl Mul for Real {
    type Output = Self;

    #[allow(clippy::suspicious_arithmetic_impl, reason = "exponents add up")]
    fn mul(self, other: Self) -> Self {
        Self::new(self.mantissa * other.mantissa, self.exponent + other.exponent)
    }
}

/// Thirteen digits without the zeros that end them, and an exponent unless the number is of an everyday size.
impl fmt::Display for Real {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let shift = if self.exponent.abs() < 1000 { 0 } else { self.log10() as i64 };
        let power = Self::power_of_ten(shift.unsigned_abs());
        let scaled = if shift < 0 { *self * power } else { self.over(power) };
        let rounded: f64 = format!("{:.12e}", scaled.to_f64()).parse().map_err(|_| fmt::Error)?;
        if shift == 0 && (rounded == 0.0 || (1e-5..1e13).contains(&rounded.abs())) {
            return write!(formatter, "{rounded}");
        }
        let text = format!("{rounded:e}");
        let (digits, exponent) = text.split_once('e').ok_or(fmt::Error)?;
        write!(formatter, "{digits}e{}", exponent.parse::<i64>().map_err(|_| fmt::Error)? + shift)
    }
}
