//! What a search for the best model gives back.

use std::fmt;
use std::str::FromStr;

use verdict_cnf::Integer;
use verdict_commands::optimize::Found;

use crate::limits::Running;
use crate::{Error, ErrorKind, Reason};

/// A whole number of any size. It comes from a machine integer or from decimal digits, and `Display` writes those.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Number(pub(crate) Integer);

impl Number {
    /// The number, if it fits.
    pub fn to_i128(&self) -> Option<i128> {
        self.to_string().parse().ok()
    }
}

macro_rules! from_machine_integers {
    ($($machine:ty),*) => {$(
        impl From<$machine> for Number {
            fn from(value: $machine) -> Self {
                Self(Integer::from(i128::from(value)))
            }
        }
    )*};
}

from_machine_integers!(i32, u32, i64, u64, i128);

impl FromStr for Number {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        Integer::parse(text)
            .map(Self)
            .ok_or_else(|| Error::new(ErrorKind::Syntax, format!("{text:?} is not a whole number")))
    }
}

impl fmt::Display for Number {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(formatter)
    }
}

impl fmt::Debug for Number {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(formatter)
    }
}

/// The best model that a search has found. `M` is a [`Valuation`](crate::Valuation) or a [`Model`](crate::Model).
#[derive(Clone, Debug, PartialEq, Eq)]
#[must_use]
pub struct Optimum<M> {
    model: Option<M>,
    costs: Vec<Number>,
    bound: Option<Number>,
    reason: Option<Reason>,
}

impl<M> Optimum<M> {
    pub(crate) fn new(found: &Found, limits: &Running, model: impl FnOnce(verdict_cnf::Model) -> M) -> Self {
        let (values, costs) = found.best.clone().unzip();
        let (costs, bound) =
            (costs.into_iter().flatten().map(Number).collect(), found.bound.clone().map(Number));
        Self {
            model: values.map(model),
            costs,
            bound,
            reason: found.interruption.map(|why| limits.reason(why)),
        }
    }

    /// Whether there is a model, and none is better.
    pub fn is_optimal(&self) -> bool {
        self.model.is_some() && self.reason.is_none()
    }

    /// The model. It is missing if there is none, or if the search has not found one.
    pub fn model(&self) -> Option<&M> {
        self.model.as_ref()
    }

    /// The value of the first aim under that model.
    pub fn cost(&self) -> Option<&Number> {
        self.costs.first()
    }

    /// The value of each aim, in order of priority.
    pub fn costs(&self) -> &[Number] {
        &self.costs
    }

    /// No model is better than this in the first aim.
    pub fn bound(&self) -> Option<&Number> {
        self.bound.as_ref()
    }

    /// Why the search has not ended. There is no reason if the model is optimal, or if there is no model.
    pub fn reason(&self) -> Option<Reason> {
        self.reason
    }
}
