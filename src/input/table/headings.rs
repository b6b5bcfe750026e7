//! Maps the columns of a table to their names.
//!
//! Usually field `i` of the header names column `i`. But R's `write.table` starts each row with a *row name* for which
//! the header has no field, so that the names are shifted by one:
//!
//! ```text
//! "from" "to"          names columns 1 and 2
//! "1" "ann" "bo"       columns 0, 1 and 2
//! ```

use super::column_names;
use crate::input::column::Column;
use crate::input::fields::Fields;

/// The names of a table's columns, if it has any. All column positions are those in the body, counted from 0.
#[derive(Clone, Debug)]
pub struct ColumnHeadings {
    /// The fields of the header, or of a comment that serves as one.
    names: Option<Fields>,
    /// The number of leading columns without a field in `names`: 1 for row names, and otherwise 0.
    unnamed_columns: usize,
}

impl ColumnHeadings {
    pub fn new(names: Option<Fields>, has_row_names: bool) -> Self {
        Self { names, unnamed_columns: usize::from(has_row_names) }
    }

    /// Returns the fields of the header, without any shift for row names.
    pub fn names(&self) -> Option<&Fields> {
        self.names.as_ref()
    }

    /// Returns the number of leading columns that the header has no field for: 0 or 1.
    pub fn unnamed_columns(&self) -> usize {
        self.unnamed_columns
    }

    /// Returns [`Self::names`] and [`Self::unnamed_columns`], as the lookup of attribute columns takes them.
    pub fn as_pair(&self) -> (Option<&Fields>, usize) {
        (self.names(), self.unnamed_columns)
    }

    /// Returns the name of `column`, which may be empty.
    pub fn get(&self, column: usize) -> Option<&[u8]> {
        self.names()?.get(column.checked_sub(self.unnamed_columns)?)
    }

    /// Whether the name of `column`, such as `weight`, says that it holds no endpoint. An empty name marks a row index, unless
    /// the first two columns both lack a name.
    pub fn names_attribute(&self, column: usize) -> bool {
        let is_unnamed_endpoint =
            column < 2 && (0..2).all(|column| self.get(column).is_some_and(<[u8]>::is_empty));
        self.get(column).is_some_and(column_names::is_attribute_name) && !is_unnamed_endpoint
    }

    /// Returns the first column that is called `name`: exactly or, failing that, in any letter case.
    pub fn position(&self, name: &str) -> Option<usize> {
        Some(self.unnamed_columns + Column::position_in_header(name, self.names()?)?)
    }

    /// Returns the columns of an arc's tail and head, in that order, if they have names such as `source` and `target`.
    pub fn tail_and_head(&self) -> Option<[usize; 2]> {
        let fields = column_names::find_tail_and_head(self.names()?)?;
        Some(fields.map(|field| self.unnamed_columns + field))
    }
}
