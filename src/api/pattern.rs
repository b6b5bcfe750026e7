//! A pattern that a user has in mind.

use std::ops::RangeInclusive;
use std::str::FromStr;
use std::sync::{Arc, OnceLock};

use super::error::{Error, ErrorKind};
use super::graph::Graph;
use crate::diagnostic::Message;
use crate::input::quoted;
use crate::pattern::{Conditions, MAX_PATTERN_VERTICES, Meaning, Term, Terms};
use crate::shape::patterns_named;

/// A small connected graph to look for, of 2 to 32 vertices. Its matches need not be induced.
///
/// It is a list of terms, separated by blanks, commas, semicolons or line ends:
///
/// | term | holds if |
/// | --- | --- |
/// | `a-b` | the two are joined, either way |
/// | `a>b` | there is this arc, whatever comes back |
/// | `a-b:x`, `a>b:x` | and it has x among its colours |
/// | `a!-b`, `a!>b`, also with a colour | the same term without `!` does not hold |
/// | `a:x` | the vertex has that colour |
/// | `a=LABEL` | it is that vertex |
///
/// Or it is any other spelling of a [shape](crate::Question::shape), with its vertices numbered from 0.
///
/// ```
/// use graphlets::{Graph, Pattern, Question};
///
/// let graph = Graph::read("data/karate.txt")?;
/// let count = |pattern| Question::matching(pattern).counts(&graph).map(|counts| counts.get(4));
/// assert_eq!(count(Pattern::new("a-b b-c c-d d-a")?)?, Some(154));
/// assert_eq!(count(Pattern::new("cycle")?.sizes(4..=4).induced(true))?, Some(36));
/// # Ok::<(), graphlets::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Pattern {
    source: Source,
    induced: bool,
    sizes: Option<RangeInclusive<usize>>,
    /// What it demands without directions and with them. Many graphs may be asked, so that is worked out once.
    demands: Arc<[OnceLock<Demands>; 2]>,
}

/// The conditions at each size, or why there are none.
type Demands = Result<Vec<Conditions>, String>;

#[derive(Clone, Debug)]
enum Source {
    /// What a name means at each size, without directions and with them.
    Name(Arc<[Vec<Terms>; 2]>),
    Terms(Terms),
}

fn refusal(reason: impl Into<Message>) -> Error {
    Error::new(ErrorKind::Usage, reason)
}

impl Pattern {
    /// The pattern that is written as `text`, in which a `#` starts a comment. An error points at the term.
    pub fn new(text: &str) -> Result<Self, Error> {
        let named = patterns_named(text, false)
            .map_err(|reason| refusal(format!("the pattern {} {reason}", quoted(text))))?;
        if !named.is_empty() {
            let directed = patterns_named(text, true).unwrap_or_default();
            return Ok(Self::of_source(Source::Name(Arc::new([named, directed]))));
        }
        if !text.contains(['-', '>', '<', '!', ':', '=', '#']) {
            return Err(refusal(format!(
                "the pattern {} is neither terms, such as \"a>b b>c a!>c\", nor a shape, such as cycle, house, bi-fan, G15 or 030T",
                quoted(text)
            )));
        }
        Self::of_terms(Terms::parse(text).map_err(refusal)?)
    }

    /// The pattern that wants the edges or arcs of a `graph`, and its colours. Its labels are the names, ascending. What was
    /// given no colour may have any.
    pub fn from_graph(graph: &Graph) -> Result<Self, Error> {
        if graph.vertex_count() > MAX_PATTERN_VERTICES {
            let vertices = graph.vertex_count();
            return Err(refusal(format!(
                "a pattern has 2 to {MAX_PATTERN_VERTICES} vertices, and this one has {vertices}"
            )));
        }
        let given = |color: &str| color.contains(|c| c != '?').then(|| color.to_owned());
        let mut colors = graph.edge_colors().into_iter().flatten();
        let edge = |ends: [u32; 2]| Term::Pair {
            ends: ends.map(|end| end as usize),
            is_arc: graph.graph.directions().is_some(),
            is_wanted: true,
            color: colors.next().and_then(given),
        };
        let vertices = graph.vertex_colors().into_iter().flatten().enumerate();
        let vertices = vertices.filter_map(|(vertex, color)| Some(Term::Color(vertex, given(color)?)));
        let terms = graph.graph.pairs().map(edge).chain(vertices).collect();
        Self::of_terms(Terms { names: graph.vertices().map(String::from).collect(), terms })
    }

    fn of_source(source: Source) -> Self {
        Self { source, induced: false, sizes: None, demands: Arc::default() }
    }

    fn of_terms(terms: Terms) -> Result<Self, Error> {
        let pattern = Self::of_source(Source::Terms(terms));
        pattern.conditions(true)?;
        Ok(pattern)
    }

    /// Forbids every edge or arc that no term allows.
    pub fn induced(self, induced: bool) -> Self {
        Self { induced, demands: Arc::default(), ..self }
    }

    /// Gives a name such as `cycle` its numbers of vertices.
    pub fn sizes(self, sizes: RangeInclusive<usize>) -> Self {
        Self { sizes: Some(sizes), demands: Arc::default(), ..self }
    }

    /// Whether it has arcs, so that only a graph with directions can match it. A name such as `cycle` gets arcs from a
    /// [directed](crate::Question::directed) question.
    pub fn is_directed(&self) -> bool {
        self.meanings(false).iter().any(Terms::has_arcs)
    }

    /// The labels that its terms `a=LABEL` name.
    pub fn labels(&self) -> Vec<&str> {
        let Source::Terms(terms) = &self.source else { return Vec::new() };
        terms
            .terms
            .iter()
            .filter_map(|term| if let Term::Label(_, label) = term { Some(&label[..]) } else { None })
            .collect()
    }

    /// The same pattern with other [labels](Pattern::labels), in their order.
    pub fn with_labels(mut self, labels: impl IntoIterator<Item = impl Into<String>>) -> Self {
        if let Source::Terms(terms) = &mut self.source {
            let own = terms
                .terms
                .iter_mut()
                .filter_map(|term| if let Term::Label(_, label) = term { Some(label) } else { None });
            for (own, label) in own.zip(labels) {
                (*own, self.demands) = (label.into(), Arc::default());
            }
        }
        self
    }

    /// Its terms at each size that it can have.
    fn meanings(&self, directed: bool) -> &[Terms] {
        match &self.source {
            Source::Name(meanings) => &meanings[usize::from(directed)],
            Source::Terms(terms) => std::slice::from_ref(terms),
        }
    }

    /// The numbers of vertices that are asked for: its [sizes](Pattern::sizes), or else its own.
    pub fn vertex_counts(&self) -> RangeInclusive<usize> {
        let own = || self.meanings(false).first().map_or(0, |terms| terms.names.len());
        self.sizes.clone().unwrap_or_else(|| own()..=own())
    }

    /// What it demands at each of those.
    pub(super) fn conditions(&self, directed: bool) -> Result<&[Conditions], Error> {
        let demands = self.demands[usize::from(directed)].get_or_init(|| self.work_out(directed));
        demands.as_deref().map_err(|reason| refusal(reason.as_str()))
    }

    fn work_out(&self, directed: bool) -> Demands {
        let (mut all, range) = (self.meanings(directed).to_vec(), self.vertex_counts());
        let sizes = Vec::from_iter(all.iter().map(|terms| terms.names.len()));
        let own = match sizes[..] {
            [first, .., last] => format!("{first} to {last}"),
            _ => String::from_iter(sizes.iter().map(usize::to_string)),
        };
        if self.sizes.is_none() && sizes.len() > 1 {
            return Err(format!("this name has a pattern of each size from {own}, so it needs -k"));
        }
        if !sizes.contains(range.start()) || !sizes.contains(range.end()) {
            return Err(format!("the pattern does not fit -k: its number of vertices is {own}"));
        }
        all.retain(|terms| range.contains(&terms.names.len()));
        if !directed && all.iter().any(Terms::has_arcs) {
            return Err("the pattern has arcs, so it needs --directed".into());
        }
        let meaning = Meaning { directed, induced: self.induced, exact_colors: false };
        all.into_iter().map(|terms| Conditions::new(terms, meaning)).collect()
    }
}

impl FromStr for Pattern {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        Self::new(text)
    }
}
