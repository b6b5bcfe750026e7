//! Tests of the two ways to find the graphlets (small connected subgraphs) of a given *shape*, or isomorphism class,
//! against brute force: *matching* searches for that shape alone, and *tagging* classifies each graphlet of a full
//! listing.
//!
//! A graphlet is made of *items*, which are vertex ids or edge ids according to the query's kind. The random graphs
//! have at most 64 items, so a graphlet is a `u64` bit set. Listings arrive in batches: some shared items, and a list
//! of last items that each complete them. A *shard* is one of several separately run parts of a job.

use std::ops::ControlFlow::Continue;

use proptest::prelude::*;

use crate::enumerate::{FromFn, GraphletListing, Item, Kind, Query};
use crate::graph::Graph;
use crate::matching::{CostLimits, MatchCountPlan, MatchTarget, feed_each_thread};
use crate::run::{RunContext, Shard};
use crate::shape::{Selection, Shape, parse_shapes};
use crate::tagging::Tagger;
use crate::testing::brute_force::{self, graphlets_by_shape};
use crate::testing::graphs::{digraph, forest_with_extra_edges, graph};
use crate::testing::{KINDS, families, for_each_batch, run_metered, seeded_config};

/// Returns the graphlet that consists of `shared_items` and `last`.
fn item_set(shared_items: &[Item], last: Item) -> u64 {
    shared_items.iter().chain([&last]).map(|item| 1u64 << item).sum()
}

/// Lists the graphlets of `shapes` by matching, in `shard_count` shards of one or two threads, and returns them sorted.
fn list_by_matching(graph: &Graph, query: Query, shapes: &[Shape], shard_count: u32) -> Vec<u64> {
    let mut graphlets = Vec::new();
    for index in 0..shard_count {
        let context = RunContext {
            threads: 1 + index as usize % 2,
            shard: Shard { index, count: shard_count },
            ..RunContext::SERIAL
        };
        let per_thread = feed_each_thread(graph, query, Some(&shapes.into()), context, |feed| {
            let mut found = Vec::new();
            let _ = feed(&mut FromFn(|shared_items: &[Item], last_items: &[Item]| {
                assert_eq!(shared_items.len() + 1, query.k);
                found.extend(last_items.iter().map(|&last| item_set(shared_items, last)));
                Continue(())
            }));
            found
        });
        graphlets.extend(per_thread.unwrap().concat());
    }
    graphlets.sort_unstable();
    graphlets
}

/// Returns the number of graphlets of each of the `shapes`, counted by matching.
fn count_by_matching(graph: &Graph, query: Query, shapes: &Selection, context: RunContext) -> Vec<u128> {
    let targets = MatchTarget::from_selection(graph, query, shapes);
    let plan =
        MatchCountPlan::new(graph, (&targets, &[]), query.containing, CostLimits::NONE, context).unwrap();
    plan.counts(context).unwrap()
}

/// Checks the listing and the count of every shape that occurs in `graph`, and the tag of every graphlet.
fn assert_matching_and_tagging_are_exact(graph: &Graph, query: Query, shard_count: u32) {
    let mut expected_by_shape = Vec::from_iter(graphlets_by_shape(graph, query));
    expected_by_shape.sort_by_key(|(shape, _)| shape.to_string());
    for (shape, expected) in &expected_by_shape {
        assert_eq!(&list_by_matching(graph, query, &[*shape], shard_count), expected, "{shape}, {query:?}");
    }
    let (shapes, counts): (Vec<_>, Vec<_>) =
        expected_by_shape.iter().map(|(shape, graphlets)| (*shape, graphlets.len() as u128)).unzip();
    assert_eq!(count_by_matching(graph, query, &shapes[..].into(), RunContext::SERIAL), counts);

    // A tag is an index into the tagger's list of shapes.
    let mut tagger = Tagger::new(graph, query);
    let _ = for_each_batch(
        &GraphletListing::new(graph, query, RunContext::SERIAL).unwrap(),
        |shared_items, last_items| {
            let mut tags = vec![0; last_items.len()];
            tagger.set_chosen(shared_items);
            tagger.tag(last_items, &mut tags);
            for (&last, tag) in last_items.iter().zip(tags) {
                let graphlet = item_set(shared_items, last);
                assert_eq!(tagger.trie.shapes[tag as usize], brute_force::shape(graph, query, graphlet));
            }
            Continue(())
        },
    );
}

// The graphs are random forests with extra edges; the generator's arguments limit the vertices and the extra edges. If
// `has_fixed_vertex` is set, the query is only for the graphlets that contain one particular vertex.
proptest! {
    #![proptest_config(seeded_config(100))]

    #[test]
    fn shapes_of_every_kind_in_sparse_graphs(
        edges in forest_with_extra_edges(11, 4),
        vertex_count in 2..=10usize,
        shard_count in 1..4u32,
        has_fixed_vertex: bool,
    ) {
        let graph = graph(&edges);
        for kind in KINDS {
            let containing = graph.vertices().last().filter(|_| has_fixed_vertex);
            // The other kinds measure size in edges, and this many edges reach at most `vertex_count` vertices.
            let k = if kind == Kind::Vertex { vertex_count } else { vertex_count - 1 };
            assert_matching_and_tagging_are_exact(&graph, Query { containing, ..Query::all(kind, k) }, shard_count);
        }
    }

    #[test]
    fn shapes_in_dense_graphs(edges in forest_with_extra_edges(10, 40), fewer_edges in forest_with_extra_edges(6, 12), k in 2..=7usize) {
        assert_matching_and_tagging_are_exact(&graph(&edges), Query::all(Kind::Vertex, k), 1);
        assert_matching_and_tagging_are_exact(&graph(&fewer_edges), Query::all(Kind::Edge, k), 1);
    }

    #[test]
    fn shapes_in_directed_graphs(
        arcs in forest_with_extra_edges(10, 40),
        k in 2..=7usize,
        shard_count in 1..3u32,
        has_fixed_vertex: bool,
    ) {
        let containing = has_fixed_vertex.then_some(1);
        let query = Query { kind: Kind::Vertex, k, containing, directed: true, colored: false };
        assert_matching_and_tagging_are_exact(&digraph(10, &arcs), query, shard_count);
    }
}

/// A hub with 2000 leaves gives both graphs over 10^13 graphlets of six vertices, so the limit on steps can be met only
/// by skipping the shapes that were not asked for.
#[test]
fn a_rare_shape_costs_far_less_than_the_listing() {
    let query = Query::all(Kind::Vertex, 6);
    // A 9-clique contains C(9, 6) = 84 cliques of six vertices.
    let with_clique = [families::star(2000), families::clique(9)].concat();
    // The last two parts add an induced 6-cycle through vertex 0 and the vertices 30,000 to 30,004.
    let with_cycle = [
        families::preferential(20_000, 1),
        families::star(2000),
        vec![[0, 30_000], [30_004, 0]],
        (30_000..30_004).map(|v| [v, v + 1]).collect(),
    ]
    .concat();
    for (edges, name, min_count) in [(with_clique, "clique", 84), (with_cycle, "cycle", 1)] {
        let graph = graph(&edges);
        let shapes = query.applicable_shapes(&parse_shapes(name, false).unwrap()[..].into());
        let (counts, stats) =
            run_metered(RunContext::SERIAL, |context| count_by_matching(&graph, query, &shapes, context));
        assert!(
            counts[0] >= min_count && stats.steps < 30_000_000,
            "{name}: {counts:?} in {} steps",
            stats.steps
        );
    }
}
