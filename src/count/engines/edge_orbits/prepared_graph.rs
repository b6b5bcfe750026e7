//! A graph with the number of triangles at each vertex and on each edge. `edge_orbits/driver.rs` builds it once, and
//! all threads of `side_counts.rs` read it.
//!
//! The graph is in CSR form, with its vertices numbered by descending degree and each adjacency list sorted by
//! descending id. An *entry* is an index into the concatenated adjacency lists. A neighbour is *earlier* if it has a
//! smaller id, so the earlier neighbours are a suffix of each list. A *leaf* is a vertex of degree one; leaves have the
//! largest ids, so they are a prefix of each list.

use crate::diagnostic::RunError;
use crate::graph::{DegreeOrderedGraph, Vertex};
use crate::run::RunContext;

/// A degree-ordered graph and its triangle counts.
pub struct TriangleCountedGraph {
    pub graph: DegreeOrderedGraph,
    /// The number of leaves among the neighbours of each vertex.
    leaf_counts: Vec<u32>,
    /// The number of triangles on each entry that leads to an earlier neighbour. Zero for the other entries.
    entry_triangles: Vec<u32>,
    /// The number of triangles at each vertex.
    vertex_triangles: Vec<u64>,
}

impl TriangleCountedGraph {
    /// Counts the triangles of `graph`, which must have no isolated vertex, in O(m·√m) time for m edges. Each triangle
    /// is found once, as x > y > z. Fails only if the run is cancelled.
    pub fn new(graph: DegreeOrderedGraph, context: RunContext) -> Result<Self, RunError> {
        let first_leaf = graph.first_leaf();
        let leaf_counts = graph
            .vertices()
            .map(|vertex| graph.neighbors(vertex).partition_point(|&neighbor| neighbor >= first_leaf) as u32)
            .collect();
        let mut entry_triangles = vec![0; graph.entries().len()];
        let mut vertex_triangles = vec![0; graph.vertex_count()];

        // Iterates over `(entry, neighbour)` for the earlier neighbours of a vertex.
        let earlier_entries = |vertex: Vertex| {
            graph
                .entry_range(vertex)
                .skip(graph.later_neighbors(vertex).len())
                .zip(graph.earlier_neighbors(vertex))
        };
        // For each earlier neighbour of the current x, the entry from x to it plus one. Zero for all other vertices.
        let mut entry_plus_one = vec![0u32; graph.vertex_count()];
        for x in graph.vertices() {
            context.check_cancelled()?;
            earlier_entries(x).for_each(|(entry, &y)| entry_plus_one[y as usize] = entry as u32 + 1);
            for (entry_xy, &y) in earlier_entries(x) {
                for (entry_yz, &z) in earlier_entries(y).filter(|&(_, &z)| entry_plus_one[z as usize] != 0) {
                    let entry_xz = entry_plus_one[z as usize] as usize - 1;
                    [entry_xy, entry_yz, entry_xz].into_iter().for_each(|entry| entry_triangles[entry] += 1);
                    [x, y, z].into_iter().for_each(|vertex| vertex_triangles[vertex as usize] += 1);
                }
            }
            graph.earlier_neighbors(x).iter().for_each(|&y| entry_plus_one[y as usize] = 0);
        }
        Ok(Self { graph, leaf_counts, entry_triangles, vertex_triangles })
    }

    /// Returns the neighbours of `vertex` that are not leaves.
    #[inline(always)]
    pub fn non_leaf_neighbors(&self, vertex: Vertex) -> &[Vertex] {
        &self.graph.neighbors(vertex)[self.leaf_counts[vertex as usize] as usize..]
    }

    /// Returns the degree of `vertex`, leaves included.
    #[inline(always)]
    pub fn degree(&self, vertex: Vertex) -> u64 {
        self.graph.neighbors(vertex).len() as u64
    }

    /// Returns the number of triangles that contain `vertex`.
    #[inline(always)]
    pub fn triangles_at(&self, vertex: Vertex) -> u64 {
        self.vertex_triangles[vertex as usize]
    }

    /// Returns the number of triangles on the edge from `vertex` to each of its earlier neighbours, in their order.
    #[inline(always)]
    pub fn triangles_on_earlier_edges(&self, vertex: Vertex) -> &[u32] {
        let end = self.graph.entry_range(vertex).end;
        &self.entry_triangles[end - self.graph.earlier_neighbors(vertex).len()..end]
    }
}
