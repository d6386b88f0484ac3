//! The incremental solver: clauses may be added between calls, and each call may assume literals.
//!
//! A call starts from the levels that its assumptions share with the call before. It first tries to [`repair`] the last
//! model, and then belongs to one CDCL engine until it turns out hard. Then [`hard_call`] brings in the specialists.

mod clauses;
mod enumerate;
mod hard_call;
mod input;
mod model;
mod propagator;
mod refutation;
mod repair;
mod steering;

use rustc_hash::FxHashSet;
use verdict_cnf::Lit as UserLit;

pub use self::enumerate::Enumerator;
use self::hard_call::Consultations;
use self::input::Input;
use self::model::Found;
pub use self::refutation::Refutation;
use self::repair::Repairer;
use crate::cdcl::Cdcl;
use crate::core::database::{Database, Level, OuterLit};
use crate::core::search::External;
use crate::interface::context::Context;
use crate::interface::control::Quota;
use crate::proof::Recording;
use crate::support::effort::Ticks;
use crate::support::literal::Value;
use crate::{Error, Interruption, Limits, Listener, Options, Proof, Statistics, Status, Threads};

/// The bytes of the specialists' snapshots, tables and copies, for each byte of the input.
const CONSULTATION_BYTES: usize = 24;

/// A solver that keeps what it learns from call to call. A clone has no limits and no listener.
pub struct Solver {
    cdcl: Cdcl,
    context: Context,
    /// Missing if the specialists cannot serve this solver.
    input: Option<Input>,
    /// Those to go back to, while it is set up for short calls.
    usual_options: Option<Options>,
    consultations: Consultations,
    repairer: Repairer,
    model: Found,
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

    /// Decides whether the clauses can be true together with the assumptions.
    pub fn solve(&mut self, assumptions: &[UserLit]) -> Status {
        self.call(assumptions, |solver| {
            solver.repair(assumptions).unwrap_or_else(|| {
                let start = solver.cdcl.database.ticks;
                let is_counted = solver.context.limits.propagations.is_some();
                let status = if is_counted { solver.search_plainly(None) } else { solver.decide() };
                if status == Status::Satisfiable {
                    // The winner of a portfolio may have done less than the engine that it replaces.
                    solver.follow_model(solver.cdcl.database.ticks.max(start) - start);
                }
                status
            })
        })
    }

    /// Has `decide` work under the assumptions, and puts those that have failed in their order.
    fn call(&mut self, assumptions: &[UserLit], decide: impl FnOnce(&mut Self) -> Status) -> Status {
        self.cdcl.failed_assumptions.clear();
        self.model = Found::OnTrail;
        if !self.has_room_for(0) {
            return Status::Unknown(Interruption::ClauseMemory);
        }
        let status = match self.assume(assumptions) {
            Some(false_one) => {
                self.cdcl.failed_assumptions.push(false_one);
                Status::Unsatisfiable
            }
            None => decide(self),
        };
        if !matches!(status, Status::Unknown(_)) {
            self.consultations.note_answer(self.cdcl.database.ticks);
        }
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
        let statistics = self.cdcl.statistics() + self.consultations.statistics;
        Statistics { ticks: statistics.ticks + self.repairer.ticks.0, ..statistics }
    }

    fn over(database: Database, options: Options, input: Option<Input>) -> Self {
        let (cdcl, context) = (Cdcl::new(database, &options), Context::new(options));
        let (consultations, repairer, model, recording, clause) = Default::default();
        Self { cdcl, context, input, usual_options: None, consultations, repairer, model, recording, clause }
    }

    fn record_in(&mut self, recording: Recording) {
        let database = &mut self.cdcl.database;
        *database.proof = Some(Proof::traced_by(recording.clone()));
        (database.proof_keeps_saved, database.proof_keeps_input) = (true, true);
        self.recording = Some(recording);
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

    /// Searches on this thread alone, which lets it count its propagations. Each takes at least a tick.
    fn search_plainly(&mut self, mut external: Option<&mut External<'_>>) -> Status {
        let Self { cdcl, context, .. } = self;
        let quota = Quota::of(&context.limits).counted_from(&cdcl.database.statistics);
        let (start, limit) = (cdcl.database.statistics.propagations, context.limits.propagations);
        // Other work takes ticks too, so a turn that has propagated nothing is followed by a longer one.
        let (mut spent, mut slack) = (0, Ticks(0));
        while let left @ 1.. = limit.unwrap_or(u64::MAX).saturating_sub(spent) {
            let deadline = cdcl.database.ticks + Ticks(left).min(Ticks::ENDLESS) + slack;
            if let Some(status) = cdcl.search_with(context, quota, deadline, external.as_deref_mut()) {
                return status;
            }
            let before = std::mem::replace(&mut spent, cdcl.database.statistics.propagations - start);
            slack = Ticks(if spent == before { 2 * slack.0 + 1 } else { 0 });
        }
        Status::Unknown(Interruption::PropagationLimit)
    }

    /// Decides the clauses under the assumptions that search has.
    fn decide(&mut self) -> Status {
        let Self { cdcl, context, input, usual_options, consultations, model, .. } = self;
        let (quota, start) = (Quota::of(&context.limits), cdcl.statistics() + consultations.statistics);
        let left = |cdcl: &Cdcl, consultations: &Consultations| {
            quota.less(&(cdcl.statistics() + consultations.statistics).since(&start))
        };
        let (mut status, now) = (None, cdcl.database.ticks);
        *model = Found::OnTrail;
        if let Some(input) = input {
            status =
                cdcl.search_in_parallel(context, quota, consultations.delay(now, input, &context.options));
            if status.is_none() && cdcl.database.has_room_for(CONSULTATION_BYTES * input.bytes()) {
                let left = left(cdcl, consultations);
                if let Some((found, its_model)) = consultations.consult(cdcl, input, context, left) {
                    (status, *model) = (Some(found), its_model.map_or(Found::OnTrail, Found::Apart));
                }
            }
        }
        if status.is_none() && usual_options.is_some() {
            status =
                cdcl.search_in_parallel(context, left(cdcl, consultations), Ticks(context.options.long_call));
            if let Some(options) = usual_options.take_if(|_| status.is_none()) {
                cdcl.search.reconfigure(&cdcl.database, &options);
                context.options = options;
            }
        }
        status
            .or_else(|| cdcl.search_in_parallel(context, left(cdcl, consultations), Ticks::ENDLESS))
            .expect("an endless turn ends with a status")
    }
}

impl Clone for Solver {
    fn clone(&self) -> Self {
        let mut clone = Self {
            cdcl: self.cdcl.clone(),
            context: self.context.clone(),
            input: self.input.clone(),
            usual_options: self.usual_options.clone(),
            consultations: self.consultations.clone(),
            repairer: self.repairer.clone(),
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
