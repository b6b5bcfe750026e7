//! Detects JSON, and decides whether it holds a graph or a table.
//!
//! ```text
//! {"nodes": [{"id": "a"}, ...], "links": [{"source": "a", "target": "b"}, ...]}      a node-link graph
//! [{"from": "a", "to": "b"}, ...]   or   [["a", "b"], ...]                           a table of records
//! {"from": "a", "to": "b"}   on each line (JSON Lines)                               a table of records
//! {"e1": {"from": "a", "to": "b"}, "e2": ...}                                        a table of records
//! {"roads": [{"from": "a", "to": "b"}, ...], "rails": [...]}                         a table under each key, a *member*
//! ```
//!
//! Unlike the other formats, JSON is held in memory whole. The loaders of graphs and of vertex tables pass its text
//! through [`sanitize`] and then [`parse`].

mod node_link;
mod raw;
mod records;

use std::borrow::Cow;

use anyhow::{Result, bail, ensure};
use serde_json::Deserializer;
use serde_json::value::RawValue;

use crate::diagnostic::message;
use crate::input::options::NO_MEMBERS;
use crate::input::table::transcript::Transcript;
use crate::input::text::{quoted, quoted_list};
use crate::numeric::CompactSort;
use node_link::{NODE_LIST_KEYS, NodeLinkGraph};
use raw::{split_list, split_object, syntax_error};
use records::{records_to_table, split_map_of_records};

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
///
/// `member` is the key under which the table lies. A table keeps the `named_columns`, however few records have them.
pub fn parse<'a>(text: &'a [u8], member: Option<&str>, named_columns: &[String]) -> Result<Json<'a>> {
    let top_level: Vec<&RawValue> =
        Deserializer::from_slice(text).into_iter().collect::<Result<_, _>>().map_err(syntax_error)?;
    let table = |records: &[&RawValue]| records_to_table(records, named_columns);
    let [only] = top_level[..] else {
        ensure!(member.is_none(), NO_MEMBERS);
        return table(&top_level).map(Json::Table);
    };
    if member.is_none() {
        // `NodeLinkGraph::find` goes first, since Cytoscape.js writes a graph as a list too.
        if let Some(graph) = NodeLinkGraph::find(only)? {
            return Ok(Json::Graph(graph));
        }
        if let Some(records) = split_list(only).or_else(|| split_map_of_records(only)) {
            return table(&records).map(Json::Table);
        }
    }
    let mut entries = Vec::from_iter(split_object(only).unwrap_or_default());
    entries.compact_sort_by(|a, b| a.0.cmp(&b.0));
    // A flat object is JSON Lines with one record.
    if !entries.iter().any(|(_, value)| value.get().starts_with(['[', '{'])) {
        ensure!(member.is_none(), NO_MEMBERS);
        return table(&top_level).map(Json::Table);
    }
    let (key, records) = choose_member(&entries, member)?;
    let mut table = table(&records)?;
    if member.is_none() {
        table
            .notes
            .push(message!("read the records under {key} ({--member} to change that)", key = quoted(key)));
    }
    Ok(Json::Table(table))
}

/// Returns the key and the records of the `requested` member among the `entries` of an object, or else of its only member.
fn choose_member<'a, 'b>(
    entries: &'b [(String, &'a RawValue)],
    requested: Option<&str>,
) -> Result<(&'b str, Vec<&'a RawValue>)> {
    let records_in = |value: &'a RawValue| {
        let list = split_list(value)
            .filter(|items| items.first().is_some_and(|first| first.get().starts_with(['[', '{'])));
        list.or_else(|| split_map_of_records(value))
    };
    let mut members =
        Vec::from_iter(entries.iter().filter_map(|(key, value)| Some((key.as_str(), records_in(value)?))));
    members.retain(|(key, _)| requested == Some(key) || !NODE_LIST_KEYS.contains(key));
    ensure!(
        !members.is_empty(),
        "the JSON has no \"edges\" or \"links\", but {}; save it as node-link JSON, or as CSV with an edge a row",
        quoted_list(entries.iter().map(|(key, _)| key.as_bytes()))
    );
    let position = match requested {
        Some(requested) => members.iter().position(|(key, _)| *key == requested),
        None => (members.len() == 1).then_some(0),
    };
    let Some(position) = position else {
        let keys = quoted_list(members.iter().map(|(key, _)| key.as_bytes()));
        bail!(message!(
            "the JSON has records under {keys}; name those that are the edges with {--member}",
            keys
        ));
    };
    Ok(members.swap_remove(position))
}
