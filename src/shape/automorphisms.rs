//! The automorphisms of a small graph, its vertex orbits, and a canonical order for the vertices of an occurrence.
//!
//! An automorphism is stored as an [`Order`]: element `v` is the image of vertex `v`. All are found by plain
//! backtracking, which is quick enough for at most 11 vertices. Automorphisms preserve directions: `link(u, v)` gives
//! the edge or the arcs between two vertices as seen from `u`, and is 0 if there are none.
//!
//! An *occurrence* is a subgraph of the user's network that is isomorphic to the small graph, its *shape*.

use super::colored::ColoredSmallGraph;
use super::small_graph::{Order, SmallGraph};
use crate::numeric::bit_positions;

/// The length of the array that [`TieBreaker::make_least`] permutes. Indices are reduced modulo this power of two,
/// which changes none of them but lets the compiler drop the bounds checks.
const PADDED_LENGTH: usize = 16;

/// Returns all automorphisms of `graph`, with the identity first. A clique of n vertices has n! of them.
pub fn automorphisms(graph: SmallGraph) -> Vec<Order> {
    automorphisms_keeping_order(graph, &[])
}

/// Returns each vertex of an undirected `graph` that has several leaves as neighbours, with those leaves in ascending order.
pub fn sibling_leaves(graph: SmallGraph) -> Vec<(usize, Vec<usize>)> {
    let rows = graph.adjacency_rows();
    let leaves_of =
        |parent: usize| Vec::from_iter(bit_positions(rows[parent]).filter(|&it| rows[it].count_ones() == 1));
    (0..graph.vertex_count())
        .map(|parent| (parent, leaves_of(parent)))
        .filter(|(_, leaves)| leaves.len() > 1)
        .collect()
}

/// Returns the automorphisms of `graph` that keep each list of leaves in `siblings` ascending, with the identity first.
pub fn automorphisms_keeping_order(graph: SmallGraph, siblings: &[(usize, Vec<usize>)]) -> Vec<Order> {
    let degrees = graph.adjacency_rows().map(u16::count_ones);
    // Before each round, these are the partial automorphisms that are defined on the vertices below `vertex`.
    let mut partial_maps = vec![Order::default()];
    for vertex in 0..graph.vertex_count() {
        let mut neighboring_siblings = siblings.iter().flat_map(|(_, leaves)| leaves.windows(2));
        let previous_sibling = neighboring_siblings.find(|pair| pair[1] == vertex).map(|pair| pair[0]);
        let extensions = |map: Order| {
            let is_consistent = move |&image: &usize| {
                degrees[image] == degrees[vertex]
                    && previous_sibling.is_none_or(|previous| usize::from(map[previous]) < image)
                    && (0..vertex).all(|earlier| {
                        let earlier_image = usize::from(map[earlier]);
                        earlier_image != image
                            && graph.link(earlier, vertex) == graph.link(earlier_image, image)
                    })
            };
            (0..graph.vertex_count()).filter(is_consistent).map(move |image| {
                let mut extended = map;
                extended[vertex] = image as u8;
                extended
            })
        };
        partial_maps = partial_maps.into_iter().flat_map(extensions).collect();
    }
    partial_maps
}

/// Finds an automorphism that preserves the colours, leaves the `fixed` vertices in place, and maps `from` to `to`.
fn find_automorphism(graph: &ColoredSmallGraph, fixed: &[usize], [from, to]: [usize; 2]) -> Option<Order> {
    let mut map: Vec<[usize; 2]> = fixed.iter().map(|&vertex| [vertex; 2]).collect();
    if !try_extend(graph, &mut map, [from, to]) {
        return None;
    }
    let mut images = Order::default();
    for [vertex, image] in map {
        images[vertex] = image as u8;
    }
    Some(images)
}

/// Tries to complete `map`, a partial automorphism as `[vertex, image]` pairs, to one that maps `u` to `v`. `u` must
/// not be mapped yet. On success `map` covers every vertex; on failure it is unchanged.
fn try_extend(graph: &ColoredSmallGraph, map: &mut Vec<[usize; 2]>, [u, v]: [usize; 2]) -> bool {
    let uncolored = graph.uncolored;
    let vertices = || 0..uncolored.vertex_count();
    let degree = |vertex: usize| vertices().filter(|&other| uncolored.link(vertex, other) != 0).count();
    let arc_color = |from: usize, to: usize| {
        (graph.has_edge_colors() && uncolored.has_edge(from, to)).then(|| graph.edge_colors[from][to])
    };
    // All that an automorphism must preserve of a pair: its arcs, and their colours.
    let relation =
        |from: usize, to: usize| (uncolored.link(from, to), arc_color(from, to), arc_color(to, from));
    if degree(u) != degree(v)
        || (graph.has_vertex_colors() && graph.vertex_colors[u] != graph.vertex_colors[v])
        || map.iter().any(|&[vertex, image]| image == v || relation(vertex, u) != relation(image, v))
    {
        return false;
    }
    map.push([u, v]);
    let unmapped = vertices().find(|&candidate| map.iter().all(|&[vertex, _]| vertex != candidate));
    let is_complete =
        unmapped.is_none_or(|next| vertices().any(|image| try_extend(graph, map, [next, image])));
    if !is_complete {
        map.pop();
    }
    is_complete
}

/// Returns for each vertex the least vertex of its orbit under the automorphisms that preserve the colours.
pub fn least_images(graph: &ColoredSmallGraph) -> Order {
    let share_an_orbit = |u: usize, v: usize| {
        v < graph.uncolored.vertex_count() && find_automorphism(graph, &[], [u, v]).is_some()
    };
    std::array::from_fn(|v| (0..v).find(|&u| share_an_orbit(u, v)).unwrap_or(v) as u8)
}

/// Picks one of the equivalent ways to list an occurrence's vertices in the order of its shape: the lexicographically
/// least. For the path 1 - 0 - 2, the lists `[7, 9, 4]` and `[7, 4, 9]` are the same occurrence, and the second wins.
pub struct TieBreaker {
    /// A stabiliser chain. Each level has a vertex, and one automorphism for each image that the vertex can have while
    /// all earlier vertices stay fixed. Levels on which the vertex cannot move are left out.
    levels: Vec<(usize, Vec<Order>)>,
}

impl TieBreaker {
    pub fn new(graph: &ColoredSmallGraph) -> Self {
        let all = Vec::from_iter(0..graph.uncolored.vertex_count());
        let transversal = |u: usize| {
            Vec::from_iter(all[u..].iter().filter_map(|&v| find_automorphism(graph, &all[..u], [u, v])))
        };
        Self {
            levels: all
                .iter()
                .map(|&u| (u, transversal(u)))
                .filter(|(_, choices)| choices.len() > 1)
                .collect(),
        }
    }

    /// Permutes `items[..count]` into the least equivalent list. `count` is the shape's number of vertices, and
    /// `items[v]` is the network's vertex that plays the shape's vertex `v`. These items must be distinct, so that each
    /// level has only one best choice.
    #[inline(always)]
    pub fn make_least(&self, items: &mut [u32; PADDED_LENGTH], count: usize) {
        for (position, choices) in &self.levels {
            let before = *items;
            let (mut best, mut least) = (&choices[0], u32::MAX);
            for images in choices {
                let item = before[usize::from(images[*position]) % PADDED_LENGTH];
                // Which item is least is as good as random, so a branch here would often be mispredicted.
                (best, least) = std::hint::select_unpredictable(item < least, (images, item), (best, least));
            }
            for index in *position..count {
                items[index % PADDED_LENGTH] = before[usize::from(best[index]) % PADDED_LENGTH];
            }
        }
    }
}
