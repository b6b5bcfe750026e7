//! Finds the header of a table: the row of column names. Rows above the header are its *title*, and are skipped. The
//! rows below it are the *body*.
//!
//! ```text
//! Interactions in yeast        title
//! protein1,protein2,score      header
//! YAL001C,YBR123C,0.9          body
//! ```
//!
//! A table need not have a header, and mistaking an edge for one would lose that edge. So a row counts as the header
//! only on evidence. In order of precedence:
//!
//! 1. it contains a column name that the user gave in an option (letter case is ignored);
//! 2. it has customary names for the two endpoints, which do not look like the labels below;
//! 3. its cells differ in type from those below, like a word above numbers;
//! 4. it is the first row, and is `0,1,2` above words, or has `source` or `target` and no label that recurs;
//! 5. the user gave `--header`.

use super::column_names;
use super::row::{MIN_ROWS_FOR_EVIDENCE, Row};
use crate::input::column::Column;
use crate::input::fields::{Delimiter, Fields};
use crate::input::options::ReadOptions;
use crate::input::source::FileHead;
use crate::input::text::{is_missing, is_number, parse_natural, words};

/// The header must be among this many first rows.
pub const MAX_TITLE_ROWS: usize = 12;

/// The number of leading columns that are compared with the header.
const MAX_COLUMNS: usize = 64;

/// A column is numeric if it has more than this many numbers for each other cell, not counting missing values.
const NUMBERS_PER_STRAY_CELL: usize = 20;

/// A line of counts has at most this many numbers, as in `rows columns entries`.
const MAX_COUNTS: usize = 3;

/// Returns the index of the header among `rows`, which are the first rows of a table without blank lines and comments.
///
/// A first line of counts such as `34 78` is not reported here, even under `--header`. The edge-list reader handles it.
pub fn find(rows: &[Row], options: &ReadOptions) -> Option<usize> {
    if options.header == Some(false) {
        return None;
    }
    if let Some(index) = find_by_name_in_options(rows, options) {
        return Some(index);
    }
    let below_a_title = || candidates(rows).filter(|&index| could_be_title(&rows[..index], &rows[index..]));
    if let Some(index) = below_a_title().find(|&index| names_endpoints(&rows[index], &rows[index + 1..])) {
        return Some(index);
    }
    // A title is words above numbers too, so the last such row is taken.
    let by_type = below_a_title().rfind(|&index| {
        differs_in_type(&rows[index], &rows[index + 1..])
            && is_distinct_from_title(&rows[index], &rows[..index])
    });
    if by_type.is_some() {
        return by_type;
    }
    if rows
        .split_first()
        .is_some_and(|(first, body)| is_numbered_header(first, body) || names_one_endpoint(first, body))
    {
        return Some(0);
    }
    let is_forced =
        options.header == Some(true) && rows.first().is_some_and(|row| parse_counts(row.line).is_none());
    is_forced.then(|| candidates(rows).find(|&index| rows[index].fields.len() > 1).unwrap_or(0))
}

/// Parses a line that consists of one to three whole numbers, with any of the usual delimiters between them.
pub fn parse_counts(line: &[u8]) -> Option<Vec<u64>> {
    let words = line.split(|byte| b" \t,;|".contains(byte)).filter(|word| !word.is_empty());
    let counts: Vec<u64> = words.take(MAX_COUNTS + 1).map(parse_natural).collect::<Option<_>>()?;
    (1..=MAX_COUNTS).contains(&counts.len()).then_some(counts)
}

/// Returns the fields of the last comment above the table, such as `# source target`, if it has as many as the first of
/// the `rows`. They may be the column names. `head` is the sample of the file's first lines.
pub fn names_in_comment(head: &FileHead, rows: &[Row], delimiter: Delimiter) -> Option<Fields> {
    let comment = head.comments.last()?;
    let prefix_length = comment.iter().take_while(|byte| matches!(byte, b'#' | b'%')).count();
    let names = Fields::from_line(&comment[prefix_length..], delimiter);
    (names.len() == rows.first()?.fields.len()).then_some(names)
}

/// Returns the indices of the rows that are near enough to the top to be the header.
fn candidates(rows: &[Row]) -> std::ops::Range<usize> {
    0..rows.len().min(MAX_TITLE_ROWS)
}

/// Returns the first row that contains the first name in `--columns`. Without such a name, looks for the first edge
/// attribute that an option such as `--where` names.
fn find_by_name_in_options(rows: &[Row], options: &ReadOptions) -> Option<usize> {
    let contains = |index: usize, name: &str| Column::position_in_header(name, &rows[index].fields).is_some();
    if let Some(name) = options.columns.iter().flatten().find_map(Column::name) {
        return candidates(rows).find(|&index| contains(index, name));
    }
    // The user may have written a cell's content in place of the attribute's name, so the row must be plausible too.
    let attribute_names = options.edge_attribute_names();
    let name = attribute_names.first()?;
    candidates(rows).find(|&index| {
        contains(index, name)
            && !rows[index].fields.starts_with_two_numbers()
            && could_be_title(&rows[..index], &rows[index..])
    })
}

/// Whether any field in `body` satisfies `predicate`. Repeats of the `header`, as in concatenated files, are ignored.
fn any_body_field(header: &Row, body: &[Row], predicate: impl Fn(&[u8]) -> bool) -> bool {
    let mut rows = body.iter().filter(|row| row.line != header.line);
    rows.any(|row| row.fields.iter().take(MAX_COLUMNS).any(&predicate))
}

/// Whether the rows `above` can be skipped as the title of `table`, which starts with its supposed header. They cannot
/// if they look like edges. An empty title is valid. `table` must not be empty.
fn could_be_title(above: &[Row], table: &[Row]) -> bool {
    let (header, body) = (&table[0], &table[1..]);
    let as_wide_as_header =
        || above.iter().filter(|row| row.fields.non_empty().count() == header.fields.non_empty().count());
    // A title can be as wide as the table by chance. Above a numeric body, words are not edges however wide they are.
    let max_as_wide_as_header = match body {
        [] => 0,
        _ if body.iter().all(|row| row.fields.starts_with_two_numbers()) => MAX_TITLE_ROWS,
        _ => 1,
    };
    let is_name_in_body =
        |field: &[u8]| !is_number(field) && any_body_field(header, body, |other| other == field);
    !above.iter().any(|row| row.fields.starts_with_two_numbers())
        && as_wide_as_header().count() <= max_as_wide_as_header
        && !as_wide_as_header().any(|row| row.fields.non_empty().take(2).any(is_name_in_body))
}

/// Whether `header` differs in width from every row of its `title`, or a blank line or a comment separates it from a
/// title of one row. A header without customary names needs this further evidence.
fn is_distinct_from_title(header: &Row, title: &[Row]) -> bool {
    title.iter().all(|row| {
        let is_followed_by_gap = row.line_number + 1 < header.line_number;
        row.fields.non_empty().count() != header.fields.non_empty().count()
            || (is_followed_by_gap && title.len() == 1)
    })
}

/// Whether `header` has customary names for the two endpoints, and those are not just labels like the ones in `body`.
fn names_endpoints(header: &Row, body: &[Row]) -> bool {
    let Some(columns) = column_names::find_endpoint_columns(&header.fields) else { return false };
    let [first, second] = columns.map(|column| header.fields.cell(column));
    let prefix_length = first.iter().zip(second).take_while(|(a, b)| a == b).count();
    let differ_in_one_byte =
        first.len() == second.len() && first.get(prefix_length + 1..) == second.get(prefix_length + 1..);
    // If `node1 node2` is an edge, labels such as `node3` follow. If `u v` is an edge, other single letters do.
    let is_of_same_series = |label: &[u8]| match prefix_length {
        0 => label.len() == 1 && label[0].is_ascii_alphabetic(),
        _ => label.starts_with(&first[..prefix_length]),
    };
    let is_the_only_edge = body.is_empty() && differ_in_one_byte && header.fields.len() == 2;
    let resembles_names =
        |label: &[u8]| label == first || label == second || (differ_in_one_byte && is_of_same_series(label));
    !is_the_only_edge && !any_body_field(header, body, resembles_names)
}

/// Whether `header` starts like `0,1,2`, as pandas names the columns by default, and the first two columns have no number.
fn is_numbered_header(header: &Row, body: &[Row]) -> bool {
    header.fields.iter().take(2).eq([b"0", b"1"])
        && body.len() > 1
        && !body.iter().any(|row| row.fields.iter().take(2).any(is_number))
}

/// Whether `header` has a name such as `target`, and none of its cells recurs in the `body`.
fn names_one_endpoint(header: &Row, body: &[Row]) -> bool {
    body.len() >= MIN_ROWS_FOR_EVIDENCE
        && header.fields.iter().take(MAX_COLUMNS).any(column_names::is_endpoint_name)
        && !any_body_field(header, body, |label| {
            header.fields.non_empty().take(MAX_COLUMNS).any(|name| name == label)
        })
}

/// Whether `header` has a word above a numeric column, a word above a mostly empty first column, or an empty cell above
/// a numeric first column.
fn differs_in_type(header: &Row, body: &[Row]) -> bool {
    if body.is_empty() {
        return false;
    }
    let names = &header.fields;
    let is_numeric = |column: usize| {
        let cells = body.iter().filter(|row| row.line != header.line).map(|row| row.fields.cell(column));
        let (numbers, others): (Vec<_>, Vec<_>) =
            cells.filter(|cell| !is_missing(cell)).partition(|cell| is_number(cell));
        numbers.len() > NUMBERS_PER_STRAY_CELL * others.len()
    };

    // pandas and R leave the heading of their index column empty: `,a,b` above `0,ann,bo`.
    let lacks_only_first_name =
        names.len() >= 3 && names.cell(0).is_empty() && names.non_empty().count() == names.len() - 1;
    if lacks_only_first_name && is_numeric(0) {
        return true;
    }

    let is_word = |name: &[u8]| !is_missing(name) && !words(name).all(is_number);
    let starts_with_unique_words = names
        .non_empty()
        .take(2)
        .all(|name| is_word(name) && !any_body_field(header, body, |label| label == name));
    // A row with a single word is skipped only where it cannot be an edge.
    let is_wide_enough = names.non_empty().count() > 1
        || names.iter().take(2).all(<[u8]>::is_empty)
        || body.iter().all(|row| row.fields.starts_with_two_numbers());
    // An edge cannot start with an empty cell. If most rows do, the column is something optional under a heading.
    let empty_first_cells = body.iter().filter(|row| row.fields.cell(0).is_empty()).count();
    let first_column_is_mostly_empty = 2 * empty_first_cells > body.len().max(2);
    let differs_from_body = |column: usize| {
        is_word(names.cell(column)) && (is_numeric(column) || (column == 0 && first_column_is_mostly_empty))
    };
    starts_with_unique_words && is_wide_enough && (0..names.len().min(MAX_COLUMNS)).any(differs_from_body)
}
