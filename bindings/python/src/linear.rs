//! Linear constraints as Python writes them, with whole numbers of any size.

use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use pyo3::types::PyInt;
use verdict_sat::{Comparison, Number};

use crate::errors::{choose, exception};

pub struct Linear {
    pub terms: Vec<(Number, i32)>,
    pub comparison: Comparison,
    pub bound: Number,
}

impl Linear {
    /// Each term is `(coefficient, literal)`.
    pub fn read(terms: &Bound<'_, PyAny>, comparison: &str, bound: &Bound<'_, PyAny>) -> PyResult<Self> {
        let signs = [
            (">=", Comparison::AtLeast),
            ("<=", Comparison::AtMost),
            ("==", Comparison::Exactly),
            ("=", Comparison::Exactly),
        ];
        let term = |term: PyResult<Bound<'_, PyAny>>| {
            let [coefficient, literal]: [Bound<'_, PyAny>; 2] = term?.extract()?;
            Ok((number(&coefficient)?, crate::literals::literal(&literal)?))
        };
        let terms: Vec<(Number, i32)> = terms.try_iter()?.map(term).collect::<PyResult<_>>()?;
        let (comparison, bound) = (choose("comparison", comparison, &signs)?, number(bound)?);
        Ok(Self { terms, comparison, bound })
    }
}

pub fn number(value: &Bound<'_, PyAny>) -> PyResult<Number> {
    if let Ok(small) = value.extract::<i64>() {
        return Ok(small.into());
    }
    let whole = value.py().import("operator")?.call_method1("index", (value,));
    let whole = whole
        .map_err(|_| PyTypeError::new_err(format!("weights and bounds are whole numbers, not {value:?}")))?;
    // `str` refuses an integer of many digits, and a decimal does not.
    let decimal = value
        .py()
        .import("decimal")?
        .call_method1("Decimal", (value.py().get_type::<PyInt>().call1((whole,))?,))?;
    decimal.str()?.to_cow()?.parse().map_err(exception)
}
