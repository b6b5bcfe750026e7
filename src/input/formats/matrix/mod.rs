//! Reads an adjacency matrix that is written as delimited text, with or without names along its top and left side.
//!
//! ```text
//!  ,a,b,c
//! a,0,2,0       a cell that is not zero, false or empty is an edge from its row to its column,
//! b,2,0,1       and its number becomes the edge's attribute `weight`
//! c,0,1,NA      a missing-value marker may stand on the diagonal, fill a whole row, or replace all zeros
//! ```
//!
//! `layout.rs` guesses where the title, the names and the numbers are, and `detection.rs` whether the file is a matrix
//! at all. This file streams the rows into edges between row and column indices. `labels.rs` then decides which
//! vertices those indices stand for; a matrix that is not square is usually bipartite.

mod detection;
mod labels;
mod layout;
mod symptoms;

use anyhow::{Result, anyhow, ensure};

use crate::diagnostic::{Line, message};
use crate::input::attributes::AttributeOwner;
use crate::input::collector::Collector;
use crate::input::completeness::WeightAttribute;
use crate::input::fields::Fields;
use crate::input::options::ReadOptions;
use crate::input::source::{FileHead, Lines};
use crate::input::text::{counted, is_missing, quoted};
pub use detection::matches_sample;
use labels::{MatrixAxis, assign_labels};
use layout::{MatrixLayout, cell_value, is_diagonal_marker};

/// What was found in the rows of a matrix, besides its edges.
#[derive(Default)]
struct RowSummary {
    /// The number of rows.
    height: usize,
    /// The name of each row, or nothing if the rows have no names.
    names: Vec<Vec<u8>>,
    /// Whether some cell is neither 0 nor 1.
    has_weights: bool,
    /// The first missing-value marker on the diagonal, quoted for a message.
    diagonal_marker: Option<String>,
    /// For each row that holds only missing-value markers, its first one off the diagonal, quoted for a message. In a
    /// survey, such a row is a person who did not answer.
    missing_row_markers: Vec<String>,
}

/// Reads an adjacency matrix into `collector`. `head` is the sample of its first lines.
pub fn read(
    lines: &mut Lines,
    head: &FileHead,
    options: &ReadOptions,
    collector: &mut Collector,
) -> Result<()> {
    let Some(layout) = MatrixLayout::guess(head, options) else { return Ok(()) };
    let is_guess = options.format.is_none();
    let summary = read_rows(lines, &layout, collector)?;
    let (height, width) = (summary.height, layout.width);

    // A bipartite matrix has no diagonal, so the marker was an ordinary cell after all.
    if let Some(marker) = &summary.diagonal_marker
        && (height != width || collector.is_bipartite)
    {
        return Err(not_a_number(marker));
    }
    // A square matrix that has lost its last rows would pass for a bipartite one. So a rectangle needs the user's
    // confirmation, unless its first row has a name that no column has.
    let row_names: Vec<&[u8]> = summary.names.iter().map(Vec::as_slice).collect();
    let column_names = layout.column_names();
    let do_names_differ =
        || row_names.first().is_some_and(|first| !column_names.is_empty() && !column_names.contains(first));
    ensure!(
        height == width || !is_guess || collector.is_bipartite || do_names_differ(),
        message!(
            "the matrix has {width} columns but {height} rows; if it is bipartite, pass {--input-format matrix}",
            width,
            height,
        )
    );

    report_assumptions(&layout, &summary, is_guess, collector);
    // This enables the warning about a weighted matrix in which nearly every pair became an edge. `false`: no zero
    // became an edge.
    collector.weight = summary.has_weights.then(|| WeightAttribute::for_matrix(false));
    // A symmetric matrix has two cells for each edge. The second is then not reported as a repeat.
    collector.lists_edges_twice = true;
    let rows = MatrixAxis { names: &row_names, length: height };
    let columns = MatrixAxis { names: &column_names, length: width };
    assign_labels(rows, columns, is_guess, collector)
}

/// Skips the title and the header, and adds an edge (row index, column index) for each non-zero cell, both from 0.
fn read_rows(lines: &mut Lines, layout: &MatrixLayout, collector: &mut Collector) -> Result<RowSummary> {
    let first_data_line = layout.first_line + usize::from(layout.has_header);
    while lines.number() + 1 < first_data_line {
        if lines.next()?.is_none() {
            break;
        }
    }
    let &MatrixLayout { label_columns, width, delimiter, .. } = layout;
    let mut summary = RowSummary::default();
    let mut fields = Fields::default();
    while let Some(line) = lines.next_content()? {
        let do_quotes_match = fields.split(line, delimiter).is_ok();
        if fields.is_blank() {
            continue;
        }
        ensure!(
            do_quotes_match && layout.has_expected_length(&fields),
            "expected a row of {width} cells, separated by {delimiter}, but found {}",
            quoted(line)
        );
        let row = summary.height;
        summary.height += 1;
        if label_columns > 0 {
            summary.names.push(fields.cell(0).to_vec());
        }

        // With two columns, a row has a single cell off the diagonal, and a marker there is an error instead.
        let is_marker = |cell: &[u8]| cell_value(cell).is_none() && is_missing(cell);
        let is_missing_row = width > 2
            && !layout.are_markers_zeros
            && (0..width).all(|column| column == row || is_marker(fields.cell(label_columns + column)));
        if is_missing_row {
            let first_off_diagonal = if row == 0 { 1 } else { 0 };
            summary.missing_row_markers.push(quoted(fields.cell(label_columns + first_off_diagonal)));
            continue;
        }
        for (column, cell) in (0..).zip(fields.iter().skip(label_columns)) {
            let Some(value) = layout.value(cell) else {
                if column as usize != row || !is_diagonal_marker(cell) {
                    return Err(not_a_number(&quoted(cell)));
                }
                summary.diagonal_marker.get_or_insert_with(|| quoted(cell));
                continue;
            };
            if value != 0.0 {
                collector.add_numbered_edge(row as u32, column)?;
                // An empty cell is 0, so this one has a first byte. If that is a letter, the cell is a spelling of
                // `true`.
                let is_true_word = cell[0].is_ascii_alphabetic();
                collector.set_edge_attributes([("weight", Some(if is_true_word { b"1" } else { cell }))])?;
                summary.has_weights |= value != 1.0;
            }
        }
    }
    Ok(summary)
}

/// Adds a note or a warning for each guess that the reading rests on.
fn report_assumptions(
    layout: &MatrixLayout,
    summary: &RowSummary,
    is_guess: bool,
    collector: &mut Collector,
) {
    let remarks = &mut collector.remarks;
    if is_guess {
        remarks
            .note(message!("read as an adjacency matrix ({--input-format edgelist} if its rows are edges)"));
    }
    if let Some(marker) = summary.missing_row_markers.first() {
        // A caution is shown as a warning, but is no error under `--strict`.
        remarks.caution(message!(
            "read {rows} of nothing but {marker} as having no edges; write 0 there to confirm that",
            rows = counted(summary.missing_row_markers.len(), "row"),
            marker,
        ));
    }
    if layout.are_markers_zeros {
        remarks.caution(message!("the matrix has no zeros, so its missing values were read as no edge; write 0 there to confirm that"));
    }
    if let Some(advice) = symptoms::column_of_totals(layout).or_else(|| symptoms::named_totals(layout)) {
        remarks.caution(advice);
    }
    if !collector.values.any_requested(AttributeOwner::Edge)
        && let Some(advice) = symptoms::negative_filler(layout)
    {
        remarks.warn(advice);
    }
    if layout.label_columns > 1 {
        remarks.note(message!(
            "took the names from the first of {count} columns of text",
            count = layout.label_columns,
        ));
    }
    if layout.has_title {
        remarks.note(message!("skipped what is above {line} as a title", line = Line(layout.first_line)));
    }
}

fn not_a_number(quoted_cell: &str) -> anyhow::Error {
    anyhow!("the cell {quoted_cell} is no number; write 0 where there is no edge")
}
