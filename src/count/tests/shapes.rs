use std::collections::{HashMap, HashSet};

use proptest::prelude::*;

use super::shards;
use crate::count::choice::answer::{census, count};
use crate::count::tables::census::Census;
use crate::enumerate::{Kind, Query};
use crate::graph::Graph;
use crate::run::RunContext;
use crate::shape::{ATLAS, Classifier, Shape, SmallGraph};
use crate::testing::families::{self, Edges};
use crate::testing::graphs::{graph, tangled};
use crate::testing::{KINDS, brute_force, query, seeded};

pub fn pattern(graph: &Graph, kind: Kind, graphlet: u64) -> SmallGraph {
    let vertices = brute_force::vertices(graph, kind, graphlet);
    let local = |vertex: u32| (vertices & ((1 << vertex) - 1)).count_ones() as usize;
    let empty = SmallGraph::empty(vertices.count_ones() as usize);
    brute_force::edges(graph, kind, graphlet)
        .fold(empty, |pattern, [u, v]| pattern.with_edge(local(u), local(v)))
}

fn shape(edges: &[[u32; 2]]) -> Shape {
    let graph = graph(edges);
    Shape::of(pattern(&graph, Kind::Vertex, (1 << graph.stored()) - 1))
}

/// The connected shapes with 1 to `largest` vertices: each is a smaller one with a vertex added.
pub fn all_shapes(largest: usize) -> Vec<HashSet<Shape>> {
    let mut classifier = Classifier::within(1 << 16);
    let grow = |shapes: &HashSet<Shape>| {
        let rebuild = |shape: &Shape| {
            shape.edges().iter().fold(SmallGraph::empty(shape.vertex_count()), |pattern, &[u, v]| {
                pattern.with_edge(u as usize, v as usize)
            })
        };
        let patterns = shapes
            .iter()
            .map(rebuild)
            .flat_map(|pattern| (1..1 << pattern.vertices()).map(move |mask| pattern.with_vertex(mask)));
        (shapes.iter().next()?.vertex_count() < largest)
            .then(|| patterns.map(|pattern| classifier.shape(pattern)).collect())
    };
    std::iter::successors(Some(HashSet::from([Shape::vertex(false)])), grow).collect()
}

#[test]
fn there_are_as_many_shapes_as_connected_graphs() {
    assert_eq!(
        all_shapes(8).iter().map(HashSet::len).collect::<Vec<_>>(),
        [1, 1, 2, 6, 21, 112, 853, 11_117]
    );
}

#[test]
fn a_census_finds_every_shape() {
    for (k, shapes) in (1..).zip(all_shapes(7)) {
        let copy = |(nth, shape): (u32, &Shape)| {
            shape.edges().into_iter().map(move |edge| edge.map(|end| end + nth * k as u32))
        };
        let side_by_side =
            Graph::numbered(k * shapes.len(), &(0..).zip(&shapes).flat_map(copy).collect::<Edges>());
        let rows = census(&side_by_side, query(Kind::Vertex, k), RunContext::SERIAL).unwrap().into_shapes();
        assert!(rows.iter().all(|&(_, count)| count == 1));
        assert_eq!(rows.into_iter().map(|(shape, _)| shape).collect::<HashSet<_>>(), shapes);
    }
}

/// The definition, by trying every numbering.
#[test]
fn a_shape_is_its_greatest_graph6_string() {
    fn greatest(edges: &[[u32; 2]], order: &mut Vec<u32>, vertices: u32) -> Vec<bool> {
        if order.len() == vertices as usize {
            let adjacent = |u: u32, v: u32| edges.contains(&[u.min(v), u.max(v)]);
            return (1..order.len())
                .flat_map(|v| (0..v).map(move |u| (u, v)))
                .map(|(u, v)| adjacent(order[u], order[v]))
                .collect();
        }
        let unplaced: Vec<u32> = (0..vertices).filter(|vertex| !order.contains(vertex)).collect();
        let with = |vertex| {
            order.push(vertex);
            let bits = greatest(edges, order, vertices);
            order.pop();
            bits
        };
        unplaced.into_iter().map(with).max().unwrap()
    }
    for shape in all_shapes(6).iter().flatten() {
        let (text, bits) =
            (shape.to_string(), greatest(&shape.edges(), &mut Vec::new(), shape.vertex_count() as u32));
        let written =
            text.bytes().skip(1).flat_map(|byte| (0..6).rev().map(move |bit| (byte - 63) >> bit & 1 == 1));
        assert_eq!(written.take(bits.len()).collect::<Vec<_>>(), bits);
        assert_eq!(Shape::parse(&text), Some(*shape));
    }
    for not_a_shape in ["", "?", "Bg", "B_", "Bo?", "B", "~~", "Bé"] {
        assert_eq!(Shape::parse(not_a_shape), None, "{not_a_shape}");
    }
}

/// Users join their tables on these strings.
#[test]
fn strings_numbers_and_names_are_fixed() {
    let described = |edges: Edges| {
        let shape = shape(&edges);
        (shape.to_string(), shape.przulj_number(), shape.name())
    };
    assert_eq!(described(families::path(3)), ("Bo".into(), Some(1), Some("path")));
    assert_eq!(described(families::star(3)), ("Cs".into(), Some(4), Some("star")));
    assert_eq!(described(families::cycle(4)), ("Cr".into(), Some(5), Some("cycle")));
    assert_eq!(described(families::wheel(4)), ("D}k".into(), Some(27), Some("wheel")));
    assert_eq!(described(families::clique(6)), ("E~~w".into(), None, Some("clique")));
    assert_eq!(described(families::path(6)), ("EqGO".into(), None, Some("path")));
    assert_eq!(described(families::star(10)), ("JsaCCA?_C??".into(), None, Some("star")));
    assert_eq!(shape(&families::cycle(11)).name(), Some("cycle"));
    assert_eq!(shape(&families::comb(3)).name(), None);
    assert!(
        (0..).zip(&ATLAS).all(|(number, entry)| Shape::of(entry.pattern()).przulj_number() == Some(number))
    );
}

fn assert_census(graph: &Graph, kind: Kind, containing: Option<u32>, parts: u32) {
    for k in 0..=crate::count::largest_census(kind).min(kind.largest_size(graph) + 1) {
        let query = Query { kind, k, containing, directed: false, colored: false };
        let mut sum = Census::default();
        for (shape, count) in
            shards(parts).flat_map(|context| census(graph, query, context).unwrap().into_shapes())
        {
            sum.add(shape, count).unwrap();
        }
        assert_eq!(
            sum.clone().into_shapes().into_iter().collect::<HashMap<_, _>>(),
            brute_force::by_shape(graph, query)
                .into_iter()
                .map(|(shape, all)| (shape, all.len() as u128))
                .collect(),
            "{query:?}"
        );
        assert_eq!(sum.total(), count(graph, query, RunContext::SERIAL).unwrap());
        assert!(sum.into_shapes().is_sorted_by(|a, b| a.1 >= b.1));
    }
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn censuses_of_sparse_graphs(edges in tangled(12, 4), parts in 1..4u32, anchored: bool) {
        let graph = graph(&edges);
        KINDS.into_iter().for_each(|kind| assert_census(&graph, kind, graph.vertices().next().filter(|_| anchored), parts));
    }

    #[test]
    fn censuses_of_dense_graphs(edges in tangled(11, 40), small in tangled(6, 14), parts in 1..3u32) {
        assert_census(&graph(&edges), Kind::Vertex, None, parts);
        assert_census(&graph(&small), Kind::Edge, None, parts);
    }
}

#[test]
fn a_shape_that_could_be_too_large_is_refused() {
    let graph = graph(&families::path(20));
    for (kind, k) in KINDS.into_iter().zip([12, 11, 11]) {
        assert!(census(&graph, query(kind, k), RunContext::SERIAL).is_err());
        assert_eq!(census(&graph, query(kind, k - 1), RunContext::SERIAL).unwrap().total(), 10);
    }
}
