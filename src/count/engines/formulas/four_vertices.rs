//! Counts the connected induced subgraphs of four vertices in a whole graph, by shape, in linear space. `small_census`
//! in `formulas/mod.rs` calls this.
//!
//! ```text
//! path     star     square    paw      diamond    clique
//! o - o    o - o    o - o     o - o    o - o      o - o
//! |        | \      |   |     | \ |    | \ |      | X |
//! o - o    o   o    o - o     o   o    o - o      o - o
//! ```
//!
//! Each shape is first counted as a subgraph that need not be induced. A triangular system of equations then subtracts
//! the copies that lie inside denser shapes. With d for degrees, and t for the number of triangles on an edge u - v:
//!
//! | shape | subgraphs |
//! | --- | --- |
//! | star | C(d(u), 3) for each centre u |
//! | path | (d(u) − 1)(d(v) − 1) − t for each middle edge |
//! | paw | t (d(u) + d(v) − 4) for each edge, which counts each paw twice |
//! | diamond | C(t, 2) for each edge |
//! | square | the pairs of *wedges* (paths of two edges) from its smallest vertex to the opposite one |
//! | clique | the triangles among the earlier neighbours of its largest vertex |
//!
//! Vertices are numbered by descending degree. A neighbour is *earlier* if its id is smaller, and *later* otherwise.
//! The first pass counts all but the cliques. It scans only the lists of later neighbours, so an edge costs its smaller
//! degree, and the pass takes O(m·√m) time for m edges. The second pass counts the cliques in small bit matrices.

use std::ops::Add;
use std::sync::LazyLock;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use crate::count::engines::induced::TriangularSystem;
use crate::diagnostic::RunError;
use crate::graph::{DegreeOrderedGraph, Graph, Vertex};
use crate::memory::{CACHED_BYTES, prefetch};
use crate::numeric::Arithmetic;
use crate::numeric::exact::{pairs, triples};
use crate::numeric::members_below;
use crate::run::{Meter, Root, RunContext, Scheduler, Stats};
use crate::shape::Shape;

/// Converts the numbers of subgraphs to those of induced subgraphs. Both are in the order that [`census`] returns.
static EQUATIONS: LazyLock<TriangularSystem> =
    LazyLock::new(|| TriangularSystem::for_subgraph_counts(&Vec::from_iter(Shape::atlas_of_size(4))));

/// The fraction of the progress bar that the first pass fills.
const FIRST_PASS_PROGRESS: f64 = 0.7;

/// The memory that all threads share for each vertex: its task for the scheduler, and its `may_end_clique` flag.
const SHARED_BYTES_PER_VERTEX: usize = 9;

/// The memory of each thread for each vertex: a byte and a word of scratch space.
const THREAD_BYTES_PER_VERTEX: usize = size_of::<u8>() + size_of::<u32>();

/// The number of slots in `SubgraphCounter::visit_filter`, which is meant to stay in the L1 cache.
const FILTER_SLOTS: usize = 1 << 14;

/// The filter is tried only up to this degree. Larger neighbourhoods are unlikely to pass it.
const MAX_FILTERED_DEGREE: usize = 64;

/// A vertex of up to this degree has so few wedges to any other that a tally fits in a byte.
const MAX_BYTE_DEGREE: usize = 127;

/// The modelled nanoseconds of one step, for the planner's budget.
const NS_PER_STEP: f64 = 1.5;

/// One thread's numbers of subgraphs, which need not be induced.
#[derive(Default)]
struct SubgraphCounts {
    stars: u128,
    paths: u128,
    squares: u128,
    paws_twice: u128,
    diamonds: u128,
    cliques: u128,
}

/// Returns the numbers of induced paths, stars, squares, paws, diamonds and cliques, in that order (Pržulj's G3 to G8).
/// `context` must be that of a whole run, not of a shard (one part of a divided run).
pub fn census(graph: &Graph, context: RunContext) -> Result<[u128; 6], RunError> {
    let graph = DegreeOrderedGraph::whole(graph, context)?;
    let context = context.fit_to_memory(
        "the formulas",
        SHARED_BYTES_PER_VERTEX * graph.vertex_count(),
        THREAD_BYTES_PER_VERTEX * graph.vertex_count(),
    )?;
    let may_end_clique = Vec::from_iter(graph.vertices().map(|_| AtomicBool::new(false)));
    // Calls `count` for the vertex of each root, in parallel, and returns the counts of each thread.
    let run_pass =
        |roots: Vec<Root>, context: RunContext, count: fn(&mut SubgraphCounter, Vertex, &mut Stats)| {
            let scheduler = Scheduler::flat(roots, context);
            scheduler.on_each_thread(|| {
                let mut counter = SubgraphCounter::new(&graph, &may_end_clique);
                scheduler
                    .new_worker()
                    .measure_each_root(NS_PER_STEP, |vertex, stats| count(&mut counter, vertex, stats));
                counter.counts
            })
        };

    let roots = graph
        .vertices()
        .map(|vertex| Root { item: vertex, estimated_children: graph.neighbors(vertex).len() as u32 });
    let mut thread_counts =
        run_pass(roots.collect(), context.progress_slice(0.0, FIRST_PASS_PROGRESS), count_non_cliques)?;

    let flagged = graph.vertices().filter(|&vertex| may_end_clique[vertex as usize].load(Relaxed));
    let roots = flagged.map(|vertex| Root {
        item: vertex,
        estimated_children: graph.earlier_neighbors(vertex).len() as u32,
    });
    thread_counts.extend(run_pass(
        roots.collect(),
        context.progress_slice(FIRST_PASS_PROGRESS, 1.0),
        count_cliques,
    )?);

    let total = |field: fn(&SubgraphCounts) -> u128| thread_counts.iter().map(field).sum::<u128>();
    let mut counts = [
        total(|counts| counts.paths),
        total(|counts| counts.stars),
        total(|counts| counts.squares),
        total(|counts| counts.paws_twice) / 2,
        total(|counts| counts.diamonds),
        total(|counts| counts.cliques),
    ];
    EQUATIONS.solve(&mut counts, Arithmetic::Exact);
    Ok(counts)
}

/// One thread's state for a pass. The *current* vertex is the one that the pass is processing.
struct SubgraphCounter<'a> {
    graph: &'a DegreeOrderedGraph,
    /// Scratch space for each vertex, all zero between uses. The first pass keeps its tallies in the bytes where they fit,
    /// since those stay in the cache for a larger graph.
    bytes: Vec<u8>,
    words: Vec<u32>,
    /// A lossy set of visited vertices: v counts as visited if slot `v % FILTER_SLOTS` holds the low 16 bits of the
    /// current vertex. It has false positives but no false negatives, and needs no reset. Empty if the graph is small.
    visit_filter: Vec<u16>,
    /// Whether each vertex has an edge to an earlier neighbour that lies in two or more triangles, as the largest
    /// vertex of a clique must. The first pass sets the flags, and the second skips the vertices without one.
    may_end_clique: &'a [AtomicBool],
    /// The buffer for the bit matrix of the second pass.
    matrix: Vec<u64>,
    counts: SubgraphCounts,
}

/// The first pass: counts the stars at `vertex`, the squares whose smallest vertex it is, and the paths, paws and
/// diamonds on its edges to later neighbours.
fn count_non_cliques(counter: &mut SubgraphCounter, vertex: Vertex, stats: &mut Stats) {
    let graph = counter.graph;
    let neighbors = graph.neighbors(vertex);
    counter.counts.stars += triples(neighbors.len() as u64);
    // In a graph that exceeds the CPU cache, memory accesses dominate: prefetch the next lists, and try the fast path.
    if graph.exceeds_cache() {
        graph.prefetch_upcoming_with(vertex, DegreeOrderedGraph::later_neighbors);
        if counter.try_count_treelike(vertex, stats) {
            return;
        }
    }
    let SubgraphCounter { bytes, words, may_end_clique, counts, .. } = counter;
    if neighbors.len() <= MAX_BYTE_DEGREE {
        count_on_later_edges(graph, vertex, bytes, may_end_clique, counts, stats);
    } else {
        count_on_later_edges(graph, vertex, words, may_end_clique, counts, stats);
    }
}

/// The second pass: counts the cliques whose largest vertex is `vertex`.
#[multiversion::multiversion(targets("x86_64+popcnt+bmi1+bmi2"))]
fn count_cliques(counter: &mut SubgraphCounter, vertex: Vertex, stats: &mut Stats) {
    let earlier = counter.graph.earlier_neighbors(vertex);
    if counter.graph.exceeds_cache() {
        counter.graph.prefetch_upcoming_with(vertex, DegreeOrderedGraph::earlier_neighbors);
    }
    counter.with_positions(
        earlier,
        #[inline(always)]
        |counter| counter.count_triangles_among_earlier(vertex, stats),
    );
}

/// Counts the paths, paws and diamonds on each edge from `u` to a later neighbour v, and the squares whose smallest vertex is
/// `u`. The `tallies` must be zero, and are left so.
///
/// The tally of a vertex is 1 if it is adjacent to `u`, plus twice the number of wedges from `u` to it that have been found.
#[inline(always)]
fn count_on_later_edges<T: Copy + From<u8> + Into<u64> + Add<Output = T>>(
    graph: &DegreeOrderedGraph,
    u: Vertex,
    tallies: &mut [T],
    may_end_clique: &[AtomicBool],
    counts: &mut SubgraphCounts,
    stats: &mut Stats,
) {
    let (neighbors, later) = (graph.neighbors(u), graph.later_neighbors(u));
    neighbors.iter().for_each(|&neighbor| tallies[neighbor as usize] = 1.into());
    for (index, &v) in later.iter().enumerate() {
        if let (true, Some(&next)) = (tallies.len() > CACHED_BYTES / size_of::<T>(), later.get(index + 1)) {
            graph.prefetch_lists(&later[index + 1..]);
            graph.neighbors(next).iter().for_each(|&w| prefetch(tallies, w as usize));
        }
        let neighbors_of_v = graph.neighbors(v);
        stats.add_steps(2 * neighbors_of_v.len() + 1);
        let (mut triangles, mut squares) = (0, 0);
        for &w in neighbors_of_v {
            let tally = tallies[w as usize];
            triangles += tally.into() % 2;
            // The wedge u, v, w closes a square with each wedge to w found before it.
            squares += tally.into() / 2;
            tallies[w as usize] = tally + T::from(2 * u8::from(w > u));
        }
        let other_edges_at_u = neighbors.len() as u64 - 1;
        let other_edges_at_v = neighbors_of_v.len() as u64 - 1;
        counts.squares += u128::from(squares);
        counts.paths += u128::from(other_edges_at_u * other_edges_at_v - triangles);
        counts.paws_twice += u128::from(triangles * (other_edges_at_u + other_edges_at_v).saturating_sub(2));
        counts.diamonds += u128::from(pairs(triangles));
        // Loading first avoids a needless write to a cache line that the threads share.
        if triangles > 1 && !may_end_clique[v as usize].load(Relaxed) {
            may_end_clique[v as usize].store(true, Relaxed);
        }
    }
    for &v in later.iter().chain([&u]) {
        graph.neighbors(v).iter().for_each(|&w| tallies[w as usize] = 0.into());
    }
}

impl<'a> SubgraphCounter<'a> {
    fn new(graph: &'a DegreeOrderedGraph, may_end_clique: &'a [AtomicBool]) -> Self {
        Self {
            graph,
            bytes: vec![0; graph.vertex_count()],
            words: vec![0; graph.vertex_count()],
            visit_filter: vec![0; if graph.exceeds_cache() { FILTER_SLOTS } else { 0 }],
            may_end_clique,
            matrix: Vec::new(),
            counts: SubgraphCounts::default(),
        }
    }

    /// Runs `work` while `words` has the position of each of `neighbors`. The positions count from 1 at the end of the
    /// list. Adjacency lists descend by id, so the positions ascend with the ids.
    #[inline(always)]
    fn with_positions(&mut self, neighbors: &[Vertex], work: impl FnOnce(&mut Self)) {
        (1..)
            .zip(neighbors.iter().rev())
            .for_each(|(position, &neighbor)| self.words[neighbor as usize] = position);
        work(self);
        neighbors.iter().for_each(|&neighbor| self.words[neighbor as usize] = 0);
    }

    /// A fast path for [`count_on_later_edges`], which avoids the cache misses in its tallies.
    ///
    /// If the filter proves that no vertex is reached twice within two steps, there is no triangle or square to count.
    /// That is the usual case in a large sparse graph. This function then counts the paths and returns true. Otherwise
    /// it counts nothing and returns false.
    #[inline(always)]
    fn try_count_treelike(&mut self, vertex: Vertex, stats: &mut Stats) -> bool {
        let graph = self.graph;
        let filter = &mut self.visit_filter[..FILTER_SLOTS];
        let stamp = vertex as u16;
        // Marks `vertices` as visited, and returns the number that already were.
        let mut visit = |vertices: &[Vertex]| {
            let mut repeats = 0;
            for &visited in vertices {
                let old_stamp = std::mem::replace(&mut filter[visited as usize % FILTER_SLOTS], stamp);
                repeats += u32::from(old_stamp == stamp);
            }
            repeats
        };
        let neighbors = graph.neighbors(vertex);
        if neighbors.len() > MAX_FILTERED_DEGREE {
            return false;
        }
        visit(neighbors);
        visit(&[vertex]);
        let mut wedges = 0;
        for second_neighbors in
            graph.later_neighbors(vertex).iter().map(|&neighbor| graph.neighbors(neighbor))
        {
            // Each of these lists contains `vertex` itself, so one repeat is expected.
            if visit(second_neighbors) > 1 {
                return false;
            }
            wedges += second_neighbors.len() - 1;
        }
        stats.add_steps(wedges + neighbors.len());
        self.counts.paths += (neighbors.len().saturating_sub(1) * wedges) as u128;
        true
    }

    /// Counts the triangles among the earlier neighbours of `vertex`, whose positions must be set. Each is a clique.
    ///
    /// The neighbours are numbered from 0 by ascending id. Row i of the bit matrix has the edges from neighbour i to
    /// the neighbours before it. For an edge between i and j < i, each bit that both rows have is the third and
    /// smallest vertex of a triangle.
    #[inline(always)]
    fn count_triangles_among_earlier(&mut self, vertex: Vertex, stats: &mut Stats) {
        let earlier = self.graph.earlier_neighbors(vertex);
        let words_per_row = earlier.len().div_ceil(64);
        self.matrix.clear();
        self.matrix.resize(earlier.len() * words_per_row, 0);
        let mut cliques = 0;
        for (i, &neighbor) in earlier.iter().rev().enumerate() {
            stats.add_steps(self.graph.earlier_neighbors(neighbor).len() + 1);
            let (previous_rows, row) = self.matrix[..(i + 1) * words_per_row].split_at_mut(i * words_per_row);
            for &candidate in self.graph.earlier_neighbors(neighbor) {
                // Branch-free: a vertex without a position ORs a zero into column 0.
                let position = self.words[candidate as usize] as usize;
                let column = position.saturating_sub(1);
                row[column / 64] |= u64::from(position != 0) << (column % 64);
            }
            // Each j < i whose bit is set in `row`.
            for j in members_below(row, i) {
                stats.add_steps(words_per_row);
                for (word_of_i, word_of_j) in row.iter().zip(&previous_rows[j * words_per_row..]) {
                    cliques += u64::from((word_of_i & word_of_j).count_ones());
                }
            }
        }
        self.counts.cliques += u128::from(cliques);
    }
}
