//! A question, from Python's keywords.

use graphlets::{Kind, Null, Shape};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

use crate::graph::Graph;
use crate::messages::{Told, told};
use crate::pattern::Pattern;
use crate::waiting::exception;

type Asked = graphlets::Question;

/// What a graph calls the vertex that graphlets must hold, and those that the terms of a pattern fix.
pub type Labels = (Option<String>, Vec<String>);

#[pyclass(frozen, module = "graphlets._native")]
pub struct Question {
    subject: Subject,
    /// Adds the other keywords to a question.
    refine: Box<dyn Fn(Asked) -> Asked + Send + Sync>,
    pub threads: Option<usize>,
}

enum Subject {
    Graphlets(Kind, [usize; 2]),
    Matches(graphlets::Pattern),
}

/// What Python passes as `k`.
#[derive(FromPyObject)]
enum Sought<'py> {
    Sizes([usize; 2]),
    Pattern(PyRef<'py, Pattern>),
}

pub fn null_named(name: &str) -> PyResult<Null> {
    match name {
        "edges" => Ok(Null::Edges),
        "triads" => Ok(Null::Triads),
        "colors" | "colours" => Ok(Null::Colors),
        _ => Err(PyValueError::new_err(format!("null is \"edges\", \"triads\" or \"colors\", not {name:?}"))),
    }
}

impl Question {
    /// The question for a graph with these labels.
    pub fn about(&self, (containing, fixed): Labels) -> Asked {
        let question = match &self.subject {
            &Subject::Graphlets(kind, [smallest, largest]) => Asked::with_sizes(kind, smallest..=largest),
            Subject::Matches(pattern) => Asked::matching(pattern.clone().with_labels(fixed)),
        };
        containing.into_iter().fold((self.refine)(question), Asked::containing)
    }

    /// The question before any graph is known.
    pub fn in_general(&self) -> Asked {
        self.about(Labels::default())
    }

    pub fn has_pattern(&self) -> bool {
        matches!(self.subject, Subject::Matches(_))
    }
}

#[pymethods]
impl Question {
    #[new]
    #[pyo3(signature = (k, *, kind, shape, directed, shuffles=None, estimate=false, draws=None, sample=None, seed=0, limit=None, shard=None, threads=None, even_delay=false, role_order=false, null=None, fdr=None))]
    #[allow(clippy::too_many_arguments, reason = "they are keywords in Python")]
    fn new(
        k: Sought,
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
        fdr: Option<f64>,
    ) -> PyResult<Self> {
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
        let subject = match k {
            Sought::Sizes(sizes) => Subject::Graphlets(kind, sizes),
            Sought::Pattern(pattern) if kind == Kind::Vertex => Subject::Matches(pattern.0.clone()),
            Sought::Pattern(_) => {
                return Err(PyValueError::new_err(
                    "a match is a tuple of nodes, so a Pattern takes no other kind",
                ));
            }
        };
        let null = null.map(null_named).transpose()?;
        let refine = move |question: Asked| {
            let mut question = question
                .directed(directed)
                .estimate(estimate)
                .seed(seed)
                .even_delay(even_delay)
                .role_order(role_order);
            question = null.into_iter().fold(question, Asked::null);
            question = fdr.into_iter().fold(question, Asked::fdr);
            question = shape.iter().fold(question, Asked::shape);
            question = shuffles.into_iter().fold(question, Asked::shuffles);
            question = draws.into_iter().fold(question, Asked::draws);
            question = sample.into_iter().fold(question, Asked::sample);
            question = limit.into_iter().fold(question, Asked::limit);
            question = threads.into_iter().fold(question, Asked::threads);
            shard.into_iter().fold(question, |question, [index, count]| question.shard(index, count))
        };
        Ok(Self { subject, refine: Box::new(refine), threads })
    }

    fn remarks(&self, py: Python, graph: &Graph) -> Vec<Told> {
        py.detach(|| told(&self.in_general().remarks(&graph.0), None))
    }

    fn all_shapes(&self, py: Python) -> PyResult<Vec<String>> {
        let shapes = py.detach(|| self.in_general().all_shapes()).map_err(exception)?;
        Ok(shapes.iter().map(Shape::to_string).collect())
    }
}
