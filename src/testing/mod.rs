//! Support for the unit tests of all modules.
//!
//! | file | has |
//! | --- | --- |
//! | `families.rs` | the edge lists of paths, cliques, grids and other well-known graphs |
//! | `graphs.rs` | constructors of graphs, all small graphs, and random ones |
//! | `brute_force.rs` | graphlets and their shapes, by trying every subset |
//! | `patterns.rs` | random patterns, and their matches by trying every map |
//!
//! This file has shortcuts for running a search. A *graphlet* is a connected subgraph of k *items*: vertices, or else
//! edges. A *listing* delivers them in batches, each of k - 1 chosen items and a list of alternatives for the last.
//! *Steps* are the searches' own count of their basic operations, by which tests bound the work without a clock.

pub mod brute_force;
pub mod families;
pub mod graphs;
pub mod patterns;

use std::ops::ControlFlow::{self, Continue};

use proptest::test_runner::{Config, RngSeed};

use crate::enumerate::{FromFn, GraphletListing, Item, Kind, Query};
use crate::graph::Graph;
use crate::run::{Monitor, RunContext, Stats};

/// Every kind of graphlet. Some tests zip this with their expected values, so the order matters.
pub const KINDS: [Kind; 3] = [Kind::Vertex, Kind::Edge, Kind::Tree];

/// Returns a proptest configuration with this number of `cases` and a fixed seed, so that every run tries the same
/// ones.
pub fn seeded_config(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(2024), failure_persistence: None, ..Config::default() }
}

/// Returns the query for all graphlets of one kind and size, without directions or colours.
pub fn query(kind: Kind, k: usize) -> Query {
    Query::all(kind, k)
}

/// Runs `work` with `context` and a new monitor that counts steps. Returns the result and the counters.
pub fn run_metered<T>(context: RunContext, work: impl FnOnce(RunContext) -> T) -> (T, Stats) {
    let monitor = Monitor::new().metered();
    let result = work(RunContext { monitor: Some(&monitor), ..context });
    (result, monitor.stats().unwrap())
}

/// Calls `visit(chosen, lasts)` for each batch of `listing` that the calling thread finds, until `visit` breaks.
pub fn for_each_batch(
    listing: &GraphletListing,
    visit: impl FnMut(&[Item], &[Item]) -> ControlFlow<()>,
) -> ControlFlow<()> {
    listing.feed(&mut FromFn(visit))
}

/// Lists the graphlets of `query` on the threads of `context`, and adds the run's counters to `stats`.
///
/// Returns each graphlet as a bit set of its items, of which `graph` must have at most 64. The list is sorted but not
/// deduplicated, so that a graphlet that is found twice shows.
pub fn list_as_bit_sets(graph: &Graph, query: Query, context: RunContext, stats: &mut Stats) -> Vec<u64> {
    let (lists_by_thread, run_stats) = run_metered(context, |context| {
        let listing = GraphletListing::new(graph, query, context).unwrap();
        listing.on_each_thread(|| {
            let mut graphlets = Vec::new();
            let flow = for_each_batch(&listing, |chosen, lasts| {
                assert_eq!(chosen.len() + 1, query.k);
                assert!(!lasts.is_empty());
                // A sum rather than an OR, so that a repeated item gives a wrong set instead of going unnoticed.
                let chosen_set: u64 = chosen.iter().map(|item| 1 << item).sum();
                graphlets.extend(lasts.iter().map(|last| chosen_set + (1 << last)));
                Continue(())
            });
            assert!(flow.is_continue());
            graphlets
        })
    });
    stats.merge(&run_stats);
    let mut graphlets = lists_by_thread.unwrap().concat();
    graphlets.sort_unstable();
    graphlets
}

/// Lists the graphlets of `query` on one thread. Returns their number, and the run's counters.
pub fn measure_listing(graph: &Graph, query: Query) -> (u128, Stats) {
    run_metered(RunContext::SERIAL, |context| {
        let mut count = 0;
        let flow = for_each_batch(&GraphletListing::new(graph, query, context).unwrap(), |_, lasts| {
            count += lasts.len() as u128;
            Continue(())
        });
        assert!(flow.is_continue());
        count
    })
}
