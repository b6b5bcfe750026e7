//! Recognises and compares vertex *labels*, the texts by which the input names its vertices.
//!
//! Labels are equal only if their bytes are, so `7` and `007` are two vertices. A label therefore counts as an integer
//! only in its one canonical spelling:
//!
//! | label | plain integer | small number |
//! | --- | --- | --- |
//! | `0`, `42`, `2147483647` | yes | yes |
//! | `-3`, `2147483648` | yes | no |
//! | `007`, `+1`, `-0`, `1.0`, `TP53` | no | no |
//!
//! A graph whose labels are all plain integers is sorted by value, and any other by bytes. Small numbers are the labels
//! that the graph builder stores directly in 31 bits, without hashing.

use std::cmp::Ordering;

/// The number of decimal digits of 2^31 - 1, the largest small number.
const MAX_SMALL_NUMBER_DIGITS: usize = 10;

/// Whether `label` is a decimal integer of any length, with an optional minus and no leading zero. `-0` is not.
pub fn is_plain_integer(label: &str) -> bool {
    match label.strip_prefix('-').unwrap_or(label).as_bytes() {
        [b'0'] => label == "0",
        [b'1'..=b'9', rest @ ..] => rest.iter().all(u8::is_ascii_digit),
        _ => false,
    }
}

/// Parses `text` if it is a plain integer from 0 to 2^31 - 1.
#[inline]
pub fn parse_small_number(text: &[u8]) -> Option<u32> {
    if !(1..=MAX_SMALL_NUMBER_DIGITS).contains(&text.len()) || (text[0] == b'0' && text.len() > 1) {
        return None;
    }
    let value = text
        .iter()
        .try_fold(0u64, |value, &byte| byte.is_ascii_digit().then(|| value * 10 + u64::from(byte - b'0')))?;
    (value < 1 << 31).then_some(value as u32)
}

/// Compares two labels by numeric value if `by_value` is set, and otherwise by bytes.
///
/// The numeric comparison needs no parsing, and so works for any length: of two plain integers with the same sign, the
/// longer has the larger magnitude. On other labels it is still a total order, but a meaningless one.
pub fn compare_labels(by_value: bool, a: &str, b: &str) -> Ordering {
    if !by_value {
        return a.cmp(b);
    }
    match (a.strip_prefix('-'), b.strip_prefix('-')) {
        (None, None) => (a.len(), a).cmp(&(b.len(), b)),
        (Some(a_digits), Some(b_digits)) => (b_digits.len(), b_digits).cmp(&(a_digits.len(), a_digits)),
        (Some(_), None) => Ordering::Less,
        (None, Some(_)) => Ordering::Greater,
    }
}
