//! [`Graphlet`], the public view of one connected subgraph that a listing has found.
//!
//! A search describes a graphlet as k *items*: vertex ids for `Kind::Vertex`, and otherwise edge ids, which are indices
//! into `graph.edges()`. It delivers graphlets in *batches* that share their first k - 1 items:
//!
//! ```text
//! shared_items = [7, 2], last_items = [4, 9]   stands for   {7, 2, 4} and {7, 2, 9}
//! ```
//!
//! A `Graphlet` only borrows from its batch, so creating one is free. Labels, edges and the *shape* (isomorphism class)
//! are computed on each call. Among the vertices that have edges, ids ascend with labels, and `graph.edges()` is
//! sorted. So sorting ids also sorts labels and edges.

use std::fmt;
use std::ops::ControlFlow;

use crate::enumerate::{Item, Kind, Query};
use crate::graph::{self, OUTWARD, Vertex};
use crate::shape::{
    Classifier, ColoredSmallGraph, MAX_DIRECTED_VERTICES, MAX_SHAPE_VERTICES, Shape, SmallGraph,
};

/// One graphlet, or one match of a pattern, as passed to the visitor of a [`Listing`](crate::Listing).
///
/// A graphlet borrows from the search, so it lives only for one call of the visitor. Its methods compute their results
/// on demand, so a visitor pays only for what it uses. For a match, the edges, shape and colours are those of the
/// subgraph that the matched vertices induce, not those of the pattern.
#[derive(Clone, Copy)]
pub struct Graphlet<'a> {
    // The fields without a comment are copied from the `GraphletBatch`, and explained there.
    graph: &'a graph::Graph,
    original_ids: &'a [Vertex],
    kind: Kind,
    directed: bool,
    shared_items: &'a [Item],
    /// The item that distinguishes this graphlet from the others in its batch.
    last_item: Item,
    is_ordered: bool,
    /// The label, if the graphlet is a single vertex. An isolated vertex that a file only declares has no stored label
    /// to borrow, so the batch formats one.
    single_vertex_label: Option<&'a str>,
}

/// Graphlets that differ only in their last item.
pub(super) struct GraphletBatch<'a> {
    /// The graph that was searched, to which all ids refer.
    pub graph: &'a graph::Graph,
    /// If `graph` is a subgraph of the user's graph, the id there of each of its vertices, ascending. Otherwise empty.
    pub original_ids: &'a [Vertex],
    pub kind: Kind,
    /// Whether the question is directed, so that edges are reported as arcs.
    pub directed: bool,
    /// The k - 1 items that all graphlets of the batch contain.
    pub shared_items: &'a [Item],
    /// The remaining item of each graphlet.
    pub last_items: &'a [Item],
    /// Whether the items are vertices whose order matters (by role, or as a pattern names them) and must be kept.
    pub is_ordered: bool,
}

impl GraphletBatch<'_> {
    /// Calls `visit` for each graphlet of the batch, until it returns `Break`.
    #[inline]
    pub fn for_each<B>(self, mut visit: impl FnMut(Graphlet<'_>) -> ControlFlow<B>) -> ControlFlow<B> {
        let Self { graph, original_ids, kind, directed, shared_items, last_items, is_ordered } = self;
        last_items.iter().try_for_each(|&last_item| {
            let is_single_vertex = kind == Kind::Vertex && shared_items.is_empty();
            let label = is_single_vertex.then(|| graph.labels().get(last_item));
            visit(Graphlet {
                graph,
                original_ids,
                kind,
                directed,
                shared_items,
                last_item,
                is_ordered,
                single_vertex_label: label.as_deref(),
            })
        })
    }
}

impl<'a> Graphlet<'a> {
    /// Returns the labels of the vertices.
    ///
    /// They ascend, unless the question orders them [by role](crate::Question::role_order), or has a
    /// [pattern](crate::Question::matching), in which case they come in the order of the pattern's names.
    pub fn vertices(&self) -> Vec<&'a str> {
        if let Some(label) = self.single_vertex_label {
            return vec![label];
        }
        let vertices = if self.is_ordered { self.items() } else { self.sorted_vertices() };
        vertices.into_iter().map(|vertex| self.label(vertex)).collect()
    }

    /// Returns the labels of the endpoints of each edge, in ascending order. For a directed question, returns each arc
    /// as `[tail, head]`.
    ///
    /// A graphlet of [`Kind::Vertex`] has every edge that the graph has among its vertices.
    pub fn edges(&self) -> Vec<[&'a str; 2]> {
        self.sorted_edges().into_iter().map(|edge| edge.map(|vertex| self.label(vertex))).collect()
    }

    /// Appends the graphlet to `places`, as indices into [`Graph::vertices`](crate::Graph::vertices). Nothing is
    /// allocated except to grow `places`, so this is the fastest way to collect many graphlets.
    ///
    /// For [`Kind::Vertex`], it appends the k vertices in the order of [`vertices`](Graphlet::vertices). For the other
    /// kinds, it appends both endpoints of each of the k edges, in the order of [`edges`](Graphlet::edges).
    ///
    /// # Examples
    ///
    /// ```
    /// use std::ops::ControlFlow;
    ///
    /// use graphlets::{Graph, Kind};
    ///
    /// let graph = Graph::from_edges([("c", "a"), ("c", "b")])?;
    /// let mut places = Vec::new();
    /// let _ = graph.list(Kind::Edge, 2, |graphlet| ControlFlow::Break(graphlet.append_places(&mut places)));
    /// assert_eq!(places, [0, 2, 1, 2]);
    /// # Ok::<(), graphlets::Error>(())
    /// ```
    #[inline]
    #[doc(hidden)]
    pub fn append_places(&self, places: &mut Vec<u32>) {
        let start = places.len();
        let k = self.shared_items.len() + 1;
        places.extend(self.shared_items.iter().chain([&self.last_item]));
        if !self.is_ordered {
            places[start..].sort_unstable();
        }
        if self.kind != Kind::Vertex {
            // Expand each edge id into two endpoints in place. Going backwards overwrites only ids that are done.
            places.resize(start + 2 * k, 0);
            for index in (0..k).rev() {
                let endpoints = self.graph.edges()[places[start + index] as usize];
                places[start + 2 * index..][..2].copy_from_slice(&endpoints);
            }
        }
        if !self.original_ids.is_empty() {
            for vertex in &mut places[start..] {
                *vertex = self.original_ids[*vertex as usize];
            }
        }
    }

    /// Returns the graphlet's shape (isomorphism class), or `None` if it has more than 11 vertices, or more than 7 in a
    /// directed question.
    pub fn shape(&self) -> Option<Shape> {
        self.to_small_graph(&self.sorted_vertices()).map(Shape::of)
    }

    /// Returns the colour of each vertex of the graphlet's [shape](Graphlet::shape), as in a
    /// [census](crate::CensusRow::vertex_colors). The order is the shape's, not that of
    /// [`vertices`](Graphlet::vertices).
    ///
    /// Returns `None` if the graph has no vertex colours, if the graphlet has a size beyond that of a coloured census, or if the graph has
    /// too many colours for shapes of this size.
    pub fn vertex_colors(&self) -> Option<Vec<&'a str>> {
        let [vertex_colors, _] = self.color_names()?;
        vertex_colors
    }

    /// Returns the colour of each of the [edges of the shape](Shape::edges), as in a
    /// [census](crate::CensusRow::edge_colors).
    ///
    /// Returns `None` if the graph has no edge colours, if the graphlet has a size beyond that of a coloured census, or if the graph has
    /// too many colours for shapes of this size.
    pub fn edge_colors(&self) -> Option<Vec<&'a str>> {
        let [_, edge_colors] = self.color_names()?;
        edge_colors
    }

    /// Returns `[vertex colours, edge colours]` of the canonical form of the coloured graphlet. Returns `None` if the
    /// graph has no colours at all, or if the colours of a graphlet this large do not fit their fixed-size encoding.
    pub(crate) fn color_names(&self) -> Option<[Option<Vec<&'a str>>; 2]> {
        let graph = self.graph;
        if !graph.has_colors() {
            return None;
        }
        let vertices = self.sorted_vertices();
        let k = if self.kind == Kind::Vertex { vertices.len() } else { self.edges().len() };
        let query = Query { directed: self.directed, colored: true, ..Query::all(self.kind, k) };
        query.marks(graph).ok()?;
        let subgraph = ColoredSmallGraph::from_embedding(graph, self.to_small_graph(&vertices)?, |index| {
            vertices[index]
        });
        // The classifier is used only once, so its cache gets no memory.
        let cache_bytes = 0;
        Some(
            Classifier::with_memory_limit(cache_bytes)
                .colored_shape(&subgraph)
                .color_names(&graph.colors().palette),
        )
    }

    /// Returns the graphlet as a bit matrix in which vertex i is `vertices[i]`, or `None` if it is too large for one.
    /// `vertices` must be the result of [`Graphlet::sorted_vertices`].
    fn to_small_graph(self, vertices: &[Vertex]) -> Option<SmallGraph> {
        debug_assert!(vertices.is_sorted());
        let max_vertices = if self.directed { MAX_DIRECTED_VERTICES } else { MAX_SHAPE_VERTICES };
        if vertices.len() > max_vertices {
            return None;
        }
        let index_of = |vertex: Vertex| vertices.partition_point(|&other| other < vertex);
        let edges = self.sorted_edges().into_iter().map(|edge| edge.map(index_of));
        Some(SmallGraph::from_edges(vertices.len(), self.directed, edges))
    }

    /// Returns the ids of the graphlet's vertices, ascending.
    fn sorted_vertices(&self) -> Vec<Vertex> {
        let items = self.sorted_items();
        if self.kind == Kind::Vertex {
            return items;
        }
        let mut endpoints = Vec::from_iter(items.iter().flat_map(|&edge| self.graph.edges()[edge as usize]));
        endpoints.sort_unstable();
        endpoints.dedup();
        endpoints
    }

    /// Returns the graphlet's edges as `[u, v]` with `u < v`, or in a directed question its arcs, ascending.
    fn sorted_edges(&self) -> Vec<[Vertex; 2]> {
        let items = self.sorted_items();
        if self.kind != Kind::Vertex {
            return items.iter().map(|&edge| self.graph.edges()[edge as usize]).collect();
        }
        // `direction(u, v)` is a bit set. It is 0 if there is no edge, and has the bit `OUTWARD` if there is an arc
        // from `u` to `v`.
        let is_edge = |&[u, v]: &[Vertex; 2]| {
            if self.directed {
                u != v && self.graph.direction(u, v) & OUTWARD != 0
            } else {
                u < v && self.graph.direction(u, v) != 0
            }
        };
        items.iter().flat_map(|&u| items.iter().map(move |&v| [u, v])).filter(is_edge).collect()
    }

    /// Returns the k items in the order in which the batch has them.
    fn items(&self) -> Vec<Item> {
        [self.shared_items, &[self.last_item]].concat()
    }

    fn sorted_items(&self) -> Vec<Item> {
        let mut items = self.items();
        items.sort_unstable();
        items
    }

    /// Returns the label of `vertex`, which must have a stored one. Every vertex with an edge has.
    fn label(&self, vertex: Vertex) -> &'a str {
        self.graph.labels().get_stored(vertex as usize)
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
