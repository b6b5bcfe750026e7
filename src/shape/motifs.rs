//! The customary codes and numbers of directed shapes.

use std::sync::LazyLock;

use super::atlas::from_digits;
use super::canonical::canonical;
use super::matrix::greatest_matrix;
use super::small_graph::SmallGraph;
use crate::numeric::ones;

/// The triads of Davis and Leinhardt: each one's code, its arcs, and its name unless it is of a family.
const TRIADS: [(&str, &str, &str); 13] = [
    ("021D", "01 02", ""),
    ("021U", "10 20", ""),
    ("021C", "01 12", ""),
    ("111D", "01 10 21", "mutual-in"),
    ("111U", "01 10 12", "mutual-out"),
    ("030T", "01 02 12", "feed-forward-loop"),
    ("030C", "01 12 20", ""),
    ("201", "01 10 12 21", "mutual-v"),
    ("120D", "01 02 12 21", "regulated-mutual"),
    ("120U", "10 20 12 21", "regulating-mutual"),
    ("120C", "01 12 02 20", "mutual-cascade"),
    ("210", "01 12 21 02 20", "semi-clique"),
    ("300", "01 10 12 21 02 20", ""),
];

/// The other three triads.
pub const UNCONNECTED_TRIADS: [&str; 3] = ["003", "012", "102"];

static CANONICAL: LazyLock<[SmallGraph; 13]> =
    LazyLock::new(|| TRIADS.map(|(_, arcs, _)| canonical(from_digits(3, true, arcs))));

/// The directed shapes that have a name of their own.
pub fn named() -> impl Iterator<Item = (&'static str, SmallGraph)> {
    let others = [
        ("arc", 2, "01"),
        ("mutual", 2, "01 10"),
        ("bi-fan", 4, "02 03 12 13"),
        ("bi-parallel", 4, "01 02 13 23"),
    ];
    let triads =
        TRIADS.into_iter().filter(|(.., name)| !name.is_empty()).map(|(_, arcs, name)| (name, 3, arcs));
    triads.chain(others).map(|(name, vertices, arcs)| (name, from_digits(vertices, true, arcs)))
}

/// The code of a pattern in its canonical numbering.
pub fn triad_code(shape: SmallGraph) -> Option<&'static str> {
    Some(TRIADS[CANONICAL.iter().position(|&known| known == shape)?].0)
}

pub fn triad(code: &str) -> Option<SmallGraph> {
    Some(CANONICAL[TRIADS.iter().position(|(known, ..)| known.eq_ignore_ascii_case(code))?])
}

/// mfinder's number is the least adjacency matrix of a shape, which is the greatest of its complement.
pub fn mfinder_number(pattern: SmallGraph) -> u64 {
    let vertices = pattern.vertices();
    let others = |vertex: usize| ((1u16 << vertices) - 1) ^ 1 << vertex;
    let rows = pattern.rows();
    let complement: Vec<u16> = (0..vertices).map(|vertex| others(vertex) ^ rows[vertex]).collect();
    let complete: u64 = (0..vertices).map(|vertex| u64::from(others(vertex)) << (vertex * vertices)).sum();
    complete ^ greatest_matrix(&complement).0
}

/// The pattern with this many `vertices` whose adjacency matrix is `number`, unless that has a loop.
pub fn from_mfinder_number(number: u64, vertices: usize) -> Option<SmallGraph> {
    let arcs = || ones(number).map(|bit| [bit / vertices, bit % vertices]);
    arcs().all(|[u, v]| u < vertices && u != v).then(|| SmallGraph::from_edges(vertices, true, arcs()))
}
