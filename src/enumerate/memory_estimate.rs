//! Estimates the memory that a listing needs beyond the graph itself, from the numbers of vertices and edges.
//!
//! `listing.rs` checks the estimate against the memory limit before it allocates, and uses fewer threads or refuses the
//! job if need be. The figures mirror the arrays of `Adjacency` (a thread's mutable copy of the graph) and of the
//! searches in `vertex/` and `edge/`, so a new array there with a slot per vertex or edge belongs here too. Only the
//! `stored_count` vertices that have an adjacency list take a slot.

use super::query::Kind;
use crate::graph::Graph;

/// An edge has two adjacency entries, each with a neighbour and an edge id of 4 bytes.
const ADJACENCY_ENTRY_BYTES: usize = 2 * 8;
/// The indices of an edge's two adjacency entries, with which it is deleted in O(1).
const ENTRY_INDEX_BYTES: usize = 2 * 4;
/// A deleted edge has two records in the undo log, each with a vertex and an index of 4 bytes.
const UNDO_LOG_BYTES: usize = 2 * 8;
/// An edge's slot in the frontier, the array of the edges that a search could choose next.
const FRONTIER_SLOT_BYTES: usize = 4;
/// An edge's flag in `EdgeSearch::is_mandatory`.
const MANDATORY_FLAG_BYTES: usize = 1;

/// The bytes per edge and thread of a *shallow* search, whose k is so small that it logs no deletions.
const SHALLOW_BYTES_PER_EDGE: usize = ADJACENCY_ENTRY_BYTES + FRONTIER_SLOT_BYTES;
/// The bytes per edge and thread of any other search.
const DEEP_BYTES_PER_EDGE: usize =
    ADJACENCY_ENTRY_BYTES + ENTRY_INDEX_BYTES + UNDO_LOG_BYTES + FRONTIER_SLOT_BYTES + MANDATORY_FLAG_BYTES;
/// The bytes per vertex and thread, rounded up: the bounds of its adjacency list, and its slots in the arrays of the
/// breadth-first and depth-first searches.
const BYTES_PER_VERTEX: usize = 32;

/// A `Root`, the record of a vertex or edge from which a search starts.
const ROOT_BYTES: usize = 8;
/// An edge's two endpoints in `Graph::edges`, which is built on first use.
const ENDPOINT_BYTES: usize = 2 * 4;

/// Returns the bytes that all threads share: the roots and the table of endpoints.
pub(super) fn shared_bytes(graph: &Graph, kind: Kind) -> usize {
    // If the roots are edges, the bytes per vertex cover the scratch space for ordering them.
    let edge_root_bytes = if kind == Kind::Vertex { 0 } else { ROOT_BYTES };
    ROOT_BYTES * graph.stored_count() + (ENDPOINT_BYTES + edge_root_bytes) * graph.edge_count()
}

/// Returns the bytes that each thread needs for its search.
pub(super) fn bytes_per_thread(graph: &Graph, is_shallow: bool) -> usize {
    let bytes_per_edge = if is_shallow { SHALLOW_BYTES_PER_EDGE } else { DEEP_BYTES_PER_EDGE };
    bytes_per_edge * graph.edge_count() + BYTES_PER_VERTEX * graph.stored_count()
}
