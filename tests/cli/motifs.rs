//! Shapes in a listing, directions, and shuffles.

use std::ops::ControlFlow::Continue;

use graphlets::{ErrorKind, Graph, Kind, Question, Reader};

use crate::support::{Folder, KINDS, sorted};

fn cells(table: &str, column: usize) -> Vec<&str> {
    table.lines().skip(1).map(|row| row.split('\t').nth(column).unwrap()).collect()
}

#[test]
fn tags_selections_and_the_census_agree() {
    let folder = Folder::new();
    for job in KINDS
        .map(|kind| format!("{kind} graph.txt"))
        .into_iter()
        .chain(["vertex --directed data/genes.txt".into()])
    {
        for flags in
            ["-k 1..4", if job.contains("genes") { "-k 4 --containing tf2" } else { "-k 4 --containing 3" }]
        {
            let run = |more: &str| folder.ok(&format!("graphlets {job} {flags} {more}"));
            let (tagged, census) = (run("--show-shape"), run("--census"));
            let lines: Vec<_> = tagged.lines().map(|line| line.split_once('\t').unwrap()).collect();
            assert!(lines.iter().map(|line| line.0).eq(run("").lines()), "{job}");
            for (shape, count) in cells(&census, 1).into_iter().zip(cells(&census, 2)) {
                let expected: Vec<_> = sorted(&tagged)
                    .into_iter()
                    .filter(|line| line.ends_with(&format!("\t{shape}")))
                    .collect();
                assert_eq!(expected.len().to_string(), count);
                assert_eq!(
                    sorted(&run(&format!("--shape '{shape}' --shape '{shape}' --show-shape -j 2"))),
                    expected
                );
                assert_eq!(cells(&run(&format!("--shape '{shape}' --census")), 2), [count]);
                assert_eq!(run(&format!("--shape '{shape}' --limit 1")).lines().count(), 1);
            }
        }
    }
}

/// Stencils, short and long lines, and the three formats are written by different code.
#[test]
fn tags_are_those_of_the_library_at_every_width() {
    let folder = Folder::new();
    let spokes = (1..=40).map(|leaf| if leaf % 9 == 0 { (leaf, 20) } else { (20, leaf) });
    let edges: Vec<_> =
        spokes.chain([(3, 8), (8, 3), (30, 31), (31, 41), (41, 5), (41, 6), (6, 33)]).collect();
    for padding in [0, 4, 20, 40, 70] {
        let label = |vertex: u32| format!("v{vertex}{}", "_".repeat(padding));
        folder.write(
            "hub",
            edges.iter().map(|&(u, v)| format!("{} {}\n", label(u), label(v))).collect::<String>(),
        );
        let graph = Reader::new().directed(true).read(folder.path("hub")).unwrap();
        for (job, kind, k) in
            [("vertex", Kind::Vertex, 4), ("vertex --directed", Kind::Vertex, 4), ("edge", Kind::Edge, 3)]
        {
            let (question, mut shapes) = (Question::new(kind, k).directed(job.contains("--")), Vec::new());
            let _ = question.listing(&graph).unwrap().for_each(|graphlet| {
                shapes.push(graphlet.shape().unwrap().to_string());
                Continue::<()>(())
            });
            for format in ["text", "csv", "jsonl"] {
                let run = |flags: &str| {
                    folder.ok(&format!("graphlets {job} -k {k} hub --output-format {format} {flags}"))
                };
                let shapes =
                    (format == "csv").then_some("shape").into_iter().chain(shapes.iter().map(String::as_str));
                let tag = |(line, shape): (&str, &str)| match format {
                    "text" => format!("{line}\t{shape}\n"),
                    "csv" => format!("{line},{shape}\n"),
                    _ => format!("{},\"shape\":{shape:?}}}\n", line.strip_suffix('}').unwrap()),
                };
                assert!(
                    run("--show-shape") == run("").lines().zip(shapes).map(tag).collect::<String>(),
                    "{job}, {format}, {padding}"
                );
            }
        }
    }
}

#[test]
fn a_shape_has_many_spellings() {
    let folder = Folder::new();
    let count = |job: &str, shape: &str| folder.ok(&format!("graphlets {job} --count --shape '{shape}'"));
    for shape in
        ["cycle", "Cycle", "G15", "g15", "Dhc", "DqK", "0-1 1-2 2-3 3-4 4-0", "7-5,5-30,30-1,1-2,2-7"]
    {
        assert_eq!(count("vertex -k 5 graph.txt", shape), "20\n", "{shape}");
    }
    for shape in
        ["feed-forward-loop", "Feedforward loop", "ffl", "030t", "id38", "&BX?", "&BCo", "2>1 2>0 1>0"]
    {
        assert_eq!(
            count("vertex -k 3 --directed data/genes.txt", shape),
            count("vertex -k 3 --directed data/genes.txt", "030T")
        );
    }
    assert_eq!(count("edge -k 3..6 graph.txt", "clique"), "k\tcount\n3\t45\n4\t0\n5\t0\n6\t11\n");
}

#[test]
fn what_makes_no_sense_is_refused() {
    let folder = Folder::new();
    for (args, reason) in [
        ("vertex -k 4 --shape squre", "paw, diamond"),
        ("vertex -k 4 --directed --shape x", "bi-fan"),
        ("vertex -k 4 --shape '0-1 2-3'", "not connected"),
        ("vertex -k 3 --directed --shape 012", "not connected"),
        ("vertex -k 3 --shape '0-0 0-1'", "loop"),
        ("vertex -k 3 --shape '0-1 1>2'", "neither"),
        ("vertex -k 5 --shape paw", "vertices is 4"),
        ("edge -k 4 --shape diamond", "edges is 5"),
        ("edge --trees -k 4 --shape cycle", "no tree"),
        ("vertex -k 3 --shape 030T", "--directed"),
        ("vertex -k 3 --directed --shape triangle", "no directions"),
        ("vertex -k 12 --shape cycle", "limit for -k is 11"),
        ("edge -k 11 --show-shape", "limit for -k is 10"),
        ("vertex -k 8 --directed --census", "limit for -k is 7"),
        ("vertex -k 3 --directed --orbits", "only for undirected"),
        ("edge -k 3 --directed", "directed edge graphlets"),
        ("vertex -k 3 --census --shuffles 0", "at least 1"),
    ] {
        folder.fails(&format!("graphlets {args} graph.txt"), 2, reason);
    }
    let undirected = Graph::from_edges([(1, 2)]).unwrap();
    assert_eq!(
        Question::new(Kind::Vertex, 2).directed(true).census(&undirected).unwrap_err().kind(),
        ErrorKind::Usage
    );
}

#[test]
fn directed_and_selected_tables_merge_only_with_their_like() {
    let folder = Folder::new();
    for job in ["--directed --census", "--directed --census --shape bi-fan", "--shape cycle --count"] {
        for flags in ["", "--output-format jsonl", "--output-format csv"] {
            let run = format!("graphlets vertex -k 3..4 data/genes.txt {job} {flags}");
            for stamp in ["", "--stamp"] {
                let merged = folder.ok(&format!(
                    "set -e; for i in 0 1 2; do {run} {stamp} --shard $i/3 > p$i; done; graphlets merge p?"
                ));
                assert_eq!(merged, folder.ok(&run), "{run} {stamp}");
            }
        }
    }
    folder.ok("set -e; g() { graphlets vertex -k 3 data/genes.txt \"$@\"; }; g --census > plain; g --census --directed > directed
        g --census --shuffles 2 > shuffled; s='--count --stamp --shard'; g $s 0/2 > a; g $s 1/2 --directed > b; g $s 1/2 --shape path > c");
    for (files, reason) in [
        ("plain directed", "a directed census"),
        ("shuffled", "do not add up"),
        ("a b", "another run"),
        ("a c", "its question"),
    ] {
        folder.fails(&format!("graphlets merge {files}"), 1, reason);
    }
}

#[test]
fn significance_has_its_columns_and_its_picture() {
    const RARE: f64 = 5.0;
    let folder = Folder::new();
    let run = |flags: &str| {
        folder
            .ok(&format!("graphlets vertex -k 2..3 data/genes.txt --directed --census --shuffles 99 {flags}"))
    };
    let table = run("--plot z.svg -j 1");
    assert!(table.starts_with("k\tshape\tcount\tshare\tedges\tprzulj\tname\ttriad\tmfinder\trandom_mean\trandom_sd\tz\tp_over\tp_under\n"));
    assert!(table == run("-j 3 --seed 0") && table != run("--seed 1"));
    // The arcs cannot change, and some shape occurs only by chance.
    assert!(table.lines().nth(1).unwrap().ends_with("\t0\t\t1\t1") && cells(&table, 2).contains(&"0"));
    assert!(table.lines().any(|row| row.contains("feed-forward-loop") && row.ends_with("\t0.01\t1")));
    let picture = folder.read("z.svg");
    let is_judged = |row: &&str| {
        let cells = Vec::from_iter(row.split('\t'));
        [2, 9].into_iter().any(|column| cells[column].parse::<f64>().unwrap() >= RARE)
    };
    let arcs: usize = table.lines().skip(1).filter(is_judged).map(|row| row.matches('>').count()).sum();
    assert_eq!(picture.matches("<polygon").count(), arcs);
    assert!(arcs < table.matches('>').count() && picture.contains("too rare"));
    assert!(
        picture.contains("z = ")
            && picture.contains("no z")
            && picture.matches('&').count() == picture.matches("&amp;").count()
    );
}

#[test]
fn a_shuffled_graph_reads_back_with_the_same_degrees() {
    let folder = Folder::new();
    folder.write("odd", "a,b\n\"#x\",\"y z\"\nsource,target\n\"%\",\"q\"\"\"\n\"1;2\",from\nto,\"{\"\n");
    folder.write("counts", "3 2\n1 2\n1 3\n");
    for (input, flags) in [
        ("graph.txt", ""),
        ("data/genes.txt", "--directed"),
        ("odd --no-header", ""),
        ("counts --no-header", "--directed"),
    ] {
        let degrees = folder.ok(&format!("graphlets vertex -k 2 --orbits {input}"));
        for seed in 0..12 {
            let again = format!(
                "graphlets shuffle {input} {flags} --seed {seed} | graphlets vertex -k 2 --orbits --strict"
            );
            assert_eq!(folder.ok(&again), degrees, "{input}, seed {seed}");
        }
    }
    let shuffled = Graph::read(folder.path("graph.txt")).unwrap().shuffled(4).unwrap();
    assert_eq!(
        folder.ok("graphlets shuffle graph.txt --seed 4"),
        shuffled.edges().map(|ends| ends.join("\t") + "\n").collect::<String>()
    );
    assert!(
        folder
            .ok("printf '5 6\\n6 5\\n6 7\\n' | graphlets info --directed")
            .ends_with("edges: 2\ncomponents: 1\nlargest degree: 2\narcs: 3\nmutual pairs: 1\n")
    );
}

#[test]
fn shuffles_keep_two_sides_and_read_back_with_them() {
    let folder = Folder::new();
    let rows = || (0..12).flat_map(|u| (1..4).map(move |v| (u, (u * v + v) % 7)));
    folder.write("ratings", String::from_iter(rows().map(|(u, v)| format!("{u} {v}\n"))));
    let arcs = rows().map(|(u, v)| if u % 3 == 0 { (v + 13, u + 1) } else { (u + 1, v + 13) });
    folder.write(
        "net",
        format!("*Vertices 19 12\n*Arcs\n{}", String::from_iter(arcs.map(|(u, v)| format!("{u} {v}\n")))),
    );
    for (input, flags) in [("ratings --bipartite", ""), ("net", ""), ("net", "--directed")] {
        folder.ok(&format!("graphlets shuffle {input} {flags} --strict > shuffled"));
        let facts = |input| {
            folder.ok(&format!("graphlets info {input} {flags} | grep -E '^(sides|edges|arcs|mutual)'"))
        };
        assert!(facts(input).starts_with("sides: 12 and 7") && facts(input) == facts("shuffled"));
        let degrees = |input| folder.ok(&format!("graphlets vertex -k 3 --orbits {input} | cut -f 1,2,5"));
        assert_eq!(degrees(input), degrees("shuffled"));
        assert!(
            !folder
                .ok(&format!("graphlets vertex -k 3 --census --shuffles 50 --strict {input}"))
                .contains("triangle")
        );
    }
    folder.ok("sed 's/ / b/' ratings > apart");
    folder.fails("graphlets shuffle apart --strict", 1, "--bipartite");
    assert!(
        folder
            .run("graphlets vertex -k 3 --census --shuffles 2 apart")
            .stderr
            .contains("warning: apart: the graph has cycles but no odd one")
    );
}
