//! Graphlets and their shapes straight from the definitions, as the reference that tests compare the searches with.
//!
//! A *graphlet* is a connected subgraph, of one of three kinds: k vertices with all edges among them (`Kind::Vertex`),
//! k edges (`Kind::Edge`), or k edges without a cycle (`Kind::Tree`). Its *shape* is its isomorphism class.
//!
//! Here a graphlet is a `u64` bit set of its *items*: vertex ids for the first kind, and indices into `graph.edges()`
//! for the others. Every subset of the items is tried, so a graph should have no more than about 20 of them. Vertex ids
//! must be below 64 for every kind.

use std::collections::HashMap;

use crate::enumerate::{Kind, Query};
use crate::graph::{Color, Graph, OUTWARD, Vertex};
use crate::shape::{ColoredShape, Shape, SmallGraph};

/// Returns the positions of the bits that are set, ascending.
pub fn set_bits(set: u64) -> impl Iterator<Item = usize> + Clone {
    (0..(u64::BITS - set.leading_zeros()) as usize).filter(move |bit| set >> bit & 1 == 1)
}

/// Returns the number of members of `set` below `vertex`. This numbers the vertices of a graphlet from 0.
pub fn rank_in(set: u64, vertex: Vertex) -> usize {
    (set & ((1 << vertex) - 1)).count_ones() as usize
}

/// Returns the vertices of `graphlet` as a bit set.
pub fn vertices(graph: &Graph, kind: Kind, graphlet: u64) -> u64 {
    match kind {
        Kind::Vertex => graphlet,
        _ => edges(graph, kind, graphlet).fold(0, |set, [u, v]| set | 1 << u | 1 << v),
    }
}

/// Returns the edges of `graphlet`, each with its smaller endpoint first.
pub fn edges(graph: &Graph, kind: Kind, graphlet: u64) -> impl Iterator<Item = [Vertex; 2]> + Clone {
    let is_in_graphlet = move |&(index, &[u, v]): &(usize, &[Vertex; 2])| match kind {
        Kind::Vertex => graphlet >> u & graphlet >> v & 1 == 1,
        _ => graphlet >> index & 1 == 1,
    };
    graph.edges().iter().enumerate().filter(is_in_graphlet).map(|(_, &edge)| edge)
}

/// Returns all graphlets of a `kind`. Element k has those of size k, ascending, for k from 0 to one more than the
/// graph's number of items. So the first and the last list are empty.
pub fn graphlets_by_size(graph: &Graph, kind: Kind) -> Vec<Vec<u64>> {
    graphlets_of_sizes(graph, kind, |_| true)
}

/// Like [`graphlets_by_size`], but leaves the list for a size empty unless `includes_size` holds for it.
fn graphlets_of_sizes(graph: &Graph, kind: Kind, includes_size: impl Fn(usize) -> bool) -> Vec<Vec<u64>> {
    let item_count = if kind == Kind::Vertex { graph.stored_count() } else { graph.edge_count() };
    let mut by_size = vec![Vec::new(); item_count + 2];
    for subset in 1..1u64 << item_count {
        let size = subset.count_ones() as usize;
        if includes_size(size) && is_graphlet(graph, kind, subset) {
            by_size[size].push(subset);
        }
    }
    by_size
}

/// Whether the non-empty `subset` of items is connected and, for `Kind::Tree`, has no cycle.
fn is_graphlet(graph: &Graph, kind: Kind, subset: u64) -> bool {
    let vertices = vertices(graph, kind, subset);
    // A connected graph is a tree exactly if it has one vertex more than edges.
    if kind == Kind::Tree && vertices.count_ones() != subset.count_ones() + 1 {
        return false;
    }
    // Spread from the smallest vertex along the edges, until all is reached or a pass adds nothing.
    let mut reached = 1 << vertices.trailing_zeros();
    let mut reached_before = 0;
    while reached != reached_before && reached != vertices {
        reached_before = reached;
        for endpoints in edges(graph, kind, subset).map(|[u, v]| 1 << u | 1 << v) {
            if reached & endpoints != 0 {
                reached |= endpoints;
            }
        }
    }
    reached == vertices
}

/// Returns the uncoloured shape of `graphlet`, with directions if `query` has them.
pub fn shape(graph: &Graph, query: Query, graphlet: u64) -> Shape {
    let vertices = vertices(graph, query.kind, graphlet);
    let both_ways = edges(graph, query.kind, graphlet).flat_map(|[u, v]| [[u, v], [v, u]]);
    // The bit `OUTWARD` is set if there is an arc from `u` to `v`. An undirected edge has both arcs.
    let arcs = both_ways.filter(|&[u, v]| graph.direction(u, v) & OUTWARD != 0);
    let renumbered = arcs.map(|arc| arc.map(|endpoint| rank_in(vertices, endpoint)));
    Shape::of(SmallGraph::from_edges(vertices.count_ones() as usize, query.directed, renumbered))
}

/// Returns the graphlets of `query`, grouped by their uncoloured shapes. Each group ascends.
pub fn graphlets_by_shape(graph: &Graph, query: Query) -> HashMap<Shape, Vec<u64>> {
    let by_size = graphlets_of_sizes(graph, query.kind, |size| size == query.k);
    let mut groups = HashMap::<_, Vec<_>>::new();
    for &graphlet in by_size.get(query.k).into_iter().flatten() {
        if query.containing.is_none_or(|vertex| vertices(graph, query.kind, graphlet) >> vertex & 1 == 1) {
            groups.entry(shape(graph, query, graphlet)).or_default().push(graphlet);
        }
    }
    groups
}

/// An isomorphism class of coloured graphs, like a [`ColoredShape`] but with the colours in plain lists. Among all
/// isomorphisms onto `shape`, the lists are the lexicographically least, comparing the vertices' colours first.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct UnpackedShape {
    pub shape: Shape,
    pub vertex_colors: Vec<Color>,
    /// In the order of [`Shape::edges`].
    pub edge_colors: Vec<Color>,
}

impl From<ColoredShape> for UnpackedShape {
    fn from(colored: ColoredShape) -> Self {
        let [vertex_colors, edge_colors] = colored.colors();
        Self { shape: colored.shape, vertex_colors, edge_colors }
    }
}

/// Returns the coloured shape of `graphlet`, and all isomorphisms that give its colours. An isomorphism is an *order*
/// of the graphlet's vertices, in which element `i` corresponds to vertex `i` of the shape.
///
/// The graph's colours are used even if `query.colored` is false.
pub fn colored_shape(graph: &Graph, query: Query, graphlet: u64) -> (UnpackedShape, Vec<Vec<Vertex>>) {
    let shape = shape(graph, query, graphlet);
    let colors_in_order = |order: &Vec<Vertex>| -> [Vec<Color>; 2] {
        let edge_color = |[u, v]: [u32; 2]| graph.edge_color(order[u as usize], order[v as usize]);
        [
            order.iter().map(|&vertex| graph.vertex_color(vertex)).collect(),
            shape.edges().into_iter().map(edge_color).collect(),
        ]
    };
    let mut orders = isomorphisms(graph, query, graphlet, shape);
    let least_colors = orders.iter().map(colors_in_order).min().unwrap();
    orders.retain(|order| colors_in_order(order) == least_colors);
    let [vertex_colors, edge_colors] = least_colors;
    (UnpackedShape { shape, vertex_colors, edge_colors }, orders)
}

/// Returns every order of the vertices of `graphlet` in which it equals `shape`, ignoring colours.
fn isomorphisms(graph: &Graph, query: Query, graphlet: u64, shape: Shape) -> Vec<Vec<Vertex>> {
    let edges = Vec::from_iter(edges(graph, query.kind, graphlet));
    let vertices = Vec::from_iter(set_bits(vertices(graph, query.kind, graphlet)).map(|bit| bit as Vertex));
    let has_arc = |u: Vertex, v: Vertex| {
        edges.contains(&[u.min(v), u.max(v)]) && (!query.directed || graph.direction(u, v) & OUTWARD != 0)
    };
    let target = shape.small_graph();
    let can_append = |order: &[Vertex], v: Vertex| {
        let position = order.len();
        order.iter().enumerate().all(|(earlier, &u)| {
            u != v
                && has_arc(u, v) == target.has_edge(earlier, position)
                && has_arc(v, u) == target.has_edge(position, earlier)
        })
    };
    // Each round extends every partial order by one vertex, in all ways that agree with the shape.
    let mut orders = vec![Vec::new()];
    for _ in 0..vertices.len() {
        let mut longer_orders = Vec::new();
        for order in &orders {
            for &vertex in vertices.iter().filter(|&&vertex| can_append(order, vertex)) {
                longer_orders.push([&order[..], &[vertex]].concat());
            }
        }
        orders = longer_orders;
    }
    orders
}
