//! Every graphlet, once.

use proptest::prelude::*;

use crate::enumerate::query::Kind::{self, Edge, Tree, Vertex};
use crate::enumerate::query::Query;
use crate::graph::Graph;
use crate::run::{Event, RunContext, Stats};
use crate::testing::graphs::{all_graphs, graph, tangled};
use crate::testing::{KINDS, brute_force, families, list, measure, query, seeded};

fn assert_exact(graph: &Graph, kind: Kind, stats: &mut Stats) {
    for (k, expected) in brute_force::graphlets(graph, kind).iter().enumerate() {
        assert_eq!(
            &list(graph, query(kind, k), RunContext::SERIAL, stats),
            expected,
            "{kind:?}, k = {k}, {:?}",
            graph.edges()
        );
    }
}

/// Also proves that the graphs tried reach the rare `events`.
fn assert_exact_up_to_six_vertices(kind: Kind, events: &[Event]) {
    let mut stats = Stats::default();
    (0..=6).flat_map(all_graphs).for_each(|graph| assert_exact(&graph, kind, &mut stats));
    for &event in events {
        assert!(stats.occurrences(event) > 100, "{event:?} is hardly reached");
    }
}

#[test]
fn vertex_graphlets_of_all_small_graphs() {
    assert_exact_up_to_six_vertices(Vertex, &[Event::LinEnumV]);
}

#[test]
fn edge_graphlets_of_all_small_graphs() {
    assert_exact_up_to_six_vertices(Edge, &[Event::FarEdges, Event::MandatoryBridges, Event::HeavyEdge]);
}

#[test]
fn subtrees_of_all_small_graphs() {
    assert_exact_up_to_six_vertices(Tree, &[Event::FarEdges, Event::MandatoryBridges, Event::HeavyEdge]);
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn tangled_graphs(edges in tangled(13, 4)) {
        KINDS.into_iter().for_each(|kind| assert_exact(&graph(&edges), kind, &mut Stats::default()));
    }

    #[test]
    fn containing_lists_what_a_filter_would(edges in tangled(10, 4)) {
        let graph = graph(&edges);
        for kind in KINDS {
            for (k, all) in brute_force::graphlets(&graph, kind).iter().enumerate() {
                for vertex in graph.vertices() {
                    let holds_it = |&graphlet: &u64| brute_force::vertices(&graph, kind, graphlet) >> vertex & 1 == 1;
                    let query = Query { kind, k, containing: Some(vertex), directed: false, colored: false };
                    let found = list(&graph, query, RunContext::SERIAL, &mut Stats::default());
                    prop_assert_eq!(found, all.iter().copied().filter(holds_it).collect::<Vec<_>>());
                }
            }
        }
    }
}

/// A long frontier is listed by pairs.
#[test]
fn hubs_with_long_frontiers() {
    let mut edges = families::star(18);
    edges.extend([[3, 7], [7, 19]]);
    KINDS.into_iter().for_each(|kind| assert_exact(&graph(&edges), kind, &mut Stats::default()));
}

fn length(edges: &[[u32; 2]], kind: Kind, k: usize) -> u128 {
    measure(&graph(edges), query(kind, k)).0
}

fn choose(n: u128, r: u128) -> u128 {
    (0..r).fold(1, |value, i| value * (n - i) / (i + 1))
}

#[test]
fn paths_and_cycles() {
    for k in [1, 2, 3, 17, 98, 99] {
        let windows = 100 - k as u128;
        assert_eq!(KINDS.map(|kind| length(&families::path(100), kind, k)), [windows + 1, windows, windows]);
        assert_eq!(KINDS.map(|kind| length(&families::cycle(100), kind, k)), [100; 3]);
    }
    assert_eq!(KINDS.map(|kind| length(&families::cycle(100), kind, 100)), [1, 1, 0]);
}

#[test]
fn stars_and_pairs_of_hubs() {
    for (leaves, k) in [(18, 9), (18, 17), (300, 3), (300, 299)] {
        let (n, r) = (u128::from(leaves), k as u128);
        let expected = [r - 1, r, r].map(|r| choose(n, r.min(n - r)));
        assert_eq!(KINDS.map(|kind| length(&families::star(leaves), kind, k)), expected);
    }
    let (stars, paths) = (2 * choose(300, 3), 2 * 300 * 299);
    assert_eq!(length(&families::two_hubs(300), Tree, 3), stars + paths);
    assert_eq!(length(&families::two_hubs(300), Vertex, 4), stars + choose(300, 2));
}

#[test]
fn cliques_and_cayleys_formula() {
    for k in 2..=8u32 {
        assert_eq!(length(&families::clique(14), Vertex, k as usize), choose(14, k.into()));
        assert_eq!(
            length(&families::clique(8), Tree, k as usize - 1),
            choose(8, k.into()) * u128::from(k).pow(k - 2)
        );
    }
    // The connected graphs with 7 edges on 5 and on 6 numbered vertices.
    assert_eq!(length(&families::clique(6), Edge, 7), 6 * 120 + 5700);
}

#[test]
fn a_deep_search_needs_no_deep_stack() {
    let search = || {
        assert_eq!(KINDS.map(|kind| length(&families::path(100_000), kind, 99_990)), [11, 10, 10]);
        let star = families::star(2000);
        assert_eq!(
            [(Vertex, 2000), (Edge, 1999), (Tree, 1999)].map(|(kind, k)| length(&star, kind, k)),
            [2000; 3]
        );
    };
    std::thread::Builder::new().stack_size(64 << 10).spawn(search).unwrap().join().unwrap();
}
