//! The *d-core* of a graph (often called the k-core): its largest subgraph in which every vertex has at least d
//! neighbours. Directions are ignored.
//!
//! A subgraph whose minimum degree is d lies wholly within the d-core, so a search for one can skip the rest of the
//! graph. The core is found by *peeling*, in time linear in the size of the graph: remove a vertex with fewer than d
//! remaining neighbours, and repeat until there is none.

use super::ids::Vertex;
use super::simple_graph::Graph;
use crate::diagnostic::RunError;
use crate::run::RunContext;

impl Graph {
    /// Peels the graph down to its `min_degree`-core. Returns, for each of [`Graph::vertices`], the number of its
    /// neighbours in the core. A vertex is in the core exactly if that number is at least `min_degree`.
    pub(super) fn degrees_in_core(&self, min_degree: u32, context: RunContext) -> Result<Vec<u32>, RunError> {
        let mut degrees = Vec::from_iter(self.vertices().map(|vertex| self.degree(vertex) as u32));
        let mut to_remove =
            Vec::from_iter(self.vertices().filter(|&vertex| degrees[vertex as usize] < min_degree));
        while let Some(vertex) = to_remove.pop() {
            context.check_cancelled()?;
            for &neighbor in self.neighbors(vertex) {
                // A degree drops below `min_degree` only once, so no vertex is pushed twice.
                if degrees[neighbor as usize] == min_degree {
                    to_remove.push(neighbor);
                }
                degrees[neighbor as usize] -= 1;
            }
        }
        Ok(degrees)
    }

    /// Returns the 2-core, which contains every cycle, as an [induced](Graph::induced) subgraph with new vertex ids.
    pub fn two_core(&self, context: RunContext) -> Result<Self, RunError> {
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

    /// Returns the neighbours of `vertex` whose flag in `is_member` is set, in ascending order.
    fn member_neighbors(graph: &Graph, is_member: &[bool], vertex: Vertex) -> Vec<Vertex> {
        graph.neighbors(vertex).iter().copied().filter(|&neighbor| is_member[neighbor as usize]).collect()
    }

    /// Returns whether each vertex is in the `min_degree`-core, by removing vertices in rounds until nothing changes.
    fn naive_core(graph: &Graph, min_degree: usize) -> Vec<bool> {
        let mut is_member = vec![true; graph.stored_count()];
        loop {
            let stays = |vertex: Vertex| {
                is_member[vertex as usize] && member_neighbors(graph, &is_member, vertex).len() >= min_degree
            };
            let next_round = Vec::from_iter(graph.vertices().map(stays));
            if next_round == is_member {
                return is_member;
            }
            is_member = next_round;
        }
    }

    /// A `DegreeOrderedGraph` is a copy whose vertices are renumbered by descending degree, with descending adjacency
    /// lists. This checks its vertices, edges and orders on the cores of random graphs.
    #[test]
    fn a_degree_ordered_core_matches_naive_peeling() {
        let mut random = fastrand::Rng::with_seed(1);
        // The last graph is large enough that its lists are built by sorting, and not by transposing like the others.
        let cases = [(30, 40, 1), (30, 40, 2), (60, 170, 4), (9, 9, 9), (60_000, 560_000, 9)];
        for (vertex_count, edge_count, min_degree) in cases {
            let edges = Vec::from_iter((0..edge_count).map(|_| [(); 2].map(|()| random.u32(..vertex_count))));
            let whole = graph(&edges);
            let is_member = naive_core(&whole, min_degree);

            let ordered =
                DegreeOrderedGraph::from_core(&whole, min_degree as u32, RunContext::SERIAL).unwrap();
            assert_eq!(ordered.vertex_count(), is_member.iter().filter(|&&is_member| is_member).count());
            assert!(ordered.vertices().map(|vertex| ordered.neighbors(vertex).len()).rev().is_sorted());
            for vertex in ordered.vertices() {
                assert!(ordered.neighbors(vertex).iter().rev().is_sorted());
                assert!(ordered.earlier_neighbors(vertex).iter().all(|&neighbor| neighbor < vertex));
                assert!(ordered.later_neighbors(vertex).iter().all(|&neighbor| neighbor > vertex));
                let mut original_neighbors = Vec::from_iter(
                    ordered.neighbors(vertex).iter().map(|&neighbor| ordered.original_id(neighbor)),
                );
                original_neighbors.sort_unstable();
                assert_eq!(
                    original_neighbors,
                    member_neighbors(&whole, &is_member, ordered.original_id(vertex))
                );
            }
        }
    }

    /// The lollipop here is a clique of four vertices with a path attached.
    #[test]
    fn the_two_core_of_a_lollipop_is_its_clique() {
        let core = graph(&families::lollipop(4, 5)).two_core(RunContext::SERIAL).unwrap();
        assert_eq!((core.vertex_count(), core.edge_count()), (4, 6));
    }
}
