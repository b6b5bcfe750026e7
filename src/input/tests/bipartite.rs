//! Tests of reading a bipartite graph: one with two *sides*, such that every edge joins one side to the other.
//!
//! With the `bipartite` option, the first endpoints (or a matrix's rows) are one side and the second endpoints the
//! other. If the sides share labels, the second is renumbered after the first, or its labels get the suffix `:2`.
//!
//! Expected graphs are written as `1~3 2 / 3`: the edges, the isolated vertices, and after the slash the second side.
//! The `strict` option makes a warning that the graph may be misread an error. The `read_with` and `assert_warns`
//! helpers are in `mod.rs`.

use super::*;

/// Returns the graph's summary, a slash, and the labels of its second side.
fn summary_with_second_side(reading: &LoadedGraph) -> String {
    let (graph, labels) = (&reading.graph, reading.graph.labels());
    let seconds = labels
        .vertices_in_label_order()
        .filter(|&vertex| graph.is_on_second_side(vertex))
        .map(|vertex| labels.get(vertex));
    format!("{} / {}", reading.summary(), Vec::from_iter(seconds).join(" "))
}

#[test]
fn the_option_makes_first_and_second_endpoints_different_vertices() {
    for (file, expected) in [
        ("1 1\n1 2\n2 1\n", "1~3 1~4 2~3 / 3 4"),
        ("0 0\n1 0\n", "0~2 1~2 / 2"),
        ("5 1\n6 1\n", "1~5 1~6 / 1"),
        ("a,a\na,b\na:2,b\n", "a~a:2:2 a~b a:2~b / a:2:2 b"),
        ("0 1 0\n0 0 0\n1 0 1\n", "1~5 3~4 3~6 2 / 4 5 6"),
        (",a,b\na,5,1\nb,0,0\n", "a~a:2 a~b:2 b / a:2 b:2"),
        ("%%MatrixMarket matrix coordinate pattern symmetric\n3 3 1\n2 1\n", "1~5 2~4 3 6 / 4 5 6"),
        ("% bip\n1 1\n2 1\n", "1~3 2~3 / 3"),
    ] {
        let reading =
            read_with(file, &ReadOptions { bipartite: true, strict: true, ..ReadOptions::default() });
        assert_eq!(summary_with_second_side(&reading), expected, "{file}");
    }
    let declared = "graph [ edge [ source 1 target 2 ] edge [ source 2 target 3 ] ]";
    assert!(
        read_with(declared, &ReadOptions { bipartite: true, ..ReadOptions::default() })
            .provenance
            .remarks
            .warning_texts[0]
            .contains("two of each")
    );
}

#[test]
fn some_files_are_bipartite_without_the_option() {
    for (file, expected) in [
        ("% bip\n% 2 2 2\n1 1\n2 1\n", "1~3 2~3 4 / 3 4"),
        ("%%MatrixMarket matrix coordinate pattern general\n2 3 1\n2 1\n", "2~3 1 4 5 / 3 4 5"),
        ("*Vertices 4 2\n1 a\n3 c\n*Edges\n3 1\n2 3\n", "2~c a~c 4 / c 4"),
        (",x,y,z,w\na,3,0,0,1\nb,9,2,0,0\nc,1,0,7,0\n", "a~w a~x b~x b~y c~x c~z / w x y z"),
        ("id,x,y,z\na,0,0,4\nb,2,0,0\nc,0,5,0\nd,1,0,0\n", "a~z b~x c~y d~x / x y z"),
    ] {
        assert_eq!(
            summary_with_second_side(&read_with(
                file,
                &ReadOptions { strict: true, ..ReadOptions::default() }
            )),
            expected,
            "{file}"
        );
    }
    assert_warns(&[
        ("*Vertices 3 2\n*Edges\n1 2\n", "within one"),
        (",x,y,z\na,1,1,0\nb,1,0,1\nc,0,1,1\n", "bipartite"),
        ("3.5,0.8,0,0,0,0,2\n3.8,0,7.9,0,0,3.5,0\n0,1.7,0,6.7,0,5.1,0\n", "--input-format matrix"),
    ]);
}
