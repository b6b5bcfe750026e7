//! Tests of what happens before any format is parsed: encodings, line ends, compression, size limits, and files that
//! are recognised only to be refused.
//!
//! Expected graphs are written as summaries: `a~b c` is the edge between a and b, and the isolated vertex c. The `read`
//! and `assert_` helpers are in `mod.rs`. They take a file's content, and most take pairs of that and the expected
//! summary or part of a message.

use std::io::{self, Read};

use super::*;
use crate::input::collector::MAX_LABEL_BYTES;

/// An edge list whose labels differ between UTF-8 and Windows-1252.
const CITIES: &str = "Köln Malmö\nMalmö Tromsø\n";

#[test]
fn each_encoding_is_detected_and_decoded() {
    let marked = format!("\u{feff}{CITIES}");
    let cases = [
        (CITIES.into(), "UTF-8"),
        (marked.clone().into_bytes(), "UTF-8"),
        (utf16(&marked, u16::to_le_bytes), "UTF-16LE"),
        (utf16(&marked, u16::to_be_bytes), "UTF-16BE"),
        (utf16(CITIES, u16::to_le_bytes), "UTF-16LE"),
        (utf16(CITIES, u16::to_be_bytes), "UTF-16BE"),
        (b"K\xf6ln Malm\xf6\nMalm\xf6 Troms\xf8\n".to_vec(), "Windows-1252"),
    ];
    for (bytes, encoding) in cases {
        for reading in [read(&bytes), read(gzip(&bytes))] {
            assert_eq!(
                (reading.summary().as_str(), reading.provenance.encoding),
                ("Köln~Malmö Malmö~Tromsø", encoding)
            );
            assert_eq!(reading.has_remark("Windows-1252"), encoding == "Windows-1252");
        }
    }
}

#[test]
fn broken_encodings_are_refused() {
    let cut = utf16("\u{feff}1 2\n2 3", u16::to_le_bytes);
    assert_refuses(&[
        (&b"K\xc3\xb6ln a\nb K\xf6ln\n"[..], "line 2: the file mixes encodings"),
        (b"\xef\xbb\xbfa K\xf6ln\n", "marked as UTF-8"),
        (&cut[..cut.len() - 1], "UTF-16"),
        (b"\xff\xfe\0\0a\0\0\0", "UTF-32"),
    ]);
}

#[test]
fn line_ends_byte_order_marks_and_the_dos_end_mark_are_accepted() {
    let files = [
        "1 2\n2 3",
        "1 2\r\n2 3\r\n",
        "1 2\r2 3\r",
        "1 2\r\r\n2 3\n",
        "\u{feff}1 2\n\u{feff}2 3\n",
        "1 2\n2 3\n\x1a",
    ];
    assert_reads(&files.map(|file| (file, "1~2 2~3")));
    assert_refuses(&[("1 2\r\n\r\n3\r\n", "line 3"), ("1 2\r\r3\r", "line 3")]);
}

/// A stream is read in blocks. The padding shifts each kind of line end across a block boundary, as does a long line,
/// and the error on the last line must still have the right number.
#[test]
fn lines_are_counted_across_blocks() {
    for (end, padding) in
        ["\n", "\r\n", "\r"].into_iter().flat_map(|end| (0..7).map(move |padding| (end, padding)))
    {
        let file = format!(
            "{}{}7 8{}{end}9",
            " ".repeat(padding),
            format!("10 2{end}").repeat(100_000),
            " ".repeat(600_000)
        );
        assert_refuses(&[(file, "line 100002:")]);
        let blanks = format!("{}{}", " ".repeat(padding), format!("{end} {end}").repeat(100_000));
        assert_refuses(&[(format!("{blanks}7 8{end}{blanks}9"), "line 400002:")]);
    }
}

#[test]
fn gzip_may_be_concatenated_or_nested_but_not_damaged() {
    assert_eq!(read([gzip(b"1 2\n2 "), gzip(b"3\n")].concat()).summary(), "1~2 2~3");
    let whole = gzip(b"1 2\n2 3\n");
    (2..whole.len()).for_each(|length| assert_refuses(&[(&whole[..length], "gzip stream is cut off")]));
    let layers: Vec<_> =
        std::iter::successors(Some(whole.clone()), |inner| Some(gzip(inner))).take(5).collect();
    assert_eq!(read(&layers[3]).summary(), "1~2 2~3");
    assert_eq!(read([&whole[..], &[0; 70_000], &whole, &[0; 9]].concat()).summary(), "1~2 2~3");
    let mut flipped = whole.clone();
    flipped[whole.len() - 6] ^= 1;
    assert_refuses(&[
        (&layers[4], "4 layers"),
        (&[&whole[..], b"3 4\n"].concat(), "other data"),
        (&flipped, "is damaged"),
    ]);
}

#[test]
fn unsupported_or_damaged_files_are_refused_with_their_type() {
    assert_refuses(&[
        (&b"PK\x03\x04\x14\0graph.txt"[..], "zip"),
        (b"\x80\x04\x95", "pickle"),
        (&gzip(b"RDX3\nX\n\0\0\0\x03"), "R data"),
        (b"\x89HDF\r\n\x1a\n", "h5py"),
        (b"MATLAB 7.3 MAT-file", "-v7"),
        (b"BZh91AY&SY\x01", "bzip2"),
        (b"\xfd7zXZ\0\0", "xz"),
        (b"\x28\xb5\x2f\xfd\0", "zstd"),
        (&gzip(&[&b"graph.txt"[..], &[0; 248], b"ustar\0"].concat()), "tar"),
        (b"\x7fELF\x02\x01\x01\0\0\0\0\0", "binary"),
    ]);
    assert_refuses(&[
        ("<?xml version='1.0'?>\n<gxl><graph/></gxl>\n", "XML"),
        ("<!DOCTYPE html>\n<html lang=en>\n", "HTML"),
        ("digraph G {\n a -> b\n}\n", "DOT"),
        ("// made by dot\n/* on\n Monday */ strict graph \"a b c\"\n{ a -- b }\n", "DOT"),
        ("{\"a\": [1, 2], \"b\": []}", "JSON"),
        ("# a\nb 2\nc 1\n# b\nc 2\n", "LGL"),
        ("# a\nb\n# c\nd\n", "LGL"),
        ("# a note\n@nodes\nlabel\n0\n1\n@arcs\n cost\n0 1 5\n", "LEMON"),
    ]);
    assert_reads(&[
        ("graph theory\ntheory proof\n", "graph~theory proof~theory"),
        ("1 2 3\n2 3 4\n3 4 5\n", "1~2 2~3 3~4"),
        ("C|D\n", "C~D"),
        ("# 1\n5 6\n# 2\n1 7\n", "1~7 5~6"),
        ("@ann @bo\n", "@ann~@bo"),
        ("graph proof {'a': 1}\n", "graph~proof"),
    ]);
}

#[test]
fn overlong_labels_and_lines_are_refused() {
    let label = "x".repeat(MAX_LABEL_BYTES);
    assert_eq!(read(format!("{label} y")).graph.edge_count(), 1);
    assert_refuses(&[(format!("a b\n{label}x y"), "line 2: the label")]);
    let error =
        read_stream(&mut b"1 2\n".chain(io::repeat(b' ')), "endless", &ReadOptions::default()).unwrap_err();
    assert_eq!(format!("{error:#}"), "endless: line 2: longer than the limit of 64 MiB");
}

/// `@` stands for the declared number of vertices. Only the two vertices that have an edge may be stored. The others
/// are only counted. The limit is 2,000,000,000 vertices.
#[test]
fn a_declared_vertex_count_is_not_allocated() {
    for file in [
        "%%MatrixMarket matrix coordinate pattern general\n@ @ 1\n1 3\n",
        "p edge @ 1\ne 1 3\n",
        "*Vertices @\n*Edges\n1 3\n",
    ] {
        let graph = read(file.replace('@', "2000000000")).graph;
        assert_eq!((graph.vertex_count(), graph.stored_count()), (2_000_000_000, 2));
        for label in ["1", "2", "3", "4", "2000000000"] {
            assert_eq!(graph.labels().get(graph.labels().find(label).unwrap()), label);
        }
        assert_eq!(["0", "2000000001", "02"].map(|label| graph.labels().find(label)), [None; 3]);
        assert_refuses(&[
            (file.replace('@', "2000000001"), "limit"),
            (file.replace('@', &"9".repeat(30)), "limit"),
        ]);
    }
}

#[test]
fn messages_escape_control_characters() {
    let error = try_read("1 2\n\x1b[2J\u{9b}\u{202e}\x07\n", "graph", &ReadOptions::default()).unwrap_err();
    assert!(error.contains(r"\u{1b}[2J\u{9b}\u{202e}\u{7}"), "{error}");
}
