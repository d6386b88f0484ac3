//! The incremental solver: search and simplification taking turns on one database.
//!
//! Clauses may be added between calls, and each call may assume literals. Only the first call pays
//! for passes over the whole formula before it searches, and a call starts from the levels that its
//! assumptions share with the call before.

use rustc_hash::FxHashSet;
use verdict_cnf::{Cnf, Lit as UserLit, Var as UserVar};

use crate::context::Context;
use crate::control::Quota;
use crate::database::{Database, Level};
use crate::effort::Ticks;
use crate::implications::DecisionFinder;
use crate::literal::{Lit, Value};
use crate::search::{Pause, Search, try_lucky_phases};
use crate::simplify::Simplifier;
use crate::{Activity, Error, Interruption, Limits, Listener, Options, Proof, Statistics, Threads};

/// The most variables that can be in use at once.
const VARIABLE_LIMIT: usize = 1 << 30;

/// The answer to one call of [`Solver::solve`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    /// See [`Solver::true_variables`].
    Satisfiable,
    /// See [`Solver::failed_assumptions`].
    Unsatisfiable,
    /// The call ended before it found out. The solver can go on from there.
    Unknown(Interruption),
}

/// A conflict-driven solver that keeps what it learns from call to call. A clone has no limits and no listener.
#[derive(Clone)]
pub struct Solver {
    pub(crate) database: Database,
    pub(crate) search: Search,
    simplifier: Simplifier,
    pub(crate) context: Context,
    /// The work of the other threads.
    pub(crate) helped: Statistics,
    failed_assumptions: Vec<UserLit>,
    has_solved: bool,
    has_phases: bool,
    scratch: Vec<Lit>,
}

impl Solver {
    /// A solver with no clauses.
    pub fn new(options: Options) -> Self {
        Self {
            database: Database::default(),
            search: Search::new(&options),
            simplifier: Simplifier::new(&options),
            context: Context::new(options),
            helped: Statistics::default(),
            failed_assumptions: Vec::new(),
            has_solved: false,
            has_phases: false,
            scratch: Vec::new(),
        }
    }

    /// Bounds each later call.
    pub fn set_limits(&mut self, limits: Limits) {
        self.context.limits = limits;
    }

    /// Sets the threads of each later call.
    pub fn set_threads(&mut self, threads: Threads) {
        self.context.threads = threads;
    }

    /// Sets who is shown the clauses that the calling thread learns.
    pub fn set_listener(&mut self, listener: Option<Listener>) {
        self.context.listener = listener;
    }

    /// Requires at least one of the literals to be true, from now on.
    pub fn add_clause(&mut self, clause: &[UserLit]) -> Result<(), Error> {
        self.check_capacity()?;
        self.search.release(&mut self.database);
        self.database.add_input(clause, &mut self.scratch);
        Ok(())
    }

    /// Adds the clauses of a formula that has no exclusive ors.
    pub fn add_cnf(&mut self, cnf: &Cnf) -> Result<(), Error> {
        if self.has_solved || self.database.variable_count() > 0 {
            return cnf.clauses().iter().try_for_each(|clause| self.add_clause(clause));
        }
        // Only a full database cuts this short.
        _ = self.database.load(cnf, &Limits::default());
        self.check_capacity()
    }

    /// Adds an encoding whose first `visible` variables are the caller's under `image`. The others
    /// belong to these clauses alone, and take none of the caller's numbers.
    pub fn add_encoded(
        &mut self,
        cnf: &Cnf,
        visible: u32,
        image: impl Fn(UserVar) -> UserVar,
    ) -> Result<(), Error> {
        self.search.release(&mut self.database);
        self.database.add_encoded(cnf, visible, image);
        self.check_capacity()
    }

    /// Makes every decision on the variable give it this value, or leaves that to search again.
    pub fn set_phase(&mut self, var: UserVar, value: Option<bool>) {
        self.search.release(&mut self.database);
        if let Ok(literal) = self.database.import(var.lit(true)) {
            self.database.flags[literal.var()].has_phase = value.is_some();
            self.search.force_phase(&self.database, literal.var(), value);
            self.has_phases = true;
        }
    }

    /// Decides whether the clauses can be true together with the assumptions.
    pub fn solve(&mut self, assumptions: &[UserLit]) -> Status {
        self.failed_assumptions.clear();
        let status = match self.assume(assumptions) {
            Some(false_one) => {
                self.failed_assumptions.push(false_one);
                Status::Unsatisfiable
            }
            None => self.search_within_limits(),
        };
        self.forget_assumptions();
        if self.failed_assumptions.len() > 1 {
            let mut failed: FxHashSet<UserLit> = self.failed_assumptions.drain(..).collect();
            self.failed_assumptions
                .extend(assumptions.iter().filter(|&assumption| failed.remove(assumption)));
        }
        status
    }

    /// What unit propagation makes of the assumptions: whether it meets no conflict, and the literals
    /// that it makes true in order, less those that need no assumption. No variable is eliminated after this.
    pub fn propagate(&mut self, assumptions: &[UserLit]) -> (bool, Vec<UserLit>) {
        self.search.release(&mut self.database);
        self.database.keep_all();
        let is_refused = self.assume(assumptions).is_some();
        let database = &mut self.database;
        let start = database.trail.literals().len();
        let holds = !is_refused
            && !database.is_refuted()
            && self.search.assumptions.iter().all(|&assumption| {
                database.trail.value(assumption) != Value::False && {
                    database.trail.decide(assumption);
                    database.propagate().is_none()
                }
            });
        let implied = database.trail.literals()[start..].iter();
        let implied = implied.filter_map(|&literal| database.export_visible(literal)).collect();
        database.trail.backtrack(Level::ROOT);
        self.forget_assumptions();
        (holds, implied)
    }

    /// After a satisfiable call, the variables that are true in its model. All others are false.
    pub fn true_variables(&self) -> Vec<UserVar> {
        self.database.true_variables()
    }

    /// After an unsatisfiable call, assumptions that cannot be true together, in their order.
    pub fn failed_assumptions(&self) -> &[UserLit] {
        &self.failed_assumptions
    }

    /// The work done in all calls.
    pub fn statistics(&self) -> Statistics {
        let mut statistics = self.helped;
        statistics += self.database.statistics();
        statistics
    }

    /// A solver that writes one proof over all its calls, in which every step follows by unit propagation.
    /// The negation of a call's failed assumptions then does too. All clauses must be added before the
    /// first call.
    pub fn proving(mut options: Options, proof: Proof) -> Self {
        options.factor_effort = 0;
        let mut solver = Self::new(options);
        (*solver.database.proof, solver.database.proof_keeps_saved) = (Some(proof), true);
        solver
    }

    /// Hands the steps of the proof so far to its sink.
    pub fn flush_proof(&mut self) -> Result<(), Error> {
        self.database.proof.as_mut().map_or(Ok(()), Proof::finish).map_err(Error::Proof)
    }

    /// A solver for a single answer, with a formula added in bulk, unless it was stopped first.
    pub(crate) fn loaded(
        cnf: &Cnf,
        context: &mut Context,
        proof: &mut Option<Proof>,
    ) -> Result<Option<Self>, Error> {
        context.observer.begin(Activity::Load);
        let mut solver = Self::new(context.options.clone());
        *solver.database.proof = proof.take();
        let is_whole = solver.database.load(cnf, &context.limits);
        solver.check_capacity()?;
        if !is_whole {
            *proof = solver.take_proof();
            return Ok(None);
        }
        solver.search.backtrack_to_root(&mut solver.database);
        Ok(Some(solver))
    }

    /// Goes on with the single answer for about `allowance` ticks. Turns leave the search as it
    /// would be without them. Only an endless one uses further threads. What was spent `elsewhere`
    /// counts against the limits too.
    pub(crate) fn take_turn(
        &mut self,
        context: &mut Context,
        allowance: Ticks,
        elsewhere: &Statistics,
    ) -> Option<Status> {
        let quota = Quota::left_after(elsewhere, &context.limits);
        std::mem::swap(&mut self.context, context);
        let status = match allowance {
            Ticks::ENDLESS => Some(self.decide_in_full(quota)),
            _ => self.decide(quota, self.database.ticks + allowance),
        };
        std::mem::swap(&mut self.context, context);
        status
    }

    pub(crate) fn take_proof(&mut self) -> Option<Proof> {
        self.database.proof.take()
    }

    fn check_capacity(&self) -> Result<(), Error> {
        if self.database.variable_count() > VARIABLE_LIMIT {
            Err(Error::Capacity("2^30 variables in use"))
        } else if self.database.is_full() {
            Err(Error::Capacity("12 GiB of long clauses or 8 GiB of watches"))
        } else {
            Ok(())
        }
    }

    /// Hands the assumptions to search, and keeps the levels at which they have been decided already.
    /// Returns one that is known to be false, if there is any.
    fn assume(&mut self, assumptions: &[UserLit]) -> Option<UserLit> {
        let Self { database, search, .. } = self;
        let (variable_count, mut false_one) = (database.variable_count(), None);
        for &assumption in assumptions {
            match database.import(assumption) {
                Ok(literal) => {
                    database.flags[literal.var()].frozen = true;
                    search.assumptions.push(literal);
                }
                Err(true) => {}
                Err(false) => false_one = Some(assumption),
            }
        }
        // Whatever else changes the clauses or the variables has gone back to the root.
        if database.trail.level() == Level::ROOT || database.variable_count() > variable_count {
            search.release(database);
            database.restore();
            search.backtrack_to_root(database);
        } else {
            let decisions = (1..=database.trail.level().0).map(|level| database.trail.decision(Level(level)));
            let shared = decisions.zip(&search.assumptions).take_while(|(old, new)| old == *new).count();
            search.backtrack(database, Level(shared as u32));
        }
        false_one
    }

    fn forget_assumptions(&mut self) {
        for assumption in self.search.assumptions.drain(..) {
            self.database.flags[assumption.var()].frozen = false;
        }
    }

    /// Searches under the assumptions that search has.
    pub(crate) fn search_within_limits(&mut self) -> Status {
        self.decide_in_full(Quota::counted_from(&self.database.statistics, &self.context.limits))
    }

    /// Takes the clauses, the search and the last answer of a copy, and gives it its own.
    pub(crate) fn trade_places(&mut self, copy: &mut Self) {
        std::mem::swap(self, copy);
        std::mem::swap(&mut self.context, &mut copy.context);
        std::mem::swap(&mut self.helped, &mut copy.helped);
    }

    fn decide_in_full(&mut self, quota: Quota) -> Status {
        match self.context.threads.helper_count() {
            0 => self.decide(quota, Ticks::ENDLESS).expect("an endless turn ends with a status"),
            _ => self.decide_as_team(quota),
        }
    }

    /// Searches until the counts reach the `quota`, or gives `None` once the ticks reach `deadline`.
    pub(crate) fn decide(&mut self, quota: Quota, deadline: Ticks) -> Option<Status> {
        if self.database.ticks >= deadline {
            return None;
        }
        if !std::mem::replace(&mut self.has_solved, true) && self.prepare() {
            return Some(Status::Satisfiable);
        }
        loop {
            let due = self.simplifier.next_due().min(quota.conflicts);
            let pause =
                self.search.run(&mut self.database, &mut self.context, due, quota.decisions, deadline);
            return Some(match pause {
                Pause::Satisfied => Status::Satisfiable,
                Pause::Refuted => Status::Unsatisfiable,
                Pause::AssumptionRefused(assumption) => {
                    self.explain_refusal(assumption);
                    Status::Unsatisfiable
                }
                Pause::Interrupted(interruption) => Status::Unknown(interruption),
                Pause::TurnOver => return None,
                Pause::Due if self.database.statistics.conflicts >= quota.conflicts => {
                    Status::Unknown(Interruption::ConflictLimit)
                }
                Pause::Due => {
                    self.simplifier.run_due(&mut self.database, &mut self.search, &mut self.context);
                    continue;
                }
            });
        }
    }

    /// The work before the first search. Returns whether it has found a model.
    fn prepare(&mut self) -> bool {
        if self.is_lucky() {
            return true;
        }
        self.simplifier.preprocess(&mut self.database, &mut self.search, &mut self.context);
        self.is_lucky()
    }

    fn is_lucky(&mut self) -> bool {
        if self.context.options.lucky == 0
            || self.has_phases
            || !self.search.assumptions.is_empty()
            || self.database.is_refuted()
        {
            return false;
        }
        self.context.observer.begin(Activity::Lucky);
        try_lucky_phases(&mut self.database, &self.context.limits)
    }

    fn explain_refusal(&mut self, assumption: Lit) {
        let mut culprits = vec![assumption];
        DecisionFinder::default().find(&mut self.database, &[assumption], &mut culprits, |_, _| ());
        self.failed_assumptions = culprits.into_iter().map(|literal| self.database.export(literal)).collect();
    }
}
