//! [`Allocator`]: the system allocator, plus huge pages for large blocks and a clean exit when memory runs out.
//!
//! The command and the Python extension install it as their global allocator. Most jobs that are too large are refused
//! earlier, by the checks in `limit.rs`. The exit here is the last resort, for an allocation that they did not foresee.
//!
//! The code in this file runs inside the allocator, so it must not allocate.

use std::alloc::{GlobalAlloc, Layout, System};
use std::io::Write;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use super::limit::allocation_purpose;

/// The usual size of a huge page. Huge pages are requested for blocks of at least this size.
#[cfg(target_os = "linux")]
const HUGE_PAGE_BYTES: usize = 2 << 20;

const BYTES_PER_MB: usize = 1_000_000;

/// The global allocator of the `graphlets` command. Any program may use it as its `#[global_allocator]`.
///
/// The allocator forwards to [`System`], with two additions:
///
/// - On Linux it requests huge pages for large blocks, which makes work on large graphs up to twice as fast.
/// - If the system refuses an allocation, it prints a message and exits with code 1, instead of aborting. This applies
///   to fallible allocations such as `Vec::try_reserve` too.
#[derive(Debug, Default)]
#[non_exhaustive]
pub struct Allocator;

impl Allocator {
    /// Creates the allocator, which has no state.
    pub const fn new() -> Self {
        Self
    }
}

#[allow(unsafe_code)]
// SAFETY: every method passes its arguments to `System` unchanged, and returns the pointer from `System` unchanged.
unsafe impl GlobalAlloc for Allocator {
    #[inline]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller upholds the contract of `GlobalAlloc::alloc`.
        finish_allocation(unsafe { System.alloc(layout) }, layout.size())
    }

    #[inline]
    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller upholds the contract of `GlobalAlloc::alloc_zeroed`.
        finish_allocation(unsafe { System.alloc_zeroed(layout) }, layout.size())
    }

    #[inline]
    unsafe fn realloc(&self, block: *mut u8, layout: Layout, new_size: usize) -> *mut u8 {
        // SAFETY: the caller upholds the contract of `GlobalAlloc::realloc`, and `block` came from `System`.
        finish_allocation(unsafe { System.realloc(block, layout, new_size) }, new_size)
    }

    #[inline]
    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        // SAFETY: the caller upholds the contract of `GlobalAlloc::dealloc`, and `block` came from `System`.
        unsafe { System.dealloc(block, layout) }
    }
}

/// Returns `block`, the system's response to a request for `size` bytes. Exits the process if the block is null, and
/// requests huge pages if it is large.
#[inline]
fn finish_allocation(block: *mut u8, size: usize) -> *mut u8 {
    if block.is_null() {
        exit_out_of_memory(size);
    }
    #[cfg(target_os = "linux")]
    if size >= HUGE_PAGE_BYTES {
        advise_huge_pages(block, size);
    }
    block
}

/// Advises the kernel to back the `size` bytes at `block` with transparent huge pages. One huge page replaces hundreds
/// of ordinary ones, so random access to a large table causes far fewer TLB misses.
#[cfg(target_os = "linux")]
#[cold]
#[allow(unsafe_code)]
fn advise_huge_pages(block: *mut u8, size: usize) {
    // `madvise` needs a page-aligned address, which is found by rounding down. Advising only the pages inside the block
    // would split its mapping in the kernel, and `realloc` could then no longer grow the block without copying it.
    let offset_in_page = block.addr() % rustix::param::page_size();
    let page_start = block.wrapping_sub(offset_in_page);
    // SAFETY: this advice changes no contents and no permissions. If the call fails, it has no effect.
    unsafe { libc::madvise(page_start.cast(), offset_in_page + size, libc::MADV_HUGEPAGE) };
}

/// Prints that an allocation of `size` bytes failed, and what it was probably for. Then exits with code 1.
#[cold]
fn exit_out_of_memory(size: usize) -> ! {
    // Several threads may run out at once. The first prints the message, and the others sleep until the process ends.
    static IS_EXITING: AtomicBool = AtomicBool::new(false);
    while IS_EXITING.swap(true, Relaxed) {
        std::thread::sleep(std::time::Duration::from_secs(1));
    }
    let purpose = allocation_purpose();
    let megabytes = size.div_ceil(BYTES_PER_MB);
    let _ = writeln!(
        std::io::stderr(),
        "graphlets: error: out of memory: {purpose} needs another {megabytes} MB, which the system refused"
    );
    std::process::exit(1)
}
