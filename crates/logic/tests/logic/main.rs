//! Seeded property tests and worked examples, one module for each part of the crate.

mod clausal;
mod convert;
mod formula;
mod support;
mod table;
