//! Converts the sheets of an xlsx, xls or ods workbook to tab-separated text (a [`Transcript`]). The caller picks one
//! sheet, which the readers of text tables then parse.
//!
//! The `calamine` crate parses the workbook. A formula gives the value that was saved with it; nothing is evaluated.
//! `sheet.rs` writes the text, and `ods_markup.rs` finds what the parser leaves out of an ods file.

mod ods_markup;
mod sheet;

use std::io::{BufRead, BufReader, Cursor, Read};

use anyhow::{Result, anyhow};
use calamine::{Data, DataRef, Dimensions, Ods, Range, Reader, SheetType, Xls, Xlsx};
use foldhash::HashMap;
use memchr::memmem;
use zip::ZipArchive;

use crate::input::source::{Container, UnpackBudget};
use crate::input::table::transcript::Transcript;
use crate::input::text::printable;
use crate::memory::require_memory;
use sheet::{CellValue, MergedCell, Sheet};

/// What the XML of any sheet in an xlsx file mentions.
#[derive(Clone, Copy, Default)]
struct XlsxFeatures {
    has_merged_cells: bool,
    has_hidden_rows: bool,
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
    let sheets = match container {
        Container::Xlsx => {
            let features = survey_archive(bytes, budget)?;
            parse_sheets(bytes, member, |book, _, name| stream_xlsx_sheet(book, name, features, budget))
        }
        Container::Xls => parse_sheets(bytes, member, |book: &mut Xls<_>, _, name| {
            let mut sheet = copy_range(&book.worksheet_range(name).map_err(parser_error)?, budget)?;
            sheet.markup.merged_cells =
                merged_cells(&book.merge_cells_by_sheet_name(name).map_err(parser_error)?);
            Ok(sheet)
        }),
        _ => {
            survey_archive(bytes, budget)?;
            let mut archive = ZipArchive::new(Cursor::new(bytes))?;
            let markup = ods_markup::scan(BufReader::new(archive.by_name("content.xml")?), budget)?;
            parse_sheets(bytes, member, |book: &mut Ods<_>, position, name| {
                // The scan has charged the text to `budget` already.
                let mut sheet = copy_range(
                    &book.worksheet_range(name).map_err(parser_error)?,
                    &mut UnpackBudget::for_file(bytes),
                )?;
                sheet.markup = markup.get(position).cloned().unwrap_or_default();
                Ok(sheet)
            })
        }
    };
    sheets?.into_iter().map(|(name, sheet)| Ok((name, sheet.into_table(budget)?))).collect()
}

fn parser_error(error: impl std::fmt::Display) -> anyhow::Error {
    anyhow!(printable(&error.to_string()))
}

/// Decompresses the zip archive in `bytes` without keeping the result, and fails if it exceeds `budget` or the memory
/// limit. This must come first, because the parser holds whatever a member unpacks to.
fn survey_archive(bytes: &[u8], budget: &mut UnpackBudget) -> Result<XlsxFeatures> {
    const CHUNK_BYTES: u64 = 1 << 20;
    let mut archive = ZipArchive::new(Cursor::new(bytes))?;
    let mut features = XlsxFeatures::default();
    let mut total_bytes = 0;
    let mut chunk = Vec::new();
    for index in 0..archive.len() {
        let mut member = BufReader::new(archive.by_index(index)?);
        while member.by_ref().take(CHUNK_BYTES).read_to_end(&mut chunk)? > 0 {
            // The chunk is extended to the end of a tag, so that none is split.
            member.by_ref().take(CHUNK_BYTES).read_until(b'>', &mut chunk)?;
            budget.spend(chunk.len() as u64)?;
            total_bytes += chunk.len();
            features.has_merged_cells |= memmem::find(&chunk, b"mergeCell").is_some();
            features.has_hidden_rows |= has_hidden_row(&chunk);
            chunk.clear();
        }
    }
    require_memory("reading the workbook", total_bytes)?;
    Ok(features)
}

/// Whether `xml` has a tag like `<row r="3" hidden="1">`.
fn has_hidden_row(xml: &[u8]) -> bool {
    let is_hidden_row = |tag: &[u8]| {
        let name = tag.split(u8::is_ascii_whitespace).next().unwrap_or_default();
        (name == b"row" || name.ends_with(b":row"))
            && [&b" hidden=\"1\""[..], b" hidden=\"true\""]
                .iter()
                .any(|attribute| memmem::find(tag, attribute).is_some())
    };
    memmem::find(xml, b" hidden=").is_some() && xml.split(|&byte| byte == b'<').any(is_hidden_row)
}

/// Opens the workbook with the parser `R`, and returns each worksheet's name with what `read_sheet` makes of its position and
/// its name. If `member` is the name of a sheet, the others get no cells.
fn parse_sheets<'a, R: Reader<WorkbookBytes<'a>, Error: std::fmt::Display>>(
    bytes: &'a [u8],
    member: Option<&str>,
    mut read_sheet: impl FnMut(&mut R, usize, &str) -> Result<Sheet>,
) -> Result<Vec<(String, Sheet)>> {
    let mut book = R::new(Cursor::new(bytes)).map_err(parser_error)?;
    let worksheets = book.sheets_metadata().iter().filter(|sheet| sheet.typ == SheetType::WorkSheet);
    let names = Vec::from_iter(worksheets.map(|sheet| sheet.name.clone()));
    // A `member` that names no sheet may be a position, which the caller resolves.
    let only_sheet = member.filter(|member| names.iter().any(|name| name == member));
    let mut sheets = Vec::new();
    for (position, name) in names.into_iter().enumerate() {
        let is_needed = only_sheet.is_none_or(|only| only == name);
        let sheet = if is_needed { read_sheet(&mut book, position, &name)? } else { Sheet::default() };
        sheets.push((name, sheet));
    }
    Ok(sheets)
}

/// Reads the cells of an xlsx sheet one by one. A [`Range`] would allocate the whole rectangle between distant cells.
fn stream_xlsx_sheet(
    book: &mut Xlsx<WorkbookBytes>,
    name: &str,
    features: XlsxFeatures,
    budget: &mut UnpackBudget,
) -> Result<Sheet> {
    let mut sheet = Sheet::default();
    sheet.markup.has_hidden_rows = features.has_hidden_rows;
    if features.has_merged_cells {
        sheet.markup.merged_cells =
            merged_cells(&book.merge_cells_by_sheet_name(name).map_err(parser_error)?);
    }
    let mut reader = book.worksheet_cells_reader(name).map_err(parser_error)?;
    // The value of each shared string, by the string's address in the parser's table.
    let mut shared_values = HashMap::default();
    while let Some(cell) = reader.next_cell_with_formula_metadata().map_err(parser_error)? {
        let (row, column) = (cell.pos.0 as usize, cell.pos.1 as usize);
        let value = match cell.value {
            DataRef::Empty if cell.formula.is_some() => {
                sheet.markup.add_unsaved_formula(row, column);
                continue;
            }
            DataRef::SharedString(text) => shared_values
                .entry(text.as_ptr())
                .or_insert_with(|| CellValue::new(&Data::String(text.into())))
                .clone(),
            other => CellValue::new(&other.into()),
        };
        sheet.add(row, column, value, budget)?;
    }
    Ok(sheet)
}

/// Returns the sheet with the cells of `range`.
fn copy_range(range: &Range<Data>, budget: &mut UnpackBudget) -> Result<Sheet> {
    // The positions from `used_cells` are relative to the range's top left corner.
    let (top_row, left_column) = range.start().unwrap_or_default();
    let mut sheet = Sheet::default();
    for (row, column, data) in range.used_cells() {
        sheet.add(top_row as usize + row, left_column as usize + column, CellValue::new(data), budget)?;
    }
    Ok(sheet)
}

fn merged_cells(regions: &[Dimensions]) -> Vec<MergedCell> {
    let convert = |region: &Dimensions| MergedCell {
        row: region.start.0 as usize,
        column: region.start.1 as usize,
        last_row: region.end.0 as usize,
    };
    regions.iter().map(convert).collect()
}
