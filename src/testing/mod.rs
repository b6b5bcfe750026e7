//! What the unit tests share: graphs to try, brute force to compare with, and ways to run a search.

pub mod brute_force;
pub mod families;
pub mod graphs;
pub mod patterns;

use std::ops::ControlFlow::{self, Continue};

use proptest::test_runner::{Config, RngSeed};

use crate::enumerate::{FromFn, Item, Kind, Listing, Query};
use crate::graph::Graph;
use crate::run::{Monitor, RunContext, Stats};

pub const KINDS: [Kind; 3] = [Kind::Vertex, Kind::Edge, Kind::Tree];

/// The same `cases` on every run.
pub fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(2024), failure_persistence: None, ..Config::default() }
}

pub fn query(kind: Kind, k: usize) -> Query {
    Query { kind, k, containing: None, directed: false, colored: false }
}

/// Does `work` under `context`, and returns the steps it took too.
pub fn metered<T>(context: RunContext, work: impl FnOnce(RunContext) -> T) -> (T, Stats) {
    let monitor = Monitor::new().metered();
    (work(RunContext { monitor: Some(&monitor), ..context }), monitor.stats().unwrap())
}

/// Gives the calling thread's share of `listing` to `visit`.
pub fn feed(listing: &Listing, visit: impl FnMut(&[Item], &[Item]) -> ControlFlow<()>) -> ControlFlow<()> {
    listing.feed(&mut FromFn(visit))
}

/// The listing of a graph with at most 64 items, each graphlet a set of bits, sorted.
pub fn list(graph: &Graph, query: Query, context: RunContext, stats: &mut Stats) -> Vec<u64> {
    let (parts, part) = metered(context, |context| {
        let listing = Listing::new(graph, query, context).unwrap();
        listing.on_each_thread(|| {
            let mut found = Vec::new();
            let flow = feed(&listing, |chosen, lasts| {
                assert_eq!(chosen.len() + 1, query.k);
                assert!(!lasts.is_empty());
                let shared: u64 = chosen.iter().map(|item| 1 << item).sum();
                found.extend(lasts.iter().map(|last| shared + (1 << last)));
                Continue(())
            });
            assert!(flow.is_continue());
            found
        })
    });
    stats.absorb(&part);
    let mut found = parts.unwrap().concat();
    found.sort_unstable();
    found
}

/// The length of a listing, and the steps it took.
pub fn measure(graph: &Graph, query: Query) -> (u128, Stats) {
    metered(RunContext::SERIAL, |context| {
        let mut found = 0;
        let flow = feed(&Listing::new(graph, query, context).unwrap(), |_, lasts| {
            found += lasts.len() as u128;
            Continue(())
        });
        assert!(flow.is_continue());
        found
    })
}
