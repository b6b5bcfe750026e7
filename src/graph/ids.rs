//! The integer ids of the vertices and edges of a [`Graph`](super::Graph). Both count from 0 without gaps, so they
//! index arrays directly.
//!
//! Ids follow the order of the vertices' *labels* (their names in the input). Sorting a subgraph by ids therefore
//! sorts it for output, without reading any label.

/// A vertex id: the index of the vertex's label among the sorted labels. Always below 2^31.
///
/// Isolated vertices that a file only declares (by a vertex count in its header) are the exception to that order: they
/// come after all other vertices. A [`DegreeOrderedGraph`](super::DegreeOrderedGraph) uses this type for its own ids.
pub type Vertex = u32;

/// An edge id: the index of the edge in [`Graph::edges`](super::Graph::edges), which lists each edge as `[u, v]` with
/// `u < v`, in lexicographic order. Two opposite arcs are one edge.
pub type Edge = u32;
