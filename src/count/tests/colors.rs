//! Every mix of directions and colours, against brute force.

use std::collections::HashMap;
use std::ops::ControlFlow::Continue;

use proptest::prelude::*;

use super::shards;
use crate::count::census;
use crate::count::{Census, selected};
use crate::enumerate::{Kind, Listing, Query};
use crate::graph::{Color, Graph};
use crate::run::RunContext;
use crate::shape::{ColoredShape, Selection, Template};
use crate::tagging::Inspector;
use crate::testing::brute_force::{self, Colored, colored_shape};
use crate::testing::graphs::{colored, tangled};
use crate::testing::{KINDS, families, feed, seeded};

fn plain(motif: ColoredShape) -> Colored {
    (motif.shape, motif.colors())
}

fn added(parts: impl Iterator<Item = Census>) -> HashMap<Colored, u128> {
    let mut found = HashMap::new();
    parts
        .flat_map(Census::into_rows)
        .for_each(|(motif, count)| *found.entry(plain(motif)).or_default() += count);
    found
}

fn assert_all_agree(graph: &Graph, query: Query, parts: u32) {
    let all = Vec::from_iter(brute_force::by_shape(graph, query).into_values().flatten());
    let shapes: HashMap<u64, Colored> =
        all.iter().map(|&graphlet| (graphlet, colored_shape(graph, query, graphlet).0)).collect();
    let counts = |keeps: &dyn Fn(u64) -> bool| {
        let mut counts = HashMap::new();
        all.iter()
            .filter(|&&graphlet| keeps(graphlet))
            .for_each(|graphlet| *counts.entry(shapes[graphlet].clone()).or_default() += 1);
        counts
    };
    assert_eq!(added(shards(parts).map(|context| census(graph, query, context).unwrap())), counts(&|_| true));

    let mut inspector = Inspector::new(graph, query);
    let _ = feed(&Listing::new(graph, query, RunContext::SERIAL).unwrap(), |chosen, lasts| {
        inspector.follow(chosen);
        for &last in lasts {
            let graphlet: u64 = chosen.iter().chain([&last]).map(|item| 1 << item).sum();
            assert_eq!(plain(*inspector.inspect(last, |placed, _| placed.motif)), shapes[&graphlet]);
        }
        Continue(())
    });

    // A template with the colours of the last vertex and of the first edge of some graphlet.
    let (Some(model), palette) = (all.iter().max(), &graph.colors().palette) else { return };
    let (shape, [vertices, edges]) = &shapes[model];
    let last = [shape.vertex_count() - 1; 2];
    let wish = |names: &Option<Vec<String>>, ends: [usize; 2], color: Color| {
        Some((ends, names.as_ref()?[usize::from(color)].clone()))
    };
    let of_edge =
        shape.edges().first().and_then(|ends| wish(&palette.edges, ends.map(|end| end as usize), edges[0]));
    let colors = Vec::from_iter(wish(&palette.vertices, last, vertices[last[0]]).into_iter().chain(of_edge));
    let selection = Selection::new(&[Template { shape: *shape, colors, order: None }], palette);
    let bare = graph.rewired(graph.pairs().collect(), query.directed, RunContext::SERIAL).unwrap();
    let fits = |graphlet: u64| {
        let ((own, _), orders) = colored_shape(&bare, query, graphlet);
        let has_edge = |order: &Vec<u32>| {
            shape
                .edges()
                .first()
                .is_none_or(|&[u, v]| graph.edge_color(order[u as usize], order[v as usize]) == edges[0])
        };
        own == *shape
            && orders.iter().any(|order| graph.color(order[last[0]]) == vertices[last[0]] && has_edge(order))
    };
    assert_eq!(
        added(shards(parts).map(|context| selected(graph, query, &selection, context).unwrap())),
        counts(&fits)
    );
}

proptest! {
    #![proptest_config(seeded(250))]

    #[test]
    fn vertex_graphlets_match_brute_force(
        pairs in tangled(10, 25), k in 1..=7usize, counts in [0..4u32, 0..4u32], (directed, anchored, parts, seed) in any::<(bool, bool, u8, u64)>(),
    ) {
        let query = Query { kind: Kind::Vertex, k, containing: anchored.then_some(0), directed, colored: counts != [0; 2] };
        assert_all_agree(&colored(10, &pairs, directed, counts, seed), query, 1 + u32::from(parts) % 3);
    }

    #[test]
    fn edge_graphlets_match_brute_force(
        edges in tangled(8, 6), k in 1..=6usize, counts in [1..4u32, 0..4u32], (kind, anchored, parts, seed) in any::<(bool, bool, u8, u64)>(),
    ) {
        let query = Query { kind: KINDS[1 + usize::from(kind)], k, containing: anchored.then_some(0), directed: false, colored: true };
        let counts = if seed % 2 == 0 { counts } else { [counts[1], counts[0]] };
        assert_all_agree(&colored(8, &edges, false, counts, seed), query, 1 + u32::from(parts) % 3);
    }
}

#[test]
fn many_colours_fit_four_vertices_and_are_refused_at_seven() {
    let arcs = Vec::from_iter(families::path(4000).into_iter().flat_map(|[u, v]| [[u, v], [v, u]]));
    let graph = colored(4000, &arcs, true, [1100, 250], 1);
    assert!(graph.colors().palette.vertices.as_ref().unwrap().len() > 1000);
    let query = |k| Query { directed: true, colored: true, ..Query::all(Kind::Vertex, k) };
    let found = census(&graph, query(4), RunContext::SERIAL).unwrap();
    assert_eq!((found.total(), found.iter().len()), (3997, 3997));
    let first = colored_shape(&graph.induced(&[0, 1, 2, 3], RunContext::SERIAL).unwrap(), query(4), 15).0;
    assert!(found.iter().any(|(motif, _)| plain(motif) == first));
    assert!(
        census(&graph, query(7), RunContext::SERIAL).unwrap_err().to_string().contains("too many colours")
    );
}
