//! A graph as an edge list that reads back as itself.

use anyhow::{Context, Result};

use crate::api::Graph;
use crate::graph::Palette;
use crate::input::{guesses_go_right, mark_of_sides};
use crate::memory::load;

/// Headers to try, since any of their words may be labels.
const HEADERS: [[&str; 2]; 3] = [["source", "target"], ["from", "to"], ["vertex1", "vertex2"]];

/// A row for each edge or arc of `graph`. There is a header only over colours, and where the bare rows would be misread.
/// Two sides are marked by a comment, and the first comes first in a row wherever directions allow.
pub fn edge_list(graph: &Graph) -> Result<Vec<u8>> {
    let (inner, mut rows) = (&graph.graph, String::new());
    let (forward, mut back): (Vec<_>, Vec<_>) = inner.pairs().partition(|&[u, _]| !inner.is_second(u));
    let is_directed = graph.arc_count().is_some();
    back.iter_mut().filter(|_| !is_directed).for_each(|pair| pair.reverse());
    let mark =
        inner.has_sides().then(|| mark_of_sides((is_directed && !back.is_empty()).then_some(forward.len())));
    let Palette { vertices, edges } = &*inner.colors().palette;
    let pairs = forward.iter().chain(&back).copied();
    let label = |end: u32| inner.labels().stored(end as usize);
    // The labels of second ends lie all over a large graph, and are fetched many at a time.
    let fetch =
        |some: &&[[u32; 2]]| load(some.iter().map(|&[_, v]| label(v).bytes().next().map_or(0, u32::from)));
    for &[u, v] in forward.chunks(64).chain(back.chunks(64)).inspect(fetch).flatten() {
        let edge = edges.iter().map(|names| &names[usize::from(inner.edge_color(u, v))][..]);
        let ends =
            vertices.iter().flat_map(|names| [u, v].map(|end| &names[usize::from(inner.color(end))][..]));
        for cell in [u, v].map(label).into_iter().chain(edge).chain(ends) {
            match cell.contains(|c: char| c.is_whitespace() || ",;|\"#%{".contains(c)) {
                true => rows += &format!("\"{}\"\t", cell.replace('"', "\"\"")),
                false => rows.extend([cell, "\t"]),
            }
        }
        rows.replace_range(rows.len() - 1.., "\n");
    }
    let colors = String::from_iter(
        [edges.as_ref().map(|_| "\tcolor"), vertices.as_ref().map(|_| "\tsource_color\ttarget_color")]
            .into_iter()
            .flatten(),
    );
    let labels = pairs.map(|ends| ends.map(label));
    let headers = HEADERS.into_iter().filter(|&names| labels.clone().all(|ends| ends != names));
    let headers = headers.map(|[first, second]| format!("{first}\t{second}{colors}\n"));
    (colors.is_empty().then(String::new).into_iter().chain(headers))
        .find_map(|header| {
            let text = [mark.as_deref().unwrap_or_default(), &header, &rows].concat().into_bytes();
            (rows.is_empty() || guesses_go_right(&text, !header.is_empty(), labels.clone())).then_some(text)
        })
        .context("the labels of this graph cannot be written as an edge list that reads back")
}
