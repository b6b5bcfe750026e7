//! Trims a node of the edge search (`enum_e.rs`) before it branches. See Sections 4.1 and 4.3 of the paper (cited in
//! `../mod.rs`).
//!
//! The search extends a connected set of *chosen* edges by r more, to a *graphlet* of k edges. The endpoints of the
//! chosen edges are *inside*, and the *frontier* holds the edges that could be chosen next. An edge's *distance* is
//! that of its nearer endpoint from the inside. A graphlet needs d other new edges to get to an edge at distance d, so:
//!
//! ```text
//! r = 3       [inside] ----- a ----- b ----- c ----- d
//! distance               0       1       2       3
//!                       near    near    far    unnecessary
//! ```
//!
//! - An edge at distance r or more is *unnecessary*: no graphlet of the node has it. The other edges are the *trimmed
//!   graph*, which a breadth-first search of limited depth covers in time linear in its size (Lemma 4).
//! - An edge at distance r - 1 is *far*. `far_edges.rs` lists the graphlets that have one, and deletes the far edges.
//!   That disconnects the unnecessary edges, so those need not be deleted, which could cost far more.
//! - An edge is *mandatory* if all remaining graphlets have it. `bridges.rs` chooses those on the frontier (Lemma 5).
//! - A frontier edge is *heavy* if deleting it makes at least half of the trimmed graph unnecessary. The cost bound
//!   needs the search to branch first on an edge that is not heavy.
//!
//! Heaviness is not computed exactly. Deleting a frontier edge can only lose the edges *behind* it in the breadth-first
//! search tree. If less than half of the graph is behind the front edge, that edge is not heavy. Otherwise at most half
//! is behind any edge with another *outer endpoint* (the one that is not inside), and one of those is moved to the
//! front (compare Lemma 9).

use std::ops::ControlFlow::{self, Continue};

use super::shortest_path_dag::{BfsLabel, NO_HOP, UNREACHED};
use super::state::{EdgeSearch, outer_endpoint};
use crate::enumerate::sink::SinkAndMeter;
use crate::run::Event;

/// A radius so large that nothing follows from it.
pub(super) const UNKNOWN_RADIUS: usize = usize::MAX;

/// Measurements of the trimmed graph without its far edges.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct TrimmedGraph {
    /// The number of edges, not counting the chosen ones.
    edge_count: usize,
    /// The number of vertices, not counting those inside.
    vertex_count: usize,
    /// The number of frontier edges that one graphlet could hold together: all of them, or for trees one for each outer
    /// endpoint.
    pub width: usize,
    /// The greatest distance of a vertex from the inside, which is at most r - 1, or [`UNKNOWN_RADIUS`].
    pub radius: usize,
    /// The index in `dag.reached` from which on the vertices are at distance r - 1.
    last_layer_start: usize,
    /// The number of edges behind the front edge of the frontier.
    edges_behind_front: usize,
}

impl<S: SinkAndMeter> EdgeSearch<'_, S> {
    /// Deletes the far edges, chooses the mandatory edges, and moves an edge that is not heavy to the front of the
    /// frontier. Lists the graphlets with a far edge if `report` is set, which it is for exactly one of the threads or
    /// processes that pass through the node. At least three edges must remain to be chosen.
    ///
    /// Returns `None` if the node has no other graphlet. If choosing mandatory edges leaves only two to choose,
    /// trimming stops there and the result holds no measurements. Breaks if the sink did.
    pub(super) fn trim(&mut self, report: bool) -> ControlFlow<(), Option<TrimmedGraph>> {
        let remaining = self.emitter.remaining();
        debug_assert!(remaining >= 3);
        let mut trimmed = self.run_bfs();
        self.list_and_delete_far_edges(trimmed.last_layer_start, report)?;

        // The most edges that a graphlet could still add. Each edge of a tree needs a new vertex.
        let available = if self.trees_only { trimmed.vertex_count } else { trimmed.edge_count };
        if available < remaining {
            return Continue(None);
        }

        // A wider frontier has a graphlet without any given edge, so no edge is mandatory.
        if trimmed.width <= remaining {
            let chose_any = self.choose_mandatory_edges(available);
            if chose_any {
                if self.emitter.remaining() <= 2 {
                    return Continue(Some(TrimmedGraph {
                        radius: UNKNOWN_RADIUS,
                        ..TrimmedGraph::default()
                    }));
                }
                // The inside has grown, so measure again. Any edge that has become far is left to the children.
                trimmed = self.run_bfs();
            }
        }

        let front_may_be_heavy = 2 * trimmed.edges_behind_front >= trimmed.edge_count;
        if front_may_be_heavy {
            let outer = |edge| outer_endpoint(self.endpoints, &self.is_inside, edge);
            let front_vertex = outer(self.frontier.items()[0]);
            // If all frontier edges lead to that vertex, they are parallel. None is then heavy, and nothing moves.
            self.frontier.move_match_to_front(1, |edge| outer(edge) != front_vertex, &mut self.emitter.sink);
            self.emitter.sink.record_event(Event::HeavyEdge);
        }
        Continue(Some(trimmed))
    }

    /// Fills `self.dag` by a breadth-first search from the inside, and returns its measurements. The vertices at
    /// distance r - 1 are reached but not scanned, so the search sees no far edge.
    ///
    /// `add_hop` records an edge as the end of a shortest path to a vertex. The first time, it also labels the vertex,
    /// one farther than its parent and with the same `is_behind_front_edge`, and appends it to `dag.reached`.
    fn run_bfs(&mut self) -> TrimmedGraph {
        let last_distance = self.emitter.remaining() as u32 - 1;
        let dag = &mut self.dag;
        let meter = &mut self.emitter.sink;

        // Reset only the labels that the previous search set.
        dag.hops.clear();
        for vertex in dag.reached.drain(..) {
            meter.add_step();
            dag.labels[vertex as usize] = UNREACHED;
        }

        // The inside acts as one vertex at distance 0, whose adjacency list is the frontier.
        for (position, &edge) in self.frontier.items().iter().enumerate() {
            meter.add_step();
            let vertex = outer_endpoint(self.endpoints, &self.is_inside, edge);
            if !self.is_inside[vertex as usize] {
                let inside = BfsLabel { distance: 0, first_hop: NO_HOP, is_behind_front_edge: position == 0 };
                dag.add_hop(vertex, edge, inside);
            }
        }
        let width = if self.trees_only { dag.reached.len() } else { self.frontier.len() };
        let mut trimmed = TrimmedGraph { edge_count: self.frontier.len(), width, ..TrimmedGraph::default() };

        let mut scanned = 0;
        while let Some(&vertex) = dag.reached.get(scanned)
            && let label = dag.labels[vertex as usize]
            && label.distance < last_distance
        {
            // Each edge is counted once: at its nearer endpoint, or at its smaller one if both are equally near.
            let mut new_edges = 0;
            for entry in self.adjacency.entries(vertex) {
                meter.add_step();
                // The distance reads as `u32::MAX` for a vertex that is unreached, and also for one that is inside.
                let neighbor_distance = dag.labels[entry.to as usize].distance;
                if neighbor_distance == label.distance {
                    new_edges += usize::from(vertex < entry.to);
                } else if neighbor_distance > label.distance && !self.is_inside[entry.to as usize] {
                    new_edges += 1;
                    dag.add_hop(entry.to, entry.edge, label);
                }
            }
            trimmed.edge_count += new_edges;
            trimmed.edges_behind_front += if label.is_behind_front_edge { new_edges } else { 0 };
            scanned += 1;
        }
        trimmed.last_layer_start = scanned;
        trimmed.vertex_count = dag.reached.len();
        trimmed.radius = dag.reached.last().map_or(0, |&last| dag.labels[last as usize].distance as usize);
        trimmed
    }
}
