//! The graph that questions are about.

use std::borrow::Cow;
use std::fmt::{Display, Write};

use super::error::Error;
use crate::graph::{self, Builder};
use crate::input::{Format, Provenance};
use crate::random::Shuffler;
use crate::run::{Plan, require};

/// A simple graph whose vertices have text labels, and whose edges may have directions.
///
/// Labels ascend by value if all are plain integers, and by their bytes otherwise.
#[derive(Debug)]
pub struct Graph {
    pub(crate) graph: graph::Graph,
    /// How it was read, if it was.
    pub(crate) provenance: Option<Provenance>,
}

impl Graph {
    /// The graph with these edges. Repeated and reversed ones merge; a loop adds only its vertex.
    ///
    /// Fails past two billion vertices or edges.
    ///
    /// ```
    /// let graph = graphlets::Graph::from_edges([("a", "b"), ("b", "a"), ("c", "c")])?;
    /// assert_eq!((graph.vertex_count(), graph.edge_count()), (3, 1));
    /// # Ok::<(), graphlets::Error>(())
    /// ```
    pub fn from_edges<L: Display>(edges: impl IntoIterator<Item = (L, L)>) -> Result<Self, Error> {
        Self::from_pairs(edges, false)
    }

    /// The graph with these arcs. Two vertices with an arc each way are *mutual*, and have one edge.
    ///
    /// ```
    /// let graph = graphlets::Graph::from_arcs([("a", "b"), ("b", "a"), ("b", "c")])?;
    /// assert_eq!((graph.edge_count(), graph.arc_count()), (2, Some(3)));
    /// # Ok::<(), graphlets::Error>(())
    /// ```
    pub fn from_arcs<L: Display>(arcs: impl IntoIterator<Item = (L, L)>) -> Result<Self, Error> {
        Self::from_pairs(arcs, true)
    }

    /// The graph whose vertices have the labels from 0 to one below `vertices`, with these edges, or these arcs
    /// if it is `directed`. Fails if an end is no vertex.
    ///
    /// ```
    /// let graph = graphlets::Graph::from_numbered(3, &[[2, 0]], false)?;
    /// assert!(graph.vertices().eq(["0", "1", "2"]) && graph.edges().eq([["0", "2"]]));
    /// # Ok::<(), graphlets::Error>(())
    /// ```
    pub fn from_numbered(vertices: usize, pairs: &[[u32; 2]], directed: bool) -> Result<Self, Error> {
        Ok(Self {
            graph: graph::Graph::try_numbered(vertices, pairs, directed).map_err(Error::of_input)?,
            provenance: None,
        })
    }

    fn from_pairs<L: Display>(
        edges: impl IntoIterator<Item = (L, L)>,
        directed: bool,
    ) -> Result<Self, Error> {
        let mut builder = Builder::new(1);
        builder.directed = directed;
        let mut text = String::new();
        let mut add = |(a, b): (L, L)| {
            let [a, b] = [a, b].map(|label| {
                text.clear();
                write!(text, "{label}")?;
                builder.key(&text)
            });
            builder.edge(a?, b?)
        };
        edges.into_iter().try_for_each(&mut add).map_err(Error::of_input)?;
        Ok(Self { graph: builder.finish().map_err(Error::of_input)?.0, provenance: None })
    }

    /// What was guessed or dropped in reading the file, or looks wrong, in words for a person.
    pub fn notes(&self) -> &[String] {
        self.provenance.as_ref().map_or(&[], |provenance| &provenance.remarks.all)
    }

    /// Those of the [notes](Graph::notes) which say that this may not be the graph that was meant.
    ///
    /// ```
    /// let graph = graphlets::Reader::new().read_from(&b"from,to\nann,bo\nbo,Ann\n"[..], "friends")?;
    /// assert_eq!((graph.notes().len(), graph.warnings().len()), (2, 1));
    /// assert!(graph.warnings()[0].contains("letter case"));
    /// # Ok::<(), graphlets::Error>(())
    /// ```
    pub fn warnings(&self) -> &[String] {
        self.provenance.as_ref().map_or(&[], |provenance| &provenance.remarks.warnings)
    }

    /// What speaks against [shuffling](Graph::shuffled) it as it was read, in words for a person.
    pub fn shuffle_warnings(&self) -> Vec<String> {
        let may_have_sides = self.provenance.as_ref().is_some_and(|read| {
            read.merged.are_ends_apart
                && matches!(read.format, Format::EdgeList | Format::Sif | Format::AdjacencyLists)
        });
        let are_sides_lost =
            may_have_sides && !self.graph.has_sides() && self.arc_count().is_none() && self.edge_count() > 1;
        Vec::from_iter(are_sides_lost.then(|| {
            "no label is at both ends, as in a network with two sides, but the shuffles mix them; if it is one, pass --bipartite".into()
        }))
    }

    /// The number of vertices.
    pub fn vertex_count(&self) -> usize {
        self.graph.vertex_count()
    }

    /// The number of edges.
    pub fn edge_count(&self) -> usize {
        self.graph.edge_count()
    }

    /// The number of arcs, if the graph has directions. A mutual pair has two.
    pub fn arc_count(&self) -> Option<usize> {
        self.graph.directions().map(|_| self.graph.pair_count())
    }

    /// The labels, ascending; but those that a file only declares come last.
    pub fn vertices(&self) -> impl Iterator<Item = Cow<'_, str>> {
        (0..self.vertex_count() as u32).map(|vertex| self.graph.labels().get(vertex))
    }

    /// The labels at the ends of each edge, or of each arc if there are directions, ascending.
    pub fn edges(&self) -> impl Iterator<Item = [&str; 2]> {
        self.graph.pairs().map(|ends| ends.map(|end| self.graph.labels().stored(end as usize)))
    }

    /// A graph drawn uniformly from the simple ones in which each vertex has the same degree; with
    /// directions, the same numbers of arcs in, arcs out and mutual pairs. Two sides are kept. A `seed` always gives the same.
    ///
    /// ```
    /// let star = graphlets::Graph::from_edges([(0, 1), (0, 2), (0, 3)])?;
    /// assert!(star.shuffled(7)?.edges().eq(star.edges()));
    /// # Ok::<(), graphlets::Error>(())
    /// ```
    pub fn shuffled(&self, seed: u64) -> Result<Self, Error> {
        let shuffle =
            |()| Shuffler::new(&self.graph, self.graph.directions().is_some()).shuffle(seed, 0, Plan::SERIAL);
        let graph = require("the shuffle", Shuffler::bytes(&self.graph))
            .and_then(shuffle)
            .map_err(Error::from_halt)?;
        Ok(Self { graph, provenance: None })
    }
}
