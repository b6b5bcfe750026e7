//! The distances between graphs, which come a batch at a time.

use std::sync::Arc;

use graphlets::{Distances, Measure, Signature};
use numpy::PyArray1;
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

use crate::batch::{Batch, Subject};
use crate::graph::Graph;
use crate::messages::{Told, told};
use crate::question::null_named;
use crate::waiting::{Watch, exception};

#[pyclass(module = "graphlets._native")]
pub struct Comparison {
    comparison: graphlets::Comparison,
    threads: Option<usize>,
    signatures: Vec<Signature>,
}

#[pymethods]
impl Comparison {
    #[new]
    #[pyo3(signature = (by, *, directed, k=None, shuffles=None, null=None, seed=None, threads=None))]
    fn new(
        by: &str,
        directed: bool,
        k: Option<usize>,
        shuffles: Option<u64>,
        null: Option<&str>,
        seed: Option<u64>,
        threads: Option<usize>,
    ) -> PyResult<Self> {
        let measure = match by {
            "gcd11" => Measure::Gcd11,
            "gcd73" => Measure::Gcd73,
            "frequency" => Measure::Frequency,
            "profile" => Measure::Profile,
            _ => {
                let reason = format!("by is \"gcd11\", \"gcd73\", \"frequency\" or \"profile\", not {by:?}");
                return Err(PyValueError::new_err(reason));
            }
        };
        let mut comparison = graphlets::Comparison::new(measure).directed(directed);
        comparison = k.into_iter().fold(comparison, graphlets::Comparison::size);
        comparison = shuffles.into_iter().fold(comparison, graphlets::Comparison::shuffles);
        comparison =
            null.map(null_named).transpose()?.into_iter().fold(comparison, graphlets::Comparison::null);
        comparison = seed.into_iter().fold(comparison, graphlets::Comparison::seed);
        comparison = threads.into_iter().fold(comparison, graphlets::Comparison::threads);
        comparison.check().map_err(exception)?;
        Ok(Self { comparison, threads, signatures: Vec::new() })
    }

    fn remarks(&self, py: Python, graph: &Graph) -> Vec<Told> {
        py.detach(|| told(&self.comparison.remarks(&graph.0), None))
    }

    /// Keeps what it needs of these `graphs`, each of which comes with its title.
    fn add(&mut self, py: Python, graphs: Vec<(PyRef<Graph>, String)>, listener: Py<PyAny>) -> PyResult<()> {
        let batch = Batch {
            titles: graphs.iter().map(|(_, title)| title.clone()).collect(),
            graphs: graphs.iter().map(|(graph, _)| Arc::clone(&graph.0)).collect(),
            threads: self.threads,
            watch: Watch::new(Some(listener)),
        };
        let comparison = self.comparison.clone();
        self.signatures.extend(batch.map(py, move |Subject { graph, threads, monitor, .. }| {
            comparison.clone().threads(threads).monitor(monitor).signature(graph)
        })?);
        Ok(())
    }

    /// The rows of the matrix end to end, and its picture if it `is_drawn`, in which the graphs have these `names`.
    fn finish<'py>(
        &mut self,
        py: Python<'py>,
        names: Vec<String>,
        is_drawn: bool,
    ) -> PyResult<(Bound<'py, PyArray1<f64>>, Option<String>)> {
        let count = names.len();
        let distances = Distances::between(names.into_iter().zip(self.signatures.drain(..)).collect())
            .map_err(exception)?;
        let (cells, picture) = py.detach(|| {
            let cells = (0..count * count).map(|cell| distances.get(cell / count, cell % count));
            (cells.collect(), is_drawn.then(|| distances.to_svg()))
        });
        Ok((PyArray1::from_vec(py, cells), picture))
    }
}
