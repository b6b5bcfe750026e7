//! Chooses the [`Format`] of an input from its first lines, when the user has not given `--input-format`.
//!
//! Content decides, and the file's extension only breaks ties. Each format's module has its own test; this file fixes
//! the order of those tests:
//!
//! 1. XML and JSON, from the first bytes ([`xml_or_json_format`], which the caller tries first);
//! 2. formats with a signature, such as `%%MatrixMarket` or `*Vertices`;
//! 3. formats that have no reader, which are refused by name;
//! 4. formats that are recognised only by the structure of their rows;
//! 5. an edge list, if nothing else fits.
//!
//! The *table options* are `--columns`, `--delimiter`, `--header` and `--no-header`. They rule out the formats that
//! have a fixed layout. A `FileHead` is a sample of the first lines of the input. The flag that some `matches_sample`
//! tests take after the sample says that the file has the format's usual extension.

use std::path::Path;

use anyhow::{Result, ensure};

use super::formats::{dimacs, gml, graph6, json, lad, matrix, matrix_market, metis, pajek, sif, tve, xml};
use super::options::{Format, ReadOptions};
use super::source::FileHead;
use super::text::starts_with_ignoring_case;
use super::unsupported;

const COMPRESSION_EXTENSIONS: [&str; 4] = ["gz", "bz2", "xz", "zst"];

/// Recognises JSON and the XML formats from the `first_bytes` of the input. Such a file may be one huge line, so call
/// this before reading any line.
pub fn xml_or_json_format(first_bytes: &[u8]) -> Option<Format> {
    xml::detect_format(first_bytes).or_else(|| json::matches_sample(first_bytes).then_some(Format::Json))
}

/// Returns the format of a line-based input. Only the extension of `path` is used. Fails for a format that has no
/// reader, and for one whose signature contradicts the table options.
pub fn format(head: &FileHead, path: &Path, options: &ReadOptions) -> Result<Format> {
    if let Some(format) = format_by_signature(head) {
        check_table_options(format, options)?;
        return Ok(format);
    }
    let extension = extension_without_compression(path);
    let extension = extension.as_str();
    unsupported::refuse_unsupported_text(head, extension)?;

    let has_table_options = options.has_table_options();
    // Lines such as `a|b` can be valid graph6, but are more likely rows of an edge list.
    let accepts_graph6_that_looks_like_rows = false;
    let has_graph6_extension = matches!(extension, "g6" | "s6" | "d6");
    Ok(if options.columns.is_none() && extension == "adjlist" {
        Format::AdjacencyLists
    } else if !has_table_options && lad::matches_sample(head, extension == "lad") {
        Format::Lad
    } else if options.columns.is_none() && matrix::matches_sample(head, options)? {
        Format::Matrix
    } else if has_table_options {
        Format::EdgeList
    } else if graph6::matches_sample(head, has_graph6_extension, accepts_graph6_that_looks_like_rows) {
        Format::Graph6
    } else if tve::matches_sample(head) {
        Format::Tve
    } else if metis::matches_sample(head, matches!(extension, "graph" | "metis")) {
        Format::Metis
    } else if sif::matches_sample(head, extension == "sif") {
        Format::Sif
    } else {
        Format::EdgeList
    })
}

/// Fails if table options were given for a file whose signature shows it to be of `format`. JSON passes, since it may
/// hold a table of records.
pub fn check_table_options(format: Format, options: &ReadOptions) -> Result<()> {
    let name = format.name();
    ensure!(
        !options.has_table_options() || format == Format::Json,
        "this is a {name} file, which has no columns, delimiter or header to set; leave those flags out"
    );
    Ok(())
}

/// Recognises the line-based formats that identify themselves by a keyword near their start.
fn format_by_signature(head: &FileHead) -> Option<Format> {
    let first_line = head.rows().next().map_or(&[][..], |(_, line)| line.trim_ascii());
    if matrix_market::banner(head).is_some() {
        Some(Format::MatrixMarket)
    } else if pajek::matches_sample(head) {
        Some(Format::Pajek)
    } else if starts_with_ignoring_case(first_line, "LEDA.GRAPH") {
        Some(Format::Leda)
    } else if dimacs::matches_sample(head) {
        Some(Format::Dimacs)
    } else if gml::matches_sample(head) {
        Some(Format::Gml)
    } else {
        None
    }
}

/// Returns the last extension that is not a compression's, in lower case: `sif` for `Yeast.SIF.gz`. It is empty if
/// there is none.
fn extension_without_compression(path: &Path) -> String {
    let name = path.file_name().map(|name| name.to_string_lossy().to_lowercase()).unwrap_or_default();
    let extensions = name.split('.').skip(1).filter(|part| !COMPRESSION_EXTENSIONS.contains(part));
    extensions.last().unwrap_or_default().to_owned()
}
