//! `_native.Graph`: builds the library's immutable graph, and gives its vertices, edges and colours back to Python.
//!
//! A vertex is identified by its index in [`graphlets::Graph::vertices`], and also has a text label. A graph that was
//! read from text has the labels of that text. In a graph that was built from indices, vertex `i` has the label `"i"`.
//!
//! Edges cross the boundary *packed*: as `bytes` that hold two native-endian `u32` vertex indices per edge.

use std::borrow::Cow;
use std::collections::HashMap;
use std::path::PathBuf;
use std::sync::Arc;

use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyTuple};

use crate::background::run_uncancellable;
use crate::exceptions::{catch_panic, new_exception, to_exception};
use crate::messages::{FrameLayout, RenderedRemark, render, render_remarks};
use crate::numbering::edges_among_nodes;
use crate::question::parse_null_model;
use crate::reader_options::{ReaderKeywords, TestTexts};

/// The largest input (vertices plus edges, or bytes of text) that is built on the calling thread. Up to this size,
/// building takes less time than starting a thread.
const MAX_INLINE_SIZE: usize = 1 << 14;

/// Stands for the size of an input that is always built on a background thread.
const UNKNOWN_SIZE: usize = usize::MAX;

const PACKED_EDGE_BYTES: usize = size_of::<[u32; 2]>();

/// The two sides of a bipartite graph are numbered 1 and 2.
const SECOND_SIDE: u8 = 2;

#[pyclass(frozen, module = "graphlets._native")]
pub struct Graph(pub Arc<graphlets::Graph>);

/// The side of each vertex, the colour of each vertex, and the colour of each edge. Each is `None` if the graph has no
/// such thing. In Python, the sides are `bytes`.
type SidesAndColors<Text> = (Option<Vec<u8>>, Option<Vec<Text>>, Option<Vec<Text>>);

/// The tests in a pattern, and the sets of those that some pairs of vertices and each vertex pass.
type TestOutcomes = (TestTexts, Vec<([u32; 2], u32)>, Vec<u32>);

#[pymethods]
impl Graph {
    /// Builds a graph from packed edges, which are arcs if `directed`. Repeated edges merge, and loops are dropped.
    /// The lists in `sides_and_colors` must have an item for each vertex, or for each of the given edges, and `groups` one
    /// for each vertex.
    #[new]
    #[pyo3(signature = (vertex_count, packed_edges, directed, sides_and_colors, groups=None, outcomes=None))]
    fn new(
        py: Python,
        vertex_count: usize,
        packed_edges: &[u8],
        directed: bool,
        sides_and_colors: SidesAndColors<String>,
        groups: Option<Vec<String>>,
        outcomes: Option<TestOutcomes>,
    ) -> PyResult<Self> {
        // The edges are copied, since Python's bytes need not be aligned and cannot be lent to another thread.
        let (chunks, _) = packed_edges.as_chunks::<PACKED_EDGE_BYTES>();
        let edges: Vec<[u32; 2]> = chunks.iter().map(|&chunk| bytemuck::cast(chunk)).collect();
        let (sides, vertex_colors, edge_colors) = sides_and_colors;
        Self::build(py, vertex_count + edges.len(), move || {
            let mut graph = graphlets::Graph::from_numbered(vertex_count, &edges, directed)?;
            if let Some(sides) = sides {
                graph = graph
                    .with_second_side((0..vertex_count).filter(|&vertex| sides[vertex] == SECOND_SIDE))?;
            }
            if let Some(colors) = vertex_colors {
                graph = graph.with_vertex_colors(colors.iter().enumerate())?;
            }
            if let Some(groups) = groups {
                graph = graph.with_groups(groups.iter().enumerate())?;
            }
            if let Some(colors) = edge_colors {
                graph =
                    graph.with_edge_colors(edges.iter().zip(colors).map(|([u, v], color)| (u, v, color)))?;
            }
            if let Some((tests, by_pair, by_vertex)) = outcomes {
                graph = graph.with_test_outcomes(tests, by_pair.into_iter(), by_vertex);
            }
            Ok(graph)
        })
    }

    /// Builds a graph from networkx's `adjacency()`: pairs of a node and its neighbours. Vertex `i` is `nodes[i]`, and
    /// `nodes` must have each node once. `is_symmetric` says that each edge is listed at both its endpoints.
    #[staticmethod]
    fn from_adjacency(
        py: Python,
        nodes: &Bound<PyTuple>,
        adjacency: &Bound<PyAny>,
        is_symmetric: bool,
        directed: bool,
    ) -> PyResult<Self> {
        let vertex_count = nodes.len();
        let mut edges = edges_among_nodes(nodes, adjacency)?;
        if is_symmetric && !directed {
            edges.retain(|[u, v]| u < v);
        }
        Self::build(py, vertex_count + edges.len(), move || {
            graphlets::Graph::from_numbered(vertex_count, &edges, directed)
        })
    }

    /// Reads a file in any format that the command reads.
    #[staticmethod]
    fn read(py: Python, path: PathBuf, options: ReaderKeywords) -> PyResult<Self> {
        let reader = options.into_reader()?;
        Self::build(py, UNKNOWN_SIZE, move || reader.read(path))
    }

    /// Reads a data frame that Python has written out as `text`. Errors name the frame's rows and columns.
    #[staticmethod]
    fn read_table(py: Python, text: &[u8], layout: FrameLayout, options: ReaderKeywords) -> PyResult<Self> {
        // The reader starts its errors with the name of the stream. The user gave no such name, so it is cut off.
        const STREAM_NAME: &str = "the table";
        let to_frame_exception = move |error: graphlets::Error| {
            let rendered = render(error.message(), Some(&layout));
            let unnamed = rendered.strip_prefix(&format!("{STREAM_NAME}: ")).unwrap_or(&rendered);
            new_exception(error.kind(), unnamed.into())
        };
        let reader = options.into_reader()?;
        let text = text.to_vec();
        Self::build_or_raise(py, text.len(), move || {
            reader.threads(1).read_from(&text[..], STREAM_NAME).map_err(to_frame_exception)
        })
    }

    /// Returns a graph with the same edges and edge colours, in which vertex `i` has the label `labels[i]`.
    fn with_labels(&self, py: Python, labels: Vec<String>) -> PyResult<Self> {
        let graph = Arc::clone(&self.0);
        Self::build(py, graph.vertex_count() + graph.edge_count(), move || {
            let endpoints = endpoint_indices(&graph, graph.edges());
            let edges =
                || endpoints.chunks(2).map(|ends| (&labels[ends[0] as usize], &labels[ends[1] as usize]));
            // A loop adds only its vertex.
            let pairs = edges().chain(labels.iter().map(|label| (label, label)));
            let copy = match graph.arc_count() {
                Some(_) => graphlets::Graph::from_arcs(pairs)?,
                None => graphlets::Graph::from_edges(pairs)?,
            };
            match graph.edge_colors() {
                Some(colors) => {
                    copy.with_edge_colors(edges().zip(colors).map(|((u, v), color)| (u, v, color)))
                }
                None => Ok(copy),
            }
        })
    }

    /// Returns a random graph on the same vertices, drawn from the null model named `null`.
    fn shuffled(&self, py: Python, null: &str, seed: u64) -> PyResult<Self> {
        let null = parse_null_model(null)?;
        let graph = Arc::clone(&self.0);
        Self::build(py, UNKNOWN_SIZE, move || graph.shuffled_by(null, seed))
    }

    /// Returns warnings about why shuffles under the null model named `null` could mislead.
    fn shuffle_remarks(&self, py: Python, null: &str) -> PyResult<Vec<RenderedRemark>> {
        let null = parse_null_model(null)?;
        let graph = Arc::clone(&self.0);
        // The pilot run of the null model can be long.
        run_uncancellable(py, move || Ok(render_remarks(&graph.shuffle_remarks(null), None)))
    }

    /// Two-colours the graph, and returns the side of each vertex, 1 or 2. Raises if there is a cycle of odd length.
    fn find_sides(&self) -> PyResult<Vec<u8>> {
        // `with_sides_from_edges` consumes its graph, so it gets an undirected copy.
        let endpoints = endpoint_indices(&self.0, self.0.edges());
        let (edges, _) = endpoints.as_chunks();
        let copy = graphlets::Graph::from_numbered(self.0.vertex_count(), edges, false);
        let bipartite = copy.and_then(graphlets::Graph::with_sides_from_edges).map_err(to_exception)?;
        Ok(bipartite.sides().into_iter().flatten().collect())
    }

    /// Returns the sides and colours, in the order of `labels` and of `packed_edges`.
    fn sides_and_colors(&self) -> SidesAndColors<&str> {
        let graph = &self.0;
        (
            graph.sides().map(Vec::from_iter),
            graph.vertex_colors().map(Vec::from_iter),
            graph.edge_colors().map(Vec::from_iter),
        )
    }

    /// Returns the group of each vertex, or `None` if the graph has no groups.
    fn groups(&self) -> Option<Vec<&str>> {
        self.0.groups().map(Vec::from_iter)
    }

    /// Returns the sets of tests that each edge and each vertex passes, if the graph was read with a pattern's tests.
    fn test_outcomes(&self) -> Option<(Vec<u32>, Vec<u32>)> {
        self.0.test_outcomes()
    }

    /// Returns the class that a TU data set gives the graph.
    fn class_label(&self) -> Option<&str> {
        self.0.label()
    }

    fn has_vertex_colors(&self) -> bool {
        self.0.vertex_colors().is_some()
    }

    /// Returns the columns, from 0, that the reader took for the endpoints. `None` if it did not read an edge list.
    fn endpoint_columns(&self) -> Option<[usize; 2]> {
        self.0.columns()
    }

    /// Returns the label of each vertex, by index.
    fn labels(&self) -> Vec<Cow<'_, str>> {
        self.0.vertices().collect()
    }

    /// Returns the edges, or the arcs of a directed graph.
    fn packed_edges<'py>(&self, py: Python<'py>) -> Bound<'py, PyBytes> {
        let endpoints = py.detach(|| endpoint_indices(&self.0, self.0.edges()));
        PyBytes::new(py, bytemuck::cast_slice(&endpoints))
    }

    fn edge_count(&self) -> usize {
        self.0.edge_count()
    }

    /// Returns `None` for an undirected graph.
    fn arc_count(&self) -> Option<usize> {
        self.0.arc_count()
    }

    /// Returns the reader's notes and warnings. `layout` is the one given to `read_table`, or `None` for a file.
    fn remarks(&self, layout: Option<FrameLayout>) -> Vec<RenderedRemark> {
        render_remarks(self.0.remarks(), layout.as_ref())
    }
}

impl Graph {
    /// Like [`Self::build_or_raise`], for a `construct` that fails with the library's error.
    pub fn build(
        py: Python,
        input_size: usize,
        construct: impl FnOnce() -> Result<graphlets::Graph, graphlets::Error> + Send + 'static,
    ) -> PyResult<Self> {
        Self::build_or_raise(py, input_size, || construct().map_err(to_exception))
    }

    /// Calls `construct`. For a large input it runs on a background thread, so that Ctrl-C can end the wait.
    fn build_or_raise(
        py: Python,
        input_size: usize,
        construct: impl FnOnce() -> PyResult<graphlets::Graph> + Send + 'static,
    ) -> PyResult<Self> {
        let graph = if input_size <= MAX_INLINE_SIZE {
            catch_panic(construct)
        } else {
            run_uncancellable(py, construct)
        };
        Ok(Self(Arc::new(graph?)))
    }

    pub fn has_colors(&self) -> bool {
        self.0.vertex_colors().is_some() || self.0.edge_colors().is_some()
    }
}

/// Converts `edges` from pairs of labels to a flat list of vertex indices, two per edge. Panics on a label that `graph`
/// does not have.
pub fn endpoint_indices<'a>(graph: &graphlets::Graph, edges: impl Iterator<Item = [&'a str; 2]>) -> Vec<u32> {
    let index_of_label: HashMap<Cow<str>, u32> = graph.vertices().zip(0..).collect();
    edges.flatten().map(|label| index_of_label[label]).collect()
}
