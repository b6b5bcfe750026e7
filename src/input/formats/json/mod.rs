//! JSON: a graph with lists of nodes and of edges, or records that make a table.

mod items;
mod node_link;

use std::borrow::Cow;

use anyhow::{Result, bail};
use indexmap::IndexSet;
use serde_json::value::RawValue;
use serde_json::{Deserializer, Value};

use crate::input::options::Format;
use crate::input::table::transcript::Transcript;
use crate::input::text::listed;
use items::{built, cell, flattened, list, malformed, object};

use crate::numeric::CompactSort;
pub use node_link::NodeLink;

pub enum Json<'a> {
    Graph(NodeLink<'a>),
    Table(Transcript),
}

/// Whether a text that opens with these bytes is JSON. A label may start with a bracket too, so more must follow.
pub fn fits(start: &[u8]) -> bool {
    let text = start.strip_prefix("\u{feff}".as_bytes()).unwrap_or(start).trim_ascii_start();
    let after = |bracket: &[u8]| text.strip_prefix(bracket).map(<[u8]>::trim_ascii_start);
    let is_key = |text: &[u8]| {
        let mut values = Deserializer::from_slice(text).into_iter::<String>();
        matches!(values.next(), Some(Ok(_)))
            && text[values.byte_offset()..].trim_ascii_start().starts_with(b":")
    };
    after(b"{").is_some_and(is_key)
        || after(b"[").is_some_and(|rest| matches!(rest.first(), Some(b'{' | b'[')))
}

/// The `text` without a byte-order mark, and with valid JSON for the `NaN` and `Infinity` that Python writes.
pub fn mended(text: &[u8]) -> Cow<'_, [u8]> {
    const WORDS: [(&[u8], &[u8]); 2] = [(b"NaN", b"null"), (b"Infinity", b"1e999")];
    let mut rest = text.strip_prefix("\u{feff}".as_bytes()).unwrap_or(text);
    if WORDS.iter().all(|(word, _)| memchr::memmem::find(rest, word).is_none()) {
        return rest.into();
    }
    let (mut valid, mut is_quoted) = (Vec::new(), false);
    while let Some(&first) = rest.first() {
        let kept = &rest[..if first == b'\\' { rest.len().min(2) } else { 1 }];
        let (own, meant) =
            WORDS.into_iter().find(|(word, _)| !is_quoted && rest.starts_with(word)).unwrap_or((kept, kept));
        valid.extend_from_slice(meant);
        is_quoted ^= first == b'"';
        rest = &rest[own.len()..];
    }
    valid.into()
}

pub fn parse(text: &[u8]) -> Result<Json<'_>> {
    let values: Vec<&RawValue> =
        Deserializer::from_slice(text).into_iter().collect::<Result<_, _>>().map_err(malformed)?;
    let records = match values[..] {
        [only] => match (NodeLink::find(only)?, list(only), object(only)) {
            (Some(graph), ..) => return Ok(Json::Graph(graph)),
            (_, Some(items), _) => items,
            (.., Some(entries)) if entries.values().any(|value| value.get().starts_with(['[', '{'])) => {
                let mut keys = Vec::from_iter(entries.keys().map(String::as_bytes));
                keys.compact_sort();
                let keys = listed(keys.into_iter());
                bail!(
                    "the JSON has no \"edges\" or \"links\", but {keys}; save it as node-link JSON, or as CSV with an edge a row"
                )
            }
            _ => values,
        },
        _ => values,
    };
    table(&records).map(Json::Table)
}

/// Objects are rows under their keys, and lists are rows as they stand.
fn table(records: &[&RawValue]) -> Result<Transcript> {
    let (mut table, mut names) = (Transcript::default(), IndexSet::new());
    for record in records.iter().filter(|record| record.get().starts_with('{')) {
        if let Value::Object(record) = built(record)? {
            names.extend(flattened(record).into_iter().map(|(name, _)| name));
        }
    }
    if !names.is_empty() {
        (table.format, table.header) = (Some(Format::EdgeList), Some(true));
        table.row(&names);
    }
    for (nth, record) in (1..).zip(records) {
        match built(record)? {
            Value::Object(record) => {
                let record = flattened(record);
                table.row(names.iter().map(|name| record.get(name).map(cell).unwrap_or_default()));
            }
            Value::Array(cells) if names.is_empty() => table.row(cells.iter().map(cell)),
            _ => bail!("item {nth} of the JSON is no record like the others"),
        }
    }
    Ok(table)
}
