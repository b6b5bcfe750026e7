//! `_native.Comparison`: computes the pairwise distances between graphs for `graphlets.compare`.
//!
//! Python calls `add` for each batch of graphs, and then `finish` once. `add` reduces each graph to its [`Signature`],
//! the short vector of numbers from which distances are computed, so the graphs need not all be in memory at once.

use std::sync::Arc;

use graphlets::{Measure, Signature};
use numpy::PyArray1;
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

use crate::background::{RunWatcher, run_cancellable};
use crate::batch::{GraphBatch, GraphTask};
use crate::exceptions::to_exception;
use crate::graph::Graph;
use crate::messages::{RenderedRemark, render_remarks};
use crate::question::parse_null_model;
use crate::supplier::no_random_graphs;

#[pyclass(module = "graphlets._native")]
pub struct Comparison {
    comparison: graphlets::Comparison,
    /// The number of threads for a whole batch, or `None` for one per core.
    threads: Option<usize>,
    /// One for each graph added so far, in order.
    signatures: Vec<Signature>,
}

fn parse_measure(name: &str) -> PyResult<Measure> {
    match name {
        "gcd11" => Ok(Measure::Gcd11),
        "gcd73" => Ok(Measure::Gcd73),
        "netemd" => Ok(Measure::NetEmd),
        "frequency" => Ok(Measure::Frequency),
        "profile" => Ok(Measure::Profile),
        _ => Err(PyValueError::new_err(format!(
            "by is \"gcd11\", \"gcd73\", \"netemd\", \"frequency\" or \"profile\", not {name:?}"
        ))),
    }
}

#[pymethods]
impl Comparison {
    /// Takes the keywords of `graphlets.compare`, and raises if they do not go together. `None` means "not given",
    /// and `against` says whether that keyword was.
    #[new]
    #[pyo3(signature = (by, *, directed, against, k=None, shuffles=None, null=None, seed=None, threads=None))]
    #[allow(clippy::too_many_arguments, reason = "they are keywords in Python")]
    fn new(
        by: &str,
        directed: bool,
        against: bool,
        k: Option<usize>,
        shuffles: Option<u64>,
        null: Option<&str>,
        seed: Option<u64>,
        threads: Option<usize>,
    ) -> PyResult<Self> {
        let mut comparison = graphlets::Comparison::new(parse_measure(by)?).directed(directed);
        if let Some(k) = k {
            comparison = comparison.size(k);
        }
        if let Some(shuffles) = shuffles {
            comparison = comparison.shuffles(shuffles);
        }
        if against {
            comparison = comparison.against(no_random_graphs());
        }
        if let Some(name) = null {
            comparison = comparison.null(parse_null_model(name)?);
        }
        if let Some(seed) = seed {
            comparison = comparison.seed(seed);
        }
        if let Some(threads) = threads {
            comparison = comparison.threads(threads);
        }
        comparison.check().map_err(to_exception)?;
        Ok(Self { comparison, threads, signatures: Vec::new() })
    }

    /// Returns warnings about why the signature of `graph` could mislead.
    fn remarks(&self, py: Python, graph: &Graph) -> PyResult<Vec<RenderedRemark>> {
        let (comparison, graph) = (self.comparison.clone(), Arc::clone(&graph.0));
        run_cancellable(py, move |monitor| {
            Ok(render_remarks(&comparison.monitor(monitor).remarks(&graph), None))
        })
    }

    /// Computes and stores the signatures of `graphs`. Each graph is paired with the prefix of an error message about
    /// it. `listener` is called with the progress and notes of the run. `supplier` is that of [`GraphBatch`].
    fn add(
        &mut self,
        py: Python,
        graphs: Vec<(PyRef<Graph>, String)>,
        listener: Py<PyAny>,
        supplier: Option<Py<PyAny>>,
    ) -> PyResult<()> {
        let batch = GraphBatch {
            prefixes: graphs.iter().map(|(_, prefix)| prefix.clone()).collect(),
            graphs: graphs.iter().map(|(graph, _)| Arc::clone(&graph.0)).collect(),
            threads: self.threads,
            watcher: RunWatcher::new(Some(listener)),
            supplier,
        };
        let comparison = self.comparison.clone();
        let signatures = batch.map(py, move |GraphTask { graph, threads, monitor, against, .. }| {
            let mut comparison = comparison.clone().threads(threads).monitor(monitor);
            if let Some(graphs) = against {
                comparison = comparison.against(graphs);
            }
            comparison.signature(graph)
        })?;
        self.signatures.extend(signatures);
        Ok(())
    }

    /// Returns the square matrix of distances, flattened row by row, and with `draws_picture` its heat map as SVG.
    /// `names` has one name for each graph that was added. The stored signatures are used up.
    fn finish<'py>(
        &mut self,
        py: Python<'py>,
        names: Vec<String>,
        draws_picture: bool,
    ) -> PyResult<(Bound<'py, PyArray1<f64>>, Option<String>)> {
        debug_assert_eq!(names.len(), self.signatures.len());
        let size = names.len();
        let named_signatures = names.into_iter().zip(self.signatures.drain(..)).collect();
        let comparison = self.comparison.clone();
        let distances = run_cancellable(py, |monitor| {
            comparison.monitor(monitor).distances(named_signatures).map_err(to_exception)
        })?;
        let (cells, picture) = py.detach(|| {
            let cells = (0..size * size).map(|cell| distances.get(cell / size, cell % size));
            (cells.collect(), draws_picture.then(|| distances.to_svg()))
        });
        Ok((PyArray1::from_vec(py, cells), picture))
    }
}
