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
use crate::diagnostic::RunError;
use crate::enumerate::{FromFn, Item, Listing, Query, Search, gen_ins};
use crate::graph::Graph;
use crate::run::{RunContext, Worker};
use edge::EdgeCounter;
pub use scout::SHALLOW;
use triangles::Triangles;
use vertex::VertexCounter;

/// The number of vertex graphlets. Like the others here, it is saturated if it is too large.
pub fn by_vertex_sums(graph: &Graph, query: Query, context: RunContext) -> Result<u128, RunError> {
    let k = query.k;
    let (ranked, scheduler) = ranked_search(graph, query, k.saturating_sub(4), 48, context)?;
    let triangles = (k > 3).then(|| Triangles::new(&ranked, context)).transpose()?;
    let triangles = triangles.as_ref();
    let count = || match context.is_metered() {
        true => context.measure(|stats| {
            total(VertexCounter::new(&ranked, triangles, k, context, stats), scheduler.join())
        }),
        false => total(VertexCounter::new(&ranked, triangles, k, context, ()), scheduler.join()),
    };
    scheduler.on_each_thread(count).map(sum)
}

/// The number of edge graphlets or trees.
pub fn by_edge_sums(graph: &Graph, query: Query, context: RunContext) -> Result<u128, RunError> {
    let Query { kind, k, .. } = query;
    let (ranked, scheduler) = ranked_search(graph, query, k.saturating_sub(4), 96, context)?;
    let cells = edge_cells::initial_cells(&ranked, context)?;
    let count = || match context.is_metered() {
        true => context.measure(|stats| {
            total(EdgeCounter::new(&ranked, cells.clone(), kind, k, stats), scheduler.join())
        }),
        false => total(EdgeCounter::new(&ranked, cells.clone(), kind, k, ()), scheduler.join()),
    };
    scheduler.on_each_thread(count).map(sum)
}

/// The length of the listing.
pub fn by_listing(graph: &Graph, query: Query, context: RunContext) -> Result<u128, RunError> {
    let listing = Listing::new(graph, query, context)?;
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
fn total<S: Search>(mut counter: S, share: Worker) -> u128 {
    // A counter breaks only once its count is saturated, which the sum will show.
    let _ = gen_ins(&mut counter, share);
    counter.found()
}

fn sum(parts: Vec<u128>) -> u128 {
    parts.into_iter().fold(0, u128::saturating_add)
}
