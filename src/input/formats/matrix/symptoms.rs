//! Looks in the sampled rows of a matrix for cells that are numbers, but no edges. Each function returns its advice.

use super::layout::MatrixLayout;
use crate::diagnostic::{Message, message};
use crate::input::text::{decoded, quoted};

/// Words that mark the heading of a column of totals or of sample sizes.
const TOTAL_WORDS: [&str; 9] =
    ["total", "totals", "sum", "number", "n", "size", "examined", "abundance", "count"];

/// The fewest rows that show a symptom.
const MIN_ROWS: usize = 4;

/// A filler takes up at least one cell in this many.
const CELLS_PER_FILLER: usize = 3;

/// Returns the numbers of each sampled row, with 0 for any text.
fn sampled_numbers(layout: &MatrixLayout) -> Vec<Vec<f64>> {
    let columns = layout.label_columns..layout.label_columns + layout.width;
    let rows = layout.data_rows().iter();
    rows.map(|row| columns.clone().map(|column| layout.value(row.cell(column)).unwrap_or(0.0)).collect())
        .collect()
}

/// Finds a last row or column that is called `Total`.
pub fn named_totals(layout: &MatrixLayout) -> Option<Message> {
    let last_row = layout.data_rows().last().filter(|_| layout.label_columns > 0).map(|row| row.cell(0));
    let is_total = |name: &&[u8]| name.eq_ignore_ascii_case(b"total") || name.eq_ignore_ascii_case(b"totals");
    let name = layout.column_names().pop().into_iter().chain(last_row).find(is_total)?;
    Some(message!(
        "{name} was read as a vertex; if its row or column holds totals, remove it",
        name = quoted(name)
    ))
}

/// Finds a first or last column that holds the sum of each row, or that has a heading such as `Total` and the largest number
/// of each row.
pub fn column_of_totals(layout: &MatrixLayout) -> Option<Message> {
    let names = layout.column_names();
    if names.len() < layout.width.max(3) || layout.data_rows().len() < MIN_ROWS {
        return None;
    }
    let rows = sampled_numbers(layout);
    let holds_totals = |&column: &usize| {
        let name = decoded(names[column]).to_lowercase();
        let has_total_word = name.split(|c: char| !c.is_alphabetic()).any(|word| TOTAL_WORDS.contains(&word));
        let is_sum = |row: &Vec<f64>| row.iter().sum::<f64>() == 2.0 * row[column];
        let is_largest = |row: &Vec<f64>| row.iter().all(|&number| number <= row[column]);
        rows.iter().any(|row| row[column] > 1.0)
            && (rows.iter().all(is_sum) || (has_total_word && rows.iter().all(is_largest)))
    };
    let column = [0, layout.width - 1].into_iter().find(holds_totals)?;
    Some(message!(
        "the column {name} was read as a vertex, though it looks like totals; if it holds those, remove it",
        name = quoted(names[column])
    ))
}

/// Finds a negative number, such as -1, that fills the diagonal and many other cells of a matrix of positive weights.
pub fn negative_filler(layout: &MatrixLayout) -> Option<Message> {
    let filler = layout
        .value(layout.data_rows().first()?.cell(layout.label_columns))
        .filter(|&number| number < 0.0)?;
    let rows = sampled_numbers(layout);
    let cells = || rows.iter().flatten().copied();
    let is_filler = rows.len() >= MIN_ROWS
        && rows.iter().enumerate().all(|(index, row)| row.get(index) == Some(&filler))
        && cells().all(|number| number == filler || number > 0.0)
        && cells().any(|number| number.abs() != filler.abs())
        && CELLS_PER_FILLER * (cells().filter(|&number| number == filler).count() - rows.len())
            >= cells().count();
    is_filler.then(|| {
        message!(
            "the cells with {filler} became edges, though they seem to mark absent ones; drop them with {--where} 'weight>0'",
            filler = filler.to_string()
        )
    })
}
