//! Graphlet degree vectors: for each vertex, how many graphlets it is in, by its orbit in their shape.

mod credits;

use std::ops::ControlFlow::Continue;

use super::shape::{ATLAS, LARGEST_IN_ATLAS, orbit_count};
use super::stems::StemSearch;
use super::{count, formulas, needs_search, ranked_search};
use crate::enumerate::{FromFn, Item, Kind, Listing, Metered, Plan, Query, Shard};
use crate::graph::{Graph, Ranked, Vertex};
use crate::meter::Gauge;
use credits::Credits;

/// A row of counts for each vertex.
pub struct Orbits {
    width: usize,
    /// The stored vertices' rows, then a row of zeros for all others.
    counts: Vec<u128>,
}

impl Orbits {
    /// The number of orbits.
    pub fn width(&self) -> usize {
        self.width
    }

    /// The counts of `vertex`.
    pub fn row(&self, vertex: Vertex) -> &[u128] {
        let start = (vertex as usize * self.width).min(self.counts.len() - self.width);
        &self.counts[start..][..self.width]
    }

    /// The number of graphlets, of all sizes, that were credited.
    pub fn graphlets(&self) -> u128 {
        let credits = formulas::column_sums(&self.counts, self.width);
        ATLAS.iter().filter_map(|entry| entry.occurrences(&credits)).sum()
    }

    fn add_rows<'a>(&mut self, ranked: &Ranked, rows: impl Iterator<Item = &'a [u128]>) {
        for (vertex, row) in ranked.vertices().zip(rows) {
            let sums = &mut self.counts[ranked.original(vertex) as usize * self.width..];
            sums.iter_mut().zip(row).for_each(|(sum, count)| *sum += count);
        }
    }
}

/// The orbit counts from the graphlets with 2 to `k` vertices, `k` being at most 5, that hold the
/// vertex `containing` and fall to the plan's shard. No count can reach 2^128: there are fewer sets
/// of four other vertices.
pub fn orbits(
    graph: &Graph,
    k: usize,
    containing: Option<Vertex>,
    plan: Plan,
    meter: &mut impl Gauge,
) -> Orbits {
    if let Some(orbits) = containing.and_then(|hub| around_a_hub(graph, k, hub, plan, meter)) {
        return orbits;
    }
    let width = orbit_count(k);
    let mut orbits = Orbits { width, counts: vec![0; (graph.stored() + 1) * width] };
    let query = Query { kind: Kind::Vertex, k, containing };
    if let Some((ranked, table)) = formulas::orbits(graph, query, plan, meter) {
        orbits.add_rows(&ranked, table.chunks(width));
        return orbits;
    }
    let sink = FromFn(|chosen: &[Item], lasts: &[Item]| {
        orbits.counts[chosen[0] as usize * width] += lasts.len() as u128;
        lasts.iter().for_each(|&last| orbits.counts[last as usize * width] += 1);
        Continue(())
    });
    let _ = Listing::new(graph, Query { k: 2, ..query }, plan).feed(Metered { sink, meter: &mut *meter });
    for query in (3..=k).map(|k| Query { k, ..query }).filter(|&query| needs_search(graph, query)) {
        let (ranked, driver) = ranked_search(graph, query, query.k - 3, plan);
        let parts = driver.on_each_thread(meter, |meter| {
            let mut credits = Credits::new(ranked.vertex_count(), query.k);
            let _ = driver.walk(&mut StemSearch::new(&ranked, query.k, &mut credits, meter));
            credits
        });
        parts.iter().for_each(|credits| orbits.add_rows(&ranked, credits.rows()));
    }
    orbits
}

/// The graphlets that hold a hub are those of its surroundings, less those that remain without it.
/// Both come from the formulas, which is quicker if the search would meet more graphlets of the size
/// below k than the surroundings have wedges.
fn around_a_hub(graph: &Graph, k: usize, hub: Vertex, plan: Plan, meter: &mut impl Gauge) -> Option<Orbits> {
    let smaller = Query { kind: Kind::Vertex, k: k - 1, containing: Some(hub) };
    if k < LARGEST_IN_ATLAS || plan.shard != Shard::WHOLE || !needs_search(graph, smaller) {
        return None;
    }
    let ball = Ranked::around(graph, hub, k - 1);
    let wedges: u128 = ball.vertices().map(|vertex| (ball.neighbors(vertex).len() as u128).pow(2)).sum();
    if count(graph, smaller, Plan { progress: None, ..plan }, meter).ok()? <= wedges {
        return None;
    }
    let edges_from = |u: Vertex| ball.earlier(u).iter().map(move |&v| [u, v]);
    let mut edges: Vec<_> =
        ball.vertices().flat_map(edges_from).map(|ends| ends.map(|end| ball.original(end))).collect();
    let mut with = orbits(&Graph::numbered(graph.stored(), &edges), k, None, plan, meter);
    edges.retain(|ends| !ends.contains(&hub));
    let without = orbits(&Graph::numbered(graph.stored(), &edges), k, None, plan, meter);
    with.counts.iter_mut().zip(without.counts).for_each(|(count, others)| *count -= others);
    Some(with)
}
