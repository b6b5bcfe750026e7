//! Summarises a graph by its graphlets, so that graphs can be compared.
//!
//! A [`Comparison`] holds the settings, and reduces each graph to a [`Signature`] whose meaning depends on the
//! [`Measure`]. `distances.rs` then computes the distances between signatures, so only one graph at a time needs to be
//! in memory. A *profile* is the signature that compares a graph's counts with those of random graphs.

use super::distances::Distances;
use super::error::{Error, reject_if};
use super::graph::Graph;
use super::mode::RandomSettings;
use super::question::{Question, Report};
use super::random_graphs::RandomGraphs;
use super::signature::{Measure, Signature};
use crate::diagnostic::{Message, message};
use crate::enumerate::Kind;
use crate::input::{Remark, Severity, Topic};
use crate::random::Null;
use crate::run::Monitor;

/// The 11 orbits of shapes with up to four vertices whose counts do not follow from the counts of the others.
const NON_REDUNDANT_ORBITS: [usize; 11] = [0, 1, 2, 4, 5, 6, 7, 8, 9, 10, 11];
/// The number of orbits in all shapes with up to five vertices.
const ORBIT_COUNT: usize = 73;

/// The default number of vertices of the shapes in a profile: with directions or colours, and without. Without them, the
/// degrees fix the number of paths plus three times that of triangles, so three vertices have one degree of freedom.
const MARKED_PROFILE_SIZE: usize = 3;
const PLAIN_PROFILE_SIZE: usize = 4;
/// The default number of random graphs from which a profile's z-scores are computed.
const DEFAULT_PROFILE_SHUFFLES: u64 = 100;

/// The default number of vertices of the largest shapes whose orbits NetEmd uses.
const DEFAULT_NETEMD_SIZE: usize = 5;

const PROFILE_HAS_ONE_DIMENSION: Message = message!(
    "without directions and colours, the z of the path is minus that of the triangle, so every distance \
     between profiles of three vertices is 0 or 2; give {-k} 4"
);
const PROFILE_IS_ZERO: Message =
    message!("{--null triads} keeps every count of three vertices, so their profile is empty; give {-k} 4");

/// The settings for comparing graphs.
///
/// Compute the [signature](Comparison::signature) of each graph with one comparison, and pass all signatures to
/// [`Comparison::distances`]. Only [`Measure::Profile`] has random graphs, a seed and directions, and only that and
/// [`Measure::NetEmd`] have a size. Setting any of these for another measure fails the [check](Comparison::check).
///
/// # Examples
///
/// ```
/// use graphlets::{Comparison, Graph, Measure};
///
/// let comparison = Comparison::new(Measure::Gcd11);
/// let mut signatures = Vec::new();
/// for path in ["data/karate.txt", "data/florentine.csv"] {
///     signatures.push((path.to_owned(), comparison.signature(&Graph::read(path)?)?));
/// }
/// let distances = comparison.distances(signatures)?;
/// assert_eq!(distances.get(0, 0), 0.0);
/// assert!(distances.get(0, 1) > 1.0);
/// # Ok::<(), graphlets::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Comparison {
    measure: Measure,
    /// The argument of [`Comparison::size`].
    size: Option<usize>,
    /// The settings of a profile, without its size and its default shuffles. The other measures take only the threads and
    /// the monitor.
    question: Question,
    /// Whether a setting was given that only a profile has.
    has_profile_settings: bool,
}

impl Comparison {
    /// Creates a comparison by `measure`, with default settings.
    pub fn new(measure: Measure) -> Self {
        let question = Question::new(Kind::Vertex, MARKED_PROFILE_SIZE);
        Self { measure, size: None, question, has_profile_settings: false }
    }

    /// Applies `change` to the question, and records that the measure has to be a profile.
    fn with_profile_setting(self, change: impl FnOnce(Question) -> Question) -> Self {
        Self { question: change(self.question), has_profile_settings: true, ..self }
    }

    /// Sets the number of vertices of the shapes.
    ///
    /// For a profile, the default is 3 with directions or colours, and 4 without. NetEmd uses the orbits of all shapes up
    /// to this size, which is 4 or by default 5.
    pub fn size(self, k: usize) -> Self {
        Self { size: Some(k), ..self }
    }

    /// Sets the number of shuffled graphs from which a profile's z-scores are computed. The default is 100.
    pub fn shuffles(self, shuffles: u64) -> Self {
        self.with_profile_setting(|question| question.shuffles(shuffles))
    }

    /// Computes a profile's z-scores from these random graphs, in place of shuffles. See [`Question::against`].
    pub fn against(self, graphs: RandomGraphs) -> Self {
        self.with_profile_setting(|question| question.against(graphs))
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

    /// Declares that the graphs will have groups of vertices, for [`Comparison::check`].
    pub(crate) fn expecting_groups(self) -> Self {
        self.with_profile_setting(Question::expecting_groups)
    }

    /// Sets the number of threads that compute one signature, or the distances. The default is every core.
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
                "this measure knows no chance, directions or colours; {--shuffles}, {--against}, {--null}, \
                 {--groups}, {--seed}, {--directed} and colours are for {--by profile}"
            ),
        )?;
        match (self.measure, self.size) {
            (Measure::Profile, _) | (_, None) | (Measure::NetEmd, Some(4..=5)) => {}
            (Measure::NetEmd, _) => return Err(Error::usage(message!("{--by netemd} needs {-k} 4 or 5"))),
            _ => {
                return Err(Error::usage(message!(
                    "this measure has fixed sizes; {-k} is for {--by profile} and {--by netemd}"
                )));
            }
        }
        self.profile_question(self.size.unwrap_or(MARKED_PROFILE_SIZE)).check(Report::Census)
    }

    /// Returns the reasons why the signature of `graph` could mislead. Only a profile has any: shapes too small to tell
    /// graphs apart, and the [warnings about its shuffles](Graph::shuffle_warnings).
    pub fn remarks(&self, graph: &Graph) -> Vec<Remark> {
        if self.measure != Measure::Profile {
            return Vec::new();
        }
        let size = self.profile_size(graph);
        let mut remarks = self.profile_question(size).remarks(graph);
        if size == MARKED_PROFILE_SIZE && self.question.against.is_none() {
            let problem = if self.question.random.null == Some(Null::Triads) {
                Some(PROFILE_IS_ZERO)
            } else {
                self.has_plain_shapes(graph).then_some(PROFILE_HAS_ONE_DIMENSION)
            };
            remarks.extend(problem.map(|message| Remark::new(Severity::Caution, Topic::Other, message)));
        }
        remarks
    }

    /// Returns whether the shapes in the profile of `graph` have neither directions nor colours.
    fn has_plain_shapes(&self, graph: &Graph) -> bool {
        !self.question.directed && !graph.inner.has_colors()
    }

    fn profile_size(&self, graph: &Graph) -> usize {
        self.size.unwrap_or(if self.has_plain_shapes(graph) {
            PLAIN_PROFILE_SIZE
        } else {
            MARKED_PROFILE_SIZE
        })
    }

    /// Returns the question for a profile of the shapes with `k` vertices.
    fn profile_question(&self, k: usize) -> Question {
        let question = Question { sizes: k..=k, ..self.question.clone() };
        if question.against.is_none() && question.random.shuffles.is_none() {
            question.shuffles(DEFAULT_PROFILE_SHUFFLES)
        } else {
            question
        }
    }

    /// Computes the signature of `graph`.
    ///
    /// # Errors
    ///
    /// Fails if the settings fail the [check](Comparison::check), or if counting fails with one of the
    /// [errors of a question](Question#errors).
    pub fn signature(&self, graph: &Graph) -> Result<Signature, Error> {
        self.check()?;
        let of_sizes = |sizes| Question { sizes, random: RandomSettings::default(), ..self.question.clone() };
        match self.measure {
            Measure::Gcd11 => {
                Signature::of_correlations(self.measure, &of_sizes(4..=4), graph, &NON_REDUNDANT_ORBITS)
            }
            Measure::Gcd73 => Signature::of_correlations(
                self.measure,
                &of_sizes(5..=5),
                graph,
                &Vec::from_iter(0..ORBIT_COUNT),
            ),
            Measure::Frequency => Signature::of_frequencies(&of_sizes(3..=5), graph),
            Measure::Profile => {
                Signature::of_significances(&self.profile_question(self.profile_size(graph)), graph)
            }
            Measure::NetEmd => {
                let k = self.size.unwrap_or(DEFAULT_NETEMD_SIZE);
                Signature::of_orbit_distributions(&of_sizes(k..=k), graph)
            }
        }
    }

    /// Does what [`Distances::between`] does, with this comparison's threads and monitor.
    ///
    /// # Errors
    ///
    /// Fails if the signatures were computed with different measures, or if the monitor is cancelled.
    pub fn distances(&self, graphs: Vec<(String, Signature)>) -> Result<Distances, Error> {
        Distances::new(graphs, self.question.unsharded_context())
    }
}
