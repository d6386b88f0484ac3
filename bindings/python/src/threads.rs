//! The `threads` argument: a number from 1, or "auto".

use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

/// The count as the library takes it.
pub fn count(threads: Option<&Bound<'_, PyAny>>) -> PyResult<usize> {
    let Some(threads) = threads else { return Ok(1) };
    match threads.extract() {
        Ok(count @ 1..) => Ok(count),
        _ if threads.extract::<&str>().is_ok_and(|word| word == "auto") => Ok(0),
        _ => Err(PyValueError::new_err(format!(
            "threads must be 'auto' or a whole number from 1, not {}",
            threads.repr()?
        ))),
    }
}
