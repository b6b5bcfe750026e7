//! Reads the native graph format of the LEDA library (`.gw`). Format detection recognises it by its first line.
//!
//! ```text
//! LEDA.GRAPH
//! string          the type of the vertices' data, which is ignored
//! int             the type of the edges' data, which is ignored
//! -2              -1 for directed or -2 for undirected; without this line, the graph is directed
//! 2               the number of vertices, which are numbered from 1
//! |{Ann}|         the data of vertex 1, which is taken as its name
//! |{Bo}|
//! 1               the number of edges
//! 1 2 0 |{5}|     source, target, the reversal edge (ignored), and the data, which becomes the attribute `weight`
//! ```
//!
//! Blank lines and comments may stand anywhere.

use anyhow::{Context, Result, ensure};

use super::named_vertices::{VertexKeys, VertexNames};
use crate::input::collector::Collector;
use crate::input::source::Lines;
use crate::input::text::{parse_natural, quoted, starts_with_ignoring_case, words};

/// The brackets around the data of a vertex or an edge.
const DATA_START: &[u8] = b"|{";
const DATA_END: &[u8] = b"}|";

/// Reads a LEDA file into `collector`, which gathers the graph. Fewer edges than declared is an error, and more is a
/// warning.
pub fn read(lines: &mut Lines, collector: &mut Collector) -> Result<()> {
    let is_undirected = read_header(lines)?;
    let vertices = read_vertices(lines, collector)?;
    let declared_edges = read_count(lines, "the number of edges")?;
    let mut edge_count = 0;
    while let Some(line) = lines.next_content()? {
        let mut words = words(line);
        collector.builder.add_edge(vertices.parse(words.next())?, vertices.parse(words.next())?)?;
        let data = memchr::memmem::find(line, DATA_START)
            .and_then(|start| line[start + DATA_START.len()..].trim_ascii_end().strip_suffix(DATA_END));
        collector.set_edge_attributes([("weight", data.filter(|data| !data.is_empty()))])?;
        edge_count += 1;
    }
    collector.set_all_edges_undirected(is_undirected);
    collector.check_declared_count(declared_edges, edge_count, "edges")
}

/// Consumes the lines before the number of vertices. Returns whether they declare the graph undirected.
fn read_header(lines: &mut Lines) -> Result<bool> {
    let line = required_line(lines, "its first line")?;
    ensure!(
        starts_with_ignoring_case(line, "LEDA.GRAPH"),
        "expected `LEDA.GRAPH`, but found {}",
        quoted(line)
    );
    required_line(lines, "the type of its vertices")?;
    required_line(lines, "the type of its edges")?;
    match required_line(lines, "the number of vertices")? {
        b"-2" => Ok(true),
        b"-1" => Ok(false),
        _ => {
            lines.unread();
            Ok(false)
        }
    }
}

/// Reads the number of vertices and a line for each. Returns the map from vertex numbers to labels. A vertex with an
/// empty name is labelled by its number, and so are all if two would share a label.
fn read_vertices(lines: &mut Lines, collector: &mut Collector) -> Result<VertexKeys> {
    let vertex_count = read_count(lines, "the number of vertices")?;
    // This fails past the limit on vertices, so every vertex number fits in a `u32`.
    let mut names = VertexNames::new(vertex_count, collector)?;
    for number in 1..=vertex_count as u32 {
        let line = lines.next_content()?.with_context(|| {
            format!("the file declares {vertex_count} vertices but has only {}; it seems cut off", number - 1)
        })?;
        let name = line.trim_ascii().strip_prefix(DATA_START).and_then(|rest| rest.strip_suffix(DATA_END));
        let name = name.with_context(|| {
            format!("expected vertex {number} of {vertex_count} as `|{{name}}|`, but found {}", quoted(line))
        })?;
        names.add(number, name.trim_ascii())?;
    }
    names.finish(collector)
}

/// Returns the next line that is neither blank nor a comment, trimmed. `expected` describes it for the error.
fn required_line<'a>(lines: &'a mut Lines<'_>, expected: &str) -> Result<&'a [u8]> {
    let line = lines.next_content()?;
    Ok(line.with_context(|| format!("the LEDA file ends before {expected}; it seems cut off"))?.trim_ascii())
}

/// Reads a line that holds a single number. `expected` describes it for the error.
fn read_count(lines: &mut Lines, expected: &str) -> Result<u64> {
    let line = required_line(lines, expected)?;
    parse_natural(line).with_context(|| format!("expected {expected}, but found {}", quoted(line)))
}
