//! A row of the sample.

use crate::input::fields::Fields;

/// A sampled line, split.
pub struct Row<'a> {
    pub number: usize,
    pub line: &'a [u8],
    pub fields: Fields,
}

/// Fewer rows than this show any pattern by chance.
pub const CONVINCING_ROWS: usize = 10;
