//! Small questions about a file's text, and how to show it in a message.

use std::borrow::Cow;

use anyhow::{Context, Result};
use encoding_rs::WINDOWS_1252;

/// A quotation is cut off after this many characters.
const QUOTED_CHARACTERS: usize = 60;

/// The most names in a list.
const LISTED_NAMES: usize = 20;

const SPREADSHEET_ERRORS: [&str; 7] = ["#N/A", "#REF!", "#VALUE!", "#DIV/0!", "#NAME?", "#NUM!", "#NULL!"];

/// `text` with its control characters escaped, so that a file cannot drive the terminal.
pub fn printable(text: &str) -> String {
    let escaped =
        |c: char| if matches!(c, '"' | '\'' | '\\') { c.to_string() } else { c.escape_debug().to_string() };
    text.chars().map(escaped).collect()
}

/// Text from a file as a message quotes it: printable, and not too long.
pub fn quoted(text: impl AsRef<[u8]>) -> String {
    let text = text.as_ref();
    let whole = String::from_utf8_lossy(&text[..text.len().min(4 * QUOTED_CHARACTERS + 4)]);
    let shown: String = whole.chars().take(QUOTED_CHARACTERS).collect();
    format!("\"{}{}\"", printable(&shown), if shown.len() < whole.len() { "..." } else { "" })
}

/// The first few `names`, as a message lists them.
pub fn listed<'a>(names: impl ExactSizeIterator<Item = &'a [u8]>) -> String {
    let more = if names.len() > LISTED_NAMES { ", ..." } else { "" };
    names.take(LISTED_NAMES).map(quoted).collect::<Vec<_>>().join(", ") + more
}

/// A name or a value as text: UTF-8 if it is that, and otherwise Windows-1252.
pub fn decoded(text: &[u8]) -> Cow<'_, str> {
    std::str::from_utf8(text).map_or_else(|_| WINDOWS_1252.decode_without_bom_handling(text).0, Cow::Borrowed)
}

/// "1 loop", "2 loops".
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// The runs of `line` between white space.
pub fn words(line: &[u8]) -> impl Iterator<Item = &[u8]> + Clone {
    line.split(u8::is_ascii_whitespace).filter(|word| !word.is_empty())
}

/// Whether `line` starts with `#` or `%`, and not with a cell that a spreadsheet failed to compute.
#[inline]
pub fn is_comment(line: &[u8]) -> bool {
    match line.trim_ascii_start() {
        line @ [b'#', ..] => !SPREADSHEET_ERRORS.iter().any(|error| line.starts_with(error.as_bytes())),
        line => line.starts_with(b"%"),
    }
}

/// Whether `text` starts like `#ai`: as a comment does, or a label.
pub fn is_tag(text: &[u8]) -> bool {
    matches!(text.trim_ascii_start(), [b'#' | b'%', next, ..] if next.is_ascii_alphanumeric() || !next.is_ascii() || *next == b'_')
}

/// Whether `line` starts like `#ai,#ml`.
pub fn is_tag_pair(line: &[u8]) -> bool {
    line.split(|byte| b"\t,;|".contains(byte))
        .take(2)
        .filter(|cell| is_tag(cell) && words(cell).count() == 1)
        .count()
        == 2
}

/// Whether `line` is neither blank nor a comment.
#[inline]
pub fn has_content(line: &[u8]) -> bool {
    !line.trim_ascii_start().is_empty() && !is_comment(line)
}

/// What R, pandas and spreadsheets write where a value is missing.
pub fn missing_markers() -> impl Iterator<Item = &'static str> {
    ["NA", "N/A", "<NA>", "NaN", "nan", "NULL", "null", "None"].into_iter().chain(SPREADSHEET_ERRORS)
}

pub fn starts_with_ignoring_case(text: &[u8], prefix: &str) -> bool {
    text.get(..prefix.len()).is_some_and(|start| start.eq_ignore_ascii_case(prefix.as_bytes()))
}

/// Whether `field` is a number in any spelling, a decimal comma included.
pub fn is_number(field: &[u8]) -> bool {
    value(field).is_some()
}

/// The value of a number in any spelling.
pub fn value(field: &[u8]) -> Option<f64> {
    natural(field).map(|whole| whole as f64).or_else(|| {
        let text =
            std::str::from_utf8(field).ok().filter(|text| text.bytes().any(|byte| byte.is_ascii_digit()))?;
        text.parse().or_else(|_| text.replace(',', ".").parse()).ok()
    })
}

/// The value of a run of digits, stuck at the largest `u64` if it is too long.
#[inline]
pub fn natural(word: &[u8]) -> Option<u64> {
    let digit = |value: u64, byte: &u8| {
        byte.is_ascii_digit().then(|| value.saturating_mul(10).saturating_add(u64::from(byte - b'0')))
    };
    word.iter().try_fold(0, digit).filter(|_| !word.is_empty())
}

/// The values of `words`, if there are exactly `N` and all are runs of digits.
pub fn naturals<'a, const N: usize>(words: impl Iterator<Item = &'a [u8]>) -> Option<[u64; N]> {
    words.take(N + 1).map(natural).collect::<Option<Vec<u64>>>()?.try_into().ok()
}

/// The vertex that `word` names in a format that numbers `count` vertices from 1. The count must have
/// been declared, and so be within the limit.
#[inline]
pub fn vertex_number(word: Option<&[u8]>, count: u64) -> Result<u32> {
    let number = word.and_then(natural).filter(|number| (1..=count).contains(number));
    number.map(|number| number as u32).with_context(|| {
        let found = word.map_or("the end of the line".into(), quoted);
        format!("expected a vertex from 1 to {count}, as the file declares, but found {found}")
    })
}

/// Whether a cell is empty, or says that its value is missing.
pub fn is_missing(cell: &[u8]) -> bool {
    matches!(cell, b"" | b"-" | b"." | b"?") || missing_markers().any(|marker| marker.as_bytes() == cell)
}
