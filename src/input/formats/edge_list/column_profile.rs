//! Describes one column of an edge list from a sample of its first rows: does it look like vertex labels, or like a
//! weight, a category, a record id or a time?
//!
//! These tests are heuristics that look at a column alone. `score.rs`, `lookalikes.rs` and `warnings.rs` combine them
//! to decide whether the right columns were taken as the endpoints.

use std::ops::Range;

use foldhash::HashSet;

use crate::diagnostic::{Message, message};
use crate::input::table::pair_statistics::PairStatistics;
use crate::input::table::row::{MIN_ROWS_FOR_EVIDENCE, Row};
use crate::input::text::{parse_natural, parse_number};

/// A column of categories has at most this many distinct cells, and on average this many rows for each.
const MAX_CATEGORIES: usize = 12;
const MIN_ROWS_PER_CATEGORY: usize = 3;

/// A column is often zero if at least one cell in this many is.
const CELLS_PER_ZERO: usize = 6;

/// A sorted column may decrease once in this many rows: at a stray cell, or at a clock that restarts each day.
const ROWS_PER_DECREASE: usize = 25;

/// Numbers in this range may be Unix times: the seconds from 1970 to the years 1989 to 2049.
const PLAUSIBLE_UNIX_TIMES: Range<f64> = 6e8..2.5e9;

/// Numbers from this one up may be years, or larger timestamps.
const EARLIEST_YEAR: f64 = 1900.0;

/// Unsorted integers may be times if there are fewer than this many rows for each distinct one.
const MAX_ROWS_PER_TIME: usize = 4;

/// The similarity of two columns that share no cell but are spelled alike. It only serves to be above zero.
const SIMILARITY_OF_LIKE_SPELLING: f64 = 0.01;

/// A reason to doubt that a column holds endpoints.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NonEndpointSign {
    Decimals,
    FewWords,
    NeverRepeats,
    NeverDecreases,
    Dates,
}

impl NonEndpointSign {
    /// Says that `column`, counted from 0, shows the sign.
    pub fn describe(self, column: usize) -> Message {
        let sign = match self {
            Self::Decimals => message!("holds decimals, like a weight"),
            Self::FewWords => message!("holds only a few words, like a type"),
            Self::NeverRepeats => message!("never repeats, like a record's id"),
            Self::NeverDecreases => message!("never decreases, like a time"),
            Self::Dates => message!("holds dates or times"),
        };
        message!("column {column} {sign}", column = column + 1, sign)
    }
}

/// The sampled cells of one column.
pub struct ColumnProfile<'a> {
    /// One cell for each row, in file order. The cell is empty if the row ends before this column.
    pub cells: Vec<&'a [u8]>,
    pub distinct_cells: HashSet<&'a [u8]>,
    /// The parsed `cells`, if every one is a number.
    pub numbers: Option<Vec<f64>>,
}

impl<'a> ColumnProfile<'a> {
    /// Profiles `column`, counted from 0. A column that no row reaches gives only empty cells.
    pub fn new(sample: &'a [Row], column: usize) -> Self {
        let cells: Vec<&[u8]> = sample.iter().map(|row| row.fields.cell(column)).collect();
        Self {
            distinct_cells: cells.iter().copied().collect(),
            numbers: cells.iter().map(|cell| parse_number(cell)).collect(),
            cells,
        }
    }

    /// Returns the first reason that applies, if any, to doubt that the column holds endpoints. A sign is not proof:
    /// the first column of a sorted edge list never decreases either.
    pub fn non_endpoint_sign(&self) -> Option<NonEndpointSign> {
        let has_no_numbers = self.cells.iter().all(|cell| parse_number(cell).is_none());
        if self.is_mostly_decimals() {
            Some(NonEndpointSign::Decimals)
        } else if self.has_only_dates() {
            Some(NonEndpointSign::Dates)
        } else if has_no_numbers && self.has_few_distinct_cells() {
            Some(NonEndpointSign::FewWords)
        } else if self.never_repeats() {
            Some(NonEndpointSign::NeverRepeats)
        } else if self.is_nearly_sorted() {
            Some(NonEndpointSign::NeverDecreases)
        } else {
            None
        }
    }

    /// Returns [`Self::non_endpoint_sign`] if the `statistics` of a pair of columns bear it out. This column is the pair's
    /// `endpoint`, 0 or 1.
    pub fn confirmed_sign(&self, endpoint: usize, statistics: &PairStatistics) -> Option<NonEndpointSign> {
        let sign = self.non_endpoint_sign().filter(|_| statistics.shares_few_labels(endpoint))?;
        (sign != NonEndpointSign::NeverRepeats || statistics.distinct_labels[endpoint] == statistics.rows)
            .then_some(sign)
    }

    /// Whether the column could hold vertex labels: it is not constant, is not mostly decimals, and has neither an
    /// empty cell nor a networkx attribute dictionary.
    pub fn could_be_endpoint(&self) -> bool {
        self.distinct_cells.len() > 1
            && !self.is_mostly_decimals()
            && self.distinct_cells.iter().all(|cell| !cell.is_empty() && !cell.starts_with(b"{"))
    }

    /// Whether over a quarter of the cells are numbers, and over a quarter are not.
    pub fn mixes_numbers_and_words(&self) -> bool {
        let numbers = self.cells.iter().filter(|cell| parse_number(cell).is_some()).count();
        4 * numbers.min(self.cells.len() - numbers) > self.cells.len()
    }

    pub fn never_repeats(&self) -> bool {
        self.distinct_cells.len() == self.cells.len()
    }

    /// Whether the column is constant, or repeats a few values as a column of categories does.
    pub fn has_few_distinct_cells(&self) -> bool {
        let distinct = self.distinct_cells.len();
        distinct == 1 || (distinct <= MAX_CATEGORIES && MIN_ROWS_PER_CATEGORY * distinct <= self.cells.len())
    }

    /// Whether the column holds numbers or a few repeated values, as most attributes of edges do.
    pub fn holds_numbers_or_categories(&self) -> bool {
        self.numbers.is_some() || self.has_few_distinct_cells()
    }

    /// Whether all cells are numbers or empty, and many are zero or empty, as in a column of an adjacency matrix.
    pub fn is_often_zero(&self) -> bool {
        let mut zeros = 0;
        for cell in &self.cells {
            let Some(number) = (if cell.is_empty() { Some(0.0) } else { parse_number(cell) }) else {
                return false;
            };
            zeros += usize::from(number == 0.0);
        }
        CELLS_PER_ZERO * zeros >= self.cells.len()
    }

    /// Whether all cells are numbers, and more than half have a fractional part.
    pub fn is_mostly_decimals(&self) -> bool {
        self.numbers.as_ref().is_some_and(|numbers| {
            2 * numbers.iter().filter(|number| number.fract() != 0.0).count() > numbers.len()
        })
    }

    /// Whether the column holds dates, or only strictly increasing numbers in at least [`MIN_ROWS_FOR_EVIDENCE`] rows.
    /// This is strong evidence against an endpoint; [`Self::could_be_time`] is the lenient test.
    pub fn is_dates_or_increasing(&self) -> bool {
        let is_increasing =
            |numbers: &Vec<f64>| numbers.len() >= MIN_ROWS_FOR_EVIDENCE && numbers.is_sorted_by(|a, b| a < b);
        self.has_only_dates() || self.numbers.as_ref().is_some_and(is_increasing)
    }

    /// Whether the column could hold times, which would explain why edges repeat. The sample must not be empty.
    pub fn could_be_time(&self) -> bool {
        debug_assert!(!self.cells.is_empty());
        let Some(numbers) = &self.numbers else { return self.has_only_dates() };
        if numbers.iter().all(|&number| number >= EARLIEST_YEAR) {
            return true;
        }
        // A column like 1, 1, 2, 2, 2, 3 could as well number the graphs in a file that holds several.
        let counts_up =
            numbers[0] <= 1.0 && numbers.windows(2).all(|pair| [0.0, 1.0].contains(&(pair[1] - pair[0])));
        let has_varied_integers = MAX_ROWS_PER_TIME * self.distinct_cells.len() > numbers.len()
            && self.cells.iter().all(|cell| parse_natural(cell).is_some());
        !counts_up && (self.is_nearly_sorted() || has_varied_integers)
    }

    /// Returns how much this column and `other` look like labels from one set, from 0 to 1: the number of distinct
    /// cells in both, divided by the larger number of distinct cells in one.
    ///
    /// In the sample of a large graph, two endpoint columns may share no label. So columns get a small positive score
    /// if both or neither are numeric, and their longest cells differ in length by at most a quarter.
    pub fn similarity(&self, other: &Self) -> f64 {
        let shared_fraction = self.distinct_cells.intersection(&other.distinct_cells).count() as f64
            / self.distinct_cells.len().max(other.distinct_cells.len()) as f64;
        let longest_cell = |profile: &Self| profile.cells.iter().map(|cell| cell.len()).max();
        let is_spelled_alike = self.numbers.is_some() == other.numbers.is_some()
            && longest_cell(self)
                .zip(longest_cell(other))
                .is_some_and(|(a, b)| a.abs_diff(b) <= a.min(b) / 4);
        shared_fraction.max(if is_spelled_alike { SIMILARITY_OF_LIKE_SPELLING } else { 0.0 })
    }

    /// Whether the cells hardly ever decrease. Two numbers are compared by value, and other cells by their bytes.
    fn is_nearly_sorted(&self) -> bool {
        let decreases = |pair: &&[&[u8]]| match (parse_number(pair[0]), parse_number(pair[1])) {
            (Some(earlier), Some(later)) => earlier > later,
            _ => pair[0] > pair[1],
        };
        ROWS_PER_DECREASE * self.cells.windows(2).filter(decreases).count() <= self.cells.len()
    }

    /// Whether all cells are Unix times, or all look like `2020-06-01`, `1/6/20` or `12:30:00`.
    fn has_only_dates(&self) -> bool {
        let is_date = |cell: &&[u8]| {
            cell.first().is_some_and(u8::is_ascii_digit)
                && cell.iter().filter(|byte| b"-/:".contains(byte)).count() >= 2
        };
        match &self.numbers {
            Some(numbers) => numbers.iter().all(|number| PLAUSIBLE_UNIX_TIMES.contains(number)),
            None => self.cells.iter().all(is_date),
        }
    }
}
