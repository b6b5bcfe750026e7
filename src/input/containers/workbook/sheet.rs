//! The cells of one sheet of a workbook, and their conversion to tab-separated text (a [`Transcript`]).
//!
//! Row n of a sheet becomes line n of the text (unless an earlier cell has a line break), so that the line numbers in
//! messages are the row numbers that the user sees. Rows and columns count from 0 here.

use std::collections::BTreeMap;
use std::rc::Rc;

use anyhow::Result;
use calamine::Data;

use crate::diagnostic::{Message, message};
use crate::input::source::UnpackBudget;
use crate::input::table::transcript::{Transcript, UnsavedFormula};
use crate::input::text::{is_missing, quoted};

/// What each cell in the rectangle around a sheet's contents counts against the limit on unpacked size, besides its text.
pub const BYTES_PER_CELL: u64 = 8;

/// What a copy of a merged cell counts against that limit, besides its text. It is about the memory of a [`SheetCell`].
const BYTES_PER_COPY: u64 = 64;

/// A column holds names if it has at least this many words, and more words than dates.
const MIN_NAMES: usize = 3;

#[derive(Clone, Copy, PartialEq, Eq)]
enum CellType {
    /// Text that is no missing value, and does not start with a digit.
    Word,
    Date,
    Other,
}

/// The content of a cell. Clones share their text, since a workbook can use one long string in very many cells.
#[derive(Clone)]
pub struct CellValue {
    pub text: Rc<str>,
    cell_type: CellType,
}

impl CellValue {
    /// Formats `data`. Dates become ISO dates, with a time unless it is midnight, and booleans `TRUE` or `FALSE`.
    pub fn new(data: &Data) -> Self {
        let (text, cell_type) = match data {
            Data::DateTime(date) if date.is_datetime() => {
                (format_date(date.to_ymd_hms_milli()), CellType::Date)
            }
            Data::DateTimeIso(text) => (text.clone(), CellType::Date),
            Data::String(text)
                if !is_missing(text.as_bytes()) && !text.starts_with(|c: char| c.is_ascii_digit()) =>
            {
                (text.clone(), CellType::Word)
            }
            Data::Bool(boolean) => (boolean.to_string().to_uppercase(), CellType::Other),
            other => (other.to_string(), CellType::Other),
        };
        Self { text: text.trim().into(), cell_type }
    }
}

fn format_date((year, month, day, hour, minute, second, milli): (u16, u8, u8, u8, u8, u8, u16)) -> String {
    if (hour, minute, second, milli) == (0, 0, 0, 0) {
        return format!("{year:04}-{month:02}-{day:02}");
    }
    let fraction = if milli > 0 { format!(".{milli:03}") } else { String::new() };
    format!("{year:04}-{month:02}-{day:02} {hour:02}:{minute:02}:{second:02}{fraction}")
}

struct SheetCell {
    row: usize,
    column: usize,
    value: CellValue,
}

/// A cell that is merged with those below it, down to `last_row`.
#[derive(Clone, Copy)]
pub struct MergedCell {
    pub row: usize,
    pub column: usize,
    pub last_row: usize,
}

/// What a sheet says besides its values.
#[derive(Clone, Default)]
pub struct SheetMarkup {
    pub merged_cells: Vec<MergedCell>,
    pub has_hidden_rows: bool,
    /// The (column, row) of the leftmost formula without a saved value. It is the likeliest to lie in an endpoint
    /// column, or before one.
    unsaved_formula: Option<(usize, usize)>,
}

impl SheetMarkup {
    pub fn add_unsaved_formula(&mut self, row: usize, column: usize) {
        self.unsaved_formula =
            Some(self.unsaved_formula.map_or((column, row), |earlier| earlier.min((column, row))));
    }
}

#[derive(Default)]
pub struct Sheet {
    cells: Vec<SheetCell>,
    pub markup: SheetMarkup,
}

impl Sheet {
    /// Adds a cell unless it is blank, and charges its text to `budget`, the file's allowance of unpacked bytes.
    pub fn add(
        &mut self,
        row: usize,
        column: usize,
        value: CellValue,
        budget: &mut UnpackBudget,
    ) -> Result<()> {
        budget.spend(value.text.len() as u64)?;
        if !value.text.is_empty() {
            self.cells.push(SheetCell { row, column, value });
        }
        Ok(())
    }

    /// Writes the sheet as a table that spans the first to the last non-blank column. An empty row becomes a blank line.
    pub fn into_table(mut self, budget: &mut UnpackBudget) -> Result<Transcript> {
        self.cells.sort_by_key(|cell| (cell.row, cell.column));
        if !self.markup.merged_cells.is_empty() {
            self.copy_merged_cells(budget)?;
        }
        let first_column = self.cells.iter().map(|cell| cell.column).min().unwrap_or(0);
        let width = self.cells.iter().map(|cell| cell.column).max().unwrap_or(0) - first_column + 1;
        let rows = || self.cells.chunk_by(|a, b| a.row == b.row);
        // A few distant cells in a small file can need very many blank lines and tabs.
        let last_row = self.cells.last().map_or(0, |cell| cell.row);
        budget.spend(BYTES_PER_CELL * (rows().count() * width) as u64 + last_row as u64)?;

        let mut table = Transcript::default();
        let mut next_row = 0;
        for row_cells in rows() {
            let row = row_cells[0].row;
            table.text.resize(table.text.len() + row - next_row, b'\n');
            let mut fields = vec![""; width];
            for cell in row_cells {
                fields[cell.column - first_column] = &cell.value.text;
            }
            table.push_row(fields);
            next_row = row + 1;
        }
        if self.markup.has_hidden_rows {
            table.notes.push(message!("the workbook has hidden rows, which are read like any others"));
        }
        table.cautions.extend(self.dates_among_names());
        table.unsaved_formula = self
            .markup
            .unsaved_formula
            .map(|(column, row)| UnsavedFormula { row, column: column.saturating_sub(first_column) });
        Ok(table)
    }

    /// Repeats the value of each merged cell in all of its rows. The cells must be sorted, and stay so.
    fn copy_merged_cells(&mut self, budget: &mut UnpackBudget) -> Result<()> {
        let last_row_of_sheet = self.cells.last().map_or(0, |cell| cell.row);
        let mut copies = Vec::new();
        for &MergedCell { row, column, last_row } in &self.markup.merged_cells {
            let Ok(index) = self.cells.binary_search_by_key(&(row, column), |cell| (cell.row, cell.column))
            else {
                continue;
            };
            let value = &self.cells[index].value;
            let rows_below = row + 1..last_row.min(last_row_of_sheet) + 1;
            budget.spend(rows_below.len() as u64 * (BYTES_PER_COPY + value.text.len() as u64))?;
            copies.extend(rows_below.map(|row| SheetCell { row, column, value: value.clone() }));
        }
        // The sort is stable, so a copy comes after any value that the merged cell covers, and replaces it.
        self.cells.append(&mut copies);
        self.cells.sort_by_key(|cell| (cell.row, cell.column));
        Ok(())
    }

    /// Warns of a date in a column of names. Spreadsheet programs turn gene names such as SEPT2 into dates.
    fn dates_among_names(&self) -> Option<Message> {
        let dates = || self.cells.iter().filter(|cell| cell.value.cell_type == CellType::Date);
        dates().next()?;
        // For each column, its numbers of words and of dates.
        let mut counts = BTreeMap::<usize, [usize; 2]>::new();
        for cell in self.cells.iter().filter(|cell| cell.value.cell_type != CellType::Other) {
            counts.entry(cell.column).or_default()[usize::from(cell.value.cell_type == CellType::Date)] += 1;
        }
        let cell = dates().find(
            |cell| matches!(counts[&cell.column], [words, dates] if words >= MIN_NAMES && words > dates),
        )?;
        Some(message!(
            "row {row} has the date {date} in a column of names; if the spreadsheet made it from a name such as SEPT2, restore that",
            row = cell.row + 1,
            date = quoted(&*cell.value.text)
        ))
    }
}
