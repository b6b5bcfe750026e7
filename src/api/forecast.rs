//! Predicts the total number of graphlets that a long run will report.
//!
//! The command's progress display calls this while the run goes on, to turn the graphlets found so far into a fraction
//! and a time remaining. The prediction is an ordinary estimate from random draws, on one thread. A *graphlet* is a
//! connected subgraph of size k, and a *report* is a kind of answer, such as a listing or a table.

use super::graph::Graph;
use super::question::{Question, Report};
use crate::enumerate::Kind;
use crate::memory::available_memory;
use crate::run::Monitor;

/// The number of random draws for each size. On most graphs, this gives an error of a few percent within a second.
const DRAWS: u64 = 1 << 19;

/// The approximate peak memory of an estimate, for each edge of the graph.
const ESTIMATE_BYTES_PER_EDGE: usize = 300;

/// The available memory must be this many times that of the estimate, so that most of it is left to the run itself.
const MEMORY_HEADROOM: usize = 4;

impl Question {
    /// Returns the approximate number of graphlets that computing `report` will add to the progress counter.
    ///
    /// Returns `None` if no cheap and reliable estimate exists, or if `monitor` is cancelled meanwhile.
    pub(crate) fn forecast(&self, report: Report, graph: &Graph, monitor: &Monitor) -> Option<f64> {
        if let Some(sample_size) = self.mode().sample_size() {
            return Some(sample_size as f64 * self.possible_sizes(graph).count() as f64);
        }
        let is_table_of_selected_shapes = !self.shapes.is_empty() && report != Report::Listing;
        if self.is_estimated_or_shuffled()
            || self.pattern.is_some()
            || is_table_of_selected_shapes
            || MEMORY_HEADROOM * ESTIMATE_BYTES_PER_EDGE * graph.edge_count() > available_memory()
        {
            return None;
        }

        let estimate = self.workload(report).estimate(true).draws(DRAWS).threads(1).monitor(monitor);
        let counts = estimate.counts(graph).ok()?;
        // The estimate is trusted if, at the largest size that has graphlets, its interval stays above half its value.
        let (largest_size, count) = counts.iter().filter(|&(_, count)| count > 0).last()?;
        if *counts.interval(largest_size)?.start() < count / 2 {
            return None;
        }
        // A shard does one of `shard.count` roughly equal parts of the job.
        let total = counts.total_graphlets() as f64 / f64::from(self.shard.count);
        Some(self.limit.map_or(total, |limit| total.min(limit as f64)))
    }

    /// Returns a question about the graphlets on which computing `report` spends its time, without any shard or limit.
    fn workload(&self, report: Report) -> Self {
        let unfiltered = match (report, self.kind) {
            // A census (the count of each shape) of k edges is derived from the induced subgraphs that those edges
            // span, and most of its time goes to the largest, which have k + 1 vertices.
            (Report::Census, Kind::Edge | Kind::Tree) => {
                Self::with_sizes(Kind::Vertex, self.sizes.start() + 1..=self.sizes.end() + 1)
            }
            _ => Self::with_sizes(self.kind, self.sizes.clone()),
        };
        Self {
            containing: self.containing.clone(),
            shapes: self.shapes.clone(),
            directed: self.directed,
            ..unfiltered
        }
    }
}
