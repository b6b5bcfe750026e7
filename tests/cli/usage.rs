//! Flags: their values, their pairs, and the help on them.

use crate::support::Folder;

#[test]
fn bad_values_are_usage_errors() {
    let folder = Folder::new();
    for (args, reason) in [
        ("vertex", "-k <K>"),
        ("vertex -k 0", "a size from 1"),
        ("vertex -k -3", "a size from 1"),
        ("vertex -k 3-5", "3..5"),
        ("vertex -k 5..3", "write 3..5"),
        ("vertex -k 3 --shard 4/4", "the last is 3/4"),
        ("vertex -k 3 --shard 0/0", "I/N"),
        ("vertex -k 3 -j 0", "--threads"),
        ("vertex -k 3 --columns 0,1", "from 1"),
        ("vertex -k 3 --columns 2", "two columns"),
        ("vertex -k 3 --delimiter ab", "one ASCII character"),
        ("vertex -k 3 --trees", "--trees"),
        ("vertex -k 12 --census", "limit for -k is 11"),
        ("edge -k 11 --census", "limit for -k is 10"),
        ("vertex -k 6 --orbits", "from 2 to 5"),
        ("vertex -k 3..5 --orbits", "a single K"),
        ("vertex -k 3 --edge-orbits", "4 or 5"),
        ("vertex -k 4..5 --edge-orbits", "a single K"),
        ("edge -k 3 --orbits", "graphlets vertex --orbits"),
        ("vertex -k 3 --census --plot a.png", ".svg"),
        ("vertex -k 3 --census --plot a.svg -o ./a.svg", "the same place"),
        ("info --input-format metis --header", "fixed layout"),
        ("info --no-header --columns a,b", "as numbers"),
    ] {
        folder.fails(&format!("graphlets {args} graph.txt"), 2, reason);
    }
}

#[test]
fn every_pair_of_flags_works_or_says_why_not() {
    let flags = [
        "--containing 3",
        "--limit 2",
        "--shard 1/2",
        "--count",
        "--census",
        "--orbits",
        "--edge-orbits",
        "-o out",
        "--output-format csv",
        "--plot out.svg",
        "--input-format edgelist",
        "--columns 2,1",
        "--delimiter space",
        "--header",
        "--no-header",
        "-j 2",
        "--stats",
        "--even-delay",
        "-q",
        "--stamp",
        "--strict",
        "--shape path",
        "--show-shape",
        "--directed",
        "--shuffles 3",
        "--seed 1",
        "--estimate --draws 99",
        "--sample 3",
    ];
    let folder = Folder::new();
    for (kind, (nth, first)) in ["vertex", "edge --trees"]
        .into_iter()
        .flat_map(|kind| flags.iter().enumerate().map(move |flag| (kind, flag)))
    {
        for second in &flags[nth + 1..] {
            let has = |names: &[&str]| {
                [first, second].iter().filter(|flag| names.iter().any(|name| flag.starts_with(name))).count()
            };
            let tables = has(&["--count", "--census", "--orbits", "--edge-orbits"]);
            let is_meaningless = tables > 1
                || (tables == 1 && has(&["--limit", "--even-delay", "--show-shape"]) == 1)
                || has(&["--shuffles"]) > has(&["--census"])
                || has(&["--seed"]) > has(&["--sample"])
                || has(&["--estimate"]) > has(&["--count", "--census"])
                || (has(&["--sample"]) == 1 && tables + has(&["--shard", "--even-delay"]) > 0)
                || (has(&["--shape"]) == 1 && has(&["--orbits", "--edge-orbits", "--even-delay"]) == 1)
                || has(&["--directed", "--orbits", "--edge-orbits"]) == 2
                || has(&["--stamp"]) > tables
                || has(&["--plot"]) > has(&["--census"])
                || has(&["--header", "--no-header"]) == 2
                || (kind != "vertex" && has(&["--orbits", "--edge-orbits", "--directed"]) > 0);
            let script = format!("graphlets {kind} -k 2..4 graph.txt {first} {second}");
            if is_meaningless {
                folder.fails(&script, 2, "error: ");
            } else {
                assert!(
                    !(folder.ok(&format!(": > out; {script}")) + &folder.read("out")).is_empty(),
                    "{script}"
                );
            }
        }
    }
}

#[test]
fn the_examples_in_the_help_work() {
    let folder = Folder::new();
    for command in
        ["", "vertex", "edge", "match", "compare", "merge", "info", "shuffle", "completions", "man"]
    {
        let help = folder.ok(&format!("graphlets {command} --help"));
        let examples: Vec<&str> = help.lines().filter(|line| line.starts_with("  graphlets ")).collect();
        let least = if ["", "vertex", "edge", "match", "merge"].contains(&command) { 3 } else { 1 };
        assert!(examples.len() >= least, "{help}");
        examples.into_iter().for_each(|example| drop(folder.ok(example)));
    }
}

#[test]
fn version_completions_and_man_page() {
    let folder = Folder::new();
    assert_eq!(folder.ok("graphlets --version"), format!("graphlets {}\n", env!("CARGO_PKG_VERSION")));
    for shell in ["bash", "zsh", "fish"] {
        assert!(folder.ok(&format!("graphlets completions {shell}")).contains("even-delay"));
    }
    folder.ok("graphlets completions bash | bash -n");
    let page = folder.ok("graphlets man");
    assert!(
        [".TH graphlets 1", "GRAPHLETS MERGE", r"\-\-even\-delay"].iter().all(|text| page.contains(text)),
        "{page}"
    );
}

#[test]
fn a_report_that_is_given_as_a_subcommand_names_a_command_that_works() {
    let folder = Folder::new();
    folder.fails("graphlets census", 2, "graphlets vertex -k 4 FILE --census`");
    folder.fails("graphlets motifs -k 3 graph.txt", 2, "--census --shuffles");
    for word in ["census", "motif", "count", "list", "Orbits", "roles", "triads", "cliques", "estimate"] {
        let stderr = folder.run(&format!("graphlets {word}")).stderr;
        let command = stderr.split('`').nth(1).unwrap_or_else(|| panic!("{word}: {stderr}"));
        assert_ne!(folder.ok(&command.replace("FILE", "graph.txt")), "");
    }
    folder.fails("graphlets vertx", 2, "a similar subcommand exists: 'vertex'");
}

#[test]
fn the_claw_and_bensons_codes_are_shape_names() {
    let folder = Folder::new();
    for (new, known) in [
        ("vertex -k 4 graph.txt --shape claw --census", "vertex -k 4 graph.txt --shape star --census"),
        ("match claw graph.txt --count", "match star -k 4 graph.txt --count"),
        (
            "vertex -k 3 data/genes.txt --directed --shape M5 --census",
            "vertex -k 3 data/genes.txt --directed --shape ffl --census",
        ),
        ("match m10 data/genes.txt --count", "match 'a>c b>c' data/genes.txt --count"),
    ] {
        assert_eq!(folder.ok(&format!("graphlets {new}")), folder.ok(&format!("graphlets {known}")), "{new}");
    }
    folder.fails("graphlets vertex -k 5 graph.txt --shape claw", 2, "its number of vertices is 4");
}
