//! The state of one thread's search for *graphlets*, here connected induced subgraphs on k vertices. The algorithm is
//! in `enum_v.rs`, and the other files of this folder add methods to [`VertexSearch`] too.
//!
//! The search grows a connected set one vertex at a time. At any moment a vertex is in one of four states:
//!
//! | state | meaning | held in |
//! | --- | --- | --- |
//! | *chosen* | in the graphlet under construction; the set *In* of the paper | `emitter.chosen`, `reached` |
//! | on the *frontier* | adjacent to a chosen vertex, and undecided; N(*In*) | `frontier`, `reached` |
//! | *excluded* | taken off the frontier without being chosen; *Ex* | `reached` |
//! | unreached | none of these | |
//!
//! An excluded vertex is also deleted from `adjacency`, unless at most three vertices remain to be chosen. Either way
//! it stays in `reached`, which keeps it from returning to the frontier.

use crate::enumerate::cuts::CutFinder;
use crate::enumerate::emitter::Emitter;
use crate::enumerate::frontier::Frontier;
use crate::enumerate::sink::SinkAndMeter;
use crate::graph::{Adjacency, Graph, Vertex, VertexSet};

/// One thread's search for vertex graphlets. `S` receives the graphlets, and counts the *steps*: the adjacency entries
/// and search nodes touched.
pub struct VertexSearch<S> {
    /// The thread's copy of the graph, with deletion and undo.
    pub adjacency: Adjacency,
    /// Holds the chosen vertices and the sink.
    pub emitter: Emitter<S>,
    pub frontier: Frontier,
    /// The vertices that are chosen, on the frontier, or excluded.
    pub reached: VertexSet,
    /// Scratch space for `lin_enum_v.rs`, empty between uses.
    pub scratch_set: VertexSet,
    /// Scratch space for `lin_enum_v.rs` and `mandatory.rs`, which clear it before use.
    pub scratch_list: Vec<Vertex>,
    /// The buffers with which `lin_enum_v.rs` finds articulation points.
    pub cut_finder: CutFinder,
}

impl<S: SinkAndMeter> VertexSearch<S> {
    /// Returns a search with nothing chosen. `adjacency` must be a copy of `graph`.
    pub fn new(graph: &Graph, adjacency: Adjacency, emitter: Emitter<S>) -> Self {
        // Only the stored vertices have adjacency lists. The others are isolated, and no search meets them.
        let vertex_count = graph.stored_count();
        Self {
            adjacency,
            emitter,
            frontier: Frontier::new(vertex_count),
            reached: VertexSet::new(vertex_count),
            scratch_set: VertexSet::new(vertex_count),
            scratch_list: Vec::new(),
            cut_finder: CutFinder::new(vertex_count),
        }
    }

    /// Chooses the front vertex of the frontier, which must not be empty, and appends the vertex's unreached
    /// neighbours to the frontier. Takes O(degree) steps.
    #[inline(always)]
    pub fn choose_front(&mut self) {
        let vertex = self.frontier.pop_front();
        self.emitter.sink.add_step();
        self.emitter.chosen.push(vertex);
        let entries = self.adjacency.entries(vertex);
        self.emitter.sink.add_steps(entries.len());
        for entry in entries {
            // A prefetch: the neighbour's adjacency list is likely to be scanned soon.
            self.adjacency.prefetch_bounds(entry.to);
            let is_new = self.reached.insert(entry.to);
            self.frontier.push_if(entry.to, is_new);
        }
    }
}
