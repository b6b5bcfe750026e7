//! Converts non-induced counts to counts of *graphlets* (connected induced subgraphs), in one of two ways.
//!
//! **A triangular system**, for `formulas/`. A *copy* of a shape (an isomorphism class) is an occurrence that need not
//! be induced. The vertices of each copy induce exactly one graphlet, so the copy counts are a linear function of the
//! graphlet counts. A triangle contains three copies of the path of three vertices, for example:
//!
//! ```text
//! copies of the triangle =                     triangles
//! copies of the path     = induced paths + 3 * triangles
//! ```
//!
//! [`TriangularSystem`] solves such equations by substitution.
//!
//! **Inclusion-exclusion**, for `triples/` and `edge_orbits/`, which count triples of vertices that have *at least*
//! some edges among them. [`signed_subsets`] gives the signs that turn those counts into counts with *exactly* some
//! edges.

use super::surjections::{SurjectionCounter, automorphism_count};
use crate::numeric::Arithmetic;
use crate::shape::Shape;

/// One column of a [`TriangularSystem`]: what a single graphlet of one kind adds to each copy count. A kind is a shape,
/// or an orbit (a vertex position in a shape).
pub struct SystemColumn {
    /// The index of this kind in the vector of counts.
    pub index: usize,
    /// What the graphlet adds to the copy count at `index`. Never zero.
    pub diagonal: u128,
    /// What the graphlet adds to other copy counts, as `(index, coefficient)`. All of them must be solved later.
    pub off_diagonal: Vec<(usize, u128)>,
}

/// Linear equations that give copy counts in terms of graphlet counts.
#[derive(Default)]
pub struct TriangularSystem {
    /// The columns, in the order in which their unknowns are solved.
    pub columns: Vec<SystemColumn>,
}

impl TriangularSystem {
    /// Builds the system for the numbers of subgraphs that are isomorphic to each of `shapes`.
    ///
    /// `shapes` must be all connected shapes with one number of vertices, at most six, by ascending number of edges.
    pub fn for_subgraph_counts(shapes: &[Shape]) -> Self {
        debug_assert!(shapes.is_sorted_by_key(|shape| shape.edges().len()));
        let copies_in = |sparser: Shape, denser: Shape| {
            SurjectionCounter::injective(sparser).count_onto(denser) / automorphism_count(sparser)
        };
        let column = |index: usize| {
            let off_diagonal = (0..index).map(|sparser| (sparser, copies_in(shapes[sparser], shapes[index])));
            SystemColumn { index, diagonal: 1, off_diagonal: off_diagonal.collect() }
        };
        Self { columns: (0..shapes.len()).rev().map(column).collect() }
    }

    /// Replaces the copy counts in `counts` with graphlet counts. `arithmetic` says whether the numbers are exact or
    /// residues modulo a prime. Exact numbers must be the complete copy counts of a graph, so that no difference is
    /// negative and no division leaves a remainder.
    #[inline]
    pub fn solve(&self, counts: &mut [u128], arithmetic: Arithmetic) {
        for SystemColumn { index, diagonal, off_diagonal } in &self.columns {
            // The earlier columns have been subtracted, so only graphlets of this kind are left in this count.
            if counts[*index] != 0 {
                let graphlets = arithmetic.divide(counts[*index], *diagonal);
                counts[*index] = graphlets;
                for &(other, coefficient) in off_diagonal {
                    counts[other] = arithmetic.subtract(counts[other], coefficient * graphlets);
                }
            }
        }
    }
}

/// Iterates over all subsets of the bit set `edges`, from `edges` itself down to the empty set, as `(subset, sign)`.
///
/// The sign is +1 if the subset lacks an even number of the edges, and −1 otherwise. Adding `sign * at_least[edges]` to
/// `exactly[subset]`, for every edge set and each of its subsets, turns the counts of structures with at least some
/// edges into the counts with exactly some edges.
#[inline(always)]
pub fn signed_subsets(edges: usize) -> impl Iterator<Item = (usize, i128)> {
    let sign = move |subset: usize| if (edges ^ subset).count_ones().is_multiple_of(2) { 1 } else { -1 };
    // `(subset - 1) & edges` is the next smaller subset.
    let subsets = std::iter::successors(Some(edges), move |&subset| Some(subset.checked_sub(1)? & edges));
    subsets.map(move |subset| (subset, sign(subset)))
}
