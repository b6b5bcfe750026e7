//! The weights that hold the Metropolis chain near the real triangle counts, and their tuning in a pilot run.
//!
//! The *type* of a triangle is its isomorphism class, with directions and colours (`triangle_types.rs`).
//! The *excess* x(t) of a graph is its number of triangles of type t, less that of the real graph. If the real graph has
//! d types of triangles, a graph has the weight exp(−energy), where
//!
//! ```text
//! energy = Σ (slope(t) · x(t) + stiffness(t) · x(t)²)  +  (d − 1) / 2 · ln(1 + 2r² / d),    with r² = Σ x(t)²
//! ```
//!
//! All graphs with the real counts have the energy 0, so they are equally likely whatever the parameters are. The
//! parameters only decide how fast the chain moves among them:
//!
//! - The slopes cancel the drift toward the triangle counts of a random graph.
//! - The stiffnesses bound the excess. Small ones let the chain accept swaps that change many triangles.
//! - The logarithm, the *funnel*, cancels the growth of the volume with r in d dimensions. Without it, a chain with small
//!   stiffnesses would hardly ever have all counts right at once.
//!
//! Tuning is the *method of multipliers*: this energy is an augmented Lagrangian, and the slopes are its multipliers.

use super::triangle_types::TriangleTypes;

/// No slope exceeds this magnitude.
const MAX_SLOPE: f64 = 20.0;

/// A stiffness stays below this number plus the logarithm of the number of types. At that stiffness, it is rare for
/// even one type to be off its count.
const BASE_MAX_STIFFNESS: f64 = 3.0;

/// The fraction by which tuning changes a stiffness after an epoch.
const STIFFNESS_STEP: f64 = 0.1;

/// The fraction of its estimated error by which a slope is corrected after an epoch that missed the real counts, and
/// after one that met them.
const GAIN_AFTER_MISS: f64 = 0.5;
const GAIN_AFTER_VISIT: f64 = 0.05;

/// The parameters for one type of triangle.
#[derive(Clone, Copy, Debug)]
pub struct TypeWeight {
    pub slope: f64,
    pub stiffness: f64,
}

/// The parameters of the energy.
#[derive(Clone, Debug)]
pub struct Weights {
    pub by_type: Vec<TypeWeight>,
    min_stiffness: f64,
    pub max_stiffness: f64,
    /// The number of types of triangles in the real graph, but at least 1.
    dimensions: f64,
}

impl Weights {
    /// Returns the stiffest weights for a graph with these triangles and `edge_count` edges.
    ///
    /// `random_excess` is the excess of a random graph with the same degrees. The initial slopes would be right for
    /// triangle counts with Poisson distributions.
    pub fn new(types: &TriangleTypes, edge_count: usize, random_excess: &[i64]) -> Self {
        let real_counts = &types.real_counts;
        // At the least stiffness, the standard deviation of a count is about the number of triangles on two edges, which is
        // what one swap changes. A much larger deviation would only make visits to the real counts rare.
        let triangles_per_edge = 3.0 * real_counts.iter().sum::<i64>() as f64 / edge_count as f64;
        let max_deviation = 2.0 + 2.0 * triangles_per_edge;
        let max_stiffness = BASE_MAX_STIFFNESS + (real_counts.len() as f64).ln();
        let first_weight = |(&real, &excess): (&i64, &i64)| TypeWeight {
            slope: ((real + excess + 1) as f64 / (real + 1) as f64).ln(),
            stiffness: max_stiffness,
        };
        Self {
            by_type: real_counts.iter().zip(random_excess).map(first_weight).collect(),
            min_stiffness: 0.5 / (max_deviation * max_deviation),
            max_stiffness,
            dimensions: real_counts.iter().filter(|&&count| count > 0).count().max(1) as f64,
        }
    }

    /// Returns by how much the funnel rises if r² grows by `growth` from `square_sum`.
    #[inline(always)]
    pub fn funnel_change(&self, square_sum: f64, growth: f64) -> f64 {
        if self.dimensions == 1.0 || growth == 0.0 {
            return 0.0;
        }
        0.5 * (self.dimensions - 1.0) * (growth / (0.5 * self.dimensions + square_sum)).ln_1p()
    }

    /// Returns the *force* on each type at this `excess`: the derivative of the energy, less the slope.
    pub fn forces(&self, excess: &[i64]) -> Vec<f64> {
        let square_sum: f64 = excess.iter().map(|&excess| (excess as f64).powi(2)).sum();
        let from_funnel = (self.dimensions - 1.0) / (0.5 * self.dimensions + square_sum);
        let force =
            |(weight, &excess): (&TypeWeight, &i64)| (2.0 * weight.stiffness + from_funnel) * excess as f64;
        self.by_type.iter().zip(excess).map(force).collect()
    }

    /// Moves the fraction `gain` of the `forces` into the slopes.
    pub fn correct_slopes(&mut self, forces: &[f64], gain: f64) {
        for (weight, force) in self.by_type.iter_mut().zip(forces) {
            weight.slope = (weight.slope + gain * force).clamp(-MAX_SLOPE, MAX_SLOPE);
        }
    }

    /// Adapts the weights after an *epoch*, a short run of the chain. `samples` has the excess of some of its graphs, and
    /// `has_visited` says whether any graph had the real counts. A `pace` below 1 scales down the corrections.
    ///
    /// The stiffnesses settle where half of the epochs have such a visit, or else at one of their bounds.
    pub fn tune(&mut self, samples: &[Vec<i64>], has_visited: bool, pace: f64) {
        let gain = if has_visited { GAIN_AFTER_VISIT } else { GAIN_AFTER_MISS };
        for excess in samples {
            self.correct_slopes(&self.forces(excess), pace * gain / samples.len() as f64);
        }

        // A rare type can stay off its count for long. Only such types are then stiffened, so that the others stay soft.
        let is_stuck = |triangle_type: usize| {
            samples.iter().all(|excess| excess[triangle_type].signum() * samples[0][triangle_type] > 0)
        };
        let is_any_stuck = (0..self.by_type.len()).any(is_stuck);
        let factor = 1.0 + pace * STIFFNESS_STEP;
        for (triangle_type, weight) in self.by_type.iter_mut().enumerate() {
            if has_visited {
                weight.stiffness = (weight.stiffness / factor).max(self.min_stiffness);
            } else if !is_any_stuck || is_stuck(triangle_type) {
                weight.stiffness = (weight.stiffness * factor).min(self.max_stiffness);
            }
        }
    }
}
