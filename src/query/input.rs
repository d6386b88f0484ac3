//! What a query can be asked of, and how its results go back into that input's own terms.

use std::sync::Arc;

use verdict_cnf::Lit;
use verdict_commands::Problem;
use verdict_query::Scope;

use crate::{Cnf, Formula, Literal, Model, Rules, Valuation};

/// A [`Formula`], [`Rules`] or a [`Cnf`]. No other type can implement it.
pub trait Input {
    /// [`Valuation`] for formulas, and [`Model`] for clauses.
    type Model;
    /// [`Literal`] for formulas, and `i32` for clauses.
    type Literal;

    #[doc(hidden)]
    fn subject(&self) -> Subject;
    #[doc(hidden)]
    fn model(&self, found: Found) -> Self::Model;
    #[doc(hidden)]
    fn literal(&self, literal: Forced) -> Self::Literal;
    #[doc(hidden)]
    fn named(&self, _name: &str) -> Option<Forced> {
        None
    }
}

// These three cannot be named outside the crate, which is what seals the trait.

pub struct Subject(pub(crate) Problem);

pub struct Found(pub(super) verdict_cnf::Model, pub(super) Arc<Scope>);

pub struct Forced(pub(super) Lit);

impl Input for Cnf {
    type Model = Model;
    type Literal = i32;

    fn subject(&self) -> Subject {
        Subject(Problem::of_clauses(Arc::clone(&self.0)))
    }

    fn model(&self, Found(values, scope): Found) -> Model {
        Model { values, scope }
    }

    fn literal(&self, Forced(literal): Forced) -> i32 {
        literal.to_dimacs()
    }
}

impl Input for Formula {
    type Model = Valuation;
    type Literal = Literal;

    fn subject(&self) -> Subject {
        Subject(Problem::of_formula(Arc::clone(self.flat())))
    }

    fn model(&self, Found(values, scope): Found) -> Valuation {
        let names = self.flat().names();
        if scope.iter().count() == names.len() {
            return Valuation::of(names, |var| values.value(var));
        }
        scope.iter().map(|var| (names.name(var), values.value(var))).collect()
    }

    fn literal(&self, Forced(literal): Forced) -> Literal {
        Literal::new(literal, self.flat().names())
    }

    fn named(&self, name: &str) -> Option<Forced> {
        self.flat().names().find(name).map(|var| Forced(var.lit(true)))
    }
}

impl Input for Rules {
    type Model = Valuation;
    type Literal = Literal;

    fn subject(&self) -> Subject {
        Subject(self.problem())
    }

    fn model(&self, found: Found) -> Valuation {
        self.formula().model(found)
    }

    fn literal(&self, literal: Forced) -> Literal {
        self.formula().literal(literal)
    }

    fn named(&self, name: &str) -> Option<Forced> {
        self.formula().named(name)
    }
}
