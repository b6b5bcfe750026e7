//! Counting graphlets by shape with a search that stops three vertices short, for graphs with few directions and
//! colours.
//!
//! A graphlet is here a connected induced subgraph on k vertices, for k from 4 to 7. The search in `stems/` visits
//! *stems*, connected sets of k - 3 vertices. A stem's *frontier* is the set of its neighbours that may still be added.
//! The vertices fall into *classes* by their colour and their edges to the stem.
//!
//! The triples that complete a stem are not counted by their exact edges. Four things are cheaper to count, each by the
//! classes and edges in it, and whatever further edges it has:
//!
//! - three vertices of the frontier;
//! - an edge from the frontier, and a third vertex of the frontier;
//! - a *wedge*, or path of two edges;
//! - a triangle.
//!
//! Inclusion and exclusion over the further edges then gives the graphlets. Compared with stems of k - 2 vertices, this
//! saves a factor of about a vertex's degree. But every vertex needs a counter for each kind of neighbour, and all
//! triangles are stored, so the planner first checks [`bytes_per_vertex`] and [`BYTES_PER_TRIANGLE`].
//!
//! | file | job |
//! | --- | --- |
//! | `sums.rs` | the arrays that hold the four counts, and their indexes |
//! | `rows.rs` | an array of which only the used rows need exist |
//! | `corners.rs` | the triangles at each vertex |
//! | `degrees.rs` | each vertex's class, and its number of neighbours of each kind |
//! | `accumulate.rs` | the inner loops, which add one stem to the sums |
//! | `solver.rs` | inclusion and exclusion, from the sums to the graphlets |
//! | `counter.rs` | one thread's visitor of stems, which ties those together |

mod accumulate;
mod corners;
mod counter;
mod degrees;
mod rows;
mod solver;
mod sums;

use std::hash::Hash;
use std::sync::OnceLock;

use super::stems::{Rooting, search_stems};
use crate::diagnostic::RunError;
use crate::enumerate::Query;
use crate::graph::{DegreeOrderedGraph, Graph};
use crate::run::RunContext;
use crate::shape::{Classifier, ColoredShape, ColoredSmallGraph};
pub use corners::BYTES_PER_TRIANGLE;
use counter::TripleCounter;
use solver::{KeyedCounts, TripleSolver};
pub use sums::TripleLayout;

/// An estimate of the memory that a thread takes for each vertex, beside its counter for each *kind* of neighbour
/// (a combination of a class and an edge's direction and colours).
const OTHER_BYTES_PER_VERTEX: usize = 16;

/// Returns the memory that a thread takes for each vertex.
pub fn bytes_per_vertex(layout: TripleLayout) -> usize {
    size_of::<u32>() * layout.kind_count + OTHER_BYTES_PER_VERTEX
}

/// Returns the number of graphlets of `query` for each shape. A shape may appear several times. The preconditions are
/// those of [`count_by_key`].
pub fn census(
    graph: &Graph,
    query: Query,
    context: RunContext,
) -> Result<Vec<(ColoredShape, u128)>, RunError> {
    let shape_of =
        |graphlet: &ColoredSmallGraph, classifier: &mut Classifier| classifier.colored_shape(graphlet);
    let (_, results) = count_by_key(graph, query, Rooting::SmallestVertex, context, shape_of)?;
    let mut census = Vec::new();
    for KeyedCounts { keys: shapes, counts } in results {
        census.extend(counts.into_iter().map(|(_root, index, count)| (shapes[index as usize], count)));
    }
    Ok(census)
}

/// Counts the graphlets of `query` by the key, such as a shape, that `key_of` computes from the subgraph that they
/// induce. Vertex 0 of that subgraph is the *root*, from which the search started. If `rooting` makes every vertex of a
/// graphlet a root, the counts are also kept apart by root.
///
/// `query.k` must be from 4 to 7, and its `TripleLayout` must be supported. Returns the searched
/// graph, whose ids the roots have, and the counts of each thread.
pub fn count_by_key<K: Copy + Eq + Hash + Send>(
    graph: &Graph,
    query: Query,
    rooting: Rooting,
    context: RunContext,
    key_of: fn(&ColoredSmallGraph, &mut Classifier) -> K,
) -> Result<(DegreeOrderedGraph, Vec<KeyedCounts<K>>), RunError> {
    debug_assert!((4..=7).contains(&query.k));
    let encoding = &query.marks(graph)?.encoding;
    // The first thread to visit a stem indexes the triangles for all.
    let corners = OnceLock::new();
    let layout = TripleLayout::new(encoding, query.k);
    let bytes_per_vertex = bytes_per_vertex(layout);
    let new_counter = |_vertex_count| {
        TripleCounter::new(layout, encoding, &corners, rooting, TripleSolver::new(key_of), context)
    };
    let searched =
        search_stems(graph, query, rooting, bytes_per_vertex, context, new_counter, TripleCounter::finish)?;
    Ok((searched.graph, searched.results))
}
