//! Models: formulas with data and binders, and their grounding into plain formulas.
//!
//! Values are read into a tree of [`expression`]s, and computed in a [`scope`] that holds what is bound.
//! [`ground`] runs a program twice. The first run only counts operands, so that a model which is too large is
//! refused before it has taken any memory. Time follows the size of the result, since a binder [`plan`]s its loops
//! to visit only the members that its comparisons allow.

mod binder_parser;
mod data;
mod expression;
mod fault;
mod ground;
mod naming;
mod plan;
mod scope;
mod show;
mod value;
mod value_parser;

pub(super) use binder_parser::Summand;
pub use data::Data;
pub(super) use expression::{Binder, Comparison, ExpressionId, Expressions, Reference, Symbol};
pub(super) use fault::{Fault, Mistake};
pub use ground::GROUND_LIMIT;
pub(super) use ground::ground;
pub use show::{Cell, Family, Grid};
pub(super) use value_parser::ValueParser;
