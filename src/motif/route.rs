//! The order in which a shape's vertices are matched, and what each match must satisfy.
//!
//! A graphlet is found from its first vertex in the ranked graph, which can have any role in the shape.
//! So a shape has a *route* from each of its orbits. A route closes cycles as early as it can, and
//! leaves what dangles for last, so that a match that cannot grow into the shape ends soon.
//!
//! A graphlet has a match for each automorphism of its shape. Only the one is made in which each vertex
//! has a smaller id than all that it could still be exchanged with (Grochow and Kellis, *Network Motif
//! Discovery Using Subgraph Enumeration and Symmetry-Breaking*).

use crate::shape::{Pattern, is_exchangeable, ones};

/// Set in the mask of a vertex that is matched already.
pub const USED: u16 = 1 << 15;

/// What a vertex must satisfy to be matched at one place of a route. Sets are of earlier places.
#[derive(Clone, Copy)]
pub struct Step {
    /// Which of the shape's vertices it is.
    pub vertex: usize,
    /// Its mask must equal `wanted` on the bits of `heeded`.
    pub heeded: u16,
    pub wanted: u16,
    /// The places that it has an edge to.
    pub neighbors: u16,
    /// Those among whose neighbours it can be looked for.
    pub anchors: u16,
    /// The places whose ids must be smaller.
    pub smaller: u16,
    pub degree: usize,
    /// Whether a later step needs its bits in its neighbours' masks.
    pub is_marked: bool,
}

/// The routes of a `shape`, whose matches may have further edges unless they are to be `induced`.
pub fn routes(shape: Pattern, induced: bool) -> impl Iterator<Item = Vec<Step>> {
    let starts = (0..shape.vertices())
        .filter(move |&start| !(0..start).any(|other| is_exchangeable(shape, &[], start, other)));
    starts.map(move |start| steps(shape, &order(shape, start), induced))
}

fn order(shape: Pattern, start: usize) -> Vec<usize> {
    let rows = shape.undirected().rows();
    // What is left when the trees that dangle from it are cut away.
    let trim = |core: u16, _| {
        ones(core).filter(|&vertex| (rows[vertex] & core).count_ones() > 1).map(|vertex| 1 << vertex).sum()
    };
    let core: u16 = (0..shape.vertices()).fold((1 << shape.vertices()) - 1, trim);
    let (mut order, mut placed) = (vec![start], 1 << start);
    while let Some(next) =
        (0..shape.vertices()).filter(|&vertex| placed >> vertex & 1 == 0).max_by_key(|&vertex| {
            let latest = order.iter().rposition(|&earlier| rows[vertex] >> earlier & 1 == 1);
            ((rows[vertex] & placed).count_ones(), core >> vertex & 1, rows[vertex].count_ones(), latest)
        })
    {
        order.push(next);
        placed |= 1 << next;
    }
    order
}

fn steps(shape: Pattern, order: &[usize], induced: bool) -> Vec<Step> {
    let (bits, last) = (shape.link_bits(), order.len() - 1);
    let step = |place: usize| {
        let link = |earlier: usize| u16::from(shape.link(order[earlier], order[place]));
        let set = |holds: &dyn Fn(usize) -> bool| {
            (0..place).filter(|&earlier| holds(earlier)).map(|earlier| 1 << earlier).sum()
        };
        let wanted: u16 = (0..place).map(|earlier| link(earlier) << (bits * earlier)).sum();
        let neighbors = set(&|earlier| link(earlier) != 0);
        Step {
            vertex: order[place],
            heeded: USED | if induced { (1 << (bits * place)) - 1 } else { wanted },
            wanted,
            neighbors,
            anchors: neighbors,
            smaller: set(&|earlier| {
                earlier > 0 && is_exchangeable(shape, &order[..earlier], order[earlier], order[place])
            }),
            degree: (0..=last).filter(|&other| shape.link(order[place], other) != 0).count(),
            is_marked: true,
        }
    };
    let mut steps: Vec<Step> = (0..=last).map(step).collect();
    // Looking through a vertex's neighbours is quicker than marking them, and shows the same.
    let before = 1 << (last - 1);
    if last > 1 && !shape.is_directed() && (!induced || steps[last].neighbors & before != 0) {
        steps[last - 1].is_marked = false;
        let Step { heeded, wanted, anchors, .. } = &mut steps[last];
        (*heeded, *wanted) = (*heeded & !before, *wanted & !before);
        *anchors = if *anchors & before != 0 { before } else { *anchors };
    }
    steps
}
