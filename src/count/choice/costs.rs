//! Guesses at what the methods cost, for `method` to choose by.

use super::prices::Degrees;
use crate::count::engines::formulas::small_census;
use crate::count::engines::stems::Rooting;
use crate::count::engines::{triangle_budget, triples};
use crate::enumerate::Query;
use crate::graph::Graph;
use crate::run::RunContext;
use crate::shape::Shape;

/// The triples gain about the mean number of further edges at the end of an edge, and lose below this.
const LEAST_BRANCHING: f64 = 6.0;

/// A search with this many steps takes about a minute.
const LONG_SEARCH: f64 = 1e9;

/// Whether leaving three vertices to arithmetic beats leaving two. It needs few marks, room for the triangles, and enough
/// branching to pay for sums that are many and must each be solved: once, or for every root if they are met from each.
pub fn suits_triples(graph: &Graph, query: Query, meeting: Rooting, context: RunContext) -> bool {
    let Some(marks) =
        ((4..=7).contains(&query.k) && query.containing.is_none()).then(|| query.marks(graph).ok()).flatten()
    else {
        return false;
    };
    let layout = triples::TripleLayout::new(&marks.encoding, query.k);
    if layout.kind_count > triples::MAX_KINDS {
        return false;
    }
    let ends = 2.0 * graph.edge_count() as f64;
    let branching =
        graph.vertices().map(|vertex| (graph.degree(vertex) as f64).powi(2)).sum::<f64>() / ends - 1.0;
    let stems = (1..query.k - 3)
        .map(|earlier| (layout.outside_classes * ((layout.link_count + 1).pow(earlier as u32) - 1)) as f64)
        .product::<f64>();
    let cells = stems * layout.counter_count() as f64;
    let solving = 200.0 * cells
        + if meeting == Rooting::EveryVertex { 0.05 * cells * graph.stored_count() as f64 } else { 0.0 };
    let has_room = || {
        let census = small_census(graph, 3, context.as_subrun().unsharded());
        census.is_ok_and(|census| {
            triangle_budget::triangles_fit(census[1].1, triples::BYTES_PER_TRIANGLE, context)
        })
    };
    branching >= LEAST_BRANCHING && ends * branching.powi(query.k as i32 - 2) > solving && has_room()
}

/// Whether the equations for six vertices beat the search, by costs in nanoseconds that were fitted to random,
/// clustered and real graphs. They have a set-up, a row of orbits for each vertex, and a cost for each path of
/// three edges. The search has one for each graphlet of four vertices, which grows with the branching.
pub fn is_crowded(graph: &Graph, per_path: f64, context: RunContext) -> bool {
    let Degrees { wedges, stars, paths, .. } = Degrees::whole(graph, context);
    let equations = 1.5e7 + 5000.0 * graph.stored_count() as f64 + per_path * paths;
    let is_dearer = |stems: f64| stems * (150.0 + 0.4 * (paths / wedges).powi(2)) > equations;
    // The stars and paths are at least as many as the graphlets, which then need not be counted.
    is_dearer(stars + paths)
        && small_census(graph, 4, context.as_subrun().unsharded())
            .is_ok_and(|census| is_dearer(census.iter().map(|&(_, count)| count as f64).sum()))
}

/// Whether the census of five or six vertices beats the sums that only count, by costs in nanoseconds that were fitted to real
/// graphs. The sums pay for each induced path of four vertices, but little where stars abound; the census pays for denser shapes too.
pub fn has_quicker_census(graph: &Graph, k: usize, context: RunContext) -> bool {
    let degrees = Degrees::whole(graph, context);
    let gain = |paths: f64, stars: f64, denser: f64| {
        let (per_path, census) = match degrees.by_formulas(5).filter(|_| k == 5) {
            Some(census) => (2.0, 3e7 + census),
            None => (90.0, 1e8 + 5000.0 * graph.stored_count() as f64 + 18.0 * paths + 45.0 * denser),
        };
        per_path * paths / (1.0 + (stars / paths / 4.0).powi(2)) - census
    };
    // The degrees, or else the triangles, mostly settle it before the dearer census of four.
    let is_open = |census: Vec<(Shape, u128)>| 10 * census[1].1 < census[0].1;
    let most_paths = if k == 5 { 0.75 * degrees.paths } else { degrees.paths };
    gain(most_paths, degrees.stars / 2.0, 0.0) > 0.0
        && (k == 5 || small_census(graph, 3, context.as_subrun().unsharded()).is_ok_and(is_open))
        && small_census(graph, 4, context.as_subrun().unsharded()).is_ok_and(|census| {
            let [paths, stars, cycles, paws, diamonds, cliques] =
                std::array::from_fn(|nth| census[nth].1 as f64);
            let denser = paws + 4.0 * cycles + 6.0 * diamonds + 12.0 * cliques;
            gain(paths, stars, denser) > 0.0
        })
}

/// Whether a search over the whole graph, `by_triples` or by stems, is worth a note before the wait.
pub fn is_long(graph: &Graph, query: Query, by_triples: bool, context: RunContext) -> bool {
    let steps = || {
        let Degrees { wedges, paths, .. } = Degrees::whole(graph, context);
        paths * (paths / wedges).powi(query.k as i32 - 4 - i32::from(by_triples))
            / if by_triples { 1.0 } else { 20.0 }
    };
    query.containing.is_none()
        && context.monitor.is_some()
        && context.concurrent_subruns.is_none()
        && steps() > LONG_SEARCH
}
