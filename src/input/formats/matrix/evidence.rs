//! Telling a matrix from an edge list.

use anyhow::{Result, ensure};
use foldhash::HashSet;

use super::frame::{Frame, cell_value, length};
use crate::input::fields::{Delimiter, Fields};
use crate::input::options::Options;
use crate::input::source::{Head, SAMPLE_ROWS};
use crate::input::table::column_names::find_ends;
use crate::input::table::header::MAX_TITLE_ROWS;
use crate::input::text::{is_missing, value};

/// Whether the sample is a matrix. Fails for an oblong one of 0 and 1 without names, which could mean many things.
pub fn fits(head: &Head, options: &Options) -> Result<bool> {
    // Most edge lists are told apart by one row.
    let cells = |line: &[u8]| {
        line.split(|&byte| b" \t,;|".contains(&byte) || options.delimiter == Some(Delimiter::Byte(byte)))
            .count()
    };
    let is_tall = |width| head.rows().count() > width + MAX_TITLE_ROWS;
    let is_binary_row = |line: &[u8]| line.iter().rev().take(5).all(|byte| b"01 \t,;|.".contains(byte));
    let width = head.whole_rows().take(MAX_TITLE_ROWS + 2).map(|(_, line)| cells(line)).max().unwrap_or(0);
    let starts_with_a_word = |line: &[u8]| line.first().is_some_and(|first| !first.is_ascii_digit());
    let has_names = width > 3 && head.rows().take(20).any(|(_, line)| starts_with_a_word(line));
    if width < 3
        || (is_tall(width)
            && !has_names
            && !head.rows().skip(4).take(SAMPLE_ROWS).all(|(_, line)| is_binary_row(line)))
    {
        return Ok(false);
    }
    let Some(frame) = Frame::find(head, options) else { return Ok(false) };
    let (rows, width) = (&frame.rows[usize::from(frame.has_header)..], frame.width);
    let header: HashSet<&[u8]> = frame.header().into_iter().collect();
    let is_in_header = |row: &Fields| header.contains(row.cell(0)) && value(row.cell(0)).is_none();
    let words = rows
        .iter()
        .flat_map(|row| row.iter().skip(frame.stub.max(1)))
        .filter(|cell| cell_value(cell).is_none() && !is_missing(cell));
    let are_mostly_numbers = 4 * words.count() <= rows.len() * width;
    let is_square = rows.len() == width || (!frame.is_complete && (2..width).contains(&rows.len()));
    if frame.stub > 0 && width > 1 && is_square && are_mostly_numbers && rows.iter().all(is_in_header) {
        return Ok(true);
    }
    if frame.stub > 1 {
        return Ok(false);
    }
    if joins_two_sides(&frame) {
        return Ok(true);
    }
    let values = |row: &Fields| {
        let is_whole = length(row) <= frame.stub + width && frame.stub + width <= row.len();
        is_whole
            .then(|| row.iter().skip(frame.stub).take(width).map(cell_value).collect::<Option<Vec<f64>>>())?
    };
    let Some(values) = rows.iter().map(values).collect::<Option<Vec<_>>>() else { return Ok(false) };
    let height = values.len();
    let count = |wanted: f64| values.iter().flatten().filter(|&&value| value == wanted).count();
    let is_binary = count(0.0) + count(1.0) == height * width;
    if height != width && (frame.is_complete || height > width || height == 0) {
        let has_blanks = rows.iter().any(|row| row.filled().count() < frame.stub + width);
        ensure!(
            !is_binary
                || options.bipartite
                || has_blanks
                || height.min(width) < 3
                || count(0.0) == 0
                || (frame.stub == 1 && !frame.has_header),
            "this is a matrix that is not square; pass --input-format matrix to join its rows to its columns as a bipartite graph, or --input-format edgelist if its rows are edges"
        );
        return Ok(options.bipartite && is_binary && height.min(width) > 2);
    }
    let is_symmetric =
        (0..height).all(|row| (0..row).all(|column| values[row][column] == values[column][row]));
    let has_empty_diagonal = (0..height).all(|row| values[row][row] == 0.0);
    let is_sparse = width > 5 && 3 * count(0.0) > height * width;
    Ok(width > 2 && (is_binary || has_empty_diagonal || is_sparse || (is_symmetric && width > 4)))
}

/// Whether the rows and the columns both have names, and the cells between are numbers and often zero. In an edge list
/// the first column of numbers would hold ends, which are hardly ever zero. A stray cell is for the reader to refuse.
fn joins_two_sides(frame: &Frame) -> bool {
    let (rows, width) = (&frame.rows[1..], frame.width);
    let names: HashSet<&[u8]> = rows.iter().map(|row| row.cell(0)).collect();
    let are_named = frame.has_header
        && frame.stub == 1
        && names.len() == rows.len()
        && 2 * names.iter().filter(|name| value(name).is_none()).count() > names.len()
        && find_ends(&frame.rows[0]).is_none();
    let count = |columns: usize, wanted: Option<f64>| {
        rows.iter()
            .flat_map(|row| row.iter().skip(1).take(columns))
            .filter(|cell| cell_value(cell) == wanted)
            .count()
    };
    let zeros = |columns: usize| count(columns, Some(0.0));
    are_named
        && width.min(rows.len()) > 2
        && 3 * count(width, None) <= rows.len()
        && 5 * zeros(width) >= width * rows.len()
        && (10 * zeros(1) >= rows.len() || (frame.has_corner && (zeros(2) > 0 || width > 7)))
}
