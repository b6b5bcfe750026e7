//! The state of every vertex during the search of `edge.rs`, with the moves that change it and a log to undo them.
//!
//! The search grows a connected subgraph, whose vertices are *inside*; all others are *outside*. An edge of an outside
//! vertex is *inward* if it leads inside and may still be used, and *onward* if it leads to another vertex outside.
//!
//! Invariant: each outside vertex holds its inward and onward degrees, the sums of those over its neighbours, and its
//! number of triangles outside ([`OuterDegrees`]). The degrees of a vertex inside are zero. From these numbers,
//! [`BoundarySums`] counts the last edges of a subgraph.
//!
//! A vertex moves inside in two steps. [`BoundaryState::detach`] drops its inward edges, at the cost of its degree, and
//! already yields the sums with the vertex inside, which is all that a leaf of the search needs.
//! [`BoundaryState::remove_from_outside`] then updates its neighbours, at the cost of their degrees.

use super::edge_sums::{BoundarySums, NeighborMoments, OuterDegrees, PackedDegrees};
use crate::diagnostic::RunError;
use crate::graph::{DegreeOrderedGraph, RemainingGraph, Vertex};
use crate::run::{Meter, RunContext};

/// The change to the (inward, onward) degrees of a vertex when a neighbour moves inside: an onward edge becomes inward.
pub const NEIGHBOR_MOVED_INSIDE: PackedDegrees = PackedDegrees::new(1, -1);

/// The change to the degrees of a vertex when a neighbour is deleted from the graph.
pub const NEIGHBOR_DELETED: PackedDegrees = PackedDegrees::new(0, -1);

/// An entry of the undo log.
#[derive(Clone, Copy)]
pub struct DegreeChange {
    pub vertex: Vertex,
    /// What was added to the vertex's degrees.
    added_degrees: PackedDegrees,
    /// What was subtracted from its number of triangles.
    lost_triangles: i64,
}

/// Returns the numbers of each vertex when the whole `graph` is outside. Fails only if the run is cancelled.
pub fn initial_degrees(
    graph: &DegreeOrderedGraph,
    context: RunContext,
) -> Result<Vec<OuterDegrees>, RunError> {
    let degree = |vertex: Vertex| graph.neighbors(vertex).len() as i64;
    let without_triangles = |vertex| OuterDegrees {
        degrees: PackedDegrees::new(0, degree(vertex)),
        neighbor_degrees: PackedDegrees::new(
            0,
            graph.neighbors(vertex).iter().map(|&next| degree(next)).sum(),
        ),
        triangles: 0,
    };
    let mut vertices: Vec<OuterDegrees> =
        graph.vertices().take_while(|_| !context.is_cancelled()).map(without_triangles).collect();

    // Finds each triangle once, as low < middle < high. `earlier_neighbors` gives the neighbours with smaller ids.
    let mut is_adjacent_to_high = vec![false; graph.vertex_count()];
    for (high, middles) in graph.vertices().map(|vertex| graph.earlier_neighbors(vertex)).enumerate() {
        context.check_cancelled()?;
        middles.iter().for_each(|&middle| is_adjacent_to_high[middle as usize] = true);
        for &middle in middles {
            let mut triangles = 0;
            for &low in graph.earlier_neighbors(middle) {
                vertices[low as usize].triangles += i64::from(is_adjacent_to_high[low as usize]);
                triangles += i64::from(is_adjacent_to_high[low as usize]);
            }
            vertices[middle as usize].triangles += triangles;
            vertices[high].triangles += triangles;
        }
        middles.iter().for_each(|&middle| is_adjacent_to_high[middle as usize] = false);
    }
    Ok(vertices)
}

/// One thread's view of the graph, with the numbers of each vertex.
pub struct BoundaryState<'a, M> {
    /// The graph without the *roots*, the vertices from which this and earlier parts of the search started. The search
    /// removes and restores them itself.
    pub graph: RemainingGraph<'a>,
    /// Indexed by vertex.
    pub vertices: Vec<OuterDegrees>,
    /// Not covered by the undo log: the search saves and restores the sums itself.
    pub sums: BoundarySums,
    /// The changes to `vertices`, oldest first.
    pub undo_log: Vec<DegreeChange>,
    /// Counts the steps for `--stats`.
    pub meter: M,
}

impl<'a, M: Meter> BoundaryState<'a, M> {
    /// Returns the state with every vertex outside. `vertices` must be the [`initial_degrees`] of `graph`.
    pub fn new(graph: &'a DegreeOrderedGraph, vertices: Vec<OuterDegrees>, meter: M) -> Self {
        debug_assert_eq!(vertices.len(), graph.vertex_count());
        Self {
            graph: RemainingGraph::new(graph),
            vertices,
            sums: BoundarySums::default(),
            undo_log: Vec::new(),
            meter,
        }
    }

    /// Adds `change` to the degrees of `vertex`, and to the sum that each of its neighbours holds. Logs nothing.
    #[inline(always)]
    fn add_to_degrees(&mut self, vertex: Vertex, change: PackedDegrees) {
        let vertices = self.vertices.as_mut_slice();
        let neighbors = self.graph.neighbors(vertex);
        self.meter.add_steps(neighbors.len() + 1);
        vertices[vertex as usize].degrees = vertices[vertex as usize].degrees.plus(change);
        for &next in neighbors {
            vertices[next as usize].neighbor_degrees = vertices[next as usize].neighbor_degrees.plus(change);
        }
    }

    /// Zeroes the degrees of `vertex`, which must have no inward edges, because it moves inside or is deleted. Its
    /// outside neighbours get `neighbor_change`, which is one of the two constants above, and lose the triangles that
    /// they had with it. Leaves `sums` alone.
    ///
    /// Logs one entry for `vertex` and then one for each outside neighbour. Returns the index of the first neighbour's.
    #[inline(always)]
    pub fn remove_from_outside(&mut self, vertex: Vertex, neighbor_change: PackedDegrees) -> usize {
        debug_assert_eq!(self.vertices[vertex as usize].degrees.inward(), 0);
        let added_degrees = PackedDegrees::default().minus(self.vertices[vertex as usize].degrees);
        self.add_to_degrees(vertex, added_degrees);
        self.undo_log.push(DegreeChange { vertex, added_degrees, lost_triangles: 0 });
        let first_neighbor = self.undo_log.len();

        // Every outside neighbour is about to lose one onward edge. So the onward sum that a neighbour x holds falls by
        // the number of neighbours that x and `vertex` share: the triangles that x loses. Until that difference is
        // known, `lost_triangles` holds the old sum.
        let outside_neighbors = self
            .graph
            .neighbors(vertex)
            .iter()
            .map(|&neighbor| (neighbor, &self.vertices[neighbor as usize]))
            .filter(|(_, numbers)| numbers.degrees.onward() > 0);
        self.undo_log.extend(outside_neighbors.map(|(neighbor, numbers)| DegreeChange {
            vertex: neighbor,
            added_degrees: neighbor_change,
            lost_triangles: numbers.neighbor_degrees.onward(),
        }));
        for index in first_neighbor..self.undo_log.len() {
            self.add_to_degrees(self.undo_log[index].vertex, neighbor_change);
        }
        for change in &mut self.undo_log[first_neighbor..] {
            self.meter.add_step();
            let numbers = &mut self.vertices[change.vertex as usize];
            change.lost_triangles -= numbers.neighbor_degrees.onward();
            numbers.triangles -= change.lost_triangles;
        }
        first_neighbor
    }

    /// Undoes the latest changes, until the log has `kept` entries.
    #[inline(always)]
    pub fn undo(&mut self, kept: usize) {
        for index in (kept..self.undo_log.len()).rev() {
            let DegreeChange { vertex, added_degrees, lost_triangles } = self.undo_log[index];
            self.add_to_degrees(vertex, PackedDegrees::default().minus(added_degrees));
            self.vertices[vertex as usize].triangles += lost_triangles;
        }
        self.undo_log.truncate(kept);
    }

    /// Drops the inward edges of the outside `vertex`, and updates `sums`. The vertex stays outside, and gains new
    /// inward edges if its neighbours move inside.
    ///
    /// Returns the vertex's numbers from before the call, and the sums as they would be with the vertex inside.
    #[inline(always)]
    pub fn detach(&mut self, vertex: Vertex) -> (OuterDegrees, BoundarySums) {
        let vertices = self.vertices.as_mut_slice();
        let neighbors = self.graph.neighbors(vertex);
        self.meter.add_steps(neighbors.len() + 1);
        let before = vertices[vertex as usize];
        let added_degrees = PackedDegrees::new(-before.degrees.inward(), 0);
        // This is `add_to_degrees`, fused with the pass that gathers the moments.
        vertices[vertex as usize].degrees = before.degrees.plus(added_degrees);
        let mut moments = NeighborMoments::default();
        for &next in neighbors {
            let neighbor = &mut vertices[next as usize];
            neighbor.neighbor_degrees = neighbor.neighbor_degrees.plus(added_degrees);
            moments.add(neighbor);
        }
        self.undo_log.push(DegreeChange { vertex, added_degrees, lost_triangles: 0 });
        self.sums.remove_inward_edges(&before);
        (before, self.sums.with_vertex_inside(&before, &moments))
    }
}
