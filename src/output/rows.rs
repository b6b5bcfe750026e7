//! Rows of cells, in any format.

use std::hash::Hasher;
use std::ops::ControlFlow::{self, Continue};

use twox_hash::XxHash64;

use super::format::Format;
use super::stamp::{Stamp, checksum_place};
use super::target::Target;
use super::{colors, label};

pub const STAMP_COLUMN: &str = "stamp";
pub const GRAPH_COLUMN: &str = "graph";

/// How and where a table is written.
#[derive(Clone, Copy)]
pub struct Page<'a> {
    pub format: Format,
    pub stamp: Option<&'a Stamp>,
    pub target: &'a Target,
    /// If it is one of many graphs: its name, and whether it is the first, which has the header.
    pub graph: Option<(&'a str, bool)>,
    /// What stands above the table.
    pub preamble: &'a str,
}

impl<'a> Page<'a> {
    pub fn plain(format: Format, target: &'a Target) -> Self {
        Self { format, stamp: None, target, graph: None, preamble: "" }
    }

    /// Whether even an empty table must have a row. A stamp needs one to stand in. JSON Lines has no header, and `merge` must
    /// tell a shard that found nothing from one that failed.
    pub fn needs_a_row(&self, is_shard: bool) -> bool {
        self.stamp.is_some() || (is_shard && self.format == Format::Jsonl)
    }
}

pub enum Cell<'a> {
    Count(u128),
    Real(f64),
    Label(&'a str),
    /// Text of our own, which has no comma, tab or quote, and may be empty.
    Word(&'a str),
    Colors(&'a [&'a str]),
    /// As it is to stand.
    Written(&'a [u8]),
}

pub struct Table<'a> {
    page: Page<'a>,
    /// What comes before the cell in each column.
    pub leads: Vec<String>,
    pub bytes: Vec<u8>,
    pub rows: usize,
    /// Of what has been written, if there is a stamp.
    checksum: XxHash64,
}

impl<'a> Table<'a> {
    pub fn new(columns: &[impl AsRef<str>], page: Page<'a>) -> Self {
        let format = page.format;
        let lead = |(nth, name): (usize, &str)| match (format, nth) {
            (Format::Jsonl, 0) => format!("{{\"{name}\":"),
            (Format::Jsonl, _) => format!(",\"{name}\":"),
            (_, 0) => String::new(),
            (Format::Csv, _) => ",".into(),
            (Format::Text, _) => "\t".into(),
        };
        let names = || columns.iter().map(AsRef::as_ref).chain(page.stamp.map(|_| STAMP_COLUMN));
        let (leads, bytes) = (names().enumerate().map(lead).collect(), page.preamble.into());
        let mut table = Self { page, leads, bytes, rows: 0, checksum: XxHash64::with_seed(0) };
        let separator = if format == Format::Text { "\t" } else { "," };
        if format != Format::Jsonl && page.graph.is_none_or(|(_, is_first)| is_first) {
            table
                .bytes
                .extend(page.graph.iter().flat_map(|_| [GRAPH_COLUMN, separator]).flat_map(str::bytes));
            table.append(0, names().map(Cell::Word));
            table.bytes.push(b'\n');
        }
        if let Some((name, _)) = page.graph {
            let mut lead = lead((0, GRAPH_COLUMN)).into_bytes();
            label::write_in_one_cell(name, format, &mut lead);
            table.leads[0] = String::from_utf8_lossy(&lead).into_owned()
                + separator
                + table.leads[0].trim_start_matches('{');
        }
        table
    }

    /// Adds a row, and leaves it open until it is known whether it is the last.
    pub fn row<'b>(&mut self, cells: impl IntoIterator<Item = Cell<'b>>) -> ControlFlow<()> {
        self.open_row()?;
        self.append(0, cells);
        Continue(())
    }

    #[inline]
    pub fn open_row(&mut self) -> ControlFlow<()> {
        self.close_row("");
        if self.bytes.len() >= 1 << 16 {
            self.page.stamp.inspect(|_| self.checksum.write(&self.bytes));
            self.page.target.write(&self.bytes)?;
            self.bytes.clear();
        }
        self.rows += 1;
        Continue(())
    }

    pub fn finish(mut self) -> ControlFlow<()> {
        self.close_row(&self.page.stamp.map(|stamp| stamp.cell(self.rows)).unwrap_or_default());
        if let Some(digits) = self.page.stamp.and_then(|_| checksum_place(&self.bytes)) {
            self.checksum.write(&self.bytes[..digits.start]);
            self.bytes[digits].copy_from_slice(format!("{:016x}", self.checksum.finish()).as_bytes());
        }
        self.page.target.write(&self.bytes)
    }

    fn close_row(&mut self, stamp: &str) {
        if self.rows > 0 {
            self.append(self.leads.len() - 1, self.page.stamp.map(|_| Cell::Word(stamp)));
            self.bytes.extend_from_slice(if self.page.format == Format::Jsonl { b"}\n" } else { b"\n" });
        }
    }

    fn append<'b>(&mut self, first_column: usize, cells: impl IntoIterator<Item = Cell<'b>>) {
        write_cells(&self.leads[first_column..], cells, self.page.format, &mut self.bytes);
    }
}

/// Appends `cells`, each after its lead.
#[inline]
pub fn write_cells<'a>(
    leads: &[String],
    cells: impl IntoIterator<Item = Cell<'a>>,
    format: Format,
    out: &mut Vec<u8>,
) {
    for (lead, cell) in leads.iter().zip(cells) {
        out.extend_from_slice(lead.as_bytes());
        match cell {
            Cell::Count(count) => write_count(count, format, out),
            Cell::Real(number) => out.extend_from_slice(number.to_string().as_bytes()),
            Cell::Label(text) => label::write(text, format, out),
            Cell::Colors(names) => colors::write(names, format, out),
            Cell::Written(text) => out.extend_from_slice(text),
            Cell::Word("") if format == Format::Jsonl => out.extend_from_slice(b"null"),
            Cell::Word(text) if format == Format::Jsonl => label::write(text, format, out),
            Cell::Word(text) => out.extend_from_slice(text.as_bytes()),
        }
    }
}

#[inline]
pub fn write_count(count: u128, format: Format, out: &mut Vec<u8>) {
    let mut digits = itoa::Buffer::new();
    match u64::try_from(count) {
        Ok(count) => out.extend_from_slice(digits.format(count).as_bytes()),
        // In JSON this makes a string: pandas silently wraps a number past 64 bits.
        Err(_) => label::write(digits.format(count), format, out),
    }
}
