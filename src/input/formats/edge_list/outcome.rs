//! What comes of taking two columns for the ends.

use std::hash::Hash;

use anyhow::Result;
use foldhash::HashSet;

use crate::graph::Builder;

/// How many rows are enough to tell how they merge.
const MAX_COMPARED: usize = 10_000;

/// What speaks for a reading, the least first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Support {
    Nothing,
    /// Each end has labels of its own, with several partners.
    TwoKinds,
    SharedLabels,
}

#[derive(Clone, Copy)]
pub struct Outcome {
    pub rows: usize,
    /// The different labels in each column, and those in both.
    pub labels: [usize; 2],
    pub shared: usize,
    /// Of the first rows, the part that are different edges, and the part that are loops.
    pub explained: f64,
    pub loops: f64,
    /// For each end, whether its labels have one partner each, as an id or another name has.
    pub is_single: [bool; 2],
}

impl Outcome {
    pub fn of<T: Copy + Eq + Hash>(pairs: impl Iterator<Item = [T; 2]> + Clone) -> Self {
        let (rows, different) = (pairs.clone().count(), HashSet::from_iter(pairs.clone()));
        let labels = [0, 1].map(|end| HashSet::from_iter(different.iter().map(|pair| pair[end])));
        Self {
            rows,
            labels: labels.each_ref().map(HashSet::len),
            shared: labels[0].intersection(&labels[1]).count(),
            explained: different.iter().filter(|[a, b]| a != b).count() as f64 / rows as f64,
            loops: pairs.filter(|[a, b]| a == b).count() as f64 / rows as f64,
            is_single: labels.map(|labels| 50 * labels.len() >= 49 * different.len()),
        }
    }

    /// The same for all that a `builder` was given.
    pub fn of_all(builder: &Builder) -> Result<Self> {
        let (rows, first) =
            (builder.pairs().len(), Self::of(builder.pairs().iter().copied().take(MAX_COMPARED)));
        let [left, right, shared] = builder.ends()?.counts();
        // The first rows of a large graph may repeat no label, and then say nothing of partners.
        let holds =
            |end: usize| 10 * first.labels[end] < 9 * first.rows || 10 * [left, right][end] >= 9 * rows;
        Ok(Self {
            rows,
            labels: [left, right],
            shared,
            is_single: [0, 1].map(|end| first.is_single[end] && holds(end)),
            ..first
        })
    }

    /// The part of the more varied column's labels that recur in the other.
    pub fn sharing(&self) -> f64 {
        self.shared as f64 / self.labels[0].max(self.labels[1]) as f64
    }

    /// As in `child parent`, where one end never repeats, but holds nearly all labels of the other.
    pub fn is_forest(&self) -> bool {
        (0..2).any(|end| self.labels[end] == self.rows && 10 * self.shared > 9 * self.labels[1 - end])
    }

    pub fn support(&self) -> Support {
        match () {
            () if self.loops > 0.5 => Support::Nothing,
            () if self.sharing() >= 0.2 || self.is_forest() => Support::SharedLabels,
            () if self.is_single == [false; 2] => Support::TwoKinds,
            () => Support::Nothing,
        }
    }
}
