//! A breadth-first search that stops as soon as the vertices it has visited weigh enough.
//!
//! The counting searches in `vertex.rs` and `edge.rs` use it to prune dead ends: search nodes from which too few
//! vertices or edges are reachable to complete a subgraph of size k. They give each vertex the weight that it could
//! still contribute, and require the size that is missing.

use crate::graph::{RemainingGraph, Vertex};
use crate::run::Meter;

/// With at most this many vertices or edges left to choose, walking into a dead end is cheaper than testing for one.
pub const MAX_UNPRUNED_SIZE: usize = 8;

/// The buffers of the breadth-first search, which are reused from one call to the next.
pub struct BoundedBfs {
    /// Whether each vertex is in `queue`. All false between calls.
    is_visited: Vec<bool>,
    /// The visited vertices in order. Empty between calls.
    queue: Vec<Vertex>,
}

impl BoundedBfs {
    pub fn new(vertex_count: usize) -> Self {
        Self { is_visited: vec![false; vertex_count], queue: Vec::new() }
    }

    /// Returns whether the `seeds` and the vertices reachable from them weigh at least `needed` in total.
    ///
    /// A vertex of weight 0 is treated as absent, so no path leads through it. Each vertex that is examined or reset
    /// counts as a step on `meter`.
    pub fn reaches_weight(
        &mut self,
        graph: &RemainingGraph,
        seeds: &[Vertex],
        weight_of: impl Fn(Vertex) -> usize,
        needed: usize,
        meter: &mut impl Meter,
    ) -> bool {
        let mut total_weight = 0;
        let mut queue_head = 0;
        // First the seeds, then the neighbours of each queued vertex in turn.
        let mut to_examine = seeds;
        'search: while total_weight < needed {
            for &vertex in to_examine {
                meter.add_step();
                let weight = weight_of(vertex);
                if weight > 0 && !self.is_visited[vertex as usize] {
                    self.is_visited[vertex as usize] = true;
                    self.queue.push(vertex);
                    total_weight += weight;
                    if total_weight >= needed {
                        break 'search;
                    }
                }
            }
            let Some(&vertex) = self.queue.get(queue_head) else { break };
            to_examine = graph.neighbors(vertex);
            queue_head += 1;
        }
        for vertex in self.queue.drain(..) {
            meter.add_step();
            self.is_visited[vertex as usize] = false;
        }
        total_weight >= needed
    }
}
