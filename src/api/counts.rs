//! The counts that answer a question.

use std::ops::RangeInclusive;

use anyhow::Result;

use crate::random::{Estimates, Significance};

/// The number of graphlets of each size that was asked for.
#[derive(Clone, Debug)]
pub struct Counts {
    sizes: RangeInclusive<usize>,
    /// From the smallest size, as far as the graph can have any.
    counts: Vec<u128>,
    /// For each of those, if they are estimates.
    intervals: Option<Vec<RangeInclusive<u128>>>,
    /// For each of those, if they were compared with chance.
    chance: Option<Vec<Significance>>,
}

impl Counts {
    pub(super) fn new(sizes: RangeInclusive<usize>, counts: Vec<u128>) -> Self {
        Self { sizes, counts, intervals: None, chance: None }
    }

    pub(super) fn with_chance(self, chance: Vec<Significance>) -> Self {
        Self { chance: Some(chance), ..self }
    }

    /// How the count of size `k` compares with chance, if the question has a pattern and [shuffles](crate::Question::shuffles).
    pub fn significance(&self, k: usize) -> Option<Significance> {
        self.chance.as_ref()?.get(k.checked_sub(*self.sizes.start())?).copied()
    }

    pub(super) fn estimated(sizes: RangeInclusive<usize>, estimates: &[Estimates]) -> Result<Self> {
        let rounded = estimates
            .iter()
            .map(|of_size| of_size.total.rounded().map(|[count, low, high]| (count, low..=high)));
        let (counts, intervals) = rounded.collect::<Result<_>>()?;
        Ok(Self { sizes, counts, intervals: Some(intervals), chance: None })
    }

    /// The 95% interval of the count of size `k`, if that is an [estimate](crate::Question::estimate).
    pub fn interval(&self, k: usize) -> Option<RangeInclusive<u128>> {
        let intervals = self.intervals.as_ref().filter(|_| self.sizes.contains(&k))?;
        Some(intervals.get(k - self.sizes.start()).cloned().unwrap_or(0..=0))
    }

    /// The count of size `k`, if that was asked for.
    pub fn get(&self, k: usize) -> Option<u128> {
        self.sizes.contains(&k).then(|| self.counts.get(k - self.sizes.start()).copied().unwrap_or(0))
    }

    /// Each size with its count, smallest first.
    pub fn iter(&self) -> impl Iterator<Item = (usize, u128)> + '_ {
        self.sizes.clone().zip(self.counts.iter().copied().chain(std::iter::repeat(0)))
    }

    /// The graphlets of all sizes, or the largest number if they are more.
    pub(crate) fn graphlets(&self) -> u128 {
        self.counts.iter().copied().fold(0, u128::saturating_add)
    }
}
