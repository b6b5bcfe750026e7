//! *Implicit* vertices: those that a file declares by a vertex count, but never mentions.
//!
//! A header such as DIMACS's `p edge 7 2` declares the vertices 1 to 7, though the edges may use only some of them.
//! The unused numbers are isolated vertices, and must be counted and printed. They are described here as a range minus
//! exceptions, so a header that claims a billion vertices allocates nothing. All other vertices are *stored*: they have
//! a label and an adjacency list in memory. [`Labels`](super::Labels) gives implicit vertices the ids after those.
//!
//! ```text
//! declared         1  2  3  4  5  6  7
//! excluded            2  3     5
//! implicit index   0        1     2  3
//! ```

use std::ops::Range;

/// The labels of the implicit vertices: the numbers in `declared` that are not in `excluded`.
#[derive(Debug, Default)]
pub(super) struct ImplicitVertices {
    pub declared: Range<u32>,
    /// The declared numbers that stand for a stored vertex, whether it has that number or a name as its label. Must be
    /// strictly ascending, and within `declared`.
    pub excluded: Vec<u32>,
}

impl ImplicitVertices {
    /// Returns the number of implicit vertices.
    pub fn count(&self) -> usize {
        self.declared.len() - self.excluded.len()
    }

    /// Returns the label of the implicit vertex with this `index`, which must be below [`Self::count`].
    pub fn number_at(&self, index: usize) -> usize {
        let first = self.declared.start as usize;
        // Of the declared numbers below `excluded[i]`, exactly `i` are excluded and the rest are implicit.
        let implicit_below = |i: usize| self.excluded[i] as usize - first - i;
        let excluded_below = first_index_where(self.excluded.len(), |i| implicit_below(i) > index);
        first + index + excluded_below
    }

    /// Returns the index of the implicit vertex labelled `number`, if there is one. The inverse of [`Self::number_at`].
    pub fn index_of(&self, number: u32) -> Option<usize> {
        let excluded_below = self.excluded.binary_search(&number).err()?;
        self.declared.contains(&number).then(|| (number - self.declared.start) as usize - excluded_below)
    }
}

/// Binary search: returns the first index in `0..count` that satisfies `predicate`, or `count` if none does.
///
/// `predicate` must be false up to some index, and true from there on.
pub(super) fn first_index_where(count: usize, predicate: impl Fn(usize) -> bool) -> usize {
    let (mut low, mut high) = (0, count);
    while low < high {
        let middle = low.midpoint(high);
        if predicate(middle) {
            high = middle;
        } else {
            low = middle + 1;
        }
    }
    low
}
