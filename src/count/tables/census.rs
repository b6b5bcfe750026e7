//! The result of a *census*: the number of graphlets (small connected subgraphs) of each *shape* (isomorphism class,
//! with directions and colours if the query has them).
//!
//! The counting engines fill the table. The public API reads it, in a reproducible order, through `into_rows`.

use std::cmp::Reverse;

use anyhow::Result;
use foldhash::HashMap;

use crate::enumerate::Kind;
use crate::memory::require_memory;
use crate::numeric::exact::add_or_overflow;
use crate::shape::{ColoredShape, MAX_SHAPE_VERTICES, Shape};

/// The memory budget for one shape, which covers the hash map while it doubles and the shape's row in the output.
const BYTES_PER_SHAPE: usize = 256;

/// The number of graphlets of each shape, for one size k.
#[derive(Clone, Debug, Default)]
pub struct CensusTable {
    /// The shapes with a count above zero.
    counts: HashMap<ColoredShape, u128>,
    /// The sum of `counts`. Checking this sum for overflow also protects each count.
    total: u128,
}

impl CensusTable {
    /// Builds a census from `(shape, count)` pairs. The counts of a repeated shape are added up.
    pub fn from_counts(counts: Vec<(impl Into<ColoredShape>, u128)>) -> Result<Self> {
        let mut census = Self::default();
        for (shape, count) in counts {
            census.add(shape, count)?;
        }
        Ok(census)
    }

    /// Adds `count` graphlets of `shape`. Fails if the total overflows, or if the map has no memory to grow.
    pub fn add(&mut self, shape: impl Into<ColoredShape>, count: u128) -> Result<()> {
        if self.counts.len() == self.counts.capacity() {
            require_memory("the table of shapes", BYTES_PER_SHAPE * self.counts.len())?;
        }
        self.total = add_or_overflow(self.total, count)?;
        if count > 0 {
            *self.counts.entry(shape.into()).or_default() += count;
        }
        Ok(())
    }

    /// Returns the number of graphlets of all shapes.
    pub fn total(&self) -> u128 {
        self.total
    }

    /// Iterates over the shapes that occur and their counts, in no particular order.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = (ColoredShape, u128)> {
        self.counts.iter().map(|(&shape, &count)| (shape, count))
    }

    /// Returns the count of `shape`, which is 0 if the shape does not occur.
    pub fn get(&self, shape: impl Into<ColoredShape>) -> u128 {
        self.counts.get(&shape.into()).copied().unwrap_or(0)
    }

    /// Returns the shapes that occur and their counts, sorted by descending count, then by the shape's graph6 or
    /// digraph6 string, then by colouring.
    pub fn into_rows(self) -> Vec<(ColoredShape, u128)> {
        // The key for the string order is slow to compute, and with colours many rows share one shape. So a first sort,
        // by the raw bits of the adjacency matrix, forms runs of equal count and shape, each ordered by colouring.
        let mut rows = Vec::from_iter(self.counts);
        rows.sort_unstable_by_key(|&(colored, count)| {
            (Reverse(count), colored.shape.small_graph().to_bits(), colored.coloring)
        });
        // A second sort orders whole runs, and computes the slow key once for each run.
        let run_key = |&(colored, count): &(ColoredShape, u128)| (count, colored.shape);
        let mut runs = Vec::from_iter(rows.chunk_by(|a, b| run_key(a) == run_key(b)));
        runs.sort_by_cached_key(|run| {
            let (count, shape) = run_key(&run[0]);
            (Reverse(count), shape.sort_key())
        });
        runs.concat()
    }

    /// Returns the rows of [`Self::into_rows`] without their colours. Rows that differ only in colour are not merged.
    pub fn into_uncolored_rows(self) -> Vec<(Shape, u128)> {
        self.into_rows().into_iter().map(|(colored, count)| (colored.shape, count)).collect()
    }
}

/// Returns the largest k for which graphlets of this `kind` can be classified by shape.
///
/// For edge graphlets and trees, k is the number of edges, and k edges can span k + 1 vertices.
pub fn max_census_k(kind: Kind) -> usize {
    if kind == Kind::Vertex { MAX_SHAPE_VERTICES } else { MAX_SHAPE_VERTICES - 1 }
}
