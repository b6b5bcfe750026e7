//! Counting how often each vertex plays each role, by enumerating the graphlets and classifying each.
//!
//! A graphlet is a connected induced subgraph on k vertices, and a *role* is an orbit of the vertices of its shape.
//! This takes time for every graphlet, but works for any size. The planner uses it for graphlets of one or two
//! vertices, and for a few selected shapes whose matches are cheap to list.

use std::ops::ControlFlow::{Break, Continue};

use super::accumulator::RoleAccumulator;
use crate::count::tables::roles::{RoleCell, RoleTable, require_role_memory};
use crate::diagnostic::RunError;
use crate::enumerate::{FromFn, Item, Query};
use crate::graph::Graph;
use crate::matching::feed_each_thread;
use crate::run::RunContext;
use crate::shape::Selection;
use crate::tagging::Inspector;

/// Returns the roles in the graphlets of `query`. With a `selection`, only the matches of its shapes are enumerated.
pub fn by_inspection(
    graph: &Graph,
    query: Query,
    selection: Option<&Selection>,
    context: RunContext,
) -> Result<RoleTable, RunError> {
    // Fails if the graph has too many colours for shapes of this size, which `Inspector` does not check.
    query.marks(graph)?;
    // A graph may have very many isolated vertices that it does not store. They play a role only if k is 1, and then
    // every vertex gets a row in a list that grows by doubling.
    let vertex_count = if query.k == 1 { graph.vertex_count() } else { graph.stored_count() };
    require_role_memory(if query.k == 1 { 2 * size_of::<RoleCell>() * vertex_count } else { 0 })?;
    let tables = feed_each_thread(graph, query, selection, context, |feed| {
        let mut inspector = Inspector::new(graph, query);
        let mut accumulator = RoleAccumulator::new(vertex_count, selection);
        // `feed` delivers this thread's graphlets in batches. Each graphlet is the `shared` vertices and one last
        // vertex. The feed breaks only after a cancellation or a lack of memory, both of which are reported below.
        let _ = feed(&mut FromFn(|shared: &[Item], last_vertices: &[Item]| {
            inspector.set_chosen(shared);
            for &last in last_vertices {
                // The accumulator's column for the role of each vertex, in that order. The inspector caches them.
                let columns = inspector
                    .inspect(last, |placement, classifier| accumulator.columns(placement, classifier));
                let vertices = shared.iter().chain([&last]);
                vertices.zip(columns).for_each(|(&vertex, &column)| accumulator.credit(vertex, column, 1));
            }
            if accumulator.failure.is_some() { Break(()) } else { Continue(()) }
        }));
        accumulator.finish()
    })?;
    RoleTable::sum(tables.into_iter().collect::<Result<_, _>>()?)
}
