//! Fixtures and Pearson's chi-squared test, for the tests of estimates, samples and shuffled graphs.

use crate::enumerate::Query;
use crate::graph::{Graph, MUTUAL, OUTWARD, reversed};
use crate::random::{Null, NullModel};
use crate::run::RunContext;
use crate::shape::{Selection, parse_shapes};
use crate::testing::families::Edges;

/// Returns `edges` with `offset` added to every vertex.
pub fn shifted(edges: Edges, offset: u32) -> Edges {
    edges.into_iter().map(|edge| edge.map(|vertex| vertex + offset)).collect()
}

/// Returns `arcs` and the opposite of every `step`-th of them, so that some pairs are joined both ways.
pub fn with_opposite_arcs(arcs: &[[u32; 2]], step: usize) -> Edges {
    arcs.iter().copied().chain(arcs.iter().step_by(step).map(|&[u, v]| [v, u])).collect()
}

/// Returns the selection of the undirected shapes with these `names` that have the size of `query`. A name such as
/// `path` stands for a shape of each size.
pub fn select_shapes(query: Query, names: &[&str]) -> Selection {
    let shapes = Vec::from_iter(names.iter().flat_map(|name| parse_shapes(name, false).unwrap()));
    query.applicable_shapes(&shapes[..].into())
}

/// Returns each vertex's numbers of outgoing arcs, incoming arcs, and mutual or undirected edges.
pub fn degrees(graph: &Graph) -> Vec<[usize; 3]> {
    let degrees_of = |vertex| {
        [OUTWARD, reversed(OUTWARD), MUTUAL].map(|wanted| {
            graph.neighbors_with_directions(vertex).filter(|&(_, direction)| direction == wanted).count()
        })
    };
    graph.vertices().map(degrees_of).collect()
}

/// Prepares the null model `null` for `graph`. The model preserves directions if the graph has them.
pub fn null_model(graph: &Graph, null: Null) -> NullModel<'_> {
    // The model borrows the results of its pilot runs, which are small.
    let pilots = Box::leak(Box::default());
    NullModel::new(graph, (graph.directions().is_some(), null), pilots, RunContext::SERIAL).unwrap()
}

/// Pearson's chi-squared statistic for the hypothesis that some outcomes are equally likely.
///
/// Under that hypothesis its mean is the number of degrees of freedom, and its variance is twice that.
#[derive(Clone, Copy, Debug)]
pub struct ChiSquared {
    statistic: f64,
    degrees_of_freedom: f64,
}

impl ChiSquared {
    /// Computes the statistic from the observed frequency of every possible outcome, including those that never
    /// occurred.
    pub fn new(frequencies: impl Iterator<Item = u32>) -> Self {
        let frequencies = Vec::from_iter(frequencies.map(f64::from));
        let expected = frequencies.iter().sum::<f64>() / frequencies.len() as f64;
        Self {
            statistic: frequencies.iter().map(|frequency| (frequency - expected).powi(2) / expected).sum(),
            degrees_of_freedom: frequencies.len() as f64 - 1.0,
        }
    }

    fn standard_deviation(self) -> f64 {
        (2.0 * self.degrees_of_freedom).sqrt()
    }

    /// Returns whether the statistic is at most this many standard `deviations` from its mean, on either side.
    pub fn is_within(self, deviations: f64) -> bool {
        (self.statistic - self.degrees_of_freedom).abs() <= deviations * self.standard_deviation()
    }

    /// Returns whether the statistic is less than its mean plus this many standard `deviations`.
    pub fn is_below(self, deviations: f64) -> bool {
        self.statistic < self.degrees_of_freedom + deviations * self.standard_deviation()
    }
}

/// Asserts that the sum of independent `tests`, which is chi-squared too, is within four standard deviations of its
/// mean. The sum must have more than 20 degrees of freedom, so that it cannot pass for lack of data.
pub fn assert_jointly_uniform(tests: &[ChiSquared]) {
    let pooled = ChiSquared {
        statistic: tests.iter().map(|test| test.statistic).sum(),
        degrees_of_freedom: tests.iter().map(|test| test.degrees_of_freedom).sum(),
    };
    assert!(pooled.degrees_of_freedom > 20.0 && pooled.is_within(4.0), "{pooled:?}");
}
