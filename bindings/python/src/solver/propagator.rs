//! A propagator written in Python, with the methods of PySAT's, as the library wants one.
//!
//! The interpreter lock is held for the whole call. The first exception of a callback ends the call, and is raised by it.
//!
//! A *passive* propagator hears only of fixed literals, and checks models. It changes between active and passive at
//! level 0, where both of its views are the same.

use std::collections::{HashSet, VecDeque};
use std::sync::{Mutex, MutexGuard, PoisonError};

use pyo3::call::PyCallArgs;
use pyo3::intern;
use pyo3::prelude::*;
use pyo3::types::{PyList, PyString};
use verdict_sat::{Cause, ExternalClause, Propagator};

use crate::literals::{literal, literals};

/// What a propagator may read and change from its callbacks, while the solver itself is busy.
#[derive(Default)]
pub struct Connection {
    pub propagator: Option<Py<PyAny>>,
    pub is_in_call: bool,
    pub is_passive: bool,
    pub wants_passive: bool,
    /// The variables that it has asked to observe during a call.
    pub to_observe: VecDeque<i32>,
    /// The observed variables that are decided.
    pub decided: HashSet<u32>,
}

/// No Python code runs under this lock.
#[derive(Default)]
pub struct Shared(Mutex<Connection>);

impl Shared {
    pub fn get(&self) -> MutexGuard<'_, Connection> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

pub struct Adapter<'a, 'py> {
    object: Bound<'py, PyAny>,
    shared: &'a Shared,
    pub raised: Option<PyErr>,
    is_passive: bool,
    tells_clauses_apart: bool,
    /// By level, the observed variable that was decided there, or 0.
    decisions: Vec<u32>,
    /// What its last `propagate` has given, and the solver has yet to take.
    implied: VecDeque<i32>,
    /// Whether it has heard anything since then.
    has_news: bool,
    /// Whether it has rejected a model, and may have more clauses against it.
    owes_clauses: bool,
}

impl<'a, 'py> Adapter<'a, 'py> {
    pub fn new(object: Bound<'py, PyAny>, shared: &'a Shared) -> PyResult<Self> {
        let tells_clauses_apart = object.hasattr(intern!(object.py(), "has_clause"))?;
        let (raised, is_passive, decisions, implied, owes_clauses) = Default::default();
        let has_news = true;
        let mut adapter = Self {
            object,
            shared,
            raised,
            is_passive,
            tells_clauses_apart,
            decisions,
            implied,
            has_news,
            owes_clauses,
        };
        shared.get().is_in_call = true;
        adapter.take_up_mode();
        Ok(adapter)
    }

    fn take_up_mode(&mut self) {
        if self.decisions.is_empty() {
            let mut connection = self.shared.get();
            connection.is_passive = connection.wants_passive;
            self.is_passive = connection.is_passive;
        }
    }

    fn call<T>(
        &mut self,
        name: &Bound<'py, PyString>,
        arguments: impl PyCallArgs<'py>,
        read: impl FnOnce(&Bound<'py, PyAny>) -> PyResult<T>,
    ) -> Option<T> {
        if self.raised.is_some() {
            return None;
        }
        let result = self.object.call_method1(name, arguments).and_then(|result| read(&result));
        result.map_err(|error| self.raised = Some(error)).ok()
    }

    fn tell(&mut self, name: &Bound<'py, PyString>, arguments: impl PyCallArgs<'py>) {
        self.has_news = true;
        self.call(name, arguments, |_| Ok(()));
    }
}

impl Drop for Adapter<'_, '_> {
    fn drop(&mut self) {
        let mut connection = self.shared.get();
        (connection.is_in_call, connection.is_passive) = (false, connection.wants_passive);
        connection.decided.clear();
    }
}

/// `None` is no literal, as the methods of a base class that does nothing return it.
fn listed(result: &Bound<'_, PyAny>) -> PyResult<Vec<i32>> {
    literals(Some(result).filter(|result| !result.is_none()))
}

impl Propagator for Adapter<'_, '_> {
    fn assigned(&mut self, literal: i32, cause: Cause) {
        if let (Cause::Decided, Some(decision)) = (cause, self.decisions.last_mut()) {
            *decision = literal.unsigned_abs();
            self.shared.get().decided.insert(*decision);
        }
        if !self.is_passive || cause == Cause::Fixed {
            self.tell(intern!(self.object.py(), "on_assignment"), (literal, cause == Cause::Fixed));
        }
    }

    fn new_level(&mut self) {
        self.take_up_mode();
        self.decisions.push(0);
        if !self.is_passive {
            self.tell(intern!(self.object.py(), "on_new_level"), ());
        }
    }

    fn backtrack(&mut self, level: usize) {
        self.decisions.drain(level..).for_each(|variable| _ = self.shared.get().decided.remove(&variable));
        self.implied.clear();
        // A propagator that has raised an exception is still left at level 0, for the next call.
        let raised = self.raised.take();
        if !self.is_passive {
            self.tell(intern!(self.object.py(), "on_backtrack"), (level,));
        }
        self.raised = raised.or(self.raised.take());
        self.take_up_mode();
    }

    fn propagate(&mut self) -> Option<i32> {
        if self.implied.is_empty() && !self.is_passive && std::mem::take(&mut self.has_news) {
            self.implied = self.call(intern!(self.object.py(), "propagate"), (), listed)?.into();
        }
        self.implied.pop_front()
    }

    fn reason(&mut self, literal: i32) -> Vec<i32> {
        self.call(intern!(self.object.py(), "provide_reason"), (literal,), listed).unwrap_or_default()
    }

    fn clause(&mut self) -> Option<ExternalClause> {
        let py = self.object.py();
        if self.is_passive && !self.owes_clauses || !self.implied.is_empty() {
            return None;
        }
        let may_have =
            !self.tells_clauses_apart || self.call(intern!(py, "has_clause"), (), |it| it.is_truthy())?;
        let clause = if may_have { self.call(intern!(py, "add_clause"), (), listed) } else { None };
        let clause = clause.filter(|clause| self.tells_clauses_apart || !clause.is_empty());
        self.owes_clauses &= clause.is_some();
        clause.map(ExternalClause::new)
    }

    fn observe(&mut self) -> Option<i32> {
        self.shared.get().to_observe.pop_front()
    }

    fn decide(&mut self) -> Option<i32> {
        if self.is_passive {
            return None;
        }
        let read = |result: &Bound<'_, PyAny>| result.is_truthy()?.then(|| literal(result)).transpose();
        self.call(intern!(self.object.py(), "decide"), (), read)?
    }

    fn check_model(&mut self, model: &[i32]) -> bool {
        let py = self.object.py();
        let accepts = match PyList::new(py, model) {
            Ok(model) => self.call(intern!(py, "check_model"), (model,), |it| it.is_truthy()),
            Err(error) => self.raised.replace(error).and(None),
        };
        (self.owes_clauses, self.has_news) = (accepts == Some(false), true);
        accepts == Some(true)
    }

    fn wants_to_stop(&mut self) -> bool {
        self.raised.is_some()
    }
}
