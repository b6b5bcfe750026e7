//! The rows of a saved table as cells of text.

use anyhow::{Context, Result, ensure};
use serde_json::{Map, Value};

use crate::input::quoted;
use crate::output::colors::{COLOR_COLUMNS, split_outside_quotes};
use crate::output::label;
use crate::output::stamp::Stamp;

/// A row's line number and cells.
pub type Row = (usize, Vec<String>);

/// Takes the last cell off every row, and reads that of the last row. It vouches for the whole `file`.
pub fn take_stamp(rows: &mut [Row], file: &[u8]) -> Result<Stamp> {
    let last = rows.iter_mut().fold(None, |_, (_, cells)| cells.pop());
    Stamp::parse(last.as_deref().filter(|&cell| cell != "null").unwrap_or_default(), rows.len(), file)
}

pub fn number<T: std::str::FromStr>(cell: &str) -> Result<T> {
    let value = cell.parse().ok().filter(|_| !cell.starts_with('+'));
    value.with_context(|| format!("expected a count that fits in 128 bits, but found {}", quoted(cell)))
}

pub fn each_row<T>(rows: Vec<Row>, mut parse: impl FnMut(&[String]) -> Result<T>) -> Result<Vec<T>> {
    rows.into_iter().map(|(line, cells)| parse(&cells).with_context(|| format!("line {line}"))).collect()
}

/// The column names, and the rows, all as wide as the header.
pub fn split_csv(text: &str) -> Result<(Vec<String>, Vec<Row>)> {
    let mut reader = csv::ReaderBuilder::new().flexible(true).from_reader(text.as_bytes());
    let columns: Vec<String> = reader.headers()?.iter().map(String::from).collect();
    let rows = (2..).zip(reader.records()).map(|(line, record)| {
        let record = record?;
        ensure!(
            record.len() == columns.len(),
            "line {line}: {} cells under a header of {}",
            record.len(),
            columns.len()
        );
        Ok((line, record.iter().map(String::from).collect()))
    });
    let rows = rows.collect::<Result<_>>()?;
    Ok((columns, rows))
}

pub fn split_json(text: &str) -> Result<(Vec<String>, Vec<Row>)> {
    let (mut columns, mut rows) = (Vec::new(), Vec::new());
    for (line, text) in (1..).zip(text.lines()) {
        let object: Map<String, Value> = serde_json::from_str(text)
            .ok()
            .with_context(|| format!("line {line}: {} is not a JSON object", quoted(text)))?;
        if line == 1 {
            columns = object.keys().cloned().collect();
        }
        ensure!(object.keys().eq(&columns), "line {line}: its keys are not those of line 1");
        let cell = |value: &Value| value.as_str().map_or_else(|| value.to_string(), String::from);
        rows.push((line, object.values().map(cell).collect()));
    }
    Ok((columns, rows))
}

/// The same for text. A cell of colours keeps its quotes, since each word has its own.
pub fn split_text(text: &str) -> Result<(Vec<String>, Vec<Row>)> {
    let columns = Vec::from_iter(text.lines().next().unwrap_or_default().split('\t').map(String::from));
    let row = |(line, text): (usize, &str)| {
        let cells = Vec::from_iter(split_outside_quotes(text, '\t'));
        ensure!(
            cells.len() == columns.len(),
            "line {line}: {} cells under a header of {}",
            cells.len(),
            columns.len()
        );
        let bare = |(cell, column): (&str, &String)| {
            if COLOR_COLUMNS.contains(&&column[..]) { cell.into() } else { label::from_text(cell) }
        };
        Ok((line, cells.into_iter().zip(&columns).map(bare).collect()))
    };
    let rows = (1..)
        .zip(text.lines())
        .skip(1)
        .filter(|(_, text)| !text.is_empty())
        .map(row)
        .collect::<Result<_>>()?;
    Ok((columns, rows))
}
