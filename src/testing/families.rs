//! The edge lists of well-known graphs, whose subgraph counts have closed forms or that are hard cases for a search.
//!
//! Vertices are numbered from 0 without gaps. The unit tests use these graphs, and `benches/compare/main.rs` compiles
//! this file into the benchmark by its path, so it must not import anything from the crate.

/// Each edge as its two endpoints, in either order.
pub type Edges = Vec<[u32; 2]>;

/// Returns the path 0 - 1 - ... on `n` vertices.
pub fn path(n: u32) -> Edges {
    (1..n).map(|v| [v - 1, v]).collect()
}

/// Returns the cycle 0 - 1 - ... - 0 on `n` vertices, at least three.
pub fn cycle(n: u32) -> Edges {
    (0..n).map(|v| [v, (v + 1) % n]).collect()
}

/// Returns the star whose centre is vertex 0.
pub fn star(leaves: u32) -> Edges {
    (1..=leaves).map(|leaf| [0, leaf]).collect()
}

/// Returns the complete graph on `n` vertices.
pub fn clique(n: u32) -> Edges {
    (0..n).flat_map(|v| (0..v).map(move |u| [u, v])).collect()
}

/// Returns a cycle on `rim` vertices, with one more vertex, the last, that is adjacent to all of them.
pub fn wheel(rim: u32) -> Edges {
    cycle(rim).into_iter().chain((0..rim).map(|v| [v, rim])).collect()
}

/// Returns the complete bipartite graph K(2, n), in which the vertices 0 and 1 are adjacent to the `n` others.
pub fn two_hubs(n: u32) -> Edges {
    (2..n + 2).flat_map(|v| [[0, v], [1, v]]).collect()
}

/// Returns the grid of `rows` by `columns` vertices, numbered row by row.
pub fn grid(rows: u32, columns: u32) -> Edges {
    let horizontal = (0..rows * columns).filter(|v| (v + 1) % columns != 0).map(|v| [v, v + 1]);
    let vertical = (columns..rows * columns).map(|v| [v - columns, v]);
    horizontal.chain(vertical).collect()
}

/// Returns a clique on `head` vertices, at least one, with a path of `tail` more vertices attached to its last vertex.
pub fn lollipop(head: u32, tail: u32) -> Edges {
    clique(head).into_iter().chain((head..head + tail).map(|v| [v - 1, v])).collect()
}

/// Returns a path on `teeth` vertices, with one leaf attached to each.
pub fn comb(teeth: u32) -> Edges {
    path(teeth).into_iter().chain((0..teeth).map(|v| [v, teeth + v])).collect()
}

/// Returns a preferential attachment (Barabási-Albert) graph on `n` vertices, at least two, in which the early vertices
/// become hubs.
///
/// Each new vertex gets `edges_per_vertex` edges to earlier ones, drawn in proportion to their degrees. The draws are
/// independent, so the list may repeat an edge. The seed is fixed, and tests rely on the graphs that it gives.
pub fn preferential(n: u32, edges_per_vertex: usize) -> Edges {
    let mut random = fastrand::Rng::with_seed(7);
    let mut edges = vec![[0, 1]];
    for v in 2..n {
        // A vertex occurs among the endpoints as often as its degree. The edges of `v` itself are left out.
        let earlier_endpoints = 2 * edges.len();
        for _ in 0..edges_per_vertex {
            edges.push([edges.as_flattened()[random.usize(..earlier_endpoints)], v]);
        }
    }
    edges
}
