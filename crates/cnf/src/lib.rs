//! Literals, clauses, linear constraints, models and their file formats, in the user's own variable numbers.
//!
//! This crate is internal to `verdict-sat`: its interface may change in any release.

#![forbid(unsafe_code)]

mod clauses;
mod cnf;
pub mod dimacs;
pub mod input;
mod integer;
pub mod linear;
mod literal;
mod model;
mod numbering;
mod proof;
mod xor;

pub use clauses::{Clauses, TooLarge};
pub use cnf::Cnf;
pub use integer::Integer;
pub use literal::{Lit, Var};
pub use model::{Model, Violation};
pub use numbering::DenseNumbering;
pub use proof::{Fingerprint, Lemma};
