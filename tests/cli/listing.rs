//! The listing, its selection and its pace.

use crate::support::{Folder, KINDS, huge_clique, sorted};

#[test]
fn the_three_kinds() {
    let folder = Folder::new();
    let list = |kind: &str| folder.ok(&format!("graphlets {kind} -k 3 data/paw.txt | sort"));
    assert_eq!(list("vertex"), "1 2 3\n1 3 4\n2 3 4\n");
    assert_eq!(list("edge"), "1,2 1,3 2,3\n1,2 1,3 3,4\n1,2 2,3 3,4\n1,3 2,3 3,4\n");
    assert_eq!(list("edge --trees"), "1,2 1,3 3,4\n1,2 2,3 3,4\n1,3 2,3 3,4\n");
}

#[test]
fn every_way_in_gives_the_same_bytes() {
    let folder = Folder::new();
    let expected = folder.ok("graphlets vertex -k 4 graph.txt");
    assert_eq!(expected.lines().count(), 2363);
    for script in [
        "graphlets vertex -k 4 < graph.txt",
        "cat graph.txt | graphlets vertex -k 4 -",
        "graphlets vertex -k 4 <(gzip < graph.txt)",
        "gzip < graph.txt | graphlets vertex -k 4",
    ] {
        assert_eq!(folder.ok(script), expected, "{script}");
    }
}

#[test]
fn the_smallest_and_largest_sizes() {
    let folder = Folder::new();
    folder.write("apart", "p edge 6 2\ne 2 3\ne 5 6\n");
    assert_eq!(folder.ok("graphlets vertex -k 1 apart | sort"), "1\n2\n3\n4\n5\n6\n");
    assert_eq!(folder.ok("graphlets vertex -k 1..3 apart --containing 4"), "4\n");
    assert_eq!(
        folder.ok("for i in 0 1 2; do graphlets vertex -k 1 apart --shard $i/3 -j2; done | sort"),
        "1\n2\n3\n4\n5\n6\n"
    );
    for kind in KINDS {
        for args in [
            "-k 3 apart",
            "-k 1 /dev/null",
            "-k 1000000000 graph.txt",
            "-k 500..18446744073709551615 graph.txt --even-delay",
        ] {
            assert_eq!(folder.ok(&format!("graphlets {kind} {args}")), "");
        }
    }
}

/// Short and long labels and lines are written by different code. All must agree with the shortest.
#[test]
fn lines_are_spelled_alike_at_every_width() {
    let folder = Folder::new();
    let edges: Vec<[usize; 2]> =
        (0..20).map(|v| [v * 7 % 20, (v + 1) * 7 % 20]).chain([[0, 9], [3, 12]]).collect();
    let label = |vertex: usize, padding: usize| {
        format!("{}{}", char::from(b'a' + vertex as u8), "_".repeat(padding * (vertex % 3) / 2))
    };
    let list = |padding: usize, args: &str| {
        folder.write(
            "ring",
            edges
                .iter()
                .map(|&[u, v]| format!("{} {}\n", label(u, padding), label(v, padding)))
                .collect::<String>(),
        );
        folder.ok(&format!("graphlets {args} ring --no-header -k 1..19"))
    };
    for args in ["vertex", "edge", "edge --output-format jsonl", "vertex --output-format csv"] {
        let plain = list(0, args);
        for padding in [4, 5, 6, 13, 14, 28, 29, 30, 61, 62, 300] {
            assert!(list(padding, args).replace('_', "") == plain, "{args}, padding {padding}");
        }
    }
    assert!(list(0, "edge").lines().chain(list(0, "vertex").lines()).all(|line| line.split(' ').is_sorted()));
}

/// A hub's lines come from stencils, unless a limit has them spliced one by one.
#[test]
fn the_lines_of_a_hub_are_spelled_alike() {
    let folder = Folder::new();
    let spokes =
        |leaves: u32, step: u32| (1..=leaves).map(|leaf| format!("77 {}\n", leaf * step)).collect::<String>();
    folder.write("wide", spokes(1300, 3) + "5 6\n9 12\n");
    folder.write("deep", spokes(28, 50) + "60 100\n60 1100\n");
    folder.write(
        "twins",
        (2..1200).map(|leaf| format!("0 {leaf}\n1 {leaf}\n")).collect::<String>() + "700 900\n",
    );
    for job in [
        "vertex -k 3 twins",
        "vertex -k 3 wide --containing 77",
        "edge -k 2 wide --containing 77",
        "vertex -k 3..6 deep",
        "edge -k 3..5 deep",
    ] {
        for format in ["text", "csv", "jsonl"] {
            let list = |flags: &str| folder.ok(&format!("graphlets {job} --output-format {format} {flags}"));
            assert!(list("") == list("--limit 1000000000"), "{job}, {format}");
        }
    }
}

#[test]
fn selections_are_parts_of_the_listing() {
    let folder = Folder::new();
    for kind in KINDS {
        let list = |args: &str| folder.ok(&format!("graphlets {kind} graph.txt {args}"));
        let all = list("-k 4");
        assert_eq!(list("-k 3..4"), list("-k 3") + &all);
        let touching = all.lines().filter(|line| line.split([' ', ',']).any(|label| label == "34"));
        assert_eq!(sorted(&list("-k 4 --containing 34")), sorted(&touching.collect::<Vec<_>>().join("\n")));
        assert_eq!(sorted(&list("-k 4 -j 3")), sorted(&all));
        assert_eq!(list("-k 4 --even-delay"), all);
        assert_eq!(
            sorted(&(0..5).map(|index| list(&format!("-k 4 --shard {index}/5"))).collect::<String>()),
            sorted(&all)
        );
        for limit in [0, 1, 600, 1_000_000] {
            let first: Vec<String> = list("-k 3..4").lines().take(limit).map(String::from).collect();
            assert_eq!(list(&format!("-k 3..4 --limit {limit}")).lines().collect::<Vec<_>>(), first);
            assert_eq!(
                list(&format!("-k 3..4 --limit {limit} --even-delay")).lines().collect::<Vec<_>>(),
                first
            );
            let in_parallel = list(&format!("-k 3..4 --limit {limit} -j 4"));
            let mut lines = sorted(&in_parallel);
            lines.dedup();
            assert_eq!((in_parallel.lines().count(), lines.len()), (first.len(), first.len()));
        }
    }
    folder.fails("graphlets vertex -k 3 graph.txt --containing 034", 1, "no vertex has the label \"034\"");
}

#[test]
fn a_closed_pipe_ends_the_run_in_silence() {
    let folder = Folder::new();
    folder.write("clique", huge_clique());
    for flags in ["", "-j 4", "--even-delay"] {
        for kind in KINDS {
            let outcome = folder.run(&format!("graphlets {kind} -k 15..20 clique {flags} | head -n 2"));
            assert_eq!(
                (outcome.code, outcome.stdout.lines().count(), outcome.stderr.as_str()),
                (Some(0), 2, "")
            );
        }
    }
}

#[test]
fn bad_input_is_an_error_before_anything_is_printed() {
    let folder = Folder::new();
    folder.write("half", "1 2\n2 3\n4\n");
    folder.fails(
        "graphlets vertex -k 2 half -q --output-format csv",
        1,
        "half: line 3: found only 1 field in \"4\"",
    );
    folder.fails("graphlets vertex -k 2 < half", 1, "standard input: line 3");
    folder.fails("graphlets vertex -k 2 absent", 1, "absent: No such file");
    folder.fails("graphlets vertex -k 2 data", 2, "several graphs give one table");
}

#[test]
fn notes_are_one_line_and_can_be_silenced() {
    let folder = Folder::new();
    folder.write("messy", "from,to\n5,6\n6,5\n7,7\n");
    let notes = folder.run("graphlets edge -k 1 messy").stderr;
    assert!(
        notes.lines().count() == 1
            && ["header", "merged 1", "dropped 1 loop"].iter().all(|text| notes.contains(text)),
        "{notes}"
    );
    assert_eq!(folder.run("graphlets edge -k 1 messy -q").stderr, "");
    let info = folder.ok("gzip < messy | graphlets info");
    let expected = "format: edge list\ncompression: gzip\nencoding: UTF-8\ndelimiter: comma\nheader: line 1\ncolumns: 1,2 (\"from\", \"to\")\n\
                    repeats merged: 1\nloops dropped: 1\nvertices: 3\nedges: 1\ncomponents: 2\nlargest degree: 1\n";
    assert_eq!(info, expected);
}

#[test]
fn stats_show_what_the_queue_does() {
    let folder = Folder::new();
    folder.write("star", (1..=2000).map(|leaf| format!("0 {leaf}\n")).collect::<String>());
    let stat = |flags: &str, name: &str| -> f64 {
        let stats = folder.run(&format!("graphlets vertex -k 3 star --stats {flags} > /dev/null")).stderr;
        stats.lines().find_map(|line| line.strip_prefix(name)?.strip_prefix(": ")?.parse().ok()).unwrap()
    };
    for flags in ["", "--even-delay", "--count", "--census", "-j 2"] {
        assert_eq!(stat(flags, "graphlets"), 1_999_000.0);
        assert!(stat(flags, "seconds") > 0.0 && stat(flags, "steps") > 0.0);
    }
    assert!((stat("", "steps") / 1_999_000.0 - stat("", "steps_per_graphlet")).abs() < 0.001);
    assert!(stat("", "longest_gap") > 2000.0 && stat("--even-delay", "longest_gap") <= 30.0 * 9.0 + 1.0);
}
