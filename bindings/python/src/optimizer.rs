//! The best model: of a model's aims, or of weighted clauses and linear constraints.

use std::sync::{Mutex, MutexGuard};

use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;
use verdict_sat::{Canceller, Error, Limits, Model, Number, Optimum};

use crate::errors::exception;
use crate::linear::{Linear, number};
use crate::literals::literals;
use crate::signals::ask;
use crate::threads;

/// Finds the model of hard constraints in which the false soft clauses weigh least. Constraints can be added and
/// weights changed between calls. Numbers may be of any size.
#[pyclass(frozen, module = "verdict_sat")]
pub struct Optimizer(Mutex<verdict_sat::Optimizer>);

#[pymethods]
impl Optimizer {
    #[new]
    fn new() -> Self {
        Self(Mutex::default())
    }

    /// Requires one of the literals to be true.
    fn add_clause(&self, clause: &Bound<'_, PyAny>) -> PyResult<()> {
        let clause = literals(Some(clause))?;
        self.inner()?.add_clause(clause).map_err(exception)
    }

    /// Compares the sum of the coefficients of the true literals with a bound. Each term is `(coefficient, literal)`.
    fn add_linear(
        &self,
        terms: &Bound<'_, PyAny>,
        comparison: &str,
        bound: &Bound<'_, PyAny>,
    ) -> PyResult<()> {
        let Linear { terms, comparison, bound } = Linear::read(terms, comparison, bound)?;
        self.inner()?.add_linear(terms, comparison, bound).map_err(exception)
    }

    /// Adds a clause that costs its weight when it is false, and gives its number for `set_weight`.
    #[pyo3(signature = (clause, weight = None), text_signature = "($self, clause, weight=1)")]
    fn add_soft(&self, clause: &Bound<'_, PyAny>, weight: Option<&Bound<'_, PyAny>>) -> PyResult<usize> {
        let (clause, weight) = (literals(Some(clause))?, weight.map_or(Ok(1.into()), number)?);
        self.inner()?.add_soft(clause, weight).map_err(exception)
    }

    /// Changes the weight of a soft clause. At 0 it costs nothing.
    fn set_weight(&self, soft: usize, weight: &Bound<'_, PyAny>) -> PyResult<()> {
        let weight = number(weight)?;
        self.inner()?.set_weight(soft, weight).map_err(exception)
    }

    /// The best model, or at the timeout the best so far. `follow` is called with each better model and bound.
    #[pyo3(signature = (*, timeout = None, threads = None, follow = None))]
    fn optimize(
        &self,
        py: Python<'_>,
        timeout: Option<f64>,
        threads: Option<&Bound<'_, PyAny>>,
        follow: Option<Py<PyAny>>,
    ) -> PyResult<Py<PyAny>> {
        let (count, mut guard) = (threads::count(threads)?, self.inner()?);
        let inner = &mut *guard;
        let model = |py: Python<'_>, model: &Model| {
            Ok(model.literals().collect::<Vec<_>>().into_pyobject(py)?.unbind())
        };
        search(py, timeout, follow, model, |limits, follow| {
            inner.set_limits(limits);
            inner.set_threads(count);
            inner.optimize_with(follow)
        })
    }
}

impl Optimizer {
    fn inner(&self) -> PyResult<MutexGuard<'_, verdict_sat::Optimizer>> {
        self.0.try_lock().map_err(|_| PyRuntimeError::new_err("the optimizer is busy with another call"))
    }
}

/// Runs a search that Ctrl-C, a timeout, or an exception from `follow` can end.
pub fn search<M: Send>(
    py: Python<'_>,
    timeout: Option<f64>,
    follow: Option<Py<PyAny>>,
    model: fn(Python<'_>, &M) -> PyResult<Py<PyAny>>,
    work: impl FnOnce(Limits, &mut dyn FnMut(&Optimum<M>)) -> Result<Optimum<M>, Error> + Send,
) -> PyResult<Py<PyAny>> {
    let convert = |py: Python<'_>, optimum: &Optimum<M>| {
        let status = match (optimum.model(), optimum.reason()) {
            (Some(_), None) if optimum.cost().is_some() => "optimal",
            (Some(_), _) => "sat",
            (None, None) => "unsat",
            (None, Some(_)) => "unknown",
        };
        let integer = |number: &Number| {
            py.import("verdict_sat._optimum")?.call_method1("integer", (number.to_string(),))
        };
        let costs = optimum.costs().iter().map(integer).collect::<PyResult<Vec<_>>>()?;
        let fields = (
            status,
            optimum.model().map(|it| model(py, it)).transpose()?,
            costs,
            optimum.bound().map(integer).transpose()?,
        );
        Ok::<_, PyErr>(py.import("verdict_sat._optimum")?.call_method1("Optimum", fields)?.unbind())
    };
    let (canceller, mut raised) = (Canceller::new(), None);
    let optimum = ask(py, timeout, |limits| {
        work(limits.canceller(&canceller), &mut |optimum| {
            if let Some(follow) = follow.as_ref().filter(|_| raised.is_none()) {
                raised = Python::attach(|py| follow.call1(py, (convert(py, optimum)?,)))
                    .err()
                    .inspect(|_| canceller.cancel());
            }
        })
    })?;
    raised.map_or_else(|| convert(py, &optimum), Err)
}
