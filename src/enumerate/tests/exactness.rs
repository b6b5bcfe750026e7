//! Tests that a listing has every *graphlet* exactly once. A graphlet is a connected subgraph of size k: an induced one
//! on k vertices (`Vertex`), any with k edges (`Edge`), or a tree with k edges (`Tree`).
//!
//! Small graphs are compared with brute force. Each graphlet is a `u64` bit set of its vertex or edge ids, and the
//! listings are sorted lists of these, not sets, so that a duplicate shows. On larger graphs, the length of the listing
//! is compared with a formula. `KINDS` is `[Vertex, Edge, Tree]`, and arrays of three expected values follow that
//! order.

use proptest::prelude::*;

use crate::enumerate::query::Kind::{self, Edge, Tree, Vertex};
use crate::enumerate::query::Query;
use crate::graph::Graph;
use crate::run::{Event, RunContext, Stats};
use crate::testing::graphs::{all_graphs, forest_with_extra_edges, graph};
use crate::testing::{KINDS, brute_force, families, list_as_bit_sets, measure_listing, query, seeded_config};

/// A rare branch of an algorithm counts as covered if the tests take it more often than this.
const MIN_EVENT_OCCURRENCES: u64 = 100;

/// Asserts that the listing of `graph` equals brute force for every k. Adds the searches' statistics to `stats`.
fn assert_matches_brute_force(graph: &Graph, kind: Kind, stats: &mut Stats) {
    for (k, expected) in brute_force::graphlets_by_size(graph, kind).iter().enumerate() {
        assert_eq!(
            &list_as_bit_sets(graph, query(kind, k), RunContext::SERIAL, stats),
            expected,
            "{kind:?}, k = {k}, {:?}",
            graph.edges()
        );
    }
}

/// Compares with brute force on every graph of up to six vertices. Also asserts that these graphs cover the rare
/// branches of the algorithm that `events` name.
fn assert_exact_up_to_six_vertices(kind: Kind, events: &[Event]) {
    let mut stats = Stats::default();
    for graph in (0..=6).flat_map(all_graphs) {
        assert_matches_brute_force(&graph, kind, &mut stats);
    }
    for &event in events {
        assert!(stats.occurrences(event) > MIN_EVENT_OCCURRENCES, "{event:?} is hardly reached");
    }
}

#[test]
fn vertex_graphlets_match_brute_force_on_all_small_graphs() {
    assert_exact_up_to_six_vertices(Vertex, &[Event::LinEnumV]);
}

#[test]
fn edge_graphlets_match_brute_force_on_all_small_graphs() {
    assert_exact_up_to_six_vertices(Edge, &[Event::FarEdges, Event::MandatoryBridges, Event::HeavyEdge]);
}

#[test]
fn subtrees_match_brute_force_on_all_small_graphs() {
    assert_exact_up_to_six_vertices(Tree, &[Event::FarEdges, Event::MandatoryBridges, Event::HeavyEdge]);
}

// Each graph is a random forest with a few extra edges, and so is rich in bridges and articulation points.
proptest! {
    #![proptest_config(seeded_config(150))]

    #[test]
    fn listings_match_brute_force_on_random_sparse_graphs(edges in forest_with_extra_edges(13, 4)) {
        for kind in KINDS {
            assert_matches_brute_force(&graph(&edges), kind, &mut Stats::default());
        }
    }

    #[test]
    fn listing_with_a_required_vertex_equals_the_filtered_listing(edges in forest_with_extra_edges(10, 4)) {
        let graph = graph(&edges);
        for kind in KINDS {
            for (k, all) in brute_force::graphlets_by_size(&graph, kind).iter().enumerate() {
                for vertex in graph.vertices() {
                    let has_vertex = |&graphlet: &u64| brute_force::vertices(&graph, kind, graphlet) >> vertex & 1 == 1;
                    let query = Query { containing: Some(vertex), ..Query::all(kind, k) };
                    let listed = list_as_bit_sets(&graph, query, RunContext::SERIAL, &mut Stats::default());
                    prop_assert_eq!(listed, all.iter().copied().filter(has_vertex).collect::<Vec<_>>());
                }
            }
        }
    }
}

/// With at least `MIN_PAIRED_FRONTIER` candidates (16 in tests) for the last two vertices or edges, the search emits
/// them as `Pairs`. A hub of degree 18 gets there. The two extra edges add a cycle, and a vertex beyond the hub's
/// neighbours.
#[test]
fn pairs_around_a_hub_match_brute_force() {
    let mut edges = families::star(18);
    edges.extend([[3, 7], [7, 19]]);
    for kind in KINDS {
        assert_matches_brute_force(&graph(&edges), kind, &mut Stats::default());
    }
}

/// Returns the number of graphlets that the listing of the graph with these `edges` has.
fn listed_count(edges: &[[u32; 2]], kind: Kind, k: usize) -> u128 {
    let (count, _stats) = measure_listing(&graph(edges), query(kind, k));
    count
}

fn binomial(n: u128, r: u128) -> u128 {
    (0..r).fold(1, |value, i| value * (n - i) / (i + 1))
}

/// Every graphlet is a run of consecutive vertices or edges.
#[test]
fn counts_on_paths_and_cycles_match_formulas() {
    for k in [1, 2, 3, 17, 98, 99] {
        let edge_runs = 100 - k as u128;
        let on_path = KINDS.map(|kind| listed_count(&families::path(100), kind, k));
        assert_eq!(on_path, [edge_runs + 1, edge_runs, edge_runs]);
        assert_eq!(KINDS.map(|kind| listed_count(&families::cycle(100), kind, k)), [100; 3]);
    }
    // The whole cycle is one graphlet, but no tree.
    assert_eq!(KINDS.map(|kind| listed_count(&families::cycle(100), kind, 100)), [1, 1, 0]);
}

#[test]
fn counts_on_stars_and_two_hubs_match_formulas() {
    // A graphlet of a star is the centre with any k - 1 leaves, or any k edges.
    for (leaves, k) in [(18, 9), (18, 17), (300, 3), (300, 299)] {
        let n = u128::from(leaves);
        let r = k as u128;
        // The symmetry of the binomial coefficient avoids an overflow.
        let expected = [r - 1, r, r].map(|r| binomial(n, r.min(n - r)));
        assert_eq!(KINDS.map(|kind| listed_count(&families::star(leaves), kind, k)), expected);
    }
    // `two_hubs(300)` is K(2, 300). Its graphlets on four vertices are one hub with three others, or both with two.
    let stars = 2 * binomial(300, 3);
    let paths = 2 * 300 * 299;
    let four_cycles = binomial(300, 2);
    assert_eq!(listed_count(&families::two_hubs(300), Tree, 3), stars + paths);
    assert_eq!(listed_count(&families::two_hubs(300), Vertex, 4), stars + four_cycles);
}

#[test]
fn counts_on_cliques_match_formulas() {
    for k in 2..=8u32 {
        assert_eq!(listed_count(&families::clique(14), Vertex, k as usize), binomial(14, k.into()));
        // By Cayley's formula, each set of k vertices has k^(k - 2) spanning trees.
        assert_eq!(
            listed_count(&families::clique(8), Tree, k as usize - 1),
            binomial(8, k.into()) * u128::from(k).pow(k - 2)
        );
    }
    // There are 120 connected graphs with 7 edges on each of the 6 sets of five vertices, and 5700 on all six.
    assert_eq!(listed_count(&families::clique(6), Edge, 7), 6 * 120 + 5700);
}

/// A recursive search would overflow this thread's stack.
#[test]
fn a_huge_k_runs_on_a_small_call_stack() {
    const STACK_BYTES: usize = 64 << 10;
    let search = || {
        assert_eq!(KINDS.map(|kind| listed_count(&families::path(100_000), kind, 99_990)), [11, 10, 10]);
        // Each graphlet is the whole star but for one leaf.
        let star = families::star(2000);
        assert_eq!(
            [(Vertex, 2000), (Edge, 1999), (Tree, 1999)].map(|(kind, k)| listed_count(&star, kind, k)),
            [2000; 3]
        );
    };
    std::thread::Builder::new().stack_size(STACK_BYTES).spawn(search).unwrap().join().unwrap();
}
