//! The automorphisms of a pattern.

use super::pattern::{Order, Pattern};

/// All of them, the identity first, each as the image of every vertex. There may be as many as there are orders.
pub fn automorphisms(shape: Pattern) -> Vec<Order> {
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

/// Whether an automorphism takes `u` to `v`, and leaves the `fixed` vertices in place.
pub fn is_exchangeable(shape: Pattern, fixed: &[usize], u: usize, v: usize) -> bool {
    let mut map: Vec<[usize; 2]> = fixed.iter().map(|&vertex| [vertex; 2]).collect();
    can_map(shape, &mut map, [u, v])
}

/// Whether `map` with one more pair can be completed to an automorphism.
fn can_map(shape: Pattern, map: &mut Vec<[usize; 2]>, [u, v]: [usize; 2]) -> bool {
    let vertices = || 0..shape.vertices();
    let degree = |vertex: usize| vertices().filter(|&other| shape.link(vertex, other) != 0).count();
    if degree(u) != degree(v)
        || map.iter().any(|&[from, to]| to == v || shape.link(from, u) != shape.link(to, v))
    {
        return false;
    }
    map.push([u, v]);
    let next = vertices().find(|&vertex| map.iter().all(|&[from, _]| from != vertex));
    let is_possible = next.is_none_or(|next| vertices().any(|image| can_map(shape, map, [next, image])));
    map.pop();
    is_possible
}
