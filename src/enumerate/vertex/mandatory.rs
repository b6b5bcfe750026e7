//! Tests whether one vertex is mandatory, at a cost that does not depend on the size of the graph. This is Lemma 2 of
//! the paper (cited in `../mod.rs`), which `enum_v.rs` uses to find a vertex to branch on.
//!
//! The search extends a connected set of *chosen* vertices by r more, to a *graphlet* of k vertices. The *frontier* is
//! their neighbours that are neither chosen nor excluded. A vertex is *mandatory* if every such graphlet has it, which
//! is when fewer than r unchosen vertices can be reached without passing through it:
//!
//! ```text
//! a - b - [c] - x - y - z - w     c is chosen, and r = 4.
//!                                 Without x, only b and a are reachable, so x is mandatory.
//!                                 Without b, all of x, y, z and w are, so b is not.
//! ```
//!
//! The test is a breadth-first search from the rest of the frontier that stops at the r-th vertex. Every edge that it
//! scans lies among at most k + 1 vertices, so it takes O(k · min(k, Δ)) steps, where Δ is the largest degree.

use super::state::VertexSearch;
use crate::enumerate::sink::SinkAndMeter;

impl<S: SinkAndMeter> VertexSearch<S> {
    /// Returns whether the vertex at `position` of the frontier is mandatory. Only scratch space is left changed.
    ///
    /// The frontier must have at most r vertices. For the cost bound, every excluded vertex must be deleted from
    /// `self.adjacency`.
    pub(super) fn is_mandatory(&mut self, position: usize) -> bool {
        let remaining = self.emitter.remaining();
        debug_assert!(self.frontier.len() <= remaining);
        let meter = &mut self.emitter.sink;
        let queue = &mut self.scratch_list;
        queue.clear();
        queue.extend_from_slice(self.frontier.items());
        meter.add_steps(queue.len());
        // `self.reached` serves as the visited set. It already has the chosen and excluded vertices and the whole
        // frontier, so the search never passes through the tested vertex. `insert` returns whether a vertex is new.
        queue.swap_remove(position);
        let source_count = queue.len();
        let mut scanned = 0;
        while scanned < queue.len() && queue.len() < remaining {
            for entry in self.adjacency.entries(queue[scanned]) {
                meter.add_step();
                if self.reached.insert(entry.to) {
                    queue.push(entry.to);
                    if queue.len() == remaining {
                        break;
                    }
                }
            }
            scanned += 1;
        }
        // Restore `self.reached`.
        for &vertex in &queue[source_count..] {
            meter.add_step();
            self.reached.remove(vertex);
        }
        queue.len() < remaining
    }
}
