//! The incremental solver, with the calls of PySAT.
//!
//! Arguments are read in full before the solver is touched, so a bad one leaves it as it was. As in PySAT,
//! the last answer can still be asked for after a clause has been added.

mod arguments;
mod propagator;
mod state;

use std::collections::HashMap;
use std::sync::{Mutex, PoisonError, TryLockError};

use pyo3::exceptions::{PyRuntimeError, PyTimeoutError, PyTypeError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyList};
use pyo3::{IntoPyObjectExt, PyTraverseError, PyVisit};
use verdict_sat::{Canceller, Contents, Error, ErrorKind, Reason};

use self::arguments::Mixed;
use self::propagator::{Adapter, Connection, Shared};
use self::state::{Integers, State};
use crate::errors::exception;
use crate::file::File;
use crate::formula::Formula;
use crate::linear::Linear;
use crate::literals::{clauses, literal, literals};
use crate::models::dictionary;
use crate::signals::{Signals, within};
use crate::threads;

/// The part of `verdict_sat.Solver` that is written in Rust.
#[pyclass(frozen, subclass, module = "verdict_sat._native")]
pub struct Solver {
    /// There is none after `delete`.
    state: Mutex<Option<State>>,
    integers: Mutex<Integers>,
    connection: Shared,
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

    fn change<T>(&self, action: impl FnOnce(&mut verdict_sat::Solver) -> Result<T, Error>) -> PyResult<T> {
        self.with(|state| action(state.changing()).map_err(exception))
    }

    /// Adds a constraint and, unless `no_return`, says whether unit propagation still meets no conflict.
    fn add(
        &self,
        no_return: bool,
        action: impl FnOnce(&mut verdict_sat::Solver) -> Result<(), Error>,
    ) -> PyResult<Option<bool>> {
        self.change(|solver| action(solver).map(|()| (!no_return).then(|| !solver.has_conflict())))
    }

    fn decide(
        &self,
        py: Python<'_>,
        assumptions: Option<&Bound<'_, PyAny>>,
        timeout: Option<f64>,
        is_limited: bool,
    ) -> PyResult<Option<bool>> {
        let (mut assumptions, mut limits) =
            (Mixed::read(assumptions)?, within(self.signals.limits(), timeout)?);
        self.with(|state| {
            state.named = assumptions.resolve(state)?;
            if is_limited {
                limits = state.within_budgets(limits.canceller(&self.canceller));
            }
            state.solver.set_limits(limits);
            let propagator = self.connection.get().propagator.as_ref().map(|it| it.bind(py).clone());
            let reason = state.record(|solver| match propagator {
                None => {
                    self.signals.run(py, || solver.solve_assuming(assumptions.numbers))?.map_err(exception)
                }
                Some(propagator) => {
                    let mut adapter = Adapter::new(propagator, &self.connection)?;
                    let answer =
                        self.signals.run_attached(|| solver.solve_with(assumptions.numbers, &mut adapter))?;
                    adapter.raised.take().map_or_else(|| answer.map_err(exception), Err)
                }
            })?;
            match reason {
                Some(reason @ Reason::Time) if !is_limited => {
                    Err(PyTimeoutError::new_err(reason.to_string()))
                }
                _ => Ok(state.status),
            }
        })
    }

    fn set_budget(&self, kind: usize, budget: i64) -> PyResult<()> {
        self.with(|state| {
            state.budgets[kind] = u64::try_from(budget).ok().filter(|&budget| budget > 0);
            Ok(())
        })
    }

    fn set_passive(&self, is_passive: bool) {
        let mut connection = self.connection.get();
        connection.wants_passive = is_passive;
        if !connection.is_in_call {
            connection.is_passive = is_passive;
        }
    }

    /// The old propagator is let go of outside the lock, since that may run its code.
    fn connect(&self, propagator: Option<Py<PyAny>>) {
        let old = std::mem::replace(
            &mut *self.connection.get(),
            Connection { propagator, ..Connection::default() },
        );
        drop(old);
    }
}

#[pymethods]
impl Solver {
    #[new]
    #[pyo3(signature = (*_arguments, **_keywords))]
    fn new(_arguments: &Bound<'_, PyAny>, _keywords: Option<&Bound<'_, PyAny>>) -> Self {
        let (integers, connection, canceller) = Default::default();
        Self {
            state: Mutex::new(Some(State::default())),
            integers,
            connection,
            canceller,
            signals: Signals::new(),
        }
    }

    /// Adds a clause: any iterable of nonzero integers. With `no_return=False`, returns whether unit
    /// propagation still meets no conflict.
    #[pyo3(signature = (clause, no_return = true))]
    fn add_clause(&self, clause: &Bound<'_, PyAny>, no_return: bool) -> PyResult<Option<bool>> {
        let clause = literals(Some(clause))?;
        self.add(no_return, |solver| solver.add_clause(clause))
    }

    /// Adds each clause of an iterable, or none if one of them is wrong. An array of integers has a clause in each row,
    /// filled up with zeros, or in one dimension a zero after each clause.
    #[pyo3(signature = (formula, no_return = true))]
    fn append_formula(&self, formula: &Bound<'_, PyAny>, no_return: bool) -> PyResult<Option<bool>> {
        let cnf = clauses(formula)?;
        self.add(no_return, |solver| solver.add_cnf(&cnf))
    }

    /// Requires an odd number of the literals to be true, or an even number if `value` is false.
    #[pyo3(signature = (lits, value = true))]
    fn add_xor_clause(&self, lits: &Bound<'_, PyAny>, value: bool) -> PyResult<()> {
        let mut xor = literals(Some(lits))?;
        match xor.first_mut() {
            _ if value => {}
            Some(first) => *first = -*first,
            None => return Ok(()),
        }
        self.change(|solver| solver.add_xor(xor))
    }

    /// Compares the sum of the coefficients of the true literals with a bound. Each term is `(coefficient, literal)`.
    #[pyo3(signature = (terms, comparison, bound, no_return = true))]
    fn add_linear(
        &self,
        terms: &Bound<'_, PyAny>,
        comparison: &str,
        bound: &Bound<'_, PyAny>,
        no_return: bool,
    ) -> PyResult<Option<bool>> {
        let Linear { terms, comparison, bound } = Linear::read(terms, comparison, bound)?;
        self.add(no_return, |solver| solver.add_linear(terms, comparison, bound))
    }

    fn _add_named(&self, formula: &Formula) -> PyResult<()> {
        self.with(|state| state.naming(|solver| solver.add_formula(formula.inner())))
    }

    fn _add_file(&self, file: &File) -> PyResult<()> {
        self.with(|state| {
            if state.has_numbered_names && file.variable_count() > 0 {
                return Err(PyValueError::new_err(
                    "names have taken numbers that the file may use: add numbered files before formulas",
                ));
            }
            let solver = state.changing();
            let added = match &file.0 {
                Contents::Clauses(cnf) => solver.add_cnf(cnf),
                Contents::Linear(constraints) => solver.add_constraints(constraints),
                Contents::Text(_) => unreachable!("a text is parsed, and makes no file"),
            };
            let mut names = file.names().into_iter();
            added
                .and_then(|()| names.try_for_each(|(name, number)| solver.set_name(number, name)))
                .map_err(exception)
        })
    }

    /// The number of the variable with this name. A new name gets the number after the highest so far.
    fn variable(&self, name: &str) -> PyResult<i32> {
        self.with(|state| {
            state.solver.number_of(name).map_or_else(|| state.naming(|it| it.variable(name)), Ok)
        })
    }

    /// The number after the highest so far. Take numbers from here when clauses and names are mixed.
    fn new_variable(&self) -> PyResult<i32> {
        self.change(verdict_sat::Solver::new_variable)
    }

    /// Whether the clauses can be true together with the assumptions, which are numbers or names. Budgets and
    /// `interrupt` do not apply. After `timeout` seconds, it raises `TimeoutError`.
    #[pyo3(signature = (assumptions = None, *, timeout = None))]
    fn solve(
        &self,
        py: Python<'_>,
        assumptions: Option<&Bound<'_, PyAny>>,
        timeout: Option<f64>,
    ) -> PyResult<Option<bool>> {
        self.decide(py, assumptions, timeout, false)
    }

    /// As `solve`, but gives `None` at a budget, at the timeout, or after `interrupt`.
    #[pyo3(signature = (assumptions = None, expect_interrupt = false, *, timeout = None))]
    fn solve_limited(
        &self,
        py: Python<'_>,
        assumptions: Option<&Bound<'_, PyAny>>,
        #[allow(unused_variables, reason = "an interruption is always expected")] expect_interrupt: bool,
        timeout: Option<f64>,
    ) -> PyResult<Option<bool>> {
        self.decide(py, assumptions, timeout, true)
    }

    /// Bounds the conflicts of each later `solve_limited`. Zero or less lifts the bound.
    #[pyo3(signature = (budget = -1))]
    fn conf_budget(&self, budget: i64) -> PyResult<()> {
        self.set_budget(0, budget)
    }

    /// The same for propagated literals.
    #[pyo3(signature = (budget = -1))]
    fn prop_budget(&self, budget: i64) -> PyResult<()> {
        self.set_budget(1, budget)
    }

    /// The same for decisions.
    #[pyo3(signature = (budget = -1))]
    fn dec_budget(&self, budget: i64) -> PyResult<()> {
        self.set_budget(2, budget)
    }

    /// Lets later calls search on this many threads; "auto" takes every core.
    fn set_threads(&self, threads: &Bound<'_, PyAny>) -> PyResult<()> {
        let count = threads::count(Some(threads))?;
        self.with(|state| {
            state.solver.set_threads(count);
            Ok(())
        })
    }

    /// Bounds the solver's memory in bytes, or lifts the bound. Past it, adding and solving raise `MemoryError`.
    fn set_memory_limit(&self, limit: Option<usize>) -> PyResult<()> {
        self.with(|state| {
            state.solver.set_memory_limit(limit);
            Ok(())
        })
    }

    /// Starts afresh, as a solver that keeps a proof.
    #[pyo3(signature = (is_drup = false))]
    fn _keep_proof(&self, is_drup: bool) -> PyResult<()> {
        let solver =
            if is_drup { verdict_sat::Solver::with_drup_proof() } else { verdict_sat::Solver::with_proof() };
        self.with(|state| {
            *state = State { solver, ..State::default() };
            Ok(())
        })
    }

    /// Becomes a copy of another solver.
    fn _copy_from(&self, other: &Self) -> PyResult<()> {
        if other.connection.get().propagator.is_some() {
            return Err(PyTypeError::new_err(
                "a solver with a propagator cannot be copied; disconnect that first",
            ));
        }
        let copy = other.with(|state| Ok(state.clone()))?;
        self.locked(|state| {
            *state = Some(copy);
            Ok(())
        })
    }

    /// The lines of a DRAT proof against the clauses and the core, if the solver was made `with_proof`, its last
    /// call was unsatisfiable, and nothing has changed since.
    fn get_proof(&self) -> PyResult<Option<Vec<String>>> {
        if self.with(|state| Ok(state.has_changed))? { Ok(None) } else { self._last_proof() }
    }

    /// The same whatever has been added since.
    fn _last_proof(&self) -> PyResult<Option<Vec<String>>> {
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
    fn get_model<'py>(&self, py: Python<'py>) -> PyResult<Option<Bound<'py, PyList>>> {
        self.with(|state| self.integers.lock().unwrap_or_else(PoisonError::into_inner).list(py, state))
    }

    /// The value of each name in that model.
    fn get_valuation<'py>(&self, py: Python<'py>) -> PyResult<Option<Bound<'py, PyDict>>> {
        let valuation =
            self.with(|state| Ok(state.solver.valuation().ok().filter(|_| state.status == Some(true))))?;
        valuation.map(|valuation| dictionary(py, &valuation)).transpose()
    }

    /// Assumptions of the last call that cannot be true together, if it has failed because of any. Names stay names.
    fn get_core<'py>(&self, py: Python<'py>) -> PyResult<Option<Vec<Bound<'py, PyAny>>>> {
        self.with(|state| {
            let core = state.solver.failed_assumptions().ok();
            let names: HashMap<i32, &str> =
                state.named.iter().map(|(number, name)| (*number, &**name)).collect();
            let member = |number: &i32| match names.get(number) {
                Some(name) => name.into_bound_py_any(py),
                None => number.into_bound_py_any(py),
            };
            let core = core.filter(|core| state.status == Some(false) && !core.is_empty());
            core.map(|core| core.iter().map(member).collect()).transpose()
        })
    }

    /// Whether unit propagation of the assumptions meets no conflict, and the literals that it makes true.
    #[pyo3(signature = (assumptions = None, phase_saving = 0))]
    fn propagate(
        &self,
        assumptions: Option<&Bound<'_, PyAny>>,
        #[allow(unused_variables, reason = "it is a hint to MiniSat")] phase_saving: i32,
    ) -> PyResult<(bool, Vec<i32>)> {
        let mut assumptions = Mixed::read(assumptions)?;
        self.with(|state| assumptions.resolve(state))?;
        let result = self.change(|solver| solver.propagate(assumptions.numbers))?;
        Ok((!result.has_conflict, result.literals))
    }

    /// Makes each literal true whenever search decides its variable.
    #[pyo3(signature = (literals = None, hard = false))]
    fn set_phases(
        &self,
        literals: Option<&Bound<'_, PyAny>>,
        #[allow(unused_variables, reason = "a phase always holds")] hard: bool,
    ) -> PyResult<()> {
        let mut phases = Mixed::read(literals)?;
        self.with(|state| phases.resolve(state))?;
        self.change(|solver| phases.numbers.into_iter().try_for_each(|literal| solver.set_phase(literal)))
    }

    /// The same for the next decision alone.
    fn _suggest_phases(&self, literals: &Bound<'_, PyAny>) -> PyResult<()> {
        let mut phases = self::literals(Some(literals))?.into_iter();
        self.change(|solver| phases.try_for_each(|literal| solver.suggest_phase(literal)))
    }

    /// Has search first try this value for each variable yet to come, as MiniSat does with false.
    fn set_first_phase(&self, value: bool) -> PyResult<()> {
        self.change(|solver| {
            solver.set_first_phase(value);
            Ok(())
        })
    }

    /// Sets the seed of later random choices.
    fn set_seed(&self, seed: u64) -> PyResult<()> {
        self.change(|solver| {
            solver.set_seed(seed);
            Ok(())
        })
    }

    /// Replaces the order of decisions: these variables come first, the most active in front.
    fn set_activities(&self, activities: HashMap<i32, f64>) -> PyResult<()> {
        let mut activities: Vec<_> = activities.into_iter().collect();
        activities.sort_unstable_by_key(|&(variable, _)| variable);
        self.change(|solver| solver.set_activities(activities))
    }

    /// The VSIDS score of each of these variables.
    fn get_activities(&self, variables: &Bound<'_, PyAny>) -> PyResult<HashMap<i32, f64>> {
        let variables = literals(Some(variables))?.into_iter();
        self.with(|state| {
            variables.map(|it| Ok((it, state.solver.activity(it).map_err(exception)?))).collect()
        })
    }

    fn _simplified(&self, py: Python<'_>, kept: &Bound<'_, PyAny>) -> PyResult<Vec<Vec<i32>>> {
        let kept = literals(Some(kept))?;
        self.with(|state| {
            let solver = state.changing();
            solver.set_limits(self.signals.limits());
            Ok(self.signals.run(py, || solver.simplified(kept))?.map_err(exception)?.clauses().collect())
        })
    }

    /// Has a `Propagator` take part in later calls, in place of any other. It observes no variable yet.
    fn connect_propagator(&self, propagator: Py<PyAny>) -> PyResult<()> {
        self.reset_observed().map(|()| self.connect(Some(propagator)))
    }

    /// Ends that. What the solver has learned from it stays.
    fn disconnect_propagator(&self) -> PyResult<()> {
        self.reset_observed().map(|()| self.connect(None))
    }

    /// Shows the propagator a variable. It may itself ask for that during a call.
    fn observe(&self, var: &Bound<'_, PyAny>) -> PyResult<()> {
        let (variable, mut connection) = (literal(var)?, self.connection.get());
        if connection.is_in_call {
            connection.to_observe.push_back(variable);
            return Ok(());
        }
        drop(connection);
        self.change(|solver| solver.observe(variable))
    }

    /// Stops showing it a variable.
    fn ignore(&self, var: &Bound<'_, PyAny>) -> PyResult<()> {
        let variable = literal(var)?;
        self.change(|solver| solver.unobserve(variable))
    }

    /// Stops showing it any.
    fn reset_observed(&self) -> PyResult<()> {
        self.change(|solver| {
            solver.unobserve_all();
            Ok(())
        })
    }

    /// Has the propagator follow the search, from the next time that this is at level 0.
    fn enable_propagator(&self) {
        self.set_passive(false);
    }

    /// Has it only check models, and hear of fixed literals, from that time.
    fn disable_propagator(&self) {
        self.set_passive(true);
    }

    /// Whether there is a propagator that follows the search.
    fn propagator_active(&self) -> bool {
        let connection = self.connection.get();
        connection.propagator.is_some() && !connection.is_passive
    }

    /// During a call, whether an observed variable has its value from a decision or an assumption.
    fn is_decision(&self, lit: &Bound<'_, PyAny>) -> PyResult<bool> {
        let variable = literal(lit)?.unsigned_abs();
        Ok(self.connection.get().decided.contains(&variable))
    }

    /// The highest variable so far.
    fn nof_vars(&self) -> PyResult<u32> {
        self.with(|state| Ok(state.solver.variable_count()))
    }

    /// How many clauses have been added.
    fn nof_clauses(&self) -> PyResult<u64> {
        self.with(|state| Ok(state.solver.statistics().clauses))
    }

    /// How many of two or more literals the solver holds now.
    fn _held_clauses(&self) -> PyResult<u64> {
        self.with(|state| Ok(state.solver.statistics().held_clauses))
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
            *self.integers.lock().unwrap_or_else(PoisonError::into_inner) = Integers::default();
            Ok(())
        })?;
        self.connect(None);
        Ok(())
    }

    // A propagator mostly points back at its solver.
    fn __traverse__(&self, visit: PyVisit<'_>) -> Result<(), PyTraverseError> {
        visit.call(&self.connection.get().propagator)
    }

    fn __clear__(&self) {
        self.connect(None);
    }
}
