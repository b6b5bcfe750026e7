//! Turns the reading keywords of `graphlets.Graph` into the library's [`Reader`].
//!
//! Each keyword means the same as the command's flag of that name; see `docs/input.md`. To add one, add a field and its
//! call here, and its default to `_DEFAULT_OPTIONS` in `_reading.py`.

use std::path::PathBuf;

use graphlets::{Column, Combine, Delimiter, Format, Reader};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

/// The tests on attributes in a pattern: the conditions of each test of the edges, and the tests of the vertices.
pub type TestTexts = (Vec<Vec<String>>, Vec<String>);

/// Extracted from a dict, which must have a key for every field. `None` leaves an option at the reader's default.
#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct ReaderKeywords {
    input_format: Option<String>,
    /// The columns of an edge's first and second endpoint.
    columns: Option<[ColumnKeyword; 2]>,
    delimiter: Option<String>,
    /// Whether the first row is a header.
    header: Option<bool>,
    /// The file in an archive, the sheet of a workbook, or the like.
    member: Option<String>,
    /// Whether warnings are errors.
    strict: bool,
    directed: bool,
    /// Whether the first and the second endpoints are different vertices even where their labels agree.
    bipartite: bool,
    /// The vertex attribute that gives the two sides of a bipartite graph, or "auto".
    sides: Option<String>,
    /// Conditions such as `weight>0`, all of which an edge must pass.
    #[pyo3(item("where"))]
    filters: Vec<String>,
    /// How the numbers in the repeated rows of an edge become one.
    combine: Option<String>,
    vertex_colors: Option<String>,
    edge_colors: Option<String>,
    groups: Option<String>,
    drop_isolated: bool,
    /// A table of vertex attributes.
    vertices: Option<PathBuf>,
    tests: Option<TestTexts>,
}

/// One item of `columns`: a Python `int` or `str`.
#[derive(FromPyObject)]
enum ColumnKeyword {
    /// Counted from 1, as on the command line.
    Number(usize),
    Name(String),
}

impl ReaderKeywords {
    /// Raises `ValueError` for a value that means nothing. Contradictions between keywords are left to the reader.
    pub fn into_reader(self) -> PyResult<Reader> {
        let mut reader = Reader::new()
            .strict(self.strict)
            .directed(self.directed)
            .bipartite(self.bipartite)
            .drop_isolated(self.drop_isolated)
            .test_texts(self.tests.unwrap_or_default());
        if let Some(name) = self.input_format {
            reader = reader.format(parse_format(&name)?);
        }
        if let Some(name) = self.combine {
            reader = reader.combine(parse_combine(&name)?);
        }
        if let Some([first, second]) = self.columns {
            reader = reader.columns(parse_column(first)?, parse_column(second)?);
        }
        if let Some(name) = self.delimiter {
            reader = reader.delimiter(parse_delimiter(&name)?);
        }
        if let Some(attribute) = self.sides {
            reader = reader.sides(attribute);
        }
        if let Some(has_header) = self.header {
            reader = reader.header(has_header);
        }
        for filter in self.filters {
            reader = reader.only_where(filter);
        }
        if let Some(attribute) = self.vertex_colors {
            reader = reader.vertex_colors(attribute);
        }
        if let Some(attribute) = self.edge_colors {
            reader = reader.edge_colors(attribute);
        }
        if let Some(attribute) = self.groups {
            reader = reader.groups(attribute);
        }
        if let Some(path) = self.vertices {
            reader = reader.vertices(path);
        }
        if let Some(name) = self.member {
            reader = reader.member(name);
        }
        Ok(reader)
    }
}

fn parse_format(name: &str) -> PyResult<Format> {
    Format::named(name).ok_or_else(|| PyValueError::new_err(format!("{name:?} is no input_format")))
}

fn parse_combine(name: &str) -> PyResult<Combine> {
    Combine::named(name).ok_or_else(|| {
        PyValueError::new_err(format!(
            "combine is \"sum\", \"mean\", \"min\", \"max\" or \"count\", not {name:?}"
        ))
    })
}

fn parse_column(column: ColumnKeyword) -> PyResult<Column> {
    match column {
        ColumnKeyword::Number(0) => Err(PyValueError::new_err("a file's columns are numbered from 1")),
        ColumnKeyword::Number(number) => Ok(Column::Index(number - 1)),
        ColumnKeyword::Name(name) => Ok(Column::Name(name)),
    }
}

fn parse_delimiter(name: &str) -> PyResult<Delimiter> {
    match name.as_bytes() {
        b" " | b"space" => Ok(Delimiter::WhiteSpace),
        b"tab" => Ok(Delimiter::TAB),
        &[byte] => Ok(Delimiter::Byte(byte)),
        _ => Err(PyValueError::new_err("a delimiter is one ASCII character, \"tab\" or \"space\"")),
    }
}
