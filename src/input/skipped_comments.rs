//! Warns of a line that was skipped as a comment, but is probably an edge whose first label starts with `#` or `%`.
//!
//! ```text
//! ann,#rust
//! #rust,bo     a warning: probably an edge, since "#rust" is a vertex
//! #ann,bo      no warning: probably an edge that was commented out, since "ann" is a vertex
//! ```
//!
//! Telling these apart takes the finished graph. So the readers of edge lists, adjacency lists and SIF record each
//! comment that has the fields of a row, and `read.rs` checks the records at the end.

use super::remarks::Remarks;
use super::text::{is_number, quoted, starts_with_hashtag};
use crate::diagnostic::{Line, message};
use crate::graph::Graph;

/// Further comments are ignored once this many are recorded.
const MAX_RECORDED: usize = 64;

/// The first comment lines of a file that have the fields of a row.
#[derive(Default)]
pub struct SkippedComments(Vec<RowLikeComment>);

struct RowLikeComment {
    line_number: usize,
    /// The labels that the line would join if it were an edge. The first includes the `#` or `%`.
    endpoints: [String; 2],
    /// Whether the line's position and delimiters alone suggest a row.
    is_among_rows: bool,
}

impl SkippedComments {
    /// Records a comment that would join these `endpoints` if it were a row. Pass `is_among_rows` if its form alone is
    /// good evidence: in an edge list, if it lies below the first row and has a delimiter other than white space.
    pub fn add(&mut self, line_number: usize, endpoints: [&[u8]; 2], is_among_rows: bool) {
        if !self.is_full() {
            let endpoints = endpoints.map(|label| String::from_utf8_lossy(label).into_owned());
            self.0.push(RowLikeComment { line_number, endpoints, is_among_rows });
        }
    }

    /// Whether [`Self::add`] would ignore another comment, so that a reader need not split it.
    pub fn is_full(&self) -> bool {
        self.0.len() == MAX_RECORDED
    }

    /// Warns of the first recorded comment that is probably an edge of `graph`.
    pub fn warn_if_any_is_an_edge(&self, graph: &Graph, remarks: &mut Remarks) {
        if let Some(comment) = self.0.iter().find(|comment| comment.is_probably_an_edge(graph)) {
            remarks.warn(message!(
                "skipped {line} as a comment, though it looks like a row; if {label} is a label, put it in double \
                 quotes",
                line = Line(comment.line_number),
                label = quoted(&comment.endpoints[0])
            ));
        }
    }
}

impl RowLikeComment {
    fn is_probably_an_edge(&self, graph: &Graph) -> bool {
        let is_vertex = |label: &str| graph.labels().find(label).is_some();
        let [first, second] = &self.endpoints;
        if is_vertex(first) {
            return true;
        }
        let uncommented = first.trim_start_matches(['#', '%']);
        let is_commented_out_edge = is_vertex(uncommented) || is_number(uncommented.as_bytes());
        // A number is no evidence: `#Nodes 34` is not an edge, even if there is a vertex 34.
        let second_is_named_vertex = is_vertex(second) && !is_number(second.as_bytes());
        // If every row is like `#ai #ml`, all were skipped and the graph is empty.
        let has_only_hashtags = starts_with_hashtag(second.as_bytes()) && graph.edge_count() == 0;
        !is_commented_out_edge && (self.is_among_rows || second_is_named_vertex || has_only_hashtags)
    }
}
