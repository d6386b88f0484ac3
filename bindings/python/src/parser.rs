//! Formulas and models from text.

use std::ffi::CString;

use pyo3::prelude::*;
use verdict_sat::{Caret, Parser, Syntax};

use crate::errors::{ParseWarning, choose, exception, with_keywords};
use crate::formula::Formula;

pub const SYNTAXES: [(&str, Syntax); 6] = [
    ("standard", Syntax::Standard),
    ("algebra", Syntax::Algebra),
    ("limboole", Syntax::Limboole),
    ("course", Syntax::Course),
    ("cours", Syntax::Course),
    ("code", Syntax::Code),
];

/// Reads a formula or a model as the `verdict` program does. Several lines stand for their conjunction.
///
/// `data` gives or overrides the model's `let`s. It is a mapping, or the `Path` of a JSON file. `force` lifts the
/// limit on the size of a model.
#[pyfunction]
#[pyo3(signature = (text, *, syntax = "standard", caret = None, data = None, force = false))]
pub fn parse(
    py: Python<'_>,
    text: &str,
    syntax: &str,
    caret: Option<&str>,
    data: Option<&Bound<'_, PyAny>>,
    force: bool,
) -> PyResult<Formula> {
    let data = data.map(|data| py.import("verdict_sat._data")?.call_method1("as_json", (data,))?.extract());
    let source =
        Source(text.to_owned(), syntax.to_owned(), caret.map(str::to_owned), data.transpose()?, force);
    let (formula, warnings) = source.parse(py)?;
    for warning in warnings {
        PyErr::warn(py, &py.get_type::<ParseWarning>(), &CString::new(with_keywords(&warning))?, 1)?;
    }
    Ok(formula)
}

/// The arguments of [`parse`] in their order, with the data as JSON.
#[derive(Clone, FromPyObject, IntoPyObject)]
pub struct Source(String, String, Option<String>, Option<Vec<u8>>, bool);

impl Source {
    /// The formula, and the warnings about it.
    pub fn parse(self, py: Python<'_>) -> PyResult<(Formula, Vec<String>)> {
        let Self(text, syntax, caret, data, is_forced) = &self;
        let caret =
            caret.as_ref().map(|word| choose("caret", word, &[("and", Caret::And), ("xor", Caret::Xor)]));
        let mut parser = Parser::new().syntax(choose("syntax", syntax, &SYNTAXES)?).caret(caret.transpose()?);
        if let Some(json) = data {
            parser = parser.data(&json[..]).map_err(exception)?;
        }
        if *is_forced {
            parser = parser.force();
        }
        let rules = py.detach(|| parser.parse(text)).map_err(exception)?;
        let warnings = rules.warnings().to_vec();
        Ok((Formula::of_text(rules, self), warnings))
    }
}
