//! Decides whether a table of text is an adjacency matrix or an edge list. Format detection calls this.
//!
//! Both are rows of delimited cells, so the decision rests on evidence in `head`, a sample of the file's first lines.
//! After a cheap test that rules out most edge lists, a table is a matrix in three cases:
//!
//! ```text
//! a square with the same      a rectangle with names on     a square of numbers that is binary, has a zero
//! names on both axes          both axes and many zeros      diagonal, is sparse, or is symmetric
//!
//!  ,a,b                        ,x,y,z,w                     0 2 0
//! a,5,1                       a,3,0,0,1                     1 0 4
//! b,1,5                       b,0,2,0,0                     7 3 0
//!                             c,1,0,7,0
//! ```
//!
//! The tests use a [`MatrixLayout`], which has guessed whether there is a header, how many *label columns* of text open
//! each row, and the `width` of the numbers after those. Its *corner* is the header's cell above the row names.
//! `cell_value` reads an empty cell or `false` as 0 and `true` as 1, and gives `None` for *text*: anything else that is
//! no number.

use anyhow::{Result, ensure};
use foldhash::HashSet;

use super::layout::{MatrixLayout, cell_value, is_diagonal_marker};
use crate::diagnostic::message;
use crate::input::fields::{Delimiter, Fields};
use crate::input::options::ReadOptions;
use crate::input::source::{FileHead, SAMPLE_ROWS};
use crate::input::table::column_names::find_endpoint_columns;
use crate::input::table::header::MAX_TITLE_ROWS;
use crate::input::text::parse_number;

/// The fewest rows and columns of numbers in a matrix, unless it has the same names on both axes.
const MIN_SIZE: usize = 3;

/// The smallest widths at which symmetry, or a third of the cells being zero, is evidence enough for a square.
const MIN_SYMMETRIC_WIDTH: usize = 5;
const MIN_SPARSE_WIDTH: usize = 6;

/// From this width on, a named rectangle with a blank corner needs no zero in its first two columns.
const MIN_WIDE_RECTANGLE_WIDTH: usize = 8;

/// The cheap test looks for names at the start of this many first rows.
const ROWS_SEARCHED_FOR_NAMES: usize = 20;

/// The cheap test for a binary matrix skips this many rows, which may be a title or a header, and looks at this many
/// bytes at the end of each other row.
const ROWS_SKIPPED_BY_BINARY_TEST: usize = 4;
const BYTES_SEEN_BY_BINARY_TEST: usize = 5;

/// Returns whether the sample is an adjacency matrix.
///
/// Fails for a rectangle of 0s and 1s that fits none of the three cases and shows no sign of an edge list, since the
/// user must then choose. With `--bipartite`, such a rectangle is a matrix.
pub fn matches_sample(head: &FileHead, options: &ReadOptions) -> Result<bool> {
    if is_plainly_no_matrix(head, options) {
        return Ok(false);
    }
    let Some(layout) = MatrixLayout::guess(head, options) else { return Ok(false) };
    if is_square_with_matching_names(&layout) {
        return Ok(true);
    }
    if layout.label_columns > 1 {
        return Ok(false);
    }
    if is_named_biadjacency_matrix(&layout) {
        return Ok(true);
    }

    let Some(values) = parse_values(&layout) else { return Ok(false) };
    let (height, width) = (values.len(), layout.width);
    let count = |wanted: f64| values.iter().flatten().filter(|&&value| value == wanted).count();
    let zeros = count(0.0);
    let is_binary = zeros + count(1.0) == height * width;
    let may_be_top_of_square = !layout.is_complete && (1..width).contains(&height);
    if height != width && !may_be_top_of_square {
        let is_binary_rectangle = is_binary && height.min(width) >= MIN_SIZE;
        // Empty cells, no zero at all, and row names without a header each point to an edge list instead.
        let has_empty_cells =
            layout.data_rows().iter().any(|row| row.non_empty().count() < layout.label_columns + width);
        let has_only_row_names = layout.label_columns == 1 && !layout.has_header;
        let is_ambiguous = is_binary_rectangle && !has_empty_cells && zeros > 0 && !has_only_row_names;
        ensure!(
            !is_ambiguous || options.bipartite,
            message!(
                "this is a matrix that is not square; pass {--input-format matrix} to join its rows to its columns as a bipartite graph, or {--input-format edgelist} if its rows are edges"
            )
        );
        return Ok(options.bipartite && is_binary_rectangle);
    }

    // Here `height <= width`, so the tests cover the top left square of the sample.
    let is_symmetric =
        (0..height).all(|row| (0..row).all(|column| values[row][column] == values[column][row]));
    let has_zero_diagonal = (0..height).all(|row| values[row][row] == 0.0);
    let is_sparse = 3 * zeros > height * width;
    Ok(width >= MIN_SIZE
        && (is_binary
            || has_zero_diagonal
            || (is_sparse && width >= MIN_SPARSE_WIDTH)
            || (is_symmetric && width >= MIN_SYMMETRIC_WIDTH)))
}

/// Rules out most edge lists without splitting their rows into fields. Returns true if the table is too narrow, or if
/// it is too tall for a square and can be neither a named rectangle nor a binary one.
fn is_plainly_no_matrix(head: &FileHead, options: &ReadOptions) -> bool {
    // Splitting at every possible delimiter gives an upper bound on the number of cells.
    let may_separate =
        |&byte: &u8| b" \t,;|".contains(&byte) || options.delimiter == Some(Delimiter::Byte(byte));
    // These rows reach past any title and header.
    let first_rows = head.untruncated_rows().take(MAX_TITLE_ROWS + 2);
    let max_width = first_rows.map(|(_, line)| line.split(may_separate).count()).max().unwrap_or(0);
    if max_width < MIN_SIZE {
        return true;
    }
    let is_too_tall_for_square = head.rows().count() > max_width + MAX_TITLE_ROWS;
    let starts_with_name = |line: &[u8]| line.first().is_some_and(|first| !first.is_ascii_digit());
    let may_have_names = max_width > MIN_SIZE
        && head.rows().take(ROWS_SEARCHED_FOR_NAMES).any(|(_, line)| starts_with_name(line));
    let has_binary_end = |line: &[u8]| {
        line.iter().rev().take(BYTES_SEEN_BY_BINARY_TEST).all(|byte| b"01 \t,;|.".contains(byte))
    };
    let may_be_binary = || {
        head.rows().skip(ROWS_SKIPPED_BY_BINARY_TEST).take(SAMPLE_ROWS).all(|(_, line)| has_binary_end(line))
    };
    is_too_tall_for_square && !may_have_names && !may_be_binary()
}

/// Returns whether the table is a square (or the sampled top of one) whose row names occur in the header, and
/// are no numbers unless a column of text follows them, and at most a quarter of whose cells are text.
fn is_square_with_matching_names(layout: &MatrixLayout) -> bool {
    let (rows, width) = (layout.data_rows(), layout.width);
    if layout.label_columns == 0 || width <= 1 {
        return false;
    }
    let is_square = rows.len() == width || (!layout.is_complete && (2..width).contains(&rows.len()));
    let text_cells = rows
        .iter()
        .flat_map(|row| row.iter().skip(layout.label_columns))
        .filter(|cell| cell_value(cell).is_none() && !is_diagonal_marker(cell))
        .count();
    let column_names: HashSet<&[u8]> = layout.column_names().into_iter().collect();
    let is_named_in_header = |row: &Fields| {
        column_names.contains(row.cell(0))
            && (parse_number(row.cell(0)).is_none() || layout.label_columns > 1)
    };
    is_square && 4 * text_cells <= rows.len() * width && rows.iter().all(is_named_in_header)
}

/// Returns whether the table looks like the matrix of a bipartite graph, such as plants by pollinators: names on both
/// axes, and numbers between them of which at least a fifth are zero.
fn is_named_biadjacency_matrix(layout: &MatrixLayout) -> bool {
    let (rows, width) = (layout.data_rows(), layout.width);
    if !layout.has_header || layout.label_columns != 1 || width.min(rows.len()) < MIN_SIZE {
        return false;
    }
    let row_names: HashSet<&[u8]> = rows.iter().map(|row| row.cell(0)).collect();
    let non_numeric_names = row_names.iter().filter(|name| parse_number(name).is_none()).count();
    let has_distinct_names = row_names.len() == rows.len() && 2 * non_numeric_names > row_names.len();
    // A header with names such as `source` and `target` belongs to an edge list.
    if !has_distinct_names || find_endpoint_columns(&layout.rows[0]).is_some() {
        return false;
    }

    // Counts the cells with the `wanted` value, or with text for `None`, in the first `columns` columns of numbers.
    let count = |columns: usize, wanted: Option<f64>| {
        rows.iter()
            .flat_map(|row| row.iter().skip(1).take(columns))
            .filter(|cell| layout.value(cell) == wanted)
            .count()
    };
    let zeros_in_first = |columns: usize| count(columns, Some(0.0));
    // One text cell for every three rows is tolerated here, so that the reader reports it as an error.
    let has_few_text_cells = 3 * count(width, None) <= rows.len();
    let has_many_zeros = 5 * zeros_in_first(width) >= width * rows.len();
    // In an edge list, the first column of numbers would hold endpoints, which are hardly ever zero. So a tenth of that
    // column must be zero. A blank corner is evidence too, and then less is required.
    let has_no_endpoint_column = 10 * zeros_in_first(1) >= rows.len()
        || (layout.has_blank_corner && (zeros_in_first(2) > 0 || width >= MIN_WIDE_RECTANGLE_WIDTH));
    has_few_text_cells && has_many_zeros && has_no_endpoint_column
}

/// Returns the `width` numbers of each sampled data row, or `None` if a row has the wrong length or a cell is text.
fn parse_values(layout: &MatrixLayout) -> Option<Vec<Vec<f64>>> {
    let parse_row = |row: &Fields| {
        if !layout.has_expected_length(row) {
            return None;
        }
        row.iter().skip(layout.label_columns).take(layout.width).map(|cell| layout.value(cell)).collect()
    };
    layout.data_rows().iter().map(parse_row).collect()
}
