//! Gen-Ins (the paper's Algorithms 3 and 5): the one driver of every search.
//!
//! For each root in turn it finds the graphlets that contain the root, then removes the root from the
//! graph. A graphlet is therefore found once, from the first of its items in the order of the roots.
//!
//! Every thread runs this same loop, and passes over whatever its [`Worker`] says is someone else's.

use std::ops::ControlFlow::{self, Continue};

use super::search::Search;
use crate::run::{ChildAction, Worker};

/// Does a thread's `share` of `search`. Breaks if the search broke, on any thread, or was cancelled.
#[inline(always)]
pub fn gen_ins<S: Search>(search: &mut S, mut share: Worker) -> ControlFlow<()> {
    let (roots, mut removed, mut stack) = (share.roots(), 0, Vec::new());
    while let Some(nth) = share.next_root() {
        // The graph is to lack exactly the roots before this one.
        roots[removed.min(nth)..nth].iter().for_each(|root| search.remove_root(root.item));
        roots[nth..removed.max(nth)].iter().rev().for_each(|root| search.restore_root(root.item));
        removed = nth;

        stack.push(search.start(roots[nth].item));
        if walk(search, &mut stack, &mut share).is_break() {
            share.stop();
        }
        while let Some(node) = stack.pop() {
            search.leave(node);
        }
    }
    share.publish(search.found());
    share.flow()
}

/// The binary partition below a root: the graphlets with the item on offer, then those without it.
/// It keeps a stack of its own, so that k is not limited by the thread's.
#[inline(always)]
fn walk<S: Search>(search: &mut S, stack: &mut Vec<S::Node>, share: &mut Worker) -> ControlFlow<()> {
    while let Some(node) = stack.last_mut() {
        if search.advance(node, share.reports())? {
            match share.turn() {
                ChildAction::Enter => {
                    let child = search.include(node);
                    stack.push(child);
                    continue;
                }
                ChildAction::Pass => {}
                ChildAction::Quit => break,
            }
        } else if share.leave(|| search.found())
            && let Some(node) = stack.pop()
        {
            search.leave(node);
        } else {
            break;
        }
        if let Some(node) = stack.last_mut() {
            search.exclude(node);
        }
    }
    Continue(())
}
