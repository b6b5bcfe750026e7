//! Answers that involve randomness: estimates, and comparisons with *shuffles* (random graphs of a null model).
//!
//! Both are computed in two steps:
//!
//! 1. [`Question::evidence`] makes the random draws, or counts in the shuffles. It returns [`Evidence`]: raw sums.
//! 2. [`Evidence::counts`] or [`Evidence::census`] turns the sums into confidence intervals, z-scores and p-values.
//!
//! The steps are separate because the sums of several *shards* (parts of one job) can be added, while their statistics
//! cannot. A shard saves its evidence to a file, and `graphlets merge` adds up the files and runs step 2.
//!
//! A *census* has one count for each *shape* (isomorphism class) of graphlet.

use std::ops::RangeInclusive;

use super::census::{Census, Legend, ShuffledCensus};
use super::counts::Counts;
use super::error::Error;
use super::graph::Graph;
use super::mode::{AnswerMode, ShuffleSettings};
use super::prepare::PreparedQuestion;
use super::question::{Question, Report};
use crate::enumerate::Query;
use crate::random::{CountRows, GraphCounter, Hits, Null, Population, ShuffleTally};
use crate::run::RunContext;
use crate::{count, random};

/// The raw sums from which an estimate, or a comparison with shuffles, is computed.
pub struct Evidence {
    /// The requested sizes. The observations start at the smallest, and may omit sizes too large for the graph.
    pub sizes: RangeInclusive<usize>,
    /// What a writer needs to name and draw the shapes.
    pub legend: Legend,
    pub observations: Observations,
}

/// What the shuffles or the random draws have shown, with one entry for each size.
pub enum Observations {
    Shuffles {
        /// For each size, a map from a shape to its count in the real graph and the sums of its counts in the
        /// shuffles. The matches of a pattern have the single key `None`.
        by_size: Vec<ShuffleTally>,
        /// The number of shuffles in all shards together, at least 1.
        shuffles: u64,
        /// The null model.
        null: Null,
        /// The false discovery rate by which the rows of a census are to be filtered.
        fdr: Option<f64>,
    },
    /// For each size, the number of draws and the weighted tally of the graphlets that they found.
    Draws(Vec<Hits>),
}

impl Question {
    /// Returns whether the question's counts or census are computed from [`Evidence`].
    pub(crate) fn is_estimated_or_shuffled(&self) -> bool {
        matches!(self.mode(), AnswerMode::Estimated { .. } | AnswerMode::Shuffled(_))
    }

    /// Runs this shard's part of the draws or the shuffles. Validation allows only `Counts` and `Census` as `report`.
    ///
    /// # Panics
    ///
    /// If the question is valid, but neither estimated nor shuffled.
    pub(crate) fn evidence(&self, report: Report, graph: &Graph) -> Result<Evidence, Error> {
        let prepared = self.prepare(report, graph)?;
        let observations = match self.mode() {
            AnswerMode::Shuffled(settings) => self.count_in_shuffles(graph, &prepared, report, settings)?,
            AnswerMode::Estimated { draws } => self.draw_graphlets(&prepared, report, draws)?,
            AnswerMode::Exact | AnswerMode::Sampled { .. } => {
                unreachable!("only an estimated or shuffled question has evidence")
            }
        };
        Ok(Evidence { sizes: self.sizes.clone(), legend: prepared.legend(), observations })
    }

    /// Computes `report` exactly, first in the real graph and then in each of this shard's shuffles.
    fn count_in_shuffles(
        &self,
        graph: &Graph,
        prepared: &PreparedQuestion,
        report: Report,
        ShuffleSettings { count: shuffles, null, fdr }: ShuffleSettings,
    ) -> Result<Observations, Error> {
        // For each size, returns a row for each shape of a census, or one row without a shape for a total.
        let counter: &GraphCounter = &|graph, context| {
            if report == Report::Census {
                let shape_rows = |census: count::CensusTable| {
                    CountRows::from_iter(census.iter().map(|(shape, count)| (Some(shape), count)))
                };
                Ok(prepared.exact_censuses(graph, context)?.into_iter().map(shape_rows).collect())
            } else {
                let totals = prepared.exact_counts(graph, context)?;
                Ok(totals.into_iter().map(|total| vec![(None, total)]).collect())
            }
        };
        // The real graph takes as much of the progress bar as one shuffle. Every shard counts it in full.
        let real_fraction = 1.0 / (1.0 + shuffles as f64);
        let real_context = prepared.context.progress_slice(0.0, real_fraction).unsharded();
        let real_counts = counter(prepared.graph, real_context).map_err(Error::from_engine_failure)?;

        let model = graph.null_model(self.directed, null, prepared.context)?;
        let shuffle_context = prepared.context.progress_slice(real_fraction, 1.0);
        // The tally has every shape that occurs in the real graph or in one of this shard's shuffles.
        let by_size =
            random::tally_shuffles(&model, &real_counts, counter, (shuffles, self.seed), shuffle_context)
                .map_err(Error::from_engine_failure)?;
        Ok(Observations::Shuffles { by_size, shuffles, null, fdr })
    }

    /// Makes this shard's part of `draws` random draws for each size; with `None`, as many as it takes to know the
    /// total to within 1%.
    fn draw_graphlets(
        &self,
        prepared: &PreparedQuestion,
        report: Report,
        draws: Option<u64>,
    ) -> Result<Observations, Error> {
        let by_shape = report == Report::Census;
        let mut by_size = Vec::new();
        for k in prepared.sizes.clone() {
            let query = Query { k, ..prepared.query };
            let shapes = prepared.selection_for(query);
            let population = Population { graph: prepared.graph, query, selection: shapes.as_ref() };
            let context = prepared.context.for_size(k, prepared.sizes.clone());
            let hits = random::draw_hits(population, by_shape, (draws, self.seed), context);
            by_size.push(hits.map_err(Error::from_run_error)?);
        }
        Ok(Observations::Draws(by_size))
    }
}

impl Evidence {
    /// Computes the count of each size with its statistics. The evidence must have been gathered for `Report::Counts`.
    ///
    /// Fails if an estimate does not fit in 128 bits.
    pub fn counts(self) -> anyhow::Result<Counts> {
        match self.observations {
            Observations::Draws(by_size) => {
                Counts::from_estimates(self.sizes, &Vec::from_iter(by_size.iter().map(Hits::estimates)))
            }
            Observations::Shuffles { by_size, shuffles, .. } => {
                // Each size has exactly one entry: the total.
                let (counts, significances) = by_size
                    .iter()
                    .flat_map(ShuffleTally::values)
                    .map(|(real_count, sums)| (*real_count, sums.significance(*real_count, shuffles)))
                    .unzip();
                Ok(Counts::new(self.sizes, counts).with_significances(significances))
            }
        }
    }

    /// Computes the census with its statistics. The evidence must have been gathered for `Report::Census`. Caveats
    /// about the statistics are sent to the monitor of `context` as notes.
    ///
    /// Fails if a count does not fit in 128 bits.
    pub fn census(self, context: RunContext) -> anyhow::Result<Census> {
        match self.observations {
            Observations::Draws(by_size) => {
                let estimates = self.sizes.zip(by_size.iter().map(Hits::estimates)).collect();
                Census::from_estimates(estimates, self.legend)
            }
            Observations::Shuffles { by_size, shuffles, null, fdr } => {
                let compare_size = |(k, trials): (usize, ShuffleTally)| compare_shapes(k, &trials, shuffles);
                let by_size = self.sizes.zip(by_size).map(compare_size).collect::<anyhow::Result<_>>()?;
                let mut census = Census::from_shuffles(by_size, self.legend, shuffles, null);
                if let Some(rate) = fdr {
                    census.filter_by_false_discovery_rate(rate, shuffles, context);
                }
                census.note_unreliable_top_z_score(context);
                Ok(census)
            }
        }
    }
}

/// Splits `trials`, the tally of size `k` over all `shuffles`, into the census of the real graph and the significance
/// of each shape.
fn compare_shapes(k: usize, trials: &ShuffleTally, shuffles: u64) -> anyhow::Result<ShuffledCensus> {
    let mut real_counts = Vec::new();
    let mut significances = Vec::new();
    for (shape, (real_count, sums)) in trials {
        if let Some(shape) = *shape {
            real_counts.push((shape, *real_count));
            significances.push((shape, sums.significance(*real_count, shuffles)));
        }
    }
    Ok(ShuffledCensus { k, real: count::CensusTable::from_counts(real_counts)?, significances })
}
