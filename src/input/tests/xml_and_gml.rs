//! Tests of the formats with nested structure: GraphML, GEXF, XGMML and GML.
//!
//! Expected graphs are written as summaries: `a~b c` is the edge between a and b, and the isolated vertex c. The `read`
//! and `assert_` helpers are in `mod.rs`. They take a file's content, and most take pairs of that and the expected
//! summary or part of a message.

use std::io::{self, Read};

use super::*;

/// Returns a GraphML document with these attribute declarations (`keys`), and with `body` on line 5, inside its graph.
fn graphml(keys: &str, body: &str) -> String {
    format!(
        "<?xml version='1.0'?>\n<!-- <gexf> -->\n<graphml xmlns:y='y'>{keys}\n<graph>\n{body}\n</graph></graphml>\n"
    )
}

const EDGE: &str = "<edge source='1' target='2'/>";

/// A vertex is labelled by its `name`, or else its `label`, if all vertices have one and no two share it.
#[test]
fn vertices_are_labelled_by_unique_names_or_else_by_ids() {
    let keys =
        "<key id='l' attr.name='Label'/><key id='n' for='node' attr.name='name'><default>x</default></key>";
    let two_nodes = |first: &str, second: &str| {
        graphml(keys, &format!("{EDGE}<node id='1'>{first}</node><node id='2'>{second}</node>"))
    };
    let data = |key: &str, text: &str| format!("<data key='{key}'>{text}</data>");
    let yed_label = |text: &str| {
        data("g", &format!("<y:ShapeNode><y:NodeLabel>{text}<y:Model/>\n</y:NodeLabel></y:ShapeNode>"))
    };
    assert_reads_cleanly(&[
        (&two_nodes("", ""), "1~2"),
        (
            &two_nodes(
                &(data("l", "p") + &data("n", "\n R &amp; D&#233; ")),
                &(data("l", "q") + &data("n", "<![CDATA[<é>]]>")),
            ),
            "<é>~R & Dé",
        ),
        (&two_nodes(&(data("l", "p") + &data("n", "same")), &(data("l", "q") + &data("n", "same"))), "p~q"),
        (&two_nodes(&data("n", "2"), ""), "1~2"),
        (&two_nodes(&data("n", "two\nlines"), &data("n", "b")), "1~2"),
        (&two_nodes(&yed_label("p"), &yed_label("q")), "p~q"),
        (
            &two_nodes(
                &data("x", "<node id='3'/><graph/>"),
                "<graph><node id='4'/><edge source='4' target='1'/></graph>",
            ),
            "1~2 1~4",
        ),
        (
            &format!(
                "<gexf><graph><nodes><node id='1' label='a'><nodes><node id='2' label='b &lt;'/></nodes></node></nodes><edges>{EDGE}</edges></graph></gexf>"
            ),
            "a~b <",
        ),
        (
            &format!(
                "<!DOCTYPE graph SYSTEM 'xgmml.dtd'><graph><node id='1' label='x'><att name='name' value='a'/></node><node id='2' label='x'><att name='name' value='b'/><att><graph><node xlink:href='#1'/></graph></att></node>{EDGE}</graph>"
            ),
            "a~b",
        ),
        (
            "Creator \"x\"\ngraph\n[ # a comment\nnode[id 1 label \"a [&quot;\" g [ id 9 label \"z\" ]]node [ label \"R&D é\" id 2 ]\nedge [ source 1 note \"two\n# lines ]\" target 2 ] node [ id 3 label c ] ]",
            "R&D é~a [\" c",
        ),
        ("graph [ node [ id 0 label \"x\" ] node [ id 1 label \"x\" ] edge [ source 1 target 0 ] ]", "0~1"),
    ]);
    assert_warns(&[(graphml("", &format!("<node id='1'/>{EDGE}")), "no vertex has, such as \"2\"")]);
}

#[test]
fn a_declared_encoding_is_followed() {
    for (encoding, name) in [("ISO-8859-1", "é"), ("windows-1251", "й")] {
        let declaration = format!("<?xml version=\"1.0\" encoding=\"{encoding}\"?>");
        assert_eq!(
            read([declaration.as_bytes(), b"<graph><node id='\xe9'/></graph>"].concat()).summary(),
            name
        );
    }
    assert_eq!(read("<?xml version='1.0' encoding='UTF-16'?><graph><node id='é'/></graph>").summary(), "é");
    assert_eq!(read(b"graph [ node [ id 1 label \"\xe9\" ] ]").summary(), "é");
    assert_refuses(&[
        (&b"<graph><node id='\xe9'/></graph>"[..], "XML"),
        (b"<?xml encoding='x'?><graph/>", "unknown encoding"),
    ]);
}

#[test]
fn anything_but_one_complete_graph_is_refused() {
    let entity = "<!DOCTYPE graph [<!ENTITY e SYSTEM 'data/paw.txt'>]><graph><node id='&e;'/></graph>";
    assert_refuses(&[
        (graphml("", "</graph>\n<graph>").as_str(), "line 6: the file holds several graphs"),
        ("<graph><att><graph/></att><att><graph/></att></graph>", "several graphs"),
        ("graph [ ]\ngraph [ ]", "line 2: the file holds several graphs"),
        (&graphml("", "<hyperedge/>"), "hyperedges"),
        (&graphml("", "<locator href='other.xml'/>"), "nothing is fetched"),
        (&graphml("", "<node id='1'/><node id='1'/>"), "two vertices have the id"),
        (&graphml("", "<edge source='1'/>"), "has no target"),
        (&graphml("", "<node id='1'>"), "XML"),
        ("<graphml><graph><node id='1'/>", "cut off"),
        ("<gexf/>", "no GEXF graph"),
        (entity, "entity"),
        (&format!("<graph>{}", "<a>".repeat(100_000)), "limit of 256"),
        (&format!("graph [ {}", "a [ ".repeat(100_000)), "limit of 256"),
        ("graph [ node [ id 1 ]", "cut off"),
        ("graph [ node [ id 1 node [ id 2 ] ] ]", "bracket missing"),
        ("graph [ ] node [ id 1 ]", "outside the graph"),
        ("graph [ node [ label \"a ] ]", "never closed"),
        ("graph [ edge [ source 1 ] ]", "lacks"),
    ]);
    let error = read_stream(&mut b"<graph><!--".chain(io::repeat(b' ')), "endless", &ReadOptions::default())
        .unwrap_err();
    assert!(format!("{error:#}").contains("limit of 64 MiB"), "{error:#}");
}

#[test]
fn an_overlong_gml_id_is_refused_even_if_it_has_entities() {
    let id = "&amp;".to_owned() + &"x".repeat(100_000);
    assert_refuses(&[(format!("graph [ edge [ source \"{id}\" target 2 ] ]"), "limit of 65536 bytes")]);
}
