//! The dialects of JSON, and LAD.

use super::*;

#[test]
fn graphs_and_records() {
    assert_clean(&[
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
fn lad_is_told_from_an_edge_list_under_a_count() {
    assert_clean(&[("4\n2 1 2\n2 0 2\n2 0 1\n0\n", "0~1 0~2 1~2 3"), ("3\n1 0\n1 2\n1 2\n", "0~1 1~2")]);
    let by_name =
        |file: &str, name| try_read(file, name, &Options::default()).map(|reading| reading.summary());
    assert_eq!(by_name("2\n1 1\n1 0\n", "a.lad").unwrap(), "0~1");
    assert!(by_name("2\n2 1\n", "a.lad").unwrap_err().contains("cut off"));
    assert_eq!(by_name("who,first,second\n1,2,3\n2,3,\n4,,\n", "a.adjlist").unwrap(), "1~2 1~3 2~3 4");
}
