//! ENUM-V, Algorithm 2 of the paper (cited in `../mod.rs`): lists the *graphlets*, here connected induced subgraphs on
//! k vertices, that contain a given *root* vertex. The driver `gen_ins` runs it from each root, through [`Search`].
//!
//! # The search
//!
//! A search node has a connected set of *chosen* vertices, with r more to choose. Its *frontier* is their neighbours
//! that are neither chosen nor excluded. The node *offers* the front vertex of the frontier: a child lists the
//! graphlets with that vertex, and the node then excludes it and goes on. A graphlet either has the vertex or not, so
//! it matches exactly one sequence of decisions, and is listed once.
//!
//! A vertex is *mandatory* if fewer than r others can be reached without it, so that every graphlet of the node has
//! it. **Invariant:** while r > 3, the node has a graphlet, and never offers a mandatory vertex. Both sides of each
//! decision then have a graphlet, so there are fewer decisions than graphlets. The root must have a graphlet for this.
//!
//! The first rule that applies gives a vertex that is not mandatory:
//!
//! 1. The frontier has more than r vertices. Any r of them complete a graphlet, so none is mandatory.
//! 2. The frontier is a single vertex. It is chosen without branching, and the rules are tried again.
//! 3. One of the first two frontier vertices passes the test in `mandatory.rs` (Lemma 2).
//! 4. Both are mandatory. Deleting either leaves fewer than k vertices connected to the chosen ones, and no vertex is
//!    cut off by both, so the component has fewer than 2k vertices (Lemma 3). That is small enough for LIN-ENUM-V, in
//!    `lin_enum_v.rs`, which takes the place of rule 3 in this node and all below it.
//!
//! ```text
//! a - b - [c] - x - y - z - w     c is chosen, and the frontier is b, x.
//!                                 r = 4: x is mandatory, but b is not, so b is offered (rule 3).
//!                                 r = 5: both are mandatory (rule 4).
//! ```
//!
//! # Cost
//!
//! With Δ the largest degree, rules 3 and 4 cost O(k · min(k, Δ)), and so does a graphlet, amortized (Theorems 4 and
//! 5). Choosing or deleting a vertex costs its degree. If that is far above k, the vertex's neighbours complete
//! proportionally many graphlets, which pay for it.
//!
//! # The last three levels
//!
//! With r ≤ 3 the search departs from the paper, and neither tests nor deletes vertices. Only the last two vertices of
//! a frontier can then lead to a child without a graphlet. An excluded vertex stays in the adjacency lists, and is
//! skipped because it is marked as reached. Each such skip is charged to a graphlet that has both the skipped and the
//! scanned vertex, and with so few levels left no graphlet is charged more than a few times.
//!
//! With r ≤ 2 the graphlets are listed by one loop over the frontier. Next to a hub that loop can be most of the job,
//! and threads can share only the children of a node. So in a job divided among threads or processes, a node with r = 2
//! and more than `MAX_UNDIVIDED_FRONTIER` frontier vertices offers *slices*, ranges of frontier positions, as its
//! children (`../slices.rs`).

use std::ops::ControlFlow::{self, Continue};

use super::state::VertexSearch;
use crate::enumerate::frontier::FrontierCheckpoint;
use crate::enumerate::query::Item;
use crate::enumerate::search::Search;
use crate::enumerate::sink::SinkAndMeter;
use crate::enumerate::slices::{SliceAction, SliceState};
use crate::graph;
use crate::run::Event;

/// With at most this many vertices remaining to be chosen, the search neither tests nor deletes vertices.
pub const SHALLOW_VERTICES: usize = 3;

/// The most neighbours of an upcoming root whose adjacency lists are prefetched.
const MAX_PREFETCHED_NEIGHBORS: usize = 64;

/// An open node of the search tree. The first three fields are the state from before it was entered, for undoing it.
pub struct VertexSearchNode {
    adjacency: graph::Checkpoint,
    frontier: FrontierCheckpoint,
    chosen_len: usize,
    /// Whether rule 4 has applied here or in an ancestor, so that the component has fewer than 2k vertices.
    is_component_small: bool,
    /// With two vertices remaining: the number of slices that this node has offered, or the slice that it is to list.
    slice_state: SliceState,
}

impl<S: SinkAndMeter> VertexSearch<S> {
    /// Returns a node that records the current state. Call this before choosing the node's vertex.
    #[inline]
    fn new_node(&self, is_component_small: bool) -> VertexSearchNode {
        VertexSearchNode {
            adjacency: self.adjacency.checkpoint(),
            frontier: self.frontier.checkpoint(),
            chosen_len: self.emitter.chosen.len(),
            is_component_small,
            slice_state: SliceState::INITIAL,
        }
    }

    /// Prefetches what the next two roots will read, if the graph is too large for the cache.
    ///
    /// With k ≤ `SHALLOW_VERTICES + 1` the roots come by descending id (`../roots.rs`), so the next two are probably
    /// `root - 1` and `root - 2`. A wrong guess costs only time. With k = 2 the neighbours' lists are never read.
    #[inline(always)]
    fn prefetch_next_roots(&self, root: Item) {
        if self.adjacency.exceeds_cache() && (3..=SHALLOW_VERTICES + 1).contains(&self.emitter.k) && root >= 2
        {
            // Two stages: the bounds of the neighbours' lists two roots ahead, and their entries one root ahead.
            for entry in self.adjacency.entries(root - 2).iter().take(MAX_PREFETCHED_NEIGHBORS) {
                self.adjacency.prefetch_bounds(entry.to);
            }
            for entry in self.adjacency.entries(root - 1).iter().take(MAX_PREFETCHED_NEIGHBORS) {
                self.adjacency.prefetch_list(entry.to);
            }
        }
    }
}

impl<S: SinkAndMeter> Search for VertexSearch<S> {
    type Node = VertexSearchNode;

    /// Chooses `root`. k must be at least 2.
    fn start(&mut self, root: Item) -> VertexSearchNode {
        debug_assert!(self.emitter.k >= 2);
        let node = self.new_node(false);
        self.prefetch_next_roots(root);
        // `reached` holds the vertices that are chosen, on the frontier or excluded. `choose_front` pops and chooses
        // the front vertex, and appends its unreached neighbours to the frontier.
        self.reached.insert(root);
        self.frontier.push(root);
        self.choose_front();
        node
    }

    /// Returns `true` with the vertex to offer at the front of the frontier, or `false` if the node is finished. With
    /// one or two vertices remaining, lists the node's graphlets directly if `report` is set.
    ///
    /// Several threads or processes may pass through one node, and `report` is set for exactly one of them. The offers
    /// must not depend on it. Breaks if the sink asks to stop the listing.
    #[inline]
    fn advance(&mut self, node: &mut VertexSearchNode, report: bool) -> ControlFlow<(), bool> {
        loop {
            self.emitter.sink.add_step();
            match (self.emitter.remaining(), self.frontier.len()) {
                (_, 0) => return Continue(false),
                (1, _) => {
                    if report {
                        self.emitter.emit_batch(self.frontier.items())?;
                    }
                    return Continue(false);
                }
                (2, frontier_len) => {
                    match self.emitter.next_slice_action(&mut node.slice_state, frontier_len) {
                        SliceAction::OfferSlice => return Continue(true),
                        // The positions are the whole frontier, or this node's slice of it.
                        SliceAction::List(positions) if report => self.list_last_two_levels(positions)?,
                        SliceAction::List(_) | SliceAction::Done => {}
                    }
                    return Continue(false);
                }
                // Rule 1.
                (remaining, frontier_len) if frontier_len > remaining => return Continue(true),
                // Rule 2.
                (_, 1) => self.choose_front(),
                // The last three levels offer a vertex without testing it.
                (..=SHALLOW_VERTICES, _) => return Continue(true),
                // LIN-ENUM-V, after rule 4.
                _ if node.is_component_small => {
                    // After `true`, the frontier has no mandatory vertex, so its front can be offered. After `false`,
                    // only two vertices remain to be chosen.
                    let can_branch = self.choose_mandatory_vertices();
                    if can_branch {
                        return Continue(true);
                    }
                }
                _ => {
                    // Rule 3.
                    if !self.is_mandatory(0) {
                        return Continue(true);
                    }
                    if !self.is_mandatory(1) {
                        self.frontier.swap(0, 1);
                        return Continue(true);
                    }
                    // Rule 4.
                    self.emitter.sink.record_event(Event::LinEnumV);
                    node.is_component_small = true;
                }
            }
        }
    }

    #[inline]
    fn include(&mut self, parent: &VertexSearchNode) -> VertexSearchNode {
        let child = self.new_node(parent.is_component_small);
        // With two vertices remaining, the offer is a slice of the frontier, and nothing is chosen.
        if self.emitter.remaining() == 2 {
            return VertexSearchNode { slice_state: parent.slice_state.last_offered_child(), ..child };
        }
        self.choose_front();
        child
    }

    #[inline]
    fn exclude(&mut self, _node: &mut VertexSearchNode) {
        match self.emitter.remaining() {
            // The offer was a slice, not a vertex.
            ..=2 => {}
            // The vertex stays in `reached`, so it cannot return to the frontier.
            3..=SHALLOW_VERTICES => {
                self.frontier.pop_front();
            }
            _ => {
                let vertex = self.frontier.pop_front();
                self.adjacency.remove_vertex(vertex, &mut self.emitter.sink);
            }
        }
    }

    #[inline]
    fn leave(&mut self, node: VertexSearchNode) {
        let meter = &mut self.emitter.sink;
        self.adjacency.rollback(node.adjacency, meter);
        self.emitter.chosen.truncate(node.chosen_len);
        // The rollback also undoes swaps, and returns the vertices that this node put on the frontier. Those become
        // unreached again.
        for &vertex in self.frontier.rollback(node.frontier, meter) {
            meter.add_step();
            self.reached.remove(vertex);
        }
    }

    fn remove_root(&mut self, root: Item) {
        self.adjacency.remove_root_vertex(root, &mut self.emitter.sink);
    }

    fn restore_root(&mut self, root: Item) {
        self.adjacency.restore_root_vertex(root, &mut self.emitter.sink);
    }

    fn found(&self) -> u128 {
        self.emitter.emitted_count.into()
    }
}
