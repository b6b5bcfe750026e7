//! [`Listing`], the lazy result of `Question::listing`: it runs the search each time that it is visited.
//!
//! A listing handles its sizes one after another. For each size it sets up one source of graphlets: the matches of a
//! pattern, a random sample, or the enumeration of all graphlets, perhaps filtered by *shape* (isomorphism class).
//! Every source is used through the same three parts:
//!
//! - A [`Scheduler`] divides the search among threads.
//! - A [`Feed`] is a function that each thread calls with its own sink. It runs that thread's part of the search, and
//!   returns `Break` if a sink broke or the run was cancelled.
//! - A [`Sink`] receives graphlets in *batches*: k - 1 shared *items* (vertex or edge ids), and a list of last items,
//!   each of which completes one graphlet.
//!
//! The public methods use a sink that passes each graphlet to the caller's closure. The command's writer brings its own
//! sinks to [`Listing::on_each_thread`], and formats whole batches.

use std::fmt;
use std::ops::ControlFlow::{self, Break, Continue};
use std::ops::RangeInclusive;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Mutex, OnceLock, PoisonError};

use super::error::Error;
use super::graphlet::{Graphlet, GraphletBatch};
use crate::diagnostic::RunError;
use crate::enumerate::{FromFn, Item, Query, Quota, Sink};
use crate::graph::{self, Vertex};
use crate::matching::{Feed, FeedOptions, PhaseConsumer, list_pattern, with_graphlet_feed};
use crate::pattern::Conditions;
use crate::random::{self, Population};
use crate::run::{RunContext, Scheduler};
use crate::shape::{Classifier, Placement, Selection};
use crate::tagging::{Arrangement, Inspector};

/// The length of the array in which an [`Arrangement`] reorders vertices. It must equal `PADDED_LENGTH` in
/// `tagging/arrangement.rs`, and exceeds the size of any shape.
const ARRANGEMENT_CAPACITY: usize = 16;

/// The graphlets that a [`Question`](crate::Question) asks for, as returned by
/// [`Question::listing`](crate::Question::listing).
///
/// Each graphlet occurs once, unless the listing is a [sample](crate::Question::sample). No graphlet is stored: every
/// visit runs the search again. A listing of all graphlets takes O(n + m) space for each thread, for a graph of n
/// vertices and m edges.
pub struct Listing<'a> {
    pub(super) whole_graph: &'a graph::Graph,
    /// The subgraph to search in place of `whole_graph`, if there is one. `query.containing` is then an id in it.
    pub(super) nearby: Option<NearbySubgraph>,
    /// The query for the largest requested size. Replace its `k` for any other size.
    pub(crate) query: Query,
    /// The requested sizes without those that are too large for the graph.
    pub(crate) sizes: RangeInclusive<usize>,
    pub(crate) context: RunContext<'a>,
    /// The filter for the selected shapes, or `None` if all shapes are wanted.
    pub(super) selection: Option<Selection>,
    /// The compiled pattern for each requested size, or empty if the question has no pattern.
    pub(crate) patterns: &'a [Conditions],
    /// Whether each graphlet's vertices are put in *role order*: the order of the corresponding vertices of its shape.
    pub(crate) role_order: bool,
    /// The largest number of graphlets to deliver, over all sizes.
    pub(super) limit: Option<u64>,
    pub(super) sample: Option<SampleSettings>,
    /// Whether the enumeration queues its output, to bound the work between two graphlets.
    pub(super) even_delay: bool,
}

/// The subgraph induced by the vertices that are near enough to `query.containing` to share a graphlet with it.
pub(super) struct NearbySubgraph {
    graph: graph::Graph,
    /// For each vertex of `graph`, its id in the whole graph. Ascending.
    original_ids: Vec<Vertex>,
}

/// The settings of a listing that is a random sample.
#[derive(Clone, Copy)]
pub(super) struct SampleSettings {
    /// The number of graphlets to draw for each k.
    pub size: u64,
    pub seed: u64,
}

/// A callback that consumes the graphlets of one size, given that size, the scheduler and the feed. It returns `Break`
/// if no further size is wanted.
type SizeConsumer<'a> = dyn FnMut(usize, &Scheduler, &Feed) -> Result<ControlFlow<()>, RunError> + 'a;

impl Listing<'_> {
    /// Calls `visit` for each graphlet, until it returns `Break`. Returns that `Break`, or else `Continue`.
    ///
    /// `visit` runs on the calling thread, whatever the question's number of threads. Sizes ascend. Within a size, the
    /// order is the same from run to run, but may change between releases.
    ///
    /// # Errors
    ///
    /// Fails if the run is cancelled, if the search does not fit in memory, or if a sample is intractable.
    ///
    /// # Examples
    ///
    /// ```
    /// use std::ops::ControlFlow;
    ///
    /// use graphlets::{Graph, Kind, Question};
    ///
    /// let graph = Graph::from_edges([(1, 2), (1, 3), (2, 3), (3, 4)])?;
    /// let question = Question::new(Kind::Vertex, 2).containing("4");
    /// let first = question.listing(&graph)?.for_each(|edge| ControlFlow::Break(edge.vertices().join(" ")))?;
    /// assert_eq!(first, ControlFlow::Break("3 4".to_owned()));
    /// # Ok::<(), graphlets::Error>(())
    /// ```
    pub fn for_each<B>(
        &self,
        mut visit: impl FnMut(Graphlet<'_>) -> ControlFlow<B>,
    ) -> Result<ControlFlow<B>, Error> {
        // A sink can break only with `()`, so the caller's value is kept here.
        let mut outcome = Continue(());
        let single_threaded = RunContext { threads: 1, ..self.context };
        self.for_each_size(single_threaded, &mut |k, _, feed| {
            let mut sink = self.visitor_sink(k, |graphlet| match visit(graphlet) {
                Continue(()) => Continue(()),
                Break(value) => {
                    outcome = Break(value);
                    Break(())
                }
            });
            Ok(feed(&mut sink))
        })
        .map_err(Error::from_run_error)?;
        Ok(outcome)
    }

    /// Calls `visit` for each graphlet on the question's [threads](crate::Question::threads), until it returns `Break`.
    /// A listing has one thread unless more are set.
    ///
    /// Sizes ascend, but the order within a size is arbitrary. If several calls return `Break`, one of their values is
    /// returned.
    ///
    /// # Errors
    ///
    /// Fails in the same cases as [`Listing::for_each`].
    pub fn for_each_in_parallel<B: Send>(
        &self,
        visit: impl Fn(Graphlet<'_>) -> ControlFlow<B> + Sync,
    ) -> Result<ControlFlow<B>, Error> {
        let outcome = Mutex::new(Continue(()));
        self.on_each_thread(&|k, feed| {
            let mut sink = self.visitor_sink(k, |graphlet| match visit(graphlet) {
                Continue(()) => Continue(()),
                Break(value) => {
                    *outcome.lock().unwrap_or_else(PoisonError::into_inner) = Break(value);
                    Break(())
                }
            });
            feed(&mut sink)
        })?;
        Ok(outcome.into_inner().unwrap_or_else(PoisonError::into_inner))
    }

    /// For each size in turn, calls `work(k, feed)` once on each thread. `work` should create a sink and pass it to
    /// `feed`. If any call returns `Break`, the remaining sizes are skipped.
    pub(crate) fn on_each_thread(
        &self,
        work: &(dyn Fn(usize, &Feed) -> ControlFlow<()> + Sync),
    ) -> Result<(), Error> {
        self.for_each_size(self.context, &mut |k, scheduler, feed| {
            let has_stopped = AtomicBool::new(false);
            scheduler.on_each_thread(|| has_stopped.fetch_or(work(k, feed).is_break(), Relaxed))?;
            Ok(if has_stopped.into_inner() { Break(()) } else { Continue(()) })
        })
        .map_err(Error::from_run_error)
    }

    /// Returns the permutation that puts a graphlet's vertices in role order. `placement` maps the graphlet onto its
    /// shape, and must come from `classifier`. If the user numbered the vertices of that shape, those numbers are used.
    pub(crate) fn arrangement(&self, placement: &Placement, classifier: &mut Classifier) -> Arrangement {
        Arrangement::new(placement, classifier, self.selection.as_ref())
    }

    /// Returns the graph that is searched, to which the items of all batches refer.
    pub(crate) fn searched_graph(&self) -> &graph::Graph {
        self.nearby.as_ref().map_or(self.whole_graph, |nearby| &nearby.graph)
    }

    /// If all graphlets must contain one vertex, restricts the search to the vertices that they can reach from it. That
    /// saves setting up the search for the whole graph. The copy is made only if it has under half of the vertices.
    pub(super) fn restricted_to_nearby_vertices(mut self) -> Result<Self, RunError> {
        // Ids from this number on are isolated vertices that a file only declares. They have no adjacency lists.
        let stored_count = self.whole_graph.stored_count();
        let Some(center) = self.query.containing.filter(|&vertex| (vertex as usize) < stored_count) else {
            return Ok(self);
        };
        // `radius` is the greatest distance within a graphlet, and the ball has all vertices up to that far away.
        let mut ball = self.whole_graph.ball(center, self.query.radius(), self.context)?;
        if 2 * ball.len() < stored_count {
            // The id of a vertex in the subgraph is its index in the sorted ball.
            ball.sort_unstable();
            self.query.containing = Some(ball.partition_point(|&vertex| vertex < center) as Vertex);
            let subgraph = self.whole_graph.induced(&ball, self.context)?;
            self.nearby = Some(NearbySubgraph { graph: subgraph, original_ids: ball });
        }
        Ok(self)
    }

    /// Calls `consume` for each size, until it returns `Break` or the limit is reached. Fails if the run was cancelled,
    /// even where that only made a sink break.
    fn for_each_size(&self, context: RunContext, consume: &mut SizeConsumer) -> Result<(), RunError> {
        // One quota counts the graphlets of all sizes and threads against the limit. A sink that it wraps breaks when
        // the limit is reached.
        let quota = self.limit.map(Quota::new);
        for k in self.sizes.clone() {
            if quota.as_ref().is_some_and(Quota::is_used_up) {
                break;
            }
            let size_context = context.for_size(k, self.sizes.clone());
            let flow = self.with_source(k, size_context, &mut |scheduler, feed| match &quota {
                Some(quota) => consume(k, scheduler, &|sink| feed(&mut quota.limit(sink))),
                None => consume(k, scheduler, feed),
            })?;
            if flow.is_break() {
                break;
            }
        }
        context.check_cancelled()
    }

    /// Sets up the source of the graphlets of size `k`, and passes its scheduler and feed to `consume`. A pattern may
    /// have several sources in turn.
    fn with_source(
        &self,
        k: usize,
        context: RunContext,
        consume: &mut PhaseConsumer,
    ) -> Result<ControlFlow<()>, RunError> {
        let graph = self.searched_graph();
        let query = Query { k, ..self.query };
        let selection = self.selection.as_ref().map(|selection| query.applicable_shapes(selection));
        let pace = FeedOptions { even_delay: self.even_delay, ..FeedOptions::DEFAULT };
        if let Some(pattern) = self.patterns.iter().find(|pattern| pattern.size() == k) {
            list_pattern(graph, (query, pattern), self.limit, context, consume)
        } else if let Some(sample) = self.sample {
            self.with_sample(Population { graph, query, selection: selection.as_ref() }, sample, consume)
        } else {
            with_graphlet_feed(graph, (query, selection.as_ref()), pace, context, consume)
        }
    }

    /// Passes `consume` a feed that draws a random sample from `population`.
    ///
    /// The scheduler has one thread, so a single sink receives the sample in a reproducible order. The question's other
    /// threads are used inside the feed, to make the draws.
    fn with_sample(
        &self,
        population: Population,
        SampleSettings { size, seed }: SampleSettings,
        consume: impl FnOnce(&Scheduler, &Feed) -> Result<ControlFlow<()>, RunError>,
    ) -> Result<ControlFlow<()>, RunError> {
        // A feed cannot return an error, so it stores the error here and breaks.
        let failure = OnceLock::new();
        let feed = |sink: &mut dyn Sink| match random::sample(population, (size, seed), sink, self.context) {
            Ok(flow) => flow,
            Err(error) => {
                failure.get_or_init(|| error);
                Break(())
            }
        };
        let flow = consume(&Scheduler::for_equal_tasks(1, RunContext::SERIAL), &feed)?;
        failure.into_inner().map_or(Ok(flow), Err)
    }

    /// Returns a sink that passes each graphlet of size `k` to `visit`, in role order if that was requested.
    fn visitor_sink(&self, k: usize, mut visit: impl FnMut(Graphlet<'_>) -> ControlFlow<()>) -> impl Sink {
        let original_ids = self.nearby.as_ref().map_or(&[][..], |nearby| &nearby.original_ids);
        // The inspector finds the shape of each graphlet, and caches the arrangement that is computed from it. That is
        // reused for other graphlets, so it must depend only on the placement.
        let mut inspector =
            self.role_order.then(|| Inspector::new(self.searched_graph(), Query { k, ..self.query }));
        FromFn(move |shared_items: &[Item], last_items: &[Item]| {
            // A batch can be long and `visit` slow, so cancellation is checked for each graphlet.
            let mut visit = |graphlet: Graphlet<'_>| {
                if self.context.is_cancelled() { Break(()) } else { visit(graphlet) }
            };
            let batch = GraphletBatch {
                graph: self.searched_graph(),
                original_ids,
                kind: self.query.kind,
                directed: self.query.directed,
                shared_items,
                last_items,
                // The vertices of a match already come in the order of the pattern's names.
                is_ordered: !self.patterns.is_empty(),
            };
            let Some(inspector) = &mut inspector else { return batch.for_each(visit) };

            // Each graphlet has a role order of its own, so each becomes a batch of one.
            inspector.set_chosen(shared_items);
            let mut vertices = [0; ARRANGEMENT_CAPACITY];
            vertices[..k - 1].copy_from_slice(shared_items);
            last_items.iter().try_for_each(|&last_item| {
                vertices[k - 1] = last_item;
                let arrangement = inspector
                    .inspect(last_item, |placement, classifier| self.arrangement(placement, classifier));
                let ordered = arrangement.apply(&vertices, k);
                let single = GraphletBatch {
                    shared_items: &ordered[..k - 1],
                    last_items: &ordered[k - 1..k],
                    is_ordered: true,
                    ..batch
                };
                single.for_each(&mut visit)
            })
        })
    }
}

impl fmt::Debug for Listing<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter
            .debug_struct("Listing")
            .field("kind", &self.query.kind)
            .field("sizes", &self.sizes)
            .finish_non_exhaustive()
    }
}
