//! Reading the pattern of `graphlets match -f FILE`.
//!
//! The file holds either *terms*, such as `a>b b>c a!>c` (two arcs and a forbidden one), or a graph in any input
//! format, whose edges are the pattern.

use std::io::Read;
use std::path::Path;

use anyhow::{Context, Result};

use super::args::InputArgs;
use super::console::Console;
use crate::api::{Error, Graph, Pattern, Reader};
use crate::input::{display_name, quoted_list};
use crate::pattern::Terms;

/// Reads the pattern at `path`, or on standard input if that is `None`. `input` has the flags for reading the
/// *network*, the graph that is searched.
///
/// The outer error means that the file cannot be read (exit code 1), and the inner one that the pattern makes no sense
/// (a usage error).
pub fn read(path: Option<&Path>, input: &InputArgs, console: Console) -> Result<Result<Pattern, Error>> {
    let name = display_name(path);
    let mut bytes = Vec::new();
    match path {
        Some(path) => std::fs::File::open(path).and_then(|mut file| file.read_to_end(&mut bytes)),
        None => std::io::stdin().read_to_end(&mut bytes),
    }
    .with_context(|| name.clone())?;
    if let Ok(text) = std::str::from_utf8(&bytes) {
        // Text that begins like terms is not tried as a graph, so that a typo gets an error about the term.
        let from_terms = Pattern::new(text);
        if from_terms.is_ok() || Terms::looks_like_terms(text) {
            return Ok(from_terms);
        }
    }
    // A regular file is read by its path, since its extension helps to detect the format. A pipe can be read only once.
    let read_graph = |reader: &Reader| match path.filter(|path| path.is_file()) {
        Some(path) => reader.read(path),
        None => reader.read_from(&bytes[..], &name),
    };
    let mut reader = Reader::new().directed(input.directed).strict(input.strict);
    let mut graph = read_graph(&reader.clone().collecting_attribute_names())?;
    warn_of_unused_attributes(&name, &graph, input, console);
    // The pattern takes its colours from the same attributes as the network. Each is tried in turn, and kept if the
    // pattern's file has it.
    type SetColors = fn(Reader, String) -> Reader;
    let color_flags: [(_, SetColors, _); 2] = [
        (&input.vertex_colors, Reader::vertex_colors, "vertices"),
        (&input.edge_colors, Reader::edge_colors, "edges"),
    ];
    for (attribute, set_colors, noun) in color_flags {
        let Some(attribute) = attribute.clone() else { continue };
        let colored_reader = set_colors(reader.clone(), attribute);
        match read_graph(&colored_reader) {
            Ok(colored_graph) => (graph, reader) = (colored_graph, colored_reader),
            Err(error) => {
                console.note(&format!(
                    "the pattern's {noun} may have any colour, since it gives them none: {error}"
                ));
            }
        }
    }
    console.report_reading(&name, &graph);
    Ok(Pattern::from_graph(&graph))
}

/// Warns if the vertices or the edges of the pattern's `graph` have attributes, and no flag makes colours of any.
fn warn_of_unused_attributes(name: &str, graph: &Graph, input: &InputArgs, console: Console) {
    let Some([of_edges, of_vertices]) =
        graph.provenance.as_ref().map(|provenance| &provenance.attribute_names)
    else {
        return;
    };
    for (attributes, colors, noun, flag) in [
        (of_vertices, &input.vertex_colors, "vertices", "--vertex-colors"),
        (of_edges, &input.edge_colors, "edges", "--edge-colors"),
    ] {
        if !attributes.is_empty() && colors.is_none() {
            let attributes = quoted_list(attributes.iter().map(String::as_bytes));
            console.warn(&format!(
                "{name}: the pattern's {noun} have values ({attributes}) that are ignored; {flag} makes a match agree in one"
            ));
        }
    }
}
