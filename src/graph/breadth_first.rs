//! Breadth-first search on a [`Graph`]: its connected components, and the ball around a vertex.
//!
//! Searches use these to skip the parts of a graph that cannot hold a wanted subgraph: components that are too small,
//! or vertices too far from a required one. Directions are ignored. Only *stored* vertices (those with an adjacency
//! list) are covered, which leaves out the isolated vertices that a file merely declares.
//!
//! Every function here fails only if the run is cancelled.

use super::ids::Vertex;
use super::simple_graph::Graph;
use crate::diagnostic::RunError;
use crate::run::RunContext;

impl Graph {
    /// Calls `visit` with the vertices of each connected component, in breadth-first order from the smallest. The
    /// components come in the order of their smallest vertices.
    pub fn for_each_component(
        &self,
        context: RunContext,
        mut visit: impl FnMut(&[Vertex]),
    ) -> Result<(), RunError> {
        let mut is_seen = vec![false; self.stored_count()];
        let mut component = Vec::new();
        for start in self.vertices() {
            if !is_seen[start as usize] {
                self.breadth_first(start, usize::MAX, &mut is_seen, &mut component, context)?;
                visit(&component);
            }
        }
        context.check_cancelled()
    }

    /// Returns the vertices at most `radius` edges from the stored vertex `center`, by ascending distance. The first is
    /// `center` itself.
    pub fn ball(&self, center: Vertex, radius: usize, context: RunContext) -> Result<Vec<Vertex>, RunError> {
        let mut ball = Vec::new();
        self.breadth_first(center, radius, &mut vec![false; self.stored_count()], &mut ball, context)?;
        Ok(ball)
    }

    /// Replaces the contents of `found` with the vertices at most `radius` edges from `start`, in breadth-first order,
    /// and sets their flags in `is_seen`. The search does not enter vertices whose flag is set already.
    fn breadth_first(
        &self,
        start: Vertex,
        radius: usize,
        is_seen: &mut [bool],
        found: &mut Vec<Vertex>,
        context: RunContext,
    ) -> Result<(), RunError> {
        found.clear();
        found.push(start);
        is_seen[start as usize] = true;
        // `found` doubles as the queue. `layer` is the range of it that holds the vertices at the current distance.
        let mut layer = 0..1;
        for _ in 0..radius {
            for index in layer.clone() {
                context.check_cancelled()?;
                self.csr.prefetch_upcoming(&found[index..]);
                for &neighbor in self.neighbors(found[index]) {
                    let was_seen = std::mem::replace(&mut is_seen[neighbor as usize], true);
                    if !was_seen {
                        found.push(neighbor);
                    }
                }
            }
            layer = layer.end..found.len();
            if layer.is_empty() {
                break;
            }
        }
        Ok(())
    }
}
