//! The number of graphlets.

mod edge;
mod edge_cells;
mod edge_sums;
mod scout;
mod triangles;
mod twins;
mod vertex;
mod vertex_sums;

use std::ops::ControlFlow::Continue;

use super::setup::ranked_search;
use crate::enumerate::{FromFn, Item, Listing, Query, Search, gen_ins};
use crate::graph::Graph;
use crate::run::{Halt, Runner, Share};
use edge::EdgeCounter;
pub use scout::SHALLOW;
use triangles::Triangles;
use vertex::VertexCounter;

/// The number of vertex graphlets. Like the others here, it is saturated if it is too large.
pub fn by_vertex_sums(graph: &Graph, query: Query, runner: Runner) -> Result<u128, Halt> {
    let k = query.k;
    let (ranked, crew) = ranked_search(graph, query, k.saturating_sub(4), 48, runner)?;
    let triangles = (k > 3).then(|| Triangles::new(&ranked, runner)).transpose()?;
    let triangles = triangles.as_ref();
    let count = || match runner.is_metered() {
        true => runner
            .measure(|stats| total(VertexCounter::new(&ranked, triangles, k, runner, stats), crew.join())),
        false => total(VertexCounter::new(&ranked, triangles, k, runner, ()), crew.join()),
    };
    crew.on_each_thread(count).map(sum)
}

/// The number of edge graphlets or trees.
pub fn by_edge_sums(graph: &Graph, query: Query, runner: Runner) -> Result<u128, Halt> {
    let Query { kind, k, .. } = query;
    let (ranked, crew) = ranked_search(graph, query, k.saturating_sub(4), 96, runner)?;
    let cells = edge_cells::initial_cells(&ranked, runner)?;
    let count = || match runner.is_metered() {
        true => runner
            .measure(|stats| total(EdgeCounter::new(&ranked, cells.clone(), kind, k, stats), crew.join())),
        false => total(EdgeCounter::new(&ranked, cells.clone(), kind, k, ()), crew.join()),
    };
    crew.on_each_thread(count).map(sum)
}

/// The length of the listing.
pub fn by_listing(graph: &Graph, query: Query, runner: Runner) -> Result<u128, Halt> {
    let listing = Listing::new(graph, query, runner)?;
    let count = || {
        let mut found = 0;
        let _ = listing.feed(&mut FromFn(|_: &[Item], lasts: &[Item]| {
            found += lasts.len() as u128;
            Continue(())
        }));
        found
    };
    listing.on_each_thread(count).map(sum)
}

/// What one thread counts. The counters live on population counts, which the baseline x86-64 lacks.
#[multiversion::multiversion(targets("x86_64+popcnt+bmi1+bmi2"))]
fn total<S: Search>(mut counter: S, share: Share) -> u128 {
    // A counter breaks only once its count is saturated, which the sum will show.
    let _ = gen_ins(&mut counter, share);
    counter.found()
}

fn sum(parts: Vec<u128>) -> u128 {
    parts.into_iter().fold(0, u128::saturating_add)
}
