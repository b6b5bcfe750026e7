//! `_native.Pattern`: wraps the library's pattern, a small graph whose occurrences are to be found.
//!
//! `graphlets.Pattern` in `_pattern.py` builds one, and passes it to `_native.Question` in place of the sizes.

use pyo3::prelude::*;

use crate::exceptions::to_exception;
use crate::graph::Graph;
use crate::reader_options::TestTexts;

#[pyclass(frozen, module = "graphlets._native")]
pub struct Pattern(pub graphlets::Pattern);

#[derive(FromPyObject)]
enum PatternArgument<'py> {
    /// Terms such as `a>b b>c a!>c`, or a name such as `cycle`.
    Text(String),
    /// A graph whose edges and colours a match must have.
    Graph(PyRef<'py, Graph>),
}

#[pymethods]
impl Pattern {
    /// `induced` forbids every edge that the pattern does not allow. `sizes` is the smallest and the largest number of
    /// vertices, which a name such as `cycle` needs.
    #[new]
    fn new(source: PatternArgument, induced: bool, sizes: Option<[usize; 2]>) -> PyResult<Self> {
        let parsed = match source {
            PatternArgument::Text(text) => graphlets::Pattern::new(&text),
            PatternArgument::Graph(graph) => graphlets::Pattern::from_graph(&graph.0),
        };
        let mut pattern = parsed.map_err(to_exception)?.induced(induced);
        if let Some([smallest, largest]) = sizes {
            pattern = pattern.sizes(smallest..=largest);
        }
        Ok(Self(pattern))
    }

    /// Whether the pattern has arcs.
    fn is_directed(&self) -> bool {
        self.0.is_directed()
    }

    /// Returns the labels of the terms `a=LABEL`, each of which fixes a pattern vertex to one vertex of the graph.
    fn labels(&self) -> Vec<&str> {
        self.0.labels()
    }

    fn tests(&self) -> TestTexts {
        self.0.test_texts()
    }

    /// Returns the smallest and the largest number of vertices.
    fn sizes(&self) -> (usize, usize) {
        self.0.vertex_counts().into_inner()
    }
}
