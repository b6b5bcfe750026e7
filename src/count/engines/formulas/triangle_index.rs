//! An index of the triangles on every edge, which all the orbit formulas of this folder read.
//!
//! The graph is in CSR form, with its vertices numbered by descending degree and each adjacency list sorted by
//! descending id. An *entry* is an index into the concatenated adjacency lists, and so names an edge as seen from one
//! endpoint. For each entry x → a, the index stores a *corner* for every triangle x, a, b:
//!
//! ```text
//!       b          corner.position: the index of b in neighbors(x)
//!      / \         corner.entry:    the entry a → b
//!     x - a
//! ```
//!
//! So a triangle has six corners, one for each of its entries. The corners form a second CSR structure, indexed by
//! entry. Building it scans each edge once, at the cost of its smaller degree: O(m·√m) in all, for m edges.
//!
//! A *leaf* (a vertex of degree one) lies on no cycle, so the index hides all entries from and to leaves. That keeps a
//! vertex with a million leaves from costing a million squared. Only `degree` still counts them.

use std::ops::Range;

use super::twins::TwinClasses;
use crate::count::engines::triangle_budget::STORING_TRIANGLES;
use crate::graph::{DegreeOrderedGraph, Vertex};
use crate::memory::require_memory;
use crate::run::{Meter, RunContext, Stats};

/// The memory that the index takes for a triangle, which is stored as six corners.
pub const BYTES_PER_TRIANGLE: usize = 6 * size_of::<Corner>();

/// The third vertex b of a triangle on the entry x → a.
#[derive(Clone, Copy, Default)]
pub struct Corner {
    /// The index of b among the non-leaf neighbours of x.
    pub position: u32,
    /// The entry a → b.
    pub entry: u32,
}

/// A graph without its leaves, with the triangles on each adjacency entry.
pub struct EdgeTriangleIndex<'a> {
    /// The whole graph, leaves included.
    pub graph: &'a DegreeOrderedGraph,
    /// For each vertex, its entries that lead to non-leaves. A leaf has an empty range.
    entry_ranges: Vec<Range<u32>>,
    /// The leaves are the vertices from this id on.
    first_leaf: Vertex,
    /// The corners of entry `i` are `corners[corner_starts[i]..corner_starts[i + 1]]`. Hidden entries have none.
    corner_starts: Vec<u32>,
    corners: Vec<Corner>,
    /// Classes of vertices with equal neighbourhoods, each of which the formulas process only once. Only those next to
    /// a vertex of high degree are found.
    pub twins: TwinClasses,
}

impl<'a> EdgeTriangleIndex<'a> {
    /// Lists all triangles of `graph`, which must have no isolated vertex.
    ///
    /// Returns `None` if the corners exceed `context.max_triangle_bytes`, if memory runs out, or if the run is cancelled.
    pub fn new(graph: &'a DegreeOrderedGraph, context: RunContext, stats: &mut Stats) -> Option<Self> {
        let max_corners = context.max_triangle_bytes / size_of::<Corner>();
        let mut index = Self::without_corners(graph);
        // For each neighbour of the current x, its position in `neighbors(x)` plus one. Zero for all other vertices.
        let mut position_plus_one = vec![0; graph.vertex_count()];
        // The neighbours with a larger id are a prefix of each list, and become x from the back of that prefix to its
        // front. So decrementing `reverse_entries[a]` whenever x visits a gives the entry a → x without a search.
        let mut reverse_entries =
            Vec::from_iter(graph.vertices().map(|vertex| {
                (graph.entry_range(vertex).start + graph.later_neighbors(vertex).len()) as u32
            }));
        // The corners of the current entry, with one spare element for the branch-free append below.
        let mut buffer = vec![Corner::default(); index.max_degree() + 1];

        for x in graph.vertices() {
            context.check_cancelled().ok()?;
            if graph.exceeds_cache() {
                graph.prefetch_upcoming(x);
            }
            let neighbors = index.neighbors(x);
            // The hidden entries before those of x get empty ranges.
            index.corner_starts.resize(index.entries(x).start, index.corners.len() as u32);
            (1..).zip(neighbors).for_each(|(number, &a)| position_plus_one[a as usize] = number);
            for &a in neighbors {
                index.corner_starts.push(index.corners.len() as u32);
                let first_entry_of_x = index.entry_ranges[x as usize].start;
                let entries_of_a = index.entry_ranges[a as usize].clone();
                let mut count = 0;
                if a < x {
                    // The list of a may be far longer than that of x, but a → x already has the same triangles.
                    reverse_entries[a as usize] -= 1;
                    for reverse in index.corners(reverse_entries[a as usize] as usize) {
                        buffer[count] = Corner {
                            position: reverse.entry - first_entry_of_x,
                            entry: entries_of_a.start + reverse.position,
                        };
                        count += 1;
                    }
                    stats.add_steps(count + 1);
                } else {
                    stats.add_steps(entries_of_a.len() + 1);
                    for (entry, &b) in entries_of_a.zip(index.neighbors(a)) {
                        // Branch-free: always write the corner, but keep it only if b is a neighbour of x.
                        let number: u32 = position_plus_one[b as usize];
                        buffer[count] = Corner { position: number.wrapping_sub(1), entry };
                        count += usize::from(number != 0);
                    }
                }
                if index.corners.len() + count > max_corners || !index.has_memory_for(count) {
                    return None;
                }
                index.corners.extend_from_slice(&buffer[..count]);
            }
            neighbors.iter().for_each(|&a| position_plus_one[a as usize] = 0);
        }
        index.corner_starts.push(index.corners.len() as u32);
        Some(index)
    }

    /// Initialises all fields but `corner_starts` and `corners`, which stay empty.
    fn without_corners(graph: &'a DegreeOrderedGraph) -> Self {
        let first_leaf = graph.first_leaf();
        let entry_ranges = graph.vertices().map(|vertex| {
            let all_entries = graph.entry_range(vertex);
            // Leaves have the largest ids, so they come first in each list.
            let hidden = if vertex < first_leaf {
                graph.neighbors(vertex).partition_point(|&neighbor| neighbor >= first_leaf)
            } else {
                all_entries.len()
            };
            (all_entries.start + hidden) as u32..all_entries.end as u32
        });
        Self {
            graph,
            entry_ranges: entry_ranges.collect(),
            first_leaf,
            corner_starts: Vec::with_capacity(graph.entries().len() + 1),
            corners: Vec::new(),
            twins: TwinClasses::new(graph, first_leaf),
        }
    }

    /// Returns whether `additional` corners fit in the vector, or else there is enough memory for it to double.
    fn has_memory_for(&self, additional: usize) -> bool {
        self.corners.len() + additional <= self.corners.capacity()
            || require_memory(STORING_TRIANGLES, size_of_val(&self.corners[..])).is_ok()
    }

    /// Returns the largest degree, which is that of vertex 0.
    fn max_degree(&self) -> usize {
        self.graph.vertices().next().map_or(0, |first| self.graph.neighbors(first).len())
    }

    /// Returns the entries from `vertex` to its non-leaf neighbours, in the order of [`Self::neighbors`].
    #[inline(always)]
    pub fn entries(&self, vertex: Vertex) -> Range<usize> {
        let entries = &self.entry_ranges[vertex as usize];
        entries.start as usize..entries.end as usize
    }

    /// Returns the non-leaf neighbours of `vertex` by descending id, or none if `vertex` is itself a leaf.
    #[inline(always)]
    pub fn neighbors(&self, vertex: Vertex) -> &'a [Vertex] {
        &self.graph.entries()[self.entries(vertex)]
    }

    /// Returns the suffix of [`Self::neighbors`] whose ids are smaller than `vertex`.
    #[inline(always)]
    pub fn earlier_neighbors(&self, vertex: Vertex) -> &'a [Vertex] {
        if vertex < self.first_leaf { self.graph.earlier_neighbors(vertex) } else { &[] }
    }

    /// Returns a corner for each triangle on `entry`, by ascending position.
    #[inline(always)]
    pub fn corners(&self, entry: usize) -> &[Corner] {
        &self.corners[self.corner_starts[entry] as usize..self.corner_starts[entry + 1] as usize]
    }

    /// Returns the number of triangles on `entry`, which may be any entry of the graph.
    #[inline(always)]
    pub fn triangle_count(&self, entry: usize) -> u64 {
        u64::from(self.corner_starts[entry + 1] - self.corner_starts[entry])
    }

    /// Iterates over the number of triangles on each of the [`Self::entries`] of `vertex`.
    #[inline(always)]
    pub fn triangle_counts(&self, vertex: Vertex) -> impl Iterator<Item = u64> {
        let entries = self.entries(vertex);
        self.corner_starts[entries.start..]
            .iter()
            .zip(&self.corner_starts[entries.start + 1..=entries.end])
            .map(|(start, end)| u64::from(end - start))
    }

    /// Returns the number of corners on all entries of `vertex`, which is twice the number of triangles at `vertex`.
    #[inline(always)]
    pub fn corner_count(&self, vertex: Vertex) -> u64 {
        let entries = self.entries(vertex);
        u64::from(self.corner_starts[entries.end] - self.corner_starts[entries.start])
    }

    /// Returns the degree of `vertex`, leaves included.
    #[inline(always)]
    pub fn degree(&self, vertex: Vertex) -> u64 {
        self.graph.neighbors(vertex).len() as u64
    }
}
