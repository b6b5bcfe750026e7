//! The counts and the censuses that answer a question.

use std::cmp::Reverse;
use std::ops::RangeInclusive;
use std::sync::Arc;

use anyhow::Result;
use foldhash::HashMap;

use crate::graph::Palette;
use crate::random::{Estimates, Significance};
use crate::shape::{Motif, Shape};
use crate::tally;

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

    pub(super) fn with_chance(self, chance: Option<Vec<Significance>>) -> Self {
        Self { chance, ..self }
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

/// The number of graphlets of each shape that occurs.
#[derive(Clone, Debug)]
pub struct Census {
    rows: Vec<CensusRow>,
    pub(crate) legend: Legend,
    pub(crate) shuffles: Option<u64>,
    pub(crate) is_estimate: bool,
}

/// What tells the shapes of a table apart.
#[derive(Clone, Debug, Default)]
pub struct Legend {
    pub is_directed: bool,
    pub palette: Arc<Palette>,
    /// Whether a picture numbers their vertices by role.
    pub shows_roles: bool,
}

/// A shape in a [`Census`].
#[derive(Clone, Debug)]
pub struct CensusRow {
    k: usize,
    pub(crate) motif: Motif,
    palette: Arc<Palette>,
    count: u128,
    /// Of all shapes of this size.
    total: u128,
    chance: Option<Box<Chance>>,
}

#[derive(Clone, Debug)]
enum Chance {
    Significance(Significance),
    Interval([u128; 2]),
}

impl Census {
    /// The censuses of ascending sizes, as one.
    pub(crate) fn new(by_size: Vec<(usize, tally::Census)>, legend: Legend) -> Self {
        let mut rows = Vec::with_capacity(by_size.iter().map(|(_, census)| census.iter().len()).sum());
        for (k, census) in by_size {
            let total = census.total();
            rows.extend(
                census
                    .into_rows()
                    .into_iter()
                    .map(|(motif, count)| CensusRow::new(k, motif, [count, total], &legend)),
            );
        }
        Self { rows, legend, shuffles: None, is_estimate: false }
    }

    /// The same from estimates.
    pub(super) fn estimated(by_size: Vec<(usize, Estimates)>, legend: Legend) -> Result<Self> {
        let (mut censuses, mut intervals) = (Vec::new(), HashMap::default());
        for (k, estimates) in by_size {
            let mut census = tally::Census::default();
            for (motif, estimate) in estimates.shapes {
                let [count, low, high] = estimate.rounded()?;
                census.add(motif, count)?;
                intervals.insert(motif, Chance::Interval([low, high]));
            }
            censuses.push((k, census));
        }
        let mut census = Self { is_estimate: true, ..Self::new(censuses, legend) };
        census.rows.iter_mut().for_each(|row| row.chance = intervals.remove(&row.motif).map(Box::new));
        Ok(census)
    }

    /// The same with a row for every shape that has a significance.
    pub(super) fn compared(
        by_size: impl Iterator<Item = ((usize, tally::Census), HashMap<Motif, Significance>)>,
        legend: Legend,
        shuffles: u64,
    ) -> Self {
        let mut rows = Vec::new();
        for ((k, census), chance) in by_size {
            let row = |(motif, significance)| CensusRow {
                chance: Some(Box::new(Chance::Significance(significance))),
                ..CensusRow::new(k, motif, [census.get(motif), census.total()], &legend)
            };
            rows.extend(chance.into_iter().map(row));
        }
        rows.sort_by_cached_key(|row| (row.k, Reverse(row.count), row.motif.sort_key()));
        Self { rows, legend, shuffles: Some(shuffles), is_estimate: false }
    }

    /// The shapes by size, then most frequent first, then by their strings, then by their colours.
    pub fn rows(&self) -> impl ExactSizeIterator<Item = &CensusRow> + DoubleEndedIterator + Clone {
        self.rows.iter()
    }

    /// The graphlets of all sizes, or the largest number if they are more.
    pub(crate) fn graphlets(&self) -> u128 {
        self.rows().map(CensusRow::count).fold(0, u128::saturating_add)
    }
}

impl CensusRow {
    fn new(k: usize, motif: Motif, [count, total]: [u128; 2], legend: &Legend) -> Self {
        Self { k, motif, palette: Arc::clone(&legend.palette), count, total, chance: None }
    }

    /// The row that counts no single vertex.
    pub(crate) fn nothing(is_directed: bool) -> Self {
        Self::new(1, Shape::vertex(is_directed).into(), [0; 2], &Legend::default())
    }

    /// The size: the shape's vertices or edges, by the kind of graphlet.
    pub fn k(&self) -> usize {
        self.k
    }

    /// The shape.
    pub fn shape(&self) -> Shape {
        self.motif.shape
    }

    /// The colours of the shape's vertices in their order, if the graph's have any. Of the colourings that the shape's
    /// symmetries make equal, it is the one that sorts first: by these colours, and then by those of the edges.
    pub fn vertex_colors(&self) -> Option<Vec<&str>> {
        let [vertices, _] = self.motif.color_names(&self.palette);
        vertices
    }

    /// The colours of its [edges](Shape::edges) in their order, if the graph's have any.
    pub fn edge_colors(&self) -> Option<Vec<&str>> {
        let [_, edges] = self.motif.color_names(&self.palette);
        edges
    }

    /// The number of graphlets that have it.
    pub fn count(&self) -> u128 {
        self.count
    }

    /// Their part of all graphlets of that size in the census.
    pub fn share(&self) -> f64 {
        self.count as f64 / self.total.max(1) as f64
    }

    /// The 95% interval of the count, if that is an [estimate](crate::Question::estimate).
    pub fn interval(&self) -> Option<RangeInclusive<u128>> {
        match self.chance.as_deref()? {
            &Chance::Interval([low, high]) => Some(low..=high),
            Chance::Significance(_) => None,
        }
    }

    /// How the count compares with chance, if the question has [shuffles](crate::Question::shuffles).
    pub fn significance(&self) -> Option<Significance> {
        match self.chance.as_deref()? {
            &Chance::Significance(significance) => Some(significance),
            Chance::Interval(_) => None,
        }
    }
}
