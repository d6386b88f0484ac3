//! The arguments of a solver's calls that may hold names beside numbers.

use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::PyString;
use verdict_sat::Solver;

use super::state::State;
use crate::formula::Formula;
use crate::literals::{for_each_item, literal};

/// Literals whose names have yet to get their numbers.
#[derive(Default)]
pub struct Mixed {
    pub numbers: Vec<i32>,
    /// The position of each name, with whether it is not negated.
    names: Vec<(usize, String, bool)>,
}

impl Mixed {
    /// A name is a text, negated by `!` or `~` before it, or a formula that is a literal.
    pub fn read(iterable: Option<&Bound<'_, PyAny>>) -> PyResult<Self> {
        let mut mixed = Self::default();
        let Some(iterable) = iterable else { return Ok(mixed) };
        for_each_item(iterable, |item| {
            let number = literal(item).or_else(|error| {
                let (name, is_positive) = name(item)?.ok_or(error)?;
                mixed.names.push((mixed.numbers.len(), name, is_positive));
                Ok::<_, PyErr>(0)
            })?;
            mixed.numbers.push(number);
            Ok(())
        })?;
        Ok(mixed)
    }

    /// Fills in the numbers, and gives each named literal with its text. An unknown name is nearly always a slip.
    pub fn resolve(&mut self, state: &State) -> PyResult<Vec<(i32, String)>> {
        let named = self.names.drain(..).map(|(position, name, is_positive)| {
            let number = known_literal(&state.solver, &name, is_positive)?;
            self.numbers[position] = number;
            Ok((number, if is_positive { name } else { format!("!{name}") }))
        });
        named.collect()
    }
}

fn known_literal(solver: &Solver, name: &str, is_positive: bool) -> PyResult<i32> {
    // A name may itself begin with such a sign.
    let negated = || Some(-solver.number_of(name.strip_prefix(['!', '~', '-', '¬'])?)?);
    let unknown = || {
        PyValueError::new_err(format!(
            "the solver has no variable {name:?}; `add_formula` or `variable` makes one"
        ))
    };
    solver.number_of(name).or_else(negated).map(|it| if is_positive { it } else { -it }).ok_or_else(unknown)
}

fn name(item: &Bound<'_, PyAny>) -> PyResult<Option<(String, bool)>> {
    if let Ok(text) = item.cast::<PyString>() {
        return Ok(Some((text.to_cow()?.into_owned(), true)));
    }
    let Ok(formula) = item.cast::<Formula>() else { return Ok(None) };
    let formula = formula.get().inner();
    match formula.clauses().as_deref() {
        Some([clause]) if clause.len() == 1 => {
            Ok(Some((clause[0].name().to_owned(), clause[0].is_positive())))
        }
        _ => Err(PyValueError::new_err(format!(
            "{formula} is not a literal: add `switch >> ({formula})`, and assume the switch"
        ))),
    }
}
