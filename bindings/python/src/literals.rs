//! Clauses as Python writes them: any iterable of anything that is an integer.
//!
//! Text and bytes are refused, though they can be iterated: `b"12"` would be the clause `[49, 50]`.

use pyo3::exceptions::{PyMemoryError, PyOverflowError, PyTypeError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::{PyByteArray, PyBytes, PyIterator, PyList, PyMemoryView, PyString, PyTuple};
use verdict_sat::Cnf;

use crate::arrays;
use crate::errors::exception;

/// What the library's own copy of the clauses may need while it grows, for each of their numbers.
const BYTES_PER_NUMBER: usize = 12;

/// The literals, all of them checked. Nothing stands for none.
#[pyfunction]
pub fn literals(iterable: Option<&Bound<'_, PyAny>>) -> PyResult<Vec<i32>> {
    let mut numbers = Vec::new();
    iterable.map_or(Ok(()), |iterable| for_each_item(iterable, |item| push(&mut numbers, literal(item)?)))?;
    Ok(numbers)
}

/// The clauses of an iterable or of an array.
pub fn clauses(iterable: &Bound<'_, PyAny>) -> PyResult<Cnf> {
    let mut numbers = Vec::new();
    if !arrays::read_clauses(iterable, &mut numbers)? {
        for clause in items(iterable, "a list of clauses, such as [[1, -2], [2]]")? {
            for_each_item(&clause?, |item| push(&mut numbers, literal(item)?))?;
            push(&mut numbers, 0)?;
        }
    }
    std::hint::black_box(Vec::<u8>::new())
        .try_reserve(BYTES_PER_NUMBER * numbers.len())
        .map_err(no_memory)?;
    let mut cnf = Cnf::new();
    cnf.add_clauses(&numbers).map_err(exception)?;
    Ok(cnf)
}

/// Shows `visit` each member of a list of literals.
#[inline]
pub fn for_each_item<'py>(
    iterable: &Bound<'py, PyAny>,
    mut visit: impl FnMut(&Bound<'py, PyAny>) -> PyResult<()>,
) -> PyResult<()> {
    // Nearly all are one of the first two, which need no iterator.
    if let Ok(list) = iterable.cast_exact::<PyList>() {
        list.iter().try_for_each(|item| visit(&item))
    } else if let Ok(tuple) = iterable.cast_exact::<PyTuple>() {
        tuple.iter_borrowed().try_for_each(|item| visit(&item))
    } else {
        items(iterable, "a list of literals, such as [1, -2]")?.try_for_each(|item| visit(&item?))
    }
}

/// An iterator may never end, and running out of memory must not end the interpreter.
#[inline]
pub fn push(numbers: &mut Vec<i32>, number: i32) -> PyResult<()> {
    numbers.try_reserve(1).map_err(no_memory)?;
    numbers.push(number);
    Ok(())
}

fn no_memory(_: std::collections::TryReserveError) -> PyErr {
    PyMemoryError::new_err("there is no memory left for these clauses")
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

#[inline]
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
