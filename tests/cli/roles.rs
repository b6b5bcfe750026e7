//! Who plays which role: the table, and the order of a line.

use crate::support::{Folder, ROOT};

const SIGNED: &str = "vertex data/signed.csv --directed --edge-colors effect -q";
const FORMATS: [(&str, &str); 3] = [("text", "tsv"), ("csv", "csv"), ("jsonl", "jsonl")];

#[test]
fn shards_of_roles_merge_to_the_whole() {
    let folder = Folder::new();
    folder.write("odd", "=a,\"b c\"\n\"b c\",'=a\n'=a,\"d\"\"\"\n=a,'=a\n");
    for question in [&format!("{SIGNED} -k 1..4"), "vertex graph.txt -k 5..6", "vertex odd -k 2..4 -q"] {
        for (format, _) in FORMATS {
            let ask = format!("graphlets {question} --roles --output-format {format}");
            for stamp in ["", "--stamp"] {
                let parts = format!(
                    "for i in 0 1 2; do {ask} --shard $i/3 {stamp} -o part$i; done; graphlets merge part?"
                );
                assert_eq!(folder.ok(&parts), folder.ok(&ask), "{ask} {stamp}");
            }
            folder.fails("graphlets merge part0 part2", 1, "missing");
        }
    }
}

/// These were saved by release 0.3.0, and must never be regenerated.
#[test]
fn saved_roles_still_open_whole() {
    let folder = Folder::new();
    for (format, extension) in FORMATS {
        let whole = folder
            .ok(&format!("graphlets {SIGNED} -k 2..3 --containing g13 --roles --output-format {format}"));
        for files in ["roles", "roles-[01]"] {
            assert_eq!(
                folder.ok(&format!("graphlets merge '{ROOT}'/tests/saved/roles/{files}.{extension}")),
                whole
            );
        }
    }
}

#[test]
fn a_line_follows_the_numbering_of_its_shape() {
    let folder = Folder::new();
    folder.write("loop", "m a\nz m\nz a\n");
    let ask = |flags: &str| folder.ok(&format!("graphlets vertex -k 3 loop --directed --role-order {flags}"));
    assert_eq!(ask(""), "z m a\n");
    assert_eq!(ask("--shape ffl --sample 2"), "z m a\nz m a\n");
    assert_eq!(ask("--shape '2>0 2>1 1>0' --output-format csv"), "v1,v2,v3\na,m,z\n");
    assert_eq!(
        ask("--show-shape --output-format jsonl"),
        "{\"vertices\":[\"z\",\"m\",\"a\"],\"shape\":\"&BX?\"}\n"
    );

    // However a graphlet is found, it has one spelling.
    let all = "graphlets vertex -k 5 graph.txt --role-order";
    assert_eq!(folder.ok(&format!("{all} -j 2 | sort -u | tee all | wc -l")).trim(), "11740");
    for flags in ["--containing 9", "--sample 500", "--shape bull", "--even-delay"] {
        assert_eq!(folder.ok(&format!("{all} {flags} | sort -u | comm -23 - all")), "", "{flags}");
    }
}

#[test]
fn roles_are_drawn_and_their_limits_are_said() {
    let folder = Folder::new();
    folder.ok("graphlets vertex -k 4 data/paw.txt --roles --plot roles.svg");
    let picture = folder.read("roles.svg");
    assert_eq!(
        [">0<", ">1<", ">2<", ">3<"].map(|number| picture.matches(number).count() > 0),
        [true, true, false, true]
    );
    for flags in ["edge -k 3 --roles", "edge -k 3 --role-order"] {
        folder.fails(&format!("graphlets {flags} graph.txt"), 2, "--role");
    }
    folder.fails("graphlets vertex -k 12 --roles graph.txt", 2, "the limit for -k is 11");
    folder.fails("graphlets vertex -k 3 --count --role-order graph.txt", 2, "--role-order");
}
