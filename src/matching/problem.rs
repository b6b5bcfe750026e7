//! The first step of every listing and count of matches: compiling the patterns against the input graph.
//!
//! The result is one *data graph*, the part of the input that can contain a match, and some *query graphs*, the
//! patterns restated in terms of that data graph's vertex sets and edge sets.
//!
//! If every match must contain a known vertex, the *centre*, then the data graph is the ball around that vertex. Its
//! radius is the largest diameter of a pattern, and the centre becomes data vertex 0. Otherwise the data graph is the
//! d-core of the input (the largest subgraph with all degrees at least d), where d is the smallest degree of any
//! pattern vertex.

use super::data_graph::{DataGraph, DataGraphScope};
use super::query_graph::QueryGraph;
use super::structure::StructureFilter;
use super::target::MatchTarget;
use crate::diagnostic::RunError;
use crate::graph::{Graph, Vertex};
use crate::memory::require_memory;
use crate::pattern::{Conditions, Term, VertexProperty};
use crate::run::RunContext;

/// A data graph and the query graphs to match in it.
pub struct MatchProblem<'a> {
    pub data_graph: DataGraph<'a>,
    /// Each query graph, after the index of the target that it was compiled from. Every match of a target is a match
    /// of exactly one of that target's query graphs.
    pub query_graphs: Vec<(usize, QueryGraph)>,
}

impl<'a> MatchProblem<'a> {
    /// Compiles `targets` against `graph`. If `containing` is given, only the matches that include that vertex count.
    pub fn new(
        graph: &'a Graph,
        targets: &[MatchTarget],
        containing: Option<Vertex>,
        context: RunContext,
    ) -> Result<Self, RunError> {
        let patterns = || targets.iter().map(|target| &target.conditions);
        let center = containing.or_else(|| fixed_vertex(graph, targets));
        // The vertices from `graph.stored_count()` on are isolated, and have no adjacency list.
        let is_stored = |&vertex: &Vertex| (vertex as usize) < graph.stored_count();
        let scope = DataGraphScope {
            ball: center.filter(is_stored).zip(patterns().map(Conditions::diameter).max()),
            min_degree: patterns().map(Conditions::min_degree).min().unwrap_or(1),
            directed: patterns().any(|pattern| pattern.semantics.directed),
            colored_edges: patterns().any(Conditions::uses_edge_colors),
            tested_edges: patterns().any(|pattern| !pattern.terms.tests().of_edges.is_empty()),
        };
        let mut data_graph = DataGraph::new(graph, scope, context)?;
        let mut query_graphs = Vec::new();
        if center.is_some_and(|center| !is_stored(&center)) {
            // A pattern is connected, so no match contains an isolated vertex.
            return Ok(Self { data_graph, query_graphs });
        }
        let mut structure = StructureFilter::default();
        for (target_index, pattern) in patterns().enumerate() {
            let mut compiled = QueryGraph::new(pattern, &mut data_graph);
            // `filter_domains`, below, shrinks each query vertex's set of allowed data vertices without losing a match.
            // It builds adjacency lists for the edge sets (*relations*) that the pattern has just registered.
            require_memory("the search", data_graph.unbuilt_relation_bytes())?;
            structure.apply(&mut compiled, &mut data_graph);
            // Each case pins the centre to one orbit of query vertices. A centre from a label is already pinned by it.
            let cases =
                if containing.is_some() { compiled.split_at_center(&mut data_graph) } else { vec![compiled] };
            for mut query_graph in cases {
                query_graph.filter_domains(&mut data_graph, context)?;
                query_graphs.push((target_index, query_graph));
            }
        }
        Ok(Self { data_graph, query_graphs })
    }
}

/// Returns the first vertex of `graph` that the pattern names by its label, provided that there is only one target.
fn fixed_vertex(graph: &Graph, targets: &[MatchTarget]) -> Option<Vertex> {
    let [target] = targets else { return None };
    target.conditions.terms.terms.iter().find_map(|term| match term {
        Term::Vertex { property: VertexProperty::Label(label), is_required: true, .. } => {
            graph.labels().find(label)
        }
        _ => None,
    })
}
