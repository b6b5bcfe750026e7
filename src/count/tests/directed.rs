use std::collections::{HashMap, HashSet};

use proptest::prelude::*;

use super::shards;
use crate::count::choice::answer::census;
use crate::enumerate::{Kind, Query};
use crate::run::RunContext;
use crate::shape::{Shape, SmallGraph, shapes_spelled};
use crate::testing::graphs::{digraph, tangled};
use crate::testing::{brute_force, seeded};

fn directed(k: usize) -> Query {
    Query { directed: true, ..Query::all(Kind::Vertex, k) }
}

/// The connected shapes with `k` vertices: each is a smaller one with a vertex added.
fn all_shapes(k: usize) -> HashSet<Shape> {
    (1..k).fold(HashSet::from([Shape::vertex(true)]), |shapes, size| {
        shapes
            .iter()
            .flat_map(|shape| (1..1 << (2 * size)).map(|mask| Shape::of(shape.pattern().with_vertex(mask))))
            .collect()
    })
}

#[test]
fn a_census_finds_each_of_the_known_number_of_shapes() {
    for (k, known) in [(2, 2), (3, 13), (4, 199), (5, 9364)] {
        let shapes = all_shapes(k);
        assert_eq!(shapes.len(), known);
        let copy = |(nth, shape): (u32, &Shape)| {
            shape.edges().into_iter().map(move |arc| arc.map(|end| end + nth * k as u32))
        };
        let side_by_side = digraph(k * known, &Vec::from_iter((0..).zip(&shapes).flat_map(copy)));
        let found: HashMap<_, _> = census(&side_by_side, directed(k), RunContext::SERIAL)
            .unwrap()
            .into_shapes()
            .into_iter()
            .collect();
        assert_eq!(found, shapes.iter().map(|&shape| (shape, 1)).collect());
    }
}

fn orders(vertices: usize) -> Vec<Vec<usize>> {
    (0..vertices).fold(vec![Vec::new()], |orders, vertex| {
        let insertions =
            |order: Vec<usize>| (0..=vertex).map(move |at| [&order[..at], &[vertex], &order[at..]].concat());
        orders.into_iter().flat_map(insertions).collect()
    })
}

/// The definitions, by trying every numbering.
fn assert_extreme(pattern: SmallGraph) {
    let (shape, n) = (Shape::of(pattern), pattern.vertices());
    let matrix = |order: Vec<usize>| {
        (0..n * n)
            .fold(0, |bits, cell| bits << 1 | u64::from(pattern.has_edge(order[cell / n], order[cell % n])))
    };
    let matrices: Vec<u64> = orders(n).into_iter().map(matrix).collect();
    let written = shape.to_string().bytes().skip(2).fold(0, |bits, byte| bits << 6 | u64::from(byte - 63));
    assert_eq!(Some(written >> ((n * n).next_multiple_of(6) - n * n)), matrices.iter().copied().max());
    assert_eq!(shape.mfinder_number(), matrices.into_iter().min());
}

#[test]
fn a_shape_is_its_greatest_digraph6_string_and_can_be_spelled_back() {
    for shape in (2..=4).flat_map(all_shapes) {
        assert_extreme(shape.pattern());
        assert_eq!(Shape::parse(&shape.to_string()), Some(shape));
        let others = shape.name().into_iter().chain(shape.triad_code()).map(String::from);
        for text in others.chain([shape.to_string(), format!("id{}", shape.mfinder_number().unwrap())]) {
            assert!(shapes_spelled(&text, true).unwrap().contains(&shape), "{text}");
        }
    }
}

#[test]
fn codes_numbers_and_names_are_the_customary_ones() {
    let mut triads: Vec<_> = all_shapes(3)
        .iter()
        .map(|shape| (shape.mfinder_number().unwrap(), shape.triad_code().unwrap(), shape.name().unwrap()))
        .collect();
    triads.sort_unstable();
    let expected = [
        (6, "021D", "out-star"),
        (12, "021C", "chain"),
        (14, "111U", "mutual-out"),
        (36, "021U", "in-star"),
        (38, "030T", "feed-forward-loop"),
        (46, "120U", "regulating-mutual"),
        (74, "111D", "mutual-in"),
        (78, "201", "mutual-v"),
        (98, "030C", "feedback-loop"),
        (102, "120C", "mutual-cascade"),
        (108, "120D", "regulated-mutual"),
        (110, "210", "semi-clique"),
        (238, "300", "clique"),
    ];
    assert_eq!(triads, expected);
    let number = |name| shapes_spelled(name, true).unwrap()[0].mfinder_number();
    assert_eq!(["bi-fan", "bi-parallel"].map(number), [Some(204), Some(904)]);
}

proptest! {
    #![proptest_config(seeded(120))]

    #[test]
    fn larger_shapes_are_extreme_too(arcs in tangled(7, 20)) {
        let arcs = arcs.iter().filter(|[u, v]| u != v).map(|arc| arc.map(|end| end as usize));
        assert_extreme(SmallGraph::from_edges(7, true, arcs));
    }

    #[test]
    fn censuses_match_brute_force(arcs in tangled(11, 50), k in 1..=7usize, parts in 1..4u32, anchored: bool) {
        let (graph, query) = (digraph(11, &arcs), Query { containing: anchored.then_some(0), ..directed(k) });
        let mut found = HashMap::<Shape, usize>::new();
        for (shape, count) in shards(parts).flat_map(|context| census(&graph, query, context).unwrap().into_shapes()) {
            *found.entry(shape).or_default() += count as usize;
        }
        prop_assert_eq!(found, brute_force::by_shape(&graph, query).into_iter().map(|(shape, all)| (shape, all.len())).collect());
    }
}
