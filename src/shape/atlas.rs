//! The customary names and numbers of small shapes.
//!
//! The numbers G0 to G29 and the orbits 0 to 72 are Nataša Pržulj's, as ORCA uses them. The orbits of
//! edges, 0 to 67, are numbered as in ORCA.

use crate::numeric::Arithmetic;
use std::sync::LazyLock;

use super::canonical::{canonical, canonical_order};
use super::small_graph::SmallGraph;

/// The most vertices of a numbered shape.
pub const LARGEST_IN_ATLAS: usize = 5;

/// A shape with its number's place in [`ATLAS`].
pub struct Entry {
    pub name: Option<&'static str>,
    /// Two digits an edge.
    edges: &'static str,
    /// The orbit of each vertex.
    pub orbits: &'static [u8],
    /// The orbit of each edge, unless there is only one.
    pub edge_orbits: &'static [u8],
}

const fn entry(
    name: &'static str,
    edges: &'static str,
    orbits: &'static [u8],
    edge_orbits: &'static [u8],
) -> Entry {
    Entry { name: if name.is_empty() { None } else { Some(name) }, edges, orbits, edge_orbits }
}

/// G0 to G29: by vertices, then by edges.
#[rustfmt::skip]
pub const ATLAS: [Entry; 30] = [
    entry("edge", "01", &[0, 0], &[]),
    entry("path", "02 12", &[1, 1, 2], &[0, 0]),
    entry("triangle", "01 02 12", &[3, 3, 3], &[1, 1, 1]),
    entry("path", "03 12 23", &[4, 4, 5, 5], &[2, 2, 3]),
    entry("star", "03 13 23", &[6, 6, 6, 7], &[4, 4, 4]),
    entry("cycle", "01 03 12 23", &[8, 8, 8, 8], &[5, 5, 5, 5]),
    entry("paw", "03 12 13 23", &[9, 10, 10, 11], &[6, 7, 8, 8]),
    entry("diamond", "02 03 12 13 23", &[12, 12, 13, 13], &[9, 9, 9, 9, 10]),
    entry("clique", "01 02 03 12 13 23", &[14, 14, 14, 14], &[11, 11, 11, 11, 11, 11]),
    entry("path", "03 12 24 34", &[15, 15, 16, 16, 17], &[12, 12, 13, 13]),
    entry("fork", "03 14 24 34", &[18, 19, 19, 20, 21], &[14, 15, 15, 16]),
    entry("star", "04 14 24 34", &[22, 22, 22, 22, 23], &[17, 17, 17, 17]),
    entry("bull", "04 13 23 24 34", &[24, 24, 25, 26, 26], &[18, 18, 19, 19, 20]),
    entry("tadpole", "01 14 23 24 34", &[27, 28, 29, 29, 30], &[21, 22, 23, 24, 24]),
    entry("cricket", "04 14 23 24 34", &[31, 31, 32, 32, 33], &[25, 25, 26, 27, 27]),
    entry("cycle", "01 04 12 23 34", &[34, 34, 34, 34, 34], &[28, 28, 28, 28, 28]),
    entry("banner", "04 12 13 24 34", &[35, 36, 37, 37, 38], &[29, 30, 30, 31, 31]),
    entry("dart", "04 13 14 23 24 34", &[39, 40, 40, 41, 42], &[32, 33, 34, 33, 34, 35]),
    entry("butterfly", "01 04 14 23 24 34", &[43, 43, 43, 43, 44], &[36, 37, 37, 36, 37, 37]),
    entry("kite", "02 13 14 23 24 34", &[45, 46, 47, 48, 48], &[38, 39, 39, 40, 40, 41]),
    entry("biclique", "03 04 13 14 23 24", &[49, 49, 49, 50, 50], &[42, 42, 42, 42, 42, 42]),
    entry("house", "01 03 14 23 24 34", &[51, 51, 52, 53, 53], &[43, 44, 44, 45, 45, 46]),
    entry("book", "03 04 13 14 23 24 34", &[54, 54, 54, 55, 55], &[47, 47, 47, 47, 47, 47, 48]),
    entry("lollipop", "04 12 13 14 23 24 34", &[56, 57, 57, 57, 58], &[49, 50, 50, 51, 50, 51, 51]),
    entry("gem", "03 04 12 14 23 24 34", &[59, 59, 60, 60, 61], &[52, 53, 52, 53, 54, 55, 55]),
    entry("", "01 02 13 14 23 24 34", &[62, 63, 63, 64, 64], &[56, 56, 57, 57, 57, 57, 58]),
    entry("", "03 04 12 13 14 23 24 34", &[65, 66, 66, 67, 67], &[59, 59, 60, 61, 61, 61, 61, 62]),
    entry("wheel", "01 03 04 12 14 23 24 34", &[68, 68, 68, 68, 69], &[63, 63, 64, 63, 64, 63, 64, 64]),
    entry("", "02 03 04 12 13 14 23 24 34", &[70, 70, 71, 71, 71], &[65, 65, 65, 65, 65, 65, 66, 66, 66]),
    entry("clique", "01 02 03 04 12 13 14 23 24 34", &[72, 72, 72, 72, 72], &[67, 67, 67, 67, 67, 67, 67, 67, 67, 67]),
];

pub(super) static CANONICAL: LazyLock<[SmallGraph; 30]> =
    LazyLock::new(|| ATLAS.map(|entry| canonical(entry.pattern())));

/// The pattern with these `edges`, each written as two digits.
pub(super) fn from_digits(vertices: usize, directed: bool, edges: &str) -> SmallGraph {
    let ends = edges.split(' ').map(|edge| [0, 1].map(|end| usize::from(edge.as_bytes()[end] - b'0')));
    SmallGraph::from_edges(vertices, directed, ends)
}

impl Entry {
    pub fn pattern(&self) -> SmallGraph {
        from_digits(self.orbits.len(), false, self.edges)
    }

    /// How often the shape occurs, given each orbit's count summed over all vertices. `None` if the
    /// sums end before its orbits.
    pub fn occurrences(&self, sums: &[u128], arithmetic: Arithmetic) -> Option<u128> {
        let orbit = self.orbits[0];
        let vertices = self.orbits.iter().filter(|&&other| other == orbit).count();
        let sum = *sums.get(usize::from(orbit))?;
        // A shard may credit a graphlet to only some of its vertices.
        Some(if arithmetic == Arithmetic::Exact {
            sum / vertices as u128
        } else {
            arithmetic.divide(sum, vertices as u128)
        })
    }
}

/// The number of orbits of the shapes with at most `k` vertices.
pub fn orbit_count(k: usize) -> usize {
    let last = ATLAS.iter().rfind(|entry| entry.orbits.len() <= k).and_then(|entry| entry.orbits.last());
    last.map_or(0, |&last| usize::from(last) + 1)
}

/// The same for the orbits of edges.
pub fn edge_orbit_count(k: usize) -> usize {
    let orbits = ATLAS.iter().filter(|entry| entry.orbits.len() <= k).flat_map(|entry| entry.edge_orbits);
    orbits.max().map_or(0, |&last| usize::from(last) + 1)
}

/// The entry of `pattern`, if it is connected and has 2 to 5 vertices, and what each vertex is called there.
fn find(pattern: SmallGraph) -> Option<(&'static Entry, [u8; LARGEST_IN_ATLAS])> {
    let order = canonical_order(pattern);
    let entry = &ATLAS[number(pattern.renumbered(&order))?];
    let mut names = [0; LARGEST_IN_ATLAS];
    for (&vertex, &name) in order.iter().zip(&canonical_order(entry.pattern())).take(pattern.vertices()) {
        names[usize::from(vertex)] = name;
    }
    Some((entry, names))
}

/// The orbit of each vertex of such a `pattern`.
pub fn orbits_of(pattern: SmallGraph) -> Option<[u8; LARGEST_IN_ATLAS]> {
    find(pattern).map(|(entry, names)| names.map(|name| entry.orbits[usize::from(name)]))
}

/// The orbit of its edge between two vertices.
pub fn edge_orbit_of(pattern: SmallGraph, ends: [usize; 2]) -> Option<usize> {
    let (entry, names) = find(pattern)?;
    let [u, v] = ends.map(|end| u32::from(names[end]));
    let nth = entry.pattern().edges().iter().position(|&edge| edge == [u.min(v), u.max(v)])?;
    entry.edge_orbits.get(nth).map(|&orbit| orbit.into())
}

/// The number of a pattern in its canonical numbering.
pub(super) fn number(shape: SmallGraph) -> Option<usize> {
    CANONICAL.iter().position(|&known| known == shape)
}
