//! The tables of orbits that answer a question.

use std::borrow::Cow;
use std::fmt;

use crate::count;
use crate::graph::{Graph, Labels, Vertex};

/// For each vertex of a graph, how many graphlets it is in, by its orbit in ORCA's numbering.
pub struct Orbits<'a> {
    pub(super) labels: &'a Labels,
    pub(super) table: count::Orbits,
}

impl<'a> Orbits<'a> {
    /// The number of orbits: 1, 4, 15 or 73.
    pub fn width(&self) -> usize {
        self.table.width()
    }

    /// The counts of the vertex with this label.
    pub fn get(&self, label: &str) -> Option<Vec<u128>> {
        Some(self.table.row(self.labels.find(label)?))
    }

    /// The counts of each of the graph's [vertices](crate::Graph::vertices) in turn, without a copy. A vertex with a count past 64 bits
    /// has none here, and needs [`get`](Orbits::get).
    ///
    /// ```
    /// use graphlets::{Graph, Kind, Question};
    ///
    /// let graph = Graph::from_numbered(3, &[[0, 2]], false)?;
    /// let orbits = Question::new(Kind::Vertex, 2).orbits(&graph)?;
    /// assert!(orbits.narrow_rows().flatten().eq([[1], [0], [1]]));
    /// # Ok::<(), graphlets::Error>(())
    /// ```
    pub fn narrow_rows(&self) -> impl Iterator<Item = Option<&[u64]>> {
        (0..self.labels.count() as Vertex).map(|vertex| self.table.narrow_row(vertex))
    }

    /// Each vertex's label and counts, by ascending label.
    pub fn rows(&self) -> impl Iterator<Item = (Cow<'a, str>, Vec<u128>)> + '_ {
        self.labels.in_order().map(|vertex| (self.labels.get(vertex), self.table.row(vertex)))
    }

    /// The number of graphlets, of all sizes, that were credited.
    pub(crate) fn graphlets(&self) -> u128 {
        self.table.graphlets()
    }
}

impl fmt::Debug for Orbits<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_map().entries(self.rows()).finish()
    }
}

/// For each edge of a graph, how many graphlets it is in, by its orbit in ORCA's numbering.
pub struct EdgeOrbits<'a> {
    pub(super) graph: &'a Graph,
    pub(super) table: count::EdgeOrbits,
}

impl<'a> EdgeOrbits<'a> {
    /// The number of orbits: 12 or 68.
    pub fn width(&self) -> usize {
        self.table.width()
    }

    /// The counts of the edge between the vertices with these labels, in either order.
    pub fn get(&self, one: &str, other: &str) -> Option<Vec<u128>> {
        let [one, other] = [one, other].map(|label| self.graph.labels().find(label));
        Some(self.table.row(self.graph.edge_between([one?, other?])?))
    }

    /// Each edge's labels and counts, ascending.
    pub fn rows(&self) -> impl Iterator<Item = ([&'a str; 2], Vec<u128>)> + '_ {
        let label = |end| self.graph.labels().stored(end as usize);
        (0..).zip(self.graph.edges()).map(move |(edge, ends)| (ends.map(label), self.table.row(edge)))
    }

    /// The number of graphlets, of all sizes, that were credited.
    pub(crate) fn graphlets(&self) -> u128 {
        self.table.graphlets()
    }
}

impl fmt::Debug for EdgeOrbits<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_map().entries(self.rows()).finish()
    }
}
