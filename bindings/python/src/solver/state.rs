//! What a Python solver keeps beside the library's: its budgets, and the last answer as PySAT reports it.

use std::time::Instant;

use pyo3::exceptions::PyMemoryError;
use pyo3::prelude::*;
use pyo3::types::{PyInt, PyList};
use verdict_sat::{Answer, Error, Limits, Reason};

use crate::errors::exception;

/// The most variables of a model that is given as a list, at some 40 bytes each.
const LONGEST_MODEL: u32 = 1 << 28;

#[derive(Clone, Default)]
pub struct State {
    pub solver: verdict_sat::Solver,
    /// Of conflicts, of propagations and of decisions.
    pub budgets: [Option<u64>; 3],
    pub status: Option<bool>,
    /// The assumptions of the last call that were names, each with its literal.
    pub named: Vec<(i32, String)>,
    /// Of the last call, and of all.
    pub seconds: [f64; 2],
    /// Whether the solver has changed since its last call.
    pub has_changed: bool,
    /// Whether a name has taken a number that nobody has chosen for it.
    pub has_numbered_names: bool,
}

impl State {
    /// The solver, for a change. As in PySAT, the last answer can still be asked for.
    pub fn changing(&mut self) -> &mut verdict_sat::Solver {
        self.solver.keep_answer();
        self.has_changed = true;
        &mut self.solver
    }

    /// Does what may give numbers to new names.
    pub fn naming<T>(
        &mut self,
        action: impl FnOnce(&mut verdict_sat::Solver) -> Result<T, Error>,
    ) -> PyResult<T> {
        let before = self.solver.variable_count();
        let result = action(self.changing());
        self.has_numbered_names |= self.solver.variable_count() > before;
        result.map_err(exception)
    }

    pub fn within_budgets(&self, limits: Limits) -> Limits {
        let setters = [Limits::conflicts, Limits::propagations, Limits::decisions];
        self.budgets.iter().zip(setters).fold(limits, |limits, (budget, set)| match *budget {
            Some(budget) => set(limits, budget),
            None => limits,
        })
    }

    /// Times a call, and notes its answer. Gives why it gave up, if it did.
    pub fn record(
        &mut self,
        call: impl FnOnce(&mut verdict_sat::Solver) -> PyResult<Answer>,
    ) -> PyResult<Option<Reason>> {
        (self.status, self.has_changed) = (None, false);
        let start = Instant::now();
        let answer = call(&mut self.solver);
        let seconds = start.elapsed().as_secs_f64();
        self.seconds = [seconds, self.seconds[1] + seconds];
        match answer? {
            Answer::Unknown(Reason::Memory) => {
                return Err(PyMemoryError::new_err(Reason::Memory.to_string()));
            }
            Answer::Unknown(reason) => return Ok(Some(reason)),
            answer => self.status = Some(answer == Answer::Satisfiable),
        }
        Ok(None)
    }
}

/// The Python integers of the literals in models. Making and freeing them anew costs more than a short call does.
#[derive(Default)]
pub struct Integers {
    /// By variable, the negative literal and the positive one.
    known: Vec<[Option<Py<PyInt>>; 2]>,
    has_listed: bool,
}

impl Integers {
    pub fn list<'py>(&mut self, py: Python<'py>, state: &State) -> PyResult<Option<Bound<'py, PyList>>> {
        let count = state.solver.variable_count();
        if state.status == Some(true) && count > LONGEST_MODEL {
            return Err(PyMemoryError::new_err(format!(
                "a model of {count} variables is too long for a list; number the variables without gaps"
            )));
        }
        let Some(model) = state.solver.model().ok().filter(|_| state.status == Some(true)) else {
            return Ok(None);
        };
        let literals: Vec<i32> = model.literals().collect();
        if !std::mem::replace(&mut self.has_listed, true) {
            return PyList::new(py, literals).map(Some);
        }
        self.known.resize_with(literals.len().max(self.known.len()), Default::default);
        let integers = literals.into_iter().zip(&mut self.known).map(|(literal, known)| {
            known[usize::from(literal > 0)]
                .get_or_insert_with(|| PyInt::new(py, literal).unbind())
                .clone_ref(py)
        });
        PyList::new(py, integers).map(Some)
    }
}
