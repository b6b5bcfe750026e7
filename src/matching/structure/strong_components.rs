//! What the strongly connected components of a directed graph allow, by Tarjan's depth-first search.
//!
//! An embedding maps each strongly connected component of a pattern into one of the graph. A directed path can visit all
//! vertices of a component, but never returns to one that it has left. The *period* of a component is the greatest common
//! divisor of the lengths of its cycles, and so divides the period of anything that is embedded in it.

use crate::graph::Vertex;
use crate::matching::relation::Relation;

/// Bounds on what can be embedded at one vertex.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct StrongProfile {
    /// The number of vertices in its strongly connected component, and that one's period, which is 0 for a single vertex.
    component: u32,
    period: u32,
    /// The most vertices that a directed path could have if it started at the vertex, and if it ended there.
    path_from: u32,
    path_to: u32,
}

impl StrongProfile {
    /// Whether a pattern vertex with this profile may be mapped to a data vertex with the `other`.
    pub fn fits_in(&self, other: &Self) -> bool {
        self.component <= other.component
            && self.period.is_multiple_of(other.period)
            && self.path_from <= other.path_from
            && self.path_to <= other.path_to
    }
}

/// The strongly connected components of a graph, numbered so that no arc leads to a higher number.
struct Components {
    /// The vertices, grouped by ascending component.
    vertices: Vec<Vertex>,
    /// For each vertex, its component and its depth in the search tree.
    numbers: Vec<u32>,
    depths: Vec<u32>,
}

/// Returns the profile of each vertex of the graph with these `arcs`.
pub fn profiles(arcs: &Relation) -> Vec<StrongProfile> {
    let Components { vertices, numbers, depths } = find_components(arcs);
    let number = |vertex: Vertex| numbers[vertex as usize] as usize;
    let components = || vertices.chunk_by(|&u, &v| number(u) == number(v));
    let arcs_from = |members: &[Vertex]| {
        Vec::from_iter(
            members.iter().flat_map(|&tail| arcs.neighbors(tail).iter().map(move |&head| [tail, head])),
        )
    };

    let mut by_component: Vec<StrongProfile> = Vec::new();
    for members in components() {
        let mut profile = StrongProfile { component: members.len() as u32, ..StrongProfile::default() };
        for [tail, head] in arcs_from(members) {
            match by_component.get(number(head)) {
                Some(later) => profile.path_from = profile.path_from.max(later.path_from),
                // The length of a cycle is the sum of these differences over its arcs.
                None => {
                    let difference = (depths[tail as usize] + 1).abs_diff(depths[head as usize]);
                    profile.period = greatest_common_divisor(difference, profile.period);
                }
            }
        }
        profile.path_from += profile.component;
        by_component.push(profile);
    }
    for members in components().rev() {
        let own = number(members[0]);
        by_component[own].path_to += members.len() as u32;
        for [_, head] in arcs_from(members).into_iter().filter(|&[_, head]| number(head) != own) {
            by_component[number(head)].path_to =
                by_component[number(head)].path_to.max(by_component[own].path_to);
        }
    }
    numbers.iter().map(|&number| by_component[number as usize]).collect()
}

fn find_components(arcs: &Relation) -> Components {
    const UNSEEN: u32 = u32::MAX;
    let vertex_count = arcs.vertex_count();
    let mut components = Components {
        vertices: Vec::new(),
        numbers: vec![UNSEEN; vertex_count],
        depths: vec![0; vertex_count],
    };
    let mut component_count = 0;
    // The visited vertices that have no component yet, and for each visited vertex its position on that stack.
    let mut stack = Vec::new();
    let mut positions = vec![UNSEEN; vertex_count];
    // The path of the search: each vertex, its unread arcs, and the lowest position that its subtree has an arc to.
    let mut path = Vec::new();
    for root in 0..vertex_count as Vertex {
        let mut next = (positions[root as usize] == UNSEEN).then_some(root);
        loop {
            if let Some(vertex) = next.take() {
                positions[vertex as usize] = stack.len() as u32;
                components.depths[vertex as usize] = path.len() as u32;
                path.push((vertex, arcs.neighbors(vertex).iter(), stack.len() as u32));
                stack.push(vertex);
            }
            let Some((vertex, unread, low)) = path.last_mut() else { break };
            match unread.next() {
                Some(&head) if positions[head as usize] == UNSEEN => next = Some(head),
                Some(&head) if components.numbers[head as usize] == UNSEEN => {
                    *low = positions[head as usize].min(*low)
                }
                Some(_) => {}
                None => {
                    let (position, low) = (positions[*vertex as usize], *low);
                    path.pop();
                    if low == position {
                        for member in stack.drain(position as usize..) {
                            components.numbers[member as usize] = component_count;
                            components.vertices.push(member);
                        }
                        component_count += 1;
                    } else if let Some((_, _, parent_low)) = path.last_mut() {
                        *parent_low = low.min(*parent_low);
                    }
                }
            }
        }
    }
    components
}

fn greatest_common_divisor(a: u32, b: u32) -> u32 {
    if b == 0 { a } else { greatest_common_divisor(b, a % b) }
}
