//! Formulas, their normal forms and encodings, and the methods of a first course in logic.
//!
//! Nothing here recurses on a formula's depth. A method that can show its working takes an observer,
//! a closure that is given each step as it is taken; with `|_| ()` the steps cost nothing.
//!
//! This crate is internal to `verdict-sat`: its interface may change in any release.

pub mod clausal;
mod formula;

pub use formula::{
    Arena, Bound, Connective, Formula, Id, List, Names, Node, NormalForm, Shape, natural_order,
};
