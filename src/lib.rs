//! A fast SAT solver and propositional-logic toolkit that backs each answer with evidence.
//!
//! A [`Formula`] is parsed from text or built with operators. [`solve`], [`valid`], [`equivalent`] and
//! [`entails`] decide it with the fast engine. The methods of a first course are in [`methods`], and
//! the ways to rewrite a formula in [`forms`].
//!
//! ```
//! use verdict_sat::{Formula, entails, solve};
//!
//! let rules: Formula = "(rain -> wet) & (wet -> !dry) & rain".parse()?;
//! let model = solve(&rules)?.expect("the rules can all hold");
//! assert_eq!(model.get("dry"), Some(false));
//! assert!(entails(&rules, &Formula::variable("wet"))?.holds());
//! # Ok::<(), verdict_sat::Error>(())
//! ```
//!
//! A [`Solver`] takes clauses as DIMACS numbers, and formulas too, and answers call after call:
//!
//! ```
//! use verdict_sat::{Answer, Solver};
//!
//! let mut solver = Solver::new();
//! solver.add_clause([-1, 2])?;
//! solver.add_clause([-2, 3])?;
//! assert_eq!(solver.solve_assuming([1, 4, -3])?, Answer::Unsatisfiable);
//! assert_eq!(solver.failed_assumptions()?, [1, -3]);
//! assert_eq!(solver.solve_assuming([1])?, Answer::Satisfiable);
//! assert_eq!(solver.model()?.value(3), Some(true));
//! # Ok::<(), verdict_sat::Error>(())
//! ```
//!
//! A [`Propagator`] brings reasoning of your own into [such a call](Solver::solve_with).
//!
//! [`models`], [`count`], [`backbone`] and [`core()`] ask more than yes or no. A [`Query`] does the same
//! for a [`Cnf`], with a projection, or within [`Limits`]. A [`Command`] is any command of the program, with its
//! explanations, formats and proofs. A [`Parser`] reads models with their data, and
//! [`Query::optimize`] finds their best valuation. An [`Optimizer`] does that for weighted clauses and linear constraints.
//!
//! The library has no global state and prints nothing. It reads a clock only under a time limit or for the
//! statistics of `rustsat`, and starts threads only after [`Solver::set_threads`] or [`Query::threads`].
//!
//! | Feature | Gives |
//! |---|---|
//! | `cli`, on by default | the `verdict` program; turn it off to build none of its dependencies |
//! | `rustsat` | the solver traits of the crate `rustsat`, for [`Solver`] |

#![forbid(unsafe_code)]

mod cnf;
mod command;
mod contents;
mod decide;
mod error;
pub mod forms;
mod formula;
mod limits;
pub mod methods;
mod model;
mod optimize;
mod parser;
mod query;
mod rules;
mod solver;
mod valuation;

pub use cnf::Cnf;
pub use command::{Command, Product, Report};
pub use contents::{Constraints, Contents};
pub use decide::{Judgement, entails, equivalent, solve, valid};
pub use error::{Error, ErrorKind};
pub use formula::{Formula, Literal};
pub use limits::{Canceller, Limits, Reason};
pub use model::Model;
pub use optimize::{Comparison, Number, Optimizer, Optimum};
pub use parser::Parser;
pub use query::{Count, Input, Models, Query, WeightedCount, backbone, core, count, models};
pub use rules::Rules;
pub use solver::{Answer, Propagation, Refutation, Solver, Statistics};
pub use valuation::Valuation;
pub use verdict_engine::{Cause, ExternalClause, Propagator};
pub use verdict_logic::syntax::{Caret, Syntax};

/// Runs the example of the manual's page on the libraries.
#[cfg(doctest)]
#[doc = include_str!("../docs/libraries.md")]
struct Manual;
