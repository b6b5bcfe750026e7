//! The pattern of `graphlets match`: an argument, or a file of terms or with a graph.

use std::io::Read;
use std::path::Path;

use anyhow::{Context, Result};

use super::args::InputArgs;
use super::messages::Messages;
use crate::api::{Error, Graph, Pattern, Reader};
use crate::input::display_name;
use crate::pattern::Terms;

/// The pattern in the file at `path`, or on standard input. The outer error is that of a file which cannot be read, and the inner
/// that of a pattern which makes no sense.
pub fn read(path: Option<&Path>, input: &InputArgs, messages: Messages) -> Result<Result<Pattern, Error>> {
    let (name, mut bytes) = (display_name(path), Vec::new());
    match path {
        Some(path) => std::fs::File::open(path).and_then(|mut file| file.read_to_end(&mut bytes)),
        None => std::io::stdin().read_to_end(&mut bytes),
    }
    .with_context(|| name.clone())?;
    if let Ok(text) = std::str::from_utf8(&bytes) {
        let written = Pattern::new(text);
        if written.is_ok() || Terms::is_begun_by(text) {
            return Ok(written);
        }
    }
    let read = |reader: &Reader| match path.filter(|path| path.is_file()) {
        Some(path) => reader.read(path),
        None => reader.read_from(&bytes[..], &name),
    };
    let mut reader = Reader::new().directed(input.directed).strict(input.strict);
    let mut graph: Graph = read(&reader)?;
    // The pattern takes its colours from the same values as the graph, as far as it has them.
    type Paint = fn(Reader, String) -> Reader;
    let sorts: [(_, Paint, _); 2] = [
        (&input.vertex_colors, Reader::vertex_colors, "vertices"),
        (&input.edge_colors, Reader::edge_colors, "edges"),
    ];
    for (value, paint, sort) in sorts {
        let Some(colored) = value.clone().map(|value| paint(reader.clone(), value)) else { continue };
        match read(&colored) {
            Ok(found) => (graph, reader) = (found, colored),
            Err(error) => messages.note(&format!(
                "the pattern's {sort} may have any colour, since it gives them none: {error}"
            )),
        }
    }
    messages.of_reading(&name, &graph);
    graph.warnings().iter().for_each(|warning| messages.warn(&format!("{name}: {warning}")));
    Ok(Pattern::from_graph(&graph))
}
