//! Statistics on all rows of an edge list, gathered in constant space while it is parsed.
//!
//! `row_reader.rs` fills them in. Afterwards, `warnings.rs` looks in them for signs that the file is not a plain edge
//! list. The *width* of a row is its number of fields, as `EdgeListLayout::row_width` counts them. A *label kind* is
//! integer, decimal or word.

use super::label_kind::{LabelKind, LabelKindCounts};

/// A row width, and the first line that has it. Values are ordered by width, and then by line.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct WidthAtLine {
    pub width: usize,
    pub line_number: usize,
}

/// The narrowest and the widest row of a file.
#[derive(Clone, Copy)]
pub struct WidthExtremes {
    pub narrowest: WidthAtLine,
    pub widest: WidthAtLine,
}

#[derive(Default)]
pub struct ParsedRowStatistics {
    /// `None` until a row has been added.
    pub widths: Option<WidthExtremes>,
    /// The kinds of the second endpoints, in file order.
    pub label_kinds: LabelKindCounts,
    /// The first line of each label kind, indexed by the kind.
    first_line_by_kind: [Option<usize>; LabelKind::COUNT],
    /// The `first_line_number` of the latest call of [`Self::add_rows`].
    previous_line_number: usize,
    /// The first line with an endpoint such as `Store # 5`, which lost its number as a trailing comment.
    pub first_truncated_label_line: Option<usize>,
    /// The number of rows that were skipped because they repeat the header.
    pub repeated_headers: usize,
    /// The number of rows that were skipped because an endpoint is empty.
    pub rows_with_empty_endpoint: usize,
    /// The line number of the first such row, and its text in quotes.
    pub first_empty_endpoint: Option<(usize, String)>,
}

impl ParsedRowStatistics {
    /// Adds the rows that `label_kinds` has counted. There must be at least one. They must all have this `width`, and
    /// stand on consecutive lines from `first_line_number` on.
    #[inline]
    pub fn add_rows(&mut self, label_kinds: &LabelKindCounts, width: usize, first_line_number: usize) {
        let row = WidthAtLine { width, line_number: first_line_number };
        let widths = self.widths.get_or_insert(WidthExtremes { narrowest: row, widest: row });
        widths.narrowest = row.min(widths.narrowest);
        if width > widths.widest.width {
            widths.widest = row;
        }

        // A first line that might have held the counts `n m` is added last. It is left out of the label kinds, which
        // depend on the order.
        let is_in_file_order = self.previous_line_number <= first_line_number;
        self.previous_line_number = first_line_number;
        if is_in_file_order {
            for kind in LabelKind::ALL {
                if let Some(first_row) = label_kinds.first_row(kind) {
                    self.first_line_by_kind[kind as usize].get_or_insert(first_line_number + first_row);
                }
            }
            self.label_kinds.append(label_kinds);
        }
    }

    /// Returns the width of the narrowest row so far, or 0 if there is no row.
    pub fn narrowest_width(&self) -> usize {
        self.widths.map_or(0, |widths| widths.narrowest.width)
    }

    /// Returns the number of the first line whose second endpoint is of `kind`.
    pub fn first_line_with(&self, kind: LabelKind) -> Option<usize> {
        self.first_line_by_kind[kind as usize]
    }
}
