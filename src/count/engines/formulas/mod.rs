//! Orbit counts and censuses of a whole undirected graph for k up to 5, without enumerating graphlets.
//!
//! A *graphlet* is a connected induced subgraph, its *shape* is its isomorphism class, and a *census* is the number of
//! graphlets of each shape. An *orbit* is one of the 73 numbered vertex positions in the shapes of 2 to 5 vertices. The
//! *orbit count* of a vertex is the number of graphlets in which it has that position.
//!
//! For each vertex and orbit, the engine first computes a *copy count*: a number of homomorphisms from the orbit's
//! shape into the graph that put the vertex in that position. Homomorphisms need not be induced, and for most orbits
//! they need not be injective either, which makes them cheap to count. The image of each one induces a graphlet that
//! has the same shape, or more edges, or fewer vertices. So the copy counts are a triangular linear function of the
//! orbit counts.
//!
//! | step | files |
//! | --- | --- |
//! | 1. List the triangles on each edge, and find vertices with equal neighbourhoods. | `triangle_index`, `twins` |
//! | 2. Count 35 orbits directly, in parallel. | `direct`, `ego_graph`, `cliques`, `pentagons`, `accumulator` |
//! | 3. Compose the other copy counts from those of smaller shapes. | `compose` |
//! | 4. Solve the triangular system. | `equations` |
//!
//! `copy_counts` runs steps 1 to 3. A census of three or four vertices needs much less, and has its own code in
//! `three_vertices` and `four_vertices`.

mod accumulator;
mod cliques;
mod compose;
mod copy_counts;
mod direct;
mod ego_graph;
mod equations;
mod four_vertices;
mod orbit_ids;
mod pentagons;
mod three_vertices;
mod triangle_index;
mod twins;

use crate::count::tables::orbits::OrbitTable;
use crate::diagnostic::RunError;
use crate::graph::{DegreeOrderedGraph, Graph};
use crate::numeric::Arithmetic;
use crate::run::RunContext;
use crate::shape::{Shape, orbit_count};
use copy_counts::{CopyCounts, count_copies, shard_copy_sums};
use equations::orbit_equations;
pub use triangle_index::BYTES_PER_TRIANGLE;

/// Returns the orbit counts of every vertex, for the graphlets with 2 to `k` vertices. `k` must be 2 to 5, and
/// `context` must be that of a whole run, not of a shard (one part of a divided run).
///
/// Fails with `NO_ROOM_FOR_TRIANGLES` if the triangles do not fit in memory.
pub fn orbits(graph: &Graph, k: usize, context: RunContext) -> Result<OrbitTable, RunError> {
    let ordered = DegreeOrderedGraph::whole(graph, context)?;
    let width = orbit_count(k);
    let CopyCounts { mut table, .. } = count_copies(&ordered, k, width, context)?;
    let equations = orbit_equations(k);
    let mut counts = vec![0; width];
    for row in 0..table.row_count() {
        context.check_cancelled()?;
        table.read_row(row, &mut counts);
        equations.solve(&mut counts, Arithmetic::Exact);
        table.write_row(row, &counts);
    }
    let vertex_of_each_row = ordered.vertices().map(|vertex| ordered.original_id(vertex));
    Ok(OrbitTable::new(graph.stored_count(), vertex_of_each_row, table))
}

/// Returns the number of graphlets of each shape with five vertices. Fails with `NO_ROOM_FOR_TRIANGLES` if the triangles
/// do not fit in memory.
///
/// If `context.partial_arithmetic` selects residues, the result is one shard's summand of each count, modulo a prime.
/// Otherwise `context` must be that of a whole run.
pub fn five_vertex_census(graph: &Graph, context: RunContext) -> Result<Vec<(Shape, u128)>, RunError> {
    const K: usize = 5;
    let ordered = DegreeOrderedGraph::whole(graph, context)?;
    let arithmetic = context.partial_arithmetic.unwrap_or(Arithmetic::Exact);
    let mut sums = match arithmetic {
        // Only the orbits of the smaller shapes are needed for each vertex. For the others, totals suffice.
        Arithmetic::Exact => count_copies(&ordered, K, orbit_count(K - 1), context)?.sums(),
        Arithmetic::Residues => shard_copy_sums(&ordered, context)?,
    };
    // The equations are linear, so they also hold for the sums over all vertices.
    orbit_equations(K).solve(&mut sums, arithmetic);
    let shapes = Shape::atlas().filter(|(shape, _)| shape.vertex_count() == K);
    Ok(shapes.filter_map(|(shape, entry)| Some((shape, entry.occurrences(&sums, arithmetic)?))).collect())
}

/// Returns the number of graphlets of each shape with `k` vertices, where `k` is 3 or 4, in linear space. `context`
/// must be that of a whole run.
///
/// The order is path, triangle for three vertices, and path, star, cycle, paw, diamond, clique for four.
pub fn small_census(graph: &Graph, k: usize, context: RunContext) -> Result<Vec<(Shape, u128)>, RunError> {
    debug_assert!(matches!(k, 3 | 4));
    let counts = if k == 3 {
        three_vertices::census(graph, context)?.to_vec()
    } else {
        four_vertices::census(graph, context)?.to_vec()
    };
    Ok(Shape::atlas_of_size(k).zip(counts).collect())
}
