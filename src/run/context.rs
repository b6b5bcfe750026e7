//! [`RunContext`]: the settings that every long computation receives from its caller.
//!
//! A *run* is the computation of one answer. Its context holds the thread count, the *shard* (which of N independent
//! parts of the job to do), and the [`Monitor`] through which other threads read its progress and cancel it.
//!
//! `api/` creates the context, and it is passed down by value. A function with several phases derives a modified copy
//! for each:
//!
//! ```text
//! prepare(graph, context.progress_slice(0.0, 0.2).unsharded())?;   // every shard does all of this phase
//! search(graph, context.progress_slice(0.2, 1.0))?;                // the shards divide this phase
//! ```

use std::ops::RangeInclusive;
use std::sync::{Mutex, PoisonError};

use super::budget::{Budget, WorkMeter};
use super::meter::Stats;
use super::monitor::Monitor;
use super::plan_event::PlanEvent;
use super::shard::Shard;
use super::threads::parallel_for;
use crate::diagnostic::{Message, RunError, UnhelpfulOptions};
use crate::memory::threads_that_fit;
use crate::numeric::Arithmetic;

/// The assumed time of the pass for graphlets (connected subgraphs) of size k - 1, relative to that for size k. Only
/// the progress uses it.
const SMALLER_SIZE_COST: f64 = 0.125;

/// A cap on the exponent of [`SMALLER_SIZE_COST`], so that it fits in an `i32`. The power has underflowed to 0 by then.
const MAX_SIZE_EXPONENT: usize = 400;

/// The thread count, the shard and the monitor of a run, or of one phase of a run.
#[derive(Clone, Copy)]
pub struct RunContext<'a> {
    /// The number of threads to use, including the calling thread. At least 1 wherever there is work to do.
    pub threads: usize,
    /// The part of the job that this run does.
    pub shard: Shard,
    /// `Some` if the result is a *partial*: an intermediate result of one shard, which only `graphlets merge` reads.
    /// The value says whether its numbers are exact or residues modulo a prime. They need not count any actual set of
    /// graphlets, as long as the numbers of all shards add up to the true counts.
    pub partial_arithmetic: Option<Arithmetic>,
    /// Receives the progress, notes and step counts, and holds the cancellation flag. Without a monitor, these reports
    /// are dropped and the run cannot be cancelled.
    pub monitor: Option<&'a Monitor>,
    /// `Some(n)` if this is a *subrun*: a computation nested in a larger run, such as the count in one of many random
    /// graphs. `n` subruns execute at once, so each should use only 1/n of a memory budget. A subrun reports no
    /// progress, which is left to the larger run.
    pub concurrent_subruns: Option<usize>,
    /// The values of the overall progress, within 0 to 1, at which this phase starts and ends.
    pub progress_range: [f64; 2],
    /// The options that a note about a slow run must not suggest.
    pub unhelpful_options: UnhelpfulOptions,
    /// The limit on the work of the counting method that is running, if the planner has set one.
    pub budget: Option<&'a Budget<'a>>,
    /// The names of counting methods, separated by commas, to take wherever one of them applies, whatever it costs. This is
    /// for tests and benchmarks.
    pub forced_methods: Option<&'a str>,
    /// The most memory that a counting method may use to store the graph's triangles, however much the machine has. Only
    /// tests change it.
    pub max_triangle_bytes: usize,
}

/// One task of [`RunContext::parallel_map`]. The thread that runs the task takes the input and stores the output.
struct TaskSlot<T, R> {
    input: Option<T>,
    output: Option<R>,
}

impl<'a> RunContext<'a> {
    /// A context for doing the whole job on the calling thread, without a monitor.
    pub const SERIAL: Self = Self {
        threads: 1,
        shard: Shard::WHOLE,
        partial_arithmetic: None,
        monitor: None,
        concurrent_subruns: None,
        progress_range: [0.0, 1.0],
        unhelpful_options: UnhelpfulOptions::NONE,
        budget: None,
        forced_methods: None,
        max_triangle_bytes: 1 << 30,
    };

    /// Returns whether the monitor has been cancelled, or the planner has stopped the running method. This costs two
    /// relaxed atomic loads.
    #[inline(always)]
    pub fn is_cancelled(&self) -> bool {
        self.monitor.is_some_and(Monitor::is_cancelled) || self.budget.is_some_and(Budget::is_stopped)
    }

    /// Fails if the run has been cancelled.
    ///
    /// Every loop that can take long must call this. Alternatively it may end early on [`RunContext::is_cancelled`],
    /// provided that its caller calls this before using the incomplete result.
    #[inline(always)]
    pub fn check_cancelled(&self) -> Result<(), RunError> {
        if self.is_cancelled() { Err(RunError::Cancelled) } else { Ok(()) }
    }

    /// Returns whether the run may use counting methods, such as formulas, that yield only totals for the whole graph.
    ///
    /// An ordinary shard may not, because its result must count exactly the graphlets of its own part of the search.
    /// A shard that produces a partial is free of that rule.
    pub fn allows_whole_graph_methods(&self) -> bool {
        self.shard == Shard::WHOLE || self.partial_arithmetic.is_some()
    }

    /// Returns the context for a phase that every shard does in full.
    pub fn unsharded(self) -> Self {
        Self { shard: Shard::WHOLE, partial_arithmetic: None, ..self }
    }

    /// Returns the context for a phase that cannot be divided, and whose result must be counted only once. Shard 0 does
    /// that phase in full. Every other shard gets `None`, and must skip it.
    pub fn first_shard_only(self) -> Option<Self> {
        (self.shard.index == 0).then(|| self.unsharded())
    }

    /// Returns this context with the thread count reduced to what fits in memory. The phase is about to allocate
    /// `shared_bytes` once, and `bytes_per_thread` on each thread.
    ///
    /// Fails if not even one thread fits. `purpose` names the phase in the error, as in "the census". The check
    /// reserves nothing, and small requests pass unchecked (`memory/limit.rs`).
    pub fn fit_to_memory(
        self,
        purpose: &'static str,
        shared_bytes: usize,
        bytes_per_thread: usize,
    ) -> Result<Self, RunError> {
        let threads = threads_that_fit(purpose, self.threads, shared_bytes, bytes_per_thread)?;
        Ok(Self { threads, ..self })
    }

    /// Applies `work` to each of the `inputs` in parallel, and returns the results in the order of the inputs.
    ///
    /// Every shard processes all inputs, and no progress is reported. Each input costs a lock, so it should be a large
    /// chunk of work. Fails if the run is cancelled before all inputs have been started.
    pub fn parallel_map<T: Send, R: Send>(
        &self,
        inputs: impl Iterator<Item = T>,
        work: impl Fn(T) -> R + Sync,
    ) -> Result<Vec<R>, RunError> {
        // The locks are never contended. They only allow a thread to mutate its slot through a shared reference.
        let slots: Vec<_> =
            inputs.map(|input| Mutex::new(TaskSlot { input: Some(input), output: None })).collect();
        parallel_for(self.threads, slots.len(), &|index| {
            let mut slot = slots[index].lock().unwrap_or_else(PoisonError::into_inner);
            if let Some(input) = slot.input.take()
                && !self.is_cancelled()
            {
                slot.output = Some(work(input));
            }
        });
        slots
            .into_iter()
            .map(|slot| {
                slot.into_inner().unwrap_or_else(PoisonError::into_inner).output.ok_or(RunError::Cancelled)
            })
            .collect()
    }

    /// Returns the context for a phase that covers the fractions `from` to `to` of this context's progress range, where
    /// `0 <= from <= to <= 1`. For example, the slice 0.5 to 1 of the range `[0.2, 0.6]` is `[0.4, 0.6]`.
    pub fn progress_slice(self, from: f64, to: f64) -> Self {
        let [start, end] = self.progress_range;
        Self { progress_range: [from, to].map(|fraction| start + fraction * (end - start)), ..self }
    }

    /// Returns the context for the pass over graphlets of size `k`, in a run that makes one pass for each of `sizes`,
    /// in ascending order. `k` must not exceed the last size.
    ///
    /// Larger sizes get more of the progress range. For the sizes 3 to 5, the passes end at 1/64, 1/8 and 1.
    pub fn for_size(self, k: usize, sizes: RangeInclusive<usize>) -> Self {
        let pass_end = |k: usize| SMALLER_SIZE_COST.powi((sizes.end() - k).min(MAX_SIZE_EXPONENT) as i32);
        let pass_start = if k > *sizes.start() { pass_end(k - 1) } else { 0.0 };
        self.progress_slice(pass_start, pass_end(k))
    }

    /// Returns the context for a short auxiliary computation, such as a cost estimate. The result is marked as a
    /// subrun, so it does not move the progress.
    pub fn as_subrun(self) -> Self {
        Self { concurrent_subruns: self.concurrent_subruns.or(Some(1)), ..self }
    }

    /// Returns the monitor to report progress to, or `None` if there is no monitor or this is a subrun.
    pub(super) fn progress_monitor(&self) -> Option<&Monitor> {
        self.monitor.filter(|_| self.concurrent_subruns.is_none())
    }

    /// Returns whether the monitor collects step counts, as it does for `--stats`. A step is one adjacency entry or
    /// search node touched. This takes a lock, so call it outside hot loops.
    pub fn is_metered(&self) -> bool {
        self.monitor.is_some_and(|monitor| monitor.stats().is_some())
    }

    /// Calls `work` with zeroed step counters, and then adds them to the monitor's if the run is metered.
    pub fn measure<T>(&self, work: impl FnOnce(&mut Stats) -> T) -> T {
        let mut stats = Stats::default();
        let result = work(&mut stats);
        if let Some(monitor) = self.monitor {
            monitor.add_stats(&stats);
        }
        result
    }

    /// Returns a meter through which the calling thread charges its work to the budget.
    pub fn work_meter(&self) -> WorkMeter<'a> {
        WorkMeter::new(self.budget)
    }

    /// Records the `bytes` of an input that the shards divide among them, so that `graphlets merge` can check that all
    /// shards saw the same.
    pub fn record_shared_input(&self, bytes: &[u8]) {
        if let Some(monitor) = self.monitor {
            monitor.add_shared_input(bytes);
        }
    }

    /// Records a step of the planner for `--stats`.
    pub fn record_plan(&self, event: PlanEvent) {
        if let Some(monitor) = self.monitor {
            monitor.add_plan_event(event);
        }
    }

    /// Records that the algorithm named `method` contributes to the answer. `--stats` prints these names.
    pub fn record_method(&self, method: &'static str) {
        if let Some(monitor) = self.monitor {
            monitor.add_method(method);
        }
    }

    /// Sends `note` to the monitor's listener at once, so that the user learns, for example, why the run will be slow
    /// before waiting for it. A repeated note is dropped.
    pub fn note(&self, note: Message) {
        if let Some(monitor) = self.monitor {
            monitor.add_note(note);
        }
    }
}
