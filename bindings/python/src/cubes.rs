//! What `verdict_sat.cluster` needs of the engine: clauses that travel as bytes, and a solver of their cubes.
//!
//! None of it is public. Everything that takes time runs without the interpreter lock.

use std::fs::File;
use std::path::PathBuf;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, OnceLock, PoisonError};
use std::time::Instant;

use pyo3::exceptions::{PyRuntimeError, PyValueError};
use pyo3::prelude::*;
use verdict_cnf::dimacs::{self, Strictness};
use verdict_cnf::{Cnf, Lit, Model};
use verdict_engine::{Alarm, Limits};
use verdict_query::{Approach, Attempt, CubeSolver};

use crate::literals;

/// A formula as DIMACS has it.
#[pyclass(frozen, module = "verdict_sat._native")]
pub struct Clauses(pub Arc<Cnf>);

impl Clauses {
    /// The assignment with just these variables true, if it is a model.
    pub fn model(&self, true_variables: &[i32]) -> Option<Model> {
        let literals =
            self.cube(true_variables).ok().filter(|_| true_variables.iter().all(|&number| number > 0))?;
        let variables: Vec<_> = literals.iter().map(|literal| literal.var()).collect();
        Some(Model::new(self.0.variable_count(), &variables)).filter(|model| model.check(&self.0).is_ok())
    }

    fn cube(&self, numbers: &[i32]) -> PyResult<Vec<Lit>> {
        let literal = |&number: &i32| {
            let literal = Lit::from_dimacs(number).filter(|it| it.var().number() <= self.0.variable_count());
            literal.ok_or_else(|| PyValueError::new_err(format!("{number} is no literal of the formula")))
        };
        numbers.iter().map(literal).collect()
    }

    fn parsed(source: impl std::io::Read, name: &str) -> PyResult<Self> {
        let file = dimacs::read(source, Strictness::Normal).map_err(|error| {
            let place = error.place().map_or(String::new(), |at| format!(":{}:{}", at.line, at.column));
            PyValueError::new_err(format!("{name}{place}: {error}"))
        })?;
        match file.calls {
            Some(_) => Err(PyValueError::new_err(format!("{name}: `p inccnf` holds several problems"))),
            None => Ok(Self(Arc::new(file.cnf))),
        }
    }
}

#[pymethods]
impl Clauses {
    #[new]
    fn new(clauses: &Bound<'_, PyAny>) -> PyResult<Self> {
        let mut cnf = Cnf::new();
        for clause in literals::clauses(clauses)?.clauses() {
            let clause: Vec<Lit> = clause.into_iter().filter_map(Lit::from_dimacs).collect();
            cnf.add_clause(&clause).map_err(failure)?;
        }
        Ok(Self(Arc::new(cnf)))
    }

    /// Reads a DIMACS file, compressed or not.
    #[staticmethod]
    fn read(py: Python<'_>, path: PathBuf) -> PyResult<Self> {
        let name = path.display().to_string();
        let file = File::open(&path)
            .map_err(|error| std::io::Error::new(error.kind(), format!("{name}: {error}")))?;
        py.detach(|| Self::parsed(file, &name))
    }

    #[staticmethod]
    fn from_bytes(py: Python<'_>, text: &[u8]) -> PyResult<Self> {
        py.detach(|| Self::parsed(text, "the formula sent"))
    }

    /// Plain DIMACS. Checkpoints hold its hash, so it must stay the same from release to release.
    fn to_bytes(&self, py: Python<'_>) -> PyResult<Vec<u8>> {
        let mut text = Vec::new();
        py.detach(|| dimacs::write(&mut text, &self.0))?;
        Ok(text)
    }

    #[getter]
    fn variable_count(&self) -> u32 {
        self.0.variable_count()
    }

    /// Whether the assignment with just these variables true is a model.
    fn has_model(&self, py: Python<'_>, true_variables: Vec<i32>) -> bool {
        py.detach(|| self.model(&true_variables).is_some())
    }

    /// Whether every assignment makes one of the cubes true, by a proof that has been checked.
    fn is_covered_by(&self, py: Python<'_>, cubes: Vec<Vec<i32>>) -> PyResult<bool> {
        let cubes: Vec<_> = cubes.iter().map(|cube| self.cube(cube)).collect::<PyResult<_>>()?;
        py.detach(|| verdict_query::covers_everything(&cubes, Limits::default())).map_err(failure)
    }
}

/// Decides and splits the cubes of one formula, for any number of threads. Each call borrows a solver
/// that is idle, with all that it has learned, and only makes a new one if there is none.
#[pyclass(frozen, module = "verdict_sat._native")]
pub struct Solvers {
    clauses: Clauses,
    approach: Approach,
    idle: Mutex<Vec<CubeSolver>>,
    is_cancelled: Arc<AtomicBool>,
}

impl Solvers {
    fn idle(&self) -> std::sync::MutexGuard<'_, Vec<CubeSolver>> {
        self.idle.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn limits(&self) -> Limits {
        Limits { stop: Some(Arc::clone(&self.is_cancelled)), ..Limits::default() }
    }
}

#[pymethods]
impl Solvers {
    #[new]
    fn new(clauses: &Clauses, verifies: bool, always_learns: bool) -> Self {
        let (clauses, approach) = (Clauses(Arc::clone(&clauses.0)), Approach { verifies, always_learns });
        Self { clauses, approach, idle: Mutex::default(), is_cancelled: Arc::default() }
    }

    /// `True` with a model's true variables, `False` with the failed literals, or `None` once the time is
    /// up. The clock starts when the solver has loaded the formula.
    fn attempt(&self, py: Python<'_>, cube: Vec<i32>, seconds: f64) -> PyResult<(Option<bool>, Vec<i32>)> {
        let (cube, start) = (self.clauses.cube(&cube)?, OnceLock::new());
        let alarm = Alarm::new(move || start.get_or_init(Instant::now).elapsed().as_secs_f64() >= seconds);
        let attempt = py.detach(|| {
            let idle = self.idle().pop();
            let mut solver =
                idle.unwrap_or_else(|| CubeSolver::new(Arc::clone(&self.clauses.0), self.approach));
            let attempt = solver.attempt(&cube, Limits { alarm: Some(alarm), ..self.limits() });
            attempt.inspect(|_| self.idle().push(solver))
        });
        Ok(match attempt.map_err(failure)? {
            Attempt::Model(model) => (Some(true), numbers(model.literals().filter(|it| it.is_positive()))),
            Attempt::Refuted(failed) => (Some(false), numbers(failed)),
            Attempt::Undecided => (None, Vec::new()),
        })
    }

    /// What to add to a cube for each of at most `count` parts that cover it.
    fn split(&self, py: Python<'_>, cube: Vec<i32>, count: usize) -> PyResult<Vec<Vec<i32>>> {
        let cube = self.clauses.cube(&cube)?;
        let parts = py.detach(|| verdict_engine::split(&self.clauses.0, &cube, count, &self.limits()));
        Ok(parts.map_err(failure)?.unwrap_or_else(|| vec![Vec::new()]).into_iter().map(numbers).collect())
    }

    /// Ends every call, now and later, as if its time were up.
    fn cancel(&self) {
        self.is_cancelled.store(true, Ordering::Relaxed);
    }
}

fn numbers(literals: impl IntoIterator<Item = Lit>) -> Vec<i32> {
    literals.into_iter().map(Lit::to_dimacs).collect()
}

fn failure(error: impl ToString) -> PyErr {
    PyRuntimeError::new_err(error.to_string())
}
