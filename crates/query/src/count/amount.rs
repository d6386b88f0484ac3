//! What a count adds up: models, or their weights.

use num_bigint::BigUint;
use verdict_cnf::Integer;

use super::Real;

pub(super) trait Amount: Clone {
    fn zero() -> Self;
    /// Two to this power.
    fn doublings(count: u64) -> Self;
    fn is_zero(&self) -> bool;
    fn add(&mut self, other: &Self);
    fn multiply(&mut self, other: &Self);
    /// Multiplies by a weight. Models have none.
    fn weigh(&mut self, weight: Real);
    /// What it takes on the heap.
    fn bytes(&self) -> usize;
    /// The models of a clause over so many variables without weights.
    fn of_clause(length: u64) -> Self;
}

impl Amount for BigUint {
    fn zero() -> Self {
        Self::ZERO
    }

    fn doublings(count: u64) -> Self {
        Self::from(1_u8) << count
    }

    fn is_zero(&self) -> bool {
        *self == Self::ZERO
    }

    fn add(&mut self, other: &Self) {
        *self += other;
    }

    fn multiply(&mut self, other: &Self) {
        *self *= other;
    }

    fn weigh(&mut self, weight: Real) {
        debug_assert_eq!(weight, Real::ONE);
    }

    fn bytes(&self) -> usize {
        self.bits() as usize / 8
    }

    fn of_clause(length: u64) -> Self {
        Self::doublings(length) - 1_u8
    }
}

impl Amount for Real {
    fn zero() -> Self {
        Self::ZERO
    }

    fn doublings(count: u64) -> Self {
        Self::power_of_two(count as i64)
    }

    fn is_zero(&self) -> bool {
        *self == Self::ZERO
    }

    fn add(&mut self, other: &Self) {
        *self = *self + *other;
    }

    fn multiply(&mut self, other: &Self) {
        self.weigh(*other);
    }

    fn weigh(&mut self, weight: Real) {
        *self = *self * weight;
    }

    fn bytes(&self) -> usize {
        0
    }

    fn of_clause(length: u64) -> Self {
        Self::doublings(length) + Self::from(&Integer::from(-1_i64))
    }
}
