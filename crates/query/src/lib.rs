//! The questions beyond yes or no: which models, how many, what they share, and why there is none.
//! Beside them, `cubes` decides a formula in parts, and `verifier` checks a proof as it is written.
//!
//! No query breaks symmetry or otherwise drops a model. Every query takes the engine's limits, of
//! which the one on conflicts bounds each call of the solver and not their sum.
//!
//! This crate is internal to `verdict-sat`: its interface may change in any release.

#![forbid(unsafe_code)]

mod backbone;
mod core;
mod count;
mod cubes;
mod dense;
mod implicant;
mod models;
mod multiplier;
mod scope;
mod verifier;

pub use backbone::backbone;
pub use count::{DEFAULT_CACHE_BYTES, Real, count, weighted_count};
pub use cubes::{Approach, Attempt, CubeSolver, covers_everything};
pub use implicant::implicant;
pub use models::Models;
pub use multiplier::multiplier;
pub use num_bigint::BigUint;
pub use scope::Scope;
use verdict_engine::{Interruption, Status};

pub use self::core::{Parts, minimal_core};
pub use self::verifier::Verifier;

/// Why a query has no result.
#[derive(Debug, thiserror::Error)]
pub enum Error {
    /// A limit of the caller's was reached.
    #[error("the query was stopped")]
    Interrupted(Interruption),
    /// A header declares so many variables that no model or count could be written out.
    #[error("{0} of the variables are in no clause, and the limit is {limit}", limit = scope::MAX_UNUSED)]
    TooManyUnused(u64),
    /// A line `c MUST MULTIPLY BY` would give a count too long to be written out.
    #[error("the multiplier of `c MUST MULTIPLY BY` is over the limit of 2**{}", scope::MAX_UNUSED)]
    MultiplierTooLarge,
    /// The clauses outgrow their indices.
    #[error(transparent)]
    TooLarge(#[from] verdict_cnf::TooLarge),
    /// The engine has failed.
    #[error(transparent)]
    Engine(#[from] verdict_engine::Error),
    /// A result has failed its own check. This is a bug.
    #[error("internal error: {0}; please report this with the input")]
    Internal(String),
}

impl Error {
    const STOPPED: Self = Self::Interrupted(Interruption::Stopped);
}

/// Whether a call has found a model, unless it was interrupted.
fn has_model(status: Status) -> Result<bool, Error> {
    match status {
        Status::Satisfiable => Ok(true),
        Status::Unsatisfiable => Ok(false),
        Status::Unknown(interruption) => Err(Error::Interrupted(interruption)),
    }
}

fn failed_check(failure: verdict_check::Failure) -> Error {
    Error::Internal(format!("the refutation failed its check: {failure}"))
}
