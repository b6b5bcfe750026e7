//! Makes the edge search (`enum_e.rs`) list subtrees with k edges, by never choosing an edge that closes a cycle. This
//! works out the sketch in Section 4.6 of the paper (cited in `../mod.rs`).
//!
//! The endpoints of the edges chosen so far are *inside*. The *frontier* holds the edges that could be chosen next, and
//! for trees each leads to an outside vertex. Frontier edges to the same outside vertex are *rivals*. A tree can have
//! at most one of them, so choosing one drops the others from the frontier. There are at most k, one per inside vertex.
//!
//! ```text
//! 1 === 2 --- 4      The edge 1-2 is chosen. The frontier is 1-3, 2-3 and 2-4.
//!  \   /             The edges 1-3 and 2-3 are rivals.
//!    3
//! ```
//!
//! The search branches on a set of rivals one after another, and does not *trim* (re-examine the graph within reach) in
//! between. That preserves the O(k) amortized cost, which needs a node's children to be larger in total than the node.
//! Each rival brings the same vertex inside, so two rivals already give two children of about the parent's size.
//! Trimming between them would cost that size again each time.
//!
//! Trees differ in one more way: whether enough graph is left is measured in vertices, not edges. That shows in
//! `../roots.rs`, `trim.rs` and `bridges.rs`.

use super::state::{EdgeSearch, outer_endpoint};
use crate::enumerate::sink::SinkAndMeter;
use crate::graph::{Edge, Vertex};

impl<S: SinkAndMeter> EdgeSearch<'_, S> {
    /// Moves the rivals of the frontier's front edge directly behind it, and returns their number plus one for the edge
    /// itself. Returns 1 at once if cycles are allowed. The frontier must not be empty.
    #[inline]
    pub(super) fn gather_rivals(&mut self) -> usize {
        if !self.trees_only {
            return 1;
        }
        let vertex = outer_endpoint(self.endpoints, &self.is_inside, self.frontier.items()[0]);
        // Excluded edges are deleted, so every edge from `vertex` to the inside is on the frontier, and the scan below
        // finds them all. Counting them first spares an edge without rivals the scan of the frontier.
        let mut group_len = 0;
        for entry in self.adjacency.entries(vertex) {
            self.emitter.sink.add_step();
            group_len += usize::from(self.is_inside[entry.to as usize]);
        }
        // Each child inherits the whole frontier, so this scan can be charged to it.
        let mut gathered = 1;
        let mut position = 1;
        while gathered < group_len {
            self.emitter.sink.add_step();
            if self.endpoints[self.frontier.items()[position] as usize].contains(&vertex) {
                self.frontier.swap(gathered, position);
                gathered += 1;
            }
            position += 1;
        }
        group_len
    }
}

/// Removes the rivals of an edge to the outside vertex `vertex` from `row`, and returns the row's new length.
///
/// `row` lists the candidates for a tree's last edge, in `last_two_levels.rs`. Its first `frontier_count` edges come
/// from the frontier, and those of them that end at `vertex` are the rivals. The other edges keep their order.
pub(super) fn remove_rivals(
    row: &mut [Edge],
    frontier_count: usize,
    vertex: Vertex,
    endpoints: &[[Vertex; 2]],
) -> usize {
    let mut kept = 0;
    for index in 0..frontier_count {
        // Branch-free: a rival is copied too, and then overwritten.
        row[kept] = row[index];
        kept += usize::from(!endpoints[row[index] as usize].contains(&vertex));
    }
    row.copy_within(frontier_count.., kept);
    kept + row.len() - frontier_count
}
