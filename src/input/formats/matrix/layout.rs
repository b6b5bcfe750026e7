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
        let title_rows = count_title_rows(&rows);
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
            let has_numeric_names =
                is_numbering(first_row.non_empty()) || (names_repeat && total_columns > 3);
            first_row.iter().skip(1).any(is_text)
                || has_blank_corner
                || (!is_bare_square && has_numeric_names)
        });
        let data_rows = &rows[usize::from(has_header)..];
        let first_column = || data_rows.iter().map(|row| row.cell(0));
        let has_row_names = first_column().any(is_text)
            || (has_header && (has_blank_corner || names_repeat))
            || (!is_bare_square && is_numbering(first_column()));
        let label_columns = if has_row_names {
            1 + (1..total_columns - 1).take_while(|&column| is_text_column(data_rows, column)).count()
        } else {
            0
        };

        let mut width = total_columns - label_columns;
        // A delimiter at the end of every row is followed by a column of empty cells only if that makes a square.
        if !has_header && rows.iter().all(ends_with_delimiter) && data_rows.len() == width + 1 {
            width += 1;
        }
        Some(Self {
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
    let is_empty = first_row.cell(0).is_empty()
        && first_row.non_empty().count() + 1 == total_columns
        && !other_rows.iter().all(|row| row.cell(0).is_empty());
    let is_left_out = cell_count(first_row) + 1 == total_columns
        && other_rows.iter().all(|row| cell_count(row) == total_columns);
    is_empty || is_left_out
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
