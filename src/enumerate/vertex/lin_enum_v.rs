//! LIN-ENUM-V, Algorithm 1 of the paper (cited in `../mod.rs`): finds all mandatory vertices of a search node at once,
//! from the articulation points of its component.
//!
//! The search extends a connected set of *chosen* vertices by r more, to a *graphlet* of k vertices. The *frontier* is
//! their neighbours that are neither chosen nor excluded. A vertex is *mandatory* if every such graphlet has it, which
//! is when deleting it leaves fewer than r unchosen vertices reachable. Those are the unchosen vertices of the
//! component, less the vertex itself and those that it cuts off as an articulation point:
//!
//! ```text
//! 1 - 2 - [4] - 5 - 6       4 is chosen, r = 4, and five vertices are unchosen.
//!  \ /                      2 cuts off two, and leaves 5 - 1 - 2 = 2: mandatory.
//!   3                       5 cuts off one, and leaves 5 - 1 - 1 = 3: mandatory.
//!                           1, 3 and 6 cut off nothing, and leave 4: not mandatory.
//! ```
//!
//! The mandatory vertices on the frontier are chosen without branching, and the search can then branch on any frontier
//! vertex. The branching is the same as ENUM-V's, so it is left to `enum_v.rs`.
//!
//! Each call costs the size of the component (Theorem 3). So `enum_v.rs` calls it only once the component is known to
//! have fewer than 2k vertices, which makes that O(k²).

use super::state::VertexSearch;
use crate::enumerate::sink::SinkAndMeter;
use crate::graph::{AdjacencyEntry, Edge};

impl<S: SinkAndMeter> VertexSearch<S> {
    /// Chooses mandatory vertices until the frontier has none, and then returns `true`. Stops early and returns `false`
    /// once only two vertices remain to be chosen, since those are listed without branching.
    ///
    /// The node must have a graphlet, and every excluded vertex must be deleted from `self.adjacency`.
    pub(super) fn choose_mandatory_vertices(&mut self) -> bool {
        self.mark_mandatory_vertices();
        // Choosing a mandatory vertex does not change the set of graphlets, so the marks stay valid. They also cover
        // the vertices that join the frontier meanwhile. Those are appended, and the vertices before `from` are known
        // to be unmarked, so one pass suffices.
        let mut from = 0;
        while self.emitter.remaining() > 2 {
            let is_mandatory = |vertex| self.scratch_set.contains(vertex);
            let Some(position) =
                self.frontier.move_match_to_front(from, is_mandatory, &mut self.emitter.sink)
            else {
                break;
            };
            self.choose_front();
            from = position;
        }
        for &vertex in &self.scratch_list {
            self.emitter.sink.add_step();
            self.scratch_set.remove(vertex);
        }
        self.emitter.remaining() > 2
    }

    /// Puts all mandatory vertices that are not chosen yet into `scratch_set`, which must be empty. Lists them in
    /// `scratch_list` too, so that the caller can empty the set again.
    #[inline(always)]
    fn mark_mandatory_vertices(&mut self) {
        let remaining = self.emitter.remaining();

        // During the depth-first search, `scratch_set` holds the chosen vertices.
        for &vertex in &self.emitter.chosen {
            self.scratch_set.insert(vertex);
        }
        let is_chosen = |vertex| self.scratch_set.contains(vertex);
        // Only bridges depend on the edge that leads to a frontier vertex, so a dummy id will do.
        let exits = self.frontier.items().iter().map(|&to| AdjacencyEntry { to, edge: Edge::MAX });
        let subtrees = self.cut_finder.find_cuts(&self.adjacency, is_chosen, exits, &mut self.emitter.sink);
        for &vertex in &self.emitter.chosen {
            self.scratch_set.remove(vertex);
        }
        self.emitter.sink.add_steps(self.emitter.chosen.len());

        // There is one subtree for each unchosen vertex of the component. Its `cut_off_count` is the number of other
        // vertices that deleting this one disconnects from the chosen ones.
        self.scratch_list.clear();
        for subtree in subtrees {
            self.emitter.sink.add_step();
            let reachable_without = subtrees.len() - 1 - subtree.cut_off_count;
            if reachable_without < remaining {
                self.scratch_set.insert(subtree.vertex);
                self.scratch_list.push(subtree.vertex);
            }
        }
    }
}
