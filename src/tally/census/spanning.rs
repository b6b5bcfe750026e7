//! The census of edge graphlets and subtrees, from the census of induced subgraphs.
//!
//! A connected set of edges spans exactly one connected induced subgraph: that on its own ends. So
//! it is enough to list the spanning sets of k edges once in each induced shape, and to multiply by
//! how often that shape occurs.

use std::ops::ControlFlow::Continue;

use anyhow::Result;
use foldhash::HashMap;

use super::Census;
use crate::enumerate::{FromFn, Item, Kind, Listing, Metered, Plan, Query};
use crate::graph::Graph;
use crate::meter::Gauge;
use crate::tally::shape::{Classifier, Pattern, Shape};

pub fn census(graph: &Graph, query: Query, plan: Plan, meter: &mut impl Gauge) -> Result<Census> {
    let k = query.k;
    let can_be_spanned = |vertices: &usize| match query.kind {
        Kind::Tree => *vertices == k + 1,
        _ => vertices * (vertices - 1) / 2 >= k,
    };
    let mut census = Census::default();
    let mut classifier = Classifier::default();
    for vertices in (2..=k + 1).filter(can_be_spanned) {
        let induced = super::census(graph, Query { kind: Kind::Vertex, k: vertices, ..query }, plan, meter)?;
        for (host, occurrences) in induced.counts {
            for (shape, ways) in spanning_shapes(host, k, &mut classifier, meter) {
                census.add(shape, occurrences.saturating_mul(ways))?;
            }
        }
    }
    Ok(census)
}

/// The connected sets of `k` edges that touch every vertex of `host`, by shape.
fn spanning_shapes(
    host: Shape,
    k: usize,
    classifier: &mut Classifier,
    meter: &mut impl Gauge,
) -> HashMap<Shape, u128> {
    let vertices = host.vertex_count();
    let graph = Graph::numbered(vertices, &host.edges());
    let kind = if vertices == k + 1 { Kind::Tree } else { Kind::Edge };
    let add_edge = |(pattern, touched): (Pattern, u32), &edge: &Item| {
        let [u, v] = graph.edges()[edge as usize];
        (pattern.with_edge(u as usize, v as usize), touched | 1 << u | 1 << v)
    };
    let mut shapes = HashMap::default();
    let sink = FromFn(|chosen: &[Item], lasts: &[Item]| {
        let shared = chosen.iter().fold((Pattern::empty(vertices), 0), add_edge);
        for (pattern, touched) in lasts.iter().map(|last| add_edge(shared, last)) {
            if touched.count_ones() as usize == vertices {
                *shapes.entry(classifier.shape(pattern)).or_default() += 1;
            }
        }
        Continue(())
    });
    let _ =
        Listing::new(&graph, Query { kind, k, containing: None }, Plan::SERIAL).feed(Metered { sink, meter });
    shapes
}
