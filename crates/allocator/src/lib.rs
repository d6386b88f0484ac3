//! The system allocator with a meter, a limit and huge pages.
//!
//! The meter holds the bytes asked for and not yet given back, whether or not they have been touched.
//! A small allocation costs one atomic addition and two comparisons more than the system's own.
//!
//! This crate is internal to `verdict-sat`: its interface may change in any release.

#![allow(unsafe_code)]

#[cfg(target_os = "linux")]
mod huge_pages;

use std::alloc::{GlobalAlloc, Layout, System};
use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;

/// Has every large block go back to the system as soon as it is freed.
///
/// Left alone, the GNU allocator raises its idea of "large" with each such block, and then keeps the
/// holes that rebuilt tables leave behind.
pub fn return_large_blocks() {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    // SAFETY: the call only sets a threshold, and may be made at any time.
    unsafe {
        libc::mallopt(libc::M_MMAP_THRESHOLD, 1 << 20);
    }
}

/// Why an allocation cannot go ahead.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shortage {
    /// It would take the live bytes past the limit.
    Limit,
    /// The system has no more memory to give.
    Refused,
}

/// A global allocator that counts, and that calls a handler when memory runs short.
pub struct Allocator {
    live: AtomicUsize,
    peak: AtomicUsize,
    limit: AtomicUsize,
    /// Being `extern "C"`, it cannot unwind, which an allocator must never do.
    on_shortage: extern "C" fn(&Shortage),
}

impl Allocator {
    /// An allocator with no limit.
    ///
    /// `on_shortage` runs on the thread that allocates, and enforces the limit by not returning. If it
    /// does return, an allocation past the limit goes ahead, and a refused one is tried once more.
    pub const fn new(on_shortage: extern "C" fn(&Shortage)) -> Self {
        Self {
            live: AtomicUsize::new(0),
            peak: AtomicUsize::new(0),
            limit: AtomicUsize::new(usize::MAX),
            on_shortage,
        }
    }

    /// Sets the most bytes that may be live at once.
    pub fn set_limit(&self, bytes: usize) {
        self.limit.store(bytes, Relaxed);
    }

    /// The most bytes that have been live at once.
    pub fn peak(&self) -> usize {
        self.peak.load(Relaxed)
    }

    /// Counts `growth` more bytes, and gets a block of `size` bytes from `request`, a call to [`System`].
    #[inline]
    fn obtain(&self, growth: usize, size: usize, request: impl Fn() -> *mut u8) -> *mut u8 {
        let live = self.live.fetch_add(growth, Relaxed).saturating_add(growth);
        if live > self.limit.load(Relaxed) {
            (self.on_shortage)(&Shortage::Limit);
        }
        let mut block = request();
        if block.is_null() {
            (self.on_shortage)(&Shortage::Refused);
            block = request();
        }
        if block.is_null() {
            self.live.fetch_sub(growth, Relaxed);
            return block;
        }
        if live > self.peak.load(Relaxed) {
            self.peak.fetch_max(live, Relaxed);
        }
        #[cfg(target_os = "linux")]
        // SAFETY: the system allocator has just returned this block, and it is not null.
        unsafe {
            huge_pages::advise(block, size);
        }
        #[cfg(not(target_os = "linux"))]
        let _ = size;
        block
    }
}

// SAFETY: every block comes from `System` and goes back to it with the caller's own layout, and
// nothing here unwinds.
unsafe impl GlobalAlloc for Allocator {
    #[inline]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller's contract is that of `System`.
        self.obtain(layout.size(), layout.size(), || unsafe { System.alloc(layout) })
    }

    #[inline]
    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller's contract is that of `System`.
        self.obtain(layout.size(), layout.size(), || unsafe { System.alloc_zeroed(layout) })
    }

    #[inline]
    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        let growth = size.saturating_sub(layout.size());
        // SAFETY: the caller's contract is that of `System`. The call is repeated only after it has
        // failed, which leaves the block as it was.
        let resized = self.obtain(growth, size, || unsafe { System.realloc(block, layout, size) });
        if size < layout.size() && !resized.is_null() {
            self.live.fetch_sub(layout.size() - size, Relaxed);
        }
        resized
    }

    #[inline]
    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        self.live.fetch_sub(layout.size(), Relaxed);
        // SAFETY: the caller's contract is that of `System`.
        unsafe { System.dealloc(block, layout) }
    }
}

#[cfg(test)]
mod tests {
    use std::cell::RefCell;

    use super::*;

    thread_local!(static SHORTAGES: RefCell<Vec<Shortage>> = const { RefCell::new(Vec::new()) });

    extern "C" fn record(shortage: &Shortage) {
        SHORTAGES.with_borrow_mut(|shortages| shortages.push(*shortage));
    }

    fn bytes(size: usize) -> Layout {
        Layout::array::<u8>(size).unwrap()
    }

    #[test]
    fn the_meter_follows_growth_shrinking_and_release() {
        let allocator = Allocator::new(record);
        allocator.set_limit(900);
        // SAFETY: no size is zero, and each block is passed on with its current layout.
        unsafe {
            let block = allocator.realloc(allocator.alloc(bytes(100)), bytes(100), 900);
            let block = allocator.realloc(block, bytes(900), 300);
            assert_eq!((allocator.live.load(Relaxed), allocator.peak()), (300, 900));
            assert_eq!(SHORTAGES.take(), []);

            allocator.dealloc(allocator.alloc_zeroed(bytes(601)), bytes(601));
            assert_eq!(SHORTAGES.take(), [Shortage::Limit]);
            allocator.dealloc(block, bytes(300));
        }
        assert_eq!((allocator.live.load(Relaxed), allocator.peak()), (0, 901));
    }

    #[test]
    #[cfg(target_pointer_width = "64")]
    fn a_refusal_is_reported_and_not_counted() {
        let allocator = Allocator::new(record);
        // SAFETY: the size is not zero.
        let block = std::hint::black_box(unsafe { allocator.alloc(bytes(1 << 62)) });
        assert!(block.is_null());
        assert_eq!(SHORTAGES.take(), [Shortage::Refused]);
        assert_eq!((allocator.live.load(Relaxed), allocator.peak()), (0, 0));
    }
}
