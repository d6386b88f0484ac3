//! What the workers share: the best model, the best lower bound, and whether the search is over.
//!
//! No model gets here without being checked against the input. A worker may take for granted that only better models
//! matter, so a contradiction proves the best model optimal, or else that there is none.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex};

use verdict_cnf::linear::Instance;
use verdict_cnf::{Integer, Model};
use verdict_engine::Limits;

use crate::problem::{Problem, holds};
use crate::proof::{Fact, Id, Log};
use crate::{Error, lock};

/// The best model so far.
pub(crate) struct Incumbent {
    /// By variable of the [`Problem`].
    pub values: Vec<bool>,
    pub model: Model,
    pub cost: Integer,
    /// The number of the constraint that asks for a better one.
    pub id: Id,
}

pub(crate) struct Board {
    pub instance: Arc<Instance>,
    pub problem: Problem,
    /// They have no limit on conflicts or decisions.
    pub limits: Limits,
    pub log: Log,
    state: Mutex<State>,
    is_over: AtomicBool,
}

#[derive(Default)]
struct State {
    best: Option<Arc<Incumbent>>,
    lower: Integer,
    /// A model of this cost needs no proof that it is optimal.
    floor: Integer,
    error: Option<Error>,
}

impl Board {
    pub fn new(instance: Arc<Instance>, problem: Problem, limits: Limits, log: Log) -> Self {
        let floor = &problem.objective.constant;
        let state = State { lower: floor.clone(), floor: floor.clone(), ..State::default() }.into();
        Self { instance, problem, limits, log, state, is_over: false.into() }
    }

    pub fn best(&self) -> Option<Arc<Incumbent>> {
        lock(&self.state).best.clone()
    }

    /// Makes `known` the best model, and tells whether that was news. The model that ends the search is none.
    pub fn update(&self, known: &mut Option<Arc<Incumbent>>) -> bool {
        let state = lock(&self.state);
        let is_news =
            !self.is_over() && state.best.as_ref().map(Arc::as_ptr) != known.as_ref().map(Arc::as_ptr);
        if is_news {
            known.clone_from(&state.best);
        }
        is_news
    }

    /// The constraint that asks for a model better than this one.
    pub fn demand(&self, incumbent: &Incumbent) -> Fact {
        Fact {
            inequality: self.problem.objective.at_most(&(&incumbent.cost - &Integer::ONE)),
            id: incumbent.id,
        }
    }

    /// No model costs less.
    pub fn lower(&self) -> Integer {
        let state = lock(&self.state);
        match &state.best {
            Some(best) if self.is_over() || best.cost < state.lower => best.cost.clone(),
            _ => state.lower.clone(),
        }
    }

    /// Takes a bound on the models that are better than the best.
    pub fn raise(&self, lower: &Integer) {
        let mut state = lock(&self.state);
        state.lower = lower.max(&state.lower).clone();
    }

    /// Takes a bound on all models from outside.
    pub fn trust(&self, lower: &Integer) {
        self.raise(lower);
        let mut state = lock(&self.state);
        state.floor = lower.max(&state.floor).clone();
        self.is_over.fetch_or(state.best.as_ref().is_some_and(|best| best.cost <= *lower), Ordering::Relaxed);
    }

    /// Takes values that satisfy the hard constraints, and tells whether they are the best so far.
    pub fn offer(&self, mut values: Vec<bool>) -> bool {
        let (problem, instance) = (&self.problem, &self.instance);
        values.truncate(problem.variable_count);
        // A soft clause that is always true has been dropped, and its penalty is due no more than any other's.
        for penalty in instance.soft.terms.iter().filter_map(|term| term.1) {
            if let Some(own) =
                problem.import(penalty).filter(|_| penalty.var().number() > instance.own_variable_count())
            {
                values[own.var().index()] = !own.is_positive();
            }
        }
        for (&penalty, clause) in
            problem.relaxed.iter().filter_map(|&it| problem.clauses.get(it).split_last())
        {
            values[penalty.var().index()] =
                penalty.is_positive() != clause.iter().any(|&it| holds(&values, it));
        }
        let cost = problem.objective.value(|literal| holds(&values, literal));
        let mut state = lock(&self.state);
        if self.is_over() || state.best.as_ref().is_some_and(|best| best.cost <= cost) {
            return false;
        }
        let model = problem.export_model(&values, instance.own_variable_count());
        if instance.cost(&model).as_ref() != Ok(&cost) {
            drop(state);
            self.fail(Error::Internal("a model or its cost has failed its check"));
            return false;
        }
        let (id, is_least) = (self.log.model(&values, instance.objective.is_some()), cost <= state.floor);
        state.best = Some(Arc::new(Incumbent { values, model, cost, id }));
        self.is_over.fetch_or(is_least, Ordering::Relaxed);
        true
    }

    /// Takes note that unit propagation now refutes what the proof has.
    pub fn refute(&self) {
        let _state = lock(&self.state);
        if !self.is_over.swap(true, Ordering::Relaxed) {
            self.log.clause(&[]);
        }
    }

    pub fn fail(&self, error: Error) {
        let mut state = lock(&self.state);
        if !self.is_over.swap(true, Ordering::Relaxed) {
            state.error = Some(error);
        }
    }

    pub fn has_failed(&self) -> bool {
        lock(&self.state).error.is_some()
    }

    pub fn take_error(&self) -> Option<Error> {
        lock(&self.state).error.take()
    }

    pub fn is_over(&self) -> bool {
        self.is_over.load(Ordering::Relaxed)
    }

    /// Whether all work is to end.
    #[inline]
    pub fn must_stop(&self) -> bool {
        self.is_over() || self.limits.stop_requested()
    }
}
