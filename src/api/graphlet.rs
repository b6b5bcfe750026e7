//! One graphlet of a listing.

use std::fmt;
use std::ops::ControlFlow;

use crate::enumerate::{Item, Kind, Query};
use crate::graph::{self, OUTWARD, Vertex};
use crate::shape::{
    Classifier, ColoredSmallGraph, MAX_DIRECTED_VERTICES, MAX_SHAPE_VERTICES, Shape, SmallGraph, check_room,
};

/// One graphlet, lent to the visitor of a [`Listing`](crate::Listing). It costs nothing until it is looked at.
#[derive(Clone, Copy)]
pub struct Graphlet<'a> {
    graph: &'a graph::Graph,
    /// The ids of its vertices in the whole graph, if it is only a part.
    members: &'a [Vertex],
    kind: Kind,
    directed: bool,
    chosen: &'a [Item],
    last: Item,
    /// Whether those are in the order of their roles.
    is_ordered: bool,
    /// The label of a graphlet that is one vertex, which the graph may not store.
    lone: Option<&'a str>,
}

/// Shows `visit` each graphlet of a batch.
#[inline]
pub(super) fn for_each_in_batch<B>(
    (graph, members): (&graph::Graph, &[Vertex]),
    Query { kind, directed, .. }: Query,
    (chosen, lasts, is_ordered): (&[Item], &[Item], bool),
    mut visit: impl FnMut(Graphlet<'_>) -> ControlFlow<B>,
) -> ControlFlow<B> {
    lasts.iter().try_for_each(|&last| {
        let lone = (kind == Kind::Vertex && chosen.is_empty()).then(|| graph.labels().get(last));
        visit(Graphlet { graph, members, kind, directed, chosen, last, is_ordered, lone: lone.as_deref() })
    })
}

impl<'a> Graphlet<'a> {
    /// The labels of its vertices: ascending, or [by their roles](crate::Question::role_order), or as a
    /// [pattern](crate::Question::matching) names them. All else that a match tells is of the subgraph that they induce.
    pub fn vertices(&self) -> Vec<&'a str> {
        if let Some(label) = self.lone {
            return vec![label];
        }
        let ids = if self.is_ordered { [self.chosen, &[self.last]].concat() } else { self.vertex_ids() };
        ids.into_iter().map(|vertex| self.label(vertex)).collect()
    }

    /// The labels at the ends of its edges, ascending; for a directed question, of its arcs. An induced
    /// subgraph has every edge among its vertices.
    pub fn edges(&self) -> Vec<[&'a str; 2]> {
        self.edge_ends().into_iter().map(|ends| ends.map(|vertex| self.label(vertex))).collect()
    }

    /// Appends its k vertices, or both ends of each of its k edges, as their places in
    /// [`Graph::vertices`](crate::Graph::vertices). The order is the listing's, and nothing else is allocated.
    ///
    /// ```
    /// use graphlets::{Graph, Kind};
    ///
    /// let mut places = Vec::new();
    /// let graph = Graph::from_edges([("c", "a"), ("c", "b")])?;
    /// let _ = graph.list(Kind::Edge, 2, |graphlet| std::ops::ControlFlow::Break(graphlet.append_places(&mut places)));
    /// assert_eq!(places, [0, 2, 1, 2]);
    /// # Ok::<(), graphlets::Error>(())
    /// ```
    #[inline]
    pub fn append_places(&self, places: &mut Vec<u32>) {
        let (start, k) = (places.len(), self.chosen.len() + 1);
        places.extend(self.chosen.iter().chain([&self.last]));
        if !self.is_ordered {
            places[start..].sort_unstable();
        }
        if self.kind != Kind::Vertex {
            places.resize(start + 2 * k, 0);
            for nth in (0..k).rev() {
                let ends = self.graph.edges()[places[start + nth] as usize];
                places[start + 2 * nth..][..2].copy_from_slice(&ends);
            }
        }
        if !self.members.is_empty() {
            places[start..].iter_mut().for_each(|place| *place = self.members[*place as usize]);
        }
    }

    /// Its shape, unless it has more than 11 vertices, or is directed and has more than 7.
    pub fn shape(&self) -> Option<Shape> {
        self.pattern(&self.vertex_ids()).map(Shape::of)
    }

    /// The colours of its shape's vertices, as a [census](crate::CensusRow::vertex_colors) has them, if the graph's have
    /// any and it has up to 7.
    pub fn vertex_colors(&self) -> Option<Vec<&'a str>> {
        let [vertices, _] = self.color_names()?;
        vertices
    }

    /// The same for its shape's edges.
    pub fn edge_colors(&self) -> Option<Vec<&'a str>> {
        let [_, edges] = self.color_names()?;
        edges
    }

    pub(crate) fn color_names(&self) -> Option<[Option<Vec<&'a str>>; 2]> {
        let (graph, vertices) = (Some(self.graph).filter(|graph| graph.has_colors())?, self.vertex_ids());
        check_room(&graph.marks(self.directed, true).alphabet, vertices.len()).ok()?;
        let marked = ColoredSmallGraph::within(graph, self.pattern(&vertices)?, |nth| vertices[nth]);
        Some(Classifier::within(0).motif(&marked).color_names(&graph.colors().palette))
    }

    fn pattern(&self, vertices: &[Vertex]) -> Option<SmallGraph> {
        let edges = self
            .edge_ends()
            .into_iter()
            .map(|ends| ends.map(|end| vertices.partition_point(|&other| other < end)));
        (vertices.len() <= if self.directed { MAX_DIRECTED_VERTICES } else { MAX_SHAPE_VERTICES })
            .then(|| SmallGraph::from_edges(vertices.len(), self.directed, edges))
    }

    fn vertex_ids(&self) -> Vec<Vertex> {
        let mut vertices = self.items();
        if self.kind != Kind::Vertex {
            vertices = vertices.iter().flat_map(|&edge| self.graph.edges()[edge as usize]).collect();
            vertices.sort_unstable();
            vertices.dedup();
        }
        vertices
    }

    fn edge_ends(&self) -> Vec<[Vertex; 2]> {
        let items = self.items();
        if self.kind != Kind::Vertex {
            return items.iter().map(|&edge| self.graph.edges()[edge as usize]).collect();
        }
        let is_edge = |&[u, v]: &[Vertex; 2]| match self.directed {
            true => u != v && self.graph.link(u, v) & OUTWARD != 0,
            false => u < v && self.graph.link(u, v) != 0,
        };
        items.iter().flat_map(|&u| items.iter().map(move |&v| [u, v])).filter(is_edge).collect()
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
