//! Tests of the orbit counts of edges, against brute force and a closed form.
//!
//! A *graphlet* is here a connected induced subgraph of 3 to k vertices, where k is 4 or 5. An *edge orbit* is an
//! edge's position in such a graph up to automorphism; the *atlas* lists the graphs with the customary numbers of their
//! 68 edge orbits. A table has a row for each edge, with the number of graphlets in which the edge has each orbit. A
//! *shard* is one of the separately run parts of a job, whose results add up to the whole.

use proptest::prelude::*;

use super::shapes::subgraph;
use super::shards;
use crate::count::edge_orbits;
use crate::enumerate::Kind;
use crate::graph::{Graph, Vertex};
use crate::numeric::exact::binomial;
use crate::run::RunContext;
use crate::shape::{ATLAS, Shape, edge_orbit_count, edge_orbit_of};
use crate::testing::graphs::{forest_with_extra_edges, graph};
use crate::testing::{brute_force, families, seeded_config};

/// Two edges share an orbit exactly if joining a long path to both endpoints of either gives isomorphic graphs. The
/// path fills the graph up to 10 vertices, and is too long to be mistaken for any other part of it.
#[test]
fn the_atlas_lists_true_orbits() {
    // The first entry is a single edge, which has no edge orbit.
    for entry in &ATLAS[1..] {
        let edges = entry.small_graph().edges();
        let with_path_at = |[u, v]: [u32; 2]| {
            Shape::of(
                (entry.orbits.len()..10)
                    .fold(entry.small_graph().with_vertex(1 << u | 1 << v), |graph, last| {
                        graph.with_vertex(1 << last)
                    }),
            )
        };
        assert_eq!(edges.len(), entry.edge_orbits.len());
        for (a, b) in (0..edges.len()).flat_map(|a| (0..a).map(move |b| (a, b))) {
            assert_eq!(
                entry.edge_orbits[a] == entry.edge_orbits[b],
                with_path_at(edges[a]) == with_path_at(edges[b])
            );
        }
    }
    assert_eq!([4, 5].map(edge_orbit_count), [12, 68]);
}

/// Returns the table for all graphlets, or for those `containing` a vertex, and the number of those graphlets.
fn by_brute_force(graph: &Graph, k: usize, containing: Option<Vertex>) -> (Vec<Vec<u128>>, u128) {
    let mut table = vec![vec![0; edge_orbit_count(k)]; graph.edge_count()];
    let mut graphlet_count = 0;
    // Each graphlet is a bit set of vertices, and the lists are indexed by size.
    let graphlets =
        brute_force::graphlets_by_size(graph, Kind::Vertex).into_iter().take(k + 1).skip(3).flatten();
    for graphlet in graphlets.filter(|graphlet| containing.is_none_or(|vertex| graphlet >> vertex & 1 == 1)) {
        graphlet_count += 1;
        for edge in brute_force::edges(graph, Kind::Vertex, graphlet) {
            let in_subgraph = edge.map(|endpoint| brute_force::rank_in(graphlet, endpoint));
            let orbit = edge_orbit_of(subgraph(graph, Kind::Vertex, graphlet), in_subgraph).unwrap();
            table[graph.edge_between(edge).unwrap() as usize][orbit] += 1;
        }
    }
    (table, graphlet_count)
}

proptest! {
    #![proptest_config(seeded_config(150))]

    #[test]
    fn tables_match_brute_force(edges in forest_with_extra_edges(12, 45), k in 4..=5usize, shard_count in 1..4u32, anchored: bool) {
        let graph = graph(&edges);
        let containing = graph.vertices().last().filter(|_| anchored);
        let (expected, graphlet_count) = by_brute_force(&graph, k, containing);
        let table_of = |context| edge_orbits(&graph, k, containing, context).unwrap();
        let tables = Vec::from_iter(shards(shard_count).map(table_of));
        for (edge, expected_row) in (0..).zip(expected) {
            let sum = |orbit: usize| tables.iter().map(|table| table.row(edge)[orbit]).sum::<u128>();
            prop_assert_eq!(Vec::from_iter((0..expected_row.len()).map(sum)), expected_row);
        }
        if shard_count == 1 {
            prop_assert_eq!(tables[0].total_graphlets(), graphlet_count);
        }
    }
}

/// Visiting the graphlets of this star would never end. Orbits 0, 4 and 17 are the edges of the stars with 3, 4 and 5
/// vertices, and all edges have the same row.
#[test]
fn a_huge_star_matches_its_closed_form() {
    let table = edge_orbits(&graph(&families::star(50_000)), 5, None, RunContext::SERIAL).unwrap();
    assert_eq!([0, 4, 17].map(|orbit| table.row(7)[orbit]), [1, 2, 3].map(|others| binomial(49_999, others)));
}
