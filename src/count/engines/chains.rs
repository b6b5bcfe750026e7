//! Counts the simple paths, or the simple cycles, of all sizes up to a limit in one depth-first search.
//!
//! Paths and cycles are together called *chains* here, and their size is their number of vertices. The search grows a path
//! from a *start*, its first two vertices, and every node of the search tree is one path. A cycle is found from its smallest
//! vertex. A breadth-first search backward from that vertex prunes the paths that are too far away to return in time.

use std::sync::atomic::{AtomicU64, AtomicUsize, Ordering::Relaxed};

use fastrand::Rng;

use crate::diagnostic::RunError;
use crate::graph::{Graph, OUTWARD, Vertex, reversed};
use crate::pattern::{Conditions, MAX_PATTERN_VERTICES, Term};
use crate::run::RunContext;

/// The size of the search tree is estimated from this many starts, with this many random descents from each.
const SAMPLED_STARTS: usize = 48;
const DESCENTS_PER_START: usize = 24;

/// A thread adds its nodes to the shared total, and checks for cancellation, after this many.
const NODES_PER_CHECK: u64 = 1 << 12;

/// The distance of a vertex that the path may not enter.
const BLOCKED: u8 = u8::MAX;

/// A value for each size of chain, indexed by the size.
pub type BySize<T> = [T; MAX_PATTERN_VERTICES + 1];

/// Which chains are counted.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct ChainKind {
    is_cycle: bool,
    is_directed: bool,
}

impl ChainKind {
    /// Returns the kind of `pattern`, if it asks for a path or a cycle of at least three vertices and for nothing else.
    pub fn of(pattern: &Conditions) -> Option<Self> {
        let is_directed = pattern.semantics.directed;
        // For each vertex, the number of terms in which it is first, and second.
        let mut uses = vec![[0, 0]; pattern.size()];
        for term in &pattern.terms.terms {
            let Term::Pair { endpoints: [u, v], is_arc, is_required: true, ref kind } = *term else {
                return None;
            };
            if is_arc != is_directed || !kind.is_any() {
                return None;
            }
            uses[u][0] += 1;
            uses[v][1] += 1;
        }
        let fits =
            |&[first, second]: &[usize; 2]| first + second <= 2 && (!is_directed || first.max(second) == 1);
        let is_chain = !pattern.semantics.induced && pattern.size() >= 3 && uses.iter().all(fits);
        is_chain.then_some(Self { is_cycle: pattern.terms.terms.len() == pattern.size(), is_directed })
    }

    /// Returns the neighbours of `vertex` along arcs of this `direction`, or all of them if directions do not count.
    fn neighbors(self, graph: &Graph, vertex: Vertex, direction: u8) -> impl Iterator<Item = Vertex> {
        let directions = graph.directions().filter(|_| self.is_directed);
        let entries = graph.neighbors(vertex).iter().zip(graph.entries_before(vertex)..);
        entries
            .filter(move |&(_, entry)| directions.is_none_or(|all| all[entry] & direction != 0))
            .map(|(&neighbor, _)| neighbor)
    }

    /// Returns the starts whose first vertex is `root`.
    fn starts_at(self, graph: &Graph, root: Vertex) -> impl Iterator<Item = [Vertex; 2]> {
        let seconds = self.neighbors(graph, root, OUTWARD);
        seconds.filter(move |&second| !self.is_cycle || second > root).map(move |second| [root, second])
    }
}

/// Estimates, for each size, the number of nodes that the search for chains of at most `max_size` vertices has down to that
/// size. This is Knuth's estimator, with fixed random numbers.
pub fn estimate_nodes(graph: &Graph, kind: ChainKind, max_size: usize) -> BySize<f64> {
    let mut nodes = [0.0; MAX_PATTERN_VERTICES + 1];
    let starts = Vec::from_iter(graph.vertices().flat_map(|root| kind.starts_at(graph, root)));
    let mut search = Search::new(graph, kind, max_size);
    let mut random = Rng::with_seed(0);
    let starts_per_sample = starts.len() as f64 / SAMPLED_STARTS as f64;
    for sample in 0..SAMPLED_STARTS.min(SAMPLED_STARTS * starts.len()) {
        // Early starts have the largest trees, so the samples are spread evenly.
        let start = starts[((sample as f64 + random.f64()) * starts_per_sample) as usize];
        search.begin(start);
        nodes[2] += starts_per_sample * search.reached.len() as f64;
        for _ in 0..DESCENTS_PER_START {
            search.descend(
                start[1],
                2,
                starts_per_sample / DESCENTS_PER_START as f64,
                &mut random,
                &mut nodes,
            );
        }
        search.end(start);
    }
    for size in 3..=max_size {
        nodes[size] += nodes[size - 1];
    }
    nodes
}

/// Counts the chains of each size from 3 to `max_size`. Returns `None` if that takes more than `max_nodes` nodes.
pub fn count_chains(
    graph: &Graph,
    (kind, max_size): (ChainKind, usize),
    max_nodes: u64,
    context: RunContext,
) -> Result<Option<BySize<u64>>, RunError> {
    let starts = Vec::from_iter(graph.vertices().flat_map(|root| kind.starts_at(graph, root)));
    let next_start = AtomicUsize::new(0);
    let total_nodes = AtomicU64::new(0);
    let must_stop = |nodes: u64| total_nodes.fetch_add(nodes, Relaxed) > max_nodes || context.is_cancelled();
    let counts_by_thread = context.parallel_map(0..context.threads, |_| {
        let mut search = Search::new(graph, kind, max_size);
        while let Some(&start) = starts.get(next_start.fetch_add(1, Relaxed)) {
            search.begin(start);
            if must_stop(search.reached.len() as u64) {
                return None;
            }
            search.extend(start[1], 2, &must_stop)?;
            search.end(start);
        }
        Some(search.counts)
    })?;
    context.check_cancelled()?;
    context.measure(|stats| stats.steps += total_nodes.load(Relaxed));
    let Some(counts_by_thread) = counts_by_thread.into_iter().collect::<Option<Vec<_>>>() else {
        return Ok(None);
    };
    // An undirected path is found from both of its ends.
    let repeats = if kind.is_cycle || kind.is_directed { 1 } else { 2 };
    let total = |size: usize| counts_by_thread.iter().map(|counts| counts[size]).sum::<u64>() / repeats;
    Ok(Some(std::array::from_fn(total)))
}

/// The state of one thread's search.
struct Search<'a> {
    graph: &'a Graph,
    kind: ChainKind,
    max_size: usize,
    /// For each vertex, the least number of vertices that must follow it to complete a chain, or [`BLOCKED`].
    distances: Vec<u8>,
    /// The vertices that the breadth-first search for this start has reached.
    reached: Vec<Vertex>,
    counts: BySize<u64>,
    nodes: u64,
}

impl<'a> Search<'a> {
    fn new(graph: &'a Graph, kind: ChainKind, max_size: usize) -> Self {
        let distances = vec![if kind.is_cycle { BLOCKED } else { 0 }; graph.stored_count()];
        let counts = [0; MAX_PATTERN_VERTICES + 1];
        Self { graph, kind, max_size, distances, reached: Vec::new(), counts, nodes: 0 }
    }

    /// Sets the distances for the chains that begin with this start.
    fn begin(&mut self, [root, second]: [Vertex; 2]) {
        let Self { graph, kind, max_size, distances, reached, .. } = self;
        if !kind.is_cycle {
            distances[root as usize] = BLOCKED;
            distances[second as usize] = BLOCKED;
            return;
        }
        let predecessors = |vertex| {
            kind.neighbors(graph, vertex, reversed(OUTWARD)).filter(|&other| other > root && other != second)
        };
        // Of the two directions around an undirected cycle, only the one whose last vertex exceeds its second counts.
        reached.extend(predecessors(root).filter(|&last| kind.is_directed || last > second));
        reached.iter().for_each(|&last| distances[last as usize] = 0);
        let mut next = 0;
        while let Some(&vertex) = reached.get(next)
            && usize::from(distances[vertex as usize]) + 3 < *max_size
        {
            for other in predecessors(vertex) {
                if distances[other as usize] == BLOCKED {
                    distances[other as usize] = distances[vertex as usize] + 1;
                    reached.push(other);
                }
            }
            next += 1;
        }
    }

    /// Undoes [`Self::begin`].
    fn end(&mut self, start: [Vertex; 2]) {
        self.reached.drain(..).for_each(|vertex| self.distances[vertex as usize] = BLOCKED);
        if !self.kind.is_cycle {
            start.into_iter().for_each(|vertex| self.distances[vertex as usize] = 0);
        }
    }

    /// Whether `vertex` can be appended to a path of `size` vertices.
    fn can_append(&self, vertex: Vertex, size: usize) -> bool {
        size + usize::from(self.distances[vertex as usize]) < self.max_size
    }

    /// Counts the chains that extend the current path, which has `size` vertices and ends at `last`. Returns `None` as
    /// soon as `must_stop`, which is told the number of new nodes, says so.
    fn extend(&mut self, last: Vertex, size: usize, must_stop: &impl Fn(u64) -> bool) -> Option<()> {
        self.nodes += 1;
        if self.nodes.is_multiple_of(NODES_PER_CHECK) && must_stop(NODES_PER_CHECK) {
            return None;
        }
        for next in self.kind.neighbors(self.graph, last, OUTWARD) {
            if self.can_append(next, size) {
                let distance = std::mem::replace(&mut self.distances[next as usize], BLOCKED);
                self.counts[size + 1] += u64::from(distance == 0);
                self.extend(next, size + 1, must_stop)?;
                self.distances[next as usize] = distance;
            }
        }
        Some(())
    }

    /// Extends the current path at random for as long as possible, and adds the estimated number of nodes of each size to
    /// `nodes`. The current path stands for `weight` nodes.
    fn descend(&mut self, last: Vertex, size: usize, weight: f64, random: &mut Rng, nodes: &mut BySize<f64>) {
        nodes[size] += weight;
        let neighbors = self.kind.neighbors(self.graph, last, OUTWARD);
        let choices = Vec::from_iter(neighbors.filter(|&next| self.can_append(next, size)));
        if let Some(&next) = random.choice(&choices) {
            let distance = std::mem::replace(&mut self.distances[next as usize], BLOCKED);
            self.descend(next, size + 1, weight * choices.len() as f64, random, nodes);
            self.distances[next as usize] = distance;
        }
    }
}
