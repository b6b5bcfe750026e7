//! Values that mean what their authors meant, and repeated rows.

use super::*;
use crate::input::Combine;

fn testing(tests: &[&str]) -> Options {
    Options { tests: tests.iter().map(|&test| test.into()).collect(), ..Options::default() }
}

/// The edges that are kept, and the warnings.
fn kept(file: &str, options: &Options) -> (String, Vec<String>) {
    let reading = read_with(file, options);
    let edges =
        Vec::from_iter(reading.summary().split(' ').filter(|edge| edge.contains('~')).map(String::from));
    (edges.join(" "), reading.provenance.remarks.warnings)
}

fn colors(file: &str, options: Options) -> (Vec<String>, Reading) {
    let reading = read_with(
        file,
        &Options { edge_colors: options.edge_colors.clone().or(Some("k".into())), ..options },
    );
    (reading.graph.colors().palette.edges.clone().unwrap(), reading)
}

#[test]
fn cells_compare_by_their_type() {
    let file = "from,to,t,ok,day\na,b,9007199254740993,TRUE,2020-06-01T00:00:00Z\nb,c,9007199254740992,0,2020-06-01 10:00\nc,d,-1,yes,NA\n";
    for (test, edges) in [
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
        assert_eq!(kept(file, &testing(&[test])), (edges.into(), Vec::new()), "{test}");
    }
}

#[test]
fn a_test_that_is_probably_a_slip_draws_a_warning() {
    let file = format!(
        "from,to,kind\n{}b,c,chemical\nc,d,a=b\n",
        String::from_iter((0..30).map(|nth| format!("a,v{nth},gap\n")))
    );
    for (test, warning, is_strict) in [
        ("kind!='gap'", "one is \"gap\"", true),
        ("kind in gap,Chemical", "one is \"chemical\"", true),
        ("kind==gap or kind==x", "one comparison", true),
        ("kind=chemicl", "is that meant", false),
    ] {
        assert!(kept(&file, &testing(&[test])).1[0].contains(warning), "{test}");
        assert_eq!(
            try_read(&file, "slip", &Options { strict: true, ..testing(&[test]) }).is_err(),
            is_strict
        );
    }
    for test in ["kind!=NA", "kind=a=b", "kind=gap", "kind!=map"] {
        assert_eq!(kept(&file, &testing(&[test])).1, [""; 0], "{test}");
    }
}

#[test]
fn repeated_rows_combine_after_the_tests_of_text() {
    let file = "from,to,kind,k\na,b,x,0.1\nb,a,x,0.2\na,b,y,9\nb,c,x,-4\nb,c,x,1\n";
    for (rule, directed, expected) in [
        (Combine::Sum, false, &["-3", "0.3"][..]),
        (Combine::Mean, false, &["-1.5", "0.15"]),
        (Combine::Min, false, &["-4", "0.1"]),
        (Combine::Max, true, &["0.1", "0.2", "1"]),
    ] {
        assert_eq!(
            colors(file, Options { combine: Some(rule), directed, ..testing(&["kind=x"]) }).0,
            expected
        );
    }
    let summed = |tests| Options { combine: Some(Combine::Sum), ..testing(tests) };
    assert_eq!(kept(file, &summed(&["k>9.2"])).0, "a~b");
    assert_eq!(kept("0 2 0\n2 0 3\n0 3 0\n", &summed(&["weight>=3"])).0, "2~3");
    assert_eq!(kept("0 2 0\n1 0 2\n0 0 0\n", &summed(&["weight>=3"])).0, "1~2");
    let both_ways = "*Vertices 2\n*Edges\n1 2 1\n*Arcs\n2 1 5\n";
    let options = Options { directed: true, edge_colors: Some("weight".into()), ..summed(&[]) };
    assert_eq!(colors(both_ways, options).0, ["1", "6"]);
}

#[test]
fn colours_are_one_if_their_type_says_so() {
    let gml = "graph [ edge [ source 1 target 2 k 1.0 ] edge [ source 2 target 3 k 1 ] edge [ source 3 target 4 k 2.0 ] ]";
    let graphml = r#"<graphml><key id="k" for="edge" attr.name="k" attr.type="boolean"/><graph>
        <edge source="1" target="2"><data key="k">True</data></edge><edge source="2" target="3"><data key="k">true</data></edge></graph></graphml>"#;
    let json = r#"{"links": [{"source": 1, "target": 2, "k": 1.0}, {"source": 2, "target": 3, "k": 1}]}"#;
    let table = "from,to,k\na,b,1\nb,c,1.0\n";
    for (file, expected) in
        [(gml, &["1", "2.0"][..]), (graphml, &["True"]), (json, &["1"]), (table, &["1", "1.0"])]
    {
        assert_eq!(colors(file, Options::default()).0, expected);
    }
    for (rows, remark, warnings) in [
        ("a,b,Gap\nb,c,gap\n", "letter case", 1),
        ("a,b,x\nb,a,y\n", "1 edge had several colours", 0),
        ("a,b,x|y\n", "holds a |", 0),
        ("a,b,x|y\nb,c,x\nc,b,y\n", "holds a |", 1),
    ] {
        let (_, reading) = colors(&format!("from,to,k\n{rows}"), Options::default());
        assert!(reading.says(remark) && reading.provenance.remarks.warnings.len() == warnings, "{rows}");
    }
}

#[test]
fn attributes_follow_their_specifications() {
    let gexf = |values: &str| {
        format!(
            r#"<gexf><graph><edge source="a" target="b" weight="1"><attvalues>{values}</attvalues></edge></graph></gexf>"#
        )
    };
    let (once, again) =
        (r#"<attvalue for="weight" value="9"/>"#, r#"<attvalue for="weight" value="2" start="5"/>"#);
    let complex = "%%MatrixMarket matrix coordinate complex general\n3 3 2\n1 2 3 4\n2 3 4 0\n";
    for (file, test, edges, warnings) in [
        (&gexf(once)[..], "weight>5", "a~b", 0),
        (&gexf(&format!("{once}{again}")), "weight>5", "a~b", 1),
        ("graph [ edge [ source 1 target 2 w 7 w 1 ] ]", "w>5", "1~2", 1),
        ("graph [ edge [ source 1 target 2 w \"_networkx_list_start\" w 7 ] ]", "w>5", "1~2", 0),
        (complex, "abs(weight)>4.5", "1~2", 0),
        (complex, "weight>3.5", "2~3", 1),
    ] {
        let (found, said) = kept(file, &testing(&[test]));
        assert_eq!((&found[..], said.len()), (edges, warnings), "{file}");
    }
    assert_clean(&[("graph [ node [ id 1 label \"A&B &uuml;&#65;&amp;&yuml;\" ] ]", "A&B üA&ÿ")]);

    let project =
        "*Network a\n*Vertices 2\n*Partition age\n*Vertices 2\n1\n9999998\n*Network b\n*Vertices 2\n";
    let ages = |member: &str| {
        let options =
            Options { member: Some(member.into()), vertex_colors: Some("age".into()), ..Options::default() };
        try_read(project, "project", &options)
            .map(|reading| reading.graph.colors().palette.vertices.clone().unwrap())
    };
    assert!(ages("a").unwrap() == ["1", "?"] && ages("b").is_err());
    assert_clean(&[
        ("*Vertices 3\n*Bipartite 3\n1 3 0.5\n2 3\n", "1~3 2~3"),
        ("*Vertices 3\n*Intra\n7 1 2 1\n*Inter\n7 3 1 1\n*Multilayer\n7 2 8 3 1\n", "1~2 2~3"),
    ]);
}
