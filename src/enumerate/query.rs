//! Describes which *graphlets*, or connected subgraphs of size k, a job is about.
//!
//! The `api` module turns a user's question into one [`Query`] for each size. The listing, counting and sampling code
//! all take a query together with the graph. A graphlet's *shape* is its isomorphism class.
//!
//! A [`Graph`] has adjacency lists only for its *stored* vertices, which have the lowest ids. Any others were declared
//! by the input but never mentioned, and are isolated.

use crate::diagnostic::RunError;
use crate::graph::{Graph, Marks, Vertex};
use crate::shape::{Selection, Shape, check_colors_fit, check_colors_of_edge_sets_fit};

/// One of the k elements of a graphlet: a vertex id for [`Kind::Vertex`], and an edge id for the other kinds.
pub type Item = u32;

/// Which subgraphs count as graphlets, and what their size k measures.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Kind {
    /// Connected induced subgraphs on k vertices.
    Vertex,
    /// Connected subgraphs with k edges.
    Edge,
    /// Connected subgraphs with k edges and no cycle.
    Tree,
}

/// A set of graphlets of one kind and size, and the rule by which their shapes are told apart.
#[derive(Clone, Copy, Debug)]
pub struct Query {
    pub kind: Kind,
    /// The number of vertices or edges in each graphlet, according to `kind`.
    pub k: usize,
    /// If set, only the graphlets that have this vertex are wanted. An edge graphlet has the endpoints of its edges.
    pub containing: Option<Vertex>,
    /// Whether edge directions distinguish shapes. Directions never affect which subgraphs are graphlets.
    pub directed: bool,
    /// Whether vertex and edge colours distinguish shapes.
    pub colored: bool,
}

impl Kind {
    /// Returns the size k of a graphlet of this kind with the given connected `shape`, or `None` if the kind is `Tree`
    /// and the shape has a cycle.
    pub(crate) fn graphlet_size(self, shape: Shape) -> Option<usize> {
        let vertex_count = shape.vertex_count();
        let edge_count = shape.edges().len();
        match self {
            Self::Vertex => Some(vertex_count),
            Self::Edge => Some(edge_count),
            Self::Tree => (edge_count < vertex_count).then_some(edge_count),
        }
    }

    /// Returns an upper bound on the size of the graphlets of this kind in `graph`, in O(1). The bound need not be
    /// reached if the graph is disconnected.
    pub(crate) fn largest_size(self, graph: &Graph) -> usize {
        match self {
            // A vertex that is not stored is still a graphlet of size 1.
            Self::Vertex => graph.stored_count().max(graph.vertex_count().min(1)),
            Self::Edge => graph.edge_count(),
            Self::Tree => graph.edge_count().min(graph.stored_count().saturating_sub(1)),
        }
    }
}

impl Query {
    /// Returns the query for all graphlets of one kind and size, with directions and colours ignored.
    pub fn all(kind: Kind, k: usize) -> Self {
        Self { kind, k, containing: None, directed: false, colored: false }
    }

    /// Returns the shapes in `selection` that a graphlet of this kind and size can have.
    pub fn applicable_shapes(&self, selection: &Selection) -> Selection {
        selection.filter_shapes(|shape| self.kind.graphlet_size(shape) == Some(self.k))
    }

    /// Returns the *marks* of `graph`, meaning its directions and colours, as far as they distinguish this query's
    /// shapes. If colours count, fails when a shape of this size has too many vertices or colours to encode.
    pub fn marks<'a>(&self, graph: &'a Graph) -> Result<&'a Marks, RunError> {
        let marks = graph.marks(self.directed, self.colored);
        match self.kind {
            _ if !self.colored => {}
            Kind::Vertex => check_colors_fit(&marks.encoding, self.k.max(1))?,
            Kind::Edge | Kind::Tree => check_colors_of_edge_sets_fit(marks.encoding.color_widths, self.k)?,
        }
        Ok(marks)
    }

    /// Returns the greatest possible distance between two vertices of a graphlet, which a path attains. A graphlet has
    /// at most one more vertex than this.
    pub fn radius(&self) -> usize {
        self.k.saturating_sub(usize::from(self.kind == Kind::Vertex))
    }

    /// Returns `false` if a check in O(1) shows that searching the adjacency lists is pointless: k is 0 or too large
    /// for `graph`, or the `containing` vertex is not stored.
    ///
    /// There are then no graphlets, except that a vertex that is not stored is a vertex graphlet of size 1.
    pub fn needs_search(&self, graph: &Graph) -> bool {
        let size_fits = (1..=self.kind.largest_size(graph)).contains(&self.k);
        size_fits && self.containing.is_none_or(|vertex| (vertex as usize) < graph.stored_count())
    }
}
