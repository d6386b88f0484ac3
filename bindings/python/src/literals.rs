//! Clauses as Python writes them: any iterable of anything that is an integer.
//!
//! Text and bytes are refused, though they can be iterated: `b"12"` would be the clause `[49, 50]`.

use pyo3::exceptions::{PyOverflowError, PyTypeError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::{PyByteArray, PyBytes, PyIterator, PyMemoryView, PyString};

/// The literals, all of them checked. Nothing stands for none.
#[pyfunction]
pub fn literals(iterable: Option<&Bound<'_, PyAny>>) -> PyResult<Vec<i32>> {
    let Some(iterable) = iterable else { return Ok(Vec::new()) };
    items(iterable, "a list of literals, such as [1, -2]")?.map(|item| literal(&item?)).collect()
}

/// The literals of each clause.
pub fn clauses<'py>(
    iterable: &Bound<'py, PyAny>,
) -> PyResult<impl Iterator<Item = PyResult<Vec<i32>>> + use<'py>> {
    Ok(items(iterable, "a list of clauses, such as [[1, -2], [2]]")?.map(|clause| literals(Some(&clause?))))
}

fn items<'py>(iterable: &Bound<'py, PyAny>, expected: &str) -> PyResult<Bound<'py, PyIterator>> {
    match iterable.try_iter() {
        Ok(items) if !is_text(iterable)? => Ok(items),
        Err(error) if !error.is_instance_of::<PyTypeError>(iterable.py()) => Err(error),
        _ => {
            let shown = iterable.py().import("reprlib")?.call_method1("repr", (iterable,))?;
            Err(PyTypeError::new_err(format!("expected {expected}, not {shown}")))
        }
    }
}

fn is_text(object: &Bound<'_, PyAny>) -> PyResult<bool> {
    if object.is_instance_of::<PyMemoryView>() {
        // A view of an array of integers has another format.
        return Ok(matches!(object.getattr("format")?.extract()?, "B" | "c"));
    }
    Ok(object.is_instance_of::<PyString>()
        || object.is_instance_of::<PyBytes>()
        || object.is_instance_of::<PyByteArray>())
}

pub fn literal(item: &Bound<'_, PyAny>) -> PyResult<i32> {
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
