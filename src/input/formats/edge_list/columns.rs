//! Choosing the two columns that hold the ends.

use anyhow::{Context, Result, ensure};
use foldhash::HashSet;

use crate::input::column::Column;
use crate::input::fields::Fields;
use crate::input::options::Options;
use crate::input::remarks::Remarks;
use crate::input::table::column_names;
use crate::input::table::row::{CONVINCING_ROWS, Row};
use crate::input::text::{is_number, natural, quoted};

/// Whether the user named columns, and `names` has them all.
pub fn are_named_in(names: &Fields, options: &Options) -> bool {
    let mut wanted = options.columns.iter().flatten().filter_map(Column::name).peekable();
    wanted.peek().is_some() && wanted.all(|name| Column::find(name, names).is_some())
}

/// The places of the columns that the user named.
pub fn resolve(given: &[Column; 2], names: Option<&Fields>, unnamed: usize) -> Result<[usize; 2]> {
    let [a, b] = given.each_ref().map(|column| match column {
        Column::Index(index) => Ok(*index),
        Column::Name(name) => {
            names.and_then(|names| Some(unnamed + Column::find(name, names)?)).with_context(|| {
                let known =
                    names.map(|names| names.iter().take(30).map(quoted).collect::<Vec<_>>().join(", "));
                let known = known.map_or("no header has it; give numbers from 1 instead".into(), |known| {
                    format!("the header has {known}")
                });
                format!("there is no column {}: {known}", quoted(name))
            })
        }
    });
    let (a, b) = (a?, b?);
    ensure!(a != b, "--columns names column {} twice; an edge needs two", a + 1);
    Ok([a, b])
}

/// 1 if the rows start with names that the header has no cell for, as R's `write.table` makes them.
pub fn row_names(names: &Fields, body: &[Row]) -> usize {
    let is_longer = !body.is_empty() && body.iter().all(|row| row.fields.len() == names.len() + 1);
    let is_quoted = |row: &Row| row.line.starts_with(b"\"") && natural(row.fields.cell(0)).is_some();
    usize::from(is_longer && (body.iter().all(is_quoted) || (counts_up(body) && rest_is_a_graph(body))))
}

/// The columns that the `names` point to, or else the first two that can be ends.
pub fn guess(
    names: Option<&Fields>,
    is_header: bool,
    unnamed: usize,
    body: &[Row],
    remarks: &mut Remarks,
) -> [usize; 2] {
    match names.and_then(column_names::find_ends) {
        Some(ends) => ends.map(|column| column + unnamed),
        None => {
            let is_attribute = |column: usize| {
                is_header
                    && names
                        .and_then(|names| names.get(column - unnamed))
                        .is_some_and(column_names::is_attribute)
            };
            let filled =
                |column: usize| body.iter().filter(|row| !row.fields.cell(column).is_empty()).count();
            // Under a header, a column that is mostly empty holds no end. Elsewhere, its gaps are errors.
            let is_used =
                |column: usize| filled(column) > if is_header { (body.len().max(1) - 1) / 2 } else { 0 };
            let width = body.iter().map(|row| row.fields.len()).max().unwrap_or(0);
            let mut usable =
                (unnamed..width.min(64)).filter(|&column| is_used(column) && !is_attribute(column));
            match usable.next().zip(usable.next()) {
                None if unnamed == 0 && (is_attribute(0) || is_attribute(1)) => {
                    remarks.warn("took the ends from columns 1 and 2, though the header calls one of them something else (--columns 1,2 confirms that)");
                    [0, 1]
                }
                Some((0, 1)) | None if unnamed == 0 => without_index(body),
                Some((a, b)) => [a, b],
                None => [1, 2],
            }
        }
    }
}

/// Skips a first column that numbers the rows. A weighted tree can look the same, so it takes more
/// evidence than that.
fn without_index(body: &[Row]) -> [usize; 2] {
    let is_wide = body.iter().all(|row| row.fields.len() >= 3);
    if !is_wide || !counts_up(body) || is_tree(body) {
        return [0, 1];
    }
    let are_names = body.iter().all(|row| !is_number(row.fields.cell(1)) && !is_number(row.fields.cell(2)));
    // R quotes its row names, and no other number.
    let has_row_name =
        |row: &Row| row.line.starts_with(b"\"") && memchr::memchr_iter(b'"', row.line).count() == 2;
    if body.iter().all(has_row_name)
        || rest_is_a_graph(body) && (are_names || body.len() >= CONVINCING_ROWS || runs_past_the_labels(body))
    {
        return [1, 2];
    }
    [0, 1]
}

fn number(row: &Row, column: usize) -> Option<u64> {
    natural(row.fields.cell(column))
}

/// Whether the first column is 0, 1, 2, ... or 1, 2, 3, ...
fn counts_up(body: &[Row]) -> bool {
    let first = body.first().and_then(|row| number(row, 0));
    body.len() > 1
        && first.is_some_and(|first| {
            first <= 1 && (first..).zip(body).all(|(expected, row)| number(row, 0) == Some(expected))
        })
}

/// Whether each of many rows is a child and an earlier parent. The first ends of an edge list lag behind its index only if they
/// are sorted.
fn is_tree(body: &[Row]) -> bool {
    let has_parent = |row: &Row| number(row, 1).is_some_and(|parent| Some(parent) < number(row, 0));
    body.len() >= CONVINCING_ROWS
        && body.iter().all(has_parent)
        && !body.is_sorted_by_key(|row| number(row, 1))
}

/// Whether the first two columns are a path, or a cycle, in order.
fn is_path(body: &[Row]) -> bool {
    body.windows(2).all(|rows| rows[0].fields.cell(1) == rows[1].fields.cell(0))
}

/// Whether some row's number is no label in the next two columns, and neither is a label beyond.
fn runs_past_the_labels(body: &[Row]) -> bool {
    let largest = body.iter().flat_map(|row| [number(row, 1), number(row, 2)]).max().flatten();
    body.len() >= 4 && largest.is_some_and(|largest| largest + 1 < body.len() as u64)
}

/// Whether the second and third columns look like edges: different ends, few repeats, and labels that
/// turn up on both sides.
fn rest_is_a_graph(body: &[Row]) -> bool {
    let column = |column: usize| body.iter().map(move |row| row.fields.cell(column));
    let (firsts, seconds): (HashSet<_>, HashSet<_>) = (column(1).collect(), column(2).collect());
    let edges: HashSet<_> = column(1).zip(column(2)).filter(|(a, b)| a != b).collect();
    let are_names = firsts.iter().chain(&seconds).all(|label| !is_number(label) && !label.starts_with(b"{"));
    // Weights take few values for the number of rows; the far ends of edges take many.
    let is_varied = seconds.len().pow(2) >= 2 * body.len();
    let overlap = 2 * firsts.intersection(&seconds).count() >= firsts.len().min(seconds.len());
    are_names || (!is_path(body) && 20 * edges.len() >= 19 * body.len() && is_varied && overlap)
}
