//! Checks the engine's proof while it is being written, so that no whole proof is kept anywhere.
//!
//! The engine gives hints, and the checker's kernel decides. Steps wait until there are many: a formula that soon turns
//! out to have a model then pays nothing, and search and check each have the cache for a good while.

use std::io;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use verdict_check::{Failure, Follower, Rejection};
use verdict_cnf::{Cnf, Lemma};
use verdict_engine::{Extras, Limits, Step, Steps, Tracer, Witness};

const BACKLOG_BYTES: usize = 16 << 20;

/// A tracer that checks. Its clones are the same check.
#[derive(Clone)]
pub struct Verifier(Arc<Mutex<State>>);

struct State {
    /// The formula, until the first steps are checked.
    cnf: Cnf,
    follower: Option<Follower>,
    backlog: Steps,
    /// How many have been checked.
    steps: u64,
    failure: Option<Failure>,
    /// Those that any thread may look at.
    limits: Limits,
    /// Another tracer that gets every step.
    copy: Option<Box<dyn Tracer + Send>>,
}

impl Verifier {
    /// Checks a proof of this formula, and passes it on to `copy`, to whose format it keeps.
    pub fn new(cnf: Cnf, copy: Option<Box<dyn Tracer + Send>>, limits: &Limits) -> Self {
        let limits = Limits { stop: limits.stop.clone(), ..Limits::default() };
        let state =
            State { cnf, follower: None, backlog: Steps::default(), steps: 0, failure: None, limits, copy };
        Self(Arc::new(Mutex::new(state)))
    }

    /// The fault for which it has stopped the engine, if it has.
    pub fn take_failure(&self) -> Option<Failure> {
        self.state().failure.take()
    }

    /// Checks the last steps, which must complete a refutation. Gives false if the limits stop it first.
    pub fn confirm(&self, limits: &Limits) -> Result<bool, Failure> {
        let mut state = self.state();
        match state.catch_up(limits)? {
            Some(true) => Ok(true),
            Some(false) => Err(Rejection::NoContradiction { steps: state.steps }.into()),
            None => Ok(false),
        }
    }

    fn state(&self) -> MutexGuard<'_, State> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl State {
    /// Whether the formula is refuted now, unless the limits have stopped the check.
    fn catch_up(&mut self, limits: &Limits) -> Result<Option<bool>, Failure> {
        let follower = match &mut self.follower {
            Some(follower) => follower,
            none => none.insert(Follower::new(&std::mem::take(&mut self.cnf))?),
        };
        for (step, literals, hints) in self.backlog.with_hints() {
            self.steps += 1;
            match step {
                _ if limits.stop_requested() => return Ok(None),
                Step::Delete => follower.delete(literals),
                Step::Add(Witness::Substitution) => {
                    follower.add(Lemma::from_dsr(literals).expect("the engine writes whole pairs"), hints)?;
                }
                Step::Add(_) => follower.add(Lemma::plain(literals), hints)?,
            }
        }
        self.backlog.clear();
        Ok(Some(follower.is_refuted()))
    }
}

impl Tracer for Verifier {
    fn extras(&self) -> Extras {
        let substitutions = self.state().copy.as_ref().is_none_or(|copy| copy.extras().substitutions);
        Extras { hints: true, substitutions }
    }

    fn trace(&mut self, steps: &Steps) -> io::Result<()> {
        let mut state = self.state();
        state.copy.as_mut().map_or(Ok(()), |copy| copy.trace(steps))?;
        state.backlog.append(steps);
        if state.backlog.bytes() >= BACKLOG_BYTES {
            let limits = state.limits.clone();
            state.failure = state.catch_up(&limits).err();
        }
        if state.failure.is_some() { Err(io::ErrorKind::InvalidData.into()) } else { Ok(()) }
    }

    fn flush(&mut self) -> io::Result<()> {
        self.state().copy.as_mut().map_or(Ok(()), |copy| copy.flush())
    }
}
