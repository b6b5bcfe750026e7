//! [`Pool`]: a parallel map over independent tasks, typically one for each of many graphs.
//!
//! The command and the Python package use it for a collection of graphs, and it is part of the public library. The
//! threads of a search within one graph are managed by `scheduler.rs` instead.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Mutex, PoisonError};

use super::threads::{available_cores, run_on_threads};
use crate::numeric::CompactSort;

/// The cap on the thread count of a pool or a question. More threads would only cost memory.
pub const MAX_THREADS: usize = 1024;

/// A budget of threads for working on many graphs. Each thread takes one graph after another. With fewer graphs than
/// threads, the threads are divided among the graphs.
///
/// No threads are kept between calls: [`Pool::map`] starts and joins them.
///
/// ```
/// use graphlets::{Graph, Kind, Pool, Question};
///
/// let paths = ["data/paw.txt", "data/karate.txt"];
/// let count = |index: usize, threads| {
///     Question::new(Kind::Vertex, 3).threads(threads).counts(&Graph::read(paths[index])?)
/// };
/// let counts = Pool::new().map(paths.len(), count)?;
/// assert_eq!([counts[0].get(3), counts[1].get(3)], [Some(3), Some(438)]);
/// # Ok::<(), graphlets::Error>(())
/// ```
#[derive(Debug)]
pub struct Pool {
    /// The number of threads, from 1 to `MAX_THREADS`.
    pub(crate) threads: usize,
    /// The number of finished tasks.
    done: AtomicUsize,
}

impl Default for Pool {
    fn default() -> Self {
        Self::new()
    }
}

impl Pool {
    /// Creates a pool with one thread for each core.
    pub fn new() -> Self {
        Self::with_threads(available_cores())
    }

    /// Creates a pool with the given number of threads, but at least 1 and at most 1024.
    pub fn with_threads(threads: usize) -> Self {
        Self { threads: threads.clamp(1, MAX_THREADS), done: AtomicUsize::new(0) }
    }

    /// Returns the number of tasks that have finished or failed, over all calls of [`Pool::map`]. Another thread may
    /// poll this to show progress.
    pub fn done(&self) -> usize {
        self.done.load(Relaxed)
    }

    /// Calls `work(index, threads)` in parallel for each index in `0..count`, and returns the results in index order.
    /// `threads` is the number of threads that the task itself may use.
    ///
    /// # Errors
    ///
    /// After a task fails, no further task is started. The tasks that are running finish, and the error of the failed
    /// task with the lowest index is returned.
    pub fn map<T: Send, E: Send>(
        &self,
        count: usize,
        work: impl Fn(usize, usize) -> Result<T, E> + Sync,
    ) -> Result<Vec<T>, E> {
        let concurrent_tasks = self.threads.min(count).max(1);
        let threads_per_task = self.threads / concurrent_tasks;
        let next_index = AtomicUsize::new(0);
        let results = Mutex::new(Vec::new());
        // The closure runs once on each thread, on at least one, and all have finished when this returns.
        run_on_threads(concurrent_tasks, &|| {
            let mut thread_results = Vec::new();
            loop {
                let index = next_index.fetch_add(1, Relaxed);
                if index >= count {
                    break;
                }
                let result = work(index, threads_per_task);
                if result.is_err() {
                    // Every thread's next claim is then out of range.
                    next_index.store(count, Relaxed);
                }
                self.done.fetch_add(1, Relaxed);
                thread_results.push((index, result));
            }
            results.lock().unwrap_or_else(PoisonError::into_inner).extend(thread_results);
        });
        let mut results = results.into_inner().unwrap_or_else(PoisonError::into_inner);
        results.compact_sort_by_key(|&(index, _)| index);
        results.into_iter().map(|(_, result)| result).collect()
    }
}
