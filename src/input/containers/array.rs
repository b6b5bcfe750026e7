//! A dense or sparse array from a MATLAB or NumPy file, and its conversion to text.
//!
//! The text (a [`Transcript`]) is then parsed by the reader of an ordinary text format:
//!
//! | array | written as | read as |
//! | --- | --- | --- |
//! | sparse | Matrix Market coordinates | an adjacency matrix |
//! | dense, numeric, square, at least 4 by 4 | a table | an adjacency matrix, unless `--columns` is given |
//! | dense, 2 by m with m > 2 | the transposed table | an edge list |
//! | any other dense one | a table | whatever format detection finds |
//!
//! Every `shape` is `[rows, columns]`. The constructors validate it, since it comes from an untrusted file.

use std::io::Write;

use anyhow::{Result, bail, ensure};

use super::elements::ElementBuffer;
use crate::diagnostic::message;
use crate::input::attributes::Combine;
use crate::input::options::{Format, ReadOptions};
use crate::input::source::UnpackBudget;
use crate::input::table::transcript::Transcript;
use crate::input::text::quoted_list;
use crate::memory::require_memory;

/// The smallest square that is taken for an adjacency matrix without further evidence. A smaller one could as well be
/// a list of edges with their weights.
const MIN_CERTAIN_MATRIX_SIZE: usize = 4;

/// An array that is this many times as wide as it is tall may have an edge in each column.
const MIN_TRANSPOSED_ASPECT: usize = 4;

/// The estimated size of the text for one element of a dense array.
const TEXT_BYTES_PER_ELEMENT: usize = 8;

/// The estimated memory for the text of one entry of a sparse matrix, which is held twice at the end.
const TEXT_BYTES_PER_SPARSE_ENTRY: usize = 48;

/// The bytes of text that count as one byte against the limit on unpacked size. A legitimate float can have many more
/// digits than bytes.
const TEXT_BYTES_PER_BUDGET_BYTE: u64 = 8;

/// Which index of a matrix varies slowest in storage. For a sparse matrix, row-major is CSR and column-major is CSC.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum StorageOrder {
    RowMajor,
    ColumnMajor,
}

/// One variable of a MATLAB or NumPy file.
pub enum Array {
    Dense {
        shape: [usize; 2],
        order: StorageOrder,
        elements: ElementBuffer,
    },
    Sparse {
        shape: [usize; 2],
        /// The `[row, column]` of each stored entry, counted from 0.
        entries: Vec<[usize; 2]>,
        /// The number in each entry. Without them, every entry is 1.
        values: Option<ElementBuffer>,
    },
    /// An array that cannot be read, which is an error only if it is chosen. The reason continues the sentence "the
    /// array ...".
    Unsupported(String),
}

impl Array {
    /// Creates a dense array with the given `dimensions`. A scalar or a vector becomes a single column, and more than
    /// two dimensions give [`Array::Unsupported`].
    pub fn dense(dimensions: &[usize], order: StorageOrder, elements: ElementBuffer) -> Result<Self> {
        let shape = match *dimensions {
            [] => [1, 1],
            [height] => [height, 1],
            [height, width] => [height, width],
            _ => {
                let reason = format!("has {} dimensions; save one slice of it", dimensions.len());
                return Ok(Self::Unsupported(reason));
            }
        };
        ensure!(
            shape[0].checked_mul(shape[1]) == Some(elements.len()),
            "an array does not have the size that it declares"
        );
        Ok(Self::Dense { shape, order, elements })
    }

    /// Creates a sparse matrix from CSR or CSC form.
    ///
    /// In CSR, `indices[offsets[r]..offsets[r + 1]]` are the columns of the entries in row `r`. CSC swaps rows and
    /// columns. `indices` and `values` may have unused elements at their ends.
    pub fn from_compressed(
        shape: [usize; 2],
        order: StorageOrder,
        offsets: &[usize],
        indices: &[usize],
        values: Option<ElementBuffer>,
    ) -> Result<Self> {
        let is_csc = order == StorageOrder::ColumnMajor;
        let major_count = if is_csc { shape[1] } else { shape[0] };
        let is_valid = offsets.first() == Some(&0)
            && offsets.len() - 1 == major_count
            && offsets.is_sorted()
            && offsets[major_count] <= indices.len();
        ensure!(is_valid, "the indices of a sparse matrix do not fit its size");
        let entries = offsets.windows(2).enumerate().flat_map(|(major, span)| {
            let minors = &indices[span[0]..span[1]];
            minors.iter().map(move |&minor| if is_csc { [minor, major] } else { [major, minor] })
        });
        Self::from_coordinates(shape, entries.collect(), values)
    }

    /// Creates a sparse matrix from the `[row, column]` of each entry (COO form).
    pub fn from_coordinates(
        shape: [usize; 2],
        entries: Vec<[usize; 2]>,
        values: Option<ElementBuffer>,
    ) -> Result<Self> {
        let are_in_bounds = entries.iter().all(|&[row, column]| row < shape[0] && column < shape[1]);
        let are_values_valid =
            values.as_ref().is_none_or(|values| values.is_numeric() && values.len() >= entries.len());
        ensure!(are_in_bounds && are_values_valid, "the entries of a sparse matrix do not fit its size");
        Ok(Self::Sparse { shape, entries, values })
    }

    /// Rates how likely the array is to be the graph: 2 for a square of at least 3 by 3, 1 for any other array of at
    /// least 2 by 2, and 0 for the rest.
    pub fn graph_score(&self) -> u8 {
        match *self {
            Self::Dense { shape: [height, width], .. } | Self::Sparse { shape: [height, width], .. } => {
                u8::from(height.min(width) > 1) + u8::from(height == width && height > 2)
            }
            Self::Unsupported(_) => 0,
        }
    }

    /// Writes the array as text. The text of a dense array is charged to `budget`. That is the file's allowance of
    /// unpacked bytes, and exceeding it is an error.
    pub fn transcribe(self, options: &ReadOptions, budget: &mut UnpackBudget) -> Result<Transcript> {
        match self {
            Self::Dense { shape, order, elements } => write_table(shape, order, &elements, options, budget),
            Self::Sparse { shape, entries, values } => {
                ensure!(
                    !options.has_table_options(),
                    "a sparse matrix has no columns, delimiter or header to set"
                );
                write_matrix_market(shape, &entries, values.as_ref())
            }
            Self::Unsupported(reason) => bail!("the array {reason}"),
        }
    }
}

/// Returns a table of the vectors among `arrays`, under their names, if there is no matrix, and two or three vectors of one
/// length could be endpoints. That is how MATLAB's `find` returns a sparse matrix. Decimals of that length follow as weights.
pub fn join_vectors(arrays: &[(String, Array)]) -> Option<Transcript> {
    let (mut vectors, mut decimal_vectors) = (Vec::new(), Vec::new());
    for (name, array) in arrays {
        match array {
            Array::Dense { shape: [1, 1], .. } => {}
            Array::Dense { shape, elements, .. } if shape.contains(&1) => {
                let has_decimals = elements.is_numeric()
                    && (0..elements.len()).any(|index| elements.format(index).contains('.'));
                if has_decimals { &mut decimal_vectors } else { &mut vectors }.push((name, elements));
            }
            _ => return None,
        }
    }
    // Shorter vectors probably describe the vertices.
    let length = vectors.iter().map(|(_, elements)| elements.len()).max()?;
    vectors.retain(|(_, elements)| elements.len() == length);
    if !(2..=3).contains(&vectors.len()) {
        return None;
    }
    vectors.extend(decimal_vectors.into_iter().filter(|(_, elements)| elements.len() == length));
    let mut table =
        Transcript { header: Some(true), format: Some(Format::EdgeList), ..Transcript::default() };
    table.push_row(vectors.iter().map(|(name, _)| name));
    for row in 0..length {
        table.push_row(vectors.iter().map(|(_, elements)| elements.format(row)));
    }
    let names = quoted_list(vectors.iter().map(|(name, _)| name.as_bytes()));
    table.notes.push(message!("read the vectors {names} as the columns of a table", names));
    Some(table)
}

/// Writes a dense array as a tab-separated table.
fn write_table(
    [mut height, mut width]: [usize; 2],
    order: StorageOrder,
    elements: &ElementBuffer,
    options: &ReadOptions,
    budget: &mut UnpackBudget,
) -> Result<Transcript> {
    // An array of numbers has no header row. For strings, that is left to detection.
    let mut table = Transcript {
        header: elements.is_numeric().then_some(false),
        is_numeric_array: elements.is_numeric(),
        ..Transcript::default()
    };
    let (mut row_stride, mut column_stride) = match order {
        StorageOrder::RowMajor => (width, 1),
        StorageOrder::ColumnMajor => (1, height),
    };
    let is_large_square = height == width && height >= MIN_CERTAIN_MATRIX_SIZE;
    if is_large_square && elements.is_numeric() && options.columns.is_none() {
        table.format = Some(Format::Matrix);
    } else if height == 2 && width > 2 && options.format != Some(Format::Matrix) {
        // Each column is an edge, as in the `edge_index` of PyTorch Geometric. Transpose the array.
        std::mem::swap(&mut height, &mut width);
        std::mem::swap(&mut row_stride, &mut column_stride);
        let note = message!(
            "read the two rows as the ends of the edges ({--input-format matrix} if they are a matrix)"
        );
        table.notes.push(note);
    } else if height > 2
        && width >= MIN_TRANSPOSED_ASPECT * height
        && options.format.is_none()
        && options.columns.is_none()
        && !options.bipartite
    {
        table.cautions.push(message!(
            "the array has only {height} rows; if each of its {width} columns is an edge, save its transpose",
            height,
            width
        ));
    }
    require_memory("reading the graph", TEXT_BYTES_PER_ELEMENT * elements.len())?;
    // Without columns there are no elements, and so nothing bounds the declared height.
    if width == 0 {
        return Ok(table);
    }
    for row in 0..height {
        let length_before = table.text.len();
        table.push_row((0..width).map(|column| elements.format(row * row_stride + column * column_stride)));
        budget.spend((table.text.len() - length_before) as u64 / TEXT_BYTES_PER_BUDGET_BYTE)?;
    }
    Ok(table)
}

/// Writes a sparse matrix in Matrix Market's coordinate format, which counts from 1. Several entries for one cell are
/// summed, as SciPy does. Zeros are left out, because that format's reader takes every entry for an edge.
fn write_matrix_market(
    [height, width]: [usize; 2],
    entries: &[[usize; 2]],
    values: Option<&ElementBuffer>,
) -> Result<Transcript> {
    require_memory("reading the graph", TEXT_BYTES_PER_SPARSE_ENTRY * entries.len())?;
    let mut body = Vec::new();
    let mut nonzero_count = 0;
    let value_of = |&index: &usize| values.map_or("1".into(), |values| values.format(index));
    let mut indices = Vec::from_iter(0..entries.len());
    if !entries.is_sorted_by_key(|&[row, column]| [column, row]) {
        indices.sort_by_key(|&index| entries[index]);
    }
    for duplicates in indices.chunk_by(|&a, &b| entries[a] == entries[b]) {
        let [row, column] = entries[duplicates[0]];
        let value = match duplicates {
            [only] => value_of(only),
            _ => {
                let terms = Vec::from_iter(duplicates.iter().map(value_of));
                Combine::Sum
                    .apply(&Vec::from_iter(terms.iter().map(String::as_bytes)))
                    .unwrap_or("NaN".into())
            }
        };
        // Every zero is written as `0`, and every NaN as `NaN`.
        ensure!(value != "NaN", "the matrix has NaN in row {}; write 0 where there is no edge", row + 1);
        if value != "0" {
            writeln!(body, "{} {} {value}", row + 1, column + 1)?;
            nonzero_count += 1;
        }
    }
    let header = format!("%%MatrixMarket matrix coordinate real general\n{height} {width} {nonzero_count}\n");
    Ok(Transcript {
        text: [header.into(), body].concat(),
        format: Some(Format::MatrixMarket),
        ..Transcript::default()
    })
}
