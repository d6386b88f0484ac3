//! The solver: clauses in, an answer with its evidence out.
//!
//! This crate is internal to `verdict-sat`: its interface may change in any release. It has no
//! global state, prints nothing, reads no clock, and starts threads only when asked to.

mod buffer;
mod circuit;
mod context;
mod control;
mod database;
mod effort;
mod embedded;
mod enumerate;
mod heap;
mod implications;
mod linear;
mod listener;
mod literal;
mod locality;
mod look_ahead;
mod memory;
mod options;
mod outcome;
mod proof;
mod random;
mod rows;
mod search;
mod simplify;
mod snapshot;
mod solver;
mod specialist;
mod statistics;
mod strategy;
mod structure;
mod threads;
mod truth_table;
mod walk;

pub use buffer::SharedBuffer;
pub use control::{Activity, Alarm, Limits, Observer, Progress};
pub use enumerate::Enumerator;
pub use listener::Listener;
pub use look_ahead::split;
pub use options::{OptionError, OptionInfo, Options};
pub use outcome::{Answer, Error, Interruption, Method, Outcome, Request};
pub use proof::{Proof, ProofFormat};
pub use random::is_random_like;
pub use solver::{Solver, Status};
pub use statistics::Statistics;
pub use strategy::solve;
pub use threads::Threads;
