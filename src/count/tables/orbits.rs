//! The table of graphlet degree vectors: for each vertex, the number of graphlets that contain it, by its orbit.
//!
//! A *graphlet* is a connected induced subgraph, here of 2 to 5 vertices, and its *shape* is its isomorphism class. An
//! *orbit* is a set of a shape's vertices that its automorphisms exchange; `shape/atlas.rs` numbers the orbits 0 to 72.
//! The counting engines fill the table, and `api/orbits.rs` reads it.
//!
//! Only vertices that can lie in a graphlet need a row, and the rows may be in any order, so an index maps vertices to
//! rows. That index covers the graph's *stored* vertices: those with an adjacency list. Any later vertex is isolated.

use super::wide_table::WideTable;
use crate::diagnostic::RunError;
use crate::graph::Vertex;
use crate::memory::require_memory;
use crate::numeric::Arithmetic;
use crate::shape::{Shape, orbit_count};

/// The number of orbits of the shapes with up to five vertices.
const MAX_WIDTH: usize = 73;

/// The counts of a vertex that has no row.
static ZERO_ROW: [u64; MAX_WIDTH] = [0; _];

/// A row of counts for each vertex, with a column for each orbit.
///
/// No count can reach 2^128, because vertex ids have 32 bits, and a graphlet has at most four further vertices.
pub struct OrbitTable {
    table: WideTable,
    /// For each stored vertex, its row in `table` plus one, or 0 if it has no row.
    row_plus_one: Vec<u32>,
}

impl OrbitTable {
    /// Wraps a `table` whose rows belong to `vertices`, in that order. All of them must be below `stored`, the number
    /// of the graph's stored vertices.
    pub fn new(stored: usize, vertices: impl Iterator<Item = Vertex>, table: WideTable) -> Self {
        let mut row_plus_one = vec![0; stored];
        for (vertex, number) in vertices.zip(1..) {
            row_plus_one[vertex as usize] = number;
        }
        Self { table, row_plus_one }
    }

    /// Returns a table of zeros with a row for each of `vertices`, and the orbits of the shapes with 2 to `k` vertices.
    /// Fails if the table does not fit in memory.
    pub fn zeros(stored: usize, vertices: &[Vertex], k: usize) -> Result<Self, RunError> {
        require_memory("the table of orbits", WideTable::bytes(vertices.len(), orbit_count(k)))?;
        Ok(Self::new(stored, vertices.iter().copied(), WideTable::new(vertices.len(), orbit_count(k))))
    }

    /// Returns the number of columns, which is the number of orbits.
    pub fn width(&self) -> usize {
        self.table.width()
    }

    /// Returns the index of the row of `vertex` in `self.table`, if it has one.
    #[inline]
    fn row_index(&self, vertex: Vertex) -> Option<usize> {
        (*self.row_plus_one.get(vertex as usize)? as usize).checked_sub(1)
    }

    /// Returns the counts of `vertex`, indexed by orbit. A vertex without a row has zeros.
    pub fn row(&self, vertex: Vertex) -> Vec<u128> {
        let mut counts = vec![0; self.width()];
        if let Some(row) = self.row_index(vertex) {
            self.table.add_row_to(row, 1, &mut counts);
        }
        counts
    }

    /// Borrows the counts of `vertex`, or returns `None` if one of them needs more than 64 bits.
    pub fn row_as_u64(&self, vertex: Vertex) -> Option<&[u64]> {
        match self.row_index(vertex) {
            Some(row) => self.table.row_as_u64(row),
            None => Some(&ZERO_ROW[..self.width()]),
        }
    }

    /// Returns the underlying matrix, for sums over all vertices. Its row indices are not vertex ids.
    pub fn table(&self) -> &WideTable {
        &self.table
    }

    /// Returns the number of graphlets of each shape that the table has columns for, zeros included. Each is a column's
    /// sum divided by the size of its orbit. The table of one shard (one part of a divided run) may count a graphlet at
    /// only some of its vertices, and the quotient is then rounded down.
    pub fn census(&self) -> Vec<(Shape, u128)> {
        let column_sums = self.table.column_sums();
        Shape::atlas()
            .filter_map(|(shape, entry)| Some((shape, entry.occurrences(&column_sums, Arithmetic::Exact)?)))
            .collect()
    }

    /// Returns the number of graphlets, of all sizes, that the table counts.
    pub fn total_graphlets(&self) -> u128 {
        self.census().iter().map(|&(_, count)| count).sum()
    }

    /// Adds `count` to the cell of `vertex` and `orbit`. The vertex must have a row.
    pub fn add(&mut self, vertex: Vertex, orbit: usize, count: u128) {
        debug_assert!(self.row_index(vertex).is_some());
        self.table.add(self.row_plus_one[vertex as usize] as usize - 1, orbit, count);
    }

    /// Subtracts `subtrahend`, which has a count for each orbit, from the counts of the stored `vertex`. No count may
    /// become negative.
    pub fn subtract_from_row(&mut self, vertex: Vertex, subtrahend: &[u128]) {
        let differences: Vec<u128> =
            self.row(vertex).into_iter().zip(subtrahend).map(|(count, part)| count - part).collect();
        if let Some(row) = self.row_index(vertex) {
            self.table.write_row(row, &differences);
        }
    }

    /// Converts the table of an induced subgraph to the vertex ids of the whole graph, which has `stored` stored
    /// vertices. Vertex `i` of the subgraph is `members[i]` in the whole graph. All other vertices get zeros.
    pub fn into_supergraph(self, stored: usize, members: &[Vertex]) -> Self {
        let mut row_plus_one = vec![0; stored];
        for (&member, number) in members.iter().zip(self.row_plus_one) {
            row_plus_one[member as usize] = number;
        }
        Self { table: self.table, row_plus_one }
    }
}
