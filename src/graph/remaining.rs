//! A view of a [`DegreeOrderedGraph`] from which the smallest vertices have been removed.
//!
//! A counting search takes the vertices in ascending order as its *root*, and removes each root so that no later search
//! finds its subgraphs again. The graph's adjacency lists are in descending order, so the smallest remaining vertex is
//! the last remaining entry in the list of each of its neighbours. Removing it only moves the ends of those lists:
//!
//! ```text
//! list of vertex 4, with 0 and 1 removed:   9  7  5  2 | 0
//!                                           ^ start    ^ end
//! ```
//!
//! Each thread has its own view, of 8 bytes per vertex. The lists themselves are shared and never change.

use super::degree_ordered::DegreeOrderedGraph;
use super::ids::Vertex;

/// One thread's view of the vertices that remain in a [`DegreeOrderedGraph`].
pub struct RemainingGraph<'a> {
    graph: &'a DegreeOrderedGraph,
    /// For each vertex, `[start, end]`: the range of [`DegreeOrderedGraph::entries`] with its remaining neighbours.
    bounds: Vec<[u32; 2]>,
}

impl<'a> RemainingGraph<'a> {
    /// Creates a view in which all vertices remain.
    pub fn new(graph: &'a DegreeOrderedGraph) -> Self {
        let bounds = graph.csr.starts.windows(2).map(|pair| [pair[0], pair[1]]).collect();
        Self { graph, bounds }
    }

    /// Returns the remaining neighbours of `vertex`, in descending order. They are a prefix of its whole list. For a
    /// removed vertex, returns the neighbours that it had when it was removed.
    #[inline(always)]
    pub fn neighbors(&self, vertex: Vertex) -> &'a [Vertex] {
        let [start, end] = self.bounds[vertex as usize];
        &self.graph.csr.entries[start as usize..end as usize]
    }

    /// Returns the index in [`DegreeOrderedGraph::entries`] at which the neighbours of `vertex` begin, for looking up
    /// data in arrays parallel to the entries.
    #[inline(always)]
    pub fn first_entry(&self, vertex: Vertex) -> usize {
        self.bounds[vertex as usize][0] as usize
    }

    /// Removes `root`, which must be the smallest remaining vertex, in O(degree) time. Returns its remaining
    /// neighbours.
    pub fn remove(&mut self, root: Vertex) -> &'a [Vertex] {
        let neighbors = self.neighbors(root);
        for &neighbor in neighbors {
            let [_, end] = &mut self.bounds[neighbor as usize];
            *end -= 1;
        }
        neighbors
    }

    /// Restores `root`, which must be the largest removed vertex, in O(degree) time. Returns its remaining neighbours.
    pub fn restore(&mut self, root: Vertex) -> &'a [Vertex] {
        let neighbors = self.neighbors(root);
        for &neighbor in neighbors {
            let [_, end] = &mut self.bounds[neighbor as usize];
            *end += 1;
        }
        neighbors
    }
}
