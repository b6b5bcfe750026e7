//! `_native.Part`: one of the graphs in a file or a folder, which is not built until it is read.

use std::ops::ControlFlow;
use std::path::PathBuf;

use pyo3::prelude::*;

use crate::background::run_uncancellable;
use crate::exceptions::to_exception;
use crate::graph::Graph;
use crate::reader_options::ReaderKeywords;

#[pyclass(frozen, module = "graphlets._native")]
pub struct Part(graphlets::Part);

#[pymethods]
impl Part {
    /// Returns the parts at `path`. With `split`, an attribute of the edges, there is one for each of its values.
    #[staticmethod]
    fn all_in(
        py: Python,
        path: PathBuf,
        split: Option<String>,
        options: ReaderKeywords,
    ) -> PyResult<Vec<Self>> {
        let reader = split.into_iter().fold(options.into_reader()?, graphlets::Reader::split_by);
        run_uncancellable(py, move || {
            let mut parts = Vec::new();
            let keep = |part| {
                parts.push(Self(part));
                ControlFlow::Continue(())
            };
            reader.split(path, keep).map_err(to_exception)?;
            Ok(parts)
        })
    }

    fn name(&self) -> &str {
        self.0.name()
    }

    fn read(&self, py: Python, options: ReaderKeywords) -> PyResult<Graph> {
        let (reader, part) = (options.into_reader()?, self.0.clone());
        Graph::build(py, part.size_hint(), move || reader.read_part(&part))
    }
}
