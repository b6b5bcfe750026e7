//! A pattern for `graphlets match` as the user wrote it: a list of *terms* about named vertices.
//!
//! ```text
//! a-b       a and b are adjacent           a!-b, a!>b, a!>b:x   the same term without the ! does not hold
//! a>b       there is an arc from a to b    a:x                  the vertex a has the colour x
//! a>b:x     that arc has the colour x      a=AVAL               a is the graph's vertex with the label AVAL
//! ```
//!
//! `a-b:x` and `a!-b:x` give an edge a colour likewise. A pair of vertices that no term names is unconstrained.
//!
//! This file has the data and its formatting. `parser.rs` reads terms from text, and `conditions.rs` checks that they
//! are consistent.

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
        /// If given, only an edge or arc with this colour counts.
        color: Option<String>,
    },
    /// `a:x`: a vertex, and the colour that it must have.
    Color(usize, String),
    /// `a=LABEL`: a vertex, and the label of the only vertex of the graph that it may be mapped to.
    Label(usize, String),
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
        let require = |edge| Term::Pair { endpoints: edge, is_arc, is_required: true, color: None };
        Self {
            names: (0..vertex_count).map(|vertex| vertex.to_string()).collect(),
            terms: edges.into_iter().map(require).collect(),
        }
    }

    /// Whether any term requires or forbids an arc, so that the pattern needs a directed graph.
    pub fn has_arcs(&self) -> bool {
        self.terms.iter().any(|term| matches!(term, Term::Pair { is_arc: true, .. }))
    }

    /// Formats `term` in the pattern syntax, with this pattern's vertex names.
    pub fn format_term(&self, term: &Term) -> String {
        match term {
            Term::Color(vertex, color) => format!("{}:{}", self.names[*vertex], quote_if_needed(color)),
            Term::Label(vertex, label) => format!("{}={}", self.names[*vertex], quote_if_needed(label)),
            Term::Pair { endpoints: [u, v], is_arc, is_required, color } => {
                let negation = if *is_required { "" } else { "!" };
                let sign = if *is_arc { '>' } else { '-' };
                let pair = format!("{}{negation}{sign}{}", self.names[*u], self.names[*v]);
                match color {
                    Some(color) => format!("{pair}:{}", quote_if_needed(color)),
                    None => pair,
                }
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
