//! The roots of a search, and estimates of the work below them.
//!
//! A search traverses one tree of nodes for each *root*. The caller that builds the scheduler estimates each root's
//! number of children, typically by a vertex's degree. Two estimates of the work are derived from that number:
//!
//! - [`Root::weight`] guides the partition of the search into *shards* (parts that separate runs do).
//! - [`ProgressEstimator`] converts finished children of roots into a fraction for the progress bar.
//!
//! A poor estimate makes the shards uneven or the progress jumpy, but never changes the overall result.

use std::ops::Range;

/// The starting point of one search tree, or one task if the search has no nodes below its roots.
#[derive(Clone, Copy, Debug)]
pub struct Root {
    /// The caller's identifier for the root, such as a vertex, an edge or a task index. The scheduler ignores it.
    pub item: u32,
    /// The approximate number of children of the root, or the relative size of a task. 0 is treated as 1.
    pub estimated_children: u32,
}

impl Root {
    /// Returns the estimated work below the root, for dividing it among shards: the square of its number of children.
    /// The estimate is an integer, so that all machines agree on it.
    pub(super) fn weight(self) -> u64 {
        u64::from(self.estimated_children.max(1)).pow(2)
    }
}

/// Estimates which fraction of a search lies below given children of a root.
///
/// The model is that a root with `c` children still to visit has `c ^ exponent` work left. Early children therefore
/// weigh most, as they do in a search that combines each child only with later ones. With 3 children and exponent 2,
/// the root's work is 9, of which the children take 9 - 4 = 5, 4 - 1 = 3 and 1.
pub(super) struct ProgressEstimator {
    /// The exponent of the model. Values below 2 act as 2.
    exponent: i32,
    /// The sum of the work of all roots.
    total_work: f64,
}

impl ProgressEstimator {
    pub fn new(roots: &[Root], exponent: i32) -> Self {
        Self { exponent, total_work: roots.iter().map(|&root| remaining_work(root, 0, exponent)).sum() }
    }

    /// Returns the fraction of the whole search that lies below the `children` of `root`, given by their indices.
    /// Children beyond the estimated number have no work, so `0..usize::MAX` stands for the whole root.
    #[inline]
    pub fn fraction(&self, root: Root, children: Range<usize>) -> f64 {
        let work_before = remaining_work(root, children.start, self.exponent);
        let work_after = remaining_work(root, children.end, self.exponent);
        (work_before - work_after) / self.total_work
    }
}

/// Returns the estimated work below the children of `root` whose index is `first_child` or more.
#[inline]
fn remaining_work(root: Root, first_child: usize, exponent: i32) -> f64 {
    let children = f64::from((root.estimated_children.max(1) as usize).saturating_sub(first_child) as u32);
    (2..exponent).fold(children * children, |work, _| work * children)
}
