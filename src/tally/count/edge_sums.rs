//! The number of ways to add up to three edges to a connected part, kept up to date vertex by vertex.
//!
//! Each vertex w outside has c(w) edges *inward*, to the connected part, and d(w) edges *onward*, to
//! other vertices outside. Three new edges are: three inward; two inward and one onward; or one
//! inward and two onward. No triangle needs correcting for, since edges are counted and not vertices.

use crate::tally::exact::{pairs, triples};

/// A vertex's c and d in the two halves of a word, so that one addition sums both.
#[derive(Clone, Copy, Default)]
pub struct Cell(u64);

impl Cell {
    #[inline(always)]
    pub fn new(inward: usize, onward: usize) -> Self {
        Self((inward as u64) << 32 | onward as u64)
    }

    #[inline(always)]
    pub fn inward(self) -> usize {
        (self.0 >> 32) as usize
    }

    #[inline(always)]
    pub fn onward(self) -> usize {
        self.0 as u32 as usize
    }

    #[inline(always)]
    fn signed(self) -> (i64, i64) {
        (self.inward() as i64, self.onward() as i64)
    }
}

impl std::iter::Sum for Cell {
    #[inline(always)]
    fn sum<I: Iterator<Item = Self>>(cells: I) -> Self {
        Self(cells.map(|cell| cell.0).sum())
    }
}

/// Sums over the vertices w, or the edges wx, outside.
#[derive(Clone, Copy, Default)]
pub struct Sums {
    /// Of c(w).
    inward: i64,
    /// The pairs and triples of inward edges to different vertices.
    distinct_pairs: i64,
    distinct_triples: i128,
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
    /// Accounts for one vertex going `from` one cell `to` another, its neighbours summing to `around`.
    #[inline(always)]
    pub fn change(&mut self, from: Cell, to: Cell, around: Cell) {
        let wide = |a: i64, b: i64| i128::from(a) * i128::from(b);
        let ((c0, d0), (c1, d1), (c_around, d_around)) = (from.signed(), to.signed(), around.signed());
        let others = self.inward - c0;
        let other_pairs = self.distinct_pairs - c0 * others;
        self.distinct_triples += wide(c1 - c0, other_pairs);
        self.distinct_pairs += (c1 - c0) * others;
        self.inward += c1 - c0;
        self.paths += c1 * d1 - c0 * d0;
        self.weighted_paths += c1 * c1 * d1 - c0 * c0 * d0;
        self.loops += (c1 - c0) * c_around;
        self.outward += wide(c1, pairs(d1 as u64) as i64) - wide(c0, pairs(d0 as u64) as i64)
            + i128::from((c1 - c0) * d_around + (d1 - d0) * c_around);
    }

    /// The number of ways to add no, one, two and three edges.
    #[inline(always)]
    pub fn completions(&self, trees: bool) -> [u128; 4] {
        // An inward edge with a star or a path of two beyond it; the path may not turn back.
        let one_inward = self.outward - i128::from(self.paths);
        let any_two_inward = i128::from(self.inward) * i128::from(self.paths);
        let (pairs, triples, two_inward) = if trees {
            // The two lead to different vertices, which the onward edge must not join.
            (
                self.distinct_pairs,
                self.distinct_triples,
                any_two_inward - i128::from(self.weighted_paths + 2 * self.loops),
            )
        } else {
            // For an onward edge with s inward edges at its ends: C(f, 2) - C(f - s, 2) of the f.
            let twice_met = (self.paths + self.weighted_paths) / 2 + self.loops;
            (
                pairs(self.inward as u64) as i64,
                triples(self.inward as u64) as i128,
                any_two_inward - i128::from(twice_met),
            )
        };
        [1, self.inward as u128, (pairs + self.paths) as u128, (triples + two_inward + one_inward) as u128]
    }
}
