//! The immutable graph with its labels, and the views of it that searches work on.

mod adjacency;
mod builder;
mod labels;
mod numbering;
mod ranked;
mod rows;

use std::sync::OnceLock;

pub use adjacency::{Adjacency, Checkpoint, Entry};
pub use builder::{Builder, Key, MAX_EDGES, Merged, small_number};
pub use labels::{Labels, is_plain_integer};
pub use numbering::Numbering;
pub use ranked::{Ranked, Remaining};
use rows::Rows;

/// A vertex's place in label order, so that comparing two ids compares their labels.
pub type Vertex = u32;

/// An edge's place in [`Graph::edges`], so that comparing two ids compares their spellings.
pub type Edge = u32;

/// A simple undirected graph in compressed sparse rows.
///
/// Vertices that a file declares but never mentions are not stored. They have the ids from
/// [`Graph::stored`] up, and no edges.
#[derive(Debug)]
pub struct Graph {
    labels: Labels,
    rows: Rows,
    edges: OnceLock<Vec<[Vertex; 2]>>,
}

impl Graph {
    /// The number of vertices, stored or not.
    pub fn vertex_count(&self) -> usize {
        self.labels.count()
    }

    /// The number of vertices that have a list of neighbours, though it may be empty.
    pub fn stored(&self) -> usize {
        self.rows.count()
    }

    /// The number of edges.
    pub fn edge_count(&self) -> usize {
        self.rows.entries.len() / 2
    }

    /// The names of the vertices.
    pub fn labels(&self) -> &Labels {
        &self.labels
    }

    /// The neighbours of a stored vertex, ascending.
    pub fn neighbors(&self, vertex: Vertex) -> &[Vertex] {
        self.rows.row(vertex)
    }

    /// The degree of a stored vertex.
    pub fn degree(&self, vertex: Vertex) -> usize {
        self.neighbors(vertex).len()
    }

    /// The largest degree, or 0 without edges.
    pub fn max_degree(&self) -> usize {
        self.vertices().map(|v| self.degree(v)).max().unwrap_or(0)
    }

    /// The stored vertices.
    pub fn vertices(&self) -> std::ops::Range<Vertex> {
        0..self.stored() as Vertex
    }

    /// Every edge as `[u, v]` with `u < v`, ascending. Built on first use.
    pub fn edges(&self) -> &[[Vertex; 2]] {
        self.edges.get_or_init(|| {
            let mut edges = Vec::with_capacity(self.edge_count());
            for u in self.vertices() {
                let later = self.neighbors(u).iter().filter(|&&v| u < v);
                edges.extend(later.map(|&v| [u, v]));
            }
            edges
        })
    }

    /// Lends `visit` each component of the stored vertices, in breadth-first order.
    pub fn for_each_component(&self, mut visit: impl FnMut(&[Vertex])) {
        let mut seen = vec![false; self.stored()];
        let mut component = Vec::new();
        for start in self.vertices() {
            if !seen[start as usize] {
                self.breadth_first(start, usize::MAX, &mut seen, &mut component);
                visit(&component);
            }
        }
    }

    /// The vertices at most `radius` edges from `center`, in breadth-first order.
    pub fn ball(&self, center: Vertex, radius: usize) -> Vec<Vertex> {
        let mut ball = Vec::new();
        self.breadth_first(center, radius, &mut vec![false; self.stored()], &mut ball);
        ball
    }

    fn breadth_first(&self, start: Vertex, radius: usize, seen: &mut [bool], found: &mut Vec<Vertex>) {
        found.clear();
        found.push(start);
        seen[start as usize] = true;
        let mut layer = 0..1;
        for _ in 0..radius {
            for at in layer.clone() {
                for &next in self.neighbors(found[at]) {
                    if !std::mem::replace(&mut seen[next as usize], true) {
                        found.push(next);
                    }
                }
            }
            layer = layer.end..found.len();
            if layer.is_empty() {
                break;
            }
        }
    }
}
