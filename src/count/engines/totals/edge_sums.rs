//! The number of ways to add up to three edges to a connected part, as the part grows.
//!
//! Each vertex w outside has c(w) edges *inward*, to the connected part, and d(w) edges *onward*, to
//! other vertices outside. Three new edges are: three inward; two inward and one onward; or one
//! inward and two onward. Each is a sum over the vertices or the edges outside.

use crate::numeric::exact::{pairs, triples};

/// A vertex's c and d, or their sums over its neighbours, in the halves of a word, so that one
/// addition changes both.
#[derive(Clone, Copy, Default)]
pub struct Degrees(u64);

impl Degrees {
    /// Either number may be negative, to describe a change.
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

/// What is kept up to date for a vertex outside. A vertex inside has no degrees of its own.
#[derive(Clone, Copy, Default)]
pub struct OuterDegrees {
    pub own: Degrees,
    pub around: Degrees,
    /// Its triangles that lie outside.
    pub triangles: i64,
}

/// Sums over the neighbours outside of a vertex that is about to come inside.
#[derive(Clone, Copy, Default)]
pub struct Moments {
    inward_squared: i64,
    onward_squared: i64,
    product: i64,
    inward_around: i64,
    onward_around: i64,
}

impl Moments {
    /// Takes in a neighbour, which counts for nothing if it is inside.
    #[inline(always)]
    pub fn add(&mut self, neighbor: &OuterDegrees) {
        let (c, d) = (neighbor.own.inward(), neighbor.own.onward());
        // A neighbour outside has an edge onward: the one to the vertex itself.
        let around = Degrees(neighbor.around.0 & u64::from(d > 0).wrapping_neg());
        self.inward_squared += c * c;
        self.onward_squared += d * d;
        self.product += c * d;
        self.inward_around += around.inward();
        self.onward_around += around.onward();
    }
}

/// Sums over the vertices w, or the edges wx, outside.
#[derive(Clone, Copy, Default)]
pub struct Sums {
    /// Of c(w), C(c(w), 2) and C(c(w), 3).
    inward: i64,
    parallel_pairs: i64,
    parallel_triples: i64,
    /// Of c(w)·d(w).
    paths: i64,
    /// Of c(w)²·d(w).
    weighted_paths: i64,
    /// Of c(w)·c(x).
    loops: i64,
    /// Of c(w)·C(d(w), 2), and of c(w)·d(x) + c(x)·d(w).
    outward: i128,
}

impl Sums {
    /// Accounts for a vertex losing its inward edges.
    #[inline(always)]
    pub fn detach(&mut self, cell: &OuterDegrees) {
        let (c, d) = (cell.own.inward(), cell.own.onward());
        self.inward -= c;
        self.parallel_pairs -= pairs(c as u64) as i64;
        self.parallel_triples -= c * (c - 1) * (c - 2) / 6;
        self.paths -= c * d;
        self.weighted_paths -= c * c * d;
        self.loops -= c * cell.around.inward();
        self.outward -= i128::from(c) * i128::from(pairs(d as u64) as i64 + cell.around.onward());
    }

    /// The sums once a detached vertex has come inside, so that each of its neighbours outside has
    /// one more edge inward and one less onward.
    #[inline(always)]
    pub fn entered(&self, cell: &OuterDegrees, moments: &Moments) -> Self {
        let (count, c, d) = (cell.own.onward(), cell.around.inward(), cell.around.onward());
        let stars = (moments.onward_squared - 3 * d) / 2 + count - moments.product + c;
        let paths_of_two =
            moments.onward_around - moments.inward_around - count * (count + c) - 2 * cell.triangles;
        Self {
            inward: self.inward + count,
            parallel_pairs: self.parallel_pairs + c,
            parallel_triples: self.parallel_triples + (moments.inward_squared - c) / 2,
            paths: self.paths + d - c - count,
            weighted_paths: self.weighted_paths + 2 * (moments.product - c) - moments.inward_squared + d
                - count,
            loops: self.loops + moments.inward_around + cell.triangles,
            outward: self.outward + i128::from(stars) + i128::from(paths_of_two),
        }
    }

    /// The number of ways to add no, one, two and three edges.
    #[inline(always)]
    pub fn completions(&self, trees: bool) -> [u128; 4] {
        let inward = self.inward as u64;
        // An inward edge with a star or a path of two beyond it; the path may not turn back.
        let one_inward = self.outward - i128::from(self.paths);
        let two_inward = i128::from(self.inward) * i128::from(self.paths);
        let (bad_pairs, bad_triples) = if trees {
            // Inward edges must lead to different vertices, which the onward edge must not join.
            let parallel = (self.inward - 2) * self.parallel_pairs - 2 * self.parallel_triples;
            (self.parallel_pairs, i128::from(parallel) + i128::from(self.weighted_paths + 2 * self.loops))
        } else {
            // An onward edge with s inward edges at its ends goes with C(f, 2) - C(f - s, 2) pairs.
            (0, i128::from((self.paths + self.weighted_paths) / 2 + self.loops))
        };
        let two = pairs(inward) as i64 - bad_pairs + self.paths;
        [
            1,
            inward.into(),
            two as u128,
            (triples(inward) as i128 + two_inward + one_inward - bad_triples) as u128,
        ]
    }
}
