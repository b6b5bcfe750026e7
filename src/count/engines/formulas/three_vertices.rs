//! Counts the connected induced subgraphs of three vertices in a whole graph: the triangles, and the induced paths.
//! `small_census` in `formulas/mod.rs` calls this.
//!
//! The triangles are counted by the forward algorithm, in O(m·√m) time for m edges. Each edge is oriented from its
//! endpoint of lower degree to that of higher degree, so no vertex has more than about √(2m) out-neighbours. A triangle
//! is then found once, as u → v → w with u → w. The graph is not renumbered by degree, which would take longer than the
//! count.
//!
//! The induced paths follow from the degrees: they are the *wedges* (pairs of edges with a common endpoint), less three
//! for each triangle.

use crate::diagnostic::RunError;
use crate::graph::{Graph, Vertex, VertexSet};
use crate::memory::prefetch;
use crate::numeric::exact::pairs;
use crate::run::{Meter, Root, RunContext, Scheduler, split_by_sizes};

/// The number of consecutive vertices that make one task for a thread.
const VERTICES_PER_CHUNK: usize = 1 << 12;

/// The search prefetches an out-list this many edges before it is needed, and the bounds of that list twice as early.
const PREFETCH_DISTANCE: usize = 12;

/// `OutLists::targets` has two slots for each edge.
const BYTES_PER_EDGE: usize = 2 * size_of::<Vertex>();

/// Each vertex has the bounds of its out-list and its degree class.
const BYTES_PER_VERTEX: usize = size_of::<[u32; 2]>() + size_of::<u8>();

/// Returns the numbers of induced paths and of triangles, in that order. `context` must be that of a whole run, not of
/// a shard (one part of a divided run).
pub fn census(graph: &Graph, context: RunContext) -> Result<[u128; 2], RunError> {
    let shared_bytes = BYTES_PER_EDGE * graph.edge_count() + BYTES_PER_VERTEX * graph.stored_count();
    // Each thread has a set with one bit for each vertex.
    let bytes_per_thread = graph.stored_count() / 8;
    let context = context.fit_to_memory("counting the triangles", shared_bytes, bytes_per_thread)?;

    let triangles = count_triangles(graph, &OutLists::new(graph, context)?, context)?;
    let wedges: u128 = graph.vertices().map(|vertex| u128::from(pairs(graph.degree(vertex) as u64))).sum();
    Ok([wedges - 3 * triangles, triangles])
}

/// Maps a degree to one byte, monotonically. The orientation needs only a rough comparison of degrees, and a byte for
/// each vertex stays in the CPU cache.
///
/// Degrees below 128 are exact. From there on, each power of two is divided into four classes.
#[inline(always)]
fn degree_class(degree: usize) -> u8 {
    const FIRST_INEXACT: usize = 128;
    /// Makes `FIRST_INEXACT` its own class, so that the two ranges join up.
    const OFFSET: u8 = FIRST_INEXACT as u8 - 4 * FIRST_INEXACT.ilog2() as u8;
    if degree < FIRST_INEXACT {
        degree as u8
    } else {
        let two_bits_after_leading_one = (degree >> (degree.ilog2() - 2) & 3) as u8;
        OFFSET + 4 * degree.ilog2() as u8 + two_bits_after_leading_one
    }
}

/// Iterates over the first vertex of each chunk.
fn chunk_starts(graph: &Graph) -> impl Iterator<Item = Vertex> {
    graph.vertices().step_by(VERTICES_PER_CHUNK)
}

/// The out-neighbours of every vertex, with each edge oriented towards the larger `(degree class, id)`.
struct OutLists {
    /// For each vertex, the start and the end of its out-list in `targets`.
    bounds: Vec<[u32; 2]>,
    /// The out-lists. Each chunk of vertices owns as many slots as it has adjacency entries, so that threads can fill
    /// the chunks independently. Its lists are packed at the front of those slots, and the rest hold arbitrary
    /// vertices.
    targets: Vec<Vertex>,
}

impl OutLists {
    /// Orients the edges of `graph`, in parallel.
    fn new(graph: &Graph, context: RunContext) -> Result<Self, RunError> {
        let classes: Vec<u8> = graph.vertices().map(|vertex| degree_class(graph.degree(vertex))).collect();
        let mut bounds = vec![[0u32; 2]; graph.stored_count()];
        let mut targets = vec![0; 2 * graph.edge_count()];
        // `entries_before(v)` is the number of adjacency entries of the vertices before v. It accepts a v past the last
        // vertex.
        let slot_counts = chunk_starts(graph).map(|first| {
            graph.entries_before(first + VERTICES_PER_CHUNK as Vertex) - graph.entries_before(first)
        });
        let chunks = chunk_starts(graph)
            .zip(bounds.chunks_mut(VERTICES_PER_CHUNK))
            .zip(split_by_sizes(&mut targets, slot_counts));
        context.parallel_map(chunks, |((first, chunk_bounds), slots)| {
            let offset = graph.entries_before(first);
            let mut filled = 0;
            for (vertex, list_bounds) in (first..).zip(chunk_bounds) {
                let start = filled;
                let rank = (classes[vertex as usize], vertex);
                for &neighbor in graph.neighbors(vertex) {
                    // Branch-free: always write the neighbour, but keep it only if the edge points to it.
                    slots[filled] = neighbor;
                    filled += usize::from(rank < (classes[neighbor as usize], neighbor));
                }
                *list_bounds = [start, filled].map(|slot| (offset + slot) as u32);
            }
        })?;
        Ok(Self { bounds, targets })
    }
}

/// Counts the triples u → v → w with u → w, in parallel over chunks of u.
fn count_triangles(graph: &Graph, out_lists: &OutLists, context: RunContext) -> Result<u128, RunError> {
    let OutLists { bounds, targets } = out_lists;
    let list_start = |vertex: Vertex| bounds[vertex as usize][0] as usize;
    let out_list = |vertex: Vertex| &targets[list_start(vertex)..bounds[vertex as usize][1] as usize];

    let tasks = chunk_starts(graph).map(|first| Root { item: first, estimated_children: 1 }).collect();
    let scheduler = Scheduler::flat(tasks, context);
    let thread_counts = scheduler.on_each_thread(|| {
        let mut out_neighbors_of_u = VertexSet::new(graph.stored_count());
        let mut triangles = 0;
        let mut steps = 0;
        scheduler.new_worker().for_each_root(|first| {
            let chunk = (first..graph.stored_count() as Vertex).take(VERTICES_PER_CHUNK);
            for u in chunk.take_while(|_| !context.is_cancelled()) {
                out_list(u).iter().for_each(|&v| _ = out_neighbors_of_u.insert(v));
                for (slot, &v) in (list_start(u)..).zip(out_list(u)) {
                    // The lists of a chunk are consecutive, so the following slots hold the next values of v.
                    if let Some(&upcoming) = targets.get(slot + 2 * PREFETCH_DISTANCE) {
                        prefetch(bounds, upcoming as usize);
                        prefetch(targets, list_start(targets[slot + PREFETCH_DISTANCE]));
                    }
                    steps += out_list(v).len() + 1;
                    triangles +=
                        out_list(v).iter().map(|&w| u64::from(out_neighbors_of_u.contains(w))).sum::<u64>();
                }
                out_list(u).iter().for_each(|&v| out_neighbors_of_u.remove(v));
            }
        });
        context.measure(|stats| stats.add_steps(steps));
        u128::from(triangles)
    })?;
    Ok(thread_counts.into_iter().sum())
}
