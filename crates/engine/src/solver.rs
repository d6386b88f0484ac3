//! The incremental solver: search and simplification taking turns on one database.
//!
//! Clauses may be added between calls, and each call may assume literals. Only the first call pays
//! for passes over the whole formula before it searches.

use verdict_cnf::{Cnf, Lit as UserLit, Var as UserVar};

use crate::database::Database;
use crate::effort::Ticks;
use crate::implications::DecisionFinder;
use crate::literal::Lit;
use crate::search::{Pause, Search, try_lucky_phases};
use crate::simplify::Simplifier;
use crate::{Activity, Error, Interruption, Limits, Observer, Options, Proof, Statistics};

/// The most variables that can be in use at once.
const VARIABLE_LIMIT: usize = 1 << 30;

/// What the caller has set, which every part may consult.
pub(crate) struct Context {
    pub options: Options,
    pub limits: Limits,
    pub observer: Box<dyn Observer>,
}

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

/// A conflict-driven solver that keeps what it learns from call to call.
pub struct Solver {
    database: Database,
    search: Search,
    simplifier: Simplifier,
    context: Context,
    failed_assumptions: Vec<UserLit>,
    has_solved: bool,
    scratch: Vec<Lit>,
}

impl Solver {
    /// A solver with no clauses.
    pub fn new(options: Options) -> Self {
        Self {
            database: Database::default(),
            search: Search::new(&options),
            simplifier: Simplifier::new(&options),
            context: Context { options, limits: Limits::default(), observer: Box::new(()) },
            failed_assumptions: Vec::new(),
            has_solved: false,
            scratch: Vec::new(),
        }
    }

    /// Bounds each later call.
    pub fn set_limits(&mut self, limits: Limits) {
        self.context.limits = limits;
    }

    /// Requires at least one of the literals to be true, from now on.
    pub fn add_clause(&mut self, clause: &[UserLit]) -> Result<(), Error> {
        self.check_capacity()?;
        self.search.release(&mut self.database);
        self.database.add_input(clause, &mut self.scratch);
        Ok(())
    }

    /// Decides whether the clauses can be true together with the assumptions.
    pub fn solve(&mut self, assumptions: &[UserLit]) -> Status {
        self.search.release(&mut self.database);
        self.failed_assumptions.clear();
        self.assume(assumptions);
        self.database.restore();
        self.search.backtrack_to_root(&mut self.database);
        let conflicts = self.database.statistics.conflicts;
        let limit = self.context.limits.conflicts.map_or(u64::MAX, |limit| conflicts.saturating_add(limit));
        let status = if self.failed_assumptions.is_empty() {
            self.decide(limit, Ticks::ENDLESS).expect("an endless turn ends with a status")
        } else {
            Status::Unsatisfiable
        };
        self.search
            .assumptions
            .drain(..)
            .for_each(|assumption| self.database.flags[assumption.var()].frozen = false);
        status
    }

    /// After a satisfiable call, the variables that are true in its model. All others are false.
    pub fn true_variables(&self) -> Vec<UserVar> {
        self.database.true_variables()
    }

    /// After an unsatisfiable call, assumptions that cannot be true together.
    pub fn failed_assumptions(&self) -> &[UserLit] {
        &self.failed_assumptions
    }

    /// The work done in all calls.
    pub fn statistics(&self) -> Statistics {
        self.database.statistics()
    }

    /// A solver for a single answer, with a formula added in bulk, unless it was stopped first. It
    /// alone may write a proof: a clause that comes back for a later call would be one that the
    /// proof has deleted.
    pub(crate) fn loaded(
        cnf: &Cnf,
        context: &mut Context,
        proof: &mut Option<Proof>,
    ) -> Result<Option<Self>, Error> {
        context.observer.begin(Activity::Load);
        let mut solver = Self::new(context.options.clone());
        solver.database.proof = proof.take();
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
    /// would be without them. `conflicts_elsewhere` count against the limit too.
    pub(crate) fn take_turn(
        &mut self,
        context: &mut Context,
        allowance: Ticks,
        conflicts_elsewhere: u64,
    ) -> Option<Status> {
        let limit =
            context.limits.conflicts.map_or(u64::MAX, |limit| limit.saturating_sub(conflicts_elsewhere));
        std::mem::swap(&mut self.context, context);
        let status = self.decide(limit, self.database.ticks + allowance);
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

    fn assume(&mut self, assumptions: &[UserLit]) {
        for &assumption in assumptions {
            match self.database.import(assumption) {
                Ok(literal) => {
                    self.database.flags[literal.var()].frozen = true;
                    self.search.assumptions.push(literal);
                }
                Err(true) => {}
                Err(false) => self.failed_assumptions = vec![assumption],
            }
        }
    }

    /// Searches until the conflict count reaches `limit`, or gives `None` once the ticks reach `deadline`.
    fn decide(&mut self, limit: u64, deadline: Ticks) -> Option<Status> {
        if self.database.ticks >= deadline {
            return None;
        }
        if !std::mem::replace(&mut self.has_solved, true) && self.prepare() {
            return Some(Status::Satisfiable);
        }
        loop {
            let due = self.simplifier.next_due().min(limit);
            return Some(match self.search.run(&mut self.database, &mut self.context, due, deadline) {
                Pause::Satisfied => Status::Satisfiable,
                Pause::Refuted => Status::Unsatisfiable,
                Pause::AssumptionRefused(assumption) => {
                    self.explain_refusal(assumption);
                    Status::Unsatisfiable
                }
                Pause::Interrupted(interruption) => Status::Unknown(interruption),
                Pause::TurnOver => return None,
                Pause::Due if self.database.statistics.conflicts >= limit => {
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
        self.failed_assumptions.extend(culprits.into_iter().map(|literal| self.database.export(literal)));
    }
}
