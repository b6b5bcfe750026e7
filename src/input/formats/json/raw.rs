//! Helpers for taking JSON apart one level at a time, shared by the readers of node-link graphs and of records.
//!
//! A `RawValue` is a borrowed slice of the file's text that holds one JSON value. A long list is split into such
//! slices, and its items are parsed into a `Value` tree one by one. That takes far less memory than one tree for the
//! whole file.

use std::borrow::Cow;
use std::collections::HashMap;

use anyhow::{Result, anyhow};
use serde_json::value::RawValue;
use serde_json::{Map, Value};

use crate::diagnostic::{Message, message};
use crate::input::text::printable;

/// The keys under which various tools nest the attributes of a node, an edge or a record.
const WRAPPER_KEYS: [&str; 4] = ["data", "attributes", "metadata", "properties"];

/// Two shorter lists are two edges, each with its weight.
const MIN_EDGES_IN_TWO_ROWS: usize = 4;

/// The note on a file for which [`split_two_rows`] succeeds.
pub const TWO_ROWS_NOTE: Message = message!("read the two rows as the ends of the edges");

/// A parsed JSON object, with its keys in file order.
pub type JsonObject = Map<String, Value>;

/// Converts a parser's `error` to an error for the user.
pub fn syntax_error(error: serde_json::Error) -> anyhow::Error {
    anyhow!("cannot read the JSON: {}", printable(&error.to_string()))
}

/// Returns the unparsed items of `value`, or `None` if it is not a list.
pub fn split_list(value: &RawValue) -> Option<Vec<&RawValue>> {
    serde_json::from_str(value.get()).ok()
}

/// Returns the keys and unparsed values of `value`, in no particular order, or `None` if it is not an object.
pub fn split_object(value: &RawValue) -> Option<HashMap<String, &RawValue>> {
    serde_json::from_str(value.get()).ok()
}

/// Returns the source and the target of each edge, if `items` are the two rows of an array such as PyTorch Geometric's
/// `edge_index`: two long lists of equal length, with only numbers or only strings, and not just 0 and 1.
pub fn split_two_rows<'a>(items: &[&'a RawValue]) -> Option<Vec<[&'a RawValue; 2]>> {
    let &[sources, targets] = items else { return None };
    let (sources, targets) = (split_list(sources)?, split_list(targets)?);
    let cells = || sources.iter().chain(&targets).map(|cell| cell.get());
    let have_one_type =
        cells().all(|cell| cell.starts_with('"')) || cells().all(|cell| cell.parse::<i64>().is_ok());
    let is_binary = cells().all(|cell| matches!(cell, "0" | "1"));
    (sources.len() == targets.len() && sources.len() >= MIN_EDGES_IN_TWO_ROWS && have_one_type && !is_binary)
        .then(|| sources.iter().zip(&targets).map(|(&source, &target)| [source, target]).collect())
}

/// Parses `value` in full. Fails if it is nested too deeply, for example.
pub fn parse_value(value: &RawValue) -> Result<Value> {
    serde_json::from_str(value.get()).map_err(syntax_error)
}

/// Moves the entries of the objects under [`WRAPPER_KEYS`] up into `object`, whose own entries win any clash.
///
/// `{"id": 1, "data": {"id": 2, "size": 3}}` becomes `{"id": 1, "size": 3}`.
pub fn flatten_wrappers(mut object: JsonObject) -> JsonObject {
    for wrapper_key in WRAPPER_KEYS {
        if object.get(wrapper_key).is_some_and(Value::is_object)
            && let Some(Value::Object(inner)) = object.shift_remove(wrapper_key)
        {
            for (key, value) in inner {
                object.entry(key).or_insert(value);
            }
        }
    }
    object
}

/// Returns `value` as the text of a table cell: empty for `null`, a string without its quotes, and otherwise its JSON.
pub fn cell_text(value: &Value) -> Cow<'_, str> {
    match value {
        Value::Null => "".into(),
        Value::String(text) => text.into(),
        other => other.to_string().into(),
    }
}
