//! Whole numbers of any size, which cost little more than a machine word while they fit in one.
//!
//! A value has one form: it is large only if it does not fit. No operation overflows.

use std::cmp::Ordering;
use std::fmt;
use std::iter::Sum;
use std::ops::{Add, AddAssign, Mul, Neg, Sub, SubAssign};

use num_bigint::{BigInt, BigUint, Sign};
use num_traits::{FromPrimitive, ToPrimitive};

/// A whole number.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Integer(Form);

#[derive(Clone, PartialEq, Eq, Hash)]
enum Form {
    Small(i64),
    Large(Box<BigInt>),
}

impl Integer {
    /// The number 0.
    pub const ZERO: Self = Self(Form::Small(0));
    /// The number 1.
    pub const ONE: Self = Self(Form::Small(1));

    /// Reads decimal digits, with or without a sign.
    pub fn parse(text: &str) -> Option<Self> {
        let digits = text.strip_prefix(['+', '-']).unwrap_or(text);
        digits.bytes().all(|byte| byte.is_ascii_digit()).then_some(())?;
        text.parse::<i64>().map(Self::from).ok().or_else(|| text.parse::<BigInt>().map(Self::from).ok())
    }

    /// The number nearest to a float, or zero if that is not finite.
    pub fn nearest(value: f64) -> Self {
        match value.round() {
            rounded if rounded.abs() < 1e18 => Self::from(rounded as i64),
            rounded => BigInt::from_f64(rounded).map_or(Self::ZERO, Self::from),
        }
    }

    /// Whether it is 0.
    #[inline]
    pub fn is_zero(&self) -> bool {
        matches!(self.0, Form::Small(0))
    }

    /// Whether it is 1.
    #[inline]
    pub fn is_one(&self) -> bool {
        matches!(self.0, Form::Small(1))
    }

    /// Whether it is above 0.
    #[inline]
    pub fn is_positive(&self) -> bool {
        !self.is_negative() && !self.is_zero()
    }

    /// Whether it is below 0.
    #[inline]
    pub fn is_negative(&self) -> bool {
        match &self.0 {
            Form::Small(value) => *value < 0,
            Form::Large(value) => value.sign() == Sign::Minus,
        }
    }

    /// Its magnitude.
    #[inline]
    pub fn abs(&self) -> Self {
        if self.is_negative() { -self } else { self.clone() }
    }

    /// The length of its magnitude in binary.
    #[inline]
    pub fn bits(&self) -> u64 {
        match &self.0 {
            Form::Small(value) => u64::from(u64::BITS - value.unsigned_abs().leading_zeros()),
            Form::Large(value) => value.bits(),
        }
    }

    /// Its value, if that fits.
    #[inline]
    pub fn to_i64(&self) -> Option<i64> {
        if let Form::Small(value) = self.0 { Some(value) } else { None }
    }

    /// The nearest float, which may be infinite.
    #[inline]
    pub fn to_f64(&self) -> f64 {
        match &self.0 {
            Form::Small(value) => *value as f64,
            Form::Large(value) => value.to_f64().unwrap_or(f64::NAN),
        }
    }

    /// The quotient by a positive number, rounded down.
    #[inline]
    pub fn div_floor(&self, divisor: &Self) -> Self {
        self.combine(divisor, i64::checked_div_euclid, num_integer::Integer::div_floor)
    }

    /// The quotient by a positive number, rounded up.
    #[inline]
    pub fn div_ceil(&self, divisor: &Self) -> Self {
        let small = |value: i64, divisor| Some(value.checked_sub(1)?.checked_div_euclid(divisor)? + 1);
        self.combine(divisor, small, num_integer::Integer::div_ceil)
    }

    /// The remainder of [`Self::div_floor`].
    #[inline]
    pub fn modulo(&self, divisor: &Self) -> Self {
        self.combine(divisor, i64::checked_rem_euclid, num_integer::Integer::mod_floor)
    }

    /// The greatest common divisor of two numbers that are not negative.
    pub fn gcd(&self, other: &Self) -> Self {
        let small = |left: i64, right| Some(num_integer::gcd(left, right));
        self.combine(other, small, num_integer::Integer::gcd)
    }

    /// Its power.
    pub fn pow(&self, exponent: u32) -> Self {
        self.to_big().pow(exponent).into()
    }

    fn to_big(&self) -> BigInt {
        match &self.0 {
            Form::Small(value) => BigInt::from(*value),
            Form::Large(value) => (**value).clone(),
        }
    }

    #[inline(always)]
    fn combine(
        &self,
        other: &Self,
        small: impl Fn(i64, i64) -> Option<i64>,
        large: fn(&BigInt, &BigInt) -> BigInt,
    ) -> Self {
        match (&self.0, &other.0) {
            (&Form::Small(left), &Form::Small(right)) if let Some(value) = small(left, right) => value.into(),
            _ => self.combine_large(other, large),
        }
    }

    #[cold]
    #[inline(never)]
    fn combine_large(&self, other: &Self, operation: fn(&BigInt, &BigInt) -> BigInt) -> Self {
        operation(&self.to_big(), &other.to_big()).into()
    }

    #[cold]
    #[inline(never)]
    fn compare_large(&self, other: &Self) -> Ordering {
        self.to_big().cmp(&other.to_big())
    }
}

impl Default for Integer {
    fn default() -> Self {
        Self::ZERO
    }
}

impl From<i64> for Integer {
    #[inline]
    fn from(value: i64) -> Self {
        Self(Form::Small(value))
    }
}

impl From<usize> for Integer {
    #[inline]
    fn from(value: usize) -> Self {
        i64::try_from(value).map_or_else(|_| BigInt::from(value).into(), Self::from)
    }
}

impl From<i128> for Integer {
    fn from(value: i128) -> Self {
        BigInt::from(value).into()
    }
}

impl From<BigUint> for Integer {
    fn from(value: BigUint) -> Self {
        BigInt::from(value).into()
    }
}

impl From<BigInt> for Integer {
    fn from(value: BigInt) -> Self {
        value.to_i64().map_or_else(|| Self(Form::Large(value.into())), Self::from)
    }
}

impl From<&Integer> for BigInt {
    fn from(value: &Integer) -> Self {
        value.to_big()
    }
}

macro_rules! operators {
    ($($name:ident $method:ident $checked:ident $($assigning:ident $assign:ident)?;)*) => {$(
        impl $name for &Integer {
            type Output = Integer;

            #[inline]
            fn $method(self, other: Self) -> Integer {
                self.combine(other, i64::$checked, |left, right| left.$method(right))
            }
        }

        $(impl $assigning<&Self> for Integer {
            #[inline]
            fn $assign(&mut self, other: &Self) {
                match (&mut self.0, &other.0) {
                    (Form::Small(left), &Form::Small(right)) if let Some(value) = left.$checked(right) => *left = value,
                    _ => *self = self.combine_large(other, |left, right| left.$method(right)),
                }
            }
        })?
    )*};
}

operators! {
    Add add checked_add AddAssign add_assign;
    Sub sub checked_sub SubAssign sub_assign;
    Mul mul checked_mul;
}

impl Neg for &Integer {
    type Output = Integer;

    #[inline]
    fn neg(self) -> Integer {
        &Integer::ZERO - self
    }
}

impl<'a> Sum<&'a Self> for Integer {
    fn sum<I: Iterator<Item = &'a Self>>(values: I) -> Self {
        let mut total = Self::ZERO;
        values.for_each(|value| total += value);
        total
    }
}

impl Ord for Integer {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        match (&self.0, &other.0) {
            (Form::Small(left), Form::Small(right)) => left.cmp(right),
            _ => self.compare_large(other),
        }
    }
}

impl PartialOrd for Integer {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl fmt::Display for Integer {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            Form::Small(value) => value.fmt(formatter),
            Form::Large(value) => value.fmt(formatter),
        }
    }
}

impl fmt::Debug for Integer {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, formatter)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn arithmetic_is_exact_on_both_sides_of_a_word() {
        let edges = [0, 1, 2, 7, 1 << 31, (1 << 63) - 1, 1 << 63, (1_i128 << 63) + 1];
        let values: Vec<i128> = edges.into_iter().flat_map(|edge| [edge, -edge]).collect();
        let integer = |value: i128| Integer::parse(&value.to_string()).unwrap();
        for (&left, &right) in values.iter().flat_map(|left| values.iter().map(move |right| (left, right))) {
            let (first, second) = (integer(left), integer(right));
            assert_eq!([&first + &second, &first - &second], [left + right, left - right].map(integer));
            assert_eq!(&first * &second, integer(left * right));
            assert_eq!(first.cmp(&second), left.cmp(&right));
            if right > 0 {
                let expected = [left.div_euclid(right), -(-left).div_euclid(right), left.rem_euclid(right)];
                assert_eq!(
                    [first.div_floor(&second), first.div_ceil(&second), first.modulo(&second)],
                    expected.map(integer)
                );
            }
        }
    }
}
