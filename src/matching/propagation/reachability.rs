//! Distances in the pattern as constraints on a partial embedding.
//!
//! If two matched query vertices are joined by a path of d edges through unmatched ones, then their images must be joined
//! by a path of at most d edges through unused data vertices. Without this check, a search for a long cycle wanders off, and
//! learns only at the last vertex that it cannot return.
//!
//! ```text
//!   pattern:   u - ? - ? - ? - w        data:   image(u) - (at most three unused vertices) - image(w)
//! ```
//!
//! A path that follows one *relation* (kind of edge, such as outgoing arcs) must do so in the data graph too. Sets of query
//! vertices are bit sets.

use super::candidates::Propagator;
use crate::graph::Vertex;
use crate::matching::data_graph::{ANY_EDGE, DataGraph, RelationId};
use crate::matching::query_graph::QueryGraph;
use crate::numeric::bit_positions;
use crate::pattern::MAX_PATTERN_VERTICES;

/// Forward checking already covers the paths that are shorter than this.
const MIN_DISTANCE: usize = 3;

/// For each query vertex, its neighbours.
type Adjacency = [u32; MAX_PATTERN_VERTICES];

/// One thread's breadth-first searches.
pub struct Reachability<'a> {
    data_graph: &'a DataGraph<'a>,
    /// Each relation that the pattern requires, with its edges. `ANY_EDGE` comes last, with all edges.
    patterns: Vec<(RelationId, Adjacency)>,
    queue: Vec<Vertex>,
    /// Whether each data vertex is in `queue`. All false between searches.
    is_queued: Vec<bool>,
}

impl<'a> Reachability<'a> {
    pub fn new(data_graph: &'a DataGraph<'a>, query_graph: &QueryGraph) -> Self {
        let mut by_relation = std::collections::BTreeMap::<RelationId, Adjacency>::new();
        for u in 0..query_graph.size() {
            by_relation.entry(ANY_EDGE).or_default()[u] = query_graph.neighbors(u);
            for v in bit_positions(query_graph.neighbors(u)) {
                by_relation.entry(query_graph.constraint(u, v).relation).or_default()[u] |= 1 << v;
            }
        }
        let patterns = by_relation.into_iter().rev().collect();
        Self { data_graph, patterns, queue: Vec::new(), is_queued: vec![false; data_graph.vertex_count()] }
    }

    /// Returns false if a path of the pattern from `vertex` to another of the `matched` vertices cannot be closed. A search
    /// that reads more than `max_steps` adjacency entries is given up, and rules nothing out.
    pub fn can_close_paths(
        &mut self,
        propagator: &mut Propagator,
        vertex: usize,
        matched: u32,
        max_steps: u64,
    ) -> bool {
        let mut unchecked = matched & !(1 << vertex);
        for index in 0..self.patterns.len() {
            let (relation, ref adjacency) = self.patterns[index];
            let targets = targets_by_distance(adjacency, vertex, matched, unchecked);
            let all_targets = targets.iter().sum::<u32>();
            if all_targets != 0 && !self.reaches_in_time(propagator, relation, vertex, &targets, max_steps) {
                return false;
            }
            unchecked &= !all_targets;
        }
        true
    }

    /// Whether the image of `source` may reach the image of each vertex of `targets[d]` within d edges of `relation`.
    fn reaches_in_time(
        &mut self,
        propagator: &mut Propagator,
        relation: RelationId,
        source: usize,
        targets: &Adjacency,
        max_steps: u64,
    ) -> bool {
        let relation = self.data_graph.relation(relation);
        let last_step = propagator.steps + max_steps;
        let mut missing = targets.iter().sum::<u32>();
        self.queue.clear();
        self.queue.push(propagator.images[source]);
        let mut next = 0;
        let mut is_too_far = false;
        'search: for (distance, &due) in targets.iter().enumerate().skip(1) {
            let level_end = self.queue.len();
            while next < level_end {
                let neighbors = relation.neighbors(self.queue[next]);
                next += 1;
                propagator.steps += neighbors.len() as u64;
                if propagator.steps > last_step {
                    break 'search;
                }
                for &neighbor in neighbors {
                    let owner = propagator.owners[neighbor as usize];
                    // A direct edge does not count, since the path has vertices in between.
                    missing &= if distance > 1 { !owner } else { u32::MAX };
                    if owner == 0 && !std::mem::replace(&mut self.is_queued[neighbor as usize], true) {
                        self.queue.push(neighbor);
                    }
                }
                if missing == 0 {
                    break 'search;
                }
            }
            if missing & due != 0 {
                is_too_far = true;
                break;
            }
        }
        self.queue.iter().for_each(|&vertex| self.is_queued[vertex as usize] = false);
        !is_too_far
    }
}

/// Returns, for each distance, the `wanted` vertices whose shortest path from `source` through unmatched vertices is that
/// long. Those nearer than [`MIN_DISTANCE`] are left out.
fn targets_by_distance(adjacency: &Adjacency, source: usize, matched: u32, mut wanted: u32) -> Adjacency {
    let mut targets = Adjacency::default();
    let mut level = adjacency[source] & !matched;
    let mut seen = matched | level;
    for (distance, found) in targets.iter_mut().enumerate().skip(2) {
        if level == 0 {
            break;
        }
        let neighbors = bit_positions(level).fold(0, |all, vertex| all | adjacency[vertex]);
        if distance >= MIN_DISTANCE {
            *found = neighbors & wanted;
        }
        wanted &= !neighbors;
        level = neighbors & !seen;
        seen |= level;
    }
    targets
}
