//! Ends a run on time, whatever it is doing.
//!
//! Anything that can block or take long, even opening a file or printing an error, runs on another
//! thread while the main thread watches the clock, the signals and the memory. When one of them calls a
//! halt, the supervisor raises the stop flag, waits for a short grace period, and goes on without that
//! thread. A command is one call to [`Supervisor::work`] and then one to [`Supervisor::report`].

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::{Duration, Instant};

use signal_hook::consts::signal;
use verdict_commands::{Diagnostic, Halt};

use crate::diagnostic::{self, ERROR_EXIT};
use crate::memory::{self, Shortage};
use crate::spinner;

/// How often to look for a halt. A thread that finishes wakes the supervisor at once.
const POLL_INTERVAL: Duration = Duration::from_millis(10);
const WORK_GRACE: Duration = Duration::from_millis(100);
const REPORT_GRACE: Duration = Duration::from_millis(400);
const ERROR_GRACE: Duration = Duration::from_millis(100);

const HALTING_SIGNALS: &[i32] = &[
    signal::SIGINT,
    signal::SIGTERM,
    #[cfg(unix)]
    signal::SIGXCPU,
];

/// The flag that asks the work to end.
#[derive(Clone, Default)]
pub struct Stop(Arc<AtomicBool>);

impl Stop {
    pub fn raise(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    pub fn is_raised(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }

    /// The flag as the libraries take it.
    pub fn flag(&self) -> Arc<AtomicBool> {
        Arc::clone(&self.0)
    }
}

#[derive(Clone, Default)]
pub struct Supervisor {
    deadline: Option<Instant>,
    signalled: Arc<AtomicBool>,
    stop: Stop,
}

impl Supervisor {
    /// Starts the clock, bounds the memory and takes over the signals.
    pub fn start(time: Option<Duration>, megabytes: Option<usize>) -> Self {
        let deadline = time.and_then(|time| Instant::now().checked_add(time));
        let supervisor = Self { deadline, signalled: Arc::default(), stop: Stop::default() };
        // A signal that cannot be caught keeps its usual effect, which also ends the run.
        for &signal in HALTING_SIGNALS {
            let _ = signal_hook::flag::register(signal, Arc::clone(&supervisor.signalled));
            let _ = signal_hook::flag::register(signal, supervisor.stop.flag());
        }
        // Once this is caught, a write past `ulimit -f` fails as one to a full disk does.
        #[cfg(unix)]
        let _ = signal_hook::flag::register(signal::SIGXFSZ, Arc::default());
        memory::set_limit(megabytes);
        supervisor
    }

    pub fn stop(&self) -> Stop {
        self.stop.clone()
    }

    /// Why the run has to end, if it has to.
    pub fn halt(&self) -> Option<Halt> {
        match memory::shortage() {
            Some(Shortage::Limit) => Some(Halt::MemoryLimit),
            Some(Shortage::Refused) => Some(Halt::MemoryRefused),
            None => self.interruption(),
        }
    }

    /// Runs the work, and gives its result unless a halt leaves it behind.
    pub fn work<T: Send + 'static>(
        &self,
        work: impl FnOnce() -> Result<T, Diagnostic> + Send + 'static,
    ) -> Result<Option<T>, Diagnostic> {
        match self.watch(|| memory::freezable(work), WORK_GRACE, Self::halt) {
            // Ctrl-C ends a whole pipeline, and the broken ends of it are no fault of the input.
            Err(_) if matches!(self.halt(), Some(Halt::Interrupted | Halt::MemoryRefused)) => Ok(None),
            Err(error) if error.is_stop() => Ok(None),
            result => result,
        }
    }

    /// Runs what prints the result, prints its error if it has one, and gives the exit code.
    pub fn report(self, report: impl FnOnce() -> Result<i32, Diagnostic> + Send + 'static) -> i32 {
        memory::release_reserve();
        let report = || {
            spinner::finish();
            report()
        };
        let error = match self.watch(report, REPORT_GRACE, Self::interruption) {
            Ok(Some(exit_code)) => return exit_code,
            Ok(None) => {
                Diagnostic::error("the run was stopped while it was printing: the output is cut short")
                    .help("allow more time, or print less")
            }
            Err(error) => error,
        };
        let copy = error.clone();
        let print = move || {
            diagnostic::print(&copy);
            Ok(())
        };
        if self.watch(print, ERROR_GRACE, Self::interruption).is_err() {
            diagnostic::print(&error);
        }
        ERROR_EXIT
    }

    fn interruption(&self) -> Option<Halt> {
        if self.signalled.load(Ordering::Relaxed) {
            return Some(Halt::Interrupted);
        }
        self.deadline.filter(|&deadline| Instant::now() >= deadline).map(|_| Halt::Time)
    }

    /// Runs `task` on a new thread, and waits until it ends or until `grace` has passed since a halt.
    fn watch<T: Send + 'static>(
        &self,
        task: impl FnOnce() -> Result<T, Diagnostic> + Send + 'static,
        grace: Duration,
        halt: fn(&Self) -> Option<Halt>,
    ) -> Result<Option<T>, Diagnostic> {
        let (sender, receiver) = mpsc::sync_channel(1);
        thread::Builder::new().spawn(move || drop(sender.send(task()))).map_err(|error| {
            Diagnostic::error(format!("cannot start a thread: {error}"))
                .help("raise the system's limit on memory or on processes")
        })?;
        let mut grace_end = None;
        loop {
            if grace_end.is_none() && halt(self).is_some() {
                self.stop.raise();
                grace_end = Some(Instant::now() + grace);
            }
            match receiver.recv_timeout(POLL_INTERVAL) {
                Ok(result) => return result.map(Some),
                Err(RecvTimeoutError::Timeout) if grace_end.is_none_or(|end| Instant::now() < end) => {}
                Err(_) => return Ok(None),
            }
        }
    }
}
