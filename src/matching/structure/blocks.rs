//! What the biconnected blocks around a vertex allow, by the depth-first search of Hopcroft and Tarjan.
//!
//! A *block* is a maximal subgraph that no single vertex disconnects; a bridge is a block of two vertices. An embedding (an
//! injective map that keeps edges) maps each block of a pattern into one block of the graph, and each odd cycle into an *odd*
//! block: one that is not bipartite.
//!
//! ```text
//!     a       e - f
//!    / \      |   |      blocks: {a, b, c}, which is odd; {c, d}; {d, e, f, g}
//!   b - c --- d - g      longest path: at most 2 + 1 + 3 edges
//! ```

use crate::graph::Vertex;
use crate::matching::relation::Relation;

/// Upper bounds on what can be embedded at one vertex. Each is at least as large in a graph as in any subgraph.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct BlockProfile {
    /// The number of vertices in the largest block at the vertex, and in the largest that has an odd cycle.
    block_size: u32,
    odd_block_size: u32,
    /// The largest *width* of a block at the vertex. The width of a bipartite graph is the size of its smaller side, and that
    /// of any other is unbounded.
    block_width: u32,
    /// The number of vertices in its connected component, and the component's width.
    component_size: u32,
    component_width: u32,
    /// The most edges that a path of the component could have, if it visited every vertex of each block on its way.
    path_bound: u32,
}

impl BlockProfile {
    /// Whether a pattern vertex with this profile may be mapped to a data vertex with the `other`.
    pub fn fits_in(&self, other: &Self) -> bool {
        let bounds = |p: &Self| {
            [p.block_size, p.odd_block_size, p.block_width, p.component_size, p.component_width, p.path_bound]
        };
        bounds(self).into_iter().zip(bounds(other)).all(|(needed, available)| needed <= available)
    }
}

/// What the depth-first search knows about one vertex.
#[derive(Clone, Copy, Default)]
struct Visit {
    /// The depth in the search tree, counted from 1. 0 if the vertex has not been visited.
    depth: u32,
    /// The least depth that an edge from its subtree leads to, the edge to its parent included.
    low: u32,
    /// Whether an edge to an ancestor closes an odd cycle.
    closes_odd_cycle: bool,
    /// The bound on a path that starts here and enters only the blocks that have been recorded below it.
    path_below: u32,
}

/// Returns the profile of each vertex of `graph`, which must be symmetric and without loops.
pub fn profiles(graph: &Relation) -> Vec<BlockProfile> {
    let vertex_count = graph.vertex_count();
    let mut profiles = vec![BlockProfile::default(); vertex_count];
    let mut visits = vec![Visit::default(); vertex_count];
    // The path of the search with each vertex's unread neighbours and its index in `unfinished`, which holds the vertices
    // whose block is not recorded yet.
    let mut path = Vec::new();
    let mut unfinished = Vec::new();
    let mut component = Vec::new();
    for root in 0..vertex_count as Vertex {
        if visits[root as usize].depth > 0 {
            continue;
        }
        visits[root as usize] = Visit { depth: 1, low: 1, ..Visit::default() };
        path.push((root, graph.neighbors(root).iter(), 0));
        component.clear();
        component.push(root);
        let mut path_bound = 0;
        while let Some((vertex, unread, first_unfinished)) = path.last_mut() {
            let (vertex, first_unfinished) = (*vertex as usize, *first_unfinished);
            let Visit { depth, low, .. } = visits[vertex];
            if let Some(&neighbor) = unread.next() {
                let neighbor_depth = visits[neighbor as usize].depth;
                if neighbor_depth == 0 {
                    visits[neighbor as usize] =
                        Visit { depth: depth + 1, low: depth + 1, ..Visit::default() };
                    path.push((neighbor, graph.neighbors(neighbor).iter(), unfinished.len()));
                    unfinished.push(neighbor);
                    component.push(neighbor);
                } else if neighbor_depth < depth {
                    visits[vertex].low = low.min(neighbor_depth);
                    visits[vertex].closes_odd_cycle |= (depth - neighbor_depth).is_multiple_of(2);
                }
                continue;
            }
            path.pop();
            let Some(&(parent, ..)) = path.last() else { break };
            visits[parent as usize].low = visits[parent as usize].low.min(low);
            if low + 1 >= depth {
                let through_block =
                    finish_block(parent, &unfinished[first_unfinished..], &mut visits, &mut profiles);
                path_bound = path_bound.max(through_block);
                unfinished.truncate(first_unfinished);
            }
        }
        let is_odd = component.iter().any(|&vertex| visits[vertex as usize].closes_odd_cycle);
        let component_width = width(component.iter(), is_odd, &visits);
        for &vertex in &component {
            let profile = &mut profiles[vertex as usize];
            *profile = BlockProfile {
                component_size: component.len() as u32,
                component_width,
                path_bound,
                ..*profile
            };
        }
    }
    profiles
}

/// Records the block that consists of `top`, its shallowest vertex, and `others`. Returns the bound on a path through it and finished blocks.
fn finish_block(top: Vertex, others: &[Vertex], visits: &mut [Visit], profiles: &mut [BlockProfile]) -> u32 {
    let members = || others.iter().chain([&top]);
    let size = others.len() as u32 + 1;
    // The edges from `top` to its ancestors belong to another block.
    let is_odd = others.iter().any(|&vertex| visits[vertex as usize].closes_odd_cycle);
    let block_width = width(members(), is_odd, visits);
    for &vertex in members() {
        let profile = &mut profiles[vertex as usize];
        profile.block_size = profile.block_size.max(size);
        profile.odd_block_size = profile.odd_block_size.max(if is_odd { size } else { 0 });
        profile.block_width = profile.block_width.max(block_width);
    }

    let [mut longest, mut second] = [0, 0];
    for path_below in others.iter().map(|&vertex| visits[vertex as usize].path_below) {
        second = second.max(longest.min(path_below));
        longest = longest.max(path_below);
    }
    let from_top = size - 1 + longest;
    let via_earlier_blocks = visits[top as usize].path_below;
    visits[top as usize].path_below = from_top.max(via_earlier_blocks);
    // The path's other end leaves the block through a second member, or through `top`.
    from_top + second.max(via_earlier_blocks)
}

/// Returns the size of the smaller side of a connected subgraph with these `members`, or `u32::MAX` if it `is_odd`.
fn width<'a>(members: impl Iterator<Item = &'a Vertex>, is_odd: bool, visits: &[Visit]) -> u32 {
    let mut sides = [0; 2];
    members.for_each(|&vertex| sides[visits[vertex as usize].depth as usize % 2] += 1);
    if is_odd { u32::MAX } else { sides[0].min(sides[1]) }
}
