//! The statistics that compare a count in the real graph with its counts in *shuffles* (random graphs of a null model):
//! mean, standard deviation, z-score, empirical p-values and false discovery rates.
//!
//! What is counted is the graphlets (small connected subgraphs) of one size: those of one *shape* (isomorphism class),
//! or all together. `shuffled_counts.rs` adds each shuffle's count to a [`ShuffleSums`]. Those sums are exact integers,
//! so threads and *shards* (parts of a job that run separately) can add theirs in any order. Only the final
//! [`Significance`] uses floating point.

use num_bigint::BigInt;
use num_traits::ToPrimitive;

use crate::numeric::CompactSort;

/// How a count in the real graph compares with the same count in shuffled graphs.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Significance {
    mean: f64,
    deviation: f64,
    z: Option<f64>,
    p_over: f64,
    p_under: f64,
}

impl Significance {
    /// Reassembles the statistics from the columns of a table. A `z` that is NaN is missing.
    pub(crate) fn from_columns([mean, deviation, z, p_over, p_under]: [f64; 5]) -> Self {
        Self { mean, deviation, z: (!z.is_nan()).then_some(z), p_over, p_under }
    }

    /// Returns the mean count in the shuffled graphs.
    pub fn random_mean(&self) -> f64 {
        self.mean
    }

    /// Returns the sample standard deviation of the counts in the shuffled graphs, or 0 if there is only one such
    /// graph.
    pub fn random_sd(&self) -> f64 {
        self.deviation
    }

    /// Returns the z-score: the number of standard deviations by which the real count lies above the mean. Returns
    /// `None` if the standard deviation is 0.
    pub fn z(&self) -> Option<f64> {
        self.z
    }

    /// Returns the one-sided empirical p-value for over-representation: (1 + r) / (1 + n), where r of the n shuffled
    /// graphs have at least the real count.
    pub fn p_over(&self) -> f64 {
        self.p_over
    }

    /// Returns the one-sided empirical p-value for under-representation: (1 + r) / (1 + n), where r of the n shuffled
    /// graphs have at most the real count.
    pub fn p_under(&self) -> f64 {
        self.p_under
    }

    /// Returns the two-sided p-value: twice the smaller one-sided p-value, but at most 1.
    pub(crate) fn two_sided_p(&self) -> f64 {
        (2.0 * self.p_over.min(self.p_under)).min(1.0)
    }
}

/// Returns the Benjamini–Hochberg q-value for each of `p_values`, in the same order: the smallest false discovery rate
/// at which that test is significant. The p-values must lie in `0..=1`. The census passes the two-sided p-values of all
/// its rows of one size.
pub fn false_discovery_rates(p_values: &[f64]) -> Vec<f64> {
    let test_count = p_values.len();
    let mut ascending = Vec::from_iter(0..test_count);
    ascending.compact_sort_by(|&a, &b| p_values[a].total_cmp(&p_values[b]));
    // A q-value is the minimum of p · tests / rank over this test and all tests with a larger p-value.
    let mut q_values = vec![0.0; test_count];
    let mut minimum = 1.0f64;
    for (position, &test) in ascending.iter().enumerate().rev() {
        let rank = position + 1;
        minimum = minimum.min(p_values[test] * test_count as f64 / rank as f64);
        q_values[test] = minimum;
    }
    q_values
}

/// Exact sums over the counts of one shape in some shuffles.
///
/// A shuffle in which the shape does not occur need not be added. [`ShuffleSums::significance`] accounts for those.
#[derive(Clone, Default)]
pub struct ShuffleSums {
    /// The number of shuffles that were added.
    pub graphs: u64,
    /// The number of added shuffles whose count is greater than the real graph's.
    pub above: u64,
    /// The number of added shuffles whose count is less than the real graph's.
    pub below: u64,
    /// The sum of the counts.
    pub count_sum: BigInt,
    /// The sum of the squared counts.
    pub square_sum: BigInt,
}

impl ShuffleSums {
    /// Returns the sums for a single shuffle that has `count`, where the real graph has `real_count`.
    pub(super) fn for_one_shuffle(count: u128, real_count: u128) -> Self {
        let big_count = BigInt::from(count);
        Self {
            graphs: 1,
            above: (count > real_count).into(),
            below: (count < real_count).into(),
            square_sum: big_count.pow(2),
            count_sum: big_count,
        }
    }

    /// Adds the sums of other shuffles, for the same shape and the same real graph.
    pub fn add(&mut self, other: &Self) {
        self.graphs += other.graphs;
        self.above += other.above;
        self.below += other.below;
        self.count_sum += &other.count_sum;
        self.square_sum += &other.square_sum;
    }

    /// Computes the statistics for `real_count` among `shuffles` shuffles in all. Shuffles that were not added count as
    /// 0.
    ///
    /// `shuffles` must be at least 1 and at least `self.graphs`, and `real_count` must be the count with which the
    /// added shuffles were compared.
    pub fn significance(&self, real_count: u128, shuffles: u64) -> Significance {
        let n = shuffles as f64;
        // The fallback is never taken: converting a `BigInt` to `f64` always succeeds.
        let to_float = |exact: &BigInt| exact.to_f64().unwrap_or(f64::NAN);
        // Both differences are taken between exact integers, so that no precision is lost to cancellation. The first is
        // n times the sum of the squared deviations from the mean.
        let scaled_squared_deviations = &self.square_sum * shuffles - self.count_sum.pow(2);
        let deviation = (to_float(&scaled_squared_deviations) / n / (n - 1.0).max(1.0)).sqrt();
        let excess_over_mean = to_float(&(BigInt::from(real_count) * shuffles - &self.count_sum)) / n;

        // The shuffles that were not added have the count 0, which is below any positive real count.
        let all_below = self.below + if real_count > 0 { shuffles - self.graphs } else { 0 };
        let p_value = |less_extreme: u64| (1.0 + (shuffles - less_extreme) as f64) / (1.0 + n);
        Significance {
            mean: to_float(&self.count_sum) / n,
            deviation,
            z: (deviation > 0.0).then(|| excess_over_mean / deviation),
            p_over: p_value(all_below),
            p_under: p_value(self.above),
        }
    }
}
