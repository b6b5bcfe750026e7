use std::collections::HashMap;

use proptest::prelude::*;

use super::shapes::all_shapes;
use crate::count::choice::answer::{census, count, orbits};
use crate::count::engines::six;
use crate::enumerate::{Kind, Query};
use crate::graph::Graph;
use crate::numeric::exact::binomial;
use crate::run::{Monitor, RunContext, Shard};
use crate::shape::Shape;
use crate::testing::families::{self, Edges};
use crate::testing::graphs::{graph, tangled};
use crate::testing::{KINDS, brute_force, seeded};

fn occurring(counts: Vec<(Shape, u128)>) -> HashMap<Shape, u128> {
    counts.into_iter().filter(|&(_, count)| count > 0).collect()
}

/// The induced graphlets and the trees, however small the graph.
fn by_equations(graph: &Graph) -> [HashMap<Shape, u128>; 2] {
    let context = RunContext { threads: 2, ..RunContext::SERIAL };
    let orbits = orbits(graph, 5, None, context).unwrap();
    let below_six = |core: &Graph| {
        Ok((2..6)
            .flat_map(|k| census(core, Query::all(Kind::Vertex, k), context).unwrap().into_shapes())
            .collect())
    };
    [six::census(graph, Some(&orbits), &below_six, context), six::trees(&orbits, context)]
        .map(|counts| occurring(counts.unwrap()))
}

#[test]
fn each_shape_is_found_as_often_as_it_is_there() {
    let expected: HashMap<Shape, u128> = all_shapes(6)[5].iter().copied().zip(1..).collect();
    let copies = expected.iter().flat_map(|(&shape, &count)| (0..count).map(move |_| shape));
    let edges: Edges = (0..)
        .zip(copies)
        .flat_map(|(nth, shape)| shape.edges().into_iter().map(move |edge| edge.map(|end| end + 6 * nth)))
        .collect();
    assert_eq!(by_equations(&graph(&edges))[0], expected);
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn equations_match_brute_force(dense in tangled(12, 60), sparse in tangled(11, 6)) {
        let expected = |graph: &Graph, kind, k| occurring(brute_force::by_shape(graph, Query::all(kind, k)).into_iter().map(|(shape, all)| (shape, all.len() as u128)).collect());
        let (dense, sparse) = (graph(&dense), graph(&sparse));
        prop_assert_eq!(&by_equations(&dense)[0], &expected(&dense, Kind::Vertex, 6));
        prop_assert_eq!(by_equations(&sparse), [expected(&sparse, Kind::Vertex, 6), expected(&sparse, Kind::Tree, 5)]);
    }
}

/// Shards take the search.
#[test]
fn equations_match_the_search_and_the_count_in_crowded_graphs() {
    let graph = graph(&[families::preferential(130, 6), families::clique(24), families::star(150)].concat());
    for (kind, k) in KINDS.into_iter().zip([6, 5, 5]) {
        let (query, monitor) = (Query::all(kind, k), Monitor::new());
        let found =
            census(&graph, query, RunContext { monitor: Some(&monitor), ..RunContext::SERIAL }).unwrap();
        assert!(monitor.methods().contains(&"equations"));
        assert_eq!(found.total(), count(&graph, query, RunContext::SERIAL).unwrap());
        let parts = [0, 1].map(|index| {
            census(&graph, query, RunContext { shard: Shard { index, count: 2 }, ..RunContext::SERIAL })
                .unwrap()
        });
        assert!(found.iter().all(|(shape, count)| parts[0].get(shape) + parts[1].get(shape) == count));
    }
}

#[test]
fn a_hub_gets_a_count_past_64_bits() {
    let rows = census(&graph(&families::star(30_000)), Query::all(Kind::Vertex, 6), RunContext::SERIAL)
        .unwrap()
        .into_shapes();
    assert!(rows.len() == 1 && rows[0].1 == binomial(30_000, 5) && rows[0].1 > u64::MAX.into());
}
