//! Builds the small coloured graph of each edge graphlet (a connected set of edges) in a listing.
//!
//! The listing delivers graphlets in batches that share all their edges but the last. The caller builds the shared part
//! once, and copies it for each last edge. The graph must be undirected.

use crate::graph::{Color, Edge, Graph, Vertex};
use crate::shape::{ColoredSmallGraph, MAX_SHAPE_VERTICES, SmallGraph};

/// A set of edges of a graph, as an undirected small graph whose vertices are numbered in order of appearance.
#[derive(Clone, Copy)]
pub struct EdgeSubgraph {
    pub small: ColoredSmallGraph,
    /// The id in the graph of each vertex of `small`.
    vertices: [Vertex; MAX_SHAPE_VERTICES],
}

impl EdgeSubgraph {
    /// Returns the subgraph without edges.
    pub fn new(graph: &Graph) -> Self {
        let small = ColoredSmallGraph::new(SmallGraph::empty(0), graph.colors().palette.color_widths());
        Self { small, vertices: [0; MAX_SHAPE_VERTICES] }
    }

    /// Adds `edge` of `graph`. The result must have at most [`MAX_SHAPE_VERTICES`] vertices.
    #[inline]
    pub fn add_edge(&mut self, graph: &Graph, edge: Edge) {
        let endpoints = graph.edges()[edge as usize];
        let [u, v] =
            endpoints.map(|endpoint| self.find_or_add_vertex(endpoint, graph.vertex_color(endpoint)));
        self.small.uncolored = self.small.uncolored.with_edge(u, v);
        let color = graph.edge_color(endpoints[0], endpoints[1]);
        self.small.edge_colors[u][v] = color;
        self.small.edge_colors[v][u] = color;
    }

    #[inline]
    fn find_or_add_vertex(&mut self, vertex: Vertex, color: Color) -> usize {
        let count = self.small.uncolored.vertex_count();
        self.vertices[..count].iter().position(|&known| known == vertex).unwrap_or_else(|| {
            self.vertices[count] = vertex;
            self.small.vertex_colors[count] = color;
            self.small.uncolored = self.small.uncolored.with_vertex(0);
            count
        })
    }
}
