//! From graphlets to numbers: how many, of which shapes, around which vertex.
//!
//! None of these visits each graphlet. They run on the listing's driver, but over a shared
//! [`Ranked`] graph, and stop two or three levels short of the leaves.

mod bits;
mod census;
mod count;
mod exact;
mod formulas;
mod orbits;
mod shape;
mod stems;
#[cfg(test)]
mod tests;

pub use census::{Census, census, largest_census};
pub use count::count;
pub use exact::add;
pub use orbits::orbits;
pub use shape::{LARGEST_IN_ATLAS, MAX_SHAPE_VERTICES, Shape, orbit_count};

use crate::enumerate::{Driver, Kind, Plan, Query, Root};
use crate::graph::{Graph, Ranked};

/// The part of `graph` that can hold the graphlets of `query`, and a driver for a search in it that
/// branches on `levels` levels below the root.
fn ranked_search<'a>(graph: &Graph, query: Query, levels: usize, plan: Plan<'a>) -> (Ranked, Driver<'a>) {
    let (min_vertices, radius) = match query.kind {
        Kind::Vertex => (query.k, query.k - 1),
        Kind::Edge => (2, query.k),
        Kind::Tree => (query.k + 1, query.k),
    };
    let (ranked, roots) = match query.containing {
        Some(vertex) => (Ranked::around(graph, vertex, radius), 1),
        None => (Ranked::whole(graph, min_vertices), usize::MAX),
    };
    let root =
        |item| Root { item, breadth: (ranked.neighbors(item).len() - ranked.earlier(item).len()) as u32 };
    let roots = ranked.vertices().take(roots).map(root).collect();
    // Skipping a leaf costs a good part of visiting it, so below the root shards share no parent of
    // leaves.
    let joint_depth = if levels > 1 { levels - 1 } else { levels };
    // The deeper the search, the more of it lies under the first few roots.
    (ranked, Driver::new(roots, joint_depth, plan).with_skew((1 + levels as i32).clamp(2, 6)))
}

/// Whether `query` may have graphlets with an edge, which is what a [`ranked_search`] is for.
fn needs_search(graph: &Graph, query: Query) -> bool {
    query.is_possible(graph) && query.containing.is_none_or(|vertex| (vertex as usize) < graph.stored())
}
