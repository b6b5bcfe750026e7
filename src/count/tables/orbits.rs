//! Graphlet degree vectors: for each vertex, how many graphlets it is in, by its orbit in their shape.
//!
//! None can reach 2^128: there are fewer sets of four other vertices.

use super::wide_table::WideTable;
use crate::diagnostic::RunError;
use crate::graph::Vertex;
use crate::memory::require;
use crate::numeric::Arithmetic;
use crate::shape::{Shape, orbit_count};

/// As many as the widest row has.
static ZEROS: [u64; 73] = [0; _];

/// A row of counts for each vertex.
pub struct Orbits {
    table: WideTable,
    /// One more than each stored vertex's row. A vertex with 0, or past the end, has only zeros.
    rows: Vec<u32>,
}

impl Orbits {
    /// The counts of a graph with this many `stored` vertices, of which the `table` has some `vertices`.
    pub fn new(stored: usize, vertices: impl Iterator<Item = Vertex>, table: WideTable) -> Self {
        let mut rows = vec![0; stored];
        vertices.zip(1..).for_each(|(vertex, row)| rows[vertex as usize] = row);
        Self { table, rows }
    }

    /// Zeros, for the graphlets with 2 to `k` vertices, which lie among the `vertices`.
    pub fn zeros(stored: usize, vertices: &[Vertex], k: usize) -> Result<Self, RunError> {
        require("the table of orbits", WideTable::bytes(vertices.len(), orbit_count(k)))?;
        Ok(Self::new(stored, vertices.iter().copied(), WideTable::new(vertices.len(), orbit_count(k))))
    }

    /// The number of orbits.
    pub fn width(&self) -> usize {
        self.table.width()
    }

    /// The counts of `vertex`.
    pub fn row(&self, vertex: Vertex) -> Vec<u128> {
        let mut counts = vec![0; self.width()];
        if let Some(&row @ 1..) = self.rows.get(vertex as usize) {
            self.table.add_row_to(row as usize - 1, 1, &mut counts);
        }
        counts
    }

    /// The same without a copy, if all fit 64 bits.
    pub fn narrow_row(&self, vertex: Vertex) -> Option<&[u64]> {
        match self.rows.get(vertex as usize) {
            Some(&row @ 1..) => self.table.narrow_row(row as usize - 1),
            _ => Some(&ZEROS[..self.width()]),
        }
    }

    /// The rows that there are, in any order.
    pub fn table(&self) -> &WideTable {
        &self.table
    }

    /// The graphlets, of all sizes, that were credited.
    pub fn census(&self) -> Vec<(Shape, u128)> {
        let credits = self.table.totals();
        Shape::numbered()
            .filter_map(|(shape, entry)| Some((shape, entry.occurrences(&credits, Arithmetic::Exact)?)))
            .collect()
    }

    /// How many those are.
    pub fn graphlets(&self) -> u128 {
        self.census().iter().map(|&(_, count)| count).sum()
    }

    /// Credits `vertex`, which has a row, with `count` more graphlets in `orbit`.
    pub fn add(&mut self, vertex: Vertex, orbit: usize, count: u128) {
        self.table.add(self.rows[vertex as usize] as usize - 1, orbit, count);
    }

    /// Takes from `vertex` what it is credited with in a `part` of the graphlets.
    pub fn subtract(&mut self, vertex: Vertex, part: &[u128]) {
        let counts: Vec<u128> =
            self.row(vertex).into_iter().zip(part).map(|(count, others)| count - others).collect();
        if let row @ 1.. = self.rows[vertex as usize] {
            self.table.write(row as usize - 1, &counts);
        }
    }

    /// The same counts for the graph of which this one is the subgraph on `members`.
    pub fn within(self, stored: usize, members: &[Vertex]) -> Self {
        let mut rows = vec![0; stored];
        members.iter().zip(self.rows).for_each(|(&member, row)| rows[member as usize] = row);
        Self { rows, ..self }
    }
}
