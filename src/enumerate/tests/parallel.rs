//! Tests that threads and shards divide a listing fairly, and do not change its contents.
//!
//! A listing outputs *graphlets*, the connected subgraphs of size k. Threads share one scheduler and steal work from
//! each other. A *shard* is one of several independent runs that each compute a fixed part of the listing.
//!
//! The hard case is a query with `containing` set. Its search tree has a single *root*, that vertex, so the work has to
//! be divided further down. `KINDS` is `[Vertex, Edge, Tree]`. A test's sink is a closure that gets a batch of
//! graphlets, one for each item of its second argument, `lasts`.

use std::ops::ControlFlow::{Break, Continue};
use std::sync::Barrier;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use proptest::prelude::*;

use crate::enumerate::listing::GraphletListing;
use crate::enumerate::query::{Item, Kind, Query};
use crate::graph::{Graph, Vertex};
use crate::run::{Monitor, RunContext, Shard, Stats};
use crate::testing::graphs::{forest_with_extra_edges, graph};
use crate::testing::{
    KINDS, families, for_each_batch, list_as_bit_sets, measure_listing, query, seeded_config,
};

/// The number of shards in the tests of balance.
const SHARD_COUNT: usize = 8;

/// For each kind, the k at which two vertices or edges remain to be chosen after a `containing` vertex. The search then
/// does not branch, and can only be divided by cutting the list of the vertex's neighbours into ranges
/// (`../slices.rs`).
const TWO_LEVEL_SIZES: [(Kind, usize); 3] = [(Kind::Vertex, 3), (Kind::Edge, 2), (Kind::Tree, 2)];

fn query_containing(vertex: Vertex, kind: Kind, k: usize) -> Query {
    Query { containing: Some(vertex), ..Query::all(kind, k) }
}

/// Returns the number of graphlets that one thread lists without shards.
fn serial_count(graph: &Graph, query: Query) -> u128 {
    let (count, _stats) = measure_listing(graph, query);
    count
}

/// Returns the number of graphlets that each shard lists.
fn counts_by_shard(graph: &Graph, query: Query) -> [usize; SHARD_COUNT] {
    std::array::from_fn(|index| {
        let shard = Shard { index: index as u32, count: SHARD_COUNT as u32 };
        let listing = GraphletListing::new(graph, query, RunContext { shard, ..RunContext::SERIAL }).unwrap();
        let mut count = 0;
        let _ = for_each_batch(&listing, |_, lasts| {
            count += lasts.len();
            Continue(())
        });
        count
    })
}

/// Lists on two threads, and asserts that each gets some graphlets and that the total is right.
fn assert_both_threads_get_work(graph: &Graph, query: Query) {
    let listing =
        GraphletListing::new(graph, query, RunContext { threads: 2, ..RunContext::SERIAL }).unwrap();
    let both_started = Barrier::new(2);
    let threads_with_work = AtomicUsize::new(0);
    let counts = listing
        .on_each_thread(|| {
            let mut count = 0;
            both_started.wait();
            let _ = for_each_batch(&listing, |_, lasts| {
                if count == 0 {
                    threads_with_work.fetch_add(1, Relaxed);
                }
                count += lasts.len() as u128;
                // Slow down until the other thread has work too, so that this one cannot finish everything first.
                if threads_with_work.load(Relaxed) < 2 {
                    std::thread::sleep(std::time::Duration::from_millis(2));
                }
                Continue(())
            });
            count
        })
        .unwrap();
    assert!(counts.iter().all(|&count| count > 0), "{query:?}: {counts:?}");
    assert_eq!(counts.iter().sum::<u128>(), serial_count(graph, query));
}

proptest! {
    #![proptest_config(seeded_config(60))]

    /// Each graph is a random forest with a few extra edges, and so is rich in bridges and articulation points.
    #[test]
    fn shards_partition_the_listing_with_any_thread_count(
        edges in forest_with_extra_edges(22, 12),
        k in 1..8usize,
        shard_count in 1..7u32,
        has_required_vertex: bool,
    ) {
        let graph = graph(&edges);
        for kind in KINDS {
            let containing = graph.vertices().next().filter(|_| has_required_vertex);
            let query = Query { containing, ..Query::all(kind, k) };
            let sorted_listing = |shard, threads| {
                list_as_bit_sets(&graph, query, RunContext { threads, shard, ..RunContext::SERIAL }, &mut Stats::default())
            };
            let mut all_shards = Vec::new();
            for index in 0..shard_count {
                let shard = Shard { index, count: shard_count };
                let on_one_thread = sorted_listing(shard, 1);
                prop_assert_eq!(&sorted_listing(shard, 4), &on_one_thread);
                all_shards.extend(on_one_thread);
            }
            all_shards.sort_unstable();
            prop_assert_eq!(all_shards, sorted_listing(Shard::WHOLE, 1));
        }
    }
}

/// The graph is K(2, 1200), and vertex 0 is one of its hubs. Each shard must get more than half of an even share of the
/// pairs of the hub's neighbours.
#[test]
fn shards_divide_a_search_of_only_two_levels() {
    let graph = graph(&families::two_hubs(1200));
    let neighbor_pairs = 1200 * 1199 / 2;
    for (kind, k) in TWO_LEVEL_SIZES {
        let query = query_containing(0, kind, k);
        let counts = counts_by_shard(&graph, query);
        assert_eq!(counts.iter().sum::<usize>() as u128, serial_count(&graph, query));
        assert!(
            counts.iter().all(|&count| count > neighbor_pairs / (2 * SHARD_COUNT)),
            "{kind:?}: {counts:?}"
        );
    }
}

/// The hub of `wheel(n)` is vertex `n`.
#[test]
fn a_second_thread_steals_work_below_the_only_root() {
    let graph = graph(&families::wheel(60));
    for kind in KINDS {
        assert_both_threads_get_work(&graph, query_containing(60, kind, 4));
    }
}

#[test]
fn a_second_thread_steals_work_from_a_search_of_only_two_levels() {
    let graph = graph(&families::wheel(1000));
    for (kind, k) in TWO_LEVEL_SIZES {
        assert_both_threads_get_work(&graph, query_containing(1000, kind, k));
    }
}

/// The largest shard may have at most 1.5 times the mean.
#[test]
fn shards_divide_the_graphlets_at_a_hub_evenly() {
    let graph = graph(&families::wheel(60));
    for kind in KINDS {
        let counts = counts_by_shard(&graph, query_containing(60, kind, 4));
        let largest = counts.iter().max().unwrap();
        let total: usize = counts.iter().sum();
        assert!(2 * SHARD_COUNT * largest <= 3 * total, "{kind:?}: {counts:?}");
    }
}

/// Exactly one call of a sink breaks. The listing has over 10¹⁷ graphlets, so a thread that went on would hang the
/// test.
#[test]
fn a_break_in_one_sink_stops_every_thread() {
    let graph = graph(&families::clique(60));
    let context = RunContext { threads: 4, ..RunContext::SERIAL };
    let listing = GraphletListing::new(&graph, query(Kind::Vertex, 30), context).unwrap();
    let calls = AtomicUsize::new(0);
    let break_once = |_: &[Item], _: &[Item]| {
        let earlier_calls = calls.fetch_add(1, Relaxed);
        if earlier_calls == 1000 { Break(()) } else { Continue(()) }
    };
    assert_eq!(listing.on_each_thread(|| for_each_batch(&listing, break_once)).unwrap(), [Break(()); 4]);
}

#[test]
fn progress_of_all_threads_adds_up_to_the_whole_listing() {
    let graph = graph(&families::preferential(300, 2));
    let query = query(Kind::Vertex, 5);
    let monitor = Monitor::new();
    let context = RunContext { threads: 3, monitor: Some(&monitor), ..RunContext::SERIAL };
    let listing = GraphletListing::new(&graph, query, context).unwrap();
    listing.on_each_thread(|| for_each_batch(&listing, |_, _| Continue(()))).unwrap();
    assert_eq!(monitor.progress().graphlets(), serial_count(&graph, query));
    assert!((monitor.progress().fraction - 1.0).abs() < 1e-9, "{:?}", monitor.progress());
}
