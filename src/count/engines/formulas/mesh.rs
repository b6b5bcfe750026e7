//! The *mesh*: the triangles on every edge, stored.
//!
//! An *arc* is an edge seen from one end, named by its place in [`DegreeOrderedGraph::entries`]. Vertices of
//! degree one lie on no cycle, so the arcs to them are passed over throughout. That is what keeps a
//! hub with a million leaves from costing a million squared.

use std::ops::Range;

use super::twins::Twins;
use crate::count::engines::triangles::{MAX_BYTES, STORE};
use crate::graph::{DegreeOrderedGraph, Vertex};
use crate::memory::require;
use crate::run::{Meter, RunContext, Stats};

/// A triangle has six corners, and the budget has room for this many.
pub const MAX_CORNERS: usize = MAX_BYTES / size_of::<Corner>();

/// The third corner of a triangle on an arc from x to a.
#[derive(Clone, Copy, Default)]
pub struct Corner {
    /// The corner's position among the arcs of x.
    pub position: u32,
    /// The arc from a to the corner.
    pub arc: u32,
}

pub struct Mesh<'a> {
    pub graph: &'a DegreeOrderedGraph,
    arcs: Vec<Range<u32>>,
    /// The vertices from this one on have degree one.
    first_leaf: Vertex,
    /// Where each arc's corners begin.
    starts: Vec<u32>,
    corners: Vec<Corner>,
    pub twins: Twins,
}

impl<'a> Mesh<'a> {
    /// Finds all triangles, unless they have more than `max_corners` or the run is cancelled.
    pub fn new(
        graph: &'a DegreeOrderedGraph,
        max_corners: usize,
        context: RunContext,
        meter: &mut Stats,
    ) -> Option<Self> {
        let first_leaf = graph.first_leaf();
        let arcs = graph.vertices().map(|vertex| {
            let span = graph.span(vertex);
            let skipped = if vertex < first_leaf {
                graph.neighbors(vertex).partition_point(|&next| next >= first_leaf)
            } else {
                span.len()
            };
            (span.start + skipped) as u32..span.end as u32
        });
        let mut mesh = Self {
            graph,
            arcs: arcs.collect(),
            first_leaf,
            starts: Vec::with_capacity(graph.entries().len() + 1),
            corners: Vec::new(),
            twins: Twins::new(graph, first_leaf),
        };
        // One more than each vertex's position among the arcs at hand.
        let mut positions = vec![0; graph.vertex_count()];
        // Just past each vertex's arc to the next of its later neighbours that will have its turn.
        let mut backs = Vec::from_iter(
            graph.vertices().map(|vertex| (graph.span(vertex).start + graph.later(vertex).len()) as u32),
        );
        let mut found = vec![Corner::default(); mesh.widest() + 1];
        for vertex in graph.vertices() {
            context.check().ok()?;
            if graph.is_large() {
                graph.look_ahead(vertex);
            }
            let neighbors = mesh.neighbors(vertex);
            mesh.starts.resize(mesh.arcs(vertex).start, mesh.corners.len() as u32);
            (1..).zip(neighbors).for_each(|(position, &next)| positions[next as usize] = position);
            for &next in neighbors {
                mesh.starts.push(mesh.corners.len() as u32);
                let (own, its, mut count) =
                    (mesh.arcs[vertex as usize].start, mesh.arcs[next as usize].clone(), 0);
                if next < vertex {
                    // A hub's list is never scanned: the arc back from it has the same triangles.
                    backs[next as usize] -= 1;
                    for corner in mesh.corners(backs[next as usize] as usize) {
                        found[count] =
                            Corner { position: corner.arc - own, arc: its.start + corner.position };
                        count += 1;
                    }
                    meter.steps(count + 1);
                } else {
                    meter.steps(its.len() + 1);
                    for (arc, &third) in its.zip(mesh.neighbors(next)) {
                        let position: u32 = positions[third as usize];
                        found[count] = Corner { position: position.wrapping_sub(1), arc };
                        count += usize::from(position != 0);
                    }
                }
                if mesh.corners.len() + count > max_corners || !mesh.make_room(count) {
                    return None;
                }
                mesh.corners.extend_from_slice(&found[..count]);
            }
            neighbors.iter().for_each(|&next| positions[next as usize] = 0);
        }
        mesh.starts.push(mesh.corners.len() as u32);
        Some(mesh)
    }

    fn make_room(&mut self, corners: usize) -> bool {
        self.corners.len() + corners <= self.corners.capacity()
            || require(STORE, size_of_val(&self.corners[..])).is_ok()
    }

    /// The most arcs that a vertex can have.
    pub fn widest(&self) -> usize {
        self.graph.vertices().next().map_or(0, |hub| self.graph.neighbors(hub).len())
    }

    /// The arcs from `vertex`, by falling id of their other ends.
    #[inline(always)]
    pub fn arcs(&self, vertex: Vertex) -> Range<usize> {
        let arcs = &self.arcs[vertex as usize];
        arcs.start as usize..arcs.end as usize
    }

    /// The other ends of those arcs.
    #[inline(always)]
    pub fn neighbors(&self, vertex: Vertex) -> &'a [Vertex] {
        &self.graph.entries()[self.arcs(vertex)]
    }

    /// The last of those ends: the ones with a smaller id than `vertex`.
    #[inline(always)]
    pub fn earlier(&self, vertex: Vertex) -> &'a [Vertex] {
        if vertex < self.first_leaf { self.graph.earlier(vertex) } else { &[] }
    }

    /// The third corners of the triangles on `arc`, by rising position.
    #[inline(always)]
    pub fn corners(&self, arc: usize) -> &[Corner] {
        &self.corners[self.starts[arc] as usize..self.starts[arc + 1] as usize]
    }

    /// The number of triangles on `arc`.
    #[inline(always)]
    pub fn triangles(&self, arc: usize) -> u64 {
        u64::from(self.starts[arc + 1] - self.starts[arc])
    }

    /// Those on each arc from `vertex`.
    #[inline(always)]
    pub fn triangles_from(&self, vertex: Vertex) -> impl Iterator<Item = u64> {
        let (starts, arcs) = (&self.starts, self.arcs(vertex));
        starts[arcs.start..]
            .iter()
            .zip(&starts[arcs.start + 1..=arcs.end])
            .map(|(start, end)| u64::from(end - start))
    }

    /// Twice the number of triangles at `vertex`.
    #[inline(always)]
    pub fn corners_at(&self, vertex: Vertex) -> u64 {
        let arcs = self.arcs(vertex);
        u64::from(self.starts[arcs.end] - self.starts[arcs.start])
    }

    /// The degree of `vertex`, leaves included.
    #[inline(always)]
    pub fn degree(&self, vertex: Vertex) -> u64 {
        self.graph.neighbors(vertex).len() as u64
    }
}
