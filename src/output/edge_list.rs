//! Formats a graph as a tab-separated edge list, the output of `graphlets shuffle`.
//!
//! Our reader guesses a file's format, delimiter and header, and odd labels can mislead it. So each candidate text is
//! checked against those guesses, and a header is added if the bare rows would be misread.
//!
//! A bipartite graph (one with two *sides*) starts with a comment that says so, and colours add columns and a header:
//!
//! ```text
//! # two sides: first ends and second ends
//! source   target   color
//! bee      clover   visits
//! ```

use anyhow::{Context, Result};

use crate::api::Graph;
use crate::graph::{self, Palette, Vertex};
use crate::input::{format_sides_comment, reads_back_correctly};
use crate::memory::preload;

/// The names to try for the two endpoint columns. There are several because their words may also be labels.
const ENDPOINT_HEADERS: [[&str; 2]; 3] = [["source", "target"], ["from", "to"], ["vertex1", "vertex2"]];

/// Besides white space, the characters that the reader could take for a delimiter, a quote, a comment or another
/// format.
const SPECIAL_CHARACTERS: &str = ",;|\"#%{";

/// The number of rows whose labels are loaded into the cache together.
const ROWS_PER_PRELOAD: usize = 64;

/// Returns an edge list with a row for each edge or arc of `graph`. Fails if it would be misread under every header.
///
/// In a bipartite graph, a row starts with its endpoint on the first side. Arcs that start on the second side cannot be
/// turned around, so they come last, and the opening comment gives the number of rows before them.
pub fn edge_list(graph: &Graph) -> Result<Vec<u8>> {
    let is_directed = graph.arc_count().is_some();
    let graph = &graph.inner;
    // `pairs` yields each arc as `[from, to]`, or each edge once. Without sides, all count as from the first side.
    let (from_first_side, mut from_second_side): (Vec<_>, Vec<_>) =
        graph.pairs().partition(|&[u, _]| !graph.is_on_second_side(u));
    if !is_directed {
        from_second_side.iter_mut().for_each(|edge| edge.reverse());
    }
    let sides_comment = if graph.has_sides() {
        format_sides_comment((is_directed && !from_second_side.is_empty()).then_some(from_first_side.len()))
    } else {
        String::new()
    };
    let mut rows = String::new();
    append_rows(graph, &from_first_side, &mut rows);
    append_rows(graph, &from_second_side, &mut rows);

    let palette = &graph.colors().palette;
    let mut color_columns = String::new();
    if palette.edges.is_some() {
        color_columns += "\tcolor";
    }
    if palette.vertices.is_some() {
        color_columns += "\tsource_color\ttarget_color";
    }
    let label_pairs = (from_first_side.iter().chain(&from_second_side))
        .map(|edge| edge.map(|endpoint| graph.labels().get_stored(endpoint as usize)));
    // Try no header first, unless the colour columns need their names. Skip any header that equals a row.
    let no_header = color_columns.is_empty().then(String::new);
    let headers = ENDPOINT_HEADERS
        .into_iter()
        .filter(|&names| label_pairs.clone().all(|labels| labels != names))
        .map(|[first, second]| format!("{first}\t{second}{color_columns}\n"));
    (no_header.into_iter().chain(headers))
        .find_map(|header| {
            let text = [&sides_comment[..], &header, &rows].concat().into_bytes();
            let reads_back =
                rows.is_empty() || reads_back_correctly(&text, !header.is_empty(), label_pairs.clone());
            reads_back.then_some(text)
        })
        .context("the labels of this graph cannot be written as an edge list that reads back")
}

/// Appends a row for each of `edges`: the two labels, then any colour of the edge, then any colours of the endpoints.
fn append_rows(graph: &graph::Graph, edges: &[[Vertex; 2]], rows: &mut String) {
    let Palette { vertices: vertex_palette, edges: edge_palette } = &*graph.colors().palette;
    let label = |vertex: Vertex| graph.labels().get_stored(vertex as usize);
    for chunk in edges.chunks(ROWS_PER_PRELOAD) {
        // The labels of second endpoints are scattered in memory. Touching them in one loop overlaps the cache misses.
        preload(chunk.iter().map(|&[_, v]| label(v).bytes().next().map_or(0, u32::from)));
        for &[u, v] in chunk {
            let edge_color = edge_palette.iter().map(|names| &names[usize::from(graph.edge_color(u, v))][..]);
            let endpoint_colors = vertex_palette.iter().flat_map(|names| {
                [u, v].map(|endpoint| &names[usize::from(graph.vertex_color(endpoint))][..])
            });
            for field in [u, v].map(label).into_iter().chain(edge_color).chain(endpoint_colors) {
                if field.contains(|c: char| c.is_whitespace() || SPECIAL_CHARACTERS.contains(c)) {
                    *rows += &format!("\"{}\"\t", field.replace('"', "\"\""));
                } else {
                    rows.extend([field, "\t"]);
                }
            }
            // The newline replaces the last tab.
            rows.pop();
            rows.push('\n');
        }
    }
}
