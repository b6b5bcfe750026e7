//! [`Census`], the public table of how many graphlets have each *shape* (isomorphism class).
//!
//! The engines count one size at a time, into a `count::CensusTable`. This file joins those into one sorted list of
//! rows, and attaches the statistics of an estimate, or of a comparison with *shuffles* (random graphs of a null
//! model). A census is built when a question is answered, and again by `graphlets merge` from saved files.

use std::cmp::Reverse;
use std::ops::RangeInclusive;
use std::sync::Arc;

use anyhow::Result;
use foldhash::HashMap;

use crate::count;
use crate::diagnostic::message;
use crate::graph::Palette;
use crate::numeric::CompactSort;
use crate::random::{Estimates, Significance, false_discovery_rates};
use crate::run::RunContext;
use crate::shape::{ColoredShape, Shape};

/// A z-score is unreliable if both the real count and the mean count in the shuffles are below this.
pub const MIN_RELIABLE_COUNT: u8 = 5;

/// A reader would take a z-score above this as significant, so an unreliable one deserves a note.
const NOTABLE_Z_SCORE: f64 = 2.0;

/// The relative slack that lets a q-value equal to the false discovery rate pass despite rounding errors.
const FDR_TOLERANCE: f64 = 1e-12;

/// The number of graphlets of each shape (isomorphism class), as returned by
/// [`Question::census`](crate::Question::census).
///
/// A shape has a row if it occurs in the graph, or in one of the question's [shuffles](crate::Question::shuffles).
#[derive(Clone, Debug)]
pub struct Census {
    /// In the order that [`Census::rows`] documents.
    rows: Vec<CensusRow>,
    pub(crate) legend: Legend,
    /// If the rows have significances: the number of random graphs, and words that say what they are.
    pub(crate) shuffles: Option<(u64, String)>,
    /// The false discovery rate by which the rows were filtered, if they were.
    pub(crate) fdr: Option<f64>,
    /// Whether the counts are estimates, and so have confidence intervals.
    pub(crate) is_estimate: bool,
}

/// What a writer needs, beside the shapes of a table, to name and draw those shapes.
#[derive(Clone, Debug, Default)]
pub struct Legend {
    /// Whether the shapes have edge directions.
    pub is_directed: bool,
    /// The names of the colours. Empty if the shapes have none.
    pub palette: Arc<Palette>,
    /// Whether a picture labels each vertex of a shape with its role, which is its class under automorphisms.
    pub shows_roles: bool,
    /// Whether the graph is bipartite with known sides, which a picture draws in two rows.
    pub has_sides: bool,
}

/// One shape of a [`Census`], with its count and statistics.
#[derive(Clone, Debug)]
pub struct CensusRow {
    k: usize,
    pub(crate) colored_shape: ColoredShape,
    /// The names of the colours, shared by all rows.
    palette: Arc<Palette>,
    count: u128,
    /// The sum of the counts of all shapes of size `k`.
    size_total: u128,
    /// `None` in a plain exact census. Boxed to keep rows small, since a coloured census can have very many.
    statistics: Option<Box<RowStatistics>>,
}

#[derive(Clone, Debug)]
pub enum RowStatistics {
    /// The count is exact, and was compared with shuffles. `q` is set if a false discovery rate was given.
    Shuffled { significance: Significance, q: Option<f64> },
    /// The count is an estimate, with this 95% confidence interval.
    Estimated { low: u128, high: u128 },
}

/// The census of one size, compared with shuffles.
pub(super) struct ShuffledCensus {
    pub k: usize,
    /// The counts in the real graph.
    pub real: count::CensusTable,
    /// One entry for each shape that occurs in the real graph or in a shuffle, in any order.
    pub significances: Vec<(ColoredShape, Significance)>,
}

impl Census {
    /// Joins exact censuses into one table. `by_size` pairs each size with its census, and must ascend by size.
    pub(crate) fn new(by_size: Vec<(usize, count::CensusTable)>, legend: Legend) -> Self {
        let mut rows = Vec::with_capacity(by_size.iter().map(|(_, census)| census.iter().len()).sum());
        for (k, census) in by_size {
            let size_total = census.total();
            // `into_rows` sorts the shapes of one size as `Census::rows` documents.
            let sorted_counts = census.into_rows().into_iter();
            rows.extend(
                sorted_counts.map(|(shape, count)| CensusRow::new(k, shape, count, size_total, &legend)),
            );
        }
        Self { rows, legend, shuffles: None, fdr: None, is_estimate: false }
    }

    /// Builds a table of rounded estimates with their confidence intervals. `by_size` must ascend by size.
    ///
    /// Fails if a number does not fit in 128 bits.
    pub(super) fn from_estimates(by_size: Vec<(usize, Estimates)>, legend: Legend) -> Result<Self> {
        let mut censuses = Vec::new();
        // One map serves all sizes, because a shape has only one size.
        let mut intervals = HashMap::default();
        for (k, estimates) in by_size {
            let mut census = count::CensusTable::default();
            for (shape, estimate) in estimates.shapes {
                let [count, low, high] = estimate.rounded()?;
                census.add(shape, count)?;
                intervals.insert(shape, RowStatistics::Estimated { low, high });
            }
            censuses.push((k, census));
        }
        let mut census = Self { is_estimate: true, ..Self::new(censuses, legend) };
        for row in &mut census.rows {
            row.statistics = intervals.remove(&row.colored_shape).map(Box::new);
        }
        Ok(census)
    }

    /// Builds a table with a row for each shape that has a significance, even if its real count is 0. `shuffles` is
    /// the number of random graphs, and words that say what they are.
    pub(super) fn from_shuffles(
        by_size: Vec<ShuffledCensus>,
        legend: Legend,
        shuffles: (u64, String),
    ) -> Self {
        let mut rows = Vec::new();
        for ShuffledCensus { k, real, significances } in by_size {
            rows.extend(significances.into_iter().map(|(shape, significance)| {
                (k, shape, real.get(shape), Some(RowStatistics::Shuffled { significance, q: None }))
            }));
        }
        Self { shuffles: Some(shuffles), ..Self::from_rows(rows, legend) }
    }

    /// Builds a table from the size, shape, count and statistics of each row, in any order. The caller sets `shuffles`
    /// and `fdr`.
    pub(crate) fn from_rows(
        cells: Vec<(usize, ColoredShape, u128, Option<RowStatistics>)>,
        legend: Legend,
    ) -> Self {
        let is_estimate =
            cells.iter().any(|(.., statistics)| matches!(statistics, Some(RowStatistics::Estimated { .. })));
        let mut size_totals = HashMap::<usize, u128>::default();
        for &(k, _, count, _) in &cells {
            let total = size_totals.entry(k).or_default();
            *total = total.saturating_add(count);
        }
        let mut rows = Vec::from_iter(cells.into_iter().map(|(k, shape, count, statistics)| CensusRow {
            statistics: statistics.map(Box::new),
            ..CensusRow::new(k, shape, count, size_totals[&k], &legend)
        }));
        rows.compact_sort_by_key(|row| (row.k, Reverse(row.count), row.colored_shape.sort_key()));
        Self { rows, legend, shuffles: None, fdr: None, is_estimate }
    }

    /// Gives each row its Benjamini-Hochberg q-value among the rows of its size, and drops the rows where that exceeds
    /// `rate`. The rows must have been compared with `shuffles` shuffles, and `rate` must be in (0, 1].
    ///
    /// Sends a note to `context` for each size at which no row passes because there were too few shuffles.
    pub(super) fn filter_by_false_discovery_rate(&mut self, rate: f64, shuffles: u64, context: RunContext) {
        let p_value =
            |row: &CensusRow| row.significance().map_or(1.0, |significance| significance.two_sided_p());
        let passes = |q: f64| q <= rate * (1.0 + FDR_TOLERANCE);
        // The two-sided p-value of a count that is more extreme than in every shuffle.
        let smallest_possible_p = 2.0 / (shuffles as f64 + 1.0);

        for rows in self.rows.chunk_by_mut(|a, b| a.k == b.k) {
            let q_values = false_discovery_rates(&Vec::from_iter(rows.iter().map(p_value)));
            let is_limited_by_shuffles =
                !passes(smallest_possible_p) || rows.iter().any(|row| p_value(row) <= smallest_possible_p);
            if is_limited_by_shuffles && !q_values.iter().copied().any(passes) {
                // A single row at the smallest p-value has q = rows * 2 / (shuffles + 1).
                let needed = (2.0 * rows.len() as f64 / rate).ceil();
                context.note(message!(
                    "{shuffles} shuffles are too few for any row of k = {k} to pass {--fdr}; with {needed}, \
                     even a single one can",
                    shuffles,
                    k = rows[0].k,
                    needed,
                ));
            }
            for (row, q) in rows.iter_mut().zip(q_values) {
                row.statistics = row
                    .significance()
                    .map(|significance| Box::new(RowStatistics::Shuffled { significance, q: Some(q) }));
            }
        }
        self.rows.retain(|row| row.q().is_some_and(passes));
        self.fdr = Some(rate);
    }

    /// Sends a note to `context` if the largest z-score looks significant, but belongs to a very rare shape.
    pub(super) fn note_unreliable_top_z_score(&self, context: RunContext) {
        let scored_rows = self.rows.iter().filter_map(|row| Some((row.significance()?.z()?, row)));
        if let Some((z, row)) = scored_rows.max_by(|(a, _), (b, _)| a.total_cmp(b))
            && z > NOTABLE_Z_SCORE
            && row.is_too_rare()
        {
            context.note(message!(
                "the largest z, {z} for the shape {shape}, rests on a count of {count}, which is too small \
                 to judge; go by its p-values",
                z = format!("{z:.1}"),
                shape = row.shape().to_string(),
                count = row.count,
            ));
        }
    }

    /// Returns the rows by ascending size, and within a size by descending count. Ties are ordered by the shape's
    /// graph6 or digraph6 string, and then by its colours.
    pub fn rows(&self) -> impl ExactSizeIterator<Item = &CensusRow> + DoubleEndedIterator + Clone {
        self.rows.iter()
    }

    /// Returns the sum of all counts, saturating at `u128::MAX`.
    pub(crate) fn total_graphlets(&self) -> u128 {
        self.rows().map(CensusRow::count).fold(0, u128::saturating_add)
    }
}

impl CensusRow {
    fn new(k: usize, shape: ColoredShape, count: u128, size_total: u128, legend: &Legend) -> Self {
        Self {
            k,
            colored_shape: shape,
            palette: Arc::clone(&legend.palette),
            count,
            size_total,
            statistics: None,
        }
    }

    /// Returns a row for the one-vertex shape with the count 0. A writer uses it when an empty census needs a row.
    pub(crate) fn placeholder(is_directed: bool) -> Self {
        Self::new(1, Shape::single_vertex(is_directed).into(), 0, 0, &Legend::default())
    }

    /// Returns the size of the shape: its number of vertices or of edges, depending on the [`Kind`](crate::Kind).
    pub fn k(&self) -> usize {
        self.k
    }

    /// Returns the shape without its colours. In a coloured census, several rows can have the same one.
    pub fn shape(&self) -> Shape {
        self.colored_shape.shape
    }

    /// Returns the colour of each vertex of the shape, or `None` if the graph has no vertex colours.
    ///
    /// Automorphisms of the shape can make several colourings equivalent. The row has the one that sorts first, by
    /// vertex colours and then by edge colours.
    pub fn vertex_colors(&self) -> Option<Vec<&str>> {
        let [vertex_colors, _] = self.colored_shape.color_names(&self.palette);
        vertex_colors
    }

    /// Returns the colour of each of the shape's [edges](Shape::edges), or `None` if the graph has no edge colours.
    pub fn edge_colors(&self) -> Option<Vec<&str>> {
        let [_, edge_colors] = self.colored_shape.color_names(&self.palette);
        edge_colors
    }

    /// Returns the number of graphlets that have this shape and these colours.
    pub fn count(&self) -> u128 {
        self.count
    }

    /// Returns the count as a fraction, from 0 to 1, of all counted graphlets of the same size.
    pub fn share(&self) -> f64 {
        self.count as f64 / self.size_total.max(1) as f64
    }

    /// Returns the 95% confidence interval of the count, or `None` unless it is an
    /// [estimate](crate::Question::estimate).
    pub fn interval(&self) -> Option<RangeInclusive<u128>> {
        match *self.statistics.as_deref()? {
            RowStatistics::Estimated { low, high } => Some(low..=high),
            RowStatistics::Shuffled { .. } => None,
        }
    }

    /// Returns how the count compares with random graphs, or `None` unless the question has
    /// [shuffles](crate::Question::shuffles).
    pub fn significance(&self) -> Option<Significance> {
        match *self.statistics.as_deref()? {
            RowStatistics::Shuffled { significance, .. } => Some(significance),
            RowStatistics::Estimated { .. } => None,
        }
    }

    /// Returns the q-value: the smallest false discovery rate at which this row is significant among the rows of its
    /// size, by the method of Benjamini and Hochberg. Returns `None` unless the question has a
    /// [false discovery rate](crate::Question::fdr).
    pub fn q(&self) -> Option<f64> {
        match *self.statistics.as_deref()? {
            RowStatistics::Shuffled { q, .. } => q,
            RowStatistics::Estimated { .. } => None,
        }
    }

    /// Returns whether the shape is so rare, both in the graph and in the shuffles, that its z-score is unreliable.
    /// Always `false` without shuffles.
    pub(crate) fn is_too_rare(&self) -> bool {
        self.count < MIN_RELIABLE_COUNT.into()
            && self
                .significance()
                .is_some_and(|significance| significance.random_mean() < MIN_RELIABLE_COUNT.into())
    }
}
