//! Converts the sheets of an xlsx, xls or ods workbook to tab-separated text (a [`Transcript`]). The caller picks one
//! sheet, which the readers of text tables then parse.
//!
//! The `calamine` crate parses the workbook. A formula gives the value that was saved with it; nothing is evaluated.
//! Row n of a sheet becomes line n of the text (unless an earlier cell has a line break), so that the line numbers in
//! messages are the row numbers that the user sees.

use std::io::{self, Cursor, Read};

use anyhow::{Result, anyhow};
use calamine::{Data, Ods, Range, Reader, SheetType, Xls, Xlsx};
use zip::ZipArchive;

use crate::input::source::{Container, UnpackBudget};
use crate::input::table::transcript::Transcript;
use crate::input::text::printable;
use crate::memory::require_memory;

/// A cell that a sheet stores.
struct SheetCell {
    /// The row in the sheet, counted from 0.
    row: usize,
    /// The column, counted from any origin that all cells of the sheet share.
    column: usize,
    text: String,
}

type WorkbookBytes<'a> = Cursor<&'a [u8]>;

/// Returns the name and the text of each worksheet of the workbook in `bytes`. `container` must be a workbook format.
///
/// If `member` is the name of a sheet, the other sheets are not parsed, and their texts are empty. `budget` is the
/// file's allowance of unpacked bytes; exceeding it is an error.
pub fn read_sheets(
    container: Container,
    bytes: &[u8],
    member: Option<&str>,
    budget: &mut UnpackBudget,
) -> Result<Vec<(String, Transcript)>> {
    debug_assert!(matches!(container, Container::Xlsx | Container::Xls | Container::Ods));
    // xlsx and ods files are zip archives. An xls file is not compressed.
    if container != Container::Xls {
        check_unzipped_size(bytes, budget)?;
    }
    let sheets = match container {
        Container::Xlsx => parse_sheets(bytes, member, stream_xlsx_cells),
        Container::Xls => {
            parse_sheets(bytes, member, |book: &mut Xls<_>, name| book.worksheet_range(name).map(used_cells))
        }
        _ => {
            parse_sheets(bytes, member, |book: &mut Ods<_>, name| book.worksheet_range(name).map(used_cells))
        }
    };
    sheets?.into_iter().map(|(name, cells)| Ok((name, write_table(cells, budget)?))).collect()
}

/// Decompresses the zip archive in `bytes` without keeping the result, and fails if it exceeds `budget` or the memory
/// limit. This must come first, because the parser holds whatever a member unpacks to.
fn check_unzipped_size(bytes: &[u8], budget: &mut UnpackBudget) -> Result<()> {
    const CHUNK_BYTES: u64 = 1 << 20;
    let mut archive = ZipArchive::new(Cursor::new(bytes))?;
    let mut total_bytes = 0;
    for index in 0..archive.len() {
        let mut member = archive.by_index(index)?;
        while let count @ 1.. = io::copy(&mut member.by_ref().take(CHUNK_BYTES), &mut io::sink())? {
            budget.spend(count)?;
            total_bytes += count as usize;
        }
    }
    Ok(require_memory("reading the workbook", total_bytes)?)
}

/// Opens the workbook with the parser `R`, and returns each worksheet's name with the cells that `read_cells` finds
/// in it. If `member` is the name of a sheet, the others get no cells.
fn parse_sheets<'a, R: Reader<WorkbookBytes<'a>, Error: std::fmt::Display>>(
    bytes: &'a [u8],
    member: Option<&str>,
    read_cells: impl Fn(&mut R, &str) -> Result<Vec<SheetCell>, R::Error>,
) -> Result<Vec<(String, Vec<SheetCell>)>> {
    let printable_error = |error: R::Error| anyhow!(printable(&error.to_string()));
    let mut book = R::new(Cursor::new(bytes)).map_err(printable_error)?;
    let worksheets = book.sheets_metadata().iter().filter(|sheet| sheet.typ == SheetType::WorkSheet);
    let names = Vec::from_iter(worksheets.map(|sheet| sheet.name.clone()));
    // A `member` that names no sheet may be a position, which the caller resolves.
    let only_sheet = member.filter(|member| names.iter().any(|name| name == member));
    let mut sheets = Vec::new();
    for name in names {
        let is_needed = only_sheet.is_none_or(|only| only == name);
        let cells =
            if is_needed { read_cells(&mut book, &name).map_err(printable_error)? } else { Vec::new() };
        sheets.push((name, cells));
    }
    Ok(sheets)
}

/// Reads the cells of an xlsx sheet one by one. A [`Range`] would allocate the whole rectangle between distant cells.
fn stream_xlsx_cells(
    book: &mut Xlsx<WorkbookBytes>,
    sheet: &str,
) -> Result<Vec<SheetCell>, calamine::XlsxError> {
    let mut reader = book.worksheet_cells_reader(sheet)?;
    let mut cells = Vec::new();
    while let Some(cell) = reader.next_cell()? {
        let (row, column) = cell.get_position();
        let text = format_cell(&cell.get_value().clone().into());
        cells.push(SheetCell { row: row as usize, column: column as usize, text });
    }
    Ok(cells)
}

/// Returns the non-empty cells of `range`.
fn used_cells(range: Range<Data>) -> Vec<SheetCell> {
    // The positions from `used_cells` are relative to the range's top left corner.
    let top_row = range.start().map_or(0, |(row, _)| row as usize);
    let convert = |(row, column, cell)| SheetCell { row: top_row + row, column, text: format_cell(cell) };
    range.used_cells().map(convert).collect()
}

/// Formats a cell. Dates become ISO dates, with a time unless it is midnight, and booleans `TRUE` or `FALSE`.
fn format_cell(cell: &Data) -> String {
    match cell {
        Data::DateTime(date) if date.is_datetime() => match date.to_ymd_hms_milli() {
            (year, month, day, 0, 0, 0, 0) => format!("{year:04}-{month:02}-{day:02}"),
            (year, month, day, hour, minute, second, milli) => {
                let fraction = if milli > 0 { format!(".{milli:03}") } else { String::new() };
                format!("{year:04}-{month:02}-{day:02} {hour:02}:{minute:02}:{second:02}{fraction}")
            }
        },
        Data::Bool(boolean) => boolean.to_string().to_uppercase(),
        other => other.to_string(),
    }
}

/// Writes the `cells` of one sheet as a table that spans the first to the last non-blank column. An empty row becomes
/// a blank line.
fn write_table(mut cells: Vec<SheetCell>, budget: &mut UnpackBudget) -> Result<Transcript> {
    cells.retain(|cell| !cell.text.trim().is_empty());
    cells.sort_by_key(|cell| (cell.row, cell.column));
    let first_column = cells.iter().map(|cell| cell.column).min().unwrap_or(0);
    let last_column = cells.iter().map(|cell| cell.column).max().unwrap_or(0);
    let width = last_column - first_column + 1;
    let mut table = Transcript::default();
    let mut next_row = 0;
    for row_cells in cells.chunk_by(|a, b| a.row == b.row) {
        let row = row_cells[0].row;
        let blank_lines = row - next_row;
        // Blank lines and tabs are charged, since a few distant cells in a small file can need very many.
        budget.spend((blank_lines + width - 1) as u64)?;
        table.text.resize(table.text.len() + blank_lines, b'\n');
        let mut fields = vec![""; width];
        for cell in row_cells {
            fields[cell.column - first_column] = &cell.text;
        }
        table.push_row(fields);
        next_row = row + 1;
    }
    Ok(table)
}
