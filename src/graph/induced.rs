//! Copies an induced subgraph of a [`Graph`] into a graph of its own, so that a search can be confined to it.
//!
//! A graph stores its ascending adjacency lists in one array (CSR). Directions and edge colours are in arrays parallel
//! to it, with an element per *adjacency entry* (one neighbour in one list). The subgraph keeps the entries whose two
//! endpoints are both members. Renumbering preserves the order of the vertices, so nothing needs sorting.

use std::sync::Arc;

use super::colors::{Colors, Groups};
use super::csr::Csr;
use super::ids::Vertex;
use super::sides::Sides;
use super::simple_graph::Graph;
use super::test_results::TestResults;
use crate::diagnostic::RunError;
use crate::run::RunContext;

impl Graph {
    /// Returns the subgraph induced by `members`, which must be strictly ascending and below [`Graph::stored_count`].
    ///
    /// Vertex `i` of the result is `members[i]`. Labels, directions, test results and colours are kept, with the whole palette, so a
    /// colour has the same number in both graphs. Groups, and the sides of a bipartite graph, are not kept.
    pub fn induced(&self, members: &[Vertex], context: RunContext) -> Result<Self, RunError> {
        debug_assert!(members.is_sorted_by(|a, b| a < b));
        // 0 stands for a vertex that is not a member, so that the table can start as untouched zeroed memory.
        let mut new_id_plus_one = vec![0u32; self.stored_count()];
        for (id_plus_one, &member) in (1..).zip(members) {
            new_id_plus_one[member as usize] = id_plus_one;
        }
        let new_id = |vertex: Vertex| new_id_plus_one[vertex as usize].checked_sub(1);

        let mut csr = Csr { starts: vec![0], entries: Vec::new() };
        for &member in members {
            context.check_cancelled()?;
            csr.entries.extend(self.neighbors(member).iter().filter_map(|&neighbor| new_id(neighbor)));
            csr.starts.push(csr.entries.len() as u32);
        }

        // For each entry of the subgraph in turn, its index in this graph.
        let kept_entries = || {
            let member_entries = members.iter().flat_map(|&member| self.csr.entry_range(member));
            member_entries.filter(|&entry| new_id(self.csr.entries[entry]).is_some())
        };
        let directions =
            self.directions().map(|directions| kept_entries().map(|entry| directions[entry]).collect());
        // Either list of colours is empty if the graph has no such colours. `map_while` then stops at once.
        let colors = Colors {
            palette: Arc::clone(&self.colors.palette),
            vertices: members
                .iter()
                .map_while(|&member| self.colors.vertices.get(member as usize).copied())
                .collect(),
            entries: kept_entries().map_while(|entry| self.colors.entries.get(entry).copied()).collect(),
        };

        let mut subgraph = Self::from_csr(Arc::new(self.labels().subset(members)), csr, directions);
        subgraph.set_colors(colors);
        subgraph.test_results = self.test_results().map(|results| {
            Arc::new(TestResults {
                tests: results.tests.clone(),
                by_vertex: members.iter().map(|&member| results.by_vertex[member as usize]).collect(),
                by_entry: kept_entries().map(|entry| results.by_entry[entry]).collect(),
            })
        });
        Ok(subgraph)
    }

    /// Returns the graph without its isolated vertices, and the old id of each vertex that is left. Colours, groups and
    /// sides are kept.
    pub fn without_isolated_vertices(&self, context: RunContext) -> Result<(Self, Vec<Vertex>), RunError> {
        let members = Vec::from_iter(self.vertices().filter(|&vertex| self.degree(vertex) > 0));
        let mut subgraph = self.induced(&members, context)?;
        if self.has_sides() {
            let is_second = members.iter().map(|&member| self.is_on_second_side(member)).collect();
            subgraph.sides = Some(Sides { is_second, second_side_start: u32::MAX }.into());
        }
        if let Some(Groups { names, by_vertex }) = self.groups() {
            let by_vertex = members.iter().map(|&member| by_vertex[member as usize]).collect();
            subgraph.groups = Some(Groups { names: names.clone(), by_vertex }.into());
        }
        Ok((subgraph, members))
    }
}
