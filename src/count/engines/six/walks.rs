//! Counts the homomorphisms of the two six-vertex shapes that consist of two paths of three edges between the same
//! endpoints. `six/census.rs` subtracts the homomorphisms that are not induced embeddings.
//!
//! ```text
//!    o - o             o - o
//!   /     \           /     \
//!  u       v         u ----- v
//!   \     /           \     /
//!    o - o             o - o
//!   hexagon           domino
//! ```
//!
//! Let W(u, v) be the number of walks of three edges from u to v, which may repeat vertices. The homomorphisms of the
//! hexagon are the sum of W(u, v)² over all ordered pairs, including u = v. Those of the domino are the same sum over
//! adjacent pairs. W is symmetric, so only v ≤ u is computed, and a term with v < u is doubled.
//!
//! The cost for u is the sum of the degrees of the vertices one and two steps away.

use crate::diagnostic::RunError;
use crate::graph::{DegreeOrderedGraph, Vertex};
use crate::run::{Meter, Root, RunContext, Scheduler, Stats};
use crate::shape::{Shape, SmallGraph};

/// The memory of a [`WalkCounter`] for each vertex: an element in each of its four vectors.
const BYTES_PER_VERTEX: usize = size_of::<u32>() + size_of::<u64>() + 2 * size_of::<Vertex>();

/// The modelled nanoseconds of one step, for the planner's budget.
const NS_PER_STEP: f64 = 1.5;

/// Returns the hexagon and the domino, each with its number of homomorphisms into `graph`. The numbers saturate at
/// `u128::MAX`. A shard (one part of a divided run) gets the terms of its own vertices u.
pub fn count_homomorphisms(
    graph: &DegreeOrderedGraph,
    context: RunContext,
) -> Result<[(Shape, u128); 2], RunError> {
    let context = context.fit_to_memory("the census", 0, BYTES_PER_VERTEX * graph.vertex_count())?;
    let scheduler =
        Scheduler::flat(graph.vertices().map(|u| Root { item: u, estimated_children: 1 }).collect(), context);
    let thread_sums = scheduler.on_each_thread(|| {
        let mut counter = WalkCounter::new(graph);
        scheduler.new_worker().measure_each_root(NS_PER_STEP, |u, stats| counter.count_from(u, stats));
        (counter.hexagons, counter.dominoes)
    })?;
    let hexagons = thread_sums.iter().map(|&(hexagons, _)| hexagons).fold(0, u128::saturating_add);
    let dominoes = thread_sums.iter().map(|&(_, dominoes)| dominoes).fold(0, u128::saturating_add);

    let hexagon = SmallGraph::from_edges(6, false, (0..6).map(|vertex| [vertex, (vertex + 1) % 6]));
    let domino = hexagon.with_edge(0, 3);
    Ok([(Shape::of(hexagon), hexagons), (Shape::of(domino), dominoes)])
}

/// One thread's buffers and sums.
struct WalkCounter<'a> {
    graph: &'a DegreeOrderedGraph,
    /// For each vertex, the number of walks of two edges from u. All zero between calls.
    two_step_walks: Vec<u32>,
    /// W(u, v) for each v ≤ u. All zero between calls.
    three_step_walks: Vec<u64>,
    /// The vertices at which `two_step_walks` is not zero.
    two_step_ends: Vec<Vertex>,
    /// A buffer whose prefix lists the vertices at which `three_step_walks` is not zero, with one spare element.
    three_step_ends: Vec<Vertex>,
    // The homomorphisms so far.
    hexagons: u128,
    dominoes: u128,
}

impl<'a> WalkCounter<'a> {
    fn new(graph: &'a DegreeOrderedGraph) -> Self {
        Self {
            graph,
            two_step_walks: vec![0; graph.vertex_count()],
            three_step_walks: vec![0; graph.vertex_count()],
            two_step_ends: Vec::new(),
            three_step_ends: vec![0; graph.vertex_count() + 1],
            hexagons: 0,
            dominoes: 0,
        }
    }

    /// Adds the terms of `u` and all v ≤ u to the sums.
    #[inline(always)]
    fn count_from(&mut self, u: Vertex, stats: &mut Stats) {
        let graph = self.graph;
        let two_step_walks = &mut self.two_step_walks[..];
        let three_step_walks = &mut self.three_step_walks[..];
        let three_step_ends = &mut self.three_step_ends[..];
        for &y in graph.neighbors(u).iter().flat_map(|&x| graph.neighbors(x)) {
            if two_step_walks[y as usize] == 0 {
                self.two_step_ends.push(y);
            }
            two_step_walks[y as usize] += 1;
        }

        let mut end_count = 0;
        for y in self.two_step_ends.drain(..) {
            let walks = u64::from(std::mem::take(&mut two_step_walks[y as usize]));
            // Adjacency lists descend by id, so the vertices up to u are a suffix.
            for &v in graph.neighbors(y).iter().rev().take_while(|&&v| v <= u) {
                stats.add_step();
                // Branch-free: always write v, but keep it only on its first visit.
                three_step_ends[end_count] = v;
                end_count += usize::from(three_step_walks[v as usize] == 0);
                three_step_walks[v as usize] += walks;
            }
        }

        let term = |v: Vertex, walks: u64| u128::from(walks).pow(2) << u8::from(v != u);
        // The earlier neighbours of u are those with a smaller id.
        for &v in graph.earlier_neighbors(u) {
            self.dominoes = self.dominoes.saturating_add(term(v, three_step_walks[v as usize]));
        }
        for &v in &three_step_ends[..end_count] {
            let walks = std::mem::take(&mut three_step_walks[v as usize]);
            self.hexagons = self.hexagons.saturating_add(term(v, walks));
        }
    }
}
