//! Tests of an edge list's first line when it could be either a header of counts (`n m`, `m n`, `n`, `n n m`) or an
//! edge. The reader decides by comparing its numbers with the vertices and edges in the rest of the file.
//!
//! Expected graphs are written as summaries: `a~b c` is the edge between a and b, and the isolated vertex c. The `read`
//! and `assert_` helpers are in `mod.rs`. They take a file's content, and most take pairs of that and the expected
//! summary or part of a message.

use super::*;

/// Returns the rows of a graph with 15 vertices and 30 edges: a ring in which each vertex is joined to the next and to
/// the fourth next. The labels are `first`, `first + step`, ... With `both_ways`, each edge is also listed reversed.
fn circulant_rows(first: u32, step: u32, both_ways: bool) -> String {
    let edges = (0..15).flat_map(|v| [1, 4].map(|ahead| [v, (v + ahead) % 15].map(|end| first + step * end)));
    edges.map(|[u, v]| if both_ways { format!("{u} {v}\n{v} {u}\n") } else { format!("{u} {v}\n") }).collect()
}

fn vertex_and_edge_counts(reading: &LoadedGraph) -> (usize, usize) {
    (reading.graph.vertex_count(), reading.graph.edge_count())
}

#[test]
fn counts_that_match_the_file_are_a_header() {
    for line in ["15 30", "30 15", "15\t30", "15", "30", "15 60", "15 15 30"] {
        for body in [
            circulant_rows(0, 1, false),
            circulant_rows(1, 1, false),
            circulant_rows(3, 100, false),
            circulant_rows(1, 1, true),
            circulant_rows(1, 1, false).replace(' ', ","),
        ] {
            // `n n m` is a header only if the labels are within `n`, and those from 3 in steps of 100 are not.
            if line == "15 15 30" && body.starts_with('3') {
                continue;
            }
            let reading = read(format!("# a comment\n{line}\n{body}"));
            assert_eq!(vertex_and_edge_counts(&reading), (15, 30), "{line}");
            assert!(
                reading.has_remark("as a header of counts"),
                "{line}: {:?}",
                reading.provenance.remarks.texts
            );
        }
    }
}

#[test]
fn counts_that_partly_match_draw_a_remark() {
    let cases = [("15 41", (15, 30)), ("41 15", (15, 30)), ("20 30", (20, 30)), ("15 7", (16, 31))];
    for (line, expected) in cases {
        let reading = read(format!("{line}\n{}", circulant_rows(0, 1, false)));
        assert_eq!(vertex_and_edge_counts(&reading), expected, "{line}");
        assert!(
            reading.has_remark("assumed") && reading.has_remark("--header or --no-header"),
            "{line}: {:?}",
            reading.provenance.remarks.texts
        );
    }
}

#[test]
fn the_header_option_overrides_the_guess() {
    let file = format!("15 30\n{}", circulant_rows(0, 1, false));
    let read_with_header =
        |file: &str, header| read_with(file, &ReadOptions { header: Some(header), ..ReadOptions::default() });
    assert_eq!(
        (
            vertex_and_edge_counts(&read_with_header(&file, false)),
            read_with_header(&file, false).provenance.remarks.texts.len()
        ),
        ((17, 31), 0)
    );
    assert_eq!(read_with_header("4 2\n0 1\n1 2\n", true).summary(), "0~1 1~2 3");
    assert_eq!(read_with_header("77\n5 99\n", true).summary(), "5~99");
}

#[test]
fn an_edge_that_resembles_counts_stays_an_edge() {
    assert_reads(&[("4 3\n1 2\n1 3\n1 4\n", "1~2 1~3 1~4 3~4"), ("1 2\n2 3\n", "1~2 2~3")]);
    assert_remarks(&[("4 3\n1 2\n1 3\n1 4\n", "--header")]);
    let backwards =
        |first: u32| read((first..40).rev().map(|v| format!("{} {v}\n", v + 1)).collect::<String>());
    assert_eq!(backwards(1).graph.edge_count(), 39);
    // With vertices from 0, `40 39` is exactly the header of the path below it. That is ambiguous, and needs a remark.
    assert!(backwards(0).has_remark("--no-header"));
}

#[test]
fn a_line_unlike_the_rows_is_a_header_even_in_a_tiny_file() {
    assert_reads(&[
        ("3\n0 1\n1 2\n", "0~1 1~2"),
        ("3 2\na b\nb c\n", "a~b b~c"),
        ("3 2\n1 2 0.5\n2 3 0.5\n", "1~2 2~3"),
    ]);
    assert_refuses(&[("7\n8 9\n", "line 1: found only 1 field")]);
}

#[test]
fn rows_of_degrees_below_the_count_are_skipped() {
    assert_reads(&[("4\n0 1\n1 2\n2 1\n3 0\n0 1\n1 2\n", "0~1 1~2 3")]);
}
