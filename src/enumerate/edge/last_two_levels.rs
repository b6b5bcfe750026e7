//! The inner loop of the edge search (`enum_e.rs`): lists the ways to add the last two edges, without search nodes.
//!
//! A *graphlet* is a connected subgraph or a subtree with k edges, and k - 2 are *chosen*. Their endpoints are
//! *inside*. The *frontier* holds the edges that could be chosen next, each with an endpoint inside. The two missing
//! edges are
//!
//! - two frontier edges, which for a tree must not lead to the same outside vertex, or
//! - a frontier edge to an outside vertex, and an edge from there to another outside vertex.
//!
//! So each frontier edge gets a *row*, the list of last edges that can follow it: the frontier edges after it, and the
//! edges that lead on from its *outer endpoint*, the one that is not inside. Taking only the later frontier edges lists
//! each pair once.
//!
//! ```text
//!          ,--a--.               frontier: a, b, c
//! [inside] ---b--- x --d-- z     row of a: b, c, d     (for trees: c, d)
//!          `--c--- y             row of b: c, d
//!                                row of c: empty
//! ```
//!
//! If the frontier has at least `MIN_PAIRED_FRONTIER` edges and cycles are allowed, the emitter sends its pairs to the
//! sink in a more compact form, and the rows have only the edges that lead on. Nothing here changes the frontier or the
//! graph, so there is nothing to undo.
//!
//! The cost is O(k) per graphlet. The scan of an outer endpoint wastes only the O(k) entries that lead back inside, and
//! every row has a graphlet, except perhaps the rows of the last outer endpoint.

use std::ops::ControlFlow;
use std::ops::Range;

use super::state::{EdgeSearch, outer_endpoint};
use super::subtrees::remove_rivals;
use crate::enumerate::frontier::FIXED_COPY_LEN;
use crate::enumerate::sink::SinkAndMeter;

/// The most adjacency lists that are loaded into the cache ahead of the loop.
const MAX_PRELOADED_LISTS: usize = 64;

impl<S: SinkAndMeter> EdgeSearch<'_, S> {
    /// Lists the graphlets that belong to these `positions` of the frontier. Exactly two edges must remain to be
    /// chosen. Ranges that partition the frontier partition the graphlets. Breaks if the sink asks to stop.
    #[inline]
    pub(super) fn list_last_two_levels(&mut self, positions: Range<usize>) -> ControlFlow<()> {
        let firsts = &self.frontier.items()[positions.clone()];
        if self.adjacency.exceeds_cache() {
            // Overlaps the cache misses, which the loop below would take one by one.
            let preloaded = firsts.iter().take(MAX_PRELOADED_LISTS);
            self.adjacency
                .load_lists(preloaded.map(|&edge| outer_endpoint(self.endpoints, &self.is_inside, edge)));
        }
        // The compact form holds all pairs, and not every pair makes a tree.
        let pairs_are_emitted = if self.trees_only {
            false
        } else {
            self.emitter.emit_pairs_if_long(self.frontier.items(), positions.clone())?
        };
        for (position, &edge) in positions.zip(firsts) {
            let vertex = outer_endpoint(self.endpoints, &self.is_inside, edge);
            // If both endpoints are inside, `vertex` is one of them, and the edge brings no new edges within reach.
            let entries = if self.is_inside[vertex as usize] { &[] } else { self.adjacency.entries(vertex) };
            self.emitter.sink.add_steps(1 + entries.len());

            // The copy from the frontier may write up to `FIXED_COPY_LEN` slots, however few edges it copies.
            let max_later_count = if pairs_are_emitted { 0 } else { self.frontier.len() };
            let row = self.emitter.fan.row_buffer(max_later_count + entries.len() + FIXED_COPY_LEN);
            let later_count =
                if pairs_are_emitted { 0 } else { self.frontier.copy_from_position(position + 1, row) };
            let mut row_len = later_count;
            for entry in entries {
                // Branch-free: an edge back inside is written too, and then overwritten by the next.
                row[row_len] = entry.edge;
                row_len += usize::from(!self.is_inside[entry.to as usize]);
            }

            // One of the edges back inside is `edge` itself. Any other is a *rival*, which would close a cycle with it.
            let edges_back_inside = entries.len() - (row_len - later_count);
            if self.trees_only && edges_back_inside > 1 {
                self.emitter.sink.add_steps(row_len);
                row_len = remove_rivals(&mut row[..row_len], later_count, vertex, self.endpoints);
            }
            // The emitter takes the first `row_len` slots of the buffer, and may hold the row back until `flush_rows`.
            self.emitter.emit_row(edge, row_len)?;
        }
        self.emitter.flush_rows()
    }
}
