//! A read-only copy of a graph, or of a part of it, with the vertices renumbered by descending degree. The counting,
//! matching and sampling code works on this copy. Its constructors are in `degree_ordering.rs`.
//!
//! A counting search takes each vertex in id order as its *root*, and counts the subgraphs whose smallest id is that
//! root. Vertices of high degree come first, so each is expanded once as a root, and no later search passes through it.
//! A vertex is "deleted" simply if its id is below the root's, so nothing is mutated and all threads share one copy.
//!
//! The adjacency lists lie end to end in one array (CSR), whose elements are *adjacency entries*. Each list is in
//! descending order, so the neighbours that are not deleted are always a prefix of it. A list splits into the *later*
//! neighbours, with a larger id than the list's owner, and the *earlier* ones:
//!
//! ```text
//!                     later     earlier
//! list of vertex 4:   9  7  5 | 2  0
//!                               ^ earlier_starts[4]
//! ```
//!
//! All vertex ids here are those of the copy, unless they are called *original*. The copy has no directions or colours.

use std::ops::Range;

use super::csr::Csr;
use super::direction::Direction;
use super::ids::Vertex;
use super::simple_graph::Graph;
use crate::diagnostic::RunError;
use crate::memory::{CACHED_BYTES, prefetch};
use crate::run::RunContext;

/// How far ahead, in vertices, a loop over the vertices prefetches the bounds of the neighbours' lists.
const BOUNDS_PREFETCH_DISTANCE: Vertex = 4;

/// How far ahead such a loop prefetches the lists themselves. Must be less, since this step reads the bounds.
const LIST_PREFETCH_DISTANCE: Vertex = 2;

/// The largest number of neighbours of one vertex whose lists are prefetched.
const MAX_PREFETCHED_NEIGHBORS: usize = 64;

/// An induced subgraph of a [`Graph`], with new vertex ids and descending adjacency lists.
///
/// Ids follow descending degree, with two exceptions: [`Self::from_ball`] puts its centre first and orders the rest by
/// their degrees in the whole graph, and [`Self::from_ball_by_distance`] orders by distance.
pub struct DegreeOrderedGraph {
    pub(super) csr: Csr,
    /// For each vertex, the index in `csr.entries` at which its earlier neighbours begin.
    pub(super) earlier_starts: Vec<u32>,
    /// For each vertex, its id in the original graph.
    pub(super) original_ids: Vec<Vertex>,
}

impl DegreeOrderedGraph {
    pub fn vertex_count(&self) -> usize {
        self.original_ids.len()
    }

    pub fn vertices(&self) -> Range<Vertex> {
        0..self.vertex_count() as Vertex
    }

    /// Returns the id of `vertex` in the original graph.
    pub fn original_id(&self, vertex: Vertex) -> Vertex {
        self.original_ids[vertex as usize]
    }

    /// Returns the first vertex of degree 1, or the vertex count if there is none. All vertices after it have degree 1
    /// too. Requires a copy made by [`Self::whole`], which has no isolated vertices. Scans all vertices before the
    /// result.
    pub fn first_leaf(&self) -> Vertex {
        self.vertices().take_while(|&vertex| self.neighbors(vertex).len() > 1).count() as Vertex
    }

    /// Returns the neighbours of `vertex`, in descending order.
    #[inline(always)]
    pub fn neighbors(&self, vertex: Vertex) -> &[Vertex] {
        self.csr.list(vertex)
    }

    /// Returns the neighbours with a smaller id than `vertex`, in descending order.
    ///
    /// Each edge is in exactly one such list. If ids follow the degrees, no list is longer than √(2m) in a graph of m
    /// edges: each of `d` earlier neighbours has a degree of at least `d`.
    #[inline(always)]
    pub fn earlier_neighbors(&self, vertex: Vertex) -> &[Vertex] {
        &self.csr.entries[self.earlier_starts[vertex as usize] as usize..self.entry_range(vertex).end]
    }

    /// Returns the neighbours with a larger id than `vertex`, in descending order.
    #[inline(always)]
    pub fn later_neighbors(&self, vertex: Vertex) -> &[Vertex] {
        &self.csr.entries[self.entry_range(vertex).start..self.earlier_starts[vertex as usize] as usize]
    }

    /// Returns all adjacency lists, end to end. Searches keep data on edges in arrays parallel to this one.
    #[inline(always)]
    pub fn entries(&self) -> &[Vertex] {
        &self.csr.entries
    }

    /// Returns the indices in [`Self::entries`] of the neighbours of `vertex`.
    #[inline(always)]
    pub fn entry_range(&self, vertex: Vertex) -> Range<usize> {
        self.csr.entry_range(vertex)
    }

    /// Converts `values`, which has an element per adjacency entry of the original `graph`, into an array parallel to
    /// [`Self::entries`]. Fails only if the run is cancelled.
    pub fn reorder_entry_values<T: Copy + Default>(
        &self,
        graph: &Graph,
        values: &[T],
        context: RunContext,
    ) -> Result<Vec<T>, RunError> {
        debug_assert_eq!(values.len(), graph.csr.entries.len());
        // The values of the current vertex's entries, by the neighbour's original id. Stale elements are never read.
        let mut value_by_neighbor = vec![T::default(); graph.stored_count()];
        let mut reordered = Vec::with_capacity(self.entries().len());
        for (vertex, &original_id) in (0..).zip(&self.original_ids) {
            context.check_cancelled()?;
            let original_values = &values[graph.entries_before(original_id)..];
            for (&original_neighbor, &value) in graph.neighbors(original_id).iter().zip(original_values) {
                value_by_neighbor[original_neighbor as usize] = value;
            }
            let neighbors = self.neighbors(vertex).iter();
            reordered
                .extend(neighbors.map(|&neighbor| value_by_neighbor[self.original_id(neighbor) as usize]));
        }
        Ok(reordered)
    }

    /// Returns the direction of each of [`Self::entries`], taken from the original `graph`. Returns `None` if that
    /// graph is undirected, or if `use_directions` is false.
    pub fn directions(
        &self,
        graph: &Graph,
        use_directions: bool,
        context: RunContext,
    ) -> Result<Option<Vec<Direction>>, RunError> {
        match graph.directions() {
            Some(directions) if use_directions => {
                Ok(Some(self.reorder_entry_values(graph, directions, context)?))
            }
            _ => Ok(None),
        }
    }

    /// Whether the adjacency lists are too large for the processor's cache, so that prefetching pays.
    pub fn exceeds_cache(&self) -> bool {
        size_of_val(self.entries()) > CACHED_BYTES
    }

    /// Prefetches for a loop that reads the lists of the `upcoming` vertices in turn.
    #[inline(always)]
    pub fn prefetch_lists(&self, upcoming: &[Vertex]) {
        self.csr.prefetch_upcoming(upcoming);
    }

    /// Prefetches for a loop that takes the vertices in ascending order, is at `vertex`, and reads the adjacency lists
    /// of each vertex's neighbours.
    #[inline(always)]
    pub fn prefetch_upcoming(&self, vertex: Vertex) {
        self.prefetch_upcoming_with(vertex, Self::neighbors);
    }

    /// Prefetches like [`Self::prefetch_upcoming`], for a loop that reads only the lists of the neighbours which
    /// `select` returns, such as [`Self::later_neighbors`].
    #[inline(always)]
    pub fn prefetch_upcoming_with(&self, vertex: Vertex, select: impl Fn(&Self, Vertex) -> &[Vertex]) {
        if (vertex as usize + BOUNDS_PREFETCH_DISTANCE as usize) < self.vertex_count() {
            let far_neighbors = select(self, vertex + BOUNDS_PREFETCH_DISTANCE);
            far_neighbors.iter().take(MAX_PREFETCHED_NEIGHBORS).for_each(|&neighbor| {
                prefetch(&self.csr.starts, neighbor as usize);
                prefetch(&self.earlier_starts, neighbor as usize);
            });
            let near_neighbors = select(self, vertex + LIST_PREFETCH_DISTANCE);
            near_neighbors
                .iter()
                .take(MAX_PREFETCHED_NEIGHBORS)
                .for_each(|&neighbor| self.csr.prefetch_list(neighbor));
        }
    }
}
