//! What trimming's breadth-first search records.

use crate::graph::{Edge, Vertex};

/// The end of a list of [`Hop`]s.
pub const NO_LINK: u32 = u32::MAX;

/// What the search knows of a vertex outside.
#[derive(Clone, Copy)]
pub struct Visit {
    /// `u32::MAX` if the vertex was not reached.
    pub distance: u32,
    /// The first of its hops.
    pub hop: u32,
    /// Whether it was reached through the outer end of the frontier's first edge.
    pub behind_first: bool,
}

pub const UNREACHED: Visit = Visit { distance: u32::MAX, hop: NO_LINK, behind_first: false };

/// The last edge of a shortest path to some vertex.
#[derive(Clone, Copy)]
pub struct Hop {
    pub edge: Edge,
    /// The first hop of the edge's nearer end; none if that is inside.
    pub back: u32,
    /// The next hop of the same vertex.
    pub next: u32,
}

/// The shortest paths from the inside to everything within reach.
pub struct Survey {
    pub visits: Vec<Visit>,
    pub hops: Vec<Hop>,
    /// The vertices reached, nearest first.
    pub reached: Vec<Vertex>,
    /// The hops of the path being listed.
    pub path: Vec<u32>,
    pub far_edges: Vec<Edge>,
}

impl Survey {
    pub fn new(vertices: usize) -> Self {
        Self {
            visits: vec![UNREACHED; vertices],
            hops: Vec::new(),
            reached: Vec::new(),
            path: Vec::new(),
            far_edges: Vec::new(),
        }
    }

    /// Records that `edge` ends a shortest path to `vertex`, coming from the vertex seen as `from`.
    #[inline(always)]
    pub fn reach(&mut self, vertex: Vertex, edge: Edge, from: Visit) {
        let visit = &mut self.visits[vertex as usize];
        if visit.hop == NO_LINK {
            visit.distance = from.distance + 1;
            visit.behind_first = from.behind_first;
            self.reached.push(vertex);
        }
        self.hops.push(Hop { edge, back: from.hop, next: visit.hop });
        visit.hop = self.hops.len() as u32 - 1;
    }
}
