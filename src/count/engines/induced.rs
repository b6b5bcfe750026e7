//! From counts that need not be induced to those that are. There are two ways.
//!
//! Where whole shapes were counted, each copy lands on one graphlet that is at least as dense. That gives a triangular system of
//! [`Equations`]. Where three vertices were counted with *at least* some edges, the [signed subsets](signed_subsets) of those edges
//! give the counts with exactly them, and no equation needs to be stored.

use super::maps::Source;
use crate::numeric::Arithmetic;
use crate::shape::Shape;

/// What one graphlet adds to the counts of copies.
pub struct Equation {
    /// The place of its own count, and what it adds there.
    pub place: usize,
    pub own: u128,
    /// The same for other counts, all of which are solved later.
    pub others: Vec<(usize, u128)>,
}

/// In the order of solving.
#[derive(Default)]
pub struct Equations(pub Vec<Equation>);

impl Equations {
    /// Those for the subgraphs of all `shapes` of one size, which come sparsest first.
    pub fn among(shapes: &[Shape]) -> Self {
        let copies =
            |part: Shape, whole: Shape| Source::whole(part).onto(whole) / Source::whole(part).onto(part);
        let equation = |place: usize| {
            let others = (0..place).map(|sparser| (sparser, copies(shapes[sparser], shapes[place])));
            Equation { place, own: 1, others: others.collect() }
        };
        Self((0..shapes.len()).rev().map(equation).collect())
    }

    /// Turns the `counts` of copies into those of graphlets.
    #[inline]
    pub fn solve(&self, counts: &mut [u128], arithmetic: Arithmetic) {
        for Equation { place, own, others } in &self.0 {
            if counts[*place] != 0 {
                let graphlets = arithmetic.divide(counts[*place], *own);
                counts[*place] = graphlets;
                for &(other, each) in others {
                    counts[other] = arithmetic.subtract(counts[other], each * graphlets);
                }
            }
        }
    }
}

/// Each subset of the `edges` among three vertices, as bits, with the sign with which a count of at least those edges goes into the
/// count of exactly that subset.
#[inline(always)]
pub fn signed_subsets(edges: usize) -> impl Iterator<Item = (usize, i128)> {
    let sign = move |kept: usize| if (edges ^ kept).count_ones().is_multiple_of(2) { 1 } else { -1 };
    let subsets = std::iter::successors(Some(edges), move |&kept| Some(kept.checked_sub(1)? & edges));
    subsets.map(move |kept| (kept, sign(kept)))
}
