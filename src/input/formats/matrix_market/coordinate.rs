//! Reads the entries of a sparse ("coordinate") Matrix Market file, after the parent module has read its size line.
//!
//! ```text
//! 3 3 2         the size line: rows, columns and entries
//! 2 1 0.5       row and column, from 1, and a value: none in a `pattern` matrix, two numbers in a `complex` one
//! 3 2 0
//! ```
//!
//! Every stored entry becomes an edge, even if its value is zero. A file that was cut off within its last line still
//! has the declared number of entries, so that line gets extra checks.

use anyhow::{Result, ensure};

use super::entries::{EntryConverter, is_zero};
use super::matrix_type::MatrixType;
use crate::diagnostic::{Line, Message, message};
use crate::graph::LabelKey;
use crate::input::collector::Collector;
use crate::input::completeness::WeightAttribute;
use crate::input::source::Lines;
use crate::input::text::{counted, parse_vertex_number, quoted, words};

const MAY_BE_CUT_OFF: Message = message!(
    "the last line has no end, so the file may be cut off within it; if it is whole, add a line break"
);

/// Reads the remaining `lines` as the entries of a matrix with the given sizes, and adds their edges to `collector`.
pub fn read(
    lines: &mut Lines,
    matrix_type: MatrixType,
    rows: u64,
    columns: u64,
    declared_entries: u64,
    collector: &mut Collector,
) -> Result<()> {
    let mut converter = EntryConverter::new(matrix_type, rows, columns, collector)?;
    let mut entry_count = 0;
    let mut entries_with_value = 0;
    let mut stored_zeros = 0;
    let mut last_has_value = true;
    while let Some(line) = lines.next_content()? {
        let mut words = words(line);
        // A square matrix that counts from 0 is a valid edge list, so it gets advice rather than the plain error below.
        ensure!(
            rows != columns || !words.clone().take(2).any(|word| word == b"0"),
            message!(
                "Matrix Market counts from 1, but {text} has a 0; to read it as it is, pass {--input-format edgelist} {--header}",
                text = quoted(line),
            )
        );
        let row = parse_vertex_number(words.next(), rows)?;
        let column = parse_vertex_number(words.next(), columns)?;
        let real = words.clone().next();
        let imaginary = words.clone().nth(1).filter(|_| matrix_type.is_complex);
        converter.add_entry([row, column], real, imaginary, collector)?;
        last_has_value = real.is_some();
        entry_count += 1;
        entries_with_value += u64::from(last_has_value);
        stored_zeros += usize::from(last_has_value && words.all(is_zero));
    }

    // Fewer than declared is an error, and more is a warning.
    collector.check_declared_count(declared_entries, entry_count, "entries")?;
    let only_last_lacks_value =
        !last_has_value && entries_with_value > 0 && entries_with_value + 1 == entry_count;
    ensure!(
        !only_last_lacks_value || matrix_type.is_pattern,
        message!(
            "{line}: the last entry lacks the value that all others have, so the file is cut off",
            line = Line(lines.number()),
        )
    );
    if lines.ends_mid_line() && !last_has_value {
        report_possibly_cut_column(converter.column_offset, columns, collector);
    }
    converter.finish(collector);
    if stored_zeros > 0 && !collector.values.has_filter() {
        // This enables the warning about a matrix in which nearly every pair became an edge, zeros included.
        collector.weight = Some(WeightAttribute::for_matrix(true));
        collector.remarks.note(message!(
            "read {zeros} as edges ({--where} 'weight!=0' drops them)",
            zeros = counted(stored_zeros, "stored zero"),
        ));
    }
    Ok(())
}

/// Reports that the last entry's column may have lost digits, for a file that ends on it without a line break.
/// `column_offset` is what was added to each column to get its vertex: the number of rows if the matrix is read as
/// bipartite, and otherwise 0.
///
/// Nothing is said if one more digit would exceed `columns`. The remark is a warning if all other entries are sorted,
/// by rows or by columns, and the last one breaks that order. Otherwise it is a note.
fn report_possibly_cut_column(column_offset: u32, columns: u64, collector: &mut Collector) {
    let Some((last, earlier)) = collector.builder.pairs().split_last() else { return };
    let has_room_for_digit =
        last[1].number().is_some_and(|vertex| 10 * u64::from(vertex - column_offset) <= columns);
    if !has_room_for_digit {
        return;
    }
    let only_last_is_unsorted = |sort_key: fn(&[LabelKey; 2]) -> [LabelKey; 2]| {
        earlier.is_sorted_by_key(sort_key)
            && earlier.last().is_some_and(|previous| sort_key(previous) > sort_key(last))
    };
    if only_last_is_unsorted(|&[row, column]| [row, column])
        || only_last_is_unsorted(|&[row, column]| [column, row])
    {
        collector.remarks.warn(MAY_BE_CUT_OFF);
    } else {
        collector.remarks.note(MAY_BE_CUT_OFF);
    }
}
