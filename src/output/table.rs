//! The tables of counts, shapes and orbits. Users keep these, so their columns never change.
//!
//! A stamped table has one more column, which is empty but for its last row. So a table that lost its
//! end has lost its stamp, and a table that has no row needs one to hold it.

use std::ops::ControlFlow::{self, Continue};
use std::ops::RangeInclusive;

use super::colors::{self, color_columns};
use super::format::Format;
use super::label;
use super::stamp::Stamp;
use super::target::Target;
use crate::api::{Census, CensusRow, Legend};
use crate::shape::Shape;

pub(super) const STAMP_COLUMN: &str = "stamp";
pub(super) const COUNT_COLUMNS: [&str; 2] = ["k", "count"];
pub(super) const INTERVAL_COLUMNS: [&str; 2] = ["low", "high"];

pub(super) fn census_columns(is_directed: bool, has_shuffles: bool) -> Vec<&'static str> {
    let mut columns = vec!["k", "shape", "count", "share", "edges", "przulj", "name"];
    columns.extend(["triad", "mfinder"].into_iter().filter(|_| is_directed));
    columns
        .extend(["random_mean", "random_sd", "z", "p_over", "p_under"].into_iter().filter(|_| has_shuffles));
    columns
}

/// The columns for the labels of a vertex or of an edge, and for this many orbits.
pub(super) fn orbit_columns([labels, width]: [usize; 2]) -> Vec<String> {
    let (names, letter): (&[&str], _) = if labels == 1 { (&["vertex"], 'o') } else { (&["u", "v"], 'e') };
    names.iter().map(|&name| name.into()).chain((0..width).map(|orbit| format!("{letter}{orbit}"))).collect()
}

/// How and where a table is written.
#[derive(Clone, Copy)]
pub struct Page<'a> {
    pub format: Format,
    pub stamp: Option<&'a Stamp>,
    pub target: &'a Target,
}

/// A number to six significant digits, but no coarser than tenths.
pub(super) fn rounded(number: f64) -> f64 {
    if number.abs() < 1e5 { format!("{number:.5e}") } else { format!("{number:.1}") }
        .parse()
        .unwrap_or_default()
}

/// Writes a count for each size, with its interval if it is an estimate. `bare` asks for an exact number alone,
/// where the format allows it.
pub fn write_counts(
    counts: impl Iterator<Item = (usize, u128, Option<RangeInclusive<u128>>)>,
    bare: bool,
    page: Page,
) -> ControlFlow<()> {
    let mut counts = counts.peekable();
    let is_estimate = counts.peek().is_some_and(|(.., interval)| interval.is_some());
    if bare && !is_estimate && page.format == Format::Text && page.stamp.is_none() {
        return counts.try_for_each(|(_, count, _)| page.target.write(format!("{count}\n").as_bytes()));
    }
    let mut table =
        Table::new(&[&COUNT_COLUMNS[..], if is_estimate { &INTERVAL_COLUMNS } else { &[] }].concat(), page);
    counts.try_for_each(|(k, count, interval)| {
        table.row([k as u128, count].into_iter().map(Cell::Count).chain(ends(interval)))
    })?;
    table.finish()
}

fn ends<'a>(interval: Option<RangeInclusive<u128>>) -> impl Iterator<Item = Cell<'a>> {
    interval.into_iter().flat_map(|interval| [*interval.start(), *interval.end()]).map(Cell::Count)
}

/// Writes a census.
///
/// JSON Lines has no header, and `merge` must tell a shard that found nothing from one that failed.
/// So if there is no row, a shard writes one that counts no single vertex.
pub fn write_census(census: &Census, is_shard: bool, page: Page) -> ControlFlow<()> {
    let Legend { is_directed, palette } = &census.legend;
    let mut columns = census_columns(*is_directed, census.shuffles.is_some());
    columns.extend(INTERVAL_COLUMNS.into_iter().filter(|_| census.is_estimate));
    columns.extend(color_columns(palette));
    let mut table = Table::new(&columns, page);
    let needs_a_row =
        census.rows().len() == 0 && (page.stamp.is_some() || (is_shard && page.format == Format::Jsonl));
    let nothing = needs_a_row.then(|| CensusRow::nothing(*is_directed));
    // With colours, many rows in a row have one shape and one share.
    let (mut words, mut share) = (Words::of(Shape::vertex(*is_directed)), (0.0, "0".to_owned()));
    for row in census.rows().chain(&nothing) {
        if words.shape != row.shape() {
            words = Words::of(row.shape());
        }
        if share.0 != row.share() {
            share = (row.share(), rounded(row.share()).to_string());
        }
        let mut cells = Vec::with_capacity(columns.len());
        cells.extend([
            Cell::Count(row.k() as u128),
            Cell::Word(&words.code),
            Cell::Count(row.count()),
            Cell::Written(share.1.as_bytes()),
            Cell::Word(&words.edges),
            Cell::Word(&words.przulj),
            Cell::Word(words.name),
        ]);
        if let Some(number) = words.mfinder {
            cells.extend([Cell::Word(words.triad), Cell::Count(number.into())]);
        }
        if let Some(chance) = row.significance() {
            let figures = [
                Some(chance.random_mean()),
                Some(chance.random_sd()),
                chance.z(),
                Some(chance.p_over()),
                Some(chance.p_under()),
            ];
            cells.extend(
                figures.map(|figure| figure.map_or(Cell::Word(""), |figure| Cell::Real(rounded(figure)))),
            );
        }
        cells.extend(ends(row.interval()));
        let colors =
            if palette.is_empty() || needs_a_row { [None, None] } else { row.motif.color_names(palette) };
        let colors = colors.iter().flatten().map(|names| Cell::Colors(names));
        table.row(
            cells
                .into_iter()
                .chain(colors)
                .chain(std::iter::repeat_with(|| Cell::Colors(&[])))
                .take(columns.len()),
        )?;
    }
    table.finish()
}

/// What a table says of a shape.
struct Words {
    shape: Shape,
    code: String,
    edges: String,
    przulj: String,
    name: &'static str,
    triad: &'static str,
    mfinder: Option<u64>,
}

impl Words {
    fn of(shape: Shape) -> Self {
        Self {
            shape,
            code: shape.to_string(),
            edges: spelled_edges(shape),
            przulj: shape.przulj_number().map(|number| format!("G{number}")).unwrap_or_default(),
            name: shape.name().unwrap_or_default(),
            triad: shape.triad_code().unwrap_or_default(),
            mfinder: shape.mfinder_number(),
        }
    }
}

fn spelled_edges(shape: Shape) -> String {
    let joint = if shape.is_directed() { '>' } else { '-' };
    Vec::from_iter(shape.edges().iter().map(|[u, v]| format!("{u}{joint}{v}"))).join(" ")
}

/// Writes a table of orbits, with this many labels and counts a row.
pub fn write_orbits<L: AsRef<str>>(
    [labels, width]: [usize; 2],
    rows: impl Iterator<Item = (impl AsRef<[L]>, impl AsRef<[u128]>)>,
    page: Page,
) -> ControlFlow<()> {
    let mut table = Table::new(&orbit_columns([labels, width]), page);
    for (labels, counts) in rows {
        let labels = labels.as_ref().iter().map(|label| Cell::Label(label.as_ref()));
        table.row(labels.chain(counts.as_ref().iter().map(|&count| Cell::Count(count))))?;
    }
    if table.rows == 0 && page.stamp.is_some() {
        table.row((0..labels).map(|_| Cell::Label("")).chain((0..width).map(|_| Cell::Count(0))))?;
    }
    table.finish()
}

enum Cell<'a> {
    Count(u128),
    Real(f64),
    Label(&'a str),
    /// Text of our own, which has no comma, tab or quote, and may be empty.
    Word(&'a str),
    Colors(&'a [&'a str]),
    /// As it is to stand.
    Written(&'a [u8]),
}

struct Table<'a> {
    page: Page<'a>,
    /// What comes before the cell in each column.
    leads: Vec<String>,
    bytes: Vec<u8>,
    rows: usize,
}

impl<'a> Table<'a> {
    fn new(columns: &[impl AsRef<str>], page: Page<'a>) -> Self {
        let format = page.format;
        let lead = |(nth, name): (usize, &str)| match (format, nth) {
            (Format::Jsonl, 0) => format!("{{\"{name}\":"),
            (Format::Jsonl, _) => format!(",\"{name}\":"),
            (_, 0) => String::new(),
            (Format::Csv, _) => ",".into(),
            (Format::Text, _) => "\t".into(),
        };
        let names = || columns.iter().map(AsRef::as_ref).chain(page.stamp.map(|_| STAMP_COLUMN));
        let mut table =
            Self { page, leads: names().enumerate().map(lead).collect(), bytes: Vec::new(), rows: 0 };
        if format != Format::Jsonl {
            table.append(0, names().map(Cell::Word));
            table.bytes.push(b'\n');
        }
        table
    }

    /// Adds a row, and leaves it open until it is known whether it is the last.
    fn row<'b>(&mut self, cells: impl IntoIterator<Item = Cell<'b>>) -> ControlFlow<()> {
        self.close_row("");
        if self.bytes.len() >= 1 << 16 {
            self.page.target.write(&self.bytes)?;
            self.bytes.clear();
        }
        self.append(0, cells);
        self.rows += 1;
        Continue(())
    }

    fn finish(mut self) -> ControlFlow<()> {
        self.close_row(&self.page.stamp.map(|stamp| stamp.cell(self.rows)).unwrap_or_default());
        self.page.target.write(&self.bytes)
    }

    fn close_row(&mut self, stamp: &str) {
        if self.rows > 0 {
            self.append(self.leads.len() - 1, self.page.stamp.map(|_| Cell::Word(stamp)));
            self.bytes.extend_from_slice(if self.page.format == Format::Jsonl { b"}\n" } else { b"\n" });
        }
    }

    fn append<'b>(&mut self, first_column: usize, cells: impl IntoIterator<Item = Cell<'b>>) {
        let (out, format) = (&mut self.bytes, self.page.format);
        let mut digits = itoa::Buffer::new();
        for (lead, cell) in self.leads[first_column..].iter().zip(cells) {
            out.extend_from_slice(lead.as_bytes());
            match cell {
                Cell::Count(count) => match u64::try_from(count) {
                    Ok(count) => out.extend_from_slice(digits.format(count).as_bytes()),
                    // In JSON this makes a string: pandas silently wraps a number past 64 bits.
                    Err(_) => label::write(digits.format(count), format, out),
                },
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
}
