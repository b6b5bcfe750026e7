//! [`Column`]: how an option such as `--columns` or `--where` refers to a column of a table, or to an attribute of a
//! format that has no columns.

use super::fields::Fields;
use super::text::{decoded, printable, quoted};

/// A reference to a column of a table, by position or by name.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Column {
    /// The column at this position, counted from 0.
    Index(usize),
    /// The column with this name in the header.
    Name(String),
}

impl Column {
    /// Returns the name, or `None` for a column that is given by position.
    pub(super) fn name(&self) -> Option<&str> {
        match self {
            Self::Index(_) => None,
            Self::Name(name) => Some(name),
        }
    }

    /// Formats the column as a user writes it in an option: `3` (counted from 1) or `score`.
    pub(super) fn option_text(&self) -> String {
        match self {
            Self::Index(index) => (index + 1).to_string(),
            Self::Name(name) => printable(name),
        }
    }

    /// Formats the column for a sentence in a message: `column 3` or `value "score"`.
    pub(super) fn description(&self) -> String {
        match self {
            Self::Index(_) => format!("column {}", self.option_text()),
            Self::Name(name) => format!("value {}", quoted(name)),
        }
    }

    /// Returns the position of `name` among the fields of `header`. An exact match is preferred. Otherwise letter case
    /// is ignored, and so is a leading `#` or `%` of `name`, since a header in a comment is stored without it.
    pub(super) fn position_in_header(name: &str, header: &Fields) -> Option<usize> {
        let normalized = name.trim_start_matches(['#', '%']).to_lowercase();
        header
            .iter()
            .position(|field| field == name.as_bytes())
            .or_else(|| header.iter().position(|field| decoded(field).to_lowercase() == normalized))
    }
}
