//! A *relation*: the adjacency lists of the data graph, restricted to some kinds of edge, such as outgoing arcs.
//!
//! `data_graph.rs` builds one for each edge condition of a pattern, and the planner and the search read it. The lists
//! are stored in compressed sparse row (CSR) form, each in ascending order. An *entry* is one element of a list:
//!
//! ```text
//! lists     0: [1, 2, 3]   1: [0]   2: [0, 3]   3: [0, 2]
//! starts    0 3 4 6 8
//! entries   1 2 3 0 0 3 0 2
//! ```
//!
//! The data graph is numbered by descending degree, so its first vertices are the hubs. Each hub also gets a bitmap of
//! its neighbours, which replaces a binary search in a long list by one bit test.

use std::ops::Range;

use crate::graph::Vertex;

/// The memory budget for all hub bitmaps of a relation, in bytes for each adjacency entry.
const BITMAP_BYTES_PER_ENTRY: usize = 8;

/// A bitmap is worthwhile only for a vertex that is adjacent to more than one in this many vertices.
const MAX_BITMAP_SPARSITY: usize = 1024;

/// Ascending adjacency lists in CSR form, with bitmaps for the hubs.
pub struct Relation {
    /// The list of vertex `v` is `entries[starts[v]..starts[v + 1]]`.
    starts: Vec<u32>,
    entries: Vec<Vertex>,
    /// The bitmaps of the vertices `0..hub_count`, concatenated. Each has one bit for every vertex of the graph.
    hub_bitmaps: Vec<u64>,
    words_per_bitmap: usize,
    hub_count: usize,
}

impl Relation {
    /// Estimates the memory of a relation, assuming that it uses its whole budget for bitmaps.
    pub fn estimated_bytes(vertex_count: usize, entry_count: usize) -> usize {
        size_of::<u32>() * vertex_count + (size_of::<Vertex>() + BITMAP_BYTES_PER_ENTRY) * entry_count
    }

    /// Collects the adjacency `lists` of the vertices 0, 1, 2, ... Each list must ascend strictly, and the number of
    /// all entries must fit in a `u32`.
    pub fn new<L: Iterator<Item = Vertex>>(lists: impl Iterator<Item = L>) -> Self {
        let mut starts = vec![0];
        let mut entries = Vec::new();
        for list in lists {
            entries.extend(list);
            starts.push(entries.len() as u32);
        }
        Self::from_csr(starts, entries)
    }

    /// Returns a copy with only the entries whose index, among all entries, satisfies `is_kept`.
    pub fn filtered(&self, is_kept: impl Fn(usize) -> bool) -> Self {
        let mut starts = self.starts.clone();
        let mut entries = self.entries.clone();
        let mut kept_count = 0;
        for (vertex, end) in (0..).zip(&mut starts[1..]) {
            for index in self.entry_range(vertex) {
                // Compacts without a branch: a rejected entry is overwritten by the next one.
                entries[kept_count] = entries[index];
                kept_count += usize::from(is_kept(index));
            }
            *end = kept_count as u32;
        }
        entries.truncate(kept_count);
        entries.shrink_to_fit();
        Self::from_csr(starts, entries)
    }

    /// Adds the hub bitmaps to finished lists. The hubs are all vertices up to the last one that fits in the memory
    /// budget and has enough neighbours.
    fn from_csr(starts: Vec<u32>, entries: Vec<Vertex>) -> Self {
        let vertex_count = starts.len() - 1;
        let words_per_bitmap = vertex_count.div_ceil(64);
        let bytes_per_bitmap = (size_of::<u64>() * words_per_bitmap).max(1);
        let max_hubs = (BITMAP_BYTES_PER_ENTRY * entries.len() / bytes_per_bitmap).min(vertex_count);
        let is_dense_enough = |&vertex: &usize| {
            (starts[vertex + 1] - starts[vertex]) as usize * MAX_BITMAP_SPARSITY > vertex_count
        };
        let hub_count = (0..max_hubs).rfind(is_dense_enough).map_or(0, |last| last + 1);
        let mut relation = Self { starts, entries, hub_bitmaps: Vec::new(), words_per_bitmap, hub_count };
        let mut bitmaps = vec![0; hub_count * words_per_bitmap];
        for (hub, bitmap) in (0..).zip(bitmaps.chunks_mut(words_per_bitmap.max(1))) {
            for &neighbor in relation.neighbors(hub) {
                bitmap[neighbor as usize / 64] |= 1 << (neighbor % 64);
            }
        }
        relation.hub_bitmaps = bitmaps;
        relation
    }

    pub fn vertex_count(&self) -> usize {
        self.starts.len() - 1
    }

    /// Returns the total length of all adjacency lists.
    pub fn entry_count(&self) -> usize {
        self.entries.len()
    }

    /// Returns the indices, among all entries, of the adjacency list of `vertex`. The length is the vertex's degree.
    #[inline(always)]
    pub fn entry_range(&self, vertex: Vertex) -> Range<usize> {
        self.starts[vertex as usize] as usize..self.starts[vertex as usize + 1] as usize
    }

    /// Returns the adjacency list of `vertex`, in ascending order.
    #[inline(always)]
    pub fn neighbors(&self, vertex: Vertex) -> &[Vertex] {
        &self.entries[self.entry_range(vertex)]
    }

    /// Returns the neighbours of `vertex` as a bitmap for [`has_bit`], or `None` if it is not a hub.
    #[inline(always)]
    pub fn hub_bitmap(&self, vertex: Vertex) -> Option<&[u64]> {
        let words = self.words_per_bitmap;
        ((vertex as usize) < self.hub_count).then(|| &self.hub_bitmaps[vertex as usize * words..][..words])
    }

    /// Whether `other` is in the adjacency list of `vertex`.
    #[inline(always)]
    pub fn contains(&self, vertex: Vertex, other: Vertex) -> bool {
        match self.hub_bitmap(vertex) {
            Some(bitmap) => has_bit(bitmap, other),
            None => self.neighbors(vertex).binary_search(&other).is_ok(),
        }
    }
}

/// Whether `vertex` is in a `bitmap` that has one bit for every vertex of the graph.
#[inline(always)]
pub fn has_bit(bitmap: &[u64], vertex: Vertex) -> bool {
    bitmap[vertex as usize / 64] >> (vertex % 64) & 1 == 1
}

/// Returns the positions of the vertices of `list` that lie in the range `ids`. The list must ascend.
///
/// An `ids.start` of 0 or an `ids.end` of `Vertex::MAX` means no bound, and costs no binary search.
#[inline(always)]
pub fn positions_within(list: &[Vertex], ids: &Range<Vertex>) -> Range<usize> {
    let start = if ids.start == 0 { 0 } else { list.partition_point(|&id| id < ids.start) };
    let end = if ids.end == Vertex::MAX { list.len() } else { list.partition_point(|&id| id < ids.end) };
    start..end.max(start)
}

/// Returns the part of `list` that lies in the range `ids`. The list must ascend.
pub fn slice_within<'a>(list: &'a [Vertex], ids: &Range<Vertex>) -> &'a [Vertex] {
    &list[positions_within(list, ids)]
}
