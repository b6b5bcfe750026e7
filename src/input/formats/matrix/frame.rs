//! Finding the title and the names around the numbers of a matrix.

use foldhash::HashSet;

use crate::input::fields::{Delimiter, Fields};
use crate::input::options::Options;
use crate::input::remarks::Remarks;
use crate::input::source::{Head, SAMPLE_ROWS};
use crate::input::table::delimiter::guess_delimiter;
use crate::input::table::header::MAX_TITLE_ROWS;
use crate::input::text::{is_missing, natural, value};

/// What lies around the numbers.
pub struct Frame {
    pub delimiter: Delimiter,
    /// The sampled rows, without any title or count above them.
    pub rows: Vec<Fields>,
    pub first_line: usize,
    pub has_title: bool,
    pub has_header: bool,
    /// Whether the header has no name over those of the rows.
    pub has_corner: bool,
    /// The columns of text that each row starts with, of which the first has its name.
    pub stub: usize,
    /// The columns of numbers.
    pub width: usize,
    pub is_complete: bool,
}

/// The fields of a row, less the empty one after a closing delimiter.
pub fn length(row: &Fields) -> usize {
    row.len() - usize::from(row.len() > 0 && row.cell(row.len() - 1).is_empty())
}

pub fn cell_value(cell: &[u8]) -> Option<f64> {
    match cell {
        b"" | b"FALSE" | b"False" | b"false" => Some(0.0),
        b"TRUE" | b"True" | b"true" => Some(1.0),
        _ => value(cell),
    }
}

/// Whether there are at least three `cells`, and they are 0, 1, 2, ... or 1, 2, 3, ...
pub fn counts_up<'a>(cells: impl Iterator<Item = &'a [u8]>) -> bool {
    let Some(numbers) = cells.map(natural).collect::<Option<Vec<u64>>>() else { return false };
    numbers.len() > 2
        && numbers[0] <= 1
        && (numbers[0]..).zip(&numbers).all(|(expected, &number)| expected == number)
}

/// How many of the `rows` stand above the matrix.
fn count_titles(rows: &[&Fields]) -> usize {
    let opening = &rows[..rows.len().min(MAX_TITLE_ROWS + 4)];
    let width = opening.iter().rev().take(4).map(|row| length(row)).max().unwrap_or(0);
    let width = opening.last().filter(|last| length(last) == last.len()).map_or(width, |last| last.len());
    let is_word = |cell: &[u8]| cell_value(cell).is_none();
    let is_title = |&at: &usize| {
        let (row, below) = (rows[at], &rows[at + 1..]);
        let is_padded = width > 2 && row.filled().count() == 1 && is_word(row.cell(0));
        let is_above_names =
            below.len() > 2 && length(below[0]) > 2 && below[0].filled().skip(1).all(is_word);
        let is_above_a_square = below.len() == width && !below.iter().any(|row| is_word(row.cell(0)));
        // A header may lack its corner, or name a last column that is empty below.
        let is_out_of_line = length(row).abs_diff(width) > usize::from(!is_above_a_square);
        is_padded
            || (row.filled().count() < 3 && row.len() + 1 < width)
            || (row.iter().any(is_word) && (is_above_names || is_out_of_line))
    };
    (0..rows.len().saturating_sub(1).min(MAX_TITLE_ROWS)).take_while(is_title).count()
}

impl Frame {
    pub fn find(head: &Head, options: &Options) -> Option<Self> {
        let sample: Vec<_> = head.whole_rows().take(SAMPLE_ROWS).collect();
        let delimiter = options
            .delimiter
            .unwrap_or_else(|| guess_delimiter(&sample[..sample.len().min(20)], &mut Remarks::default()));
        let split = |&(_, line): &(usize, &[u8])| Fields::of(line, delimiter);
        let is_complete = head.is_complete && head.rows().count() <= SAMPLE_ROWS;
        let mut rows: Vec<(usize, Fields)> =
            sample.iter().map(|row| (row.0, split(row))).filter(|(_, row)| !row.is_blank()).collect();
        let titles = count_titles(&Vec::from_iter(rows.iter().map(|(_, row)| row)));
        let first_line = rows.get(titles)?.0;
        let rows: Vec<Fields> = rows.drain(titles..).map(|(_, row)| row).collect();
        let widest = rows.iter().take(8).map(length).max()?.max(1);
        let (first, body) = rows.split_first()?;

        let has_corner = first.cell(0).is_empty()
            && first.filled().count() + 1 == widest
            && !body.iter().all(|row| row.cell(0).is_empty());
        let lacks_corner = length(first) + 1 == widest && body.iter().all(|row| length(row) == widest);
        // A symmetric matrix repeats its first row too, so numbers must look like names: whole, and in order.
        let ids = || first.filled().skip(1).map(natural);
        let are_ids = ids().all(|id| id.is_some()) && ids().is_sorted();
        let is_repeated_below = body.len() > 1
            && (value(first.cell(0)).is_none() || (are_ids && first.cell(0) == b"0"))
            && body.iter().zip(first.iter().skip(1)).all(|(row, name)| row.cell(0) == name)
            && body.iter().map(|row| row.cell(0)).collect::<HashSet<_>>().len() == body.len();
        // Numbers are names only where the matrix is not square without that, or has no empty diagonal.
        let is_bare = is_complete
            && rows.len() == widest
            && (0..widest).all(|at| value(rows[at].cell(at)) == Some(0.0));
        let has_words = first.iter().skip(1).any(|cell| cell_value(cell).is_none());
        let has_header = options.header.unwrap_or(
            has_words
                || has_corner
                || lacks_corner
                || (!is_bare && (counts_up(first.filled()) || (is_repeated_below && widest > 3))),
        );
        let numbers = &rows[usize::from(has_header)..];
        let has_stub = numbers.iter().any(|row| cell_value(row.cell(0)).is_none())
            || (has_header && (has_corner || lacks_corner || is_repeated_below))
            || (!is_bare && counts_up(numbers.iter().map(|row| row.cell(0))));
        let is_text = |&column: &usize| {
            let cells = || numbers.iter().map(|row| row.cell(column));
            cells().all(|cell| cell.is_empty() || cell_value(cell).is_none())
                && cells().any(|cell| !is_missing(cell))
        };
        let stub = if has_stub { 1 + (1..widest - 1).take_while(is_text).count() } else { 0 };
        let is_open_ended = |row: &Fields| length(row) < row.len();
        // Rows that all end in a delimiter have an empty last column only if the matrix needs one.
        let width = widest - stub
            + usize::from(
                !has_header && rows.iter().all(is_open_ended) && numbers.len() == widest - stub + 1,
            );
        Some(Self {
            delimiter,
            first_line,
            has_title: titles > 0,
            has_corner: has_corner || lacks_corner,
            rows,
            has_header,
            stub,
            width,
            is_complete,
        })
    }

    /// The names along the top.
    pub fn header(&self) -> Vec<&[u8]> {
        let header = self.rows.first().filter(|_| self.has_header);
        header.map_or(Vec::new(), |row| {
            row.iter().take(length(row)).skip(length(row).saturating_sub(self.width)).collect()
        })
    }
}
