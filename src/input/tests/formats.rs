//! Tests of detecting and reading the line-based formats other than the plain edge list, mostly one test for each
//! format.
//!
//! Expected graphs are written as summaries: `a~b c` is the edge between a and b, and the isolated vertex c. The `read`
//! and `assert_` helpers are in `mod.rs`. They take a file's content, and most take pairs of that and the expected
//! summary or part of a message.

use super::*;
use crate::input::options::Format;

/// The start of a sparse Matrix Market file's first line.
const BANNER: &str = "%%MatrixMarket matrix coordinate";

/// Reads the content `file` under this file `name`, and returns the detected format and the graph's summary.
fn format_and_summary(name: &str, file: &str) -> (Format, String) {
    let reading = try_read(file, name, &ReadOptions::default()).unwrap();
    (reading.provenance.format, reading.summary())
}

#[test]
fn matrix_market() {
    assert_reads(&[
        (&format!("{BANNER} pattern symmetric\n% c\n\n4 4 2\n3 1\n4 3\n"), "1~3 3~4 2"),
        ("%matrixmarket MATRIX coordinate complex hermitian\n2 2 1\n2 1 0.5 -1\n", "1~2"),
        (&format!("{BANNER} real general\n3 2 2\n1 1 1\n3 1 1\n"), "1~4 3~4 2 5"),
    ]);
    assert_remarks(&[
        (&format!("{BANNER} real general\n3 2 1\n1 1 1\n"), "bipartite"),
        (&format!("{BANNER} real general\n2 2 1\n1 2 0.0e0\n"), "1 stored zero"),
    ]);
    assert_refuses(&[
        (format!("{BANNER} pattern general\n3 3 5\n1 2\n"), "declares 5 entries but has only 1"),
        (format!("{BANNER} pattern general\n3 3 1\n1 4\n"), "line 3: expected a vertex from 1 to 3"),
        (format!("{BANNER} pattern general\n3 3 1\n0 1\n"), "line 3"),
        (format!("{BANNER} pattern general\n3 3 1\n2\n"), "the end of the line"),
        (format!("{BANNER} pattern general\n"), "cut off"),
        ("%%MatrixMarket matrix array real general\n2 2\n0\n1\n1\n".into(), "only 3 values"),
        ("%%MatrixMarket matrix array real general\n1 1\n0\n1\n".into(), "more values"),
    ]);
}

/// KONECT's edge lists open with `% sym`, `% asym` or `% bip`, and perhaps `% edges left_vertices right_vertices`.
#[test]
fn konect() {
    assert_reads(&[
        ("% sym unweighted\n% 2 4 4\n1 2\n2 3\n", "1~2 2~3 4"),
        ("% bip unweighted\n% 2 3 2\n1 1\n2 1\n", "1~4 2~4 3 5"),
        ("% bip positive\n1 1 5\n3 2 1\n", "1~4 3~5"),
        ("% bip unweighted\n0 0\n1 0\n", "0~2 1~2"),
    ]);
    assert_remarks(&[("% bip unweighted\n1 1\n", "bipartite")]);
    assert_refuses(&[
        ("% asym unweighted\n% 7 3 3\n1 2\n", "declares 7 edges"),
        ("% bip\n1 2147483647\n", "limit"),
    ]);
}

#[test]
fn dimacs_and_pace() {
    assert_reads(&[
        ("c one\nc\np col 4 2\nn 1 7\ne 1 2\nc two\ne 2 4\n", "1~2 2~4 3"),
        ("p sp 3 2\na 1 2 70\na 2 1 70\n", "1~2 3"),
        ("p td 3 2\n1 2\n2 3\n", "1~2 2~3"),
        ("p ocr 2 1 1\n1 3\n", "1~3 2"),
        ("c d\np q\n", "c~d p~q"),
    ]);
    assert_remarks(&[("p edge 3 1\ne 1 2\ne 2 3\n", "declares 1 edges but has 2")]);
    assert_refuses(&[
        ("p edge 3 2\ne 1 2\n", "only 1"),
        ("p edge 3 1\ne 1 9\n", "line 2"),
        ("p cnf 3 1\n1 -2 0\n", "not a graph"),
    ]);
}

#[test]
fn metis() {
    let expected = "1~2 1~3 2~3 3~5 4";
    for name in ["g.graph", "g.txt"] {
        for file in [
            "% c\n5 4\n2 3\n1 3\n% c\n1 2 5\n\n3\n",
            "5 4 1\n2 9 3 9\n1 9 3 9\n1 9 2 9 5 9\n\n3 9\n",
            "5 4 010 2\n7 7 2 3\n7 7 1 3\n7 7 1 2 5\n7 7\n7 7 3\n",
        ] {
            assert_eq!(format_and_summary(name, file), (Format::Metis, expected.into()), "{file:?}");
            assert!(
                try_read(file, name, &ReadOptions::default()).unwrap().provenance.remarks.texts.is_empty()
            );
        }
        assert_eq!(format_and_summary(name, "1 2\n2 3\n3 4\n"), (Format::EdgeList, "1~2 2~3 3~4".into()));
        assert_eq!(format_and_summary(name, "5 6 0.5\n6 7 1.5\n").0, Format::EdgeList);
        assert!(
            try_read("9 12\n2 3 4\n1 3\n1 2 4 9\n1 3\n", name, &ReadOptions::default())
                .unwrap_err()
                .contains("declares 12 edges")
        );
    }
    let square = "4 4\n2 4\n1 3\n2 4\n1 3\n";
    assert_eq!(format_and_summary("g.graph.gz", square), (Format::Metis, "1~2 1~4 2~3 3~4".into()));
    assert_eq!(format_and_summary("g.txt", square).0, Format::EdgeList);
    assert!(try_read("2 1\n2\n1\n1\n", "g.graph", &ReadOptions::default()).unwrap_err().contains("line 4"));
}

#[test]
fn pajek() {
    assert_reads(&[
        (
            "*Network n\n*vertices 3\n1 \"x y\" 0.1 0.2\n2 z\n*Arcs :1 \"r\"\n1 2 5\n*Edges\n2 3\n",
            "3~z x y~z",
        ),
        ("*Vertices 4\n*Edgeslist\n1 2 3\n", "1~2 1~3 4"),
        (
            "*Vertices 3\n1 \"3\"\n2 \"1\"\n3 \"9\"\n*Edges\n1 2\n*Partition p\n*Vertices 3\n1\n1\n2\n",
            "1~3 9",
        ),
        ("*Vertices 2\n1 \"twin\"\n2 \"twin\"\n*Edges\n1 2\n", "1~2"),
        ("*Vertices 2\n1 \"2\"\n*Edges\n1 2\n", "1~2"),
    ]);
    assert_refuses(&[
        ("*Vertices 2\n*Edges\n1 3\n", "line 3"),
        ("*Vertices 2\n*Matrix\n0 1\n1\n", "3 cells"),
        ("*Vertices 2\n1 a\n1 b\n", "twice"),
    ]);
}

#[test]
fn leda() {
    assert_reads(&[
        ("# c\nLEDA.GRAPH\nstring\nint\n-1\n# nodes\n3\n|{a b}|\n|{c}|\n|{d}|\n1\n2 1 0 |{4}|\n", "a b~c d"),
        ("LEDA.GRAPH\nvoid\nvoid\n2\n|{}|\n|{}|\n1\n1 2 0 |{}|\n", "1~2"),
    ]);
    assert_refuses(&[
        ("LEDA.GRAPH\nvoid\nvoid\n2\n|{}|\n|{}|\n3\n1 2 0 |{}|\n", "declares 3 edges"),
        ("LEDA.GRAPH\nvoid\nvoid\n900000000\n|{}|\n", "has only 1"),
    ]);
}

#[test]
fn sif() {
    assert_eq!(format_and_summary("g.sif", "a likes b c\nd\n"), (Format::Sif, "a~b a~c d".into()));
    assert_eq!(format_and_summary("g.SIF", "a b\tbinds to\tc d\n"), (Format::Sif, "a b~c d".into()));
    assert_eq!(format_and_summary("g.sif", "a 1 b\nb -1 c\n"), (Format::Sif, "a~b b~c".into()));
    assert_eq!(format_and_summary("g.sif", "5 6 7\n"), (Format::Sif, "5~7".into()));
    assert_eq!(format_and_summary("g.txt", "a pp b c\nd\n"), (Format::Sif, "a~b a~c d".into()));
    assert_eq!(format_and_summary("g.sif", "a b\nb c\n"), (Format::EdgeList, "a~b b~c".into()));
    assert!(try_read("a pp b\nb pp\n", "g.sif", &ReadOptions::default()).unwrap_err().contains("line 2"));
}

#[test]
fn content_takes_precedence_over_the_extension() {
    assert_eq!(format_and_summary("g.mtx", "5 6\n").0, Format::EdgeList);
    assert_eq!(format_and_summary("g.sif", "p edge 2 1\ne 1 2\n").0, Format::Dimacs);
    assert_eq!(format_and_summary("g.graph", "*Vertices 2\n").0, Format::Pajek);
}

#[test]
fn rare_variants_of_the_formats() {
    assert_reads_cleanly(&[
        ("a pp b #c d\nb pp e # why\n", "#c~a a~b a~d b~e"),
        (
            "PARTICIPANT_A\tINTERACTION_TYPE\tPARTICIPANT_B\tSOURCE\na\tx\tb\tdb\n\nPARTICIPANT\tPARTICIPANT_TYPE\tNAME\na\tProtein\tn\n",
            "a~b",
        ),
        ("A title\nof two lines\n*Vertices 3\n1 #a 0.0\n2 #b\n*Arcslist\n1 2 -3\n", "#a~#b #a~3"),
        ("*Vertices 3\n*Matrix\n0 1 0\n0 0\n2.5\n0 0 0\n*Edges\n1 3\n", "1~2 1~3 2~3"),
        ("*Vertices 3 1\n*Matrix\n0 1\n", "1~3 2"),
        ("5 7 0\n2 3\n3\n4\n1 5\n2\n", "1~2 1~3 1~4 2~3 2~5 3~4 4~5"),
        ("p ocr 2 2 2 1\n1\n3\n2\n4\n1 3\n2 4\n", "1~3 2~4"),
        ("p edge 3 4\ne 1 2\ne 2 3\n", "1~2 2~3"),
        ("% sym dynamic\n1 2 +1 5\n3 1 -1 9\n1 3 +1 7\n1 2 -1 6\n2 1 +1 8\n", "1~2 3"),
        ("% asym dynamic\n1 2 +1 5\n2 1 +1 6\n1 2 -1 7\n", "1~2"),
        ("7\n1 2\n3 6\n", "1~2 3~6 4 5 7"),
    ]);
    assert_eq!(
        format_and_summary("g.sif", "m1 targets 57\nm1 targets 71\nm2 targets 71\n"),
        (Format::Sif, "57~m1 71~m1 71~m2".into())
    );
    assert_eq!(format_and_summary("g.sif", "a b 1\nb c 1\n"), (Format::EdgeList, "a~b b~c".into()));
    assert_refuses(&[("p edge 3 4\ne 1 2\ne 2 1\n", "only 2"), ("p tw 3 4\n1 2\n2 3\n", "only 2")]);
    assert_warns(&[
        ("a pp b db\nb pp c db\nc pp d db\n", "--columns 1,3"),
        ("#a pp b\nb pp c\n", "line 1 as a comment"),
    ]);
}

#[test]
fn adjacency_matrices() {
    let numbered_path = "1~2 2~3";
    let named_path = "a~b b~c";
    assert_reads_cleanly(&[
        ("0,1,0\n1,0,1\n0,1,0\n", numbered_path),
        ("3\n0 1 0\n1 0 1\n0 1 0\n", numbered_path),
        ("0.0 2.5 0.0\n0.0 0.0 1.5\n0.0 0.0 0.0\n", numbered_path),
        ("0;0,5;0;\n0,5;0;1;\n0;1;0;\n", numbered_path),
        ("0 1 2\n1 0 0\n2 0 0\n", "1~2 1~3"),
        (",a,b,c\na,0,1,0\nb,1,0,1\nc,0,1,0\n", named_path),
        ("gene\ta\tb\tc\nc\t0\t1\t0\nb\t1\t0\t1\na\t0\t1\t0\n", named_path),
        (";a;b;c\na;;1;\nb;1;;1\nc;;1;\n", named_path),
        ("a b c\n0 1 0\n1 0 1\n0 1 0\n", named_path),
        ("a 0 1 0\nb 1 0 1\nc 0 1 0\n", named_path),
        (
            "\"a\" \"b\" \"c\"\n\"a\" FALSE TRUE FALSE\n\"b\" TRUE FALSE TRUE\n\"c\" FALSE TRUE FALSE\n",
            named_path,
        ),
        (",a,b,c\n0,0,1,0\n1,1,0,1\n2,0,1,0\n", named_path),
        ("Friends,,,\n,a,b,c\n,,,\na,0,1,0\nb,1,0,1\nc,0,1,0\n", named_path),
        (",a,b\na,5,1\nb,1,5\n", "a~b"),
        ("\"\",\"V1\",\"V2\",\"V3\"\n\"1\",0,1,0\n\"2\",0,0,1\n\"3\",0,0,0\n", numbered_path),
        (",a.x,b,X3\na-x,0,1,0\nb,0,0,1\n3,0,0,0\n", "3~b a-x~b"),
        (",0,1,2\n0,0,1,0\n1,1,0,1\n2,0,1,0\n", "0~1 1~2"),
        ("0,1,2\n0,1,0\n1,0,1\n0,1,0\n", "0~1 1~2"),
        (",7,30,9\n7,0,1,0\n30,1,0,1\n9,0,1,0\n", "7~30 9~30"),
        ("%%MatrixMarket matrix array real general\n3 2\n0\n0\n1e0\n-2\n0\n0.0\n", "1~5 3~4 2"),
        ("%%MatrixMarket matrix array complex hermitian\n2 2\n0 0\n0 1\n0 0\n", "1~2"),
        ("%%MatrixMarket matrix array integer skew-symmetric\n3 3\n1\n0\n1\n", numbered_path),
    ]);
    let rectangle = "1 0 0 1 1\n0 1 1 0 0\n1 1 0 0 1\n";
    assert_refuses(&[(rectangle, "not square"), (",a,b\na,0,NA\nb,1,0\n", "line 2: the cell \"NA\"")]);
    let as_matrix = ReadOptions { format: Some(Format::Matrix), ..ReadOptions::default() };
    assert_eq!(read_with(rectangle, &as_matrix).summary(), "1~4 1~7 1~8 2~5 2~6 3~4 3~5 3~8");
    assert_warns(&[
        (",x,y,z\na,0,1,1\nb,0,0,1\nc,1,0,0\n", "bipartite"),
        ("0 3 3 3\n3 0 3 3\n3 3 0 3\n3 3 3 0\n", "--where"),
    ]);

    // The first `rows` rows of the matrix of a 700-cycle, which is too long for detection to sample it all.
    let ring = |rows: usize| {
        (0..rows)
            .map(|row| {
                (0..700)
                    .map(|column| ["0 ", "1 "][usize::from((row + 1) % 700 == column)])
                    .collect::<String>()
                    + "\n"
            })
            .collect::<String>()
    };
    assert_eq!(read(ring(700)).graph.edge_count(), 700);
    assert_refuses(&[(ring(699), "699 rows")]);
}

#[test]
fn adjacency_lists() {
    let options = ReadOptions { format: Some(Format::AdjacencyLists), ..ReadOptions::default() };
    for file in [
        "# by networkx\n1 2 3\n2 3\n4\n",
        "1: 2 3\n2: 1 3\n4:\n",
        "1 : 2, 3\n2 : 3\n4 :\n",
        "1\t2\t3\n3\t2\t\n4\n",
    ] {
        let reading = read_with(file, &options);
        assert_eq!(
            (reading.summary().as_str(), reading.provenance.remarks.texts.len()),
            ("1~2 1~3 2~3 4", 0),
            "{file:?}"
        );
    }
    assert_eq!(read_with("GO:1 GO:2 #c\n", &options).summary(), "#c~GO:1 GO:1~GO:2");
}

/// The encoded graphs include the examples in the formats' specification.
#[test]
fn graph6_sparse6_and_digraph6() {
    assert_reads_cleanly(&[
        ("DQc\n", "0~2 0~4 1~3 3~4"),
        (">>graph6<<Bw", "0~1 0~2 1~2"),
        (":Fa@x^\n", "0~1 0~2 1~2 5~6 3 4"),
        ("&DI?AO?\n", "0~2 0~4 1~3 3~4"),
        (":~??~\n", &(0..63).map(|vertex| vertex.to_string()).collect::<Vec<_>>().join(" ")),
    ]);
    assert_eq!(format_and_summary("g.g6", "@\n"), (Format::Graph6, "0".into()));
    assert_refuses(&[
        ("D|{\nDvw\n", "several graphs"),
        (">>graph6<<DQ\n", "not as long"),
        (":~~~~~~~~\n", "limit"),
    ]);
}

#[test]
fn t_v_e() {
    assert_reads_cleanly(&[
        ("t 3 1\nv 0 7 1\nv 1 7 1\nv 2 7 0\ne 0 1\n", "0~1 2"),
        ("t # 0\nv 5 C\nv 6 C\ne 5 6 1\nt # -1\n", "5~6"),
        ("t 9 2\nv 0 1\nv 1 1\ne 0 1 0\n", "0~1"),
        ("v 1 4\nv 2 4\ne 1 2\n", "1~2"),
        ("t v\nv e\n", "e~v t~v"),
    ]);
    assert_refuses(&[
        ("t # 0\nv 0 1\nt # 1\nv 0 1\n", "line 3: the file holds several"),
        ("t 2 3\nv 0 1\nv 1 1\ne 0 1\n", "only 1"),
    ]);
}

#[test]
fn lad_and_adjacency_lists_are_distinguished_from_edge_lists() {
    assert_reads_cleanly(&[
        ("4\n2 1 2\n2 0 2\n2 0 1\n0\n", "0~1 0~2 1~2 3"),
        ("3\n1 0\n1 2\n1 2\n", "0~1 1~2"),
    ]);
    let read_named =
        |file: &str, name| try_read(file, name, &ReadOptions::default()).map(|reading| reading.summary());
    assert_eq!(read_named("2\n1 1\n1 0\n", "a.lad").unwrap(), "0~1");
    assert!(read_named("2\n2 1\n", "a.lad").unwrap_err().contains("cut off"));
    assert_eq!(read_named("who,first,second\n1,2,3\n2,3,\n4,,\n", "a.adjlist").unwrap(), "1~2 1~3 2~3 4");
}
