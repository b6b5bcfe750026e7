//! The two sides of a bipartite graph.

use super::ids::Vertex;
use super::labels::Labels;

/// Which vertices are on the second side.
#[derive(Debug)]
pub struct Sides {
    /// For each stored vertex.
    pub(super) is_second: Vec<bool>,
    /// The least number of one that is only declared.
    pub(super) first_spare: u32,
}

impl Sides {
    pub fn is_second(&self, vertex: Vertex, labels: &Labels) -> bool {
        let spare = || labels.get(vertex).parse().is_ok_and(|number: u32| number >= self.first_spare);
        self.is_second.get(vertex as usize).copied().unwrap_or_else(spare)
    }
}
