//! [`Worker`]: one thread's handle on the scheduler, which decides which roots and nodes that thread visits.
//!
//! A search traverses a tree of nodes below each of its *roots*, depth first. The search itself holds the nodes. The
//! worker tracks only the current path, as child indices, and has the search skip what belongs to another thread or to
//! another *shard* (a separate run that does another part of the job). A node must produce the same children in the
//! same order whichever of them are entered, so that a path identifies the same node on every thread and shard.
//!
//! # Protocol
//!
//! `enumerate/gen_ins.rs` drives a worker like this. Independent tasks use [`Worker::for_each_root`] instead.
//!
//! ```text
//! while let Some(root) = worker.next_root():
//!     loop:
//!         advance the current node to its next child; output results found on the way if worker.should_report()
//!         if there is such a child, match worker.next_child():
//!             Enter: descend into the child     Skip: stay at this node     AbandonRoot: break
//!         else if worker.leave_node(..): return to the parent
//!         else: break
//! ```
//!
//! # Shared nodes
//!
//! A node is *shared* if other shards or threads may enter it too:
//!
//! - Every shard enters the large nodes at the top of a tree, and the shards divide their children (`partition.rs`).
//! - When another thread runs out of work, this worker *exposes* a node on its path (`work_queue.rs`). The other
//!   thread, the *thief*, replays the path to that node. Both then claim its remaining children from an atomic counter.
//!
//! The ancestors of a shared node are shared too, so the shared nodes are a prefix of the path. Each has a
//! [`SharedFrame`], and so does the root in any case. Here is a thief that has stolen from child 2 of a root:
//!
//! ```text
//! depth   path[depth]   frames[depth].access
//!   0          2        Replay { child: 2 }     the root: enter only child 2
//!   1          5        Claim { claimed: 5 }    the exposed node: enter only the children claimed
//!   2          0        no frame                private nodes: enter every child
//!   3          4        no frame
//! ```
//!
//! Below the frames, entering or leaving a node only updates `path` and polls two flags. That is the inlined fast path.
//!
//! Each result is output once. A private node is entered by only one thread of one shard. For the results that a shared
//! node finds directly, rather than in a child, the partition selects one shard, and a thief never outputs them.

use std::ops::ControlFlow::{self, Break, Continue};
use std::ops::Range;
use std::sync::Arc;

use super::meter::Stats;
use super::partition::Ownership;
use super::root::Root;
use super::state::SchedulerState;
use super::work_queue::StealableNode;
use crate::diagnostic::RunError;

/// The number of nodes that a worker finishes between two updates of the progress, each of which takes a lock.
const NODES_PER_UPDATE: u32 = 256;

/// The range of child indices that stands for a whole root.
const ALL_CHILDREN: Range<usize> = 0..usize::MAX;

/// What a search must do with the next child of its current node.
pub enum ChildAction {
    /// Descend into the child.
    Enter,
    /// Go on to the following child. This one is left to another thread or shard.
    Skip,
    /// Unwind all open nodes, without calling [`Worker::leave_node`], and call [`Worker::next_root`]. Either nothing is
    /// left for this thread below the root, or the search has been stopped or cancelled.
    AbandonRoot,
}

/// A worker's record of a root or a shared node on its path.
struct SharedFrame {
    /// Whether other shards enter the node too. `Exclusive` means that its whole subtree is this shard's.
    ownership: Ownership,
    /// Whether this thread outputs the results that the node finds directly.
    should_report: bool,
    access: ChildAccess,
}

/// Which children of a node this thread may enter, as far as the other threads are concerned. The partition among
/// shards applies in addition.
enum ChildAccess {
    /// All children: the node has not been exposed.
    All,
    /// The children that this thread claims from the exposed `node`. `claimed` is the index of its latest claim.
    Claim { node: Arc<StealableNode>, claimed: usize },
    /// Only `child`, which is the next step on a thief's path to the exposed node `target`.
    Replay { target: Arc<StealableNode>, child: usize },
}

/// The progress that a worker has made since it last updated the monitor.
#[derive(Default)]
struct PendingProgress {
    /// The number of nodes finished since the update.
    nodes: u32,
    /// The estimated fraction of the whole search that was finished since the update.
    fraction: f64,
    /// The number of results that this thread had found at the update.
    found_at_update: u128,
}

/// One thread's position in a search, and its source of work. `Scheduler::new_worker` creates it.
pub struct Worker<'a> {
    shared: &'a SchedulerState<'a>,
    /// The indices of the roots that this worker has claimed but not started.
    claimed_roots: Range<usize>,
    /// The index of the current root.
    root_index: usize,
    /// For each open node, from the root down, the index of the child that is being visited or comes next. The last
    /// entry belongs to the current node.
    path: Vec<usize>,
    /// `frames[depth]` describes the same node as `path[depth]`. Open nodes beyond the last frame are private.
    frames: Vec<SharedFrame>,
    pending: PendingProgress,
    /// Whether the work queue has reported the end of the search to this worker.
    is_finished: bool,
}

impl<'a> Worker<'a> {
    /// Creates a worker, and registers it with the work queue as busy.
    pub(super) fn new(shared: &'a SchedulerState<'a>) -> Self {
        shared.queue.register_worker();
        Self {
            shared,
            claimed_roots: 0..0,
            root_index: 0,
            path: Vec::new(),
            frames: Vec::new(),
            pending: PendingProgress::default(),
            is_finished: false,
        }
    }

    /// Returns all roots of the search, including those of other threads and shards.
    pub fn roots(&self) -> &'a [Root] {
        &self.shared.roots
    }

    /// Enters the next root that has work for this thread, and returns its index in [`Worker::roots`].
    ///
    /// The indices ascend until all roots are claimed. After that, this blocks until work can be stolen, and may return
    /// any root, even repeatedly. Returns `None` if the search is finished, stopped or cancelled, and must not be
    /// called again after that.
    pub fn next_root(&mut self) -> Option<usize> {
        let SchedulerState { roots, partition, queue, .. } = self.shared;
        self.path.clear();
        self.frames.clear();
        while self.check_stopped().is_continue() {
            if self.claimed_roots.is_empty() {
                self.claimed_roots = queue.claim_roots().unwrap_or(0..0);
            }
            let steal_target = if let Some(root_index) = self.claimed_roots.next() {
                self.root_index = root_index;
                None
            } else if let Some(node) = queue.steal() {
                // `steal` has waited for an exposed node, whose path is a root's index followed by child indices.
                self.root_index = node.path[0];
                Some(node)
            } else {
                self.is_finished = true;
                return None;
            };
            match partition.root_ownership(self.root_index, roots[self.root_index].weight()) {
                Some(ownership) => {
                    self.enter_shared_node(ownership, steal_target);
                    return Some(self.root_index);
                }
                // Another shard's root counts as done, so that this shard's progress still approaches 1.
                None => self.add_root_progress(ALL_CHILDREN),
            }
        }
        None
    }

    /// Calls `work` with the `item` of each root that this thread claims. Returns early, without an error, if the
    /// search is stopped or cancelled. `Scheduler::on_each_thread` reports a cancellation.
    ///
    /// The scheduler must be *flat*: its roots are independent tasks without children, each owned by one shard.
    pub fn for_each_root(mut self, mut work: impl FnMut(u32)) {
        debug_assert_eq!(self.shared.partition.replicated_levels, 0);
        while let Some(root_index) = self.next_root() {
            work(self.roots()[root_index].item);
            self.leave_node(|| 0);
        }
        self.publish_progress(0);
    }

    /// Does the same as [`Worker::for_each_root`], and also passes `work` the counters for its steps. The steps are
    /// reported for `--stats`, and after each root they are charged to the planner's budget at `ns_per_step`.
    pub fn measure_each_root(self, ns_per_step: f64, mut work: impl FnMut(u32, &mut Stats)) {
        let context = self.shared.context;
        let mut meter = context.work_meter();
        context.measure(|stats| {
            self.for_each_root(|item| {
                let steps_before = stats.steps;
                work(item, stats);
                meter.add_steps(stats.steps - steps_before, ns_per_step);
            });
        });
    }

    /// Calls `work` for this thread's part of the `indices`. If `work` fails, the other threads stop after their
    /// current tasks. Cancellation is checked before each index, but between two tasks it ends the loop with `Ok`, so
    /// rely on `Scheduler::on_each_thread` to report it.
    ///
    /// The scheduler must come from `Scheduler::for_indices`, and all threads must pass the same range. Each root is a
    /// task: of `n` tasks, task `t` has the indices at the offsets `t`, `t + n`, `t + 2n` and so on.
    pub fn for_each_index<E: From<RunError>>(
        mut self,
        indices: Range<u64>,
        mut work: impl FnMut(u64) -> Result<(), E>,
    ) -> Result<(), E> {
        debug_assert_eq!(self.shared.partition.replicated_levels, 0);
        let task_count = self.roots().len();
        while let Some(task) = self.next_root() {
            for index in (indices.start + task as u64..indices.end).step_by(task_count) {
                self.shared.context.check_cancelled()?;
                work(index)?;
            }
            self.leave_node(|| 0);
            self.publish_progress(0);
        }
        Ok(())
    }

    /// Returns whether this thread must output the results that the current node finds directly, rather than in a
    /// child. If not, another thread or shard outputs them.
    #[inline(always)]
    pub fn should_report(&self) -> bool {
        self.frames.get(self.path.len().wrapping_sub(1)).is_none_or(|frame| frame.should_report)
    }

    /// Decides what to do with the next child of the current node, and moves the worker's path into or past that child.
    /// The search must call this once for each child, in order.
    #[inline(always)]
    pub fn next_child(&mut self) -> ChildAction {
        let node_has_frame = self.path.len() <= self.frames.len();
        if node_has_frame || self.shared.queue.is_any_flag_set() || self.shared.context.is_cancelled() {
            return self.next_child_slow();
        }
        self.path.push(0);
        ChildAction::Enter
    }

    /// Leaves the current node, which must have no children left. Returns `true` if the search must continue at the
    /// parent, or `false` if it must unwind all open nodes and call [`Worker::next_root`].
    ///
    /// `total_found` returns the number of results that this thread has output since the search began. It is called
    /// only when the progress is due for an update.
    #[inline(always)]
    pub fn leave_node(&mut self, total_found: impl FnOnce() -> u128) -> bool {
        self.pending.nodes += 1;
        if self.pending.nodes == NODES_PER_UPDATE {
            self.publish_progress(total_found());
        }
        let child_count = self.path.pop().unwrap_or_default();
        let depth = self.path.len();
        // The condition holds if the node was a root, or its parent has a frame.
        if depth <= self.frames.len() {
            return self.leave_node_slow(child_count);
        }
        self.path[depth - 1] += 1;
        true
    }

    /// Sends the pending progress to the monitor. `total_found` is the number of results that this thread has output
    /// since the search began, so it must never decrease. A search calls this once more at its end.
    pub fn publish_progress(&mut self, total_found: u128) {
        let PendingProgress { fraction, found_at_update, .. } = self.pending;
        self.pending = PendingProgress { nodes: 0, fraction: 0.0, found_at_update: total_found };
        if let Some(monitor) = self.shared.context.progress_monitor() {
            monitor.add_progress(total_found - found_at_update, fraction);
        }
    }

    /// Ends the search early on every thread. Unlike cancelling, this does not make the run fail.
    pub fn stop(&self) {
        self.shared.queue.stop();
    }

    /// Returns `Break` if any worker has stopped the search, or the run has been cancelled.
    pub fn check_stopped(&self) -> ControlFlow<()> {
        if self.shared.queue.is_stopped() || self.shared.context.is_cancelled() {
            Break(())
        } else {
            Continue(())
        }
    }

    /// The slow path of [`Worker::next_child`]: the current node has a frame, another thread is waiting for work, or
    /// the search is ending.
    fn next_child_slow(&mut self) -> ChildAction {
        if self.check_stopped().is_break() {
            return ChildAction::AbandonRoot;
        }
        let child_depth = self.path.len();
        let child = self.path[child_depth - 1];

        // These initial values apply to a child of a private node. `ownership` is `None` for another shard's child.
        let mut ownership = Some(Ownership::Exclusive);
        let mut is_for_this_thread = true;
        let mut steal_target = None;
        if let Some(frame) = self.frames.get_mut(child_depth - 1) {
            ownership = self.shared.partition.child_ownership(frame.ownership, child, child_depth);
            match &mut frame.access {
                ChildAccess::All => {}
                ChildAccess::Claim { node, claimed } => {
                    // Once past its claimed child, the worker claims another, and skips the children before that one.
                    // Claims ascend, and each goes to one thread. A claim may lie past the last child.
                    if *claimed < child {
                        *claimed = node.claim_child();
                    }
                    is_for_this_thread = *claimed == child;
                }
                ChildAccess::Replay { target, .. } if target.is_exhausted() => {
                    return ChildAction::AbandonRoot;
                }
                ChildAccess::Replay { target, child: child_on_path } if *child_on_path == child => {
                    steal_target = Some(Arc::clone(target));
                }
                ChildAccess::Replay { .. } => is_for_this_thread = false,
            }
        }

        match ownership.filter(|_| is_for_this_thread) {
            // The child is private, and needs no frame.
            Some(Ownership::Exclusive) if steal_target.is_none() => self.path.push(0),
            Some(ownership) => self.enter_shared_node(ownership, steal_target),
            None => {
                self.advance_past_child(is_for_this_thread);
                return ChildAction::Skip;
            }
        }
        if self.shared.queue.is_any_flag_set() {
            self.expose_work();
        }
        ChildAction::Enter
    }

    /// The slow path of [`Worker::leave_node`], for a root or for a node whose parent has a frame. The node had
    /// `child_count` children, and is already popped from `path`. Returns whether to continue at the parent.
    fn leave_node_slow(&mut self, child_count: usize) -> bool {
        let node_has_frame = self.frames.len() > self.path.len();
        if node_has_frame && let Some(frame) = self.frames.pop() {
            if let ChildAccess::Claim { node, .. } = &frame.access {
                node.mark_exhausted();
            }
            // A root may have fewer children than estimated. The work expected of the missing ones counts as done.
            if self.path.is_empty() && frame.should_report {
                self.add_root_progress(child_count..usize::MAX);
            }
        }
        // A root has no parent, and a thief has no work in the nodes that it only replayed.
        let continues_at_parent =
            self.frames.last().is_some_and(|parent| !matches!(parent.access, ChildAccess::Replay { .. }));
        if continues_at_parent {
            let was_for_this_thread = true;
            self.advance_past_child(was_for_this_thread);
        }
        continues_at_parent
    }

    /// Enters a root or a shared node, and pushes its frame. All open nodes must have frames.
    ///
    /// If this thread is a thief that is still replaying a path, `steal_target` is the exposed node at the end of that
    /// path. The node being entered is then either the target or one of its ancestors.
    fn enter_shared_node(&mut self, ownership: Ownership, steal_target: Option<Arc<StealableNode>>) {
        debug_assert_eq!(self.frames.len(), self.path.len());
        let should_report = steal_target.is_none() && self.shared.partition.should_report(ownership);
        self.path.push(0);
        let access = match steal_target {
            None => ChildAccess::All,
            // The target's path starts with the root's index, so the child to take at depth d is at position d + 1.
            Some(target) => match target.path.get(self.path.len()) {
                Some(&child) => ChildAccess::Replay { target, child },
                None => {
                    let claimed = target.claim_child();
                    ChildAccess::Claim { node: target, claimed }
                }
            },
        };
        self.frames.push(SharedFrame { ownership, should_report, access });
    }

    /// Moves the current node on to its next child.
    ///
    /// `was_for_this_thread` says that no other thread is responsible for the child just passed: this thread either
    /// finished it, or skipped it as another shard's. Such a child of a root is added to the progress.
    fn advance_past_child(&mut self, was_for_this_thread: bool) {
        let child_depth = self.path.len();
        self.path[child_depth - 1] += 1;
        if was_for_this_thread && child_depth == 1 {
            self.add_root_progress(self.path[0] - 1..self.path[0]);
        }
    }

    /// Adds the estimated work of the given `children` of the current root to the pending progress.
    fn add_root_progress(&mut self, children: Range<usize>) {
        if let Some(estimator) = &self.shared.estimator {
            self.pending.fraction += estimator.fraction(self.shared.roots[self.root_index], children);
        }
    }

    /// Exposes the shallowest open node whose children this thread still has to itself, so that idle threads can steal
    /// the children after the one being visited. Does nothing if that is the current node, which has just been entered
    /// and is not visiting a child yet.
    #[cold]
    fn expose_work(&mut self) {
        let is_unexposed = |frame: &SharedFrame| matches!(frame.access, ChildAccess::All);
        let depth = self.frames.iter().position(is_unexposed).unwrap_or(self.frames.len());
        if depth + 1 < self.path.len() {
            let current_child = self.path[depth];
            let path_to_node = [&[self.root_index], &self.path[..depth]].concat();
            let node = self.shared.queue.expose(path_to_node, current_child + 1);
            let access = ChildAccess::Claim { node, claimed: current_child };
            match self.frames.get_mut(depth) {
                Some(frame) => frame.access = access,
                // The node was private until now, so its direct results remain this thread's to output.
                None => self.frames.push(SharedFrame {
                    ownership: Ownership::Exclusive,
                    should_report: true,
                    access,
                }),
            }
        }
    }
}

/// A worker that is dropped early, after an error or a panic, stops the search. The work queue still counts it as busy,
/// so the other workers would otherwise wait for it for ever.
impl Drop for Worker<'_> {
    fn drop(&mut self) {
        if !self.is_finished {
            self.stop();
        }
    }
}
