//! Reads the values of a dense ("array") Matrix Market file, after the parent module has read its size line.
//!
//! The values come column by column, and each that is not zero becomes an edge. A symmetric or Hermitian matrix stores
//! only its lower triangle, and a skew-symmetric one omits the diagonal too. The order for 3 by 3 is:
//!
//! ```text
//! general     symmetric    skew-symmetric
//! 1 4 7       1 . .        . . .
//! 2 5 8       2 4 .        1 . .
//! 3 6 9       3 5 6        2 3 .
//! ```
//!
//! The numbers may be spread over lines in any way. A complex value is two of them: a real and an imaginary part.

use anyhow::{Context, Result, ensure};

use super::entries::{EntryConverter, is_zero};
use super::matrix_type::MatrixType;
use crate::input::collector::Collector;
use crate::input::completeness::WeightAttribute;
use crate::input::source::Lines;
use crate::input::text::{is_number, quoted, words};

/// Reads the remaining `lines` as the values of a matrix with the given sizes, and adds their edges to `collector`.
pub fn read(
    lines: &mut Lines,
    matrix_type: MatrixType,
    rows: u64,
    columns: u64,
    collector: &mut Collector,
) -> Result<()> {
    let MatrixType { is_complex, stores_one_triangle, is_skew_symmetric, .. } = matrix_type;
    ensure!(rows == columns || !stores_one_triangle, "a symmetric matrix must be square");
    // This fails past the limit on vertices, so the casts of rows and columns to `u32` below are safe.
    let mut converter = EntryConverter::new(matrix_type, rows, columns, collector)?;

    let first_stored_row =
        |column: u64| if stores_one_triangle { column + u64::from(is_skew_symmetric) } else { 1 };
    // A matrix without rows may declare billions of columns, which must not be stepped through.
    let last_column = if rows == 0 { 0 } else { columns };
    // The (row, column) of each stored value, from 1, in file order.
    let mut positions =
        (1..=last_column).flat_map(|column| (first_stored_row(column)..=rows).map(move |row| (row, column)));

    let numbers_per_value = if is_complex { 2 } else { 1 };
    let mut numbers_read: u64 = 0;
    // Whether any number of the current value differs from zero.
    let mut is_nonzero = false;
    let mut real_part = Vec::new();
    while let Some(line) = lines.next_content()? {
        for word in words(line) {
            ensure!(is_number(word), "expected a number, but found {}", quoted(word));
            numbers_read += 1;
            is_nonzero = is_nonzero || !is_zero(word);
            if !numbers_read.is_multiple_of(numbers_per_value) {
                word.clone_into(&mut real_part);
                continue;
            }
            let (row, column) = positions.next().context("the array has more values than its sizes allow")?;
            if is_nonzero {
                let (real, imaginary) =
                    if is_complex { (Some(&real_part[..]), Some(word)) } else { (Some(word), None) };
                converter.add_entry([row as u32, column as u32], real, imaginary, collector)?;
            }
            is_nonzero = false;
        }
    }
    ensure!(
        positions.next().is_none(),
        "the array has only {numbers_read} values; either it is cut off, or its sizes are wrong"
    );
    // A whole matrix may have two values for each edge. The second is then not reported as a repeat.
    collector.lists_edges_twice = !stores_one_triangle;
    // This enables the warning about a weighted matrix in which nearly every pair became an edge. `false`: no zero
    // became an edge.
    collector.weight = Some(WeightAttribute::for_matrix(false));
    converter.finish(collector);
    Ok(())
}
