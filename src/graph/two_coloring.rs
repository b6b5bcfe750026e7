//! Finding the two sides of a graph from its edges.

use anyhow::{Result, anyhow};

use super::ids::Vertex;
use super::simple::Graph;

pub struct TwoColoring {
    /// The vertices at an odd distance from the first of their component.
    pub seconds: Vec<Vertex>,
    /// Those that have an edge.
    pub components: usize,
    pub has_cycles: bool,
}

impl Graph {
    /// Fails with an edge that closes a cycle of odd length.
    pub fn two_coloring(&self) -> Result<TwoColoring, [Vertex; 2]> {
        let (mut is_second, mut reached, mut components) = (vec![None; self.stored()], Vec::new(), 0);
        for start in self.vertices().filter(|&vertex| self.degree(vertex) > 0) {
            let mut done = reached.len();
            if is_second[start as usize].is_none() {
                (is_second[start as usize], components) = (Some(false), components + 1);
                reached.push(start);
            }
            while let Some(&vertex) = reached.get(done) {
                let other = is_second[vertex as usize].map(|is_second| !is_second);
                for &next in self.neighbors(vertex) {
                    match std::mem::replace(&mut is_second[next as usize], other) {
                        None => reached.push(next),
                        known if known != other => return Err([vertex, next]),
                        _ => {}
                    }
                }
                done += 1;
            }
        }
        let has_cycles = self.edge_count() + components > reached.len();
        reached.retain(|&vertex| is_second[vertex as usize] == Some(true));
        Ok(TwoColoring { seconds: reached, components, has_cycles })
    }

    /// Gives it those sides, and returns how many components each had a choice.
    pub fn find_sides(&mut self) -> Result<usize> {
        let TwoColoring { seconds, components, .. } = self.two_coloring().map_err(|ends| {
            let [u, v] = ends.map(|end| self.labels().get(end));
            anyhow!(
                "the graph has no two sides, since the edge from {u:?} to {v:?} closes a cycle of odd length"
            )
        })?;
        self.set_second_side(&seconds).map(|()| components)
    }
}
