//! When a call gives up.

use std::fmt;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use verdict_commands::Context;
use verdict_engine::{Alarm, Interruption, Threads};

/// Bounds on one call of a [`Solver`](crate::Solver), or on one [`Query`](crate::Query). There is none
/// by default.
///
/// ```
/// use std::time::Duration;
/// use verdict_sat::{Answer, Canceller, Limits, Reason, Solver};
///
/// let (mut solver, canceller) = (Solver::new(), Canceller::new());
/// solver.set_limits(Limits::new().time(Duration::from_secs(60)).canceller(&canceller));
/// std::thread::spawn(move || canceller.cancel()).join().unwrap();
/// solver.add_clause([1, 2])?;
/// assert_eq!(solver.solve(), Answer::Unknown(Reason::Cancelled));
/// # Ok::<(), verdict_sat::Error>(())
/// ```
#[derive(Clone, Default)]
#[must_use]
pub struct Limits {
    time: Option<Duration>,
    pub(crate) conflicts: Option<u64>,
    pub(crate) decisions: Option<u64>,
    pub(crate) propagations: Option<u64>,
    cache_bytes: Option<usize>,
    pub(crate) canceller: Option<Canceller>,
    pub(crate) condition: Option<Arc<dyn Fn() -> bool + Send + Sync>>,
}

impl Limits {
    /// No limit.
    pub fn new() -> Self {
        Self::default()
    }

    /// Gives up after this time on the clock.
    pub fn time(self, time: Duration) -> Self {
        Self { time: Some(time), ..self }
    }

    /// Gives up after this many conflicts, which on one thread is the same on every run. A query is made
    /// of many searches, and this bounds each; it does not bound the search that counts models.
    pub fn conflicts(self, conflicts: u64) -> Self {
        Self { conflicts: Some(conflicts), ..self }
    }

    /// Gives up after this many decisions, as [`Limits::conflicts`] does after conflicts.
    pub fn decisions(self, decisions: u64) -> Self {
        Self { decisions: Some(decisions), ..self }
    }

    /// Ends a call of a [`Solver`](crate::Solver) at its first decision after this many propagated literals. Such a call
    /// searches on one thread, with no method beside search.
    pub fn propagations(self, propagations: u64) -> Self {
        Self { propagations: Some(propagations), ..self }
    }

    /// Bounds the cache with which models are counted, which is otherwise 1 GiB. Less only costs time.
    pub fn cache_bytes(self, bytes: usize) -> Self {
        Self { cache_bytes: Some(bytes), ..self }
    }

    /// Gives up whenever this is cancelled.
    pub fn canceller(self, canceller: &Canceller) -> Self {
        Self { canceller: Some(canceller.clone()), ..self }
    }

    /// Gives up once `condition` returns true. It is called many times a second, and should be cheap.
    pub fn stop_when(self, condition: impl Fn() -> bool + Send + Sync + 'static) -> Self {
        Self { condition: Some(Arc::new(condition)), ..self }
    }

    /// Starts the clock.
    pub(crate) fn start(&self) -> Running {
        let deadline = self.time.and_then(|time| Instant::now().checked_add(time));
        let condition = self.condition.clone();
        let alarm = (deadline.is_some() || condition.is_some()).then(|| {
            Alarm::new(move || has_passed(deadline) || condition.as_ref().is_some_and(|holds| holds()))
        });
        let stop = self.canceller.as_ref().map(|canceller| Arc::clone(&canceller.0));
        let Self { conflicts, decisions, propagations, .. } = *self;
        Running {
            engine: verdict_engine::Limits { conflicts, decisions, propagations, stop, alarm },
            deadline,
            cache_bytes: self.cache_bytes,
        }
    }
}

impl fmt::Debug for Limits {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = formatter.debug_struct("Limits");
        fields.field("time", &self.time).field("conflicts", &self.conflicts).finish_non_exhaustive()
    }
}

/// Limits whose clock has started.
pub(crate) struct Running {
    pub engine: verdict_engine::Limits,
    deadline: Option<Instant>,
    cache_bytes: Option<usize>,
}

impl Running {
    /// The surroundings of a command that shows nothing.
    pub fn context(&self) -> Context<'static> {
        let context = Context { limits: self.engine.clone(), ..Context::default() };
        Context { cache_bytes: self.cache_bytes.unwrap_or(context.cache_bytes), ..context }
    }

    pub fn reason(&self, interruption: Interruption) -> Reason {
        match interruption {
            Interruption::ConflictLimit => Reason::Conflicts,
            Interruption::DecisionLimit => Reason::Decisions,
            Interruption::PropagationLimit => Reason::Propagations,
            Interruption::ClauseMemory => Reason::Memory,
            _ if has_passed(self.deadline) => Reason::Time,
            _ => Reason::Cancelled,
        }
    }
}

/// This many threads, or for 0 one for each core.
pub(crate) fn threads(count: usize) -> Threads {
    if count == 0 { Threads::all_cores() } else { Threads::new(count) }
}

fn has_passed(deadline: Option<Instant>) -> bool {
    deadline.is_some_and(|deadline| Instant::now() >= deadline)
}

/// Ends calls from another thread. Its clones are the same switch. See [`Limits`] for an example.
#[derive(Clone, Debug, Default)]
pub struct Canceller(Arc<AtomicBool>);

impl Canceller {
    /// A switch that is off.
    pub fn new() -> Self {
        Self::default()
    }

    /// Ends the calls that are running, and every later one until [`Canceller::reset`].
    pub fn cancel(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    /// Lets calls run again.
    pub fn reset(&self) {
        self.0.store(false, Ordering::Relaxed);
    }

    #[cfg(feature = "rustsat")]
    pub(crate) fn is_cancelled(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }
}

/// Why a call gave up.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Reason {
    /// See [`Limits::time`].
    Time,
    /// See [`Limits::conflicts`].
    Conflicts,
    /// See [`Limits::canceller`] and [`Limits::stop_when`].
    Cancelled,
    /// The solver has reached [its limit](crate::Solver::set_memory_limit), or the system has no memory left for it,
    /// or the clauses fill the gigabytes that the engine can address.
    Memory,
    /// See [`Limits::decisions`].
    Decisions,
    /// See [`Limits::propagations`].
    Propagations,
}

impl fmt::Display for Reason {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(match self {
            Self::Time => "the time limit was reached",
            Self::Conflicts => "the conflict limit was reached",
            Self::Cancelled => "the call was cancelled",
            Self::Memory => "the solver has no memory left",
            Self::Decisions => "the decision limit was reached",
            Self::Propagations => "the propagation limit was reached",
        })
    }
}
