//! Removes the table of degrees from a file in the input format of CAGE, a graphlet enumerator.
//!
//! ```text
//! 3        the number of vertices, n
//! 0 1      n rows `vertex degree`, for the vertices 0 to n - 1 in order
//! 1 2
//! 2 1
//! 0 1      the edges
//! 1 2
//! ```
//!
//! The rows of degrees look like edges, and are first read as such. `counts_line.rs` calls this after the last row of
//! any edge list whose first line is a single number.

use crate::diagnostic::message;
use crate::graph::LabelKey;
use crate::input::collector::Collector;

/// If the first `vertex_count` edges in `collector` are really the degree table of the others, replaces them by their
/// vertices and adds a note. Otherwise does nothing.
pub fn remove_degree_table(vertex_count: u64, collector: &mut Collector) {
    let builder = &mut collector.builder;
    let Ok(table_rows) = usize::try_from(vertex_count) else { return };
    let Some((table, edges)) = builder.pairs().split_at_checked(table_rows) else { return };
    if !is_degree_table(table, edges) {
        return;
    }
    builder.pairs_mut().drain(..table_rows);
    // Drop the rows' encoded attributes too. The builder has these either for every edge, or for none.
    builder.edge_codes.drain(..table_rows.min(builder.edge_codes.len()));
    for vertex in 0..vertex_count as u32 {
        builder.add_vertex(LabelKey::from_number(vertex));
    }
    collector
        .remarks
        .note(message!("skipped the {vertex_count} rows of degrees below the header", vertex_count));
}

/// Whether there are `edges`, they join only vertices below `table.len()`, and row `v` of `table` is the vertex `v`
/// and the number of its occurrences in `edges`.
fn is_degree_table(table: &[[LabelKey; 2]], edges: &[[LabelKey; 2]]) -> bool {
    // For each vertex, its listed degree minus its occurrences so far.
    let mut remaining_degrees = Vec::new();
    for (expected_vertex, [vertex, degree]) in (0..).zip(table) {
        match degree.number() {
            Some(degree) if vertex.number() == Some(expected_vertex) => remaining_degrees.push(degree),
            _ => return false,
        }
    }
    for endpoint in edges.as_flattened() {
        match endpoint.number().and_then(|vertex| remaining_degrees.get_mut(vertex as usize)) {
            Some(remaining) if *remaining > 0 => *remaining -= 1,
            _ => return false,
        }
    }
    !edges.is_empty() && remaining_degrees.iter().all(|&remaining| remaining == 0)
}
