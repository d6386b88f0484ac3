//! Formulas in pickles.
//!
//! A pickle names `unpickle`, with a kind and its parts. People keep pickles, so the name and the kinds never change. A
//! formula that knows its rules is stored as the way in which it was made, which brings back its labels and its aims.

use std::sync::Arc;

use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyList, PyTuple};
use verdict_sat::Formula as Inner;

use crate::errors::exception;
use crate::formula::Formula;
use crate::parser::Source;

/// How the rules of a formula were made.
#[derive(Clone)]
pub enum Recipe {
    Parsed(Arc<Source>),
    Listed(Vec<Inner>),
    /// A text with aims, and the rules that `&` has added to it.
    Extended(Arc<Source>, Vec<Inner>),
}

impl Recipe {
    pub fn and(&self, rule: &Inner) -> Self {
        let with = |rules: &[Inner]| [rules, std::slice::from_ref(rule)].concat();
        match self {
            Self::Parsed(source) => Self::Extended(Arc::clone(source), with(&[])),
            Self::Listed(rules) => Self::Listed(with(rules)),
            Self::Extended(source, rules) => Self::Extended(Arc::clone(source), with(rules)),
        }
    }
}

/// The arguments of [`unpickle`].
pub fn arguments<'py>(
    py: Python<'py>,
    formula: &Inner,
    recipe: Option<&Recipe>,
) -> PyResult<Bound<'py, PyTuple>> {
    let (kind, source, rules) = match recipe {
        None => ("formula", None, std::slice::from_ref(formula)),
        Some(Recipe::Listed(rules)) => ("list", None, &rules[..]),
        Some(Recipe::Parsed(source)) => ("text", Some(source), &[][..]),
        Some(Recipe::Extended(source, rules)) => ("text", Some(source), &rules[..]),
    };
    let rules = PyList::new(py, rules.iter().map(|rule| PyBytes::new(py, &rule.to_bytes())))?;
    (kind, source.map(|source| Source::clone(source)), rules).into_pyobject(py)
}

#[pyfunction]
pub fn unpickle(
    py: Python<'_>,
    kind: &str,
    source: Option<Source>,
    rules: Vec<Vec<u8>>,
) -> PyResult<Formula> {
    let rules = rules.iter().map(|bytes| Inner::from_bytes(bytes).map_err(exception));
    let rules: Vec<Inner> = rules.collect::<PyResult<_>>()?;
    match (kind, source, &rules[..]) {
        ("formula", None, [formula]) => Ok(formula.clone().into()),
        ("list", None, _) => Ok(Formula::of_list(rules)),
        ("text", Some(source), _) => {
            Ok(rules.iter().fold(source.parse(py)?.0, |formula, rule| formula.and_rule(rule)))
        }
        _ => Err(PyValueError::new_err("the pickle is damaged, or comes from a later release")),
    }
}
