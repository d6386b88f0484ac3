//! The solver: clauses in, an answer with its evidence out.
//!
//! This crate is internal to `verdict-sat`: its interface may change in any release. It has no
//! global state, prints nothing, reads no clock, and starts threads only when asked to.
//!
//! Each layer uses only those listed before it.
//!
//! | Layer | Holds |
//! |---|---|
//! | `support`, `interface` | literals, tables and ticks; options, limits and results |
//! | `proof` | the steps of a proof, and the formats that they are written in |
//! | `core` | the clause database, propagation and conflict-driven search |
//! | `inprocessing` | the passes that simplify the formula before and during search |
//! | `cdcl` | those two taking turns |
//! | `parallel` | a portfolio of such engines |
//! | `specialists` | the methods that need no clause learning |
//! | `strategy` | the schedule of all these for one formula: [`solve`] |
//! | `solver` | the same across many calls: [`Solver`] |

mod cdcl;
mod core;
mod inprocessing;
mod interface;
mod parallel;
mod proof;
mod solver;
mod specialists;
mod strategy;
mod support;

pub use self::core::search::Listener;
pub use interface::control::{Activity, Alarm, Limits, Observer, Progress, Threads};
pub use interface::options::{OptionError, OptionInfo, Options};
pub use interface::outcome::{Answer, Error, Interruption, Method, Outcome, Status};
pub use interface::propagator::{Cause, ExternalClause, Misbehaviour, Propagator};
pub use interface::statistics::Statistics;
pub use proof::{
    Drat, Extras, Proof, ProofFormat, SharedBuffer, Step, Steps, Tracer, VERIPB_OF_CLAUSES, Veripb, Witness,
};
pub use solver::{Enumerator, Refutation, Solver};
pub use specialists::look_ahead::split;
pub use specialists::random::is_random_like;
pub use strategy::{Request, solve};
pub use support::heap::Heap;
pub use support::literal::Var as HeapKey;
