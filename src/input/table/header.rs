//! Finding the row of column names, and the title that may stand above it.

use super::column_names;
use super::row::Row;
use crate::input::column::Column;
use crate::input::fields::{Delimiter, Fields};
use crate::input::options::Options;
use crate::input::source::Head;
use crate::input::text::{is_missing, is_number, natural, words};

/// A header is looked for among this many first rows.
pub const MAX_TITLE_ROWS: usize = 12;

/// The index of the header among `rows`. A first line of counts is left to the reader.
pub fn find(rows: &[Row], options: &Options) -> Option<usize> {
    let mut candidates = 0..rows.len().min(MAX_TITLE_ROWS);
    if options.header == Some(false) {
        return None;
    }
    let has = |at: usize, name: &str| Column::find(name, &rows[at].fields).is_some();
    let below_a_title = |&at: &usize| is_title(&rows[..at], &rows[at..]);
    // The name of a value may be a slip for a cell, so its row must pass for a header.
    let names_a_value = |name: &String| {
        candidates
            .clone()
            .find(|at| has(*at, name) && !rows[*at].fields.starts_with_numbers() && below_a_title(at))
    };
    let named = match options.columns.iter().flatten().find_map(Column::name) {
        Some(name) => candidates.clone().find(|&at| has(at, name)),
        None => options.value_names().first().and_then(names_a_value),
    };
    if named.is_some() {
        return named;
    }
    let is_header = |&at: &usize| names_the_ends(&rows[at], &rows[at + 1..]);
    let found = candidates.clone().filter(below_a_title).find(is_header).or_else(|| {
        let is_header =
            |&at: &usize| differs_in_type(&rows[at], &rows[at + 1..]) && is_set_apart(&rows[..at], &rows[at]);
        candidates.clone().filter(below_a_title).rfind(is_header)
    });
    let is_counts = |row: &Row| counts(row.line).is_some();
    let is_forced = options.header == Some(true) && rows.first().is_some_and(|row| !is_counts(row));
    found.or_else(|| is_forced.then(|| candidates.find(|&at| rows[at].fields.len() > 1).unwrap_or(0)))
}

/// The one to three whole numbers that make up `line`, whichever delimiter it uses.
pub fn counts(line: &[u8]) -> Option<Vec<u64>> {
    let words = line.split(|byte| b" \t,;|".contains(byte)).filter(|word| !word.is_empty());
    words.take(4).map(natural).collect::<Option<Vec<u64>>>().filter(|values| (1..=3).contains(&values.len()))
}

/// The last of the opening comments, if it has as many fields as the first row.
pub fn in_comment(head: &Head, rows: &[Row], delimiter: Delimiter) -> Option<Fields> {
    let comment = head.comments.last()?;
    let names = Fields::of(
        &comment[comment.iter().take_while(|byte| matches!(byte, b'#' | b'%')).count()..],
        delimiter,
    );
    (names.len() == rows.first()?.fields.len()).then_some(names)
}

/// Whether any row but a copy of `header` has a field that `matches`.
fn occurs(header: &Row, body: &[Row], matches: impl Fn(&[u8]) -> bool) -> bool {
    body.iter().filter(|row| row.line != header.line).any(|row| row.fields.iter().take(64).any(&matches))
}

/// Whether the rows `above` a table are no part of it. Pairs of numbers and labels from the table
/// are, and so is a run of rows as wide as its header, unless all below are numbers.
fn is_title(above: &[Row], table: &[Row]) -> bool {
    let (header, body) = (&table[0], &table[1..]);
    let could_be_edges =
        || above.iter().filter(|row| row.fields.filled().count() == header.fields.filled().count());
    let recurs = |field: &[u8]| !is_number(field) && occurs(header, body, |other| other == field);
    let tolerated = match body {
        [] => 0,
        _ if body.iter().all(|row| row.fields.starts_with_numbers()) => MAX_TITLE_ROWS,
        _ => 1,
    };
    !above.iter().any(|row| row.fields.starts_with_numbers())
        && could_be_edges().count() <= tolerated
        && !could_be_edges().any(|row| row.fields.filled().take(2).any(recurs))
}

/// Without telling names, a header must at least be of another width than the title above it.
fn is_set_apart(above: &[Row], header: &Row) -> bool {
    above.iter().all(|row| {
        row.fields.filled().count() != header.fields.filled().count()
            || row.number + 1 < header.number && above.len() == 1
    })
}

/// Whether the row has the usual names for the two ends, and they are not labels like those below.
fn names_the_ends(header: &Row, body: &[Row]) -> bool {
    let Some([a, b]) =
        column_names::find_ends(&header.fields).map(|ends| ends.map(|column| header.fields.cell(column)))
    else {
        return false;
    };
    let shared = a.iter().zip(b).take_while(|(a, b)| a == b).count();
    let is_numbered = a.len() == b.len() && a.get(shared + 1..) == b.get(shared + 1..);
    // Below `node1 node2` as an edge come `node3` and its like; below `u v`, other single letters.
    let is_alike = |label: &[u8]| match shared {
        0 => label.len() == 1 && label[0].is_ascii_alphabetic(),
        _ => label.starts_with(&a[..shared]),
    };
    let is_a_lone_edge = body.is_empty() && is_numbered && header.fields.len() == 2;
    !is_a_lone_edge
        && !occurs(header, body, |label| label == a || label == b || (is_numbered && is_alike(label)))
}

/// Whether the row has words where the rows below have numbers or nothing, or no name over an index.
fn differs_in_type(header: &Row, body: &[Row]) -> bool {
    let names = &header.fields;
    if body.is_empty() {
        return false;
    }
    let numbers_below = |column: usize| {
        let cells = body.iter().filter(|row| row.line != header.line).map(|row| row.fields.cell(column));
        let (numbers, others): (Vec<_>, Vec<_>) =
            cells.filter(|cell| !is_missing(cell)).partition(|cell| is_number(cell));
        numbers.len() > 20 * others.len()
    };
    if names.len() >= 3
        && names.cell(0).is_empty()
        && names.filled().count() == names.len() - 1
        && numbers_below(0)
    {
        return true;
    }
    let is_word = |name: &[u8]| !is_missing(name) && !words(name).all(is_number);
    let are_new_words =
        names.filled().take(2).all(|name| is_word(name) && !occurs(header, body, |label| label == name));
    // No edge starts with a gap, so most rows can only have one under a name such as `id`.
    let starts_with_a_gap =
        2 * body.iter().filter(|row| row.fields.cell(0).is_empty()).count() > body.len().max(2);
    // A single word is a title, which needs a table of numbers below it.
    let is_wide = names.filled().count() > 1 || body.iter().all(|row| row.fields.starts_with_numbers());
    are_new_words
        && is_wide
        && (0..names.len().min(64)).any(|column| {
            is_word(names.cell(column)) && (numbers_below(column) || (column == 0 && starts_with_a_gap))
        })
}
