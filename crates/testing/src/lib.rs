//! What the tests of the engine and of the checker share: random formulas, and independent ways to the truth.

#![allow(missing_docs, reason = "only tests use it")]

pub mod case;
pub mod formulas;
pub mod oracle;
pub mod rate;
pub mod refutation;
pub mod veripb;
