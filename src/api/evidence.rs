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
use super::mode::{AnswerMode, RandomSource};
use super::prepare::PreparedQuestion;
use super::question::{Question, Report};
use super::supplied_counts::tally_supplied_graphs;
use crate::enumerate::Query;
use crate::random::{Hits, Null, Population, ShuffleTally};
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
        baseline: Baseline,
        /// The false discovery rate by which the rows of a census are to be filtered.
        fdr: Option<f64>,
    },
    /// For each size, the number of draws and the weighted tally of the graphlets that they found.
    Draws(Vec<Hits>),
}

/// What the random graphs of a comparison were.
#[derive(Clone, Copy, Debug)]
pub enum Baseline {
    /// Shuffles of the null model `null`, which kept the groups of the vertices if the graph `has_groups`.
    Shuffled { null: Null, has_groups: bool },
    /// Graphs that the caller supplied.
    Supplied,
}

impl Baseline {
    /// Says what the random graphs have in common with the real one, whose shapes have this `legend`. The text follows a
    /// number, as in "100 graphs with the same degrees".
    fn describe(self, legend: &Legend) -> String {
        let Self::Shuffled { null, has_groups } = self else { return "supplied graphs".into() };
        if null == Null::Colors {
            return "graphs with the same edges and shuffled colours".into();
        }
        let vertex_colors = legend.palette.vertices.is_some();
        let distinctions = [
            (legend.palette.edges.is_some(), "in each edge colour"),
            (vertex_colors, "to each vertex colour"),
            (has_groups, "to each group"),
        ];
        let distinctions =
            Vec::from_iter(distinctions.into_iter().filter_map(|(applies, name)| applies.then_some(name)));
        let mut kept = String::from("graphs with the same degrees");
        if !distinctions.is_empty() {
            kept += &format!(" {}", distinctions.join(" and "));
        }
        let separator = if distinctions.is_empty() { " and" } else { ", and the same" };
        // A graph with two sides has no triangles, so its degrees fix its triads.
        match (legend.has_sides, null) {
            (true, _) => format!("{kept}{separator} sides"),
            (false, Null::Triads) => format!("{kept}{separator} triads"),
            _ => kept,
        }
    }
}

impl Question {
    /// Returns whether the question's counts or census are computed from [`Evidence`].
    pub(crate) fn is_estimated_or_shuffled(&self) -> bool {
        matches!(self.mode(), AnswerMode::Estimated { .. } | AnswerMode::Compared { .. })
    }

    /// Runs this shard's part of the draws or the shuffles. Validation allows only `Counts` and `Census` as `report`.
    ///
    /// # Panics
    ///
    /// If the question is valid, but neither estimated nor shuffled.
    pub(crate) fn evidence(&self, report: Report, graph: &Graph) -> Result<Evidence, Error> {
        let prepared = self.prepare(report, graph)?;
        let observations = match self.mode() {
            AnswerMode::Compared { source, fdr } => {
                self.count_in_random_graphs(graph, &prepared, report, (source, fdr))?
            }
            AnswerMode::Estimated { draws } => self.draw_graphlets(&prepared, report, draws)?,
            AnswerMode::Exact | AnswerMode::Sampled { .. } => {
                unreachable!("only an estimated or shuffled question has evidence")
            }
        };
        Ok(Evidence { sizes: self.sizes.clone(), legend: prepared.legend(), observations })
    }

    /// Computes `report` exactly, first in the real graph and then in each of this shard's random graphs. The tally has
    /// every shape that occurs in any of them.
    fn count_in_random_graphs(
        &self,
        graph: &Graph,
        prepared: &PreparedQuestion,
        report: Report,
        (source, fdr): (RandomSource, Option<f64>),
    ) -> Result<Observations, Error> {
        // The real graph takes as much of the progress bar as one shuffle. The number of supplied graphs is not known in
        // advance, so they make no progress.
        let real_fraction = match source {
            RandomSource::Shuffles { count, .. } => 1.0 / (1.0 + count as f64),
            RandomSource::Supplied => 0.0,
        };
        // Every shard counts the real graph in full.
        let real_context = prepared.context.progress_slice(0.0, real_fraction).unsharded();
        let real_counts =
            prepared.count_rows(report, prepared.graph, real_context).map_err(Error::from_engine_failure)?;

        let RandomSource::Shuffles { count: shuffles, null } = source else {
            let graphs = self.against.as_ref().expect("`Question::against` sets the graphs with the mode");
            let (by_size, shuffles) = tally_supplied_graphs(prepared, (report, &real_counts), graphs)?;
            return Ok(Observations::Shuffles { by_size, shuffles, baseline: Baseline::Supplied, fdr });
        };
        let model = graph.null_model(self.directed, null, prepared.context)?;
        let context = prepared.context.progress_slice(real_fraction, 1.0);
        let counter = &|shuffled: &_, context: RunContext| prepared.count_rows(report, shuffled, context);
        let by_size = random::tally_shuffles(&model, &real_counts, counter, (shuffles, self.seed), context)
            .map_err(Error::from_engine_failure)?;
        let baseline = Baseline::Shuffled { null, has_groups: graph.inner.groups().is_some() };
        Ok(Observations::Shuffles { by_size, shuffles, baseline, fdr })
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
            Observations::Shuffles { by_size, shuffles, baseline, fdr } => {
                let compare_size = |(k, trials): (usize, ShuffleTally)| compare_shapes(k, &trials, shuffles);
                let by_size = self.sizes.zip(by_size).map(compare_size).collect::<anyhow::Result<_>>()?;
                let random_graphs = (shuffles, baseline.describe(&self.legend));
                let mut census = Census::from_shuffles(by_size, self.legend, random_graphs);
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
