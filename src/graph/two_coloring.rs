//! Tests whether a graph is bipartite, and infers its two sides from its edges.
//!
//! A breadth-first search of each component puts its smallest vertex on the first side, and each newly reached vertex
//! on the side opposite its parent. An edge within one side closes a cycle of odd length, so no two sides exist. This
//! takes time linear in the size of the graph, and ignores directions. It has nothing to do with the colours that users
//! give to vertices.

use anyhow::{Result, anyhow};

use super::ids::Vertex;
use super::simple_graph::Graph;

/// The two sides of a bipartite graph, with facts that the search finds on the way.
pub struct TwoColoring {
    /// The vertices at an odd distance from the smallest vertex of their component. All others are on the first side.
    pub second_side: Vec<Vertex>,
    /// The number of connected components that have an edge.
    pub component_count: usize,
    /// Whether the graph has any cycle, that is, whether it is not a forest.
    pub has_cycles: bool,
}

impl Graph {
    /// Returns two sides with every edge between them, or else the endpoints of an edge that closes an odd cycle.
    pub fn two_coloring(&self) -> Result<TwoColoring, [Vertex; 2]> {
        // `None` until the vertex is reached.
        let mut is_second: Vec<Option<bool>> = vec![None; self.stored_count()];
        // The vertices of all components so far. Those from `queue_head` on are the queue of the search.
        let mut reached = Vec::new();
        let mut queue_head = 0;
        let mut component_count = 0;
        for start in self.vertices() {
            if self.degree(start) == 0 || is_second[start as usize].is_some() {
                continue;
            }
            component_count += 1;
            is_second[start as usize] = Some(false);
            reached.push(start);
            while let Some(&vertex) = reached.get(queue_head) {
                queue_head += 1;
                let opposite_side = is_second[vertex as usize].map(|is_second| !is_second);
                for &neighbor in self.neighbors(vertex) {
                    let side = &mut is_second[neighbor as usize];
                    if side.is_none() {
                        *side = opposite_side;
                        reached.push(neighbor);
                    } else if *side != opposite_side {
                        return Err([vertex, neighbor]);
                    }
                }
            }
        }
        // A forest has as many vertices as edges and components together.
        let has_cycles = self.edge_count() + component_count > reached.len();
        reached.retain(|&vertex| is_second[vertex as usize] == Some(true));
        Ok(TwoColoring { second_side: reached, component_count, has_cycles })
    }

    /// Sets the graph's sides to those of [`Graph::two_coloring`], or fails if the graph is not bipartite.
    ///
    /// Returns the number of components with an edge. The sides of each could have been swapped independently, so with
    /// more than one the result is partly arbitrary.
    pub fn infer_sides(&mut self) -> Result<usize> {
        let coloring = self.two_coloring().map_err(|endpoints| {
            let [u, v] = endpoints.map(|endpoint| self.labels().get(endpoint));
            anyhow!(
                "the graph has no two sides, since the edge from {u:?} to {v:?} closes a cycle of odd length"
            )
        })?;
        self.set_second_side(&coloring.second_side)?;
        Ok(coloring.component_count)
    }
}
