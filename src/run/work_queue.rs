//! Work stealing between the threads of one search.
//!
//! A search traverses a tree of nodes below each of its *roots*. Each thread has a *worker* (see `worker.rs`), and all
//! workers share one [`WorkQueue`]. Work is distributed in two ways:
//!
//! 1. Workers claim whole roots from an atomic counter, for as long as there are any.
//! 2. A worker that finds no root left sets the flag [`WORK_WANTED`] and sleeps. Busy workers poll the flags at every
//!    node. One that sees this flag *exposes* the shallowest node on its path that it has not exposed yet, as a
//!    [`StealableNode`]: the path to the node, and a counter for claiming its remaining children. The idle worker
//!    wakes, replays the path on its own search state, and claims children from that counter, as does the worker that
//!    exposed the node.
//!
//! Each root and each child of an exposed node is claimed by one atomic update, so only one worker gets it. The search
//! is over when every registered worker is idle, since no one is left to expose more work.
//!
//! Only paths cross threads, never search state, and the paths are passed under a mutex. Relaxed ordering therefore
//! suffices for all atomics. While there are enough roots, stealing costs one atomic load for each node.

use std::ops::Range;
use std::sync::atomic::{AtomicBool, AtomicU8, AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};

/// The bit of [`Flags`] that is set while an idle worker waits for a node to be exposed.
const WORK_WANTED: u8 = 1;
/// The bit of [`Flags`] that is set, for good, when the search is stopped early.
const STOPPED: u8 = 2;

/// A batch of roots is small enough that each thread could claim this many like it from the roots that remain.
const MIN_BATCHES_PER_THREAD: usize = 64;
/// The largest number of roots that a worker claims at once.
const MAX_ROOTS_PER_BATCH: usize = 256;

/// A node of a search tree whose remaining children any worker may claim.
pub(super) struct StealableNode {
    /// The index of the root, followed by the index of the child to take at each level. `[7]` is root 7 itself, and
    /// `[7, 2]` is its child number 2.
    pub path: Vec<usize>,
    /// The index of the first unclaimed child.
    next_child: AtomicUsize,
    /// Whether all children are known to be claimed. The number of children is not known in advance, so this is set by
    /// the first worker that gets past the last child.
    is_exhausted: AtomicBool,
}

impl StealableNode {
    /// Returns the index of a child that no other worker will get. The index may be past the last child.
    pub fn claim_child(&self) -> usize {
        self.next_child.fetch_add(1, Relaxed)
    }

    /// Records that no child is left to claim, so that other workers do not replay the path in vain.
    pub fn mark_exhausted(&self) {
        self.is_exhausted.store(true, Relaxed);
    }

    pub fn is_exhausted(&self) -> bool {
        self.is_exhausted.load(Relaxed)
    }
}

/// The unclaimed work of one search: roots, and children of exposed nodes.
pub(super) struct WorkQueue {
    /// The expected number of workers. It only affects the size of a batch of roots.
    threads: usize,
    root_count: usize,
    /// The index of the first unclaimed root.
    next_root: AtomicUsize,
    /// Written only while `stealing` is locked, so that a worker that is about to sleep cannot miss a change.
    flags: Flags,
    stealing: Mutex<StealingState>,
    /// Wakes the idle workers when a node is exposed or the search ends.
    wake_idle: Condvar,
}

/// The bits [`WORK_WANTED`] and [`STOPPED`]. Workers read them at every node, so the alignment keeps them off the cache
/// lines that claims write to.
#[repr(align(128))]
struct Flags(AtomicU8);

/// The part of a [`WorkQueue`] that its mutex protects.
#[derive(Default)]
struct StealingState {
    /// The exposed nodes. Exhausted ones are removed when a worker next looks for work.
    nodes: Vec<Arc<StealableNode>>,
    /// The number of workers that have registered, and are neither idle nor finished.
    busy_workers: usize,
}

impl WorkQueue {
    /// Creates a queue that holds the roots `0..root_count`. `threads` may be 0 only if there are no roots.
    pub fn new(threads: usize, root_count: usize) -> Self {
        Self {
            threads,
            root_count,
            next_root: AtomicUsize::new(0),
            flags: Flags(AtomicU8::new(0)),
            stealing: Mutex::default(),
            wake_idle: Condvar::new(),
        }
    }

    /// Counts the caller as a busy worker. The worker must end by getting `None` from [`WorkQueue::steal`], or by
    /// calling [`WorkQueue::stop`]. Otherwise the other workers would wait for it for ever.
    pub fn register_worker(&self) {
        self.lock().busy_workers += 1;
    }

    /// Claims the next batch of roots and returns their indices, or returns `None` if all roots are claimed.
    ///
    /// A batch is a single root near the start of the list, where the heavy roots tend to be, and near the end, so that
    /// the threads finish together. In between, batches are larger, so that light roots cause little contention on the
    /// counter.
    pub fn claim_roots(&self) -> Option<Range<usize>> {
        let batch_size = |first: usize| {
            let distance_to_nearer_end = first.min(self.root_count - first);
            (distance_to_nearer_end / (MIN_BATCHES_PER_THREAD * self.threads)).clamp(1, MAX_ROOTS_PER_BATCH)
        };
        let batch_end = |first: usize| (first < self.root_count).then(|| first + batch_size(first));
        let first = self.next_root.fetch_update(Relaxed, Relaxed, batch_end).ok()?;
        Some(first..first + batch_size(first))
    }

    /// Returns whether a busy worker must react, because an idle worker is waiting or the search has been stopped.
    #[inline(always)]
    pub fn is_any_flag_set(&self) -> bool {
        self.flags.0.load(Relaxed) != 0
    }

    /// Returns whether [`WorkQueue::stop`] has been called.
    pub fn is_stopped(&self) -> bool {
        self.flags.0.load(Relaxed) & STOPPED != 0
    }

    /// Ends the search early on every thread.
    pub fn stop(&self) {
        let _guard = self.lock();
        self.flags.0.fetch_or(STOPPED, Relaxed);
        self.wake_idle.notify_all();
    }

    /// Exposes the node at `path`, whose children from `next_child` on become claimable, and wakes the idle workers.
    /// From then on the caller, too, must claim each of those children from the returned node before entering it.
    pub fn expose(&self, path: Vec<usize>, next_child: usize) -> Arc<StealableNode> {
        let node =
            Arc::new(StealableNode { path, next_child: next_child.into(), is_exhausted: false.into() });
        let mut stealing = self.lock();
        stealing.nodes.push(Arc::clone(&node));
        self.flags.0.fetch_and(!WORK_WANTED, Relaxed);
        self.wake_idle.notify_all();
        node
    }

    /// Blocks until there is an exposed node that is not exhausted, and returns the shallowest, which probably has the
    /// most work left. The node stays in the queue, so several workers may steal from it.
    ///
    /// The caller must be a registered worker that has run out of work. Returns `None` if the search is finished or
    /// stopped. The caller is then no longer registered, and must not call this again.
    pub fn steal(&self) -> Option<Arc<StealableNode>> {
        let mut stealing = self.lock();
        stealing.busy_workers -= 1;
        loop {
            if self.is_stopped() || stealing.busy_workers == 0 {
                self.wake_idle.notify_all();
                return None;
            }
            stealing.nodes.retain(|node| !node.is_exhausted());
            if let Some(node) = stealing.nodes.iter().min_by_key(|node| node.path.len()).cloned() {
                stealing.busy_workers += 1;
                return Some(node);
            }
            self.flags.0.fetch_or(WORK_WANTED, Relaxed);
            stealing = self.wake_idle.wait(stealing).unwrap_or_else(PoisonError::into_inner);
        }
    }

    fn lock(&self) -> MutexGuard<'_, StealingState> {
        self.stealing.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
