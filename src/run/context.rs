//! Who takes part in a run.

use std::ops::RangeInclusive;
use std::sync::{Mutex, PoisonError};

use super::meter::Stats;
use super::monitor::Monitor;
use super::shard::Shard;
use super::threads::for_each_index;
use crate::diagnostic::RunError;
use crate::diagnostic::{Message, UnhelpfulOptions};
use crate::memory::threads_that_fit;
use crate::numeric::Arithmetic;

/// The threads, the shard and the watcher of a run.
#[derive(Clone, Copy)]
pub struct RunContext<'a> {
    /// How many threads to use, the calling one included.
    pub threads: usize,
    /// The part of the run to do.
    pub shard: Shard,
    /// If the shard's answer is only for `merge`, what its numbers are. It need then be no true count of any graphlets, so it can
    /// use the methods of a whole run.
    pub partial: Option<Arithmetic>,
    pub monitor: Option<&'a Monitor>,
    /// If this is a step of a larger run, how many such go on at once. They share the memory, and leave
    /// the progress to that run.
    pub siblings: Option<usize>,
    /// The stretch of the progress that it fills.
    pub span: [f64; 2],
    /// The flags that no note is to advise.
    pub unhelpful_options: UnhelpfulOptions,
}

impl RunContext<'_> {
    /// The whole run on the calling thread, unwatched.
    pub const SERIAL: Self = Self {
        threads: 1,
        shard: Shard::WHOLE,
        partial: None,
        monitor: None,
        siblings: None,
        span: [0.0, 1.0],
        unhelpful_options: UnhelpfulOptions::NONE,
    };

    #[inline(always)]
    pub fn is_cancelled(&self) -> bool {
        self.monitor.is_some_and(Monitor::is_cancelled)
    }

    /// Fails if the run was cancelled. Every loop that can take long asks this, or else stops short
    /// on [`RunContext::is_cancelled`] and leaves the asking to its caller.
    #[inline(always)]
    pub fn check(&self) -> Result<(), RunError> {
        if self.is_cancelled() { Err(RunError::Cancelled) } else { Ok(()) }
    }

    /// Whether the methods that see only a whole graph are open to it.
    pub fn sees_all(&self) -> bool {
        self.shard == Shard::WHOLE || self.partial.is_some()
    }

    /// The runner for a step that every shard does in full.
    pub fn undivided(self) -> Self {
        Self { shard: Shard::WHOLE, partial: None, ..self }
    }

    /// The runner for a step that cannot be divided, unless it falls to another shard.
    pub fn alone(self) -> Option<Self> {
        (self.shard.index == 0).then(|| self.undivided())
    }

    /// The runner with as many of its threads as can each have `each` bytes beside the `shared` ones.
    /// Fails if not even one can; the message calls the job `what`.
    pub fn within_memory(self, what: &'static str, shared: usize, each: usize) -> Result<Self, RunError> {
        Ok(Self { threads: threads_that_fit(what, self.threads, shared, each)?, ..self })
    }

    /// What `work` makes of each of the `pieces` of a set-up, in their order. Every shard does them all.
    pub fn map<P: Send, R: Send>(
        &self,
        pieces: impl Iterator<Item = P>,
        work: impl Fn(P) -> R + Sync,
    ) -> Result<Vec<R>, RunError> {
        let slots: Vec<_> = pieces.map(|piece| Mutex::new((Some(piece), None))).collect();
        for_each_index(self.threads, slots.len(), &|index| {
            let (piece, result) = &mut *slots[index].lock().unwrap_or_else(PoisonError::into_inner);
            *result = piece.take().filter(|_| !self.is_cancelled()).map(&work);
        });
        slots
            .into_iter()
            .map(|slot| {
                slot.into_inner().unwrap_or_else(PoisonError::into_inner).1.ok_or(RunError::Cancelled)
            })
            .collect()
    }

    /// The runner for a pass that fills this stretch of its progress.
    pub fn part(self, from: f64, to: f64) -> Self {
        Self { span: [from, to].map(|part| self.span[0] + part * (self.span[1] - self.span[0])), ..self }
    }

    /// The runner for the pass of size `k`, if each of the `sizes` takes several times the one before.
    pub fn of_size(self, k: usize, sizes: RangeInclusive<usize>) -> Self {
        let end = |k: usize| 0.125f64.powi((sizes.end() - k).min(400) as i32);
        self.part(if k > *sizes.start() { end(k - 1) } else { 0.0 }, end(k))
    }

    /// The runner for a short step beside the run, which shows no progress.
    pub fn aside(self) -> Self {
        Self { siblings: self.siblings.or(Some(1)), ..self }
    }

    /// The monitor that is to hear of this run's progress.
    pub(super) fn watcher(&self) -> Option<&Monitor> {
        self.monitor.filter(|_| self.siblings.is_none())
    }

    /// Whether anyone wants the steps counted.
    pub fn is_metered(&self) -> bool {
        self.monitor.is_some_and(|monitor| monitor.stats().is_some())
    }

    /// Does `work` with a fresh meter, and hands in what it measured.
    pub fn measure<T>(&self, work: impl FnOnce(&mut Stats) -> T) -> T {
        let mut stats = Stats::default();
        let result = work(&mut stats);
        self.monitor.inspect(|monitor| monitor.add_stats(&stats));
        result
    }

    /// Records that `method` has a part in the answer.
    pub fn announce(&self, method: &'static str) {
        self.monitor.inspect(|monitor| monitor.add_method(method));
    }

    /// Tells the watcher something that is worth knowing before the wait.
    pub fn note(&self, note: Message) {
        self.monitor.inspect(|monitor| monitor.add_note(note));
    }
}
