//! Tests of the styles of edge lists: delimiters, quotes, comments, headers and index columns, with the warnings and
//! errors for doubtful files and the options that override each guess.
//!
//! Expected graphs are written as summaries: `a~b c` is the edge between a and b, and the isolated vertex c. The `read`
//! and `assert_` helpers are in `mod.rs`. They take a file's content, and most take pairs of that and the expected
//! summary or part of a message.

use super::*;
use crate::input::fields::Delimiter;
use crate::input::{Column, Format};

#[test]
fn plain_files_are_read_without_a_remark() {
    for file in [
        "1 2\n2 3\n",
        "1 2\n1 3\n2 3\n3 4\n",
        "a b\nb c\n",
        "1\t2\t0.5\n2\t3\t0.25\n",
        "1 2 5\n2 3 7\n3 4 1\n",
        "% note\n5,6\n6,7\n",
    ] {
        assert_eq!(read(file).provenance.remarks.texts, [""; 0], "{file:?}");
    }
    for file in ["", "# empty\n"] {
        assert_eq!(read(file).provenance.remarks.texts, ["the graph has no edge"]);
    }
}

#[test]
fn loops_are_dropped_and_repeats_merged() {
    let reading = read("5 6\n6 5\n5 6\n8 8\n");
    assert_eq!(
        (reading.summary().as_str(), reading.provenance.merged.repeats, reading.provenance.merged.loops),
        ("5~6 8", 2, 1)
    );
    assert_eq!(reading.provenance.remarks.texts, ["merged 2 repeated or reversed edges", "dropped 1 loop"]);
}

#[test]
fn labels_ascend_by_value_only_if_all_are_plain_integers() {
    assert_reads(&[
        ("10 9\n9 100\n", "9~10 9~100"),
        (
            "-10 -9\n-9 0\n0 99999999999999999999\n2147483648 2147483647\n",
            "-10~-9 -9~0 0~99999999999999999999 2147483647~2147483648",
        ),
        ("10 9\n9 01\n", "01~9 10~9"),
        ("10 9\n9 -0\n", "-0~9 10~9"),
        ("b é\nb Z\n", "Z~b b~é"),
    ]);
}

#[test]
fn the_delimiter_is_guessed() {
    let files = [
        "7\t8\n8\t9\n",
        "7,8\n8,9\n",
        "7;8\n8;9\n",
        "7|8\n8|9\n",
        "7 | 8\n8 | 9\n",
        " 7 ,8 \n8, 9\n",
        "7\t8\n8 9\n",
        "7 8\n8\t9\n",
        "\t7\t\t8\n\t8\t\t9\n",
        "7\t\t8\n8\t9\n",
        "7;8;0,5\n8;9;1,5\n",
        "7 8 0,5\n8 9 1,5\n",
        "7 8\t0.5\n8 9\t1\n",
        ",7,8\n,8,9\n",
        "7,8,\n,,\n\n8,9,\n",
        "7,8,a;b\n8,9,c\n",
        "7,8,2020-01-01 10:00\n8,9,2020-01-02 11:00\n",
        "sep=:\n7:8\n8:9\n",
        "7 8 {}\n8 9 {'a': 1, 'b': \"x; y\"}\n",
        "\"7\" \"8\"\n\"8\" \"9\"\n",
        "7 -> 8\n8 -> 9\n",
    ];
    assert_reads(&files.map(|file| (file, "7~8 8~9")));
    assert_reads(&[
        ("La Paz,Lima\nLima,Rio Branco\n", "La Paz~Lima Lima~Rio Branco"),
        ("La Paz\tLima, Peru\nLima, Peru\tQuito\n", "La Paz~Lima, Peru Lima, Peru~Quito"),
        ("sp|P1 sp|P2\nsp|P2 sp|P3\n", "sp|P1~sp|P2 sp|P2~sp|P3"),
        ("a,b c\nc d\nd e\n", "a,b~c c~d d~e"),
        ("a b {'x': 1, 'y': 2}\nb c {'x': 1, 'y': 2}\n", "a~b b~c"),
    ]);
}

#[test]
fn quotes_and_comments() {
    assert_reads(&[
        ("\"a, b\",c\nc,\"say \"\"hi\"\"\"\n", "a, b~c c~say \"hi\""),
        ("\"a b\" c\nc 5\"\n", "5\"~c a b~c"),
        ("a,b,\"two\nlines\"\nb,c,one\n", "a~b b~c"),
        ("C# F# # both .NET\nF# ML #older\n", "C#~F# F#~ML"),
        ("1,2 # first\n2,3 #second\n", "1~2 2~3"),
        ("Route #5,C#\nC#,x # note\n", "C#~Route #5 C#~x"),
        ("\"#a\" \"#b\"\n", "#a~#b"),
    ]);
    assert_refuses(&[
        ("a,b\nb,\"c\nc,d\n", "quote opened on line 2"),
        ("a b\n\"b c\n", "line 2: a quoted field is never closed"),
        ("a,b\n\"b\"x,c\n", "line 2: a quoted field is followed"),
        ("a,b\n\"b\nc\",d\n", "line break"),
    ]);
}

#[test]
fn headers_titles_and_index_columns_are_skipped_with_a_remark() {
    let numbers = [
        "Source,Target\n7,8\n8,9\n",
        "anything whatever\n7 8\n8 9\n",
        "My network\n\nfrom,to\n7,8\n8,9\n",
        "Contacts\n7 8\n8 9\n",
        "Survey of 2019;;\n;;\nwho;whom;days\n7;8;1\n8;9;2\n",
        ",0,1\n0,7,8\n1,8,9\n",
        ",a,b\n0,7,8\n1,8,9\n",
        "id,x,y\n50,7,8\n51,8,9\n",
        "weight,TARGET,source\n1,7,8\n1,8,9\n",
        "\"from\" \"to\"\n\"1\" 7 8\n\"2\" 8 9\n",
        "from to\n7 8 0.5\n8 9 0.5\n",
        "source,target\n7,8\nsource,target\n8,9\n",
        "#id\tGene A\tGene B\n1\t7\t8\n2\t8\t9\n",
        "source,interaction,target\n7,pp,8\n8,pp,9\n",
        "V1,V2\n7,8\n8,9\n",
        "\"1\" 7 8\n\"2\" 8 9\n",
        "Graphs\n7 8\n8 9\n",
    ];
    let names = [
        "from to\nann bo\nbo cy\n",
        "node_1,node_2\nann,bo\nbo,cy\n",
        "FromNodeId\tToNodeId\nann\tbo\nbo\tcy\n",
        "Official Symbol Interactor A\tOfficial Symbol Interactor B\nann\tbo\nbo\tcy\n",
        "who whom days\nann bo 3\nbo cy 4\n",
        "Friends at work\nsource target\nann bo\nbo cy\n",
        ",left,right\n0,ann,bo\n1,bo,cy\n",
        "1,ann,bo\n2,bo,cy\n",
    ];
    for (files, expected) in [(&numbers[..], "7~8 8~9"), (&names, "ann~bo bo~cy")] {
        for file in files {
            assert_eq!(read(file).summary(), expected, "{file:?}");
            assert!(!read(file).provenance.remarks.texts.is_empty(), "{file:?} was guessed in silence");
        }
    }
    let indexed: String =
        (0..12).map(|row| format!("{row} {} {}\n", row % 6, (row % 6 + 1 + row / 6) % 6)).collect();
    assert_eq!(read(indexed).graph.vertex_count(), 6);
}

#[test]
fn edges_that_only_look_like_headers_are_kept() {
    assert_reads(&[
        ("source target\ntarget sink\n", "sink~target source~target"),
        ("node1 node2\nnode3 node4\n", "node1~node2 node3~node4"),
        ("u v\nx y\n", "u~v x~y"),
        ("a b\nb c\n1 2\n2 3\n", "1~2 2~3 a~b b~c"),
        ("hub 1\n1 2\n2 3\n", "1~2 1~hub 2~3"),
        ("a b NA\nc d 0.5\n", "a~b c~d"),
        ("a b\nb c\nfrom to\n", "a~b b~c from~to"),
    ]);
}

#[test]
fn malformed_rows_are_refused_with_their_line() {
    assert_refuses(&[
        ("# c\n1 2\n\n3\n", "line 4: found only 1 field in \"3\""),
        ("a\nb c\n", "line 1"),
        ("La Paz,Lima\nLima,Quito\nRio Branco\n", "line 3"),
        ("La Paz\tLima\nLima\tSan Jose\nRio Branco\n", "line 3"),
        ("1 2\n3 #4\n", "double quotes"),
        ("1 2 3\n2 3\n3\n", "adjacency lists"),
    ]);
}

#[test]
fn suspicious_files_draw_a_warning() {
    assert_warns(&[
        ("99999 1e+05\n100000 7\n", "\"1e+05\" and \"100000\""),
        ("1.0 2.0\n2 3\n", "same number"),
        ("a 007\na 07\n", "same number"),
        ("(1, 2)\n(2, 3)\n", "open bracket"),
        ("1,2\n,3\n3,4\n", "empty end, first line 2"),
        ("a\tb\t1\nc\t\t1\n", "empty end, first line 2"),
        ("5,6\n#REF!,7\n", "missing value"),
        ("Z\u{fc}rich a\nZu\u{308}rich b\n", "two vertices"),
        ("source,weight\n5,0.5\n", "something else"),
        ("5 6 7 8\n6 7\n7 8 9\n", "adjacency lists"),
        ("a: b\nb: c\n", "adjacency lists"),
        ("a,b\nb,NA\n", "missing value"),
        ("5,6\n6,7\n7,8\n8,9\nTotal,4\n", "\"Total\""),
        ("ann likes bo\nbo likes cy\n", "--columns 1,3"),
        ("a b\n#tag b\n", "line 2 as a comment"),
        ("from,to\nLima, Peru,Quito\nQuito,Cali\n", "line 2 has more fields"),
        ("left right\na b\nb c\nc d\nd a\n", "--header"),
        ("# Nodes: 9 Edges: 30\n5 6\n", "cut off"),
        ("0 5 6\n1 6 7\n2 5 7\n", "--columns 2,3"),
        ("TP53 MDM2\nTp53 ATM\n", "letter case"),
        ("a,Store # 5\na,b\n", "line 1 lost the number"),
    ]);
    assert!(read("9007199254740993 x\n9007199254740992.0 x\n").provenance.remarks.texts.is_empty());
}

#[test]
fn options_override_every_guess() {
    let columns = |a, b| ReadOptions { columns: Some([a, b]), ..ReadOptions::default() };
    let named = |name: &str| Column::Name(name.into());
    let header = |header| ReadOptions { header: Some(header), ..ReadOptions::default() };
    let delimiter = |delimiter| ReadOptions { delimiter: Some(delimiter), ..ReadOptions::default() };
    let cases = [
        ("from,to,via\na,b,c\n", columns(Column::Index(2), Column::Index(0)), "a~c"),
        ("title\nx,y,z\na,b,c\n", columns(named("Z"), named("y")), "b~c"),
        ("# n p q\n1 a b\n", columns(named("p"), named("q")), "a~b"),
        ("from to\na b\n", header(false), "a~b from~to"),
        ("x y\na b\n", header(true), "a~b"),
        (
            "8 9\n1 2 3 4\n",
            ReadOptions { columns: Some([Column::Index(0), Column::Index(1)]), ..header(false) },
            "1~2 8~9",
        ),
        ("a,b c\n", delimiter(Delimiter::WhiteSpace), "a,b~c"),
        ("a b:c\n", delimiter(Delimiter::Byte(b':')), "a b~c"),
        (
            "0 1 1\n1 0 0\n1 0 0\n",
            ReadOptions { format: Some(Format::EdgeList), ..ReadOptions::default() },
            "0~1",
        ),
    ];
    for (file, options, expected) in cases {
        assert_eq!(read_with(file, &options).summary(), expected, "{file:?}");
    }
    let error = try_read("from,to\na,b\n", "graph", &columns(named("from"), named("via"))).unwrap_err();
    assert_eq!(error, "there is no column \"via\": the header has \"from\", \"to\"");
    assert!(
        try_read("1 2\n", "graph", &columns(Column::Index(0), Column::Index(5)))
            .unwrap_err()
            .contains("line 1")
    );
}
