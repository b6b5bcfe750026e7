//! Whole-graph orbit counts and censuses for k = 4 and 5 without a search.
//!
//! For each orbit there is a *copy count* per vertex: the ways to map the orbit's shape into the
//! graph, edges onto edges, with that vertex in that orbit. Such maps need not be induced, and for
//! most orbits not even one-to-one, which makes them cheap to count:
//!
//! - a shape with a cut vertex is put together from smaller ones (`compose`);
//! - the others come from the wedges, triangles and cliques around each vertex (`blocks`, `ego`), or are
//!   found once, from one of their vertices (`cliques`, `pentagons`).
//!
//! Every map lands on one graphlet, which is the shape itself, or has more edges, or has fewer
//! vertices. So the copy counts are a triangular linear function of the orbit counts, and `solve`
//! inverts it. The totals for k = 3 and 4 need much less than that (`three`, `four`).

mod blocks;
mod clerk;
mod cliques;
mod compose;
mod copies;
mod ego;
mod four;
mod mesh;
mod pentagons;
mod roles;
mod solve;
mod three;
mod twins;

use crate::count::tables::orbits::Orbits;
use crate::diagnostic::RunError;
use crate::graph::{DegreeOrderedGraph, Graph};
use crate::numeric::Arithmetic;
use crate::run::RunContext;
use crate::shape::{Shape, orbit_count};
use copies::{Copies, copy_counts};
pub use mesh::MAX_CORNERS;

/// The orbit counts, unless the triangles do not fit or have more than `max_corners`.
pub fn orbits(
    graph: &Graph,
    k: usize,
    max_corners: usize,
    context: RunContext,
) -> Result<Option<Orbits>, RunError> {
    let (ranked, width) = (DegreeOrderedGraph::whole(graph, context)?, orbit_count(k));
    let Some(Copies { mut table, .. }) = copy_counts(&ranked, k, width, max_corners, context)? else {
        return Ok(None);
    };
    let (equations, mut counts) = (solve::equations(k), vec![0; width]);
    for row in 0..table.rows() {
        context.check()?;
        table.read(row, &mut counts);
        equations.solve(&mut counts, Arithmetic::Exact);
        table.write(row, &counts);
    }
    Ok(Some(Orbits::new(graph.stored(), ranked.vertices().map(|vertex| ranked.original(vertex)), table)))
}

/// The number of graphlets of each shape with `k` vertices, on the same terms. A partial has five, and gets residues.
pub fn census(
    graph: &Graph,
    k: usize,
    max_corners: usize,
    context: RunContext,
) -> Result<Option<Vec<(Shape, u128)>>, RunError> {
    let (ranked, arithmetic) =
        (DegreeOrderedGraph::whole(graph, context)?, context.partial.unwrap_or(Arithmetic::Exact));
    let sums = match arithmetic {
        Arithmetic::Exact => {
            copy_counts(&ranked, k, orbit_count(k - 1), max_corners, context)?.map(|copies| copies.sums())
        }
        Arithmetic::Residues => Some(copies::residues(&ranked, context)?),
    };
    // The equations are linear, so they hold for the sums too.
    let Some(mut sums) = sums else { return Ok(None) };
    solve::equations(k).solve(&mut sums, arithmetic);
    let shapes = Shape::numbered().filter(|(shape, _)| shape.vertex_count() == k);
    Ok(shapes.map(|(shape, entry)| Some((shape, entry.occurrences(&sums, arithmetic)?))).collect())
}

/// The number of graphlets of each shape with three or four vertices.
pub fn small_census(graph: &Graph, k: usize, context: RunContext) -> Result<Vec<(Shape, u128)>, RunError> {
    let counts =
        if k == 3 { three::census(graph, context)?.to_vec() } else { four::census(graph, context)?.to_vec() };
    Ok(Shape::numbered_of_size(k).zip(counts).collect())
}
