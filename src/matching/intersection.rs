//! Intersecting one sorted list of vertices with the adjacency lists of many vertices in turn.
//!
//! The search uses this to build bitsets over a list, so results are *positions* in the list, not vertices. Each
//! intersection takes the cheapest of three methods:
//!
//! | case | method |
//! | --- | --- |
//! | the vertex is a hub with a bitmap, and its adjacency list is no shorter | test each list member in the bitmap |
//! | the adjacency list is much longer | binary-search it for each list member |
//! | otherwise | look up each neighbour in a table that maps a vertex to its position |
//!
//! The table is filled on first use and reused until the caller switches to another list. The adjacency lists are those
//! of a [`Relation`]: the edges with certain directions and colours. They ascend, and a *hub* (a vertex of high degree)
//! may also have its list as a bitmap over all vertices.

use std::ops::Range;

use super::data_graph::DataGraph;
use super::relation::{Relation, has_bit, positions_within};
use crate::graph::Vertex;

/// One binary search costs about as much as reading this many list entries in sequence.
pub const ENTRIES_PER_BINARY_SEARCH: usize = 12;

/// One thread's scratch space for intersections with a list.
///
/// The list is not stored. Every call must pass the same strictly ascending list until [`ListIntersector::invalidate`].
#[derive(Default)]
pub struct ListIntersector {
    /// For each vertex of the data graph, one more than its position in `indexed_list`, or 0 if it is absent.
    position_table: Vec<u32>,
    /// A copy of the list that `position_table` was filled from, kept in order to reset those cells.
    indexed_list: Vec<Vertex>,
    /// Whether `indexed_list` is the caller's current list.
    is_table_current: bool,
    /// The buffer for the result of an intersection.
    hits: Vec<u32>,
    /// The number of entries tested so far, for the run's statistics.
    pub steps: usize,
}

impl ListIntersector {
    /// Records that later calls will pass a different list.
    #[inline(always)]
    pub fn invalidate(&mut self) {
        self.is_table_current = false;
    }

    /// Returns the position of `vertex` in `list`, if it is a member.
    #[inline(always)]
    pub fn position_of(&mut self, data_graph: &DataGraph, vertex: Vertex, list: &[Vertex]) -> Option<usize> {
        if !self.is_table_current && list.len() <= ENTRIES_PER_BINARY_SEARCH {
            self.fill_table(data_graph.vertex_count(), list);
        }
        match self.is_table_current {
            true => (self.position_table[vertex as usize] as usize).checked_sub(1),
            false => list.binary_search(&vertex).ok(),
        }
    }

    /// Returns the positions in `list` of the neighbours of `vertex` along `relation`, ascending. Only positions within
    /// `window` are considered.
    #[inline(always)]
    pub fn neighbor_positions(
        &mut self,
        data_graph: &DataGraph,
        relation: &Relation,
        vertex: Vertex,
        list: &[Vertex],
        window: Range<usize>,
    ) -> &[u32] {
        let members = &list[window.clone()];
        let mut neighbors = relation.neighbors(vertex);
        let (Some(&first), Some(&last)) = (members.first(), members.last()) else { return &[] };
        if self.hits.len() <= members.len() {
            self.hits.resize(members.len() + 1, 0);
        }
        if let Some(bitmap) = relation.hub_bitmap(vertex).filter(|_| members.len() <= neighbors.len()) {
            let positioned = (window.start as u32..).zip(members);
            return self
                .collect_hits(positioned.map(|(position, &member)| (position, has_bit(bitmap, member))));
        }
        // Trimming the adjacency list to the ids of the window costs two binary searches.
        if neighbors.len() > 2 * ENTRIES_PER_BINARY_SEARCH {
            neighbors = &neighbors[positions_within(neighbors, &(first..last + 1))];
        }
        if members.len() * ENTRIES_PER_BINARY_SEARCH < neighbors.len() {
            let positioned = (window.start as u32..).zip(members);
            return self.collect_hits(
                positioned.map(|(position, member)| (position, neighbors.binary_search(member).is_ok())),
            );
        }
        if !self.is_table_current {
            self.fill_table(data_graph.vertex_count(), list);
        }
        // The table is moved out while `collect_hits` borrows `self`.
        let table = std::mem::take(&mut self.position_table);
        // An absent vertex wraps to `u32::MAX`, so one comparison rejects it along with both sides of the window.
        let position_of = |&neighbor: &Vertex| table[neighbor as usize].wrapping_sub(1);
        let is_in_window = |position: u32| position.wrapping_sub(window.start as u32) < members.len() as u32;
        let tested = neighbors.iter().map(position_of).map(|position| (position, is_in_window(position)));
        let hit_count = self.collect_hits(tested).len();
        self.position_table = table;
        &self.hits[..hit_count]
    }

    /// Returns the positions of the `(position, is_hit)` pairs that are hits.
    ///
    /// To avoid a branch, every position is written and a miss is overwritten by the next one. So `self.hits` must be
    /// longer than the number of hits.
    #[inline(always)]
    fn collect_hits(&mut self, tested: impl Iterator<Item = (u32, bool)>) -> &[u32] {
        let hits = &mut self.hits[..];
        let mut hit_count = 0;
        self.steps += tested.size_hint().0;
        for (position, is_hit) in tested {
            hits[hit_count] = position;
            hit_count += usize::from(is_hit);
        }
        &self.hits[..hit_count]
    }

    /// Makes `position_table` describe `list`. After the first call, the time is linear in the old and the new list.
    fn fill_table(&mut self, vertex_count: usize, list: &[Vertex]) {
        debug_assert!(list.is_sorted());
        if self.position_table.is_empty() {
            self.position_table = vec![0; vertex_count];
        }
        self.indexed_list.drain(..).for_each(|vertex| self.position_table[vertex as usize] = 0);
        (1..).zip(list).for_each(|(cell, &vertex)| self.position_table[vertex as usize] = cell);
        self.indexed_list.extend_from_slice(list);
        self.is_table_current = true;
    }
}
