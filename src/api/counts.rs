//! [`Counts`], the public result of `Question::counts`: one number for each requested size k.
//!
//! The requested range can reach far past the largest graphlet that the graph could contain. So the vectors here stop
//! early, and the accessors report 0 for the remaining sizes.

use std::ops::RangeInclusive;

use anyhow::Result;

use crate::random::{Estimates, Significance};

/// The number of graphlets, or of matches of a pattern, for each requested size, as returned by
/// [`Question::counts`](crate::Question::counts).
#[derive(Clone, Debug)]
pub struct Counts {
    /// The requested sizes.
    sizes: RangeInclusive<usize>,
    /// `counts[i]` is the count of size `sizes.start() + i`. Sizes past the end of the vector have the count 0.
    counts: Vec<u128>,
    /// The 95% confidence interval of each of `counts`, if they are estimates.
    intervals: Option<Vec<RangeInclusive<u128>>>,
    /// The significance of each of `counts`, if they were compared with random graphs.
    significances: Option<Vec<Significance>>,
}

impl Counts {
    /// Wraps exact `counts`, which start at the smallest of `sizes`.
    pub(super) fn new(sizes: RangeInclusive<usize>, counts: Vec<u128>) -> Self {
        Self { sizes, counts, intervals: None, significances: None }
    }

    /// Rounds `estimates`, which start at the smallest of `sizes`. Fails if a number does not fit in 128 bits.
    pub(super) fn from_estimates(sizes: RangeInclusive<usize>, estimates: &[Estimates]) -> Result<Self> {
        let mut counts = Vec::new();
        let mut intervals = Vec::new();
        for estimate in estimates {
            let [count, low, high] = estimate.total.rounded()?;
            counts.push(count);
            intervals.push(low..=high);
        }
        Ok(Self { sizes, counts, intervals: Some(intervals), significances: None })
    }

    /// Attaches one significance to each count.
    pub(super) fn with_significances(self, significances: Vec<Significance>) -> Self {
        debug_assert_eq!(significances.len(), self.counts.len());
        Self { significances: Some(significances), ..self }
    }

    /// Returns the count of size `k`, or `None` if that size was not requested.
    pub fn get(&self, k: usize) -> Option<u128> {
        self.sizes.contains(&k).then(|| self.counts.get(k - self.sizes.start()).copied().unwrap_or(0))
    }

    /// Returns each requested size with its count, smallest size first.
    pub fn iter(&self) -> impl Iterator<Item = (usize, u128)> + '_ {
        self.sizes.clone().zip(self.counts.iter().copied().chain(std::iter::repeat(0)))
    }

    /// Returns the 95% confidence interval of the count of size `k`, or `None` unless that size was requested and the
    /// counts are [estimates](crate::Question::estimate).
    pub fn interval(&self, k: usize) -> Option<RangeInclusive<u128>> {
        let intervals = self.intervals.as_ref().filter(|_| self.sizes.contains(&k))?;
        Some(intervals.get(k - self.sizes.start()).cloned().unwrap_or(0..=0))
    }

    /// Returns how the count of size `k` compares with random graphs, or `None` unless that size was requested and the
    /// question has a pattern and [shuffles](crate::Question::shuffles).
    pub fn significance(&self, k: usize) -> Option<Significance> {
        self.significances.as_ref()?.get(k.checked_sub(*self.sizes.start())?).copied()
    }

    /// Returns the sum of the counts of all sizes, saturating at `u128::MAX`.
    pub(crate) fn total_graphlets(&self) -> u128 {
        self.counts.iter().copied().fold(0, u128::saturating_add)
    }
}
