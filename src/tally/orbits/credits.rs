//! Crediting the completions of a stem to their vertices, a group at a time.

use std::ops::ControlFlow::Continue;

use foldhash::HashMap;

use super::table::Orbits;
use crate::enumerate::{FromFn, Item, Listing, Query};
use crate::graph::{Graph, Vertex};
use crate::run::{Halt, Meter, Plan};
use crate::shape::{LARGEST_IN_ATLAS, Pattern, ones, orbit_count, orbits_of};
use crate::tally::exact::pairs;
use crate::tally::stems::{Completions, Stem, search_stems};
use crate::tally::wide_table::WideTable;

/// The masks of the largest stem.
const MASKS: usize = 1 << (LARGEST_IN_ATLAS - 2);

/// Something for each group: by first mask, second mask, and whether the two vertices are adjacent.
type ByGroup<T> = [[[T; 2]; MASKS]; MASKS];

/// The orbit counts from the graphlets of `query`, and from the smaller ones like them.
pub fn by_credits(graph: &Graph, query: Query, plan: Plan) -> Result<Orbits, Halt> {
    let vertices = match query.containing {
        Some(vertex) if vertex as usize >= graph.stored() => Vec::new(),
        Some(vertex) => graph.ball(vertex, query.radius(), plan)?,
        None => graph.vertices().collect(),
    };
    let mut orbits = Orbits::zeros(graph.stored(), &vertices, query.k)?;
    let _ = Listing::new(graph, Query { k: 2, ..query }, plan)?.feed(&mut FromFn(
        |chosen: &[Item], lasts: &[Item]| {
            orbits.add(chosen[0], 0, lasts.len() as u128);
            lasts.iter().for_each(|&last| orbits.add(last, 0, 1));
            Continue(())
        },
    ));
    for query in (3..=query.k).map(|k| Query { k, ..query }).filter(|query| query.needs_search(graph)) {
        let credits = |vertices| Credits::new(vertices, query.k);
        let (ranked, parts) = search_stems(
            graph,
            query,
            WideTable::bytes(1, orbit_count(query.k)),
            plan,
            credits,
            |credits| credits,
        )?;
        parts.iter().try_for_each(|credits| orbits.add_rows(&ranked, &credits.counts, plan))?;
    }
    plan.check().map(|()| orbits)
}

struct Credits {
    counts: WideTable,
    /// For each stem and group, the orbits of the stem's vertices and then of the two others.
    orbits: HashMap<Pattern, ByGroup<[u8; LARGEST_IN_ATLAS]>>,
}

impl Credits {
    fn new(vertices: usize, k: usize) -> Self {
        Self { counts: WideTable::new(vertices, orbit_count(k)), orbits: HashMap::default() }
    }
}

/// Groups that cannot occur get orbit 0, and are only ever credited with nothing.
fn orbits_by_group(stem: Pattern) -> ByGroup<[u8; LARGEST_IN_ATLAS]> {
    let orbits = |first: usize, second: usize, adjacent: bool| {
        let fits = first.max(second) < 1 << stem.vertices();
        fits.then(|| orbits_of(stem.with_pair(first as u16, second as u16, adjacent.into())))
            .flatten()
            .unwrap_or_default()
    };
    std::array::from_fn(|first| {
        std::array::from_fn(|second| [false, true].map(|adjacent| orbits(first, second, adjacent)))
    })
}

impl Completions for Credits {
    type Mask = u16;

    fn add(&mut self, stem: &Stem<u16>, meter: &mut impl Meter) -> u64 {
        let orbits = self.orbits.entry(stem.pattern).or_insert_with(|| orbits_by_group(stem.pattern));
        let mut credit = |vertex: Vertex, orbit: u8, count: u64| {
            self.counts.add(vertex as usize, orbit.into(), count.into());
        };
        let (size, masks) = (stem.vertices.len(), 1 << stem.vertices.len());
        let mask = |vertex: Vertex| usize::from(stem.masks[vertex as usize]).min(masks);
        let mut sizes = [0; MASKS];
        stem.frontier.iter().for_each(|&vertex| sizes[mask(vertex)] += 1);
        let present =
            (1..masks).filter(|&mask| sizes[mask] > 0).fold(0u16, |present, mask| present | 1 << mask);
        let mut edges = [[0; MASKS]; MASKS];
        for &vertex in stem.frontier {
            meter.steps(stem.neighbors(vertex).len() + 1);
            let first = mask(vertex);
            let mut adjacent = [0; MASKS + 1];
            for &next in stem.neighbors(vertex) {
                let second = mask(next);
                adjacent[second] += 1;
                credit(next, orbits[first][0][1][size + 1], (second == 0).into());
            }
            credit(vertex, orbits[first][0][1][size], adjacent[0]);
            edges[first][0] += adjacent[0];
            for second in ones(present) {
                let others = sizes[second] - u64::from(first == second);
                credit(vertex, orbits[first][second][0][size], others - adjacent[second]);
                credit(vertex, orbits[first][second][1][size], adjacent[second]);
                edges[first][second] += adjacent[second];
            }
        }
        let mut graphlets = 0;
        for first in ones(present) {
            for second in ones(present | 1).take_while(|&second| second <= first) {
                let edges = edges[first][second];
                let (edges, pairs) = match second {
                    0 => (edges, edges),
                    _ if first == second => (edges / 2, pairs(sizes[first])),
                    _ => (edges, sizes[first] * sizes[second]),
                };
                for (orbits, count) in orbits[first][second].iter().zip([pairs - edges, edges]) {
                    stem.vertices
                        .iter()
                        .zip(orbits)
                        .for_each(|(&vertex, &orbit)| credit(vertex, orbit, count));
                }
                graphlets += pairs;
            }
        }
        graphlets
    }
}
