//! Enum-E, Algorithm 4 of the paper (cited in `../mod.rs`): lists the *graphlets*, here connected subgraphs or subtrees
//! with k edges, that contain a given *root*. The driver `gen_ins` runs it from each root, through [`Search`].
//!
//! # The search
//!
//! A search node has a connected set of *chosen* edges, with r more to choose. Their endpoints are *inside*. The
//! *frontier* holds the edges that could be chosen next, and its *width* is the number of them that one graphlet could
//! hold together: all of them, or for trees one for each outside vertex that they lead to. A node with r > 2 repeats:
//!
//! 1. **Trim** (`trim.rs`), unless the width is known to exceed r. The *trimmed graph* is the part within reach of r
//!    edges. Trimming lists the graphlets that have a *far* edge, one at distance r - 1 from the inside, and deletes
//!    those edges. It chooses the *mandatory* edges, which all other graphlets have. If no graphlet is left, the node
//!    is finished. Otherwise it moves an edge to the front of the frontier that is not *heavy*. An edge is heavy if
//!    deleting it puts half of the trimmed graph out of reach.
//! 2. **Offer** the front edge: a child lists the graphlets with it, and the node then deletes it. For trees, all
//!    frontier edges to the same outside vertex, called *rivals*, are offered in a row (`subtrees.rs`).
//!
//! With r ≤ 2 the graphlets are listed directly. A graphlet has a far edge or not, and has the offered edge or not, so
//! it matches exactly one sequence of decisions, and is listed once.
//!
//! **Invariant:** a node offers an edge only if it has a graphlet with that edge and a graphlet without. (The last of
//! several rivals is the exception: all remaining graphlets may have it.) So no child is a dead end, and the
//! tree has O(1) decisions per graphlet.
//!
//! # Cost
//!
//! A graphlet costs O(k) amortized time (Theorem 8), although trimming costs the size T of the trimmed graph, which may
//! be far above k. The argument is *push-out amortization* (Theorem 1, Lemma 15). Apart from far edges, which pay with
//! their own graphlets, the first child keeps all of the trimmed graph. As the first edge is not heavy, the later
//! children together keep at least half. So the children cost about 1.5 T, and the node can charge its cost to them in
//! proportion, which raises theirs by a bounded factor. All cost ends up at the leaves, each a graphlet of cost O(k).
//! `push_out.rs` tests this condition.

use std::ops::ControlFlow::{self, Continue};

use super::state::EdgeSearch;
use super::trim::UNKNOWN_RADIUS;
use crate::enumerate::frontier::FrontierCheckpoint;
use crate::enumerate::query::Item;
use crate::enumerate::search::Search;
use crate::enumerate::sink::SinkAndMeter;
use crate::enumerate::slices::{SliceAction, SliceState};
use crate::graph::{self, Edge};
use crate::memory::LOOKAHEAD;

/// With at most this many edges remaining to be chosen, the search neither trims nor deletes.
pub const SHALLOW_EDGES: usize = 2;

/// An open node of the search tree. The first four fields are the state from before it was entered, for undoing it.
pub struct EdgeSearchNode {
    adjacency: graph::Checkpoint,
    frontier: FrontierCheckpoint,
    chosen_len: usize,
    inside_len: usize,
    /// A lower bound on the width of the frontier, or 0 if none is known. The node trims when this is at most r.
    pub(super) min_width: usize,
    /// The number of edges at the front of the frontier that are still to be offered before the node may trim again.
    /// Above 1 only for rivals.
    pub(super) pending_offers: usize,
    /// The greatest distance from the inside that the latest trimming reached, or [`UNKNOWN_RADIUS`]. A value below
    /// r - 1 means that trimming covered the whole component, so that no vertex is farther away.
    radius: usize,
    /// With two edges remaining, a node lists its graphlets in one loop over the frontier. So that threads or processes
    /// can share a long loop, the node may instead offer *slices*, ranges of frontier positions, as its children
    /// (`../slices.rs`). This is the number offered so far, or the slice that this node is to list.
    slice_state: SliceState,
}

impl<S: SinkAndMeter> EdgeSearch<'_, S> {
    /// Returns a node that records the current state. Call this before choosing the node's edge.
    #[inline]
    fn new_node(&self) -> EdgeSearchNode {
        EdgeSearchNode {
            adjacency: self.adjacency.checkpoint(),
            frontier: self.frontier.checkpoint(),
            chosen_len: self.emitter.chosen.len(),
            inside_len: self.inside_stack.len(),
            min_width: 0,
            pending_offers: 0,
            radius: UNKNOWN_RADIUS,
            slice_state: SliceState::INITIAL,
        }
    }

    /// Prefetches what upcoming roots will read, if the graph is too large for the cache.
    ///
    /// With k ≤ `SHALLOW_EDGES + 1` the roots come by descending id (`../roots.rs`), and so are predictable. A wrong
    /// guess costs only time. Edges are numbered in the order of their smaller endpoints, so only the larger endpoints
    /// are scattered in memory.
    #[inline(always)]
    fn prefetch_next_roots(&self, root: Edge) {
        if self.adjacency.exceeds_cache()
            && self.emitter.k <= SHALLOW_EDGES + 1
            && let Some(upcoming) = (root as usize).checked_sub(LOOKAHEAD)
        {
            // Two stages: the bounds of the adjacency list first, and its entries when the root is half as far away.
            self.adjacency.prefetch_bounds(self.endpoints[upcoming][1]);
            self.adjacency.prefetch_list(self.endpoints[upcoming + LOOKAHEAD / 2][1]);
        }
    }
}

impl<S: SinkAndMeter> Search for EdgeSearch<'_, S> {
    type Node = EdgeSearchNode;

    /// Chooses the edge `root`, which needs k ≥ 2. If the root is a vertex, only brings it inside.
    fn start(&mut self, root: Item) -> EdgeSearchNode {
        let node = self.new_node();
        if self.root_is_vertex {
            self.add_inside(root);
            self.extend_frontier(0);
        } else {
            debug_assert!(self.emitter.k >= 2);
            self.frontier.push(root);
            self.choose_front(0);
            self.prefetch_next_roots(root);
        }
        node
    }

    /// Returns `true` with the edge to offer at the front of the frontier, or `false` if the node is finished. If
    /// `report` is set, lists the graphlets that need no branching: those with a far edge, or all once r ≤ 2.
    ///
    /// Several threads or processes may pass through one node, and `report` is set for exactly one of them. The offers
    /// must not depend on it. Breaks if the sink asks to stop the listing.
    #[inline]
    fn advance(&mut self, node: &mut EdgeSearchNode, report: bool) -> ControlFlow<(), bool> {
        while node.pending_offers == 0 {
            self.emitter.sink.add_step();
            match self.emitter.remaining() {
                1 => {
                    if report {
                        self.emitter.emit_batch(self.frontier.items())?;
                    }
                    return Continue(false);
                }
                2 => {
                    match self.emitter.next_slice_action(&mut node.slice_state, self.frontier.len()) {
                        SliceAction::OfferSlice => return Continue(true),
                        SliceAction::List(positions) if report => self.list_last_two_levels(positions)?,
                        SliceAction::List(_) | SliceAction::Done => {}
                    }
                    return Continue(false);
                }
                _ => {}
            }
            // While the width exceeds r, the frontier alone has graphlets without any given edge, so none is mandatory.
            // An exclusion can still make edges far or put them out of reach, but the children trim for themselves.
            if node.min_width <= self.emitter.remaining() {
                let Some(trimmed) = self.trim(report)? else {
                    return Continue(false);
                };
                node.min_width = trimmed.width;
                node.radius = trimmed.radius;
                // Trimming may have chosen mandatory edges.
                if self.emitter.remaining() <= SHALLOW_EDGES {
                    continue;
                }
            }
            // `gather_rivals` moves the front edge's rivals directly behind it, and returns their number plus one.
            node.pending_offers = self.gather_rivals();
        }
        Continue(true)
    }

    #[inline]
    fn include(&mut self, parent: &EdgeSearchNode) -> EdgeSearchNode {
        let mut child = self.new_node();
        // With two edges remaining, the offer is a slice of the frontier, and nothing is chosen.
        if self.emitter.remaining() == 2 {
            return EdgeSearchNode { slice_state: parent.slice_state.last_offered_child(), ..child };
        }
        // The other pending offers are rivals of the chosen edge, and are dropped from the child's frontier.
        self.choose_front(parent.pending_offers - 1);
        // Choosing an edge increases no distance. So if the parent's radius is below the child's r - 1, the child has
        // no far edge, and it inherits the bounds that let it skip trimming while its frontier is wide. Without this, a
        // large k would search the whole graph at every level before the first graphlet. The analysis still holds: the
        // child does no work of its own, and passes the parent's cost on to its first child, which is as large.
        if parent.radius < self.emitter.remaining() - 1 {
            child.min_width = parent.min_width.saturating_sub(1);
            child.radius = parent.radius;
        }
        child
    }

    #[inline]
    fn exclude(&mut self, node: &mut EdgeSearchNode) {
        // With two edges remaining, the offer was a slice, not an edge.
        if self.emitter.remaining() == 2 {
            return;
        }
        let edge = self.frontier.pop_front();
        self.adjacency.remove_edge(edge, self.endpoints[edge as usize], &mut self.emitter.sink);
        // Deleting an edge can increase distances.
        node.radius = UNKNOWN_RADIUS;
        node.pending_offers -= 1;
        // Rivals together add one to the width, so it drops only with the last of them.
        if node.pending_offers == 0 {
            node.min_width = node.min_width.saturating_sub(1);
        }
    }

    #[inline]
    fn leave(&mut self, node: EdgeSearchNode) {
        let meter = &mut self.emitter.sink;
        // Both rollbacks restore the exact order, on which threads rely to agree on a node's children.
        self.adjacency.rollback(node.adjacency, meter);
        self.frontier.rollback(node.frontier, meter);
        self.emitter.chosen.truncate(node.chosen_len);
        for vertex in self.inside_stack.drain(node.inside_len..) {
            meter.add_step();
            self.is_inside[vertex as usize] = false;
        }
    }

    /// Deletes the edge `root`. A root that is a vertex is the only root, and so is never removed.
    fn remove_root(&mut self, root: Item) {
        debug_assert!(!self.root_is_vertex);
        self.adjacency.remove_root_edge(root, self.endpoints[root as usize], &mut self.emitter.sink);
    }

    fn restore_root(&mut self, root: Item) {
        self.adjacency.restore_root_edge(self.endpoints[root as usize], &mut self.emitter.sink);
    }

    fn found(&self) -> u128 {
        self.emitter.emitted_count.into()
    }
}
