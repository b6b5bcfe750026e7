//! The orders in which Gen-Ins takes its roots.
//!
//! Every prefix of a breadth-first order is connected. Taken in reverse, each root therefore lies in
//! a connected remainder whose size is known, and the roots whose remainder is too small for a
//! graphlet are simply left out, as are whole components. No root is a dead end.
//!
//! A *shallow* search, whose k is so small that it deletes nothing but its roots, takes them by falling
//! id instead. Each then stands last in its lists, and they are met in the order of memory. A root may
//! be a dead end, but at a constant cost, and a component has about as many graphlets as roots.

use super::query::Kind;
use crate::diagnostic::RunError;
use crate::graph::{Adjacency, Graph, Vertex};
use crate::run::{Root, RunContext};

/// The roots of a shallow search. A vertex that has no smaller neighbour has nothing left when its turn
/// comes, so it needs neither a search nor removing.
pub(super) fn descending_roots(
    graph: &Graph,
    kind: Kind,
    k: usize,
    context: RunContext,
) -> Result<Vec<Root>, RunError> {
    let mut roots =
        Vec::with_capacity(if kind == Kind::Vertex { graph.stored() } else { graph.edge_count() });
    let (mut edge, mut reached) = (graph.edge_count() as u32, Vec::new());
    for vertex in graph.vertices().rev() {
        context.check()?;
        let smaller = graph.neighbors(vertex).partition_point(|&next| next < vertex) as u32;
        let (end, is_roomy) = (edge, has_room(graph, vertex, kind, k, &mut reached));
        edge -= graph.degree(vertex) as u32 - smaller;
        match kind {
            _ if !is_roomy => {}
            Kind::Vertex => roots.extend((smaller > 0).then_some(Root { item: vertex, breadth: smaller })),
            _ => roots.extend((edge..end).rev().map(|item| Root { item, breadth: 1 })),
        }
    }
    Ok(roots)
}

/// Whether the component of `vertex` holds a graphlet, in O(k³) steps. `reached` is scratch space.
fn has_room(graph: &Graph, vertex: Vertex, kind: Kind, k: usize, reached: &mut Vec<Vertex>) -> bool {
    let enough = if kind == Kind::Vertex { k } else { k + 1 };
    reached.clear();
    reached.push(vertex);
    let mut done = 0;
    while let Some(&vertex) = reached.get(done) {
        if graph.degree(vertex) + 1 >= enough || reached.len() >= enough {
            return true;
        }
        for &next in graph.neighbors(vertex) {
            reached.extend(Some(next).filter(|next| !reached.contains(next)));
        }
        done += 1;
    }
    kind == Kind::Edge && reached.iter().map(|&vertex| graph.degree(vertex)).sum::<usize>() >= 2 * k
}

/// The vertices that have at least `k` vertices left in their component when their turn comes.
pub(super) fn vertex_roots(graph: &Graph, k: usize, context: RunContext) -> Result<Vec<Root>, RunError> {
    let mut roots = Vec::new();
    graph.for_each_component(context, |component| {
        let roomy = component.iter().skip(k - 1).rev();
        roots.extend(roomy.map(|&vertex| Root { item: vertex, breadth: graph.degree(vertex) as u32 }));
    })?;
    Ok(roots)
}

/// The edges that have room for a graphlet when their turn comes: `k` edges left in their component
/// or, for a tree, `k + 1` vertices.
pub(super) fn edge_roots(
    graph: &Graph,
    adjacency: &Adjacency,
    kind: Kind,
    k: usize,
    context: RunContext,
) -> Result<Vec<Root>, RunError> {
    let mut roots = Vec::new();
    let mut positions = vec![0; graph.stored()];
    graph.for_each_component(context, |component| {
        for (position, &vertex) in (0u32..).zip(component) {
            positions[vertex as usize] = position;
        }
        let first_root = roots.len();
        let (mut edges, mut last_position) = (0, 0);
        for (position, &vertex) in (0..).zip(component).take_while(|_| !context.is_cancelled()) {
            for entry in
                adjacency.entries(vertex).iter().filter(|entry| positions[entry.to as usize] > position)
            {
                edges += 1;
                last_position = last_position.max(positions[entry.to as usize] as usize);
                let room = if kind == Kind::Tree { last_position } else { edges };
                if room >= k {
                    roots.push(Root { item: entry.edge, breadth: 1 });
                }
            }
        }
        roots[first_root..].reverse();
    })?;
    Ok(roots)
}
