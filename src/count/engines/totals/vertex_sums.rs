//! Closed formulas for the number of ways to add up to three vertices to a connected set and keep it connected.
//!
//! A vertex is on the *frontier* (F) if it is adjacent to the set and may still be added, and *outside* (O) if it is
//! not adjacent to the set. All other vertices have been chosen or excluded, and play no part here. Three vertices can
//! be added in four ways:
//!
//! ```text
//!   F   F   F     three vertices of the frontier
//!   F   F───O     two of the frontier, and an outside neighbour of either
//!   O───F───O     one of the frontier, and two of its outside neighbours
//!   F───O───O     one of the frontier, and a path whose far end is not its neighbour
//! ```
//!
//! Each number follows from the four sums in [`FrontierSums`]. When one vertex joins or leaves the frontier, the sums
//! change by amounts that depend only on its neighbours and its triangles. `vertex_state.rs` gathers those in a
//! [`NeighborSums`] and calls the updates here; the search in `vertex.rs` reads off the result.

use super::triangles::OuterTriangles;
use crate::numeric::exact::{pairs, triples};

/// The units of *packed degrees*: one word that counts a vertex's neighbours outside in its low half, and those on the
/// frontier in its high half. One addition then updates or sums both.
pub const ONE_OUTSIDE: u64 = 1;
pub const ONE_ON_FRONTIER: u64 = 1 << 32;

/// Splits packed degrees, or a sum of them, into `(outside, frontier)`.
#[inline(always)]
pub fn unpack_degrees(degrees: u64) -> (u64, u64) {
    (degrees % ONE_ON_FRONTIER, degrees / ONE_ON_FRONTIER)
}

/// Sums over the neighbours of one vertex, taken just before that vertex joins or leaves the frontier.
#[derive(Default)]
pub struct NeighborSums {
    /// The sum of the packed degrees of the neighbours outside.
    pub over_outside: u64,
    /// The sum of the packed degrees of the neighbours on the frontier.
    pub over_frontier: u64,
    /// The positions in the adjacency list of the neighbours outside, as a bit set. Zero if the degree exceeds 64.
    pub outside_bits: u64,
    pub triangles: OuterTriangles,
}

impl NeighborSums {
    /// Returns the number of pairs of outside vertices that form a connected triple with this vertex, given its
    /// `outside_degree` and the number of `paths` from it through two vertices outside.
    #[inline(always)]
    fn outside_pairs(&self, outside_degree: u64, paths: u64) -> u64 {
        // A triangle is already counted as a pair of neighbours, so the two paths around it are subtracted.
        pairs(outside_degree) + paths - self.triangles.both_outside_twice
    }
}

/// The sums from which the formulas are evaluated. Below, c(w) is the number of neighbours of w on the frontier.
#[derive(Clone, Copy, Default)]
pub struct FrontierSums {
    /// The number of vertices on the frontier.
    pub frontier_size: u64,
    /// The number of *exits*, or edges from the frontier to the outside: the sum of c(w) over all w outside.
    exits: u64,
    /// The number of pairs of exits that lead to the same vertex: the sum of C(c(w), 2) over all w outside.
    converging_exits: u64,
    /// The number of connected triples with one vertex on the frontier and two outside.
    outward_triples: u64,
}

impl FrontierSums {
    /// Returns the number of ways to add exactly `missing` vertices, which must be at most 3.
    #[inline(always)]
    pub fn completions(&self, missing: usize) -> u128 {
        debug_assert!(missing <= 3);
        match missing {
            0 => 1,
            1 => self.frontier_size.into(),
            2 => (pairs(self.frontier_size) + self.exits).into(),
            _ => {
                // An exit with any other frontier vertex. If both have an exit to that vertex outside, the triple
                // is counted twice.
                let two_on_frontier =
                    self.exits * self.frontier_size.saturating_sub(1) - self.converging_exits;
                triples(self.frontier_size) + u128::from(two_on_frontier) + u128::from(self.outward_triples)
            }
        }
    }

    /// Updates the sums for a vertex v with these packed `degrees` that moves from the outside to the frontier.
    #[inline(always)]
    pub fn add_to_frontier(&mut self, degrees: u64, neighbors: &NeighborSums) {
        let (outside_degree, frontier_degree) = unpack_degrees(degrees);
        // The walks v-O-O and v-O-F. As v was still outside, the first kind includes each walk that returns to v.
        let (walks_to_outside, walks_to_frontier) = unpack_degrees(neighbors.over_outside);

        // The outward triples that had v outside are lost. In these, v and another vertex are both neighbours of F:
        let lost_as_neighbor = unpack_degrees(neighbors.over_frontier).0 - frontier_degree;
        // And these are the paths F-v-O and F-O-v that do not close to a triangle:
        let lost_in_path = frontier_degree * outside_degree + walks_to_frontier
            - 2 * neighbors.triangles.outside_and_frontier;

        self.frontier_size += 1;
        self.exits = self.exits + outside_degree - frontier_degree;
        self.converging_exits = self.converging_exits + walks_to_frontier - pairs(frontier_degree);
        self.outward_triples = self.outward_triples
            + neighbors.outside_pairs(outside_degree, walks_to_outside - outside_degree)
            - lost_as_neighbor
            - lost_in_path;
    }

    /// Updates the sums for a frontier vertex v with these packed `degrees` that is chosen or excluded.
    #[inline(always)]
    pub fn remove_from_frontier(&mut self, degrees: u64, neighbors: &NeighborSums) {
        let (outside_degree, _) = unpack_degrees(degrees);
        // The walks v-O-O and v-O-F. As v was still on the frontier, the second kind includes each that returns to v.
        let (walks_to_outside, walks_to_frontier) = unpack_degrees(neighbors.over_outside);
        self.frontier_size -= 1;
        self.exits -= outside_degree;
        self.converging_exits -= walks_to_frontier - outside_degree;
        self.outward_triples -= neighbors.outside_pairs(outside_degree, walks_to_outside);
    }
}
