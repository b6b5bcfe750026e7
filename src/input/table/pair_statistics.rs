//! Measures how much two columns of a table look like the endpoints of a graph's edges.
//!
//! The heuristics that choose a delimiter or the endpoint columns compare their alternatives by one [cost](PairStatistics::cost).
//! Real endpoint columns tend to have three properties:
//!
//! - most rows are distinct edges, and not repeats or loops;
//! - the same labels occur in both columns, unless the graph is bipartite;
//! - the two cells of a row are equal less often than chance predicts, because real graphs avoid loops.
//!
//! A label's *partners* are the distinct labels that stand beside it in the other column. Arrays of length 2 are
//! indexed by endpoint: 0 for the first column and 1 for the second.

use std::hash::Hash;

use anyhow::Result;
use foldhash::{HashMap, HashSet};

use super::row::MIN_ROWS_FOR_EVIDENCE;
use crate::diagnostic::{Message, message};
use crate::graph::GraphBuilder;

/// The number of first rows of a whole file from which repeats and loops are measured.
const MAX_HASHED_ROWS: usize = 10_000;

/// From this fraction of shared labels, two columns probably hold the same kind of thing. It is low, because in a
/// directed graph many vertices are only tails or only heads.
const MIN_SHARED_FRACTION: f64 = 0.2;

/// From this fraction of shared labels, two columns clearly hold the same kind of thing.
pub const CLEAR_SHARED_FRACTION: f64 = 0.5;

/// The fraction that counts as "all", since real files have a few stray rows.
const NEARLY_ALL: f64 = 0.9;

/// A column's labels have one partner each if there are this many labels per distinct pair. The bound is stricter than
/// `NEARLY_ALL`, because most vertices of a sparse graph have one partner too.
const MIN_LABELS_PER_PAIR_FOR_SINGLE_PARTNERS: f64 = 0.98;

/// A number of loops that differs from the expected number by this factor is not put down to chance.
const BEYOND_CHANCE_FACTOR: f64 = 4.0;

/// Real graphs have no more loops than this fraction of their rows.
const FEW_LOOPS: f64 = 0.05;

/// With at most this many different labels, a column is more likely a rating or a type.
const MAX_CATEGORIES: usize = 5;

/// There are many repeats if fewer than this fraction of the rows are distinct edges.
const MANY_REPEATS_BELOW: f64 = 0.75;

/// Most rows merge if fewer than this fraction of them are distinct edges.
const MOSTLY_REPEATS_BELOW: f64 = 0.25;

// The terms of [`PairStatistics::cost`], in bits per row. They were fitted to generated tables whose endpoints are known.
const MAX_REPEAT_COST: f64 = 4.0;
const MAX_REPEAT_COST_OF_LOG: f64 = 0.75;
const COST_PER_LOOP: f64 = 10.0;
const MAX_LOOP_COST: f64 = 2.0;
const CHANCE_LOOPS_COST: f64 = 2.0;
const AVOIDED_LOOPS_CREDIT: f64 = 1.0;
const UNSHARED_LABELS_COST: f64 = 0.75;
const DISJOINT_COLUMNS_COST: f64 = 2.75;
const MATCHING_COST: f64 = 1.0;
const CATEGORY_COLUMN_COST: f64 = 1.25;

/// Statistics of the graph that results from taking two columns as the endpoints.
#[derive(Clone, Copy)]
pub struct PairStatistics {
    pub rows: usize,
    /// The number of distinct labels in each column.
    pub distinct_labels: [usize; 2],
    /// The number of distinct labels that occur in both columns.
    shared_labels: usize,
    /// The number of distinct ordered pairs that are not loops, as a fraction of the rows.
    pub edge_fraction: f64,
    /// The fraction of the rows that are loops.
    loop_fraction: f64,
    loop_count: f64,
    /// The expected number of loops if one column were shuffled: the sum over all labels of the product of their counts
    /// in the two columns, divided by the number of rows.
    expected_loops: f64,
    /// For each column, whether nearly every label has only one partner, as a row id or a synonym has.
    pub has_single_partners: [bool; 2],
    /// The largest label of each column, if a whole file was measured and all its labels are whole numbers.
    pub largest_ids: Option<[u32; 2]>,
}

impl PairStatistics {
    /// Measures `pairs`, the two cells of each row. Without any row, the fractions are NaN.
    pub fn from_pairs<T: Copy + Eq + Hash>(pairs: impl Iterator<Item = [T; 2]> + Clone) -> Self {
        let rows = pairs.clone().count();
        let distinct_pairs = HashSet::from_iter(pairs.clone());
        // For each label, the number of its occurrences in each column.
        let mut occurrences = HashMap::<T, [usize; 2]>::default();
        for pair in pairs.clone() {
            for (endpoint, label) in pair.into_iter().enumerate() {
                occurrences.entry(label).or_default()[endpoint] += 1;
            }
        }
        let distinct_labels =
            [0, 1].map(|endpoint| occurrences.values().filter(|counts| counts[endpoint] > 0).count());
        let distinct_edges = distinct_pairs.iter().filter(|[a, b]| a != b).count();
        let loop_count = pairs.filter(|[a, b]| a == b).count() as f64;
        let equal_cell_pairs: usize = occurrences.values().map(|[first, second]| first * second).sum();
        Self {
            rows,
            distinct_labels,
            shared_labels: distinct_labels[0] + distinct_labels[1] - occurrences.len(),
            edge_fraction: distinct_edges as f64 / rows as f64,
            loop_fraction: loop_count / rows as f64,
            loop_count,
            expected_loops: equal_cell_pairs as f64 / rows as f64,
            has_single_partners: distinct_labels.map(|labels| {
                labels as f64 >= MIN_LABELS_PER_PAIR_FOR_SINGLE_PARTNERS * distinct_pairs.len() as f64
            }),
            largest_ids: None,
        }
    }

    /// Measures the edges that have been added to `builder`, one row each, with loops and repeats. The numbers of rows
    /// and labels cover all of them. The measures of repeats, loops and partners come from the first
    /// [`MAX_HASHED_ROWS`].
    pub fn from_builder(builder: &GraphBuilder) -> Result<Self> {
        let rows = builder.pairs().len();
        let sample = Self::from_pairs(builder.pairs().iter().copied().take(MAX_HASHED_ROWS));
        let [first_labels, second_labels, shared_labels] = builder.endpoint_usage()?.counts();
        let distinct_labels = [first_labels, second_labels];

        // The first rows of a large graph may repeat hardly any label. Each label then has a single partner in the
        // sample, which means nothing unless labels hardly repeat in the whole file either.
        let hardly_repeat = |labels: usize, rows: usize| labels as f64 >= NEARLY_ALL * rows as f64;
        let is_sample_representative = |endpoint: usize| {
            !hardly_repeat(sample.distinct_labels[endpoint], sample.rows)
                || hardly_repeat(distinct_labels[endpoint], rows)
        };
        let has_single_partners =
            [0, 1].map(|endpoint| sample.has_single_partners[endpoint] && is_sample_representative(endpoint));
        let largest_ids = builder.pairs().iter().try_fold([0; 2], |largest, [first, second]| {
            Some([first.number()?.max(largest[0]), second.number()?.max(largest[1])])
        });
        Ok(Self { rows, distinct_labels, shared_labels, has_single_partners, largest_ids, ..sample })
    }

    /// Returns the shared labels as a fraction of the distinct labels in the column that has more of them.
    pub fn shared_fraction(&self) -> f64 {
        self.shared_labels as f64 / self.distinct_labels[0].max(self.distinct_labels[1]) as f64
    }

    /// Whether the columns look like `child parent`: one never repeats, and contains nearly all labels of the other.
    fn is_forest(&self) -> bool {
        (0..2).any(|child| {
            self.distinct_labels[child] == self.rows
                && self.shared_labels as f64 > NEARLY_ALL * self.distinct_labels[1 - child] as f64
        })
    }

    pub fn has_many_repeats(&self) -> bool {
        self.edge_fraction < MANY_REPEATS_BELOW
    }

    pub fn has_loops(&self) -> bool {
        self.loop_count > 0.0
    }

    /// Whether there are far fewer loops than independent columns would have, and enough were expected to tell.
    pub fn avoids_loops(&self) -> bool {
        self.expected_loops > BEYOND_CHANCE_FACTOR * self.loop_count.max(1.0)
    }

    /// Whether the pair avoids loops, and neither column determines the other. A vertex and its class could miss them by luck.
    pub fn clearly_avoids_loops(&self) -> bool {
        self.avoids_loops() && self.has_single_partners == [false; 2]
    }

    /// Whether there are loops, and about as many as independent columns would have. That is typical of a vertex
    /// column beside an integer weight with the same range.
    pub fn has_loops_by_chance(&self) -> bool {
        self.has_loops()
            && !self.avoids_loops()
            && self.loop_count < BEYOND_CHANCE_FACTOR * self.expected_loops
    }

    /// Whether few of the labels in the column of `endpoint` (0 or 1) also occur in the other column.
    pub fn shares_few_labels(&self, endpoint: usize) -> bool {
        (self.shared_labels as f64) < MIN_SHARED_FRACTION * self.distinct_labels[endpoint] as f64
    }

    /// Whether both columns have few labels of the other, as in a bipartite graph.
    pub fn are_nearly_disjoint(&self) -> bool {
        self.shares_few_labels(0) && self.shares_few_labels(1)
    }

    /// Whether no two edges touch.
    pub fn is_matching(&self) -> bool {
        self.has_single_partners == [true; 2] && self.shared_labels == 0
    }

    /// Whether one column determines the other without holding the same kind of label, as an id or a synonym does.
    pub fn has_identifying_column(&self) -> bool {
        self.has_single_partners.contains(&true)
            && self.shared_fraction() < MIN_SHARED_FRACTION
            && !self.is_forest()
    }

    /// Whether there are enough rows and labels to tell that both columns hold the vertices of one graph.
    pub fn is_clearly_one_graph(&self) -> bool {
        self.rows >= MIN_ROWS_FOR_EVIDENCE
            && self.distinct_labels.iter().any(|&labels| labels > MAX_CATEGORIES)
            && self.shared_fraction() >= CLEAR_SHARED_FRACTION
            && self.loop_fraction <= FEW_LOOPS
    }

    /// Returns how unlike a real graph the two columns are, in bits per row. The first term is what it takes to tell apart the
    /// rows that give the same edge. The others are penalties on the same scale. Only differences of costs have a meaning.
    pub fn cost(&self) -> f64 {
        let is_category = |labels: &&usize| **labels <= MAX_CATEGORIES && self.rows >= MIN_ROWS_FOR_EVIDENCE;
        // Edges may recur often in a log of contacts, which has no loops.
        let may_be_log = self.clearly_avoids_loops() && !self.has_loops();
        let max_repeat_cost = if may_be_log { MAX_REPEAT_COST_OF_LOG } else { MAX_REPEAT_COST };
        (-self.edge_fraction.log2()).min(max_repeat_cost)
            + (COST_PER_LOOP * self.loop_fraction).min(MAX_LOOP_COST)
            + CHANCE_LOOPS_COST * f64::from(self.has_loops_by_chance())
            - AVOIDED_LOOPS_CREDIT * f64::from(self.avoids_loops())
            + UNSHARED_LABELS_COST * (1.0 - self.shared_fraction())
            + DISJOINT_COLUMNS_COST * f64::from(self.are_nearly_disjoint())
            + MATCHING_COST * f64::from(self.is_matching())
            + CATEGORY_COLUMN_COST * self.distinct_labels.iter().filter(is_category).count() as f64
    }

    /// Returns what speaks most against the two columns. `complaint` is what is odd about one of them, if anything.
    pub fn worst_flaw(&self, complaint: Option<Message>) -> Option<Message> {
        if self.is_matching() {
            return Some(message!(
                "no two edges touch, as if one column only renamed the other, or names were split at their spaces"
            ));
        }
        complaint.or((self.edge_fraction < MOSTLY_REPEATS_BELOW)
            .then_some(message!("most rows merge, as they also would if the file stacks several graphs")))
    }
}
