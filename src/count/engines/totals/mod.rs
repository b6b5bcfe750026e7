//! Counting the graphlets (connected subgraphs) of one size k, without telling their shapes apart.
//!
//! The planner calls one of the three functions here. The first two search only to within three vertices or four
//! edges of size k, and get the rest from closed formulas over sums that they update incrementally.
//!
//! | counts | search | state of each vertex | formulas |
//! | --- | --- | --- | --- |
//! | connected induced subgraphs on k vertices | `vertex.rs` | `vertex_state.rs`, `triangles.rs` | `vertex_sums.rs` |
//! | connected sets of k edges, or trees | `edge.rs` | `edge_state.rs` | `edge_sums.rs` |
//!
//! Both searches prune dead ends with `bounded_bfs.rs`, and take interchangeable vertices together with `twins.rs`.
//!
//! A count that does not fit in 128 bits comes back as `u128::MAX`, which the caller turns into an error. A shard (one
//! part of a divided run) gets only its own part of the count.

mod bounded_bfs;
mod edge;
mod edge_state;
mod edge_sums;
mod triangles;
mod twins;
mod vertex;
mod vertex_state;
mod vertex_sums;

use std::ops::ControlFlow::Continue;

use super::setup::prepare_search;
use crate::diagnostic::RunError;
use crate::enumerate::{FromFn, GraphletListing, Item, Query, Search, gen_ins};
use crate::graph::Graph;
use crate::run::{ChargingMeter, RunContext, Worker};
pub use bounded_bfs::MAX_UNPRUNED_SIZE;
use edge::EdgeCounter;
use triangles::NeighborhoodMatrices;
pub use twins::{MAX_EXITS, MIN_TWINS};
use vertex::VertexCounter;

/// The part of k that a search does not branch on: the root and the last three vertices, or the last four edges.
const UNBRANCHED_SIZE: usize = 4;

/// Estimates of the memory that one thread of each search takes, for each vertex of the graph.
const VERTEX_SEARCH_BYTES_PER_VERTEX: usize = 48;
const EDGE_SEARCH_BYTES_PER_VERTEX: usize = 96;

/// For the planner's budget: the modelled nanoseconds of one step of each search, and of one batch of a listing.
const NS_PER_VERTEX_STEP: f64 = 1.8;
const NS_PER_EDGE_STEP: f64 = 2.0;
const NS_PER_BATCH: usize = 60;

/// Returns the number of connected induced subgraphs on `query.k` vertices.
pub fn count_by_vertex_sums(graph: &Graph, query: Query, context: RunContext) -> Result<u128, RunError> {
    let k = query.k;
    let levels = k.saturating_sub(UNBRANCHED_SIZE);
    let (ordered, scheduler) = prepare_search(graph, query, levels, VERTEX_SEARCH_BYTES_PER_VERTEX, context)?;
    // Triangles appear only in the formula for three vertices beside the root.
    let matrices = if k > 3 { Some(NeighborhoodMatrices::new(&ordered, context)?) } else { None };
    let matrices = matrices.as_ref();
    let count = || {
        context.measure(|stats| {
            let meter = ChargingMeter::new(stats, NS_PER_VERTEX_STEP, context.work_meter());
            run_counter(VertexCounter::new(&ordered, matrices, k, context, meter), scheduler.new_worker())
        })
    };
    scheduler.on_each_thread(count).map(saturating_sum)
}

/// Returns the number of connected sets of `query.k` edges, or only of the trees among them if `query.kind` says so.
pub fn count_by_edge_sums(graph: &Graph, query: Query, context: RunContext) -> Result<u128, RunError> {
    let Query { kind, k, .. } = query;
    let levels = k.saturating_sub(UNBRANCHED_SIZE);
    let (ordered, scheduler) = prepare_search(graph, query, levels, EDGE_SEARCH_BYTES_PER_VERTEX, context)?;
    let degrees = edge_state::initial_degrees(&ordered, context)?;
    let count = || {
        context.measure(|stats| {
            let meter = ChargingMeter::new(stats, NS_PER_EDGE_STEP, context.work_meter());
            run_counter(EdgeCounter::new(&ordered, degrees.clone(), kind, k, meter), scheduler.new_worker())
        })
    };
    scheduler.on_each_thread(count).map(saturating_sum)
}

/// Returns the number of graphlets of any kind by enumerating them all.
pub fn count_by_listing(graph: &Graph, query: Query, context: RunContext) -> Result<u128, RunError> {
    let listing = GraphletListing::new(graph, query, context)?;
    let count = || {
        let mut found = 0;
        let mut work = context.work_meter();
        // The graphlets of a batch share all items but one, so there is one graphlet for each last item.
        let _ = listing.feed(&mut FromFn(|_shared: &[Item], last_items: &[Item]| {
            found += last_items.len() as u128;
            work.add(NS_PER_BATCH);
            Continue(())
        }));
        found
    };
    listing.on_each_thread(count).map(saturating_sum)
}

/// Runs one thread's part of a search, and returns the number of graphlets that it counted.
///
/// The counters are inlined here and rely on population counts, which baseline x86-64 lacks. So this function is also
/// compiled for newer processors, and the version is chosen at run time.
#[multiversion::multiversion(targets("x86_64+popcnt+bmi1+bmi2"))]
fn run_counter<S: Search>(mut counter: S, worker: Worker) -> u128 {
    // A break needs no handling here: the sum shows a saturated count, and the scheduler reports a cancellation.
    let _ = gen_ins(&mut counter, worker);
    counter.found()
}

fn saturating_sum(thread_counts: Vec<u128>) -> u128 {
    thread_counts.into_iter().fold(0, u128::saturating_add)
}
