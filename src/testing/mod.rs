//! What the unit tests share: graphs to try, brute force to compare with, and ways to run a search.

pub mod brute_force;
pub mod families;
pub mod graphs;

use std::ops::ControlFlow::Continue;

use proptest::test_runner::{Config, RngSeed};

use crate::enumerate::{FromFn, Item, Kind, Listing, Metered, Plan, Query};
use crate::graph::Graph;
use crate::meter::Stats;

pub const KINDS: [Kind; 3] = [Kind::Vertex, Kind::Edge, Kind::Tree];

/// The same `cases` on every run.
pub fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(2024), failure_persistence: None, ..Config::default() }
}

pub fn query(kind: Kind, k: usize) -> Query {
    Query { kind, k, containing: None }
}

/// The listing of a graph with at most 64 items, each graphlet a set of bits, sorted.
pub fn list(graph: &Graph, query: Query, plan: Plan, stats: &mut Stats) -> Vec<u64> {
    let listing = Listing::new(graph, query, plan);
    let parts = listing.on_each_thread(stats, |meter| {
        let mut found = Vec::new();
        let sink = FromFn(|chosen: &[Item], lasts: &[Item]| {
            assert_eq!(chosen.len() + 1, query.k);
            assert!(!lasts.is_empty());
            let shared: u64 = chosen.iter().map(|item| 1 << item).sum();
            found.extend(lasts.iter().map(|last| shared + (1 << last)));
            Continue(())
        });
        assert!(listing.feed(Metered { sink, meter }).is_continue());
        found
    });
    let mut found = parts.concat();
    found.sort_unstable();
    found
}

/// The length of a listing, and the steps it took.
pub fn measure(graph: &Graph, query: Query) -> (u128, Stats) {
    let (mut found, mut stats) = (0, Stats::default());
    let sink = FromFn(|_: &[Item], lasts: &[Item]| {
        found += lasts.len() as u128;
        Continue(())
    });
    assert!(Listing::new(graph, query, Plan::SERIAL).feed(Metered { sink, meter: &mut stats }).is_continue());
    (found, stats)
}
