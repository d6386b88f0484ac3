//! The textbook methods that decide a set of clauses.
//!
//! Each takes a [`NormalForm`](crate::NormalForm) of clauses, and gives a value for every variable if
//! there is a model; one that the method left open is false. Steps name a clause by its position.
//! These are written to be followed by hand. The engine has the tuned counterparts.

pub mod branching;
pub mod cdcl;
mod graph;
pub mod horn;
pub mod resolution;
mod tracker;
pub mod two_sat;
pub mod unit;

pub use graph::{Components, Edge, ImplicationGraph};
pub use tracker::Assigned;

use verdict_cnf::Lit;

/// The literals of a clause in order and once each, unless it is a tautology.
fn normalized(literals: impl IntoIterator<Item = Lit>) -> Option<Vec<Lit>> {
    let mut literals = Vec::from_iter(literals);
    literals.sort_unstable();
    literals.dedup();
    literals.windows(2).all(|pair| pair[0] != !pair[1]).then_some(literals)
}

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
