//! Fills the table of edge orbits: visits each edge once, in parallel, and writes its row.
//!
//! A row has the number of *graphlets* (connected induced subgraphs) that contain the edge, for each *edge orbit* (a
//! numbered edge position in a graph of 3 to 5 vertices). `side_counts.rs` counts small structures around the edge, and
//! `terms.rs` converts those counts to the row. The rows are independent of each other.

use std::sync::{Mutex, PoisonError};

use super::prepared_graph::TriangleCountedGraph;
use super::side_counts::SideCounter;
use super::terms::EdgeOrbitTerms;
use crate::count::tables::edge_orbits::EdgeOrbitTable;
use crate::count::tables::wide_table::WideTable;
use crate::diagnostic::RunError;
use crate::graph::{DegreeOrderedGraph, Graph, Vertex};
use crate::memory::require_memory;
use crate::run::{Root, RunContext, Scheduler};
use crate::shape::edge_orbit_count;

/// The memory check allows this many 64-bit words for each edge beside its row, for the other data that grow with the
/// number of edges, such as the renumbered graph and its triangle counts.
const OVERHEAD_WORDS_PER_EDGE: usize = 4;

/// Returns the edge orbit counts for the graphlets with 3 to `k` vertices, where `k` is 4 or 5.
///
/// With `containing`, only the graphlets that contain that vertex count. A shard (one part of a divided run) fills the
/// rows of its own edges, and leaves zeros in the others.
pub fn edge_orbits(
    graph: &Graph,
    k: usize,
    containing: Option<Vertex>,
    context: RunContext,
) -> Result<EdgeOrbitTable, RunError> {
    debug_assert!(matches!(k, 4 | 5));
    context.record_method("edge-sides");
    let width = edge_orbit_count(k);
    require_memory(
        "the table of orbits",
        WideTable::bytes(graph.edge_count(), width + OVERHEAD_WORDS_PER_EDGE),
    )?;
    let table = Mutex::new(WideTable::new(graph.edge_count(), width));
    let filler = EdgeRowFiller { graph, k, terms: EdgeOrbitTerms::for_size(k), table: &table, context };

    let replace = |_old, new| new;
    let subtract = |old, new| old - new;
    match containing {
        None => filler.update_rows(graph, &|vertex| vertex, replace)?,
        // A vertex without an adjacency list is isolated, and lies in no graphlet.
        Some(vertex) if vertex as usize >= graph.stored_count() => {}
        // The graphlets that contain the vertex lie within distance k − 1 of it. They are all graphlets of that ball,
        // less those of the ball without the vertex.
        Some(vertex) => {
            let mut ball = graph.ball(vertex, k - 1, context)?;
            // `induced` needs ascending members, and gives `ball[i]` the id i.
            ball.sort_unstable();
            filler.update_rows(&graph.induced(&ball, context)?, &|member| ball[member as usize], replace)?;
            ball.retain(|&other| other != vertex);
            filler.update_rows(&graph.induced(&ball, context)?, &|member| ball[member as usize], subtract)?;
        }
    }
    Ok(EdgeOrbitTable::new(table.into_inner().unwrap_or_else(PoisonError::into_inner)))
}

/// What all passes over the edges share.
struct EdgeRowFiller<'a> {
    /// The whole graph, whose edge ids are the row indices of `table`.
    graph: &'a Graph,
    k: usize,
    terms: &'static EdgeOrbitTerms,
    table: &'a Mutex<WideTable>,
    context: RunContext<'a>,
}

impl EdgeRowFiller<'_> {
    /// Counts the orbits of each edge within `subgraph`, and sets each cell of the edge's row to `combine(old, new)`.
    /// `to_whole_graph` maps the vertices of `subgraph` to those of `self.graph`.
    fn update_rows(
        &self,
        subgraph: &Graph,
        to_whole_graph: &(dyn Fn(Vertex) -> Vertex + Sync),
        combine: fn(u128, u128) -> u128,
    ) -> Result<(), RunError> {
        let prepared =
            TriangleCountedGraph::new(DegreeOrderedGraph::whole(subgraph, self.context)?, self.context)?;
        let ordered = &prepared.graph;
        let width = edge_orbit_count(self.k);

        // Shards divide the edges by their ids in the whole graph, so that both passes for `containing` agree. The
        // scheduler must therefore give every shard all vertices.
        let shard = self.context.shard;
        let bytes_per_thread = SideCounter::BYTES_PER_VERTEX * ordered.vertex_count();
        let context = self.context.unsharded().fit_to_memory("the orbits", 0, bytes_per_thread)?;
        // A task is a vertex c with its edges to *later* neighbours b: those with a larger id, and so no larger degree.
        // The first `toggle_c` marks the neighbours of c for `count`, and the second clears the marks.
        let roots = ordered
            .vertices()
            .map(|c| Root { item: c, estimated_children: ordered.later_neighbors(c).len() as u32 });
        let scheduler = Scheduler::flat(roots.collect(), context);

        scheduler.on_each_thread(|| {
            let mut counter = SideCounter::new(&prepared);
            let mut row = vec![0; width];
            let mut new_counts = vec![0; width];
            context.measure(|stats| {
                scheduler.new_worker().for_each_root(|c| {
                    counter.toggle_c(c);
                    for &b in ordered.later_neighbors(c).iter().take_while(|_| !context.is_cancelled()) {
                        let endpoints = [b, c].map(|endpoint| to_whole_graph(ordered.original_id(endpoint)));
                        let edge = self.graph.edge_between(endpoints);
                        let Some(edge) = edge.filter(|&edge| shard.owns(edge.into())) else { continue };
                        new_counts.fill(0);
                        self.terms.evaluate(&counter.count([b, c], self.k, stats), &mut new_counts);

                        let mut table = self.table.lock().unwrap_or_else(PoisonError::into_inner);
                        table.read_row(edge as usize, &mut row);
                        row.iter_mut().zip(&new_counts).for_each(|(cell, &new)| *cell = combine(*cell, new));
                        table.write_row(edge as usize, &row);
                    }
                    counter.toggle_c(c);
                });
            });
        })?;
        Ok(())
    }
}
