//! The interface between a backtracking search and `gen_ins`, the driver that walks it and divides it among threads.
//!
//! A search builds *graphlets* (connected subgraphs of size k) from *items*, which are vertices or edges. It starts
//! from a single item, the *root*, and proceeds by binary partition: pick an item, find the graphlets with it, then
//! find those without it. The listing, counting and matching searches all have this form.
//!
//! Written recursively, as in Section 2.2 of the paper (cited in `mod.rs`), a run of exclusions is a chain of calls
//! that can be as long as the graph is large. Here the whole chain is one *node*, which *offers* one item after
//! another. Each offer makes a child, so the stack is only about k nodes deep:
//!
//! ```text
//!      recursive                     here
//!
//!         {r}                        {r}
//!        /   \                    /   |   \
//!    {r,a}   no a             {r,a} {r,b} {r,c}
//!            /   \                  no a  no a, no b
//!        {r,b}   no b
//!                /
//!            {r,c}
//! ```
//!
//! The driver makes these calls, with a stack of its own in place of the recursion:
//!
//! ```text
//! visit(start(root))
//!
//! visit(node):
//!     while advance(node):
//!         visit(include(node))    skipped if the child belongs to another thread or process
//!         exclude(node)
//!     leave(node)
//! ```

use std::ops::ControlFlow;

use super::query::Item;

/// One thread's binary-partition search. The implementation holds the mutable state, such as the chosen items.
///
/// The sequence of a node's children must not depend on which of them were visited, nor on the `report` argument of
/// [`Search::advance`]. Threads and *shards* (separate processes that each do a part of the job) rely on this: they
/// identify a node by the indices of the children on the path from its root.
pub trait Search {
    /// The state of one open node, including what [`Search::leave`] needs to undo it.
    type Node;

    /// Enters the topmost node below `root`, which stands for all graphlets that contain the root.
    fn start(&mut self, root: Item) -> Self::Node;

    /// Handles the graphlets of `node` that need no branching, and returns whether the node offers another child.
    ///
    /// Those graphlets are reported only if `report` is set. Several threads or shards may pass through one node, and
    /// it is set for exactly one of them. `Break` ends the run on all threads.
    fn advance(&mut self, node: &mut Self::Node, report: bool) -> ControlFlow<(), bool>;

    /// Chooses the item that `node` offers, and returns the child that this enters. Called at most once for each
    /// `advance` that returned `true`.
    fn include(&mut self, node: &Self::Node) -> Self::Node;

    /// Rules out the offered item for the remaining children of the node. Called between one offer and the next
    /// `advance`, whether or not the child was visited. The default suits a search whose `advance` already moves past
    /// the item.
    fn exclude(&mut self, _node: &mut Self::Node) {}

    /// Undoes every change since `node` was entered. May be called before the node has offered all its children.
    fn leave(&mut self, node: Self::Node);

    /// Deletes `root` from the graph, so that later roots do not find its graphlets again. No node is open.
    fn remove_root(&mut self, root: Item);

    /// Undoes the latest [`Search::remove_root`] still in effect, which must be that of `root`.
    fn restore_root(&mut self, root: Item);

    /// Returns the number of graphlets reported so far, for the progress display.
    fn found(&self) -> u128;
}
