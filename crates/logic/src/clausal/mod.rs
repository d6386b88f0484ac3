//! The textbook methods that decide a set of clauses.
//!
//! Each takes a [`NormalForm`](crate::NormalForm) of clauses, and gives a value for every variable if
//! there is a model; one that the method left open is false. Steps name a clause by its position.
//! These are written to be followed by hand. The engine has the tuned counterparts.

pub mod branching;
pub mod cdcl;
mod graph;
mod tracker;
pub mod two_sat;
pub mod unit;

pub use graph::{Components, Edge, ImplicationGraph, Sweep};
pub use tracker::Assigned;

/// A clause is too long for the method.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("clause {} has {length} literals, and the method takes at most {limit}", position + 1)]
pub struct ClauseTooLong {
    /// The first such clause, counted from zero.
    pub position: usize,
    /// Its distinct literals.
    pub length: usize,
    /// The most that the method takes.
    pub limit: usize,
}
