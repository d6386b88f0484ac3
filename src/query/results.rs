//! What queries give back: a stream of models, and a number of any size.

use std::fmt;
use std::iter::FusedIterator;
use std::sync::Arc;

use verdict_query::{BigUint, Real, Scope};

use super::input::{Found, Input};
use crate::Error;
use crate::limits::Running;

/// Models, each found when it is asked for. After an error there are no more.
pub struct Models<I: Input> {
    pub(super) input: I,
    pub(super) rest: Option<verdict_query::Models>,
    pub(super) scope: Arc<Scope>,
    pub(super) limits: Running,
}

impl<I: Input> Iterator for Models<I> {
    type Item = Result<I::Model, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        let next = self.rest.as_mut()?.advance().map_err(|error| self.limits.explain(error));
        if !matches!(next, Ok(Some(_))) {
            self.rest = None;
        }
        Some(next.transpose()?.map(|values| self.input.model(Found(values, Arc::clone(&self.scope)))))
    }
}

impl<I: Input> FusedIterator for Models<I> {}

impl<I: Input> fmt::Debug for Models<I> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Models").finish_non_exhaustive()
    }
}

/// An exact number of models. `Display` writes it in decimal.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Count(pub(super) BigUint);

impl Count {
    /// The number, if it fits.
    pub fn to_u128(&self) -> Option<u128> {
        (&self.0).try_into().ok()
    }

    /// Its digits in base 256, lowest first, which any library of big integers reads.
    pub fn to_le_bytes(&self) -> Vec<u8> {
        self.0.to_bytes_le()
    }
}

impl fmt::Display for Count {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(&self.0, formatter)
    }
}

impl fmt::Debug for Count {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, formatter)
    }
}

/// A sum of weights, with the precision of a float and an exponent of any size. `Display` writes thirteen digits.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct WeightedCount(pub(super) Real);

impl WeightedCount {
    /// The nearest float, which may be zero or infinite where the count is not.
    pub fn to_f64(self) -> f64 {
        self.0.to_f64()
    }

    /// The decimal logarithm of its magnitude.
    pub fn log10(self) -> f64 {
        self.0.log10()
    }
}

impl fmt::Display for WeightedCount {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(formatter)
    }
}
