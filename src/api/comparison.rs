//! Summarises a graph by its graphlets, so that graphs can be compared.
//!
//! A [`Comparison`] reduces each graph to a [`Signature`], a vector of numbers whose meaning depends on the
//! [`Measure`]. `distances.rs` then computes the distances between signatures, so only one graph at a time needs to be
//! in memory. Each measure is computed by asking an ordinary [`Question`] for a *census*, which has a count for each
//! *shape* (isomorphism class), or for *orbit* counts, which say how often each vertex has each position in a shape.

use super::error::{Error, reject_if};
use super::graph::Graph;
use super::mode::RandomSettings;
use super::question::{Question, Report};
use crate::count::orbit_correlations;
use crate::diagnostic::message;
use crate::enumerate::Kind;
use crate::input::Remark;
use crate::random::Null;
use crate::run::Monitor;
use crate::shape::{ATLAS, Shape};

/// The 11 orbits of shapes with up to four vertices whose counts do not follow from the counts of the others.
const NON_REDUNDANT_ORBITS: [usize; 11] = [0, 1, 2, 4, 5, 6, 7, 8, 9, 10, 11];
/// The number of orbits in all shapes with up to five vertices.
const ORBIT_COUNT: usize = 73;

/// The default number of vertices of the shapes in a profile.
const DEFAULT_PROFILE_SIZE: usize = 3;
/// The default number of random graphs from which a profile's z-scores are computed.
const DEFAULT_PROFILE_SHUFFLES: u64 = 100;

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
    /// differences.
    Frequency,
    /// The distance between the significance profiles of Milo and others. Each graph is described by the z-score of
    /// each shape against shuffled graphs, scaled to a vector of length 1, and the distance is Euclidean.
    Profile,
}

/// The settings for comparing graphs.
///
/// Compute the [signature](Comparison::signature) of each graph with one comparison, and pass all signatures to
/// [`Distances::between`](crate::Distances::between). Only [`Measure::Profile`] has a size, shuffles, a null model, a
/// seed and directions; setting any of these for another measure fails the [check](Comparison::check).
///
/// # Examples
///
/// ```
/// use graphlets::{Comparison, Distances, Graph, Measure};
///
/// let comparison = Comparison::new(Measure::Gcd11);
/// let mut signatures = Vec::new();
/// for path in ["data/karate.txt", "data/florentine.csv"] {
///     signatures.push((path.to_owned(), comparison.signature(&Graph::read(path)?)?));
/// }
/// let distances = Distances::between(signatures)?;
/// assert_eq!(distances.get(0, 0), 0.0);
/// assert!(distances.get(0, 1) > 1.0);
/// # Ok::<(), graphlets::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Comparison {
    measure: Measure,
    /// The question for a profile. The other measures take only its threads and its monitor.
    question: Question,
    /// Whether a setting was given that only a profile has.
    has_profile_settings: bool,
}

/// A shape with the names of its `[vertex colours, edge colours]`. Unlike colour indices, names can be compared between
/// graphs. A list is empty if the graph has no colours of that kind.
pub type NamedShape = (Shape, [Vec<String>; 2]);

/// The summary of one graph under a [`Comparison`], from which [`Distances`](crate::Distances) are computed.
#[derive(Clone, Debug)]
pub struct Signature {
    pub(super) measure: Measure,
    /// The correlations, log frequencies or scaled z-scores, depending on the measure.
    pub(super) values: Vec<f64>,
    /// For a profile, the shape of each of `values`. Empty for the other measures, whose values have a fixed order.
    pub(super) shapes: Vec<NamedShape>,
}

impl Comparison {
    /// Creates a comparison by `measure`, with default settings.
    pub fn new(measure: Measure) -> Self {
        let question = Question::new(Kind::Vertex, DEFAULT_PROFILE_SIZE).shuffles(DEFAULT_PROFILE_SHUFFLES);
        Self { measure, question, has_profile_settings: false }
    }

    /// Applies `change` to the question, and records that the measure has to be a profile.
    fn with_profile_setting(self, change: impl FnOnce(Question) -> Question) -> Self {
        Self { question: change(self.question), has_profile_settings: true, ..self }
    }

    /// Sets the number of vertices of the shapes in a profile. The default is 3.
    pub fn size(self, k: usize) -> Self {
        self.with_profile_setting(|question| Question { sizes: k..=k, ..question })
    }

    /// Sets the number of shuffled graphs from which a profile's z-scores are computed. The default is 100.
    pub fn shuffles(self, shuffles: u64) -> Self {
        self.with_profile_setting(|question| question.shuffles(shuffles))
    }

    /// Sets the null model of a profile's shuffles. The default is [`Null::Edges`].
    pub fn null(self, null: Null) -> Self {
        self.with_profile_setting(|question| question.null(null))
    }

    /// Sets the seed of a profile's shuffles, which is the same for every graph. The default is 0.
    pub fn seed(self, seed: u64) -> Self {
        self.with_profile_setting(|question| question.seed(seed))
    }

    /// Makes edge directions distinguish the shapes in a profile, if `directed` is `true`; `false` changes nothing.
    /// Colours always distinguish them in a graph that has colours.
    pub fn directed(self, directed: bool) -> Self {
        if directed { self.with_profile_setting(|question| question.directed(true)) } else { self }
    }

    /// Declares whether the graphs will have `[vertex colours, edge colours]`, so that [`Comparison::check`] can apply
    /// the rules about colours before any graph is read.
    pub(crate) fn expecting_colors(self, colors: [bool; 2]) -> Self {
        let has_profile_settings = self.has_profile_settings || colors.contains(&true);
        Self { question: self.question.expecting_colors(colors), has_profile_settings, ..self }
    }

    /// Sets the number of threads that compute one signature. The default is every core.
    pub fn threads(self, threads: usize) -> Self {
        Self { question: self.question.threads(threads), ..self }
    }

    /// Reports progress to `monitor`, and stops the run when `monitor` is cancelled.
    pub fn monitor(self, monitor: &Monitor) -> Self {
        Self { question: self.question.monitor(monitor), ..self }
    }

    /// Checks the settings without a graph. [`Comparison::signature`] runs this check too.
    ///
    /// # Errors
    ///
    /// Returns an error of the kind [`Usage`](crate::ErrorKind::Usage) if a setting is out of range, or applies only to
    /// a profile while the measure is another.
    pub fn check(&self) -> Result<(), Error> {
        reject_if(
            self.has_profile_settings && self.measure != Measure::Profile,
            message!(
                "this measure has fixed sizes and knows no chance, directions or colours; {-k}, \
                 {--shuffles}, {--null}, {--seed}, {--directed} and colours are for {--by profile}"
            ),
        )?;
        self.question.check(Report::Census)
    }

    /// Returns the reasons why the signature of `graph` could mislead. Only a profile has any: the
    /// [warnings about its shuffles](Graph::shuffle_warnings).
    pub fn remarks(&self, graph: &Graph) -> Vec<Remark> {
        self.profile_question().map(|question| question.remarks(graph)).unwrap_or_default()
    }

    /// Returns the question that is asked of each graph, or `None` unless the measure is a profile.
    pub(crate) fn profile_question(&self) -> Option<&Question> {
        (self.measure == Measure::Profile).then_some(&self.question)
    }

    /// Computes the signature of `graph`.
    ///
    /// # Errors
    ///
    /// Fails if the settings fail the [check](Comparison::check), or if counting fails with one of the
    /// [errors of a question](Question#errors).
    pub fn signature(&self, graph: &Graph) -> Result<Signature, Error> {
        self.check()?;
        let without_shuffles =
            |sizes| Question { sizes, random: RandomSettings::default(), ..self.question.clone() };
        let values = match self.measure {
            Measure::Gcd11 => correlation_signature(&without_shuffles(4..=4), graph, &NON_REDUNDANT_ORBITS)?,
            Measure::Gcd73 => {
                correlation_signature(&without_shuffles(5..=5), graph, &Vec::from_iter(0..ORBIT_COUNT))?
            }
            Measure::Frequency => log_frequencies(&without_shuffles(3..=5), graph)?,
            Measure::Profile => return significance_profile(&self.question, graph),
        };
        Ok(Signature { measure: self.measure, values, shapes: Vec::new() })
    }
}

/// Returns the Spearman correlation, over the vertices of `graph`, of each pair of the `orbits`. The size of `question`
/// must be large enough to have those orbits. No value is NaN: a constant orbit has the correlation 0 with any other.
fn correlation_signature(question: &Question, graph: &Graph, orbits: &[usize]) -> Result<Vec<f64>, Error> {
    Ok(orbit_correlations(&question.orbits(graph)?.table, &graph.inner, orbits))
}

/// Returns the natural logarithm of the relative frequency of each of Pržulj's shapes G1 to G29. `question` must cover
/// their sizes, 3 to 5.
fn log_frequencies(question: &Question, graph: &Graph) -> Result<Vec<f64>, Error> {
    // `ATLAS` lists G0 to G29, and `counts[i]` belongs to Gi. Each count starts at 1, so that an absent shape has a
    // finite logarithm.
    let mut counts = vec![1.0; ATLAS.len()];
    for row in question.census(graph)?.rows() {
        if let Some(number) = row.shape().przulj_number() {
            counts[number] += row.count() as f64;
        }
    }
    // G0, the single edge, is not part of the measure.
    let counts = &counts[1..];
    let total: f64 = counts.iter().sum();
    Ok(counts.iter().map(|count| (count / total).ln()).collect())
}

/// Returns the z-score of each shape in the census of `question`, which must have shuffles, scaled to a vector of
/// length 1. A shape without a z-score counts as 0.
fn significance_profile(question: &Question, graph: &Graph) -> Result<Signature, Error> {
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
    let values = z_scores.into_iter().map(|z| z / length).collect();
    Ok(Signature { measure: Measure::Profile, values, shapes })
}
