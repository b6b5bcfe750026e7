//! The state of one thread's search for *graphlets*, here connected subgraphs or subtrees with k edges. The algorithm
//! is in `enum_e.rs`, and the other files of this folder add methods to [`EdgeSearch`] too.
//!
//! The search grows a connected set of *chosen* edges (the set *In* of the paper), starting from a *root*. The
//! endpoints of the chosen edges are *inside*, and all other vertices are *outside*. The *frontier* holds the edges
//! that could be chosen next: those that have an endpoint inside, and are neither chosen nor excluded. An excluded edge
//! is deleted from the thread's copy of the graph.
//!
//! ```text
//! a === b --- d --- e     chosen: ab, bc      inside: a, b, c
//!  \   //                 frontier: bd, and also ac unless the graphlets are trees
//!    c
//! ```
//!
//! An edge joins the frontier once, when its first endpoint comes inside. When its second does, the edge would close a
//! cycle. It then stays on the frontier for subgraphs, and is dropped for trees.

use super::shortest_path_dag::ShortestPathDag;
use crate::enumerate::cuts::CutFinder;
use crate::enumerate::emitter::Emitter;
use crate::enumerate::frontier::Frontier;
use crate::enumerate::query::Kind;
use crate::enumerate::sink::SinkAndMeter;
use crate::graph::{Adjacency, Edge, Graph, Vertex};

/// One thread's search for edge graphlets or subtrees. `S` receives the graphlets, and counts the *steps*: the
/// adjacency entries and search nodes touched.
pub struct EdgeSearch<'a, S> {
    /// The thread's copy of the graph, with deletion and undo.
    pub adjacency: Adjacency,
    /// The endpoints of each edge, smaller first, by edge id.
    pub endpoints: &'a [[Vertex; 2]],
    /// Whether graphlets must have no cycle.
    pub trees_only: bool,
    /// Whether the root is a vertex that the graphlets must touch (`--containing`). If not, it is their first edge.
    pub root_is_vertex: bool,
    /// Holds the chosen edges and the sink.
    pub emitter: Emitter<S>,
    pub frontier: Frontier,
    /// Indexed by vertex.
    pub is_inside: Vec<bool>,
    /// The vertices inside, in the order in which they were added, for undoing.
    pub inside_stack: Vec<Vertex>,
    /// The result of the latest breadth-first search of `trim.rs`.
    pub dag: ShortestPathDag,
    /// The buffers with which `bridges.rs` finds bridges.
    pub cut_finder: CutFinder,
    /// Scratch space for `bridges.rs`, indexed by edge. All `false` between uses.
    pub is_mandatory: Vec<bool>,
    /// Scratch space for `bridges.rs` and `far_edges.rs`, which clear it before use.
    pub scratch_edges: Vec<Edge>,
}

impl<'a, S: SinkAndMeter> EdgeSearch<'a, S> {
    /// Returns a search with nothing chosen. `adjacency` must be a copy of `graph` with edge ids, and `kind` must be
    /// `Edge` or `Tree`.
    pub fn new(
        graph: &'a Graph,
        adjacency: Adjacency,
        kind: Kind,
        root_is_vertex: bool,
        emitter: Emitter<S>,
    ) -> Self {
        debug_assert!(kind != Kind::Vertex);
        Self {
            adjacency,
            endpoints: graph.edges(),
            trees_only: kind == Kind::Tree,
            root_is_vertex,
            emitter,
            frontier: Frontier::new(graph.edge_count()),
            is_inside: vec![false; graph.stored_count()],
            inside_stack: Vec::new(),
            dag: ShortestPathDag::new(graph.stored_count()),
            cut_finder: CutFinder::new(graph.stored_count()),
            is_mandatory: vec![false; graph.edge_count()],
            scratch_edges: Vec::new(),
        }
    }

    /// Chooses the front edge of the frontier, which must not be empty, brings its endpoints inside, and extends the
    /// frontier from them.
    ///
    /// Also drops the next `rival_count` edges from the frontier. For trees these must be the edge's *rivals*, the
    /// other frontier edges to the same outside vertex, which would close a cycle. For subgraphs, pass 0.
    #[inline]
    pub fn choose_front(&mut self, rival_count: usize) {
        debug_assert!(self.trees_only || rival_count == 0);
        let edge = self.frontier.pop_front();
        self.emitter.chosen.push(edge);
        for _ in 0..rival_count {
            self.emitter.sink.add_step();
            self.frontier.pop_front();
        }
        // A root edge brings two new vertices. Both go inside before either is scanned, or else the root itself would
        // be put back on the frontier.
        let first_new = self.inside_stack.len();
        for vertex in self.endpoints[edge as usize] {
            self.add_inside(vertex);
        }
        self.extend_frontier(first_new);
    }

    /// Brings `vertex` inside, unless it is already. Follow this with [`Self::extend_frontier`].
    #[inline]
    pub fn add_inside(&mut self, vertex: Vertex) {
        let was_inside = std::mem::replace(&mut self.is_inside[vertex as usize], true);
        if !was_inside {
            self.inside_stack.push(vertex);
        }
    }

    /// Appends to the frontier the edges that lead outside from the vertices `inside_stack[first_new..]`.
    #[inline]
    pub fn extend_frontier(&mut self, first_new: usize) {
        self.emitter.sink.add_step();
        for &vertex in &self.inside_stack[first_new..] {
            for entry in self.adjacency.entries(vertex) {
                self.emitter.sink.add_step();
                self.frontier.push_if(entry.edge, !self.is_inside[entry.to as usize]);
            }
        }
    }
}

/// Returns the endpoint of the frontier edge `edge` that is outside, or its larger endpoint if both are inside.
///
/// This takes the two fields of [`EdgeSearch`] separately, so that callers can borrow the others mutably.
#[inline(always)]
pub fn outer_endpoint(endpoints: &[[Vertex; 2]], is_inside: &[bool], edge: Edge) -> Vertex {
    let pair = endpoints[edge as usize];
    pair[usize::from(is_inside[pair[0] as usize])]
}
