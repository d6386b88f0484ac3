//! Cutting planes beside the engine, for formulas with counts and sums.
//!
//! The engine sees those only as clauses, on which a counting argument takes exponential time. So whenever it reports
//! its progress, a search that keeps them whole gets a share of the ticks, and stops the engine if it decides first.
//! An easy formula never gets that far.

use std::fmt;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use verdict_engine::{Activity, Alarm, Answer, Limits, Observer, Progress};
use verdict_logic::Node;
use verdict_optimize::{Optimizer, Request, Standing, Strategy};

use super::{Decision, Method, Tee};
use crate::optimize::{Task, failure, verify};
use crate::{Context, Diagnostic, Problem};

/// The engine has this many ticks to itself, and so many for each subformula.
const HEAD_START: u64 = 5_000_000;
const HEAD_START_PER_NODE: u64 = 100;
/// The companion then gets a third as many ticks as the engine, and a tenth of those beyond this number.
const EAGER_TICKS: u64 = 200_000_000;

pub(super) struct Companion(Arc<Mutex<State>>);

struct State {
    problem: Problem,
    limits: Limits,
    proof: Option<Tee>,
    search: Option<(Task, Optimizer)>,
    end: Option<Result<Standing, verdict_optimize::Error>>,
}

struct Follower {
    state: Arc<Mutex<State>>,
    has_ended: Arc<AtomicBool>,
    next: Option<Box<dyn Observer>>,
}

impl Companion {
    /// Joins the engine's run, if the problem has anything to gain.
    pub fn join(
        problem: &Problem,
        request: &mut verdict_engine::Request,
        verifies: bool,
        context: &Context<'_>,
    ) -> Result<Option<Self>, Diagnostic> {
        let is_linear = |node| matches!(node, Node::Count(..) | Node::Sum(..));
        if problem.is_numbered()
            || !problem.formula().arena().ids().any(|id| is_linear(problem.formula().arena().node(id)))
        {
            return Ok(None);
        }
        let proof =
            verifies.then(|| context.host.scratch()).transpose()?.map(|scratch| Tee::new(scratch, None));
        let limits = Limits { conflicts: None, decisions: None, ..request.limits.clone() };
        let state = State {
            problem: problem.without_goals(),
            limits: limits.clone(),
            proof,
            search: None,
            end: None,
        };
        let (state, has_ended) = (Arc::new(Mutex::new(state)), Arc::new(AtomicBool::new(false)));
        request.observer = Some(Box::new(Follower {
            state: state.clone(),
            has_ended: has_ended.clone(),
            next: request.observer.take(),
        }));
        request.limits.alarm =
            Some(Alarm::new(move || has_ended.load(Ordering::Relaxed) || limits.stop_requested_now()));
        Ok(Some(Self(state)))
    }

    /// What it has decided, if anything.
    pub fn decision(self, context: &Context<'_>) -> Result<Option<Decision>, Diagnostic> {
        let mut state = lock(&self.0);
        let (Some(end), Some((task, optimizer))) = (state.end.take(), &state.search) else { return Ok(None) };
        let (standing, concluded) = (end.map_err(|error| failure(error, context))?, optimizer.conclude());
        state.proof.as_ref().map(|proof| proof.rewind(context)).transpose()?;
        concluded.map_err(|error| failure(error, context))?;
        let verified =
            state.proof.as_ref().map(|proof| verify(task, &standing, proof, context)).transpose()?;
        let model = standing
            .best
            .map(|(model, _)| state.problem.checked_model(|var| model.value(var)))
            .transpose()?;
        let method = Method::Optimizer(optimizer.finisher().unwrap_or(Strategy::CuttingPlanes));
        Ok(Some(Decision {
            verified,
            ..Decision::new(model.map_or(Answer::Unsatisfiable, Answer::Satisfiable), method)
        }))
    }
}

impl State {
    /// Catches up with its share. A formula that is too large for it is left to the engine.
    fn work(&mut self, engine_ticks: u64) -> Option<()> {
        let ticks = engine_ticks.checked_sub(
            HEAD_START + HEAD_START_PER_NODE * self.problem.formula().arena().ids().len() as u64,
        )?;
        let share = ticks.min(EAGER_TICKS) / 3 + ticks.saturating_sub(EAGER_TICKS) / 10;
        if self.search.is_none() {
            let (task, proof) =
                (Task::new(&self.problem).ok()?, self.proof.clone().map(|tee| Box::new(tee) as _));
            let strategies = vec![Strategy::CuttingPlanes, Strategy::Relaxation];
            let request = Request { limits: self.limits.clone(), proof, strategies, ..Request::default() };
            self.search =
                Some(Optimizer::new(task.instance.clone(), request).map(|optimizer| (task, optimizer)).ok()?);
        }
        let optimizer = &self.search.as_ref()?.1;
        let end = optimizer.run(share.checked_sub(optimizer.statistics().ticks)?, &mut |_| true);
        self.end =
            Some(end).filter(|end| !end.as_ref().is_ok_and(|standing| standing.interruption.is_some()));
        self.end.as_ref().map(drop)
    }
}

impl Observer for Follower {
    fn begin(&mut self, activity: Activity) {
        self.next.iter_mut().for_each(|next| next.begin(activity));
    }

    fn progress(&mut self, progress: &Progress) {
        self.next.iter_mut().for_each(|next| next.progress(progress));
        if !self.has_ended.load(Ordering::Relaxed)
            && lock(&self.state).work(progress.statistics.ticks).is_some()
        {
            self.has_ended.store(true, Ordering::Relaxed);
        }
    }

    fn note(&mut self, note: fmt::Arguments<'_>) {
        self.next.iter_mut().for_each(|next| next.note(note));
    }
}

fn lock(state: &Mutex<State>) -> MutexGuard<'_, State> {
    state.lock().unwrap_or_else(PoisonError::into_inner)
}
