//! Scans the XML of an ods workbook for what the `calamine` parser does not report: merged cells, hidden rows, formulas
//! without a value, and the size to which repeated rows and cells expand.
//!
//! ```text
//! <table:table-row table:number-rows-repeated="9000">
//!   <table:table-cell table:number-columns-repeated="9000" office:value-type="float" office:value="1"/>
//! ```
//!
//! Those two lines stand for 81 million cells, and the parser would allocate them all. So the scan must come first.

use std::io::BufRead;

use anyhow::{Result, anyhow};
use quick_xml::events::{BytesStart, Event};

use super::sheet::{BYTES_PER_CELL, MergedCell, SheetMarkup};
use crate::input::source::UnpackBudget;
use crate::input::text::printable;
use crate::memory::require_memory;

/// The parser's memory for each cell in the rectangle around a sheet's contents.
const PARSER_BYTES_PER_CELL: usize = 64;

/// The state of scanning one sheet.
#[derive(Default)]
struct SheetScan {
    markup: SheetMarkup,
    /// The position of the next cell.
    row: u64,
    column: u64,
    /// How often the current row and the current cell are repeated.
    row_repeats: u64,
    cell_repeats: u64,
    is_row_hidden: bool,
    /// The first row with a value.
    first_row: Option<u64>,
    /// The row and the column past the last value.
    end_row: u64,
    end_column: u64,
}

/// Returns the markup of each sheet in `content`, the member `content.xml`. Fails if the expanded sheets exceed `budget`, the
/// file's allowance of unpacked bytes, or the available memory.
pub fn scan(content: impl BufRead, budget: &mut UnpackBudget) -> Result<Vec<SheetMarkup>> {
    let mut parser = quick_xml::Reader::from_reader(content);
    parser.config_mut().expand_empty_elements = true;
    parser.config_mut().check_end_names = false;
    let mut sheets = Vec::new();
    let mut sheet = SheetScan::default();
    let mut table_depth = 0;
    let mut buffer = Vec::new();
    loop {
        buffer.clear();
        let text_bytes = match parser
            .read_event_into(&mut buffer)
            .map_err(|error| anyhow!(printable(&error.to_string())))?
        {
            Event::Start(tag) => {
                table_depth += usize::from(tag.local_name().as_ref() == "table");
                sheet.open(&tag)
            }
            Event::Text(text) => text.trim_ascii().len() as u64,
            Event::CData(text) => text.len() as u64,
            Event::GeneralRef(_) => 1,
            Event::End(tag) if tag.local_name().as_ref() == "table-row" => {
                sheet.row += sheet.row_repeats;
                0
            }
            // A cell may contain a table, whose end is not that of the sheet.
            Event::End(tag) if tag.local_name().as_ref() == "table" && table_depth > 1 => {
                table_depth -= 1;
                0
            }
            Event::End(tag) if tag.local_name().as_ref() == "table" => {
                table_depth = 0;
                let cells = (sheet.end_row - sheet.first_row.unwrap_or(0)).saturating_mul(sheet.end_column);
                budget.spend(cells.saturating_mul(BYTES_PER_CELL))?;
                require_memory("reading the workbook", cells as usize * PARSER_BYTES_PER_CELL)?;
                sheets.push(std::mem::take(&mut sheet).markup);
                0
            }
            Event::Eof => return Ok(sheets),
            _ => 0,
        };
        budget.spend(text_bytes.saturating_mul(sheet.row_repeats).saturating_mul(sheet.cell_repeats))?;
    }
}

impl SheetScan {
    /// Handles a start tag. Returns the number of bytes of text that it adds to the current cell.
    fn open(&mut self, tag: &BytesStart) -> u64 {
        let attribute = |name: &str| {
            tag.attributes()
                .flatten()
                .find(|attribute| attribute.key.local_name().as_ref() == name)
                .map(|attribute| attribute.value)
        };
        // A count that cannot be parsed is taken to be huge, so that the limit refuses it.
        let count =
            |name: &str| attribute(name).map_or(1, |text| text.parse::<u32>().unwrap_or(u32::MAX).into());
        match tag.local_name().as_ref() {
            "table-row" => {
                (self.column, self.row_repeats) = (0, count("number-rows-repeated"));
                self.is_row_hidden =
                    attribute("visibility").is_some_and(|visibility| visibility != "visible");
                0
            }
            "table-cell" | "covered-table-cell" => {
                let (row, column) = (self.row as usize, self.column as usize);
                self.cell_repeats = count("number-columns-repeated");
                self.column += self.cell_repeats;
                let has_value =
                    ["value-type", "value", "string-value", "date-value", "time-value", "boolean-value"]
                        .iter()
                        .any(|name| attribute(name).is_some());
                let formula = attribute("formula");
                if has_value || formula.is_some() {
                    self.first_row.get_or_insert(self.row);
                    self.end_row = self.row + self.row_repeats;
                    self.end_column = self.end_column.max(self.column);
                    self.markup.has_hidden_rows |= self.is_row_hidden;
                }
                if formula.is_some() && !has_value {
                    self.markup.add_unsaved_formula(row, column);
                }
                if let rows @ 2.. = count("number-rows-spanned") as usize {
                    self.markup.merged_cells.push(MergedCell { row, column, last_row: row + rows - 1 });
                }
                [formula, attribute("string-value")].iter().flatten().map(|text| text.len() as u64).sum()
            }
            // A run of spaces.
            "s" => count("c"),
            _ => 0,
        }
    }
}
