//! The 30 connected undirected graphs of 2 to 5 vertices, with their customary numbers, names and orbits.
//!
//! An *orbit* is a class of vertices, or of edges, that the automorphisms of one such graph exchange. The graph numbers
//! G0 to G29 and the vertex orbits 0 to 72 are Nataša Pržulj's, as ORCA uses them. The edge orbits 0 to 67 are
//! numbered as in ORCA. Users rely on these numbers, so the order of the table is fixed.

use std::sync::LazyLock;

use super::canonical::{canonical, canonical_order};
use super::small_graph::SmallGraph;
use crate::numeric::Arithmetic;

/// The number of vertices of the largest graphs in [`ATLAS`].
pub const LARGEST_IN_ATLAS: usize = 5;

/// One graph of the atlas. Its index in [`ATLAS`] is its Pržulj number.
pub struct AtlasEntry {
    pub name: Option<&'static str>,
    /// The edges in ascending order, each as two digits: `"02 12"` is the path 0 - 2 - 1.
    edges: &'static str,
    /// The orbit of each vertex. The vertices are numbered so that this list ascends.
    pub orbits: &'static [u8],
    /// The orbit of each of the `edges`. Empty for G0, whose edge has no orbit number.
    pub edge_orbits: &'static [u8],
}

/// Builds a row of [`ATLAS`]. An empty `name` means that the graph has none.
const fn entry(
    name: &'static str,
    edges: &'static str,
    orbits: &'static [u8],
    edge_orbits: &'static [u8],
) -> AtlasEntry {
    AtlasEntry { name: if name.is_empty() { None } else { Some(name) }, edges, orbits, edge_orbits }
}

/// G0 to G29, sorted by the number of vertices and then of edges.
#[rustfmt::skip]
pub const ATLAS: [AtlasEntry; 30] = [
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

/// The graphs of [`ATLAS`] in their canonical numbering, for lookups by equality.
pub(super) static CANONICAL: LazyLock<[SmallGraph; 30]> =
    LazyLock::new(|| ATLAS.map(|entry| canonical(entry.small_graph())));

impl AtlasEntry {
    /// Returns the graph in the numbering of this entry, which is not the canonical one.
    pub fn small_graph(&self) -> SmallGraph {
        SmallGraph::from_digits(self.orbits.len(), false, self.edges)
    }

    /// Returns the number of occurrences of this graph in a network, from `sums[orbit]`: the orbit's count added up
    /// over all vertices. Returns `None` if `sums` is too short to cover this graph. The sums and the result are
    /// integers or residues modulo a prime, as `arithmetic` says.
    pub fn occurrences(&self, sums: &[u128], arithmetic: Arithmetic) -> Option<u128> {
        // Each occurrence adds one to the sum for each of its vertices in the orbit.
        let orbit = self.orbits[0];
        let orbit_size = self.orbits.iter().filter(|&&other| other == orbit).count() as u128;
        let sum = *sums.get(usize::from(orbit))?;
        Some(match arithmetic {
            // A shard (one part of a divided job) may count an occurrence at only some of its vertices, so the
            // division can leave a remainder.
            Arithmetic::Exact => sum / orbit_size,
            _ => arithmetic.divide(sum, orbit_size),
        })
    }
}

/// Returns the number of vertex orbits of the graphs with at most `k` vertices: 73 for `k` = 5.
pub fn orbit_count(k: usize) -> usize {
    let last = ATLAS.iter().rfind(|entry| entry.orbits.len() <= k).and_then(|entry| entry.orbits.last());
    last.map_or(0, |&last| usize::from(last) + 1)
}

/// Returns the number of edge orbits of the graphs with at most `k` vertices: 68 for `k` = 5.
pub fn edge_orbit_count(k: usize) -> usize {
    let orbits = ATLAS.iter().filter(|entry| entry.orbits.len() <= k).flat_map(|entry| entry.edge_orbits);
    orbits.max().map_or(0, |&last| usize::from(last) + 1)
}

/// Returns the entry that is isomorphic to `graph`, and an isomorphism: the entry's vertex for each of `graph`'s.
fn find(graph: SmallGraph) -> Option<(&'static AtlasEntry, [u8; LARGEST_IN_ATLAS])> {
    // Element `i` of a canonical order is the vertex that gets the number `i`. Isomorphic graphs are equal when so
    // renumbered, so the vertices at the same position of their two orders correspond.
    let order = canonical_order(graph);
    let entry = &ATLAS[przulj_number(graph.renumbered(&order))?];
    let mut images = [0; LARGEST_IN_ATLAS];
    for (&vertex, &image) in
        order.iter().zip(&canonical_order(entry.small_graph())).take(graph.vertex_count())
    {
        images[usize::from(vertex)] = image;
    }
    Some((entry, images))
}

/// Returns the orbit of each vertex of `graph`, or `None` if the graph is not in the atlas. Elements past the graph's
/// last vertex mean nothing.
pub fn orbits_of(graph: SmallGraph) -> Option<[u8; LARGEST_IN_ATLAS]> {
    find(graph).map(|(entry, images)| images.map(|image| entry.orbits[usize::from(image)]))
}

/// Returns the orbit of the edge between `endpoints`, or `None` if `graph` has no such edge or no edge orbits.
pub fn edge_orbit_of(graph: SmallGraph, endpoints: [usize; 2]) -> Option<usize> {
    let (entry, images) = find(graph)?;
    let [u, v] = endpoints.map(|vertex| u32::from(images[vertex]));
    let index = entry.small_graph().edges().iter().position(|&edge| edge == [u.min(v), u.max(v)])?;
    entry.edge_orbits.get(index).map(|&orbit| orbit.into())
}

/// Returns the index in [`ATLAS`] of a graph, which must be in its canonical numbering.
pub(super) fn przulj_number(canonical_graph: SmallGraph) -> Option<usize> {
    CANONICAL.iter().position(|&known| known == canonical_graph)
}
