//! Ctrl-C during work that runs without the interpreter lock.
//!
//! Python only notes a signal, and runs its handler when asked. So the work takes the lock for a moment,
//! now and then, and keeps whatever the handler raises.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use verdict_sat::{Error, Limits};

use crate::errors::exception;

/// Taking the lock can mean waiting for another thread, so it is not done more often than this.
const INTERVAL: Duration = Duration::from_millis(100);

#[derive(Clone)]
pub struct Signals(Arc<Mutex<(Instant, Option<PyErr>)>>);

impl Signals {
    pub fn new() -> Self {
        Self(Arc::new(Mutex::new((Instant::now(), None))))
    }

    /// Limits that end the work once a handler raises an exception.
    pub fn limits(&self) -> Limits {
        let signals = self.clone();
        Limits::new().stop_when(move || {
            if signals.state().0.elapsed() < INTERVAL {
                return false;
            }
            let raised = Python::try_attach(|py| py.check_signals().err()).flatten();
            let has_raised = raised.is_some();
            *signals.state() = (Instant::now(), raised);
            has_raised
        })
    }

    /// Runs work under such limits, and raises what has ended it.
    pub fn run<T: Send>(&self, py: Python<'_>, work: impl FnOnce() -> T + Send) -> PyResult<T> {
        self.run_attached(|| py.detach(work))
    }

    /// The same for work that calls Python, and so keeps the interpreter lock.
    pub fn run_attached<T>(&self, work: impl FnOnce() -> T) -> PyResult<T> {
        self.state().0 = Instant::now();
        let result = work();
        self.state().1.take().map_or(Ok(result), Err)
    }

    fn state(&self) -> MutexGuard<'_, (Instant, Option<PyErr>)> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// Runs a query that Ctrl-C and a timeout in seconds can end.
pub fn ask<T: Send>(
    py: Python<'_>,
    timeout: Option<f64>,
    work: impl FnOnce(Limits) -> Result<T, Error> + Send,
) -> PyResult<T> {
    let signals = Signals::new();
    let limits = within(signals.limits(), timeout)?;
    signals.run(py, || work(limits))?.map_err(exception)
}

/// The limits with a timeout in seconds.
pub fn within(limits: Limits, timeout: Option<f64>) -> PyResult<Limits> {
    match timeout {
        Some(seconds) if seconds >= 0.0 => {
            Ok(limits.time(Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX)))
        }
        Some(_) => Err(PyValueError::new_err("timeout must be a number of seconds, from 0 up")),
        None => Ok(limits),
    }
}
