//! What the sampled rows show of a column.

use foldhash::HashSet;

use crate::input::table::row::Row;
use crate::input::text::{natural, value};

/// Why a column may be no end of an edge.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sign {
    Decimals,
    FewWords,
    NeverRepeats,
    NeverDecreases,
    Dates,
}

impl Sign {
    pub fn describe(self) -> &'static str {
        match self {
            Self::Decimals => "holds decimals, like a weight",
            Self::FewWords => "holds only a few words, like a type",
            Self::NeverRepeats => "never repeats, like a record's id",
            Self::NeverDecreases => "never decreases, like a time",
            Self::Dates => "holds dates or times",
        }
    }
}

pub struct Profile<'a> {
    pub cells: Vec<&'a [u8]>,
    pub labels: HashSet<&'a [u8]>,
    /// If all cells are numbers.
    pub values: Option<Vec<f64>>,
}

impl<'a> Profile<'a> {
    pub fn of(rows: &'a [Row], column: usize) -> Self {
        let cells: Vec<&[u8]> = rows.iter().map(|row| row.fields.cell(column)).collect();
        Self {
            labels: cells.iter().copied().collect(),
            values: cells.iter().map(|cell| value(cell)).collect(),
            cells,
        }
    }

    pub fn sign(&self) -> Option<Sign> {
        let has_words = self.cells.iter().all(|cell| value(cell).is_none());
        match () {
            () if self.has_decimals() => Some(Sign::Decimals),
            () if has_words && !self.has_dates() && self.is_few() => Some(Sign::FewWords),
            () if self.never_repeats() => Some(Sign::NeverRepeats),
            () if self.never_decreases() => Some(Sign::NeverDecreases),
            () if self.has_dates() => Some(Sign::Dates),
            () => None,
        }
    }

    pub fn never_repeats(&self) -> bool {
        self.labels.len() == self.cells.len()
    }

    pub fn is_few(&self) -> bool {
        self.labels.len() == 1 || (self.labels.len() <= 12 && 3 * self.labels.len() <= self.cells.len())
    }

    /// Whether it holds numbers or blanks, of which a good part are zero.
    pub fn is_sparse(&self) -> bool {
        let zeros = self
            .cells
            .iter()
            .map(|cell| if cell.is_empty() { Some(0.0) } else { value(cell) })
            .map(|value| Some(usize::from(value? == 0.0)));
        zeros.sum::<Option<usize>>().is_some_and(|zeros| 6 * zeros >= self.cells.len())
    }

    /// Whether it holds dates, or numbers that only rise.
    pub fn is_clock(&self) -> bool {
        self.has_dates()
            || self
                .values
                .as_ref()
                .is_some_and(|values| values.len() > 9 && values.is_sorted_by(|a, b| a < b))
    }

    pub fn has_decimals(&self) -> bool {
        self.values.as_ref().is_some_and(|values| {
            2 * values.iter().filter(|value| value.fract() != 0.0).count() > values.len()
        })
    }

    /// A stray cell, or a clock that starts again each day, is no exception to speak of.
    pub fn never_decreases(&self) -> bool {
        let falls =
            |pair: &&[&[u8]]| value(pair[0]).zip(value(pair[1])).map_or(pair[0] > pair[1], |(a, b)| a > b);
        25 * self.cells.windows(2).filter(falls).count() <= self.cells.len()
    }

    /// Whether it holds dates, or the seconds since 1970 of recent years.
    fn has_dates(&self) -> bool {
        let is_date = |cell: &&[u8]| {
            cell.first().is_some_and(u8::is_ascii_digit)
                && cell.iter().filter(|byte| b"-/:".contains(byte)).count() >= 2
        };
        self.values.as_ref().map_or_else(
            || self.cells.iter().all(is_date),
            |values| values.iter().all(|value| (6e8..2.5e9).contains(value)),
        )
    }

    /// Whether it could hold labels: full, varied, and no measurement or dictionary.
    pub fn could_be_an_end(&self) -> bool {
        self.labels.len() > 1
            && !self.has_decimals()
            && self.labels.iter().all(|label| !label.is_empty() && !label.starts_with(b"{"))
    }

    /// Whether it reads as dates or times. Numbers that count up one by one could as well number graphs.
    pub fn is_time(&self) -> bool {
        let Some(values) = &self.values else { return self.has_dates() };
        let counts_up =
            values[0] <= 1.0 && values.windows(2).all(|pair| [0.0, 1.0].contains(&(pair[1] - pair[0])));
        let is_varied =
            4 * self.labels.len() > values.len() && self.cells.iter().all(|cell| natural(cell).is_some());
        values.iter().all(|&value| value >= 1900.0) || (!counts_up && (self.never_decreases() || is_varied))
    }

    /// How much this column and `other` look like labels of one set, from 0 to 1. A sample of a large
    /// graph meets few labels twice, so like spellings count for a little.
    pub fn likeness(&self, other: &Self) -> f64 {
        let shared = self.labels.intersection(&other.labels).count() as f64
            / self.labels.len().max(other.labels.len()) as f64;
        let length = |profile: &Self| profile.cells.iter().map(|cell| cell.len()).max();
        let is_spelled_alike = self.values.is_some() == other.values.is_some()
            && length(self).zip(length(other)).is_some_and(|(a, b)| a.abs_diff(b) <= a.min(b) / 4);
        shared.max(if is_spelled_alike { 0.01 } else { 0.0 })
    }
}
