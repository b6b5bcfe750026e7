//! Holds a result (counts, a census or roles) column by column, and converts the columns for Python.
//!
//! `Job::tables` makes one table per graph and concatenates them. `_frames.py` builds a DataFrame from the outcome.

use graphlets::{Cells, Columns};
use numpy::PyArray1;
use pyo3::IntoPyObjectExt;
use pyo3::exceptions::PyNotImplementedError;
use pyo3::prelude::*;
use pyo3::types::PyDict;

pub struct ResultTable {
    /// Each column's name and cells, in the order of the command's table.
    columns: Vec<(&'static str, Cells)>,
}

impl ResultTable {
    /// Copies the columns of `result` that are named in `selected`, or all if that is `None`. Names that `result` does
    /// not have are ignored.
    pub fn new(result: &impl Columns, selected: Option<&[String]>) -> Self {
        let is_selected = |name: &&str| selected.is_none_or(|names| names.iter().any(|other| other == name));
        let names = result.names().into_iter().filter(is_selected);
        Self { columns: names.filter_map(|name| Some((name, result.column(name)?))).collect() }
    }

    pub fn column_names(&self) -> Vec<&'static str> {
        self.columns.iter().map(|&(name, _)| name).collect()
    }

    /// Returns the length of the first column of integers, or 0 if none was selected. Every result has `count`.
    pub fn row_count(&self) -> usize {
        let length = |(_, cells): &(_, Cells)| match cells {
            Cells::Counts(counts) => Some(counts.len()),
            _ => None,
        };
        self.columns.iter().find_map(length).unwrap_or(0)
    }

    /// Appends the rows of `other`, which must have the same columns. Vertex indices are not shifted: each still refers
    /// to the graph that its row came from.
    pub fn append(&mut self, other: Self) {
        debug_assert_eq!(self.column_names(), other.column_names());
        for ((_, column), (_, appended)) in self.columns.iter_mut().zip(other.columns) {
            match (column, appended) {
                (Cells::Counts(cells), Cells::Counts(more)) => cells.extend(more),
                (Cells::Reals(cells), Cells::Reals(more)) => cells.extend(more),
                (Cells::Vertices(cells), Cells::Vertices(more)) => cells.extend(more),
                // A text cell is an index into the column's list of texts. The lists are concatenated, repeats and all.
                (Cells::Texts(texts, indices), Cells::Texts(more_texts, more_indices)) => {
                    indices.extend(more_indices.into_iter().map(|index| index + texts.len() as u32));
                    texts.extend(more_texts);
                }
                _ => unreachable!("a column has one sort of cells"),
            }
        }
    }

    /// Returns a dict from each column's name to its cells, in one of these forms:
    ///
    /// | cells | Python object |
    /// | --- | --- |
    /// | integers that all fit in an `i64`; real numbers | a numpy array |
    /// | other integers | a list of `int` |
    /// | texts | `(list of texts, array of indices into that list)` |
    /// | vertices | `(None, array of vertex indices)` |
    pub fn into_dict(self, py: Python<'_>) -> PyResult<Bound<'_, PyDict>> {
        let dict = PyDict::new(py);
        for (name, cells) in self.columns {
            let column = match cells {
                Cells::Counts(counts) => match counts.iter().map(|&count| i64::try_from(count)).collect() {
                    Ok(narrow_counts) => PyArray1::from_vec(py, narrow_counts).into_any(),
                    Err(_) => counts.into_bound_py_any(py)?,
                },
                Cells::Reals(reals) => PyArray1::from_vec(py, reals).into_any(),
                Cells::Texts(texts, indices) => {
                    (texts, PyArray1::from_vec(py, indices)).into_bound_py_any(py)?
                }
                Cells::Vertices(indices) => {
                    (py.None(), PyArray1::from_vec(py, indices)).into_bound_py_any(py)?
                }
                // `Cells` is non-exhaustive.
                _ => {
                    let reason = format!("the column {name} is of an unknown sort");
                    return Err(PyNotImplementedError::new_err(reason));
                }
            };
            dict.set_item(name, column)?;
        }
        Ok(dict)
    }
}
