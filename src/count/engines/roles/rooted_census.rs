//! Counting how often each vertex plays each role, by counting the graphlets around one vertex at a time.
//!
//! A graphlet is a connected induced subgraph on k vertices, and a *role* is an orbit of the vertices of its shape.
//! Each vertex in turn is the *root* of a search, which counts all graphlets that contain it by the role that the root
//! plays.
//!
//! This counts each graphlet k times, once for each of its vertices. In return only the root needs a count, so the
//! engine in `triples/` applies, which stops its search at k - 3 vertices. The search of `credits.rs` must go on to
//! k - 2.

use crate::count::engines::stems::Rooting;
use crate::count::engines::triples;
use crate::count::tables::roles::{Role, RoleTable};
use crate::diagnostic::RunError;
use crate::enumerate::Query;
use crate::graph::Graph;
use crate::run::RunContext;
use crate::shape::{Classifier, ColoredSmallGraph};

/// Returns the roles in the graphlets of `query`, which must have 4 to 7 vertices and few directions and colours; see
/// [`triples::count_by_key`].
pub fn by_triples(graph: &Graph, query: Query, context: RunContext) -> Result<RoleTable, RunError> {
    let (ordered, results) =
        triples::count_by_key(graph, query, Rooting::EveryVertex, context, role_of_root)?;
    let mut tables = Vec::from_iter(
        results.into_iter().map(|result| RoleTable { roles: result.keys, cells: result.counts }),
    );
    // A cell is `(root, index of the role, count)`. The search has its own vertex ids.
    for (vertex, ..) in tables.iter_mut().flat_map(|table| &mut table.cells) {
        *vertex = ordered.original_id(*vertex);
    }
    RoleTable::sum(tables)
}

/// Returns the role of the root, which is vertex 0 of `graphlet`.
fn role_of_root(graphlet: &ColoredSmallGraph, classifier: &mut Classifier) -> Role {
    let placement = classifier.place(graphlet);
    let mut roles = Role::for_vertices(&placement, classifier);
    let (_, role) = roles.find(|&(vertex, _)| vertex == 0).expect("a graphlet has its root");
    role
}
