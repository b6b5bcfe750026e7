//! Graphlets by their definition: every subset is tried.

use crate::enumerate::Kind;
use crate::graph::{Graph, Vertex};

/// The positions of the set bits.
pub fn members(set: u64) -> impl Iterator<Item = usize> + Clone {
    (0..64 - set.leading_zeros() as usize).filter(move |bit| set >> bit & 1 == 1)
}

/// The vertices of a graphlet.
pub fn vertices(graph: &Graph, kind: Kind, graphlet: u64) -> u64 {
    match kind {
        Kind::Vertex => graphlet,
        _ => edges(graph, kind, graphlet).fold(0, |set, [u, v]| set | 1 << u | 1 << v),
    }
}

/// The edges of a graphlet.
pub fn edges(graph: &Graph, kind: Kind, graphlet: u64) -> impl Iterator<Item = [Vertex; 2]> + Clone {
    let is_in = move |&(edge, &[u, v]): &(usize, &[Vertex; 2])| match kind {
        Kind::Vertex => graphlet >> u & graphlet >> v & 1 == 1,
        _ => graphlet >> edge & 1 == 1,
    };
    graph.edges().iter().enumerate().filter(is_in).map(|(_, &ends)| ends)
}

/// All graphlets of each size from 0 to one past the largest, ascending.
pub fn graphlets(graph: &Graph, kind: Kind) -> Vec<Vec<u64>> {
    let items = if kind == Kind::Vertex { graph.stored() } else { graph.edge_count() };
    let mut by_size = vec![Vec::new(); items + 2];
    for subset in 1..1u64 << items {
        let vertices = vertices(graph, kind, subset);
        if kind == Kind::Tree && vertices.count_ones() != subset.count_ones() + 1 {
            continue;
        }
        let (mut before, mut reached) = (0, 1 << vertices.trailing_zeros());
        while before != reached && reached != vertices {
            before = reached;
            for ends in edges(graph, kind, subset).map(|[u, v]| 1 << u | 1 << v) {
                reached |= if reached & ends == 0 { 0 } else { ends };
            }
        }
        if reached == vertices {
            by_size[subset.count_ones() as usize].push(subset);
        }
    }
    by_size
}
