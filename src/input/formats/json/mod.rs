//! Detects JSON, and decides whether it holds a graph or a table.
//!
//! ```text
//! {"nodes": [{"id": "a"}, ...], "links": [{"source": "a", "target": "b"}, ...]}      a node-link graph
//! [{"from": "a", "to": "b"}, ...]   or   [["a", "b"], ...]                           a table of records
//! {"from": "a", "to": "b"}   on each line (JSON Lines)                               a table of records
//! ```
//!
//! Unlike the other formats, JSON is held in memory whole. The loaders of graphs and of vertex tables pass its text
//! through [`sanitize`] and then [`parse`].

mod node_link;
mod raw;
mod records;

use std::borrow::Cow;

use anyhow::{Result, bail};
use serde_json::Deserializer;
use serde_json::value::RawValue;

use crate::input::table::transcript::Transcript;
use crate::input::text::quoted_list;
use crate::numeric::CompactSort;
use node_link::NodeLinkGraph;
use raw::{split_list, split_object, syntax_error};
use records::records_to_table;

const BYTE_ORDER_MARK: &[u8] = "\u{feff}".as_bytes();

/// The words that Python's `json` module writes for non-finite numbers, each with the valid JSON that replaces it.
const NON_FINITE_NUMBERS: [(&[u8], &[u8]); 2] = [(b"NaN", b"null"), (b"Infinity", b"1e999")];

/// What a JSON file holds.
pub enum Json<'a> {
    /// Lists of nodes and edges, which have been located but not yet read.
    Graph(NodeLinkGraph<'a>),
    /// Records, rewritten as a tab-separated table.
    Table(Transcript),
}

/// Returns whether a file that opens with the bytes `start` is JSON: `{"key":`, `[{` or `[[`, with any white space.
/// A bracket alone is not enough, because a label in an edge list may start with one.
pub fn matches_sample(start: &[u8]) -> bool {
    let starts_with_key = |text: &[u8]| {
        let mut strings = Deserializer::from_slice(text).into_iter::<String>();
        matches!(strings.next(), Some(Ok(_)))
            && text[strings.byte_offset()..].trim_ascii_start().starts_with(b":")
    };
    match start.strip_prefix(BYTE_ORDER_MARK).unwrap_or(start).trim_ascii_start() {
        [b'{', rest @ ..] => starts_with_key(rest.trim_ascii_start()),
        [b'[', rest @ ..] => matches!(rest.trim_ascii_start(), [b'{' | b'[', ..]),
        _ => false,
    }
}

/// Returns `text` without a byte-order mark, and with the [`NON_FINITE_NUMBERS`] outside strings replaced. The text is
/// copied only if it holds one of those words.
pub fn sanitize(text: &[u8]) -> Cow<'_, [u8]> {
    let mut rest = text.strip_prefix(BYTE_ORDER_MARK).unwrap_or(text);
    if NON_FINITE_NUMBERS.iter().all(|(word, _)| memchr::memmem::find(rest, word).is_none()) {
        return rest.into();
    }
    let mut sanitized = Vec::new();
    let mut is_in_string = false;
    while let Some(&first) = rest.first() {
        let non_finite =
            NON_FINITE_NUMBERS.into_iter().find(|(word, _)| !is_in_string && rest.starts_with(word));
        if let Some((word, replacement)) = non_finite {
            sanitized.extend_from_slice(replacement);
            rest = &rest[word.len()..];
        } else {
            // A backslash is copied together with the next byte, so that `\"` does not end a string.
            let length = if first == b'\\' { rest.len().min(2) } else { 1 };
            sanitized.extend_from_slice(&rest[..length]);
            rest = &rest[length..];
            is_in_string ^= first == b'"';
        }
    }
    sanitized.into()
}

/// Checks the syntax of `text`, which is one JSON value or a sequence of them, and finds the graph or table in it.
pub fn parse(text: &[u8]) -> Result<Json<'_>> {
    let top_level: Vec<&RawValue> =
        Deserializer::from_slice(text).into_iter().collect::<Result<_, _>>().map_err(syntax_error)?;
    // `NodeLinkGraph::find` goes first, since Cytoscape.js writes a graph as a list too.
    if let [only] = top_level[..] {
        if let Some(graph) = NodeLinkGraph::find(only)? {
            return Ok(Json::Graph(graph));
        }
        if let Some(records) = split_list(only) {
            return records_to_table(&records).map(Json::Table);
        }
        // A flat object is JSON Lines with one record. A nested one is more likely a graph in an unknown layout.
        if let Some(entries) = split_object(only)
            && entries.values().any(|value| value.get().starts_with(['[', '{']))
        {
            let mut keys = Vec::from_iter(entries.keys().map(String::as_bytes));
            keys.compact_sort();
            let keys = quoted_list(keys.into_iter());
            bail!(
                "the JSON has no \"edges\" or \"links\", but {keys}; save it as node-link JSON, or as CSV with an edge a row"
            );
        }
    }
    records_to_table(&top_level).map(Json::Table)
}
