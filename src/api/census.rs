//! The census that answers a question.

use std::cmp::Reverse;
use std::ops::RangeInclusive;
use std::sync::Arc;

use anyhow::Result;
use foldhash::HashMap;

use crate::count;
use crate::graph::Palette;
use crate::numeric::CompactSort;
use crate::random::{Estimates, Null, Significance, false_discovery_rates};
use crate::run::RunContext;
use crate::shape::{ColoredShape, Shape};

/// A count below this is too small to judge.
pub const RARE: u8 = 5;

/// The number of graphlets of each shape that occurs.
#[derive(Clone, Debug)]
pub struct Census {
    rows: Vec<CensusRow>,
    pub(crate) legend: Legend,
    pub(crate) shuffles: Option<(u64, Null)>,
    /// The false discovery rate that its rows are within.
    pub(crate) fdr: Option<f64>,
    pub(crate) is_estimate: bool,
}

/// What tells the shapes of a table apart.
#[derive(Clone, Debug, Default)]
pub struct Legend {
    pub is_directed: bool,
    pub palette: Arc<Palette>,
    /// Whether a picture numbers their vertices by role.
    pub shows_roles: bool,
    /// Whether the graph has two sides, which a picture draws in two rows.
    pub has_sides: bool,
}

/// A shape in a [`Census`].
#[derive(Clone, Debug)]
pub struct CensusRow {
    k: usize,
    pub(crate) motif: ColoredShape,
    palette: Arc<Palette>,
    count: u128,
    /// Of all shapes of this size.
    total: u128,
    chance: Option<Box<Chance>>,
}

#[derive(Clone, Debug)]
enum Chance {
    /// With its q, if that is asked for.
    Significance(Significance, Option<f64>),
    Interval([u128; 2]),
}

impl Census {
    /// The censuses of ascending sizes, as one.
    pub(crate) fn new(by_size: Vec<(usize, count::Census)>, legend: Legend) -> Self {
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
        Self { rows, legend, shuffles: None, fdr: None, is_estimate: false }
    }

    /// The same from estimates.
    pub(super) fn estimated(by_size: Vec<(usize, Estimates)>, legend: Legend) -> Result<Self> {
        let (mut censuses, mut intervals) = (Vec::new(), HashMap::default());
        for (k, estimates) in by_size {
            let mut census = count::Census::default();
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
        by_size: impl Iterator<Item = ((usize, count::Census), HashMap<ColoredShape, Significance>)>,
        legend: Legend,
        shuffles: (u64, Null),
    ) -> Self {
        let mut rows = Vec::new();
        for ((k, census), chance) in by_size {
            let row = |(motif, significance)| CensusRow {
                chance: Some(Box::new(Chance::Significance(significance, None))),
                ..CensusRow::new(k, motif, [census.get(motif), census.total()], &legend)
            };
            rows.extend(chance.into_iter().map(row));
        }
        rows.compact_sort_by_key(|row| (row.k, Reverse(row.count), row.motif.sort_key()));
        Self { rows, legend, shuffles: Some(shuffles), fdr: None, is_estimate: false }
    }

    /// Keeps the rows within a false discovery `rate`, and notes what a reader of its statistics should know.
    pub(super) fn judged(mut self, rate: Option<f64>, context: RunContext) -> Self {
        let shuffles = self.shuffles.map_or(0, |(shuffles, _)| shuffles);
        let p = |row: &CensusRow| row.significance().map_or(1.0, |chance| chance.p());
        if let Some(rate) = rate {
            // A q that is just the rate must not fail by its rounding.
            let (passes, least_p) = (|q: f64| q <= rate * (1.0 + 1e-12), 2.0 / (shuffles as f64 + 1.0));
            for rows in self.rows.chunk_by_mut(|a, b| a.k == b.k) {
                let q = false_discovery_rates(&Vec::from_iter(rows.iter().map(p)));
                let is_limited = !passes(least_p) || rows.iter().any(|row| p(row) <= least_p);
                if is_limited && !q.iter().copied().any(passes) {
                    let (k, needed) = (rows[0].k, (2.0 * rows.len() as f64 / rate).ceil());
                    context.note(format!("{shuffles} shuffles are too few for any row of k = {k} to pass --fdr; with {needed}, even a single one can").into());
                }
                for (row, q) in rows.iter_mut().zip(q) {
                    row.chance =
                        row.significance().map(|chance| Box::new(Chance::Significance(chance, Some(q))));
                }
            }
            self.rows.retain(|row| row.q().is_some_and(passes));
        }
        let scored = self.rows.iter().filter_map(|row| Some((row.significance()?.z()?, row)));
        if let Some((z, row)) =
            scored.max_by(|a, b| a.0.total_cmp(&b.0)).filter(|(z, row)| *z > 2.0 && row.is_too_rare())
        {
            context.note(format!("the largest z, {z:.1} for the shape {}, rests on a count of {}, which is too small to judge; go by its p-values", row.shape(), row.count).into());
        }
        Self { fdr: rate, ..self }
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
    fn new(k: usize, motif: ColoredShape, [count, total]: [u128; 2], legend: &Legend) -> Self {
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
            Chance::Significance(..) => None,
        }
    }

    /// How the count compares with chance, if the question has [shuffles](crate::Question::shuffles).
    pub fn significance(&self) -> Option<Significance> {
        match self.chance.as_deref()? {
            &Chance::Significance(significance, _) => Some(significance),
            Chance::Interval(_) => None,
        }
    }

    /// The least false discovery rate at which it passes among the rows of its size, if the question has [one](crate::Question::fdr).
    pub fn q(&self) -> Option<f64> {
        if let &Chance::Significance(_, q) = self.chance.as_deref()? { q } else { None }
    }

    /// Whether it occurs too seldom, both in the graph and by chance, for its z to mean much.
    pub(crate) fn is_too_rare(&self) -> bool {
        self.count < RARE.into()
            && self.significance().is_some_and(|chance| chance.random_mean() < RARE.into())
    }
}
