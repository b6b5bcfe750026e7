//! Detects files that give a weight for every pair of vertices, such as a correlation matrix or this table:
//!
//! ```text
//! a,b,0.93
//! a,c,0
//! b,c,0.02
//! ```
//!
//! Every row becomes an edge, so the graph is (nearly) complete, and the user probably forgot to filter it with
//! `--where`. The check has two steps. A format's reader records a [`WeightAttribute`] if the file has one; for an edge
//! list, [`find_weight_column`] looks for it. Once the graph is built, `read.rs` calls [`nearly_complete_message`].

use super::table::headings::ColumnHeadings;
use super::table::row::Row;
use super::text::{decoded, parse_number, printable};
use crate::diagnostic::{Message, message};
use crate::graph::{BuildSummary, Graph};

/// A graph is nearly complete if it has this many tenths of its possible edges, and at least `MIN_EDGES`.
const NEARLY_COMPLETE_TENTHS: usize = 9;
const MIN_EDGES: usize = 6;

/// With more repeated rows per edge than this, the file is not a table with a row for each pair.
const MAX_REPEATS_PER_EDGE: usize = 2;

/// The number of leading columns that are searched for a weight.
const MAX_COLUMNS: usize = 24;

/// The number of sampled rows that it takes for zeros, or for decimals, to identify a column as a weight.
const MIN_ROWS_WITH_ZEROS: usize = 10;
const MIN_ROWS_WITH_DECIMALS: usize = 28;

/// A numeric edge attribute that may be all that distinguishes the edges from the other pairs in a file.
pub struct WeightAttribute {
    /// The attribute as `--where` refers to it: its name, or its column counted from 1.
    pub name: String,
    /// Whether pairs with weight 0 may have become edges, which makes a mistake more likely.
    pub has_zeros: bool,
}

impl WeightAttribute {
    /// The entries of a matrix, which `--where` calls `weight`.
    pub fn for_matrix(has_zeros: bool) -> Self {
        Self { name: "weight".into(), has_zeros }
    }
}

/// Returns advice to filter by the attribute `weight_name` if `graph` has nearly all the edges that it could have.
/// `merged` holds the builder's statistics on the rows that gave the graph. Vertices that the file declares only by a
/// count, and that are therefore not stored, are ignored.
pub fn nearly_complete_message(graph: &Graph, merged: BuildSummary, weight_name: &str) -> Option<Message> {
    let (vertices, edges) = (graph.stored_count(), graph.edge_count());
    // The endpoints are disjoint if no vertex occurs both as a first and as a second endpoint.
    let is_bipartite = graph.has_sides() || merged.are_endpoints_disjoint;
    let pairs = if is_bipartite {
        // In a nearly complete bipartite graph, the largest degree is the size of the larger side.
        let larger_side = graph.max_degree();
        if larger_side + 1 >= vertices {
            // Every star is a complete bipartite graph, so that is no evidence.
            return None;
        }
        larger_side * (vertices - larger_side)
    } else {
        vertices * vertices.saturating_sub(1) / 2
    };
    let is_nearly_complete =
        edges >= MIN_EDGES && 10 * edges >= NEARLY_COMPLETE_TENTHS * pairs && edges <= pairs;
    (is_nearly_complete && merged.repeats <= MAX_REPEATS_PER_EDGE * edges).then(|| {
        message!(
            "{edges} of the {pairs} possible pairs became edges, whatever their weights; keep the real ones with \
             {--where}, such as '{weight_name}!=0' or 'abs({weight_name})>0.5'",
            edges,
            pairs,
            weight_name
        )
    })
}

/// Returns the first column of an edge list, other than its `endpoint_columns`, that looks like a weight in the
/// `sample` of its first rows.
pub fn find_weight_column(
    sample: &[Row],
    headings: &ColumnHeadings,
    endpoint_columns: [usize; 2],
) -> Option<WeightAttribute> {
    let width = sample.first()?.fields.len().min(MAX_COLUMNS);
    (0..width).filter(|column| !endpoint_columns.contains(column)).find_map(|column| {
        let numbers: Vec<f64> =
            sample.iter().map(|row| parse_number(row.fields.cell(column))).collect::<Option<_>>()?;
        if !look_like_weights(&numbers) {
            return None;
        }
        let name = match headings.get(column) {
            Some(heading) if !heading.is_empty() => printable(&decoded(heading)),
            _ => (column + 1).to_string(),
        };
        Some(WeightAttribute { name, has_zeros: numbers.contains(&0.0) })
    })
}

/// Whether a column of `numbers` mixes zeros with other numbers, or has decimals.
fn look_like_weights(numbers: &[f64]) -> bool {
    // A strictly increasing column is a row index or a time, even if it starts with 0.
    let has_zeros_for_non_edges = numbers.len() >= MIN_ROWS_WITH_ZEROS
        && numbers.contains(&0.0)
        && numbers.iter().any(|&number| number != 0.0)
        && !numbers.is_sorted_by(|a, b| a < b);
    let has_decimals =
        numbers.len() >= MIN_ROWS_WITH_DECIMALS && numbers.iter().any(|number| number.fract() != 0.0);
    has_zeros_for_non_edges || has_decimals
}
