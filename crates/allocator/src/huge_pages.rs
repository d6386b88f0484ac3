//! Transparent huge pages for large blocks.
//!
//! A solver reads its large tables at random, so with small pages much of its time goes on address
//! translation. Many Linux systems give huge pages only to memory that asks for them.

const HUGE_PAGE_BYTES: usize = 2 << 20;

/// Asks for huge pages if the block is large enough to hold one.
///
/// # Safety
/// `block` is a live block of the system allocator, which on Linux is `malloc`.
#[inline]
pub(crate) unsafe fn advise(block: *mut u8, size: usize) {
    if size < HUGE_PAGE_BYTES {
        return;
    }
    // The advice covers every page of the block, with the allocator's header and padding. Advice on
    // only a part would split the mapping, and `realloc` would have to copy where it could remap.
    // SAFETY: `malloc` gave the block. The advice changes no contents, so it may spill onto the
    // block's neighbours, and it may fail.
    unsafe {
        let lead = block.addr() % libc::sysconf(libc::_SC_PAGESIZE) as usize;
        let length = lead + libc::malloc_usable_size(block.cast());
        libc::madvise(block.wrapping_sub(lead).cast(), length, libc::MADV_HUGEPAGE);
    }
}
