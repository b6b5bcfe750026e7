//! A *transcript*: the cells of a workbook, an array or a list of JSON records, written out as a text table.
//!
//! Converting such files to text lets one set of rules detect headers, endpoint columns and matrices for all of them.
//! `containers/` and `formats/json/` write transcripts. `read.rs` and `vertex_table/` read them like any text file.

use crate::diagnostic::{Message, message};
use crate::input::fields::Delimiter;
use crate::input::options::{Format, ReadOptions};

/// Characters that have a meaning in a text table (delimiter, line end, quote, comment, attribute dictionary), so that
/// a cell which contains one must be quoted.
const SPECIAL_CHARACTERS: [char; 7] = ['\t', '\n', '\r', '"', '#', '%', '{'];

/// A file's cells as text, with what the original file says about their layout.
#[derive(Default)]
pub struct Transcript {
    /// Tab-separated rows, or a Matrix Market file if `format` says so.
    pub text: Vec<u8>,
    /// The format of `text`, or `None` if it must be detected.
    pub format: Option<Format>,
    /// Whether the first row holds column names, or `None` if that must be detected.
    pub header: Option<bool>,
    /// Notes for the user about the conversion, such as which sheet was chosen.
    pub notes: Vec<Message>,
    /// Warnings that the original file may not say what its author meant. They are no errors under `--strict`.
    pub cautions: Vec<Message>,
    /// Whether the cells come from an array of numbers, which has no names.
    pub is_numeric_array: bool,
    /// The leftmost cell of a sheet whose formula has no saved value.
    pub unsaved_formula: Option<UnsavedFormula>,
}

/// A cell with a formula that no spreadsheet program has evaluated. It is blank in the text.
pub struct UnsavedFormula {
    /// The row of the sheet, counted from 0.
    pub row: usize,
    /// The column in the text, counted from 0.
    pub column: usize,
}

impl UnsavedFormula {
    pub fn complaint(&self) -> Message {
        message!(
            "a formula in row {row} has no saved value; open the workbook in a spreadsheet program, and save it",
            row = self.row + 1
        )
    }
}

impl Transcript {
    /// Appends a row. Each cell is trimmed, and quoted as in CSV if it needs to be.
    pub fn push_row<T: AsRef<str>>(&mut self, cells: impl IntoIterator<Item = T>) {
        for (column, cell) in cells.into_iter().enumerate() {
            if column > 0 {
                self.text.push(b'\t');
            }
            let cell = cell.as_ref().trim();
            if cell.contains(SPECIAL_CHARACTERS) {
                self.text.extend(format!("\"{}\"", cell.replace('"', "\"\"")).bytes());
            } else {
                self.text.extend(cell.bytes());
            }
        }
        self.text.push(b'\n');
    }

    /// Returns the options for reading `text`: the user's, with the gaps filled in from what the original file says.
    pub fn read_options(&self, user_options: &ReadOptions) -> ReadOptions {
        // The user's format is ignored if it describes the original file (JSON), or if `text` is not a table of cells.
        let is_table = self.format != Some(Format::MatrixMarket);
        let user_format = user_options.format.filter(|&format| is_table && format != Format::Json);
        // Without any tab there is only one column, whose cells may be the lines of a table with another delimiter.
        let own_delimiter = self.text.contains(&b'\t').then_some(Delimiter::TAB);
        ReadOptions {
            format: user_format.or(self.format),
            header: user_options.header.or(self.header),
            delimiter: user_options.delimiter.or(own_delimiter),
            // The conversion has already selected the sheet or variable.
            member: None,
            is_numeric_array: self.is_numeric_array,
            ..user_options.clone()
        }
    }
}
