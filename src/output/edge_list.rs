//! A graph as an edge list that reads back as itself.

use anyhow::{Context, Result};

use crate::api::{Graph, Reader};
use crate::graph::Palette;
use crate::input::mark_of_sides;

/// Headers to try, since any of their words may be labels.
const HEADERS: [&str; 3] = ["source\ttarget", "from\tto", "vertex1\tvertex2"];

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
    for [u, v] in forward.into_iter().chain(back) {
        let edge = edges.iter().map(|names| &names[usize::from(inner.edge_color(u, v))][..]);
        let ends =
            vertices.iter().flat_map(|names| [u, v].map(|end| &names[usize::from(inner.color(end))][..]));
        for cell in [u, v].map(|end| inner.labels().stored(end as usize)).into_iter().chain(edge).chain(ends)
        {
            match cell.contains(|c: char| c.is_whitespace() || ",;|\"#%{".contains(c)) {
                true => rows += &format!("\"{}\"\t", cell.replace('"', "\"\"")),
                false => rows.extend([cell, "\t"]),
            }
        }
        rows.replace_range(rows.len() - 1.., "\n");
    }
    let colors =
        [edges.as_ref().map(|_| "\tcolor"), vertices.as_ref().map(|_| "\tsource_color\ttarget_color")];
    let headers = HEADERS
        .map(|ends| String::from_iter([ends].into_iter().chain(colors.into_iter().flatten()).chain(["\n"])));
    let headers = (!inner.has_colors()).then_some("").into_iter().chain(headers.iter().map(String::as_str));
    let reader = Reader::new().directed(is_directed);
    let mut doubtful = None;
    for text in
        headers.map(|header| [mark.as_deref().unwrap_or_default(), header, &rows].concat().into_bytes())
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
