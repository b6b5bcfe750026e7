//! Which graphlets a search is for.

use crate::diagnostic::RunError;
use crate::graph::{Graph, Marks, Vertex};
use crate::shape::{Selection, Shape, check_room};

/// What a graphlet is made of: vertex ids for induced subgraphs, edge ids otherwise.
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

/// Which graphlets are wanted.
#[derive(Clone, Copy, Debug)]
pub struct Query {
    /// Their kind.
    pub kind: Kind,
    /// Their size.
    pub k: usize,
    /// A vertex that they must hold or touch.
    pub containing: Option<Vertex>,
    /// Whether their shapes heed the graph's directions.
    pub directed: bool,
    /// Whether they heed its colours.
    pub colored: bool,
}

impl Kind {
    /// The size of a graphlet with this `shape`, if one can have it.
    pub(crate) fn size_of(self, shape: Shape) -> Option<usize> {
        let (vertices, edges) = (shape.vertex_count(), shape.edges().len());
        match self {
            Self::Vertex => Some(vertices),
            Self::Edge => Some(edges),
            Self::Tree => (edges < vertices).then_some(edges),
        }
    }

    /// A size past which `graph` surely has no graphlet.
    pub(crate) fn largest_size(self, graph: &Graph) -> usize {
        match self {
            Self::Vertex => graph.stored().max(graph.vertex_count().min(1)),
            Self::Edge => graph.edge_count(),
            Self::Tree => graph.edge_count().min(graph.stored().saturating_sub(1)),
        }
    }
}

impl Query {
    /// All of one kind and size.
    pub fn all(kind: Kind, k: usize) -> Self {
        Self { kind, k, containing: None, directed: false, colored: false }
    }

    /// Those of `shapes` that its graphlets can have.
    pub fn among(&self, shapes: &Selection) -> Selection {
        shapes.only(|shape| self.kind.size_of(shape) == Some(self.k))
    }

    /// What tells its shapes apart in `graph`. Fails if that has too many colours for them.
    pub fn marks<'a>(&self, graph: &'a Graph) -> Result<&'a Marks, RunError> {
        let marks = graph.marks(self.directed, self.colored);
        if self.colored { check_room(&marks.alphabet, self.radius() + 1).map(|()| marks) } else { Ok(marks) }
    }

    /// Whether the size is within what `graph` could hold.
    pub fn is_possible(&self, graph: &Graph) -> bool {
        (1..=self.kind.largest_size(graph)).contains(&self.k)
    }

    /// How far a graphlet can reach from any of its vertices.
    pub fn radius(&self) -> usize {
        self.k.saturating_sub(usize::from(self.kind == Kind::Vertex))
    }

    /// Whether there may be a graphlet with an edge, which is what a search is for.
    pub fn needs_search(&self, graph: &Graph) -> bool {
        self.is_possible(graph) && self.containing.is_none_or(|vertex| (vertex as usize) < graph.stored())
    }
}
