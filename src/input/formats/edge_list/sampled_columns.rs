//! The columns of an edge list as its first rows show them, and the wording of a warning about the choice among them.
//!
//! The *guess* is the pair of columns that was read as the endpoints. Columns count from 0, but from 1 in messages.

use super::column_profile::ColumnProfile;
use super::layout::EdgeListLayout;
use crate::diagnostic::{Message, message};
use crate::input::table::column_names;
use crate::input::table::pair_statistics::PairStatistics;
use crate::input::table::row::Row;
use crate::input::text::quoted;

/// The most columns that are looked at.
const MAX_COLUMNS: usize = 24;

/// The columns of the first and the second endpoint.
pub type ColumnPair = [usize; 2];

pub struct SampledColumns<'a> {
    layout: &'a EdgeListLayout,
    pub guess: ColumnPair,
    pub profiles: Vec<ColumnProfile<'a>>,
}

impl<'a> SampledColumns<'a> {
    /// Profiles the columns of `rows`, of which one at least must reach both endpoint columns.
    pub fn new(rows: &'a [Row], layout: &'a EdgeListLayout) -> Self {
        let guess = layout.columns;
        let widest = rows.iter().map(|row| row.fields.len()).max().unwrap_or(0);
        let width = widest.min(MAX_COLUMNS).max(guess[0].max(guess[1]) + 1);
        Self { layout, guess, profiles: (0..width).map(|column| ColumnProfile::new(rows, column)).collect() }
    }

    /// Returns the columns outside the guess.
    pub fn other_columns(&self) -> impl Iterator<Item = usize> {
        (0..self.profiles.len()).filter(|column| !self.guess.contains(column))
    }

    /// Returns every other pair that could hold the endpoints. There is none if the header names the endpoints.
    pub fn other_pairs(&self) -> impl Iterator<Item = ColumnPair> {
        let width = if self.layout.has_named_endpoints() { 0 } else { self.profiles.len() };
        let columns = Vec::from_iter(
            (0..width).filter(|column| self.guess.contains(column) || self.could_be_endpoint(*column)),
        );
        let mut pairs = Vec::new();
        for (position, &second) in columns.iter().enumerate() {
            pairs.extend(columns[..position].iter().map(|&first| [first, second]));
        }
        pairs.into_iter().filter(|&pair| pair != self.guess)
    }

    pub fn could_be_endpoint(&self, column: usize) -> bool {
        self.profiles[column].could_be_endpoint() && !self.layout.headings.names_attribute(column)
    }

    pub fn is_surely_time(&self, column: usize) -> bool {
        self.profiles[column].is_dates_or_increasing()
            || self.layout.headings.get(column).is_some_and(column_names::is_time_name)
    }

    /// Measures the sampled rows with `[first, second]` as their endpoints.
    pub fn statistics(&self, [first, second]: ColumnPair) -> PairStatistics {
        PairStatistics::from_pairs(
            self.profiles[first].cells.iter().zip(&self.profiles[second].cells).map(<[_; 2]>::from),
        )
    }

    pub fn description(&self) -> ColumnDescription {
        let first_row = Vec::from_iter(self.profiles.iter().map(|profile| quoted(profile.cells[0])));
        let describe = |column: usize| {
            let heading = self.layout.headings.get(column).map(|name| format!("{}: ", quoted(name)));
            format!("{} ({}{})", column + 1, heading.unwrap_or_default(), first_row[column])
        };
        let other_columns = Vec::from_iter(self.other_columns().map(describe)).join(", ");
        ColumnDescription { guess: self.guess, first_row, other_columns }
    }
}

/// What a warning about the columns shows of the table.
pub struct ColumnDescription {
    guess: ColumnPair,
    /// The cells of the first row, in quotes.
    first_row: Vec<String>,
    /// The number, the heading and the first cell of each column outside the guess.
    other_columns: String,
}

impl ColumnDescription {
    /// Says what was read, the `reason` against it, what other columns there are, and which pair is `recommended`.
    pub fn warning(&self, reason: &Message, recommended: Option<ColumnPair>) -> Message {
        let flag_and_edge = |[a, b]: ColumnPair| {
            let flag = message!("{--columns $pair}", pair = format!("{},{}", a + 1, b + 1));
            (flag, message!("{a} and {b}", a = self.first_row[a].clone(), b = self.first_row[b].clone()))
        };
        let others = (!self.other_columns.is_empty())
            .then(|| message!("; the other columns are {list}", list = self.other_columns.clone()));
        let offer = recommended
            .map(flag_and_edge)
            .map(|(flag, ends)| message!("{flag} would join {ends}; ", flag, ends));
        let (flag, ends) = flag_and_edge(self.guess);
        message!(
            "the first edge joins {ends}, but {reason}{others} ({offer}{flag} confirms the reading)",
            ends,
            reason,
            others,
            offer,
            flag
        )
    }
}
