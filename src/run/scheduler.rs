//! [`Scheduler`]: the entry point for running one search, or one loop of tasks, on several threads.
//!
//! A *search* traverses a tree of nodes below each of its *roots*. In a *flat* search the roots have no children, and
//! are simply independent tasks. The scheduler divides the work among the threads, and leaves out whatever belongs to
//! other *shards* (separate runs that each do a part of the job).
//!
//! Each thread builds its own state, and takes its work from a [`Worker`]:
//!
//! ```text
//! let scheduler = Scheduler::flat(roots, context);
//! let sums = scheduler.on_each_thread(|| {
//!     let mut sum = 0;
//!     scheduler.new_worker().for_each_root(|vertex| sum += triangles_at(vertex));
//!     sum
//! })?;
//! ```
//!
//! A search with nodes below its roots passes the worker to `enumerate::gen_ins` instead. A scheduler hands out each
//! root once, so it cannot be reused. Creating one starts a new search on the progress bar.

use std::sync::{Mutex, PoisonError};

use super::context::RunContext;
use super::root::Root;
use super::state::SchedulerState;
use super::threads::run_on_threads;
use super::worker::Worker;
use crate::diagnostic::RunError;

/// The largest number of tasks into which [`Scheduler::for_indices`] groups its indices.
const MAX_INDEX_TASKS: u64 = 1 << 12;

/// In a flat search, the progress takes a task's work to be the square of its `estimated_children`.
const FLAT_WORK_EXPONENT: i32 = 2;

/// The scheduler of one execution of one search.
pub struct Scheduler<'a> {
    state: SchedulerState<'a>,
}

impl<'a> Scheduler<'a> {
    /// Creates a scheduler for the trees below `roots`, which are handed out in the given order.
    ///
    /// In the top `replicated_levels` levels of a tree, every shard may enter a large node, in order to divide its
    /// children. With 0, each root goes to one shard whole. All shards must pass the same roots and the same value.
    ///
    /// `work_exponent` affects only the progress, which takes a root's work to be its `estimated_children` to that
    /// power. It should be at least 2.
    pub fn new(
        roots: Vec<Root>,
        replicated_levels: usize,
        work_exponent: i32,
        context: RunContext<'a>,
    ) -> Self {
        Self { state: SchedulerState::new(roots, replicated_levels, work_exponent, context) }
    }

    /// Creates a scheduler with one task for each of the `roots`, for use with [`Worker::for_each_root`]. Shards take
    /// the tasks round-robin.
    pub fn flat(roots: Vec<Root>, context: RunContext<'a>) -> Self {
        let replicated_levels = 0;
        Self::new(roots, replicated_levels, FLAT_WORK_EXPONENT, context)
    }

    /// Creates a flat scheduler for `count` tasks of equal size, whose items are `0..count`. `count` must fit in a
    /// `u32`.
    pub fn for_equal_tasks(count: usize, context: RunContext<'a>) -> Self {
        debug_assert!(u32::try_from(count).is_ok());
        Self::flat((0..count as u32).map(|item| Root { item, estimated_children: 1 }).collect(), context)
    }

    /// Creates a flat scheduler for a loop over `count` indices of equal cost, for use with [`Worker::for_each_index`].
    /// The indices are grouped into a bounded number of tasks, so `count` may be huge. At most one thread is started
    /// for each task.
    pub fn for_indices(count: u64, context: RunContext<'a>) -> Self {
        let task_count = count.min(MAX_INDEX_TASKS) as usize;
        Self::for_equal_tasks(task_count, RunContext { threads: context.threads.min(task_count), ..context })
    }

    /// Returns whether there is nothing to search, in which case a caller can skip building its search state.
    pub fn has_no_roots(&self) -> bool {
        self.state.roots.is_empty()
    }

    /// Registers the calling thread as a worker of this search, and returns its handle.
    ///
    /// A thread must not hold two workers of one search, because a worker that runs out of work waits for the others.
    /// Dropping a worker before it has run out of work stops the search on all threads.
    pub fn new_worker(&self) -> Worker<'_> {
        Worker::new(&self.state)
    }

    /// Calls `work` once on each of the context's threads, and returns the results in no particular order. `work`
    /// should call [`Scheduler::new_worker`] and do that worker's part. If there are no roots, only the calling thread
    /// is used. Fewer threads are also used if the system refuses to start more, and the work is still all done.
    ///
    /// Fails if the run has been cancelled, because the results are then incomplete. A search that a worker stopped
    /// early does not fail.
    pub fn on_each_thread<T: Send>(&self, work: impl Fn() -> T + Sync) -> Result<Vec<T>, RunError> {
        let threads = if self.has_no_roots() { 1 } else { self.state.context.threads };
        let results = Mutex::new(Vec::new());
        run_on_threads(threads, &|| {
            let result = work();
            results.lock().unwrap_or_else(PoisonError::into_inner).push(result);
        });
        self.state.context.check_cancelled()?;
        Ok(results.into_inner().unwrap_or_else(PoisonError::into_inner))
    }
}
