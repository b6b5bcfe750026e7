//! Writes the result of `graphlets compare`: a square table with the distance between each two graphs.
//!
//! ```text
//! graph,a.txt,b.txt
//! a.txt,0,1.23457
//! b.txt,1.23457,0
//! ```
//!
//! The column names are users' text and need quoting. So this table does not go through `TableWriter`, which writes
//! column names as they are.

use std::ops::ControlFlow::{self, Continue};

use super::format::Format;
use super::label;
use super::table_writer::{GRAPH_COLUMN, TableOutput};
use crate::api::Distances;

/// Writes `distances` to the target of `output`, in its format. Breaks if a write has failed.
pub fn write_distances(distances: &Distances, output: TableOutput) -> ControlFlow<()> {
    let TableOutput { format, target, .. } = output;
    let separator = format.cell_separator();
    let quote = |name: &str| {
        let mut cell = Vec::new();
        label::write_escaping_breaks(name, format, &mut cell);
        String::from_utf8_lossy(&cell).into_owned()
    };
    let names = Vec::from_iter(distances.names().iter().map(|name| quote(name)));
    let columns = [&[quote(GRAPH_COLUMN)], &names[..]].concat();
    if format != Format::Jsonl {
        target.write((columns.join(separator) + "\n").as_bytes())?;
    }
    for (row, name) in names.iter().enumerate() {
        let mut cells = vec![name.clone()];
        cells.extend((0..names.len()).map(|column| format_distance(distances.get(row, column))));
        let line = if format == Format::Jsonl {
            let fields = Vec::from_iter(columns.iter().zip(cells).map(|(key, cell)| format!("{key}:{cell}")));
            format!("{{{}}}", fields.join(separator))
        } else {
            cells.join(separator)
        };
        target.write((line + "\n").as_bytes())?;
    }
    Continue(())
}

/// Formats `distance` to six significant digits, without an exponent or trailing zeros.
fn format_distance(distance: f64) -> String {
    format!("{distance:.5e}").parse().unwrap_or(f64::NAN).to_string()
}
