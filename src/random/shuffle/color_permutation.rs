//! The null model `Null::Colors`: the edges stay where they are, and the colours are permuted uniformly at random.

use fastrand::Rng;

use crate::diagnostic::RunError;
use crate::graph::{Color, Colors, Graph};
use crate::run::RunContext;

/// Returns a copy of `graph` with the vertex colours permuted among the vertices, and the edge colours among the edges,
/// or among the arcs if it is directed. In a bipartite graph with declared sides, vertex colours stay on their side.
pub fn permute_colors(graph: &Graph, random: &mut Rng, context: RunContext) -> Result<Graph, RunError> {
    // Rewiring with the same edges gives an uncoloured copy.
    let mut permuted = graph.rewired(graph.pairs().collect(), graph.directions().is_some(), context)?;
    let mut colors: Colors = graph.colors().clone();
    if colors.palette.vertices.is_some() {
        // A graph without sides has all its vertices on the first.
        for is_second_side in [false, true] {
            let side =
                || graph.vertices().filter(move |&vertex| graph.is_on_second_side(vertex) == is_second_side);
            let mut side_colors: Vec<Color> = side().map(|vertex| graph.vertex_color(vertex)).collect();
            fisher_yates(&mut side_colors, random);
            for (vertex, color) in side().zip(side_colors) {
                colors.vertices[vertex as usize] = color;
            }
        }
    }
    if colors.palette.edges.is_some() {
        let mut edge_colors: Vec<Color> = graph.pairs().map(|[u, v]| graph.edge_color(u, v)).collect();
        fisher_yates(&mut edge_colors, random);
        // The graph stores a colour for each adjacency entry, not for each edge.
        colors.entries = graph.entry_colors_from_pairs(graph.pairs().zip(edge_colors));
    }
    permuted.set_colors(colors);
    Ok(permuted)
}

/// Permutes `colors` uniformly. Draws `u32`s and not `usize`s, so that the result is the same on every machine.
fn fisher_yates(colors: &mut [Color], random: &mut Rng) {
    for index in 1..colors.len() {
        colors.swap(index, random.u32(..=index as u32) as usize);
    }
}
