//! Matching and tagging against brute force.

use std::ops::ControlFlow::Continue;

use proptest::prelude::*;

use crate::enumerate::{FromFn, Item, Kind, Listing, Query};
use crate::graph::Graph;
use crate::matching::{Counting, Wanted, on_each_thread};
use crate::run::{RunContext, Shard};
use crate::shape::{Selection, Shape, shapes_spelled};
use crate::tagging::Tagger;
use crate::testing::brute_force::{self, by_shape};
use crate::testing::graphs::{digraph, graph, tangled};
use crate::testing::{KINDS, families, feed, metered, seeded};

fn matches(graph: &Graph, query: Query, shapes: &[Shape], shards: u32) -> Vec<u64> {
    let mut found = Vec::new();
    for index in 0..shards {
        let context = RunContext {
            threads: 1 + index as usize % 2,
            shard: Shard { index, count: shards },
            ..RunContext::SERIAL
        };
        let parts = on_each_thread(graph, query, Some(&shapes.into()), context, |feed| {
            let mut found = Vec::new();
            let _ = feed(&mut FromFn(|chosen: &[Item], lasts: &[Item]| {
                assert_eq!(chosen.len() + 1, query.k);
                found.extend(
                    lasts
                        .iter()
                        .map(|last| chosen.iter().chain([last]).map(|item| 1u64 << item).sum::<u64>()),
                );
                Continue(())
            }));
            found
        });
        found.extend(parts.unwrap().concat());
    }
    found.sort_unstable();
    found
}

fn counted(graph: &Graph, query: Query, shapes: &Selection, context: RunContext) -> Vec<u128> {
    let wanted = Wanted::of_selection(graph, query, shapes);
    Counting::new(graph, (&wanted, &[]), query.containing, f64::INFINITY, context)
        .unwrap()
        .counts(context)
        .unwrap()
}

fn assert_matches_and_tags(graph: &Graph, query: Query, shards: u32) {
    let mut groups = Vec::from_iter(by_shape(graph, query));
    groups.sort_by_key(|(shape, _)| shape.to_string());
    for (shape, expected) in &groups {
        assert_eq!(&matches(graph, query, &[*shape], shards), expected, "{shape}, {query:?}");
    }
    let (shapes, counts): (Vec<_>, Vec<_>) =
        groups.iter().map(|(shape, all)| (*shape, all.len() as u128)).unzip();
    assert_eq!(counted(graph, query, &shapes[..].into(), RunContext::SERIAL), counts);

    let mut tagger = Tagger::new(graph, query);
    let _ = feed(&Listing::new(graph, query, RunContext::SERIAL).unwrap(), |chosen, lasts| {
        let mut tags = vec![0; lasts.len()];
        tagger.follow(chosen);
        tagger.tag(lasts, &mut tags);
        for (last, tag) in lasts.iter().zip(tags) {
            let graphlet = chosen.iter().chain([last]).map(|item| 1 << item).sum();
            assert_eq!(tagger.trie.shapes[tag as usize], brute_force::shape(graph, query, graphlet));
        }
        Continue(())
    });
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn sparse_graphs(edges in tangled(11, 4), k in 2..=10usize, shards in 1..4u32, anchored: bool) {
        let graph = graph(&edges);
        for kind in KINDS {
            let containing = graph.vertices().last().filter(|_| anchored);
            assert_matches_and_tags(&graph, Query { containing, ..Query::all(kind, k - usize::from(kind != Kind::Vertex)) }, shards);
        }
    }

    #[test]
    fn dense_graphs(edges in tangled(10, 40), small in tangled(6, 12), k in 2..=7usize) {
        assert_matches_and_tags(&graph(&edges), Query::all(Kind::Vertex, k), 1);
        assert_matches_and_tags(&graph(&small), Query::all(Kind::Edge, k), 1);
    }

    #[test]
    fn directed_graphs(arcs in tangled(10, 40), k in 2..=7usize, shards in 1..3u32, anchored: bool) {
        let query = Query { kind: Kind::Vertex, k, containing: anchored.then_some(1), directed: true, colored: false };
        assert_matches_and_tags(&digraph(10, &arcs), query, shards);
    }
}

/// Both graphs have over 10^13 graphlets of this size.
#[test]
fn a_rare_shape_costs_far_less_than_the_listing() {
    let query = Query::all(Kind::Vertex, 6);
    let with_clique = [families::star(2000), families::clique(9)].concat();
    let with_cycle = [
        families::preferential(20_000, 1),
        families::star(2000),
        vec![[0, 30_000], [30_004, 0]],
        (30_000..30_004).map(|v| [v, v + 1]).collect(),
    ]
    .concat();
    for (edges, name, least) in [(with_clique, "clique", 84), (with_cycle, "cycle", 1)] {
        let (graph, shapes) = (graph(&edges), query.among(&shapes_spelled(name, false).unwrap()[..].into()));
        let (counts, stats) = metered(RunContext::SERIAL, |context| counted(&graph, query, &shapes, context));
        assert!(
            counts[0] >= least && stats.steps < 30_000_000,
            "{name}: {counts:?} in {} steps",
            stats.steps
        );
    }
}
