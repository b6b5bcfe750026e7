//! End-to-end tests of reading: a file's bytes go in, and the graph, the remarks (notes and warnings) or the error are
//! checked. This file holds the helpers that the submodules share.
//!
//! Files are given inline. Expected graphs are written as summaries: `1~2 2~3 4` is the path 1 - 2 - 3 and the isolated
//! vertex 4.

mod attribute_filters;
mod attribute_types;
mod bipartite;
mod bytes;
#[cfg(feature = "workbooks")]
mod containers;
mod count_headers;
mod directions;
mod edge_lists;
mod endpoint_columns;
mod format_corner_cases;
mod formats;
mod json;
mod properties;
mod symptoms;
mod xml_and_gml;

use super::options::ReadOptions;
use super::read::{LoadedGraph, read_stream};

/// Reads `bytes` as a file called `name`, whose extension can affect detection. An error is returned as its full text,
/// without the leading `name: `.
fn try_read(bytes: impl AsRef<[u8]>, name: &str, options: &ReadOptions) -> Result<LoadedGraph, String> {
    let reading = read_stream(&mut bytes.as_ref(), name, options);
    reading.map_err(|error| format!("{error:#}")[name.len() + ": ".len()..].to_owned())
}

/// Reads `bytes` with no options and no extension. Panics on an error.
fn read(bytes: impl AsRef<[u8]>) -> LoadedGraph {
    read_with(bytes, &ReadOptions::default())
}

/// Reads `bytes` with these `options` and no extension. Panics on an error.
fn read_with(bytes: impl AsRef<[u8]>, options: &ReadOptions) -> LoadedGraph {
    try_read(&bytes, "graph", options)
        .unwrap_or_else(|error| panic!("{error}, reading {}", bytes.as_ref().escape_ascii()))
}

impl LoadedGraph {
    /// Returns the edges as `a~b` and then the isolated vertices, in label order. Directions are left out.
    fn summary(&self) -> String {
        let (graph, labels) = (&self.graph, self.graph.labels());
        let edges = graph.edges().iter().map(|&[u, v]| format!("{}~{}", labels.get(u), labels.get(v)));
        let isolated = labels
            .vertices_in_label_order()
            .filter(|&vertex| vertex as usize >= graph.stored_count() || graph.degree(vertex) == 0);
        edges.chain(isolated.map(|vertex| labels.get(vertex).into_owned())).collect::<Vec<_>>().join(" ")
    }

    /// Returns whether any note or warning contains `text`.
    fn has_remark(&self, text: &str) -> bool {
        self.provenance.remarks.texts.iter().any(|note| note.contains(text))
    }
}

/// Asserts for each `(file, summary)` that the file gives that summary.
fn assert_reads(cases: &[(&str, &str)]) {
    for (file, expected) in cases {
        assert_eq!(read(file).summary(), *expected, "{file:?}");
    }
}

/// Asserts for each `(file, text)` that the file is read, with a note or warning that contains the text.
fn assert_remarks(cases: &[(&str, &str)]) {
    for (file, expected) in cases {
        assert!(read(file).has_remark(expected), "{file:?}: {:?}", read(file).provenance.remarks.texts);
    }
}

/// Asserts for each `(file, text)` that the file is read with exactly one warning, which contains the text.
fn assert_warns<B: AsRef<[u8]>>(cases: &[(B, &str)]) {
    for (file, expected) in cases {
        let warnings = read(file).provenance.remarks.warning_texts;
        assert!(
            matches!(&warnings[..], [warning] if warning.contains(expected)),
            "{}: {warnings:?}",
            file.as_ref().escape_ascii()
        );
    }
}

/// Asserts for each `(file, summary)` that the file gives that summary without a warning: as it is, with CRLF and CR
/// line ends, in UTF-16 of both byte orders, and gzipped with a byte-order mark.
fn assert_reads_cleanly(cases: &[(&str, &str)]) {
    for (file, expected) in cases {
        let with_bom = format!("\u{feff}{file}");
        for bytes in [
            file.as_bytes().to_vec(),
            file.replace('\n', "\r\n").into_bytes(),
            file.replace('\n', "\r").into_bytes(),
            utf16(&with_bom, u16::to_le_bytes),
            utf16(&with_bom, u16::to_be_bytes),
            gzip(with_bom.as_bytes()),
        ] {
            let reading = read(&bytes);
            assert_eq!(
                (reading.summary().as_str(), &reading.provenance.remarks.warning_texts[..]),
                (*expected, &[][..]),
                "{}",
                bytes.escape_ascii()
            );
        }
    }
}

/// Asserts for each `(file, text)` that reading the file fails, with an error that contains the text.
fn assert_refuses<B: AsRef<[u8]>>(cases: &[(B, &str)]) {
    for (file, expected) in cases {
        let outcome = try_read(file, "graph", &ReadOptions::default()).map(|reading| reading.summary());
        assert!(
            outcome.as_ref().is_err_and(|error| error.contains(expected)),
            "{}: {outcome:?}",
            file.as_ref().escape_ascii()
        );
    }
}

fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    std::io::Write::write_all(&mut encoder, bytes).unwrap();
    encoder.finish().unwrap()
}

/// Encodes `text` as UTF-16. `to_bytes` gives the byte order.
fn utf16(text: &str, to_bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(to_bytes).collect()
}
