//! The graph that questions are about.

use std::borrow::Cow;
use std::fmt::{Display, Write};
use std::sync::OnceLock;

use super::error::{Error, ErrorKind};
use crate::graph::{self, Builder};
use crate::input::{Provenance, Remark, quoted};
use crate::random::Length;
use crate::run::RunContext;

/// A simple graph whose vertices have text labels, whose edges may have directions, and in which both may have colours.
///
/// Labels ascend by value if all are plain integers, and by their bytes otherwise.
#[derive(Debug)]
pub struct Graph {
    pub(crate) graph: graph::Graph,
    /// How it was read, if it was.
    pub(crate) provenance: Option<Provenance>,
    undirected: OnceLock<graph::Graph>,
    /// How long it must be shuffled, without directions and with them.
    pub(super) chain_lengths: [OnceLock<Length>; 2],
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
        Ok(Self::new(graph::Graph::try_numbered(vertices, pairs, directed).map_err(Error::of_input)?, None))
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
        Ok(Self::new(builder.finish().map_err(Error::of_input)?.0, None))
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

    /// The [notes](Graph::notes) again, each with its weight and its topic.
    pub fn remarks(&self) -> &[Remark] {
        self.provenance.as_ref().map_or(&[], |provenance| &provenance.remarks.entries)
    }

    /// The same graph with these colours for its vertices, each after its label. Those that get none have one of
    /// their own, `?`. Fails if a label is unknown, or is given two colours.
    ///
    /// ```
    /// use graphlets::{Graph, Kind, Question};
    ///
    /// let graph = Graph::from_edges([("a", "b"), ("b", "c")])?.with_vertex_colors([("a", "tf"), ("b", "gene"), ("c", "tf")])?;
    /// let census = Question::new(Kind::Vertex, 3).census(&graph)?;
    /// assert_eq!(census.rows().next().unwrap().vertex_colors().unwrap(), ["gene", "tf", "tf"]);
    /// # Ok::<(), graphlets::Error>(())
    /// ```
    pub fn with_vertex_colors(
        mut self,
        colors: impl IntoIterator<Item = (impl Display, impl Display)>,
    ) -> Result<Self, Error> {
        if self.vertex_count() > self.graph.stored() {
            return Err(Error::new(
                ErrorKind::Usage,
                "the file only declares some vertices, so give their colours to the reader",
            ));
        }
        let given = colors
            .into_iter()
            .map(|(label, color)| Ok((self.vertex(&label.to_string())?, color.to_string())));
        let given = given.collect::<Result<Vec<_>, Error>>()?;
        self.graph
            .color_vertices(given.iter().map(|(vertex, color)| (*vertex, &color[..])))
            .map_err(Error::of_input)?;
        Ok(Self::new(self.graph, self.provenance))
    }

    /// The same for its edges or arcs, each colour after two labels. One that gets several has one made of them all,
    /// such as `a|b`. Fails if there is no such edge.
    pub fn with_edge_colors<L: Display>(
        mut self,
        colors: impl IntoIterator<Item = (L, L, impl Display)>,
    ) -> Result<Self, Error> {
        let end = |label: L| self.vertex(&label.to_string());
        let given = colors.into_iter().map(|(u, v, color)| Ok(([end(u)?, end(v)?], color.to_string())));
        let given = given.collect::<Result<Vec<_>, Error>>()?;
        self.graph
            .color_edges(given.iter().map(|(ends, color)| (*ends, &color[..])))
            .map_err(Error::of_input)?;
        Ok(Self::new(self.graph, self.provenance))
    }

    /// The same graph with these vertices on the second of two sides, which [shuffles](Graph::shuffled) keep, and all others
    /// on the first. Fails if a label is unknown, or an edge lies within a side.
    ///
    /// ```
    /// let graph = graphlets::Graph::from_edges([("bee", "rose"), ("bee", "iris")])?.with_second_side(["bee"])?;
    /// assert!(graph.sides().unwrap().eq([2, 1, 1]) && graph.with_second_side(["rose"]).is_err());
    /// # Ok::<(), graphlets::Error>(())
    /// ```
    pub fn with_second_side(mut self, labels: impl IntoIterator<Item = impl Display>) -> Result<Self, Error> {
        let seconds = labels.into_iter().map(|label| self.vertex(&label.to_string()));
        let seconds = seconds.collect::<Result<Vec<_>, Error>>()?;
        self.graph.set_second_side(&seconds).map_err(Error::of_input)?;
        Ok(Self::new(self.graph, self.provenance))
    }

    /// The same with the sides that its edges tell. In each component, the first vertex is on the first side. Fails if the graph
    /// has a cycle of odd length.
    pub fn with_sides_from_edges(mut self) -> Result<Self, Error> {
        self.graph.find_sides().map_err(Error::of_input)?;
        Ok(Self::new(self.graph, self.provenance))
    }

    /// The side of each of the [vertices](Graph::vertices), 1 or 2, if it has two.
    pub fn sides(&self) -> Option<impl Iterator<Item = u8>> {
        let side = |vertex| 1 + u8::from(self.graph.is_second(vertex));
        self.graph.has_sides().then(|| (0..self.vertex_count() as u32).map(side))
    }

    /// The colour of each of the [vertices](Graph::vertices), if they have any.
    pub fn vertex_colors(&self) -> Option<impl Iterator<Item = &str>> {
        let names = self.graph.colors().palette.vertices.as_ref()?;
        Some(self.graph.vertices().map(|vertex| &names[usize::from(self.graph.color(vertex))][..]))
    }

    /// The colour of each of the [edges](Graph::edges), if they have any.
    pub fn edge_colors(&self) -> Option<impl Iterator<Item = &str>> {
        let names = self.graph.colors().palette.edges.as_ref()?;
        Some(self.graph.pairs().map(|[u, v]| &names[usize::from(self.graph.edge_color(u, v))][..]))
    }

    /// The columns, from 0, that gave the first and the second ends, if it was read from an edge list.
    pub fn columns(&self) -> Option<[usize; 2]> {
        Some(self.provenance.as_ref()?.layout.as_ref()?.columns)
    }

    pub(super) fn vertex(&self, label: &str) -> Result<u32, Error> {
        let unknown =
            || Error::new(ErrorKind::UnknownLabel, format!("no vertex has the label {}", quoted(label)));
        self.graph.labels().find(label).ok_or_else(unknown)
    }

    pub(super) fn new(graph: graph::Graph, provenance: Option<Provenance>) -> Self {
        Self { graph, provenance, undirected: OnceLock::new(), chain_lengths: Default::default() }
    }

    /// What a question sees that is `directed` or not. Without directions, an edge has the colours of both its arcs.
    pub(super) fn as_asked(&self, directed: bool, context: RunContext) -> Result<&graph::Graph, Error> {
        if directed || self.graph.directions().is_none() || self.graph.colors().palette.edges.is_none() {
            return Ok(&self.graph);
        }
        match self.undirected.get() {
            Some(undirected) => Ok(undirected),
            None => self
                .graph
                .without_directions(context)
                .map(|made| self.undirected.get_or_init(|| made))
                .map_err(Error::of_input),
        }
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
}
