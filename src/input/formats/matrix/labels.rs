//! Decides which vertex each row and each column of an adjacency matrix stands for.
//!
//! The matrix reader adds each edge as a pair (row index, column index), from 0, and then calls [`assign_labels`] to
//! replace the indices. There are three outcomes:
//!
//! ```text
//! by position: row i and column i     by name: equal names are      two sides: rows and columns are different
//! are one vertex                      one vertex                    vertices, and the graph is bipartite
//!
//!    V1 V2 V3                            a b c                         x y z
//! a  0  1  0                          c  0 1 0                      a  1 1 0
//! b  1  0  1                          b  1 0 1                      b  0 1 1
//! c  0  1  0                          a  0 1 0
//! ```
//!
//! A `LabelKey` is the handle for a label in the `Collector`, which gathers the graph.

use anyhow::{Result, ensure};
use foldhash::HashSet;

use super::layout::is_numbering;
use crate::diagnostic::message;
use crate::graph::LabelKey;
use crate::input::collector::Collector;
use crate::input::sides;

/// A bipartite matrix up to this size can be symmetric by chance, but seldom also has a zero diagonal.
const MAX_SIZE_SYMMETRIC_BY_CHANCE: usize = 5;

/// The rows, or the columns, of a matrix.
#[derive(Clone, Copy)]
pub struct MatrixAxis<'a> {
    /// The name of each row or column, or nothing if the file gives none.
    pub names: &'a [&'a [u8]],
    /// The number of rows or columns.
    pub length: usize,
}

impl<'a> MatrixAxis<'a> {
    /// Returns the set of the names. Fails if one is empty or repeated.
    fn distinct_names(self) -> Result<HashSet<&'a [u8]>> {
        let names: HashSet<&[u8]> = self.names.iter().copied().collect();
        ensure!(
            names.len() == self.names.len() && !names.contains(&b""[..]),
            "a row or a column has no name, or the name of another"
        );
        Ok(names)
    }

    /// Returns whether there are at least three names, and they are 0, 1, 2, ... or 1, 2, 3, ...
    fn has_numbers_as_names(self) -> bool {
        is_numbering(self.names.iter().copied())
    }

    /// Returns the key of each name. An axis without names is labelled with the numbers from `first_number` on.
    fn keys(self, first_number: usize, collector: &mut Collector) -> Result<Vec<LabelKey>> {
        if self.names.is_empty() {
            let numbers = first_number..first_number + self.length;
            Ok(numbers.map(|number| LabelKey::from_number(number as u32)).collect())
        } else {
            self.names.iter().map(|name| collector.intern_label(name)).collect()
        }
    }
}

/// Replaces the row and column indices in the edges of `collector` by vertices, and adds a vertex for every row and
/// column. Fails if an axis has an empty or a repeated name. `is_guess` says that the format was detected rather than
/// named by the user.
pub fn assign_labels(
    rows: MatrixAxis,
    columns: MatrixAxis,
    is_guess: bool,
    collector: &mut Collector,
) -> Result<()> {
    let row_names = rows.distinct_names()?;
    let column_names = columns.distinct_names()?;
    let have_same_names = row_names == column_names;
    // `is_bipartite` says that the user gave `--bipartite`.
    let may_be_one_vertex_set = rows.length == columns.length && !collector.is_bipartite;

    // By position: at most one axis has names that mean anything, or symmetry shows that the axes correspond.
    if may_be_one_vertex_set {
        let are_columns_generated = are_column_names_generated(rows, columns);
        let do_different_names_correspond = !have_same_names
            && (are_columns_generated
                || (row_names.is_disjoint(&column_names)
                    && is_convincingly_symmetric(collector, rows.length))
                || rows.has_numbers_as_names());
        if do_different_names_correspond || row_names.is_empty() {
            let has_better_column_names =
                row_names.is_empty() || (!are_columns_generated && rows.has_numbers_as_names());
            let naming_axis = if has_better_column_names { columns } else { rows };
            let keys = naming_axis.keys(1, collector)?;
            collector.replace_indices_by_keys(&keys, &keys);
            return Ok(());
        }
    }

    let row_keys = rows.keys(1, collector)?;
    let mut column_keys = columns.keys(rows.length + 1, collector)?;
    let row_key_set: HashSet<LabelKey> = row_keys.iter().copied().collect();
    // pandas numbers both axes from 0, so in a rectangle equal numbers are still different vertices.
    let are_both_numbered =
        [rows, columns].iter().all(|axis| axis.names.is_empty() || axis.has_numbers_as_names());
    if collector.is_bipartite || (rows.length != columns.length && are_both_numbered) {
        // This adds a suffix to each column label that a row has too.
        sides::rename_shared_labels(&mut column_keys, |key| row_key_set.contains(&key), collector)?;
    }
    collector.replace_indices_by_keys(&row_keys, &column_keys);

    // By name.
    if column_keys.iter().any(|key| row_key_set.contains(key)) {
        if !have_same_names || rows.length != columns.length {
            collector.remarks.warn(message!(
                "the rows and the columns share only some names, and those were read as the same vertices; if none are, pass {--bipartite}"
            ));
        }
        return Ok(());
    }

    // Two sides.
    if column_names.is_empty() {
        collector.set_numbered_second_side(rows.length as u64);
    } else if is_guess && may_be_one_vertex_set {
        collector.remarks.warn(message!(
            "the rows and the columns have different names, so the matrix was read as bipartite ({--input-format matrix} confirms that)"
        ));
    } else {
        collector.remarks.note(message!("bipartite: the rows and the columns are different vertices"));
    }
    // The second side is exactly the columns: `u32::MAX` adds no range of numbered vertices to it.
    collector.builder.set_second_side(column_keys, u32::MAX);
    // With two sides, each edge has only one cell, so any repeat is a real one.
    collector.lists_edges_twice = false;
    Ok(())
}

/// Returns whether the column names look generated by R or pandas: a numbering such as `V1`, `X1` or `0`, or the row
/// names made into identifiers, such as `a.b` for `a-b` and `X3` for `3`. Also true if either axis has no names.
fn are_column_names_generated(rows: MatrixAxis, columns: MatrixAxis) -> bool {
    let unprefixed =
        columns.names.iter().map(|name| name.strip_prefix(b"V").or(name.strip_prefix(b"X")).unwrap_or(name));
    let normalize = |name: &[u8]| -> Vec<u8> {
        name.strip_prefix(b"X").unwrap_or(name).iter().copied().filter(u8::is_ascii_alphanumeric).collect()
    };
    is_numbering(unprefixed)
        || rows.names.iter().zip(columns.names).all(|(row, column)| normalize(row) == normalize(column))
}

/// Returns whether the edges in `collector`, still as indices into a square matrix of this `size`, are symmetric. A
/// small matrix must also have a zero diagonal.
fn is_convincingly_symmetric(collector: &Collector, size: usize) -> bool {
    let entries: HashSet<&[LabelKey; 2]> = collector.builder.pairs().iter().collect();
    entries.iter().all(|&&[row, column]| {
        entries.contains(&[column, row]) && (row != column || size > MAX_SIZE_SYMMETRIC_BY_CHANCE)
    })
}
