//! Rewrites a list of JSON records as a text table, so that the readers of tables can guess its columns.
//!
//! ```text
//! {"from": "a", "to": "b"}                    from  to  w
//! {"to": "c", "from": "b", "w": 2}     =>     a     b
//!                                             b     c   2
//! ```
//!
//! The table is a `Transcript`: tab-separated text, with what is already known about its format and its header.

use anyhow::{Result, bail};
use indexmap::IndexMap;
use serde_json::Value;
use serde_json::value::RawValue;

use super::raw::{TWO_ROWS_NOTE, cell_text, flatten_wrappers, parse_value, split_object, split_two_rows};
use crate::diagnostic::message;
use crate::input::fields::{Delimiter, Fields};
use crate::input::options::Format;
use crate::input::table::column_names;
use crate::input::table::transcript::Transcript;
use crate::input::text::{counted, is_number};

/// The first keys all become columns, up to this many.
const MAX_ORDINARY_COLUMNS: usize = 256;

/// A later key becomes a column if at least one record in this many has it. The table's size is then linear in the file's.
const RECORDS_PER_RARE_KEY: usize = 100;

/// Returns the records in file order, if `value` is an object that maps ids to them.
///
/// The records must all share two keys of the first, and those must be neither numbers nor ids. That rules out a table that
/// is stored by columns, and a map from each vertex to its neighbours. If there are fewer records than shared keys, two of the
/// keys must be named like endpoints.
pub fn split_map_of_records(value: &RawValue) -> Option<Vec<&RawValue>> {
    let entries = split_object(value)?;
    let mut records = Vec::from_iter(entries.values().copied());
    // All records are slices of one text.
    records.sort_by_key(|record| record.get().as_ptr());
    let mut common_keys = Vec::from_iter(split_object(records.first()?)?.into_keys());
    if common_keys.iter().any(|key| entries.contains_key(key) || is_number(key.as_bytes())) {
        return None;
    }
    for record in &records {
        let fields = split_object(record)?;
        common_keys.retain(|key| fields.get(key).is_some_and(|field| !field.get().starts_with(['[', '{'])));
    }
    let header = Fields::from_line(common_keys.join("\t").as_bytes(), Delimiter::TAB);
    let names_endpoints = column_names::find_endpoint_columns(&header).is_some();
    (names_endpoints || (2..=records.len()).contains(&common_keys.len())).then_some(records)
}

/// Returns the table with one row for each of the `records`, which must be all objects or all lists.
///
/// Objects give an edge list with a header, whose columns are all the keys in order of first appearance. The entries
/// under a wrapper such as `data` count as the object's own. Lists are copied cell by cell and their format is left to
/// detection, since they may also be the rows of a matrix.
///
/// A very wide table leaves out the keys that few records have, unless they are among the `named_columns`.
pub fn records_to_table(records: &[&RawValue], named_columns: &[String]) -> Result<Transcript> {
    let mut table = Transcript::default();
    if let Some(edges) = split_two_rows(records) {
        for [source, target] in edges {
            table.push_row([parse_value(source)?, parse_value(target)?].iter().map(cell_text));
        }
        return Ok(Transcript {
            header: Some(false),
            format: Some(Format::EdgeList),
            notes: vec![TWO_ROWS_NOTE],
            ..table
        });
    }

    // Objects are parsed twice, for the header and for the rows, so that only one is in memory at a time.
    let mut records_by_key = IndexMap::<String, usize>::new();
    for record in records.iter().filter(|record| record.get().starts_with('{')) {
        if let Value::Object(object) = parse_value(record)? {
            for (key, _) in flatten_wrappers(object) {
                *records_by_key.entry(key).or_default() += 1;
            }
        }
    }
    let is_kept = |(position, (key, count)): &(usize, (&String, &usize))| {
        *position < MAX_ORDINARY_COLUMNS
            || RECORDS_PER_RARE_KEY * **count >= records.len()
            || named_columns.iter().any(|name| name.eq_ignore_ascii_case(key))
    };
    let column_names =
        Vec::from_iter(records_by_key.iter().enumerate().filter(is_kept).map(|(_, (key, _))| key.as_str()));
    if column_names.len() < records_by_key.len() {
        let keys = counted(records_by_key.len() - column_names.len(), "key");
        table.notes.push(message!("left out {keys} that few records have and no option names", keys));
    }
    if !column_names.is_empty() {
        table.format = Some(Format::EdgeList);
        table.header = Some(true);
        table.push_row(&column_names);
    }
    for (number, record) in (1..).zip(records) {
        match parse_value(record)? {
            Value::Object(object) => {
                let object = flatten_wrappers(object);
                table.push_row(
                    column_names.iter().map(|name| object.get(*name).map(cell_text).unwrap_or_default()),
                );
            }
            Value::Array(cells) if column_names.is_empty() => table.push_row(cells.iter().map(cell_text)),
            _ => bail!("item {number} of the JSON is no record like the others"),
        }
    }
    Ok(table)
}
