//! Closed formulas for the number of ways to add up to three edges to a connected subgraph and keep it connected.
//!
//! The vertices of the subgraph are *inside*, and all others are *outside*. An outside vertex w has c(w) *inward*
//! edges, which lead inside and may still be used, and d(w) *onward* edges, which lead to other vertices outside. Edges
//! with both endpoints inside are not counted here. Three new edges are one of:
//!
//! - three inward edges;
//! - two inward edges, and an onward edge that touches at least one of them;
//! - an inward edge at w and two onward edges, which form a *star* (wx and wy) or a path (wx and xy).
//!
//! Each number follows from the sums over the vertices and edges outside in [`BoundarySums`]. `edge_state.rs` maintains
//! the per-vertex numbers and calls the updates here; the search in `edge.rs` reads off the result.

use crate::numeric::exact::{pairs, triples};

/// A vertex's c and d, or a sum of them, or a change to them. One word holds `c * 2^32 + d`, so that one addition
/// changes both.
#[derive(Clone, Copy, Default)]
pub struct PackedDegrees(u64);

impl PackedDegrees {
    /// Packs two numbers. Either may be negative, to describe a change, but such a value cannot be unpacked.
    #[inline(always)]
    pub const fn new(inward: i64, onward: i64) -> Self {
        Self(((inward << 32) + onward) as u64)
    }

    #[inline(always)]
    pub fn inward(self) -> i64 {
        (self.0 >> 32) as i64
    }

    #[inline(always)]
    pub fn onward(self) -> i64 {
        i64::from(self.0 as u32)
    }

    #[inline(always)]
    pub fn plus(self, change: Self) -> Self {
        Self(self.0.wrapping_add(change.0))
    }

    #[inline(always)]
    pub fn minus(self, change: Self) -> Self {
        Self(self.0.wrapping_sub(change.0))
    }
}

/// The numbers that are maintained for each vertex. For a vertex inside, `degrees` is zero and the rest is unused.
#[derive(Clone, Copy, Default)]
pub struct OuterDegrees {
    /// The vertex's c and d.
    pub degrees: PackedDegrees,
    /// The sums of c and of d over the vertex's neighbours.
    pub neighbor_degrees: PackedDegrees,
    /// The number of triangles at the vertex that lie wholly outside.
    pub triangles: i64,
}

/// Sums over the outside neighbours x of an outside vertex, which give the effect of moving that vertex inside.
#[derive(Clone, Copy, Default)]
pub struct NeighborMoments {
    /// The sum of c(x)².
    inward_squared: i64,
    /// The sum of d(x)².
    onward_squared: i64,
    /// The sum of c(x)·d(x).
    inward_times_onward: i64,
    /// The sum of c(y) over the neighbours y of each x.
    second_inward: i64,
    /// The sum of d(y) over the neighbours y of each x.
    second_onward: i64,
}

impl NeighborMoments {
    /// Adds the terms of one neighbour. A neighbour inside adds nothing.
    #[inline(always)]
    pub fn add(&mut self, neighbor: &OuterDegrees) {
        let (c, d) = (neighbor.degrees.inward(), neighbor.degrees.onward());
        // A neighbour outside has d > 0, by its edge to the vertex itself. The mask zeroes the others without a branch.
        let second = PackedDegrees(neighbor.neighbor_degrees.0 & u64::from(d > 0).wrapping_neg());
        self.inward_squared += c * c;
        self.onward_squared += d * d;
        self.inward_times_onward += c * d;
        self.second_inward += second.inward();
        self.second_onward += second.onward();
    }
}

/// The sums from which the formulas are evaluated. They run over the vertices w outside, or the onward edges wx.
#[derive(Clone, Copy, Default)]
pub struct BoundarySums {
    /// Σ c(w): the inward edges.
    inward: i64,
    /// Σ C(c(w), 2): the pairs of inward edges at one vertex.
    converging_pairs: i64,
    /// Σ C(c(w), 3): the triples of inward edges at one vertex.
    converging_triples: i64,
    /// Σ c(w)·d(w): the paths of an inward and an onward edge.
    paths: i64,
    /// Σ c(w)²·d(w).
    weighted_paths: i64,
    /// Σ c(w)·c(x): the paths that leave the inside and return to it over one onward edge.
    returning_paths: i64,
    /// Σ c(w)·C(d(w), 2) + Σ (c(w)·d(x) + c(x)·d(w)): an inward edge, then a star or a walk of two onward edges. A walk
    /// may go back along its first edge.
    stars_and_walks: i128,
}

impl BoundarySums {
    /// Updates the sums for a `vertex` that loses all its inward edges, given its numbers from before the loss.
    #[inline(always)]
    pub fn remove_inward_edges(&mut self, vertex: &OuterDegrees) {
        let (c, d) = (vertex.degrees.inward(), vertex.degrees.onward());
        self.inward -= c;
        self.converging_pairs -= pairs(c as u64) as i64;
        self.converging_triples -= c * (c - 1) * (c - 2) / 6;
        self.paths -= c * d;
        self.weighted_paths -= c * c * d;
        self.returning_paths -= c * vertex.neighbor_degrees.inward();
        self.stars_and_walks -=
            i128::from(c) * i128::from(pairs(d as u64) as i64 + vertex.neighbor_degrees.onward());
    }

    /// Returns the sums as they would be with `vertex` inside. Neither `self` nor `moments` may still include the
    /// inward edges of `vertex`.
    ///
    /// Each outside neighbour would go from (c, d) to (c + 1, d - 1). Every line below sums the resulting change of one
    /// term over those neighbours; for `paths`, that is (c + 1)(d - 1) - cd = d - c - 1.
    #[inline(always)]
    pub fn with_vertex_inside(&self, vertex: &OuterDegrees, moments: &NeighborMoments) -> Self {
        let neighbors = vertex.degrees.onward();
        let (sum_c, sum_d) = (vertex.neighbor_degrees.inward(), vertex.neighbor_degrees.onward());
        // (c + 1)·C(d - 1, 2) - c·C(d, 2) = (d² - 3d) / 2 + 1 - cd + c
        let new_stars =
            (moments.onward_squared - 3 * sum_d) / 2 + neighbors - moments.inward_times_onward + sum_c;
        // The walks from the new inward edges, less all walks that use an edge of `vertex`, which is no longer onward.
        let new_walks = moments.second_onward
            - moments.second_inward
            - neighbors * (neighbors + sum_c)
            - 2 * vertex.triangles;
        Self {
            inward: self.inward + neighbors,
            converging_pairs: self.converging_pairs + sum_c,
            converging_triples: self.converging_triples + (moments.inward_squared - sum_c) / 2,
            paths: self.paths + sum_d - sum_c - neighbors,
            // (c + 1)²(d - 1) - c²d = 2(cd - c) - c² + d - 1
            weighted_paths: self.weighted_paths + 2 * (moments.inward_times_onward - sum_c)
                - moments.inward_squared
                + sum_d
                - neighbors,
            // An onward edge between two neighbours gains an inward edge at both endpoints, hence the triangles.
            returning_paths: self.returning_paths + moments.second_inward + vertex.triangles,
            stars_and_walks: self.stars_and_walks + i128::from(new_stars) + i128::from(new_walks),
        }
    }

    /// Returns the numbers of ways to add 0, 1, 2 and 3 edges. With `trees_only`, the edges must not close a cycle.
    #[inline(always)]
    pub fn completions(&self, trees_only: bool) -> [u128; 4] {
        let inward = self.inward as u64;
        // One inward edge and two onward edges: the stars and walks, less the walks that go back.
        let one_inward = self.stars_and_walks - i128::from(self.paths);
        // Two inward edges and one onward edge, overcounted. Let f be the number of all inward edges, and
        // `s = c(w) + c(x)` for an onward edge wx. This is Σ s·f. Also `Σ s = paths`, and
        // `Σ s² = weighted_paths + 2·returning_paths`.
        let two_inward = i128::from(self.inward) * i128::from(self.paths);
        let (excess_pairs, excess_triples) = if trees_only {
            // No two inward edges may share their outside endpoint. An onward edge needs exactly one inward edge at its
            // endpoints, which leaves s·(f - s) pairs.
            let converging = (self.inward - 2) * self.converging_pairs - 2 * self.converging_triples;
            let sum_s_squared = self.weighted_paths + 2 * self.returning_paths;
            (self.converging_pairs, i128::from(converging) + i128::from(sum_s_squared))
        } else {
            // An onward edge goes with C(f, 2) - C(f - s, 2) = s·f - (s + s²) / 2 pairs of inward edges.
            (0, i128::from((self.paths + self.weighted_paths) / 2 + self.returning_paths))
        };
        let two_edges = pairs(inward) as i64 - excess_pairs + self.paths;
        let three_edges = triples(inward) as i128 + two_inward + one_inward - excess_triples;
        [1, inward.into(), two_edges as u128, three_edges as u128]
    }
}
