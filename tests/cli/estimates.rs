//! Estimates and samples, and the forecast of a long run.

use std::io::{BufRead, BufReader};
use std::process::Stdio;

use crate::support::{Folder, KINDS, huge_clique};

#[test]
fn an_estimate_is_within_one_percent_and_depends_on_the_seed_alone() {
    let folder = Folder::new();
    // In a random graph of this density, the exact count takes several times as long as the draws.
    let mut random = fastrand::Rng::with_seed(1);
    let edges = (0..13_000).map(|_| format!("{} {}\n", random.u32(..400), random.u32(..400)));
    folder.write("dense.txt", String::from_iter(edges));
    let exact: f64 = folder.ok("graphlets vertex -k 6 dense.txt --count -q").trim().parse().unwrap();
    let table = folder.ok("graphlets vertex -k 6 dense.txt --count --estimate -q");
    let cells: Vec<f64> = table
        .strip_prefix("k\tcount\tlow\thigh\n")
        .unwrap()
        .split_whitespace()
        .map(|cell| cell.parse().unwrap())
        .collect();
    assert!(
        (cells[2]..=cells[3]).contains(&exact)
            && cells[2] < cells[3]
            && cells[2] >= 0.99 * cells[1]
            && cells[3] <= 1.01 * cells[1],
        "{table}"
    );
    for job in ["--census --estimate --draws 30000", "--sample 3000"] {
        let run = |flags: &str| folder.ok(&format!("graphlets edge -k 1..5 graph.txt {job} {flags}"));
        assert!(run("-j 1") == run("-j 3 --seed 0") && run("") != run("--seed 1"));
    }
    assert_eq!(
        folder.ok("graphlets vertex -k 1 graph.txt --count --estimate"),
        "k\tcount\tlow\thigh\n1\t34\t34\t34\n"
    );
    assert_eq!(
        folder.ok("graphlets vertex -k 9 data/paw.txt --count --estimate"),
        "k\tcount\tlow\thigh\n9\t0\t0\t0\n"
    );
}

#[test]
fn an_estimate_is_never_taken_for_an_exact_table() {
    let folder = Folder::new();
    for job in [
        "--count",
        "--census --plot a.svg",
        "--census --output-format jsonl",
        "--census --directed --output-format csv",
    ] {
        folder.fails(
            &format!("graphlets vertex -k 4 graph.txt --estimate --draws 9000 {job} > a; graphlets merge a"),
            1,
            "an estimate",
        );
    }
    let picture = folder.read("a.svg");
    assert!(picture.contains("estimates") && picture.matches("class=\"interval\"").count() == 6);
    for (flags, reason) in [
        ("-k 4 --census --estimate --shuffles 5", "exact censuses"),
        ("-k 4 --count --estimate --shard 0/2", "--seed"),
        ("-k 4 --count --estimate --stamp", "do not add up"),
        ("-k 4 --count --draws 5", "needs --estimate"),
        ("-k 4 --count --estimate --draws 0", "at least 1"),
        ("-k 12 --count --estimate", "limit for -k is 11"),
    ] {
        folder.fails(&format!("graphlets vertex graph.txt {flags}"), 2, reason);
    }
}

#[test]
fn a_sample_is_spelled_as_the_listing_is() {
    let folder = Folder::new();
    for job in KINDS.into_iter().chain(["vertex --directed"]) {
        for flags in [
            "-k 1..4 --show-shape",
            "-k 4 --containing 9 --output-format jsonl --show-shape",
            "-k 3 --shape path --output-format csv",
        ] {
            let (all, sample) = (
                folder.ok(&format!("graphlets {job} graph.txt {flags}")),
                folder.ok(&format!("graphlets {job} graph.txt {flags} --sample 50")),
            );
            assert!(sample.lines().all(|line| all.lines().any(|known| known == line)), "{job} {flags}");
            assert_eq!(
                sample.lines().count(),
                if flags.contains("..") { 200 } else { 50 + usize::from(flags.contains("csv")) }
            );
        }
    }
    // Trees cannot be drawn at this size, and in a clique they would hardly ever be kept.
    assert_eq!(
        folder
            .ok("seq 40 | awk '{print $1, $1 + 1}' | graphlets vertex -k 39 --sample 99 | sort -u | wc -l")
            .trim(),
        "3"
    );
    folder.write("clique", huge_clique());
    assert_eq!(
        folder.ok("graphlets vertex -k 11 clique --directed --sample 99 | sort -u | wc -l").trim(),
        "99"
    );
}

#[test]
fn a_run_of_years_says_so() {
    let folder = Folder::new();
    folder.write("clique", huge_clique());
    let mut run =
        folder.command("exec graphlets edge -k 9 clique > /dev/null").stderr(Stdio::piped()).spawn().unwrap();
    let note = BufReader::new(run.stderr.take().unwrap()).lines().next().unwrap().unwrap();
    run.kill().and_then(|()| run.wait()).unwrap();
    assert!(["note: ", "years", "--estimate", "--shard"].iter().all(|word| note.contains(word)), "{note}");
}

#[test]
fn an_estimate_is_exact_where_that_is_cheaper_unless_the_draws_are_given() {
    let folder = Folder::new();
    let last_row = |flags: &str| folder.ok(&format!("graphlets vertex {flags} --estimate | tail -1"));
    assert_eq!(last_row("-k 8 graph.txt --count -j 3"), last_row("-k 8 graph.txt --count -j 1 --seed 5"));
    assert_eq!(last_row("-k 6 graph.txt --count"), "6\t54185\t54185\t54185\n");
    assert!(last_row("-k 4 graph.txt --census").ends_with("\tclique\t11\t11\n"));
    assert!(!last_row("-k 6 graph.txt --count --draws 1000").ends_with("\t54185\t54185\n"));
    // 3000 choose 7 has more digits than a float holds.
    folder.write("star.txt", String::from_iter((1..=3000).map(|leaf| format!("0 {leaf}\n"))));
    let exact = (2994..=3000).product::<u128>() / 5040;
    assert_eq!(last_row("-k 8 star.txt --shape star --count"), format!("8\t{exact}\t{exact}\t{exact}\n"));
}
