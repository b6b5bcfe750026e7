//! The formats that `--output-format` selects. Every writer of a listing or a table takes one, and `merge` detects the
//! format of each table that it reads. `docs/output.md` has examples.

/// The syntax in which results are written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    /// Listings as space-separated lines without a header, for `sort` and `wc`. Tables are tab-separated, with a
    /// header.
    Text,
    /// Comma-separated values, always with a header.
    Csv,
    /// JSON Lines: one JSON object per line, and no header.
    Jsonl,
}

impl Format {
    /// Returns the text between two cells of a table's row.
    pub(super) fn cell_separator(self) -> &'static str {
        match self {
            Self::Text => "\t",
            Self::Csv | Self::Jsonl => ",",
        }
    }
}
