//! Tests of tables and matrices that can be parsed as they stand, but whose authors meant something else.
//!
//! Expected graphs are written as summaries: `a~b c` is the edge between a and b, and the isolated vertex c. The `read`
//! and `assert_` helpers are in `mod.rs`.

use super::*;
use crate::input::Format;

/// Returns `header` above `count` rows, which `row` formats from their index and a seeded generator.
fn table(header: &str, count: usize, row: impl Fn(usize, &mut fastrand::Rng) -> String) -> String {
    let mut random = fastrand::Rng::with_seed(1);
    header.to_owned() + &String::from_iter((0..count).map(|index| row(index, &mut random) + "\n"))
}

fn passes_strict(file: &str) -> bool {
    try_read(file, "graph", &ReadOptions { strict: true, ..ReadOptions::default() }).is_ok()
}

#[test]
fn a_header_does_not_hide_a_graph_of_loops() {
    let file = table("payer,payee,start,end\n", 40, |day, random| {
        format!("p{},p{},{day},{day}", random.u8(..9), random.u8(..9))
    });
    assert_warns(&[(&file, "40 of the 40 rows are loops")]);
    assert!(!passes_strict(&file));
}

#[test]
fn two_id_spaces_draw_advice() {
    let pair = |_, random: &mut fastrand::Rng| format!("{},{}", random.u8(..60), random.u8(..30));
    for header in ["recipe_id,spice_id\n", ""] {
        let file = table(header, 400, pair);
        assert_warns(&[(&file, "--bipartite")]);
        assert!(passes_strict(&file));
        let bipartite = read_with(&file, &ReadOptions { bipartite: true, ..ReadOptions::default() });
        assert_eq!(bipartite.provenance.remarks.warning_texts, [""; 0]);
    }
    let friends = table("user_id,friend_id\n", 400, |index, random| {
        format!("{},{}", index % 60, (index + random.usize(1..60)) % 60)
    });
    let numbered_apart =
        table("user_id,movie_id\n", 400, |_, random| format!("{},{}", random.u8(..10), random.u8(10..90)));
    for file in [friends, numbered_apart] {
        assert_eq!(read(file).provenance.remarks.warning_texts, [""; 0]);
    }
}

#[test]
fn rows_with_the_label_zero_draw_advice_wherever_they_stand() {
    let mixed = table("drug,protein,label\n", 100, |index, random| {
        format!("d{},p{},{}", random.u8(..), random.u8(..), index % 2)
    });
    let last = table("drug,protein,label\n", 2000, |index, random| {
        format!("d{},p{},{}", random.u8(..), random.u8(..), u8::from(index < 1000))
    });
    for file in [mixed, last] {
        assert_warns(&[(&file, "--where 'label!=0'")]);
        assert!(passes_strict(&file));
        let filtered = ReadOptions { edge_filters: vec!["label!=0".into()], ..ReadOptions::default() };
        assert_eq!(read_with(&file, &filtered).provenance.remarks.warning_texts, [""; 0]);
    }
}

#[test]
fn triples_with_many_relations_recommend_the_outer_columns() {
    let file = table("", 900, |_, random| {
        format!("E{}\tR{}\tE{}", random.u16(..300), random.u16(..200), random.u16(..300))
    });
    assert_warns(&[(file, "--columns 1,3 would")]);
}

#[test]
fn unusual_headers_are_recognised() {
    assert_reads_cleanly(&[(",,km\na,b,5\nb,c,7\n", "a~b b~c"), ("0,1,2\na,b,5\nb,c,7\n", "a~b b~c")]);
    let half_known = table("clause\ttarget\n", 12, |index, _| format!("c{}\tt{}", index % 3, index % 4));
    assert_eq!(read(half_known).graph.vertex_count(), 7);
    assert_reads_cleanly(&[("#drug\tgene\na\tb\n#drug\tgene\nb\tc\n", "a~b b~c")]);
}

#[test]
fn a_numbered_header_above_numbers_draws_advice() {
    let far_ids = |index: usize, _: &mut fastrand::Rng| format!("{},{}", 100 + index % 7, 200 + index % 9);
    let decimals = |index: usize, _: &mut fastrand::Rng| format!("{index},{},0.{index}1", index + 1);
    for file in [table("0,1\n", 30, far_ids), table("0,1,2\n", 30, decimals)] {
        assert_warns(&[(&file, "pandas names columns so")]);
        assert!(passes_strict(&file));
    }
    let path = table("0,1,2\n", 30, |index, _| format!("{},{},{}", index + 1, index + 2, index % 3));
    assert_eq!(read(path).provenance.remarks.warning_texts, [""; 0]);
}

#[test]
fn a_delimiter_that_gives_a_likelier_graph_draws_advice() {
    let counted =
        table("", 200, |_, random| format!("p{} p{}\t{}", random.u8(..60), random.u8(..60), random.u8(1..9)));
    let annotated = table("", 200, |_, random| {
        format!("p{},p{},{};{}", random.u8(..60), random.u8(..60), random.u8(..), random.u8(..9))
    });
    for (file, advice) in [(&counted, "splitting at white space"), (&annotated, "splitting at comma")] {
        assert_warns(&[(file, advice)]);
        assert!(passes_strict(file));
        let delimiter = read(file).provenance.layout.map(|layout| layout.delimiter);
        assert!(!read_with(file, &ReadOptions { delimiter, ..ReadOptions::default() }).has_remark(advice));
    }
    // Pairs of words are labels if they recur at both ends, though their single words do too.
    let word_pairs = table("", 400, |_, random| {
        let [first, second] = [(); 2].map(|()| random.u8(..40));
        format!("w{first} w{}\tw{second} w{}", first + 1, second + 1)
    });
    assert_eq!(read(word_pairs).provenance.remarks.warning_texts, [""; 0]);
}

#[test]
fn a_row_with_an_empty_endpoint_is_skipped_unless_it_is_cut_short() {
    let tree = "child,parent,depth\nroot,,0\na,root,1\nb,a,2\nstray,,0\nc,a,2\n";
    assert_reads(&[(tree, "a~b a~c a~root"), ("id,parent,w\n1,,0\n2,1,5\n3,1,5\n", "1~2 1~3")]);
    assert_warns(&[(tree, "2 rows with an empty end, first line 2")]);
    assert_refuses(&[("from,to,w\na,b,1\nb,c,1\nc,", "cut short"), ("from,to\na,\nb,\nb,c\n", "most rows")]);
}

#[test]
fn matrices_may_have_markers_and_numeric_names() {
    let markers = ",a,b,c\na,NA,1,NA\nb,1,NA,2\nc,NA,2,NA\n";
    assert_reads(&[(markers, "a~b b~c")]);
    assert_warns(&[(markers, "no zeros")]);
    assert_reads_cleanly(&[
        (",a,b,c\na,*,1,0\nb,1,*,1\nc,0,1,*\n", "a~b b~c"),
        ("9,7,30,4,5\n0,1,0,0,0\n1,0,0,0,0\n0,0,0,1,1\n0,0,1,0,0\n0,0,1,0,0\n", "4~30 5~30 7~9"),
        (",,2,5,9\n2,Ann,0,1,0\n5,Bo,1,0,1\n9,Cy,0,1,0\n", "2~5 5~9"),
    ]);
}

#[test]
fn totals_and_fillers_in_a_matrix_are_named() {
    let totals = ",x,y,z,All\na,1,0,2,3\nb,0,0,4,4\nc,5,1,0,6\nd,0,2,0,2\n";
    let as_matrix = ReadOptions { format: Some(Format::Matrix), ..ReadOptions::default() };
    assert!(read_with(totals, &as_matrix).has_remark("the column \"All\""));
    assert!(read_with(",x,y,z\na,1,0,2\nb,0,0,4\nTotal,1,0,6\n", &as_matrix).has_remark("holds totals"));
    let fillers = "-1,2.5,-1,-1\n2.5,-1,3,-1\n-1,3,-1,-1\n-1,-1,-1,-1\n";
    assert!(read_with(fillers, &as_matrix).has_remark("the cells with -1"));
}

#[test]
fn a_date_is_never_ordered_against_other_text() {
    let filtered = |file: &str, tests: &[&str]| {
        let options = ReadOptions {
            edge_filters: tests.iter().map(|&test| test.into()).collect(),
            ..ReadOptions::default()
        };
        try_read(format!("from,to,day\n{file}"), "graph", &options).map(|reading| reading.graph.edge_count())
    };
    for test in ["day<=2020-06-01", "day=2019-01-03", "day<\"1/6/2020\""] {
        assert!(filtered("a,b,3/1/2019\n", &[test]).unwrap_err().contains("date"), "{test}");
    }
    let file = "a,b,2019-01-03\nb,c,unknown\nc,d,2021-01-01\nd,e,NA\n";
    assert!(filtered(file, &["day<=2020-06-01"]).unwrap_err().contains("\"unknown\""));
    assert_eq!(filtered(file, &["day<=2020-06-01", "day!=unknown"]), Ok(1));
    assert_eq!(filtered(file, &["day!=2021-01-01"]), Ok(3));
}

#[test]
fn a_cell_of_another_type_is_unequal_with_a_warning() {
    for (cell, test, warns) in [
        ("active", "v=true", true),
        ("43983", "v=2020-06-01", true),
        ("n", "v=true", false),
        ("NA", "v=true", false),
    ] {
        let options = ReadOptions { edge_filters: vec![test.into()], ..ReadOptions::default() };
        let reading = read_with(format!("from,to,v\na,b,{cell}\n"), &options);
        assert_eq!(
            (reading.graph.edge_count(), reading.has_remark("counts as unequal")),
            (0, warns),
            "{cell}"
        );
    }
}
