//! Work on several threads at once.
//!
//! The calling thread always takes part, as the *lead*, and no *worker* outlives the call. Only the
//! lead looks at the caller's limits and talks to the observer, so neither is ever used from a thread
//! that the caller does not know. Workers look at one flag, which is raised when the lead is done.

mod exchange;
mod portfolio;
mod roles;

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::{panic, thread};

use crate::{Alarm, Limits, Threads};

/// The end of work that several threads share.
#[derive(Default)]
pub(crate) struct Finish {
    flag: Arc<AtomicBool>,
}

impl Finish {
    /// Stops every thread.
    pub fn raise(&self) {
        self.flag.store(true, Ordering::Relaxed);
    }

    pub fn worker_limits(&self) -> Limits {
        Limits { stop: Some(Arc::clone(&self.flag)), ..Limits::default() }
    }

    /// Limits that also stop where the caller's do. Conflicts and decisions are not bounded.
    pub fn lead_limits(&self, caller: &Limits) -> Limits {
        let caller = caller.clone();
        Limits { alarm: Some(Alarm::new(move || caller.stop_requested_now())), ..self.worker_limits() }
    }

    /// Runs `lead` here and each worker on a thread of its own, and raises the flag once `lead` ends or
    /// any of them panics. Workers that could not be started have no result.
    pub fn run<Lead, Work: Send>(
        &self,
        threads: Threads,
        workers: impl IntoIterator<Item = impl FnOnce() -> Work + Send>,
        lead: impl FnOnce() -> Lead,
    ) -> (Lead, Vec<Work>) {
        thread::scope(|scope| {
            let _alert = RaiseOnPanic(self);
            let started = workers.into_iter().map_while(|worker| {
                let work = move || {
                    let _alert = RaiseOnPanic(self);
                    (threads.on_start)();
                    worker()
                };
                thread::Builder::new().name("verdict".to_owned()).spawn_scoped(scope, work).ok()
            });
            let running: Vec<_> = started.collect();
            let result = lead();
            self.raise();
            let joined = running.into_iter().map(|worker| worker.join());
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
    fn a_worker_that_panics_stops_the_lead_and_the_panic_reaches_the_caller() {
        let outcome = panic::catch_unwind(|| {
            let finish = Finish::default();
            let limits = finish.lead_limits(&Limits::default());
            finish.run(Threads::new(2), [|| panic!("a bug")], || while !limits.stop_requested() {})
        });
        assert_eq!(outcome.unwrap_err().downcast_ref(), Some(&"a bug"));
    }
}
