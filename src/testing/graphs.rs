//! Graphs to test on: given ones, all small ones, and random ones.

use proptest::prelude::*;

use super::families::{Edges, clique};
use crate::graph::Graph;

pub fn graph(edges: &[[u32; 2]]) -> Graph {
    Graph::numbered(edges.as_flattened().iter().max().map_or(0, |&last| last as usize + 1), edges)
}

/// The graph with these arcs, on the vertices `0..vertices`.
pub fn digraph(vertices: usize, arcs: &[[u32; 2]]) -> Graph {
    Graph::try_numbered(vertices, arcs, true).unwrap()
}

/// Every graph on the numbered vertices `0..n`.
pub fn all_graphs(n: u32) -> impl Iterator<Item = Graph> {
    let pairs = clique(n);
    (0..1u32 << pairs.len()).map(move |subset| {
        let edges: Edges =
            (0..).zip(&pairs).filter(|(bit, _)| subset >> bit & 1 == 1).map(|(_, &pair)| pair).collect();
        Graph::numbered(n as usize, &edges)
    })
}

/// Forests of chains and hubs, renumbered at random, with some extra edges: rich in bridges, cut
/// vertices and short cycles.
pub fn tangled(vertices: usize, extra_edges: usize) -> impl Strategy<Value = Edges> {
    (2..=vertices).prop_flat_map(move |n| {
        let order = Just((0..n as u32).collect::<Vec<_>>()).prop_shuffle();
        let parents = prop::collection::vec((0..10u8, any::<prop::sample::Index>()), n - 1);
        let extras = prop::collection::vec([0..n, 0..n], 0..=extra_edges);
        (order, parents, extras).prop_map(|(order, parents, extras)| {
            let attach = |(v, (style, any)): (usize, (u8, prop::sample::Index))| match style {
                0 => None,
                1..=4 => Some([v - 1, v]),
                5 | 6 => Some([0, v]),
                _ => Some([any.index(v), v]),
            };
            (1..)
                .zip(parents)
                .filter_map(attach)
                .chain(extras)
                .map(|ends| ends.map(|end| order[end]))
                .collect()
        })
    })
}

/// The graph with these edges or arcs, and random colours from this many for its vertices and its edges, or none for 0.
pub fn colored(vertices: usize, pairs: &[[u32; 2]], directed: bool, counts: [u32; 2], seed: u64) -> Graph {
    let (mut graph, mut random) =
        (Graph::try_numbered(vertices, pairs, directed).unwrap(), fastrand::Rng::with_seed(seed));
    let mut names =
        |count: u32, items: usize| Vec::from_iter((0..items).map(|_| format!("c{}", random.u32(..count))));
    if counts[0] > 0 {
        graph.color_vertices((0..).zip(names(counts[0], vertices).iter().map(String::as_str))).unwrap();
    }
    if counts[1] > 0 {
        let pairs = Vec::from_iter(graph.pairs());
        graph
            .color_edges(pairs.iter().copied().zip(names(counts[1], pairs.len()).iter().map(String::as_str)))
            .unwrap();
    }
    graph
}
