//! Models, as dictionaries and one at a time.

use std::iter::Take;
use std::sync::Mutex;

use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;
use pyo3::types::PyDict;
use verdict_sat::{Formula, Valuation};

use crate::errors::exception;
use crate::signals::Signals;

pub fn dictionary<'py>(py: Python<'py>, valuation: &Valuation) -> PyResult<Bound<'py, PyDict>> {
    let dictionary = PyDict::new(py);
    valuation.iter().try_for_each(|(name, value)| dictionary.set_item(name, value))?;
    Ok(dictionary)
}

/// An iterator over the models of a formula.
#[pyclass(frozen, module = "verdict_sat._native")]
pub struct Models {
    pub rest: Mutex<Take<verdict_sat::Models<Formula>>>,
    pub signals: Signals,
}

#[pymethods]
impl Models {
    fn __iter__(this: Bound<'_, Self>) -> Bound<'_, Self> {
        this
    }

    fn __next__<'py>(&self, py: Python<'py>) -> PyResult<Option<Bound<'py, PyDict>>> {
        // A loop such as that of `list` never looks at signals itself.
        py.check_signals()?;
        let mut rest =
            self.rest.try_lock().map_err(|_| PyRuntimeError::new_err("the iterator is already running"))?;
        let rest = &mut *rest;
        let model = self.signals.run(py, || rest.next())?.transpose().map_err(exception)?;
        model.map(|model| dictionary(py, &model)).transpose()
    }
}
