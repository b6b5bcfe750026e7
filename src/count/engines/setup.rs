//! The preparation that the counting searches in `totals/` and `stems/` share.
//!
//! Such a search counts graphlets (connected subgraphs) by growing them from a *root* vertex. It runs on a copy of the
//! graph whose vertices are renumbered by descending degree, and takes the roots in that order. A scheduler divides the
//! search tree among the threads, and among *shards*: separate runs that each do a part of one job.

use crate::diagnostic::RunError;
use crate::enumerate::{Kind, Query};
use crate::graph::{DegreeOrderedGraph, Graph};
use crate::run::{Root, RunContext, Scheduler};

/// An estimate of the memory that a search takes for each vertex, whatever the number of threads.
const SHARED_BYTES_PER_VERTEX: usize = 40;

/// The bounds on the exponent with which the progress display estimates a root's work from its number of children.
const MIN_WORK_EXPONENT: i32 = 2;
const MAX_WORK_EXPONENT: i32 = 6;

/// Returns the part of `graph` that can hold the graphlets of `query`, renumbered by degree, and a scheduler over its
/// roots. If the graphlets must contain a given vertex, that vertex gets id 0 and is the only root. It must be a stored
/// vertex (one with an adjacency list).
///
/// `levels` is the depth of the search tree below a root. `bytes_per_vertex` is the memory that each thread needs for
/// each vertex. The scheduler gets only as many threads as fit in memory. Fails if none does, or on cancellation.
pub fn prepare_search<'a>(
    graph: &Graph,
    query: Query,
    levels: usize,
    bytes_per_vertex: usize,
    context: RunContext<'a>,
) -> Result<(DegreeOrderedGraph, Scheduler<'a>), RunError> {
    // A component with fewer vertices than this is left out.
    let min_vertices = match query.kind {
        Kind::Vertex => query.k,
        Kind::Edge => 2,
        Kind::Tree => query.k + 1,
    };
    let (ordered, max_roots) = match query.containing {
        Some(vertex) => (DegreeOrderedGraph::from_ball(graph, vertex, query.radius(), context)?, 1),
        None => (DegreeOrderedGraph::from_components(graph, min_vertices, context)?, usize::MAX),
    };
    let context = context.fit_to_memory(
        "the search",
        SHARED_BYTES_PER_VERTEX * ordered.vertex_count(),
        bytes_per_vertex * ordered.vertex_count(),
    )?;
    // A root has about one child for each neighbour with a larger id.
    let to_root =
        |vertex| Root { item: vertex, estimated_children: ordered.later_neighbors(vertex).len() as u32 };
    let roots = ordered.vertices().take(max_roots).map(to_root).collect();
    // Shards may repeat each other's work down to this depth, in order to divide what lies below. Skipping a leaf costs
    // a good part of visiting it, so a parent of leaves goes to one shard whole, unless it is a root.
    let shared_depth = if levels > 1 { levels - 1 } else { levels };
    // The deeper the search, the more of its work lies under the first few roots.
    let work_exponent = (1 + levels as i32).clamp(MIN_WORK_EXPONENT, MAX_WORK_EXPONENT);
    Ok((ordered, Scheduler::new(roots, shared_depth, work_exponent, context)))
}
