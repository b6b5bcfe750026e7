//! Guesses which rows and columns of a text matrix hold its numbers, and which hold a title or names.
//!
//! ```text
//! Who knows whom          title rows, which are skipped
//!     ,    ,a,b,c         the header, with the names of the columns
//! a   ,Ann ,0,1,0
//! b   ,Bo  ,1,0,1
//! c   ,Cy  ,0,1,0
//! \_______/ \___/
//!   label    `width` columns
//!  columns   of numbers
//! ```
//!
//! Every part but the numbers is optional. The *corner* is the header's cell above the row names, which may be filled,
//! empty (as pandas writes it), or left out (as R does). The guess is made from `head`, a sample of the file's first
//! lines, and is used both to detect the format and to read it. A cell is *text* if [`cell_value`] rejects it.

use foldhash::HashSet;

use crate::input::fields::{Delimiter, Fields};
use crate::input::options::ReadOptions;
use crate::input::remarks::Remarks;
use crate::input::source::{FileHead, SAMPLE_ROWS};
use crate::input::table::delimiter::guess_delimiter;
use crate::input::table::header::MAX_TITLE_ROWS;
use crate::input::text::{is_missing, parse_natural, parse_number};

/// The delimiter is guessed from this many first lines.
const ROWS_FOR_DELIMITER: usize = 20;

/// To recognise title rows, the matrix's width is estimated from this many rows below the longest possible title.
const ROWS_BELOW_TITLE: usize = 4;

/// The number of columns is that of the widest among this many rows below the actual title.
const ROWS_FOR_WIDTH: usize = 8;

/// From this size on, a square below a row of arbitrary whole numbers shows that row to be its header.
const MIN_SIZE_FOR_IDS: usize = 5;

/// The guessed layout of a matrix, with the sample that it was guessed from.
pub struct MatrixLayout {
    pub delimiter: Delimiter,
    /// The sampled non-blank rows below the title, including any header. There is at least one.
    pub rows: Vec<Fields>,
    /// Whether `rows` reaches the end of the file.
    pub is_complete: bool,
    /// The line number of `rows[0]`, from 1.
    pub first_line: usize,
    pub has_title: bool,
    /// Whether `rows[0]` holds the names of the columns.
    pub has_header: bool,
    /// Whether the first row's corner is empty or left out.
    pub has_blank_corner: bool,
    /// The number of columns before the numbers. The first of them holds the names of the rows, which may be numeric.
    /// Any others hold text.
    pub label_columns: usize,
    /// The number of columns of numbers.
    pub width: usize,
    /// Whether a missing-value marker such as `NA` stands for "no edge". It does if the sample has such markers but no zeros.
    pub are_markers_zeros: bool,
}

impl MatrixLayout {
    /// Guesses the layout, except for a delimiter or header that `options` sets. Returns `None` if `head` has no rows.
    /// Any other text gets some layout, whether or not it is a matrix.
    pub fn guess(head: &FileHead, options: &ReadOptions) -> Option<Self> {
        let sample: Vec<_> = head.untruncated_rows().take(SAMPLE_ROWS).collect();
        let is_complete = head.is_complete && head.rows().count() <= SAMPLE_ROWS;
        let delimiter = options.delimiter.unwrap_or_else(|| {
            guess_delimiter(&sample[..sample.len().min(ROWS_FOR_DELIMITER)], &mut Remarks::default())
        });
        let (line_numbers, mut rows): (Vec<usize>, Vec<Fields>) = sample
            .iter()
            .map(|&(line_number, line)| (line_number, Fields::from_line(line, delimiter)))
            .filter(|(_, row)| !row.is_blank())
            .unzip();
        let title_rows = if options.is_numeric_array { 0 } else { count_title_rows(&rows) };
        let first_line = *line_numbers.get(title_rows)?;
        rows.drain(..title_rows);
        // The number of all columns, of labels and of numbers.
        let total_columns = rows.iter().take(ROWS_FOR_WIDTH).map(cell_count).max()?.max(1);
        let (first_row, other_rows) = rows.split_first()?;

        let has_blank_corner = has_blank_corner(first_row, other_rows, total_columns);
        let names_repeat = is_repeated_down_first_column(first_row, other_rows);
        // If the cells as they stand are a square with a zero diagonal, then no numbers among them are names.
        let is_bare_square = is_complete
            && rows.len() == total_columns
            && (0..total_columns).all(|index| parse_number(rows[index].cell(index)) == Some(0.0));

        let has_header = options.header.unwrap_or_else(|| {
            let has_numeric_names = is_numbering(first_row.non_empty())
                || (names_repeat && total_columns > 3)
                || is_row_of_ids(first_row, other_rows, is_complete);
            first_row.iter().skip(1).any(is_text)
                || has_blank_corner
                || (!is_bare_square && has_numeric_names)
        });
        let data_rows = &rows[usize::from(has_header)..];
        let first_column = || data_rows.iter().map(|row| row.cell(0));
        let has_row_names = first_column().any(is_text)
            || (has_header && (has_blank_corner || names_repeat))
            || (!is_bare_square && is_numbering(first_column()));
        let label_columns = if has_row_names && !options.is_numeric_array {
            1 + (1..total_columns - 1).take_while(|&column| is_text_column(data_rows, column)).count()
        } else {
            0
        };

        let mut width = total_columns - label_columns;
        // A delimiter at the end of every row is followed by a column of empty cells only if that makes a square.
        if !has_header && rows.iter().all(ends_with_delimiter) && data_rows.len() == width + 1 {
            width += 1;
        }
        let are_markers_zeros = has_markers_but_no_zeros(data_rows, label_columns);
        Some(Self {
            are_markers_zeros,
            delimiter,
            rows,
            is_complete,
            first_line,
            has_title: title_rows > 0,
            has_header,
            has_blank_corner,
            label_columns,
            width,
        })
    }

    /// Returns the number in `cell`, or `None` if it is text.
    pub fn value(&self, cell: &[u8]) -> Option<f64> {
        cell_value(cell).or_else(|| (self.are_markers_zeros && is_missing(cell)).then_some(0.0))
    }

    /// Returns the sampled rows below any header.
    pub fn data_rows(&self) -> &[Fields] {
        &self.rows[usize::from(self.has_header)..]
    }

    /// Returns the last `width` cells of the header, or nothing if there is no header.
    pub fn column_names(&self) -> Vec<&[u8]> {
        if !self.has_header {
            return Vec::new();
        }
        let header = &self.rows[0];
        let end = cell_count(header);
        header.iter().take(end).skip(end.saturating_sub(self.width)).collect()
    }

    /// Returns whether `row` has one field for each column, and at most one more, which is empty.
    pub fn has_expected_length(&self, row: &Fields) -> bool {
        (cell_count(row)..=row.len()).contains(&(self.label_columns + self.width))
    }
}

/// Parses a cell of a matrix: a number, a truth value, or nothing, which is 0. Returns `None` for any other text.
pub fn cell_value(cell: &[u8]) -> Option<f64> {
    match cell {
        b"" | b"FALSE" | b"False" | b"false" => Some(0.0),
        b"TRUE" | b"True" | b"true" => Some(1.0),
        _ => parse_number(cell),
    }
}

/// Whether `cell` is a mark that people put on the diagonal, such as `*` or `NA`.
pub fn is_diagonal_marker(cell: &[u8]) -> bool {
    is_missing(cell)
        || ["*", "x", "X", "--", "\\", "\u{2013}", "\u{2014}"].iter().any(|marker| marker.as_bytes() == cell)
}

/// Returns whether there are at least three `cells`, and they are 0, 1, 2, ... or 1, 2, 3, ...
pub fn is_numbering<'a>(cells: impl Iterator<Item = &'a [u8]>) -> bool {
    let Some(numbers) = cells.map(parse_natural).collect::<Option<Vec<u64>>>() else { return false };
    numbers.len() > 2
        && numbers[0] <= 1
        && (numbers[0]..).zip(&numbers).all(|(expected, &number)| expected == number)
}

fn is_text(cell: &[u8]) -> bool {
    cell_value(cell).is_none()
}

fn ends_with_delimiter(row: &Fields) -> bool {
    row.len() > 0 && row.cell(row.len() - 1).is_empty()
}

/// Returns the number of fields in `row`, without the empty one after a delimiter at its end.
fn cell_count(row: &Fields) -> usize {
    row.len() - usize::from(ends_with_delimiter(row))
}

/// Returns the number of leading `rows` that stand above the matrix and its header: lines of a title, or a line with
/// the matrix's size. The last row is never counted.
fn count_title_rows(rows: &[Fields]) -> usize {
    let opening = &rows[..rows.len().min(MAX_TITLE_ROWS + ROWS_BELOW_TITLE)];
    let width = match opening.last() {
        Some(last) if !ends_with_delimiter(last) => last.len(),
        _ => opening.iter().rev().take(ROWS_BELOW_TITLE).map(cell_count).max().unwrap_or(0),
    };
    let is_title = |&index: &usize| {
        let row = &rows[index];
        let below = &rows[index + 1..];
        // Such as `Friends,,,` from a spreadsheet.
        let is_single_text_cell = width > 2 && row.non_empty().count() == 1 && is_text(row.cell(0));
        let is_much_shorter = row.non_empty().count() < 3 && row.len() + 1 < width;
        let is_above_header =
            below.len() > 2 && cell_count(&below[0]) > 2 && below[0].non_empty().skip(1).all(is_text);
        // A header may be one cell off, since it may leave out its corner or name a last column that is empty. That
        // does not apply above a square without row names.
        let is_above_bare_square = below.len() == width && !below.iter().any(|row| is_text(row.cell(0)));
        let tolerance = if is_above_bare_square { 0 } else { 1 };
        let has_wrong_length = cell_count(row).abs_diff(width) > tolerance;
        is_single_text_cell
            || is_much_shorter
            || (row.iter().any(is_text) && (is_above_header || has_wrong_length))
    };
    (0..rows.len().saturating_sub(1).min(MAX_TITLE_ROWS)).take_while(is_title).count()
}

/// Returns whether `first_row` fills every column except the first, in which it has an empty cell or no cell at all.
fn has_blank_corner(first_row: &Fields, other_rows: &[Fields], total_columns: usize) -> bool {
    // Further columns of text, after the names, may lack a heading too.
    let blank_cells = first_row.iter().take_while(|cell| cell.is_empty()).count();
    let is_empty = blank_cells > 0
        && first_row.non_empty().count() + blank_cells == total_columns
        && (1..blank_cells).all(|column| is_text_column(other_rows, column))
        && !other_rows.iter().all(|row| row.cell(0).is_empty());
    let is_left_out = cell_count(first_row) + 1 == total_columns
        && other_rows.iter().all(|row| cell_count(row) == total_columns);
    is_empty || is_left_out
}

/// Returns whether `first_row` holds distinct whole numbers, and `other_rows` are a square (or, unless the sample
/// `is_complete`, its top) that is symmetric or has a zero diagonal.
fn is_row_of_ids(first_row: &Fields, other_rows: &[Fields], is_complete: bool) -> bool {
    let (width, height) = (cell_count(first_row), other_rows.len());
    if height < MIN_SIZE_FOR_IDS || height > width || (is_complete && height < width) {
        return false;
    }
    let ids: Option<HashSet<u64>> = first_row.non_empty().map(parse_natural).collect();
    let cell = |row: usize, column: usize| other_rows[row].cell(column);
    ids.is_some_and(|ids| ids.len() == width)
        && ((0..height).all(|row| parse_number(cell(row, row)) == Some(0.0))
            || (0..height).all(|row| (0..row).all(|column| cell(row, column) == cell(column, row))))
}

/// Returns whether, off the diagonal, `rows` have no zero or empty cell, and one has both missing-value markers and numbers.
fn has_markers_but_no_zeros(rows: &[Fields], label_columns: usize) -> bool {
    let mut has_mixed_row = false;
    for (index, row) in rows.iter().enumerate() {
        let columns = (label_columns..cell_count(row)).filter(|&column| column != label_columns + index);
        let cells = || columns.clone().map(|column| row.cell(column));
        if cells().any(|cell| cell_value(cell) == Some(0.0)) {
            return false;
        }
        has_mixed_row |= cells().any(is_missing) && !cells().all(is_text);
    }
    has_mixed_row
}

/// Returns whether the cells of `first_row` after its corner recur as distinct names down the first column.
fn is_repeated_down_first_column(first_row: &Fields, other_rows: &[Fields]) -> bool {
    // A symmetric matrix without names repeats its first row too. So if the corner is a number, it must be 0, and the
    // other cells must look like ids: whole numbers in ascending order.
    let ids = || first_row.non_empty().skip(1).map(parse_natural);
    let are_sorted_ids = ids().all(|id| id.is_some()) && ids().is_sorted();
    let corner = first_row.cell(0);
    let first_column = || other_rows.iter().map(|row| row.cell(0));
    other_rows.len() > 1
        && (parse_number(corner).is_none() || (are_sorted_ids && corner == b"0"))
        && first_column().zip(first_row.iter().skip(1)).all(|(row_name, column_name)| row_name == column_name)
        && first_column().collect::<HashSet<_>>().len() == other_rows.len()
}

/// Returns whether `column` of the `rows` has no number, and has some text besides missing-value markers such as `NA`.
fn is_text_column(rows: &[Fields], column: usize) -> bool {
    let cells = || rows.iter().map(|row| row.cell(column));
    cells().all(|cell| cell.is_empty() || is_text(cell)) && cells().any(|cell| !is_missing(cell))
}
