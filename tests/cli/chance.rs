//! Two sides, null models, false discovery rates, and their pictures.

use crate::support::Folder;

/// A web of 30 and 23 vertices, whose rows start on either side.
fn web() -> Vec<[u32; 2]> {
    let edge = |u: u32, v: u32| {
        if v.is_multiple_of(2) { [u, 100 + (u * v + v) % 23] } else { [100 + (u * v + v) % 23, u] }
    };
    (0..30).flat_map(|u| (1..5).map(move |v| edge(u, v))).collect()
}

fn folder_with_webs() -> Folder {
    let (folder, vertices) = (Folder::new(), || (0..30).chain(100..123));
    folder.write("web", String::from_iter(web().iter().map(|[u, v]| format!("{u} {v}\n"))));
    let kinds = vertices().map(|vertex| format!("{vertex},{}\n", if vertex < 100 { "plant" } else { "bee" }));
    folder.write("kinds.csv", "id,kind\n".to_owned() + &String::from_iter(kinds));
    for (name, mark, modulus) in
        [("networkx.gml", "bipartite", 100), ("igraph.gml", "type", 100), ("false.gml", "type", 110)]
    {
        let nodes = vertices().map(|vertex| format!("node [ id {vertex} {mark} {} ]\n", vertex / modulus));
        let edges = web().into_iter().map(|[u, v]| format!("edge [ source {u} target {v} ]\n"));
        folder.write(name, format!("graph [\n{}]\n", String::from_iter(nodes.chain(edges))));
    }
    folder
}

#[test]
fn two_sides_are_kept_however_they_are_told_and_missed_with_a_warning() {
    let folder = folder_with_webs();
    let census =
        |input: &str| folder.run(&format!("graphlets vertex -k 3 --census --shuffles 20 --strict {input}"));
    for input in [
        "web --sides auto",
        "web --vertices kinds.csv --sides kind",
        "networkx.gml",
        "igraph.gml",
        "igraph.gml --sides type",
    ] {
        let outcome = census(input);
        assert!(
            outcome.stdout.contains("path") && !outcome.stdout.contains("triangle"),
            "{input}: {}",
            outcome.stderr
        );
        assert!(!outcome.stderr.contains("warning"), "{input}: {}", outcome.stderr);
        assert_eq!(
            folder.ok(&format!("graphlets edge -k 1 {input} | sort")),
            folder.ok("graphlets edge -k 1 web | sort")
        );
    }
    for input in ["web", "false.gml", "web --directed"] {
        let outcome = census(input);
        assert!(
            outcome.stdout.contains("\n3\t") && outcome.stderr.contains("--sides auto"),
            "{input}: {}",
            outcome.stderr
        );
    }
    // Most shuffles of a hexagon are hexagons.
    folder.write("ring", "1 2\n2 3\n3 4\n4 5\n5 6\n6 1\n");
    assert_eq!(census("ring").stderr, "");
    assert!(!folder.ok("graphlets info networkx.gml").contains("sides"));
}

#[test]
fn false_sides_are_refused_and_a_choice_is_noted() {
    let folder = folder_with_webs();
    folder.fails("graphlets info graph.txt --sides auto", 1, "odd length");
    folder.fails("graphlets info false.gml --sides type", 1, "within one side");
    folder.fails("graphlets info web --vertices kinds.csv --sides id", 1, "--sides");
    folder.fails("graphlets info web --sides auto --bipartite", 2, "choose one");
    folder.fails(
        "head -9 kinds.csv > few.csv; graphlets info web --vertices few.csv --sides kind",
        1,
        "has no side",
    );
    let outcome =
        folder.run("printf '1 2\n3 4\n' | graphlets vertex -k 2 --census --sides auto --vertex-colors side");
    assert!(
        outcome.stdout.ends_with("\t1 2\n") && outcome.stderr.contains("2 components"),
        "{}",
        outcome.stderr
    );
}

#[test]
fn a_false_discovery_rate_adds_a_last_column_and_keeps_its_rows() {
    let folder = Folder::new();
    let run = "graphlets vertex -k 3 data/signed.csv --directed --edge-colors effect --census";
    let (plain, every) =
        (folder.ok(&format!("{run} --shuffles 500")), format!("{run} --shuffles 500 --fdr 1"));
    assert_eq!(folder.ok(&format!("{every} | cut -f 1-15")), plain);
    let kept = folder.ok(&format!("{run} --shuffles 500 --fdr 0.05"));
    assert!((2..plain.lines().count()).contains(&kept.lines().count()));
    assert_eq!(kept, folder.ok(&format!("{every} | awk -F'\\t' 'NR == 1 || $16 <= 0.05'")));
    assert!(folder.run(&format!("{run} --shuffles 10 --fdr 0.05")).stderr.contains("too few"));
    folder.fails(&format!("{run} --fdr 0.05"), 2, "needs --census and --shuffles");
    folder.fails(&format!("{run} --shuffles 9 --fdr 5"), 2, "at most 1");
}

#[test]
fn a_picture_names_its_model_and_leaves_out_what_is_too_rare() {
    let folder = Folder::new();
    let picture = |flags: &str| {
        folder.ok(&format!(
            "graphlets vertex -k 3 data/signed.csv --directed --census --shuffles 100 --plot out.svg {flags}"
        ));
        folder.read("out.svg")
    };
    let plain = picture("");
    assert!(plain.contains("the same degrees, k = 3") && plain.contains("left out as too rare"), "{plain}");
    assert!(
        plain.contains("feed-forward-loop") && !plain.contains("feedback-loop") && !plain.contains("= -0.0")
    );
    assert!(picture("--null triads").contains("degrees and triads"));
    // By their bytes, "neg" would come first and be solid.
    folder.write("signs", "a b 1\nb c -1\na c 1\n");
    folder.ok("graphlets vertex -k 3 signs --edge-colors 'sign(3)' --census --plot out.svg");
    let legend =
        folder.read("out.svg").lines().find(|line| line.ends_with(">neg</text>")).unwrap().to_owned();
    assert!(legend.contains("#d55e00") && !legend.contains("none"), "{legend}");
}
