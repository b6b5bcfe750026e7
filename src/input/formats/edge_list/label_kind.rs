//! Classifies the second endpoints of an edge list as integers, decimals or words, and counts each kind.
//!
//! If the kind changes part of the way through a file and stays changed, a second table, such as `vertex score`, has
//! probably been appended to the edges. `warnings.rs` reports that from these counts. Every row is classified, so this
//! code is on the hot path.

use crate::input::text::parse_number;

/// What a label looks like. The discriminant is the index into arrays that have an element for each kind.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum LabelKind {
    /// A number without a fractional part, in any spelling: `7`, `-7`, `7.0`, `7e3`.
    Integer,
    /// A number with a fractional part.
    Decimal,
    /// Anything that is not a number.
    Word,
}

impl LabelKind {
    pub const COUNT: usize = 3;
    pub const ALL: [Self; Self::COUNT] = [Self::Integer, Self::Decimal, Self::Word];

    /// Returns the kind of `label`. Runs of digits and most words are classified without parsing a float.
    #[inline]
    pub fn classify(label: &[u8]) -> Self {
        let occurs_in_numbers =
            |byte: &u8| matches!(byte, b'0'..=b'9' | b'.' | b',' | b'+' | b'-' | b'e' | b'E');
        match label.iter().position(|byte| !byte.is_ascii_digit()) {
            None => Self::Integer,
            Some(first_non_digit) if label[first_non_digit..].iter().all(occurs_in_numbers) => {
                match parse_number(label) {
                    Some(number) if number.fract() != 0.0 => Self::Decimal,
                    Some(_) => Self::Integer,
                    None => Self::Word,
                }
            }
            Some(_) => Self::Word,
        }
    }

    /// Returns the kind's name for a message.
    pub fn description(self) -> &'static str {
        match self {
            Self::Integer => "a whole number",
            Self::Decimal => "a decimal",
            Self::Word => "a word",
        }
    }
}

/// For a sequence of rows, the number of second endpoints of each kind, and where each kind first occurs. The counts of
/// consecutive sequences can be joined, so that threads can count their chunks separately.
#[derive(Clone, Copy, Default)]
pub struct LabelKindCounts {
    /// The total number of rows.
    pub rows: usize,
    counts: [usize; LabelKind::COUNT],
    /// The index of the first row of each kind. It is meaningless while the kind's count is 0.
    first_rows: [usize; LabelKind::COUNT],
}

impl LabelKindCounts {
    /// Appends `rows` rows of one `kind`.
    #[inline]
    pub fn add(&mut self, kind: LabelKind, rows: usize) {
        let kind = kind as usize;
        if self.counts[kind] == 0 {
            self.first_rows[kind] = self.rows;
        }
        self.counts[kind] += rows;
        self.rows += rows;
    }

    /// Appends the rows that `later` has counted.
    #[inline]
    pub fn append(&mut self, later: &Self) {
        for kind in 0..LabelKind::COUNT {
            if self.counts[kind] == 0 {
                self.first_rows[kind] = self.rows + later.first_rows[kind];
            }
            self.counts[kind] += later.counts[kind];
        }
        self.rows += later.rows;
    }

    /// Returns the number of rows of `kind`.
    #[inline]
    pub fn count(&self, kind: LabelKind) -> usize {
        self.counts[kind as usize]
    }

    /// Returns the index of the first row of `kind`, or `None` if there is no such row.
    #[inline]
    pub fn first_row(&self, kind: LabelKind) -> Option<usize> {
        (self.count(kind) > 0).then_some(self.first_rows[kind as usize])
    }
}
