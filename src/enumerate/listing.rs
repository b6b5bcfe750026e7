//! The entry point for listing *graphlets*, the connected subgraphs of size k that a [`Query`] describes.
//!
//! [`GraphletListing::new`] does the set-up that all threads share: it checks the memory limit, and gives the scheduler
//! the *roots*, the vertices or edges from which searches start. Each thread then calls [`GraphletListing::feed`] with
//! a [`Sink`] of its own to receive its part of the graphlets:
//!
//! ```text
//! let listing = GraphletListing::new(&graph, query, context)?;
//! listing.on_each_thread(|| listing.feed(&mut make_sink()))?;
//! ```
//!
//! `feed` makes the thread a mutable copy of the adjacency lists, and runs [`VertexSearch`] (the algorithm ENUM-V) or
//! [`EdgeSearch`] (Enum-E) on it. Two cases are cheaper:
//!
//! - With k = 1 the graphlets are *singletons*, the vertices or edges themselves, and need no search.
//! - A *shallow* search, whose k is so small that it deletes nothing but its roots, takes the roots by descending id
//!   and needs only a simpler copy of the adjacency lists.

use std::ops::ControlFlow::{self, Break, Continue};
use std::ops::Range;
use std::sync::{Mutex, PoisonError};

use super::edge::{EdgeSearch, SHALLOW_EDGES};
use super::emitter::Emitter;
use super::gen_ins::gen_ins;
use super::metered::MeteredSink;
use super::output_queue::OutputQueue;
use super::query::{Item, Kind, Query};
use super::sink::{Sink, SinkAndMeter, UnmeteredSink};
use super::vertex::{SHALLOW_VERTICES, VertexSearch};
use super::{memory_estimate, roots};
use crate::diagnostic::RunError;
use crate::graph::{Adjacency, Graph, Vertex};
use crate::run::{Root, RunContext, Scheduler, Shard};

/// The most singletons that a sink gets in one call.
const SINGLETONS_PER_BATCH: usize = 256;

/// The progress display estimates the work below a root as its number of children to this power.
const ROOT_WORK_EXPONENT: i32 = 2;

/// One run of a listing, shared by its threads. It cannot be run a second time.
pub struct GraphletListing<'a> {
    graph: &'a Graph,
    query: Query,
    /// The caller's run context, with fewer threads if the memory does not suffice for all.
    context: RunContext<'a>,
    /// Divides the roots, and the search trees below them, among the threads.
    pub scheduler: Scheduler<'a>,
    /// Whether the graphlets pass through an [`OutputQueue`].
    even_delay: bool,
    /// The copy of the adjacency lists that ordering the roots needed, if any. The first thread takes it.
    spare_adjacency: Mutex<Option<Adjacency>>,
    /// The singletons, if they are listed without a search. The first thread takes them all.
    singletons: Mutex<Range<Item>>,
}

impl<'a> GraphletListing<'a> {
    /// Prepares the listing in time and space linear in the size of the graph, whatever k is.
    ///
    /// Fails if the run is cancelled, or if the memory limit does not allow even one thread.
    pub fn new(graph: &'a Graph, query: Query, mut context: RunContext<'a>) -> Result<Self, RunError> {
        let Query { kind, k, containing, .. } = query;
        // `needs_search` is false if k is 0 or too large for the graph, or if the required vertex has no adjacency
        // list. The edges at one vertex are no range of ids, so they take a search even for k = 1.
        let is_searched =
            query.needs_search(graph) && (k > 1 || (kind != Kind::Vertex && containing.is_some()));
        let mut roots = Vec::new();
        let mut spare_adjacency = None;
        let mut singletons = 0..0;
        if is_searched {
            context = context.fit_to_memory(
                "the listing",
                memory_estimate::shared_bytes(graph, kind),
                memory_estimate::bytes_per_thread(graph, is_shallow(query)),
            )?;
            if let Some(vertex) = containing {
                roots.extend(required_vertex_root(graph, query, vertex, context)?);
            } else if is_shallow(query) {
                roots = roots::descending_roots(graph, kind, k, context)?;
            } else if kind == Kind::Vertex {
                roots = roots::vertex_roots(graph, k, context)?;
            } else {
                let adjacency = Adjacency::new(graph, context)?;
                roots = roots::edge_roots(graph, &adjacency, kind, k, context)?;
                spare_adjacency = Some(adjacency);
            }
        } else if k == 1 {
            singletons = singleton_ids(graph, query);
        }
        // Shards, the separate processes of a divided job, may divide the search tree at any of its k levels.
        let max_shared_depth = k;
        Ok(Self {
            graph,
            query,
            context,
            scheduler: Scheduler::new(roots, max_shared_depth, ROOT_WORK_EXPONENT, context),
            even_delay: false,
            spare_adjacency: Mutex::new(spare_adjacency),
            singletons: Mutex::new(singletons),
        })
    }

    /// Sets whether the graphlets pass through an [`OutputQueue`], which bounds the work between any two of them
    /// (`--even-delay`). Off by default.
    pub fn with_even_delay(self, even_delay: bool) -> Self {
        Self { even_delay, ..self }
    }

    /// Calls `work` on each thread of the run, and returns the results in any order. `work` should make a sink and
    /// pass it to [`Self::feed`]. Fails if the run was cancelled.
    pub fn on_each_thread<T: Send>(&self, work: impl Fn() -> T + Sync) -> Result<Vec<T>, RunError> {
        self.scheduler.on_each_thread(work)
    }

    /// Passes the calling thread's part of the graphlets to `sink`. Breaks if a sink stopped the search on any thread,
    /// or if the run was cancelled during the search. A list of singletons that is cancelled just ends early;
    /// [`Self::on_each_thread`] reports that.
    pub fn feed(&self, sink: &mut dyn Sink) -> ControlFlow<()> {
        self.feed_with_stats_in(self.context, sink)
    }

    /// Works like [`Self::feed`], but adds the search's steps (its units of work, shown by `--stats`) to
    /// `stats_context`. This is for a listing that is a subroutine of another run.
    pub fn feed_with_stats_in(&self, stats_context: RunContext, sink: &mut dyn Sink) -> ControlFlow<()> {
        // The output queue is paced by steps, so it needs them counted too.
        if !self.even_delay && !stats_context.is_metered() {
            return self.run_thread(UnmeteredSink(sink));
        }
        let Query { kind, k, .. } = self.query;
        let mut queue = self.even_delay.then(|| OutputQueue::new(self.graph, kind, k));
        stats_context.measure(|stats| {
            self.run_thread(MeteredSink::new(sink, stats, queue.as_mut()))?;
            MeteredSink::new(sink, stats, queue.as_mut()).drain_queue()
        })
    }

    /// Lists the calling thread's part of the graphlets.
    fn run_thread(&self, mut sink: impl SinkAndMeter) -> ControlFlow<()> {
        let Query { kind, k, containing, .. } = self.query;
        self.feed_singletons(&mut sink)?;
        if self.scheduler.has_no_roots() {
            return Continue(());
        }
        let Ok(adjacency) = self.adjacency_for_thread() else { return Break(()) };
        let is_divided = self.context.threads > 1 || self.context.shard != Shard::WHOLE;
        let emitter = Emitter::new(sink, k, is_divided);
        match kind {
            Kind::Vertex => {
                let mut search = VertexSearch::new(self.graph, adjacency, emitter);
                gen_ins(&mut search, self.scheduler.new_worker())
            }
            Kind::Edge | Kind::Tree => {
                let root_is_vertex = containing.is_some();
                let mut search = EdgeSearch::new(self.graph, adjacency, kind, root_is_vertex, emitter);
                gen_ins(&mut search, self.scheduler.new_worker())
            }
        }
    }

    /// Passes this shard's singletons to `sink`, unless another thread has taken them.
    fn feed_singletons(&self, sink: &mut impl Sink) -> ControlFlow<()> {
        let all = std::mem::take(&mut *self.singletons.lock().unwrap_or_else(PoisonError::into_inner));
        let mut items =
            all.filter(|&item| self.context.shard.owns(item.into()) && !self.context.is_cancelled());
        loop {
            let batch: Vec<Item> = items.by_ref().take(SINGLETONS_PER_BATCH).collect();
            if batch.is_empty() {
                return Continue(());
            }
            sink.accept(&[], &batch)?;
        }
    }

    /// Returns a mutable copy of the adjacency lists for the calling thread. Fails if the run is cancelled.
    fn adjacency_for_thread(&self) -> Result<Adjacency, RunError> {
        let spare = self.spare_adjacency.lock().unwrap_or_else(PoisonError::into_inner).take();
        if let Some(adjacency) = spare {
            Ok(adjacency)
        } else if is_shallow(self.query) {
            let needs_edge_ids = self.query.kind != Kind::Vertex;
            Adjacency::root_only(self.graph, needs_edge_ids, self.context)
        } else {
            Adjacency::new(self.graph, self.context)
        }
    }
}

/// Returns the only root of a listing whose graphlets must contain `vertex`: that vertex, for every kind of graphlet.
///
/// Returns `None` if the graphlets are k vertices and the component has fewer, because ENUM-V assumes that its root has
/// a graphlet. Enum-E checks for itself. The `ball` of the vertices within distance k - 1 has k vertices or more
/// exactly if the component does.
fn required_vertex_root(
    graph: &Graph,
    query: Query,
    vertex: Vertex,
    context: RunContext,
) -> Result<Option<Root>, RunError> {
    if query.kind == Kind::Vertex && graph.ball(vertex, query.k - 1, context)?.len() < query.k {
        return Ok(None);
    }
    Ok(Some(Root { item: vertex, estimated_children: graph.degree(vertex) as u32 }))
}

/// Returns the ids of the vertices or edges that answer a `query` with k = 1 that is not searched.
fn singleton_ids(graph: &Graph, query: Query) -> Range<Item> {
    match (query.kind, query.containing) {
        (Kind::Vertex, Some(vertex)) => vertex..vertex + 1,
        (Kind::Vertex, None) => 0..graph.vertex_count() as Item,
        // The vertex has no edge, or else there would be a search.
        (Kind::Edge | Kind::Tree, Some(_)) => 0..0,
        (Kind::Edge | Kind::Tree, None) => 0..graph.edge_count() as Item,
    }
}

/// Returns whether so few items remain to be chosen after the root that the search deletes nothing but its roots.
fn is_shallow(query: Query) -> bool {
    match query.kind {
        Kind::Vertex => query.k <= 1 + SHALLOW_VERTICES,
        Kind::Edge | Kind::Tree => {
            // With `containing` the root is a vertex, and so is not one of the k edges.
            let edges_in_root = usize::from(query.containing.is_none());
            query.k <= edges_in_root + SHALLOW_EDGES
        }
    }
}
