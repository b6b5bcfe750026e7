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

#[test]
#[cfg(target_os = "linux")]
fn an_open_descriptor_is_written_as_it_is() {
    let (folder, run) = (Folder::new(), "graphlets vertex -k 4 data/paw.txt");
    for script in [
        format!("echo old > log; {run} -o /dev/fd/3 3>> log; echo new >> log; cat log"),
        format!("echo old > log; {run} -o /dev/stderr 2>> log; echo new >> log; cat log"),
        format!("exec 3> log 4< log; rm log; echo old >&3; {run} -o /proc/self/fd/3; echo new >&3; cat <&4"),
    ] {
        assert_eq!(folder.ok(&script), "old\n1 2 3 4\nnew\n", "{script}");
    }
    folder.fails(&format!("{run} -o /dev/fd/3 3< graph.txt"), 1, "cannot write /dev/fd/3");
    folder.fails(&format!("{run} --census --plot a.svg -o /dev/fd/3 3>&-"), 1, "cannot write /dev/fd/3");
}

#[test]
#[cfg(target_os = "linux")]
fn permissions_are_obeyed_and_kept() {
    let folder = Folder::new();
    folder.ok("echo old | tee locked private; chmod 444 locked; chmod 600 private");
    // Root may write anything, unless it gives up that right.
    let humbly = "$(test $(id -u) != 0 || echo setpriv --bounding-set -dac_override --inh-caps -all)";
    folder.fails(
        &format!("{humbly} graphlets vertex -k 2 graph.txt -o locked"),
        1,
        "cannot write locked: Permission denied",
    );
    assert_eq!(folder.read("locked"), "old\n");
    assert_eq!(
        folder.ok(
            "umask 027; for f in private new; do graphlets vertex -k 2 graph.txt -o $f; stat -c %a $f; done"
        ),
        "600\n640\n"
    );
}

/// The input is bad too, so an error about the name shows that it came first.
#[test]
fn a_name_works_or_fails_before_the_work() {
    let folder = Folder::new();
    folder.ok(&format!("graphlets vertex -k 2 graph.txt -o {}", "x".repeat(255)));
    assert_eq!(folder.read(&"x".repeat(255)).lines().count(), 78);
    for name in [&"x".repeat(256), "new/", "new/.", "new/..", "graph.txt/x"] {
        folder.fails(&format!("graphlets vertex -k 2 absent -o {name}"), 1, "cannot write");
    }
}

#[test]
#[cfg(target_os = "linux")]
fn a_writable_file_in_a_read_only_folder_is_written() {
    let Some(folder) = Folder::with_tools("setpriv") else { return };
    // Root may write anywhere, so it gives that up.
    folder.ok("mkdir locked; echo old > locked/out; chmod 555 locked");
    let run = "$([ $UID = 0 ] && echo setpriv --bounding-set=-dac_override) graphlets vertex -k 3 --count";
    folder.fails(&format!("{run} graph.txt -o locked/new"), 1, "cannot write");
    folder.fails(&format!("{run} missing.txt -o locked/out"), 1, "missing.txt");
    assert_eq!(folder.read("locked/out"), "old\n");
    folder.ok(&format!("{run} graph.txt -o locked/out; chmod 755 locked"));
    assert_eq!(folder.read("locked/out"), "438\n");
}
