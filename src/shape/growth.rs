//! Generating all shapes (connected graphs up to isomorphism) of one size from those of the size before.
//!
//! Every connected graph has a vertex whose removal leaves it connected, and every one with an edge has a leaf or an
//! edge on a cycle. So extending all shapes of one size in every way reaches all shapes of the next.

use foldhash::HashSet;

use super::isomorphism_class::Shape;
use crate::numeric::CompactSort;

/// Returns the most vertices for which generating all shapes is practical. The next size has 1,530,843 directed
/// shapes, or 261,080 undirected ones.
pub fn max_generated_vertices(directed: bool) -> usize {
    if directed { 5 } else { 8 }
}

/// What is added to a shape in one step.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Growth {
    /// A vertex with any non-empty set of edges or arcs. This gives the shapes by their number of vertices.
    Vertex,
    /// A vertex with any set of edges or arcs, even none. This also gives the disconnected shapes.
    AnyVertex,
    /// A vertex with one edge. This gives the trees. For undirected shapes only.
    Leaf,
    /// A leaf, or an edge between two vertices that are there. This gives the shapes by their number of edges. For
    /// undirected shapes only.
    Edge,
}

/// Returns the distinct shapes that one step of `growth` makes of `shapes`, sorted by their graph6 strings. `shapes`
/// must be all directed or all undirected, and have room for one more vertex: at most 6 vertices if directed, and
/// otherwise 10.
pub fn grow_shapes(shapes: &[Shape], growth: Growth) -> Vec<Shape> {
    let mut larger = HashSet::default();
    for shape in shapes {
        let adds_any_edges = matches!(growth, Growth::Vertex | Growth::AnyVertex);
        debug_assert!(adds_any_edges || !shape.is_directed());
        let (graph, vertices) = (shape.small_graph(), shape.vertex_count());
        // A mask has one bit for each possible edge of the new vertex, or two bits for its arcs.
        let masks = (u16::from(growth != Growth::AnyVertex)..1u16 << (vertices * graph.link_bits()))
            .filter(|mask| adds_any_edges || mask.is_power_of_two());
        larger.extend(masks.map(|mask| Shape::of(graph.with_vertex(mask))));
        if growth == Growth::Edge {
            let pairs = (0..vertices).flat_map(|v| (0..v).map(move |u| (u, v)));
            let non_edges = pairs.filter(|&(u, v)| !graph.has_edge(u, v));
            larger.extend(non_edges.map(|(u, v)| Shape::of(graph.with_edge(u, v))));
        }
    }
    let mut larger = Vec::from_iter(larger);
    larger.compact_sort_by_key(Shape::sort_key);
    larger
}
