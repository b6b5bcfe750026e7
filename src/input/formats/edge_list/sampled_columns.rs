//! The columns of an edge list as its first rows show them, and the wording of a warning about the choice among them.
//!
//! The *guess* is the pair of columns that was read as the endpoints. Columns count from 0, but from 1 in messages. A row
//! that ends before a column has an empty cell there.

use anyhow::Result;

use super::column_profile::ColumnProfile;
use super::layout::EdgeListLayout;
use crate::diagnostic::{Message, message};
use crate::graph::GraphBuilder;
use crate::input::table::column_names;
use crate::input::table::pair_statistics::PairStatistics;
use crate::input::table::row::Row;
use crate::input::text::quoted;

/// The number of columns that are profiled, unless the guess lies further right.
const MAX_COLUMNS: usize = 24;

/// The columns of the first and the second endpoint.
pub type ColumnPair = [usize; 2];

pub struct SampledColumns<'a> {
    pub rows: &'a [Row<'a>],
    pub layout: &'a EdgeListLayout,
    pub guess: ColumnPair,
    pub profiles: Vec<ColumnProfile<'a>>,
}

impl<'a> SampledColumns<'a> {
    /// Profiles the columns of `rows`. Returns `None` if no row reaches both columns of the `guess`.
    pub fn new(rows: &'a [Row], layout: &'a EdgeListLayout, guess: ColumnPair) -> Option<Self> {
        let needed_width = guess[0].max(guess[1]) + 1;
        let widest =
            rows.iter().map(|row| row.fields.len()).max().filter(|&widest| widest >= needed_width)?;
        let is_plain_edge = |row: &Row| {
            row.fields.cell(0) != row.fields.cell(1) && row.fields.iter().flatten().all(u8::is_ascii_digit)
        };
        // Two columns of whole numbers, without headings or loops, leave nothing to judge. Only their first row is kept.
        let is_plain = widest == 2 && layout.endpoint_headings().is_none() && rows.iter().all(is_plain_edge);
        let rows = if is_plain { &rows[..1] } else { rows };
        let columns = 0..widest.min(MAX_COLUMNS).max(needed_width);
        Some(Self {
            rows,
            layout,
            guess,
            profiles: columns.map(|column| ColumnProfile::new(rows, column)).collect(),
        })
    }

    /// Returns the columns outside the guess.
    pub fn other_columns(&self) -> impl Iterator<Item = usize> {
        (0..self.profiles.len()).filter(|column| !self.guess.contains(column))
    }

    /// Returns the pairs besides the guess that could hold the endpoints, each in ascending order, as a guess is. There is none if
    /// the header names the endpoints, as `source,target` does.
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

    /// Whether `column` holds numbers, a few words or row ids, or is determined by a guessed endpoint whose labels repeat, as a
    /// class is.
    pub fn could_be_attribute(&self, column: usize) -> bool {
        let profile = &self.profiles[column];
        let describes = |&endpoint: &usize| {
            !self.profiles[endpoint].never_repeats()
                && self.statistics([endpoint, column]).has_single_partners[0]
        };
        profile.holds_numbers_or_categories() || profile.never_repeats() || self.guess.iter().any(describes)
    }

    /// Whether `column` holds dates or strictly increasing numbers, or has a heading such as `time`.
    pub fn looks_like_time(&self, column: usize) -> bool {
        self.profiles[column].is_dates_or_increasing()
            || self.layout.headings.get(column).is_some_and(column_names::is_time_name)
    }

    /// Measures the sampled rows with `[first, second]` as their endpoints.
    pub fn statistics(&self, [first, second]: ColumnPair) -> PairStatistics {
        PairStatistics::from_pairs(
            self.profiles[first].cells.iter().zip(&self.profiles[second].cells).map(<[_; 2]>::from),
        )
    }

    /// Measures the guess on the sample. If that leaves a doubt, or another pair of columns was read too (`has_rival`),
    /// it measures all edges in `builder` instead, which takes longer.
    pub fn measure_guess(&self, builder: &GraphBuilder, has_rival: bool) -> Result<PairStatistics> {
        let sampled = self.statistics(self.guess);
        let [first, second] = self.guess.map(|column| &self.profiles[column]);
        // Columns that number different things, such as users and items, make loops by coincidence.
        let may_have_two_id_spaces = (self.layout.has_two_id_headings() || sampled.has_loops())
            && first.numbers.is_some()
            && second.numbers.is_some();
        let is_in_doubt = has_rival
            || may_have_two_id_spaces
            || first.is_mostly_decimals()
            || second.is_mostly_decimals()
            || (self.other_columns().any(|column| self.could_be_endpoint(column))
                && !sampled.is_clearly_one_graph());
        if is_in_doubt && !builder.pairs().is_empty() {
            PairStatistics::from_builder(builder)
        } else {
            Ok(sampled)
        }
    }

    /// Returns the cells of the first row in the columns `pair`, for a message.
    pub fn describe_first_edge(&self, pair: ColumnPair) -> Message {
        let [first, second] = pair.map(|column| quoted(self.profiles[column].cells[0]));
        message!("{first} and {second}", first, second)
    }

    /// Says what was read, the `reason` against it, what other columns there are, and which pair is `recommended`.
    pub fn warning(&self, reason: &Message, recommended: Option<ColumnPair>) -> Message {
        let flag = |[a, b]: ColumnPair| message!("{--columns $pair}", pair = format!("{},{}", a + 1, b + 1));
        let describe = |column: usize| {
            let heading = self.layout.headings.get(column).map(|name| format!("{}: ", quoted(name)));
            format!(
                "{} ({}{})",
                column + 1,
                heading.unwrap_or_default(),
                quoted(self.profiles[column].cells[0])
            )
        };
        let list = Vec::from_iter(self.other_columns().map(describe)).join(", ");
        message!(
            "the first edge joins {ends}, but {reason}{others} ({offer}{flag} confirms the reading)",
            ends = self.describe_first_edge(self.guess),
            reason,
            others = (!list.is_empty()).then(|| message!("; the other columns are {list}", list)),
            offer = recommended.map(|pair| message!(
                "{flag} would join {ends}; ",
                flag = flag(pair),
                ends = self.describe_first_edge(pair)
            )),
            flag = flag(self.guess)
        )
    }
}
