//! Reads the `--vertices` file: a table with a row for each vertex, whose columns become vertex attributes.
//!
//! ```text
//! id,kind,age
//! ann,student,23
//! bo,teacher,51
//! ```
//!
//! The table is read after all edges, so the graph's labels help to find its header and its *label column*, the column
//! that says which vertex a row describes. A row whose label is not in the graph adds a vertex without edges. The whole
//! file is held in memory.
//!
//! An attribute is *requested* if an option such as `--vertex-colors` refers to it. A *vertex code* is the integer in
//! which the collector stores a vertex's requested attributes: its colour and its side.

mod header_row;
mod label_column;
mod raw_table;
mod value_per_line;

use std::path::Path;

use anyhow::{Result, ensure};

use super::attributes::{AttributeColumns, AttributeOwner};
use super::collector::Collector;
use super::source::SAMPLE_ROWS;
use super::table::row::Row;
use super::text::{counted, decoded, is_missing, quoted};
use crate::diagnostic::{Line, WithMessage, message};
use label_column::LabelColumn;
use raw_table::RawVertexTable;

/// The labels are probably spelled differently from the graph's if fewer than one in this many match, counting the rows
/// or the vertices, whichever are fewer.
const MAX_ROWS_PER_MATCH: usize = 10;

/// The number of matching rows from which a single unmatched first row is suspected of being a header.
const MIN_MATCHES_TO_SUSPECT_HEADER: usize = 4;

/// Reads the vertex table at `path` into `collector`, which must already hold all edges.
pub fn read(path: &Path, collector: &mut Collector) -> Result<()> {
    let (table, cautions) = RawVertexTable::read(path)?;
    for caution in cautions {
        collector.remarks.caution(message!("in the table of vertices, {caution}", caution));
    }
    // A file without labels, whose lines are the values of consecutively numbered vertices, has its own reader.
    if value_per_line::applies(&table.records, collector)? {
        return value_per_line::read(&table.records, collector);
    }

    // First analyse the table. `is_graph_label` borrows the collector, so nothing can be added yet.
    let is_utf8_label = collector.builder.known_label_predicate()?;
    let is_graph_label = move |cell: &[u8]| is_utf8_label(decoded(cell).as_bytes());
    let requested = collector.values.requested(AttributeOwner::Vertex);
    let delimiter = table.choose_delimiter(&is_graph_label);
    let rows = table.split_rows(delimiter, &is_graph_label)?;
    let header_index = header_row::find(&rows, requested, &is_graph_label);
    let header = header_index.map(|index| &rows[index]);
    let body = &rows[header_index.map_or(0, |index| index + 1)..];
    let headings = header_row::headings(header, table.last_comment.as_deref(), delimiter, body, requested);
    let label_column = LabelColumn::choose(body, &headings, requested, &is_graph_label);
    let column = label_column.index;
    let has_missing_marker_as_label = |row: &&Row| {
        let label = row.fields.cell(column);
        !label.is_empty() && is_missing(label) && !is_graph_label(label)
    };
    let (unlabelled, body): (Vec<&Row>, Vec<&Row>) = body.iter().partition(has_missing_marker_as_label);
    let first_row_could_be_header =
        header.is_none() && body.first().is_some_and(|row| !is_graph_label(row.fields.cell(column)));
    drop(is_graph_label);

    let below_header =
        header.map(|row| message!(", below the header in {line}", line = Line(row.line_number)));
    collector.remarks.note(message!(
        "took the vertices' labels from column {column} of their table{below_header}",
        column = column + 1,
        below_header
    ));
    if let Some(first) = unlabelled.first() {
        collector.remarks.caution(message!(
            "left out {rows} of the table of vertices whose label is {label}; fill that in or remove them",
            rows = counted(unlabelled.len(), "row"),
            label = quoted(first.fields.cell(column))
        ));
    }
    warn_of_unmatched_rows(&body, label_column, first_row_could_be_header, collector)?;

    let attribute_columns = AttributeColumns::resolve(
        (AttributeOwner::Vertex, &mut collector.values),
        headings.as_pair(),
        body.iter().take(SAMPLE_ROWS).map(|row| &row.fields),
        (&[column], delimiter),
    )?;
    for row in body {
        // Concatenated files repeat their header.
        if header.is_none_or(|header| header.line != row.line) {
            add_vertex(row, column, &attribute_columns, collector)
                .with_message(|| message!("{line}", line = Line(row.line_number)))?;
        }
    }
    Ok(())
}

/// Warns if hardly any row of `body` matches a vertex of the graph, or if all do but the first, which may then be an
/// unrecognised header.
fn warn_of_unmatched_rows(
    body: &[&Row],
    label_column: LabelColumn,
    first_row_could_be_header: bool,
    collector: &mut Collector,
) -> Result<()> {
    // The builder keeps labels that are small numbers apart from all others, which it calls names.
    let vertex_count = collector.builder.number_ranks()?.ascending().len() + collector.builder.name_count();
    let Some(first_row) = body.first() else { return Ok(()) };
    let matched = label_column.matched_labels;
    if MAX_ROWS_PER_MATCH * matched < vertex_count.min(body.len()) {
        collector.remarks.warn(message!(
            "only {matched} of the {rows} rows in the table of vertices match a label of the graph; one is {label}, so \
             are they spelled alike?",
            matched,
            rows = body.len(),
            label = quoted(first_row.fields.cell(label_column.index))
        ));
    } else if first_row_could_be_header
        && matched + 1 == body.len()
        && matched >= MIN_MATCHES_TO_SUSPECT_HEADER
    {
        collector.remarks.warn(message!(
            "read {row} as a vertex without edges; if it is the header of the table of vertices, call its column of \
             labels \"id\"",
            row = quoted(first_row.line)
        ));
    }
    Ok(())
}

/// Adds the vertex that `row` describes, with its attributes.
fn add_vertex(
    row: &Row,
    label_column: usize,
    attribute_columns: &AttributeColumns,
    collector: &mut Collector,
) -> Result<()> {
    let label = row.fields.cell(label_column);
    ensure!(!label.is_empty(), "the label is empty in {}; fill it in or remove the row", quoted(row.line));
    // The label is decoded here, since this file's encoding may differ from that of the edges.
    let key = collector.intern_label(decoded(label).as_bytes())?;
    collector.builder.add_vertex(key);
    let vertex_code = attribute_columns.vertex_code(&row.fields, &mut collector.values)?;
    collector.set_vertex_code(key, vertex_code);
    Ok(())
}
