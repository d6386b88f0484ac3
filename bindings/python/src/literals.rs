//! Clauses as Python writes them: any iterable of anything that is an integer.

use pyo3::exceptions::{PyOverflowError, PyTypeError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::PyString;

/// The literals, all of them checked. Nothing stands for none.
pub fn literals(iterable: Option<&Bound<'_, PyAny>>) -> PyResult<Vec<i32>> {
    let Some(iterable) = iterable else { return Ok(Vec::new()) };
    let items = match iterable.try_iter() {
        Ok(items) if !iterable.is_instance_of::<PyString>() => items,
        Err(error) if !error.is_instance_of::<PyTypeError>(iterable.py()) => return Err(error),
        _ => {
            let message = format!("expected a list of literals, such as [1, -2], not {}", iterable.repr()?);
            return Err(PyTypeError::new_err(message));
        }
    };
    items.map(|item| literal(&item?)).collect()
}

fn literal(item: &Bound<'_, PyAny>) -> PyResult<i32> {
    match item.extract::<i32>() {
        Ok(0) => Err(PyValueError::new_err(
            "0 is not a literal: variables start at 1, and a clause needs no final 0",
        )),
        Ok(number) if number != i32::MIN => Ok(number),
        Err(error) if !error.is_instance_of::<PyOverflowError>(item.py()) => {
            let kind = item.get_type().name()?;
            Err(PyTypeError::new_err(format!(
                "a literal must be an integer, not the {kind} {}",
                item.repr()?
            )))
        }
        _ => Err(PyValueError::new_err(format!("{item} is not a literal: variables end at {}", i32::MAX))),
    }
}
