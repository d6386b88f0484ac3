//! Seeded property tests and worked examples, one module for each part of the crate.

mod formula;
mod support;
