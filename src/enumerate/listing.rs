//! Setting up a listing: the roots, the search that fits the kind, and the crew.

use std::ops::ControlFlow::{self, Break, Continue};
use std::ops::Range;
use std::sync::{Mutex, PoisonError};

use super::edge::{EdgeSearch, SHALLOW_EDGES};
use super::gen_ins::gen_ins;
use super::metered::Metered;
use super::outlet::Outlet;
use super::query::{Item, Kind, Query};
use super::queue::Queue;
use super::roots;
use super::sink::{Listener, Sink, Unmetered};
use super::vertex::{SHALLOW_VERTICES, VertexSearch};
use crate::diagnostic::RunError;
use crate::graph::{Adjacency, Graph};
use crate::run::{Root, RunContext, Scheduler, Shard};

/// One listing, shared by its threads.
pub struct Listing<'a> {
    graph: &'a Graph,
    query: Query,
    context: RunContext<'a>,
    pub scheduler: Scheduler<'a>,
    even_delay: bool,
    /// The copy that the roots were computed on, for the first thread that wants one.
    adjacency: Mutex<Option<Adjacency>>,
    /// The graphlets of size 1, which need no search, for the first thread that comes.
    singles: Mutex<Range<Item>>,
}

/// The most bytes that a thread's search needs for an edge, and for a vertex.
const BYTES_PER_EDGE: usize = 24 + 16 + 5;
const SHALLOW_BYTES_PER_EDGE: usize = 16 + 4;
const BYTES_PER_VERTEX: usize = 32;

/// Graphlets of size 1 leave in batches of this many.
const SINGLES_PER_BATCH: usize = 256;

impl<'a> Listing<'a> {
    /// Prepares the listing in O(n + m) time and space, whatever k is.
    pub fn new(graph: &'a Graph, query: Query, context: RunContext<'a>) -> Result<Self, RunError> {
        let Query { kind, k, containing, .. } = query;
        let (mut context, mut adjacency, mut singles) = (context, None, 0..0);
        let is_searched =
            query.needs_search(graph) && (k > 1 || (kind != Kind::Vertex && containing.is_some()));
        if is_searched {
            let per_edge = if is_shallow(query) { SHALLOW_BYTES_PER_EDGE } else { BYTES_PER_EDGE };
            let shared = 8 * (graph.stored() + graph.edge_count() * if kind == Kind::Vertex { 1 } else { 2 });
            context = context.within_memory(
                "the listing",
                shared,
                per_edge * graph.edge_count() + BYTES_PER_VERTEX * graph.stored(),
            )?;
        } else if k == 1 {
            singles = match (kind, containing) {
                (Kind::Vertex, Some(vertex)) => vertex..vertex + 1,
                (Kind::Vertex, None) => 0..graph.vertex_count() as Item,
                (_, Some(_)) => 0..0,
                (_, None) => 0..graph.edge_count() as Item,
            };
        }
        let roots = match containing {
            _ if !is_searched => Vec::new(),
            // Enum-E finds out by itself that there is no room; ENUM-V expects a graphlet.
            Some(vertex) if kind == Kind::Vertex && graph.ball(vertex, k - 1, context)?.len() < k => {
                Vec::new()
            }
            Some(vertex) => vec![Root { item: vertex, breadth: graph.degree(vertex) as u32 }],
            None if is_shallow(query) => roots::descending_roots(graph, kind, k, context)?,
            None if kind == Kind::Vertex => roots::vertex_roots(graph, k, context)?,
            None => {
                roots::edge_roots(graph, adjacency.insert(Adjacency::new(graph, context)?), kind, k, context)?
            }
        };
        let (adjacency, singles) = (Mutex::new(adjacency), Mutex::new(singles));
        Ok(Self {
            graph,
            query,
            context,
            scheduler: Scheduler::new(roots, k, 2, context),
            even_delay: false,
            adjacency,
            singles,
        })
    }

    /// Has the graphlets pass through the output queue, or not.
    pub fn with_even_delay(self, even_delay: bool) -> Self {
        Self { even_delay, ..self }
    }

    /// Calls `work` on each thread of the runner. It should make a sink for [`Listing::feed`].
    pub fn on_each_thread<T: Send>(&self, work: impl Fn() -> T + Sync) -> Result<Vec<T>, RunError> {
        self.scheduler.on_each_thread(work)
    }

    /// Gives `sink` the calling thread's share of the graphlets. Breaks if any thread's sink did, or
    /// the run was cancelled.
    pub fn feed(&self, sink: &mut dyn Sink) -> ControlFlow<()> {
        self.feed_as_part_of(self.context, sink)
    }

    /// The same for a listing that is a step of another `run`, to which its steps are charged.
    pub fn feed_as_part_of(&self, run: RunContext, sink: &mut dyn Sink) -> ControlFlow<()> {
        if !self.even_delay && !run.is_metered() {
            return self.search(Unmetered(sink));
        }
        let Query { kind, k, .. } = self.query;
        let mut queue = self.even_delay.then(|| Queue::new(self.graph, kind, k));
        run.measure(|stats| {
            self.search(Metered::new(sink, stats, queue.as_mut()))?;
            Metered::new(sink, stats, queue.as_mut()).drain()
        })
    }

    fn search(&self, mut listener: impl Listener) -> ControlFlow<()> {
        let Query { kind, k, containing, .. } = self.query;
        let singles = std::mem::take(&mut *self.singles.lock().unwrap_or_else(PoisonError::into_inner));
        let mut singles =
            singles.filter(|&item| self.context.shard.owns(item.into()) && !self.context.is_cancelled());
        while let batch @ [_, ..] = &singles.by_ref().take(SINGLES_PER_BATCH).collect::<Vec<_>>()[..] {
            listener.accept(&[], batch)?;
        }
        if self.scheduler.is_idle() {
            return Continue(());
        }
        let spare = self.adjacency.lock().unwrap_or_else(PoisonError::into_inner).take();
        let copy = || match is_shallow(self.query) {
            true => Adjacency::ascending(self.graph, kind != Kind::Vertex, self.context),
            false => Adjacency::new(self.graph, self.context),
        };
        let Ok(adjacency) = spare.map_or_else(copy, Ok) else { return Break(()) };
        let outlet = Outlet::new(listener, k, self.context.threads > 1 || self.context.shard != Shard::WHOLE);
        match kind {
            Kind::Vertex => {
                gen_ins(&mut VertexSearch::new(self.graph, adjacency, outlet), self.scheduler.join())
            }
            Kind::Edge | Kind::Tree => {
                let mut search = EdgeSearch::new(self.graph, adjacency, kind, containing.is_some(), outlet);
                gen_ins(&mut search, self.scheduler.join())
            }
        }
    }
}

/// Whether the search deletes nothing but its roots.
fn is_shallow(Query { kind, k, containing, .. }: Query) -> bool {
    match kind {
        Kind::Vertex => k <= 1 + SHALLOW_VERTICES,
        // A search from a vertex has chosen no edge yet.
        _ => k <= usize::from(containing.is_none()) + SHALLOW_EDGES,
    }
}
