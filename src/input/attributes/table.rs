//! Finds the requested attributes in the columns of a table: an edge list, or the table of `--vertices`.
//!
//! An attribute is *requested* if an option such as `--where` names it, and is identified by its *attribute index*.
//! The table's reader calls [`AttributeColumns::resolve`] once, and then gets a code for each row: the `u32` in which
//! the attribute evaluator sums up the colours, side and filter result of that edge or vertex.
//!
//! An edge list can give an attribute in three ways:
//!
//! ```text
//! from to  kind              a column with a name is the attribute `kind`, and also `3`
//! a    b   0.5               an unnamed column of numbers right after the endpoints is `weight`, and also `3`
//! a    b   {'kind': 'x'}     networkx writes a dictionary as the last field; its keys may differ from row to row
//! ```

use anyhow::Result;

use super::dictionary;
use super::evaluator::AttributeEvaluator;
use super::record::{AttributeOwner, AttributeRecord};
use crate::graph::EdgeCode;
use crate::input::column::Column;
use crate::input::fields::{Delimiter, Fields};
use crate::input::text::is_number;

/// An unnamed column counts as the weight if it has a number in one of this many first rows.
const WEIGHT_SAMPLE_ROWS: usize = 20;

/// The position of each requested attribute in a table. Columns are counted from 0.
pub struct AttributeColumns {
    /// The column for each attribute index, or `None` if the attribute must be looked up in each row's dictionary.
    columns: Vec<Option<usize>>,
    /// Whether rows may end in a networkx dictionary.
    has_dictionaries: bool,
    /// The unnamed column that was taken for `weight`, if an attribute of that name is requested.
    pub implied_weight_column: Option<usize>,
}

impl AttributeColumns {
    /// Registers the table's columns with `evaluator` as attributes of `owner`, and locates the requested ones.
    ///
    /// - `header` has the names of the columns, if there are any. It lacks names for the first `unnamed_count` columns,
    ///   as when R writes row names.
    /// - `sample` is the first rows, which show the width of the table.
    /// - `label_columns` hold vertex labels, and are not registered.
    ///
    /// Fails if a requested attribute is in no column, unless the rows have dictionaries in which it may yet appear, or
    /// the evaluator has already found it elsewhere.
    pub fn resolve<'a>(
        (owner, evaluator): (AttributeOwner, &mut AttributeEvaluator),
        (header, unnamed_count): (Option<&Fields>, usize),
        sample: impl Iterator<Item = &'a Fields> + Clone,
        (label_columns, delimiter): (&[usize], Delimiter),
    ) -> Result<Self> {
        let has_dictionaries =
            evaluator.is_active() && owner == AttributeOwner::Edge && sample.clone().any(ends_in_dictionary);
        let row_widths =
            sample.clone().map(|row| row.len() - usize::from(has_dictionaries && ends_in_dictionary(row)));
        let header_width = header.map(|header| unnamed_count + header.len());
        let width = row_widths.chain(header_width).max().unwrap_or(0);
        let name_of =
            |column: usize| header?.get(column.checked_sub(unnamed_count)?).filter(|name| !name.is_empty());
        let weight_column = label_columns.iter().max().map(|last| last + 1).filter(|&column| {
            owner == AttributeOwner::Edge
                && name_of(column).is_none()
                && sample.clone().take(WEIGHT_SAMPLE_ROWS).any(|row| is_number(row.cell(column)))
        });

        // The attribute index of `weight`, if that is requested and the table has a `weight_column`.
        let mut weight_index = None;
        for column in (0..width).filter(|column| !label_columns.contains(column)) {
            if let Some(name) = name_of(column) {
                evaluator.register(owner, name);
            } else if weight_column == Some(column) {
                weight_index = evaluator.register(owner, b"weight").map(|handle| handle.index);
            } else {
                evaluator.register(owner, (column + 1).to_string().as_bytes());
            }
        }

        let locate = |(index, requested): (usize, &Column)| match requested {
            // An empty table has no width to check against.
            Column::Index(column) => (*column < width || width == 0).then_some(*column),
            Column::Name(name) => header
                .and_then(|header| Some(unnamed_count + Column::position_in_header(name, header)?))
                .or(weight_column.filter(|_| weight_index == Some(index))),
        };
        let columns = Vec::from_iter(evaluator.requested(owner).iter().enumerate().map(locate));
        for (index, column) in columns.iter().enumerate() {
            if column.is_some() {
                evaluator.mark_found(owner, index);
            }
        }
        // Spreadsheets separate columns by semicolons in the locales that write decimal commas.
        if delimiter == Delimiter::Byte(b';') {
            evaluator.declare_decimal_commas();
        }
        if !has_dictionaries {
            evaluator.check_requested_exist(owner)?;
        }
        Ok(Self { columns, has_dictionaries, implied_weight_column: weight_index.and(weight_column) })
    }

    /// Returns the column for each attribute index, for a fast reader that splits rows itself. Returns `None` if the
    /// rows have dictionaries, which only [`Self::edge_code`] parses.
    pub fn fixed_columns(&self) -> Option<Vec<usize>> {
        if self.has_dictionaries { None } else { self.columns.iter().copied().collect() }
    }

    /// Returns the code of the vertex in `row`.
    pub fn vertex_code(&self, row: &Fields, evaluator: &mut AttributeEvaluator) -> Result<u32> {
        // The evaluator also looks up optional attributes, whose indices are past the end of `columns`.
        let column_of = |index: usize| self.columns.get(index).copied().flatten();
        evaluator.vertex_code_from_cells(|index| column_of(index).map_or(&[], |column| row.cell(column)))
    }

    /// Returns the code of the edge in `row`, or `None` if no attribute is requested, so that edges need no codes. The
    /// keys of the row's dictionary are registered in either case. `row` must not be empty.
    #[inline]
    pub fn edge_code(&self, row: &Fields, evaluator: &mut AttributeEvaluator) -> Result<Option<EdgeCode>> {
        if self.columns.is_empty() && !self.has_dictionaries {
            return Ok(None);
        }
        let mut from_dictionary = AttributeRecord::default();
        if self.has_dictionaries {
            for [name, text] in dictionary::entries(row.cell(row.len() - 1)) {
                from_dictionary.set(evaluator.register(AttributeOwner::Edge, name), text);
            }
        }
        let code = evaluator.edge_code(|index| match self.columns[index] {
            Some(column) => row.get(column),
            None => from_dictionary.get(index),
        })?;
        Ok((!self.columns.is_empty()).then_some(code))
    }
}

/// Whether `row` has more fields than its two endpoints, and the last one starts like a dictionary.
fn ends_in_dictionary(row: &Fields) -> bool {
    row.len() > 2 && row.cell(row.len() - 1).starts_with(b"{")
}
