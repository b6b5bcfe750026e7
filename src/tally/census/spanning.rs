//! The census of edge graphlets and subtrees, from the census of induced subgraphs.
//!
//! A connected set of edges spans exactly one connected induced subgraph: that on its own ends. So
//! it is enough to list the spanning sets of k edges once in each induced shape, the *host*, and to
//! multiply by how often the host occurs.

use std::ops::ControlFlow::Continue;

use anyhow::Result;
use foldhash::HashMap;

use super::Census;
use crate::enumerate::{Driver, EachRoot, FromFn, Item, Kind, Listing, Metered, Plan, Query, Root, Shard};
use crate::graph::Graph;
use crate::meter::{Gauge, Meter};
use crate::tally::shape::{Classifier, MAX_SHAPE_VERTICES, Pattern, Shape};

/// The patterns are turned into shapes, and start afresh, when there are this many.
const MAX_PATTERNS: usize = 1 << 20;

pub fn census(graph: &Graph, query: Query, plan: Plan, meter: &mut impl Gauge) -> Result<Census> {
    let k = query.k;
    let can_be_spanned = |vertices: &usize| match query.kind {
        Kind::Tree => *vertices == k + 1,
        _ => vertices * (vertices - 1) / 2 >= k,
    };
    let mut hosts = Vec::new();
    for vertices in (2..=k + 1).filter(can_be_spanned) {
        hosts.extend(
            super::census(graph, Query { kind: Kind::Vertex, k: vertices, ..query }, plan, meter)?.rows(),
        );
    }
    // The hosts are this shard's own already.
    let roots = (0..hosts.len() as Item).map(|item| Root { item, breadth: 1 }).collect();
    let driver = Driver::new(roots, 0, Plan { shard: Shard::WHOLE, ..plan });
    let parts = driver.on_each_thread(meter, |meter| {
        let mut spanning = Spanning::default();
        let _ = driver.walk(&mut EachRoot(|nth: Item| spanning.add(hosts[nth as usize], k, meter)));
        spanning.classify();
        spanning.counts
    });
    Census::from_counts(parts.into_iter().flatten())
}

/// Edge sets with their vertices numbered in the order in which the search met them. Far fewer such
/// patterns occur than edge sets, and each is classified once.
#[derive(Default)]
struct Spanning {
    patterns: HashMap<Pattern, u128>,
    classifier: Classifier,
    counts: HashMap<Shape, u128>,
}

impl Spanning {
    /// Counts the connected sets of `k` edges that touch every vertex of a host.
    fn add(&mut self, (host, occurrences): (Shape, u128), k: usize, meter: &mut impl Meter) {
        const UNMET: usize = usize::MAX;
        let vertices = host.vertex_count();
        let graph = Graph::numbered(vertices, &host.edges());
        let kind = if vertices == k + 1 { Kind::Tree } else { Kind::Edge };
        let ends = graph.edges();
        let sink = FromFn(|chosen: &[Item], lasts: &[Item]| {
            let (mut numbers, mut met, mut shared) =
                ([UNMET; MAX_SHAPE_VERTICES], 0, Pattern::empty(vertices));
            for &edge in chosen {
                let [u, v] = ends[edge as usize].map(|end| {
                    let number = &mut numbers[end as usize];
                    *number = met.min(*number);
                    met += usize::from(*number == met);
                    *number
                });
                shared = shared.with_edge(u, v);
            }
            for &last in lasts {
                let [u, v] = ends[last as usize].map(|end| numbers[end as usize]);
                let (u, v) = (u.min(met), v.min(met + usize::from(u == UNMET)));
                if met.max(u.max(v) + 1) == vertices {
                    let count = self.patterns.entry(shared.with_edge(u, v)).or_default();
                    *count = count.saturating_add(occurrences);
                }
            }
            if self.patterns.len() >= MAX_PATTERNS {
                self.classify();
            }
            Continue(())
        });
        let _ = Listing::new(&graph, Query { kind, k, containing: None }, Plan::SERIAL)
            .feed(Metered { sink, meter });
    }

    fn classify(&mut self) {
        for (pattern, count) in self.patterns.drain() {
            let sum = self.counts.entry(self.classifier.shape(pattern)).or_default();
            *sum = sum.saturating_add(count);
        }
    }
}
