//! What is asked of a graph.

use std::ops::RangeInclusive;

use super::manner::{ChanceSettings, Manner};
use super::pattern::Pattern;
use crate::enumerate::Kind;
use crate::random::Null;
use crate::run::{Monitor, Shard};

/// The sorts of answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Report {
    /// [`Question::listing`].
    Listing,
    /// [`Question::counts`].
    Counts,
    /// [`Question::census`].
    Census,
    /// [`Question::orbits`].
    Orbits,
    /// [`Question::edge_orbits`].
    EdgeOrbits,
    /// [`Question::roles`], or for a pattern [`Question::vertex_roles`].
    Roles,
    /// [`Question::edge_roles`].
    EdgeRoles,
    /// [`Question::pairs`].
    Pairs,
}

/// Which graphlets are wanted, and how to run the search for them. It can be put to many graphs.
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
    pub(super) kind: Kind,
    pub(super) sizes: RangeInclusive<usize>,
    pub(super) containing: Option<String>,
    pub(super) shapes: Vec<String>,
    pub(super) pattern: Option<Pattern>,
    pub(super) directed: bool,
    pub(super) shows_shapes: bool,
    pub(super) role_order: bool,
    /// Whether the graph will have colours for its vertices and its edges, if that is known before it is read.
    pub(super) colors: Option<[bool; 2]>,
    pub(super) chance: ChanceSettings,
    pub(super) seed: u64,
    pub(super) limit: Option<u64>,
    pub(super) shard: Shard,
    pub(super) is_partial: bool,
    pub(super) threads: Option<usize>,
    pub(super) even_delay: bool,
    pub(super) monitor: Option<Monitor>,
}

impl Question {
    /// Asks for all graphlets of size `k`. There is none of size 0.
    pub fn new(kind: Kind, k: usize) -> Self {
        Self::with_sizes(kind, k..=k)
    }

    /// Asks for those of several sizes, smallest first.
    pub fn with_sizes(kind: Kind, sizes: RangeInclusive<usize>) -> Self {
        Self {
            kind,
            sizes,
            containing: None,
            shapes: Vec::new(),
            pattern: None,
            directed: false,
            shows_shapes: false,
            role_order: false,
            colors: None,
            chance: ChanceSettings::default(),
            seed: 0,
            limit: None,
            shard: Shard::WHOLE,
            is_partial: false,
            threads: None,
            even_delay: false,
            monitor: None,
        }
    }

    /// Asks for the matches of a `pattern`. It is [directed](Question::directed) if that has arcs.
    ///
    /// A match is a one-to-one map that satisfies all terms, and maps that differ by a symmetry of the pattern are one match.
    /// In a listing, each gives its [vertices](crate::Graphlet::vertices) in the order in which the pattern first names them.
    pub fn matching(pattern: Pattern) -> Self {
        let question = Self::with_sizes(Kind::Vertex, pattern.vertex_counts());
        Self { directed: pattern.is_directed(), pattern: Some(pattern), ..question }
    }

    /// Keeps only the graphlets that hold or touch the vertex with this label.
    pub fn containing(self, label: impl Into<String>) -> Self {
        Self { containing: Some(label.into()), ..self }
    }

    /// Keeps only the graphlets of this shape, and of any others that are added so. It is written as for
    /// `--shape`: a name, a number, a triad code, a graph6 or digraph6 string, or edges. Edges may have colours, as in
    /// `"0>1:chemical 1>2 0:kinase"`.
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

    /// Tells shapes apart by their directions too. The graph must have them: see
    /// [`Reader::directed`](crate::Reader::directed) and [`Graph::from_arcs`](crate::Graph::from_arcs).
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

    /// Promises that every listed graphlet has a [shape](crate::Graphlet::shape), or fails the check.
    pub fn shows_shapes(self, shows_shapes: bool) -> Self {
        Self { shows_shapes, ..self }
    }

    /// Has a listed graphlet give its [vertices](crate::Graphlet::vertices) in the order of its shape's numbering, or of
    /// the one that a [shape](Question::shape) spells out. Those that the shape cannot tell apart are put in one fixed way.
    ///
    /// ```
    /// use graphlets::{Graph, Kind, Question};
    ///
    /// let graph = Graph::from_arcs([("z", "y"), ("y", "x"), ("z", "x")])?;
    /// let question = Question::new(Kind::Vertex, 3).directed(true).role_order(true);
    /// let first = question.listing(&graph)?.for_each(|found| std::ops::ControlFlow::Break(found.vertices().join(" ")))?;
    /// assert_eq!(first.break_value().unwrap(), "z y x");
    /// # Ok::<(), graphlets::Error>(())
    /// ```
    pub fn role_order(self, role_order: bool) -> Self {
        Self { role_order, ..self }
    }

    /// Compares a census with those of this many [shuffled](crate::Graph::shuffled) graphs, which gives each
    /// row its [significance](crate::CensusRow::significance). It does the same for the [counts](crate::Counts::significance)
    /// of a pattern.
    pub fn shuffles(self, shuffles: u64) -> Self {
        Self { chance: ChanceSettings { shuffles: Some(shuffles), ..self.chance }, ..self }
    }

    /// Sets what the shuffles move, which is otherwise the edges.
    pub fn null(self, null: Null) -> Self {
        Self { chance: ChanceSettings { null: Some(null), ..self.chance }, ..self }
    }

    /// Gives each row of a census with shuffles its [q](crate::CensusRow::q), and keeps those where it is at most this false
    /// discovery `rate`.
    pub fn fdr(self, rate: f64) -> Self {
        Self { chance: ChanceSettings { fdr: Some(rate), ..self.chance }, ..self }
    }

    /// Says whether the graph will have colours for its vertices and its edges, so that the check can heed that.
    pub(crate) fn with_colors(self, colors: [bool; 2]) -> Self {
        Self { colors: Some(colors), ..self }
    }

    /// Has counts and censuses estimated from random draws, each number with its 95% interval.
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
        Self { chance: ChanceSettings { estimate, ..self.chance }, ..self }
    }

    /// Fixes the draws of an estimate for each size. Otherwise it draws until the total is known within 1%.
    pub fn draws(self, draws: u64) -> Self {
        Self { chance: ChanceSettings { draws: Some(draws), ..self.chance }, ..self }
    }

    /// Lists this many graphlets of each size, each drawn uniformly and independently, so that some may repeat.
    /// They come in the same order on any number of threads.
    pub fn sample(self, graphlets: u64) -> Self {
        Self { chance: ChanceSettings { sample: Some(graphlets), ..self.chance }, ..self }
    }

    /// Sets the seed of all that is random, which is otherwise 0. Threads make no difference.
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// Its one manner. Settings that choose none fail the [check](Question::check), and count as exact until then.
    pub(super) fn manner(&self) -> Manner {
        self.chance.manner().unwrap_or(Manner::Exact)
    }

    /// Ends a listing after this many graphlets.
    pub fn limit(self, graphlets: u64) -> Self {
        Self { limit: Some(graphlets), ..self }
    }

    /// Does part `index`, from 0, of `count` disjoint parts. They depend only on the graph, the
    /// question, the sort of answer and the release.
    pub fn shard(self, index: u32, count: u32) -> Self {
        Self { shard: Shard { index, count }, ..self }
    }

    /// Uses this many threads. Otherwise a listing uses one, and a table or a sample every core.
    pub fn threads(self, threads: usize) -> Self {
        Self { threads: Some(threads), ..self }
    }

    /// Queues a listing, so that the work between two graphlets depends on their size alone.
    pub fn even_delay(self, even_delay: bool) -> Self {
        Self { even_delay, ..self }
    }

    /// Reports to `monitor`, and stops if that is cancelled.
    pub fn monitor(self, monitor: &Monitor) -> Self {
        Self { monitor: Some(monitor.clone()), ..self }
    }
}
