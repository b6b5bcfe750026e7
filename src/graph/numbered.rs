//! Builds a graph whose vertices are already numbered from 0, without the label handling of the graph builder.
//!
//! The library uses this for edges that arrive as integer arrays, and the counting code to treat a small shape as a
//! graph. Vertex `i` gets the label `i`, and every vertex has an adjacency list, even an isolated one.

use anyhow::{Result, bail, ensure};

use super::builder::{BUILD_STAGE, BYTES_PER_STORED_VERTEX, MAX_EDGES, MAX_VERTICES};
use super::csr::BUILD_BYTES_PER_PAIR;
use super::ids::Vertex;
use super::implicit_vertices::ImplicitVertices;
use super::labels::Labels;
use super::simple_graph::Graph;
use crate::memory::require_memory;
use crate::run::RunContext;

/// The memory per pair: its copy, and the scratch space for building the adjacency lists.
const BYTES_PER_PAIR: usize = size_of::<[Vertex; 2]>() + BUILD_BYTES_PER_PAIR;

impl Graph {
    /// Builds the graph on the vertices `0..vertex_count`, on one thread. Each of the `pairs` is an edge, or if
    /// `directed` an arc from its first vertex to its second. Loops are dropped and repeats merged.
    ///
    /// Fails if an endpoint is out of range, or if the graph passes a size limit or the available memory.
    pub fn try_numbered(vertex_count: usize, pairs: &[[Vertex; 2]], directed: bool) -> Result<Self> {
        ensure!(vertex_count <= MAX_VERTICES, "past the limit of {MAX_VERTICES} vertices");
        if let Some(endpoint) =
            pairs.as_flattened().iter().find(|&&endpoint| endpoint as usize >= vertex_count)
        {
            bail!("an edge ends at {endpoint}, but there are only {vertex_count} vertices, counted from 0");
        }
        ensure!(pairs.len() <= MAX_EDGES, "past the limit of {MAX_EDGES} edges");
        require_memory(BUILD_STAGE, BYTES_PER_PAIR * pairs.len() + BYTES_PER_STORED_VERTEX * vertex_count)?;
        let labels =
            Labels::from_numbers(&Vec::from_iter(0..vertex_count as u32), ImplicitVertices::default());
        Ok(Self::new(labels.into(), vertex_count, pairs.to_vec(), directed, RunContext::SERIAL)?)
    }

    /// Builds a small undirected graph on the vertices `0..vertex_count`. Panics where [`Graph::try_numbered`] fails.
    pub fn numbered(vertex_count: usize, edges: &[[Vertex; 2]]) -> Self {
        Self::try_numbered(vertex_count, edges, false).expect("the graph is within every limit")
    }
}
