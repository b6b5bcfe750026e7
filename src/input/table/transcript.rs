//! The cells of a file that is no text table, written as one.

use crate::input::fields::Delimiter;
use crate::input::options::{Format, Options};

#[derive(Default)]
pub struct Transcript {
    /// Rows with tabs between their cells, unless the format is another.
    pub text: Vec<u8>,
    /// What the file has settled.
    pub format: Option<Format>,
    pub header: Option<bool>,
    pub notes: Vec<String>,
}

impl Transcript {
    /// Adds a row, in which quotes keep each cell whole.
    pub fn row<T: AsRef<str>>(&mut self, cells: impl IntoIterator<Item = T>) {
        for (nth, cell) in cells.into_iter().enumerate() {
            let cell = cell.as_ref().trim();
            self.text.extend((nth > 0).then_some(b'\t'));
            match cell.contains(['\t', '\n', '\r', '"', '#', '%', '{']) {
                true => self.text.extend(format!("\"{}\"", cell.replace('"', "\"\"")).bytes()),
                false => self.text.extend(cell.bytes()),
            }
        }
        self.text.push(b'\n');
    }

    /// How to read the text, given what the user has settled.
    pub fn options(&self, given: &Options) -> Options {
        let is_table = self.format != Some(Format::MatrixMarket);
        // A sheet with one column may hold the lines of a table with another delimiter.
        let delimiter = given.delimiter.or(self.text.contains(&b'\t').then_some(Delimiter::TAB));
        Options {
            format: given.format.filter(|&format| is_table && format != Format::Json).or(self.format),
            header: given.header.or(self.header),
            delimiter,
            member: None,
            ..given.clone()
        }
    }
}
