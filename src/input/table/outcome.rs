//! What comes of taking two columns for the ends. All readings of a table are compared by these measures.

use std::hash::Hash;

use anyhow::Result;
use foldhash::{HashMap, HashSet};

use crate::graph::Builder;

/// How many rows are enough to tell how they merge.
const MAX_COMPARED: usize = 10_000;

/// If this part of the labels recurs in the other column, the two hold one kind of thing. Directed graphs have many labels at one
/// end only, so it is little. With half, nobody would doubt it.
const SOME_SHARING: f64 = 0.2;
pub const PLAIN_SHARING: f64 = 0.5;

/// What counts as all, since real files have a few stray rows.
const NEARLY_ALL: f64 = 0.9;

/// The same for labels with one partner each. In a sparse graph most have, so it takes more.
const ALL_SINGLE: f64 = 0.98;

/// Chance would hardly give fewer or more loops than are expected by this factor, once that many are expected.
const BEYOND_CHANCE: f64 = 4.0;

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
    /// The loops among those, and how many two unrelated columns with these labels would give.
    loop_count: f64,
    loops_by_chance: f64,
    /// For each end, whether its labels have one partner each, as an id or another name has.
    pub is_single: [bool; 2],
}

impl Outcome {
    pub fn of<T: Copy + Eq + Hash>(pairs: impl Iterator<Item = [T; 2]> + Clone) -> Self {
        let (rows, different) = (pairs.clone().count(), HashSet::from_iter(pairs.clone()));
        let mut uses = HashMap::<T, [usize; 2]>::default();
        pairs.clone().for_each(|pair| (0..2).for_each(|end| uses.entry(pair[end]).or_default()[end] += 1));
        let labels = [0, 1].map(|end| uses.values().filter(|uses| uses[end] > 0).count());
        let loop_count = pairs.filter(|[a, b]| a == b).count() as f64;
        Self {
            rows,
            labels,
            shared: labels[0] + labels[1] - uses.len(),
            explained: different.iter().filter(|[a, b]| a != b).count() as f64 / rows as f64,
            loops: loop_count / rows as f64,
            loop_count,
            loops_by_chance: uses.values().map(|[first, second]| first * second).sum::<usize>() as f64
                / rows as f64,
            is_single: labels.map(|labels| labels as f64 >= ALL_SINGLE * different.len() as f64),
        }
    }

    /// The same for all that a `builder` was given.
    pub fn of_all(builder: &Builder) -> Result<Self> {
        let (rows, first) =
            (builder.pairs().len(), Self::of(builder.pairs().iter().copied().take(MAX_COMPARED)));
        let [left, right, shared] = builder.ends()?.counts();
        // The first rows of a large graph may repeat no label, and then say nothing of partners.
        let is_varied = |labels: usize, rows: usize| labels as f64 >= NEARLY_ALL * rows as f64;
        let holds =
            |end: usize| !is_varied(first.labels[end], first.rows) || is_varied([left, right][end], rows);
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
        (0..2).any(|end| {
            self.labels[end] == self.rows && self.shared as f64 > NEARLY_ALL * self.labels[1 - end] as f64
        })
    }

    /// Whether the two columns are equal far more seldom than unrelated ones would be, as the ends of edges are.
    pub fn avoids_loops(&self) -> bool {
        self.loops_by_chance > BEYOND_CHANCE * self.loop_count.max(1.0)
    }

    /// Whether they are equal about as often as unrelated ones, such as a vertex and a weight that happen to have one range.
    pub fn has_loops_by_chance(&self) -> bool {
        self.loop_count > 0.0
            && !self.avoids_loops()
            && self.loop_count < BEYOND_CHANCE * self.loops_by_chance
    }

    /// Whether most rows are repeats or loops.
    pub fn is_mostly_merged(&self) -> bool {
        self.explained < 1.0 - self.explained
    }

    /// Whether few of the labels at this `end` are at the other too.
    pub fn stands_apart(&self, end: usize) -> bool {
        (self.shared as f64) < SOME_SHARING * self.labels[end] as f64
    }

    pub fn support(&self) -> Support {
        match () {
            () if self.loops > 1.0 - self.loops => Support::Nothing,
            () if self.sharing() >= SOME_SHARING || self.is_forest() => Support::SharedLabels,
            () if self.is_single == [false; 2] => Support::TwoKinds,
            () => Support::Nothing,
        }
    }
}
