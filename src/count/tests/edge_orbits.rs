use proptest::prelude::*;

use super::shapes::pattern;
use super::shards;
use crate::count::edge_orbits;
use crate::enumerate::Kind;
use crate::numeric::exact::binomial;
use crate::run::RunContext;
use crate::shape::{ATLAS, Shape, edge_orbit_count, edge_orbit_of};
use crate::testing::graphs::{graph, tangled};
use crate::testing::{brute_force, families, seeded};

/// Two edges share an orbit exactly if the same long tail, hung on both ends of either, makes the same shape.
#[test]
fn the_atlas_lists_true_orbits() {
    for entry in &ATLAS[1..] {
        let edges = entry.pattern().edges();
        let with_tail = |[u, v]: [u32; 2]| {
            Shape::of(
                (entry.orbits.len()..10)
                    .fold(entry.pattern().with_vertex(1 << u | 1 << v), |pattern, last| {
                        pattern.with_vertex(1 << last)
                    }),
            )
        };
        assert_eq!(edges.len(), entry.edge_orbits.len());
        for (a, b) in (0..edges.len()).flat_map(|a| (0..a).map(move |b| (a, b))) {
            assert_eq!(
                entry.edge_orbits[a] == entry.edge_orbits[b],
                with_tail(edges[a]) == with_tail(edges[b])
            );
        }
    }
    assert_eq!([4, 5].map(edge_orbit_count), [12, 68]);
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn match_brute_force(edges in tangled(12, 45), k in 4..=5usize, parts in 1..4u32, anchored: bool) {
        let graph = graph(&edges);
        let containing = graph.vertices().last().filter(|_| anchored);
        let mut expected = vec![vec![0; edge_orbit_count(k)]; graph.edge_count()];
        let graphlets = brute_force::graphlets(&graph, Kind::Vertex).into_iter().take(k + 1).skip(3).flatten();
        let graphlets: Vec<u64> = graphlets.filter(|graphlet| containing.is_none_or(|vertex| graphlet >> vertex & 1 == 1)).collect();
        for &graphlet in &graphlets {
            for ends in brute_force::edges(&graph, Kind::Vertex, graphlet) {
                let local = ends.map(|end| (graphlet % (1 << end)).count_ones() as usize);
                expected[graph.edge_between(ends).unwrap() as usize][edge_orbit_of(pattern(&graph, Kind::Vertex, graphlet), local).unwrap()] += 1;
            }
        }
        let tables: Vec<_> = shards(parts).map(|context| edge_orbits(&graph, k, containing, context).unwrap()).collect();
        for (edge, row) in (0..).zip(expected) {
            prop_assert_eq!(Vec::from_iter((0..row.len()).map(|orbit| tables.iter().map(|table| table.row(edge)[orbit]).sum::<u128>())), row);
        }
        prop_assert!(parts > 1 || tables[0].graphlets() == graphlets.len() as u128);
    }
}

#[test]
fn the_leaves_of_a_hub_cost_nothing() {
    let table = edge_orbits(&graph(&families::star(50_000)), 5, None, RunContext::SERIAL).unwrap();
    assert_eq!([0, 4, 17].map(|orbit| table.row(7)[orbit]), [1, 2, 3].map(|others| binomial(49_999, others)));
}
