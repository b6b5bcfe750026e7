//! The constant in a `--where` condition, such as the 700 in `score>=700`, and how a *cell* (the raw text of one
//! attribute of one edge) is compared with it.
//!
//! Cells have no types. The spelling of the constant decides how a cell is read: as a number, a boolean, a date, or
//! plain bytes. The parsers for numbers also serve `--combine` and the colours.

use std::cmp::Ordering;

use crate::input::text::{is_missing, parse_natural, parse_number};

/// From this magnitude on, different integers can round to the same `f64`.
const EXACT_FLOAT_LIMIT: f64 = (1u64 << 53) as f64;

/// The right-hand side of a condition.
#[derive(Clone, Debug)]
pub enum Constant {
    Number {
        float: f64,
        /// The exact value, if the constant is written as an integer.
        integer: Option<i128>,
    },
    Boolean(bool),
    Date {
        /// The result of [`date_sort_key`].
        key: Vec<u8>,
        /// The date as written, for comparison with cells that are only the start of a date.
        text: String,
    },
    Text(String),
}

impl Constant {
    /// Infers the type of the constant `text`. `is_quoted` says that double quotes were stripped from around it, in
    /// which case it can only be a date or text.
    pub fn parse(text: &str, is_quoted: bool) -> Self {
        if let Some(key) = date_sort_key(text.as_bytes()) {
            return Self::Date { key, text: text.into() };
        }
        if !is_quoted {
            // Requiring a digit leaves `inf` and `nan` as text.
            if text.contains(|c: char| c.is_ascii_digit())
                && let Ok(float) = text.parse()
            {
                return Self::Number { float, integer: parse_integer(text.as_bytes()) };
            }
            if let Some(boolean) = parse_true_or_false(text.as_bytes()) {
                return Self::Boolean(boolean);
            }
        }
        Self::Text(text.into())
    }

    /// Returns one fixed spelling of the constant.
    pub fn normal_form(&self) -> String {
        match self {
            Self::Number { integer: Some(integer), .. } => integer.to_string(),
            Self::Number { float, .. } if float.is_infinite() => format!("{}e999", float.signum()),
            Self::Number { float, .. } => float.to_string(),
            Self::Boolean(boolean) => boolean.to_string(),
            Self::Date { text, .. } | Self::Text(text) => format!("\"{text}\""),
        }
    }

    /// Whether `cell` is unequal to the constant only because it has another type: it is no truth value beside one, or it has
    /// digits but is no date beside one.
    #[inline]
    pub fn is_of_other_type(&self, cell: &[u8]) -> bool {
        match self {
            Self::Boolean(_) => parse_boolean(cell).is_none() && !is_missing(cell),
            Self::Date { .. } => cell.iter().any(u8::is_ascii_digit) && !starts_with_year(cell),
            _ => false,
        }
    }

    /// Returns the ordering of `cell` relative to the constant, or `None` if the constant is a number or a date, and
    /// the cell is not. With `is_absolute`, a numeric cell is compared by its absolute value.
    #[inline]
    pub fn compare(&self, cell: &[u8], is_absolute: bool) -> Option<Ordering> {
        Some(match self {
            &Self::Number { float, integer } => {
                let cell_float = parse_numeric_cell(cell)?;
                let cell_float = if is_absolute { cell_float.abs() } else { cell_float };
                let ordering = cell_float.partial_cmp(&float)?;
                // Large integers, such as 64-bit ids, that are equal as floats are compared again exactly.
                if let Some(integer) = integer
                    && ordering.is_eq()
                    && float.abs() >= EXACT_FLOAT_LIMIT
                    && let Some(cell_integer) = parse_integer(cell)
                {
                    let cell_integer = if is_absolute { cell_integer.saturating_abs() } else { cell_integer };
                    cell_integer.cmp(&integer)
                } else {
                    ordering
                }
            }
            // A cell that is no boolean is unequal to both true and false.
            &Self::Boolean(boolean) => parse_boolean(cell).cmp(&Some(boolean)),
            Self::Date { key, text } => match date_sort_key(cell) {
                Some(cell_key) => cell_key.cmp(key),
                // The bytes of `2020`, of `2020-06` and of a date with a time zone are in chronological order too.
                None if starts_with_year(cell) => cell.cmp(text.as_bytes()),
                None => return None,
            },
            Self::Text(text) => cell.cmp(text.as_bytes()),
        })
    }
}

/// Parses a cell as a number, which may have a decimal comma. Infinity is a number and NaN is not; `true` is 1 and
/// `false` is 0.
#[inline]
pub fn parse_numeric_cell(cell: &[u8]) -> Option<f64> {
    let parse_float = || std::str::from_utf8(cell).ok()?.parse().ok().or_else(|| parse_number(cell));
    // Plain digits take the fast path, unless they are so many that it saturates at `u64::MAX`.
    parse_natural(cell)
        .filter(|&integer| integer < u64::MAX)
        .map(|integer| integer as f64)
        .or_else(parse_float)
        .or_else(|| parse_true_or_false(cell).map(f64::from))
        .filter(|number: &f64| !number.is_nan())
}

/// Parses a cell as an exact integer, which may end in `.0`.
pub fn parse_integer(cell: &[u8]) -> Option<i128> {
    let text = std::str::from_utf8(cell).ok()?;
    text.strip_suffix(".0").unwrap_or(text).parse().ok()
}

/// Parses the words `true` and `false`, in any letter case.
fn parse_true_or_false(cell: &[u8]) -> Option<bool> {
    if cell.eq_ignore_ascii_case(b"false") {
        Some(false)
    } else {
        cell.eq_ignore_ascii_case(b"true").then_some(true)
    }
}

/// Parses any usual spelling of a boolean, in any letter case: `true`, `t`, `yes`, `y` or the number 1, and their opposites.
fn parse_boolean(cell: &[u8]) -> Option<bool> {
    let is_one_of = |words: [&str; 3]| words.iter().any(|word| cell.eq_ignore_ascii_case(word.as_bytes()));
    match parse_numeric_cell(cell) {
        Some(0.0) => Some(false),
        Some(1.0) => Some(true),
        _ if is_one_of(["f", "n", "no"]) => Some(false),
        _ => is_one_of(["t", "y", "yes"]).then_some(true),
    }
}

fn starts_with_year(cell: &[u8]) -> bool {
    cell.split(|&byte| byte == b'-')
        .next()
        .is_some_and(|year| year.len() == 4 && parse_natural(year).is_some())
}

/// Returns the lengths of the three numbers, if `cell` starts with a date in any common form, such as `3/1/2019`.
pub fn date_part_lengths(cell: &[u8]) -> Option<[usize; 3]> {
    let date = cell.split(|byte| b" T".contains(byte)).next()?;
    let lengths =
        date.split(|byte| b"/.-".contains(byte)).map(|part| parse_natural(part).map(|_| part.len()));
    lengths.collect::<Option<Vec<_>>>()?.try_into().ok()
}

/// Returns a key that sorts ISO dates, with or without a time, in chronological order. Returns `None` for any other
/// text, which includes a date with a time zone other than UTC.
///
/// The key is the digits without trailing zeros, so `2020-06-01` and `2020-06-01T00:00:00Z` both give `20200601`.
fn date_sort_key(cell: &[u8]) -> Option<Vec<u8>> {
    let text = cell.strip_suffix(b"Z").or(cell.strip_suffix(b"+00:00")).unwrap_or(cell);
    // The text must match a prefix of this template, in which 0 stands for any digit, and a space may be a T.
    let template = b"0000-00-00 00:00:00.".iter().chain(std::iter::repeat(&b'0'));
    let matches = |(&byte, &expected): (&u8, &u8)| match expected {
        b'0' => byte.is_ascii_digit(),
        b' ' => byte == b' ' || byte == b'T',
        _ => byte == expected,
    };
    if text.len() < "0000-00-00".len() || !text.iter().zip(template).all(matches) {
        return None;
    }
    let mut digits = Vec::from_iter(text.iter().copied().filter(u8::is_ascii_digit));
    while digits.last() == Some(&b'0') {
        digits.pop();
    }
    Some(digits)
}
