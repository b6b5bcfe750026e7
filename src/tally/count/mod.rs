//! The number of graphlets.

mod edge;
mod edge_sums;
mod scout;
mod triangles;
mod vertex;
mod vertex_sums;

use std::ops::ControlFlow::Continue;

use anyhow::Result;

use super::exact::{SATURATED, add, binomial};
use super::{formulas, needs_search, ranked_search};
use crate::enumerate::{Driver, FromFn, Item, Kind, Listing, Metered, Plan, Query, Search, Shard};
use crate::graph::Graph;
use crate::meter::Gauge;
use edge::EdgeCounter;
use triangles::Triangles;
use vertex::VertexCounter;

/// The counters avoid dead ends less cleverly than the listing does, which can cost them a factor
/// of k. Past this size, where only graphs with few graphlets can be searched at all, the listing
/// does the counting.
const LARGEST_BY_ARITHMETIC: usize = 64;

/// The number of graphlets of `query` in the plan's shard.
pub fn count(graph: &Graph, query: Query, plan: Plan, meter: &mut impl Gauge) -> Result<u128> {
    let Query { kind, k, containing } = query;
    if let Some(by_shape) = formulas::of_four(graph, query, plan, meter) {
        return Ok(by_shape.iter().sum());
    }
    let parts = match (kind, k, containing) {
        (Kind::Vertex, 1, Some(_)) => vec![share(1, plan.shard)],
        (Kind::Vertex, 1, None) => vec![share(graph.vertex_count(), plan.shard)],
        (Kind::Vertex, 2, None) | (_, 1, None) => vec![share(graph.edge_count(), plan.shard)],
        _ if !needs_search(graph, query) => Vec::new(),
        _ if has_too_many_stars(graph, query) => vec![SATURATED],
        _ if suits_the_listing(graph, query) => by_listing(graph, query, plan, meter),
        (Kind::Vertex, ..) => {
            let (ranked, driver) = ranked_search(graph, query, k.saturating_sub(4), plan);
            let triangles = (k > 3).then(|| Triangles::new(&ranked));
            driver.on_each_thread(meter, |meter| {
                total(&driver, VertexCounter::new(&ranked, triangles.as_ref(), k, meter))
            })
        }
        _ => {
            let (ranked, driver) = ranked_search(graph, query, k.saturating_sub(4), plan);
            let cells = edge::initial_cells(&ranked);
            driver.on_each_thread(meter, |meter| {
                total(&driver, EdgeCounter::new(&ranked, cells.clone(), kind, k, meter))
            })
        }
    };
    parts.into_iter().try_fold(0, add)
}

/// A shard's part of a total that is known without a search.
fn share(total: usize, shard: Shard) -> u128 {
    (total as u128 + u128::from(shard.count - 1 - shard.index)) / u128::from(shard.count)
}

/// What one thread counts. The counters live on population counts, which the baseline x86-64 lacks.
#[multiversion::multiversion(targets("x86_64+popcnt+bmi1+bmi2"))]
fn total<S: Search>(driver: &Driver, mut counter: S) -> u128 {
    // A counter breaks only once its count is saturated, which the sum will show.
    let _ = driver.walk(&mut counter);
    counter.found()
}

/// The largest degree among the vertices that a graphlet may be built around.
fn hub_degree(graph: &Graph, query: Query) -> usize {
    query.containing.map_or_else(|| graph.max_degree(), |vertex| graph.degree(vertex))
}

/// Whether the stars around one vertex alone are past counting, which a search might take for ever
/// to find out.
fn has_too_many_stars(graph: &Graph, query: Query) -> bool {
    let leaves = if query.kind == Kind::Vertex { query.k - 1 } else { query.k };
    binomial(hub_degree(graph, query) as u64, leaves as u64) == SATURATED
}

/// A hub larger than k has so many graphlets that the vertex counter wins again. Long paths and cycles
/// have so few that the listing wins sooner.
fn suits_the_listing(graph: &Graph, query: Query) -> bool {
    let has_hub = query.kind == Kind::Vertex && hub_degree(graph, query) > query.k;
    (query.k > LARGEST_BY_ARITHMETIC && !has_hub) || (query.k > scout::SHALLOW && graph.max_degree() <= 2)
}

fn by_listing(graph: &Graph, query: Query, plan: Plan, meter: &mut impl Gauge) -> Vec<u128> {
    let listing = Listing::new(graph, query, plan);
    listing.on_each_thread(meter, |meter| {
        let mut found = 0;
        let sink = FromFn(|_: &[Item], lasts: &[Item]| {
            found += lasts.len() as u128;
            Continue(())
        });
        let _ = listing.feed(Metered { sink, meter });
        found
    })
}
