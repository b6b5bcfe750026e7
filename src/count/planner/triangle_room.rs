//! Checks, before an engine is chosen that stores all triangles of the graph, that they will fit in memory.

use crate::count::engines::formulas::small_census;
use crate::count::engines::triangle_budget::STORING_TRIANGLES;
use crate::diagnostic::RunError;
use crate::graph::Graph;
use crate::memory::require_memory;
use crate::run::{RunContext, Shard};

/// Returns whether the triangles of `graph`, at `bytes_each`, fit `context.max_triangle_bytes`, and with a quarter to spare also the memory
/// that is available. Counts them, unless the number of edges settles the question.
///
/// A *shard*, one of several runs that each do a part of a job, checks only the first: all shards must choose the same
/// engine, whichever machines they run on.
pub fn triangles_fit(graph: &Graph, bytes_each: usize, context: RunContext) -> Result<bool, RunError> {
    let fit = |triangles: u128| {
        let bytes = usize::try_from(triangles * bytes_each as u128).unwrap_or(usize::MAX);
        bytes <= context.max_triangle_bytes
            && (context.shard != Shard::WHOLE || require_memory(STORING_TRIANGLES, bytes + bytes / 4).is_ok())
    };
    // No graph with m edges has more triangles than m^1.5.
    let edges = graph.edge_count() as u128;
    if fit(edges * edges.isqrt()) {
        return Ok(true);
    }
    let (_, triangles) = small_census(graph, 3, context.as_subrun().unsharded())?[1];
    Ok(fit(triangles))
}
