//! Tests of the JSON layouts: node-link graphs as networkx, d3 and Cytoscape.js write them, and tables of records.
//!
//! Expected graphs are written as summaries: `a~b c` is the edge between a and b, and the isolated vertex c. The `read`
//! and `assert_` helpers are in `mod.rs`. They take a file's content, and most take pairs of that and the expected
//! summary or part of a message.

use super::*;

#[test]
fn every_layout_is_read_and_malformed_json_is_refused() {
    assert_reads_cleanly(&[
        (
            r#"{"nodes": [{"id": "a"}, {"id": "b"}, {"id": 7}], "links": [{"source": "a", "target": "b"}]}"#,
            "a~b 7",
        ),
        (r#"{"nodes": [{"id": 1}, {"id": 0}, {"id": 2}], "edges": [{"source": 0, "target": 2}]}"#, "0~2 1"),
        (
            r#"{"nodes": [{"id": "b"}, {"id": "a"}, {"id": "c"}], "links": [{"source": 0, "target": 2}]}"#,
            "b~c a",
        ),
        (r#"{"nodes": [{"name": "b"}, {"name": "a"}], "links": [{"source": 1, "target": 0}]}"#, "a~b"),
        (
            r#"{"nodes": [{"name": "b"}, {"name": "a"}], "links": [{"source": {"name": "a"}, "target": "b"}]}"#,
            "a~b",
        ),
        (r#"{"nodes": [{"id": "a"}, {"id": "b"}], "adjacency": [[{"id": "b"}], [{"id": "a"}]]}"#, "a~b"),
        (r#"{"graph": {"nodes": {"x": {"label": "a"}, "y": {"label": "b"}}, "edges": [["x", "y"]]}}"#, "a~b"),
        (r#"{"elements": {"nodes": [], "edges": [{"data": {"source": "a", "target": "b"}}]}}"#, "a~b"),
        (
            r#"[{"data": {"id": "c"}}, {"data": {"id": "a"}}, {"data": {"source": "a", "target": "c"}}]"#,
            "a~c",
        ),
        (
            "{\"w\": 1, \"to\": \"#b\", \"from\": \"a\"}\n{\"from\": \"a\", \"to\": \"c\\td\"}\n",
            "#b~a a~c\td",
        ),
        (r#"{"links": [{"source": "\"NaN", "target": "b", "w": NaN, "x": -Infinity}]}"#, "\"NaN~b"),
        ("[[5, 6],\n[6, 7]]\n", "5~6 6~7"),
        ("[a] [b]\n{c} [b]\n", "[a]~[b] [b]~{c}"),
    ]);
    assert_warns(&[(
        r#"{"nodes": [{"id": "a"}], "links": [{"source": "a", "target": "z"}]}"#,
        "no vertex has",
    )]);
    assert_refuses(&[
        (r#"{"nodes": [], "links": [{"source": 1}]}"#.to_owned(), "edge 1"),
        (r#"{"nodes": [], "links": [{"source": 1, "#.to_owned(), "cannot read the JSON"),
        (r#"{"graphs": [{"edges": []}, {"edges": []}]}"#.to_owned(), "several graphs"),
        ("[".repeat(100_000) + &"]".repeat(100_000), "cannot read the JSON"),
    ]);
}

#[test]
fn records_are_found_in_maps_and_under_any_key() {
    assert_reads(&[
        (r#"[{"source": "a", "target": "b", "data": {"id": 1}}]"#, "a~b"),
        (r#"{"e1": {"from": "a", "to": "b"}, "e2": {"from": "b", "to": "c"}}"#, "a~b b~c"),
        (r#"{"roads": [{"from": "a", "to": "b"}], "year": 2020}"#, "a~b"),
        (r#"{"edges": {"e1": {"from": "a", "to": "b", "km": 4}}}"#, "a~b"),
        (r#"{"edges": [[1, 2, 3, 4], [2, 3, 4, 5]]}"#, "1~2 2~3 3~4 4~5"),
        ("[[1, 2, 3, 4], [2, 3, 4, 5]]", "1~2 2~3 3~4 4~5"),
        (
            r#"{"nodes": [{"name": 2}, {"name": 0}, {"name": 1}], "links": [{"source": 0, "target": 1}]}"#,
            "0~1 2",
        ),
    ]);
    let two = r#"{"roads": [{"from": "a", "to": "b"}], "rails": [{"from": "c", "to": "d"}]}"#;
    assert_eq!(
        read_with(two, &ReadOptions { member: Some("rails".into()), ..ReadOptions::default() }).summary(),
        "c~d"
    );
    assert_refuses(&[
        (two, "--member"),
        (r#"{"from": {"0": "a", "1": "b"}, "to": {"0": "b", "1": "c"}}"#, "no \"edges\""),
        (r#"{"a": {"a": 0, "b": 1}, "b": {"a": 1, "b": 0}}"#, "no \"edges\""),
    ]);
}

#[test]
fn graphology_declares_undirected_edges() {
    let arcs = |file: &str| {
        read_with(file, &ReadOptions { directed: true, ..ReadOptions::default() }).has_remark("both arcs")
    };
    assert!(arcs(r#"{"options": {"type": "undirected"}, "edges": [{"source": "a", "target": "b"}]}"#));
    assert!(arcs(
        r#"{"options": {"type": "mixed"}, "edges": [{"source": "a", "target": "b", "undirected": true}]}"#
    ));
    assert!(!arcs(r#"{"options": {"type": "directed"}, "edges": [{"source": "a", "target": "b"}]}"#));
}

#[test]
fn parallel_edges_in_adjacency_lists_are_summed_once() {
    let file = r#"{"nodes": [{"id": "a"}, {"id": "b"}],
        "adjacency": [[{"id": "b", "w": 1}, {"id": "b", "w": 2}], [{"id": "a", "w": 2}, {"id": "a", "w": 1}]]}"#;
    let options = ReadOptions {
        combine: Some(crate::input::Combine::Sum),
        edge_filters: vec!["w=3".into()],
        ..ReadOptions::default()
    };
    assert_eq!(read_with(file, &options).summary(), "a~b");
}

#[test]
fn a_rare_key_is_kept_if_an_option_names_it() {
    let file = String::from_iter(
        (0..400).map(|v| format!("{{\"from\": {v}, \"to\": {}, \"k{v}\": \"on\"}}\n", v + 1)),
    );
    let reading =
        read_with(file, &ReadOptions { edge_filters: vec!["k399=on".into()], ..ReadOptions::default() });
    assert!(reading.graph.edge_count() == 1 && reading.has_remark("left out 145 keys"));
}
