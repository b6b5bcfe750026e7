//! What the counting searches start from.

use crate::diagnostic::RunError;
use crate::enumerate::{Kind, Query};
use crate::graph::{DegreeOrderedGraph, Graph};
use crate::run::{Root, RunContext, Scheduler};

/// The part of `graph` that can hold the graphlets of `query`, and a crew for a search in it that
/// branches on `levels` levels below the root, and takes `bytes_per_vertex` on each thread.
pub fn ranked_search<'a>(
    graph: &Graph,
    query: Query,
    levels: usize,
    bytes_per_vertex: usize,
    context: RunContext<'a>,
) -> Result<(DegreeOrderedGraph, Scheduler<'a>), RunError> {
    let min_vertices = match query.kind {
        Kind::Vertex => query.k,
        Kind::Edge => 2,
        Kind::Tree => query.k + 1,
    };
    let (ranked, roots) = match query.containing {
        Some(vertex) => (DegreeOrderedGraph::around(graph, vertex, query.radius(), context)?, 1),
        None => (DegreeOrderedGraph::of_components(graph, min_vertices, context)?, usize::MAX),
    };
    let context = context.within_memory(
        "the search",
        40 * ranked.vertex_count(),
        bytes_per_vertex * ranked.vertex_count(),
    )?;
    let root = |item| Root { item, breadth: ranked.later(item).len() as u32 };
    let roots = ranked.vertices().take(roots).map(root).collect();
    // Skipping a leaf costs a good part of visiting it, so below the root shards share no parent of
    // leaves.
    let joint_depth = if levels > 1 { levels - 1 } else { levels };
    // The deeper the search, the more of it lies under the first few roots.
    Ok((ranked, Scheduler::new(roots, joint_depth, (1 + levels as i32).clamp(2, 6), context)))
}
