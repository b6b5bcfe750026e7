//! Small text helpers for all readers: formatting a file's text for messages, classifying lines and cells, and parsing
//! numbers.
//!
//! A file's text is passed as bytes, since it need not be UTF-8. Any of it that goes into a message must pass through
//! [`quoted`] or [`printable`].

use std::borrow::Cow;

use anyhow::{Context, Result};
use encoding_rs::WINDOWS_1252;

/// [`quoted`] truncates its text after this many characters.
const MAX_QUOTED_CHARACTERS: usize = 60;

/// [`quoted_list`] truncates its list after this many names.
const MAX_LISTED_NAMES: usize = 20;

/// What spreadsheets export for a cell that they failed to compute. Despite the `#`, none starts a comment.
const SPREADSHEET_ERRORS: [&str; 7] = ["#N/A", "#REF!", "#VALUE!", "#DIV/0!", "#NAME?", "#NUM!", "#NULL!"];

/// Escapes the control characters in `text`, so that a file cannot send commands to the terminal. Quotes and
/// backslashes are left as they are.
pub fn printable(text: &str) -> String {
    let escape = |character: char| match character {
        '"' | '\'' | '\\' => character.to_string(),
        _ => character.escape_debug().to_string(),
    };
    text.chars().map(escape).collect()
}

/// Formats `text` for a message: in double quotes, [`printable`], and truncated with `...` if it is long.
pub fn quoted(text: impl AsRef<[u8]>) -> String {
    // Enough bytes for one character more than is shown, which reveals whether the text goes on.
    const MAX_DECODED_BYTES: usize = 4 * (MAX_QUOTED_CHARACTERS + 1);
    let text = text.as_ref();
    let start = String::from_utf8_lossy(&text[..text.len().min(MAX_DECODED_BYTES)]);
    let shown: String = start.chars().take(MAX_QUOTED_CHARACTERS).collect();
    let ellipsis = if shown.len() < start.len() { "..." } else { "" };
    format!("\"{}{ellipsis}\"", printable(&shown))
}

/// Formats `names` for a message as `"a", "b", "c"`, truncated with `...` if there are many.
pub fn quoted_list<'a>(names: impl ExactSizeIterator<Item = &'a [u8]>) -> String {
    let ellipsis = if names.len() > MAX_LISTED_NAMES { ", ..." } else { "" };
    names.take(MAX_LISTED_NAMES).map(quoted).collect::<Vec<_>>().join(", ") + ellipsis
}

/// Decodes `text` as UTF-8 if it is valid, and otherwise as Windows-1252.
pub fn decoded(text: &[u8]) -> Cow<'_, str> {
    std::str::from_utf8(text).map_or_else(|_| WINDOWS_1252.decode_without_bom_handling(text).0, Cow::Borrowed)
}

/// Formats a count with a noun whose plural ends in `s`: "1 loop", "2 loops".
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// Splits `line` at runs of ASCII white space. No word is empty.
pub fn words(line: &[u8]) -> impl Iterator<Item = &[u8]> + Clone {
    line.split(u8::is_ascii_whitespace).filter(|word| !word.is_empty())
}

/// Whether `line` starts with `#` or `%` after any blanks, and not with a spreadsheet error such as `#N/A`.
#[inline]
pub fn is_comment(line: &[u8]) -> bool {
    match line.trim_ascii_start() {
        line @ [b'#', ..] => !SPREADSHEET_ERRORS.iter().any(|error| line.starts_with(error.as_bytes())),
        line => line.starts_with(b"%"),
    }
}

/// Whether `text` starts, after any blanks, with a hashtag: `#` or `%` directly followed by a letter, a digit, `_` or a
/// non-ASCII byte, as in `#ai`. Such text may be a comment or a label.
pub fn starts_with_hashtag(text: &[u8]) -> bool {
    match text.trim_ascii_start() {
        [b'#' | b'%', next, ..] => next.is_ascii_alphanumeric() || !next.is_ascii() || *next == b'_',
        _ => false,
    }
}

/// Whether the first two cells of `line` are one hashtag each, as in `#ai,#ml`. Such a line is more likely an edge than
/// a comment. Cells end at a tab, a comma, a semicolon or a pipe.
pub fn starts_with_two_hashtags(line: &[u8]) -> bool {
    let first_two_cells = line.split(|byte| b"\t,;|".contains(byte)).take(2);
    first_two_cells.filter(|cell| starts_with_hashtag(cell) && words(cell).count() == 1).count() == 2
}

/// Whether `line` is neither blank nor a comment.
#[inline]
pub fn has_content(line: &[u8]) -> bool {
    !line.trim_ascii_start().is_empty() && !is_comment(line)
}

/// Returns the words that R, pandas, databases and spreadsheets write for a missing value.
pub fn missing_markers() -> impl Iterator<Item = &'static str> {
    ["NA", "N/A", "<NA>", "NaN", "nan", "NULL", "null", "None"].into_iter().chain(SPREADSHEET_ERRORS)
}

/// Whether `cell` is empty, a placeholder such as `-`, or one of the [`missing_markers`].
pub fn is_missing(cell: &[u8]) -> bool {
    matches!(cell, b"" | b"-" | b"." | b"?") || missing_markers().any(|marker| marker.as_bytes() == cell)
}

/// Whether `text` starts with `prefix`, ignoring the case of ASCII letters.
pub fn starts_with_ignoring_case(text: &[u8], prefix: &str) -> bool {
    text.get(..prefix.len()).is_some_and(|start| start.eq_ignore_ascii_case(prefix.as_bytes()))
}

/// Whether [`parse_number`] accepts `field`.
pub fn is_number(field: &[u8]) -> bool {
    parse_number(field).is_some()
}

/// Parses a number such as `12`, `-1.5e3` or, with a decimal comma, `0,5`. A number needs a digit, so `inf` and `nan`
/// are rejected. A plain run of digits saturates at `u64::MAX`.
pub fn parse_number(field: &[u8]) -> Option<f64> {
    if let Some(integer) = parse_natural(field) {
        return Some(integer as f64);
    }
    let text =
        std::str::from_utf8(field).ok().filter(|text| text.bytes().any(|byte| byte.is_ascii_digit()))?;
    text.parse().or_else(|_| text.replace(',', ".").parse()).ok()
}

/// Parses a non-empty run of ASCII digits, without a sign. A number that is too large saturates at `u64::MAX`.
#[inline]
pub fn parse_natural(word: &[u8]) -> Option<u64> {
    let append_digit = |number: u64, byte: &u8| {
        byte.is_ascii_digit().then(|| number.saturating_mul(10).saturating_add(u64::from(byte - b'0')))
    };
    word.iter().try_fold(0, append_digit).filter(|_| !word.is_empty())
}

/// Parses `words` with [`parse_natural`]. Returns `None` unless there are exactly `N` and all are valid.
pub fn parse_naturals<'a, const N: usize>(words: impl Iterator<Item = &'a [u8]>) -> Option<[u64; N]> {
    words.take(N + 1).map(parse_natural).collect::<Option<Vec<u64>>>()?.try_into().ok()
}

/// Parses a vertex of a format that numbers its vertices from 1 to `vertex_count`. `word` is `None` if the line has
/// ended, which is an error too. The caller must have declared `vertex_count` to the graph builder, which checks that
/// it fits a `u32`.
#[inline]
pub fn parse_vertex_number(word: Option<&[u8]>, vertex_count: u64) -> Result<u32> {
    let number = word.and_then(parse_natural).filter(|number| (1..=vertex_count).contains(number));
    number.map(|number| number as u32).with_context(|| {
        let found = word.map_or("the end of the line".into(), quoted);
        format!("expected a vertex from 1 to {vertex_count}, as the file declares, but found {found}")
    })
}
