//! Work on several threads at once.
//!
//! The calling thread always takes part, as the *lead*, and no *helper* outlives the call. Only the
//! lead looks at the caller's limits and talks to the observer, so neither is ever used from a thread
//! that the caller does not know. Helpers look at one flag, which is raised when the lead is done.

mod exchange;
mod roles;
mod team;

use std::num::NonZeroUsize;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::{panic, thread};

use crate::{Alarm, Limits};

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

    pub(crate) fn helper_count(self) -> usize {
        self.count.get() - 1
    }
}

impl Default for Threads {
    fn default() -> Self {
        Self::new(1)
    }
}

/// The end of work that several threads share.
#[derive(Default)]
pub(crate) struct Finish {
    flag: Arc<AtomicBool>,
    has_helpers: AtomicBool,
}

impl Finish {
    /// Stops every thread.
    pub fn raise(&self) {
        self.flag.store(true, Ordering::Relaxed);
    }

    /// Whether the system has started any helper. The lead may ask once it runs.
    pub fn has_helpers(&self) -> bool {
        self.has_helpers.load(Ordering::Relaxed)
    }

    pub fn helper_limits(&self) -> Limits {
        Limits { stop: Some(Arc::clone(&self.flag)), ..Limits::default() }
    }

    /// Limits that also stop where the caller's do. Conflicts and decisions are not bounded.
    pub fn lead_limits(&self, caller: &Limits) -> Limits {
        let caller = caller.clone();
        Limits { alarm: Some(Alarm::new(move || caller.stop_requested_now())), ..self.helper_limits() }
    }

    /// Runs `lead` here and each helper on a thread of its own, and raises the flag once `lead` ends or
    /// any of them panics. Helpers that could not be started have no result.
    pub fn run<Lead, Help: Send>(
        &self,
        threads: Threads,
        helpers: impl IntoIterator<Item = impl FnOnce() -> Help + Send>,
        lead: impl FnOnce() -> Lead,
    ) -> (Lead, Vec<Help>) {
        thread::scope(|scope| {
            let _alert = RaiseOnPanic(self);
            let started = helpers.into_iter().map_while(|helper| {
                let work = move || {
                    let _alert = RaiseOnPanic(self);
                    (threads.on_start)();
                    helper()
                };
                thread::Builder::new().name("verdict".to_owned()).spawn_scoped(scope, work).ok()
            });
            let running: Vec<_> = started.collect();
            self.has_helpers.store(!running.is_empty(), Ordering::Relaxed);
            let result = lead();
            self.raise();
            let joined = running.into_iter().map(|helper| helper.join());
            (
                result,
                joined.map(|result| result.unwrap_or_else(|cause| panic::resume_unwind(cause))).collect(),
            )
        })
    }
}

struct RaiseOnPanic<'a>(&'a Finish);

impl Drop for RaiseOnPanic<'_> {
    fn drop(&mut self) {
        if thread::panicking() {
            self.0.raise();
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_helper_that_panics_stops_the_lead_and_the_panic_reaches_the_caller() {
        let outcome = panic::catch_unwind(|| {
            let finish = Finish::default();
            let limits = finish.lead_limits(&Limits::default());
            finish.run(Threads::new(2), [|| panic!("a bug")], || while !limits.stop_requested() {})
        });
        assert_eq!(outcome.unwrap_err().downcast_ref(), Some(&"a bug"));
    }
}
