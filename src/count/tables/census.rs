//! A census as a value.

use std::cmp::Reverse;

use anyhow::Result;
use foldhash::HashMap;

use crate::enumerate::Kind;
use crate::memory::require;
use crate::numeric::exact::add;
use crate::shape::{ColoredShape, MAX_SHAPE_VERTICES, Shape};

/// What a shape takes while the table doubles, and later as a row.
const BYTES_PER_SHAPE: usize = 256;

/// Counts by shape, for one size k.
#[derive(Clone, Debug, Default)]
pub struct Census {
    counts: HashMap<ColoredShape, u128>,
    total: u128,
}

impl Census {
    /// Counts `count` more graphlets of `shape`. Fails too if the table must grow and cannot.
    pub fn add(&mut self, shape: impl Into<ColoredShape>, count: u128) -> Result<()> {
        if self.counts.len() == self.counts.capacity() {
            require("the table of shapes", BYTES_PER_SHAPE * self.counts.len())?;
        }
        self.total = add(self.total, count)?;
        if count > 0 {
            *self.counts.entry(shape.into()).or_default() += count;
        }
        Ok(())
    }

    /// The number of graphlets of all shapes.
    pub fn total(&self) -> u128 {
        self.total
    }

    /// The shapes that occur, in any order.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = (ColoredShape, u128)> {
        self.counts.iter().map(|(&shape, &count)| (shape, count))
    }

    /// The count of `shape`.
    pub fn get(&self, shape: impl Into<ColoredShape>) -> u128 {
        self.counts.get(&shape.into()).copied().unwrap_or(0)
    }

    /// The shapes that occur, most frequent first, and by their strings where that is a tie.
    pub fn into_rows(self) -> Vec<(ColoredShape, u128)> {
        let mut rows = Vec::from_iter(self.counts);
        rows.sort_unstable_by_key(|&(motif, count)| {
            (Reverse(count), motif.shape.pattern().word(), motif.coloring)
        });
        // Only the runs of one count and shape are left to be put in order, and with colours they are long.
        let mut runs = Vec::from_iter(rows.chunk_by(|a, b| (a.1, a.0.shape) == (b.1, b.0.shape)));
        runs.sort_by_cached_key(|run| (Reverse(run[0].1), run[0].0.shape.sort_key()));
        runs.concat()
    }

    /// The same without their colours.
    pub fn into_shapes(self) -> Vec<(Shape, u128)> {
        self.into_rows().into_iter().map(|(motif, count)| (motif.shape, count)).collect()
    }

    /// The census of `counts`, in which a shape may come several times.
    pub fn from_counts(counts: Vec<(impl Into<ColoredShape>, u128)>) -> Result<Self> {
        let mut census = Self::default();
        counts.into_iter().try_for_each(|(shape, count)| census.add(shape, count))?;
        Ok(census)
    }
}

/// The largest k that a census of this kind can have.
pub fn largest_census(kind: Kind) -> usize {
    if kind == Kind::Vertex { MAX_SHAPE_VERTICES } else { MAX_SHAPE_VERTICES - 1 }
}
