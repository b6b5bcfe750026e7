//! The table of edge orbits: for each edge, the number of graphlets that contain it, by the edge's orbit.
//!
//! A *graphlet* is a connected induced subgraph, here of 3 to 5 vertices. An *edge orbit* is a set of its edges that
//! its automorphisms exchange; `shape/atlas.rs` numbers the edge orbits 0 to 67, as ORCA does. `engines/edge_orbits/`
//! fills the table, and `api/orbits.rs` reads it.

use super::wide_table::WideTable;
use crate::graph::Edge;
use crate::shape::ATLAS;

/// A row of counts for each edge, with a column for each edge orbit.
///
/// No count can reach 2^128, because vertex ids have 32 bits, and a graphlet has at most three further vertices.
pub struct EdgeOrbitTable {
    table: WideTable,
}

impl EdgeOrbitTable {
    /// Wraps a `table` whose row `i` belongs to the edge with id `i`.
    pub fn new(table: WideTable) -> Self {
        Self { table }
    }

    /// Returns the number of columns: 12 for graphlets of up to four vertices, and 68 for up to five.
    pub fn width(&self) -> usize {
        self.table.width()
    }

    /// Returns the counts of `edge`, indexed by orbit.
    pub fn row(&self, edge: Edge) -> Vec<u128> {
        let mut counts = vec![0; self.width()];
        self.table.add_row_to(edge as usize, 1, &mut counts);
        counts
    }

    /// Returns the number of graphlets, of all sizes, that the table counts. The result is exact only if the rows of
    /// all edges are filled.
    pub fn total_graphlets(&self) -> u128 {
        let column_sums = self.table.column_sums();
        // `ATLAS` lists the shapes with the orbit of each edge. A graphlet adds 1 to a column for each of its edges in
        // that orbit, so any one orbit gives the number of graphlets of its shape. The result is `None` for the single
        // edge, which has no edge orbit, and for shapes that are too large for this table.
        let count_of_shape = |orbit_of_each_edge: &[u8]| {
            let orbit = orbit_of_each_edge.first()?;
            let edges_in_orbit = orbit_of_each_edge.iter().filter(|&other| other == orbit).count();
            Some(column_sums.get(usize::from(*orbit))? / edges_in_orbit as u128)
        };
        ATLAS.iter().filter_map(|entry| count_of_shape(entry.edge_orbits)).sum()
    }
}
