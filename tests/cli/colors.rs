//! Colours: where they come from, and the answers that have them.

use std::collections::BTreeMap;

use crate::support::{Folder, KINDS, ROOT};

const SIGNED: &str = "data/signed.csv --edge-colors effect --vertices data/kinds.csv --vertex-colors kind -q";

#[test]
fn every_source_gives_the_same_colours() {
    let folder = Folder::new();
    folder.write("edges", "from,to,effect\na,b,2\nb,c,-1\n");
    folder.write("plain", "id\tkind\na\ttf\nb\tB cell\nc\ttf\n");
    folder.write("odd", "My cells\n\n;size;Name;kind\n0;1;a;tf\n1;2;b;\"B cell\"\n2;\"3\n4\";c;tf\n");
    folder.write("bare", "tf a\n\"B cell\" b\ntf c\n");
    folder.write("ends", "a b 2 tf \"B cell\"\nb c -1 \"B cell\" tf\na c 0 tf tf\n");
    folder
        .write("net", "*Partition kind\n*Vertices 3\n1\n0\n1\n*Network n\n*Vertices 3\n*Edgeslist\n2 1 -3\n");
    folder.write("tve", "t 3 2\nv 0 1\nv 1 0\nv 2 1\ne 0 1 pos\ne 1 2 neg\n");
    folder.write("gml", "graph [ node [ id 1 k 1 ] node [ id 2 k 0 ] node [ id 3 k 1 ] edge [ source 1 target 2 w 1 ] edge [ source 3 target 2 w -1 ] ]");
    folder.write("xml", "<graphml><key id='k' for='node' attr.name='k'><default>1</default></key><key id='s' for='edge'/><graph><node id='1'/><node id='2'><data key='k'>0</data></node><node id='3'/>
        <edge source='1' target='2'><data key='s'>pos</data></edge><edge source='2' target='3'><data key='s'>neg</data></edge></graph></graphml>");
    folder.write("mtx", "%%MatrixMarket matrix coordinate real general\n1 2 2\n1 1 4\n1 2 -4\n");
    folder.ok("iconv -t UTF-16 plain | gzip > packed");
    let named = "\"B cell\" tf tf";
    for (flags, vertices) in [
        ("edges --edge-colors 'sign(effect)' --vertices plain --vertex-colors kind", named),
        ("edges --edge-colours 'sign(3)' --vertices packed --vertex-colours 2", named),
        ("edges --edge-colors 'sign(3)' --vertices odd --vertex-colors kind", named),
        ("edges --edge-colors 'sign(3)' --vertices bare --vertex-colors 1", named),
        ("ends --columns 1,2 --where '3!=0' --edge-colors 'sign(3)' --vertex-colors 4,5", named),
        ("net --edge-colors 'sign(weight)' --vertex-colors kind", "0 1 1"),
        ("tve --edge-colors label --vertex-colors label", "0 1 1"),
        ("gml --edge-colors 'sign(w)' --vertex-colors k", "0 1 1"),
        ("xml --edge-colors s --vertex-colors k", "0 1 1"),
        ("mtx --edge-colors 'sign(weight)' --vertex-colors side", "1 2 2"),
    ] {
        let cells = folder.ok(&format!("graphlets vertex -k 3 --census --strict {flags} | cut -f 8-"));
        assert_eq!(cells, format!("vertex_colors\tedge_colors\n{vertices}\tneg pos\n"), "{flags}");
    }
    folder.write("twice", "a b y\nb a x\na b y\n");
    let colors = |flags| {
        folder.ok(&format!("graphlets vertex -k 2 twice --edge-colors 3 --show-shape -q {flags} | cut -f 3"))
    };
    assert_eq!([colors(""), colors("--directed")], ["x|y\n", "x y\n"]);
}

#[test]
fn what_is_wrong_with_colours_is_said() {
    let folder = Folder::new();
    folder.ok("printf 'id,kind\\n1,x\\n99,y\\n' > some; printf 'id,kind\\nann,x\\nbo,y\\n' > other; printf 'id,kind\\n1,x\\n1,y\\n' > both
        awk 'NR <= 30 { print $1, $2, \"c\" NR }' graph.txt > own
        awk '{ print $1, $2, NR / 7 }' graph.txt > weights; awk '{ print $1, $2, \"c\" NR % 68 }' graph.txt > many; seq 34 | sed 's/$/ x/' > same");
    for (flags, code, reason) in [
        ("graph.txt --vertices some --vertex-colors kind", 1, "33 of the 35 vertices have no colour"),
        ("graph.txt --vertices other", 1, "only 0 of the 2 rows"),
        ("graph.txt --vertices both --vertex-colors kind", 1, "has two colours, \"x\" and \"y\""),
        ("graph.txt --vertices some --vertex-colors sort", 1, "they have \"kind\""),
        ("graph.txt --vertices some -o some", 1, "is also the input"),
        ("weights --edge-colors 3", 1, "look like measurements"),
        ("own --edge-colors 3 --shuffles 2", 1, "cannot move"),
        ("graph.txt --vertices same --vertex-colors 2 --shuffles 2 --null colors", 1, "cannot move"),
        ("many --edge-colors 3 --shape '0-1:d 1-2'", 1, "selects nothing"),
        ("graph.txt --shuffles 2 --null colors", 2, "needs --vertex-colors or --edge-colors"),
        ("many --edge-colors 3 --null colors", 2, "needs --shuffles"),
        ("many --edge-colors 3 --shape '0-1 1-2 0:x'", 2, "needs --vertex-colors"),
    ] {
        folder.fails(&format!("graphlets vertex -k 3 --census --strict {flags}"), code, reason);
    }
    folder.fails("graphlets vertex -k 8 many --edge-colors 3 --census", 2, "the limit for -k is 7");
    folder.fails("graphlets vertex -k 7 many --edge-colors 3 --census --directed", 1, "too many colours");
    folder.fails("graphlets vertex -k 3 many --edge-colors 3 --orbits", 2, "without colours");
}

#[test]
fn the_answers_agree_with_the_census() {
    let folder = Folder::new();
    for kind in KINDS.into_iter().chain(["vertex --directed"]) {
        let ask = |flags: &str| folder.ok(&format!("graphlets {kind} -k 3 {SIGNED} {flags}"));
        let census = ask("--census");
        let rows = Vec::from_iter(census.lines().skip(1).map(|row| Vec::from_iter(row.split('\t'))));
        let key = |row: &[&str]| [row[1], row[row.len() - 2], row[row.len() - 1]].join("\t");
        let counts: BTreeMap<String, usize> =
            rows.iter().map(|row| (key(row), row[2].parse().unwrap())).collect();
        let tally = |lines: String| {
            let mut found = BTreeMap::<String, usize>::new();
            lines
                .lines()
                .for_each(|line| *found.entry(line.split_once('\t').unwrap().1.into()).or_default() += 1);
            found
        };
        assert_eq!(tally(ask("--show-shape -j 2")), counts);
        assert_eq!(ask("| sort"), folder.ok(&format!("graphlets {kind} -k 3 data/signed.csv | sort")));

        let estimated = ask("--census --estimate --draws 200000");
        let holds = |row: Vec<&str>| {
            (row[row.len() - 4].parse().unwrap()..=row[row.len() - 3].parse().unwrap())
                .contains(&counts[&key(&row)])
        };
        assert!(
            10 * estimated.lines().skip(1).filter(|row| holds(row.split('\t').collect())).count()
                >= 9 * counts.len()
        );

        let row = &rows[2];
        let edges = row[4]
            .split(' ')
            .zip(row[row.len() - 1].split(' '))
            .map(|(edge, color)| format!("{edge}:{color} "));
        let vertices =
            row[row.len() - 2].split(' ').enumerate().map(|(vertex, color)| format!("{vertex}:{color} "));
        let shape = format!("--shape '{}'", String::from_iter(edges.chain(vertices)));
        assert_eq!(ask(&format!("{shape} --count")).trim(), row[2]);
        assert_eq!(
            tally(ask(&format!("{shape} --show-shape"))),
            BTreeMap::from([(key(row), counts[&key(row)])])
        );
        let sample = ask(&format!("{shape} --sample 5000 | sort | uniq -c"));
        let expected = 5000.0 / counts[&key(row)] as f64;
        let excess = sample.lines().map(|line| {
            (line.split_whitespace().next().unwrap().parse::<f64>().unwrap() - expected).powi(2) / expected
                - 1.0
        });
        assert!(
            sample.lines().count() == counts[&key(row)]
                && excess.sum::<f64>() < 4.0 * (2.0 * counts[&key(row)] as f64).sqrt()
        );
    }
}

#[test]
fn names_stay_text_through_shards_and_pictures() {
    let folder = Folder::new();
    folder.ok(r#"awk 'BEGIN { split("=1+1@\"a\"\"b, c\"@<&>@\"x\ty\"", name, "@") } { print $1 "," $2 "," name[NR % 4 + 1] }' graph.txt > odd"#);
    let question = "graphlets vertex -k 1..3 odd --delimiter , --edge-colors 3 --census -q";
    for format in ["text", "csv", "jsonl"] {
        folder.ok(&format!(
            "for i in 0 1 2; do {question} --output-format {format} --shard $i/3 --stamp > part$i; done"
        ));
        assert_eq!(
            folder.ok("graphlets merge part? --plot merged.svg"),
            folder.ok(&format!("{question} --output-format {format} --plot whole.svg"))
        );
    }
    assert!(folder.ok(&format!("{question} --output-format csv")).contains(",'=1+1\n"));
    assert!(
        folder.read("whole.svg").contains(">&lt;&amp;&gt;</text>")
            && folder.read("whole.svg") == folder.read("merged.svg")
    );
    folder.ok(&format!("sed -i '4s/$/x/' odd; {question} --output-format jsonl --shard 2/3 --stamp > part2"));
    folder.fails("graphlets merge part?", 1, "from another run");
}

/// These were saved by release 0.3.0, and must never be regenerated.
#[test]
fn saved_tables_with_colours_still_open_whole() {
    let folder = Folder::new();
    for (format, extension) in [("text", "tsv"), ("csv", "csv"), ("jsonl", "jsonl")] {
        let whole = folder.ok(&format!(
            "graphlets vertex -k 2..3 --directed {SIGNED} --containing tf9 --census --output-format {format}"
        ));
        for files in ["census", "census-[01]"] {
            assert_eq!(
                folder.ok(&format!("graphlets merge '{ROOT}'/tests/saved/colored/{files}.{extension}")),
                whole
            );
        }
    }
}

#[test]
fn a_shuffle_prints_its_colours() {
    let folder = Folder::new();
    let pairs = |input: &str| folder.ok(&format!("graphlets vertex -k 2 --census --directed {input}"));
    folder.ok(&format!("graphlets shuffle --directed {SIGNED} > shuffled"));
    assert_eq!(
        pairs("shuffled --edge-colors color --vertex-colors source_color,target_color"),
        pairs(SIGNED)
    );
    let dealt = |columns| {
        folder.ok(&format!(
            "graphlets shuffle --directed {SIGNED} --null colors | tail -n +2 | cut -f {columns} | sort"
        ))
    };
    let real =
        |columns| folder.ok(&format!("tail -n +2 data/signed.csv | tr , '\\t' | cut -f {columns} | sort"));
    assert!(dealt("1,2") == real("1,2") && dealt("3") == real("3") && dealt("1-3") != real("1-3"));
}

#[test]
fn a_table_of_vertices_may_have_a_title_missing_labels_or_one_value_a_line() {
    let folder = Folder::new();
    folder.write("edges", "1, 2\n2, 3\n");
    for table in [
        "Table 1: the kind of each\nid,kind\n1,x\n2,y\n3,x\n",
        "kind\tid\nz\tNA\nx\t1\ny\t2\nx\t3\n",
        "x\ny\nx\n",
    ] {
        folder.write("table", table);
        let value = if table.contains("kind") { "kind" } else { "1" };
        let census = folder.ok(&format!(
            "graphlets vertex -k 3 edges --census --strict --vertices table --vertex-colors {value}"
        ));
        assert!(census.ends_with("\ty x x\n"), "{table}: {census}");
    }
}
