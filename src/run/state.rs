//! The state that all threads of one search share.
//!
//! A search traverses a tree of nodes below each of its *roots*. Its `Scheduler` owns one [`SchedulerState`], and each
//! thread's `Worker` borrows it. Only the work queue changes during the search.

use super::context::RunContext;
use super::partition::ShardPartition;
use super::root::{ProgressEstimator, Root};
use super::shard::Shard;
use super::work_queue::WorkQueue;

/// The roots of one search, and the means of dividing them among shards and threads.
pub(super) struct SchedulerState<'a> {
    /// All roots, including those of other *shards* (separate runs that each do a part of the job).
    pub roots: Vec<Root>,
    pub context: RunContext<'a>,
    /// Decides which nodes belong to this shard.
    pub partition: ShardPartition,
    /// Distributes this shard's nodes among its threads.
    pub queue: WorkQueue,
    /// Converts finished work into a fraction of the search. `None` if the search reports no progress.
    pub estimator: Option<ProgressEstimator>,
}

impl<'a> SchedulerState<'a> {
    /// Creates the state for a search over `roots`, and reports the start of the search to the context's monitor.
    ///
    /// `replicated_levels` is the number of levels at the top of a tree in which all shards may enter the same node.
    /// The progress takes a root's work to be its estimated number of children to the power `work_exponent`.
    pub fn new(
        roots: Vec<Root>,
        replicated_levels: usize,
        work_exponent: i32,
        context: RunContext<'a>,
    ) -> Self {
        let total_weight = roots.iter().map(|root| u128::from(root.weight())).sum();
        if let Some(monitor) = context.progress_monitor() {
            monitor.begin_search(context.progress_range);
        }
        // The partition is recorded so that `graphlets merge` can detect shards that divided the job differently.
        if context.shard != Shard::WHOLE
            && !roots.is_empty()
            && let Some(monitor) = context.monitor
        {
            monitor.add_partition(roots.len(), total_weight, replicated_levels);
        }
        Self {
            partition: ShardPartition { shard: context.shard, total_weight, replicated_levels },
            queue: WorkQueue::new(context.threads, roots.len()),
            estimator: context.progress_monitor().map(|_| ProgressEstimator::new(&roots, work_exponent)),
            roots,
            context,
        }
    }
}
