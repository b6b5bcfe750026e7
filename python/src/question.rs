//! `_native.Question`: stores what to search for, and the keywords of `graphlets.Options`.
//!
//! One question may run on many graphs, and a node that it names (`containing=`, or `a=LABEL` in a pattern) has another
//! label in each. So the library's [`graphlets::Question`] is built anew for each graph, by [`Question::with_labels`].
//! Whether the options go together is checked later, by the `Job` or `Stream` that runs the question.

use std::sync::Arc;

use graphlets::{Kind, Null, Shape};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

use crate::background::run_cancellable;
use crate::exceptions::to_exception;
use crate::graph::Graph;
use crate::messages::{RenderedRemark, render_remarks};
use crate::pattern::Pattern;
use crate::supplier::no_random_graphs;

#[pyclass(frozen, module = "graphlets._native")]
pub struct Question {
    target: SearchTarget,
    keywords: QuestionKeywords,
}

enum SearchTarget {
    /// The connected subgraphs of this kind, from the smallest to the largest size.
    Graphlets(Kind, [usize; 2]),
    /// The occurrences of a pattern.
    Matches(graphlets::Pattern),
}

/// The keywords that `Options` in `_question.py` documents. `None` leaves an option at the library's default.
struct QuestionKeywords {
    shapes: Vec<String>,
    directed: bool,
    shuffles: Option<u64>,
    /// Whether `against` was given. The job that runs the question fetches those graphs.
    against: bool,
    estimate: bool,
    draws: Option<u64>,
    sample: Option<u64>,
    seed: u64,
    limit: Option<u64>,
    /// The index of the shard, and the number of shards.
    shard: Option<[u32; 2]>,
    threads: Option<usize>,
    even_delay: bool,
    role_order: bool,
    null: Option<Null>,
    fdr: Option<f64>,
    disconnected: bool,
    between: Option<[String; 2]>,
}

/// The labels that one graph has for the nodes that a question names. Python passes a tuple of the two fields.
#[derive(Default, FromPyObject)]
pub struct VertexLabels {
    /// The vertex that every result must contain.
    #[pyo3(item(0))]
    containing: Option<String>,
    /// The vertex for each of the pattern's terms `a=LABEL`, in their order.
    #[pyo3(item(1))]
    fixed: Vec<String>,
}

/// The string of a shape, and its other names. It arrives in Python as a dict.
#[derive(IntoPyObject)]
struct DescribedShape {
    shape: String,
    vertex_count: usize,
    edges: Vec<[u32; 2]>,
    przulj: Option<usize>,
    name: Option<&'static str>,
    triad: Option<&'static str>,
    mfinder: Option<u64>,
}

/// What Python passes as `k`.
#[derive(FromPyObject)]
enum SizesOrPattern<'py> {
    /// The smallest and the largest size.
    Sizes([usize; 2]),
    Pattern(PyRef<'py, Pattern>),
}

#[pymethods]
impl Question {
    #[new]
    #[pyo3(signature = (
        k, *, kind, shape, directed, shuffles=None, estimate=false, draws=None, sample=None, seed=0, limit=None,
        shard=None, threads=None, even_delay=false, role_order=false, null=None, fdr=None, against=false,
        disconnected=false, between=None
    ))]
    #[allow(clippy::too_many_arguments, reason = "they are keywords in Python")]
    fn new(
        k: SizesOrPattern,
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
        against: bool,
        disconnected: bool,
        between: Option<[String; 2]>,
    ) -> PyResult<Self> {
        let target = match (k, parse_kind(kind)?) {
            (SizesOrPattern::Sizes(sizes), kind) => SearchTarget::Graphlets(kind, sizes),
            (SizesOrPattern::Pattern(pattern), Kind::Vertex) => SearchTarget::Matches(pattern.0.clone()),
            (SizesOrPattern::Pattern(_), _) => {
                let reason = "a match is a tuple of nodes, so a Pattern takes no other kind";
                return Err(PyValueError::new_err(reason));
            }
        };
        let keywords = QuestionKeywords {
            shapes: shape,
            directed,
            shuffles,
            against,
            estimate,
            draws,
            sample,
            seed,
            limit,
            shard,
            threads,
            even_delay,
            role_order,
            null: null.map(parse_null_model).transpose()?,
            fdr,
            disconnected,
            between,
        };
        Ok(Self { target, keywords })
    }

    /// Returns warnings about why the results for `graph` could mislead, such as a colour that the graph lacks.
    fn remarks(&self, py: Python, graph: &Graph) -> PyResult<Vec<RenderedRemark>> {
        let question = self.without_labels();
        if self.keywords.shuffles.is_none() {
            return Ok(py.detach(|| render_remarks(&question.remarks(&graph.0), None)));
        }
        // The pilot run of the null model can be long.
        let graph = Arc::clone(&graph.0);
        run_cancellable(py, move |monitor| {
            Ok(render_remarks(&question.monitor(monitor).remarks(&graph), None))
        })
    }

    /// Describes every shape (isomorphism class) of the question's kind and sizes.
    fn all_shapes(&self, py: Python) -> PyResult<Vec<DescribedShape>> {
        let shapes = py.detach(|| self.without_labels().all_shapes()).map_err(to_exception)?;
        let describe = |shape: Shape| DescribedShape {
            shape: shape.to_string(),
            vertex_count: shape.vertex_count(),
            edges: shape.edges(),
            przulj: shape.przulj_number(),
            name: shape.name(),
            triad: shape.triad_code(),
            mfinder: shape.mfinder_number(),
        };
        Ok(shapes.into_iter().map(describe).collect())
    }
}

impl Question {
    /// Builds the library's question for the graph that has these `labels`. A term `a=LABEL` for which `labels` has no
    /// vertex keeps the label that the user wrote.
    pub fn with_labels(&self, labels: VertexLabels) -> graphlets::Question {
        let question = match &self.target {
            &SearchTarget::Graphlets(kind, [smallest, largest]) => {
                graphlets::Question::with_sizes(kind, smallest..=largest)
            }
            SearchTarget::Matches(pattern) => {
                graphlets::Question::matching(pattern.clone().with_labels(labels.fixed))
            }
        };
        let question = self.keywords.apply_to(question);
        match labels.containing {
            Some(label) => question.containing(label),
            None => question,
        }
    }

    /// Builds the library's question for no graph in particular: without `containing`, and with a pattern's labels as
    /// the user wrote them.
    pub fn without_labels(&self) -> graphlets::Question {
        self.with_labels(VertexLabels::default())
    }

    pub fn has_pattern(&self) -> bool {
        matches!(self.target, SearchTarget::Matches(_))
    }

    pub fn threads(&self) -> Option<usize> {
        self.keywords.threads
    }
}

impl QuestionKeywords {
    fn apply_to(&self, question: graphlets::Question) -> graphlets::Question {
        let mut question = question
            .directed(self.directed)
            .disconnected(self.disconnected)
            .estimate(self.estimate)
            .seed(self.seed)
            .even_delay(self.even_delay)
            .role_order(self.role_order);
        if self.against {
            question = question.against(no_random_graphs());
        }
        if let Some([first, second]) = &self.between {
            question = question.between(first, second);
        }
        if let Some(null) = self.null {
            question = question.null(null);
        }
        if let Some(rate) = self.fdr {
            question = question.fdr(rate);
        }
        for shape in &self.shapes {
            question = question.shape(shape);
        }
        if let Some(shuffles) = self.shuffles {
            question = question.shuffles(shuffles);
        }
        if let Some(draws) = self.draws {
            question = question.draws(draws);
        }
        if let Some(size) = self.sample {
            question = question.sample(size);
        }
        if let Some(limit) = self.limit {
            question = question.limit(limit);
        }
        if let Some(threads) = self.threads {
            question = question.threads(threads);
        }
        if let Some([index, count]) = self.shard {
            question = question.shard(index, count);
        }
        question
    }
}

fn parse_kind(name: &str) -> PyResult<Kind> {
    match name {
        "vertex" => Ok(Kind::Vertex),
        "edge" => Ok(Kind::Edge),
        "tree" => Ok(Kind::Tree),
        _ => Err(PyValueError::new_err(format!("kind is \"vertex\", \"edge\" or \"tree\", not {name:?}"))),
    }
}

/// Parses the keyword `null`, which names the rule by which random graphs are drawn.
pub fn parse_null_model(name: &str) -> PyResult<Null> {
    match name {
        "edges" => Ok(Null::Edges),
        "triads" => Ok(Null::Triads),
        "colors" | "colours" => Ok(Null::Colors),
        _ => Err(PyValueError::new_err(format!("null is \"edges\", \"triads\" or \"colors\", not {name:?}"))),
    }
}
