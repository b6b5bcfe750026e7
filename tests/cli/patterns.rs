//! `graphlets match`.

use crate::support::{Folder, ROOT, huge_clique, sorted};

const TABLES: [&str; 4] = ["--count", "--roles", "--edge-roles", "--pairs"];

#[test]
fn every_spelling_finds_the_same_matches() {
    let folder = Folder::new();
    folder.write("terms", "# a square\na - b; b - c\nc - d, d - a # closed\n");
    folder.write("square.csv", "source,target\na,b\nb,c\nc,d\nd,a\n");
    for pattern in ["'a-b b-c c-d d-a'", "cycle -k 4", "G5", "Cr", "-f terms", "-f square.csv"] {
        assert_eq!(folder.ok(&format!("graphlets match {pattern} graph.txt --count")), "154\n", "{pattern}");
        assert_eq!(
            folder.ok(&format!("graphlets match {pattern} < graph.txt --induced | wc -l")).trim(),
            "36"
        );
    }
    assert_eq!(folder.ok("graphlets match 'a-b b-c c-d d-a a!-c b!-d' graph.txt --count"), "36\n");
}

#[test]
fn a_line_has_the_first_of_its_maps_in_the_order_of_the_names() {
    let folder = Folder::new();
    let run = "graphlets match 'leaf-hub hub-a hub-b a-b' data/paw.txt";
    assert_eq!(folder.ok(run), "4 3 1 2\n");
    assert_eq!(folder.ok(&format!("{run} --output-format csv")), "leaf,hub,a,b\n4,3,1,2\n");
    folder.write("odd", "\"a b\" =c\n");
    assert_eq!(folder.ok("graphlets match 'x>y' odd --output-format csv -q"), "x,y\n\"a b\",'=c\n");
    assert_eq!(folder.ok("graphlets match 'x-y y=\"a b\"' odd -q"), "=c \"a b\"\n");
}

#[test]
fn an_edge_of_several_colours_fits_each() {
    let folder = Folder::new();
    folder.write("worm.csv", "source,target,type\na,b,chemical\na,b,electrical\nb,c,chemical\n");
    let run = |pattern: &str| folder.run(&format!("graphlets match '{pattern}' worm.csv --edge-colors type"));
    assert_eq!(sorted(&run("x>y:chemical").stdout), ["a b", "b c"]);
    assert_eq!(run("x>y:chemical x!>y:electrical").stdout, "b c\n");
    let strange = run("x>y:chemcal");
    assert_eq!((strange.code, strange.stdout.as_str()), (Some(0), ""));
    assert!(strange.stderr.contains("the colours are"), "{}", strange.stderr);
}

#[test]
fn large_patterns_are_planned_at_once_and_counted_in_128_bits() {
    let folder = Folder::new();
    folder.write("clique", huge_clique());
    folder.write("star", String::from_iter((1..=100).map(|leaf| format!("0 {leaf}\n"))));
    // These are the binomials of 60 and 16, and of 100 and 31.
    assert_eq!(folder.ok("graphlets match clique -k 16 clique --count"), "149608375854525\n");
    assert_eq!(folder.ok("graphlets match star -k 32 star --count"), "66324638306863423796047200\n");
    let stats = folder.run("graphlets match clique -k 16 clique --limit 1 --stats");
    assert!(stats.stderr.contains("symmetries: 20922789888000"), "{}", stats.stderr);
    folder.fails("seq 1000 | sed 's/^/0 /' | graphlets match star -k 32 --count", 1, "128 bits");
}

#[test]
fn shards_and_threads_change_nothing() {
    let folder = Folder::new();
    let run = "graphlets match 'a-b b-c c-a c-d d!-a' graph.txt";
    let whole = folder.ok(run);
    assert_eq!(sorted(&folder.ok(&format!("{run} -j 3"))), sorted(&whole));
    assert_eq!(sorted(&folder.ok(&format!("for i in 0 1 2; do {run} --shard $i/3; done"))), sorted(&whole));
    for (table, format) in TABLES.into_iter().flat_map(|table| ["text", "csv", "jsonl"].map(|f| (table, f))) {
        let run = format!("{run} {table} --output-format {format}");
        let whole = folder.ok(&format!("{run} -j 1"));
        for stamp in ["", "--stamp"] {
            let parts = format!("set -e; for i in 0 1 2; do {run} {stamp} --shard $i/3 -o part$i; done");
            assert_eq!(folder.ok(&format!("{parts}; graphlets merge part?")), whole, "{run} {stamp}");
        }
    }
    let other =
        "graphlets match 'a-b b-c c-a c-d' graph.txt --pairs --output-format jsonl --stamp --shard 0/3";
    folder.fails(&format!("{other} -o part0 && graphlets merge part?"), 1, "question");
}

/// These were saved by the release that brought patterns, and must never be regenerated.
#[test]
fn saved_tables_of_patterns_still_open_whole() {
    let folder = Folder::new();
    folder.ok(&format!("cp '{ROOT}'/tests/saved/patterns/* ."));
    for table in ["roles", "edge-roles", "pairs"] {
        for format in ["tsv", "csv", "jsonl"] {
            let whole = folder.read(&format!("{table}.{format}"));
            assert_eq!(folder.ok(&format!("graphlets merge {table}.{format}")), whole);
            assert_eq!(folder.ok(&format!("graphlets merge --strict {table}-[01].{format}")), whole);
        }
    }
}

#[test]
fn pairs_read_back_as_a_weighted_edge_list() {
    let pairs = "graphlets match triangle graph.txt --pairs";
    let folder = Folder::new();
    assert_eq!(folder.ok(&format!("{pairs} | graphlets edge -k 1 --where 'count>=7' -q")), "1,2\n33,34\n");
}

#[test]
fn a_count_can_be_held_against_chance() {
    let folder = Folder::new();
    let chance = |run: &str| folder.ok(&format!("graphlets {run} data/genes.txt --directed --shuffles 50"));
    let (of_match, of_census) =
        (chance("match ffl --induced --count"), chance("vertex -k 3 --shape ffl --census"));
    let last_five = |table: &str| Vec::from_iter(table.split_whitespace().rev().take(5).map(String::from));
    assert!(
        of_match.starts_with("k\tcount\trandom_mean\trandom_sd\tz\tp_over\tp_under\n3\t16\t"),
        "{of_match}"
    );
    assert_eq!(last_five(&of_match), last_five(&of_census));
}

#[test]
fn mistakes_are_named() {
    let folder = Folder::new();
    for (arguments, code, reason) in [
        ("match 'a-b b~c'", 2, "b~c"),
        ("match 'a-b b!-a'", 2, "b!-a"),
        ("match 'a-a'", 2, "a-a"),
        ("match 'a-b c-d'", 2, "connect"),
        ("match 'a-b a:kinase'", 2, "--vertex-colors"),
        ("match 'a-b:weak'", 2, "--edge-colors"),
        ("match 'a-b a=nobody'", 1, "nobody"),
        ("match cycle", 2, "needs -k"),
        ("match cycle -k 33", 2, "does not fit -k"),
        ("match cycel", 2, "neither terms"),
        ("match paw --count --pairs", 2, "choose one"),
        ("match paw --pairs --shuffles 5", 2, "needs --count"),
        ("match -f absent", 1, "absent"),
        ("vertex -k 3 --shape 'a-b b-c a!-c'", 2, "graphlets match 'a-b b-c a!-c' FILE"),
    ] {
        folder.fails(&format!("graphlets {arguments} graph.txt"), code, reason);
    }
}
