//! Writing and parsing small graphs as graph6 and digraph6 strings, Brendan McKay's formats.
//!
//! Each character is a 6-bit value plus 63. The first value is the number of vertices. The rest are the bits of the
//! adjacency matrix, highest bit first, padded with zeros. A digraph6 string begins with an extra `&`. So the triangle
//! is `Bw`: 3 + 63, and `0b111000` + 63.

use super::small_graph::{SmallGraph, max_vertices};

const BITS_PER_CHARACTER: usize = 6;

/// The character of the value 0.
const ZERO: u8 = b'?';

/// Returns the pairs of vertices in the order of their bits: graph6 has each vertex with every earlier one, and
/// digraph6 the whole matrix row by row, diagonal included.
pub fn pairs_in_order(vertices: usize, directed: bool) -> impl Iterator<Item = [usize; 2]> {
    (0..vertices).flat_map(move |u| (0..if directed { vertices } else { u }).map(move |v| [u, v]))
}

/// Returns the string of `graph` in its present numbering.
pub fn encode(graph: SmallGraph) -> String {
    let mut values = vec![graph.vertex_count() as u8];
    for (bit, [u, v]) in pairs_in_order(graph.vertex_count(), graph.is_directed()).enumerate() {
        let index = 1 + bit / BITS_PER_CHARACTER;
        values.resize(index + 1, 0);
        values[index] |=
            u8::from(graph.has_edge(u, v)) << (BITS_PER_CHARACTER - 1 - bit % BITS_PER_CHARACTER);
    }
    let prefix = graph.is_directed().then_some('&');
    prefix.into_iter().chain(values.into_iter().map(|value| char::from(ZERO + value))).collect()
}

/// Parses a string. Returns `None` if it is malformed, or its graph has a loop, no vertex or too many for a
/// [`SmallGraph`].
pub fn decode(text: &str) -> Option<SmallGraph> {
    let directed = text.starts_with('&');
    let (first, rest) = text.as_bytes()[usize::from(directed)..].split_first()?;
    let vertices = usize::from(first.checked_sub(ZERO)?);
    if !(1..=max_vertices(directed)).contains(&vertices) {
        return None;
    }
    let bits_of = |byte: &u8| {
        let value = byte.wrapping_sub(ZERO);
        (0..BITS_PER_CHARACTER).rev().map(move |bit| value >> bit & 1 == 1)
    };
    let edges = pairs_in_order(vertices, directed)
        .zip(rest.iter().flat_map(bits_of))
        .filter_map(|([u, v], is_set)| (is_set && u != v).then_some([u, v]));
    // Encoding it again catches a wrong length, bad characters, loops and padding that is not zero.
    Some(SmallGraph::from_edges(vertices, directed, edges)).filter(|&graph| encode(graph) == text)
}
