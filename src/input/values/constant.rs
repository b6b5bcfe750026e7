//! The constants of tests, and how a cell compares with each type of them.

use std::cmp::Ordering;

use crate::input::text::{natural, value};

/// From here on, a float no longer tells all whole numbers apart.
const EXACT_FLOATS: f64 = (1u64 << 53) as f64;

#[derive(Clone, Debug)]
pub enum Constant {
    /// With its exact value, if it is whole.
    Number(f64, Option<i128>),
    Truth(bool),
    /// As [`moment`] gives it, and as it was written.
    Date(Vec<u8>, String),
    Text(String),
}

/// The number in a cell. Infinity is one, and NaN is not. True is 1, and false is 0.
#[inline]
pub fn number(cell: &[u8]) -> Option<f64> {
    let spelled = || std::str::from_utf8(cell).ok()?.parse().ok().or_else(|| value(cell));
    natural(cell)
        .filter(|&whole| whole < u64::MAX)
        .map(|whole| whole as f64)
        .or_else(spelled)
        .or_else(|| plain_truth(cell).map(f64::from))
        .filter(|number: &f64| !number.is_nan())
}

pub fn whole(cell: &[u8]) -> Option<i128> {
    std::str::from_utf8(cell).ok().map(|text| text.strip_suffix(".0").unwrap_or(text))?.parse().ok()
}

fn plain_truth(cell: &[u8]) -> Option<bool> {
    [false, true].into_iter().find(|truth| cell.eq_ignore_ascii_case(if *truth { b"true" } else { b"false" }))
}

/// The truth value in a cell, however it is spelled.
fn truth(cell: &[u8]) -> Option<bool> {
    let is_among = |words: [&str; 2]| words.iter().any(|word| cell.eq_ignore_ascii_case(word.as_bytes()));
    match number(cell) {
        Some(0.0) => Some(false),
        Some(1.0) => Some(true),
        _ if is_among(["f", "no"]) => Some(false),
        _ => is_among(["t", "yes"]).then_some(true),
    }
}

/// The digits of an ISO date and any time, without the zeros at their end, so that they compare as the moments do. A time zone other
/// than UTC makes it plain text.
fn moment(cell: &[u8]) -> Option<Vec<u8>> {
    let text = cell.strip_suffix(b"Z").or(cell.strip_suffix(b"+00:00")).unwrap_or(cell);
    let form = b"0000-00-00 00:00:00.".iter().chain(std::iter::repeat(&b'0'));
    let fits = |(&byte, &wanted): (&u8, &u8)| match wanted {
        b'0' => byte.is_ascii_digit(),
        b' ' => byte == b' ' || byte == b'T',
        _ => byte == wanted,
    };
    if text.len() < "0000-00-00".len() || !text.iter().zip(form).all(fits) {
        return None;
    }
    let mut digits = Vec::from_iter(text.iter().copied().filter(u8::is_ascii_digit));
    while digits.pop_if(|digit| *digit == b'0').is_some() {}
    Some(digits)
}

impl Constant {
    /// What is within double quotes is text, or a date.
    pub fn parse(text: &str, is_quoted: bool) -> Self {
        let number = text.parse().ok().filter(|_| text.contains(|c: char| c.is_ascii_digit()));
        match (moment(text.as_bytes()), number, plain_truth(text.as_bytes())) {
            (Some(moment), ..) => Self::Date(moment, text.into()),
            (_, Some(number), _) if !is_quoted => Self::Number(number, whole(text.as_bytes())),
            (.., Some(truth)) if !is_quoted => Self::Truth(truth),
            _ => Self::Text(text.into()),
        }
    }

    /// How a `cell` compares with it, unless it lacks the number that is needed. With `by_size`, the sign of that is dropped.
    #[inline]
    pub fn compare(&self, cell: &[u8], by_size: bool) -> Option<Ordering> {
        Some(match self {
            &Self::Number(constant, exact) => {
                let own = number(cell)?;
                let ordering = if by_size { own.abs() } else { own }.partial_cmp(&constant)?;
                match exact
                    .filter(|_| ordering.is_eq() && constant.abs() >= EXACT_FLOATS)
                    .and_then(|exact| Some((whole(cell)?, exact)))
                {
                    Some((own, exact)) => if by_size { own.saturating_abs() } else { own }.cmp(&exact),
                    None => ordering,
                }
            }
            &Self::Truth(constant) => truth(cell).cmp(&Some(constant)),
            Self::Date(constant, text) => {
                moment(cell).map_or_else(|| cell.cmp(text.as_bytes()), |own| own.cmp(constant))
            }
            Self::Text(constant) => cell.cmp(constant.as_bytes()),
        })
    }
}
