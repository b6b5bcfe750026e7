//! Partials, and the damage that `merge` must notice.

use crate::support::{Folder, ROOT};

/// A graph that is crowded enough for the formulas of five and six vertices.
fn folder_with_crowd() -> Folder {
    let (folder, mut random) = (Folder::new(), fastrand::Rng::with_seed(1));
    let edge = |_| format!("{} {}\n", random.u32(..150).min(random.u32(..150)), random.u32(..150));
    folder.write("crowd", String::from_iter((0..1200).map(edge)));
    folder
}

#[test]
fn partials_merge_to_the_bytes_of_the_whole() {
    let folder = folder_with_crowd();
    let jobs = [
        "vertex -k 5 crowd --census",
        "vertex -k 6 crowd --census",
        "vertex -k 3..6 crowd --count",
        "vertex -k 5 crowd --count --shape cycle",
        "vertex -k 5 graph.txt --orbits",
        "vertex -k 4 graph.txt --edge-orbits",
        "edge -k 5 crowd --census",
        "vertex -k 3 data/signed.csv --directed --edge-colors effect --roles",
        "vertex -k 3..4 data/signed.csv --directed --edge-colors effect --census --shuffles 7 --seed 3",
        "vertex -k 3 data/genes.txt --directed --census --shuffles 300 --fdr 0.2",
        "vertex -k 4 graph.txt --census --shuffles 3 --null triads",
        "vertex -k 5..6 graph.txt --census --estimate --draws 30000",
        "edge -k 4 graph.txt --count --estimate --draws 2",
        "match cycle -k 3..5 graph.txt --count --shuffles 9",
        "match path -k 6 crowd --count",
        "match cycle -k 5..7 crowd --count",
        "match house --induced crowd --count",
        "match 'a-b b-c c-a c-d' graph.txt --pairs",
    ];
    for (job, format) in jobs.into_iter().zip(["text", "csv", "jsonl"].into_iter().cycle()) {
        let run = format!("graphlets {job} -q --output-format {format}");
        let parts =
            format!("for i in 0 1 2 3; do {run} -j $((i + 1)) --shard $i/4 --partial -o part$i; done");
        assert_eq!(
            folder.ok(&format!("set -e; {parts}; graphlets merge part[23] part[01]")),
            folder.ok(&run),
            "{run}"
        );
        folder.fails("graphlets merge part[013]", 1, "missing: 2/4");
    }
}

#[test]
fn partials_share_the_work_of_the_formulas() {
    let folder = folder_with_crowd();
    for job in ["vertex -k 5 --census", "vertex -k 6 --census", "match cycle -k 7 --count"] {
        let steps = |flags: &str| -> f64 {
            let run = format!("graphlets {job} crowd --stats {flags} 2>&1 >/dev/null");
            folder.ok(&format!("{run} | sed -n 's/^steps: //p'")).trim().parse().unwrap()
        };
        let whole = steps("");
        let parts = Vec::from_iter((0..4).map(|index| steps(&format!("--shard {index}/4 --partial"))));
        assert!(parts.iter().all(|&part| part < 0.75 * whole), "{parts:?} of {whole}");
        assert!(parts.iter().sum::<f64>() < 2.0 * whole, "{parts:?} of {whole}");
    }
}

#[test]
fn what_is_no_partial_of_this_run_is_refused() {
    let folder = Folder::new();
    folder.ok("set -e; g() { graphlets vertex -k 3 graph.txt --census \"$@\"; }; s='--shuffles 9 --partial'
        g $s --shard 0/2 > first; g $s --shard 1/2 --seed 1 > seeded; g $s --shard 1/2 --output-format csv > csv
        g --shard 0/2 --partial > plain; g --shard 1/2 --stamp --output-format jsonl > stamped");
    for files in ["first seeded", "first csv", "first stamped", "plain stamped"] {
        folder.fails(&format!("graphlets merge {files}"), 1, "graphlets: error");
    }
    for (flags, reason) in [
        ("--count --partial", "--shard"),
        ("--shard 0/2 --partial", "joined with cat"),
        ("--count --estimate --shard 0/2 --partial", "needs --draws"),
        ("--census --shard 0/2 --partial --plot x.svg", "give --plot to `graphlets merge`"),
    ] {
        folder.fails(&format!("graphlets vertex -k 3 graph.txt {flags}"), 2, reason);
    }
}

#[test]
fn no_changed_byte_of_a_stamped_table_or_a_partial_goes_unnoticed() {
    let folder = Folder::new();
    for flags in ["--stamp", "--stamp --output-format csv", "--shard 0/1 --partial --shuffles 2"] {
        let whole = folder
            .ok(&format!("graphlets vertex -k 2 data/signed.csv --edge-colors effect --census {flags}"));
        for place in (0..whole.len()).step_by(7) {
            let mut bytes = whole.clone().into_bytes();
            bytes[place] ^= 1;
            folder.write("damaged", bytes);
            assert_eq!(folder.run("graphlets merge damaged").code, Some(1), "{flags}: byte {place}");
        }
    }
}

#[test]
fn an_error_in_a_partial_names_the_line_of_the_file() {
    let folder = Folder::new();
    for format in ["text", "csv", "jsonl"] {
        let partial = format!(
            "graphlets vertex -k 4 graph.txt --census --shard 0/1 --partial --output-format {format}"
        );
        folder.ok(&format!("{partial} | sed '4s/.*/x/' > damaged"));
        folder.fails("graphlets merge damaged", 1, "line 4:");
    }
}

#[test]
fn shards_that_divide_a_job_differently_do_not_merge() {
    let folder = Folder::new();
    let run = "graphlets vertex -k 3..5 graph.txt --count --stamp";
    folder.ok(&format!(
        "{run} --shape clique --shard 0/2 > a && {run} --shape Bw --shape 'C~' --shape 'D~{{' --shard 1/2 > b"
    ));
    folder.fails("graphlets merge a b", 1, "division of the job");
}

#[test]
fn a_row_keeps_its_columns_whatever_a_colour_or_a_label_holds() {
    let folder = Folder::new();
    folder.write("odd.csv", "from,to,kind\n\"a\tb\",c,\"x\ty\"\nc,d,z\n");
    let run = "graphlets vertex -k 3 odd.csv --edge-colors kind --census";
    let table = folder.ok(run);
    assert!(table.lines().all(|row| row.split('\t').count() == 8), "{table}");
    assert_eq!(
        folder.ok(&format!("{run} --shard 0/2 > a; {run} --shard 1/2 > b; graphlets merge a b")),
        table
    );
}

/// These were saved by release 0.4.0, and must never be regenerated. Beside each pair stands the table of the whole run.
#[test]
fn saved_partials_and_checked_stamps_still_open_whole() {
    let folder = Folder::new();
    for name in ["residues", "counts", "roles", "shuffles", "matches", "draws", "stamps", "groups", "against"]
    {
        let stem = format!("{ROOT}/tests/saved/partials/{name}");
        let whole = std::fs::read_to_string(format!("{stem}.tsv")).unwrap();
        assert_eq!(folder.ok(&format!("graphlets merge '{stem}'-[01].part")), whole, "{name}");
    }
}
