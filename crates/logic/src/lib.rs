//! Formulas, their normal forms and encodings, and the methods of a first course in logic.
//!
//! Nothing here recurses on a formula's depth, unless a limit bounds that. A method that can show its working takes an observer,
//! a closure that is given each step as it is taken; with `|_| ()` the steps cost nothing.
//!
//! This crate is internal to `verdict-sat`: its interface may change in any release.

pub mod clausal;
pub mod convert;
pub mod deduction;
pub mod digraph;
pub mod encoding;
mod evaluate;
mod formula;
mod goals;
mod implicant;
pub mod laws;
pub mod minimal;
mod project;
mod quine;
mod simplify;
pub mod syntax;
mod table;

pub use encoding::{Encoded, encode, expand_counts};
pub use evaluate::{
    EvaluationStep, evaluate, evaluate_clause, evaluate_clauses, evaluate_partial, evaluate_with,
};
pub use formula::{
    Arena, Bound, Connective, Formula, Id, Linear, List, Names, Node, NormalForm, Shape, Weights,
    natural_order,
};
pub use goals::{Aim, Goal, Goals};
pub use implicant::implicant;
pub use project::{PROJECTION_LIMIT, TooEntangled, project};
pub use quine::{QuineNode, QuinePlan, QuineStep, quine};
pub use simplify::{
    ClauseChange, ClauseStep, Effect, FoldRule, FoldStep, SubstitutionStep, fold, fold_constants,
    simplify_clauses, substitute, substitute_constants, substitute_in_clauses, substitute_in_xors,
};
pub use table::{
    BRUTE_FORCE_LIMIT, Classification, MAX_TABLE_VARIABLES, RowOrder, Rows, TABLE_LIMIT, Tally,
    TooManyVariables, TruthTable, Vectors, brute_force, truth_table,
};
