//! Clauses in bulk, from NumPy or anything else that shows its integers as a buffer.
//!
//! No Python object is made for a literal. The buffer is read through a `memoryview`, since the stable ABI of Python 3.10
//! has no other way.

use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyList, PyMemoryView};

use crate::literals::push;

/// If this is an array of signed integers, appends its clauses, each ended by 0. A row is a clause, which zeros may fill
/// up. In one dimension, a zero ends each clause.
pub fn read_clauses(object: &Bound<'_, PyAny>, numbers: &mut Vec<i32>) -> PyResult<bool> {
    let view = (!object.is_exact_instance_of::<PyList>()).then(|| PyMemoryView::from(object).ok()).flatten();
    let Some(view) = view else { return Ok(false) };
    let (format, shape): (String, Vec<usize>) =
        (view.getattr("format")?.extract()?, view.getattr("shape")?.extract()?);
    let is_signed = matches!(format.trim_start_matches(['@', '=']), "b" | "h" | "i" | "l" | "q" | "n");
    let width = match shape[..] {
        [_] if is_signed => None,
        [_, width] if is_signed && width > 0 => Some(width),
        _ => return Ok(false),
    };
    let (size, bytes): (usize, _) = (view.getattr("itemsize")?.extract()?, view.call_method0("tobytes")?);
    let items = bytes.cast::<PyBytes>()?.as_bytes().chunks_exact(size).map(integer);
    let mut has_ended = false;
    for (index, item) in items.enumerate() {
        let number = i32::try_from(item).ok().filter(|&number| number != i32::MIN).ok_or_else(|| {
            PyValueError::new_err(format!("{item} is not a literal: variables end at {}", i32::MAX))
        })?;
        let Some(width) = width else {
            push(numbers, number)?;
            continue;
        };
        match number {
            0 => has_ended = true,
            _ if has_ended => {
                return Err(PyValueError::new_err(format!("row {} has a literal after a 0", index / width)));
            }
            _ => push(numbers, number)?,
        }
        if index % width == width - 1 {
            has_ended = false;
            push(numbers, 0)?;
        }
    }
    Ok(true)
}

fn integer(bytes: &[u8]) -> i64 {
    match *bytes {
        [a] => (a as i8).into(),
        [a, b] => i16::from_ne_bytes([a, b]).into(),
        [a, b, c, d] => i32::from_ne_bytes([a, b, c, d]).into(),
        _ => i64::from_ne_bytes(bytes.try_into().expect("no integer has more than eight bytes")),
    }
}
