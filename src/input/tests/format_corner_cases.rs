//! Tests of the rarely used features of matrices, adjacency lists, Pajek, XML and GML, and of subtly broken files.
//!
//! Expected graphs are written as summaries: `a~b c` is the edge between a and b, and the isolated vertex c. The `read`
//! and `assert_` helpers are in `mod.rs`. They take a file's content, and most take pairs of that and the expected
//! summary or part of a message.

use super::*;
use crate::input::Format;

#[test]
fn titles_and_symmetry_in_matrices() {
    let rows = "0 1 0 0\n1 0 1 0\n0 1 0 1\n0 0 1 0\n";
    for title in
        ["Who knows whom in the club, 2019\n", "Who knows whom\n", "The club\nas it was in the year 2019\n"]
    {
        assert_reads_cleanly(&[
            (&format!("{title}{rows}"), "1~2 2~3 3~4"),
            (&format!("{title}a b c d\n{rows}"), "a~b b~c c~d"),
        ]);
    }
    assert_reads_cleanly(&[
        ("1 .6 .7 .4 .2\n.6 1 0 0 0\n.7 0 1 0 0\n.4 0 0 1 0\n.2 0 0 0 1\n", "1~2 1~3 1~4 1~5"),
        (",a,b,c\na,NA,2,0\nb,2,NA,1\nc,0,1,NA\n", "a~b b~c"),
    ]);
}

/// With names of 2,800 bytes, the header alone is longer than the usual sample for format detection.
#[test]
fn a_matrix_with_lines_longer_than_the_sample() {
    let name = |index: usize| format!("{}{index}", "gene".repeat(700));
    let cells =
        |row: usize| String::from_iter((0..100).map(|column| if column == row + 1 { ",1" } else { ",0" }));
    let header = String::from_iter((0..100).map(|index| format!(",{}", name(index))));
    let reading = read(format!(
        "id{header}\n{}",
        String::from_iter((0..100).map(|row| name(row) + &cells(row) + "\n"))
    ));
    assert_eq!((reading.graph.vertex_count(), reading.graph.edge_count()), (100, 99));
}

#[test]
fn the_separators_of_adjacency_lists_are_guessed() {
    for (file, expected) in [
        ("a 1,6-b c\n1,6-b\nc d\nd\n", "1,6-b~a a~c c~d"),
        ("Ann Lee,Bo Li\nBo Li,Cy\nCy\n", "Ann Lee~Bo Li Bo Li~Cy"),
        ("0\t1 2\n1\t2\n", "0~1 0~2 1~2"),
        ("a\tb,c\nb\tc\nc\ta,b\n", "a~b a~c b~c"),
        ("0: 1, 2\n1: 0\n3\n", "0~1 0~2 3"),
        ("\nGraph 1, order 4.\n  0 : 1\n    2;\n  1 : 0;\n  2 : 0;\n  3 : ;\n", "0~1 0~2 3"),
    ] {
        assert_eq!(
            read_with(file, &ReadOptions { format: Some(Format::AdjacencyLists), ..ReadOptions::default() })
                .summary(),
            expected
        );
    }
}

#[test]
fn pajek_projects() {
    let [one, two] = ["*Network one\n*Vertices 2\n*Edges\n1 2\n", "*Network two\n*Vertices 3\n*Arcs\n1 3\n"];
    assert_reads_cleanly(&[
        (&format!("*Partition kinds\n*Vertices 2\n1\n2\n{one}*Vector mass\n*Vertices 2\n9\n4\n"), "1~2"),
        (
            "*Vertices 2\n1 \"The \"Big\" One\" ic \"Red\"\n2 \"5\"\" disk\"\n*Edges\n1 2\n",
            "5\" disk~The \"Big\" One",
        ),
    ]);
    let both = [one, two].concat();
    assert_refuses(&[(&both, "\"one\", \"two\"")]);
    let pick = |member: &str| {
        try_read(&both, "graph", &ReadOptions { member: Some(member.into()), ..ReadOptions::default() })
    };
    assert_eq!([pick("one"), pick("2")].map(|reading| reading.unwrap().summary()), ["1~2", "1~3 2"]);
    assert!(pick("three").unwrap_err().contains("no such network"));
    assert_remarks(&[(
        "*Vertices 3\n*Arcs :1 \"advice\"\n1 2\n*Arcs :2\n2 3\n",
        "relations \"advice\", \"2\"",
    )]);
}

#[test]
fn nested_graphs_missing_ids_and_per_edge_directions() {
    let nodes = "<node id='1'/><node id='2'/>";
    assert_reads_cleanly(&[
        ("graph [ node [ id 1 ] node [ label \"x\" ] node [ ] edge [ source 1 target 1 ] ]", "1 node1 x"),
        (
            &format!(
                "<graphml><graph>{nodes}<edge source='1' target='2'><graph><node id='3'/></graph></edge></graph></graphml>"
            ),
            "1~2 3",
        ),
        (&format!("<graph><att><graph>{nodes}<edge source='1' target='2'/></graph></att></graph>"), "1~2"),
        (
            &format!(
                "<graph>{nodes}<edge source='1' target='2'><att name='__isMetaEdge' value='1'/></edge></graph>"
            ),
            "1 2",
        ),
    ]);
    for (graph, arcs) in [("directed 1", 4), ("", 5)] {
        let edges = "edge [ source 1 target 2 directed 1 ] edge [ source 2 target 3 ] edge [ source 3 target 4 directed 0 ]";
        let reading = read_with(
            format!("graph [ {edges} {graph} ]"),
            &ReadOptions { directed: true, ..ReadOptions::default() },
        );
        assert_eq!(reading.graph.pair_count(), arcs);
    }
}

#[test]
fn subtly_broken_or_ambiguous_files_are_reported() {
    let banner = "%%MatrixMarket matrix coordinate";
    assert_refuses(&[
        (format!("{banner} real general\n12 12 2\n1 2 1.0\n3 1"), "cut off"),
        ("<NUMBER OF NODES> 2\n<END OF METADATA>\n".into(), "TNTP"),
    ]);
    assert_warns(&[
        (format!("{banner} pattern general\n12 12 2\n1 11\n3 1").replace("3 1", "1 1"), "cut off"),
        ("D|s\n".into(), "graph6"),
        ("a\tpp\tb\n\tpp\tc\n".into(), "line 2"),
    ]);
}
