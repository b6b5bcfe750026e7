//! Implements `--combine`, which merges the numbers in all rows of an edge before they are filtered or made colours.
//!
//! A *row* is one occurrence of an edge in the file, and its *cells* are the texts of the requested attributes, by
//! attribute index. The rows of an edge may be anywhere in the file, so the attribute evaluator stores all cells in
//! [`BufferedRows`], and gives the graph builder the row number as a provisional edge code. At the end of the file,
//! [`BufferedRows::combine`] groups the rows by edge, and computes the real codes (colours, and kept or dropped).
//!
//! ```text
//! --combine sum --where kind=chem --where 'n>=5'
//!
//! a b chem 2     kept:    the filter on n sees 2 + 4
//! b a chem 4     kept:    the same undirected edge; the builder merges the two
//! a b gap  9     dropped: it fails the filter on text, and so is left out of the sum
//! ```
//!
//! The grouping is a sort, so m rows take O(m log m) time.

use anyhow::Result;

use super::combine::{Combine, ROW_COUNT};
use super::encoder::EdgeEncoder;
use super::filter::EdgeFilter;
use crate::graph::{GraphBuilder, TestSet};
use crate::input::text::is_missing;

/// The cells of all rows so far, and the rule by which to combine them.
pub struct BufferedRows {
    pub rule: Combine,
    cells_per_row: usize,
    row_count: usize,
    /// All cells end to end, row by row.
    text: Vec<u8>,
    /// `cell_ends[row * cells_per_row + index]` is the offset in `text` at which that cell ends.
    cell_ends: Vec<usize>,
}

impl BufferedRows {
    /// Creates an empty buffer. `cells_per_row` is the number of requested edge attributes.
    pub fn new(rule: Combine, cells_per_row: usize) -> Self {
        Self { rule, cells_per_row, row_count: 0, text: Vec::new(), cell_ends: Vec::new() }
    }

    /// Appends the row with the cells `cell(0)`, `cell(1)` and so on, and returns its row number, counted from 0.
    pub fn push<'a>(&mut self, cell: impl Fn(usize) -> &'a [u8]) -> usize {
        for index in 0..self.cells_per_row {
            self.text.extend_from_slice(cell(index));
            self.cell_ends.push(self.text.len());
        }
        self.row_count += 1;
        self.row_count - 1
    }

    fn cell(&self, row: usize, index: usize) -> &[u8] {
        if index == ROW_COUNT {
            return b"1";
        }
        let position = row * self.cells_per_row + index;
        let start = position.checked_sub(1).map_or(0, |previous| self.cell_ends[previous]);
        &self.text[start..self.cell_ends[position]]
    }

    /// Replaces the edge codes in `builder`, which must all be row numbers of this buffer, by real codes. Returns the
    /// number of edges for which more than one row was combined.
    ///
    /// `lists_both_directions` says that the format may give each edge once from each endpoint, as a matrix does. If
    /// the file is indeed symmetric, each edge's numbers then count once rather than twice. With `--split`, only rows with
    /// the same value are combined.
    pub fn combine(
        &self,
        builder: &mut GraphBuilder,
        lists_both_directions: bool,
        filter: &EdgeFilter,
        encoder: &mut EdgeEncoder,
    ) -> Result<usize> {
        // If only the rows are counted, the format's reader has looked at no attribute, and made no codes.
        if self.cells_per_row == 0 {
            builder.edge_codes = vec![0; builder.pairs().len()];
        }
        // In a directed graph, an undirected row stands for two arcs, each of which is combined separately.
        builder.expand_two_way_pairs()?;
        // The builder has one edge code for each pair of endpoints, in input order. From here on, a `pair` is an index
        // into `endpoints` and `row_numbers`.
        let row_numbers = std::mem::take(&mut builder.edge_codes);
        let endpoints = builder.pairs();
        let cell = |pair: usize, index: usize| self.cell(row_numbers[pair] as usize, index);

        let edge_key = |&pair: &usize| match endpoints[pair] {
            [u, v] if !builder.directed && v < u => [v, u],
            ordered => ordered,
        };
        let split_value = |&pair: &usize| encoder.tags.split_value(|index| cell(pair, index));
        let compare = |a: &usize, b: &usize| {
            edge_key(a).cmp(&edge_key(b)).then_with(|| split_value(a).cmp(&split_value(b)))
        };
        let mut sorted_pairs = Vec::from_iter(0..row_numbers.len());
        // The sort is stable, so each group (the pairs of one edge) is in ascending order.
        sorted_pairs.sort_by(compare);
        let groups = Vec::from_iter(sorted_pairs.chunk_by(|a, b| compare(a, b).is_eq()));

        // In a symmetric file, the rows of an edge in one direction have the same cells as those in the other.
        let is_forward = |pair: usize| endpoints[pair][0] <= endpoints[pair][1];
        let sorted_cells = |group: &[usize], direction: bool| {
            let pairs = group.iter().filter(|&&pair| is_forward(pair) == direction);
            let mut rows = Vec::from_iter(
                pairs.map(|&pair| Vec::from_iter((0..self.cells_per_row).map(|index| cell(pair, index)))),
            );
            rows.sort_unstable();
            rows
        };
        let is_loop = |group: &[usize]| endpoints[group[0]][0] == endpoints[group[0]][1];
        let is_symmetric = lists_both_directions
            && groups
                .iter()
                .all(|group| is_loop(group) || sorted_cells(group, true) == sorted_cells(group, false));
        let is_counted = |pair: usize| !is_symmetric || is_forward(pair);

        let color_attribute = encoder.colors.edge_color_attribute();
        let mut codes = vec![0; row_numbers.len()];
        let mut combined_count = 0;
        for group in groups {
            let all_rows = EdgeRows {
                pairs: group.to_vec(),
                combined: Vec::new(),
                cell: &cell,
                rule: self.rule,
                is_counted: &is_counted,
            };
            let rows = all_rows.select_and_combine(filter, color_attribute);
            combined_count += usize::from(rows.contributing().count() > 1);
            let is_kept = |pair: usize| {
                rows.pairs.binary_search(&pair).is_ok()
                    && filter.passes_numeric_conditions(|index| rows.cell(pair, index))
            };
            let mut passed = 0;
            for (test, conditions) in encoder.tests.edge_filters.iter().enumerate() {
                let tested = rows.select_and_combine(conditions, None);
                let passes = |&pair: &usize| {
                    is_kept(pair) && conditions.passes_numeric_conditions(|index| tested.cell(pair, index))
                };
                passed |= TestSet::from(tested.pairs.iter().any(passes)) << test;
            }
            for &pair in group {
                codes[pair] = encoder.encode(|index| rows.cell(pair, index), is_kept(pair), passed)?;
            }
        }
        builder.edge_codes = codes;
        Ok(combined_count)
    }
}

/// Some of the rows of one edge, and the numbers that have been combined from them.
struct EdgeRows<'a> {
    /// The rows, as ascending indices into the builder's pairs.
    pairs: Vec<usize>,
    /// The index of each attribute that has a combined number, and that number.
    combined: Vec<(usize, String)>,
    /// Returns the cell in the file, for a pair and an attribute index.
    cell: &'a dyn Fn(usize, usize) -> &'a [u8],
    rule: Combine,
    /// Whether the numbers of a pair count. They do not if the pair only mirrors another.
    is_counted: &'a dyn Fn(usize) -> bool,
}

impl EdgeRows<'_> {
    fn contributing(&self) -> impl Iterator<Item = usize> {
        self.pairs.iter().copied().filter(|&pair| (self.is_counted)(pair))
    }

    /// Returns the rows that pass the text conditions of `filter`. The attributes of its numeric conditions are combined,
    /// and so is `color_attribute`.
    fn select_and_combine(&self, filter: &EdgeFilter, color_attribute: Option<usize>) -> Self {
        let is_selected = |&pair: &usize| filter.passes_text_conditions(|index| (self.cell)(pair, index));
        let selected = Self {
            pairs: self.pairs.iter().copied().filter(is_selected).collect(),
            combined: Vec::new(),
            ..*self
        };
        let combine = |index: usize| {
            let cells = selected.contributing().map(|pair| (self.cell)(pair, index));
            Some((index, self.rule.apply(&Vec::from_iter(cells.filter(|cell| !is_missing(cell))))?))
        };
        let attributes = filter.numeric_attributes().chain(color_attribute);
        let combined = attributes
            .filter(|&index| self.rule != Combine::Count || index == ROW_COUNT)
            .filter_map(combine)
            .collect();
        Self { combined, ..selected }
    }

    /// Returns the combined number of an attribute. Without one, each row keeps its own cell.
    fn cell(&self, pair: usize, index: usize) -> &[u8] {
        let combined = self.combined.iter().find(|(combined_index, _)| *combined_index == index);
        combined.map_or_else(|| (self.cell)(pair, index), |(_, number)| number.as_bytes())
    }
}
