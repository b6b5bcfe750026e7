//! Files as people bring them, and what they must be read as.

mod bytes;
mod containers;
mod counts_lines;
mod directions;
mod edge_lists;
mod formats;
mod json;
mod judging;
mod nested;
mod properties;
mod sides;
mod specifications;
mod typed_values;
mod values;

use super::options::Options;
use super::read::{Reading, read_stream};

fn try_read(bytes: impl AsRef<[u8]>, name: &str, options: &Options) -> Result<Reading, String> {
    let reading = read_stream(&mut bytes.as_ref(), name, options);
    reading.map_err(|error| format!("{error:#}")[name.len() + 2..].to_owned())
}

fn read(bytes: impl AsRef<[u8]>) -> Reading {
    read_with(bytes, &Options::default())
}

fn read_with(bytes: impl AsRef<[u8]>, options: &Options) -> Reading {
    try_read(&bytes, "graph", options)
        .unwrap_or_else(|error| panic!("{error}, reading {}", bytes.as_ref().escape_ascii()))
}

impl Reading {
    /// The edges as `a~b`, then the vertices without any.
    fn summary(&self) -> String {
        let (graph, labels) = (&self.graph, self.graph.labels());
        let edges = graph.edges().iter().map(|&[u, v]| format!("{}~{}", labels.get(u), labels.get(v)));
        let lone = labels
            .in_order()
            .filter(|&vertex| vertex as usize >= graph.stored() || graph.degree(vertex) == 0);
        edges.chain(lone.map(|vertex| labels.get(vertex).into_owned())).collect::<Vec<_>>().join(" ")
    }

    fn says(&self, text: &str) -> bool {
        self.provenance.remarks.all.iter().any(|note| note.contains(text))
    }
}

/// Each file must give its summary.
fn assert_reads(cases: &[(&str, &str)]) {
    for (file, expected) in cases {
        assert_eq!(read(file).summary(), *expected, "{file:?}");
    }
}

/// Each file must be read, with a note that holds its text.
fn assert_notes(cases: &[(&str, &str)]) {
    for (file, expected) in cases {
        assert!(read(file).says(expected), "{file:?}: {:?}", read(file).provenance.remarks.all);
    }
}

/// Each file must be read, with one warning that holds its text.
fn assert_warns<B: AsRef<[u8]>>(cases: &[(B, &str)]) {
    for (file, expected) in cases {
        let warnings = read(file).provenance.remarks.warnings;
        assert!(
            matches!(&warnings[..], [warning] if warning.contains(expected)),
            "{}: {warnings:?}",
            file.as_ref().escape_ascii()
        );
    }
}

/// Each file must give its summary without a warning, whatever its encoding and line ends.
fn assert_clean(cases: &[(&str, &str)]) {
    for (file, expected) in cases {
        let marked = format!("\u{feff}{file}");
        for bytes in [
            file.as_bytes().to_vec(),
            file.replace('\n', "\r\n").into_bytes(),
            file.replace('\n', "\r").into_bytes(),
            utf16(&marked, u16::to_le_bytes),
            utf16(&marked, u16::to_be_bytes),
            gzip(marked.as_bytes()),
        ] {
            let reading = read(&bytes);
            assert_eq!(
                (reading.summary().as_str(), &reading.provenance.remarks.warnings[..]),
                (*expected, &[][..]),
                "{}",
                bytes.escape_ascii()
            );
        }
    }
}

/// Each file must be refused, with a message that holds its text.
fn assert_refuses<B: AsRef<[u8]>>(cases: &[(B, &str)]) {
    for (file, expected) in cases {
        let outcome = try_read(file, "graph", &Options::default()).map(|reading| reading.summary());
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

fn utf16(text: &str, unit: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(unit).collect()
}
