//! The rules of `--combine`, and their arithmetic.
//!
//! A file may repeat an edge in several rows. `buffered_rows` groups those rows, and calls [`Combine::apply`] on the
//! *cells* (raw texts) that they have for one attribute. The result is text again, so that filters and colours treat
//! it like any other cell.

use super::constant::{parse_integer, parse_numeric_cell};

/// A floating-point sum or mean is rounded to the precision at which its largest term has this many significant
/// digits. That removes the error of binary arithmetic, so that 0.1 + 0.2 - 0.3 is 0.
const SIGNIFICANT_DIGITS: f64 = 14.0;

/// The most decimal places in that rounding. The limit applies to terms that are tiny or all 0.
const MAX_DECIMALS: f64 = 300.0;

/// The attribute index of `count` under [`Combine::Count`]. No file has it. Its cell is 1 in every row, and is summed.
pub const ROW_COUNT: usize = usize::MAX;

/// How the numbers in an edge's repeated rows are combined into one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Combine {
    /// The sum of the numbers.
    Sum,
    /// The arithmetic mean of the numbers.
    Mean,
    /// The least of the numbers.
    Min,
    /// The greatest of the numbers.
    Max,
    /// No number is combined. Instead, each edge gets the attribute `count`: its number of rows.
    Count,
}

impl Combine {
    /// The arguments of `--combine`, each as (names, rule). The command line's parser allows aliases after the first
    /// name, but no rule has any.
    pub(crate) const NAMES: &'static [(&'static [&'static str], Self)] = &[
        (&["sum"], Self::Sum),
        (&["mean"], Self::Mean),
        (&["min"], Self::Min),
        (&["max"], Self::Max),
        (&["count"], Self::Count),
    ];

    /// Returns the rule called `name` (`sum`, `mean`, `min`, `max` or `count`), in any letter case.
    pub fn named(name: &str) -> Option<Self> {
        Self::NAMES.iter().find(|(names, _)| names[0].eq_ignore_ascii_case(name)).map(|&(_, rule)| rule)
    }

    /// Combines the numbers in `cells`, and formats the result. Returns `None` if there are no cells, or if one is not
    /// a number.
    pub(in crate::input) fn apply(self, cells: &[&[u8]]) -> Option<String> {
        if cells.is_empty() {
            return None;
        }
        match self.apply_to_integers(cells) {
            Some(exact) => Some(exact.to_string()),
            None => self.apply_to_floats(cells).map(|number| number.to_string()),
        }
    }

    /// Combines `cells` exactly. Returns `None` for a mean, on overflow, or if a cell is not an integer.
    fn apply_to_integers(self, cells: &[&[u8]]) -> Option<i128> {
        let integers = cells.iter().map(|cell| parse_integer(cell)).collect::<Option<Vec<i128>>>()?;
        match self {
            Self::Sum | Self::Count => integers.into_iter().try_fold(0, i128::checked_add),
            Self::Mean => None,
            Self::Min => integers.into_iter().min(),
            Self::Max => integers.into_iter().max(),
        }
    }

    /// Combines `cells` in floating point. Returns `None` if a cell is not a number.
    fn apply_to_floats(self, cells: &[&[u8]]) -> Option<f64> {
        let mut numbers = cells.iter().map(|cell| parse_numeric_cell(cell)).collect::<Option<Vec<f64>>>()?;
        // Sorting also makes the sum independent of the order of the rows.
        numbers.sort_by(f64::total_cmp);
        let least = *numbers.first()?;
        let greatest = *numbers.last()?;
        let sum = numbers.iter().sum::<f64>();
        let integer_digits = least.abs().max(greatest.abs()).log10().ceil();
        let decimals = (SIGNIFICANT_DIGITS - integer_digits).clamp(0.0, MAX_DECIMALS) as usize;
        // Adding 0.0 turns -0.0 into 0.0.
        let round = |number: f64| format!("{number:.decimals$}").parse().unwrap_or(number) + 0.0;
        Some(match self {
            // A single number is not rounded.
            _ if numbers.len() == 1 => least,
            Self::Min => least,
            Self::Max => greatest,
            Self::Sum | Self::Count => round(sum),
            Self::Mean => round(sum / numbers.len() as f64),
        })
    }
}
