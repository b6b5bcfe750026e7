//! [`Pattern`], the public type for a small graph that a user wants to find.
//!
//! A pattern goes through two stages. Parsing turns its text into [`Terms`]: the names of its vertices, and a list of
//! *terms* such as `a>b` or `a:kinase`. Compiling turns those into the [`Conditions`] that the matching engines take,
//! and rejects terms that contradict each other or leave the pattern disconnected. Compiling depends on whether the
//! question is directed, so it is done on demand and cached.
//!
//! The name of a *family*, such as `cycle`, stands for one pattern of each size. So both stages hold a list by size.

use std::collections::BTreeSet;
use std::ops::RangeInclusive;
use std::str::FromStr;
use std::sync::{Arc, OnceLock};

use super::error::{Error, reject_if};
use super::graph::Graph;
use crate::diagnostic::{Message, message};
use crate::graph::PatternTests;
use crate::input::{normalize_condition, quoted};
use crate::pattern::{
    Conditions, EdgeKind, MAX_PATTERN_VERTICES, MatchSemantics, Term, Terms, VertexProperty,
};
use crate::shape::parse_named_patterns;

/// A text without any of these characters cannot be a list of terms, and is probably a misspelled name.
const TERM_PUNCTUATION: [char; 8] = ['-', '>', '<', '!', ':', '=', '#', '['];

/// A connected graph of 2 to 32 vertices to search for with [`Question::matching`](crate::Question::matching).
///
/// A pattern is written as a list of *terms*, separated by spaces, commas, semicolons or line breaks. In these
/// examples, `a` and `b` are names for the pattern's vertices:
///
/// | term | a match must satisfy |
/// | --- | --- |
/// | `a-b` | `a` and `b` are adjacent, in either direction |
/// | `a>b` | there is an arc from `a` to `b`, with or without the opposite arc |
/// | `a-b:x`, `a>b:x` | the edge or arc exists, and `x` is one of its colours |
/// | `a:x` | `a` has the colour `x` |
/// | `a=LABEL` | `a` is the graph's vertex with this label |
/// | `a[age<25]`, `a>b[w>=5][kind=x]` | the vertex, or one row of the edge, passes these [tests](crate::Reader::tests_of) |
/// | `a!-b`, `a!:x`, `a!=LABEL` and so on | the same term without `!` is false |
///
/// Pairs that no term mentions are unconstrained, unless the pattern is [induced](Pattern::induced).
///
/// A pattern can also be written in any other notation for a [shape](crate::Question::shape), such as `house` or a
/// graph6 string. Its vertices are then named by numbers from 0.
///
/// # Examples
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
    definition: PatternDefinition,
    induced: bool,
    /// The argument of [`Pattern::sizes`], if that was called.
    sizes: Option<RangeInclusive<usize>>,
    /// The compiled pattern for `[an undirected question, a directed question]`. Clones share this cache, so a method
    /// that changes any other field must replace it with an empty one.
    compiled: Arc<[OnceLock<CompiledPattern>; 2]>,
}

/// The conditions for each requested size, smallest first, or the reason why the pattern is invalid.
type CompiledPattern = Result<Vec<Conditions>, Message>;

/// A parsed pattern.
#[derive(Clone, Debug)]
enum PatternDefinition {
    /// A shape (isomorphism class) given by a name, number or code. Holds its terms for
    /// `[an undirected question, a directed question]`, each with one entry for every size that the shape can have,
    /// smallest first.
    Named(Arc<[Vec<Terms>; 2]>),
    /// An explicit list of terms.
    Explicit(Terms),
}

impl Pattern {
    /// Parses a pattern from `text`, in which `#` starts a comment.
    ///
    /// # Errors
    ///
    /// Fails if `text` is neither a shape nor a list of terms, if terms contradict each other, or if the pattern is
    /// disconnected or does not have 2 to 32 vertices. The error quotes the term at fault, if there is one.
    pub fn new(text: &str) -> Result<Self, Error> {
        // `parse_named_patterns` returns nothing for a text that is no name or code. It falls back on the other value
        // of `directed`, so a name that exists only with arcs is found here too.
        let undirected = parse_named_patterns(text, false).map_err(|reason| {
            Error::usage(message!("the pattern {text} {reason}", text = quoted(text), reason))
        })?;
        if !undirected.is_empty() {
            let directed = parse_named_patterns(text, true).unwrap_or_default();
            return Ok(Self::from_definition(PatternDefinition::Named(Arc::new([undirected, directed]))));
        }
        if !text.contains(TERM_PUNCTUATION) {
            return Err(Error::usage(message!(
                "the pattern {text} is neither terms, such as \"a>b b>c a!>c\", nor a shape, such as cycle, \
                 house, bi-fan, G15 or 030T",
                text = quoted(text),
            )));
        }
        let mut terms = Terms::parse(text).map_err(|reason| Error::usage(Message::plain(reason)))?;
        // Automorphisms are found by comparing the texts of the tests.
        for tests in terms.terms.iter_mut().filter_map(Term::tests_mut) {
            let normalize = |test: &String| {
                normalize_condition(test).map_err(|reason| {
                    Error::usage(message!(
                        "the test {test}: {reason}",
                        test = quoted(format!("[{test}]")),
                        reason
                    ))
                })
            };
            *tests = Vec::from_iter(tests.iter().map(normalize).collect::<Result<BTreeSet<_>, _>>()?);
        }
        Self::from_terms(terms)
    }

    /// Creates a pattern that requires the edges or arcs of `graph`, and its colours.
    ///
    /// The graph's labels, in ascending order, become the names of the pattern's vertices. A vertex or an edge that was
    /// given no colour matches any colour.
    ///
    /// # Errors
    ///
    /// Fails unless `graph` is connected and has 2 to 32 vertices. Also fails if it was read from a file with a loop.
    pub fn from_graph(graph: &Graph) -> Result<Self, Error> {
        if graph.vertex_count() > MAX_PATTERN_VERTICES {
            return Err(Error::usage(message!(
                "a pattern has 2 to {MAX_PATTERN_VERTICES} vertices, and this one has {vertices}",
                MAX_PATTERN_VERTICES,
                vertices = graph.vertex_count(),
            )));
        }
        reject_if(
            graph.provenance.as_ref().is_some_and(|provenance| provenance.merged.loops > 0),
            message!("the pattern has a loop, and graphs are read without theirs"),
        )?;
        // A graph marks a missing colour with a name that consists only of question marks.
        let required_color = |color: &str| color.contains(|c| c != '?').then(|| color.to_owned());
        let is_arc = graph.inner.directions().is_some();

        let mut terms = Vec::new();
        let mut edge_colors = graph.edge_colors().into_iter().flatten();
        for endpoints in graph.inner.pairs() {
            let color = edge_colors.next().and_then(required_color);
            let endpoints = endpoints.map(|vertex| vertex as usize);
            terms.push(Term::Pair { endpoints, is_arc, is_required: true, kind: EdgeKind::colored(color) });
        }
        for (vertex, color) in graph.vertex_colors().into_iter().flatten().enumerate() {
            if let Some(color) = required_color(color) {
                terms.push(Term::requiring(vertex, VertexProperty::Color(color)));
            }
        }
        Self::from_terms(Terms { names: graph.vertices().map(String::from).collect(), terms })
    }

    fn from_definition(definition: PatternDefinition) -> Self {
        Self { definition, induced: false, sizes: None, compiled: Arc::default() }
    }

    /// Creates a pattern from explicit `terms`, and compiles it at once to report any error.
    fn from_terms(terms: Terms) -> Result<Self, Error> {
        let pattern = Self::from_definition(PatternDefinition::Explicit(terms));
        // A directed question accepts both edges and arcs.
        pattern.conditions(true)?;
        Ok(pattern)
    }

    /// Sets whether matches must be induced: every edge or arc that no term allows is then forbidden.
    pub fn induced(self, induced: bool) -> Self {
        Self { induced, compiled: Arc::default(), ..self }
    }

    /// Sets the numbers of vertices for a family of patterns, such as `cycle`, which has a member of each size.
    ///
    /// A family needs sizes. If they are missing, or the pattern cannot have them, the question fails its
    /// [check](crate::Question::check).
    pub fn sizes(self, sizes: RangeInclusive<usize>) -> Self {
        Self { sizes: Some(sizes), compiled: Arc::default(), ..self }
    }

    /// Returns whether the pattern has arcs, so that only a directed graph can match it.
    ///
    /// A name that exists both with and without directions, such as `cycle`, returns `false`. It gets its arcs when the
    /// question is [directed](crate::Question::directed).
    pub fn is_directed(&self) -> bool {
        self.terms_by_size(false).iter().any(Terms::has_arcs)
    }

    /// Returns the labels in the pattern's terms of the form `a=LABEL` or `a!=LABEL`, in the order of those terms.
    #[doc(hidden)]
    pub fn labels(&self) -> Vec<&str> {
        let PatternDefinition::Explicit(terms) = &self.definition else { return Vec::new() };
        terms
            .terms
            .iter()
            .filter_map(|term| match term {
                Term::Vertex { property: VertexProperty::Label(label), .. } => Some(label.as_str()),
                _ => None,
            })
            .collect()
    }

    /// Returns the tests on attributes in the pattern's terms.
    pub(super) fn tests(&self) -> PatternTests {
        match &self.definition {
            PatternDefinition::Explicit(terms) => terms.tests(),
            PatternDefinition::Named(_) => PatternTests::default(),
        }
    }

    /// Replaces the pattern's [labels](Pattern::labels) with `labels`, in order. If there are too few, the remaining
    /// terms keep their labels; extra ones are ignored.
    #[doc(hidden)]
    pub fn with_labels(mut self, labels: impl IntoIterator<Item = impl Into<String>>) -> Self {
        if let PatternDefinition::Explicit(terms) = &mut self.definition {
            let old_labels = terms.terms.iter_mut().filter_map(|term| match term {
                Term::Vertex { property: VertexProperty::Label(label), .. } => Some(label),
                _ => None,
            });
            for (old_label, new_label) in old_labels.zip(labels) {
                *old_label = new_label.into();
                self.compiled = Arc::default();
            }
        }
        self
    }

    /// Returns the numbers of vertices to search for: the [sizes](Pattern::sizes) if they were set, or else the
    /// pattern's own number of vertices. For a family without sizes, that is the size of its smallest member.
    #[doc(hidden)]
    pub fn vertex_counts(&self) -> RangeInclusive<usize> {
        self.sizes.clone().unwrap_or_else(|| {
            let size = self.terms_by_size(false).first().map_or(0, |terms| terms.names.len());
            size..=size
        })
    }

    /// Returns the terms for every size that the pattern can have, smallest first, in a question that is `directed` or
    /// not.
    fn terms_by_size(&self, directed: bool) -> &[Terms] {
        match &self.definition {
            PatternDefinition::Named(terms) => &terms[usize::from(directed)],
            PatternDefinition::Explicit(terms) => std::slice::from_ref(terms),
        }
    }

    /// Returns the compiled pattern for each of [`Pattern::vertex_counts`], in a question that is `directed` or not.
    /// The result, even an error, is cached.
    pub(super) fn conditions(&self, directed: bool) -> Result<&[Conditions], Error> {
        let compiled = self.compiled[usize::from(directed)].get_or_init(|| self.compile(directed));
        compiled.as_deref().map_err(|reason| Error::usage(reason.clone()))
    }

    fn compile(&self, directed: bool) -> CompiledPattern {
        let mut terms_by_size = self.terms_by_size(directed).to_vec();
        let available_sizes = Vec::from_iter(terms_by_size.iter().map(|terms| terms.names.len()));
        let available = match available_sizes[..] {
            [smallest, .., largest] => format!("{smallest} to {largest}"),
            [size] => size.to_string(),
            [] => String::new(),
        };
        if self.sizes.is_none() && available_sizes.len() > 1 {
            return Err(message!(
                "this name has a pattern of each size from {available}, so it needs {-k}",
                available
            ));
        }
        let requested = self.vertex_counts();
        if !available_sizes.contains(requested.start()) || !available_sizes.contains(requested.end()) {
            return Err(message!(
                "the pattern does not fit {-k}: its number of vertices is {available}",
                available
            ));
        }
        terms_by_size.retain(|terms| requested.contains(&terms.names.len()));
        if !directed && terms_by_size.iter().any(Terms::has_arcs) {
            return Err(message!("the pattern has arcs, so it needs {--directed}"));
        }
        // Without `exact_colors`, the term `a-b:x` also matches an edge with the combined colour `x|y`.
        let meaning = MatchSemantics { directed, induced: self.induced, exact_colors: false };
        terms_by_size
            .into_iter()
            .map(|terms| Conditions::new(terms, meaning).map_err(Message::plain))
            .collect()
    }
}

impl FromStr for Pattern {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        Self::new(text)
    }
}
