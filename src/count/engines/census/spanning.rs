//! The census of edge graphlets and subtrees, from the census of induced subgraphs.
//!
//! A connected set of edges spans exactly one connected induced subgraph: that on its own ends. So
//! it is enough to list the spanning sets of k edges once in each induced shape, the *host*, and to
//! multiply by how often the host occurs.

use std::ops::ControlFlow::{Break, Continue};

use anyhow::Result;
use foldhash::HashMap;

use crate::count::tables::census::Census;
use crate::enumerate::{FromFn, Item, Kind, Listing, Query};
use crate::graph::Graph;
use crate::run::{RunContext, Scheduler};
use crate::shape::{Classifier, ColoredShape, ColoredSmallGraph, MAX_SHAPE_VERTICES, Shape, SmallGraph};

/// The patterns of all threads together may take this many bytes, and so may their classifiers. Past its
/// part of that, a thread turns its patterns into shapes, and starts afresh.
const BUDGET: usize = 128 << 20;
const BYTES_PER_PATTERN: usize = 64;

const HOSTS_PER_PIECE: usize = 1 << 12;

/// Shapes with their counts. A shape may come several times.
type Counts = Vec<(Shape, u128)>;

/// The graphlets of `query` by shape, given the `induced` subgraphs by shape for any number of vertices.
pub fn by_spanning(
    query: Query,
    induced: &dyn Fn(usize) -> Result<Counts>,
    context: RunContext,
) -> Result<Counts> {
    let k = query.k;
    let mut hosts = Vec::new();
    for vertices in host_sizes(query) {
        hosts.extend(induced(vertices)?);
    }
    // The hosts are this shard's own already.
    let context = context.undivided().within_memory("the census", 0, 1 << 20)?;
    let budget = BUDGET / context.threads / context.siblings.unwrap_or(1);
    let scheduler = Scheduler::of_pieces(hosts.len(), context);
    let parts = scheduler.on_each_thread(|| {
        let mut spanning = Spanning {
            budget,
            patterns: HashMap::default(),
            classifier: Classifier::within(budget),
            counts: HashMap::default(),
        };
        scheduler.join().for_each_root(|nth| spanning.add(hosts[nth as usize], k, context));
        spanning.classify(context);
        spanning.counts
    })?;
    Ok(parts.into_iter().flatten().collect())
}

/// The numbers of vertices that its graphlets can have.
fn host_sizes(Query { kind, k, .. }: Query) -> impl Iterator<Item = usize> {
    (2..=k + 1).filter(move |&vertices| {
        if kind == Kind::Tree { vertices == k + 1 } else { vertices * (vertices - 1) / 2 >= k }
    })
}

/// The same with colours. The edge sets of a host are found once, and classified for each of its colourings.
pub fn by_colored_spanning(
    query: Query,
    induced: &dyn Fn(usize) -> Result<Census>,
    context: RunContext,
) -> Result<Census> {
    let (mut census, mut sets) = (Census::default(), HashMap::default());
    for vertices in host_sizes(query) {
        let hosts = Vec::from_iter(induced(vertices)?.iter());
        hosts.iter().for_each(|(host, _)| {
            _ = sets.entry(host.shape).or_insert_with(|| spanning_sets(host.shape, query.k))
        });
        let classify = |hosts: &[(ColoredShape, u128)]| {
            let (mut classifier, mut counts) =
                (Classifier::within(BUDGET / context.threads), HashMap::<ColoredShape, u128>::default());
            for &(host, count) in hosts.iter().take_while(|_| !context.is_cancelled()) {
                let marked = host.marked();
                for &pattern in &sets[&host.shape] {
                    let sum =
                        counts.entry(classifier.motif(&ColoredSmallGraph { pattern, ..marked })).or_default();
                    *sum = sum.saturating_add(count);
                }
            }
            counts
        };
        for hosts in hosts.chunks(context.threads * HOSTS_PER_PIECE) {
            context
                .map(hosts.chunks(HOSTS_PER_PIECE), classify)?
                .into_iter()
                .flatten()
                .try_for_each(|(motif, count)| census.add(motif, count))?;
        }
    }
    Ok(context.check().map(|()| census)?)
}

/// The connected sets of `k` edges that touch every vertex of a `host`.
fn spanning_sets(host: Shape, k: usize) -> Vec<SmallGraph> {
    let (graph, mut sets) = (Graph::numbered(host.vertex_count(), &host.edges()), Vec::new());
    let mut sink = FromFn(|chosen: &[Item], lasts: &[Item]| {
        let ends = |&edge: &Item| graph.edges()[edge as usize].map(|end| end as usize);
        let pattern =
            |last| SmallGraph::from_edges(host.vertex_count(), false, chosen.iter().chain([last]).map(ends));
        sets.extend(lasts.iter().map(pattern).filter(|pattern| pattern.is_connected()));
        Continue(())
    });
    let _ = Listing::new(&graph, Query::all(Kind::Edge, k), RunContext::SERIAL)
        .map(|listing| listing.feed(&mut sink));
    sets
}

/// Edge sets with their vertices numbered in the order in which the search met them. Far fewer such
/// patterns occur than edge sets, and each is classified once.
struct Spanning {
    budget: usize,
    patterns: HashMap<SmallGraph, u128>,
    classifier: Classifier,
    counts: HashMap<Shape, u128>,
}

impl Spanning {
    /// Counts the connected sets of `k` edges that touch every vertex of a host.
    fn add(&mut self, (host, occurrences): (Shape, u128), k: usize, context: RunContext) {
        const UNMET: usize = usize::MAX;
        let vertices = host.vertex_count();
        let graph = Graph::numbered(vertices, &host.edges());
        let kind = if vertices == k + 1 { Kind::Tree } else { Kind::Edge };
        let ends = graph.edges();
        let mut sink = FromFn(|chosen: &[Item], lasts: &[Item]| {
            let (mut numbers, mut met, mut shared) =
                ([UNMET; MAX_SHAPE_VERTICES], 0, SmallGraph::empty(vertices));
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
            if self.patterns.len() * BYTES_PER_PATTERN >= self.budget {
                self.classify(context);
            }
            if context.is_cancelled() { Break(()) } else { Continue(()) }
        });
        if let Ok(listing) = Listing::new(&graph, Query::all(kind, k), RunContext::SERIAL) {
            let _ = listing.feed_as_part_of(context, &mut sink);
        }
    }

    fn classify(&mut self, context: RunContext) {
        for (pattern, count) in self.patterns.drain().take_while(|_| !context.is_cancelled()) {
            let sum = self.counts.entry(self.classifier.shape(pattern)).or_default();
            *sum = sum.saturating_add(count);
        }
    }
}
