//! Chooses the two columns of an edge list that hold the endpoints.
//!
//! In order of precedence, they are the columns that `--columns` gives; the columns with customary names such as
//! `source` and `target`; or the first two usable columns. The hard case is a first column that counts up, which may be
//! a row index or an endpoint:
//!
//! ```text
//! index, then an edge      child, parent, weight      a path with weights
//! 0 5 7                    1 0 8                      0 1 4
//! 1 5 9                    2 0 3                      1 2 9
//! 2 7 9                    3 1 8                      2 3 4
//! ```
//!
//! `layout.rs` calls this with the `body`: a sample of the first rows below any header. Columns count from 0. A guess
//! is checked again by `judge.rs` once the whole file is read.

use anyhow::{Context, Result, ensure};
use foldhash::HashSet;

use crate::diagnostic::message;
use crate::input::column::Column;
use crate::input::fields::Fields;
use crate::input::options::ReadOptions;
use crate::input::remarks::Remarks;
use crate::input::table::headings::ColumnHeadings;
use crate::input::table::row::{MIN_ROWS_FOR_EVIDENCE, Row};
use crate::input::text::{is_number, parse_natural, quoted};

/// The number of leading columns that may be guessed as endpoints.
const MAX_COLUMNS: usize = 64;

/// The number of column names that an error message lists.
const MAX_LISTED_NAMES: usize = 30;

/// Two columns look like edges only if at least this percentage of their rows are neither repeats nor loops.
const MIN_DISTINCT_EDGE_PERCENT: usize = 95;

/// The number of rows from which it is evidence that there are more rows than vertex numbers.
const MIN_ROWS_TO_OUTNUMBER_LABELS: usize = 4;

/// Whether `--columns` gives at least one endpoint by name, and `names` contains every name that it gives.
pub fn contains_named_endpoints(names: &Fields, options: &ReadOptions) -> bool {
    let mut given_names = options.columns.iter().flatten().filter_map(Column::name).peekable();
    given_names.peek().is_some() && given_names.all(|name| Column::position_in_header(name, names).is_some())
}

/// Returns the positions of the two columns that `--columns` gives. Fails if a name is unknown, or if both are equal.
pub fn resolve(given: &[Column; 2], headings: &ColumnHeadings) -> Result<[usize; 2]> {
    let position = |column: &Column| match column {
        Column::Index(index) => Ok(*index),
        Column::Name(name) => headings.position(name).with_context(|| unknown_column_error(name, headings)),
    };
    let [first, second] = [position(&given[0])?, position(&given[1])?];
    ensure!(
        first != second,
        message!("{--columns} names column {column} twice; an edge needs two", column = first + 1)
    );
    Ok([first, second])
}

fn unknown_column_error(name: &str, headings: &ColumnHeadings) -> String {
    let explanation = match headings.names() {
        Some(names) => {
            let known = Vec::from_iter(names.iter().take(MAX_LISTED_NAMES).map(quoted));
            format!("the header has {}", known.join(", "))
        }
        None => "no header has it; give numbers from 1 instead".into(),
    };
    format!("there is no column {}: {explanation}", quoted(name))
}

/// Whether every row starts with a row number for which the header, `names`, has no field. R's `write.table` writes
/// such *row names*, by default in quotes. Without quotes, the extra field could as well be an unnamed weight at the
/// end, so more evidence is needed.
pub fn has_row_names(names: &Fields, body: &[Row]) -> bool {
    let has_extra_field = !body.is_empty() && body.iter().all(|row| row.fields.len() == names.len() + 1);
    let starts_with_quoted_number = |row: &Row| row.line.starts_with(b"\"") && integer_at(row, 0).is_some();
    has_extra_field
        && (body.iter().all(starts_with_quoted_number)
            || (first_column_counts_up(body) && next_two_columns_look_like_edges(body)))
}

/// Guesses the endpoint columns, and returns them in ascending order. `has_header_row` is false if there are no
/// headings, or if they come from a comment and are therefore less reliable. If the rows start with row names (see
/// [`has_row_names`]), `headings.unnamed_columns()` is 1, and that column is passed over.
pub fn guess(
    headings: &ColumnHeadings,
    has_header_row: bool,
    body: &[Row],
    remarks: &mut Remarks,
) -> [usize; 2] {
    // The columns with customary names such as `source` (the tail of an arc) and `target` (its head).
    if let Some([tail, head]) = headings.tail_and_head() {
        return [tail.min(head), tail.max(head)];
    }
    // Whether the header gives the column a name such as `weight`.
    let is_attribute = |column: usize| has_header_row && headings.names_attribute(column);
    // Under a header, an endpoint column must be at least half full. Without one, only an entirely empty column is
    // passed over, and a row with an empty endpoint is reported later.
    let min_filled_cells = if has_header_row { body.len().div_ceil(2).max(1) } else { 1 };
    let is_filled = |column: usize| {
        body.iter().filter(|row| !row.fields.cell(column).is_empty()).count() >= min_filled_cells
    };
    let width = body.iter().map(|row| row.fields.len()).max().unwrap_or(0).min(MAX_COLUMNS);
    let mut usable =
        (headings.unnamed_columns()..width).filter(|&column| is_filled(column) && !is_attribute(column));
    let has_row_names = headings.unnamed_columns() > 0;

    match usable.next().zip(usable.next()) {
        None if has_row_names => [1, 2],
        None if is_attribute(0) || is_attribute(1) => {
            remarks.warn(message!(
                "took the ends from columns 1 and 2, though the header calls one of them something else \
                 ({--columns 1,2} confirms that)"
            ));
            [0, 1]
        }
        None | Some((0, 1)) if first_column_is_row_index(body) => [1, 2],
        None => [0, 1],
        Some((first, second)) => [first, second],
    }
}

/// Whether the first column numbers the rows, and the endpoints follow it. Counting up is not enough evidence, since
/// the first column of a weighted tree or path does that too.
fn first_column_is_row_index(body: &[Row]) -> bool {
    let has_three_columns = body.iter().all(|row| row.fields.len() >= 3);
    if !has_three_columns || !first_column_counts_up(body) || is_child_parent_list(body) {
        return false;
    }
    // R quotes its row names, but no other number.
    let quotes_only_first_field =
        |row: &Row| row.line.starts_with(b"\"") && memchr::memchr_iter(b'"', row.line).count() == 2;
    if body.iter().all(quotes_only_first_field) {
        return true;
    }
    let next_two_are_names =
        body.iter().all(|row| !is_number(row.fields.cell(1)) && !is_number(row.fields.cell(2)));
    next_two_columns_look_like_edges(body)
        && (next_two_are_names || body.len() >= MIN_ROWS_FOR_EVIDENCE || rows_outnumber_labels(body))
}

fn integer_at(row: &Row, column: usize) -> Option<u64> {
    parse_natural(row.fields.cell(column))
}

/// Whether there are at least two rows, and the first column is 0, 1, 2, ... or 1, 2, 3, ...
fn first_column_counts_up(body: &[Row]) -> bool {
    let Some(start @ (0 | 1)) = body.first().and_then(|row| integer_at(row, 0)) else { return false };
    body.len() > 1 && (start..).zip(body).all(|(expected, row)| integer_at(row, 0) == Some(expected))
}

/// Whether the first two columns look like a tree in which each vertex names an earlier one as its parent. A sorted
/// second column is excluded, because the first endpoints of a sorted edge list stay below the row index too.
fn is_child_parent_list(body: &[Row]) -> bool {
    let has_earlier_parent =
        |row: &Row| integer_at(row, 1).is_some_and(|parent| Some(parent) < integer_at(row, 0));
    body.len() >= MIN_ROWS_FOR_EVIDENCE
        && body.iter().all(has_earlier_parent)
        && !body.is_sorted_by_key(|row| integer_at(row, 1))
}

/// Whether the first two columns trace a path or a cycle: each row starts with the second cell of the row before.
fn first_two_columns_are_path(body: &[Row]) -> bool {
    body.windows(2).all(|rows| rows[0].fields.cell(1) == rows[1].fields.cell(0))
}

/// Whether there are more rows than integers from 0 to the largest in columns 1 and 2. A first column that counts up
/// then runs past all of those, which suggests that it does not hold vertices.
fn rows_outnumber_labels(body: &[Row]) -> bool {
    let largest = body.iter().flat_map(|row| [integer_at(row, 1), integer_at(row, 2)]).flatten().max();
    body.len() >= MIN_ROWS_TO_OUTNUMBER_LABELS
        && largest.is_some_and(|largest| largest.saturating_add(1) < body.len() as u64)
}

/// Whether columns 1 and 2 look like endpoints: either both hold only names, or they give few repeats and loops and
/// share many of their labels, and columns 0 and 1 do not trace a path.
fn next_two_columns_look_like_edges(body: &[Row]) -> bool {
    let cells = |column: usize| body.iter().map(move |row| row.fields.cell(column));
    let first_labels: HashSet<_> = cells(1).collect();
    let second_labels: HashSet<_> = cells(2).collect();
    let is_name = |label: &&[u8]| !is_number(label) && !label.starts_with(b"{");
    if first_labels.iter().chain(&second_labels).all(is_name) {
        return true;
    }
    let distinct_edges: HashSet<_> =
        cells(1).zip(cells(2)).filter(|(first, second)| first != second).collect();
    let has_few_repeats = 100 * distinct_edges.len() >= MIN_DISTINCT_EDGE_PERCENT * body.len();
    // A simple graph with m edges has more than sqrt(2m) vertices, whereas a weight may take very few values.
    let has_enough_labels = second_labels.len().pow(2) >= 2 * body.len();
    let share_half_their_labels =
        2 * first_labels.intersection(&second_labels).count() >= first_labels.len().min(second_labels.len());
    !first_two_columns_are_path(body) && has_few_repeats && has_enough_labels && share_half_their_labels
}
