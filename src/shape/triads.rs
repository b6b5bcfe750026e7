//! The customary codes, numbers and names of small directed graphs.
//!
//! A *triad* is a directed graph of three vertices. There are 16, of which 13 are connected.

use std::sync::LazyLock;

use super::canonical::canonical;
use super::canonical_directed::greatest_matrix;
use super::small_graph::SmallGraph;
use crate::numeric::bit_positions;

struct Triad {
    /// The code of Davis and Leinhardt: the numbers of mutual, one-way and unconnected pairs, and a letter if needed.
    code: &'static str,
    /// The number in Benson, Gleich and Leskovec, *Higher-order organization of complex networks*.
    benson_code: &'static str,
    /// Each arc as two digits, tail first.
    arcs: &'static str,
    /// `None` for the members of a family such as `chain` or `clique`, which `names.rs` names.
    name: Option<&'static str>,
}

#[rustfmt::skip]
const TRIADS: [Triad; 13] = [
    Triad { code: "021D", benson_code: "M8", arcs: "01 02", name: None },
    Triad { code: "021U", benson_code: "M10", arcs: "10 20", name: None },
    Triad { code: "021C", benson_code: "M9", arcs: "01 12", name: None },
    Triad { code: "111D", benson_code: "M12", arcs: "01 10 21", name: Some("mutual-in") },
    Triad { code: "111U", benson_code: "M11", arcs: "01 10 12", name: Some("mutual-out") },
    Triad { code: "030T", benson_code: "M5", arcs: "01 02 12", name: Some("feed-forward-loop") },
    Triad { code: "030C", benson_code: "M1", arcs: "01 12 20", name: None },
    Triad { code: "201", benson_code: "M13", arcs: "01 10 12 21", name: Some("mutual-v") },
    Triad { code: "120D", benson_code: "M6", arcs: "01 02 12 21", name: Some("regulated-mutual") },
    Triad { code: "120U", benson_code: "M7", arcs: "10 20 12 21", name: Some("regulating-mutual") },
    Triad { code: "120C", benson_code: "M2", arcs: "01 12 02 20", name: Some("mutual-cascade") },
    Triad { code: "210", benson_code: "M3", arcs: "01 12 21 02 20", name: Some("semi-clique") },
    Triad { code: "300", benson_code: "M4", arcs: "01 10 12 21 02 20", name: None },
];

/// Returns the three triads that are not connected, each with its code and in its canonical numbering.
fn disconnected_triads() -> impl Iterator<Item = (&'static str, SmallGraph)> {
    let arcs = [[0, 1], [1, 0]];
    let triad = move |arc_count| canonical(SmallGraph::from_edges(3, true, arcs.into_iter().take(arc_count)));
    ["003", "012", "102"].into_iter().zip((0..3).map(triad))
}

/// The named directed graphs of other sizes: the name, the number of vertices, and the arcs.
const OTHER_NAMED: [(&str, usize, &str); 4] = [
    ("arc", 2, "01"),
    ("mutual", 2, "01 10"),
    ("bi-fan", 4, "02 03 12 13"),
    ("bi-parallel", 4, "01 02 13 23"),
];

/// The graphs of [`TRIADS`] in their canonical numbering, for lookups by equality.
static CANONICAL: LazyLock<[SmallGraph; 13]> =
    LazyLock::new(|| TRIADS.map(|triad| canonical(SmallGraph::from_digits(3, true, triad.arcs))));

/// Returns the directed graphs that have a name of their own, as opposed to that of a family.
pub fn named() -> impl Iterator<Item = (&'static str, SmallGraph)> {
    let triads = TRIADS.into_iter().filter_map(|triad| Some((triad.name?, 3, triad.arcs)));
    triads
        .chain(OTHER_NAMED)
        .map(|(name, vertices, arcs)| (name, SmallGraph::from_digits(vertices, true, arcs)))
}

/// Returns the code of Davis and Leinhardt for a triad, which must be in its canonical numbering: the one
/// that [`canonical`] gives, in which isomorphic graphs are equal.
pub fn triad_code(canonical_graph: SmallGraph) -> Option<&'static str> {
    if !canonical_graph.is_directed() || canonical_graph.vertex_count() != 3 {
        return None;
    }
    let connected = TRIADS.iter().map(|triad| triad.code).zip(CANONICAL.iter().copied());
    connected.chain(disconnected_triads()).find(|&(_, known)| known == canonical_graph).map(|(code, _)| code)
}

/// Returns the triad with a code such as `030T` or `M5`, in either case.
pub fn from_triad_code(code: &str) -> Option<SmallGraph> {
    let has_code =
        |triad: &Triad| [triad.code, triad.benson_code].iter().any(|known| known.eq_ignore_ascii_case(code));
    let connected = TRIADS.iter().position(has_code).map(|index| CANONICAL[index]);
    connected.or_else(|| disconnected_triads().find(|&(known, _)| known == code).map(|(_, graph)| graph))
}

/// Returns the number that the program mfinder gives a directed graph: its adjacency matrix as a binary number, in the
/// numbering that makes it least. That is the complement of the greatest matrix of the complement graph.
pub fn mfinder_number(graph: SmallGraph) -> u64 {
    let (vertices, rows) = (graph.vertex_count(), graph.adjacency_rows());
    let all_but = |vertex: usize| ((1u16 << vertices) - 1) ^ 1 << vertex;
    let complement: Vec<u16> = (0..vertices).map(|vertex| all_but(vertex) ^ rows[vertex]).collect();
    let complete: u64 = (0..vertices).map(|vertex| u64::from(all_but(vertex)) << (vertex * vertices)).sum();
    complete ^ greatest_matrix(&complement).0
}

/// Returns the directed graph whose adjacency matrix is `number`, with the arc from `u` to `v` as bit
/// `u * vertices + v`. Returns `None` if that has a loop or needs more `vertices`. `vertices` must be from 1 to 7.
pub fn from_mfinder_number(number: u64, vertices: usize) -> Option<SmallGraph> {
    let arcs = || bit_positions(number).map(|bit| [bit / vertices, bit % vertices]);
    arcs().all(|[u, v]| u < vertices && u != v).then(|| SmallGraph::from_edges(vertices, true, arcs()))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn bensons_codes_name_the_triads_of_his_paper() {
        let m1_to_m7 = [
            "01 12 20",
            "01 10 12 20",
            "01 10 12 21 02",
            "01 10 12 21 02 20",
            "01 12 02",
            "20 21 01 10",
            "02 12 01 10",
        ];
        let m8_to_m13 = ["01 02", "10 02", "10 20", "01 10 02", "01 10 20", "01 10 02 20"];
        for (number, arcs) in (1..).zip(m1_to_m7.into_iter().chain(m8_to_m13)) {
            let expected = canonical(SmallGraph::from_digits(3, true, arcs));
            assert_eq!(from_triad_code(&format!("m{number}")), Some(expected), "M{number}");
        }
        assert_eq!(from_triad_code("M14"), None);
    }
}
