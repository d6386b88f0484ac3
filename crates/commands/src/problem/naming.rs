//! Named variables as the user knows them: by number if the input was DIMACS, and by name otherwise.

use std::collections::HashMap;

use serde_json::Value;
use verdict_cnf::dimacs::{Dimacs, Name};
use verdict_cnf::{Clauses, Cnf, Lit, Var};
use verdict_logic::Names;

use super::{Problem, translate};

pub struct Naming<'a> {
    problem: &'a Problem,
    names: &'a Names,
    /// For each variable, the one that DIMACS has in its place.
    numbers: Vec<Var>,
    is_auxiliary: Vec<bool>,
}

impl Problem {
    /// What these variables of [`Problem::cnf`] are called.
    pub(crate) fn names_of(&self, variables: impl Iterator<Item = Var>) -> Vec<String> {
        let Some(dimacs) = self.dimacs() else {
            return variables.map(|var| self.formula().names().name(var).to_owned()).collect();
        };
        let taken: Names = dimacs.names.iter().map(|name| &name.text).collect();
        let name = |var| match dimacs.names.binary_search_by_key(&var, |name| name.var) {
            Ok(position) => dimacs.names[position].text.clone(),
            Err(_) => translate::made_up_name(var, |name| taken.find(name).is_some()),
        };
        variables.map(name).collect()
    }
}

impl<'a> Naming<'a> {
    pub(super) fn new(problem: &'a Problem, names: &'a Names) -> Self {
        let (numbers, is_auxiliary) = match problem.dimacs() {
            None => names.variables().map(|var| (var, problem.is_auxiliary_name(names.name(var)))).unzip(),
            Some(dimacs) => {
                let given: HashMap<&str, &Name> =
                    dimacs.names.iter().map(|name| (&*name.text, name)).collect();
                let trace = |name| match given.get(name) {
                    Some(name) => (name.var, name.is_auxiliary),
                    None => (translate::number_in(name).expect("the name comes from this input"), false),
                };
                names.iter().map(trace).unzip()
            }
        };
        Self { problem, names, numbers, is_auxiliary }
    }

    /// Whether the variable is an encoding's auxiliary variable, which no answer shows.
    pub(crate) fn is_auxiliary(&self, var: Var) -> bool {
        self.is_auxiliary[var.index()]
    }

    /// The literal in the numbers of the input, or as it is if that has none.
    pub(crate) fn number(&self, literal: Lit) -> Lit {
        self.numbers[literal.var().index()].lit(literal.is_positive())
    }

    /// In JSON, a signed integer, or `"p"` or `"!p"`. A variable is its positive literal.
    pub(crate) fn literal(&self, literal: Lit) -> Value {
        match self.problem.dimacs() {
            Some(_) => self.number(literal).to_dimacs().into(),
            None => {
                format!("{}{}", if literal.is_positive() { "" } else { "!" }, self.names.name(literal.var()))
                    .into()
            }
        }
    }

    /// In JSON, clauses or terms as lists of literals.
    pub(crate) fn clauses(&self, clauses: &Clauses) -> Value {
        clauses
            .iter()
            .map(|clause| clause.iter().map(|&literal| self.literal(literal)).collect::<Value>())
            .collect()
    }

    /// The true literal of each variable but the auxiliary variables, in the order in which the user counts them.
    pub(crate) fn shown(&self, value: impl Fn(Var) -> bool) -> Vec<Lit> {
        let variables = self.names.variables().filter(|&var| !self.is_auxiliary(var));
        let mut literals: Vec<Lit> = variables.map(|var| var.lit(value(var))).collect();
        literals.sort_by_key(|&literal| self.number(literal));
        literals
    }

    /// In JSON, a list of signed integers, or an object from names to booleans.
    pub(crate) fn model(&self, value: impl Fn(Var) -> bool) -> Value {
        self.valuation(self.shown(value).into_iter())
    }

    /// The same for the variables of these literals.
    pub(crate) fn valuation(&self, literals: impl Iterator<Item = Lit>) -> Value {
        match self.problem.dimacs() {
            Some(_) => literals.map(|literal| self.literal(literal)).collect(),
            None => literals.map(|literal| (self.names.name(literal.var()), literal.is_positive())).collect(),
        }
    }

    /// Clauses as a DIMACS file, with the input's own numbers, names, marks, projection, multiplier and weights.
    pub(crate) fn dimacs(&self, clauses: &Clauses) -> Dimacs {
        let mut file = match self.problem.dimacs() {
            Some(input) => Dimacs {
                cnf: Cnf::over(input.cnf.variable_count()),
                names: input.names.clone(),
                projection: input.projection.clone(),
                multiplier: input.multiplier.clone(),
                weights: input.weights.clone(),
                ..Dimacs::default()
            },
            None => {
                let name = |var| Name {
                    var,
                    text: self.names.name(var).to_owned(),
                    is_auxiliary: self.is_auxiliary(var),
                };
                let names = self.names.variables().map(name).collect();
                let shown = self.names.variables().filter(|&var| self.problem.shows(self.names.name(var)));
                let projection = self.problem.has_show().then(|| shown.collect());
                Dimacs { cnf: Cnf::over(self.names.len() as u32), names, projection, ..Dimacs::default() }
            }
        };
        for clause in translate::renumber(clauses, |literal| self.number(literal)).iter() {
            file.cnf.add_clause(clause).expect("a copy is no larger than its original");
        }
        file
    }
}
