//! The working of each method, one module a topic.
//!
//! A function here runs a method, and gives back its result with the [`Block`](crate::Block)s that
//! explain it. These are built from the steps that the method reports, within a [`Budget`](crate::Budget).

pub mod brute_force;
pub mod clausal;
pub mod convert;
pub mod deduction;
pub mod digraph;
pub mod encoding;
pub mod evaluation;
pub mod laws;
pub mod minimal;
pub mod quine;
pub mod sheffer;
pub mod simplification;
pub mod syntax_tree;
pub mod table;
