//! Tests whether two numbers `n` and `m` could be the numbers of vertices and edges of an edge list.
//!
//! `counts_line.rs` uses this to tell a first line `n m` from an edge. The *body* is all rows below that line. The
//! tests are lenient, because files count in different ways: `n` may include vertices without edges, labels may start
//! from 0 or from 1, and `m` may count each edge once while the rows list it in both directions, or the reverse.

use anyhow::Result;

use crate::graph::{GraphBuilder, LabelKey};

/// An edge count is near the number of rows if neither exceeds the other by more than this factor.
const NEAR_FACTOR: u64 = 3;

/// How well the numbers on a line fit the body as its counts, from worst to best.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum CountsFit {
    /// No number fits.
    Neither,
    /// One number fits, but the line is more likely an edge.
    LikelyEdge,
    /// The fit is only partial, but the line is unlikely to be an edge, as when a number is far above all labels.
    LikelyHeader,
    /// Every number fits.
    Exact,
}

/// The size of the body, and the range of its labels.
pub struct BodySummary<'a> {
    builder: &'a GraphBuilder,
    /// The number of rows, including repeats and loops.
    pub rows: u64,
    /// The number of distinct labels, including vertices that were added without an edge.
    pub vertices: u64,
    /// The largest label that is a plain number below 2^31, if any is. The builder calls every other label a *name*.
    pub largest_number: Option<u64>,
    /// Whether 0 is a label.
    pub has_zero: bool,
    /// Whether any label is a name.
    has_names: bool,
}

impl<'a> BodySummary<'a> {
    /// Summarises the edges in `builder`, which must be those of the whole body.
    pub fn new(builder: &'a GraphBuilder) -> Result<Self> {
        let numeric_labels = builder.number_ranks()?;
        let numbers = numeric_labels.ascending();
        let name_count = builder.name_count();
        Ok(Self {
            builder,
            rows: builder.pairs().len() as u64,
            vertices: (numbers.len() + name_count) as u64,
            largest_number: numbers.last().map(|&largest| largest.into()),
            has_zero: numbers.first() == Some(&0),
            has_names: name_count > 0,
        })
    }

    /// Returns how well `n` fits as the number of vertices, together with `m` as the number of edges.
    pub fn fit(&self, n: u64, m: u64) -> CountsFit {
        // An edge may introduce the next unused label, but hardly one beyond it.
        let is_beyond_labels = |number: u64| number > self.label_range_size() + 1;

        if self.matches_vertex_count(n) {
            // The last test sorts all edges, so the cheap conditions come first.
            if self.matches_row_count(m)
                || (m < self.rows && m >= self.vertices / 2 && self.matches_distinct_edge_count(m))
            {
                return CountsFit::Exact;
            }
            // If the labels are scattered over a wide range, an endpoint is unlikely to equal their number by chance.
            let counts_scattered_labels = self.label_range_size() > 2 * self.vertices && n == self.vertices;
            let is_near_row_count = (self.rows / NEAR_FACTOR..=NEAR_FACTOR * self.rows).contains(&m);
            if is_beyond_labels(m) || (counts_scattered_labels && is_near_row_count) {
                CountsFit::LikelyHeader
            } else {
                CountsFit::LikelyEdge
            }
        } else if !self.matches_row_count(m) {
            CountsFit::Neither
        } else if m == self.rows && self.labels_fit_within(n) && (is_beyond_labels(n) || is_beyond_labels(m))
        {
            // `n` may include vertices without edges.
            CountsFit::LikelyHeader
        } else if m == self.rows || self.labels_fit_within(n) {
            CountsFit::LikelyEdge
        } else {
            CountsFit::Neither
        }
    }

    /// Whether `number` is an endpoint of some row. Takes linear time.
    pub fn has_label(&self, number: u64) -> bool {
        self.builder.pairs().as_flattened().iter().any(|key| key.number().map(u64::from) == Some(number))
    }

    /// Whether all labels are numbers that a graph of `n` vertices could have: all in `0..n`, or all in `1..=n`.
    pub fn labels_fit_within(&self, n: u64) -> bool {
        !self.has_names && self.label_range_size() <= n
    }

    /// Whether `n` is the number of distinct labels, or the size of their range.
    pub fn matches_vertex_count(&self, n: u64) -> bool {
        if n == self.vertices {
            return true;
        }
        let Some(largest) = self.largest_number else { return false };
        // The labels may count from 0 although 0 has no edge. That is plausible only if most vertices have none.
        let is_range_from_unused_zero = n == largest + 1 && 2 * self.vertices < n;
        !self.has_names && (n == self.label_range_size() || is_range_from_unused_zero)
    }

    /// Whether `m` is the number of rows, or half or twice that number.
    pub fn matches_row_count(&self, m: u64) -> bool {
        m == self.rows || m.saturating_mul(2) == self.rows || m == 2 * self.rows
    }

    /// Whether `m` is the number of distinct undirected edges, with or without loops. Sorts a copy of all edges.
    fn matches_distinct_edge_count(&self, m: u64) -> bool {
        let mut edges: Vec<[LabelKey; 2]> =
            self.builder.pairs().iter().map(|&[a, b]| [a.min(b), a.max(b)]).collect();
        edges.sort_unstable();
        edges.dedup();
        m == edges.len() as u64 || m == edges.iter().filter(|[a, b]| a != b).count() as u64
    }

    /// Returns the number of integers up to the largest label, from 0 if that is a label and otherwise from 1.
    fn label_range_size(&self) -> u64 {
        self.largest_number.map_or(0, |largest| largest + u64::from(self.has_zero))
    }
}
