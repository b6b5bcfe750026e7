//! Judges whether two Markov chains with different starts have mixed, from some statistics of the graphs that each has
//! passed through.
//!
//! Two tests must pass for every statistic:
//!
//! - The means of the two chains agree, as in the diagnostic of Gelman and Rubin (*Inference from Iterative Simulation
//!   Using Multiple Sequences*).
//! - The autocorrelation has decayed at a lag that is short beside the run. It is estimated from the *variogram*, the
//!   mean squared difference between observations at that lag.

use foldhash::HashSet;

use super::metropolis::MetropolisChain;
use super::triangle_types::{Code, TriangleTypes};
use crate::graph::Vertex;

/// The means of the chains may differ by this many standard deviations of a single observation.
const MAX_MEAN_DIFFERENCE: f64 = 0.5;

/// Observations count as independent at an autocorrelation below this.
const MAX_AUTOCORRELATION: f64 = 0.2;

/// A run can vouch for lags of up to its length divided by this number.
const RUN_LENGTH_PER_LAG: usize = 16;

/// The statistics of one graph: its number of edges in common with the real graph, and three sums that follow its counts
/// of paths, paws and diamonds on four vertices.
pub type Observation = [f64; 4];

/// The edges of the real graph in both directions, each with the code of its direction and colours.
pub struct RealEdges(HashSet<([Vertex; 2], Code)>);

impl RealEdges {
    pub fn new(edges: &[[Vertex; 2]], types: &TriangleTypes) -> Self {
        let both_ways = |(index, &[u, v]): (usize, &[Vertex; 2])| {
            [([u, v], types.code(index, 0)), ([v, u], types.code(index, 1))]
        };
        Self(edges.iter().enumerate().flat_map(both_ways).collect())
    }

    /// Returns the statistics of the current graph of `chain`.
    pub fn observe(&self, chain: &MetropolisChain) -> Observation {
        let [mut overlap, mut paths, mut paws, mut diamonds] = [0; 4];
        for (index, &edge) in chain.swaps.edges.iter().enumerate() {
            let degrees = edge.map(|vertex| chain.adjacency.degree(vertex) as u128);
            let triangles = chain.adjacency.count_common(edge, &chain.swaps.edge_set) as u128;
            overlap += u128::from(self.0.contains(&(edge, chain.types.code(index, 0))));
            paths += degrees[0] * degrees[1];
            paws += triangles * (degrees[0] + degrees[1]);
            diamonds += triangles * triangles;
        }
        [overlap, paths, paws, diamonds].map(|sum| sum as f64)
    }
}

/// What two series of observations show.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Diagnosis {
    /// The chains agree, and observations this many positions apart are nearly independent.
    Mixed {
        lag: usize,
    },
    /// The chains agree, but the run is too short beside their autocorrelation.
    Slow,
    Disagree,
}

/// Compares the observations of two chains. Both series must have the same length, and the same spacing.
pub fn diagnose(chains: [&[Observation]; 2]) -> Diagnosis {
    let max_lag = chains[0].len() / RUN_LENGTH_PER_LAG;
    let mut longest_lag = Some(1);
    for statistic in 0..Observation::default().len() {
        // Subtracting one observation keeps the sums of a constant statistic at exactly 0.
        let origin = chains[0][0][statistic];
        let series =
            chains.map(|chain| Vec::from_iter(chain.iter().map(|observed| observed[statistic] - origin)));
        let means = series.each_ref().map(|values| mean(values.iter().copied()));
        let squared_deviations =
            |chain: usize| series[chain].iter().map(move |value| (value - means[chain]).powi(2));
        let variance = mean(squared_deviations(0).chain(squared_deviations(1)));
        let variogram = |lag: usize| {
            let differences =
                series.iter().flat_map(|values| values.iter().zip(&values[lag..]).map(|(a, b)| a - b));
            mean(differences.map(|difference| difference * difference))
        };
        let lag = (1..=max_lag).find(|&lag| variogram(lag) >= 2.0 * variance * (1.0 - MAX_AUTOCORRELATION));
        if (means[0] - means[1]).abs() > MAX_MEAN_DIFFERENCE * variance.sqrt() {
            return Diagnosis::Disagree;
        }
        longest_lag = longest_lag.zip(lag).map(|(longest, lag)| longest.max(lag));
    }
    longest_lag.map_or(Diagnosis::Slow, |lag| Diagnosis::Mixed { lag })
}

fn mean(values: impl Iterator<Item = f64>) -> f64 {
    let (sum, count) = values.fold((0.0, 0.0), |(sum, count), value| (sum + value, count + 1.0));
    sum / count
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Returns an autoregressive series of unit variance around `center`, with this autocorrelation at lag 1.
    fn series(center: f64, autocorrelation: f64, seed: u64) -> Vec<Observation> {
        let mut random = fastrand::Rng::with_seed(seed);
        let mut noise = || (random.f64() - 0.5) * 12f64.sqrt();
        let mut value = noise();
        let mut next = || {
            value = autocorrelation * value + (1.0 - autocorrelation.powi(2)).sqrt() * noise();
            // Constant statistics must not get in the way.
            [7.0, 0.0, center + value, 0.1]
        };
        Vec::from_iter((0..1000).map(|_| next()))
    }

    #[test]
    fn the_lag_follows_the_autocorrelation() {
        assert_eq!(diagnose([&series(5.0, 0.0, 1), &series(5.0, 0.0, 2)]), Diagnosis::Mixed { lag: 1 });
        // 0.7 to the power of 5 is just below the limit.
        let correlated = diagnose([&series(5.0, 0.7, 1), &series(5.0, 0.7, 2)]);
        assert!(matches!(correlated, Diagnosis::Mixed { lag: 4..=6 }), "{correlated:?}");
    }

    #[test]
    fn chains_with_different_means_disagree() {
        assert_eq!(diagnose([&series(5.0, 0.0, 1), &series(6.0, 0.0, 2)]), Diagnosis::Disagree);
    }

    #[test]
    fn chains_that_drift_together_are_slow() {
        let drift = Vec::from_iter((0..128).map(|step| [f64::from(step); 4]));
        assert_eq!(diagnose([&drift, &drift]), Diagnosis::Slow);
    }
}
