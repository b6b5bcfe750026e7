//! The library's public face. Whatever is public here is promised for good, so it is kept small.

use std::fmt::{self, Display, Write};
use std::ops::ControlFlow::{self, Break, Continue};
use std::path::Path;

use crate::enumerate::{FromFn, Item, Kind, Listing, Plan, Query};
use crate::graph::{self, Builder, Vertex};
use crate::input;
use crate::tally::{self, Shape};

/// Why a graph could not be read, or a number not be given. It displays as one line for a person.
#[derive(Debug)]
pub struct Error(anyhow::Error);

impl Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{:#}", self.0)
    }
}

impl std::error::Error for Error {}

/// A simple undirected graph whose vertices have text labels.
///
/// Labels ascend by value if all are plain integers, and by their bytes otherwise.
#[derive(Debug)]
pub struct Graph {
    graph: graph::Graph,
    notes: Vec<String>,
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
        let mut builder = Builder::default();
        let mut text = String::new();
        let mut add = |(a, b): (L, L)| {
            let [a, b] = [a, b].map(|label| {
                text.clear();
                write!(text, "{label}")?;
                builder.key(&text)
            });
            builder.edge(a?, b?)
        };
        edges.into_iter().try_for_each(&mut add).map_err(Error)?;
        Ok(Self { graph: builder.finish().map_err(Error)?.0, notes: Vec::new() })
    }

    /// Reads a file in any format that the command reads, detecting which.
    ///
    /// Fails if the file cannot be read or is malformed. Look at [`Graph::notes`] afterwards.
    ///
    /// ```
    /// let graph = graphlets::Graph::read("data/karate.txt")?;
    /// assert_eq!((graph.vertex_count(), graph.edge_count()), (34, 78));
    /// assert!(graph.notes().is_empty());
    /// # Ok::<(), graphlets::Error>(())
    /// ```
    pub fn read(path: impl AsRef<Path>) -> Result<Self, Error> {
        let reading = input::read(Some(path.as_ref()), &input::Options::default()).map_err(Error)?;
        Ok(Self { graph: reading.graph, notes: reading.notes })
    }

    /// What was guessed or dropped in reading the file, in words for a person.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    /// The number of vertices.
    pub fn vertex_count(&self) -> usize {
        self.graph.vertex_count()
    }

    /// The number of edges.
    pub fn edge_count(&self) -> usize {
        self.graph.edge_count()
    }

    /// Shows `visit` each graphlet of size `k` once, until it breaks. There is none of size 0.
    ///
    /// It runs on the calling thread, in O(n + m) space. The order is the same from run to run, but
    /// may change between releases.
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
        mut visit: impl FnMut(Graphlet<'_>) -> ControlFlow<B>,
    ) -> ControlFlow<B> {
        let graph = &self.graph;
        let mut outcome = Continue(());
        let sink = FromFn(|chosen: &[Item], lasts: &[Item]| {
            outcome = lasts.iter().try_for_each(|&last| {
                let lone = (kind == Kind::Vertex && k == 1).then(|| graph.labels().get(last));
                visit(Graphlet { graph, kind, chosen, last, lone: lone.as_deref() })
            });
            if outcome.is_break() { Break(()) } else { Continue(()) }
        });
        let _ = Listing::new(graph, Query { kind, k, containing: None }, Plan::SERIAL).feed(sink);
        outcome
    }

    /// The number of graphlets of size `k`, counted on every core.
    ///
    /// Fails if it does not fit in 128 bits.
    ///
    /// ```
    /// use graphlets::{Graph, Kind};
    ///
    /// let star = Graph::from_edges((1..=100).map(|leaf| (0, leaf)))?;
    /// assert_eq!(star.count(Kind::Tree, 50)?, 100_891_344_545_564_193_334_812_497_256);
    /// # Ok::<(), graphlets::Error>(())
    /// ```
    pub fn count(&self, kind: Kind, k: usize) -> Result<u128, Error> {
        tally::count(&self.graph, Query { kind, k, containing: None }, Plan::on_every_core(), &mut ())
            .map_err(Error)
    }

    /// The number of graphlets of size `k` in each shape that occurs, most frequent first, counted on
    /// every core.
    ///
    /// Fails if a shape could have more than 11 vertices.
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
        let census =
            tally::census(&self.graph, Query { kind, k, containing: None }, Plan::on_every_core(), &mut ());
        Ok(census.map_err(Error)?.rows())
    }
}

/// One graphlet, lent to the closure of [`Graph::list`]. It costs nothing until it is looked at.
#[derive(Clone, Copy)]
pub struct Graphlet<'a> {
    graph: &'a graph::Graph,
    kind: Kind,
    chosen: &'a [Item],
    last: Item,
    /// The label of a graphlet that is one vertex, which the graph may not store.
    lone: Option<&'a str>,
}

impl<'a> Graphlet<'a> {
    /// The labels of its vertices, ascending.
    pub fn vertices(&self) -> Vec<&'a str> {
        if let Some(label) = self.lone {
            return vec![label];
        }
        let mut vertices = self.items();
        if self.kind != Kind::Vertex {
            vertices = vertices.iter().flat_map(|&edge| self.graph.edges()[edge as usize]).collect();
            vertices.sort_unstable();
            vertices.dedup();
        }
        vertices.into_iter().map(|vertex| self.label(vertex)).collect()
    }

    /// The labels at the ends of its edges, ascending. An induced subgraph has every edge among its
    /// vertices.
    pub fn edges(&self) -> Vec<[&'a str; 2]> {
        let items = self.items();
        let edges: Vec<[Vertex; 2]> = match self.kind {
            Kind::Vertex => {
                let pairs = items
                    .iter()
                    .enumerate()
                    .flat_map(|(nth, &u)| items[nth + 1..].iter().map(move |&v| [u, v]));
                pairs.filter(|[u, v]| self.graph.neighbors(*u).binary_search(v).is_ok()).collect()
            }
            Kind::Edge | Kind::Tree => items.iter().map(|&edge| self.graph.edges()[edge as usize]).collect(),
        };
        edges.into_iter().map(|ends| ends.map(|vertex| self.label(vertex))).collect()
    }

    fn items(&self) -> Vec<Item> {
        let mut items = [self.chosen, &[self.last]].concat();
        items.sort_unstable();
        items
    }

    fn label(&self, vertex: Vertex) -> &'a str {
        self.graph.labels().stored(vertex as usize)
    }
}

impl fmt::Debug for Graphlet<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter
            .debug_struct("Graphlet")
            .field("vertices", &self.vertices())
            .field("edges", &self.edges())
            .finish()
    }
}
