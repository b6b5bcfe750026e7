//! Shrinks the domains of a large pattern by global structure, in time linear in the data graph.
//!
//! A graph can have countless long paths, and yet no long cycle: because it is nearly acyclic, or bipartite, or a tree of
//! small blocks. A search would try all those paths. So each vertex of the pattern and of the data graph gets a *profile* of
//! numbers that can only grow from a subgraph to the graph that contains it. A data vertex stays in the *domain* of a query
//! vertex (the set of its allowed images) only if its profile is at least that vertex's.
//!
//! | file | profile |
//! | --- | --- |
//! | `blocks.rs` | the biconnected blocks at the vertex, their parity, and the longest path in its component |
//! | `strong_components.rs` | its strongly connected component, and the longest directed paths from it and to it |
//!
//! The profiles are invariant under automorphisms, so symmetric query vertices keep equal domains.

mod blocks;
mod strong_components;

use foldhash::HashMap;

use super::data_graph::{ANY_VERTEX, DataGraph, DomainId, RelationId};
use super::query_graph::QueryGraph;
use super::relation::Relation;
use crate::graph::{OUTWARD, Vertex};
use crate::numeric::bit_positions;
use blocks::BlockProfile;
use strong_components::StrongProfile;

/// For a smaller pattern, the search finds the dead ends faster than the profiles could be computed. The unit tests filter
/// for all patterns.
const MIN_SIZE: usize = if cfg!(test) { 2 } else { 7 };

/// A search is faster if its domains are unrestricted. For a pattern below this size, only removing at least half of the
/// work makes up for that.
const MIN_SIZE_FOR_ANY_GAIN: usize = if cfg!(test) { 2 } else { 14 };

/// The profiles of all data vertices, each computed on first use.
#[derive(Default)]
pub struct StructureFilter {
    blocks: Option<Vec<BlockProfile>>,
    strong_components: Option<Vec<StrongProfile>>,
}

impl StructureFilter {
    /// Shrinks the domains of `query_graph` without losing a match. Every call must pass the same `data_graph`.
    pub fn apply(&mut self, query_graph: &mut QueryGraph, data_graph: &mut DataGraph) {
        if query_graph.size() < MIN_SIZE || query_graph.is_impossible() {
            return;
        }
        let in_data = self.blocks.get_or_insert_with(|| blocks::profiles(data_graph.edges()));
        let in_pattern = blocks::profiles(&required_edges(query_graph, |_| true));
        restrict(query_graph, data_graph, [&in_pattern, in_data], BlockProfile::fits_in);

        // If directions are ignored, every edge counts as an arc each way, and these profiles would add nothing.
        let without_arc = data_graph.relation_where(|direction, _| direction & OUTWARD == 0);
        if without_arc == super::data_graph::NO_EDGE {
            return;
        }
        let arcs = data_graph.relation_where(|direction, _| direction & OUTWARD != 0);
        let in_data = self
            .strong_components
            .get_or_insert_with(|| strong_components::profiles(data_graph.relation(arcs)));
        let is_arc = |relation| {
            data_graph.combine_relations([relation, arcs], |inside, is_arc| inside && is_arc) == relation
        };
        let in_pattern = strong_components::profiles(&required_edges(query_graph, is_arc));
        restrict(query_graph, data_graph, [&in_pattern, in_data], StrongProfile::fits_in);
    }
}

/// Returns the adjacency lists of those edges of `query_graph` whose required relation satisfies `is_included`.
fn required_edges(query_graph: &QueryGraph, mut is_included: impl FnMut(RelationId) -> bool) -> Relation {
    Relation::new((0..query_graph.size()).map(|u| {
        let neighbors = bit_positions(query_graph.neighbors(u));
        Vec::from_iter(
            neighbors.filter(|&v| is_included(query_graph.constraint(u, v).relation)).map(|v| v as Vertex),
        )
        .into_iter()
    }))
}

/// Keeps in each domain the data vertices whose profile the query vertex's `fits_in`.
fn restrict<P: Copy + Eq + std::hash::Hash>(
    query_graph: &mut QueryGraph,
    data_graph: &mut DataGraph,
    [in_pattern, in_data]: [&[P]; 2],
    fits_in: fn(&P, &P) -> bool,
) {
    let takes_any_gain = query_graph.size() >= MIN_SIZE_FOR_ANY_GAIN;
    let mut cache = HashMap::<(DomainId, P), DomainId>::default();
    for (domain, profile) in query_graph.domains.iter_mut().zip(in_pattern) {
        let filtered = *cache.entry((*domain, *profile)).or_insert_with(|| {
            data_graph.domain_where(*domain, |_, vertex| fits_in(profile, &in_data[vertex as usize]))
        });
        let is_halved = || 2.0 * work_in(data_graph, filtered) <= work_in(data_graph, ANY_VERTEX);
        if takes_any_gain || *domain != ANY_VERTEX || filtered == ANY_VERTEX || is_halved() {
            *domain = filtered;
        }
    }
}

/// Guesses at the work of a search among the vertices of `domain`, as the sum of the cubes of their degrees.
fn work_in(data_graph: &DataGraph, domain: DomainId) -> f64 {
    let degrees = data_graph
        .domain(domain)
        .members
        .iter()
        .map(|&vertex| data_graph.edges().entry_range(vertex).len() as f64);
    degrees.map(|degree| degree * degree * degree).sum()
}
