//! The census of connected sets of k edges, or of trees with k edges, derived from the censuses of induced subgraphs.
//!
//! A *census* is the number of subgraphs of each *shape* (isomorphism class). A connected set of edges spans exactly
//! one connected induced subgraph: the one on its own endpoints. So it is enough to list the spanning sets of k edges
//! once in each induced shape, and to multiply by the number of times that the induced shape occurs.
//!
//! For example, a triangle is spanned by three paths of two edges, and an induced path by one. A graph with t triangles
//! and p induced paths on three vertices therefore has 3t + p paths of two edges.
//!
//! The data graph is never touched here: the planner supplies the induced censuses. All shapes are undirected.

use std::ops::ControlFlow::{Break, Continue};

use anyhow::Result;
use foldhash::HashMap;

use crate::count::tables::census::CensusTable;
use crate::enumerate::{FromFn, GraphletListing, Item, Kind, Query};
use crate::graph::Graph;
use crate::run::{RunContext, Scheduler};
use crate::shape::{Classifier, ColoredShape, ColoredSmallGraph, MAX_SHAPE_VERTICES, Shape, SmallGraph};

/// The tables of edge sets of all threads together may take this many bytes, and so may their classifiers. A thread
/// that exceeds its part turns its edge sets into shapes, and starts afresh.
const BUDGET_BYTES: usize = 128 << 20;

/// An estimate of the memory for one entry of such a table, with the table's slack.
const BYTES_PER_EDGE_SET: usize = 64;

/// A thread is started only if there is this much memory for it.
const MIN_BYTES_PER_THREAD: usize = 1 << 20;

/// With colours, a thread takes this many induced shapes at a time.
const SHAPES_PER_TASK: usize = 1 << 12;

/// The modelled nanoseconds to list and count one edge set, for the planner's budget.
const NS_PER_EDGE_SET: usize = 50;

/// Shapes with their counts. A shape may appear several times.
type ShapeCounts = Vec<(Shape, u128)>;

/// Returns the census of the edge sets or trees of `query`, without colours. The counts saturate.
///
/// `induced_census(n)` must return the census of the connected induced subgraphs on n vertices.
pub fn census_by_spanning(
    query: Query,
    induced_census: &dyn Fn(usize) -> Result<ShapeCounts>,
    context: RunContext,
) -> Result<ShapeCounts> {
    let mut induced = Vec::new();
    for vertex_count in possible_vertex_counts(query) {
        induced.extend(induced_census(vertex_count)?);
    }
    // If the job is divided into shards (separate runs whose counts are added up), the induced counts are already this
    // shard's part, so it processes all of them.
    let context = context.unsharded().fit_to_memory("the census", 0, MIN_BYTES_PER_THREAD)?;
    // `concurrent_subruns` is the number of runs that share the memory.
    let budget = BUDGET_BYTES / context.threads / context.concurrent_subruns.unwrap_or(1);
    let scheduler = Scheduler::for_equal_tasks(induced.len(), context);
    let thread_counts = scheduler.on_each_thread(|| {
        let mut counter = SpanningSetCounter {
            budget,
            edge_sets: HashMap::default(),
            classifier: Classifier::with_memory_limit(budget),
            counts: HashMap::default(),
        };
        scheduler.new_worker().for_each_root(|index| {
            let (shape, occurrences) = induced[index as usize];
            counter.add_spanning_sets(shape, occurrences, query.k, context);
        });
        counter.flush(context);
        counter.counts
    })?;
    Ok(thread_counts.into_iter().flatten().collect())
}

/// Returns the numbers of vertices that a tree, or any connected set, of `query.k` edges can have.
fn possible_vertex_counts(query: Query) -> impl Iterator<Item = usize> {
    let Query { kind, k, .. } = query;
    (2..=k + 1).filter(move |&n| if kind == Kind::Tree { n == k + 1 } else { n * (n - 1) / 2 >= k })
}

/// Returns the census of the edge sets or trees of `query`, with colours.
///
/// `induced_census(n)` must return the coloured census of the connected induced subgraphs on n vertices. The spanning
/// sets of an induced shape are listed once, and then classified under each of its colourings.
pub fn colored_census_by_spanning(
    query: Query,
    induced_census: &dyn Fn(usize) -> Result<CensusTable>,
    context: RunContext,
) -> Result<CensusTable> {
    let mut census = CensusTable::default();
    let mut sets_by_shape = HashMap::default();
    for vertex_count in possible_vertex_counts(query) {
        let induced = Vec::from_iter(induced_census(vertex_count)?.iter());
        for (colored, _) in &induced {
            sets_by_shape.entry(colored.shape).or_insert_with(|| spanning_sets(colored.shape, query.k));
        }
        let count_task = |task: &[(ColoredShape, u128)]| {
            let mut classifier = Classifier::with_memory_limit(BUDGET_BYTES / context.threads);
            let mut counts = HashMap::<ColoredShape, u128>::default();
            for &(colored, occurrences) in task.iter().take_while(|_| !context.is_cancelled()) {
                let induced_graph = colored.colored_graph();
                for &edge_set in &sets_by_shape[&colored.shape] {
                    // The colours of the induced shape, on the edges of the spanning set alone.
                    let subgraph = ColoredSmallGraph { uncolored: edge_set, ..induced_graph };
                    let count = counts.entry(classifier.colored_shape(&subgraph)).or_default();
                    *count = count.saturating_add(occurrences);
                }
            }
            counts
        };
        // A round has one task for each thread, which bounds the number of unmerged tables.
        for round in induced.chunks(context.threads * SHAPES_PER_TASK) {
            let task_counts = context.parallel_map(round.chunks(SHAPES_PER_TASK), count_task)?;
            for (shape, count) in task_counts.into_iter().flatten() {
                census.add(shape, count)?;
            }
        }
    }
    context.check_cancelled()?;
    Ok(census)
}

/// Returns the connected sets of `k` edges that touch every vertex of `shape`, in the shape's numbering.
fn spanning_sets(shape: Shape, k: usize) -> Vec<SmallGraph> {
    let graph = Graph::numbered(shape.vertex_count(), &shape.edges());
    let mut sets = Vec::new();
    // A listing delivers batches, in which each edge set is the `shared` edges and one of the `last_edges`.
    let mut sink = FromFn(|shared: &[Item], last_edges: &[Item]| {
        let endpoints = |&edge: &Item| graph.edges()[edge as usize].map(|endpoint| endpoint as usize);
        let directed = false;
        let with_last = |last| {
            SmallGraph::from_edges(shape.vertex_count(), directed, shared.iter().chain([last]).map(endpoints))
        };
        // A set that misses a vertex leaves it isolated, and so fails this test.
        sets.extend(last_edges.iter().map(with_last).filter(|edge_set| edge_set.is_connected()));
        Continue(())
    });
    if let Ok(listing) = GraphletListing::new(&graph, Query::all(Kind::Edge, k), RunContext::SERIAL) {
        let _ = listing.feed(&mut sink);
    }
    sets
}

/// One thread's counts of spanning edge sets without colours.
struct SpanningSetCounter {
    /// The bytes that `edge_sets` may take.
    budget: usize,
    /// The counts that are not yet classified. The vertices of a set are renumbered in the order in which its edges
    /// were listed. That makes many sets equal, and each distinct one is classified only once.
    edge_sets: HashMap<SmallGraph, u128>,
    classifier: Classifier,
    counts: HashMap<Shape, u128>,
}

impl SpanningSetCounter {
    /// Counts each connected set of `k` edges that touches every vertex of `shape`, `occurrences` times over.
    fn add_spanning_sets(&mut self, shape: Shape, occurrences: u128, k: usize, context: RunContext) {
        /// Larger than any number, so that `min` replaces it by the next free one without a branch.
        const UNNUMBERED: usize = usize::MAX;
        let vertex_count = shape.vertex_count();
        let graph = Graph::numbered(vertex_count, &shape.edges());
        // Only a tree can span k + 1 vertices, so the sets with a cycle need not be listed.
        let kind = if vertex_count == k + 1 { Kind::Tree } else { Kind::Edge };
        let endpoints = graph.edges();
        let mut work = context.work_meter();
        // A listing delivers batches, in which each edge set is the `shared` edges and one of the `last_edges`.
        let mut sink = FromFn(|shared: &[Item], last_edges: &[Item]| {
            let mut numbers = [UNNUMBERED; MAX_SHAPE_VERTICES];
            let mut numbered_count = 0;
            let mut shared_graph = SmallGraph::empty(vertex_count);
            for &edge in shared {
                let mut assign_number = |endpoint: u32| {
                    let number = &mut numbers[endpoint as usize];
                    *number = numbered_count.min(*number);
                    numbered_count += usize::from(*number == numbered_count);
                    *number
                };
                let [first, second] = endpoints[edge as usize];
                let u = assign_number(first);
                let v = assign_number(second);
                shared_graph = shared_graph.with_edge(u, v);
            }
            for &last in last_edges {
                // A new endpoint takes the next free number. Both are new only if k is 1.
                let [first, second] = endpoints[last as usize].map(|endpoint| numbers[endpoint as usize]);
                let u = first.min(numbered_count);
                let v = second.min(numbered_count + usize::from(first == UNNUMBERED));
                let touched_vertices = numbered_count.max(u.max(v) + 1);
                if touched_vertices == vertex_count {
                    let count = self.edge_sets.entry(shared_graph.with_edge(u, v)).or_default();
                    *count = count.saturating_add(occurrences);
                }
            }
            work.add(NS_PER_EDGE_SET * last_edges.len());
            if self.edge_sets.len() * BYTES_PER_EDGE_SET >= self.budget {
                self.flush(context);
            }
            if context.is_cancelled() { Break(()) } else { Continue(()) }
        });
        if let Ok(listing) = GraphletListing::new(&graph, Query::all(kind, k), RunContext::SERIAL) {
            let _ = listing.feed_with_stats_in(context, &mut sink);
        }
    }

    /// Finds the shape of each of the `edge_sets`, and moves its count to `counts`. A cancellation drops the remaining
    /// sets, and `on_each_thread` then fails.
    fn flush(&mut self, context: RunContext) {
        for (edge_set, count) in self.edge_sets.drain().take_while(|_| !context.is_cancelled()) {
            let sum = self.counts.entry(self.classifier.shape(edge_set)).or_default();
            *sum = sum.saturating_add(count);
        }
    }
}
