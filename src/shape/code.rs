//! Patterns as graph6 and digraph6 strings.

use super::small_graph::{MAX_DIRECTED_VERTICES, MAX_SHAPE_VERTICES, SmallGraph};

/// The pairs of vertices in the order of the bits: the columns of the upper triangle, or all rows.
pub fn cells(vertices: usize, directed: bool) -> impl Iterator<Item = [usize; 2]> {
    (0..vertices).flat_map(move |a| (0..if directed { vertices } else { a }).map(move |b| [a, b]))
}

pub fn encode(pattern: SmallGraph) -> String {
    let vertices = pattern.vertices();
    let mut values = vec![vertices as u8];
    for (nth, [u, v]) in cells(vertices, pattern.is_directed()).enumerate() {
        values.resize(2 + nth / 6, 0);
        values[1 + nth / 6] |= u8::from(pattern.has_edge(u, v)) << (5 - nth % 6);
    }
    pattern
        .is_directed()
        .then_some('&')
        .into_iter()
        .chain(values.into_iter().map(|value| char::from(63 + value)))
        .collect()
}

/// The pattern that is written as `text`, unless it has a loop or too many vertices.
pub fn decode(text: &str) -> Option<SmallGraph> {
    let directed = text.starts_with('&');
    let (first, rest) = text.as_bytes()[usize::from(directed)..].split_first()?;
    let vertices = usize::from(first.checked_sub(63)?);
    if !(1..=if directed { MAX_DIRECTED_VERTICES } else { MAX_SHAPE_VERTICES }).contains(&vertices) {
        return None;
    }
    let bits =
        rest.iter().flat_map(|byte| (0..6).rev().map(move |bit| byte.wrapping_sub(63) >> bit & 1 == 1));
    let edges =
        cells(vertices, directed).zip(bits).filter_map(|([u, v], set)| (set && u != v).then_some([u, v]));
    Some(SmallGraph::from_edges(vertices, directed, edges)).filter(|&pattern| encode(pattern) == text)
}
