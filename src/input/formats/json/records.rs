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
use indexmap::IndexSet;
use serde_json::Value;
use serde_json::value::RawValue;

use super::raw::{cell_text, flatten_wrappers, parse_value};
use crate::input::options::Format;
use crate::input::table::transcript::Transcript;

/// Returns the table with one row for each of the `records`, which must be all objects or all lists.
///
/// Objects give an edge list with a header, whose columns are all the keys in order of first appearance. The entries
/// under a wrapper such as `data` count as the object's own. Lists are copied cell by cell and their format is left to
/// detection, since they may also be the rows of a matrix.
pub fn records_to_table(records: &[&RawValue]) -> Result<Transcript> {
    // Objects are parsed twice, for the header and for the rows, so that only one is in memory at a time.
    let mut column_names = IndexSet::new();
    for record in records.iter().filter(|record| record.get().starts_with('{')) {
        if let Value::Object(object) = parse_value(record)? {
            column_names.extend(flatten_wrappers(object).into_iter().map(|(key, _)| key));
        }
    }
    let mut table = Transcript::default();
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
                    column_names.iter().map(|name| object.get(name).map(cell_text).unwrap_or_default()),
                );
            }
            Value::Array(cells) if column_names.is_empty() => table.push_row(cells.iter().map(cell_text)),
            _ => bail!("item {number} of the JSON is no record like the others"),
        }
    }
    Ok(table)
}
