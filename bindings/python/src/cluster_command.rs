//! The command line, the input and the answer of `verdict-cluster`, for the Python code in between.

use std::ffi::OsString;
use std::path::PathBuf;
use std::sync::Arc;

use pyo3::prelude::*;
use verdict_program::cluster::{Ending, Run};

use crate::cubes::Clauses;

/// A command line that has been parsed. The methods that print give the exit code.
#[pyclass(frozen, module = "verdict_sat._native")]
pub struct ClusterCommand {
    run: Run,
    #[pyo3(get)]
    workers: Option<usize>,
    #[pyo3(get)]
    scheduler: Option<String>,
    #[pyo3(get)]
    wait: f64,
    #[pyo3(get)]
    checkpoint: Option<PathBuf>,
    #[pyo3(get)]
    budget: f64,
    #[pyo3(get)]
    method: &'static str,
    #[pyo3(get)]
    verify: bool,
    #[pyo3(get)]
    time: Option<f64>,
    #[pyo3(get)]
    quiet: bool,
}

#[pymethods]
impl ClusterCommand {
    /// Ends the process on `--help`, `--version` or a mistake.
    #[new]
    fn new(words: Vec<OsString>) -> Self {
        let run = Run::parse(&words);
        let settings = run.settings().clone();
        Self {
            workers: settings.workers,
            scheduler: settings.scheduler,
            wait: settings.wait.as_secs_f64(),
            checkpoint: settings.checkpoint,
            budget: settings.budget.as_secs_f64(),
            method: settings.method,
            verify: settings.verify,
            time: settings.time.map(|time| time.as_secs_f64()),
            quiet: run.is_quiet(),
            run,
        }
    }

    /// The input, or `None` after an error has been printed.
    fn read(&self, py: Python<'_>) -> Option<Clauses> {
        py.detach(|| self.run.read()).ok().map(|cnf| Clauses(Arc::new(cnf)))
    }

    fn satisfiable(&self, py: Python<'_>, clauses: &Clauses, true_variables: Vec<i32>, remark: &str) -> i32 {
        py.detach(|| match clauses.model(&true_variables) {
            Some(model) => self.run.answer(Ending::Satisfiable(model), remark),
            None => Run::fail("internal error: the model failed its check", None),
        })
    }

    fn unsatisfiable(&self, py: Python<'_>, remark: &str) -> i32 {
        py.detach(|| self.run.answer(Ending::Unsatisfiable, remark))
    }

    fn undecided(&self, py: Python<'_>, is_out_of_time: bool, remark: &str) -> i32 {
        py.detach(|| {
            self.run.answer(if is_out_of_time { Ending::OutOfTime } else { Ending::Interrupted }, remark)
        })
    }

    #[staticmethod]
    fn fail(message: &str, help: Option<&str>) -> i32 {
        Run::fail(message, help)
    }
}
