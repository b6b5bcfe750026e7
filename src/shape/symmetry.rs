//! The automorphisms of a pattern.

use super::colored::ColoredSmallGraph;
use super::small_graph::{Order, SmallGraph};

/// All of them, the identity first, each as the image of every vertex. There may be as many as there are orders.
pub fn automorphisms(shape: SmallGraph) -> Vec<Order> {
    let mut partial = vec![Order::default()];
    for u in 0..shape.vertices() {
        let extend = |map: Order| {
            let fits = move |&v: &usize| {
                (0..u).all(|from| {
                    usize::from(map[from]) != v && shape.link(from, u) == shape.link(map[from].into(), v)
                })
            };
            (0..shape.vertices())
                .filter(fits)
                .map(move |v| std::array::from_fn(|at| if at == u { v as u8 } else { map[at] }))
        };
        partial = partial.into_iter().flat_map(extend).collect();
    }
    partial
}

/// An automorphism that keeps the colours and the `fixed` vertices, and takes the first of a `pair` to the second.
fn exchange(shape: &ColoredSmallGraph, fixed: &[usize], pair: [usize; 2]) -> Option<Order> {
    let mut map: Vec<[usize; 2]> = fixed.iter().map(|&vertex| [vertex; 2]).collect();
    let mut images = Order::default();
    can_map(shape, &mut map, pair).then(|| {
        map.iter().for_each(|&[from, to]| images[from] = to as u8);
        images
    })
}

/// Completes `map` with one more pair to an automorphism, or leaves it as it is.
fn can_map(shape: &ColoredSmallGraph, map: &mut Vec<[usize; 2]>, [u, v]: [usize; 2]) -> bool {
    let (pattern, vertices) = (shape.pattern, || 0..shape.pattern.vertices());
    let degree = |vertex: usize| vertices().filter(|&other| pattern.link(vertex, other) != 0).count();
    let arc = |from: usize, to: usize| {
        (shape.widths[1] > 0 && pattern.has_edge(from, to)).then(|| shape.arcs[from][to])
    };
    let link = |from: usize, to: usize| (pattern.link(from, to), arc(from, to), arc(to, from));
    if degree(u) != degree(v)
        || (shape.widths[0] > 0 && shape.colors[u] != shape.colors[v])
        || map.iter().any(|&[from, to]| to == v || link(from, u) != link(to, v))
    {
        return false;
    }
    map.push([u, v]);
    let next = vertices().find(|&vertex| map.iter().all(|&[from, _]| from != vertex));
    let is_possible = next.is_none_or(|next| vertices().any(|image| can_map(shape, map, [next, image])));
    map.truncate(map.len() - usize::from(!is_possible));
    is_possible
}

/// The least number that the symmetries of a `shape` can give each vertex.
pub fn least_images(shape: &ColoredSmallGraph) -> Order {
    let is_image =
        |u: usize, v: usize| v < shape.pattern.vertices() && exchange(shape, &[], [u, v]).is_some();
    std::array::from_fn(|v| (0..v).find(|&u| is_image(u, v)).unwrap_or(v) as u8)
}

/// What settles the order of the vertices that a shape cannot tell apart: of all ways to lay a graphlet on it, the one
/// that sorts first is taken.
pub struct Ties {
    /// For each vertex that can move while those before it stay, the symmetries that move it to each other place.
    moves: Vec<(usize, Vec<Order>)>,
}

impl Ties {
    pub fn of(shape: &ColoredSmallGraph) -> Self {
        let all = Vec::from_iter(0..shape.pattern.vertices());
        let moves =
            |u: usize| Vec::from_iter(all[u..].iter().filter_map(|&v| exchange(shape, &all[..u], [u, v])));
        Self { moves: all.iter().map(|&u| (u, moves(u))).filter(|(_, moves)| moves.len() > 1).collect() }
    }

    /// Settles the first `count` of the `items`, which lie on the shape.
    #[inline(always)]
    pub fn settle(&self, items: &mut [u32; 16], count: usize) {
        for (place, moves) in &self.moves {
            let (before, mut best, mut least) = (*items, &moves[0], u32::MAX);
            for images in moves {
                let item = before[usize::from(images[*place]) % 16];
                (best, least) = std::hint::select_unpredictable(item < least, (images, item), (best, least));
            }
            (*place..count).for_each(|nth| items[nth % 16] = before[usize::from(best[nth]) % 16]);
        }
    }
}
