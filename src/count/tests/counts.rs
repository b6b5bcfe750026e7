//! Tests of the total number of graphlets, against the length of the listing and against closed forms.
//!
//! A *graphlet* is a connected subgraph of one of three kinds, in the order of `KINDS`: k vertices with all edges among
//! them, k edges, or k edges without a cycle. A *shard* is one of the separately run parts of a job, whose results add
//! up to the whole. *Steps* are the engines' own count of their basic operations, which bounds the work without a
//! clock.

use proptest::prelude::*;

use super::shards;
use crate::count::count;
use crate::enumerate::Kind::{self, Edge, Tree, Vertex};
use crate::enumerate::Query;
use crate::graph::Graph;
use crate::numeric::exact::{SATURATED, binomial};
use crate::run::RunContext;
use crate::testing::families::{self, Edges};
use crate::testing::graphs::{all_graphs, forest_with_extra_edges, graph};
use crate::testing::{KINDS, measure_listing, query, run_metered, seeded_config};

/// Returns the number of graphlets, or `None` if counting fails, as it does past 128 bits.
fn total(graph: &Graph, kind: Kind, k: usize) -> Option<u128> {
    count(graph, query(kind, k), RunContext::SERIAL).ok()
}

/// Checks that the count equals the length of the listing, for every kind and each of `sizes`.
fn assert_matches_listing(graph: &Graph, sizes: impl Iterator<Item = usize>) {
    for (kind, k) in sizes.flat_map(|k| KINDS.map(|kind| (kind, k))) {
        assert_eq!(
            total(graph, kind, k),
            Some(measure_listing(graph, query(kind, k)).0),
            "{kind:?}, k = {k}, {:?}",
            graph.edges()
        );
    }
}

#[test]
fn counts_equal_the_listing_in_small_graphs() {
    (0..=5)
        .flat_map(all_graphs)
        .chain(all_graphs(6).step_by(7))
        .for_each(|graph| assert_matches_listing(&graph, 0..=graph.edge_count() + 1));
}

proptest! {
    #![proptest_config(seeded_config(120))]

    #[test]
    fn counts_equal_the_listing_at_every_k(edges in forest_with_extra_edges(16, 6)) {
        assert_matches_listing(&graph(&edges), 1..=edges.len() + 1);
    }

    #[test]
    fn counts_equal_the_listing_in_dense_graphs(edges in forest_with_extra_edges(14, 50)) {
        assert_matches_listing(&graph(&edges), 1..=6);
    }

    #[test]
    fn shards_add_up_and_do_not_depend_on_threads(
        edges in forest_with_extra_edges(24, 10),
        k in 1..12usize,
        shard_count in 1..9u32,
        anchored: bool,
    ) {
        let graph = graph(&edges);
        let containing = graph.vertices().last().filter(|_| anchored);
        for kind in KINDS {
            let query = Query { kind, k, containing, directed: false, colored: false };
            let count_in = |context| count(&graph, query, context).unwrap();
            prop_assert_eq!(shards(shard_count).map(count_in).sum::<u128>(), measure_listing(&graph, query).0);
            for context in shards(shard_count) {
                prop_assert_eq!(count_in(context), count_in(RunContext { threads: 1, ..context }));
            }
        }
    }
}

/// The engines keep the edges among a vertex's neighbours in a bit matrix. A degree past 64 needs rows of several
/// words, and a degree past 512 gets no matrix. The graph is a wheel with a second hub.
#[test]
fn counts_equal_the_listing_at_hubs_in_many_triangles() {
    for (rim, k) in [(70, 5), (130, 4), (520, 4)] {
        let hubs: Edges = families::wheel(rim).into_iter().chain((3..=rim).map(|v| [v, rim + 1])).collect();
        let graph = graph(&hubs);
        let (listed, _) = measure_listing(&graph, query(Vertex, k));
        assert_eq!(total(&graph, Vertex, k), Some(listed));
        // Shards take the search, even for the sizes at which an undivided job takes a formula.
        assert_eq!(
            shards(2).map(|context| count(&graph, query(Vertex, k), context).unwrap()).sum::<u128>(),
            listed
        );
    }
}

#[test]
fn counts_equal_closed_forms_far_beyond_any_listing() {
    let k40 = graph(&families::clique(40));
    assert_eq!(total(&k40, Vertex, 20), Some(137_846_528_820));
    assert_eq!(total(&graph(&families::clique(200)), Vertex, 4), Some(binomial(200, 4)));
    // Cayley's formula for the spanning trees.
    assert_eq!(total(&graph(&families::clique(10)), Tree, 9), Some(10u128.pow(8)));
    assert_eq!(total(&graph(&families::clique(120)), Vertex, 70), Some(binomial(120, 70)));
    let star = graph(&families::star(100_000));
    assert_eq!(KINDS.map(|kind| total(&star, kind, 8)), [7, 8, 8].map(|r| Some(binomial(100_000, r))));
    assert!(binomial(100_000, 7) > u128::from(u64::MAX));
}

#[test]
fn a_count_past_128_bits_is_an_error() {
    let star = graph(&families::star(100_000));
    for (kind, k) in KINDS.into_iter().flat_map(|kind| [12, 64, 500].map(|k| (kind, k))) {
        assert_eq!(total(&star, kind, k), None, "{kind:?}, k = {k}");
    }
    // Here the stars at any one vertex still fit in 128 bits, so the overflow must be detected during the search.
    let hubs = graph(&families::two_hubs(135));
    assert_ne!(binomial(135, 54), SATURATED);
    assert_eq!([total(&hubs, Vertex, 55), total(&hubs, Edge, 54)], [None; 2]);
}

/// Compares with Pascal's triangle. A binomial that does not fit in 128 bits must be `SATURATED`.
#[test]
fn binomials_are_exact_up_to_the_last_that_fits() {
    let mut row = vec![1u128];
    for n in 1..140u64 {
        row = std::iter::once(1)
            .chain(row.windows(2).map(|pair| pair[0].saturating_add(pair[1])))
            .chain([1])
            .collect();
        assert_eq!((0..=n).map(|r| binomial(n, r)).collect::<Vec<_>>(), row);
        assert_eq!(binomial(n, n + 1), 0);
    }
    assert!(row.contains(&SATURATED));
}

/// In these cases k is so large, or the graph so thin, that there are few graphlets and many dead ends.
#[test]
fn few_graphlets_cost_about_what_their_listing_does() {
    let for_every_kind = [
        (families::path(3000), 2990),
        (families::path(3000), 60),
        (families::cycle(66), 64),
        (families::comb(30), 57),
        (families::lollipop(5, 50), 53),
    ];
    let for_one_kind = [
        (families::grid(8, 8), Vertex, 62),
        (families::grid(5, 5), Edge, 38),
        (families::lollipop(20, 20), Vertex, 39),
        (families::clique(11), Edge, 53),
    ];
    for (edges, kind, k) in for_every_kind
        .iter()
        .flat_map(|(edges, k)| KINDS.map(|kind| (edges.clone(), kind, *k)))
        .chain(for_one_kind)
    {
        let graph = graph(&edges);
        let (graphlets, listed) = measure_listing(&graph, query(kind, k));
        let (counted, stats) =
            run_metered(RunContext::SERIAL, |context| count(&graph, query(kind, k), context).unwrap());
        assert_eq!(counted, graphlets);
        assert!(
            stats.steps <= 8 * listed.steps + 20_000,
            "{kind:?}, k = {k}: {} steps against {}",
            stats.steps,
            listed.steps
        );
    }
}

/// *Twins* are vertices with the same neighbours, which the engines count in groups. Here the hubs 0 and 1 share seven
/// neighbours, 0 and 2 share seven others, and a few more edges make some of those differ from their twins.
#[test]
fn counts_equal_the_listing_in_a_graph_with_twins() {
    let leaves = 14;
    let spokes = (10..10 + leaves).flat_map(|leaf| [[0, leaf], [1 + leaf % 2, leaf]]);
    let graph = graph(
        &spokes
            .chain([[10, 11], [12, 3], [3, 4], [1, 5], [5, 2], [0, 6], [6, 7], [7, 1], [4, 2]])
            .collect::<Edges>(),
    );
    for (kind, k) in KINDS.into_iter().flat_map(|kind| (5..=7).map(move |k| (kind, k))) {
        for containing in [None, Some(0), Some(6), Some(15)] {
            let query = Query { kind, k, containing, directed: false, colored: false };
            let counted: u128 = shards(3).map(|context| count(&graph, query, context).unwrap()).sum();
            assert_eq!(counted, measure_listing(&graph, query).0, "{query:?}");
        }
    }
}

#[test]
fn two_hubs_with_the_same_neighbours_cost_linear_time() {
    let n = 3000;
    let graph = graph(&families::two_hubs(n as u32));
    for k in 5..=9u64 {
        // The edge graphlets with both hubs, in which `shared` vertices have edges to the two hubs, and each remaining
        // edge leads from either hub to a further vertex. Such a graphlet is a tree only if `shared` is 1.
        let with_shared =
            |shared: u64| binomial(n, shared) * (binomial(n - shared, k - 2 * shared) << (k - 2 * shared));
        let stars = 2 * binomial(n, k);
        let expected = [
            2 * binomial(n, k - 1) + binomial(n, k - 2),
            stars + (1..=k / 2).map(with_shared).sum::<u128>(),
            stars + with_shared(1),
        ];
        for (kind, expected) in KINDS.into_iter().zip(expected) {
            let (counted, stats) = run_metered(RunContext::SERIAL, |context| {
                count(&graph, query(kind, k as usize), context).unwrap()
            });
            assert_eq!(counted, expected, "{kind:?}, k = {k}");
            assert!(stats.steps < 500 * n, "{kind:?}, k = {k}: {} steps", stats.steps);
        }
    }
}
