//! The *d-core* of a graph: what is left when vertices with fewer than d neighbours are taken away for as long as there are any.

use super::ids::Vertex;
use super::simple::Graph;
use crate::diagnostic::RunError;
use crate::run::RunContext;

impl Graph {
    /// For each stored vertex, its degree in the core in which all have the `least`. Those outside it have less.
    pub(super) fn degrees_in_core(&self, least: u32, context: RunContext) -> Result<Vec<u32>, RunError> {
        let mut degrees = Vec::from_iter(self.vertices().map(|vertex| self.degree(vertex) as u32));
        let mut loose = Vec::from_iter(self.vertices().filter(|&vertex| degrees[vertex as usize] < least));
        while let Some(vertex) = loose.pop() {
            context.check()?;
            for &next in self.neighbors(vertex) {
                if degrees[next as usize] == least {
                    loose.push(next);
                }
                degrees[next as usize] -= 1;
            }
        }
        Ok(degrees)
    }

    /// The core in which all have two neighbours, which holds every cycle.
    pub fn core(&self, context: RunContext) -> Result<Self, RunError> {
        let degrees = self.degrees_in_core(2, context)?;
        let members: Vec<Vertex> = self.vertices().filter(|&vertex| degrees[vertex as usize] >= 2).collect();
        self.induced(&members, context)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::graph::DegreeOrderedGraph;
    use crate::testing::families;
    use crate::testing::graphs::graph;

    /// The last graph is too large to be ranked by transposing.
    #[test]
    fn a_ranked_core_is_what_repeated_removal_leaves() {
        let mut random = fastrand::Rng::with_seed(1);
        for (vertices, edges, least) in
            [(30, 40, 1), (30, 40, 2), (60, 170, 4), (9, 9, 9), (60_000, 560_000, 9)]
        {
            let whole = graph(&Vec::from_iter((0..edges).map(|_| [(); 2].map(|()| random.u32(..vertices)))));
            let mut is_left = vec![true; whole.stored()];
            let left_of = |is_left: &[bool], vertex| {
                Vec::from_iter(whole.neighbors(vertex).iter().copied().filter(|&next| is_left[next as usize]))
            };
            loop {
                let stays =
                    |vertex: Vertex| is_left[vertex as usize] && left_of(&is_left, vertex).len() >= least;
                let fewer = Vec::from_iter(whole.vertices().map(stays));
                if fewer == is_left {
                    break;
                }
                is_left = fewer;
            }
            let ranked = DegreeOrderedGraph::of_core(&whole, least as u32, RunContext::SERIAL).unwrap();
            assert_eq!(ranked.vertex_count(), is_left.iter().filter(|&&is_left| is_left).count());
            assert!(ranked.vertices().map(|rank| ranked.neighbors(rank).len()).rev().is_sorted());
            for rank in ranked.vertices() {
                assert!(ranked.neighbors(rank).iter().rev().is_sorted());
                assert!(ranked.earlier(rank).iter().all(|&next| next < rank));
                assert!(ranked.later(rank).iter().all(|&next| next > rank));
                let mut own =
                    Vec::from_iter(ranked.neighbors(rank).iter().map(|&next| ranked.original(next)));
                own.sort_unstable();
                assert_eq!(own, left_of(&is_left, ranked.original(rank)));
            }
        }
    }

    #[test]
    fn the_core_of_a_lollipop_is_its_head() {
        let core = graph(&families::lollipop(4, 5)).core(RunContext::SERIAL).unwrap();
        assert_eq!((core.vertex_count(), core.edge_count()), (4, 6));
    }
}
