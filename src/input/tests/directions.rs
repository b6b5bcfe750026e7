//! Tests of reading with the `directed` option: each format's arcs keep their direction, and an edge that the file
//! calls undirected gives both arcs.
//!
//! Expected arcs are written as `2>1`, from 2 to 1. The `read` and `read_with` helpers are in `mod.rs`.

use super::*;

/// Reads `file` as directed and returns its arcs. Also asserts that an undirected reading has the same edges.
fn arcs(file: &str) -> String {
    let reading = read_with(file, &ReadOptions { directed: true, ..ReadOptions::default() });
    assert_eq!(reading.summary(), read(file).summary(), "directions changed the edges of {file:?}");
    let label = |vertex| reading.graph.labels().get(vertex);
    reading.graph.pairs().map(|[u, v]| format!("{}>{}", label(u), label(v))).collect::<Vec<_>>().join(" ")
}

/// Most files have the arcs 2>1 and 2>3, of which none (`one_way`), the second (`mixed`) or `both` are undirected.
#[test]
fn every_format_keeps_its_directions() {
    let (one_way, mixed, both) = ("2>1 2>3", "2>1 2>3 3>2", "1>2 2>1 2>3 3>2");
    let xml = |open: &str, second: &str, close: &str| {
        format!(r#"{open}<edge source="2" target="1"/><edge source="2" target="3" {second}/>{close}"#)
    };
    let graphml = |default: &str, second| {
        xml(&format!(r#"<graphml><graph edgedefault="{default}">"#), second, "</graph></graphml>")
    };
    let gexf = |default: &str, second| {
        xml(&format!("<gexf><graph {default}><edges>"), second, "</edges></graph></gexf>")
    };
    let gml = |last: &str| format!("graph [ edge [ source 2 target 1 ] edge [ source 2 target 3 ] {last} ]");
    let leda = |direction: &str| {
        format!(
            "LEDA.GRAPH\nvoid\nvoid\n{direction}\n3\n|{{}}|\n|{{}}|\n|{{}}|\n2\n2 1 0 |{{}}|\n2 3 0 |{{}}|\n"
        )
    };
    let matrix_market =
        |symmetry: &str| format!("%%MatrixMarket matrix coordinate pattern {symmetry}\n3 3 2\n2 1\n2 3\n");
    for (file, expected) in [
        ("2 1\n2 3\n3 2\n2 1\n1 1\n", mixed),
        ("target,source\n1,2\n3,2\n", one_way),
        ("# Undirected graph: x\n2 1\n2 3\n", both),
        ("% asym unweighted\n2 1\n2 3\n", one_way),
        ("% sym unweighted\n2 1\n2 3\n", both),
        (&matrix_market("general"), one_way),
        (&matrix_market("symmetric"), both),
        ("%%MatrixMarket matrix array integer general\n3 3\n0 1 0 0 0 0 0 1 0\n", one_way),
        ("%%MatrixMarket matrix array integer symmetric\n3 3\n0 1 0 0 1 0\n", both),
        ("0 0 0\n1 0 1\n0 1 0\n", mixed),
        ("p sp 3 2\na 2 1 7\na 2 3 7\n", one_way),
        ("p edge 3 2\ne 2 1\ne 2 3\n", both),
        ("3 2\n2\n1 3\n2\n", both),
        ("3 3 0\n\n1 3\n2\n", mixed),
        ("*Vertices 3\n*Arcs\n2 1\n*Edges\n2 3\n", mixed),
        ("*Vertices 3\n*Edgeslist\n3 2\n*Arcslist\n2 1\n", mixed),
        (&leda("-1"), one_way),
        (&leda("-2"), both),
        ("2 pd 1\n2 <-> 3\n", mixed),
        (&graphml("directed", r#"directed="false""#), mixed),
        (&graphml("undirected", ""), both),
        (&gexf(r#"defaultedgetype="directed""#, r#"type="mutual""#), mixed),
        (&gexf("", ""), both),
        (&xml(r#"<graph directed="1">"#, r#"cy:directed="0""#, "</graph>"), mixed),
        (&gml("directed 1"), one_way),
        (&gml(""), both),
        ("t 3 2\nv 1 0\nv 2 0\nv 3 0\ne 2 1\ne 2 3\n", one_way),
        ("&BX?\n", "0>1 0>2 1>2"),
        ("Bg\n", "0>1 1>0 1>2 2>1"),
    ] {
        assert_eq!(arcs(file), expected, "{file:?}");
    }
}

#[test]
fn only_an_arc_given_twice_is_a_repeat() {
    let repeats = |file: &str| {
        read_with(file, &ReadOptions { directed: true, ..ReadOptions::default() }).provenance.merged.repeats
    };
    assert_eq!(["5 6\n6 5\n", "5 6\n6 5\n5 6\n", "p edge 2 2\ne 1 2\ne 1 2\n"].map(repeats), [0, 1, 1]);
}
