//! Checking that a large allocation will fit, so that a job is refused with a message instead of being killed.
//!
//! Linux usually grants an allocation that it cannot back, and kills the process when the memory is touched. So code
//! that is about to build a large table first calls [`require_memory`], or [`threads_that_fit`] if each thread needs a
//! table of its own. These only compare the request with what is free at that moment, and reserve nothing.
//!
//! Two limits apply, both read by `system.rs`: physical memory, and address space under `ulimit`. Where neither can be
//! read, as on systems other than Linux, every check passes.
//!
//! Each check names its *purpose*, a phrase such as "the table of orbits" that becomes the subject of the error
//! message. The latest purpose is also stored for the allocator, which prints it if an allocation fails after all.

use std::sync::{Mutex, PoisonError};

use super::system::{free_address_space, free_physical_memory};
use crate::diagnostic::RunError;

/// Smaller requests are not checked, because reading the limits would take longer than such a small job.
const MIN_CHECKED_BYTES: usize = 32 << 20;

/// The physical memory that a thread uses in addition to its tables.
const THREAD_PHYSICAL_BYTES: usize = 256 << 10;

/// The address space that a thread uses in addition to its tables. Its stack and the arena that the C library's
/// allocator reserves for it count in full, even though they are mostly untouched.
const THREAD_ADDRESS_BYTES: usize = 70 << 20;

/// The purpose that was set last, by any thread of the process.
static PURPOSE: Mutex<&str> = Mutex::new("the run");

/// Sets the purpose that the allocator names if an allocation fails from now on. This checks nothing, so it suits a
/// table whose size is not known in advance.
pub fn set_allocation_purpose(purpose: &'static str) {
    *PURPOSE.lock().unwrap_or_else(PoisonError::into_inner) = purpose;
}

/// Returns the purpose that was set last. The allocator calls this, so it must not allocate.
pub(super) fn allocation_purpose() -> &'static str {
    *PURPOSE.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Returns the number of bytes that this process can still allocate, or `usize::MAX` if no limit is known. Each call
/// reads several system files.
pub fn available_memory() -> usize {
    free_physical_memory().into_iter().chain(free_address_space()).min().unwrap_or(usize::MAX)
}

/// Sets the allocation purpose, and fails if the process cannot allocate `needed` more bytes. A request below
/// [`MIN_CHECKED_BYTES`] always passes.
pub fn require_memory(purpose: &'static str, needed: usize) -> Result<(), RunError> {
    set_allocation_purpose(purpose);
    if needed < MIN_CHECKED_BYTES {
        return Ok(());
    }
    let free_bytes = available_memory();
    if free_bytes < needed {
        return Err(RunError::OutOfMemory { what: purpose, remedy: None, needed, available: free_bytes });
    }
    Ok(())
}

/// Returns the number of threads, from 1 to `max_threads`, to use for a job that allocates `shared_bytes` once and
/// `bytes_per_thread` on each thread. `max_threads` must be at least 1.
///
/// Fails if the job does not fit with one thread. Further threads are only for speed, so together they may take at most
/// half of the memory that the first leaves free.
pub fn threads_that_fit(
    purpose: &'static str,
    max_threads: usize,
    shared_bytes: usize,
    bytes_per_thread: usize,
) -> Result<usize, RunError> {
    let one_thread_bytes = shared_bytes.saturating_add(bytes_per_thread);
    require_memory(purpose, one_thread_bytes)?;
    // A small job gets a second thread unchecked. More threads are always checked, as their overhead alone may not fit.
    if max_threads == 1 || (max_threads == 2 && one_thread_bytes < MIN_CHECKED_BYTES) {
        return Ok(max_threads);
    }
    let extra_threads_within = |free_bytes: usize, thread_overhead: usize| {
        free_bytes.saturating_sub(one_thread_bytes) / 2 / (bytes_per_thread + thread_overhead)
    };
    let extra_thread_limits = [
        free_physical_memory().map(|free_bytes| extra_threads_within(free_bytes, THREAD_PHYSICAL_BYTES)),
        free_address_space().map(|free_bytes| extra_threads_within(free_bytes, THREAD_ADDRESS_BYTES)),
    ];
    Ok(1 + extra_thread_limits.into_iter().flatten().fold(max_threads - 1, usize::min))
}
