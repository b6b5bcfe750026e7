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

use super::colors::ColorAssigner;
use super::combine::Combine;
use super::filter::EdgeFilter;
use crate::graph::GraphBuilder;
use crate::input::text::is_missing;

/// The cells of all rows so far, and the rule by which to combine them.
pub struct BufferedRows {
    rule: Combine,
    cells_per_row: usize,
    /// All cells end to end, row by row.
    text: Vec<u8>,
    /// `cell_ends[row * cells_per_row + index]` is the offset in `text` at which that cell ends.
    cell_ends: Vec<usize>,
}

impl BufferedRows {
    /// Creates an empty buffer. `cells_per_row`, the number of requested edge attributes, must be positive.
    pub fn new(rule: Combine, cells_per_row: usize) -> Self {
        debug_assert!(cells_per_row > 0);
        Self { rule, cells_per_row, text: Vec::new(), cell_ends: Vec::new() }
    }

    /// Appends the row with the cells `cell(0)`, `cell(1)` and so on, and returns its row number, counted from 0.
    pub fn push<'a>(&mut self, cell: impl Fn(usize) -> &'a [u8]) -> usize {
        for index in 0..self.cells_per_row {
            self.text.extend_from_slice(cell(index));
            self.cell_ends.push(self.text.len());
        }
        self.cell_ends.len() / self.cells_per_row - 1
    }

    fn cell(&self, row: usize, index: usize) -> &[u8] {
        let position = row * self.cells_per_row + index;
        let start = position.checked_sub(1).map_or(0, |previous| self.cell_ends[previous]);
        &self.text[start..self.cell_ends[position]]
    }

    /// Replaces the edge codes in `builder`, which must all be row numbers of this buffer, by real codes. Returns the
    /// number of edges for which more than one row was combined.
    ///
    /// `lists_both_directions` says that the format may give each edge once from each endpoint, as a matrix does. If
    /// the file is indeed symmetric, each edge's numbers then count once rather than twice. `colors` makes each final
    /// code from the row's cells and whether the row is kept.
    pub fn combine(
        &self,
        builder: &mut GraphBuilder,
        lists_both_directions: bool,
        filter: &EdgeFilter,
        colors: &mut ColorAssigner,
    ) -> Result<usize> {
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
        let mut sorted_pairs = Vec::from_iter(0..row_numbers.len());
        // The sort is stable, so each group (the pairs of one edge) is in ascending order.
        sorted_pairs.sort_by_key(edge_key);
        let groups = || sorted_pairs.chunk_by(|a, b| edge_key(a) == edge_key(b));

        // In a symmetric file, an edge has two opposite rows with equal cells. A loop has no opposite.
        let is_mirrored = |group: &[usize]| match *group {
            [a, b] => {
                endpoints[a] != endpoints[b]
                    && (0..self.cells_per_row).all(|index| cell(a, index) == cell(b, index))
            }
            _ => endpoints[group[0]][0] == endpoints[group[0]][1],
        };
        let is_symmetric = lists_both_directions && groups().all(is_mirrored);

        let combined_attributes =
            Vec::from_iter(filter.numeric_attributes().chain(colors.edge_color_attribute()));
        let mut codes = vec![0; row_numbers.len()];
        let mut combined_count = 0;
        for group in groups() {
            let passes_text_conditions =
                |&pair: &usize| filter.passes_text_conditions(|index| cell(pair, index));
            let selected = Vec::from_iter(group.iter().copied().filter(passes_text_conditions));
            let contributing = if is_symmetric { &selected[..selected.len().min(1)] } else { &selected[..] };
            combined_count += usize::from(contributing.len() > 1);

            // Where an attribute has no combined number, each row keeps its own cell. `Combine::apply` gives none if
            // there are no cells, or if one is not a number.
            let combine_attribute = |index: usize| {
                if !combined_attributes.contains(&index) {
                    return None;
                }
                let cells =
                    contributing.iter().map(|&pair| cell(pair, index)).filter(|cell| !is_missing(cell));
                self.rule.apply(&Vec::from_iter(cells))
            };
            let combined_cells = Vec::from_iter((0..self.cells_per_row).map(combine_attribute));
            for &pair in group {
                let final_cell =
                    |index: usize| combined_cells[index].as_ref().map_or(cell(pair, index), String::as_bytes);
                let is_kept =
                    selected.binary_search(&pair).is_ok() && filter.passes_numeric_conditions(final_cell);
                codes[pair] = colors.edge_code(final_cell, is_kept)?;
            }
        }
        builder.edge_codes = codes;
        Ok(combined_count)
    }
}
