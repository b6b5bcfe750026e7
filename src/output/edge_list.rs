//! A graph as an edge list that reads back as itself.

use anyhow::{Context, Result};

use crate::api::{Graph, Reader};
use crate::input::mark_of_sides;

/// Headers to try, since any of their words may be labels.
const HEADERS: [&str; 3] = ["source\ttarget\n", "from\tto\n", "vertex1\tvertex2\n"];

/// A row for each edge or arc of `graph`. There is a header only where the bare rows would be misread.
/// Two sides are marked by a comment, and the first comes first in a row wherever directions allow.
pub fn edge_list(graph: &Graph) -> Result<Vec<u8>> {
    let (inner, mut rows) = (&graph.graph, String::new());
    let (forward, mut back): (Vec<_>, Vec<_>) = inner.pairs().partition(|&[u, _]| !inner.is_second(u));
    let is_directed = graph.arc_count().is_some();
    back.iter_mut().filter(|_| !is_directed).for_each(|pair| pair.reverse());
    let mark =
        inner.has_sides().then(|| mark_of_sides((is_directed && !back.is_empty()).then_some(forward.len())));
    let labels = forward.into_iter().chain(back).flatten().map(|end| inner.labels().stored(end as usize));
    for (label, end) in labels.zip(['\t', '\n'].into_iter().cycle()) {
        match label.contains(|c: char| c.is_whitespace() || ",;|\"#%{".contains(c)) {
            true => rows += &format!("\"{}\"", label.replace('"', "\"\"")),
            false => rows += label,
        }
        rows.push(end);
    }
    let reader = Reader::new().directed(is_directed);
    let mut doubtful = None;
    for text in std::iter::once("")
        .chain(HEADERS)
        .map(|header| [mark.as_deref().unwrap_or_default(), header, &rows].concat().into_bytes())
    {
        match reader.read_from(&text[..], "the shuffled graph") {
            Ok(again) if !have_same_edges(&again, graph) => {}
            Ok(again) if again.warnings().is_empty() => return Ok(text),
            Ok(_) => _ = doubtful.get_or_insert(text),
            Err(_) => {}
        }
    }
    doubtful.context("the labels of this graph cannot be written as an edge list that reads back")
}

/// The order of labels can change when vertices without edges are left out.
fn have_same_edges(read: &Graph, written: &Graph) -> bool {
    fn sorted(graph: &Graph) -> Vec<[&str; 2]> {
        let is_directed = graph.arc_count().is_some();
        let mut edges: Vec<_> =
            graph.edges().map(|[u, v]| if is_directed { [u, v] } else { [u.min(v), u.max(v)] }).collect();
        edges.sort_unstable();
        edges
    }
    read.edges().eq(written.edges()) || sorted(read) == sorted(written)
}
