//! A row of a text table. The heuristics that guess a table's header and columns work on a sample of these.

use crate::input::fields::Fields;

/// A line of a table, together with its fields.
pub struct Row<'a> {
    /// The number of the line in the file, counted from 1.
    pub line_number: usize,
    /// The text of the line, with its quotes and delimiters but without its line end.
    pub line: &'a [u8],
    pub fields: Fields,
}

/// The number of rows from which a regularity counts as evidence. Fewer rows show almost any regularity by chance.
pub const MIN_ROWS_FOR_EVIDENCE: usize = 10;
