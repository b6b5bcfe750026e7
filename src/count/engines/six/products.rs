//! Derives the equations for the six-vertex shapes that consist of a path a, b, c, d and two non-adjacent vertices
//! x and y. `closed_paths.rs` evaluates them on the data graph, and `six/census.rs` solves them.
//!
//! ```text
//!      x
//!    /   \           x has the mask A | D.
//!   a-b-c-d
//!      \ /           y has the mask B | D.
//!       y
//! ```
//!
//! The *mask* of a vertex is the set of path vertices that it is adjacent to, and the *chords* of the path are the
//! further edges among a, b, c and d. Around each path, the other vertices are counted by mask. The *product* of two
//! such counts is the number of pairs x, y, whether they are adjacent or not. Summed over all paths with given chords,
//! it therefore counts the induced embeddings of two *shapes* (isomorphism classes): one without the edge x - y, and a
//! denser one with it. Once the denser one is known, the other follows.
//!
//! Only *closed* paths are used: those whose endpoints a and d are adjacent, or have a common neighbour off the path.
//! They are far fewer than all paths.

use foldhash::HashMap;

use crate::shape::{Shape, SmallGraph};

// The bits of a mask.
pub const A: usize = 1;
pub const B: usize = 2;
pub const C: usize = 4;
pub const D: usize = 8;

/// The number of different masks.
pub const MASK_COUNT: usize = 16;

// The bits of a set of chords.
pub const CHORD_AC: usize = 1;
pub const CHORD_BD: usize = 2;
pub const CHORD_AD: usize = 4;

/// The number of different sets of chords.
pub const CHORD_SET_COUNT: usize = 8;

/// Describes a sum over all paths a, b, c, d with exactly these `chords`: the number of ordered pairs of distinct
/// vertices x, y with exactly these `masks`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct MaskProduct {
    /// A bit set of `CHORD_AC`, `CHORD_BD` and `CHORD_AD`.
    pub chords: usize,
    /// The masks of x and y, each a bit set of `A` to `D`.
    pub masks: [usize; 2],
}

impl MaskProduct {
    /// Returns this product for the path read backwards, as d, c, b, a.
    pub fn reversed(self) -> Self {
        let moved = |from: usize, to: usize| if self.chords & from != 0 { to } else { 0 };
        let chords = moved(CHORD_AC, CHORD_BD) | moved(CHORD_BD, CHORD_AC) | (self.chords & CHORD_AD);
        // Reversing a byte leaves the four bits of a mask in its upper half.
        Self { chords, masks: self.masks.map(|mask| usize::from((mask as u8).reverse_bits() >> 4)) }
    }

    /// Returns the shape of the path, its chords, x and y, without the edge x - y.
    pub fn sparser_shape(self) -> Shape {
        self.shape(false)
    }

    /// Returns the shape of the path, its chords, x and y, with the edge x - y.
    pub fn denser_shape(self) -> Shape {
        self.shape(true)
    }

    fn shape(self, has_edge_xy: bool) -> Shape {
        // The vertices a, b, c and d are 0 to 3.
        let path_edges = [[0, 1], [1, 2], [2, 3]];
        let chord_edges = [(CHORD_AC, [0, 2]), (CHORD_BD, [1, 3]), (CHORD_AD, [0, 3])]
            .into_iter()
            .filter(|(chord, _)| self.chords & chord != 0)
            .map(|(_, edge)| edge);
        let path = SmallGraph::from_edges(4, false, path_edges.into_iter().chain(chord_edges));
        Shape::of(path.with_pair(self.masks[0] as u16, self.masks[1] as u16, has_edge_xy.into()))
    }

    /// Returns whether only closed paths contribute to this product.
    fn needs_closed_path(self) -> bool {
        self.chords & CHORD_AD != 0 || self.masks.iter().any(|mask| mask & (A | D) == A | D)
    }
}

/// Returns a map from each shape to a product on closed paths whose [sparser shape](MaskProduct::sparser_shape) it is.
///
/// If a shape has several, the one with the numerically largest set of chords is kept. That favours paths with chords,
/// which are rarer.
pub fn products_by_shape() -> HashMap<Shape, MaskProduct> {
    // A vertex with only one neighbour would give the shape a cut vertex, and those shapes have cheaper equations.
    let masks = || (0..MASK_COUNT).filter(|mask| mask.count_ones() >= 2);
    let mut products = HashMap::default();
    for chords in 0..CHORD_SET_COUNT {
        for x in masks() {
            for y in masks().filter(|&y| y <= x) {
                let product = MaskProduct { chords, masks: [x, y] };
                if product.needs_closed_path() {
                    products.insert(product.sparser_shape(), product);
                }
            }
        }
    }
    products
}
