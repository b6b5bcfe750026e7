//! Tests of how attributes are interpreted: as numbers, truth values, dates or text in `--where` filters, as colours,
//! and when `--combine` merges the numbers in the repeated rows of one edge.
//!
//! Expected graphs are written as summaries: `a~b c` is the edge between a and b, and the isolated vertex c. The `read`
//! and `assert_` helpers are in `mod.rs`. They take a file's content, and most take pairs of that and the expected
//! summary or part of a message.

use super::*;
use crate::input::Combine;

/// Returns the options for one `--where` flag for each of the `filters`.
fn with_filters(filters: &[&str]) -> ReadOptions {
    ReadOptions {
        edge_filters: filters.iter().map(|&filter| filter.into()).collect(),
        ..ReadOptions::default()
    }
}

/// Reads `file`, and returns its summary without the isolated vertices, and its warnings.
fn edges_and_warnings(file: &str, options: &ReadOptions) -> (String, Vec<String>) {
    let reading = read_with(file, options);
    let edges =
        Vec::from_iter(reading.summary().split(' ').filter(|edge| edge.contains('~')).map(String::from));
    (edges.join(" "), reading.provenance.remarks.warning_texts)
}

/// Reads `file` with its edges coloured by the attribute `k`, unless `options` names another. Returns the names of the
/// colours, and the whole reading.
fn edge_palette(file: &str, options: ReadOptions) -> (Vec<String>, LoadedGraph) {
    let reading = read_with(
        file,
        &ReadOptions { edge_colors: options.edge_colors.clone().or(Some("k".into())), ..options },
    );
    (reading.graph.colors().palette.edges.clone().unwrap(), reading)
}

#[test]
fn cells_compare_by_their_type() {
    let file = "from,to,t,ok,day\na,b,9007199254740993,TRUE,2020-06-01T00:00:00Z\nb,c,9007199254740992,0,2020-06-01 10:00\nc,d,-1,yes,NA\n";
    for (filter, edges) in [
        ("t=9007199254740993", "a~b"),
        ("abs(t)<9007199254740993", "b~c c~d"),
        ("t in -1, 9007199254740992", "b~c c~d"),
        ("ok=true", "a~b c~d"),
        ("ok!=False", "a~b c~d"),
        ("ok in \"TRUE\",0", "a~b b~c"),
        ("day=2020-06-01", "a~b"),
        ("day>\"2020-06-01\"", "b~c"),
        ("day>=\"2020\"", "a~b b~c"),
    ] {
        assert_eq!(
            edges_and_warnings(file, &with_filters(&[filter])),
            (edges.into(), Vec::new()),
            "{filter}"
        );
    }
}

#[test]
fn a_filter_with_a_likely_typo_draws_a_warning() {
    let file = format!(
        "from,to,kind\n{}b,c,chemical\nc,d,a=b\n",
        String::from_iter((0..30).map(|index| format!("a,v{index},gap\n")))
    );
    for (filter, warning, is_strict) in [
        ("kind!='gap'", "one is \"gap\"", true),
        ("kind in gap,Chemical", "one is \"chemical\"", true),
        ("kind==gap or kind==x", "one comparison", true),
        ("kind=chemicl", "is that meant", false),
    ] {
        assert!(edges_and_warnings(&file, &with_filters(&[filter])).1[0].contains(warning), "{filter}");
        assert_eq!(
            try_read(&file, "slip", &ReadOptions { strict: true, ..with_filters(&[filter]) }).is_err(),
            is_strict
        );
    }
    for filter in ["kind!=NA", "kind=a=b", "kind=gap", "kind!=map"] {
        assert_eq!(edges_and_warnings(&file, &with_filters(&[filter])).1, [""; 0], "{filter}");
    }
}

#[test]
fn repeated_rows_combine_after_the_text_filters() {
    let file = "from,to,kind,k\na,b,x,0.1\nb,a,x,0.2\na,b,y,9\nb,c,x,-4\nb,c,x,1\n";
    for (rule, directed, expected) in [
        (Combine::Sum, false, &["-3", "0.3"][..]),
        (Combine::Mean, false, &["-1.5", "0.15"]),
        (Combine::Min, false, &["-4", "0.1"]),
        (Combine::Max, true, &["0.1", "0.2", "1"]),
    ] {
        assert_eq!(
            edge_palette(file, ReadOptions { combine: Some(rule), directed, ..with_filters(&["kind=x"]) }).0,
            expected
        );
    }
    let summed = |filters| ReadOptions { combine: Some(Combine::Sum), ..with_filters(filters) };
    assert_eq!(edges_and_warnings(file, &summed(&["k>9.2"])).0, "a~b");
    assert_eq!(edges_and_warnings("0 2 0\n2 0 3\n0 3 0\n", &summed(&["weight>=3"])).0, "2~3");
    assert_eq!(edges_and_warnings("0 2 0\n1 0 2\n0 0 0\n", &summed(&["weight>=3"])).0, "1~2");
    let both_ways = "*Vertices 2\n*Edges\n1 2 1\n*Arcs\n2 1 5\n";
    let options = ReadOptions { directed: true, edge_colors: Some("weight".into()), ..summed(&[]) };
    assert_eq!(edge_palette(both_ways, options).0, ["1", "6"]);
}

#[test]
fn equal_values_are_one_color_only_if_the_format_types_them() {
    let gml = "graph [ edge [ source 1 target 2 k 1.0 ] edge [ source 2 target 3 k 1 ] edge [ source 3 target 4 k 2.0 ] ]";
    let graphml = r#"<graphml><key id="k" for="edge" attr.name="k" attr.type="boolean"/><graph>
        <edge source="1" target="2"><data key="k">True</data></edge><edge source="2" target="3"><data key="k">true</data></edge></graph></graphml>"#;
    let json = r#"{"links": [{"source": 1, "target": 2, "k": 1.0}, {"source": 2, "target": 3, "k": 1}]}"#;
    let table = "from,to,k\na,b,1\nb,c,1.0\n";
    for (file, expected) in
        [(gml, &["1", "2.0"][..]), (graphml, &["True"]), (json, &["1"]), (table, &["1", "1.0"])]
    {
        assert_eq!(edge_palette(file, ReadOptions::default()).0, expected);
    }
    for (rows, remark, warnings) in [
        ("a,b,Gap\nb,c,gap\n", "letter case", 1),
        ("a,b,x\nb,a,y\n", "1 edge had several colours", 0),
        ("a,b,x|y\n", "holds a |", 0),
        ("a,b,x|y\nb,c,x\nc,b,y\n", "holds a |", 1),
    ] {
        let (_, reading) = edge_palette(&format!("from,to,k\n{rows}"), ReadOptions::default());
        assert!(
            reading.has_remark(remark) && reading.provenance.remarks.warning_texts.len() == warnings,
            "{rows}"
        );
    }
}

#[test]
fn repeated_complex_and_format_specific_attributes() {
    let gexf = |values: &str| {
        format!(
            r#"<gexf><graph><edge source="a" target="b" weight="1"><attvalues>{values}</attvalues></edge></graph></gexf>"#
        )
    };
    let (once, again) =
        (r#"<attvalue for="weight" value="9"/>"#, r#"<attvalue for="weight" value="2" start="5"/>"#);
    let complex = "%%MatrixMarket matrix coordinate complex general\n3 3 2\n1 2 3 4\n2 3 4 0\n";
    for (file, filter, edges, warnings) in [
        (&gexf(once)[..], "weight>5", "a~b", 0),
        (&gexf(&format!("{once}{again}")), "weight>5", "a~b", 1),
        ("graph [ edge [ source 1 target 2 w 7 w 1 ] ]", "w>5", "1~2", 1),
        ("graph [ edge [ source 1 target 2 w \"_networkx_list_start\" w 7 ] ]", "w>5", "1~2", 0),
        (complex, "abs(weight)>4.5", "1~2", 0),
        (complex, "weight>3.5", "2~3", 1),
        ("%%MatrixMarket matrix array complex general\n2 2\n0 0 9 0\n1 0 0 0\n", "weight>5", "1~2", 0),
    ] {
        let (found, found_warnings) = edges_and_warnings(file, &with_filters(&[filter]));
        assert_eq!((&found[..], found_warnings.len()), (edges, warnings), "{file}");
    }
    assert_reads_cleanly(&[("graph [ node [ id 1 label \"A&B &uuml;&#65;&amp;&yuml;\" ] ]", "A&B üA&ÿ")]);

    let project =
        "*Network a\n*Vertices 2\n*Partition age\n*Vertices 2\n1\n9999998\n*Network b\n*Vertices 2\n";
    let ages = |member: &str| {
        let options = ReadOptions {
            member: Some(member.into()),
            vertex_colors: Some("age".into()),
            ..ReadOptions::default()
        };
        try_read(project, "project", &options)
            .map(|reading| reading.graph.colors().palette.vertices.clone().unwrap())
    };
    assert!(ages("a").unwrap() == ["1", "?"] && ages("b").is_err());
    assert_reads_cleanly(&[
        ("*Vertices 3\n*Bipartite 3\n1 3 0.5\n2 3\n", "1~3 2~3"),
        ("*Vertices 3\n*Intra\n7 1 2 1\n*Inter\n7 3 1 1\n*Multilayer\n7 2 8 3 1\n", "1~2 2~3"),
    ]);
}
