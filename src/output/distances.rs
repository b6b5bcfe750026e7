//! The square table of the distances between graphs.

use std::ops::ControlFlow;

use super::format::Format;
use super::label;
use super::rows::{GRAPH_COLUMN, Page};
use crate::api::Distances;

/// Its columns are users' names, so it is not written as other tables are.
pub fn write_distances(distances: &Distances, Page { format, target, .. }: Page) -> ControlFlow<()> {
    let written = |name: &str| {
        let mut cell = Vec::new();
        label::write_in_one_cell(name, format, &mut cell);
        String::from_utf8_lossy(&cell).into_owned()
    };
    let names = Vec::from_iter(distances.names().iter().map(|name| written(name)));
    let (columns, separator) =
        ([&[written(GRAPH_COLUMN)], &names[..]].concat(), if format == Format::Text { "\t" } else { "," });
    if format != Format::Jsonl {
        target.write((columns.join(separator) + "\n").as_bytes())?;
    }
    names.iter().enumerate().try_for_each(|(row, name)| {
        let figure = |column: usize| {
            format!("{:.5e}", distances.get(row, column)).parse().unwrap_or(f64::NAN).to_string()
        };
        let cells = [name.clone()].into_iter().chain((0..names.len()).map(figure));
        let line = match format {
            Format::Jsonl => format!(
                "{{{}}}",
                Vec::from_iter(columns.iter().zip(cells).map(|(key, cell)| format!("{key}:{cell}")))
                    .join(",")
            ),
            _ => Vec::from_iter(cells).join(separator),
        };
        target.write((line + "\n").as_bytes())
    })
}
