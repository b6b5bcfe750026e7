//! Under a limit on memory, a run either fits or says what does not.

use crate::support::Folder;

fn path(vertices: u32) -> String {
    (1..vertices).map(|vertex| format!("{} {vertex}\n", vertex - 1)).collect()
}

#[test]
fn threads_share_one_budget() {
    let folder = Folder::new();
    folder.write("path", path(50_000));
    for job in ["-k 5 graph.txt --count", "-k 9 graph.txt --census", "-k 5 path --orbits", "-k 5 path | sort"]
    {
        assert!(
            folder.ok(&format!("ulimit -v 400000; graphlets vertex -j 100000 {job}"))
                == folder.ok(&format!("graphlets vertex -j 1 {job}")),
            "{job}"
        );
    }
}

#[test]
fn what_cannot_fit_is_an_error_that_says_how_much() {
    let folder = Folder::new();
    folder.write("path", path(400_000));
    let limited =
        |kibibytes: u32, job: &str| format!("ulimit -v {kibibytes}; graphlets vertex -j 1 path {job}");
    folder.fails(&limited(200_000, "-k 5 --orbits"), 1, "out of memory: the table of orbits needs 2");
    assert_eq!(folder.ok(&limited(200_000, "-k 5 --census | cut -f 3,7")), "count\tname\n399996\tpath\n");
    // Wherever the limit strikes, it is never an abort.
    let codes: Vec<_> = (20..=100)
        .step_by(8)
        .map(|size| folder.run(&limited(size * 1000, "-k 6 --count")))
        .map(|outcome| {
            assert!(
                outcome.stdout == "399995\n" || outcome.stderr.contains("out of memory"),
                "{}",
                outcome.stderr
            );
            outcome.code
        })
        .collect();
    assert!(codes.contains(&Some(1)) && codes.iter().all(|code| matches!(code, Some(0 | 1))), "{codes:?}");
}

/// They would take 160 MB.
#[test]
fn triangles_that_do_not_fit_give_way_to_another_search() {
    let folder = Folder::new();
    folder
        .write("clique", String::from_iter((0..300).flat_map(|v| (0..v).map(move |u| format!("{u} {v}\n")))));
    let census = "ulimit -v 150000; graphlets vertex -j 1 -k 4 clique --directed --census | cut -f 3";
    assert_eq!(folder.ok(census), "count\n330791175\n");
}
