//! The items of a JSON text. A list is split into the texts of its items, and only one at a time is built as a value.

use std::borrow::Cow;
use std::collections::HashMap;

use anyhow::{Result, anyhow};
use serde_json::value::RawValue;
use serde_json::{Map, Value};

use crate::input::text::printable;

/// The objects within a record whose entries count as its own.
const WRAPPERS: [&str; 4] = ["data", "attributes", "metadata", "properties"];

type Object<'a> = HashMap<String, &'a RawValue>;

pub fn malformed(error: serde_json::Error) -> anyhow::Error {
    anyhow!("cannot read the JSON: {}", printable(&error.to_string()))
}

pub fn list(value: &RawValue) -> Option<Vec<&RawValue>> {
    serde_json::from_str(value.get()).ok()
}

pub fn object(value: &RawValue) -> Option<Object<'_>> {
    serde_json::from_str(value.get()).ok()
}

pub fn built(value: &RawValue) -> Result<Value> {
    serde_json::from_str(value.get()).map_err(malformed)
}

/// The entries of a record, with those in its wrappers.
pub fn flattened(mut record: Map<String, Value>) -> Map<String, Value> {
    for wrapper in WRAPPERS {
        if let Some(Value::Object(inner)) =
            record.get_mut(wrapper).filter(|inner| inner.is_object()).map(Value::take)
        {
            record.shift_remove(wrapper);
            inner.into_iter().for_each(|(key, value)| _ = record.entry(key).or_insert(value));
        }
    }
    record
}

/// A value as a cell would have it.
pub fn cell(value: &Value) -> Cow<'_, str> {
    match value {
        Value::Null => "".into(),
        Value::String(text) => text.into(),
        other => other.to_string().into(),
    }
}
