//! [`Question`], the builder that says which graphlets (small connected subgraphs) are wanted and how to search.
//!
//! The methods here only record settings, and never fail. `validation.rs` checks that the settings go together, and
//! `answer.rs` and `pattern_answer.rs` have one method for each [`Report`]. A new setting needs a field and a builder
//! method here, its rules in `validation.rs`, and, if it changes any count, a part in the fingerprint in
//! `sharding.rs`.

use std::ops::RangeInclusive;

use super::mode::{AnswerMode, RandomSettings};
use super::pattern::Pattern;
use super::random_graphs::RandomGraphs;
use crate::enumerate::Kind;
use crate::random::Null;
use crate::run::{Monitor, Shard};

/// A kind of answer to a [`Question`]. Pass one to [`Question::check`] to validate a question before a graph is read.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Report {
    /// The graphlets themselves: [`Question::listing`].
    Listing,
    /// The number of graphlets of each size: [`Question::counts`].
    Counts,
    /// The number of graphlets of each shape: [`Question::census`].
    Census,
    /// The orbit counts of each vertex: [`Question::orbits`].
    Orbits,
    /// The orbit counts of each edge: [`Question::edge_orbits`].
    EdgeOrbits,
    /// The role counts of each vertex: [`Question::roles`], or for a pattern [`Question::vertex_roles`].
    Roles,
    /// The role counts of each edge in the matches of a pattern: [`Question::edge_roles`].
    EdgeRoles,
    /// The number of matches of a pattern that contain each pair of vertices: [`Question::pairs`].
    Pairs,
}

/// A description of which graphlets are wanted, and of how to run the search for them.
///
/// A *graphlet* is a connected subgraph of size k, where the [`Kind`] says whether k counts vertices or edges. Its
/// *shape* is its isomorphism class. Create a question with [`new`](Question::new),
/// [`with_sizes`](Question::with_sizes) or [`matching`](Question::matching), refine it with the builder methods, and
/// then pass a graph to [`listing`](Question::listing), [`counts`](Question::counts), [`census`](Question::census) or
/// another [`Report`]. One question can be used for many graphs.
///
/// # Errors
///
/// The builder methods never fail. Every method that answers the question can fail with these
/// [kinds of error](crate::ErrorKind):
///
/// | kind | cause |
/// | --- | --- |
/// | `Usage` | The settings fail the [check](Question::check), or need directions or colours that the graph lacks. |
/// | `UnknownLabel` | The question or its pattern names a vertex that the graph does not have. |
/// | `Overflow` | A count does not fit in 128 bits. |
/// | `Memory`, `Intractable` | The job is too large for the available memory, or for every method. |
/// | `Cancelled` | The [monitor](Question::monitor) was cancelled. |
///
/// # Examples
///
/// ```
/// use graphlets::{Graph, Kind, Question};
///
/// let graph = Graph::from_edges([(1, 2), (1, 3), (2, 3), (3, 4)])?;
/// let question = Question::with_sizes(Kind::Vertex, 2..=4).containing("4").threads(2);
/// assert_eq!(question.counts(&graph)?.iter().collect::<Vec<_>>(), [(2, 1), (3, 2), (4, 1)]);
/// assert_eq!(question.census(&graph)?.rows().last().unwrap().shape().name(), Some("paw"));
/// assert_eq!(question.orbits(&graph)?.get("3").unwrap()[11], 1);
/// # Ok::<(), graphlets::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Question {
    // A field without a comment holds the argument of the method with the same name.
    pub(super) kind: Kind,
    /// The requested values of k, including those that are too large for a given graph.
    pub(super) sizes: RangeInclusive<usize>,
    pub(super) containing: Option<String>,
    /// The unparsed arguments of [`Question::shape`]. Empty means that all shapes are wanted.
    pub(super) shapes: Vec<String>,
    /// The argument of [`Question::matching`].
    pub(super) pattern: Option<Pattern>,
    pub(super) between: Option<[String; 2]>,
    pub(super) directed: bool,
    pub(super) disconnected: bool,
    pub(super) shows_shapes: bool,
    pub(super) role_order: bool,
    /// The colours that the graph will have, if that is known before it is read.
    pub(super) expected_colors: Option<ColorPresence>,
    /// Whether the graph will have groups of vertices, if that is known before it is read.
    pub(super) expects_groups: bool,
    pub(super) against: Option<RandomGraphs>,
    /// The settings for estimates, samples and shuffles. Read them through [`Question::mode`].
    pub(super) random: RandomSettings,
    pub(super) seed: u64,
    pub(super) limit: Option<u64>,
    pub(super) shard: Shard,
    /// Whether the answer is a *partial*: one shard's intermediate result, which only `graphlets merge` can use.
    pub(super) is_partial: bool,
    pub(super) threads: Option<usize>,
    pub(super) even_delay: bool,
    pub(super) monitor: Option<Monitor>,
}

/// Whether a graph has vertex colours, and whether it has edge colours.
#[derive(Clone, Copy, Debug)]
pub(super) struct ColorPresence {
    pub on_vertices: bool,
    pub on_edges: bool,
}

impl Question {
    /// Creates a question about all graphlets of size `k`. No graphlet has size 0.
    pub fn new(kind: Kind, k: usize) -> Self {
        Self::with_sizes(kind, k..=k)
    }

    /// Creates a question about the graphlets of all the given `sizes`. Answers start with the smallest size.
    pub fn with_sizes(kind: Kind, sizes: RangeInclusive<usize>) -> Self {
        Self {
            kind,
            sizes,
            containing: None,
            shapes: Vec::new(),
            pattern: None,
            between: None,
            directed: false,
            disconnected: false,
            shows_shapes: false,
            role_order: false,
            expected_colors: None,
            expects_groups: false,
            against: None,
            random: RandomSettings::default(),
            seed: 0,
            limit: None,
            shard: Shard::WHOLE,
            is_partial: false,
            threads: None,
            even_delay: false,
            monitor: None,
        }
    }

    /// Creates a question about the matches of `pattern`. The question is [directed](Question::directed) if the
    /// pattern has arcs.
    ///
    /// A *match* is an injective map from the pattern's vertices to the graph's that satisfies all of the pattern's
    /// terms. Maps that differ only by an automorphism of the pattern are one match. In a listing, the
    /// [vertices](crate::Graphlet::vertices) of a match come in the order in which the pattern first names them.
    pub fn matching(pattern: Pattern) -> Self {
        let question = Self::with_sizes(Kind::Vertex, pattern.vertex_counts());
        Self { directed: pattern.is_directed(), pattern: Some(pattern), ..question }
    }

    /// Makes the table of [pairs](Question::pairs) count only the images of the pattern's vertices `first` and `second`, in
    /// this order. If an automorphism of the pattern exchanges the two, each pair has one row, whose labels ascend.
    ///
    /// # Examples
    ///
    /// ```
    /// use graphlets::{Graph, Question};
    ///
    /// let graph = Graph::from_edges([(1, 2), (2, 3), (3, 4)])?;
    /// let pairs = Question::matching("a-x x-y y-b".parse()?).between("a", "b").pairs(&graph)?;
    /// assert!(pairs.rows().map(|row| row.vertices()).eq([["1", "4"]]));
    /// # Ok::<(), graphlets::Error>(())
    /// ```
    pub fn between(self, first: impl Into<String>, second: impl Into<String>) -> Self {
        Self { between: Some([first.into(), second.into()]), ..self }
    }

    /// Keeps only the graphlets that contain the vertex with this label. A graphlet made of edges contains their
    /// endpoints.
    pub fn containing(self, label: impl Into<String>) -> Self {
        Self { containing: Some(label.into()), ..self }
    }

    /// Keeps only the graphlets of the given shape. Call it repeatedly to keep several shapes.
    ///
    /// A shape is written as for the command's `--shape`: as a name (`paw`), a number (`G15`), a triad code (`030T`),
    /// a graph6 or digraph6 string, or a list of edges. A list may give colours to edges and vertices, as in
    /// `"0>1:chemical 1>2 0:kinase"`.
    ///
    /// # Examples
    ///
    /// ```
    /// use graphlets::{Graph, Kind, Question};
    ///
    /// let graph = Graph::read("data/karate.txt")?;
    /// let counts = Question::with_sizes(Kind::Vertex, 3..=5).shape("clique").counts(&graph)?;
    /// assert_eq!(counts.iter().collect::<Vec<_>>(), [(3, 45), (4, 11), (5, 2)]);
    /// # Ok::<(), graphlets::Error>(())
    /// ```
    pub fn shape(mut self, shape: impl ToString) -> Self {
        self.shapes.push(shape.to_string());
        self
    }

    /// Sets whether edge directions distinguish shapes. Only [`Kind::Vertex`] supports this.
    ///
    /// The graph must have directions: see [`Reader::directed`](crate::Reader::directed) and
    /// [`Graph::from_arcs`](crate::Graph::from_arcs).
    ///
    /// # Examples
    ///
    /// ```
    /// use graphlets::{Graph, Kind, Question};
    ///
    /// let graph = Graph::from_arcs([("x", "y"), ("y", "z"), ("x", "z")])?;
    /// let census = Question::new(Kind::Vertex, 3).directed(true).census(&graph)?;
    /// assert_eq!(census.rows().next().unwrap().shape().name(), Some("feed-forward-loop"));
    /// # Ok::<(), graphlets::Error>(())
    /// ```
    pub fn directed(self, directed: bool) -> Self {
        Self { directed, ..self }
    }

    /// Sets whether a census counts every set of k vertices, connected or not. k is at most 5, or 4 with directions, and
    /// the graph must have no colours.
    ///
    /// # Examples
    ///
    /// ```
    /// use graphlets::{Graph, Kind, Question};
    ///
    /// let graph = Graph::from_numbered(4, &[[0, 1]], true)?;
    /// let census = Question::new(Kind::Vertex, 3).directed(true).disconnected(true).census(&graph)?;
    /// let triads = census.rows().map(|row| (row.shape().triad_code().unwrap(), row.count()));
    /// assert!(triads.eq([("003", 2), ("012", 2)]));
    /// # Ok::<(), graphlets::Error>(())
    /// ```
    pub fn disconnected(self, disconnected: bool) -> Self {
        Self { disconnected, ..self }
    }

    /// Sets whether the caller needs the [shape](crate::Graphlet::shape) of every listed graphlet. If so, sizes that
    /// are too large to have shapes fail the [check](Question::check), so `Graphlet::shape` never returns `None`.
    pub fn shows_shapes(self, shows_shapes: bool) -> Self {
        Self { shows_shapes, ..self }
    }

    /// Sets whether a listed graphlet orders its [vertices](crate::Graphlet::vertices) by their roles, not by label.
    ///
    /// The i-th vertex is then vertex i of the graphlet's shape. If a [selected shape](Question::shape) is written as
    /// a list of edges, the numbering of that list is used. Vertices that an automorphism of the shape exchanges come
    /// in a fixed order.
    ///
    /// # Examples
    ///
    /// ```
    /// use std::ops::ControlFlow;
    ///
    /// use graphlets::{Graph, Kind, Question};
    ///
    /// let graph = Graph::from_arcs([("z", "y"), ("y", "x"), ("z", "x")])?;
    /// let question = Question::new(Kind::Vertex, 3).directed(true).role_order(true);
    /// let first = question.listing(&graph)?.for_each(|found| ControlFlow::Break(found.vertices().join(" ")))?;
    /// assert_eq!(first.break_value().unwrap(), "z y x");
    /// # Ok::<(), graphlets::Error>(())
    /// ```
    pub fn role_order(self, role_order: bool) -> Self {
        Self { role_order, ..self }
    }

    /// Compares the answer with that in the given number of [shuffled](crate::Graph::shuffled) graphs, at least 1.
    ///
    /// This gives a significance to each [row of a census](crate::CensusRow::significance), or to each
    /// [count of a pattern](crate::Counts::significance). No other report supports shuffles.
    pub fn shuffles(self, shuffles: u64) -> Self {
        Self { random: RandomSettings { shuffles: Some(shuffles), ..self.random }, ..self }
    }

    /// Compares the answer with that in the given graphs, which take the place of [shuffles](Question::shuffles). This
    /// serves any null model that the caller can draw from.
    ///
    /// The graphs may have any vertices, unless the real graph has vertex colours. Each vertex then gets the colour of the
    /// real vertex with the same label. If the real graph has edge colours, the others must have some of the same.
    pub fn against(self, graphs: RandomGraphs) -> Self {
        Self { against: Some(graphs), random: RandomSettings { against: true, ..self.random }, ..self }
    }

    /// Sets the null model of the [shuffles](Question::shuffles). The default is [`Null::Edges`].
    pub fn null(self, null: Null) -> Self {
        Self { random: RandomSettings { null: Some(null), ..self.random }, ..self }
    }

    /// Filters a census with [shuffles](Question::shuffles) by a false discovery rate, above 0 and at most 1.
    ///
    /// Each row gets a [q-value](crate::CensusRow::q), and only the rows where it is at most `rate` are kept.
    pub fn fdr(self, rate: f64) -> Self {
        Self { random: RandomSettings { fdr: Some(rate), ..self.random }, ..self }
    }

    /// Declares whether the graph will have vertex colours and edge colours, so that [`Question::check`] can apply
    /// the rules about colours before the graph is read.
    pub(crate) fn expecting_colors(self, [on_vertices, on_edges]: [bool; 2]) -> Self {
        Self { expected_colors: Some(ColorPresence { on_vertices, on_edges }), ..self }
    }

    /// Declares that the graph will have groups of vertices, so that [`Question::check`] can demand shuffles that use them.
    pub(crate) fn expecting_groups(self) -> Self {
        Self { expects_groups: true, ..self }
    }

    /// Sets whether counts and censuses are estimated from random draws. Each estimate has a 95% confidence interval.
    /// Unless the [draws](Question::draws) are set, an exact answer that is cheaper is given instead, with an interval of
    /// width zero.
    ///
    /// # Examples
    ///
    /// ```
    /// use graphlets::{Graph, Kind, Question};
    ///
    /// let graph = Graph::read("data/karate.txt")?;
    /// let counts = Question::new(Kind::Vertex, 6).estimate(true).draws(50_000).counts(&graph)?;
    /// assert!(counts.interval(6).unwrap().contains(&54_185));
    /// # Ok::<(), graphlets::Error>(())
    /// ```
    pub fn estimate(self, estimate: bool) -> Self {
        Self { random: RandomSettings { estimate, ..self.random }, ..self }
    }

    /// Sets the number of random draws that an [estimate](Question::estimate) makes for each size, at least 1. By
    /// default, drawing continues until the total is known to within 1%.
    pub fn draws(self, draws: u64) -> Self {
        Self { random: RandomSettings { draws: Some(draws), ..self.random }, ..self }
    }

    /// Makes a listing a random sample with the given number of graphlets of each size.
    ///
    /// The graphlets are drawn uniformly and independently, so some may repeat. Their order does not depend on the
    /// number of threads.
    pub fn sample(self, graphlets: u64) -> Self {
        Self { random: RandomSettings { sample: Some(graphlets), ..self.random }, ..self }
    }

    /// Sets the seed for estimates, samples and shuffles. The default is 0. A seed gives the same answer on any
    /// number of threads.
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// Returns whether the answer is exact, estimated, sampled or compared with shuffles. Contradictory settings,
    /// which [`Question::check`] rejects, are reported as exact.
    pub(super) fn mode(&self) -> AnswerMode {
        self.random.mode().unwrap_or(AnswerMode::Exact)
    }

    /// Ends a listing after the given number of graphlets, counted over all sizes.
    pub fn limit(self, graphlets: u64) -> Self {
        Self { limit: Some(graphlets), ..self }
    }

    /// Splits the job into `count` disjoint *shards*, and runs only shard `index`, counted from 0.
    ///
    /// The split depends only on the graph, the question, the [`Report`] and the release of this crate, so shards can
    /// run on different machines without coordination.
    pub fn shard(self, index: u32, count: u32) -> Self {
        Self { shard: Shard { index, count }, ..self }
    }

    /// Sets the number of threads, at least 1. By default, a full listing uses one thread, and a sample or any other
    /// report uses every core.
    pub fn threads(self, threads: usize) -> Self {
        Self { threads: Some(threads), ..self }
    }

    /// Sets whether a listing passes through an output queue, so that the work between two consecutive graphlets is
    /// bounded by a function of their size alone. Without the queue, that bound holds only on average.
    pub fn even_delay(self, even_delay: bool) -> Self {
        Self { even_delay, ..self }
    }

    /// Reports progress to `monitor`, and stops the run when `monitor` is cancelled.
    pub fn monitor(self, monitor: &Monitor) -> Self {
        Self { monitor: Some(monitor.clone()), ..self }
    }
}
