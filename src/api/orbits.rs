//! [`Orbits`] and [`EdgeOrbits`], the public results of `Question::orbits` and `Question::edge_orbits`.
//!
//! The engines in `count` fill a table with a row for each vertex id or edge id, and a column for each orbit (a
//! position in a small graph, up to automorphism). The types here borrow the graph to look those rows up by label.

use std::borrow::Cow;
use std::fmt;

use crate::count;
use crate::graph::{Graph, Labels, Vertex};

/// The graphlet degree vector of each vertex, as returned by [`Question::orbits`](crate::Question::orbits).
///
/// An *orbit* is a position in a small connected graph, up to automorphism. Entry i of a vertex's vector is the number
/// of induced subgraphs in which the vertex occupies orbit i. The numbering is that of Pržulj and of ORCA: orbit 0 is
/// an endpoint of an edge, 1 is an end of a path of three vertices, 2 is its middle, 3 is a corner of a triangle, and
/// so on.
pub struct Orbits<'a> {
    pub(super) labels: &'a Labels,
    /// One row for each vertex id.
    pub(super) table: count::OrbitTable,
}

impl<'a> Orbits<'a> {
    /// Returns the number of orbits in each vector: 1, 4, 15 or 73, for k from 2 to 5.
    pub fn width(&self) -> usize {
        self.table.width()
    }

    /// Returns the orbit counts of the vertex with this label, or `None` if there is no such vertex.
    pub fn get(&self, label: &str) -> Option<Vec<u128>> {
        Some(self.table.row(self.labels.find(label)?))
    }

    /// Returns the orbit counts of each vertex as 64-bit numbers, without copying them. The order is that of
    /// [`Graph::vertices`](crate::Graph::vertices).
    ///
    /// The item is `None` for a vertex with a count that does not fit in 64 bits. Use [`get`](Orbits::get) for it.
    ///
    /// # Examples
    ///
    /// ```
    /// use graphlets::{Graph, Kind, Question};
    ///
    /// let graph = Graph::from_numbered(3, &[[0, 2]], false)?;
    /// let orbits = Question::new(Kind::Vertex, 2).orbits(&graph)?;
    /// assert!(orbits.narrow_rows().flatten().eq([[1], [0], [1]]));
    /// # Ok::<(), graphlets::Error>(())
    /// ```
    #[doc(hidden)]
    pub fn narrow_rows(&self) -> impl Iterator<Item = Option<&[u64]>> {
        (0..self.labels.count() as Vertex).map(|vertex| self.table.row_as_u64(vertex))
    }

    /// Returns the label and the orbit counts of each vertex, by ascending label.
    pub fn rows(&self) -> impl Iterator<Item = (Cow<'a, str>, Vec<u128>)> + '_ {
        self.labels.vertices_in_label_order().map(|vertex| (self.labels.get(vertex), self.table.row(vertex)))
    }

    /// Returns the number of graphlets, of all sizes, that the table counts.
    pub(crate) fn total_graphlets(&self) -> u128 {
        self.table.total_graphlets()
    }
}

impl fmt::Debug for Orbits<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_map().entries(self.rows()).finish()
    }
}

/// The orbit counts of each edge, as returned by [`Question::edge_orbits`](crate::Question::edge_orbits).
///
/// An *edge orbit* is a position of an edge in a small connected graph, up to automorphism. Entry i of an edge's counts
/// is the number of induced subgraphs in which the edge occupies orbit i. The numbering is that of ORCA: orbit 0 is an
/// edge of a path of three vertices, 1 is an edge of a triangle, and so on.
pub struct EdgeOrbits<'a> {
    pub(super) graph: &'a Graph,
    /// One row for each edge id, which is an index into `graph.edges()`.
    pub(super) table: count::EdgeOrbitTable,
}

impl<'a> EdgeOrbits<'a> {
    /// Returns the number of orbits for each edge: 12 for k = 4, and 68 for k = 5.
    pub fn width(&self) -> usize {
        self.table.width()
    }

    /// Returns the orbit counts of the edge between the vertices with these labels, given in either order, or `None`
    /// if there is no such edge.
    pub fn get(&self, one: &str, other: &str) -> Option<Vec<u128>> {
        let [one, other] = [one, other].map(|label| self.graph.labels().find(label));
        Some(self.table.row(self.graph.edge_between([one?, other?])?))
    }

    /// Returns the labels of the endpoints and the orbit counts of each edge, by ascending labels.
    pub fn rows(&self) -> impl Iterator<Item = ([&'a str; 2], Vec<u128>)> + '_ {
        let label = |vertex| self.graph.labels().get_stored(vertex as usize);
        (0..)
            .zip(self.graph.edges())
            .map(move |(edge, endpoints)| (endpoints.map(label), self.table.row(edge)))
    }

    /// Returns the number of graphlets, of all sizes, that the table counts.
    pub(crate) fn total_graphlets(&self) -> u128 {
        self.table.total_graphlets()
    }
}

impl fmt::Debug for EdgeOrbits<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_map().entries(self.rows()).finish()
    }
}
