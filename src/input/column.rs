//! A column or an attribute, as the user names it.

use super::fields::Fields;
use super::text::{decoded, printable, quoted};

/// A column as the user names it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Column {
    /// By its place, from 0.
    Index(usize),
    /// By its name in the header.
    Name(String),
}

impl Column {
    pub(super) fn name(&self) -> Option<&str> {
        match self {
            Self::Index(_) => None,
            Self::Name(name) => Some(name),
        }
    }

    /// As it is written in a test.
    pub(super) fn spelled(&self) -> String {
        match self {
            Self::Index(index) => (index + 1).to_string(),
            Self::Name(name) => printable(name),
        }
    }

    /// As a message calls it.
    pub(super) fn described(&self) -> String {
        self.name()
            .map_or_else(|| format!("column {}", self.spelled()), |name| format!("value {}", quoted(name)))
    }

    /// The column with exactly this name, or else with it in another letter case.
    pub(super) fn find(name: &str, names: &Fields) -> Option<usize> {
        let bare = name.trim_start_matches(['#', '%']).to_lowercase();
        names
            .iter()
            .position(|field| field == name.as_bytes())
            .or_else(|| names.iter().position(|field| decoded(field).to_lowercase() == bare))
    }
}
