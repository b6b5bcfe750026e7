//! An estimated number of graphlets with its 95% confidence interval, computed from the results of random draws.
//!
//! A *hit* is a draw that produced a graphlet. If one of N draws hits a graphlet that each draw produces with
//! probability p, the hit has the *weight* 1/(N·p). The sum of all weights is an unbiased estimate of the number of
//! graphlets (importance sampling).
//!
//! The interval is the gamma interval of Fay and Feuer (*Confidence Intervals for Directly Standardized Rates*) for a
//! weighted sum of Poisson counts. If all weights are equal, it is the exact Poisson interval. The upper bound allows
//! for one more hit of the largest possible weight, so it also covers a part of the graph that no draw has reached.

use anyhow::Result;

use crate::numeric::exact::add_or_overflow;

/// The 97.5% quantile of the standard normal distribution.
const Z_95: f64 = 1.96;

/// Added to the number of draws in the variance, so that the interval keeps a width even if every draw was a hit.
const PSEUDO_DRAWS: f64 = 4.0;

/// The number of digits that an inexact estimate keeps when it is rounded.
const SIGNIFICANT_DIGITS: u32 = 6;

/// An estimated count, and the bounds of its 95% confidence interval.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Estimate {
    pub count: f64,
    pub low: f64,
    pub high: f64,
    /// The count with all its digits, if it is known.
    exact: Option<u128>,
}

impl Estimate {
    /// Returns the estimate for a count that is known: an interval of zero width.
    pub fn exact(count: u128) -> Self {
        Self { count: count as f64, low: count as f64, high: count as f64, exact: Some(count) }
    }

    /// Estimates a count from the hits of `draws` draws. `draws` and all probabilities must be positive.
    ///
    /// Each of `groups` is `(p, hits)`: the number of hits on graphlets whose probability per draw is p. No graphlet
    /// that is to be counted, whether hit or not, may have a probability below `min_probability`.
    pub fn from_hits(groups: &[(f64, u64)], min_probability: f64, draws: u64) -> Self {
        let weight = |probability: f64| (probability * draws as f64).recip();
        let sum_of_weights = |power| {
            groups
                .iter()
                .map(|&(probability, hits)| hits as f64 * weight(probability).powi(power))
                .sum::<f64>()
        };
        let count = sum_of_weights(1);
        let max_weight = weight(min_probability);
        // The sum of squared weights is the Poisson variance. The number of draws is fixed, so the hits are multinomial
        // and vary less, by count² / draws.
        let variance = (sum_of_weights(2) - count * count / (draws as f64 + PSEUDO_DRAWS)).max(0.0);
        let low = if count > 0.0 { gamma_quantile(count, variance, -Z_95) } else { 0.0 };
        let high = gamma_quantile(count + max_weight, variance + max_weight * max_weight, Z_95);
        Self { count, low, high, exact: None }
    }

    /// Returns the distance from the count to the farther bound, divided by the count. Infinite for a count of 0.
    pub fn relative_error(self) -> f64 {
        if self.count > 0.0 {
            (self.high - self.count).max(self.count - self.low) / self.count
        } else {
            f64::INFINITY
        }
    }

    /// Returns `[count, low, high]` as integers, with the bounds rounded outwards. Only an exact count keeps more than
    /// [`SIGNIFICANT_DIGITS`]. If there was any hit, all three are at least 1.
    ///
    /// Fails if a number does not fit in 128 bits.
    pub fn rounded(self) -> Result<[u128; 3]> {
        if let Some(count) = self.exact {
            return Ok([count; 3]);
        }
        let minimum = u128::from(self.count > 0.0);
        let round = |value: f64, to_integer: fn(f64) -> f64| {
            let digits = (value as u128).max(1).ilog10() + 1;
            let unit = 10u128.pow(digits.saturating_sub(SIGNIFICANT_DIGITS));
            let rounded = (to_integer(value / unit as f64) as u128).saturating_mul(unit).max(minimum);
            // `add_or_overflow` turns a saturated number into the overflow error.
            add_or_overflow(rounded, 0)
        };
        Ok([round(self.count, f64::round)?, round(self.low, f64::floor)?, round(self.high, f64::ceil)?])
    }
}

/// Returns the quantile of the gamma distribution with this `mean` and `variance` that corresponds to the standard
/// normal quantile `z`.
///
/// Uses the Wilson–Hilferty approximation: the cube root of a gamma variable is nearly normal.
fn gamma_quantile(mean: f64, variance: f64, z: f64) -> f64 {
    let cube_root_variance = variance / (9.0 * mean * mean);
    mean * (1.0 - cube_root_variance + z * cube_root_variance.sqrt()).max(0.0).powi(3)
}
