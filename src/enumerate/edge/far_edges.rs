//! Lists the graphlets that have a far edge, as shortest paths, and then deletes the far edges. `trim.rs` calls this
//! after its breadth-first search. See Section 4.2 of the paper (cited in `../mod.rs`).
//!
//! The search extends a connected set of *chosen* edges by r more, to a *graphlet* of k edges. The endpoints of the
//! chosen edges are *inside*. An edge is *far* if its nearer endpoint is at distance r - 1 from the inside. Getting
//! there takes all other r - 1 edges, so a graphlet with a far edge consists of the chosen edges, a shortest path, and
//! that edge (Observation 7). The new edges close no cycle, so the same code serves for trees.
//!
//! ```text
//!            a       d       With r = 3, the edges cd and ce are far.
//!          /   \   /         Two shortest paths lead to c, through a and through b.
//! [inside]       c           Each path with each far edge is a graphlet: four in all.
//!          \   /   \
//!            b       e
//! ```
//!
//! Such a graphlet has only one far edge and one path, so it is listed once. If both endpoints of a far edge are at
//! distance r - 1, the edge is listed from each, but with different paths. The node's other graphlets are exactly those
//! of the graph without the far edges (Lemma 8).
//!
//! Paths are followed backwards, from the far end, where no choice is a dead end. So a path costs O(r).

use std::ops::ControlFlow::{self, Continue};

use super::shortest_path_dag::NO_HOP;
use super::state::EdgeSearch;
use crate::enumerate::sink::SinkAndMeter;
use crate::run::Event;

impl<S: SinkAndMeter> EdgeSearch<'_, S> {
    /// Lists the graphlets with a far edge if `report` is set, and deletes the far edges in any case. Breaks if the
    /// sink did. `report` is unset where another thread or process lists them. The deletions last until the search node
    /// is left.
    ///
    /// `self.dag` must hold the shortest paths from the current inside, and `self.dag.reached[last_layer_start..]` must
    /// be the vertices at distance r - 1. r must be at least 3, so that none of them has a neighbour inside.
    pub(super) fn list_and_delete_far_edges(
        &mut self,
        last_layer_start: usize,
        report: bool,
    ) -> ControlFlow<()> {
        debug_assert!(self.emitter.remaining() >= 3);
        self.dag.far_edges.clear();
        for index in last_layer_start..self.dag.reached.len() {
            let vertex = self.dag.reached[index];
            let label = self.dag.labels[vertex as usize];
            // Collect the far edges at `vertex`: all its edges that do not lead closer to the inside.
            self.scratch_edges.clear();
            for entry in self.adjacency.entries(vertex) {
                self.emitter.sink.add_step();
                // The distance of an unreached vertex is `u32::MAX`.
                let neighbor_distance = self.dag.labels[entry.to as usize].distance;
                if neighbor_distance >= label.distance {
                    self.scratch_edges.push(entry.edge);
                    // An edge within the last layer is seen from both endpoints, but must be deleted only once.
                    if neighbor_distance > label.distance || vertex < entry.to {
                        self.dag.far_edges.push(entry.edge);
                    }
                }
            }
            if report && !self.scratch_edges.is_empty() {
                self.list_shortest_paths(label.first_hop)?;
            }
        }
        if !self.dag.far_edges.is_empty() {
            self.emitter.sink.record_event(Event::FarEdges);
        }
        for &edge in &self.dag.far_edges {
            self.adjacency.remove_edge(edge, self.endpoints[edge as usize], &mut self.emitter.sink);
        }
        Continue(())
    }

    /// Emits a graphlet for each shortest path to one vertex, combined with each far edge in `self.scratch_edges`.
    ///
    /// A *hop* is the last edge of a shortest path to a vertex, and the hops into a vertex form a linked list.
    /// `first_hop` is the head of this vertex's list. A hop's `next_hop` continues its list, and its `parent_hops` is
    /// the head of the list of its nearer endpoint, or [`NO_HOP`] if that is inside. The path's edges are pushed onto
    /// the chosen edges and popped again, unless the sink breaks; leaving the search node then removes them.
    fn list_shortest_paths(&mut self, first_hop: u32) -> ControlFlow<()> {
        let hops = &self.dag.hops;
        let path = &mut self.dag.path;
        path.clear();
        let mut hop = first_hop;
        loop {
            // Complete the path to the inside, taking the first hop of each vertex on the way.
            while hop != NO_HOP {
                self.emitter.sink.add_step();
                path.push(hop);
                self.emitter.chosen.push(hops[hop as usize].edge);
                hop = hops[hop as usize].parent_hops;
            }
            self.emitter.emit_batch(&self.scratch_edges)?;
            // Backtrack to the latest vertex that has another hop.
            while hop == NO_HOP {
                let Some(finished_hop) = path.pop() else {
                    return Continue(());
                };
                self.emitter.sink.add_step();
                self.emitter.chosen.pop();
                hop = hops[finished_hop as usize].next_hop;
            }
        }
    }
}
