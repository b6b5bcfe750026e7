//! The difference between the triangle counts of the Metropolis chain's graph and those of the real graph, with the
//! pending change of a proposed move.

use super::weights::Weights;

/// The number of triangles of each type, less that of the real graph.
pub struct Excess {
    pub by_type: Vec<i64>,
    /// The sum of the squares of `by_type`, modulo 2⁶⁴. It wraps only while the chain is billions of triangles away.
    square_sum: u64,
    /// The changes that are in `by_type` but not yet accepted.
    pending: Vec<Change>,
    /// What the pending changes add to `square_sum`.
    pending_squares: i64,
}

/// A change in the excess of one type.
struct Change {
    triangle_type: usize,
    amount: i64,
    /// The resulting change in the square of that excess.
    square_amount: i64,
}

impl Excess {
    /// Returns the excess of a graph with the real counts of `type_count` types.
    pub fn zero(type_count: usize) -> Self {
        Self { by_type: vec![0; type_count], square_sum: 0, pending: Vec::new(), pending_squares: 0 }
    }

    /// Returns whether the graph has exactly the real counts. No change may be pending.
    #[inline(always)]
    pub fn is_zero(&self) -> bool {
        self.square_sum == 0
    }

    /// Adds `amount` triangles of one type, pending a call of [`Self::accept`] or [`Self::reject`].
    #[inline(always)]
    pub fn add(&mut self, triangle_type: usize, amount: i64) {
        let excess = &mut self.by_type[triangle_type];
        let square_amount = amount * (2 * *excess + amount);
        *excess += amount;
        self.pending_squares += square_amount;
        self.pending.push(Change { triangle_type, amount, square_amount });
    }

    /// Returns by how much the pending changes raise the energy that `weights` defines.
    #[inline(always)]
    pub fn pending_energy(&self, weights: &Weights) -> f64 {
        let mut energy = weights.funnel_change(self.square_sum as f64, self.pending_squares as f64);
        for change in &self.pending {
            let weight = weights.by_type[change.triangle_type];
            energy += weight.slope * change.amount as f64 + weight.stiffness * change.square_amount as f64;
        }
        energy
    }

    #[inline(always)]
    pub fn accept(&mut self) {
        self.square_sum = self.square_sum.wrapping_add_signed(self.pending_squares);
        self.pending_squares = 0;
        self.pending.clear();
    }

    #[inline(always)]
    pub fn reject(&mut self) {
        for change in &self.pending {
            self.by_type[change.triangle_type] -= change.amount;
        }
        self.pending.clear();
        self.pending_squares = 0;
    }
}
