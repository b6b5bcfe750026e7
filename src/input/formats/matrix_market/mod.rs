//! Reads a matrix in NIST's Matrix Market format (`.mtx`) as an adjacency matrix.
//!
//! ```text
//! %%MatrixMarket matrix coordinate real symmetric       the banner, by which the format is detected
//! % comments
//! 3 3 2                                                 the size line: rows, columns and stored entries
//! 2 1 0.5                                               row, column and value
//! 3 2 1.5
//! ```
//!
//! This file reads the size line, and hands over to the reader for the layout that the banner names: `coordinate`
//! (sparse, as above) or `array` (dense). Matrices from MATLAB and NumPy files also arrive here, rewritten as
//! Matrix Market text.

mod array;
mod coordinate;
mod entries;
mod matrix_type;

use anyhow::{Context, Result};

use crate::diagnostic::{WithMessage, message};
use crate::input::collector::Collector;
use crate::input::source::{FileHead, Lines};
use crate::input::text::{parse_naturals, quoted, starts_with_ignoring_case, words};
use matrix_type::MatrixType;

/// Returns the banner without its percent signs, if that is the first comment in `head`, the sample of the file's
/// start. One percent sign is accepted too, as the Network Repository writes only one.
pub fn banner(head: &FileHead) -> Option<&[u8]> {
    let text = head.comments.first()?.strip_prefix(b"%")?;
    let text = text.strip_prefix(b"%").unwrap_or(text).trim_ascii_start();
    starts_with_ignoring_case(text, "MatrixMarket").then_some(text)
}

/// Reads a Matrix Market file into `collector`. Without a banner, it is taken to be a general coordinate matrix.
pub fn read(lines: &mut Lines, head: &FileHead, collector: &mut Collector) -> Result<()> {
    let matrix_type = MatrixType::from_banner(banner(head).unwrap_or_default());
    let size_line = lines
        .next_content()?
        .context("the Matrix Market file ends before its line of sizes; it seems cut off")?;
    if matrix_type.is_array {
        let [rows, columns] = parse_naturals(words(size_line))
            .with_context(|| format!("expected the sizes `rows columns`, but found {}", quoted(size_line)))?;
        array::read(lines, matrix_type, rows, columns, collector)
    } else {
        let [rows, columns, entries] = parse_naturals(words(size_line)).with_message(|| {
            message!(
                "expected the sizes `rows columns entries`, but found {text}; if that is an edge, pass {--input-format edgelist}",
                text = quoted(size_line),
            )
        })?;
        coordinate::read(lines, matrix_type, rows, columns, entries, collector)
    }
}
