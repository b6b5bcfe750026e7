//! Detects and reads GML, the Graph Modelling Language.
//!
//! A file is a sequence of pairs of a key and a value. A value is a number, a string in double quotes, or a list of
//! further pairs in brackets:
//!
//! ```text
//! graph [
//!   directed 1                          # a comment
//!   node [ id 1 label "Ann" ]
//!   node [ id 2 label "R&amp;D" ]
//!   edge [ source 1 target 2 weight 0.5 ]
//! ]
//! ```
//!
//! This file splits the text into tokens, and feeds them to a [`GmlParser`], which interprets them as a graph.

mod entities;
mod parser;

use anyhow::{Result, bail, ensure};

use crate::input::collector::{Collector, MAX_LABEL_BYTES};
use crate::input::source::{FileHead, Lines};
use crate::input::text::{quoted, words};
use entities::decode_entities;
use parser::{GmlParser, Quoting};

/// Detection looks for `graph [` within this many lines, and within this many words.
const SEARCHED_LINES: usize = 20;
const SEARCHED_WORDS: usize = 200;

/// A string is cut to this many bytes, which bounds its memory. That is one byte too long for a label.
const MAX_STRING_BYTES: usize = MAX_LABEL_BYTES + 1;

/// Returns whether `graph [` or `graph[` occurs early in `head`, a sample of the file's first lines.
pub fn matches_sample(head: &FileHead) -> bool {
    let tokens = || head.rows().take(SEARCHED_LINES).flat_map(|(_, line)| words(line)).take(SEARCHED_WORDS);
    // A word such as `[a]` is more likely a label in an edge list.
    let opens_list =
        |token: &[u8]| token.strip_prefix(b"[").is_some_and(|rest| rest == b"]" || !rest.contains(&b']'));
    tokens().zip(tokens().skip(1)).any(|(key, next)| key == b"graph" && opens_list(next))
        || tokens().any(|token| token.strip_prefix(b"graph").is_some_and(opens_list))
}

/// Reads a GML file with exactly one graph into `collector`.
pub fn read(lines: &mut Lines, collector: &mut Collector) -> Result<()> {
    let mut parser = GmlParser::new(collector);
    // The text so far of a string whose closing quote has not been reached. A string may span lines.
    let mut open_string: Option<Vec<u8>> = None;
    while let Some(mut rest) = lines.next()? {
        loop {
            if let Some(text) = &mut open_string {
                let Some(closing_quote) = memchr::memchr(b'"', rest) else {
                    append_to_string(text, rest);
                    // A line break within a string becomes a space.
                    append_to_string(text, b" ");
                    break;
                };
                append_to_string(text, &rest[..closing_quote]);
                if text.len() < MAX_STRING_BYTES {
                    parser.value(&decode_entities(text), Quoting::Quoted)?;
                } else {
                    // Decoding would shorten a string that was cut, which could then pass for a label.
                    parser.value(text, Quoting::Quoted)?;
                }
                open_string = None;
                rest = &rest[closing_quote + 1..];
            }
            let (token, after) = split_first_token(rest);
            match token {
                [] | [b'#', ..] => break,
                b"\"" => open_string = Some(Vec::new()),
                b"[" => parser.open_list()?,
                b"]" => parser.close_list()?,
                _ if parser.expects_value() => parser.value(token, Quoting::Bare)?,
                [b'A'..=b'Z' | b'a'..=b'z' | b'_', ..] => parser.key(token),
                _ => bail!("expected a GML key, but found {}", quoted(token)),
            }
            rest = after;
        }
    }
    ensure!(open_string.is_none(), "a quote is never closed");
    parser.finish()
}

/// Returns the first token of `text` and what follows it. A token is a bracket, a double quote, or a run of other
/// bytes up to white space. It is empty if `text` is blank.
#[inline(always)]
fn split_first_token(text: &[u8]) -> (&[u8], &[u8]) {
    let text = text.trim_ascii_start();
    let boundary = text.iter().position(|byte| byte.is_ascii_whitespace() || b"[]\"".contains(byte));
    // A boundary at 0 is a bracket or a quote, which is a token of one byte.
    text.split_at(boundary.map_or(text.len(), |boundary| boundary.max(1)))
}

/// Appends as much of `bytes` to `string` as fits in [`MAX_STRING_BYTES`].
#[inline(always)]
fn append_to_string(string: &mut Vec<u8>, bytes: &[u8]) {
    let room = MAX_STRING_BYTES.saturating_sub(string.len());
    string.extend_from_slice(&bytes[..bytes.len().min(room)]);
}
