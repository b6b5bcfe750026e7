//! Estimates the cost of a whole-graph formula, as a sum over the vertices and edges of the graph.
//!
//! The sample takes adjacency entries at equal distances, so a hub or a dense core is sampled in proportion to its edges.
//! The few edges between the largest hubs can outweigh all others, and are all included. The result is the same on every
//! run, and costs one pass over the vertices.

use std::cmp::Reverse;

use crate::graph::{Graph, Vertex};

/// The sample has one edge for this many adjacency entries, within the two bounds.
const ENTRIES_PER_SAMPLE: usize = 256;
const MIN_SAMPLES: usize = 4;
const MAX_SAMPLES: usize = 512;

/// The hubs are at most this many vertices, of at least this degree.
const MAX_HUBS: usize = 8;
const MIN_HUB_DEGREE: usize = 256;

/// At most this many neighbours of a vertex are looked up in order to estimate the triangles on one edge.
const MAX_LOOKUPS: usize = 24;

/// A linear model of an engine's cost, in modelled nanoseconds.
///
/// The prices after `per_edge` are paid for each edge too. `low` and `high` are the degrees of its two endpoints, and a
/// *corner* is the third vertex of a triangle on it.
#[derive(Clone, Copy)]
pub struct EdgePrices {
    pub fixed: f64,
    pub per_vertex: f64,
    pub per_edge: f64,
    /// Listing the triangles or 4-cycles through an edge costs its lower degree.
    pub per_low: f64,
    pub per_low_squared: f64,
    /// Walking on from the edge through its other endpoint costs the higher degree. The engines skip that for a leaf, and
    /// do it once for all *twins*, the vertices with equal neighbourhoods.
    pub per_high: f64,
    pub per_corner: f64,
    pub per_corner_squared: f64,
}

impl EdgePrices {
    pub const FREE: Self = Self {
        fixed: 0.0,
        per_vertex: 0.0,
        per_edge: 0.0,
        per_low: 0.0,
        per_low_squared: 0.0,
        per_high: 0.0,
        per_corner: 0.0,
        per_corner_squared: 0.0,
    };

    /// Estimates the cost for `graph`.
    pub fn estimate(&self, graph: &Graph) -> f64 {
        let mut hubs =
            Vec::from_iter(graph.vertices().filter(|&vertex| graph.degree(vertex) >= MIN_HUB_DEGREE));
        hubs.sort_unstable_by_key(|&hub| (Reverse(graph.degree(hub)), hub));
        hubs.truncate(MAX_HUBS);
        let mut cost = self.fixed
            + self.per_vertex * graph.stored_count() as f64
            + self.per_edge * graph.edge_count() as f64;
        for (index, &hub) in hubs.iter().enumerate() {
            let adjacent =
                hubs[..index].iter().filter(|other| graph.neighbors(hub).binary_search(other).is_ok());
            cost += adjacent.map(|&other| self.edge_cost(graph, [hub, other])).sum::<f64>();
        }

        let entries = 2 * graph.edge_count();
        let stride = (entries / (entries / ENTRIES_PER_SAMPLE).clamp(MIN_SAMPLES, MAX_SAMPLES)).max(1);
        // Each edge has two entries.
        let edges_per_sample = stride as f64 / 2.0;
        // The position of the next sampled entry, counted from the start of the current vertex's list.
        let mut position = stride / 2;
        for vertex in graph.vertices() {
            let neighbors = graph.neighbors(vertex);
            while position < neighbors.len() {
                let edge = [vertex, neighbors[position]];
                if !edge.iter().all(|endpoint| hubs.contains(endpoint)) {
                    cost += edges_per_sample * self.edge_cost(graph, edge);
                }
                position += stride;
            }
            position -= neighbors.len();
        }
        cost
    }

    /// Returns the cost of one edge, beyond `per_edge`.
    fn edge_cost(&self, graph: &Graph, mut edge: [Vertex; 2]) -> f64 {
        edge.sort_unstable_by_key(|&endpoint| (graph.degree(endpoint), endpoint));
        let [low, high] = edge.map(|endpoint| graph.degree(endpoint) as f64);
        let corners = estimate_common_neighbors(graph, edge);
        let walks_on =
            if low == 1.0 || seems_to_have_twins(graph, edge) { 0.0 } else { self.per_high * high };
        (self.per_low + self.per_low_squared * low) * low
            + (self.per_corner + self.per_corner_squared * corners) * corners
            + walks_on
    }
}

/// Whether one other neighbour of `hub`, picked arbitrarily, has the same neighbours as `vertex`.
fn seems_to_have_twins(graph: &Graph, [vertex, hub]: [Vertex; 2]) -> bool {
    let siblings = graph.neighbors(hub);
    let sibling = siblings[(vertex as usize + siblings.len() / 2) % siblings.len()];
    sibling != vertex && graph.neighbors(sibling) == graph.neighbors(vertex)
}

/// Estimates the number of common neighbours of two vertices. The result is exact if either has a low degree.
pub fn estimate_common_neighbors(graph: &Graph, vertices: [Vertex; 2]) -> f64 {
    let [first, second] = vertices.map(|vertex| graph.neighbors(vertex));
    let (shorter, longer) = if first.len() < second.len() { (first, second) } else { (second, first) };
    let stride = shorter.len().div_ceil(MAX_LOOKUPS).max(1);
    let sampled = shorter.iter().skip(stride / 2).step_by(stride);
    (stride * sampled.filter(|neighbor| longer.binary_search(neighbor).is_ok()).count()) as f64
}
