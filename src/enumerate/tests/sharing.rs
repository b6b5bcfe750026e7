//! Threads and shards divide the listing, and change nothing in it.

use std::ops::ControlFlow::{Break, Continue};
use std::sync::Barrier;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use proptest::prelude::*;

use crate::enumerate::listing::Listing;
use crate::enumerate::query::{Item, Kind, Query};
use crate::graph::Graph;
use crate::run::{Monitor, RunContext, Shard, Stats};
use crate::testing::graphs::{graph, tangled};
use crate::testing::{KINDS, families, feed, list, measure, query, seeded};

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn shards_partition_the_listing_whatever_the_threads(edges in tangled(22, 12), k in 1..8usize, count in 1..7u32, anchored: bool) {
        let graph = graph(&edges);
        for kind in KINDS {
            let query = Query { kind, k, containing: graph.vertices().next().filter(|_| anchored), directed: false, colored: false };
            let run = |shard, threads| list(&graph, query, RunContext { threads, shard, ..RunContext::SERIAL }, &mut Stats::default());
            let mut together = Vec::new();
            for shard in (0..count).map(|index| Shard { index, count }) {
                let part = run(shard, 1);
                prop_assert_eq!(&run(shard, 4), &part);
                together.extend(part);
            }
            together.sort_unstable();
            prop_assert_eq!(together, run(Shard::WHOLE, 1));
        }
    }
}

#[test]
fn shards_divide_a_long_frontier_even_at_the_last_two_levels() {
    let graph = graph(&families::two_hubs(1200));
    for (kind, k) in KINDS.into_iter().zip([3, 2, 2]) {
        let query = Query { kind, k, containing: Some(0), directed: false, colored: false };
        let lengths = shard_lengths(&graph, query);
        assert_eq!(lengths.iter().sum::<usize>() as u128, measure(&graph, query).0);
        assert!(lengths.iter().all(|&length| length > 1200 * 1199 / 2 / 16), "{kind:?}: {lengths:?}");
    }
}

fn shard_lengths(graph: &Graph, query: Query) -> [usize; 8] {
    std::array::from_fn(|index| {
        let listing = Listing::new(
            graph,
            query,
            RunContext { shard: Shard { index: index as u32, count: 8 }, ..RunContext::SERIAL },
        )
        .unwrap();
        let mut found = 0;
        let _ = feed(&listing, |_, lasts| {
            found += lasts.len();
            Continue(())
        });
        found
    })
}

/// The query has one root, so any sharing happens below it.
fn around_a_hub(kind: Kind) -> Query {
    Query { kind, k: 4, containing: Some(60), directed: false, colored: false }
}

fn assert_both_threads_work(graph: &Graph, query: Query) {
    let listing = Listing::new(graph, query, RunContext { threads: 2, ..RunContext::SERIAL }).unwrap();
    let (started, working) = (Barrier::new(2), AtomicUsize::new(0));
    let parts = listing
        .on_each_thread(|| {
            let mut found = 0;
            started.wait();
            let _ = feed(&listing, |_, lasts| {
                working.fetch_add(usize::from(found == 0), Relaxed);
                found += lasts.len() as u128;
                // Alone, dawdle, so that the other thread has all the time it needs to ask.
                if working.load(Relaxed) < 2 {
                    std::thread::sleep(std::time::Duration::from_millis(2));
                }
                Continue(())
            });
            found
        })
        .unwrap();
    assert!(parts.iter().all(|&found| found > 0), "{query:?}: {parts:?}");
    assert_eq!(parts.iter().sum::<u128>(), measure(graph, query).0);
}

#[test]
fn a_second_thread_gets_work_from_below_the_only_root() {
    let graph = graph(&families::wheel(60));
    for kind in KINDS {
        assert_both_threads_work(&graph, around_a_hub(kind));
    }
}

#[test]
fn a_second_thread_gets_work_even_at_the_last_two_levels() {
    let graph = graph(&families::wheel(1000));
    for (kind, k) in KINDS.into_iter().zip([3, 2, 2]) {
        assert_both_threads_work(
            &graph,
            Query { kind, k, containing: Some(1000), directed: false, colored: false },
        );
    }
}

#[test]
fn shards_share_a_hub_evenly() {
    let graph = graph(&families::wheel(60));
    for kind in KINDS {
        let lengths = shard_lengths(&graph, around_a_hub(kind));
        assert!(
            2 * 8 * lengths.iter().max().unwrap() <= 3 * lengths.iter().sum::<usize>(),
            "{kind:?}: {lengths:?}"
        );
    }
}

#[test]
fn one_sink_stops_every_thread() {
    // The whole listing would take for ever.
    let graph = graph(&families::clique(60));
    let listing =
        Listing::new(&graph, query(Kind::Vertex, 30), RunContext { threads: 4, ..RunContext::SERIAL })
            .unwrap();
    let batches = AtomicUsize::new(0);
    let stop_once =
        |_: &[Item], _: &[Item]| if batches.fetch_add(1, Relaxed) == 1000 { Break(()) } else { Continue(()) };
    assert_eq!(listing.on_each_thread(|| feed(&listing, stop_once)).unwrap(), [Break(()); 4]);
}

#[test]
fn progress_ends_at_the_whole() {
    let (graph, monitor) = (graph(&families::preferential(300, 2)), Monitor::new());
    let listing = Listing::new(
        &graph,
        query(Kind::Vertex, 5),
        RunContext { threads: 3, monitor: Some(&monitor), ..RunContext::SERIAL },
    )
    .unwrap();
    listing.on_each_thread(|| feed(&listing, |_, _| Continue(()))).unwrap();
    assert_eq!(monitor.progress().graphlets(), measure(&graph, query(Kind::Vertex, 5)).0);
    assert!((monitor.progress().fraction - 1.0).abs() < 1e-9, "{:?}", monitor.progress());
}
