//! Variables and literals.
//!
//! A literal is stored as twice its variable's index plus its sign, so negation flips one bit and a
//! literal can index a table. Every value of either type has a DIMACS number that fits an `i32`.

use std::fmt;
use std::ops::Not;

/// A propositional variable. Its DIMACS number is its index plus one.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Var(u32);

impl Var {
    /// The highest DIMACS number that a variable can have.
    pub const MAX_NUMBER: u32 = i32::MAX as u32;

    /// The variable with this index, counted from zero.
    ///
    /// # Panics
    /// If the index is [`Var::MAX_NUMBER`] or more.
    #[inline]
    pub fn from_index(index: usize) -> Self {
        assert!(index < Self::MAX_NUMBER as usize, "variable index {index} is out of range");
        Self(index as u32)
    }

    /// The index, counted from zero.
    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }

    /// The DIMACS number, counted from one.
    #[inline]
    pub fn number(self) -> u32 {
        self.0 + 1
    }

    /// The literal that is true when this variable has the given value.
    #[inline]
    pub fn lit(self, value: bool) -> Lit {
        Lit(self.0 << 1 | u32::from(!value))
    }
}

/// A variable or its negation.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Lit(u32);

impl Lit {
    /// The literal that DIMACS writes as `number`. There is none for 0 and `i32::MIN`.
    #[inline]
    pub fn from_dimacs(number: i32) -> Option<Self> {
        let index = number.unsigned_abs().wrapping_sub(1);
        (index < Var::MAX_NUMBER).then(|| Var(index).lit(number > 0))
    }

    /// The literal with this variable number and sign, made without a branch. The number 0 gives a
    /// value that is no literal, which the caller must throw away.
    #[inline]
    pub(crate) fn from_number(number: u32, negative: bool) -> Self {
        debug_assert!(number <= Var::MAX_NUMBER);
        Self(number.wrapping_sub(1) << 1 | u32::from(negative))
    }

    /// The signed number that DIMACS writes.
    #[inline]
    pub fn to_dimacs(self) -> i32 {
        let number = self.var().number() as i32;
        if self.is_positive() { number } else { -number }
    }

    /// The variable.
    #[inline]
    pub fn var(self) -> Var {
        Var(self.0 >> 1)
    }

    /// Whether this is the variable itself and not its negation.
    #[inline]
    pub fn is_positive(self) -> bool {
        self.0 & 1 == 0
    }

    /// Twice the variable's index, plus one for a negation.
    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

impl Not for Lit {
    type Output = Self;

    #[inline]
    fn not(self) -> Self {
        Self(self.0 ^ 1)
    }
}

impl fmt::Display for Var {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.number().fmt(formatter)
    }
}

impl fmt::Debug for Var {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, formatter)
    }
}

impl fmt::Display for Lit {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.to_dimacs().fmt(formatter)
    }
}

impl fmt::Debug for Lit {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, formatter)
    }
}
