//! Runs the layout detection on an edge list that this crate has written, to check that it would be read back as meant.
//!
//! The writer produces tab-separated rows with the endpoints in the first two columns, with or without a header.
//! `input/round_trip.rs` checks that the text is detected as an edge list at all, and then calls this.

use anyhow::Result;

use super::counts_line::CountsLine;
use super::layout::EdgeListLayout;
use crate::input::collector::Collector;
use crate::input::fields::Delimiter;
use crate::input::options::ReadOptions;
use crate::input::sides;
use crate::input::source::{FileHead, Lines};

/// Whether detection finds the layout that was written: the endpoints in the first two columns, split at tabs or white
/// space, below a header in the first row if and only if `has_header`.
///
/// `head` is the sample of the first lines, and `lines` must stand just after the opening comments. `edges` are the
/// labels of all rows, which are used only if the first row could be taken for the counts `n m`. `collector` must be
/// empty, and receives any remarks.
pub fn is_detected_as_written<'a>(
    lines: &mut Lines,
    head: &FileHead,
    has_header: bool,
    edges: impl Iterator<Item = [&'a str; 2]>,
    collector: &mut Collector,
) -> Result<bool> {
    let (layout, _) = EdgeListLayout::detect(head, &ReadOptions::default(), &mut collector.remarks)?;
    // Below the comment that marks two sides, the reader does not look for counts.
    if let Some(first_row) = CountsLine::take(lines)?
        && sides::parse_sides_comment(head).is_none()
    {
        for [first, second] in edges.skip(1) {
            collector.add_edge(first.as_bytes(), second.as_bytes())?;
        }
        let row_width = 2;
        // `resolve` compares the numbers with all other edges, which must be in `collector`. `None`: no `--header`.
        let is_taken_for_counts = first_row.resolve(collector, row_width, None)?;
        if is_taken_for_counts {
            return Ok(false);
        }
    }
    Ok(matches!(layout.delimiter, Delimiter::TAB | Delimiter::WhiteSpace)
        && layout.columns == [0, 1]
        && layout.header_line == has_header.then_some(head.first_line_number))
}
