//! Models and literals of [`Problem::cnf`], in the terms of the input.

use std::borrow::Cow;

use serde_json::Value;
use verdict_cnf::dimacs::{Factor, Weight};
use verdict_cnf::{Cnf, Lit, Model, Var};
use verdict_logic::encoding::tseitin;
use verdict_logic::evaluate_with;
use verdict_query::Scope;

use super::{Content, Problem};
use crate::Diagnostic;

impl Problem {
    /// The model that gives the variables of [`Problem::formula`] these values, if they make it true.
    pub(crate) fn checked_model(&self, value: impl Fn(Var) -> bool) -> Result<Model, Diagnostic> {
        let (formula, names) = (self.formula(), self.formula().names());
        if !evaluate_with(formula, &value, |_| ()) {
            return Err(Diagnostic::internal("the formula is false under the model found"));
        }
        let naming = self.naming(names);
        let true_variables: Vec<Var> = names
            .variables()
            .filter(|&var| value(var))
            .map(|var| naming.number(var.lit(true)).var())
            .collect();
        let count = self.dimacs().map_or(names.len() as u32, |file| file.cnf.variable_count());
        Ok(Model::new(count, &true_variables))
    }

    /// A model of the input for one of [`Problem::cnf`], which is the input itself only for DIMACS.
    pub(crate) fn decoded(&self, model: Model) -> Result<Model, Diagnostic> {
        if self.is_numbered() { Ok(model) } else { self.checked_model(|var| model.value(var)) }
    }

    /// The literals of a model that matter, in order of variable.
    pub(crate) fn implicant(&self, model: &Model) -> Vec<Lit> {
        match &self.0 {
            Content::Clauses(file, _) => verdict_query::implicant(&file.cnf, model, &[]),
            Content::Formulas(written) => verdict_logic::implicant(&written.formula, |var| model.value(var)),
        }
    }

    /// In JSON, signed integers, or `"p"` and `"!p"`.
    pub(crate) fn literals_as_json(&self, literals: &[Lit]) -> Value {
        if self.is_numbered() {
            return literals.iter().map(|literal| literal.to_dimacs()).collect();
        }
        let naming = self.naming(self.formula().names());
        literals.iter().map(|&literal| naming.literal(literal)).collect()
    }

    /// In JSON, those values of a model of formulas that answers show and that pass the test.
    pub(crate) fn shown_as_json(&self, model: &Model, is_wanted: impl Fn(Lit) -> bool) -> Value {
        let (names, naming) = (self.formula().names(), self.naming(self.formula().names()));
        let literals = naming.shown(|var| model.value(var)).into_iter();
        naming.valuation(
            literals.filter(|&literal| is_wanted(literal) && self.shows(names.name(literal.var()))),
        )
    }

    /// Clauses and a scope with the same count, in the form that is quickest to count.
    pub(crate) fn for_counting(&self, scope: Scope) -> Result<(Cow<'_, Cnf>, Scope), Diagnostic> {
        match &self.0 {
            Content::Clauses(file, _) => Ok((Cow::Borrowed(&file.cnf), scope)),
            Content::Formulas(written) => {
                let cnf = tseitin(&written.formula, |_| ())?;
                let scope = scope.with_determined(written.formula.names().len() as u32, &cnf);
                Ok((Cow::Owned(cnf), scope))
            }
        }
    }

    /// What a preprocessor says that the count must be multiplied by.
    pub(crate) fn multiplier(&self) -> &[Factor] {
        self.dimacs().map_or(&[], |file| &file.multiplier)
    }

    pub(crate) fn weights(&self) -> &[(Lit, Weight)] {
        self.dimacs().map_or(&[], |file| &file.weights)
    }

    pub(crate) fn is_projected(&self) -> bool {
        self.dimacs().is_some_and(|file| file.projection.is_some()) || self.has_show()
    }

    pub(crate) fn is_weighted(&self) -> bool {
        self.dimacs().is_some_and(|file| file.is_weighted)
    }

    /// Whether the input is `p inccnf`.
    pub fn has_calls(&self) -> bool {
        self.calls().is_some()
    }

    /// Whether the input says that its calls are cubes.
    pub(crate) fn has_cubes(&self) -> bool {
        self.dimacs().is_some_and(|file| file.has_cubes)
    }
}
