//! Tests of undirected, uncoloured shapes and of their census.
//!
//! A *graphlet* is a small connected subgraph of k vertices or k edges. Its *shape* is its isomorphism class, which is
//! written as a graph6 string, and a *census* counts the graphlets of each shape. A *shard* is one of the separately
//! run parts of a job, whose results add up to the whole. In an *anchored* case, only the graphlets with one given
//! vertex count.

use std::collections::{HashMap, HashSet};

use proptest::prelude::*;

use super::shards;
use crate::count::tables::census::CensusTable;
use crate::count::{census, count};
use crate::enumerate::{Kind, Query};
use crate::graph::Graph;
use crate::run::RunContext;
use crate::shape::{ATLAS, Classifier, Shape, SmallGraph};
use crate::testing::families::{self, Edges};
use crate::testing::graphs::{forest_with_extra_edges, graph};
use crate::testing::{KINDS, brute_force, query, seeded_config};

/// Returns `graphlet`, a bit set of vertices or edges, as a graph of its own. The vertices keep their order.
pub fn subgraph(graph: &Graph, kind: Kind, graphlet: u64) -> SmallGraph {
    let vertices = brute_force::vertices(graph, kind, graphlet);
    let rank = |vertex| brute_force::rank_in(vertices, vertex);
    let empty = SmallGraph::empty(vertices.count_ones() as usize);
    brute_force::edges(graph, kind, graphlet)
        .fold(empty, |partial, [u, v]| partial.with_edge(rank(u), rank(v)))
}

/// Returns the shape of the whole graph with these `edges`.
fn shape(edges: &[[u32; 2]]) -> Shape {
    let graph = graph(edges);
    Shape::of(subgraph(&graph, Kind::Vertex, (1 << graph.stored_count()) - 1))
}

/// Returns all connected shapes with 1 to `largest` vertices. Element `i` has those with `i + 1` vertices, which are
/// found by adding a vertex to each smaller shape, with every non-empty set of neighbours.
pub fn all_shapes(largest: usize) -> Vec<HashSet<Shape>> {
    let mut classifier = Classifier::with_memory_limit(1 << 16);
    let grow = |shapes: &HashSet<Shape>| {
        let rebuild = |shape: &Shape| {
            shape.edges().iter().fold(SmallGraph::empty(shape.vertex_count()), |partial, &[u, v]| {
                partial.with_edge(u as usize, v as usize)
            })
        };
        let extensions = shapes.iter().map(rebuild).flat_map(|smaller| {
            (1..1 << smaller.vertex_count()).map(move |neighbors| smaller.with_vertex(neighbors))
        });
        (shapes.iter().next()?.vertex_count() < largest)
            .then(|| extensions.map(|extension| classifier.shape(extension)).collect())
    };
    std::iter::successors(Some(HashSet::from([Shape::single_vertex(false)])), grow).collect()
}

/// The numbers of connected graphs are sequence A001349 of the OEIS.
#[test]
fn there_are_as_many_shapes_as_connected_graphs() {
    assert_eq!(
        all_shapes(8).iter().map(HashSet::len).collect::<Vec<_>>(),
        [1, 1, 2, 6, 21, 112, 853, 11_117]
    );
}

/// The graph is the disjoint union of one copy of each shape.
#[test]
fn a_census_finds_every_shape() {
    for (k, shapes) in (1..).zip(all_shapes(7)) {
        let copy = |(index, shape): (u32, &Shape)| {
            shape.edges().into_iter().map(move |edge| edge.map(|vertex| vertex + index * k as u32))
        };
        let side_by_side =
            Graph::numbered(k * shapes.len(), &(0..).zip(&shapes).flat_map(copy).collect::<Edges>());
        let rows =
            census(&side_by_side, query(Kind::Vertex, k), RunContext::SERIAL).unwrap().into_uncolored_rows();
        assert!(rows.iter().all(|&(_, count)| count == 1));
        assert_eq!(rows.into_iter().map(|(shape, _)| shape).collect::<HashSet<_>>(), shapes);
    }
}

/// Checks the definition of the canonical form by trying every numbering of the vertices.
#[test]
fn a_shape_is_its_greatest_graph6_string() {
    /// Returns the greatest upper triangle of the adjacency matrix, column by column as in graph6, over all orders of
    /// the vertices that start with `order`.
    fn greatest(edges: &[[u32; 2]], order: &mut Vec<u32>, vertices: u32) -> Vec<bool> {
        if order.len() == vertices as usize {
            let adjacent = |u: u32, v: u32| edges.contains(&[u.min(v), u.max(v)]);
            return (1..order.len())
                .flat_map(|v| (0..v).map(move |u| (u, v)))
                .map(|(u, v)| adjacent(order[u], order[v]))
                .collect();
        }
        let unplaced: Vec<u32> = (0..vertices).filter(|vertex| !order.contains(vertex)).collect();
        let greatest_with_next = |vertex| {
            order.push(vertex);
            let bits = greatest(edges, order, vertices);
            order.pop();
            bits
        };
        unplaced.into_iter().map(greatest_with_next).max().unwrap()
    }
    for shape in all_shapes(6).iter().flatten() {
        let text = shape.to_string();
        let bits = greatest(&shape.edges(), &mut Vec::new(), shape.vertex_count() as u32);
        // In graph6, one byte gives the size, and each further byte is 63 plus six bits of the matrix.
        let written =
            text.bytes().skip(1).flat_map(|byte| (0..6).rev().map(move |bit| (byte - 63) >> bit & 1 == 1));
        assert_eq!(written.take(bits.len()).collect::<Vec<_>>(), bits);
        assert_eq!(Shape::parse(&text), Some(*shape));
    }
    for not_a_shape in ["", "?", "Bg", "BO", "Bo?", "B", "~~", "Bé"] {
        assert_eq!(Shape::parse(not_a_shape), None, "{not_a_shape}");
    }
}

/// Users join their tables on these strings, on Pržulj's numbers and on the names, so none of them may change.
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
        (0..)
            .zip(&ATLAS)
            .all(|(number, entry)| Shape::of(entry.small_graph()).przulj_number() == Some(number))
    );
}

/// Checks the census of every possible size, and of one size beyond, against brute force and against the plain count.
/// Also checks that the rows are sorted by descending count.
fn assert_census(graph: &Graph, kind: Kind, containing: Option<u32>, shard_count: u32) {
    for k in 0..=crate::count::max_census_k(kind).min(kind.largest_size(graph) + 1) {
        let query = Query { kind, k, containing, directed: false, colored: false };
        let mut sum = CensusTable::default();
        for (shape, count) in shards(shard_count)
            .flat_map(|context| census(graph, query, context).unwrap().into_uncolored_rows())
        {
            sum.add(shape, count).unwrap();
        }
        assert_eq!(
            sum.clone().into_uncolored_rows().into_iter().collect::<HashMap<_, _>>(),
            brute_force::graphlets_by_shape(graph, query)
                .into_iter()
                .map(|(shape, graphlets)| (shape, graphlets.len() as u128))
                .collect(),
            "{query:?}"
        );
        assert_eq!(sum.total(), count(graph, query, RunContext::SERIAL).unwrap());
        assert!(sum.into_uncolored_rows().is_sorted_by(|a, b| a.1 >= b.1));
    }
}

proptest! {
    #![proptest_config(seeded_config(40))]

    #[test]
    fn censuses_of_sparse_graphs(edges in forest_with_extra_edges(12, 4), shard_count in 1..4u32, anchored: bool) {
        let graph = graph(&edges);
        let containing = graph.vertices().next().filter(|_| anchored);
        for kind in KINDS {
            assert_census(&graph, kind, containing, shard_count);
        }
    }

    #[test]
    fn censuses_of_dense_graphs(edges in forest_with_extra_edges(11, 40), small in forest_with_extra_edges(6, 14), shard_count in 1..3u32) {
        assert_census(&graph(&edges), Kind::Vertex, None, shard_count);
        assert_census(&graph(&small), Kind::Edge, None, shard_count);
    }
}

/// A shape has at most 11 vertices, and a graphlet of k edges can have k + 1.
#[test]
fn a_shape_that_could_be_too_large_is_refused() {
    let graph = graph(&families::path(20));
    for (kind, k) in KINDS.into_iter().zip([12, 11, 11]) {
        assert!(census(&graph, query(kind, k), RunContext::SERIAL).is_err());
        assert_eq!(census(&graph, query(kind, k - 1), RunContext::SERIAL).unwrap().total(), 10);
    }
}
