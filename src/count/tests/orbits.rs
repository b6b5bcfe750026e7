//! Tests of the orbit counts of vertices, against brute force and between the engines.
//!
//! A *graphlet* is here a connected induced subgraph of 2 to k vertices, where k is at most 5. An *orbit* is a position
//! in such a graph up to automorphism; the *atlas* lists the 30 graphs with Pržulj's numbers for their 73 orbits. A
//! table has a row for each vertex, with the number of graphlets in which the vertex has each orbit.
//!
//! There are three engines: formulas over the whole graph, an enumeration for tiny graphs, and a general search. A job
//! that is divided into *shards* (separately run parts, whose results add up) always takes the search.

use proptest::prelude::*;

use super::shapes::subgraph;
use super::shards;
use crate::count::engines::{formulas, tiny};
use crate::count::orbits;
use crate::enumerate::Kind;
use crate::graph::Graph;
use crate::numeric::exact::binomial;
use crate::run::RunContext;
use crate::shape::{ATLAS, Shape, orbit_count, orbits_of};
use crate::testing::brute_force::{self, set_bits};
use crate::testing::graphs::{all_graphs, forest_with_extra_edges, graph};
use crate::testing::{families, seeded_config};

/// Returns the sum of the tables of `shard_count` shards, for all graphlets or for those `containing` a vertex.
fn sum_over_shards(graph: &Graph, k: usize, containing: Option<u32>, shard_count: u32) -> Vec<Vec<u128>> {
    let tables: Vec<_> = shards(shard_count)
        .map(|context| orbits(graph, k, containing, RunContext { threads: 2, ..context }).unwrap())
        .collect();
    let cell = |vertex, orbit: usize| tables.iter().map(|table| table.row(vertex)[orbit]).sum();
    graph.vertices().map(|vertex| (0..orbit_count(k)).map(|orbit| cell(vertex, orbit)).collect()).collect()
}

/// Returns the table by formulas, and the table by the engine for tiny graphs. `graph` must have at most 64 vertices.
fn by_formulas_and_tiny(graph: &Graph, k: usize) -> [Vec<Vec<u128>>; 2] {
    let by_formulas = formulas::orbits(graph, k, RunContext { threads: 2, ..RunContext::SERIAL });
    [by_formulas.unwrap(), tiny::orbits(graph, k)]
        .map(|table| graph.vertices().map(|vertex| table.row(vertex)).collect())
}

pub(super) fn by_brute_force(graph: &Graph, k: usize, containing: Option<u32>) -> Vec<Vec<u128>> {
    let mut table = vec![vec![0; orbit_count(k)]; graph.stored_count()];
    // Each graphlet is a bit set of vertices, and the lists are indexed by size.
    let graphlets =
        brute_force::graphlets_by_size(graph, Kind::Vertex).into_iter().take(k + 1).skip(2).flatten();
    for graphlet in graphlets.filter(|graphlet| containing.is_none_or(|vertex| graphlet >> vertex & 1 == 1)) {
        for (vertex, orbit) in
            set_bits(graphlet).zip(orbits_of(subgraph(graph, Kind::Vertex, graphlet)).unwrap())
        {
            table[vertex][usize::from(orbit)] += 1;
        }
    }
    table
}

/// Two vertices share an orbit exactly if attaching a long path to either gives isomorphic graphs. The path fills the
/// graph up to 10 vertices, and is too long to be mistaken for any other part of it.
#[test]
fn the_atlas_lists_true_orbits() {
    for entry in &ATLAS {
        let size = entry.orbits.len();
        let with_path_at = |vertex: usize| {
            Shape::of((size..10).fold(entry.small_graph().with_vertex(1 << vertex), |graph, last| {
                graph.with_vertex(1 << last)
            }))
        };
        for (u, v) in (0..size).flat_map(|u| (0..u).map(move |v| (u, v))) {
            assert_eq!(
                entry.orbits[u] == entry.orbits[v],
                with_path_at(u) == with_path_at(v),
                "{:?}",
                entry.orbits
            );
        }
    }
    // The orbits are numbered consecutively.
    let mut numbers: Vec<u8> = ATLAS.iter().flat_map(|entry| entry.orbits).copied().collect();
    numbers.dedup();
    assert_eq!(numbers, (0..73).collect::<Vec<u8>>());
    assert_eq!([2, 3, 4, 5].map(orbit_count), [1, 4, 15, 73]);
}

#[test]
fn small_graphs_match_brute_force() {
    for graph in (0..=4).flat_map(all_graphs).chain(all_graphs(6).step_by(53)) {
        for table in by_formulas_and_tiny(&graph, 5) {
            assert_eq!(table, by_brute_force(&graph, 5, None), "{:?}", graph.edges());
        }
    }
    let [by_formulas, by_tiny] = by_formulas_and_tiny(&graph(&families::preferential(64, 2)), 5);
    assert_eq!(by_formulas, by_tiny);
}

proptest! {
    #![proptest_config(seeded_config(120))]

    #[test]
    fn formulas_and_search_match_brute_force(edges in forest_with_extra_edges(12, 45), k in 2..=5usize, shard_count in 2..5u32) {
        let graph = graph(&edges);
        let expected = by_brute_force(&graph, k, None);
        prop_assert_eq!(by_formulas_and_tiny(&graph, k), [expected.clone(), expected.clone()]);
        prop_assert_eq!(&sum_over_shards(&graph, k, None, shard_count), &expected);
        let containing = graph.vertices().last();
        prop_assert_eq!(sum_over_shards(&graph, k, containing, shard_count - 1), by_brute_force(&graph, k, containing));
    }
}

#[test]
fn formulas_match_the_search_in_larger_graphs() {
    for edges in [families::preferential(150, 5), families::preferential(400, 1), families::lollipop(70, 3)] {
        // One shard takes the formulas, and two take the search. Vertex 0 is a hub, so its graphlets can come from the
        // formulas too, as a difference of two tables.
        for containing in [None, Some(0)] {
            assert_eq!(
                sum_over_shards(&graph(&edges), 5, containing, 1),
                sum_over_shards(&graph(&edges), 5, containing, 2)
            );
        }
    }
}

#[test]
fn a_hub_gets_a_count_past_64_bits() {
    let table = orbits(&graph(&families::star(200_000)), 5, None, RunContext::SERIAL).unwrap();
    // Orbit 23 is the centre of a star of five vertices, and 22 is its leaf.
    assert_eq!((table.row(0)[23], table.row(1)[22]), (binomial(200_000, 4), binomial(199_999, 3)));
    assert!(table.row(0)[23] > u128::from(u64::MAX));
    assert_eq!(table.total_graphlets(), (1..=4).map(|leaves| binomial(200_000, leaves)).sum());
}
