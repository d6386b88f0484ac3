//! What the program does when memory runs short.
//!
//! An allocator can neither unwind nor give an error that ordinary code survives. So the thread that
//! runs short notes the fact and freezes for good, and the supervisor ends the run without it.
//!
//! A frozen thread must hold no lock that the ending needs. Hence only code inside [`freezable`]
//! or after [`allow_freezing`] freezes, and everything that threads share sits in a [`Shared`], which suspends freezing. A thread
//! that may not freeze goes past the limit, or lives on a reserve, for the moment that the run has left.

use std::cell::Cell;
use std::sync::{Mutex, OnceLock, PoisonError};
use std::thread;
use std::time::Duration;

use verdict_allocator::Allocator;
pub use verdict_allocator::Shortage;

const MEGABYTE: usize = 1 << 20;
/// Room for one more thread and its buffers. It is never touched, so it takes address space only.
const RESERVE_BYTES: usize = 4 * MEGABYTE;

#[global_allocator]
static ALLOCATOR: Allocator = Allocator::new(on_shortage);
static SHORTAGE: OnceLock<Shortage> = OnceLock::new();
static RESERVE: Mutex<Vec<u8>> = Mutex::new(Vec::new());

thread_local!(static MAY_FREEZE: Cell<bool> = const { Cell::new(false) });

extern "C" fn on_shortage(shortage: &Shortage) {
    SHORTAGE.get_or_init(|| *shortage);
    while MAY_FREEZE.get() {
        thread::sleep(Duration::from_secs(3600));
    }
    if *shortage == Shortage::Refused {
        release_reserve();
    }
}

/// Sets the reserve aside, and bounds everything else.
pub fn set_limit(megabytes: Option<usize>) {
    let mut reserve = Vec::new();
    // A failure has been noted as a shortage, which ends the run.
    let _ = reserve.try_reserve_exact(RESERVE_BYTES);
    *RESERVE.lock().unwrap_or_else(PoisonError::into_inner) = reserve;
    if let Some(megabytes) = megabytes {
        ALLOCATOR.set_limit(megabytes.saturating_mul(MEGABYTE).saturating_add(RESERVE_BYTES));
    }
}

/// Gives the reserve back to the system, so that the run can be ended.
pub fn release_reserve() {
    *RESERVE.lock().unwrap_or_else(PoisonError::into_inner) = Vec::new();
}

/// The first shortage, if there has been one.
pub fn shortage() -> Option<Shortage> {
    SHORTAGE.get().copied()
}

/// The most that has been allocated at once, the reserve aside.
pub fn peak_megabytes() -> f64 {
    ALLOCATOR.peak().saturating_sub(RESERVE_BYTES) as f64 / MEGABYTE as f64
}

/// Runs `work`, which never returns if memory runs short.
pub fn freezable<T>(work: impl FnOnce() -> T) -> T {
    with_freezing(true, work)
}

/// Lets the rest of this thread's work freeze. It is for the threads that freezable work starts.
pub fn allow_freezing() {
    MAY_FREEZE.set(true);
}

fn with_freezing<T>(may_freeze: bool, work: impl FnOnce() -> T) -> T {
    let before = MAY_FREEZE.replace(may_freeze);
    let result = work();
    MAY_FREEZE.set(before);
    result
}

/// A value behind a lock whose holder never freezes.
#[derive(Default)]
pub struct Shared<T>(Mutex<T>);

impl<T> Shared<T> {
    pub const fn new(value: T) -> Self {
        Self(Mutex::new(value))
    }

    pub fn with<R>(&self, action: impl FnOnce(&mut T) -> R) -> R {
        with_freezing(false, || action(&mut self.0.lock().unwrap_or_else(PoisonError::into_inner)))
    }
}
