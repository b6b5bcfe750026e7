//! [`Graph`], the public graph type: building one in memory, adding colours and sides, and reading it back.
//!
//! `Graph` wraps the internal `graph::Graph`, whose vertices are dense ids, and presents vertices by their labels. The
//! id of a vertex is its index in [`Graph::vertices`]. The first ids are the *stored* vertices, which have adjacency
//! lists. Any others are isolated vertices that a file only *declares*, as by a count in its header; they take no
//! memory. A *palette* holds the names of a graph's colours.
//!
//! More methods of `Graph` are in `shortcuts.rs` (reading and simple questions), `shuffle.rs` and
//! `shuffle_warnings.rs`.

use std::borrow::Cow;
use std::fmt::{Display, Write};
use std::sync::OnceLock;

use super::error::{Error, ErrorKind, reject_if};
use crate::diagnostic::message;
use crate::graph::{self, GraphBuilder};
use crate::input::{Provenance, Remark, quoted};
use crate::random::PilotCache;
use crate::run::RunContext;

/// A simple graph whose vertices have text labels. Edges may have directions, and vertices and edges may have colours.
///
/// Build a graph with [`from_edges`](Graph::from_edges), [`from_arcs`](Graph::from_arcs) or
/// [`from_numbered`](Graph::from_numbered), or load one with [`read`](Graph::read) or a [`Reader`](crate::Reader).
///
/// An *arc* is an edge with a direction. A *colour* is a category, such as `kinase`, that distinguishes the shapes of
/// graphlets. Wherever labels are said to ascend, they are compared as numbers if all of the graph's labels are plain
/// integers, and by their bytes otherwise.
#[derive(Debug)]
pub struct Graph {
    pub(crate) inner: graph::Graph,
    /// The format, layout and remarks of the file, if the graph was read from one.
    pub(crate) provenance: Option<Provenance>,
    /// The cached copy without directions that [`Graph::view`] may need.
    undirected: OnceLock<graph::Graph>,
    /// The results of the pilot runs that prepare shuffles: `[without directions, with directions]`.
    pub(super) pilots: [PilotCache; 2],
}

impl Graph {
    /// Wraps `inner`, with empty caches. Methods that modify a graph end with this, so that no cache goes stale.
    pub(super) fn new(inner: graph::Graph, provenance: Option<Provenance>) -> Self {
        Self { inner, provenance, undirected: OnceLock::new(), pilots: Default::default() }
    }

    /// Builds an undirected graph from the labels of its edges' endpoints.
    ///
    /// Repeated and reversed edges are merged. A loop adds its vertex, but no edge.
    ///
    /// # Errors
    ///
    /// Fails if there are more than about two billion vertices or edges.
    ///
    /// # Examples
    ///
    /// ```
    /// let graph = graphlets::Graph::from_edges([("a", "b"), ("b", "a"), ("c", "c")])?;
    /// assert_eq!((graph.vertex_count(), graph.edge_count()), (3, 1));
    /// # Ok::<(), graphlets::Error>(())
    /// ```
    pub fn from_edges<L: Display>(edges: impl IntoIterator<Item = (L, L)>) -> Result<Self, Error> {
        Self::from_label_pairs(edges, false)
    }

    /// Builds a directed graph from arcs `(tail, head)`.
    ///
    /// Repeated arcs are merged, and a loop adds only its vertex. Two vertices with an arc each way are *mutual*: they
    /// have two arcs, but one edge.
    ///
    /// # Errors
    ///
    /// Fails if there are more than about two billion vertices or arcs.
    ///
    /// # Examples
    ///
    /// ```
    /// let graph = graphlets::Graph::from_arcs([("a", "b"), ("b", "a"), ("b", "c")])?;
    /// assert_eq!((graph.edge_count(), graph.arc_count()), (2, Some(3)));
    /// # Ok::<(), graphlets::Error>(())
    /// ```
    pub fn from_arcs<L: Display>(arcs: impl IntoIterator<Item = (L, L)>) -> Result<Self, Error> {
        Self::from_label_pairs(arcs, true)
    }

    /// Builds a graph on the vertices `0..vertices`, each labelled with its number. The `pairs` are arcs if `directed`
    /// is set, and edges otherwise.
    ///
    /// # Errors
    ///
    /// Fails if an endpoint is not below `vertices`, if there are more than about two billion vertices or pairs, or if
    /// the graph does not fit in memory.
    ///
    /// # Examples
    ///
    /// ```
    /// let graph = graphlets::Graph::from_numbered(3, &[[2, 0]], false)?;
    /// assert!(graph.vertices().eq(["0", "1", "2"]));
    /// assert!(graph.edges().eq([["0", "2"]]));
    /// # Ok::<(), graphlets::Error>(())
    /// ```
    pub fn from_numbered(vertices: usize, pairs: &[[u32; 2]], directed: bool) -> Result<Self, Error> {
        let inner =
            graph::Graph::try_numbered(vertices, pairs, directed).map_err(Error::from_input_failure)?;
        Ok(Self::new(inner, None))
    }

    fn from_label_pairs<L: Display>(
        pairs: impl IntoIterator<Item = (L, L)>,
        directed: bool,
    ) -> Result<Self, Error> {
        let threads = 1;
        let mut builder = GraphBuilder::new(threads);
        builder.directed = directed;
        // One buffer serves for formatting all labels.
        let mut buffer = String::new();
        let add_pair = |(first, second): (L, L)| {
            let [first, second] = [first, second].map(|label| {
                buffer.clear();
                write!(buffer, "{label}")?;
                builder.intern_label(&buffer)
            });
            builder.add_edge(first?, second?)
        };
        pairs.into_iter().try_for_each(add_pair).map_err(Error::from_input_failure)?;
        let (inner, _merge_statistics) = builder.finish().map_err(Error::from_input_failure)?;
        Ok(Self::new(inner, None))
    }

    /// Returns the messages from reading the graph: what was guessed, what was dropped, and what looks wrong. A graph
    /// that was built in memory has none.
    pub fn notes(&self) -> &[String] {
        self.provenance.as_ref().map_or(&[], |provenance| &provenance.remarks.texts)
    }

    /// Returns the subset of the [notes](Graph::notes) which suggest that this is not the graph that was intended.
    ///
    /// # Examples
    ///
    /// ```
    /// let graph = graphlets::Reader::new().read_from(&b"from,to\nann,bo\nbo,Ann\n"[..], "friends")?;
    /// assert_eq!((graph.notes().len(), graph.warnings().len()), (2, 1));
    /// assert!(graph.warnings()[0].contains("letter case"));
    /// # Ok::<(), graphlets::Error>(())
    /// ```
    pub fn warnings(&self) -> &[String] {
        self.provenance.as_ref().map_or(&[], |provenance| &provenance.remarks.warning_texts)
    }

    /// Returns the [notes](Graph::notes) as structured values, each with its severity and topic.
    pub fn remarks(&self) -> &[Remark] {
        self.provenance.as_ref().map_or(&[], |provenance| &provenance.remarks.entries)
    }

    /// Returns the class that a TU data set gives the graph, if it is a [part](crate::Reader::read_part) of one.
    pub fn label(&self) -> Option<&str> {
        self.provenance.as_ref()?.graph_label.as_deref()
    }

    /// Colours the vertices from pairs `(label, colour)`. Vertices that are left out get the colour `?`.
    ///
    /// # Errors
    ///
    /// Fails if a label is unknown or is given two different colours, if there are too many colours, or if a colour
    /// contains a line break. Also fails if the graph's file declares vertices that it never lists; use
    /// [`Reader::vertex_colors`](crate::Reader::vertex_colors) for such a file.
    ///
    /// # Examples
    ///
    /// ```
    /// use graphlets::{Graph, Kind, Question};
    ///
    /// let colors = [("a", "tf"), ("b", "gene"), ("c", "tf")];
    /// let graph = Graph::from_edges([("a", "b"), ("b", "c")])?.with_vertex_colors(colors)?;
    /// let census = Question::new(Kind::Vertex, 3).census(&graph)?;
    /// assert_eq!(census.rows().next().unwrap().vertex_colors().unwrap(), ["gene", "tf", "tf"]);
    /// # Ok::<(), graphlets::Error>(())
    /// ```
    pub fn with_vertex_colors(
        mut self,
        colors: impl IntoIterator<Item = (impl Display, impl Display)>,
    ) -> Result<Self, Error> {
        let colors = self.resolve_labels(colors, "colours")?;
        self.inner
            .color_vertices(colors.iter().map(|(vertex, color)| (*vertex, color.as_str())))
            .map_err(Error::from_input_failure)?;
        Ok(Self::new(self.inner, self.provenance))
    }

    /// Puts the vertices into groups, such as cell types, from pairs `(label, group)`. Vertices that are left out form the
    /// group `?`.
    ///
    /// A [shuffle](Graph::shuffled) keeps each vertex's number of edges to each group, as it does for vertex colours.
    /// Unlike colours, groups do not distinguish shapes.
    ///
    /// # Errors
    ///
    /// Fails in the same cases as [`Graph::with_vertex_colors`].
    ///
    /// # Examples
    ///
    /// ```
    /// let graph = graphlets::Graph::from_edges([("a", "b"), ("x", "y")])?;
    /// let grouped = graph.with_groups([("a", 1), ("b", 1), ("x", 2), ("y", 2)])?;
    /// assert!(grouped.shuffled(7)?.edges().eq(grouped.edges()));
    /// # Ok::<(), graphlets::Error>(())
    /// ```
    pub fn with_groups(
        mut self,
        groups: impl IntoIterator<Item = (impl Display, impl Display)>,
    ) -> Result<Self, Error> {
        let groups = self.resolve_labels(groups, "groups")?;
        self.inner
            .group_vertices(groups.iter().map(|(vertex, group)| (*vertex, group.as_str())))
            .map_err(Error::from_input_failure)?;
        Ok(Self::new(self.inner, self.provenance))
    }

    /// Turns pairs `(label, value)` into pairs of a vertex id and a text. `noun` is what an error calls the values.
    fn resolve_labels(
        &self,
        values: impl IntoIterator<Item = (impl Display, impl Display)>,
        noun: &'static str,
    ) -> Result<Vec<(u32, String)>, Error> {
        reject_if(
            self.vertex_count() > self.inner.stored_count(),
            message!("the file only declares some vertices, so give their {noun} to the reader", noun),
        )?;
        values
            .into_iter()
            .map(|(label, value)| Ok((self.find_vertex(&label.to_string())?, value.to_string())))
            .collect()
    }

    /// Removes the vertices that have no edge.
    ///
    /// # Errors
    ///
    /// Fails if the new graph does not fit in memory.
    pub fn without_isolated_vertices(self) -> Result<Self, Error> {
        let (inner, _) =
            self.inner.without_isolated_vertices(RunContext::SERIAL).map_err(Error::from_run_error)?;
        Ok(Self::new(inner, self.provenance))
    }

    /// Colours the edges, or the arcs of a directed graph, from triples `(label, label, colour)`.
    ///
    /// Edges that are left out get the colour `?`. An edge that is given several colours gets a combined one, such as
    /// `a|b`.
    ///
    /// # Errors
    ///
    /// Fails if a label is unknown, if the graph has no such edge, if there are too many colours, or if a colour
    /// contains a line break.
    pub fn with_edge_colors<L: Display>(
        mut self,
        colors: impl IntoIterator<Item = (L, L, impl Display)>,
    ) -> Result<Self, Error> {
        let mut colors_by_ids = Vec::new();
        for (first, second, color) in colors {
            let endpoints = [self.find_vertex(&first.to_string())?, self.find_vertex(&second.to_string())?];
            colors_by_ids.push((endpoints, color.to_string()));
        }
        self.inner
            .color_edges(colors_by_ids.iter().map(|(endpoints, color)| (*endpoints, color.as_str())))
            .map_err(Error::from_input_failure)?;
        Ok(Self::new(self.inner, self.provenance))
    }

    /// Marks the graph as bipartite, with the vertices that have these `labels` on the second side and all others on
    /// the first. [Shuffles](Graph::shuffled) preserve the sides.
    ///
    /// # Errors
    ///
    /// Fails if a label is unknown, or if an edge has both endpoints on one side.
    ///
    /// # Examples
    ///
    /// ```
    /// let graph = graphlets::Graph::from_edges([("bee", "rose"), ("bee", "iris")])?.with_second_side(["bee"])?;
    /// assert!(graph.sides().unwrap().eq([2, 1, 1]));
    /// assert!(graph.with_second_side(["rose"]).is_err());
    /// # Ok::<(), graphlets::Error>(())
    /// ```
    pub fn with_second_side(mut self, labels: impl IntoIterator<Item = impl Display>) -> Result<Self, Error> {
        let mut second_side = Vec::new();
        for label in labels {
            second_side.push(self.find_vertex(&label.to_string())?);
        }
        self.inner.set_second_side(&second_side).map_err(Error::from_input_failure)?;
        Ok(Self::new(self.inner, self.provenance))
    }

    /// Marks the graph as bipartite, and derives the two sides from the edges. The first vertex of each connected
    /// component goes on the first side. [Shuffles](Graph::shuffled) preserve the sides.
    ///
    /// # Errors
    ///
    /// Fails if the graph has a cycle of odd length.
    pub fn with_sides_from_edges(mut self) -> Result<Self, Error> {
        self.inner.infer_sides().map_err(Error::from_input_failure)?;
        Ok(Self::new(self.inner, self.provenance))
    }

    /// Returns the side, 1 or 2, of each of the [vertices](Graph::vertices), or `None` unless the graph is marked as
    /// bipartite.
    pub fn sides(&self) -> Option<impl Iterator<Item = u8>> {
        let side = |vertex| 1 + u8::from(self.inner.is_on_second_side(vertex));
        self.inner.has_sides().then(|| (0..self.vertex_count() as u32).map(side))
    }

    /// Returns the colour of each of the [vertices](Graph::vertices), or `None` if the graph has no vertex colours.
    pub fn vertex_colors(&self) -> Option<impl Iterator<Item = &str>> {
        let names = self.inner.colors().palette.vertices.as_ref()?;
        Some(self.inner.vertices().map(|vertex| names[usize::from(self.inner.vertex_color(vertex))].as_str()))
    }

    /// Returns the [group](Graph::with_groups) of each of the [vertices](Graph::vertices), or `None` if the graph has no
    /// groups.
    pub fn groups(&self) -> Option<impl Iterator<Item = &str>> {
        let groups = self.inner.groups()?;
        Some(groups.by_vertex.iter().map(|&group| groups.names[usize::from(group)].as_str()))
    }

    /// Returns the colour of each of the [edges](Graph::edges), or `None` if the graph has no edge colours.
    pub fn edge_colors(&self) -> Option<impl Iterator<Item = &str>> {
        let names = self.inner.colors().palette.edges.as_ref()?;
        Some(self.inner.pairs().map(|[u, v]| names[usize::from(self.inner.edge_color(u, v))].as_str()))
    }

    /// Returns the two columns, counted from 0, from which the first and the second endpoints were read, or `None`
    /// unless the graph was read from an edge list.
    #[doc(hidden)]
    pub fn columns(&self) -> Option<[usize; 2]> {
        Some(self.provenance.as_ref()?.layout.as_ref()?.columns)
    }

    /// Returns the number of vertices, including isolated ones.
    pub fn vertex_count(&self) -> usize {
        self.inner.vertex_count()
    }

    /// Returns the number of edges. Two opposite arcs count as one edge.
    pub fn edge_count(&self) -> usize {
        self.inner.edge_count()
    }

    /// Returns the number of arcs, or `None` if the graph is undirected. Two opposite arcs count as two.
    pub fn arc_count(&self) -> Option<usize> {
        self.inner.directions().map(|_| self.inner.pair_count())
    }

    /// Returns the labels of the vertices in ascending order, except that vertices which a file only declares, as by a
    /// count in its header, come last. Methods that identify a vertex by its *place* return an index into this order.
    pub fn vertices(&self) -> impl Iterator<Item = Cow<'_, str>> {
        (0..self.vertex_count() as u32).map(|vertex| self.inner.labels().get(vertex))
    }

    /// Returns the labels of the endpoints of each edge, in ascending order. A directed graph returns each arc as
    /// `[tail, head]`.
    pub fn edges(&self) -> impl Iterator<Item = [&str; 2]> {
        self.inner.pairs().map(|pair| pair.map(|vertex| self.inner.labels().get_stored(vertex as usize)))
    }

    /// Returns the id of the vertex with this label, or an error of the kind [`ErrorKind::UnknownLabel`].
    pub(super) fn find_vertex(&self, label: &str) -> Result<u32, Error> {
        self.inner.labels().find(label).ok_or_else(|| {
            let message = message!("no vertex has the label {label}", label = quoted(label));
            Error::new(ErrorKind::UnknownLabel, message)
        })
    }

    /// Returns the internal graph that a question must search, depending on whether the question is `directed`.
    ///
    /// The engines can ignore directions, so this is usually the wrapped graph. The exception is an undirected question
    /// about coloured arcs: an edge must then combine the colours of its two arcs, which takes a copy of the graph.
    /// The copy has the same vertex ids, and is cached.
    pub(super) fn view(&self, directed: bool, context: RunContext) -> Result<&graph::Graph, Error> {
        let has_colored_arcs =
            self.inner.directions().is_some() && self.inner.colors().palette.edges.is_some();
        if directed || !has_colored_arcs {
            return Ok(&self.inner);
        }
        if let Some(undirected) = self.undirected.get() {
            return Ok(undirected);
        }
        let undirected = self.inner.without_directions(context).map_err(Error::from_input_failure)?;
        Ok(self.undirected.get_or_init(|| undirected))
    }
}
