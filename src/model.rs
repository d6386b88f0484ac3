//! Values for numbered variables.

use std::fmt;
use std::sync::Arc;

use verdict_cnf::Lit;
use verdict_query::Scope;

/// A model of clauses: a value for each of their variables, or for each that a query projects on.
#[derive(Clone)]
pub struct Model {
    pub(crate) values: verdict_cnf::Model,
    pub(crate) scope: Arc<Scope>,
}

impl Model {
    /// Whether the literal is true, if its variable has a value.
    pub fn value(&self, literal: i32) -> Option<bool> {
        let literal = Lit::from_dimacs(literal).filter(|literal| self.scope.contains(literal.var()))?;
        Some(self.values.satisfies(literal))
    }

    /// The true literal of each variable, in order.
    pub fn literals(&self) -> impl Iterator<Item = i32> + '_ {
        self.scope.iter().map(|var| var.lit(self.values.value(var)).to_dimacs())
    }
}

impl PartialEq for Model {
    fn eq(&self, other: &Self) -> bool {
        self.literals().eq(other.literals())
    }
}

impl Eq for Model {}

impl fmt::Debug for Model {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_list().entries(self.literals()).finish()
    }
}
