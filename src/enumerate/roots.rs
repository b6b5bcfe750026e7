//! Computes the *roots* of a listing: the vertices or edges from which its searches start, in order.
//!
//! The driver, `gen_ins`, lists the *graphlets* (connected subgraphs of size k) that contain a root, deletes the root,
//! and goes on to the next. Any order lists each graphlet once, but a bad one wastes searches on roots that the
//! deletions have cut off in too small a component. `listing.rs` picks one of two orders:
//!
//! - **Reversed breadth-first order**, as in Algorithms 3 and 5 of the paper (cited in `mod.rs`). When a root is
//!   searched, what remains of its component is a prefix of the breadth-first order. A prefix is connected and its size
//!   is known, so the roots whose prefix is too small are left out, and every other root has a graphlet.
//!
//!   ```text
//!   1 - 2 - 4 - 5 - 6     breadth-first order:      1 2 3 4 5 6
//!    \ /                  vertex roots for k = 4:   6 5 4
//!     3
//!   ```
//!
//! - **Descending ids**, for a *shallow* search: one whose k is so small that it deletes nothing but its roots. Each
//!   root is then the last entry of every adjacency list that holds it, so deleting it only shortens those lists, and
//!   memory is read in order. A root may have no graphlet, but then costs O(1). Components without any graphlet are
//!   left out, and the others have about as many graphlets as roots or more, which pays for that.
//!
//! Each [`Root`] also carries an estimate of its number of children in the search tree, which affects only the progress
//! display and the division of the work. The functions here fail only if the run is cancelled. They see only the
//! graph's *stored* vertices, those with an adjacency list; any others are isolated.

use super::query::Kind;
use crate::diagnostic::RunError;
use crate::graph::{Adjacency, Graph, Vertex};
use crate::run::{Root, RunContext};

/// Returns the vertex roots in reversed breadth-first order: the vertices whose component still has at least `k`
/// vertices when they are searched. `k` must be at least 1.
pub(super) fn vertex_roots(graph: &Graph, k: usize, context: RunContext) -> Result<Vec<Root>, RunError> {
    debug_assert!(k >= 1);
    let mut roots = Vec::new();
    graph.for_each_component(context, |bfs_order| {
        let vertices = bfs_order.iter().skip(k - 1).rev();
        roots.extend(
            vertices.map(|&vertex| Root { item: vertex, estimated_children: graph.degree(vertex) as u32 }),
        );
    })?;
    Ok(roots)
}

/// Returns the edge roots in reversed breadth-first order: the edges whose component still has at least `k` edges
/// (for trees, `k + 1` vertices) when they are searched.
///
/// `adjacency` supplies the edge ids. It must be an unmodified copy of `graph`, so that its lists have the same order.
pub(super) fn edge_roots(
    graph: &Graph,
    adjacency: &Adjacency,
    kind: Kind,
    k: usize,
    context: RunContext,
) -> Result<Vec<Root>, RunError> {
    debug_assert!(kind != Kind::Vertex);
    let mut roots = Vec::new();
    // Each vertex's position in the breadth-first order of its component.
    let mut positions = vec![0; graph.stored_count()];
    graph.for_each_component(context, |bfs_order| {
        for (position, &vertex) in (0u32..).zip(bfs_order) {
            positions[vertex as usize] = position;
        }
        let first_root = roots.len();
        // The edges so far touch exactly the vertices at `0..=max_position`, so a spanning tree of them has
        // `max_position` edges.
        let mut edge_count = 0;
        let mut max_position = 0;
        for (position, &vertex) in (0..).zip(bfs_order) {
            if context.is_cancelled() {
                break; // `for_each_component` returns the error.
            }
            // Each edge is taken at its earlier endpoint.
            for entry in adjacency.entries(vertex) {
                let neighbor_position = positions[entry.to as usize];
                if neighbor_position > position {
                    edge_count += 1;
                    max_position = max_position.max(neighbor_position as usize);
                    let largest_graphlet = if kind == Kind::Tree { max_position } else { edge_count };
                    if largest_graphlet >= k {
                        roots.push(Root { item: entry.edge, estimated_children: 1 });
                    }
                }
            }
        }
        roots[first_root..].reverse();
    })?;
    Ok(roots)
}

/// Returns the roots of a shallow search, vertices or edges according to `kind`, by descending id.
///
/// A vertex without a smaller neighbour is left out. The earlier deletions isolate it, so it needs neither a search
/// nor deleting.
pub(super) fn descending_roots(
    graph: &Graph,
    kind: Kind,
    k: usize,
    context: RunContext,
) -> Result<Vec<Root>, RunError> {
    let max_roots = if kind == Kind::Vertex { graph.stored_count() } else { graph.edge_count() };
    let mut roots = Vec::with_capacity(max_roots);
    let mut scratch = Vec::new();
    // Edges are numbered in the order of their smaller endpoints, so those from `vertex` to its larger neighbours are
    // a range, `first_edge..end_edge`.
    let mut first_edge = graph.edge_count() as u32;
    for vertex in graph.vertices().rev() {
        context.check_cancelled()?;
        // The neighbours are in ascending order.
        let smaller_neighbors = graph.neighbors(vertex).partition_point(|&neighbor| neighbor < vertex) as u32;
        let end_edge = first_edge;
        first_edge -= graph.degree(vertex) as u32 - smaller_neighbors;
        if !component_has_graphlet(graph, vertex, kind, k, &mut scratch) {
            continue;
        }
        if kind != Kind::Vertex {
            roots.extend((first_edge..end_edge).rev().map(|edge| Root { item: edge, estimated_children: 1 }));
        } else if smaller_neighbors > 0 {
            roots.push(Root { item: vertex, estimated_children: smaller_neighbors });
        }
    }
    Ok(roots)
}

/// Returns whether the component of `start` contains a graphlet. `reached` is scratch space.
///
/// This is a breadth-first search that stops once it has seen enough vertices. It takes O(k³) steps, so it is only for
/// a very small `k`.
fn component_has_graphlet(
    graph: &Graph,
    start: Vertex,
    kind: Kind,
    k: usize,
    reached: &mut Vec<Vertex>,
) -> bool {
    let enough_vertices = if kind == Kind::Vertex { k } else { k + 1 };
    reached.clear();
    reached.push(start);
    let mut scanned = 0;
    while let Some(&vertex) = reached.get(scanned) {
        if graph.degree(vertex) + 1 >= enough_vertices || reached.len() >= enough_vertices {
            return true;
        }
        for &neighbor in graph.neighbors(vertex) {
            if !reached.contains(&neighbor) {
                reached.push(neighbor);
            }
        }
        scanned += 1;
    }
    // With cycles, fewer vertices can still carry k edges. The degrees count each edge twice.
    kind == Kind::Edge && reached.iter().map(|&vertex| graph.degree(vertex)).sum::<usize>() >= 2 * k
}
