//! What a query can be asked of, and how its results go back into that input's own terms.

use std::borrow::Cow;
use std::sync::Arc;

use verdict_cnf::Lit;
use verdict_cnf::dimacs::Dimacs;
use verdict_logic::encoding::{polarity, tseitin};
use verdict_logic::{Connective, evaluate_with};
use verdict_query::{Parts, Scope};

use crate::{Cnf, Error, ErrorKind, Formula, Literal, Model, Rules, Valuation};

/// A [`Formula`], [`Rules`] or a [`Cnf`]. No other type can implement it.
pub trait Input {
    /// [`Valuation`] for formulas, and [`Model`] for clauses.
    type Model;
    /// [`Literal`] for formulas, and `i32` for clauses.
    type Literal;

    #[doc(hidden)]
    fn subject(&self) -> Subject<'_>;
    #[doc(hidden)]
    fn model(&self, found: Found) -> Self::Model;
    #[doc(hidden)]
    fn literal(&self, literal: Forced) -> Self::Literal;
}

// These three cannot be named outside the crate, which is what seals the trait.

pub enum Subject<'a> {
    Clauses(&'a Dimacs),
    /// With the number of its rules, unless its parts are its conjuncts.
    Formula(&'a verdict_logic::Formula, Option<usize>),
}

pub struct Found(pub(super) verdict_cnf::Model, pub(super) Arc<Scope>);

pub struct Forced(pub(super) Lit);

impl<'a> Subject<'a> {
    /// Clauses with the same models, as far as the input's variables go.
    pub(super) fn clauses(&self) -> Result<Cow<'a, verdict_cnf::Cnf>, Error> {
        match *self {
            Self::Clauses(file) => Ok(Cow::Borrowed(&file.cnf)),
            Self::Formula(formula, _) => polarity(formula, |_| ()).map(Cow::Owned).map_err(Error::too_large),
        }
    }

    /// Clauses and a scope with the same count, in the form that is quickest to count.
    pub(super) fn for_counting(&self, scope: Scope) -> Result<(Cow<'a, verdict_cnf::Cnf>, Scope), Error> {
        let Self::Formula(formula, _) = self else { return Ok((self.clauses()?, scope)) };
        let cnf = tseitin(formula, |_| ()).map_err(Error::too_large)?;
        let scope = scope.with_determined(formula.names().len() as u32, &cnf);
        Ok((Cow::Owned(cnf), scope))
    }

    /// All variables but the helpers.
    pub(super) fn visible(&self) -> Scope {
        match self {
            Self::Clauses(file) => Scope::visible(file),
            Self::Formula(formula, _) => Scope::first(formula.names().len() as u32),
        }
    }

    /// The variables that tell models apart unless the caller says otherwise.
    pub(super) fn projected(&self) -> Scope {
        if let Self::Clauses(file) = self { Scope::projected(file) } else { self.visible() }
    }

    pub(super) fn parts(&self) -> Result<Parts, verdict_query::Error> {
        match *self {
            Self::Clauses(file) => Parts::of_clauses(&file.cnf),
            Self::Formula(formula, Some(count)) => {
                Parts::of_formula(formula, &formula.arena().unchain(formula.root(), count))
            }
            Self::Formula(formula, None) => {
                Parts::of_formula(formula, &formula.arena().members(Connective::And, formula.root()))
            }
        }
    }

    /// The engine has checked its model against the clauses, which are not a formula itself.
    pub(super) fn check(&self, model: &verdict_cnf::Model) -> Result<(), Error> {
        match self {
            Self::Formula(formula, _) if !evaluate_with(formula, |var| model.value(var), |_| ()) => {
                Err(Error::new(ErrorKind::Internal, "the formula is false under the model found"))
            }
            _ => Ok(()),
        }
    }
}

impl Input for Cnf {
    type Model = Model;
    type Literal = i32;

    fn subject(&self) -> Subject<'_> {
        Subject::Clauses(&self.0)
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

    fn subject(&self) -> Subject<'_> {
        Subject::Formula(self.flat(), None)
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
}

impl Input for Rules {
    type Model = Valuation;
    type Literal = Literal;

    fn subject(&self) -> Subject<'_> {
        Subject::Formula(self.formula().flat(), Some(self.labels().len()))
    }

    fn model(&self, found: Found) -> Valuation {
        self.formula().model(found)
    }

    fn literal(&self, literal: Forced) -> Literal {
        self.formula().literal(literal)
    }
}
