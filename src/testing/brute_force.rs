//! Graphlets by their definition: every subset is tried.

use std::collections::HashMap;

use crate::enumerate::{Kind, Query};
use crate::graph::{Color, Graph, OUTWARD, Vertex};
use crate::shape::{Shape, SmallGraph};

/// The positions of the set bits.
pub fn members(set: u64) -> impl Iterator<Item = usize> + Clone {
    (0..64 - set.leading_zeros() as usize).filter(move |bit| set >> bit & 1 == 1)
}

/// The vertices of a graphlet.
pub fn vertices(graph: &Graph, kind: Kind, graphlet: u64) -> u64 {
    match kind {
        Kind::Vertex => graphlet,
        _ => edges(graph, kind, graphlet).fold(0, |set, [u, v]| set | 1 << u | 1 << v),
    }
}

/// The edges of a graphlet.
pub fn edges(graph: &Graph, kind: Kind, graphlet: u64) -> impl Iterator<Item = [Vertex; 2]> + Clone {
    let is_in = move |&(edge, &[u, v]): &(usize, &[Vertex; 2])| match kind {
        Kind::Vertex => graphlet >> u & graphlet >> v & 1 == 1,
        _ => graphlet >> edge & 1 == 1,
    };
    graph.edges().iter().enumerate().filter(is_in).map(|(_, &ends)| ends)
}

/// All graphlets of each size from 0 to one past the largest, ascending.
pub fn graphlets(graph: &Graph, kind: Kind) -> Vec<Vec<u64>> {
    graphlets_of_sizes(graph, kind, |_| true)
}

fn graphlets_of_sizes(graph: &Graph, kind: Kind, is_wanted: impl Fn(usize) -> bool) -> Vec<Vec<u64>> {
    let items = if kind == Kind::Vertex { graph.stored() } else { graph.edge_count() };
    let mut by_size = vec![Vec::new(); items + 2];
    for subset in (1..1u64 << items).filter(|subset| is_wanted(subset.count_ones() as usize)) {
        let vertices = vertices(graph, kind, subset);
        if kind == Kind::Tree && vertices.count_ones() != subset.count_ones() + 1 {
            continue;
        }
        let (mut before, mut reached) = (0, 1 << vertices.trailing_zeros());
        while before != reached && reached != vertices {
            before = reached;
            for ends in edges(graph, kind, subset).map(|[u, v]| 1 << u | 1 << v) {
                reached |= if reached & ends == 0 { 0 } else { ends };
            }
        }
        if reached == vertices {
            by_size[subset.count_ones() as usize].push(subset);
        }
    }
    by_size
}

/// The shape of a graphlet of `query`.
pub fn shape(graph: &Graph, query: Query, graphlet: u64) -> Shape {
    let vertices = vertices(graph, query.kind, graphlet);
    let local = |vertex: u32| (vertices & ((1 << vertex) - 1)).count_ones() as usize;
    let edges = edges(graph, query.kind, graphlet).flat_map(|[u, v]| [[u, v], [v, u]]);
    let arcs = edges.filter(|&[u, v]| graph.link(u, v) & OUTWARD != 0).map(|arc| arc.map(local));
    Shape::of(SmallGraph::from_edges(vertices.count_ones() as usize, query.directed, arcs))
}

/// The graphlets of `query` by shape, ascending.
pub fn by_shape(graph: &Graph, query: Query) -> HashMap<Shape, Vec<u64>> {
    let mut groups = HashMap::<_, Vec<_>>::new();
    for &graphlet in
        graphlets_of_sizes(graph, query.kind, |k| k == query.k).get(query.k).into_iter().flatten()
    {
        if query.containing.is_none_or(|vertex| vertices(graph, query.kind, graphlet) >> vertex & 1 == 1) {
            groups.entry(shape(graph, query, graphlet)).or_default().push(graphlet);
        }
    }
    groups
}

/// A shape with the least colours of its vertices and then of its edges, over all numberings that give it.
pub type Colored = (Shape, [Vec<Color>; 2]);

/// That of a graphlet of `query`, and the orders of its vertices that give it.
pub fn colored_shape(graph: &Graph, query: Query, graphlet: u64) -> (Colored, Vec<Vec<Vertex>>) {
    let (shape, edges) = (shape(graph, query, graphlet), Vec::from_iter(edges(graph, query.kind, graphlet)));
    let is_arc = |u: Vertex, v: Vertex| {
        edges.contains(&[u.min(v), u.max(v)]) && (!query.directed || graph.link(u, v) & OUTWARD != 0)
    };
    let all = Vec::from_iter(members(vertices(graph, query.kind, graphlet)).map(|vertex| vertex as Vertex));
    let mut orders = vec![Vec::<Vertex>::new()];
    for place in 0..all.len() {
        let fits = |order: &[Vertex], v: Vertex| {
            let agrees = |(at, &u): (usize, &Vertex)| {
                u != v
                    && [is_arc(u, v), is_arc(v, u)]
                        == [shape.pattern().has_edge(at, place), shape.pattern().has_edge(place, at)]
            };
            order.iter().enumerate().all(agrees)
        };
        orders = orders
            .iter()
            .flat_map(|order| all.iter().filter(|&&v| fits(order, v)).map(|&v| [&order[..], &[v]].concat()))
            .collect();
    }
    let colors = |order: &Vec<Vertex>| {
        let of_edges =
            shape.edges().into_iter().map(|[u, v]| graph.edge_color(order[u as usize], order[v as usize]));
        [order.iter().map(|&vertex| graph.color(vertex)).collect(), of_edges.collect()]
    };
    let least = orders.iter().map(colors).min().unwrap();
    orders.retain(|order| colors(order) == least);
    ((shape, least), orders)
}
