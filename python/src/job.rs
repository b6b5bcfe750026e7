//! `_native.Job`: runs one question on a batch of graphs, and returns counts, tables or orbit counts.
//!
//! A question is what to count (a size or a pattern) with its options. `_question.py` creates one job per batch; a call
//! on a single graph is a batch of one. The results of all graphs come back concatenated, in the order of the graphs,
//! and `_frames.py` makes DataFrames of them. Listings do not use a job: see `stream.rs`.

use std::sync::Arc;

use graphlets::{Error, Report};
use numpy::PyArray1;
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::background::RunWatcher;
use crate::batch::{GraphBatch, GraphTask};
use crate::exceptions::to_exception;
use crate::graph::{Graph, endpoint_indices};
use crate::orbit_matrix::{OrbitCells, OrbitMatrix};
use crate::question::{Question, VertexLabels};
use crate::result_table::ResultTable;

#[pyclass(frozen, module = "graphlets._native")]
pub struct Job {
    /// The question without any graph's labels for the nodes that it names (`containing=`, or `a=LABEL` in a pattern).
    /// It is checked first, so that an error in the options names no graph.
    common_question: graphlets::Question,
    has_pattern: bool,
    /// The question for each graph of `batch`. These differ only in the labels of the vertices that they name.
    questions: Arc<[graphlets::Question]>,
    batch: GraphBatch,
}

/// What [`Job::tables`] returns. Python receives a tuple.
#[derive(IntoPyObject)]
struct TableOutput<'py>(
    /// The columns of all graphs, as described at [`ResultTable::into_dict`].
    Bound<'py, PyDict>,
    /// The number of rows of each graph.
    Vec<usize>,
    /// For a census, the first graph's caption, which `draw_census` takes.
    Option<String>,
);

/// What [`Job::orbits`] returns. Python receives a tuple.
#[derive(IntoPyObject)]
struct OrbitOutput<'py>(
    /// The names of the columns: one for the vertex or two for the endpoints, and then one for each orbit.
    Vec<String>,
    /// The counts of all graphs, row by row, without the columns of the vertex or the endpoints.
    Bound<'py, PyArray1<i64>>,
    /// Each count that does not fit in an `i64`, after its index in that array.
    Vec<(usize, u128)>,
    /// For each graph, the vertex indices of its rows' endpoints, two per row. Empty lists for the orbits of vertices.
    Vec<Vec<u32>>,
);

#[pymethods]
impl Job {
    /// `graphs`, `labels` and `prefixes` have one item per graph, and are not empty. A prefix starts each error message
    /// about its graph. `listener` is called with the progress and notes of the run. `supplier` is that of [`GraphBatch`].
    #[new]
    fn new(
        question: &Question,
        graphs: Vec<PyRef<Graph>>,
        labels: Vec<VertexLabels>,
        prefixes: Vec<String>,
        listener: Py<PyAny>,
        supplier: Option<Py<PyAny>>,
    ) -> Self {
        debug_assert!(!graphs.is_empty() && labels.len() == graphs.len());
        let batch = GraphBatch {
            graphs: graphs.iter().map(|graph| Arc::clone(&graph.0)).collect(),
            prefixes: prefixes.into(),
            threads: question.threads(),
            watcher: RunWatcher::new(Some(listener)),
            supplier,
        };
        Self {
            common_question: question.without_labels(),
            has_pattern: question.has_pattern(),
            questions: labels.into_iter().map(|labels| question.with_labels(labels)).collect(),
            batch,
        }
    }

    /// Returns, for each graph, the count of each size.
    fn counts(&self, py: Python) -> PyResult<Vec<Vec<u128>>> {
        self.map_graphs(py, Report::Counts, |_, question, graph| {
            Ok(question.counts(graph)?.iter().map(|(_, count)| count).collect())
        })
    }

    /// Returns the `selected` columns of a table, or all of them for `None`.
    ///
    /// `table_name` is "counts", "roles", "edge_roles", "pairs" or "census". Any other name is taken for "census".
    /// The row counts are 0 unless a column of integers is selected.
    fn tables<'py>(
        &self,
        py: Python<'py>,
        table_name: &str,
        selected: Option<Vec<String>>,
    ) -> PyResult<TableOutput<'py>> {
        let report = match table_name {
            "counts" => Report::Counts,
            "roles" => Report::Roles,
            "edge_roles" => Report::EdgeRoles,
            "pairs" => Report::Pairs,
            _ => Report::Census,
        };
        let has_pattern = self.has_pattern;
        let mut results = self.map_graphs(py, report, move |_, question, graph| {
            let selected = selected.as_deref();
            Ok(match report {
                Report::Counts => (ResultTable::new(&question.counts(graph)?, selected), None),
                Report::Roles if has_pattern => {
                    (ResultTable::new(&question.vertex_roles(graph)?, selected), None)
                }
                Report::Roles => (ResultTable::new(&question.roles(graph)?, selected), None),
                Report::EdgeRoles => (ResultTable::new(&question.edge_roles(graph)?, selected), None),
                Report::Pairs => (ResultTable::new(&question.pairs(graph)?, selected), None),
                _ => {
                    let census = question.census(graph)?;
                    (ResultTable::new(&census, selected), Some(census.caption()))
                }
            })
        })?;

        let row_counts = results.iter().map(|(table, _)| table.row_count()).collect();
        let (mut combined, caption) = results.remove(0);
        for ((table, _), prefix) in results.into_iter().zip(&self.batch.prefixes[1..]) {
            // Only the columns `vertex_colors` and `edge_colors` depend on the graph.
            if table.column_names() != combined.column_names() {
                return Err(PyValueError::new_err(format!(
                    "{prefix}it and the first graph do not have the same sorts of colours"
                )));
            }
            combined.append(table);
        }
        Ok(TableOutput(combined.into_dict(py)?, row_counts, caption))
    }

    /// Returns the orbit counts of every vertex of every graph, or with `for_edges` of every edge. An *orbit* is a
    /// position in a small connected graph, up to automorphism.
    fn orbits<'py>(&self, py: Python<'py>, for_edges: bool) -> PyResult<OrbitOutput<'py>> {
        // All graphs write into one matrix, each from its own first row on.
        let mut first_rows = Vec::with_capacity(self.batch.graphs.len());
        let mut row_count = 0;
        for graph in self.batch.graphs.iter() {
            first_rows.push(row_count);
            row_count += if for_edges { graph.edge_count() } else { graph.vertex_count() };
        }
        let matrix = Arc::new(OrbitMatrix::new(row_count));

        let report = if for_edges { Report::EdgeOrbits } else { Report::Orbits };
        let shared_matrix = Arc::clone(&matrix);
        // Each graph returns its rows' endpoints. The column names are the same for all, so only the first returns
        // them.
        let mut results = self.map_graphs(py, report, move |index, question, graph| {
            let rows = first_rows[index]..;
            if for_edges {
                let orbits = question.edge_orbits(graph)?;
                for (row, (_, counts)) in rows.zip(orbits.rows()) {
                    shared_matrix.store_wide_row(row, &counts);
                }
                let endpoints = endpoint_indices(graph, orbits.rows().map(|(labels, _)| labels));
                Ok(((index == 0).then(|| orbits.names()), endpoints))
            } else {
                let orbits = question.orbits(graph)?;
                // `narrow_rows` lends a row without copying it, but gives `None` if a count exceeds 64 bits.
                for ((row, counts), label) in rows.zip(orbits.narrow_rows()).zip(graph.vertices()) {
                    match counts {
                        Some(counts) => shared_matrix.store_row(row, counts),
                        None => shared_matrix.store_wide_row(row, &orbits.get(&label).unwrap_or_default()),
                    }
                }
                Ok(((index == 0).then(|| orbits.names()), Vec::new()))
            }
        })?;

        let OrbitCells { counts, oversized } = matrix.take();
        let (first_names, _) = &mut results[0];
        let column_names = first_names.take().unwrap_or_default();
        let endpoints = results.into_iter().map(|(_, endpoints)| endpoints).collect();
        Ok(OrbitOutput(column_names, PyArray1::from_vec(py, counts), oversized, endpoints))
    }
}

impl Job {
    /// Checks that the options suit `report`, and then calls `work` on all graphs in parallel. Returns the results in
    /// the order of the graphs. `work` receives the graph's index, its question ready to run, and the graph.
    fn map_graphs<T: Send + 'static>(
        &self,
        py: Python,
        report: Report,
        work: impl Fn(usize, &graphlets::Question, &graphlets::Graph) -> Result<T, Error> + Send + Sync + 'static,
    ) -> PyResult<Vec<T>> {
        self.common_question.check(report).map_err(to_exception)?;
        let questions = Arc::clone(&self.questions);
        self.batch.map(py, move |GraphTask { index, graph, threads, monitor, against }| {
            let mut question = questions[index].clone().threads(threads).monitor(monitor);
            if let Some(graphs) = against {
                question = question.against(graphs);
            }
            work(index, &question, graph)
        })
    }
}
