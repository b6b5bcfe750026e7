//! Tests of directed shapes and of their census.
//!
//! A *graphlet* is here an induced subgraph of k vertices that is connected if directions are ignored. Its *shape* is
//! its isomorphism class, which is written as a digraph6 string, and a *census* counts the graphlets of each shape. A
//! *shard* is one of the separately run parts of a job, whose results add up to the whole.

use std::collections::{HashMap, HashSet};

use proptest::prelude::*;

use super::shards;
use crate::count::census;
use crate::enumerate::{Kind, Query};
use crate::run::RunContext;
use crate::shape::{Shape, SmallGraph, parse_shapes};
use crate::testing::graphs::{digraph, forest_with_extra_edges};
use crate::testing::{brute_force, seeded_config};

/// Returns the query for all directed graphlets of `k` vertices.
fn directed_query(k: usize) -> Query {
    Query { directed: true, ..Query::all(Kind::Vertex, k) }
}

/// Returns all connected directed shapes with `k` vertices. They are found by adding a vertex to each smaller shape,
/// with every non-empty set of arcs: a `mask` with two bits for each earlier vertex.
fn all_shapes(k: usize) -> HashSet<Shape> {
    (1..k).fold(HashSet::from([Shape::single_vertex(true)]), |shapes, size| {
        shapes
            .iter()
            .flat_map(|shape| {
                (1..1 << (2 * size)).map(|mask| Shape::of(shape.small_graph().with_vertex(mask)))
            })
            .collect()
    })
}

/// The graph is the disjoint union of one copy of each shape. The numbers of shapes are sequence A003085 of the OEIS.
#[test]
fn a_census_finds_each_of_the_known_number_of_shapes() {
    for (k, known) in [(2, 2), (3, 13), (4, 199), (5, 9364)] {
        let shapes = all_shapes(k);
        assert_eq!(shapes.len(), known);
        let copy = |(index, shape): (u32, &Shape)| {
            shape.edges().into_iter().map(move |arc| arc.map(|vertex| vertex + index * k as u32))
        };
        let side_by_side = digraph(k * known, &Vec::from_iter((0..).zip(&shapes).flat_map(copy)));
        let found: HashMap<_, _> = census(&side_by_side, directed_query(k), RunContext::SERIAL)
            .unwrap()
            .into_uncolored_rows()
            .into_iter()
            .collect();
        assert_eq!(found, shapes.iter().map(|&shape| (shape, 1)).collect());
    }
}

/// Returns all permutations of `0..vertices`.
fn permutations(vertices: usize) -> Vec<Vec<usize>> {
    (0..vertices).fold(vec![Vec::new()], |permutations, vertex| {
        let insertions = |order: Vec<usize>| {
            (0..=vertex).map(move |position| [&order[..position], &[vertex], &order[position..]].concat())
        };
        permutations.into_iter().flat_map(insertions).collect()
    })
}

/// Checks two definitions by trying every numbering of `graph`. With the adjacency matrix read row by row as a binary
/// number, the shape's digraph6 string has the greatest matrix, and its id in the tool mfinder is the least.
fn assert_canonical_matrices(graph: SmallGraph) {
    let shape = Shape::of(graph);
    let n = graph.vertex_count();
    let matrix = |order: Vec<usize>| {
        (0..n * n)
            .fold(0, |bits, cell| bits << 1 | u64::from(graph.has_edge(order[cell / n], order[cell % n])))
    };
    let matrices: Vec<u64> = permutations(n).into_iter().map(matrix).collect();
    // In digraph6, `&` and a byte for the size are followed by bytes of 63 plus six bits, padded with zeros at the end.
    let written = shape.to_string().bytes().skip(2).fold(0, |bits, byte| bits << 6 | u64::from(byte - 63));
    let padding_bits = (n * n).next_multiple_of(6) - n * n;
    assert_eq!(Some(written >> padding_bits), matrices.iter().copied().max());
    assert_eq!(shape.mfinder_number(), matrices.into_iter().min());
}

#[test]
fn a_shape_is_its_greatest_digraph6_string_and_each_of_its_names_parses() {
    for shape in (2..=4).flat_map(all_shapes) {
        assert_canonical_matrices(shape.small_graph());
        assert_eq!(Shape::parse(&shape.to_string()), Some(shape));
        let other_names = shape.name().into_iter().chain(shape.triad_code()).map(String::from);
        for text in other_names.chain([shape.to_string(), format!("id{}", shape.mfinder_number().unwrap())]) {
            assert!(parse_shapes(&text, true).unwrap().contains(&shape), "{text}");
        }
    }
}

/// Each *triad* (shape of three vertices) has an mfinder id, a code from the triad census of sociology, and a name.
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
    let number = |name| parse_shapes(name, true).unwrap()[0].mfinder_number();
    assert_eq!(["bi-fan", "bi-parallel"].map(number), [Some(204), Some(904)]);
}

proptest! {
    #![proptest_config(seeded_config(120))]

    #[test]
    fn shapes_of_seven_vertices_have_the_canonical_matrices(arcs in forest_with_extra_edges(7, 20)) {
        let arcs = arcs.iter().filter(|[u, v]| u != v).map(|arc| arc.map(|vertex| vertex as usize));
        assert_canonical_matrices(SmallGraph::from_edges(7, true, arcs));
    }

    #[test]
    fn censuses_match_brute_force(arcs in forest_with_extra_edges(11, 50), k in 1..=7usize, shard_count in 1..4u32, anchored: bool) {
        let graph = digraph(11, &arcs);
        let query = Query { containing: anchored.then_some(0), ..directed_query(k) };
        let mut found = HashMap::<Shape, usize>::new();
        for context in shards(shard_count) {
            for (shape, count) in census(&graph, query, context).unwrap().into_uncolored_rows() {
                *found.entry(shape).or_default() += count as usize;
            }
        }
        let groups = brute_force::graphlets_by_shape(&graph, query);
        prop_assert_eq!(found, groups.into_iter().map(|(shape, graphlets)| (shape, graphlets.len())).collect());
    }
}
