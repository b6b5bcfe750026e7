//! Guessing what separates the fields.

use super::column_names;
use super::header::MAX_TITLE_ROWS;
use super::outcome::Outcome;
use crate::input::fields::{Delimiter, Fields};
use crate::input::remarks::Remarks;
use crate::input::text::natural;

/// The delimiter that Excel's `sep=;` line announces.
pub fn announced(line: &[u8]) -> Option<Delimiter> {
    match line {
        [b's', b'e', b'p', b'=', byte] if byte.is_ascii() => Some(Delimiter::Byte(*byte)),
        _ => None,
    }
}

/// The rarest character that splits the rows wins, since the commoner ones also occur within names
/// and weights. White space is what remains.
pub fn guess_delimiter(sample: &[(usize, &[u8])], remarks: &mut Remarks) -> Delimiter {
    let split =
        |delimiter| -> Vec<Fields> { sample.iter().map(|&(_, line)| Fields::of(line, delimiter)).collect() };
    let numeric = |rows: &[Fields]| rows.iter().filter(|row| row.starts_with_numbers()).count();
    let spaced = split(Delimiter::WhiteSpace);
    let mut candidates = Vec::new();
    for byte in *b"\t;,|" {
        if !sample.iter().any(|(_, line)| line.contains(&byte)) {
            continue;
        }
        let rows = split(Delimiter::Byte(byte));
        let in_attributes = |row: &Fields| row.len() == 3 && row.cell(2).starts_with(b"{");
        let splits_every_row =
            splits_enough(&rows, &spaced, byte) && !(byte != b'\t' && spaced.iter().all(in_attributes));
        // `1 2 0,5` is not the two fields `1 2 0` and `5`.
        if !splits_every_row || 2 * numeric(&rows) < numeric(&spaced) && 2 * numeric(&spaced) > spaced.len() {
            continue;
        }
        if byte == b'\t' && is_padded(&rows) {
            continue;
        }
        let is_within_labels = spaced.len() > 1 && spaced.iter().all(|row| both_ends_hold(row, byte));
        if byte != b'\t' && is_within_labels && !explains_better(&rows, &spaced) {
            remarks.note(format!(
                "split at white space, though every label holds a {} (--delimiter to change that)",
                Delimiter::Byte(byte)
            ));
            continue;
        }
        candidates.push((rows.iter().filter(|row| row.len() < 2).count(), Delimiter::Byte(byte)));
    }
    candidates
        .iter()
        .min_by_key(|&&(unsplit, _)| unsplit)
        .map_or(Delimiter::WhiteSpace, |&(_, delimiter)| delimiter)
}

/// Whether the first two fields of `these` rows make a likelier graph than those of the same rows split in another way.
fn explains_better(these: &[Fields], those: &[Fields]) -> bool {
    let [these, those] =
        [these, those].map(|rows| Outcome::of(rows.iter().map(|row| [row.cell(0), row.cell(1)])));
    these.support() > those.support() && !these.is_mostly_merged()
}

/// Whether the delimiter splits more rows than it fails where white space would do. Titles do not
/// count, and a row that nothing splits is an error either way.
fn splits_enough(rows: &[Fields], spaced: &[Fields], byte: u8) -> bool {
    let opens_table = |row: &Fields| row.starts_with_numbers() || column_names::find_ends(row).is_some();
    let is_count = |row: &Fields| row.iter().all(|field| natural(field).is_some());
    let first = rows.iter().take(MAX_TITLE_ROWS).position(|row| row.len() >= 2);
    let start =
        first.filter(|&first| opens_table(&rows[first]) || spaced[..first].iter().all(is_count)).unwrap_or(0);
    let table = || rows[start..].iter().zip(&spaced[start..]);
    let split = table().filter(|(row, _)| row.len() >= 2).count();
    let failed = table().filter(|(row, spaced)| row.len() < 2 && spaced.len() >= 2).count();
    let needed = table().any(|(row, spaced)| row.len() >= 2 && spaced.len() < 2);
    split > failed || (split > 0 && (needed || byte == b'\t'))
}

/// Whether tabs line the rows up rather than delimit them: every row has as many fields, but in
/// different columns.
fn is_padded(rows: &[Fields]) -> bool {
    let columns = |row: &Fields| -> Vec<usize> {
        (0..row.len()).filter(|&column| !row.cell(column).is_empty()).collect()
    };
    let rows: Vec<_> = rows.iter().map(columns).filter(|columns| !columns.is_empty()).collect();
    let differ = |columns: &Vec<usize>| columns.get(..2) != rows[0].get(..2);
    rows.iter().all(|columns| columns.len() == rows[0].len()) && rows.iter().any(differ)
}

/// As in `sp|P04637 sp|Q00987` or `0,0 0,1`.
fn both_ends_hold(row: &Fields, byte: u8) -> bool {
    let holds =
        |field: &[u8]| field.len() > 2 && field[1..field.len() - 1].contains(&byte) && !field.contains(&b'"');
    holds(row.cell(0)) && holds(row.cell(1))
}
