//! Telling the format from the start of the input. A file's extension only breaks ties.

use std::path::Path;

use anyhow::{Result, ensure};

use super::foreign;
use super::formats::{dimacs, gml, graph6, json, lad, matrix, matrix_market, metis, pajek, sif, tve, xml};
use super::options::{Format, Options};
use super::source::Head;
use super::text::starts_with_ignoring_case;

/// The formats that may be one endless line, and so are known from their `start` before any line is read.
pub fn without_lines(start: &[u8]) -> Option<Format> {
    xml::dialect(start).or_else(|| json::fits(start).then_some(Format::Json))
}

/// The format of the input, or an error that names one we do not read.
pub fn format(head: &Head, path: &Path, options: &Options) -> Result<Format> {
    if let Some(format) = announced_format(head) {
        return unless_a_table(format, options);
    }
    let name = path.file_name().map(|name| name.to_string_lossy().to_lowercase()).unwrap_or_default();
    let is_packing = |part: &&str| ["gz", "bz2", "xz", "zst"].contains(part);
    let extension = name.split('.').skip(1).filter(|part| !is_packing(part)).last().unwrap_or_default();
    foreign::refuse_text(head, extension)?;
    Ok(match () {
        () if options.columns.is_none() && extension == "adjlist" => Format::AdjacencyLists,
        () if !options.describes_a_table() && lad::fits(head, extension == "lad") => Format::Lad,
        () if options.columns.is_none() && matrix::fits(head, options)? => Format::Matrix,
        () if options.describes_a_table() => Format::EdgeList,
        () if graph6::fits(head, matches!(extension, "g6" | "s6" | "d6"), false) => Format::Graph6,
        () if tve::fits(head) => Format::Tve,
        () if metis::fits(head, matches!(extension, "graph" | "metis")) => Format::Metis,
        () if sif::fits(head, extension == "sif") => Format::Sif,
        () => Format::EdgeList,
    })
}

/// The `format` that a file announces, unless the options take it for an edge list.
pub fn unless_a_table(format: Format, options: &Options) -> Result<Format> {
    let name = format.name();
    ensure!(
        !options.describes_a_table() || format == Format::Json,
        "this is a {name} file, which has no columns, delimiter or header to set; leave those flags out"
    );
    Ok(format)
}

fn announced_format(head: &Head) -> Option<Format> {
    let first = head.rows().next().map_or(&[][..], |(_, line)| line.trim_ascii());
    match () {
        () if matrix_market::banner(head).is_some() => Some(Format::MatrixMarket),
        () if pajek::fits(head) => Some(Format::Pajek),
        () if starts_with_ignoring_case(first, "LEDA.GRAPH") => Some(Format::Leda),
        () if dimacs::fits(head) => Some(Format::Dimacs),
        () if gml::fits(head) => Some(Format::Gml),
        () => None,
    }
}
