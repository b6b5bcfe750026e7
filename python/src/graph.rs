//! Building a graph, and reading its vertices and edges back.

use std::borrow::Cow;
use std::collections::HashMap;
use std::path::PathBuf;
use std::sync::Arc;

use graphlets::{Column, Delimiter, Format, Reader};
use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::{PyByteArray, PyBytes, PyDict, PyString, PyTuple};

use crate::waiting::{exception, guarded, patiently};

/// Up to this many vertices and edges, a graph is built sooner than a thread is started.
const SMALL: usize = 1 << 14;

#[pyclass(frozen, module = "graphlets._native")]
pub struct Graph(pub Arc<graphlets::Graph>);

#[derive(FromPyObject)]
enum ColumnName {
    Place(usize),
    Name(String),
}

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
struct Reading {
    input_format: Option<String>,
    columns: Option<[ColumnName; 2]>,
    delimiter: Option<String>,
    header: Option<bool>,
    member: Option<String>,
    strict: bool,
    directed: bool,
}

impl Reading {
    fn reader(self) -> PyResult<Reader> {
        let mut reader = Reader::new().strict(self.strict).directed(self.directed);
        if let Some(name) = self.input_format {
            reader = reader.format(
                Format::named(&name)
                    .ok_or_else(|| PyValueError::new_err(format!("{name:?} is no input_format")))?,
            );
        }
        if let Some(columns) = self.columns {
            let [first, second] = columns.map(|column| match column {
                ColumnName::Place(0) => Err(PyValueError::new_err("a file's columns are numbered from 1")),
                ColumnName::Place(place) => Ok(Column::Index(place - 1)),
                ColumnName::Name(name) => Ok(Column::Name(name)),
            });
            reader = reader.columns(first?, second?);
        }
        reader = match self.delimiter.as_deref().map(str::as_bytes) {
            None => reader,
            Some(b" " | b"space") => reader.delimiter(Delimiter::WhiteSpace),
            Some(b"tab") => reader.delimiter(Delimiter::TAB),
            Some(&[byte]) => reader.delimiter(Delimiter::Byte(byte)),
            Some(_) => {
                return Err(PyValueError::new_err(
                    "a delimiter is one ASCII character, \"tab\" or \"space\"",
                ));
            }
        };
        reader = self.header.into_iter().fold(reader, Reader::header);
        Ok(self.member.into_iter().fold(reader, Reader::member))
    }
}

/// The two ends of an edge.
fn ends<'py>(pair: &Bound<'py, PyAny>) -> PyResult<[Bound<'py, PyAny>; 2]> {
    let is_text = pair.is_instance_of::<PyString>() || pair.is_instance_of::<PyBytes>();
    let items: Vec<_> = match pair.cast::<PyTuple>() {
        Ok(tuple) if tuple.len() == 2 => return Ok([tuple.get_item(0)?, tuple.get_item(1)?]),
        _ => pair
            .try_iter()
            .into_iter()
            .flatten()
            .take(if is_text { 0 } else { 3 })
            .collect::<PyResult<_>>()?,
    };
    items.try_into().map_err(|_| PyTypeError::new_err(format!("an edge is a pair of nodes, not {pair:?}")))
}

/// The place of `node`, which is the next one if it is new.
fn place(places: &Bound<PyDict>, node: Bound<PyAny>) -> PyResult<u32> {
    match places.get_item(&node)? {
        Some(place) => place.extract(),
        None => places.set_item(node, places.len()).map(|()| places.len() as u32 - 1),
    }
}

impl Graph {
    fn build(py: Python, vertices: usize, pairs: Vec<[u32; 2]>, directed: bool) -> PyResult<Self> {
        let is_small = vertices + pairs.len() <= SMALL;
        let build = move || graphlets::Graph::from_numbered(vertices, &pairs, directed);
        Ok(Self(Arc::new(if is_small {
            guarded(|| build().map_err(exception))
        } else {
            patiently(py, build)
        }?)))
    }
}

/// The places of the ends of some `edges` of `graph`, end to end.
pub fn places<'a>(graph: &graphlets::Graph, edges: impl Iterator<Item = [&'a str; 2]>) -> Vec<u32> {
    let places: HashMap<Cow<str>, u32> = graph.vertices().zip(0..).collect();
    edges.flatten().map(|label| places[label]).collect()
}

#[pymethods]
impl Graph {
    /// From the bytes of an array of pairs of places.
    #[staticmethod]
    fn from_places(py: Python, vertices: usize, pairs: &[u8], directed: bool) -> PyResult<Self> {
        Self::build(
            py,
            vertices,
            pairs.as_chunks::<8>().0.iter().map(|&pair| bytemuck::cast(pair)).collect(),
            directed,
        )
    }

    /// From pairs of nodes. `places` has the place of each known node, and gets the others.
    #[staticmethod]
    fn from_pairs(places: &Bound<PyDict>, pairs: &Bound<PyAny>, directed: bool) -> PyResult<Self> {
        let edge = |pair: PyResult<Bound<PyAny>>| {
            places.py().check_signals()?;
            let [u, v] = ends(&pair?)?;
            Ok([place(places, u)?, place(places, v)?])
        };
        let pairs = pairs.try_iter()?.map(edge).collect::<PyResult<_>>()?;
        Self::build(places.py(), places.len(), pairs, directed)
    }

    /// The same from pairs of a node and its neighbours.
    #[staticmethod]
    fn from_lists(places: &Bound<PyDict>, lists: &Bound<PyAny>, directed: bool) -> PyResult<Self> {
        let mut pairs = Vec::new();
        for list in lists.try_iter()? {
            places.py().check_signals()?;
            let [node, neighbors] = ends(&list?)?;
            let from = place(places, node)?;
            neighbors
                .try_iter()?
                .try_for_each(|next| place(places, next?).map(|to| pairs.push([from, to])))?;
        }
        Self::build(places.py(), places.len(), pairs, directed)
    }

    #[staticmethod]
    fn read(py: Python, path: PathBuf, options: Reading) -> PyResult<Self> {
        let reader = options.reader()?;
        patiently(py, move || reader.read(path)).map(|graph| Self(graph.into()))
    }

    fn shuffled(&self, py: Python, seed: u64) -> PyResult<Self> {
        let graph = Arc::clone(&self.0);
        patiently(py, move || graph.shuffled(seed)).map(|graph| Self(graph.into()))
    }

    fn shuffle_warnings(&self) -> Vec<String> {
        self.0.shuffle_warnings(graphlets::Null::Edges)
    }

    fn labels(&self) -> Vec<Cow<'_, str>> {
        self.0.vertices().collect()
    }

    fn edges<'py>(&self, py: Python<'py>) -> Bound<'py, PyByteArray> {
        PyByteArray::new(py, bytemuck::cast_slice(&py.detach(|| places(&self.0, self.0.edges()))))
    }

    fn edge_count(&self) -> usize {
        self.0.edge_count()
    }

    fn arc_count(&self) -> Option<usize> {
        self.0.arc_count()
    }

    fn notes(&self) -> Vec<String> {
        self.0.notes().to_vec()
    }

    fn warnings(&self) -> Vec<String> {
        self.0.warnings().to_vec()
    }
}
