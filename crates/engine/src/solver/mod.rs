//! The incremental solver: clauses may be added between calls, and each call may assume literals.
//!
//! A call starts from the levels that its assumptions share with the call before, and belongs to one CDCL engine
//! until it turns out hard. Then [`hard_call`] brings in the specialists.

mod enumerate;
mod hard_call;
mod input;
mod refutation;

use rustc_hash::FxHashSet;
use verdict_cnf::{Cnf, Lit as UserLit, Model, Var as UserVar};

pub use self::enumerate::Enumerator;
use self::hard_call::Consultations;
use self::input::Input;
pub use self::refutation::Refutation;
use crate::cdcl::Cdcl;
use crate::core::database::{Database, Level, OuterLit};
use crate::interface::context::Context;
use crate::interface::control::Quota;
use crate::proof::Recording;
use crate::support::effort::Ticks;
use crate::support::literal::Value;
use crate::{Error, Limits, Listener, Options, Proof, Statistics, Status, Threads};

/// A solver that keeps what it learns from call to call. A clone has no limits and no listener.
pub struct Solver {
    cdcl: Cdcl,
    context: Context,
    /// Missing if the specialists cannot serve this solver.
    input: Option<Input>,
    consultations: Consultations,
    /// The model of the last call in the numbers of the proof, unless it is on the engine's trail.
    model: Option<Model>,
    recording: Option<Recording>,
    /// The clause at hand, and the same in the numbers of the proof.
    clause: (Vec<OuterLit>, Vec<UserLit>),
}

impl Solver {
    /// A solver with no clauses.
    pub fn new(options: Options) -> Self {
        Self::over(Database::incremental(), options, Some(Input::new()))
    }

    /// A solver that keeps one proof over all its calls in memory, for [`Self::refutation`].
    pub fn with_proof(options: Options) -> Self {
        let mut solver = Self::over(Database::incremental(), options, Some(Input::whole()));
        solver.record_in(Recording::default());
        solver
    }

    /// A solver that writes its proof as it goes, in the user's numbers. Every step follows by unit propagation,
    /// and so does the negation of a call's failed assumptions. That rules out auxiliary variables, and with them
    /// the specialists. A checker must know each clause by the time that it is added.
    pub fn streaming(options: Options, proof: Proof) -> Self {
        let mut solver = Self::over(Database::default(), Options { factor_effort: 0, ..options }, None);
        let database = &mut solver.cdcl.database;
        (*database.proof, database.proof_keeps_saved) = (Some(proof), true);
        solver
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
        *self.cdcl.search.listener = listener;
    }

    /// Requires at least one of the literals to be true, from now on.
    pub fn add_clause(&mut self, clause: &[UserLit]) -> Result<(), Error> {
        self.add(clause, Database::import_outer)
    }

    /// Adds a formula whose clauses imply its exclusive ors, as after [`Cnf::with_xors_also_as_clauses`].
    pub fn add_cnf(&mut self, cnf: &Cnf) -> Result<(), Error> {
        if self.cdcl.has_searched || self.cdcl.database.variable_count() > 0 {
            return self.add_encoded(cnf, cnf.variable_count(), |var| var);
        }
        // Only a full database cuts this short.
        _ = self.cdcl.database.load(cnf, &Limits::default());
        self.cdcl.check_capacity()?;
        cnf.clauses()
            .iter()
            .try_for_each(|clause| self.keep(clause, Database::import_outer, Input::add_clause))?;
        cnf.xors().iter().try_for_each(|xor| self.keep(xor, Database::import_outer, Input::add_xor))
    }

    /// The same for an encoding whose first `visible` variables are the caller's under `image`. The others are
    /// auxiliary: they belong to these clauses alone, and take none of the caller's numbers.
    pub fn add_encoded(
        &mut self,
        cnf: &Cnf,
        visible: u32,
        image: impl Fn(UserVar) -> UserVar,
    ) -> Result<(), Error> {
        let auxiliary: Vec<OuterLit> =
            (visible..cnf.variable_count()).map(|_| self.cdcl.database.add_hidden_variable()).collect();
        let to_outer = |database: &mut Database, literal: UserLit| {
            let outer = match literal.var().index().checked_sub(visible as usize) {
                Some(position) => auxiliary[position],
                None => database.import_outer(image(literal.var()).lit(true)),
            };
            outer.with_sign(literal.is_positive())
        };
        cnf.clauses().iter().try_for_each(|clause| self.add(clause, to_outer))?;
        cnf.xors().iter().try_for_each(|xor| self.keep(xor, to_outer, Input::add_xor))
    }

    /// Makes every decision on the variable give it this value, or leaves that to search again.
    pub fn set_phase(&mut self, var: UserVar, value: Option<bool>) {
        let Cdcl { database, search, has_phases, .. } = &mut self.cdcl;
        search.release(database);
        if let Ok(literal) = database.import(var.lit(true)) {
            search.force_phase(database, literal.var(), value);
            *has_phases = true;
        }
    }

    /// Decides whether the clauses can be true together with the assumptions.
    pub fn solve(&mut self, assumptions: &[UserLit]) -> Status {
        self.cdcl.failed_assumptions.clear();
        let status = match self.assume(assumptions) {
            Some(false_one) => {
                self.cdcl.failed_assumptions.push(false_one);
                Status::Unsatisfiable
            }
            None => self.decide(),
        };
        self.forget_assumptions();
        let failed = &mut self.cdcl.failed_assumptions;
        if failed.len() > 1 {
            let mut unlisted: FxHashSet<UserLit> = failed.drain(..).collect();
            failed.extend(assumptions.iter().filter(|&assumption| unlisted.remove(assumption)));
        }
        status
    }

    /// What unit propagation makes of the assumptions: whether it meets no conflict, and the literals
    /// that it makes true in order, less those that need no assumption. No variable is eliminated after this.
    pub fn propagate(&mut self, assumptions: &[UserLit]) -> (bool, Vec<UserLit>) {
        self.cdcl.search.release(&mut self.cdcl.database);
        self.cdcl.database.freeze_all();
        let is_refused = self.assume(assumptions).is_some();
        let Cdcl { database, search, .. } = &mut self.cdcl;
        let start = database.trail.literals().len();
        let holds = !is_refused
            && !database.is_refuted()
            && search.assumptions.iter().all(|&assumption| {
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
        let Some(model) = &self.model else { return self.cdcl.database.true_variables() };
        let named = self.cdcl.database.user_variables();
        named.filter(|&(number, _)| model.value(number)).map(|(_, var)| var).collect()
    }

    /// After an unsatisfiable call, assumptions that cannot be true together, in their order.
    pub fn failed_assumptions(&self) -> &[UserLit] {
        &self.cdcl.failed_assumptions
    }

    /// After an unsatisfiable call of a solver [with a proof](Self::with_proof), that proof. Its auxiliary
    /// variables are numbered above the user's, and above `declared`.
    pub fn refutation(&self, declared: u32) -> Option<Result<Refutation, Error>> {
        let (input, steps) = (self.input.as_ref()?.formula(), self.recording.as_ref()?.steps());
        let names = || self.cdcl.database.user_variables();
        let declared = names().map(|(_, var)| var.number()).fold(declared, u32::max);
        let refutation =
            Refutation::new(input, &steps, self.failed_assumptions(), names().collect(), declared);
        Some(refutation.map_err(Error::from))
    }

    /// Hands the steps of a [streaming](Self::streaming) solver so far to its tracer.
    pub fn flush_proof(&mut self) -> Result<(), Error> {
        self.cdcl.database.proof.as_mut().map_or(Ok(()), Proof::finish).map_err(Error::Proof)
    }

    /// The work done in all calls.
    pub fn statistics(&self) -> Statistics {
        self.cdcl.statistics() + self.consultations.statistics
    }

    fn over(database: Database, options: Options, input: Option<Input>) -> Self {
        let (cdcl, context) = (Cdcl::new(database, &options), Context::new(options));
        let (consultations, model, recording, clause) = Default::default();
        Self { cdcl, context, input, consultations, model, recording, clause }
    }

    fn record_in(&mut self, recording: Recording) {
        let database = &mut self.cdcl.database;
        *database.proof = Some(Proof::traced_by(recording.clone()));
        (database.proof_keeps_saved, database.proof_keeps_input) = (true, true);
        self.recording = Some(recording);
    }

    fn add(
        &mut self,
        clause: &[UserLit],
        to_outer: impl Fn(&mut Database, UserLit) -> OuterLit,
    ) -> Result<(), Error> {
        self.cdcl.check_capacity()?;
        self.keep(clause, to_outer, Input::add_clause)?;
        self.cdcl.search.release(&mut self.cdcl.database);
        self.cdcl.database.add_outer(&self.clause.0);
        Ok(())
    }

    /// Makes a constraint the clause at hand, and adds it to the input.
    fn keep(
        &mut self,
        constraint: &[UserLit],
        to_outer: impl Fn(&mut Database, UserLit) -> OuterLit,
        add: impl Fn(&mut Input, &[UserLit]) -> Result<(), verdict_cnf::TooLarge>,
    ) -> Result<(), Error> {
        let ((outer, numbered), database) = (&mut self.clause, &mut self.cdcl.database);
        outer.clear();
        outer.extend(constraint.iter().map(|&literal| to_outer(database, literal)));
        let Some(input) = &mut self.input else { return Ok(()) };
        numbered.clear();
        numbered.extend(outer.iter().map(|&literal| database.outer_to_proof(literal)));
        Ok(add(input, numbered)?)
    }

    /// Hands the assumptions to search, and keeps the levels at which they have been decided already.
    /// Returns one that is known to be false, if there is any.
    fn assume(&mut self, assumptions: &[UserLit]) -> Option<UserLit> {
        let Cdcl { database, search, .. } = &mut self.cdcl;
        let (variable_count, mut false_one) = (database.variable_count(), None);
        for &assumption in assumptions {
            match database.import(assumption) {
                Ok(literal) => {
                    database.freeze(literal.var());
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
        let Cdcl { database, search, .. } = &mut self.cdcl;
        search.assumptions.drain(..).for_each(|assumption| database.melt(assumption.var()));
        if self.recording.is_some() {
            database.publish_proof();
        }
    }

    /// Decides the clauses under the assumptions that search has.
    fn decide(&mut self) -> Status {
        let Self { cdcl, context, input, consultations, model, .. } = self;
        let (quota, start) = (Quota::of(&context.limits), cdcl.statistics() + consultations.statistics);
        let left = |cdcl: &Cdcl, consultations: &Consultations| {
            quota.less(&(cdcl.statistics() + consultations.statistics).since(&start))
        };
        let (mut status, now) = (None, cdcl.database.ticks);
        *model = None;
        if let Some(input) = input {
            status =
                cdcl.search_in_parallel(context, quota, consultations.delay(now, input, &context.options));
            if status.is_none() {
                let left = left(cdcl, consultations);
                if let Some((found, its_model)) = consultations.consult(cdcl, input, context, left) {
                    (status, *model) = (Some(found), its_model);
                }
            }
        }
        let status = status
            .or_else(|| cdcl.search_in_parallel(context, left(cdcl, consultations), Ticks::ENDLESS))
            .expect("an endless turn ends with a status");
        if !matches!(status, Status::Unknown(_)) {
            consultations.note_answer(cdcl.database.ticks);
        }
        status
    }
}

impl Clone for Solver {
    fn clone(&self) -> Self {
        let mut clone = Self {
            cdcl: self.cdcl.clone(),
            context: self.context.clone(),
            input: self.input.clone(),
            consultations: self.consultations.clone(),
            model: self.model.clone(),
            recording: None,
            clause: Default::default(),
        };
        if let (Some(recording), Some(proof)) = (&self.recording, self.cdcl.database.proof.as_ref()) {
            let recording = recording.duplicate();
            recording.steps().append(proof.unpublished());
            clone.record_in(recording);
        }
        clone
    }
}
