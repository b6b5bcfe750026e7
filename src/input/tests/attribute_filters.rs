//! Tests of `--where`, which keeps the edges whose attributes pass a filter such as `weight>2`, in every format that
//! has edge attributes. An attribute is given by its name, or by its column from 1. A dropped edge leaves its vertices.
//!
//! Expected graphs are written as summaries: `a~b c` is the edge between a and b, and the isolated vertex c. The `read`
//! and `assert_` helpers are in `mod.rs`. They take a file's content, and most take pairs of that and the expected
//! summary or part of a message.

use super::*;

/// Returns the options for one `--where` flag for each of the `filters`.
fn with_filters(filters: &[&str]) -> ReadOptions {
    ReadOptions {
        edge_filters: filters.iter().map(|&filter| filter.into()).collect(),
        ..ReadOptions::default()
    }
}

/// Every file has the edges 1~2 and 2~3, and its filter keeps only the first.
#[test]
fn every_format_exposes_its_edge_attributes() {
    let xml = |keys: &str, edges: [&str; 2]| {
        format!(
            "{keys}<edge source='1' target='2'>{}</edge><edge source='2' target='3'>{}</edge>",
            edges[0], edges[1]
        )
    };
    let gexf = "<attributes class='edge'><attribute id='0' title='w'><default>1</default></attribute></attributes><edges>";
    for (file, filter) in [
        ("1 2 5\n2 3 1\n".to_owned(), "weight>2"),
        ("1 2 -5\n2 3 1\n".into(), "abs(3)>=5"),
        ("1 2 -5\n2 3 0\n".into(), "sign(3)=neg"),
        ("from;to;Score\n1;2;2,500\n2;3;1,5\n".into(), "score > 2"),
        ("# u v p\n1 2 1e-9\n2 3 0.5\n".into(), "p<0.05"),
        ("from,to,a>b\n1,2,1\n2,3,1.0\n".into(), "\"a>b\"=\"1\""),
        ("\"from\" \"to\" \"w\"\n\"1\" 1 2 5\n\"2\" 2 3 1\n".into(), "w==5"),
        ("1 2 {'at': (1, 2), 'kind': 'a, b', 'w': np.float64(5.0)}\n2 3 {'w': 1}\n".into(), "w=5"),
        ("1 2 {'kind': 'a, b'}\n2 3 {}\n".into(), "kind=a, b"),
        ("% sym weighted\n1 2 5\n2 3 1\n".into(), "weight>2"),
        ("% sym dynamic\n1 2 +1 1\n2 3 +1 7\n1 2 -1 9\n".into(), "4<5"),
        ("0 5 0\n5 0 1\n0 1 0\n".into(), "weight>2"),
        ("%%MatrixMarket matrix coordinate real general\n3 3 2\n1 2 5\n2 3 0\n".into(), "weight!=0"),
        ("%%MatrixMarket matrix array real skew-symmetric\n3 3\n-5\n0\n1\n".into(), "weight>2"),
        ("p sp 3 2\na 1 2 5\na 2 3 1\n".into(), "weight>2"),
        ("3 2 1\n2 5\n1 5 3 1\n2 1\n".into(), "weight>2"),
        ("*Vertices 3\n*Edges\n1 2 5\n2 3 c Red\n".into(), "weight>1"),
        ("*Vertices 3\n*Arcs :1 \"likes\"\n1 2\n*Arcs :2\n2 3\n".into(), "relation=likes"),
        ("*Vertices 3\n*Arcs :1 \"likes\"\n*Arcs\n1: 1 2\n2: 2 3\n".into(), "relation=likes"),
        ("*Vertices 3\n*Arcslist\n2 1 -3\n".into(), "weight>0"),
        ("LEDA.GRAPH\nvoid\nint\n3\n|{}|\n|{}|\n|{}|\n2\n1 2 0 |{5}|\n2 3 0 |{1}|\n".into(), "weight>2"),
        ("1 pp 2\n2 pd 3\n".into(), "relation=pp"),
        ("t 3 2\nv 1 0\nv 2 0\nv 3 0\ne 1 2 x\ne 2 3 y\n".into(), "label=x"),
        ("graph [ edge [ source 1 target 2 Value 5 ] edge [ source 2 target 3 Value 1 ] ]".into(), "value>2"),
        (
            format!(
                "<graphml>{}</graph></graphml>",
                xml(
                    "<key id='d' for='edge' attr.name='w'><default>5</default></key><graph>",
                    ["", "<data key='d'>1</data>"]
                )
            ),
            "w>2",
        ),
        (
            format!(
                "<gexf><graph>{}</edges></graph></gexf>",
                xml(gexf, ["<attvalues><attvalue for='0' value='5'/></attvalues>", ""])
            ),
            "w>2",
        ),
        (
            format!("<graph>{}</graph>", xml("", ["<att name='w' value='5'/>", "<att name='w' value='1'/>"])),
            "w>2",
        ),
    ] {
        let reading = read_with(&file, &with_filters(&[filter]));
        assert_eq!(
            (reading.summary().as_str(), &reading.provenance.remarks.warning_texts[..]),
            ("1~2 3", &[][..]),
            "{file}"
        );
        assert!(reading.has_remark("--where dropped"), "{file}");
        // `attribute_names[0]` lists the names of the edges' attributes.
        let listed = read_with(&file, &ReadOptions { lists_attribute_names: true, ..ReadOptions::default() });
        assert!(
            !listed.provenance.attribute_names[0].is_empty() && listed.summary() == read(&file).summary(),
            "{file}"
        );
    }
}

#[test]
fn a_filter_that_cannot_be_evaluated_is_an_error() {
    for (file, filter, expected) in [
        ("from,to,score,kind\na,b,1,x\n", "weight>1", "no value \"weight\": they have \"score\", \"kind\""),
        ("1 2\n", "3>1", "no column 3: they have no values"),
        ("Bw\n", "weight>1", "no value \"weight\""),
        ("graph [ node [ id 1 size 2 ] edge [ source 1 target 1 ] ]", "size>1", "the vertices have \"size\""),
        ("from,to,w\na,b,1\nb,c,NA\n", "w!=0", "line 3: value \"w\" is \"NA\", which is no number"),
        ("from,to,w\na,b,1\nb,c,nan\n", "w<5", "line 3"),
        (
            "graph [ edge [ source 1 target 2 w 1 ]\nedge [ source 1 target 3 ] ]",
            "w>0",
            "line 2: the edge has no",
        ),
        (
            "graph [ edge [ source 1 target 2 ] edge [ source 1 target 3 w 1 ] ]",
            "w>0",
            "the first edges have no",
        ),
        ("1 2 3\n", "weight>7OO", "\"7OO\" is no number"),
        ("1 2 3\n", "weight=>7", "is no number"),
        ("1 2 3\n", "weight", "expected a value"),
        ("1 2 3\n", "sign(3)=-1", "pos, neg or zero"),
    ] {
        let error = try_read(file, "graph", &with_filters(&[filter])).unwrap_err();
        assert!(error.contains(expected), "{file}: {error}");
    }
    assert_eq!(read_with("from,to,w\na,b,1\nb,c,NA\n", &with_filters(&["w>0", "w!=NA"])).summary(), "a~b c");
    assert!(
        read_with("a\tb\t1,200\n", &with_filters(&["3>5"])).provenance.remarks.warning_texts[0]
            .contains("thousands")
    );
}

/// The few quoted rows make the reader switch between its fast path and its general one.
#[test]
fn filtering_equals_deleting_the_rows() {
    let mut random = fastrand::Rng::with_seed(8);
    let rows: Vec<[u32; 3]> = (0..150_000).map(|_| [900, 900, 1000].map(|end| random.u32(..end))).collect();
    let text = |keeps: fn(u32) -> bool| -> String {
        let row = |&[u, v, w]: &[u32; 3]| {
            if w % 500 == 7 { format!("\"{u}\",{v},{w}\n") } else { format!("{u},{v},{w}\n") }
        };
        "from,to,w\n".to_owned() + &String::from_iter(rows.iter().filter(|row| keeps(row[2])).map(row))
    };
    let (all, cut) = (text(|_| true), text(|w| (300..700).contains(&w)));
    for (threads, directed) in [(1, false), (3, true)] {
        let found = read_with(
            &all,
            &ReadOptions { threads: Some(threads), directed, ..with_filters(&["w>=300", "3<700"]) },
        );
        let expected = read_with(&cut, &ReadOptions { directed, ..ReadOptions::default() });
        assert_eq!(found.graph.fingerprint(), expected.graph.fingerprint());
        assert!(found.has_remark(&format!(
            "dropped {} of the 150000 edges",
            all.lines().count() - cut.lines().count()
        )));
    }
}

/// A table that lists every pair, with the weight 0 for some, probably needs a filter. The warning suggests one.
#[test]
fn a_weight_for_every_pair_draws_a_warning() {
    let table =
        |endpoints: fn(u32, u32) -> Option<String>| {
            String::from_iter((0..36).filter_map(|index| {
                Some(format!("{},{}\n", endpoints(index / 6, index % 6)?, index * 7 % 3))
            }))
        };
    let one_side = table(|u, v| (u < v).then(|| format!("g{u},g{v}")));
    assert_warns(&[
        (&one_side, "'3!=0'"),
        (&format!("plant,bee,n\n{}", table(|u, v| Some(format!("p{u},b{v}")))), "'n!=0'"),
    ]);
    assert!(read_with(&one_side, &with_filters(&["3>=0"])).provenance.remarks.warning_texts.is_empty());
}
