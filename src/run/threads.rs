//! Basic parallelism: spawning scoped threads, a parallel loop, and splitting a slice among tasks.
//!
//! The scheduler, the pool and `RunContext::parallel_map` are built on these functions. Threads are started for each
//! call and joined before it returns. The closures are `dyn`, so that the code for spawning is compiled only once.

use std::num::NonZero;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

/// Returns the number of threads that this process can run at once, or 1 if that is unknown.
pub fn available_cores() -> usize {
    std::thread::available_parallelism().map_or(1, NonZero::get)
}

/// Calls `work` once on the calling thread and once on each of `threads - 1` new threads, and waits for all calls. A
/// panic on any thread is propagated.
///
/// If the system refuses to start a thread, fewer are used. So `work` must claim its tasks dynamically, and not rely on
/// the number of calls.
pub(super) fn run_on_threads(threads: usize, work: &(dyn Fn() + Sync)) {
    std::thread::scope(|scope| {
        let mut handles = Vec::new();
        for _ in 1..threads {
            let Ok(handle) = std::thread::Builder::new().spawn_scoped(scope, work) else { break };
            handles.push(handle);
        }
        work();
        for handle in handles {
            handle.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic));
        }
    });
}

/// Calls `work` once for each index in `0..count`, in no particular order. Uses at most `max_threads` threads, and no
/// more than there are indices or cores.
pub(super) fn parallel_for(max_threads: usize, count: usize, work: &(dyn Fn(usize) + Sync)) {
    let threads = max_threads.min(count);
    if threads <= 1 {
        (0..count).for_each(work);
        return;
    }
    let next_index = AtomicUsize::new(0);
    run_on_threads(threads.min(available_cores()), &|| {
        loop {
            let index = next_index.fetch_add(1, Relaxed);
            if index >= count {
                break;
            }
            work(index);
        }
    });
}

/// Splits `slice` into consecutive parts with the given `sizes`, so that parallel tasks can each fill one part.
///
/// The sizes should add up to at most the length of `slice`. The iterator ends at the first size that does not fit.
pub fn split_by_sizes<T>(
    mut slice: &mut [T],
    sizes: impl Iterator<Item = usize>,
) -> impl Iterator<Item = &mut [T]> {
    // Each call of `split_off_mut` removes the part that it returns from the front of `slice`.
    sizes.map_while(move |size| slice.split_off_mut(..size))
}
