//! Formulas and models from text.

use std::ffi::CString;

use pyo3::prelude::*;
use pyo3::types::PyBytes;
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
    let caret =
        caret.map(|word| choose("caret", word, &[("and", Caret::And), ("xor", Caret::Xor)])).transpose()?;
    let mut parser = Parser::new().syntax(choose("syntax", syntax, &SYNTAXES)?).caret(caret);
    if let Some(data) = data {
        let json = py.import("verdict_sat._data")?.call_method1("as_json", (data,))?;
        parser = parser.data(json.cast::<PyBytes>()?.as_bytes()).map_err(exception)?;
    }
    if force {
        parser = parser.force();
    }
    let rules = py.detach(|| parser.parse(text)).map_err(exception)?;
    for warning in rules.warnings() {
        PyErr::warn(py, &py.get_type::<ParseWarning>(), &CString::new(with_keywords(warning))?, 1)?;
    }
    Ok(rules.into())
}
