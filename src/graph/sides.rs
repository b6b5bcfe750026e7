//! Records which side of a bipartite graph each vertex is on.
//!
//! A bipartite [`Graph`](super::Graph) holds a [`Sides`]. Most vertices have a flag in it. The exception is an
//! *implicit* vertex: an isolated one that a file declares by a vertex count but never mentions. Such vertices have the
//! highest ids and take no memory. Their labels are numbers, and files that declare them number the second side after
//! the first, so a threshold on the label gives their side.

use super::ids::Vertex;
use super::labels::Labels;

/// A partition of the vertices into a first and a second side.
#[derive(Debug)]
pub struct Sides {
    /// For each vertex, whether it is on the second side. Implicit vertices may be left off the end.
    pub(super) is_second: Vec<bool>,
    /// A vertex past the end of `is_second` is on the second side if its label is at least this number. `u32::MAX` puts
    /// all such vertices on the first side.
    pub(super) second_side_start: u32,
}

impl Sides {
    /// Returns how many of the first `vertex_count` vertices are on the second side, without visiting the implicit ones.
    pub fn second_side_size(&self, vertex_count: usize, labels: &Labels) -> usize {
        // The labels of implicit vertices ascend, so a binary search finds the first one on the second side.
        let (mut low, mut high) = (self.is_second.len().min(vertex_count), vertex_count);
        while low < high {
            let middle = low.midpoint(high);
            if self.is_second(middle as Vertex, labels) { high = middle } else { low = middle + 1 }
        }
        self.is_second.iter().filter(|&&is_second| is_second).count() + vertex_count - low
    }

    /// Whether `vertex` is on the second side. `labels` must be those of the same graph.
    pub fn is_second(&self, vertex: Vertex, labels: &Labels) -> bool {
        match self.is_second.get(vertex as usize) {
            Some(&is_second) => is_second,
            None => labels.get(vertex).parse().is_ok_and(|number: u32| number >= self.second_side_start),
        }
    }
}
