//! Counting the maps of one small graph onto another, which gives the equations their coefficients.

use crate::numeric::ones;
use crate::shape::{Shape, SmallGraph};

const VERTICES: usize = 6;

/// A connected pattern, ready to be mapped edges onto edges.
pub struct Source {
    /// For each vertex in a connected order: the earlier ones that it touches, and those that must go elsewhere.
    steps: Vec<[u16; 2]>,
}

impl Source {
    /// The subgraph of `pattern` on the union of the `parts`, starting at `root`. Its maps are one-to-one on
    /// each part.
    pub fn new(pattern: SmallGraph, root: usize, parts: &[u16]) -> Self {
        let (rows, all) = (pattern.rows(), parts.iter().fold(0, |all, part| all | part));
        let (mut order, mut placed) = (vec![root], 1 << root);
        while let Some(next) = ones(all & !placed).max_by_key(|&vertex| (rows[vertex] & placed).count_ones())
        {
            order.push(next);
            placed |= 1 << next;
        }
        let step = |(nth, &vertex): (usize, &usize)| {
            let together =
                parts.iter().filter(|&part| part >> vertex & 1 == 1).fold(0, |all, part| all | part);
            [rows[vertex], together]
                .map(|set| (0..nth).map(|earlier| (set >> order[earlier] & 1) << earlier).sum())
        };
        Self { steps: order.iter().enumerate().map(step).collect() }
    }

    /// The whole `shape`, for maps that are one-to-one.
    pub fn whole(shape: Shape) -> Self {
        Self::new(shape.pattern(), 0, &[(1 << shape.vertex_count()) - 1])
    }

    /// The maps that cover all vertices of `target`, by where the root goes.
    pub fn onto_by_root(&self, target: SmallGraph) -> [u128; VERTICES] {
        let (rows, all) = (target.rows(), (1 << target.vertices()) - 1);
        std::array::from_fn(|root| {
            if root < target.vertices() {
                self.extend(&rows, &mut [root; VERTICES], 1, [all, all ^ 1 << root]).into()
            } else {
                0
            }
        })
    }

    /// All of those.
    pub fn onto(&self, target: Shape) -> u128 {
        self.onto_by_root(target.pattern()).iter().sum()
    }

    /// Those onto the graphlets of a census. Saturated if they are too many.
    pub fn onto_all(&self, census: &[(Shape, u128)]) -> u128 {
        let occurring = census.iter().filter(|&&(_, count)| count > 0);
        occurring.map(|&(shape, count)| count.saturating_mul(self.onto(shape))).fold(0, u128::saturating_add)
    }

    fn extend(
        &self,
        rows: &[u16],
        image: &mut [usize; VERTICES],
        placed: usize,
        [all, uncovered]: [u16; 2],
    ) -> u32 {
        let Some(&[touched, apart]) = self.steps.get(placed) else { return (uncovered == 0).into() };
        let free = if uncovered.count_ones() as usize >= self.steps.len() - placed { uncovered } else { all };
        let free = ones(apart).fold(free, |free, earlier| free & !(1 << image[earlier]));
        let free = ones(touched).fold(free, |free, earlier| free & rows[image[earlier]]);
        let through = |vertex| {
            image[placed] = vertex;
            self.extend(rows, image, placed + 1, [all, uncovered & !(1 << vertex)])
        };
        ones(free).map(through).sum()
    }
}
