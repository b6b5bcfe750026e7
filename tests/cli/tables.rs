//! Counts, censuses, orbits and the picture.

use crate::support::{Folder, KINDS};

#[test]
fn counts_are_the_lengths_of_listings() {
    let folder = Folder::new();
    for kind in KINDS {
        let length = |k: usize| folder.ok(&format!("graphlets {kind} -k {k} graph.txt")).lines().count();
        assert_eq!(
            folder.ok(&format!("graphlets {kind} -k 5 graph.txt --count")),
            format!("{}\n", length(5))
        );
        let table = format!("k\tcount\n1\t{}\n2\t{}\n3\t{}\n", length(1), length(2), length(3));
        assert_eq!(folder.ok(&format!("graphlets {kind} -k 1..3 graph.txt --count -j 3")), table);
    }
    assert_eq!(folder.ok("graphlets vertex -k 4..6 data/paw.txt --count"), "k\tcount\n4\t1\n5\t0\n6\t0\n");
    assert_eq!(folder.ok("graphlets vertex -k 1000000000 data/paw.txt --count"), "0\n");
}

#[test]
fn large_counts_are_exact_or_refused() {
    let folder = Folder::new();
    folder.write("star", (1..=1000).map(|leaf| format!("0 {leaf}\n")).collect::<String>());
    assert_eq!(folder.ok("graphlets edge -k 10 star --count"), "263409560461970212832400\n");
    assert_eq!(
        folder.ok("graphlets edge -k 10 star --count --output-format jsonl"),
        "{\"k\":10,\"count\":\"263409560461970212832400\"}\n"
    );
    folder.fails("graphlets edge -k 10..30 star --count", 1, "does not fit in 128 bits");
}

#[test]
fn a_census_names_its_shapes() {
    let expected = "k\tshape\tcount\tshare\tedges\tprzulj\tname\n\
                    1\t@\t4\t1\t\t\tvertex\n\
                    2\tA_\t4\t1\t0-1\tG0\tedge\n\
                    3\tBo\t2\t0.666667\t0-1 0-2\tG1\tpath\n\
                    3\tBw\t1\t0.333333\t0-1 0-2 1-2\tG2\ttriangle\n\
                    4\tC{\t1\t1\t0-1 0-2 0-3 1-2\tG6\tpaw\n";
    assert_eq!(Folder::new().ok("graphlets vertex -k 1..11 data/paw.txt --census"), expected);
}

#[test]
fn orbits_have_a_row_for_every_vertex_in_order() {
    let folder = Folder::new();
    folder.write("sparse", "p edge 10 2\ne 2 9\ne 9 10\n");
    let lone =
        |vertices: &str| vertices.chars().map(|vertex| format!("{vertex}\t0\t0\t0\t0\n")).collect::<String>();
    let expected = format!(
        "vertex\to0\to1\to2\to3\n{}2\t1\t1\t0\t0\n{}9\t2\t0\t1\t0\n10\t1\t1\t0\t0\n",
        lone("1"),
        lone("345678")
    );
    assert_eq!(folder.ok("graphlets vertex -k 3 sparse --orbits"), expected);
    for (k, columns) in [(2, 1), (4, 15), (5, 73)] {
        let table = folder.ok(&format!("graphlets vertex -k {k} graph.txt --orbits"));
        assert!(
            table.lines().count() == 35 && table.lines().all(|row| row.split('\t').count() == 1 + columns)
        );
    }
}

#[test]
fn the_picture_has_a_bar_for_each_of_the_top_shapes() {
    let folder = Folder::new();
    for (k, bars, title) in
        [("4", 6, "k = 4"), ("6", 30, "The 30 most frequent of 89 shapes"), ("1..3", 4, "k = 1 to 3")]
    {
        let table = folder.ok(&format!("graphlets vertex -k {k} graph.txt --census --plot out.svg"));
        let picture = folder.read("out.svg");
        assert!(
            picture.starts_with("<svg")
                && picture.ends_with("</svg>\n")
                && picture.contains(title)
                && !picture.contains("NaN")
        );
        assert_eq!(picture.matches("<rect x=").count(), bars);
        assert!(
            table
                .lines()
                .skip(1)
                .take(bars)
                .all(|row| picture.contains(&format!(">{}<", row.split('\t').nth(1).unwrap())))
        );
    }
    folder.ok("graphlets vertex -k 9 data/paw.txt --census --plot out.svg");
    assert!(folder.read("out.svg").contains("No graphlets"));
}

#[test]
fn stats_name_the_method_and_a_slow_one_is_announced() {
    let folder = Folder::new();
    folder.ok("paste -d ' ' <(seq 99) <(seq 2 100) > path; cat path - <<< '50 0' > fork");
    folder.ok("for hub in 0 1; do seq 2 160 | sed \"s/^/$hub /\"; done > hubs");
    folder.ok("for step in 1 2 3 5 8 13 21 34; do paste -d ' ' <(seq 300) <(seq $((1 + step)) $((300 + step))); done > dense");
    for (args, method, note) in [
        ("vertex -k 4 graph.txt", "listing", ""),
        ("vertex -k 2..5 graph.txt --count", "none, formulas, vertex-sums", ""),
        ("edge -k 5 graph.txt --count", "edge-sums", ""),
        ("vertex -k 9 path --count", "listing", ""),
        ("vertex -k 70 fork --count", "listing", "visits every graphlet"),
        ("vertex -k 5 dense --census", "copy-counts", ""),
        ("vertex -k 6 graph.txt --census --shard 0/2", "stems", ""),
        ("vertex -k 8 graph.txt --census", "stems", ""),
        ("vertex -k 3..20 graph.txt --count --shape clique", "pivots", ""),
        ("edge -k 3 graph.txt --census", "spanning, formulas", ""),
        ("vertex -k 4..5 graph.txt --census --shard 0/2", "stems, triples", "with --partial"),
        (
            "vertex -k 5 graph.txt --orbits --shard 0/2",
            "roles, inspection, listing, stems, triples",
            "with --partial",
        ),
        ("vertex -k 5 graph.txt --orbits --shard 0/2 -q", "roles, inspection, listing, stems, triples", ""),
        ("vertex -k 5 hubs --orbits --containing 0", "difference, copy-counts", ""),
    ] {
        let said = folder.run(&format!("graphlets {args} --stats")).stderr;
        assert!(said.ends_with(&format!("\nmethod: {method}\n")), "{args}: {said}");
        assert_eq!(said.matches("note:").count(), usize::from(!note.is_empty()), "{args}: {said}");
        assert!(said.contains(note), "{args}: {said}");
    }
}
