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
//! The library has no global state, prints nothing and starts no thread. Turn off the default feature
//! `cli` to build it without the dependencies of the `verdict` program.

#![forbid(unsafe_code)]

mod decide;
mod error;
pub mod forms;
mod formula;
pub mod methods;
mod valuation;

pub use decide::{Judgement, entails, equivalent, solve, valid};
pub use error::{Error, ErrorKind};
pub use formula::{Formula, Literal};
pub use valuation::Valuation;
pub use verdict_logic::syntax::{Caret, Syntax};
