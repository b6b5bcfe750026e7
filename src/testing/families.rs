//! Graphs with a known structure, and random ones that are hard in different ways.

use proptest::prelude::*;

use crate::graph::Graph;

pub type Edges = Vec<[u32; 2]>;

pub fn graph(edges: &[[u32; 2]]) -> Graph {
    Graph::numbered(edges.as_flattened().iter().max().map_or(0, |&last| last as usize + 1), edges)
}

pub fn path(n: u32) -> Edges {
    (1..n).map(|v| [v - 1, v]).collect()
}

pub fn cycle(n: u32) -> Edges {
    (0..n).map(|v| [v, (v + 1) % n]).collect()
}

pub fn star(leaves: u32) -> Edges {
    (1..=leaves).map(|leaf| [0, leaf]).collect()
}

pub fn clique(n: u32) -> Edges {
    (0..n).flat_map(|v| (0..v).map(move |u| [u, v])).collect()
}

pub fn wheel(rim: u32) -> Edges {
    cycle(rim).into_iter().chain((0..rim).map(|v| [v, rim])).collect()
}

/// K(2, n).
pub fn two_hubs(n: u32) -> Edges {
    (2..n + 2).flat_map(|v| [[0, v], [1, v]]).collect()
}

pub fn grid(rows: u32, columns: u32) -> Edges {
    let across = (0..rows * columns).filter(|v| (v + 1) % columns != 0).map(|v| [v, v + 1]);
    across.chain((columns..rows * columns).map(|v| [v - columns, v])).collect()
}

pub fn lollipop(head: u32, tail: u32) -> Edges {
    clique(head).into_iter().chain((head..head + tail).map(|v| [v - 1, v])).collect()
}

pub fn comb(teeth: u32) -> Edges {
    path(teeth).into_iter().chain((0..teeth).map(|v| [v, teeth + v])).collect()
}

/// Each new vertex links to `links` old ones, picked in proportion to their degrees.
pub fn preferential(n: u32, links: usize) -> Edges {
    let mut random = fastrand::Rng::with_seed(7);
    let mut edges = vec![[0, 1]];
    for v in 2..n {
        let ends = 2 * edges.len();
        for _ in 0..links {
            edges.push([edges.as_flattened()[random.usize(..ends)], v]);
        }
    }
    edges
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
