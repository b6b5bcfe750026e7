//! Graphs for the unit tests: from a list of edges, all graphs of a small size, and random ones.
//!
//! The vertices are always `0..n`, and each has its number as its label. Building a graph drops loops and repeated
//! edges, so a list of edges may have both.

use proptest::prelude::*;

use super::families::{Edges, clique};
use crate::graph::Graph;

/// Returns the undirected graph with these `edges`, on the vertices from 0 to the largest endpoint.
pub fn graph(edges: &[[u32; 2]]) -> Graph {
    let vertex_count = edges.as_flattened().iter().max().map_or(0, |&largest| largest as usize + 1);
    Graph::numbered(vertex_count, edges)
}

/// Returns the directed graph with these `arcs`, each as `[tail, head]`.
pub fn digraph(vertex_count: usize, arcs: &[[u32; 2]]) -> Graph {
    Graph::try_numbered(vertex_count, arcs, true).unwrap()
}

/// Returns all 2^(n(n-1)/2) undirected graphs on the vertices `0..n`, including isomorphic and disconnected ones. `n`
/// must be at most 8.
pub fn all_graphs(n: u32) -> impl Iterator<Item = Graph> {
    let pairs = clique(n);
    (0..1u32 << pairs.len()).map(move |subset| {
        let edges: Edges =
            (0..).zip(&pairs).filter(|(bit, _)| subset >> bit & 1 == 1).map(|(_, &pair)| pair).collect();
        Graph::numbered(n as usize, &edges)
    })
}

/// Returns a proptest strategy for the edges of a random forest on 2 to `max_vertices` vertices, with up to
/// `max_extra_edges` uniformly random edges added, and the vertices renumbered at random.
///
/// The forest has long paths and a hub. So with few extra edges, the graphs are rich in bridges, cut vertices and short
/// cycles, which are the special cases of the searches. With many, they are dense.
pub fn forest_with_extra_edges(max_vertices: usize, max_extra_edges: usize) -> impl Strategy<Value = Edges> {
    (2..=max_vertices).prop_flat_map(move |n| {
        let renumbering = Just((0..n as u32).collect::<Vec<_>>()).prop_shuffle();
        // For each vertex but 0, a ten-sided die for how it is attached, and a random earlier vertex.
        let attachments = prop::collection::vec((0..10u8, any::<prop::sample::Index>()), n - 1);
        let extra_edges = prop::collection::vec([0..n, 0..n], 0..=max_extra_edges);
        (renumbering, attachments, extra_edges).prop_map(|(renumbering, attachments, extra_edges)| {
            let edge_to_parent = |(v, (die, earlier)): (usize, (u8, prop::sample::Index))| match die {
                0 => None,                 // starts a new tree
                1..=4 => Some([v - 1, v]), // extends a path
                5 | 6 => Some([0, v]),     // joins the hub
                _ => Some([earlier.index(v), v]),
            };
            (1..)
                .zip(attachments)
                .filter_map(edge_to_parent)
                .chain(extra_edges)
                .map(|edge| edge.map(|endpoint| renumbering[endpoint]))
                .collect()
        })
    })
}

/// Returns the graph with these `edges`, or arcs if `directed`, with uniformly random colours named `c0`, `c1`, ...
///
/// The vertices draw from `vertex_colors` names, and the edges from `edge_colors`. With 0, they stay uncoloured.
pub fn with_random_colors(
    vertex_count: usize,
    edges: &[[u32; 2]],
    directed: bool,
    [vertex_colors, edge_colors]: [u32; 2],
    seed: u64,
) -> Graph {
    let mut graph = Graph::try_numbered(vertex_count, edges, directed).unwrap();
    let mut random = fastrand::Rng::with_seed(seed);
    let mut draw_names = |color_count: u32, length: usize| {
        Vec::from_iter((0..length).map(|_| format!("c{}", random.u32(..color_count))))
    };
    if vertex_colors > 0 {
        let names = draw_names(vertex_colors, vertex_count);
        graph.color_vertices((0..).zip(names.iter().map(String::as_str))).unwrap();
    }
    if edge_colors > 0 {
        let distinct_edges = Vec::from_iter(graph.pairs());
        let names = draw_names(edge_colors, distinct_edges.len());
        graph.color_edges(distinct_edges.iter().copied().zip(names.iter().map(String::as_str))).unwrap();
    }
    graph
}
