//! Finds the header of the `--vertices` table, and the names of its columns.
//!
//! The header may be missing, may stand below a few rows of title, or may be written in a comment. There is more
//! evidence than for an edge list: a header does not start with a label of the graph, and it usually contains the name
//! of a *requested* attribute, one that an option such as `--vertex-colors` refers to.

use crate::input::column::Column;
use crate::input::fields::{Delimiter, Fields};
use crate::input::options::ReadOptions;
use crate::input::source::SAMPLE_ROWS;
use crate::input::table::headings::ColumnHeadings;
use crate::input::table::row::Row;
use crate::input::table::{column_names, header};

/// Returns the index of the header among `rows`, if there is one. The first of the rules below that applies decides.
/// `is_graph_label` tests whether a cell is the label of a vertex of the graph.
pub fn find(rows: &[Row], requested: &[Column], is_graph_label: &dyn Fn(&[u8]) -> bool) -> Option<usize> {
    let candidates = &rows[..rows.len().min(header::MAX_TITLE_ROWS)];
    let starts_with_label = |row: &Row| is_graph_label(row.fields.cell(0));

    // 1. A row of several fields that names a requested attribute. A title may use that name too, so the last such row
    //    above the first vertex is preferred.
    let names_attribute = |row: &Row| contains_requested_name(&row.fields, requested) && row.fields.len() > 1;
    let rows_above_first_vertex = candidates.iter().take_while(|row| !starts_with_label(row)).count();
    let by_attribute = candidates[..rows_above_first_vertex]
        .iter()
        .rposition(names_attribute)
        .or_else(|| candidates.iter().position(names_attribute));
    if by_attribute.is_some() {
        return by_attribute;
    }

    // 2. The general rules for tables, such as a word above a column of numbers.
    if let Some(index) = header::find(&rows[..rows.len().min(SAMPLE_ROWS)], &ReadOptions::default())
        && !starts_with_label(&rows[index])
    {
        return Some(index);
    }

    // 3. A first row without any label of the graph, which has a requested name or a name such as `id`.
    let first_row = &rows.first()?.fields;
    let is_header = !first_row.iter().any(is_graph_label)
        && (contains_requested_name(first_row, requested)
            || first_row.iter().any(column_names::is_vertex_name));
    is_header.then_some(0)
}

/// Returns the names of the columns: the fields of `header`, or else those of the `comment` above the table if it names
/// a requested attribute. `body` is the rows below the header.
pub fn headings(
    header: Option<&Row>,
    comment: Option<&[u8]>,
    delimiter: Delimiter,
    body: &[Row],
    requested: &[Column],
) -> ColumnHeadings {
    let names = match header {
        Some(row) => Some(row.fields.clone()),
        None => comment
            .map(|comment| Fields::from_line(comment, delimiter))
            .filter(|names| contains_requested_name(names, requested)),
    };
    // R writes no heading above its row names, so that every row is one field longer than the header.
    let has_row_names =
        names.as_ref().is_some_and(|names| body.iter().all(|row| row.fields.len() == names.len() + 1));
    ColumnHeadings::new(names, has_row_names)
}

fn contains_requested_name(fields: &Fields, requested: &[Column]) -> bool {
    requested.iter().filter_map(Column::name).any(|name| Column::position_in_header(name, fields).is_some())
}
