//! Starting the threads of one search.

use std::sync::{Mutex, PoisonError};

use super::forecast::Root;
use super::halt::Halt;
use super::runner::Runner;
use super::share::{Common, Share};
use super::threads::on_threads;

/// Numbered tasks are dealt into at most this many pieces of work.
const MAX_PIECES: u64 = 1 << 12;

/// One run of one search.
pub struct Crew<'a>(Common<'a>);

impl<'a> Crew<'a> {
    /// Prepares a run over `roots`. Shards repeat each other's work down to `joint_depth` at most, and
    /// the progress guesses a root's work at the power `skew` of its breadth.
    pub fn new(roots: Vec<Root>, joint_depth: usize, skew: i32, runner: Runner<'a>) -> Self {
        Self(Common::new(roots, joint_depth, skew, runner))
    }

    /// Prepares a piece of work for each of `roots`, with no search below them.
    pub fn flat(roots: Vec<Root>, runner: Runner<'a>) -> Self {
        Self::new(roots, 0, 2, runner)
    }

    /// Prepares `count` like pieces of work.
    pub fn of_pieces(count: usize, runner: Runner<'a>) -> Self {
        Self::flat((0..count as u32).map(|item| Root { item, breadth: 1 }).collect(), runner)
    }

    /// Prepares `count` like tasks, however many, for [`Share::for_each_number`].
    pub fn of_numbers(count: u64, runner: Runner<'a>) -> Self {
        let pieces = count.min(MAX_PIECES) as usize;
        Self::of_pieces(pieces, Runner { threads: runner.threads.min(pieces), ..runner })
    }

    /// Whether there is no root at all, so that making a search would be a waste.
    pub fn is_idle(&self) -> bool {
        self.0.roots.is_empty()
    }

    /// Makes the calling thread one of the crew.
    pub fn join(&self) -> Share<'_> {
        Share::new(&self.0)
    }

    /// Calls `work` on each thread of the runner, and gathers the results in any order. It should
    /// [join](Crew::join), and do its share. What a cancelled run found is incomplete, and dropped.
    pub fn on_each_thread<T: Send>(&self, work: impl Fn() -> T + Sync) -> Result<Vec<T>, Halt> {
        let results = Mutex::new(Vec::new());
        on_threads(if self.is_idle() { 1 } else { self.0.runner.threads }, &|| {
            let result = work();
            results.lock().unwrap_or_else(PoisonError::into_inner).push(result);
        });
        self.0.runner.check()?;
        Ok(results.into_inner().unwrap_or_else(PoisonError::into_inner))
    }
}
