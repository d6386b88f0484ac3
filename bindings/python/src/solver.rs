//! The incremental solver, with the calls of PySAT.
//!
//! Arguments are read in full before the solver is touched, so a bad one leaves it as it was. As in PySAT,
//! the last answer can still be asked for after a clause has been added.

use std::collections::HashMap;
use std::sync::{Mutex, TryLockError};
use std::time::Instant;

use pyo3::exceptions::{PyMemoryError, PyRuntimeError};
use pyo3::prelude::*;
use verdict_sat::{Answer, Canceller, Error, ErrorKind, Model};

use crate::errors::exception;
use crate::literals::{clauses, literals};
use crate::signals::Signals;
use crate::threads;

/// The most variables of a model that is given as a list, at some 40 bytes each.
const LONGEST_MODEL: u32 = 1 << 28;

#[derive(Default)]
struct State {
    solver: verdict_sat::Solver,
    conflict_budget: Option<u64>,
    status: Option<bool>,
    core: Vec<i32>,
    /// Of the last call, and of all.
    seconds: [f64; 2],
    /// The last model, once a change has ended the solver's own.
    kept_model: Option<Model>,
}

impl State {
    /// The solver, for a change.
    fn changing(&mut self) -> &mut verdict_sat::Solver {
        if self.status == Some(true) && self.kept_model.is_none() {
            self.kept_model = self.solver.model().ok().cloned();
        }
        &mut self.solver
    }

    fn add(&mut self, clauses: Vec<Vec<i32>>, no_return: bool) -> Result<Option<bool>, Error> {
        let solver = self.changing();
        clauses.into_iter().try_for_each(|clause| solver.add_clause(clause))?;
        (!no_return).then(|| solver.propagate([]).map(|result| !result.has_conflict)).transpose()
    }
}

/// The part of `verdict_sat.Solver` that is written in Rust.
#[pyclass(frozen, subclass, module = "verdict_sat._native")]
pub struct Solver {
    /// There is none after `delete`.
    state: Mutex<Option<State>>,
    canceller: Canceller,
    signals: Signals,
}

impl Solver {
    /// Waiting for another thread here would hold the interpreter lock, which that thread needs.
    fn locked<T>(&self, action: impl FnOnce(&mut Option<State>) -> PyResult<T>) -> PyResult<T> {
        match self.state.try_lock() {
            Ok(mut state) => action(&mut state),
            Err(TryLockError::WouldBlock) => Err(PyRuntimeError::new_err(
                "the solver is busy with another call; only interrupt() may overlap one",
            )),
            Err(TryLockError::Poisoned(_)) => {
                Err(PyRuntimeError::new_err("an internal error has broken the solver"))
            }
        }
    }

    fn with<T>(&self, action: impl FnOnce(&mut State) -> PyResult<T>) -> PyResult<T> {
        self.locked(|state| {
            action(state.as_mut().ok_or_else(|| PyRuntimeError::new_err("the solver was deleted"))?)
        })
    }

    fn decide(&self, py: Python<'_>, assumptions: Vec<i32>, is_limited: bool) -> PyResult<Option<bool>> {
        self.with(|state| {
            let mut limits = self.signals.limits();
            if is_limited {
                limits =
                    limits.canceller(&self.canceller).conflicts(state.conflict_budget.unwrap_or(u64::MAX));
            }
            (state.status, state.kept_model) = (None, None);
            let solver = &mut state.solver;
            solver.set_limits(limits);
            let start = Instant::now();
            let answer = self.signals.run(py, || solver.solve_assuming(assumptions))?.map_err(exception)?;
            let seconds = start.elapsed().as_secs_f64();
            state.seconds = [seconds, state.seconds[1] + seconds];
            state.status = match answer {
                Answer::Unknown(reason) if !is_limited => {
                    return Err(PyMemoryError::new_err(reason.to_string()));
                }
                Answer::Unknown(_) => None,
                Answer::Satisfiable => Some(true),
                Answer::Unsatisfiable => {
                    solver.failed_assumptions().map_err(exception)?.clone_into(&mut state.core);
                    Some(false)
                }
            };
            Ok(state.status)
        })
    }
}

#[pymethods]
impl Solver {
    #[new]
    #[pyo3(signature = (*_arguments, **_keywords))]
    fn new(_arguments: &Bound<'_, PyAny>, _keywords: Option<&Bound<'_, PyAny>>) -> Self {
        Self {
            state: Mutex::new(Some(State::default())),
            canceller: Canceller::new(),
            signals: Signals::new(),
        }
    }

    /// Adds a clause: any iterable of nonzero integers. With `no_return=False`, returns whether unit
    /// propagation still meets no conflict.
    #[pyo3(signature = (clause, no_return = true))]
    fn add_clause(&self, clause: &Bound<'_, PyAny>, no_return: bool) -> PyResult<Option<bool>> {
        let clause = literals(Some(clause))?;
        self.with(|state| state.add(vec![clause], no_return).map_err(exception))
    }

    /// Adds each clause of an iterable, or none if one of them is wrong.
    #[pyo3(signature = (formula, no_return = true))]
    fn append_formula(&self, formula: &Bound<'_, PyAny>, no_return: bool) -> PyResult<Option<bool>> {
        let clauses = clauses(formula)?.collect::<PyResult<_>>()?;
        self.with(|state| state.add(clauses, no_return).map_err(exception))
    }

    /// Whether the clauses can be true together with the assumptions. Budgets and `interrupt` do not apply.
    #[pyo3(signature = (assumptions = None))]
    fn solve(&self, py: Python<'_>, assumptions: Option<&Bound<'_, PyAny>>) -> PyResult<Option<bool>> {
        self.decide(py, literals(assumptions)?, false)
    }

    /// As `solve`, but gives `None` at the conflict budget or after `interrupt`.
    #[pyo3(signature = (assumptions = None, expect_interrupt = false))]
    fn solve_limited(
        &self,
        py: Python<'_>,
        assumptions: Option<&Bound<'_, PyAny>>,
        #[allow(unused_variables, reason = "an interruption is always expected")] expect_interrupt: bool,
    ) -> PyResult<Option<bool>> {
        self.decide(py, literals(assumptions)?, true)
    }

    /// Bounds the conflicts of each later `solve_limited`. Zero or less lifts the bound.
    #[pyo3(signature = (budget = -1))]
    fn conf_budget(&self, budget: i64) -> PyResult<()> {
        self.with(|state| {
            state.conflict_budget = u64::try_from(budget).ok().filter(|&budget| budget > 0);
            Ok(())
        })
    }

    /// Lets later calls search on this many threads; "auto" takes every core.
    fn set_threads(&self, threads: &Bound<'_, PyAny>) -> PyResult<()> {
        let count = threads::count(Some(threads))?;
        self.with(|state| {
            state.solver.set_threads(count);
            Ok(())
        })
    }

    /// Starts afresh, as a solver that keeps a proof.
    fn _keep_proof(&self) -> PyResult<()> {
        self.with(|state| {
            *state = State { solver: verdict_sat::Solver::with_proof(), ..State::default() };
            Ok(())
        })
    }

    /// The lines of a DRAT proof against the clauses and the core, if the solver was made `with_proof`, its last
    /// call was unsatisfiable, and nothing has changed since.
    fn get_proof(&self) -> PyResult<Option<Vec<String>>> {
        self.with(|state| {
            let mut text = Vec::new();
            match state.solver.refutation() {
                Ok(refutation) => refutation.write_proof(&mut text)?,
                Err(error) if error.kind() == ErrorKind::WrongState => return Ok(None),
                Err(error) => return Err(exception(error)),
            }
            Ok(Some(String::from_utf8_lossy(&text).lines().map(str::to_owned).collect()))
        })
    }

    /// Ends `solve_limited` from another thread, and every later one until `clear_interrupt`.
    fn interrupt(&self) {
        self.canceller.cancel();
    }

    /// Lets `solve_limited` run again.
    fn clear_interrupt(&self) {
        self.canceller.reset();
    }

    /// What the last call returned.
    fn get_status(&self) -> PyResult<Option<bool>> {
        self.with(|state| Ok(state.status))
    }

    /// The true literal of each variable in order, if the last call found a model.
    fn get_model(&self) -> PyResult<Option<Vec<i32>>> {
        self.with(|state| {
            let model = state.kept_model.as_ref().or_else(|| state.solver.model().ok());
            let Some(model) = model.filter(|_| state.status == Some(true)) else { return Ok(None) };
            match state.solver.variable_count() {
                count if count > LONGEST_MODEL => Err(PyMemoryError::new_err(format!(
                    "a model of {count} variables is too long for a list; number the variables without gaps"
                ))),
                _ => Ok(Some(model.literals().collect())),
            }
        })
    }

    /// Assumptions of the last call that cannot be true together, if it has failed because of any.
    fn get_core(&self) -> PyResult<Option<Vec<i32>>> {
        self.with(|state| {
            Ok((state.status == Some(false) && !state.core.is_empty()).then(|| state.core.clone()))
        })
    }

    /// Whether unit propagation of the assumptions meets no conflict, and the literals that it makes true.
    #[pyo3(signature = (assumptions = None, phase_saving = 0))]
    fn propagate(
        &self,
        assumptions: Option<&Bound<'_, PyAny>>,
        #[allow(unused_variables, reason = "it is a hint to MiniSat")] phase_saving: i32,
    ) -> PyResult<(bool, Vec<i32>)> {
        let assumptions = literals(assumptions)?;
        let result = self.with(|state| state.changing().propagate(assumptions).map_err(exception))?;
        Ok((!result.has_conflict, result.literals))
    }

    /// Makes each literal true whenever search decides its variable.
    #[pyo3(signature = (literals = None, hard = false))]
    fn set_phases(
        &self,
        literals: Option<&Bound<'_, PyAny>>,
        #[allow(unused_variables, reason = "a phase always holds")] hard: bool,
    ) -> PyResult<()> {
        let mut phases = self::literals(literals)?.into_iter();
        self.with(|state| {
            phases.try_for_each(|literal| state.changing().set_phase(literal)).map_err(exception)
        })
    }

    /// The highest variable so far.
    fn nof_vars(&self) -> PyResult<u32> {
        self.with(|state| Ok(state.solver.variable_count()))
    }

    /// How many clauses have been added.
    fn nof_clauses(&self) -> PyResult<u64> {
        self.with(|state| Ok(state.solver.statistics().clauses))
    }

    /// The restarts, conflicts, decisions and propagations of all calls.
    fn accum_stats(&self) -> PyResult<HashMap<&'static str, u64>> {
        let counts = self.with(|state| Ok(state.solver.statistics()))?;
        Ok(HashMap::from([
            ("restarts", counts.restarts),
            ("conflicts", counts.conflicts),
            ("decisions", counts.decisions),
            ("propagations", counts.propagations),
        ]))
    }

    /// The seconds that the last call took.
    fn time(&self) -> PyResult<f64> {
        self.with(|state| Ok(state.seconds[0]))
    }

    /// The seconds that all calls took.
    fn time_accum(&self) -> PyResult<f64> {
        self.with(|state| Ok(state.seconds[1]))
    }

    /// Frees the solver's memory. It cannot be used afterwards.
    fn delete(&self) -> PyResult<()> {
        self.locked(|state| {
            *state = None;
            Ok(())
        })
    }
}
