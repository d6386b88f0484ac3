//! 2-SAT in linear time, from the components of the implication graph.
//!
//! The clauses are unsatisfiable exactly when some `x` and `¬x` share a component. Otherwise a literal
//! is made true when its component comes *later* in topological order than its negation's, so that no
//! edge leads from a true literal to a false one.

use verdict_cnf::{Lit, Var};

use super::{Components, ImplicationGraph};

/// The answer, with its evidence.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Conclusion {
    /// A value for each variable.
    Model(Vec<bool>),
    /// The chains of implications from a variable to its negation, and back.
    Contradiction([Vec<Lit>; 2]),
    /// The clause at this position is empty.
    EmptyClause(usize),
}

impl Conclusion {
    /// The model, if there is one.
    pub fn into_model(self) -> Option<Vec<bool>> {
        if let Self::Model(model) = self { Some(model) } else { None }
    }
}

/// Reads the answer off a graph and its components.
pub fn conclude(graph: &ImplicationGraph, components: &Components) -> Conclusion {
    if let Some(position) = graph.empty_clause() {
        return Conclusion::EmptyClause(position);
    }
    if let Some(var) = components.contradiction() {
        let path =
            |value| graph.path(var.lit(value), var.lit(!value)).expect("the literals share a component");
        return Conclusion::Contradiction([path(true), path(false)]);
    }
    let is_later = |var: Var| components.position(var.lit(true)) > components.position(var.lit(false));
    Conclusion::Model(
        graph.literals().filter(|literal| literal.is_positive()).map(Lit::var).map(is_later).collect(),
    )
}
