//! The counters' guard against dead ends: a search that stops as soon as it has found enough.

use crate::graph::{RemainingGraph, Vertex};
use crate::run::Meter;

/// With no more than this left to choose, walking into a dead end is cheaper than looking for it.
pub const SHALLOW: usize = 8;

pub struct Scout {
    /// All false between searches.
    seen: Vec<bool>,
    queue: Vec<Vertex>,
}

impl Scout {
    pub fn new(vertices: usize) -> Self {
        Self { seen: vec![false; vertices], queue: Vec::new() }
    }

    /// Whether the `seeds` and the vertices reached from them are together worth `needed`. The
    /// search passes only through vertices that are worth something.
    pub fn finds(
        &mut self,
        graph: &RemainingGraph,
        seeds: &[Vertex],
        worth: impl Fn(Vertex) -> usize,
        needed: usize,
        meter: &mut impl Meter,
    ) -> bool {
        let (mut found, mut next, mut candidates) = (0, 0, seeds);
        'search: while found < needed {
            for &vertex in candidates {
                meter.step();
                let worth = worth(vertex);
                if worth > 0 && !std::mem::replace(&mut self.seen[vertex as usize], true) {
                    self.queue.push(vertex);
                    found += worth;
                    if found >= needed {
                        break 'search;
                    }
                }
            }
            let Some(&vertex) = self.queue.get(next) else { break };
            candidates = graph.neighbors(vertex);
            next += 1;
        }
        for vertex in self.queue.drain(..) {
            meter.step();
            self.seen[vertex as usize] = false;
        }
        found >= needed
    }
}
