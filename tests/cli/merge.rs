//! Shards and `merge`.

use crate::support::{Folder, ROOT};

#[test]
fn shards_merge_to_the_bytes_of_the_whole() {
    let folder = Folder::new();
    folder.write("odd", "\"a\tb\" =c\n=c '-d\n'-d \"e\"\"\"\nx x\n");
    let jobs = [
        "vertex -k 5 graph.txt --count",
        "edge -k 1..6 graph.txt --count",
        "vertex -k 3..6 graph.txt --census",
        "edge -k 4 graph.txt --census --containing 1",
        "vertex -k 5 graph.txt --orbits",
        "vertex -k 3 odd --orbits",
        "vertex -k 4 data/paw.txt --census",
        "edge --trees -k 2..4 data/paw.txt --census",
    ];
    for (job, format) in jobs.into_iter().flat_map(|job| ["text", "csv", "jsonl"].map(|format| (job, format)))
    {
        let run = format!("graphlets {job} --output-format {format}");
        let merged = folder.ok(&format!(
            "set -e; for i in 0 1 2 3 4; do {run} --shard $i/5 -o part$i; done; graphlets merge part?"
        ));
        assert_eq!(merged, folder.ok(&run), "{run}");
        let stamped = folder.run(&format!("set -e; for i in 0 1 2 3 4; do {run} -q --shard $i/5 --stamp -o part$i; done; graphlets merge --strict part[34] part[012]"));
        assert_eq!((stamped.stdout, stamped.stderr.as_str()), (merged, ""), "{run}");
    }
}

#[test]
fn merging_can_draw_the_census() {
    let folder = Folder::new();
    let run = "graphlets vertex -k 5 graph.txt --census";
    folder.ok(&format!("{run} --plot whole.svg -o whole && {run} --shard 0/2 -o a && {run} --shard 1/2 -o b && graphlets merge a b --plot sum.svg -o sum"));
    assert_eq!(
        [folder.read("sum"), folder.read("sum.svg")],
        [folder.read("whole"), folder.read("whole.svg")]
    );
}

/// Users keep their tables. These were saved by the release that brought their layout, and must never be regenerated.
#[test]
fn saved_tables_still_open_whole() {
    let folder = Folder::new();
    let mut tables = 0;
    let entries = std::fs::read_dir(format!("{ROOT}/tests/saved")).unwrap().map(Result::unwrap);
    for entry in entries.filter(|entry| entry.path().is_file()) {
        std::fs::copy(entry.path(), folder.path("saved")).unwrap();
        assert_eq!(folder.ok("graphlets merge saved"), folder.read("saved"), "{entry:?}");
        tables += 1;
    }
    assert_eq!(tables, 16);
}

#[test]
fn what_does_not_add_up_is_refused() {
    let folder = Folder::new();
    folder.ok(
        "set -e; g() { graphlets \"$@\" graph.txt; }
        g vertex -k 4 --count > count; g vertex -k 3..4 --count > range; g vertex -k 4..5 --count > other-range
        g vertex -k 4 --census > census; g vertex -k 4 --census --output-format csv > csv; g edge -k 4 --census > edges
        g vertex -k 3 --census > smaller; g vertex -k 4 --orbits > orbits; g vertex -k 5 --orbits > wider; g vertex -k 1 > listing
        g vertex -k 3 > lines; head -n -1 orbits > short-orbits; head -n -1 census > short-census; head -c -1 count > cut
        : > empty; ln count link; printf '340282366920938463463374607431768211400\\n' > huge; sed '3s/4\t/x\t/' census > damaged",
    );
    for (files, reason) in [
        ("count census", "census: this is a census in text, but the files before it hold a single count"),
        ("count range", "a table of counts"),
        ("range other-range", "sizes k"),
        ("census csv", "in CSV"),
        ("census edges", "edge graphlets"),
        ("orbits wider", "73 orbits"),
        ("orbits short-orbits", "cut off"),
        ("short-census", "cut off"),
        ("count cut", "cut: the file ends in the middle of a line"),
        ("count empty", "empty: the file is empty"),
        ("count ./count", "named twice"),
        ("count link", "named twice"),
        ("count absent", "absent: No such file"),
        ("count huge", "128 bits"),
        ("damaged", "line 3"),
        ("listing", "joined with cat"),
        ("lines", "joined with cat"),
        ("count -o link", "is also the input"),
        ("count --plot out.svg", "hold none"),
    ] {
        folder.fails(&format!("graphlets merge {files}"), 1, reason);
    }
    assert!(folder.run("graphlets merge census smaller").stderr.contains("different sizes"));
}

/// These were saved by release 0.2.0, and must never be regenerated either.
#[test]
fn stamped_tables_still_open_whole() {
    let folder = Folder::new();
    for (job, name) in [("--count", "count"), ("--census", "census"), ("--orbits", "orbits")] {
        for (format, extension) in [("text", "tsv"), ("csv", "csv"), ("jsonl", "jsonl")] {
            let merged =
                folder.ok(&format!("graphlets merge '{ROOT}'/tests/saved/stamped/{name}-[01].{extension}"));
            assert_eq!(
                merged,
                folder
                    .ok(&format!("graphlets vertex -k 3 data/florentine.csv {job} --output-format {format}"))
            );
        }
    }
}

#[test]
fn stamps_show_what_is_not_one_whole_run() {
    let folder = Folder::new();
    folder.ok("set -e; g() { graphlets \"$@\" --stamp; }; c='-k 4 graph.txt --census'
        for i in 0 1 2; do g vertex $c --shard $i/3 > p$i; done; cp p1 copy; graphlets vertex $c --shard 2/3 > plain
        tac graph.txt | gzip | g vertex -k 4 --census --shard 2/3 > reordered; sed '$d' graph.txt | g vertex -k 4 --census --shard 2/3 > other
        g vertex $c --shard 2/4 > quarter; g vertex $c --shard 2/3 --containing 1 > anchored; g edge $c --shard 0/2 > edges; g edge --trees $c --shard 1/2 > trees
        sed 's/version=/&9/' p2 > newer; sed 's/layout=2/layout=4/' p2 > future; g vertex -k 2 graph.txt --orbits > orbits; sed '$d' orbits > short; sed 5d orbits > holed
        g vertex -k 3 /dev/null --orbits --output-format jsonl > nothing");
    folder.ok(&format!(
        "cd '{ROOT}/tests/saved/stamped'; cp census-0.tsv $OLDPWD/old0; sed 's/version=/&9/' census-1.tsv > $OLDPWD/old1"
    ));
    assert_eq!(
        folder.ok("graphlets merge p0 p1 reordered"),
        folder.ok("graphlets vertex -k 4 graph.txt --census")
    );
    assert_eq!(folder.ok("graphlets merge nothing"), "");
    for (files, reason) in [
        ("p0 p2", "1 of 3 shards is missing: 1/3"),
        ("p1", "are missing: 0/3, 2/3"),
        ("p0 p1 p2 copy", "copy: shard 1/3 is here twice: p1"),
        ("p0 p1 other", "other: it is from another run than p0: its graph"),
        ("p0 p1 anchored", "its question"),
        ("edges trees", "its question"),
        ("p0 p1 quarter", "number of shards is 4, not 3"),
        ("p0 p1 newer", "checksum"),
        ("old0 old1", "version of graphlets"),
        ("p0 p1 future", "later release"),
        ("p0 p1 plain", "plain: it has no stamp"),
        ("plain p0 p1", "p0: it has a stamp"),
        ("short", "cut off"),
        ("holed", "had 34 rows"),
    ] {
        folder.fails(&format!("graphlets merge {files}"), 1, reason);
    }
    assert!(folder.run("graphlets merge plain").stderr.contains("note: these tables have no stamps"));
}

#[test]
fn the_orbits_of_edges_merge_like_any_table() {
    let folder = Folder::new();
    folder.write("odd", "from,to\n=a,\"b c\"\n\"b c\",d\nd,=a\nd,e\n");
    for (job, format) in ["-k 5 graph.txt", "-k 4 odd", "-k 5 graph.txt --containing 9"]
        .into_iter()
        .zip(["text", "csv", "jsonl"])
    {
        let run = format!("graphlets vertex {job} --edge-orbits --output-format {format}");
        for stamp in ["", "--stamp"] {
            let merged = folder.ok(&format!(
                "set -e; for i in 0 1 2; do {run} {stamp} --shard $i/3 > p$i; done; graphlets merge p?"
            ));
            assert_eq!(merged, folder.ok(&run), "{run} {stamp}");
        }
    }
    let table =
        folder.ok("graphlets vertex -k 4 graph.txt --edge-orbits | tee edges | cut -f 1,2 | tr '\\t' ,");
    assert_eq!(table, "u,v\n".to_owned() + &folder.ok("graphlets edge -k 1 graph.txt"));
    folder.fails(
        "graphlets vertex -k 4 graph.txt --orbits > vertices; graphlets merge edges vertices",
        1,
        "12 orbits",
    );
}
