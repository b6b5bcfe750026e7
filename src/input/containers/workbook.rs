//! The sheets of xlsx, xls and ods workbooks. A formula gives the value that was saved with it.

use std::io::{self, Cursor, Read};

use anyhow::{Result, anyhow};
use calamine::{Data, Ods, Range, Reader, SheetType, Xls, Xlsx};
use zip::ZipArchive;

use crate::input::source::{Allowance, Container};
use crate::input::table::transcript::Transcript;
use crate::input::text::printable;
use crate::memory::require;

/// The row, the column and the text of each cell that has any.
type Filled = Vec<(usize, usize, String)>;

type Source<'a> = Cursor<&'a [u8]>;

/// Each sheet with its name. If a `member` is wanted by its name, the others are left empty.
pub fn sheets(
    container: Container,
    bytes: &[u8],
    member: Option<&str>,
    allowance: &mut Allowance,
) -> Result<Vec<(String, Transcript)>> {
    if container != Container::Xls {
        check_size(bytes, allowance)?;
    }
    let sheets = match container {
        Container::Xlsx => each_sheet(bytes, member, streamed),
        Container::Xls => {
            each_sheet(bytes, member, |book: &mut Xls<_>, name| book.worksheet_range(name).map(used))
        }
        _ => each_sheet(bytes, member, |book: &mut Ods<_>, name| book.worksheet_range(name).map(used)),
    };
    sheets?.into_iter().map(|(name, cells)| Ok((name, transcribed(cells, allowance)?))).collect()
}

/// The parser holds whatever a part unpacks to, so that is measured first.
fn check_size(bytes: &[u8], allowance: &mut Allowance) -> Result<()> {
    let (mut archive, mut total) = (ZipArchive::new(Cursor::new(bytes))?, 0);
    for index in 0..archive.len() {
        let mut part = archive.by_index(index)?;
        while let count @ 1.. = io::copy(&mut part.by_ref().take(1 << 20), &mut io::sink())? {
            allowance.spend(count)?;
            total += count as usize;
        }
    }
    Ok(require("reading the workbook", total)?)
}

fn each_sheet<'a, R: Reader<Source<'a>, Error: std::fmt::Display>>(
    bytes: &'a [u8],
    member: Option<&str>,
    cells: impl Fn(&mut R, &str) -> Result<Filled, R::Error>,
) -> Result<Vec<(String, Filled)>> {
    let complaint = |error: R::Error| anyhow!(printable(&error.to_string()));
    let mut book = R::new(Cursor::new(bytes)).map_err(complaint)?;
    let worksheets = book.sheets_metadata().iter().filter(|sheet| sheet.typ == SheetType::WorkSheet);
    let names = Vec::from_iter(worksheets.map(|sheet| sheet.name.clone()));
    let member = member.filter(|member| names.iter().any(|name| name == member));
    let sheet = |name: String| match member.is_none_or(|member| member == name) {
        true => Ok((name.clone(), cells(&mut book, &name).map_err(complaint)?)),
        false => Ok((name, Vec::new())),
    };
    names.iter().cloned().map(sheet).collect()
}

/// One cell after another, so that two far cells cost no more than two near ones.
fn streamed(book: &mut Xlsx<Source>, name: &str) -> Result<Filled, calamine::XlsxError> {
    let (mut reader, mut cells) = (book.worksheet_cells_reader(name)?, Vec::new());
    while let Some(cell) = reader.next_cell()? {
        let (row, column) = cell.get_position();
        cells.push((row as usize, column as usize, text(&cell.get_value().clone().into())));
    }
    Ok(cells)
}

fn used(range: Range<Data>) -> Filled {
    let top = range.start().map_or(0, |(row, _)| row as usize);
    range.used_cells().map(|(row, column, cell)| (top + row, column, text(cell))).collect()
}

fn text(cell: &Data) -> String {
    match cell {
        Data::DateTime(moment) if moment.is_datetime() => match moment.to_ymd_hms_milli() {
            (year, month, day, 0, 0, 0, 0) => format!("{year:04}-{month:02}-{day:02}"),
            (year, month, day, hour, minute, second, milli) => {
                let fraction = if milli > 0 { format!(".{milli:03}") } else { String::new() };
                format!("{year:04}-{month:02}-{day:02} {hour:02}:{minute:02}:{second:02}{fraction}")
            }
        },
        Data::Bool(truth) => truth.to_string().to_uppercase(),
        other => other.to_string(),
    }
}

/// The lines have the numbers of the rows, and begin at the first column that is used.
fn transcribed(mut cells: Filled, allowance: &mut Allowance) -> Result<Transcript> {
    cells.retain(|(.., text)| !text.trim().is_empty());
    cells.sort_by_key(|&(row, column, _)| (row, column));
    let columns = || cells.iter().map(|&(_, column, _)| column);
    let (left, right) = (columns().min().unwrap_or(0), columns().max().unwrap_or(0));
    let (mut sheet, mut next) = (Transcript::default(), 0);
    for own in cells.chunk_by(|a, b| a.0 == b.0) {
        let (row, before) = (own[0].0, sheet.text.len());
        allowance.spend((row - next + right - left) as u64)?;
        sheet.text.resize(before + row - next, b'\n');
        let mut texts = vec![""; right - left + 1];
        own.iter().for_each(|(_, column, text)| texts[column - left] = text);
        sheet.row(texts);
        next = row + 1;
    }
    Ok(sheet)
}
