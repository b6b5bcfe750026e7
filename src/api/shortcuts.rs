//! Convenience methods of [`Graph`] for the most common tasks. Each wraps a [`Reader`] or a [`Question`] with default
//! settings.

use std::ops::ControlFlow;
use std::path::Path;

use super::error::Error;
use super::graph::Graph;
use super::graphlet::Graphlet;
use super::question::Question;
use super::reader::Reader;
use crate::enumerate::Kind;
use crate::shape::Shape;

impl Graph {
    /// Reads an undirected graph from a file, and detects its format. Use a [`Reader`] to set options.
    ///
    /// Check [`Graph::notes`] afterwards to see what was guessed.
    ///
    /// # Errors
    ///
    /// Fails if the file cannot be read or is malformed.
    ///
    /// # Examples
    ///
    /// ```
    /// let graph = graphlets::Graph::read("data/karate.txt")?;
    /// assert_eq!((graph.vertex_count(), graph.edge_count()), (34, 78));
    /// assert!(graph.notes().is_empty());
    /// # Ok::<(), graphlets::Error>(())
    /// ```
    pub fn read(path: impl AsRef<Path>) -> Result<Self, Error> {
        Reader::new().read(path)
    }

    /// Calls `visit` once for each graphlet (connected subgraph) of size `k`, until `visit` returns `Break`. Returns
    /// that `Break`, or else `Continue`. No graphlet has size 0.
    ///
    /// The search runs on the calling thread, in O(n + m) space for n vertices and m edges. The order of the graphlets
    /// is the same from run to run, but may change between releases.
    ///
    /// # Panics
    ///
    /// If the search does not fit in memory. [`Question::listing`] returns an error instead.
    ///
    /// # Examples
    ///
    /// ```
    /// use std::ops::ControlFlow;
    ///
    /// use graphlets::{Graph, Kind};
    ///
    /// let graph = Graph::from_edges([(1, 2), (1, 3), (2, 3), (3, 4)])?;
    /// let triangle = graph.list(Kind::Vertex, 3, |graphlet| match graphlet.edges().len() {
    ///     3 => ControlFlow::Break(graphlet.vertices().join(" ")),
    ///     _ => ControlFlow::Continue(()),
    /// });
    /// assert_eq!(triangle, ControlFlow::Break("1 2 3".to_owned()));
    /// # Ok::<(), graphlets::Error>(())
    /// ```
    pub fn list<B>(
        &self,
        kind: Kind,
        k: usize,
        visit: impl FnMut(Graphlet<'_>) -> ControlFlow<B>,
    ) -> ControlFlow<B> {
        let outcome = Question::new(kind, k).listing(self).and_then(|listing| listing.for_each(visit));
        outcome.expect("a plain question fails only for lack of memory")
    }

    /// Counts the graphlets (connected subgraphs) of size `k`, using every core. [`Question::counts`] has more options.
    ///
    /// # Errors
    ///
    /// Fails if the count does not fit in 128 bits, or if the job does not fit in memory.
    ///
    /// # Examples
    ///
    /// ```
    /// use graphlets::{Graph, Kind};
    ///
    /// let star = Graph::from_edges((1..=100).map(|leaf| (0, leaf)))?;
    /// assert_eq!(star.count(Kind::Tree, 50)?, 100_891_344_545_564_193_334_812_497_256);
    /// # Ok::<(), graphlets::Error>(())
    /// ```
    pub fn count(&self, kind: Kind, k: usize) -> Result<u128, Error> {
        Ok(Question::new(kind, k).counts(self)?.get(k).unwrap_or(0))
    }

    /// Counts the graphlets of size `k` by shape (isomorphism class), using every core. Returns the shapes that occur,
    /// most frequent first.
    ///
    /// In a graph with colours, a shape appears once for each of its colourings. Use [`Question::census`] to get the
    /// colours.
    ///
    /// # Errors
    ///
    /// Fails if a shape could have more than 11 vertices, or more than 7 in a graph with colours; if a count does not
    /// fit in 128 bits; or if the job does not fit in memory.
    ///
    /// # Examples
    ///
    /// ```
    /// use graphlets::{Graph, Kind};
    ///
    /// let graph = Graph::from_edges([(1, 2), (1, 3), (2, 3), (3, 4)])?;
    /// let census = graph.census(Kind::Vertex, 3)?;
    /// let named: Vec<_> = census.iter().map(|(shape, count)| (shape.name(), *count)).collect();
    /// assert_eq!(named, [(Some("path"), 2), (Some("triangle"), 1)]);
    /// assert_eq!(census[1].0.to_string(), "Bw");
    /// # Ok::<(), graphlets::Error>(())
    /// ```
    pub fn census(&self, kind: Kind, k: usize) -> Result<Vec<(Shape, u128)>, Error> {
        Ok(Question::new(kind, k).census(self)?.rows().map(|row| (row.shape(), row.count())).collect())
    }
}
