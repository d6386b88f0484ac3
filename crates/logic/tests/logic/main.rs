//! Seeded property tests and worked examples, one module for each part of the crate.

mod clausal;
mod convert;
mod course;
mod deduction;
mod encoding;
mod evaluate;
mod formula;
mod laws;
mod minimal;
mod project;
mod quine;
mod simplify;
mod support;
mod syntax;
mod table;
