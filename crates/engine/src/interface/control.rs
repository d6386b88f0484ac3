//! How a caller bounds a run and follows it.
//!
//! The engine reads no clock. A caller that wants a time limit raises the stop flag or sets an alarm,
//! and one that wants to know where the time went reads its own clock whenever the activity changes.

use std::num::NonZeroUsize;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU32, Ordering};
use std::{fmt, thread};

use crate::Statistics;

/// An alarm's condition may read a clock, so only one poll in this many tests it.
const POLLS_PER_TEST: u32 = 64;

/// When to give up.
#[derive(Clone, Debug, Default)]
pub struct Limits {
    /// The most conflicts that one call may spend.
    pub conflicts: Option<u64>,
    /// The most decisions that one call may make, as [`Statistics::decisions`] counts them.
    pub decisions: Option<u64>,
    /// About the most literals that one call of a [`Solver`](crate::Solver) may propagate.
    pub propagations: Option<u64>,
    /// A flag that any thread may raise to end the call.
    pub stop: Option<Arc<AtomicBool>>,
    /// The same for a caller that has no other thread.
    pub alarm: Option<Alarm>,
}

impl Limits {
    /// No limit but this many conflicts.
    pub fn of_conflicts(conflicts: u64) -> Self {
        Self { conflicts: Some(conflicts), ..Self::default() }
    }

    /// No limit but this many decisions.
    pub fn of_decisions(decisions: u64) -> Self {
        Self { decisions: Some(decisions), ..Self::default() }
    }

    /// Whether the flag is raised or the alarm has rung. It is cheap enough for any loop.
    #[inline]
    pub fn stop_requested(&self) -> bool {
        self.stop.as_ref().is_some_and(|stop| stop.load(Ordering::Relaxed))
            || self.alarm.as_ref().is_some_and(Alarm::has_rung)
    }

    /// The same for code that polls rarely: the alarm's condition is tested without fail.
    pub fn stop_requested_now(&self) -> bool {
        self.alarm.iter().for_each(|alarm| alarm.0.polls.store(0, Ordering::Relaxed));
        self.stop_requested()
    }
}

/// The threads that one call may keep busy.
#[derive(Clone, Copy, Debug)]
pub struct Threads {
    /// How many, the caller's included. Those that the system refuses to start are done without.
    pub count: NonZeroUsize,
    /// What each new thread calls first.
    pub on_start: fn(),
}

impl Threads {
    /// More than any machine has cores, and few enough that each can write to all the others.
    pub const MOST: usize = 1024;

    /// This many threads, within 1 and [`Self::MOST`].
    pub fn new(count: usize) -> Self {
        let count = NonZeroUsize::new(count.min(Self::MOST)).unwrap_or(NonZeroUsize::MIN);
        Self { count, on_start: || () }
    }

    /// One for each core that this process may use.
    pub fn all_cores() -> Self {
        Self::new(thread::available_parallelism().map_or(1, usize::from))
    }

    pub(crate) fn worker_count(self) -> usize {
        self.count.get() - 1
    }
}

impl Default for Threads {
    fn default() -> Self {
        Self::new(1)
    }
}

/// A number of conflicts and one of decisions. `u64::MAX` is no limit, and stays that.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Quota {
    pub conflicts: u64,
    pub decisions: u64,
}

impl Quota {
    /// What one call may spend.
    pub fn of(limits: &Limits) -> Self {
        Self {
            conflicts: limits.conflicts.unwrap_or(u64::MAX),
            decisions: limits.decisions.unwrap_or(u64::MAX),
        }
    }

    /// What is left when this much has been spent.
    pub fn less(self, spent: &Statistics) -> Self {
        self.combine([spent.conflicts, spent.decisions], u64::saturating_sub)
    }

    /// The counts at which it is used up, for a search whose counts stand at `start`.
    pub fn counted_from(self, start: &Statistics) -> Self {
        self.combine([start.conflicts, start.decisions], u64::saturating_add)
    }

    /// One of `count` equal parts.
    pub fn shared_among(self, count: u64) -> Self {
        self.combine([count; 2], u64::div_ceil)
    }

    fn combine(self, [conflicts, decisions]: [u64; 2], operation: fn(u64, u64) -> u64) -> Self {
        let apply = |limit, operand| if limit == u64::MAX { limit } else { operation(limit, operand) };
        Self { conflicts: apply(self.conflicts, conflicts), decisions: apply(self.decisions, decisions) }
    }
}

/// A condition of the caller's for stopping, which the engine tests now and then. Once true, it counts as true.
#[derive(Clone)]
pub struct Alarm(Arc<AlarmState<dyn Fn() -> bool + Send + Sync>>);

struct AlarmState<Condition: ?Sized> {
    polls: AtomicU32,
    has_rung: AtomicBool,
    condition: Condition,
}

impl Alarm {
    /// An alarm that rings once `condition` returns true. The first poll tests it.
    pub fn new(condition: impl Fn() -> bool + Send + Sync + 'static) -> Self {
        Self(Arc::new(AlarmState { polls: AtomicU32::new(0), has_rung: AtomicBool::new(false), condition }))
    }

    fn has_rung(&self) -> bool {
        let AlarmState { polls, has_rung, condition } = &*self.0;
        // Not one atomic step, which would cost more than the poll that a race can lose.
        let count = polls.load(Ordering::Relaxed);
        polls.store(count.wrapping_add(1), Ordering::Relaxed);
        if count.is_multiple_of(POLLS_PER_TEST) && !has_rung.load(Ordering::Relaxed) && condition() {
            has_rung.store(true, Ordering::Relaxed);
        }
        has_rung.load(Ordering::Relaxed)
    }
}

impl fmt::Debug for Alarm {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Alarm").field("has_rung", &self.0.has_rung).finish_non_exhaustive()
    }
}

/// What the engine is busy with.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Activity {
    /// Building the engine's own form of the clauses.
    Load,
    /// The linear methods for 1-SAT and 2-SAT.
    Linear,
    /// Trying a few obvious assignments.
    Lucky,
    /// Search with rapid restarts.
    Focused,
    /// Search with rare restarts.
    Stable,
    /// Dropping learned clauses.
    Reduce,
    /// Local search.
    Walk,
    /// Replacing equivalent literals.
    Substitute,
    /// Looking for failed literals.
    Probe,
    /// Shortening clauses by propagation.
    Vivify,
    /// Merging the equal signals of a circuit.
    Circuit,
    /// Merging gates that have equal inputs.
    Congruence,
    /// Looking for units and equivalences among nearby clauses.
    Sweep,
    /// Subsumption and strengthening.
    Subsume,
    /// Variable elimination.
    Eliminate,
    /// Bounded variable addition.
    Factor,
    /// Copying the input for the methods beside search.
    Snapshot,
    /// Recovering exclusive ors, and Gaussian elimination.
    Parity,
    /// Recovering cardinality constraints, and adding them up.
    Counting,
    /// Finding and breaking symmetries.
    Symmetry,
    /// Search that tries many literals before each decision.
    LookAhead,
    /// Running a circuit on all values of its inputs.
    Simulation,
    /// Completing the model and checking it against the input.
    CheckModel,
}

impl Activity {
    /// A short name for reports.
    pub fn name(self) -> &'static str {
        match self {
            Self::Load => "load",
            Self::Linear => "linear methods",
            Self::Lucky => "lucky phases",
            Self::Focused => "focused search",
            Self::Stable => "stable search",
            Self::Reduce => "reduce",
            Self::Walk => "local search",
            Self::Substitute => "substitute",
            Self::Probe => "probe",
            Self::Vivify => "vivify",
            Self::Circuit => "circuit sweep",
            Self::Congruence => "congruence",
            Self::Sweep => "sweep",
            Self::Subsume => "subsume",
            Self::Eliminate => "eliminate",
            Self::Factor => "factor",
            Self::Snapshot => "structure",
            Self::Parity => "parity",
            Self::Counting => "counting",
            Self::Symmetry => "symmetry",
            Self::LookAhead => "look-ahead",
            Self::Simulation => "simulation",
            Self::CheckModel => "check model",
        }
    }
}

/// The state of the search at one moment.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Progress {
    /// The counts so far.
    pub statistics: Statistics,
    /// Variables that are neither fixed nor eliminated.
    pub variables: usize,
    /// Clauses of two literals.
    pub binary_clauses: usize,
    /// Longer clauses that define the formula.
    pub original_clauses: usize,
    /// Longer clauses that were learned and may be dropped.
    pub learned_clauses: usize,
    /// The recent average number of decision levels in a learned clause.
    pub average_glue: f64,
}

/// Follows a run. Nothing that an observer does changes the search.
pub trait Observer: Send {
    /// The engine turns to `activity`, and stays with it until the next call.
    fn begin(&mut self, activity: Activity);

    /// The search has ended a round, a reduction or a round of simplification.
    fn progress(&mut self, progress: &Progress);

    /// One line on a choice of method: what was found, or why a technique stays off.
    fn note(&mut self, note: fmt::Arguments<'_>);
}

/// The observer of a run that nobody follows.
impl Observer for () {
    fn begin(&mut self, _: Activity) {}

    fn progress(&mut self, _: &Progress) {}

    fn note(&mut self, _: fmt::Arguments<'_>) {}
}
