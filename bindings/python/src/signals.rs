//! Ctrl-C during work that runs without the interpreter lock.
//!
//! Python only notes a signal, and runs its handler when asked. So the work takes the lock for a moment,
//! now and then, and keeps whatever the handler raises.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use pyo3::prelude::*;
use verdict_sat::Limits;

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
        self.state().0 = Instant::now();
        let result = py.detach(work);
        self.state().1.take().map_or(Ok(result), Err)
    }

    fn state(&self) -> MutexGuard<'_, (Instant, Option<PyErr>)> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
