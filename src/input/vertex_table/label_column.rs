//! Chooses the label column of the `--vertices` table: the column that says which vertex each row describes.
//!
//! The choice is the column that contains the most labels of the graph. A column with a heading such as `id` or `name`
//! wins if it contains nearly as many, since a row index can match numeric labels by accident.

use foldhash::HashSet;

use crate::input::column::Column;
use crate::input::table::column_names;
use crate::input::table::headings::ColumnHeadings;
use crate::input::table::row::Row;

/// The number of leading columns that are considered.
const MAX_COLUMNS: usize = 64;

/// A column with a suitable heading wins if it matches this many tenths of the labels that the best column matches.
const NEARLY_AS_MANY_TENTHS: usize = 9;

/// A column of the vertex table, as a candidate for holding the labels.
#[derive(Clone, Copy)]
pub struct LabelColumn {
    /// The position of the column, counted from 0.
    pub index: usize,
    /// The number of distinct cells in the column that are labels of the graph.
    pub matched_labels: usize,
}

impl LabelColumn {
    /// Returns the label column for the rows in `body`. Ties go to the leftmost column.
    ///
    /// `requested` lists the attributes that options such as `--vertex-colors` refer to. Their columns are not
    /// candidates, unless the table has only one column. Without any candidate, the result is column 0.
    pub fn choose(
        body: &[Row],
        headings: &ColumnHeadings,
        requested: &[Column],
        is_graph_label: &dyn Fn(&[u8]) -> bool,
    ) -> Self {
        let is_requested = |index: usize| {
            requested.iter().any(|attribute| match attribute {
                Column::Index(requested_index) => *requested_index == index,
                Column::Name(name) => {
                    headings.get(index).is_some_and(|heading| heading.eq_ignore_ascii_case(name.as_bytes()))
                }
            })
        };
        let count_matches = |index: usize| {
            let labels = body.iter().map(|row| row.fields.cell(index)).filter(|cell| is_graph_label(cell));
            Self { index, matched_labels: HashSet::from_iter(labels).len() }
        };
        let width = body.iter().map(|row| row.fields.len()).max().unwrap_or(1).min(MAX_COLUMNS);
        let candidates =
            Vec::from_iter((0..width).filter(|&index| width == 1 || !is_requested(index)).map(count_matches));

        let most_matched = candidates.iter().map(|candidate| candidate.matched_labels).max().unwrap_or(0);
        let by_heading = candidates.iter().find(|candidate| {
            10 * candidate.matched_labels >= NEARLY_AS_MANY_TENTHS * most_matched
                && headings.get(candidate.index).is_some_and(column_names::is_vertex_name)
        });
        let by_matches = candidates.iter().find(|candidate| candidate.matched_labels == most_matched);
        by_heading.or(by_matches).copied().unwrap_or(Self { index: 0, matched_labels: 0 })
    }
}
