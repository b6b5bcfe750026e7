//! How many graphlets a long run will have reported at its end.

use super::graph::Graph;
use super::question::{Question, Report};
use crate::enumerate::Kind;
use crate::memory::available;
use crate::run::Monitor;

/// Enough for a few percent on most graphs, in a fraction of a second.
const DRAWS: u64 = 1 << 19;

/// An estimate takes up to about this many bytes an edge, and must leave most of the memory to the run.
const BYTES_PER_EDGE: usize = 4 * 300;

impl Question {
    /// A quick estimate of that number, if there is a good one. It gives up when `monitor` is cancelled.
    pub(crate) fn forecast(&self, report: Report, graph: &Graph, monitor: &Monitor) -> Option<f64> {
        if let Some(size) = self.manner().sample() {
            return Some(size as f64 * self.possible_sizes(graph).count() as f64);
        }
        let selects_rows = !self.shapes.is_empty() && report != Report::Listing;
        if self.is_left_to_chance()
            || self.pattern.is_some()
            || selects_rows
            || BYTES_PER_EDGE * graph.edge_count() > available()
        {
            return None;
        }
        // A census of edges spends its time on that of the vertices which they can span.
        let whole = match (report, self.kind) {
            (Report::Census, Kind::Edge | Kind::Tree) => {
                Self::with_sizes(Kind::Vertex, self.sizes.start() + 1..=self.sizes.end() + 1)
            }
            _ => Self::with_sizes(self.kind, self.sizes.clone()),
        };
        let whole = Self {
            containing: self.containing.clone(),
            shapes: self.shapes.clone(),
            directed: self.directed,
            ..whole
        };
        let counts = whole.estimate(true).draws(DRAWS).threads(1).monitor(monitor).counts(graph).ok()?;
        let (k, largest) = counts.iter().filter(|&(_, count)| count > 0).last()?;
        let total = counts.graphlets() as f64 / f64::from(self.shard.count);
        (*counts.interval(k)?.start() >= largest / 2)
            .then(|| self.limit.map_or(total, |limit| total.min(limit as f64)))
    }
}
