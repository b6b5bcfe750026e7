//! The equations for the shapes that are a path a, b, c, d and two vertices that do not touch each other.
//!
//! ```text
//!      x             Around each such path, the vertices are counted by which of the four they touch.
//!    /   \           The product of two such numbers counts the pairs x, y without asking whether they
//!   a-b-c-d          are adjacent. So it counts the maps of a shape, and of the same with the edge x-y.
//!      \ /
//!       y
//! ```
//!
//! Only *closed* paths are used, whose ends touch each other or x. They are far fewer than all.

use foldhash::HashMap;

use crate::shape::{Shape, SmallGraph};

/// The bits of a, b, c and d in a mask.
pub const A: usize = 1;
pub const B: usize = 2;
pub const C: usize = 4;
pub const D: usize = 8;

/// The further edges that a path can have: a-c, b-d and a-d, as bits.
pub const CHORDS: usize = 8;

/// The pairs of vertices with these two masks, around the paths with these chords.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Product {
    pub chords: usize,
    pub masks: [usize; 2],
}

impl Product {
    /// The same with the path read backwards.
    pub fn mirrored(self) -> Self {
        let chords = self.chords & 4 | self.chords >> 1 & 1 | (self.chords & 1) << 1;
        Self { chords, masks: self.masks.map(|mask| usize::from((mask as u8).reverse_bits() >> 4)) }
    }

    /// The shape if x and y are `adjacent` or not.
    pub fn shape(self, adjacent: bool) -> Shape {
        let chords =
            [[0, 2], [1, 3], [0, 3]].into_iter().enumerate().filter(|(bit, _)| self.chords >> bit & 1 == 1);
        let path = SmallGraph::from_edges(
            4,
            false,
            [[0, 1], [1, 2], [2, 3]].into_iter().chain(chords.map(|(_, chord)| chord)),
        );
        Shape::of(path.with_pair(self.masks[0] as u16, self.masks[1] as u16, adjacent.into()))
    }
}

/// A product for each shape that has one. Paths with more chords are rarer, and so are preferred.
pub fn products() -> HashMap<Shape, Product> {
    let masks = || (0..16usize).filter(|mask| mask.count_ones() >= 2);
    let all = (0..CHORDS).flat_map(|chords| {
        masks().flat_map(move |x| {
            masks().filter(move |&y| y <= x).map(move |y| Product { chords, masks: [x, y] })
        })
    });
    let is_closed = |product: &Product| {
        product.chords & 4 != 0 || product.masks.iter().any(|mask| mask & (A | D) == A | D)
    };
    all.filter(is_closed).map(|product| (product.shape(false), product)).collect()
}
