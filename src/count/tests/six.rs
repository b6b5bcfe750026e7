//! Tests of the engine that finds the census of six vertices from equations, without visiting the graphlets.
//!
//! A *graphlet* is a small connected subgraph, its *shape* is its isomorphism class, and a *census* counts the
//! graphlets of each shape. The engine covers the induced graphlets of six vertices and the trees of five edges. Its
//! input includes the graph's *orbits*: for each vertex, how often it has each position in the shapes of up to five
//! vertices.

use std::collections::HashMap;

use proptest::prelude::*;

use super::shapes::all_shapes;
use crate::count::engines::six;
use crate::count::{census, count, orbits};
use crate::enumerate::{Kind, Query};
use crate::graph::Graph;
use crate::numeric::exact::binomial;
use crate::run::{Monitor, RunContext, Shard};
use crate::shape::Shape;
use crate::testing::families::{self, Edges};
use crate::testing::graphs::{forest_with_extra_edges, graph};
use crate::testing::{KINDS, brute_force, seeded_config};

/// Returns the counts that are not zero.
fn nonzero_counts(counts: Vec<(Shape, u128)>) -> HashMap<Shape, u128> {
    counts.into_iter().filter(|&(_, count)| count > 0).collect()
}

/// Returns the censuses of the induced graphlets and of the trees. The engine is called directly, because a small graph
/// would otherwise get a search.
fn by_equations(graph: &Graph) -> [HashMap<Shape, u128>; 2] {
    let context = RunContext { threads: 2, ..RunContext::SERIAL };
    let orbits = orbits(graph, 5, None, context).unwrap();
    let census_below_six = |core: &Graph| {
        Ok((2..6)
            .flat_map(|k| census(core, Query::all(Kind::Vertex, k), context).unwrap().into_uncolored_rows())
            .collect())
    };
    [six::census(graph, Some(&orbits), &census_below_six, context), six::tree_census(&orbits, context)]
        .map(|counts| nonzero_counts(counts.unwrap()))
}

fn by_brute_force(graph: &Graph, kind: Kind, k: usize) -> HashMap<Shape, u128> {
    let groups = brute_force::graphlets_by_shape(graph, Query::all(kind, k));
    groups.into_iter().map(|(shape, graphlets)| (shape, graphlets.len() as u128)).collect()
}

/// The graph is the disjoint union of one copy of the first shape, two of the second, and so on.
#[test]
fn each_shape_is_found_as_often_as_it_was_planted() {
    let expected: HashMap<Shape, u128> = all_shapes(6)[5].iter().copied().zip(1..).collect();
    let copies = expected.iter().flat_map(|(&shape, &count)| (0..count).map(move |_| shape));
    let edges: Edges = (0..)
        .zip(copies)
        .flat_map(|(index, shape)| {
            shape.edges().into_iter().map(move |edge| edge.map(|vertex| vertex + 6 * index))
        })
        .collect();
    assert_eq!(by_equations(&graph(&edges))[0], expected);
}

proptest! {
    #![proptest_config(seeded_config(40))]

    #[test]
    fn equations_match_brute_force(dense in forest_with_extra_edges(12, 60), sparse in forest_with_extra_edges(11, 6)) {
        let (dense, sparse) = (graph(&dense), graph(&sparse));
        prop_assert_eq!(&by_equations(&dense)[0], &by_brute_force(&dense, Kind::Vertex, 6));
        // Only the sparse graph has few enough edges to try every subset of them for the trees.
        let expected = [by_brute_force(&sparse, Kind::Vertex, 6), by_brute_force(&sparse, Kind::Tree, 5)];
        prop_assert_eq!(by_equations(&sparse), expected);
    }
}

/// The graph is dense enough for the equations to be chosen. A job that is divided into *shards* cannot use them, so
/// the sum of two shards is the census by search.
#[test]
fn equations_match_the_search_and_the_count_in_a_dense_graph() {
    let graph = graph(&[families::preferential(130, 6), families::clique(24), families::star(150)].concat());
    for (kind, k) in KINDS.into_iter().zip([6, 5, 5]) {
        let query = Query::all(kind, k);
        let monitor = Monitor::new();
        let found =
            census(&graph, query, RunContext { monitor: Some(&monitor), ..RunContext::SERIAL }).unwrap();
        assert!(monitor.methods().contains(&"equations"));
        assert_eq!(found.total(), count(&graph, query, RunContext::SERIAL).unwrap());
        let by_shard = [0, 1].map(|index| {
            census(&graph, query, RunContext { shard: Shard { index, count: 2 }, ..RunContext::SERIAL })
                .unwrap()
        });
        assert!(found.iter().all(|(shape, count)| by_shard[0].get(shape) + by_shard[1].get(shape) == count));
    }
}

#[test]
fn a_hub_gets_a_count_past_64_bits() {
    let rows = census(&graph(&families::star(30_000)), Query::all(Kind::Vertex, 6), RunContext::SERIAL)
        .unwrap()
        .into_uncolored_rows();
    let [(_, count)] = rows[..] else { panic!("a star has only stars, but the census is {rows:?}") };
    assert_eq!(count, binomial(30_000, 5));
    assert!(count > u64::MAX.into());
}
