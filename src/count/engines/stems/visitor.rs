//! The interface between the stem search (`search.rs`) and the engines that count with it.
//!
//! A *stem* is a connected set of vertices that is two or three short of a graphlet, a connected induced subgraph on k
//! vertices. The search passes each stem to a [`StemVisitor`], which counts all graphlets that *complete* it: those
//! that contain the stem and no excluded vertex.
//!
//! A *link* is the direction and colours of an edge as one number, or 0 for no edge. The *mask* of a vertex is its
//! colour in the low bits, and above that the link to it from each stem vertex in order.

use super::mask::MaskWord;
use crate::graph::{DegreeOrderedGraph, RemainingGraph, Vertex};
use crate::shape::SmallGraph;

/// A stem and its surroundings, borrowed from the search. All vertex ids are those of `whole_graph`.
pub struct Stem<'a, W: MaskWord> {
    /// The subgraph that `vertices` induce, numbered in their order. It is maintained only if `W` is `u16`.
    pub small_graph: SmallGraph,
    /// The vertices of the stem in the order in which they were chosen. The first is the *root*.
    pub vertices: &'a [Vertex],
    /// The number of stems that this one stands for, which differ only in twins. Every count must be multiplied by it.
    pub weight: u64,
    /// The neighbours of the stem that have not been excluded. Never empty.
    pub frontier: &'a [Vertex],
    /// The vertices of the stem other than the root, and the excluded neighbours of the stem.
    pub decided: &'a [Vertex],
    /// The mask of each vertex. [`MaskWord::DECIDED`] is set for the root and for the vertices in `decided`.
    pub masks: &'a [W],
    /// The colour of each vertex, which is the whole mask of one that is not adjacent to the stem.
    pub colors: &'a [W],
    /// The graph with all its vertices.
    pub whole_graph: &'a DegreeOrderedGraph,
    /// The graph without the vertices that the search has deleted.
    pub(super) remaining_graph: &'a RemainingGraph<'a>,
    /// The link of each adjacency entry of `whole_graph`, parallel to its concatenated adjacency lists. Empty if `W` is
    /// `u16` and directions are ignored.
    pub entry_links: &'a [W::Link],
}

impl<'a, W: MaskWord> Stem<'a, W> {
    /// Returns the neighbours of `vertex`, decided ones included. A search that counts each graphlet from its smallest
    /// vertex has deleted the root and all smaller ids, and those are left out.
    #[inline(always)]
    pub fn neighbors(&self, vertex: Vertex) -> &'a [Vertex] {
        self.remaining_graph.neighbors(vertex)
    }

    /// Returns the links from `vertex` to its [neighbours](Self::neighbors), followed by unrelated links, so zip the
    /// two. `entry_links` must not be empty.
    #[inline(always)]
    pub fn links(&self, vertex: Vertex) -> &'a [W::Link] {
        &self.entry_links[self.remaining_graph.first_entry(vertex)..]
    }
}

/// What a [`StemVisitor`] has done with one stem.
pub struct StemWork {
    /// The number of graphlets that complete the stem, times its weight, saturating. It serves only to report progress.
    pub graphlets: u64,
    /// The number of vertices, adjacency entries and counters that were touched.
    pub steps: usize,
}

/// Counts the graphlets that complete each stem. Every thread of a search has its own visitor.
pub trait StemVisitor {
    type Mask: MaskWord;

    /// The number of vertices that a stem lacks to be a graphlet.
    const MISSING: usize = 2;

    /// The largest weight of a stem that the visitor takes.
    const MAX_WEIGHT: u64 = u64::MAX;

    /// Whether the counts of each vertex matter. A weighted stem credits one twin for all, so those counts are right only
    /// once they have been averaged over the twins.
    const CREDITS_VERTICES: bool = false;

    /// For the planner's budget: the modelled nanoseconds that a visit costs, and those for each of its steps.
    const NS_PER_STEM: usize;
    const NS_PER_STEP: usize;

    /// Records the graphlets that complete `stem`.
    fn visit(&mut self, stem: &Stem<Self::Mask>) -> StemWork;

    /// Returns whether the visitor has hit an error, which ends the search on all threads. The visitor must keep the
    /// error itself, since the search returns normally.
    fn has_failed(&self) -> bool {
        false
    }
}
