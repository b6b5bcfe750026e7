//! Sharing the cores among many graphs.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Mutex, PoisonError};

use super::threads::{cores, on_threads};
use crate::numeric::CompactSort;

/// More threads than this only cost memory.
pub const MAX_THREADS: usize = 1024;

/// Threads that each take one graph after another. With fewer graphs than threads, each graph gets several.
///
/// ```
/// use graphlets::{Graph, Kind, Pool, Question};
///
/// let paths = ["data/paw.txt", "data/karate.txt"];
/// let count = |nth: usize, threads| Question::new(Kind::Vertex, 3).threads(threads).counts(&Graph::read(paths[nth])?);
/// let counts = Pool::new().map(paths.len(), count)?;
/// assert_eq!([counts[0].get(3), counts[1].get(3)], [Some(3), Some(438)]);
/// # Ok::<(), graphlets::Error>(())
/// ```
#[derive(Debug)]
pub struct Pool {
    pub(crate) threads: usize,
    done: AtomicUsize,
}

impl Default for Pool {
    fn default() -> Self {
        Self::new()
    }
}

impl Pool {
    /// A thread for each core.
    pub fn new() -> Self {
        Self::with_threads(cores())
    }

    /// This many threads, and at least one.
    pub fn with_threads(threads: usize) -> Self {
        Self { threads: threads.clamp(1, MAX_THREADS), done: AtomicUsize::new(0) }
    }

    /// How many pieces of work it has finished.
    pub fn done(&self) -> usize {
        self.done.load(Relaxed)
    }

    /// What `work` makes of each number below `count`, in their order. It is told how many threads it may use. After a failure
    /// nothing more is begun, and the error is that of the least number.
    pub fn map<T: Send, E: Send>(
        &self,
        count: usize,
        work: impl Fn(usize, usize) -> Result<T, E> + Sync,
    ) -> Result<Vec<T>, E> {
        let (workers, next, all) =
            (self.threads.min(count).max(1), AtomicUsize::new(0), Mutex::new(Vec::new()));
        on_threads(workers, &|| {
            let claims = std::iter::repeat_with(|| next.fetch_add(1, Relaxed)).take_while(|&nth| nth < count);
            let outcome = |nth: usize| {
                let outcome = work(nth, self.threads / workers).inspect_err(|_| next.store(count, Relaxed));
                self.done.fetch_add(1, Relaxed);
                (nth, outcome)
            };
            let own = Vec::from_iter(claims.map(outcome));
            all.lock().unwrap_or_else(PoisonError::into_inner).extend(own);
        });
        let mut all = all.into_inner().unwrap_or_else(PoisonError::into_inner);
        all.compact_sort_by_key(|&(nth, _)| nth);
        all.into_iter().map(|(_, outcome)| outcome).collect()
    }
}
