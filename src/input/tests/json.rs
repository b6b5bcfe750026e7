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
