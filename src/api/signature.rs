//! [`Signature`], the summary of one graph from which its distances to other graphs are computed.
//!
//! Each measure of distance has its own kind of summary, which `comparison.rs` requests. All are computed by asking an
//! ordinary [`Question`] for a *census*, which has a count for each *shape* (isomorphism class), or for *orbit* counts,
//! which say how often each vertex has each position in a shape.

use super::error::Error;
use super::graph::Graph;
use super::question::Question;
use crate::count::{OrbitDistribution, orbit_correlations};
use crate::shape::{ATLAS, Shape};

/// A measure of the distance between two graphs.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Measure {
    /// The graphlet correlation distance of Yaveroğlu and others. Each graph is described by the Spearman correlations
    /// among the counts of 11 [orbits](crate::Orbits) of up to four vertices, and the distance is Euclidean.
    #[default]
    Gcd11,
    /// The graphlet correlation distance over all 73 orbits of up to five vertices.
    Gcd73,
    /// The relative graphlet frequency distance of Pržulj and others. Each graph is described by the logarithms of the
    /// relative frequencies of the 29 shapes with three to five vertices, and the distance is the sum of the absolute
    /// differences. A shape that both graphs lack adds nothing, and one that only one lacks counts there as one occurrence.
    Frequency,
    /// The distance between the significance profiles of Milo and others. Each graph is described by the z-score of
    /// each shape against shuffled graphs, scaled to a vector of length 1, and the distance is Euclidean.
    Profile,
    /// NetEmd, of Wegner and others. Each graph is described by the distribution of each orbit's count over its vertices,
    /// scaled to unit variance. The distance is the earth mover's distance under the best translation, averaged over the
    /// orbits.
    NetEmd,
}

/// A shape with the names of its `[vertex colours, edge colours]`. Unlike colour indices, names can be compared between
/// graphs. A list is empty if the graph has no colours of that kind.
pub type NamedShape = (Shape, [Vec<String>; 2]);

/// The summary of one graph under a [`Comparison`](crate::Comparison), from which [`Distances`](crate::Distances) are
/// computed.
#[derive(Clone, Debug)]
pub struct Signature {
    pub(super) measure: Measure,
    pub(super) summary: Summary,
    /// For a profile, the shape of each z-score. Empty for the other measures, whose values have a fixed order.
    pub(super) shapes: Vec<NamedShape>,
}

/// The numbers of a signature. The variant says how two of them are compared.
#[derive(Clone, Debug)]
pub(super) enum Summary {
    /// Correlations or scaled z-scores.
    Vector(Vec<f64>),
    /// One entry for each of Pržulj's shapes G1 to G29.
    Frequencies(Vec<Frequency>),
    /// One entry for each orbit.
    Distributions(Vec<OrbitDistribution>),
}

/// How frequent one shape is in a graph.
#[derive(Clone, Copy, Debug)]
pub(super) struct Frequency {
    occurs: bool,
    /// The natural logarithm of the shape's share, or of the share of one graphlet if the shape does not occur.
    log_share: f64,
}

impl Signature {
    /// Returns the Spearman correlation, over the vertices of `graph`, of each pair of the `orbits`. The size of `question`
    /// must be large enough to have those orbits.
    pub(super) fn of_correlations(
        measure: Measure,
        question: &Question,
        graph: &Graph,
        orbits: &[usize],
    ) -> Result<Self, Error> {
        let correlations = orbit_correlations(&question.orbits(graph)?.table, &graph.inner, orbits);
        Ok(Self { measure, summary: Summary::Vector(correlations), shapes: Vec::new() })
    }

    /// Returns the distribution of each orbit of the shapes up to the size of `question`.
    pub(super) fn of_orbit_distributions(question: &Question, graph: &Graph) -> Result<Self, Error> {
        let distributions = OrbitDistribution::of_each_orbit(&question.orbits(graph)?.table, &graph.inner);
        Ok(Self {
            measure: Measure::NetEmd,
            summary: Summary::Distributions(distributions),
            shapes: Vec::new(),
        })
    }

    /// Returns the frequencies of the shapes with three to five vertices. `question` must have these sizes.
    pub(super) fn of_frequencies(question: &Question, graph: &Graph) -> Result<Self, Error> {
        // `ATLAS` lists G0 to G29, and `counts[i]` belongs to Gi.
        let mut counts = vec![0.0; ATLAS.len()];
        for row in question.census(graph)?.rows() {
            if let Some(number) = row.shape().przulj_number() {
                counts[number] += row.count() as f64;
            }
        }
        // G0, the single edge, is not part of the measure.
        let counts = &counts[1..];
        let total = counts.iter().sum::<f64>().max(1.0);
        let frequency =
            |&count: &f64| Frequency { occurs: count > 0.0, log_share: (count.max(1.0) / total).ln() };
        let summary = Summary::Frequencies(counts.iter().map(frequency).collect());
        Ok(Self { measure: Measure::Frequency, summary, shapes: Vec::new() })
    }

    /// Returns the z-score of each shape in the census of `question`, which must have random graphs, scaled to a vector of
    /// length 1. A shape without a z-score counts as 0.
    pub(super) fn of_significances(question: &Question, graph: &Graph) -> Result<Self, Error> {
        let mut z_scores = Vec::new();
        let mut shapes = Vec::new();
        for row in question.census(graph)?.rows() {
            let color_names = [row.vertex_colors(), row.edge_colors()]
                .map(|names| names.into_iter().flatten().map(String::from).collect());
            z_scores.push(row.significance().and_then(|significance| significance.z()).unwrap_or(0.0));
            shapes.push((row.shape(), color_names));
        }
        // The lower bound keeps a vector of zeros from becoming NaN.
        let length = z_scores.iter().map(|z| z * z).sum::<f64>().sqrt().max(f64::MIN_POSITIVE);
        let summary = Summary::Vector(z_scores.into_iter().map(|z| z / length).collect());
        Ok(Self { measure: Measure::Profile, summary, shapes })
    }

    /// Returns whether the two signatures have the same measure and, for NetEmd, the same orbits.
    pub(super) fn is_comparable_with(&self, other: &Self) -> bool {
        match (&self.summary, &other.summary) {
            (Summary::Distributions(first), Summary::Distributions(second)) => first.len() == second.len(),
            _ => self.measure == other.measure,
        }
    }
}

impl Summary {
    /// Returns the distance to `other`, which must be of the same variant and have the same coordinates.
    pub(super) fn distance(&self, other: &Self) -> f64 {
        // The sums start from +0, since an empty `sum` of floats is −0.
        match (self, other) {
            (Self::Vector(first), Self::Vector(second)) => {
                first.iter().zip(second).fold(0.0, |sum, (a, b)| sum + (a - b) * (a - b)).sqrt()
            }
            (Self::Frequencies(first), Self::Frequencies(second)) => {
                let in_either = first.iter().zip(second).filter(|(a, b)| a.occurs || b.occurs);
                in_either.fold(0.0, |sum, (a, b)| sum + (a.log_share - b.log_share).abs())
            }
            (Self::Distributions(first), Self::Distributions(second)) => {
                let mut scratch = Vec::new();
                let total =
                    first.iter().zip(second).fold(0.0, |sum, (a, b)| sum + a.distance(b, &mut scratch));
                total / first.len() as f64
            }
            _ => unreachable!("signatures of different measures are never compared"),
        }
    }
}
