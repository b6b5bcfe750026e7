//! Writes and parses the cells of the columns `vertex_colors` and `edge_colors`, which tables and listings have if the
//! graph has colours (named kinds of vertices or edges). A cell lists the colour of each vertex, or each edge, of a
//! shape.
//!
//! For the colours `red` and `dark blue`, the cell is:
//!
//! ```text
//! text    red "dark blue"          space-separated words, each quoted as a label
//! CSV     "red ""dark blue"""      the words of the text format, quoted again as one label
//! JSON    ["red","dark blue"]
//! ```

use anyhow::{Context, Result};

use super::format::Format;
use super::label;
use crate::graph::Palette;
use crate::input::quoted;

pub const VERTEX_COLORS_COLUMN: &str = "vertex_colors";
pub const EDGE_COLORS_COLUMN: &str = "edge_colors";

/// Which of the two colour columns a table has.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct HasColors {
    pub vertices: bool,
    pub edges: bool,
}

impl HasColors {
    pub const NONE: Self = Self { vertices: false, edges: false };
}

/// Returns the names of the colour columns for a graph with `palette`, in table order: none, one or both.
pub fn color_columns(palette: &Palette) -> impl Iterator<Item = &'static str> + use<> {
    let vertices = palette.vertices.is_some().then_some(VERTEX_COLORS_COLUMN);
    let edges = palette.edges.is_some().then_some(EDGE_COLORS_COLUMN);
    vertices.into_iter().chain(edges)
}

/// Appends the cell that lists the colours `names`.
pub fn write(names: &[&str], format: Format, out: &mut Vec<u8>) {
    let start = out.len();
    let is_json = format == Format::Jsonl;
    if is_json {
        out.push(b'[');
    }
    for (index, name) in names.iter().enumerate() {
        if index > 0 {
            out.push(if is_json { b',' } else { b' ' });
        }
        match format {
            // The quotes around the whole cell protect any tab or line break.
            Format::Csv => label::write(name, Format::Text, out),
            _ => label::write_escaping_breaks(name, format, out),
        }
    }
    if is_json {
        out.push(b']');
    }
    if format == Format::Csv {
        let words = out.split_off(start);
        label::write(&String::from_utf8_lossy(&words), format, out);
    }
}

/// Returns the names in a `cell` that [`write()`] wrote. In CSV, the outer quoting must already have been removed.
pub fn parse(cell: &str, format: Format) -> Result<Vec<String>> {
    if format == Format::Jsonl {
        return serde_json::from_str(cell)
            .ok()
            .with_context(|| format!("{} is not a list of colours", quoted(cell)));
    }
    let words = split_outside_quotes(label::strip_formula_guard(cell, format), ' ');
    Ok(words.filter(|word| !word.is_empty()).map(label::unquote_text).collect())
}

/// Splits `text` at each `separator` that is not between double quotes. The pieces keep their quotes.
pub fn split_outside_quotes(text: &str, separator: char) -> impl Iterator<Item = &str> {
    // `split` passes each character to the closure once, from left to right, so the closure can track the quotes.
    let mut is_in_quotes = false;
    text.split(move |c: char| {
        is_in_quotes ^= c == '"';
        c == separator && !is_in_quotes
    })
}
