//! Runs a circuit on every valuation of its inputs, bit-sliced: a value takes one bit, and a gate runs on 4096 *rows* at once.
//!
//! The chains of a `circuit` are bracketed by `regroup` so that most gates seldom change. The `program` for it runs in the
//! `kernel`, on each block of rows that the `sweep` cannot rule out. The time is at worst the circuit's size times the
//! number of blocks; memory never follows the rows.
//!
//! This crate is internal to `verdict-sat`: its interface may change in any release.

mod circuit;
mod kernel;
mod program;
mod regroup;
mod sweep;

pub use circuit::Circuit;
pub use kernel::{BLOCK_BITS, Vectors, Wire};
pub use program::Program;
pub use sweep::{BLOCK_ROWS, Sweep};
