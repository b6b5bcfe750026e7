//! A pattern for `graphlets match` as the user wrote it: a list of *terms* about named vertices.
//!
//! ```text
//! a-b         a and b are adjacent                a:x         the vertex a has the colour x
//! a>b         there is an arc from a to b         a=AVAL      a is the graph's vertex with the label AVAL
//! a>b:x       that arc has the colour x           a[age<25]   the attributes of a pass this test
//! a>b[w>=5]   its attributes pass this test       a!>b, a!:x  the same term without the ! does not hold
//! ```
//!
//! A pair of vertices that no term names is unconstrained.
//!
//! This file has the data and its formatting. `parser.rs` reads terms from text, and `conditions.rs` checks that they
//! are consistent.

use crate::graph::PatternTests;

/// One term. Its vertices are indices into [`Terms::names`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Term {
    /// An edge or an arc that must, or must not, exist.
    Pair {
        /// Two different vertices. For an arc, the tail is first.
        endpoints: [usize; 2],
        /// True for `a>b`, and false for `a-b`, which an arc in either direction satisfies too.
        is_arc: bool,
        /// False if the term has a `!`, and so forbids the edge or arc.
        is_required: bool,
        /// Only an edge or arc of this kind counts.
        kind: EdgeKind,
    },
    /// A property that the image of a vertex must have, or with `is_required` false must not have.
    Vertex { vertex: usize, property: VertexProperty, is_required: bool },
}

/// What a term asks of an edge or an arc, beside its existence. The default asks nothing.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct EdgeKind {
    pub color: Option<String>,
    /// Conditions on attributes, all of which one row of the edge must satisfy.
    pub tests: Vec<String>,
}

impl EdgeKind {
    pub fn colored(color: Option<String>) -> Self {
        Self { color, tests: Vec::new() }
    }

    /// Whether every edge is of this kind.
    pub fn is_any(&self) -> bool {
        *self == Self::default()
    }
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum VertexProperty {
    Color(String),
    /// The vertex's name in the input.
    Label(String),
    /// Conditions on attributes, all of which the vertex satisfies.
    Tests(Vec<String>),
}

impl Term {
    /// Returns the term that requires `property` of `vertex`.
    pub fn requiring(vertex: usize, property: VertexProperty) -> Self {
        Self::Vertex { vertex, property, is_required: true }
    }

    /// Returns the term's conditions on attributes, for the caller to rewrite.
    pub fn tests_mut(&mut self) -> Option<&mut Vec<String>> {
        match self {
            Self::Pair { kind: EdgeKind { tests, .. }, .. }
            | Self::Vertex { property: VertexProperty::Tests(tests), .. } => Some(tests),
            Self::Vertex { .. } => None,
        }
    }
}

/// The terms of one pattern, which may still contradict each other.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Terms {
    /// The names of the vertices. The parser lists them in order of first appearance.
    pub names: Vec<String>,
    pub terms: Vec<Term>,
}

impl Terms {
    /// Returns the pattern that requires these `edges`, or arcs if `is_arc`. Its vertices are named `0`, `1`, and so
    /// on.
    pub fn numbered(vertex_count: usize, is_arc: bool, edges: impl IntoIterator<Item = [usize; 2]>) -> Self {
        let require =
            |edge| Term::Pair { endpoints: edge, is_arc, is_required: true, kind: EdgeKind::default() };
        Self {
            names: (0..vertex_count).map(|vertex| vertex.to_string()).collect(),
            terms: edges.into_iter().map(require).collect(),
        }
    }

    /// Whether any term requires or forbids an arc, so that the pattern needs a directed graph.
    pub fn has_arcs(&self) -> bool {
        self.terms.iter().any(|term| matches!(term, Term::Pair { is_arc: true, .. }))
    }

    /// Returns the distinct tests in the terms.
    pub fn tests(&self) -> PatternTests {
        let mut all = PatternTests::default();
        for term in &self.terms {
            match term {
                Term::Pair { kind, .. } if !kind.tests.is_empty() => {
                    all.add(PatternTests { of_edges: vec![kind.tests.clone()], of_vertices: Vec::new() });
                }
                Term::Vertex { property: VertexProperty::Tests(tests), .. } => {
                    all.add(PatternTests { of_edges: Vec::new(), of_vertices: tests.clone() });
                }
                _ => {}
            }
        }
        all
    }

    /// Formats `term` in the pattern syntax, with this pattern's vertex names.
    pub fn format_term(&self, term: &Term) -> String {
        let negation = |is_required: bool| if is_required { "" } else { "!" };
        let format_color = |color: &str| format!(":{}", quote_if_needed(color));
        let format_tests = |tests: &[String]| String::from_iter(tests.iter().map(|test| format!("[{test}]")));
        match term {
            Term::Vertex { vertex, property, is_required } => {
                let property = match property {
                    VertexProperty::Color(color) => format_color(color),
                    VertexProperty::Label(label) => format!("={}", quote_if_needed(label)),
                    VertexProperty::Tests(tests) => format_tests(tests),
                };
                format!("{}{}{property}", self.names[*vertex], negation(*is_required))
            }
            Term::Pair { endpoints: [u, v], is_arc, is_required, kind } => {
                let sign = if *is_arc { '>' } else { '-' };
                let color = kind.color.as_deref().map(format_color).unwrap_or_default();
                let pair = format!("{}{}{sign}{}", self.names[*u], negation(*is_required), self.names[*v]);
                format!("{pair}{}{color}", format_tests(&kind.tests))
            }
        }
    }
}

/// Whether `c` separates two terms.
pub(super) fn is_separator(c: char) -> bool {
    c.is_whitespace() || c == ',' || c == ';'
}

/// Formats a colour or a label. If it is empty, or has a separator, a quote or a `#` (which starts a comment), it is
/// put in quotes, and its own quotes are doubled.
fn quote_if_needed(text: &str) -> String {
    if text.is_empty() || text.contains(|c| is_separator(c) || c == '"' || c == '#') {
        format!("\"{}\"", text.replace('"', "\"\""))
    } else {
        text.into()
    }
}
