//! What the counting searches start from.

use crate::enumerate::{Kind, Query};
use crate::graph::{Graph, Ranked};
use crate::run::{Crew, Halt, Root, Runner};

/// The part of `graph` that can hold the graphlets of `query`, and a crew for a search in it that
/// branches on `levels` levels below the root, and takes `bytes_per_vertex` on each thread.
pub fn ranked_search<'a>(
    graph: &Graph,
    query: Query,
    levels: usize,
    bytes_per_vertex: usize,
    runner: Runner<'a>,
) -> Result<(Ranked, Crew<'a>), Halt> {
    let min_vertices = match query.kind {
        Kind::Vertex => query.k,
        Kind::Edge => 2,
        Kind::Tree => query.k + 1,
    };
    let (ranked, roots) = match query.containing {
        Some(vertex) => (Ranked::around(graph, vertex, query.radius(), runner)?, 1),
        None => (Ranked::of_components(graph, min_vertices, runner)?, usize::MAX),
    };
    let runner = runner.within_memory(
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
    Ok((ranked, Crew::new(roots, joint_depth, (1 + levels as i32).clamp(2, 6), runner)))
}
