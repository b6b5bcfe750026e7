//! Starting the threads of one search.

use std::sync::{Mutex, PoisonError};

use super::context::RunContext;
use super::forecast::Root;
use super::threads::on_threads;
use super::worker::{Common, Worker};
use crate::diagnostic::RunError;

/// Numbered tasks are dealt into at most this many pieces of work.
const MAX_PIECES: u64 = 1 << 12;

/// One run of one search.
pub struct Scheduler<'a>(Common<'a>);

impl<'a> Scheduler<'a> {
    /// Prepares a run over `roots`. Shards repeat each other's work down to `joint_depth` at most, and
    /// the progress guesses a root's work at the power `skew` of its breadth.
    pub fn new(roots: Vec<Root>, joint_depth: usize, skew: i32, context: RunContext<'a>) -> Self {
        Self(Common::new(roots, joint_depth, skew, context))
    }

    /// Prepares a piece of work for each of `roots`, with no search below them.
    pub fn flat(roots: Vec<Root>, context: RunContext<'a>) -> Self {
        Self::new(roots, 0, 2, context)
    }

    /// Prepares `count` like pieces of work.
    pub fn of_pieces(count: usize, context: RunContext<'a>) -> Self {
        Self::flat((0..count as u32).map(|item| Root { item, breadth: 1 }).collect(), context)
    }

    /// Prepares `count` like tasks, however many, for [`Worker::for_each_number`].
    pub fn of_numbers(count: u64, context: RunContext<'a>) -> Self {
        let pieces = count.min(MAX_PIECES) as usize;
        Self::of_pieces(pieces, RunContext { threads: context.threads.min(pieces), ..context })
    }

    /// Whether there is no root at all, so that making a search would be a waste.
    pub fn is_idle(&self) -> bool {
        self.0.roots.is_empty()
    }

    /// Makes the calling thread one of the crew.
    pub fn join(&self) -> Worker<'_> {
        Worker::new(&self.0)
    }

    /// Calls `work` on each thread of the runner, and gathers the results in any order. It should
    /// [join](Crew::join), and do its share. What a cancelled run found is incomplete, and dropped.
    pub fn on_each_thread<T: Send>(&self, work: impl Fn() -> T + Sync) -> Result<Vec<T>, RunError> {
        let results = Mutex::new(Vec::new());
        on_threads(if self.is_idle() { 1 } else { self.0.context.threads }, &|| {
            let result = work();
            results.lock().unwrap_or_else(PoisonError::into_inner).push(result);
        });
        self.0.context.check()?;
        Ok(results.into_inner().unwrap_or_else(PoisonError::into_inner))
    }
}
