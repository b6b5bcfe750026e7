//! Guesses the delimiter of a table from a sample of its first rows.
//!
//! The candidates are tab, semicolon, comma and pipe, and the fallback is white space. Each candidate's split of the
//! sample is compared with the split at white space, because a candidate may also occur inside the fields of a
//! space-separated table:
//!
//! ```text
//! 1 2 0,5                      a decimal comma
//! a b {'w': 1, 'c': 2}         networkx's attribute dictionary
//! sp|P04637 sp|Q00987          punctuation inside the labels
//! ```

use super::column_names;
use super::header::MAX_TITLE_ROWS;
use super::pair_statistics::PairStatistics;
use crate::diagnostic::message;
use crate::input::fields::{Delimiter, Fields};
use crate::input::remarks::Remarks;
use crate::input::text::parse_natural;

/// The candidate delimiters in order of preference. The later ones occur more often inside names and numbers.
const CANDIDATES: [u8; 4] = *b"\t;,|";

/// A candidate that occurs inside all labels is taken only if the graph that it gives has a cost that is lower by this much.
const DELIMITER_MARGIN: f64 = 1.0;

/// Labels such as `sp|P04637|P53` have at most this many delimiters, unless all have equally many.
const MAX_DELIMITERS_IN_LABEL: usize = 2;

/// Parses a line such as `sep=;`, with which a file for Excel declares its delimiter.
pub fn parse_sep_line(line: &[u8]) -> Option<Delimiter> {
    match line {
        [b's', b'e', b'p', b'=', byte] if byte.is_ascii() => Some(Delimiter::Byte(*byte)),
        _ => None,
    }
}

/// Returns the plausible candidate that leaves the fewest rows unsplit, or white space if none is plausible. Ties go to
/// the earlier candidate. Each element of `sample` is a line number and the text of that line.
pub fn guess_delimiter(sample: &[(usize, &[u8])], remarks: &mut Remarks) -> Delimiter {
    let split_sample = |delimiter| -> Vec<Fields> {
        sample.iter().map(|&(_, line)| Fields::from_line(line, delimiter)).collect()
    };
    let space_split = split_sample(Delimiter::WhiteSpace);
    // Each plausible delimiter, with the number of rows that it leaves unsplit.
    let mut plausible = Vec::new();
    for byte in CANDIDATES {
        if !sample.iter().any(|(_, line)| line.contains(&byte)) {
            continue;
        }
        let delimiter = Delimiter::Byte(byte);
        let rows = split_sample(delimiter);
        if !splits_enough_rows(&rows, &space_split, byte) || breaks_up_numbers(&rows, &space_split) {
            continue;
        }
        if delimiter == Delimiter::TAB {
            if tabs_are_alignment(&rows) {
                continue;
            }
        } else if space_split.iter().all(is_edge_with_dictionary) {
            continue;
        } else if is_inside_all_labels(byte, &space_split) && !gives_likelier_graph(&rows, &space_split) {
            remarks.note(message!(
                "split at white space, though every label holds a {delimiter} ({--delimiter} to change that)",
                delimiter = delimiter.to_string()
            ));
            continue;
        }
        plausible.push((delimiter, rows.iter().filter(|row| row.len() < 2).count()));
    }
    let best = plausible.into_iter().min_by_key(|&(_, unsplit_rows)| unsplit_rows);
    best.map_or(Delimiter::WhiteSpace, |(delimiter, _)| delimiter)
}

/// Whether the rows that the delimiter `byte` splits outnumber those that only white space splits. `rows` and
/// `space_split` are the same lines, split at `byte` and at white space. A single split row is enough for a tab, or if
/// white space fails on a row that `byte` splits.
///
/// A row that neither splits is an error in both cases, and is not counted. Nor is a title above the table.
fn splits_enough_rows(rows: &[Fields], space_split: &[Fields], byte: u8) -> bool {
    let is_split = |row: &Fields| row.len() >= 2;
    let opens_table =
        |row: &Fields| row.starts_with_two_numbers() || column_names::find_endpoint_columns(row).is_some();
    let is_counts_line = |row: &Fields| row.iter().all(|field| parse_natural(field).is_some());
    // The rows above the first split one are skipped if that row clearly opens a table, or if they are lines of counts.
    let table_start = match rows.iter().take(MAX_TITLE_ROWS).position(is_split) {
        Some(first) if opens_table(&rows[first]) || space_split[..first].iter().all(is_counts_line) => first,
        _ => 0,
    };

    let both_splits = || rows[table_start..].iter().zip(&space_split[table_start..]);
    let split_by_byte = both_splits().filter(|(row, _)| is_split(row)).count();
    let split_only_by_space =
        both_splits().filter(|(row, spaced)| !is_split(row) && is_split(spaced)).count();
    let any_split_only_by_byte = both_splits().any(|(row, spaced)| is_split(row) && !is_split(spaced));
    split_by_byte > split_only_by_space || (split_by_byte > 0 && (any_split_only_by_byte || byte == b'\t'))
}

/// Whether most rows start with two numbers when split at white space, but fewer than half as many do in `rows`. The
/// line `1 2 0,5` is not the two fields `1 2 0` and `5`.
fn breaks_up_numbers(rows: &[Fields], space_split: &[Fields]) -> bool {
    let count_numeric = |rows: &[Fields]| rows.iter().filter(|row| row.starts_with_two_numbers()).count();
    let numeric_with_spaces = count_numeric(space_split);
    2 * count_numeric(rows) < numeric_with_spaces && 2 * numeric_with_spaces > space_split.len()
}

/// Whether runs of tabs merely align the columns on screen: all `rows`, which were split at tabs, have the same number
/// of non-empty fields, but the first two of these are not always in the same columns.
fn tabs_are_alignment(rows: &[Fields]) -> bool {
    let non_empty_columns = |row: &Fields| -> Vec<usize> {
        (0..row.len()).filter(|&column| !row.cell(column).is_empty()).collect()
    };
    let columns_by_row: Vec<_> =
        rows.iter().map(non_empty_columns).filter(|columns| !columns.is_empty()).collect();
    let Some(first) = columns_by_row.first() else { return false };
    columns_by_row.iter().all(|columns| columns.len() == first.len())
        && columns_by_row.iter().any(|columns| columns.get(..2) != first.get(..2))
}

/// Whether `row` is like networkx's `a b {'weight': 1}`.
fn is_edge_with_dictionary(row: &Fields) -> bool {
    row.len() == 3 && row.cell(2).starts_with(b"{")
}

/// Whether there are several rows, and the first two fields of each have `byte` in their interior, as in
/// `sp|P04637 sp|Q00987` or `0,0 0,1`. A field that contains a quote is more likely a fragment of CSV.
fn is_inside_all_labels(byte: u8, space_split: &[Fields]) -> bool {
    let is_inside =
        |field: &[u8]| field.len() > 2 && field[1..field.len() - 1].contains(&byte) && !field.contains(&b'"');
    let are_labels = |row: &Fields| {
        let [first, second] = [0, 1].map(|column| memchr::memchr_iter(byte, row.cell(column)).count());
        is_inside(row.cell(0))
            && is_inside(row.cell(1))
            && (first == second || first.max(second) <= MAX_DELIMITERS_IN_LABEL)
    };
    space_split.len() > 1 && space_split.iter().all(are_labels)
}

/// Whether the first two fields look clearly more like the endpoints of edges in `rows` than in `space_split`.
fn gives_likelier_graph(rows: &[Fields], space_split: &[Fields]) -> bool {
    let [with_candidate, with_spaces] = [rows, space_split]
        .map(|rows| PairStatistics::from_pairs(rows.iter().map(|row| [row.cell(0), row.cell(1)])));
    with_candidate.cost() + DELIMITER_MARGIN <= with_spaces.cost()
}
