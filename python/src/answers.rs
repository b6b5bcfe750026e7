//! Putting one question to many graphs, and the tables that answer it.

use std::sync::Arc;

use graphlets::{Error, Report};
use numpy::PyArray1;
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::batch::{Batch, Subject};
use crate::cells::SharedCells;
use crate::columns::Table;
use crate::graph::{Graph, places};
use crate::question::{Labels, Question};
use crate::waiting::{Watch, exception};

#[pyclass(frozen, module = "graphlets._native")]
pub struct Job {
    question: graphlets::Question,
    has_pattern: bool,
    /// As it is put to each graph, which has its own labels.
    questions: Arc<[graphlets::Question]>,
    batch: Batch,
}

impl Job {
    /// What `ask` makes of each graph, given its place, in their order.
    fn each<T: Send + 'static>(
        &self,
        py: Python,
        report: Report,
        ask: impl Fn(usize, &graphlets::Question, &graphlets::Graph) -> Result<T, Error> + Send + Sync + 'static,
    ) -> PyResult<Vec<T>> {
        self.question.check(report).map_err(exception)?;
        let questions = Arc::clone(&self.questions);
        self.batch.map(py, move |Subject { nth, graph, threads, monitor }| {
            ask(nth, &questions[nth].clone().threads(threads).monitor(monitor), graph)
        })
    }
}

/// The columns of all graphs, the rows that each has, and the picture of the first.
type Tables<'py> = (Bound<'py, PyDict>, Vec<usize>, Option<String>);

/// The names of the columns, the cells of all graphs as 64-bit integers, those that are larger with their places, and each graph's ends.
type Orbits<'py> = (Vec<String>, Bound<'py, PyArray1<i64>>, Vec<(usize, u128)>, Vec<Vec<u32>>);

#[pymethods]
impl Job {
    /// Each of the `graphs` has its `labels` and its title. There is at least one.
    #[new]
    fn new(
        question: &Question,
        graphs: Vec<PyRef<Graph>>,
        labels: Vec<Labels>,
        titles: Vec<String>,
        listener: Py<PyAny>,
    ) -> Self {
        let batch = Batch {
            graphs: graphs.iter().map(|graph| Arc::clone(&graph.0)).collect(),
            titles: titles.into(),
            threads: question.threads,
            watch: Watch::new(Some(listener)),
        };
        Self {
            question: question.in_general(),
            has_pattern: question.has_pattern(),
            questions: labels.into_iter().map(|labels| question.about(labels)).collect(),
            batch,
        }
    }

    fn counts(&self, py: Python) -> PyResult<Vec<Vec<u128>>> {
        self.each(py, Report::Counts, |_, question, graph| {
            Ok(question.counts(graph)?.iter().map(|(_, count)| count).collect())
        })
    }

    /// The `wanted` columns of the "counts", "roles", "edge_roles", "pairs" or "census", which with "picture" is drawn too.
    fn tables<'py>(
        &self,
        py: Python<'py>,
        answer: &str,
        wanted: Option<Vec<String>>,
    ) -> PyResult<Tables<'py>> {
        let report = match answer {
            "counts" => Report::Counts,
            "roles" => Report::Roles,
            "edge_roles" => Report::EdgeRoles,
            "pairs" => Report::Pairs,
            _ => Report::Census,
        };
        let (is_drawn, has_pattern) = (answer == "picture", self.has_pattern);
        let ask = move |_, question: &graphlets::Question, graph: &graphlets::Graph| match (
            report,
            wanted.as_deref(),
        ) {
            (Report::Counts, wanted) => Ok((Table::of(&question.counts(graph)?, wanted), None)),
            (Report::Roles, wanted) if has_pattern => {
                Ok((Table::of(&question.vertex_roles(graph)?, wanted), None))
            }
            (Report::EdgeRoles, wanted) => Ok((Table::of(&question.edge_roles(graph)?, wanted), None)),
            (Report::Pairs, wanted) => Ok((Table::of(&question.pairs(graph)?, wanted), None)),
            (Report::Roles, wanted) => Ok((Table::of(&question.roles(graph)?, wanted), None)),
            (_, wanted) => question
                .census(graph)
                .map(|census| (Table::of(&census, wanted), is_drawn.then(|| census.to_svg()))),
        };
        let mut tables = self.each(py, report, ask)?;
        let rows = tables.iter().map(|(table, _)| table.rows()).collect();
        let (mut all, picture) = tables.remove(0);
        for ((table, _), title) in tables.into_iter().zip(&self.batch.titles[1..]) {
            if table.names() != all.names() {
                return Err(PyValueError::new_err(format!(
                    "{title}it and the first graph do not have the same sorts of colours"
                )));
            }
            all.append(table);
        }
        Ok((all.into_dict(py)?, rows, picture))
    }

    fn orbits<'py>(&self, py: Python<'py>, of_edges: bool) -> PyResult<Orbits<'py>> {
        let rows =
            |graph: &Arc<graphlets::Graph>| if of_edges { graph.edge_count() } else { graph.vertex_count() };
        let mut all = 0;
        let starts: Vec<usize> = self
            .batch
            .graphs
            .iter()
            .map(rows)
            .map(|rows| {
                all += rows;
                all - rows
            })
            .collect();
        let cells = Arc::new(SharedCells::new(all));
        let (shared, report) =
            (Arc::clone(&cells), if of_edges { Report::EdgeOrbits } else { Report::Orbits });
        let mut answers = self.each(py, report, move |nth, question, graph| {
            if of_edges {
                let orbits = question.edge_orbits(graph)?;
                (starts[nth]..)
                    .zip(orbits.rows())
                    .for_each(|(row, (_, counts))| shared.store_wide(row, &counts));
                return Ok((
                    (nth == 0).then(|| orbits.names()),
                    places(graph, orbits.rows().map(|(ends, _)| ends)),
                ));
            }
            let orbits = question.orbits(graph)?;
            for ((row, counts), label) in (starts[nth]..).zip(orbits.narrow_rows()).zip(graph.vertices()) {
                match counts {
                    Some(counts) => shared.store(row, counts),
                    None => shared.store_wide(row, &orbits.get(&label).unwrap_or_default()),
                }
            }
            Ok(((nth == 0).then(|| orbits.names()), Vec::new()))
        })?;
        let (counts, large) = cells.take();
        let names = answers[0].0.take().unwrap_or_default();
        Ok((
            names,
            PyArray1::from_vec(py, counts),
            large,
            answers.into_iter().map(|(_, ends)| ends).collect(),
        ))
    }
}
