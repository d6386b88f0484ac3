//! Seeded property tests and worked examples, one module for each part of the crate.

mod clausal;
mod convert;
mod evaluate;
mod encoding;
mod formula;
mod quine;
mod simplify;
mod support;
mod table;
