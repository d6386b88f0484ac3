//! The incremental solver.
//!
//! Every number is checked before the engine sees any, so an error leaves the solver as it was. The last
//! answer lasts until the next clause or call, and its model is completed only when it is asked for. So the
//! engine is left alone until then, and changes of phase wait.

mod constraints;
mod names;
mod propagator;
mod refutation;
#[cfg(feature = "rustsat")]
mod rustsat;
mod steering;

use std::fmt;
use std::sync::OnceLock;

use verdict_cnf::{Lit, Var};
use verdict_engine::{Listener, Options, Status};
use verdict_logic::Names;
use verdict_query::Scope;

pub use self::refutation::Refutation;
use crate::cnf::{literal, numbers};
use crate::limits::threads;
use crate::{Error, ErrorKind, Limits, Model, Reason};

/// Whether the clauses can be true together with a call's assumptions.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[must_use]
pub enum Answer {
    /// They can: see [`Solver::model`].
    Satisfiable,
    /// They cannot: see [`Solver::failed_assumptions`].
    Unsatisfiable,
    /// The call gave up. The next one goes on with what it has learned.
    Unknown(Reason),
}

/// What unit propagation makes of some assumptions.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Propagation {
    /// The assumptions and what they imply, in order, less the literals known to be true without them.
    pub literals: Vec<i32>,
    /// Whether it ended in a false clause or a false assumption.
    pub has_conflict: bool,
}

/// Counts over a solver's whole life.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Statistics {
    /// Clauses added, with those that encode formulas.
    pub clauses: u64,
    /// Clauses of two or more literals that the solver holds now, less the long ones that it has learned.
    pub held_clauses: u64,
    /// Conflicts met.
    pub conflicts: u64,
    /// Decisions made.
    pub decisions: u64,
    /// Literals propagated.
    pub propagations: u64,
    /// Restarts.
    pub restarts: u64,
}

/// A solver that takes clauses and formulas between calls, and keeps what it has learned.
///
/// A literal is a variable's number, negative for its negation, as in DIMACS. Any numbers will do: memory
/// follows those in use. The solver simplifies as it goes, and no variable has to be protected from that.
/// A call that turns out hard also gets the methods beside search: parity, counting, symmetry, local search
/// and look-ahead. For their sake the solver keeps a copy of its clauses.
/// On one thread, the same calls always give the same results. A clone has the same limits and threads, and
/// no callback.
///
/// ```
/// use verdict_sat::{Answer, Solver};
///
/// let mut solver = Solver::new();
/// solver.add_formula(&"(web -> tls) & (tls -> !tiny)".parse()?)?;
/// let [web, tiny] = [solver.variable("web")?, solver.variable("tiny")?];
/// assert_eq!(solver.solve_assuming([web, tiny])?, Answer::Unsatisfiable);
///
/// solver.add_clause([web])?;
/// assert_eq!(solver.solve(), Answer::Satisfiable);
/// assert_eq!(solver.valuation()?.get("tls"), Some(true));
/// # Ok::<(), verdict_sat::Error>(())
/// ```
#[derive(Clone)]
pub struct Solver {
    engine: verdict_engine::Solver,
    limits: Limits,
    highest: u32,
    clause_count: u64,
    names: Names,
    /// The number of each named variable.
    numbers: Vec<Lit>,
    answer: Option<Answer>,
    /// The variables of that answer's model, if it is to outlast changes.
    kept: Option<u32>,
    model: OnceLock<Model>,
    failed: Vec<i32>,
    /// The literals of the call at hand.
    literals: Vec<Lit>,
    /// The changes of phase that the engine has yet to be told of.
    phases: Vec<(Var, Option<bool>)>,
    #[cfg(feature = "rustsat")]
    rustsat: rustsat::State,
}

impl Default for Solver {
    fn default() -> Self {
        Self::new()
    }
}

impl Solver {
    /// A solver with no clause.
    pub fn new() -> Self {
        Self::with_seed(0)
    }

    /// The same with another seed for its random choices.
    pub fn with_seed(seed: u64) -> Self {
        let mut options = Options::default();
        options.set("seed", seed).expect("any number is a seed");
        Self::over(verdict_engine::Solver::new(options))
    }

    fn over(mut engine: verdict_engine::Solver) -> Self {
        engine.watch_memory(usize::MAX);
        Self {
            engine,
            limits: Limits::new(),
            highest: 0,
            clause_count: 0,
            names: Names::default(),
            numbers: Vec::new(),
            answer: None,
            kept: None,
            model: OnceLock::new(),
            failed: Vec::new(),
            literals: Vec::new(),
            phases: Vec::new(),
            #[cfg(feature = "rustsat")]
            rustsat: rustsat::State::default(),
        }
    }

    /// Decides whether the clauses can be true.
    pub fn solve(&mut self) -> Answer {
        self.solve_assuming([]).expect("no assumption, no invalid literal")
    }

    /// Decides whether the clauses can be true together with these literals, which hold for this call alone.
    /// A call is quicker the longer the start that its assumptions share with those of the call before.
    ///
    /// # Errors
    /// If a number is no literal.
    pub fn solve_assuming(&mut self, assumptions: impl IntoIterator<Item = i32>) -> Result<Answer, Error> {
        self.call(assumptions, |solver| Ok(solver.engine.solve(&solver.literals)))
    }

    fn call(
        &mut self,
        assumptions: impl IntoIterator<Item = i32>,
        decide: impl FnOnce(&mut Self) -> Result<Status, Error>,
    ) -> Result<Answer, Error> {
        self.begin(assumptions)?;
        (self.answer, self.kept, self.model) = (None, None, OnceLock::new());
        #[cfg(not(feature = "rustsat"))]
        let limits = self.limits.start();
        #[cfg(feature = "rustsat")]
        let limits = self.rustsat.begin_call(&self.limits).start();
        self.engine.set_limits(limits.engine.clone());
        let answer = match decide(self)? {
            Status::Satisfiable => Answer::Satisfiable,
            Status::Unsatisfiable => {
                self.failed = numbers(self.engine.failed_assumptions());
                Answer::Unsatisfiable
            }
            Status::Unknown(interruption) => Answer::Unknown(limits.reason(interruption)),
        };
        #[cfg(feature = "rustsat")]
        self.rustsat.end_call(answer);
        self.answer = Some(answer);
        Ok(answer)
    }

    /// The model of the last call. It has a value for every variable up to [`Solver::variable_count`].
    ///
    /// # Errors
    /// Unless that call was satisfiable, and nothing has been added or propagated since.
    pub fn model(&self) -> Result<&Model, Error> {
        self.require(Answer::Satisfiable, "there is no model")?;
        let highest = self.kept.unwrap_or(self.highest);
        Ok(self.model.get_or_init(|| Model {
            values: verdict_cnf::Model::new(highest, &self.engine.true_variables()),
            scope: Scope::first(highest).into(),
        }))
    }

    /// Lets the last call's model or failed assumptions outlast all changes, until the next call. This costs no more than
    /// that call did, where a copy of the model would cost a pass over all variables.
    pub fn keep_answer(&mut self) {
        if self.answer == Some(Answer::Satisfiable) && self.kept.is_none() && self.model.get().is_none() {
            self.engine.keep_model();
        }
        self.kept.get_or_insert(self.highest);
    }

    /// Some of the last call's assumptions, in their order, that cannot be true together. They need not be
    /// minimal. If there is none, the clauses are unsatisfiable by themselves.
    ///
    /// # Errors
    /// Unless that call was unsatisfiable, and nothing has been added or propagated since.
    pub fn failed_assumptions(&self) -> Result<&[i32], Error> {
        self.require(Answer::Unsatisfiable, "no assumption has failed").map(|()| &self.failed[..])
    }

    /// Propagates some literals without searching. From then on the solver eliminates no variable, since
    /// it could not report what is implied of those.
    ///
    /// # Errors
    /// If a number is no literal.
    pub fn propagate(&mut self, assumptions: impl IntoIterator<Item = i32>) -> Result<Propagation, Error> {
        self.begin(assumptions)?;
        let (holds, literals) = self.engine.propagate(&self.literals);
        Ok(Propagation { literals: numbers(&literals), has_conflict: !holds })
    }

    /// Bounds each later call.
    pub fn set_limits(&mut self, limits: Limits) {
        self.limits = limits;
    }

    /// Bounds the solver's memory, by an estimate from the sizes of its tables. Past it, adding is an error and a call gives
    /// up, both with [`Reason::Memory`], until the limit is raised. The same happens, limit or not, when the system
    /// would not let the solver grow by three times its size.
    pub fn set_memory_limit(&mut self, bytes: Option<usize>) {
        self.engine.watch_memory(bytes.unwrap_or(usize::MAX));
    }

    /// Lets each later call search on this many threads, the caller's included; 0 takes every core. A short
    /// call starts none. Each thread has its own copy of the clauses, and with more than one, the same calls
    /// may give other models and failed assumptions from run to run.
    ///
    /// [`Limits`] hold for all threads together. Their condition and the learn callback are only called
    /// on the caller's thread, and the callback is shown what that one learns.
    pub fn set_threads(&mut self, count: usize) {
        self.engine.set_threads(threads(count));
        #[cfg(feature = "rustsat")]
        self.rustsat.set_parallel(count != 1);
    }

    /// Shows `callback` each clause of at most `longest` literals as search learns it, in place of any
    /// earlier callback. Each follows from the solver's clauses, whatever was assumed.
    pub fn set_learn_callback(&mut self, longest: usize, mut callback: impl FnMut(&[i32]) + Send + 'static) {
        self.engine.set_listener(Some(Listener::new(longest, move |clause| callback(&numbers(clause)))));
    }

    /// Drops the callback.
    pub fn clear_learn_callback(&mut self) {
        self.engine.set_listener(None);
    }

    /// The highest variable number so far.
    pub fn variable_count(&self) -> u32 {
        self.highest
    }

    /// The work done so far.
    pub fn statistics(&self) -> Statistics {
        let verdict_engine::Statistics { conflicts, decisions, propagations, restarts, .. } =
            self.engine.statistics();
        let (clauses, held_clauses) = (self.clause_count, self.engine.clause_count() as u64);
        Statistics { clauses, held_clauses, conflicts, decisions, propagations, restarts }
    }

    /// Takes in the literals of a call and, if they all are literals, ends the last answer.
    fn begin(&mut self, numbers: impl IntoIterator<Item = i32>) -> Result<(), Error> {
        self.literals.clear();
        for number in numbers {
            self.literals.push(literal(number)?);
        }
        self.highest =
            self.literals.iter().map(|literal| literal.var().number()).fold(self.highest, u32::max);
        if self.kept.is_none() {
            (self.answer, self.model) = (None, OnceLock::new());
        }
        for (var, value) in self.phases.drain(..) {
            self.engine.set_phase(var, value);
        }
        Ok(())
    }

    /// Makes a literal's variable known. The last answer stands, and a model has a new variable false.
    pub(crate) fn mention(&mut self, number: i32) -> Result<Var, Error> {
        let var = literal(number)?.var();
        if var.number() > self.highest {
            self.highest = var.number();
            if self.kept.is_none() {
                self.model.take();
            }
        }
        Ok(var)
    }

    fn require(&self, wanted: Answer, lack: &str) -> Result<(), Error> {
        let why = match self.answer {
            Some(answer) if answer == wanted => return Ok(()),
            Some(Answer::Satisfiable) => "the last call was satisfiable",
            Some(Answer::Unsatisfiable) => "the last call was unsatisfiable",
            Some(Answer::Unknown(_)) => "the last call gave up",
            None => "nothing has been solved since the last change",
        };
        Err(Error::new(ErrorKind::WrongState, format_args!("{lack}: {why}")))
    }
}

impl fmt::Debug for Solver {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = formatter.debug_struct("Solver");
        fields.field("variables", &self.highest).field("clauses", &self.clause_count);
        fields.field("answer", &self.answer).finish_non_exhaustive()
    }
}
