//! The system's allocator, with two manners added.

use std::alloc::{GlobalAlloc, Layout, System};
use std::io::Write;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use super::limit::purpose;

/// The allocator that the command runs with. Any program may make it its `#[global_allocator]`.
///
/// It asks for huge pages for large tables, which makes large graphs up to twice as fast. And where the
/// system refuses memory, it ends the process with a message and exit code 1, and not with an abort.
#[derive(Debug, Default)]
#[non_exhaustive]
pub struct Allocator;

impl Allocator {
    /// The allocator.
    pub const fn new() -> Self {
        Self
    }
}

#[allow(unsafe_code)]
// SAFETY: every call goes to the system's allocator as it came, and its answer back as it is.
unsafe impl GlobalAlloc for Allocator {
    #[inline]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller's promise.
        granted(unsafe { System.alloc(layout) }, layout.size())
    }

    #[inline]
    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller's promise.
        granted(unsafe { System.alloc_zeroed(layout) }, layout.size())
    }

    #[inline]
    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        // SAFETY: the caller's promise.
        granted(unsafe { System.realloc(block, layout, size) }, size)
    }

    #[inline]
    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        // SAFETY: the caller's promise.
        unsafe { System.dealloc(block, layout) }
    }
}

#[inline]
fn granted(block: *mut u8, size: usize) -> *mut u8 {
    if block.is_null() {
        give_up(size);
    }
    #[cfg(target_os = "linux")]
    if size >= 2 << 20 {
        advise_huge_pages(block, size);
    }
    block
}

/// A table that is read at random then needs a thousandth of the address translations.
#[cfg(target_os = "linux")]
#[cold]
#[allow(unsafe_code)]
fn advise_huge_pages(block: *mut u8, size: usize) {
    // Whole pages around the block keep its mapping in one piece, which lets it grow without a copy.
    let before = block.addr() % rustix::param::page_size();
    // SAFETY: this advice changes no contents and no permissions. It may fail, and then does nothing.
    unsafe { libc::madvise(block.wrapping_sub(before).cast(), before + size, libc::MADV_HUGEPAGE) };
}

/// This must not allocate.
#[cold]
fn give_up(size: usize) -> ! {
    static IS_ENDING: AtomicBool = AtomicBool::new(false);
    while IS_ENDING.swap(true, Relaxed) {
        std::thread::sleep(std::time::Duration::from_secs(1));
    }
    let (what, megabytes) = (purpose(), size.div_ceil(1_000_000));
    let _ = writeln!(
        std::io::stderr(),
        "graphlets: error: out of memory: {what} needs another {megabytes} MB, which the system refused"
    );
    std::process::exit(1)
}
