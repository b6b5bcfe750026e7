//! The cells that hold the colours of a shape.

use anyhow::{Context, Result};

use super::format::Format;
use super::label;
use crate::graph::Palette;
use crate::input::quoted;

pub const COLOR_COLUMNS: [&str; 2] = ["vertex_colors", "edge_colors"];

/// Those of the columns that a `palette` has colours for.
pub fn color_columns(palette: &Palette) -> impl Iterator<Item = &'static str> + use<> {
    let given = [&palette.vertices, &palette.edges].map(Option::is_some);
    COLOR_COLUMNS.into_iter().zip(given).filter_map(|(column, is_given)| is_given.then_some(column))
}

/// Appends the cell for some `names`: an array in JSON, and otherwise words that are quoted as labels are.
pub fn write(names: &[&str], format: Format, out: &mut Vec<u8>) {
    let (start, is_json) = (out.len(), format == Format::Jsonl);
    out.extend(is_json.then_some(b'['));
    for (nth, name) in names.iter().enumerate() {
        out.extend((nth > 0).then_some(if is_json { b',' } else { b' ' }));
        match format {
            Format::Csv => label::write(name, Format::Text, out),
            _ => label::write_in_one_cell(name, format, out),
        }
    }
    out.extend(is_json.then_some(b']'));
    if format == Format::Csv {
        let words = out.split_off(start);
        label::write(&String::from_utf8_lossy(&words), format, out);
    }
}

/// The names in such a `cell`, which in CSV has lost its own quotes.
pub fn read(cell: &str, format: Format) -> Result<Vec<String>> {
    match format {
        Format::Jsonl => serde_json::from_str(cell)
            .ok()
            .with_context(|| format!("{} is not a list of colours", quoted(cell))),
        _ => {
            let words =
                split_outside_quotes(if format == Format::Csv { label::from_csv(cell) } else { cell }, ' ');
            Ok(words.filter(|word| !word.is_empty()).map(label::from_text).collect())
        }
    }
}

pub fn split_outside_quotes(text: &str, separator: char) -> impl Iterator<Item = &str> {
    let mut is_quoted = false;
    text.split(move |c: char| {
        is_quoted ^= c == '"';
        c == separator && !is_quoted
    })
}
