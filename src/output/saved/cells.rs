//! Splits a saved table into rows of text cells, and parses the cells that several kinds of table have. This is the
//! first step of `SavedTable::parse`, and hides from the later steps whether the file was text, CSV or JSON Lines.
//!
//! Cells come out without their quotes, with these exceptions:
//!
//! - A JSON value that is not a string stays JSON, so an empty cell is [`JSON_NULL`] and a list of colours is an array.
//! - In text, a list of colours keeps its quotes, because each word in it has its own.
//! - In CSV, a label keeps the apostrophe that guards it from being run as a spreadsheet formula.

use anyhow::{Context, Result, ensure};
use serde_json::{Map, Value};

use crate::api::NamedShape;
use crate::input::quoted;
use crate::output::colors::{
    self, EDGE_COLORS_COLUMN, HasColors, VERTEX_COLORS_COLUMN, split_outside_quotes,
};
use crate::output::format::Format;
use crate::output::label;
use crate::output::stamp::Stamp;
use crate::output::table_writer::STAMP_COLUMN;
use crate::shape::Shape;

/// The text of an empty cell in JSON Lines.
pub const JSON_NULL: &str = "null";

/// A row whose cells have not been interpreted.
pub struct RawRow {
    /// The row's line in the file, counted from 1, for error messages. In CSV this counts records, not lines.
    pub line: usize,
    pub cells: Vec<String>,
}

/// A table whose cells have not been interpreted. After [`RawTable::split`], every row has a cell for each column.
pub struct RawTable {
    pub format: Format,
    pub columns: Vec<String>,
    pub rows: Vec<RawRow>,
}

impl RawTable {
    /// Detects the format of `text` from its first line, and splits it into cells. That line has the number `start` in its file.
    pub fn split(text: &str, start: usize) -> Result<Self> {
        let first_line = text.lines().next().unwrap_or_default();
        if first_line.starts_with('{') {
            Self::split_json(text, start)
        } else if first_line.contains('\t') {
            Self::split_text(text, start)
        } else {
            Self::split_csv(text, start)
        }
    }

    fn split_csv(text: &str, start: usize) -> Result<Self> {
        let mut reader = csv::ReaderBuilder::new().flexible(true).from_reader(text.as_bytes());
        let columns: Vec<String> = reader.headers()?.iter().map(String::from).collect();
        let mut rows = Vec::new();
        for (line, record) in (start + 1..).zip(reader.records()) {
            let record = record?;
            check_width(line, record.len(), columns.len())?;
            rows.push(RawRow { line, cells: record.iter().map(String::from).collect() });
        }
        Ok(Self { format: Format::Csv, columns, rows })
    }

    /// Splits JSON Lines. The keys of the first object are the columns, and all objects must have them in that order.
    fn split_json(text: &str, start: usize) -> Result<Self> {
        let mut columns = Vec::new();
        let mut rows = Vec::new();
        for (line, text) in (start..).zip(text.lines()) {
            let object: Map<String, Value> = serde_json::from_str(text)
                .ok()
                .with_context(|| format!("line {line}: {} is not a JSON object", quoted(text)))?;
            if line == start {
                columns = object.keys().cloned().collect();
            }
            ensure!(object.keys().eq(&columns), "line {line}: its keys are not those of line {start}");
            let to_cell = |value: &Value| value.as_str().map_or_else(|| value.to_string(), String::from);
            rows.push(RawRow { line, cells: object.values().map(to_cell).collect() });
        }
        Ok(Self { format: Format::Jsonl, columns, rows })
    }

    /// Splits tab-separated text, skipping empty lines.
    fn split_text(text: &str, start: usize) -> Result<Self> {
        let columns = Vec::from_iter(text.lines().next().unwrap_or_default().split('\t').map(String::from));
        let unquote = |(cell, column): (&str, &String)| match column.as_str() {
            VERTEX_COLORS_COLUMN | EDGE_COLORS_COLUMN => cell.into(),
            _ => label::unquote_text(cell),
        };
        let mut rows = Vec::new();
        for (line, text) in (start..).zip(text.lines()).skip(1).filter(|(_, text)| !text.is_empty()) {
            let cells = Vec::from_iter(split_outside_quotes(text, '\t'));
            check_width(line, cells.len(), columns.len())?;
            rows.push(RawRow { line, cells: cells.into_iter().zip(&columns).map(unquote).collect() });
        }
        Ok(Self { format: Format::Text, columns, rows })
    }

    /// Removes the `stamp` column and its cells, if the table has one. Returns the *stamp* in the last row, which
    /// identifies the run, after verifying its row count and its checksum of `file` (old stamps have none).
    pub fn take_stamp(&mut self, file: &[u8]) -> Result<Option<Stamp>> {
        if !self.pop_column_name(STAMP_COLUMN) {
            return Ok(None);
        }
        let mut last_cell = None;
        for row in &mut self.rows {
            last_cell = row.cells.pop();
        }
        let cell = last_cell.as_deref().filter(|&cell| cell != JSON_NULL).unwrap_or_default();
        Stamp::parse(cell, self.rows.len(), file).map(Some)
    }

    /// Removes the names of the colour columns, and returns which there were. Their cells stay at the end of each row,
    /// for [`parse_shape`]. Call this after [`Self::take_stamp`].
    pub fn take_color_columns(&mut self) -> HasColors {
        let edges = self.pop_column_name(EDGE_COLORS_COLUMN);
        let vertices = self.pop_column_name(VERTEX_COLORS_COLUMN);
        HasColors { vertices, edges }
    }

    /// Removes the last column's name if it is `name`, and returns whether it was.
    fn pop_column_name(&mut self, name: &str) -> bool {
        self.columns.pop_if(|column| column == name).is_some()
    }
}

fn check_width(line: usize, cell_count: usize, column_count: usize) -> Result<()> {
    ensure!(cell_count == column_count, "line {line}: {cell_count} cells under a header of {column_count}");
    Ok(())
}

/// Applies `parse` to the cells of each row in turn. An error gets the row's line number in front.
pub fn parse_rows<T>(rows: Vec<RawRow>, mut parse: impl FnMut(&[String]) -> Result<T>) -> Result<Vec<T>> {
    rows.into_iter()
        .map(|RawRow { line, cells }| parse(&cells).with_context(|| format!("line {line}")))
        .collect()
}

/// Parses a number. A leading `+` is refused, because no table is written with one.
pub fn parse_number<T: std::str::FromStr>(cell: &str) -> Result<T> {
    let value = cell.parse().ok().filter(|_| !cell.starts_with('+'));
    value.with_context(|| format!("expected a count that fits in 128 bits, but found {}", quoted(cell)))
}

/// Parses a shape from its graph6 or digraph6 `code`, with the names of its colours from the last cells of `row`: one
/// cell for each kind in `has_colors`. Fails unless the shape is connected and canonically numbered, and each such cell
/// has one name for each vertex, or for each edge.
pub fn parse_shape(code: &str, row: &[String], has_colors: HasColors, format: Format) -> Result<NamedShape> {
    let shape = Shape::parse(code)
        .with_context(|| format!("{} is not a shape as graphlets writes it", quoted(code)))?;
    let parse_colors = |is_present: bool, index_from_end: usize| {
        if is_present { colors::parse(&row[row.len() - 1 - index_from_end], format) } else { Ok(Vec::new()) }
    };
    let vertex_colors = parse_colors(has_colors.vertices, usize::from(has_colors.edges))?;
    let edge_colors = parse_colors(has_colors.edges, 0)?;
    ensure!(
        (!has_colors.vertices || vertex_colors.len() == shape.vertex_count())
            && (!has_colors.edges || edge_colors.len() == shape.small_graph().edge_count()),
        "the colours do not fit the shape {shape}"
    );
    Ok((shape, [vertex_colors, edge_colors]))
}
