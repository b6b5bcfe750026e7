//! Building a graph, and reading its vertices and edges back.

use std::borrow::Cow;
use std::collections::HashMap;
use std::path::PathBuf;
use std::sync::Arc;

use graphlets::{Column, Combine, Delimiter, Format, Reader};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyTuple};

use crate::messages::{Layout, Told, told, translated};
use crate::numbering::pairs_among;
use crate::question::null_named;
use crate::waiting::{exception, exception_of, guarded, patiently};

/// Up to this many vertices and edges, or bytes of text, a graph is built sooner than a thread is started.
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
    bipartite: bool,
    sides: Option<String>,
    #[pyo3(item("where"))]
    tests: Vec<String>,
    combine: Option<String>,
    vertex_colors: Option<String>,
    edge_colors: Option<String>,
    vertices: Option<PathBuf>,
}

/// A side or a colour for each vertex, and a colour for each edge, as far as there are any.
type Marks<T> = (Option<Vec<u8>>, Option<Vec<T>>, Option<Vec<T>>);

impl Reading {
    fn reader(self) -> PyResult<Reader> {
        let mut reader = Reader::new().strict(self.strict).directed(self.directed).bipartite(self.bipartite);
        if let Some(name) = self.input_format {
            reader = reader.format(
                Format::named(&name)
                    .ok_or_else(|| PyValueError::new_err(format!("{name:?} is no input_format")))?,
            );
        }
        if let Some(name) = self.combine {
            let unknown = || {
                PyValueError::new_err(format!(
                    "combine is \"sum\", \"mean\", \"min\" or \"max\", not {name:?}"
                ))
            };
            reader = reader.combine(Combine::named(&name).ok_or_else(unknown)?);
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
        reader = self.sides.into_iter().fold(reader, Reader::sides);
        reader = self.header.into_iter().fold(reader, Reader::header);
        reader = self.tests.into_iter().fold(reader, Reader::only_where);
        reader = self.vertex_colors.into_iter().fold(reader, Reader::vertex_colors);
        reader = self.edge_colors.into_iter().fold(reader, Reader::edge_colors);
        reader = self.vertices.into_iter().fold(reader, Reader::vertices);
        Ok(self.member.into_iter().fold(reader, Reader::member))
    }
}

impl Graph {
    /// What `build` makes of an input of this `size`.
    fn built(
        py: Python,
        size: usize,
        build: impl FnOnce() -> Result<graphlets::Graph, graphlets::Error> + Send + 'static,
    ) -> PyResult<Self> {
        Self::built_or(py, size, || build().map_err(exception))
    }

    fn built_or(
        py: Python,
        size: usize,
        build: impl FnOnce() -> PyResult<graphlets::Graph> + Send + 'static,
    ) -> PyResult<Self> {
        let graph = if size <= SMALL { guarded(build) } else { patiently(py, build) };
        Ok(Self(Arc::new(graph?)))
    }

    pub fn has_colors(&self) -> bool {
        self.0.vertex_colors().is_some() || self.0.edge_colors().is_some()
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
    #[new]
    fn new(
        py: Python,
        vertices: usize,
        pairs: &[u8],
        directed: bool,
        marks: Marks<String>,
    ) -> PyResult<Self> {
        let pairs: Vec<[u32; 2]> =
            pairs.as_chunks::<8>().0.iter().map(|&pair| bytemuck::cast(pair)).collect();
        Self::built(py, vertices + pairs.len(), move || {
            let (mut graph, (sides, vertex_colors, edge_colors)) =
                (graphlets::Graph::from_numbered(vertices, &pairs, directed)?, marks);
            if let Some(sides) = sides {
                graph = graph.with_second_side((0..vertices).filter(|&vertex| sides[vertex] == 2))?;
            }
            if let Some(colors) = vertex_colors {
                graph = graph.with_vertex_colors(colors.iter().enumerate())?;
            }
            if let Some(colors) = edge_colors {
                graph =
                    graph.with_edge_colors(pairs.iter().zip(colors).map(|([u, v], color)| (u, v, color)))?;
            }
            Ok(graph)
        })
    }

    /// From its `nodes`, and pairs of a node and its neighbours. Lists that `are_symmetric` have each edge at both its ends.
    #[staticmethod]
    fn of_lists(
        py: Python,
        nodes: &Bound<PyTuple>,
        lists: &Bound<PyAny>,
        are_symmetric: bool,
        directed: bool,
    ) -> PyResult<Self> {
        let (vertices, mut pairs) = (nodes.len(), pairs_among(nodes, lists)?);
        if are_symmetric && !directed {
            pairs.retain(|[u, v]| u < v);
        }
        Self::built(py, vertices + pairs.len(), move || {
            graphlets::Graph::from_numbered(vertices, &pairs, directed)
        })
    }

    #[staticmethod]
    fn read(py: Python, path: PathBuf, options: Reading) -> PyResult<Self> {
        let reader = options.reader()?;
        Self::built(py, usize::MAX, move || reader.read(path))
    }

    #[staticmethod]
    fn read_table(py: Python, text: &[u8], layout: Layout, options: Reading) -> PyResult<Self> {
        const NAME: &str = "the table";
        let (reader, text) = (options.reader()?, text.to_vec());
        let refusal = move |error: graphlets::Error| {
            let message = translated(&error.to_string(), Some(&layout));
            exception_of(error.kind(), message.strip_prefix(&format!("{NAME}: ")).unwrap_or(&message).into())
        };
        Self::built_or(py, text.len(), move || reader.threads(1).read_from(&text[..], NAME).map_err(refusal))
    }

    fn shuffled(&self, py: Python, null: &str, seed: u64) -> PyResult<Self> {
        let (graph, null) = (Arc::clone(&self.0), null_named(null)?);
        Self::built(py, usize::MAX, move || graph.shuffled_by(null, seed))
    }

    /// The side of each vertex, as its edges tell it.
    fn found_sides(&self) -> PyResult<Vec<u8>> {
        let pairs = places(&self.0, self.0.edges());
        let bare = graphlets::Graph::from_numbered(self.0.vertex_count(), pairs.as_chunks().0, false);
        let parted = bare.and_then(graphlets::Graph::with_sides_from_edges).map_err(exception)?;
        Ok(parted.sides().into_iter().flatten().collect())
    }

    fn shuffle_remarks(&self, py: Python, null: &str) -> PyResult<Vec<Told>> {
        null_named(null).map(|null| py.detach(|| told(&self.0.shuffle_remarks(null), None)))
    }

    fn marks(&self) -> Marks<&str> {
        let graph = &self.0;
        (
            graph.sides().map(Vec::from_iter),
            graph.vertex_colors().map(Vec::from_iter),
            graph.edge_colors().map(Vec::from_iter),
        )
    }

    fn columns(&self) -> Option<[usize; 2]> {
        self.0.columns()
    }

    fn labels(&self) -> Vec<Cow<'_, str>> {
        self.0.vertices().collect()
    }

    fn edges<'py>(&self, py: Python<'py>) -> Bound<'py, PyBytes> {
        PyBytes::new(py, bytemuck::cast_slice(&py.detach(|| places(&self.0, self.0.edges()))))
    }

    fn edge_count(&self) -> usize {
        self.0.edge_count()
    }

    fn arc_count(&self) -> Option<usize> {
        self.0.arc_count()
    }

    /// Those on its reading, from a file or from a `table`.
    fn remarks(&self, table: Option<Layout>) -> Vec<Told> {
        told(self.0.remarks(), table.as_ref())
    }
}
