//! The memory budget for storing all triangles of a graph.
//!
//! The engines in `formulas/` and `triples/` index every triangle before they count. A dense graph can have more than fit
//! in `RunContext::max_triangle_bytes`, and the planner then falls back on a slower search that stores none.

use super::formulas::small_census;
use crate::diagnostic::{RunError, message};
use crate::graph::Graph;
use crate::memory::require_memory;
use crate::run::{RunContext, Shard};

/// The name of this use of memory in an out-of-memory message.
pub const STORING_TRIANGLES: &str = "storing the triangles";

/// The error of an engine whose triangles do not fit. The user sees it only if no other engine can take over.
pub const NO_ROOM_FOR_TRIANGLES: RunError =
    RunError::Intractable(&message!("the triangles do not fit in memory"));

/// Returns whether the triangles of `graph`, at `bytes_each`, fit the budget, and with a quarter to spare also the memory
/// that is available. Counts them, unless the number of edges settles the question.
///
/// A *shard*, one of several runs that each do a part of a job, checks only the budget: all shards must choose the same
/// engine, whichever machines they run on.
pub fn triangles_fit(graph: &Graph, bytes_each: usize, context: RunContext) -> Result<bool, RunError> {
    let fit = |triangles: u128| {
        let bytes = usize::try_from(triangles * bytes_each as u128).unwrap_or(usize::MAX);
        bytes <= context.max_triangle_bytes
            && (context.shard != Shard::WHOLE || require_memory(STORING_TRIANGLES, bytes + bytes / 4).is_ok())
    };
    // No graph with m edges has more triangles than m^1.5 / 2.
    let edges = graph.edge_count() as u128;
    if fit(edges * edges.isqrt()) {
        return Ok(true);
    }
    let (_, triangles) = small_census(graph, 3, context.as_subrun().unsharded())?[1];
    Ok(fit(triangles))
}
