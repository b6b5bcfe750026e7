//! Encodes the rows of a table as tab-separated text, CSV or JSON Lines. `tables` and `partial` supply the columns and
//! the cells.
//!
//! All formats share one loop, because each column has a *prefix* that is written before its cell:
//!
//! ```text
//! format   prefixes               row
//! CSV      (none)   ,             3,393
//! JSON     {"k":    ,"count":     {"k":3,"count":393}
//! ```
//!
//! The writer can add two columns of its own. `graph` comes first, and names the graph if several share one table.
//! `stamp` comes last, and is empty except in the last row. There it holds the *stamp*, which identifies the run for
//! `graphlets merge` and ends in a checksum of the file. So a row stays open until the next one starts or the table
//! ends.

use std::hash::Hasher;
use std::ops::ControlFlow::{self, Continue};

use twox_hash::XxHash64;

use super::format::Format;
use super::stamp::{CHECKSUM_SEED, Stamp, find_checksum};
use super::target::Target;
use super::{colors, label};

pub const STAMP_COLUMN: &str = "stamp";
pub const GRAPH_COLUMN: &str = "graph";

/// The buffer is flushed between two rows once it holds this many bytes.
const FLUSH_BYTES: usize = 1 << 16;

/// Where and how a table is written.
#[derive(Clone, Copy)]
pub struct TableOutput<'a> {
    pub format: Format,
    /// If present, the table gets a `stamp` column.
    pub stamp: Option<&'a Stamp>,
    pub target: &'a Target,
    /// Present if the rows are one graph's part of a table of several: the graph's name for the `graph` column, and
    /// whether it is the first graph. Only the first writes the header.
    pub graph: Option<(&'a str, bool)>,
    /// Complete lines to write above the table, or the empty string. The checksum covers them.
    pub preamble: &'a str,
}

impl<'a> TableOutput<'a> {
    /// Returns the settings for a table without a stamp, a `graph` column or a preamble.
    pub fn plain(format: Format, target: &'a Target) -> Self {
        Self { format, stamp: None, target, graph: None, preamble: "" }
    }

    /// Returns whether a table without rows must get a placeholder row, whose counts are zero. `is_shard` says whether
    /// the table is one part of a divided job.
    ///
    /// A stamp needs a row to hold it. And in JSON Lines, which has no header, a shard that found nothing would write
    /// an empty file, which `merge` could not tell from that of a shard that failed.
    pub fn needs_placeholder_row(&self, is_shard: bool) -> bool {
        self.stamp.is_some() || (is_shard && self.format == Format::Jsonl)
    }
}

/// A value in a table.
pub enum Cell<'a> {
    Count(u128),
    /// A number that the caller has already rounded.
    Real(f64),
    /// Users' text, which is quoted as needed.
    Label(&'a str),
    /// Text that this program made, which has no comma, tab or quote. The empty string is `null` in JSON.
    Word(&'a str),
    /// The names of the colours of a shape's vertices or edges.
    Colors(&'a [&'a str]),
    /// Bytes that are already in the output format.
    Raw(&'a [u8]),
}

/// Buffers and writes one table. Every method that returns `ControlFlow` breaks if a write has failed.
pub struct TableWriter<'a> {
    output: TableOutput<'a>,
    /// The text before the cell of each column, `stamp` included. The `graph` cell is part of the first prefix.
    pub prefixes: Vec<String>,
    /// The bytes that are not written yet. After [`Self::start_row`], a caller may append the row's cells directly.
    pub buffer: Vec<u8>,
    /// The number of rows started so far.
    pub row_count: usize,
    /// The hash of the bytes written so far. Updated only if the table has a stamp.
    checksum: XxHash64,
}

impl<'a> TableWriter<'a> {
    /// Starts a table with the preamble and the header. The names of the `columns` must need no quoting.
    pub fn new(columns: &[impl AsRef<str>], output: TableOutput<'a>) -> Self {
        let format = output.format;
        let names = || columns.iter().map(AsRef::as_ref).chain(output.stamp.map(|_| STAMP_COLUMN));
        let mut table = Self {
            output,
            prefixes: names().enumerate().map(|(index, name)| column_prefix(index, name, format)).collect(),
            buffer: output.preamble.into(),
            row_count: 0,
            checksum: XxHash64::with_seed(CHECKSUM_SEED),
        };
        if format != Format::Jsonl && output.graph.is_none_or(|(_, is_first)| is_first) {
            if output.graph.is_some() {
                table.buffer.extend_from_slice(GRAPH_COLUMN.as_bytes());
                table.buffer.extend_from_slice(format.cell_separator().as_bytes());
            }
            table.append_cells(0, names().map(Cell::Word));
            table.buffer.push(b'\n');
        }
        if let Some((graph_name, _)) = output.graph {
            // The `graph` cell is constant, so it joins the first prefix. In JSON it takes over the opening brace.
            let mut graph_cell = column_prefix(0, GRAPH_COLUMN, format).into_bytes();
            label::write_escaping_breaks(graph_name, format, &mut graph_cell);
            table.prefixes[0] = String::from_utf8_lossy(&graph_cell).into_owned()
                + format.cell_separator()
                + table.prefixes[0].trim_start_matches('{');
        }
        table
    }

    /// Adds a row. `cells` has one cell for each column that was passed to [`Self::new`].
    pub fn add_row<'b>(&mut self, cells: impl IntoIterator<Item = Cell<'b>>) -> ControlFlow<()> {
        self.start_row()?;
        self.append_cells(0, cells);
        Continue(())
    }

    /// Ends the previous row, if any, and starts one without cells.
    #[inline]
    pub fn start_row(&mut self) -> ControlFlow<()> {
        self.end_row("");
        if self.buffer.len() >= FLUSH_BYTES {
            if self.output.stamp.is_some() {
                self.checksum.write(&self.buffer);
            }
            self.output.target.write(&self.buffer)?;
            self.buffer.clear();
        }
        self.row_count += 1;
        Continue(())
    }

    /// Ends the last row with the stamp, if any, and writes the rest of the table. A stamped table must have a row.
    pub fn finish(mut self) -> ControlFlow<()> {
        self.end_row(&self.output.stamp.map(|stamp| stamp.to_cell(self.row_count)).unwrap_or_default());
        // The stamp ends in 16 zeros, which `find_checksum` locates. The hash of everything before them replaces them.
        if self.output.stamp.is_some()
            && let Some(digits) = find_checksum(&self.buffer)
        {
            self.checksum.write(&self.buffer[..digits.start]);
            self.buffer[digits].copy_from_slice(format!("{:016x}", self.checksum.finish()).as_bytes());
        }
        self.output.target.write(&self.buffer)
    }

    /// Ends the open row, if there is one. `stamp_cell` is ignored if the table has no `stamp` column.
    fn end_row(&mut self, stamp_cell: &str) {
        if self.row_count > 0 {
            self.append_cells(self.prefixes.len() - 1, self.output.stamp.map(|_| Cell::Word(stamp_cell)));
            self.buffer.extend_from_slice(if self.output.format == Format::Jsonl { b"}\n" } else { b"\n" });
        }
    }

    fn append_cells<'b>(&mut self, first_column: usize, cells: impl IntoIterator<Item = Cell<'b>>) {
        write_cells(&self.prefixes[first_column..], cells, self.output.format, &mut self.buffer);
    }
}

/// Returns the text before each cell of the column called `name`, which has this `index` in the table.
fn column_prefix(index: usize, name: &str, format: Format) -> String {
    match (format, index) {
        (Format::Jsonl, 0) => format!("{{\"{name}\":"),
        (Format::Jsonl, _) => format!(",\"{name}\":"),
        (_, 0) => String::new(),
        _ => format.cell_separator().into(),
    }
}

/// Appends each of `cells` after its prefix, until either the cells or the `prefixes` run out.
#[inline]
pub fn write_cells<'a>(
    prefixes: &[String],
    cells: impl IntoIterator<Item = Cell<'a>>,
    format: Format,
    out: &mut Vec<u8>,
) {
    for (prefix, cell) in prefixes.iter().zip(cells) {
        out.extend_from_slice(prefix.as_bytes());
        match cell {
            Cell::Count(count) => write_count(count, format, out),
            Cell::Real(number) => out.extend_from_slice(number.to_string().as_bytes()),
            Cell::Label(text) => label::write_escaping_breaks(text, format, out),
            Cell::Colors(names) => colors::write(names, format, out),
            Cell::Raw(bytes) => out.extend_from_slice(bytes),
            Cell::Word("") if format == Format::Jsonl => out.extend_from_slice(b"null"),
            Cell::Word(text) if format == Format::Jsonl => label::write(text, format, out),
            Cell::Word(text) => out.extend_from_slice(text.as_bytes()),
        }
    }
}

/// Appends `count` in decimal. In JSON, a count of 2^64 or more becomes a string, because pandas silently wraps so
/// large a number.
#[inline]
pub fn write_count(count: u128, format: Format, out: &mut Vec<u8>) {
    let mut digits = itoa::Buffer::new();
    match u64::try_from(count) {
        Ok(count) => out.extend_from_slice(digits.format(count).as_bytes()),
        Err(_) => label::write(digits.format(count), format, out),
    }
}
