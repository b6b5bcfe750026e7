//! Gen-Ins, for "generate instances": the driver of every [`Search`], whether it lists, counts or matches.
//! These are Algorithms 3 and 5 of the paper (cited in `mod.rs`).
//!
//! A *root* is a vertex or an edge from which a search starts. For each root in turn, Gen-Ins finds the *graphlets*
//! (connected subgraphs of size k) that contain it, and then deletes it from the graph. So each graphlet is found
//! exactly once: from the earliest root that it contains (Theorems 6 and 9). The caller chooses the roots and their
//! order; for a listing, see `roots.rs`.
//!
//! Every thread runs this same loop, on a search of its own with its own copy of the mutable state. The thread's
//! [`Worker`], its handle on the scheduler, hands out the roots and decides which nodes of the search tree to skip
//! because another thread or another *shard* (a separate process with a part of the job) has them.

use std::ops::ControlFlow::{self, Continue};

use super::search::Search;
use crate::run::{ChildAction, Worker};

/// Runs the part of `search` that `worker` assigns to this thread. No root may have been removed from `search` yet.
///
/// Breaks if the search broke on any thread, or if the run was cancelled.
#[inline(always)]
pub fn gen_ins<S: Search>(search: &mut S, mut worker: Worker) -> ControlFlow<()> {
    let roots = worker.roots();
    // Invariant: exactly `roots[..removed]` are deleted from this thread's graph.
    let mut removed = 0;
    let mut stack = Vec::new();
    while let Some(index) = worker.next_root() {
        // Delete exactly the roots before this one; at most one of the two loops has work. The index jumps forwards
        // over the roots of other threads, and backwards when this thread steals work under an earlier root.
        for root in &roots[removed.min(index)..index] {
            search.remove_root(root.item);
        }
        for root in roots[index..removed.max(index)].iter().rev() {
            search.restore_root(root.item);
        }
        removed = index;

        stack.push(search.start(roots[index].item));
        if walk_tree(search, &mut stack, &mut worker).is_break() {
            // Every thread then abandons its root, and gets `None` from `next_root`.
            worker.stop();
        }
        while let Some(node) = stack.pop() {
            search.leave(node);
        }
    }
    worker.publish_progress(search.found());
    worker.check_stopped()
}

/// Walks this thread's part of the search tree below one root, depth first. `stack` holds the open nodes, at first
/// only the root's. An explicit stack allows a k far beyond what recursion would.
///
/// Returns with nodes still open, which the caller must leave. Breaks if the search did.
#[inline(always)]
fn walk_tree<S: Search>(search: &mut S, stack: &mut Vec<S::Node>, worker: &mut Worker) -> ControlFlow<()> {
    while let Some(node) = stack.last_mut() {
        // `advance` reports the graphlets that need no branching. Several threads or shards may pass through one node,
        // so `should_report` holds for exactly one of them.
        let offers_child = search.advance(node, worker.should_report())?;
        if offers_child {
            match worker.next_child() {
                ChildAction::Enter => {
                    let child = search.include(node);
                    stack.push(child);
                    continue;
                }
                ChildAction::Skip => {}
                ChildAction::AbandonRoot => break,
            }
        } else {
            // This is `false` at the root, and at a stolen node, whose ancestors are another thread's to finish.
            let resumes_parent = worker.leave_node(|| search.found());
            if !resumes_parent {
                break;
            }
            let Some(finished) = stack.pop() else { break };
            search.leave(finished);
        }
        // A child of the top node is finished or skipped. Go on to the graphlets without that child's item.
        if let Some(parent) = stack.last_mut() {
            search.exclude(parent);
        }
    }
    Continue(())
}
