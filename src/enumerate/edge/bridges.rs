//! Finds and chooses the mandatory edges of a node of the edge search, for `trim.rs`. This is Lemma 5 of the paper
//! (cited in `../mod.rs`).
//!
//! The search extends a connected set of *chosen* edges by r more, to a *graphlet* of k edges. The endpoints of the
//! chosen edges are *inside*, and the *frontier* holds the edges that could be chosen next. An edge is *mandatory* if
//! every such graphlet has it. Branching on it would leave one side empty, so it is chosen without branching.
//!
//! Let `available` be the number of unchosen edges connected to the inside, or for trees the number of outside
//! vertices, since each edge of a tree needs a new one. A graphlet exists exactly if `available >= r`. So an edge is
//! mandatory if deleting it loses more than the *surplus*, `available - r`. Only a bridge loses a vertex, or any edge
//! but itself:
//!
//! ```text
//! x --- [inside] --- a --- b     Subgraphs with r = 3: five edges are available, and the surplus is 2.
//!                     \   /      The bridge to a loses four edges, so it is mandatory.
//!                       c        The bridge to x loses one, so it is not.
//! ```
//!
//! The inside counts as a single vertex, so two frontier edges to the same vertex are parallel, and neither is a
//! bridge.
//!
//! The cost is linear in the component of the inside. The caller has already cut that down to the part within reach.

use super::state::{EdgeSearch, outer_endpoint};
use crate::enumerate::sink::SinkAndMeter;
use crate::graph::{AdjacencyEntry, Edge};
use crate::run::Event;

impl<S: SinkAndMeter> EdgeSearch<'_, S> {
    /// Chooses mandatory edges until the frontier has none, or until only two edges remain to be chosen, since those
    /// are listed without branching. Returns whether it chose any. `available` must be at least r.
    pub(super) fn choose_mandatory_edges(&mut self, available: usize) -> bool {
        let remaining_before = self.emitter.remaining();
        debug_assert!(available >= remaining_before);
        // Without any surplus a subgraph needs every edge, bridge or not. A tree can still avoid an edge on a cycle.
        let all_are_mandatory = !self.trees_only && available == remaining_before;
        self.scratch_edges.clear();
        if !all_are_mandatory {
            self.mark_mandatory_bridges(available - remaining_before);
        }
        // Choosing a mandatory edge does not change the set of graphlets, so the marks stay valid. They also cover the
        // edges that join the frontier meanwhile. Those are appended, and the edges before `from` are known not to be
        // mandatory, so one pass suffices.
        let mut from = 0;
        while self.emitter.remaining() > 2 {
            let is_mandatory = |edge| all_are_mandatory || self.is_mandatory[edge as usize];
            let Some(position) =
                self.frontier.move_match_to_front(from, is_mandatory, &mut self.emitter.sink)
            else {
                break;
            };
            // For trees the edge is a bridge, so there is no parallel edge to drop from the frontier.
            self.choose_front(0);
            from = position;
        }
        for &edge in &self.scratch_edges {
            self.emitter.sink.add_step();
            self.is_mandatory[edge as usize] = false;
        }
        let chose_any = self.emitter.remaining() < remaining_before;
        if chose_any && !all_are_mandatory {
            self.emitter.sink.record_event(Event::MandatoryBridges);
        }
        chose_any
    }

    /// Sets `is_mandatory` for each bridge that loses more than `surplus`. Appends those bridges to `scratch_edges`, so
    /// that the caller can reset the flags.
    fn mark_mandatory_bridges(&mut self, surplus: usize) {
        let to_entry =
            |&edge: &Edge| AdjacencyEntry { to: outer_endpoint(self.endpoints, &self.is_inside, edge), edge };
        let exits = self.frontier.items().iter().map(to_entry);
        let is_inside = |vertex| self.is_inside[vertex as usize];
        // `find_cuts` gives one depth-first subtree for each reachable outside vertex. If the `tree_edge` into a
        // subtree is a bridge, the subtree's counts are what deleting it loses, the bridge included.
        for subtree in self.cut_finder.find_cuts(&self.adjacency, is_inside, exits, &mut self.emitter.sink) {
            self.emitter.sink.add_step();
            let loss = if self.trees_only { subtree.vertex_count } else { subtree.edge_count() };
            if subtree.is_behind_bridge && loss > surplus {
                self.is_mandatory[subtree.tree_edge as usize] = true;
                self.scratch_edges.push(subtree.tree_edge);
            }
        }
    }
}
