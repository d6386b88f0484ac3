//! Files of any kind. `verdict_sat.read` makes a formula or a problem of what it gets here.

use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use verdict_sat::Contents;

use crate::errors::{choose, exception};
use crate::parser::SYNTAXES;

/// The constraints of a file over numbered variables.
#[pyclass(frozen, module = "verdict_sat._native")]
pub struct File(pub Contents);

#[derive(IntoPyObject)]
pub enum Read {
    Text(String),
    Numbered(File),
}

/// The text of a file of formulas, or else its constraints.
#[pyfunction]
pub fn read_file(py: Python<'_>, name: &str, contents: &[u8], syntax: &str) -> PyResult<Read> {
    let syntax = choose("syntax", syntax, &SYNTAXES)?;
    Ok(match py.detach(|| Contents::read(name, contents, syntax)).map_err(exception)? {
        Contents::Text(text) => Read::Text(text),
        numbered => Read::Numbered(File(numbered)),
    })
}

#[pymethods]
impl File {
    pub fn variable_count(&self) -> u32 {
        match &self.0 {
            Contents::Clauses(cnf) => cnf.variable_count(),
            Contents::Linear(constraints) => constraints.variable_count(),
            Contents::Text(_) => 0,
        }
    }

    pub fn names(&self) -> Vec<(&str, i32)> {
        match &self.0 {
            Contents::Clauses(cnf) => cnf.names().collect(),
            Contents::Linear(constraints) => constraints.names().collect(),
            Contents::Text(_) => Vec::new(),
        }
    }

    /// A list that left out the other constraints would be another problem.
    fn clauses(&self) -> PyResult<Vec<Vec<i32>>> {
        match &self.0 {
            Contents::Clauses(cnf) if !cnf.has_xors() => Ok(cnf.clauses().collect()),
            _ => {
                Err(PyTypeError::new_err("the file holds more than clauses: give it to `Solver.add_formula`"))
            }
        }
    }
}
