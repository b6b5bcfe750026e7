//! The census (the number of graphlets of each coloured shape) by enumerating the graphlets and classifying each.
//!
//! This takes time for every graphlet, but works for any kind and size. The planner uses it for graphlets of one or
//! two vertices with directions or colours, for a few selected shapes whose matches are cheap to list, and for
//! coloured sets of edges.

use std::ops::ControlFlow::{Break, Continue};

use anyhow::Result;
use foldhash::HashMap;

use super::shared::SharedCensus;
use crate::count::tables::census::CensusTable;
use crate::enumerate::{FromFn, Item, Query};
use crate::graph::Graph;
use crate::matching::feed_each_thread;
use crate::run::RunContext;
use crate::shape::{ColoredShape, Selection};
use crate::tagging::Inspector;

/// A thread empties its table into the shared census once the table has this many shapes.
const MAX_SHAPES_PER_THREAD: usize = 1 << 16;

/// Returns the census of the graphlets of `query`. With a `selection`, only the matches of its shapes are enumerated.
pub fn census_by_inspection(
    graph: &Graph,
    query: Query,
    selection: Option<&Selection>,
    context: RunContext,
) -> Result<CensusTable> {
    let census = SharedCensus::new(selection);
    // Fails if the graph has too many colours for shapes of this size, which `Inspector` does not check.
    query.marks(graph)?;
    feed_each_thread(graph, query, selection, context, |feed| {
        let mut inspector = Inspector::new(graph, query);
        let mut counts = HashMap::<ColoredShape, u64>::default();
        // `feed` delivers this thread's graphlets in batches. Each graphlet is the k - 1 `shared` items (vertices or
        // edges) and one last item. The feed breaks only after a cancellation or a failed `add`, both of which are
        // reported below.
        let _ = feed(&mut FromFn(|shared: &[Item], last_items: &[Item]| {
            inspector.set_chosen(shared);
            for &last in last_items {
                let shape = *inspector.inspect(last, |placement, _| placement.colored_shape);
                *counts.entry(shape).or_default() += 1;
            }
            if counts.len() < MAX_SHAPES_PER_THREAD {
                return Continue(());
            }
            let succeeded = census.add(counts.drain());
            if succeeded { Continue(()) } else { Break(()) }
        }));
        // `finish` returns the error, if there is one.
        census.add(counts.into_iter())
    })?;
    census.finish()
}
