//! A pattern, from its text or from a graph.

use pyo3::prelude::*;

use crate::graph::Graph;
use crate::waiting::exception;

#[pyclass(frozen, module = "graphlets._native")]
pub struct Pattern(pub graphlets::Pattern);

#[derive(FromPyObject)]
enum Source<'py> {
    Text(String),
    Graph(PyRef<'py, Graph>),
}

#[pymethods]
impl Pattern {
    #[new]
    fn new(source: Source, induced: bool, sizes: Option<[usize; 2]>) -> PyResult<Self> {
        let pattern = match source {
            Source::Text(text) => graphlets::Pattern::new(&text),
            Source::Graph(graph) => graphlets::Pattern::from_graph(&graph.0),
        };
        let pattern = pattern.map_err(exception)?.induced(induced);
        Ok(Self(sizes.into_iter().fold(pattern, |pattern, [first, last]| pattern.sizes(first..=last))))
    }

    fn is_directed(&self) -> bool {
        self.0.is_directed()
    }

    fn labels(&self) -> Vec<&str> {
        self.0.labels()
    }

    fn sizes(&self) -> (usize, usize) {
        self.0.vertex_counts().into_inner()
    }
}
