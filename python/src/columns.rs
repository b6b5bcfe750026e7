//! The columns of many tables, end to end.

use graphlets::{Cells, Columns};
use numpy::PyArray1;
use pyo3::IntoPyObjectExt;
use pyo3::exceptions::PyNotImplementedError;
use pyo3::prelude::*;
use pyo3::types::PyDict;

pub struct Table(Vec<(&'static str, Cells)>);

impl Table {
    /// The columns of an `answer`, or only those of them that are `wanted`.
    pub fn of(answer: &impl Columns, wanted: Option<&[String]>) -> Self {
        let is_wanted = |name: &&str| wanted.is_none_or(|wanted| wanted.iter().any(|other| other == name));
        let names = answer.names().into_iter().filter(is_wanted);
        Self(names.filter_map(|name| Some((name, answer.column(name)?))).collect())
    }

    pub fn names(&self) -> Vec<&'static str> {
        self.0.iter().map(|&(name, _)| name).collect()
    }

    pub fn rows(&self) -> usize {
        self.0
            .iter()
            .find_map(|(_, cells)| if let Cells::Counts(counts) = cells { Some(counts.len()) } else { None })
            .unwrap_or(0)
    }

    /// Adds the rows of a table with the same columns.
    pub fn append(&mut self, other: Self) {
        for pair in self.0.iter_mut().map(|(_, all)| all).zip(other.0.into_iter().map(|(_, more)| more)) {
            match pair {
                (Cells::Counts(all), Cells::Counts(more)) => all.extend(more),
                (Cells::Reals(all), Cells::Reals(more)) => all.extend(more),
                (Cells::Vertices(all), Cells::Vertices(more)) => all.extend(more),
                (Cells::Texts(texts, all), Cells::Texts(others, more)) => {
                    all.extend(more.into_iter().map(|place| place + texts.len() as u32));
                    texts.extend(others);
                }
                _ => unreachable!("a column has one sort of cells"),
            }
        }
    }

    /// Each column is an array of numbers, a list of integers that do not all fit one, or a pair of texts and places among
    /// them. Places without texts are those of vertices.
    pub fn into_dict(self, py: Python<'_>) -> PyResult<Bound<'_, PyDict>> {
        let columns = PyDict::new(py);
        for (name, cells) in self.0 {
            let column = match cells {
                Cells::Counts(counts) => match counts.iter().map(|&count| i64::try_from(count)).collect() {
                    Ok(counts) => PyArray1::from_vec(py, counts).into_any(),
                    Err(_) => counts.into_bound_py_any(py)?,
                },
                Cells::Reals(reals) => PyArray1::from_vec(py, reals).into_any(),
                Cells::Texts(texts, places) => {
                    (texts, PyArray1::from_vec(py, places)).into_bound_py_any(py)?
                }
                Cells::Vertices(places) => {
                    (py.None(), PyArray1::from_vec(py, places)).into_bound_py_any(py)?
                }
                _ => {
                    return Err(PyNotImplementedError::new_err(format!(
                        "the column {name} is of an unknown sort"
                    )));
                }
            };
            columns.set_item(name, column)?;
        }
        Ok(columns)
    }
}
