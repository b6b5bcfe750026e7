//! The table with a row for each edge, and filling it.

use std::sync::{Mutex, PoisonError};

use super::surroundings::{Surroundings, Terrain};
use super::terms::Terms;
use crate::count::tables::wide_table::WideTable;
use crate::diagnostic::RunError;
use crate::graph::{DegreeOrderedGraph, Edge, Graph, Vertex};
use crate::memory::require;
use crate::run::{Root, RunContext, Scheduler};
use crate::shape::{ATLAS, edge_orbit_count};

/// A row of counts for each edge. None can reach 2^128: there are fewer sets of three other vertices.
pub struct EdgeOrbits(WideTable);

impl EdgeOrbits {
    /// The number of orbits.
    pub fn width(&self) -> usize {
        self.0.width()
    }

    /// The counts of `edge`.
    pub fn row(&self, edge: Edge) -> Vec<u128> {
        let mut counts = vec![0; self.width()];
        self.0.add_row_to(edge as usize, 1, &mut counts);
        counts
    }

    /// The number of graphlets, of all sizes, that were credited.
    pub fn graphlets(&self) -> u128 {
        let credits = self.0.totals();
        let of_shape = |orbits: &[u8]| {
            let first = orbits.first()?;
            Some(
                credits.get(usize::from(*first))?
                    / orbits.iter().filter(|&orbit| orbit == first).count() as u128,
            )
        };
        ATLAS.iter().filter_map(|entry| of_shape(entry.edge_orbits)).sum()
    }
}

/// The counts from the graphlets with 3 to `k` vertices, `k` being 4 or 5, that hold the vertex `containing`.
/// A shard fills the rows of some edges, and leaves zeros in the others.
pub fn edge_orbits(
    graph: &Graph,
    k: usize,
    containing: Option<Vertex>,
    context: RunContext,
) -> Result<EdgeOrbits, RunError> {
    context.announce("edge-sides");
    let width = edge_orbit_count(k);
    require("the table of orbits", WideTable::bytes(graph.edge_count(), width + 4))?;
    let table = Mutex::new(WideTable::new(graph.edge_count(), width));
    let rows = Rows { graph, k, terms: Terms::of_size(k), table: &table, context };
    match containing {
        None => rows.update(graph, &|vertex| vertex, |_, new| new)?,
        Some(vertex) if vertex as usize >= graph.stored() => {}
        // Those around the vertex, less those that remain without it.
        Some(vertex) => {
            let mut ball = graph.ball(vertex, k - 1, context)?;
            ball.sort_unstable();
            rows.update(&graph.induced(&ball, context)?, &|member| ball[member as usize], |_, new| new)?;
            ball.retain(|&other| other != vertex);
            rows.update(&graph.induced(&ball, context)?, &|member| ball[member as usize], |old, new| {
                old - new
            })?;
        }
    }
    Ok(EdgeOrbits(table.into_inner().unwrap_or_else(PoisonError::into_inner)))
}

struct Rows<'a> {
    graph: &'a Graph,
    k: usize,
    terms: &'static Terms,
    table: &'a Mutex<WideTable>,
    context: RunContext<'a>,
}

impl Rows<'_> {
    /// Combines each row with the edge's counts in a `part` of the graph, whose vertices are `named` so in the whole.
    fn update(
        &self,
        part: &Graph,
        named: &(dyn Fn(Vertex) -> Vertex + Sync),
        combine: fn(u128, u128) -> u128,
    ) -> Result<(), RunError> {
        let (terrain, shard) =
            (Terrain::new(DegreeOrderedGraph::whole(part, self.context)?, self.context)?, self.context.shard);
        let (ranked, width) = (&terrain.graph, edge_orbit_count(self.k));
        let each = Surroundings::BYTES_PER_VERTEX * ranked.vertex_count();
        let context = self.context.undivided().within_memory("the orbits", 0, each)?;
        let scheduler = Scheduler::flat(
            ranked.vertices().map(|item| Root { item, breadth: ranked.later(item).len() as u32 }).collect(),
            context,
        );
        let work = || {
            let (mut surroundings, mut old, mut new) =
                (Surroundings::new(&terrain), vec![0; width], vec![0; width]);
            context.measure(|stats| {
                scheduler.join().for_each_root(|c| {
                    surroundings.toggle_end(c);
                    for &b in ranked.later(c).iter().take_while(|_| !context.is_cancelled()) {
                        let edge = self.graph.edge_between([b, c].map(|end| named(ranked.original(end))));
                        if let Some(edge) = edge.filter(|&edge| shard.owns(edge.into())) {
                            new.fill(0);
                            self.terms.solve(&surroundings.count([b, c], self.k, stats), &mut new);
                            let mut table = self.table.lock().unwrap_or_else(PoisonError::into_inner);
                            table.read(edge as usize, &mut old);
                            old.iter_mut().zip(&new).for_each(|(old, &new)| *old = combine(*old, new));
                            table.write(edge as usize, &old);
                        }
                    }
                    surroundings.toggle_end(c);
                });
            });
        };
        scheduler.on_each_thread(work).map(drop)
    }
}
