//! A question, from Python's keywords.

use graphlets::{Kind, Null, Shape};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

use crate::graph::Graph;
use crate::waiting::exception;

#[pyclass(frozen, module = "graphlets._native")]
pub struct Question {
    question: graphlets::Question,
    pub threads: Option<usize>,
}

pub fn null_named(name: &str) -> PyResult<Null> {
    match name {
        "edges" => Ok(Null::Edges),
        "colors" | "colours" => Ok(Null::Colors),
        _ => Err(PyValueError::new_err(format!("null is \"edges\" or \"colors\", not {name:?}"))),
    }
}

impl Question {
    /// The question for one graph, in which the vertex that graphlets must hold has this `label`.
    pub fn containing(&self, label: Option<String>) -> graphlets::Question {
        label.into_iter().fold(self.question.clone(), graphlets::Question::containing)
    }
}

#[pymethods]
impl Question {
    #[new]
    #[pyo3(signature = (sizes, *, kind, shape, directed, shuffles=None, estimate=false, draws=None, sample=None, seed=0, limit=None, shard=None, threads=None, even_delay=false, role_order=false, null=None))]
    #[allow(clippy::too_many_arguments, reason = "they are keywords in Python")]
    fn new(
        sizes: [usize; 2],
        kind: &str,
        shape: Vec<String>,
        directed: bool,
        shuffles: Option<u64>,
        estimate: bool,
        draws: Option<u64>,
        sample: Option<u64>,
        seed: u64,
        limit: Option<u64>,
        shard: Option<[u32; 2]>,
        threads: Option<usize>,
        even_delay: bool,
        role_order: bool,
        null: Option<&str>,
    ) -> PyResult<Self> {
        type Asked = graphlets::Question;
        let kind = match kind {
            "vertex" => Kind::Vertex,
            "edge" => Kind::Edge,
            "tree" => Kind::Tree,
            _ => {
                return Err(PyValueError::new_err(format!(
                    "kind is \"vertex\", \"edge\" or \"tree\", not {kind:?}"
                )));
            }
        };
        let mut question = Asked::with_sizes(kind, sizes[0]..=sizes[1])
            .directed(directed)
            .estimate(estimate)
            .seed(seed)
            .even_delay(even_delay)
            .role_order(role_order);
        question = null.map(null_named).transpose()?.into_iter().fold(question, Asked::null);
        question = shape.into_iter().fold(question, Asked::shape);
        question = shuffles.into_iter().fold(question, Asked::shuffles);
        question = draws.into_iter().fold(question, Asked::draws);
        question = sample.into_iter().fold(question, Asked::sample);
        question = limit.into_iter().fold(question, Asked::limit);
        question = threads.into_iter().fold(question, Asked::threads);
        question = shard.into_iter().fold(question, |question, [index, count]| question.shard(index, count));
        Ok(Self { question, threads })
    }

    fn warnings(&self, py: Python, graph: &Graph) -> Vec<String> {
        py.detach(|| self.question.warnings(&graph.0))
    }

    fn all_shapes(&self, py: Python) -> PyResult<Vec<String>> {
        let shapes = py.detach(|| self.question.all_shapes()).map_err(exception)?;
        Ok(shapes.iter().map(Shape::to_string).collect())
    }
}
