//! The edges of graphs with a known structure. The benchmark uses them too.

pub type Edges = Vec<[u32; 2]>;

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
