//! From bytes to a graph. `docs/input.md` is the reference for what is read and how.
//!
//! The rule throughout: what a file marks is followed, what must be guessed is guessed from evidence
//! and said in a note, and what would be a gamble is refused with the way forward.

mod collector;
mod detect;
mod dimacs;
mod edge_list;
mod fields;
mod foreign;
mod leda;
mod lines;
mod matrix_market;
mod metis;
mod named_vertices;
mod pajek;
mod sif;
mod source;
mod spellings;
#[cfg(test)]
mod tests;
mod text;

use std::path::Path;

use anyhow::{Context, Result};

use crate::graph::{Graph, Merged};
use collector::Collector;
use detect::Head;
pub use edge_list::{Column, Layout};
pub use fields::Delimiter;
use lines::Lines;
use source::Source;
pub use text::{printable, quoted};

/// The formats that can be read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    EdgeList,
    MatrixMarket,
    Dimacs,
    Metis,
    Pajek,
    Leda,
    Sif,
}

impl Format {
    /// What people call it.
    pub fn name(self) -> &'static str {
        match self {
            Self::EdgeList => "edge list",
            Self::MatrixMarket => "Matrix Market",
            Self::Dimacs => "DIMACS",
            Self::Metis => "METIS",
            Self::Pajek => "Pajek",
            Self::Leda => "LEDA",
            Self::Sif => "SIF",
        }
    }
}

/// What the user has settled; the rest is detected.
#[derive(Clone, Debug, Default)]
pub struct Options {
    pub format: Option<Format>,
    pub columns: Option<[Column; 2]>,
    pub delimiter: Option<Delimiter>,
    pub header: Option<bool>,
}

impl Options {
    /// Whether anything is set that only an edge list has.
    pub fn describes_a_table(&self) -> bool {
        self.columns.is_some() || self.delimiter.is_some() || self.header.is_some()
    }
}

/// A graph, and how it was read.
#[derive(Debug)]
pub struct Reading {
    pub graph: Graph,
    pub format: Format,
    pub encoding: &'static str,
    pub gzip: bool,
    /// For an edge list.
    pub layout: Option<Layout>,
    pub merged: Merged,
    /// Whatever was guessed or dropped, or looks wrong.
    pub notes: Vec<String>,
}

/// Reads the file at `path`, or standard input without one.
pub fn read(path: Option<&Path>, options: &Options) -> Result<Reading> {
    let source = match path {
        Some(path) => Source::open(path),
        None => Source::stream(Box::new(std::io::stdin())),
    };
    source.and_then(|source| parse(source, path, options)).with_context(|| display_name(path))
}

/// How messages name the input.
pub fn display_name(path: Option<&Path>) -> String {
    path.map_or("standard input".into(), |path| printable(&path.to_string_lossy()))
}

fn parse(source: Source, path: Option<&Path>, options: &Options) -> Result<Reading> {
    let (gzip, marked_encoding) = (source.gzip, source.marked_encoding);
    let mut lines = Lines::new(source);
    let head = Head::peek(&mut lines)?;
    let format = match options.format {
        Some(format) => format,
        None => detect::format(&head, path, options)?,
    };
    let mut collector = Collector::new(marked_encoding);
    let mut layout = None;
    let (lines, sink) = (&mut lines, &mut collector);
    let outcome = match format {
        Format::EdgeList => {
            let layout = layout.insert(Layout::detect(&head, options, &mut sink.notes)?);
            edge_list::read(lines, &head, layout, options, sink)
        }
        Format::MatrixMarket => matrix_market::read(lines, &head, sink),
        Format::Dimacs => dimacs::read(lines, sink),
        Format::Metis => metis::read(lines, sink),
        Format::Pajek => pajek::read(lines, sink),
        Format::Leda => leda::read(lines, sink),
        Format::Sif => sif::read(lines, &head, sink),
    };
    outcome.map_err(|error| lines.locate(error))?;
    let encoding = collector.encoding();
    let (graph, merged, notes) = collector.finish()?;
    Ok(Reading { graph, format, encoding, gzip, layout, merged, notes })
}
