//! `-o`, and writes that fail.

use crate::support::{Folder, huge_clique};

#[test]
fn a_file_gets_what_standard_output_would() {
    let folder = Folder::new();
    let expected = folder.ok("graphlets edge -k 3 graph.txt");
    for script in [
        "graphlets edge -k 3 graph.txt -o out && cat out",
        "graphlets edge -k 3 graph.txt -o -",
        "graphlets edge -k 3 graph.txt -o /dev/stdout | cat",
        "mkfifo pipe; graphlets edge -k 3 graph.txt -o pipe & cat pipe; wait $! && test -p pipe",
        "ln -s real link; graphlets edge -k 3 graph.txt -o link && test -L link && cat real",
    ] {
        assert_eq!(folder.ok(script), expected, "{script}");
    }
    assert_eq!(
        folder.ok("echo old > log; graphlets vertex -k 4 data/paw.txt -o /dev/stdout >> log; cat log"),
        "old\n1 2 3 4\n"
    );
}

#[test]
fn a_failed_or_killed_run_leaves_the_old_file() {
    let folder = Folder::new();
    folder.write("out", "old\n");
    folder.write("half", "1 2\n3\n");
    folder.write("clique", huge_clique());
    let before = folder.ok("ls");
    folder.fails("graphlets vertex -k 2 half -o out", 1, "line 2");
    folder.fails("graphlets vertex -k 2 half -o new", 1, "line 2");
    // The first is told of a full disk, and the second is killed by the signal.
    folder.fails(
        "trap '' XFSZ; ulimit -f 1000; graphlets vertex -k 15 clique -j 2 -o out",
        1,
        "cannot write out",
    );
    assert_ne!(folder.run("ulimit -c 0 -f 1000; graphlets vertex -k 15 clique -o out").code, Some(0));
    assert_eq!((folder.read("out").as_str(), folder.ok("ls")), ("old\n", before));
}

#[test]
#[cfg(target_os = "linux")]
fn a_full_disk_is_an_error() {
    for flags in ["", "-j 2", "--even-delay", "--count", "--census", "--orbits"] {
        Folder::new().fails(
            &format!("graphlets vertex -k 3 graph.txt {flags} > /dev/full"),
            1,
            "No space left",
        );
    }
}

#[test]
fn the_input_is_refused_as_a_target() {
    let folder = Folder::new();
    folder.ok("ln graph.txt hard; ln -s graph.txt soft.svg");
    for args in [
        "graph.txt -o graph.txt",
        "graph.txt -o ./hard",
        "-o hard < graph.txt",
        "graph.txt --census --plot soft.svg",
    ] {
        folder.fails(&format!("graphlets vertex -k 3 {args}"), 1, "is also the input");
    }
    assert_eq!(folder.read("graph.txt"), folder.read("data/karate.txt"));
    folder.fails("graphlets vertex -k 3 graph.txt -o data", 1, "cannot write data");
    folder.fails("graphlets vertex -k 3 graph.txt -o nowhere/out", 1, "cannot write nowhere/out");
}
