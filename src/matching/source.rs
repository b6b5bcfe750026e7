//! Where the graphlets of a question come from, one by one: the paper's listing, or the search for some shapes.

use std::ops::ControlFlow::{self, Continue};

use super::listing::Matching;
use super::wanted::Wanted;
use crate::diagnostic::RunError;
use crate::enumerate::{FromFn, Item, Listing, Query, Sink};
use crate::graph::Graph;
use crate::run::{RunContext, Scheduler};
use crate::shape::Selection;
use crate::tagging::Inspector;

/// Gives a sink the calling thread's share of the graphlets of one size.
pub type Feed<'a> = dyn Fn(&mut dyn Sink) -> ControlFlow<()> + Sync + 'a;

/// How to go through them.
#[derive(Clone, Copy)]
pub struct Pace {
    /// Whether a listing passes through the output queue.
    pub even_delay: bool,
    /// A search by shape breaks off after about this many steps.
    pub max_steps: u64,
}

impl Pace {
    pub const FREE: Self = Self { even_delay: false, max_steps: u64::MAX };
}

/// Lends `run` the crew and the feed for the graphlets of `query` that a `selection` admits, whose shapes fit it.
pub fn with_feed<T>(
    graph: &Graph,
    (query, selection): (Query, Option<&Selection>),
    pace: Pace,
    context: RunContext,
    run: impl FnOnce(&Scheduler, &Feed) -> Result<T, RunError>,
) -> Result<T, RunError> {
    match selection {
        Some(selection) if selection.shapes().is_empty() => {
            run(&Scheduler::of_pieces(0, context), &|_| Continue(()))
        }
        // A single vertex has only one shape.
        Some(selection) if query.radius() > 0 => {
            with_matches(graph, (query, Wanted::of_selection(graph, query, selection)), pace, context, run)
        }
        _ => {
            context.announce("listing");
            let listing = Listing::new(graph, query, context)?.with_even_delay(pace.even_delay);
            run(&listing.scheduler, &|sink| match selection.filter(|selection| selection.heeds_colors()) {
                Some(selection) => listing.feed(&mut by_color(graph, query, selection, sink)),
                None => listing.feed(sink),
            })
        }
    }
}

/// The sink that passes on those single vertices whose colour a `selection` admits.
fn by_color(graph: &Graph, query: Query, selection: &Selection, sink: &mut dyn Sink) -> impl Sink {
    let mut inspector = Inspector::new(graph, query);
    FromFn(move |_: &[Item], vertices: &[Item]| {
        let is_admitted =
            |&vertex: &Item| *inspector.inspect(vertex, |placed, _| selection.admits(&placed.motif));
        let kept = Vec::from_iter(vertices.iter().copied().filter(is_admitted));
        if kept.is_empty() { Continue(()) } else { sink.accept(&[], &kept) }
    })
}

/// Lends `run` the crew and the feed for the matches of some `wanted` patterns.
pub fn with_matches<T>(
    graph: &Graph,
    (query, wanted): (Query, Vec<Wanted>),
    pace: Pace,
    context: RunContext,
    run: impl FnOnce(&Scheduler, &Feed) -> Result<T, RunError>,
) -> Result<T, RunError> {
    let matching = Matching::new(graph, query, wanted, pace.max_steps, context)?;
    run(matching.scheduler(), &|sink| matching.feed(sink))
}

/// What `work` makes of that feed on each thread.
pub fn on_each_thread<T: Send>(
    graph: &Graph,
    query: Query,
    selection: Option<&Selection>,
    context: RunContext,
    work: impl Fn(&Feed) -> T + Sync,
) -> Result<Vec<T>, RunError> {
    with_feed(graph, (query, selection), Pace::FREE, context, |scheduler, feed| {
        scheduler.on_each_thread(|| work(feed))
    })
}
