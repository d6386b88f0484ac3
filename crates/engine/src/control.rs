//! How a caller bounds a run and follows it.
//!
//! The engine reads no clock. A caller that wants a time limit raises the stop flag or sets an alarm,
//! and one that wants to know where the time went reads its own clock whenever the activity changes.

use std::fmt;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU32, Ordering};

use crate::Statistics;

/// An alarm's question is asked at one look in this many.
const LOOKS_PER_QUESTION: u32 = 64;

/// When to give up.
#[derive(Clone, Debug, Default)]
pub struct Limits {
    /// The most conflicts that one call may spend.
    pub conflicts: Option<u64>,
    /// The most decisions that one call may make, as [`Statistics::decisions`] counts them.
    pub decisions: Option<u64>,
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

    /// The same for one who looks rarely: the alarm's question is asked without fail.
    pub(crate) fn stop_requested_now(&self) -> bool {
        self.alarm.iter().for_each(|alarm| alarm.0.looks.store(0, Ordering::Relaxed));
        self.stop_requested()
    }
}

/// The counts of conflicts and of decisions at which a search gives up. `u64::MAX` is no limit.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Quota {
    pub conflicts: u64,
    pub decisions: u64,
}

impl Quota {
    /// For a search whose counts stand at `start` when the call begins.
    pub fn counted_from(start: &Statistics, limits: &Limits) -> Self {
        let end =
            |limit: Option<u64>, start: u64| limit.map_or(u64::MAX, |limit| limit.saturating_add(start));
        Self {
            conflicts: end(limits.conflicts, start.conflicts),
            decisions: end(limits.decisions, start.decisions),
        }
    }

    /// For a search that counts from zero, in a call whose other methods have `spent` this much.
    pub fn left_after(spent: &Statistics, limits: &Limits) -> Self {
        let left =
            |limit: Option<u64>, spent: u64| limit.map_or(u64::MAX, |limit| limit.saturating_sub(spent));
        Self {
            conflicts: left(limits.conflicts, spent.conflicts),
            decisions: left(limits.decisions, spent.decisions),
        }
    }
}

/// A question that the engine asks now and then as it works. The first yes is final.
#[derive(Clone)]
pub struct Alarm(Arc<AlarmState<dyn Fn() -> bool + Send + Sync>>);

struct AlarmState<Question: ?Sized> {
    looks: AtomicU32,
    has_rung: AtomicBool,
    question: Question,
}

impl Alarm {
    /// An alarm that rings once `question` returns true. That is first asked at the first look.
    pub fn new(question: impl Fn() -> bool + Send + Sync + 'static) -> Self {
        Self(Arc::new(AlarmState { looks: AtomicU32::new(0), has_rung: AtomicBool::new(false), question }))
    }

    fn has_rung(&self) -> bool {
        let AlarmState { looks, has_rung, question } = &*self.0;
        // Not one atomic step, which would cost more than the look that a race can lose.
        let count = looks.load(Ordering::Relaxed);
        looks.store(count.wrapping_add(1), Ordering::Relaxed);
        if count.is_multiple_of(LOOKS_PER_QUESTION) && !has_rung.load(Ordering::Relaxed) && question() {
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

    /// The search has ended a stint, a reduction or a round of simplification.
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
