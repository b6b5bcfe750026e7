//! The result of the edge search's breadth-first search: every shortest path from the *inside* (the endpoints of the
//! edges chosen so far) to the vertices near it.
//!
//! `trim.rs` fills a [`ShortestPathDag`], and `far_edges.rs` lists paths from it. A *hop* is the last edge of a
//! shortest path to some vertex. The hops into one vertex form a linked list, newest first, and each hop points to the
//! list of the vertex that it comes from. Following those pointers from any vertex always ends at the inside.
//!
//! ```text
//!            a                index   hop          parent_hops   next_hop     first_hop of a: 0
//!          /   \                0     inside - a   none          none         first_hop of b: 1
//! [inside]       c              1     inside - b   none          none         first_hop of c: 3
//!          \   /                2     a - c        0             none
//!            b                  3     b - c        1             2
//! ```

use crate::graph::{Edge, Vertex};

/// The hop index that stands for an empty list, or the end of one.
pub const NO_HOP: u32 = u32::MAX;

/// What the breadth-first search records about one vertex.
#[derive(Clone, Copy)]
pub struct BfsLabel {
    /// The number of edges on a shortest path from the inside.
    pub distance: u32,
    /// The index of the head of the list of hops into the vertex.
    pub first_hop: u32,
    /// Whether the path by which the vertex was discovered starts with the *front edge*, the one that the search is
    /// about to branch on. If not, deleting that edge leaves the vertex's distance unchanged.
    pub is_behind_front_edge: bool,
}

/// The label of a vertex that the search has not reached. Inside vertices have this label too.
pub const UNREACHED: BfsLabel =
    BfsLabel { distance: u32::MAX, first_hop: NO_HOP, is_behind_front_edge: false };

/// The last edge of a shortest path to some vertex.
#[derive(Clone, Copy)]
pub struct Hop {
    pub edge: Edge,
    /// The `first_hop` of the edge's nearer endpoint, or [`NO_HOP`] if that endpoint is inside.
    pub parent_hops: u32,
    /// The next hop into the same vertex, or [`NO_HOP`].
    pub next_hop: u32,
}

/// The shortest paths from the inside. The buffers are reused from one breadth-first search to the next.
pub struct ShortestPathDag {
    /// Indexed by vertex. [`UNREACHED`] for every vertex that is not in `reached`.
    pub labels: Vec<BfsLabel>,
    pub hops: Vec<Hop>,
    /// The outside vertices that were reached, nearest first. Serves as the queue of the breadth-first search.
    pub reached: Vec<Vertex>,
    /// Scratch space for `far_edges.rs`: the hop indices of the path being listed, farthest first.
    pub path: Vec<u32>,
    /// Scratch space for `far_edges.rs`: the edges that it is about to delete.
    pub far_edges: Vec<Edge>,
}

impl ShortestPathDag {
    pub fn new(vertex_count: usize) -> Self {
        Self {
            labels: vec![UNREACHED; vertex_count],
            hops: Vec::new(),
            reached: Vec::new(),
            path: Vec::new(),
            far_edges: Vec::new(),
        }
    }

    /// Records `edge` as a hop into `vertex`, and queues the vertex if this is its first.
    ///
    /// `parent` is the label of the edge's other endpoint, whose own hops must all be recorded already. For an inside
    /// endpoint, pass a label with distance 0 and [`NO_HOP`].
    #[inline(always)]
    pub fn add_hop(&mut self, vertex: Vertex, edge: Edge, parent: BfsLabel) {
        let label = &mut self.labels[vertex as usize];
        if label.first_hop == NO_HOP {
            label.distance = parent.distance + 1;
            label.is_behind_front_edge = parent.is_behind_front_edge;
            self.reached.push(vertex);
        }
        debug_assert_eq!(label.distance, parent.distance + 1);
        self.hops.push(Hop { edge, parent_hops: parent.first_hop, next_hop: label.first_hop });
        label.first_hop = self.hops.len() as u32 - 1;
    }
}
