//! Finds the articulation points and bridges around the *chosen* vertices, the connected set that a listing search
//! has built so far, with the size of what each one cuts off.
//!
//! The searches use this to find the vertices (`vertex/lin_enum_v.rs`) or edges (`edge/bridges.rs`) without which too
//! little of the graph stays reachable. See Theorem 3 and Lemma 5 of the paper (cited in `mod.rs`).
//!
//! The method is Tarjan's low-link depth-first search, without recursion. The chosen vertices act as one contracted
//! vertex, the root of the search, with discovery number 0. Only their component is visited, in time linear in its
//! size.
//!
//! ```text
//! [chosen] - a - b - d       vertex   subtree   cut off   tree edge is a bridge
//!             \ /              a      a b c d   b c d     yes
//!              c               b      b c d     d         no
//!                              c      c         none      no
//!                              d      d         none      yes
//! ```

use crate::graph::{Adjacency, AdjacencyEntry, Edge, Vertex};
use crate::run::Meter;

/// A vertex that is not chosen, with totals over its subtree in the depth-first search tree.
#[derive(Clone, Copy, Debug)]
pub struct DfsSubtree {
    /// The top vertex of the subtree.
    pub vertex: Vertex,
    /// The edge from the parent of `vertex`.
    pub tree_edge: Edge,
    /// The number of vertices in the subtree, `vertex` included.
    pub vertex_count: usize,
    /// The number of other vertices that deleting `vertex` disconnects from the chosen ones. Positive exactly for an
    /// articulation point.
    pub cut_off_count: usize,
    /// Whether `tree_edge` is a bridge, and so the only way into the subtree.
    pub is_behind_bridge: bool,
    /// The sum of the degrees of the subtree's vertices.
    degree_sum: usize,
    /// The smallest discovery number in the subtree or adjacent to it, not counting `tree_edge`.
    low_link: u32,
}

impl DfsSubtree {
    /// Returns the number of edges that are lost with the bridge `tree_edge`, itself included. Meaningful only if
    /// `is_behind_bridge`: the degrees then count each edge of the subtree twice, and the bridge once.
    pub fn edge_count(&self) -> usize {
        self.degree_sum.div_ceil(2)
    }
}

/// A vertex on the current path of the depth-first search.
struct DfsFrame {
    /// The vertex's discovery number.
    number: u32,
    /// The index in its adjacency list of the next entry to follow.
    next_entry: usize,
}

/// The buffers of the search, reused from call to call.
pub struct CutFinder {
    /// Each vertex's discovery number, counted from 1, or 0 if it is chosen or undiscovered. All 0 between calls.
    numbers: Vec<u32>,
    /// The subtree of the vertex with discovery number `i` is `subtrees[i - 1]`.
    subtrees: Vec<DfsSubtree>,
    stack: Vec<DfsFrame>,
}

impl CutFinder {
    pub fn new(vertex_count: usize) -> Self {
        Self { numbers: vec![0; vertex_count], subtrees: Vec::new(), stack: Vec::new() }
    }

    /// Returns a [`DfsSubtree`] for each vertex that is reachable from the chosen vertices and is not one of them.
    ///
    /// `exits` serves as the adjacency list of the contracted vertex: it must lead to every neighbour of the chosen
    /// vertices. Exits that lead to a chosen vertex are ignored. An entry is a neighbour and the id of the edge to it.
    /// `adjacency` must have edge ids, and so must `exits` if the caller reads `tree_edge` or `is_behind_bridge`.
    /// `meter` counts the work.
    pub fn find_cuts(
        &mut self,
        adjacency: &Adjacency,
        is_chosen: impl Fn(Vertex) -> bool,
        exits: impl Iterator<Item = AdjacencyEntry>,
        meter: &mut impl Meter,
    ) -> &[DfsSubtree] {
        self.subtrees.clear();
        for exit in exits {
            meter.add_step();
            if !is_chosen(exit.to) && self.numbers[exit.to as usize] == 0 {
                self.discover(exit, adjacency);
            }
            while let Some(frame) = self.stack.last_mut() {
                meter.add_step();
                let subtree = &mut self.subtrees[frame.number as usize - 1];
                let Some(&entry) = adjacency.entries(subtree.vertex).get(frame.next_entry) else {
                    self.finish_top_vertex();
                    continue;
                };
                frame.next_entry += 1;
                let neighbor_number = self.numbers[entry.to as usize];
                if entry.edge == subtree.tree_edge {
                    continue;
                }
                if neighbor_number == 0 && !is_chosen(entry.to) {
                    self.discover(entry, adjacency);
                } else {
                    // An edge outside the tree. If it leads to a chosen vertex, the low link becomes 0.
                    subtree.low_link = subtree.low_link.min(neighbor_number);
                }
            }
        }
        for subtree in &self.subtrees {
            meter.add_step();
            self.numbers[subtree.vertex as usize] = 0;
        }
        &self.subtrees
    }

    /// Numbers the undiscovered vertex that `entry` leads to, and pushes it on the stack.
    fn discover(&mut self, entry: AdjacencyEntry, adjacency: &Adjacency) {
        let vertex = entry.to;
        let number = self.subtrees.len() as u32 + 1;
        let degree = adjacency.entries(vertex).len();
        self.numbers[vertex as usize] = number;
        self.subtrees.push(DfsSubtree {
            vertex,
            tree_edge: entry.edge,
            vertex_count: 1,
            cut_off_count: 0,
            is_behind_bridge: false,
            degree_sum: degree,
            low_link: number,
        });
        self.stack.push(DfsFrame { number, next_entry: 0 });
    }

    /// Pops the top vertex, whose subtree is complete, and adds its totals to its parent's.
    fn finish_top_vertex(&mut self) {
        let Some(DfsFrame { number, .. }) = self.stack.pop() else { return };
        let subtree = &mut self.subtrees[number as usize - 1];
        subtree.is_behind_bridge = subtree.low_link == number;
        let child = *subtree;
        if let Some(&DfsFrame { number: parent_number, .. }) = self.stack.last() {
            let parent = &mut self.subtrees[parent_number as usize - 1];
            parent.vertex_count += child.vertex_count;
            parent.degree_sum += child.degree_sum;
            parent.low_link = parent.low_link.min(child.low_link);
            // No edge leads from the child's subtree to above the parent, so deleting the parent disconnects it.
            if child.low_link >= parent_number {
                parent.cut_off_count += child.vertex_count;
            }
        }
    }
}
