//! All shapes of a size, from those of the size before.

use foldhash::HashSet;

use super::unlabeled::Shape;
use crate::numeric::CompactSort;

/// The most vertices at which all shapes are listed, without directions and with them. The next sizes have 261,080 and 1,530,843.
pub fn largest_listed(directed: bool) -> usize {
    if directed { 5 } else { 8 }
}

/// How a shape gets larger. Every connected shape has a vertex, and an edge, that it stays connected without.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Growth {
    Vertex,
    Leaf,
    Edge,
}

/// The different shapes that some `shapes` can grow into, by their strings.
pub fn grown(shapes: &[Shape], growth: Growth) -> Vec<Shape> {
    let mut larger = HashSet::default();
    for shape in shapes {
        let (pattern, vertices) = (shape.pattern(), shape.vertex_count());
        let masks = (1..1u16 << (vertices * pattern.link_bits()))
            .filter(|mask| growth == Growth::Vertex || mask.is_power_of_two());
        larger.extend(masks.map(|mask| Shape::of(pattern.with_vertex(mask))));
        let pairs = (0..vertices).flat_map(|v| (0..v).map(move |u| (u, v)));
        let open = pairs.filter(|&(u, v)| growth == Growth::Edge && !pattern.has_edge(u, v));
        larger.extend(open.map(|(u, v)| Shape::of(pattern.with_edge(u, v))));
    }
    let mut larger = Vec::from_iter(larger);
    larger.compact_sort_by_key(Shape::sort_key);
    larger
}
