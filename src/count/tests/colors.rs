//! Tests of the coloured census against brute force, with and without directions, vertex colours and edge colours.
//!
//! A *graphlet* is a small connected subgraph, which the brute force gives as a bit set of its vertices or edges. Its
//! *coloured shape* is its isomorphism class with colours, and a *census* counts the graphlets of each. A *shard* is
//! one of the separately run parts of a job, whose results add up to the whole. In an *anchored* case, only the
//! graphlets that contain vertex 0 count.

use std::collections::HashMap;
use std::ops::ControlFlow::Continue;

use proptest::prelude::*;

use super::shards;
use crate::count::{CensusTable, census, census_of};
use crate::enumerate::{GraphletListing, Kind, Query};
use crate::graph::{Color, Graph, Vertex};
use crate::run::RunContext;
use crate::shape::{Selection, ShapeTemplate};
use crate::tagging::Inspector;
use crate::testing::brute_force::{self, UnpackedShape, colored_shape};
use crate::testing::graphs::{forest_with_extra_edges, with_random_colors};
use crate::testing::{families, for_each_batch, seeded_config};

/// The coloured shape of every graphlet of a query, by brute force.
type ShapeByGraphlet = HashMap<u64, UnpackedShape>;

/// Adds up the censuses of some shards.
fn sum_censuses(censuses: impl Iterator<Item = CensusTable>) -> HashMap<UnpackedShape, u128> {
    let mut sum = HashMap::new();
    for (shape, count) in censuses.flat_map(CensusTable::into_rows) {
        *sum.entry(shape.into()).or_default() += count;
    }
    sum
}

/// Returns the census of the graphlets that pass `keep`.
fn expected_census(shapes: &ShapeByGraphlet, keep: impl Fn(u64) -> bool) -> HashMap<UnpackedShape, u128> {
    let mut counts = HashMap::new();
    for (_, shape) in shapes.iter().filter(|&(&graphlet, _)| keep(graphlet)) {
        *counts.entry(shape.clone()).or_default() += 1;
    }
    counts
}

/// Checks the census, the shapes in a listing, and a filtered census.
fn assert_matches_brute_force(graph: &Graph, query: Query, shard_count: u32) {
    let graphlets = brute_force::graphlets_by_shape(graph, query).into_values().flatten();
    let shapes: ShapeByGraphlet =
        graphlets.map(|graphlet| (graphlet, colored_shape(graph, query, graphlet).0)).collect();
    assert_eq!(
        sum_censuses(shards(shard_count).map(|context| census(graph, query, context).unwrap())),
        expected_census(&shapes, |_| true)
    );
    assert_listed_shapes(graph, query, &shapes);
    assert_filtered_census(graph, query, &shapes, shard_count);
}

/// Checks the shape that an [`Inspector`] finds for each graphlet of the listing.
fn assert_listed_shapes(graph: &Graph, query: Query, shapes: &ShapeByGraphlet) {
    let mut inspector = Inspector::new(graph, query);
    let _ =
        for_each_batch(&GraphletListing::new(graph, query, RunContext::SERIAL).unwrap(), |chosen, lasts| {
            inspector.set_chosen(chosen);
            for &last in lasts {
                let graphlet: u64 = chosen.iter().chain([&last]).map(|item| 1 << item).sum();
                let found = *inspector.inspect(last, |placement, _| placement.colored_shape);
                assert_eq!(UnpackedShape::from(found), shapes[&graphlet]);
            }
            Continue(())
        });
}

/// Checks the census under a `--shape` filter that is modelled on one graphlet. The filter requires that graphlet's
/// shape, the colour of the shape's last vertex, and the colour of its first edge. All other colours are free.
fn assert_filtered_census(graph: &Graph, query: Query, shapes: &ShapeByGraphlet, shard_count: u32) {
    let Some(model) = shapes.keys().max() else { return };
    let UnpackedShape { shape, vertex_colors, edge_colors } = &shapes[model];
    let last_vertex = shape.vertex_count() - 1;
    let first_edge = shape.edges().first().map(|edge| edge.map(|endpoint| endpoint as usize));

    // A template gives a vertex `v` as the pair `[v, v]`. There is no requirement if the graph has no such colours.
    let palette = &graph.colors().palette;
    let requirement = |names: &Option<Vec<String>>, pair: [usize; 2], color: Color| {
        Some((pair, names.as_ref()?[usize::from(color)].clone()))
    };
    let on_vertex = requirement(&palette.vertices, [last_vertex; 2], vertex_colors[last_vertex]);
    let on_edge = first_edge.and_then(|edge| requirement(&palette.edges, edge, edge_colors[0]));
    let colors = Vec::from_iter(on_vertex.into_iter().chain(on_edge));
    let selection = Selection::new(&[ShapeTemplate { shape: *shape, colors, order: None }], palette);

    // A graphlet passes if any isomorphism onto the shape gives those colours. In a copy of the graph without colours,
    // the brute force returns all isomorphisms.
    let uncolored = graph.rewired(graph.pairs().collect(), query.directed, RunContext::SERIAL).unwrap();
    let has_required_colors = |order: &Vec<Vertex>| {
        graph.vertex_color(order[last_vertex]) == vertex_colors[last_vertex]
            && first_edge.is_none_or(|[u, v]| graph.edge_color(order[u], order[v]) == edge_colors[0])
    };
    let passes = |graphlet: u64| {
        let (found, isomorphisms) = colored_shape(&uncolored, query, graphlet);
        found.shape == *shape && isomorphisms.iter().any(has_required_colors)
    };
    assert_eq!(
        sum_censuses(
            shards(shard_count).map(|context| census_of(graph, query, Some(&selection), context).unwrap())
        ),
        expected_census(shapes, passes)
    );
}

// `color_counts` is the number of colours for the vertices and for the edges, where 0 leaves them uncoloured.
proptest! {
    #![proptest_config(seeded_config(250))]

    #[test]
    fn vertex_graphlets_match_brute_force(
        edges in forest_with_extra_edges(10, 25),
        k in 1..=7usize,
        color_counts in [0..4u32, 0..4u32],
        (directed, anchored, shard_draw, seed) in any::<(bool, bool, u8, u64)>(),
    ) {
        let containing = anchored.then_some(0);
        let query = Query { kind: Kind::Vertex, k, containing, directed, colored: color_counts != [0; 2] };
        let graph = with_random_colors(10, &edges, directed, color_counts, seed);
        assert_matches_brute_force(&graph, query, 1 + u32::from(shard_draw) % 3);
    }

    #[test]
    fn edge_graphlets_match_brute_force(
        edges in forest_with_extra_edges(8, 6),
        k in 1..=6usize,
        color_counts in [1..4u32, 0..4u32],
        (only_trees, anchored, shard_draw, seed) in any::<(bool, bool, u8, u64)>(),
    ) {
        let kind = if only_trees { Kind::Tree } else { Kind::Edge };
        let query = Query { kind, k, containing: anchored.then_some(0), directed: false, colored: true };
        // Either count may be 0, but never both.
        let color_counts = if seed % 2 == 0 { color_counts } else { [color_counts[1], color_counts[0]] };
        let graph = with_random_colors(8, &edges, false, color_counts, seed);
        assert_matches_brute_force(&graph, query, 1 + u32::from(shard_draw) % 3);
    }
}

/// The colours of a shape are packed into a fixed number of bits, so many colours leave room only for small shapes.
#[test]
fn many_colours_fit_four_vertices_and_are_refused_at_seven() {
    let arcs = Vec::from_iter(families::path(4000).into_iter().flat_map(|[u, v]| [[u, v], [v, u]]));
    let graph = with_random_colors(4000, &arcs, true, [1100, 250], 1);
    assert!(graph.colors().palette.vertices.as_ref().unwrap().len() > 1000);
    let query = |k| Query { directed: true, colored: true, ..Query::all(Kind::Vertex, k) };

    // Each of the 3997 subpaths of four vertices has a coloured shape of its own.
    let found = census(&graph, query(4), RunContext::SERIAL).unwrap();
    assert_eq!((found.total(), found.iter().len()), (3997, 3997));
    let first_subpath = graph.induced(&[0, 1, 2, 3], RunContext::SERIAL).unwrap();
    let (first_shape, _) = colored_shape(&first_subpath, query(4), 0b1111);
    assert!(found.iter().any(|(shape, _)| UnpackedShape::from(shape) == first_shape));

    let error = census(&graph, query(7), RunContext::SERIAL).unwrap_err();
    assert!(error.to_string().contains("too many colours"));
}
