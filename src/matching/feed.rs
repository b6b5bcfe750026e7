//! One entry point for everything that visits graphlets (small connected subgraphs) one by one: listings,
//! samples, and the counts that must inspect each graphlet.
//!
//! It picks the source. Without a selection of shapes, that is the general enumeration in `enumerate`. With a selection,
//! it is subgraph matching, which skips all other graphlets.
//!
//! Either way the caller gets a [`Scheduler`] and a [`Feed`]. Each thread that calls the feed receives its own part of
//! the graphlets. The caller should start those threads with `Scheduler::on_each_thread`, which fails if the run was
//! cancelled. The scheduler and the feed borrow from state that is set up here, so they are lent to a closure instead
//! of returned.

use std::ops::ControlFlow::{self, Continue};

use super::listing::MatchListing;
use super::problem::MatchProblem;
use super::target::MatchTarget;
use crate::diagnostic::RunError;
use crate::enumerate::{FromFn, GraphletListing, Item, Query, Sink};
use crate::graph::Graph;
use crate::run::{RunContext, Scheduler};
use crate::shape::Selection;
use crate::tagging::Inspector;

/// A function that sends the calling thread's part of the graphlets of one size to a sink. It returns `Break` if the
/// run ended early: a sink broke, the step limit was reached, or the run was cancelled.
pub type Feed<'a> = dyn Fn(&mut dyn Sink) -> ControlFlow<()> + Sync + 'a;

/// Options for a [`Feed`]. Each applies to only one of the two sources.
#[derive(Clone, Copy)]
pub struct FeedOptions {
    /// Whether the general enumeration passes its graphlets through a queue that evens out the delay between them.
    pub even_delay: bool,
    /// Subgraph matching stops once a thread has taken about this many steps (units of work, such as list entries
    /// read).
    pub max_steps: u64,
}

impl FeedOptions {
    /// No queue and no step limit.
    pub const DEFAULT: Self = Self { even_delay: false, max_steps: u64::MAX };
}

/// Calls `run` with the scheduler and the feed for the graphlets of `query`, or only for those that `selection` admits.
///
/// Every shape in `selection` must have the size that `query` asks for.
pub fn with_graphlet_feed<T>(
    graph: &Graph,
    (query, selection): (Query, Option<&Selection>),
    options: FeedOptions,
    context: RunContext,
    run: impl FnOnce(&Scheduler, &Feed) -> Result<T, RunError>,
) -> Result<T, RunError> {
    // A pattern needs an edge, so graphlets of one vertex (radius 0) are enumerated even if there is a selection.
    let has_edges = query.radius() > 0;
    match selection {
        Some(selection) if selection.shapes().is_empty() => {
            run(&Scheduler::for_equal_tasks(0, context), &|_| Continue(()))
        }
        Some(selection) if has_edges => {
            let targets = MatchTarget::from_selection(graph, query, selection);
            let problem = MatchProblem::new(graph, &targets, query.containing, context)?;
            let listing = MatchListing::new(problem, query, targets, options.max_steps, context)?;
            run(listing.scheduler(), &|sink| listing.feed(sink))
        }
        _ => {
            context.record_method("listing");
            let listing = GraphletListing::new(graph, query, context)?.with_even_delay(options.even_delay);
            run(&listing.scheduler, &|sink| match selection.filter(|selection| selection.requires_colors()) {
                Some(selection) => listing.feed(&mut vertex_color_filter(graph, query, selection, sink)),
                None => listing.feed(sink),
            })
        }
    }
}

/// Wraps `sink` so that it receives only the one-vertex graphlets whose colour `selection` admits.
fn vertex_color_filter(graph: &Graph, query: Query, selection: &Selection, sink: &mut dyn Sink) -> impl Sink {
    let mut inspector = Inspector::new(graph, query);
    FromFn(move |_: &[Item], vertices: &[Item]| {
        let mut admitted = Vec::new();
        for &vertex in vertices {
            if *inspector.inspect(vertex, |placement, _| selection.admits(&placement.colored_shape)) {
                admitted.push(vertex);
            }
        }
        if admitted.is_empty() { Continue(()) } else { sink.accept(&[], &admitted) }
    })
}

/// Calls `work` on every thread with the feed of [`with_graphlet_feed`], and returns the results in any order.
pub fn feed_each_thread<T: Send>(
    graph: &Graph,
    query: Query,
    selection: Option<&Selection>,
    context: RunContext,
    work: impl Fn(&Feed) -> T + Sync,
) -> Result<Vec<T>, RunError> {
    with_graphlet_feed(graph, (query, selection), FeedOptions::DEFAULT, context, |scheduler, feed| {
        scheduler.on_each_thread(|| work(feed))
    })
}
