//! Null models that the user chooses: groups of vertices (`--groups`), and supplied random graphs (`--against`).

use crate::support::Folder;

const SIGNED: &str = "data/signed.csv --directed";
const KINDS: &str = "--vertices data/kinds.csv";

/// Returns the numbers in the named `column` of a text `table`.
fn column(table: &str, name: &str) -> Vec<f64> {
    let position = table.lines().next().unwrap().split('\t').position(|heading| heading == name).unwrap();
    table.lines().skip(1).map(|row| row.split('\t').nth(position).unwrap().parse().unwrap()).collect()
}

#[test]
fn groups_shuffle_as_colours_do_but_leave_the_shapes_plain() {
    let folder = Folder::new();
    for null in ["edges", "triads"] {
        let run = format!(
            "graphlets vertex -k 3 {SIGNED} {KINDS} --groups kind --census --shuffles 5 --null {null}"
        );
        let table = folder.ok(&format!("{run} --plot out.svg"));
        assert!(
            !table.contains("vertex_colors")
                && folder.read("out.svg").contains("the same degrees to each group")
        );
        assert_eq!(column(&table, "random_sd").iter().all(|&deviation| deviation == 0.0), null == "triads");
    }
    let shuffle = |flags: &str| {
        folder.ok(&format!("graphlets shuffle {SIGNED} {KINDS} {flags} | grep -v ^source | cut -f 1,2"))
    };
    assert_eq!(shuffle("--groups kind"), shuffle("--vertex-colors kind"));
    assert_ne!(shuffle("--groups kind"), shuffle(""));
}

#[test]
fn groups_come_from_two_columns_too_and_go_with_colours() {
    let folder = Folder::new();
    // Two triangles stay apart if they are two groups.
    folder.write(
        "edges",
        "from,to,g,h,c,d\n1,2,x,x,r,r\n2,3,x,x,r,r\n1,3,x,x,r,r\n4,5,y,y,r,r\n5,6,y,y,r,r\n4,6,y,y,r,r\n",
    );
    let run =
        |flags: &str| folder.run(&format!("graphlets match triangle edges --count --shuffles 30 {flags}"));
    assert!(column(&run("").stdout, "random_mean")[0] < 1.0);
    for flags in ["--groups g,h", "--groups g,h --vertex-colors c,d"] {
        let outcome = run(flags);
        assert!(
            column(&outcome.stdout, "random_mean") == [2.0] && outcome.stderr.contains("cannot move"),
            "{flags}"
        );
    }
    folder.write("some", "id,g\n1,x\n2,x\n");
    assert!(run("--vertices some --groups g").stderr.contains("4 of the 6 vertices have no group"));
    folder.fails("graphlets shuffle edges --groups g,c", 1, "has two groups");
}

#[test]
fn options_that_do_not_go_with_groups_or_supplied_graphs_are_refused() {
    let folder = Folder::new();
    for (flags, reason) in [
        ("--groups kind", "needs --shuffles"),
        ("--groups kind --against data", "needs --shuffles"),
        ("--groups kind --shuffles 3 --null colors --edge-colors effect", "moves none"),
        ("--against data --shuffles 3", "takes no --shuffles"),
        ("--against data --null triads", "takes no --shuffles or --null"),
        ("--against data --seed 1", "--seed is for"),
        ("--against data --estimate", "--against needs exact"),
        ("--against data --shard 0/2", "--partial"),
        ("--against -", "standard input"),
    ] {
        folder.fails(&format!("graphlets vertex -k 3 {SIGNED} {KINDS} --census {flags}"), 2, reason);
    }
    folder.fails("graphlets vertex -k 3 graph.txt --count --against data", 2, "--against compares a census");
    folder.fails("graphlets compare graph.txt --groups kind", 2, "for --by profile");
}

#[test]
fn supplied_graphs_give_the_statistics_of_their_counts() {
    let folder = Folder::new();
    folder.ok("mkdir random empty; echo 'These are the graphs of the study.' > random/README");
    // The graphs have 4, 0 and 1 triangles, and the real one has 2.
    folder.write("random/two.g6", "C~\nCr\n");
    folder.write("random/paw.txt", "a b\nb c\nc a\nc d\n");
    folder.write("real", "1 2\n2 3\n3 1\n2 4\n3 4\n");
    let expected =
        "k\tcount\trandom_mean\trandom_sd\tz\tp_over\tp_under\n3\t2\t1.66667\t2.08167\t0.160128\t0.5\t0.75\n";
    for against in ["random", "random/two.g6 --against random/paw.txt -j 1", "random.tar -j 3"] {
        let run =
            format!("tar -cf random.tar random; graphlets match triangle real --count --against {against}");
        assert_eq!(folder.ok(&run), expected, "{against}");
    }
    // A vertex is found by its label, and a graph without it counts as 0.
    let at_vertex = folder.ok(
        "graphlets vertex -k 3 real --census --shape triangle --containing 1 --against random --plot p.svg",
    );
    assert_eq!(column(&at_vertex, "random_mean"), [1.0]);
    assert!(folder.read("p.svg").contains("Against 3 supplied graphs"));
    folder.fails("graphlets match triangle real --count --against empty", 1, "empty: no file in this folder");
    folder.fails("graphlets match triangle real --count --against missing", 1, "missing");
}

#[test]
fn supplied_graphs_take_their_vertex_colours_from_the_real_one() {
    let folder = Folder::new();
    let real = format!("{SIGNED} {KINDS} --vertex-colors kind --edge-colors effect");
    // The reversed rows lack one colour, and so number their colours differently.
    folder.ok("(head -1 data/signed.csv; tail -n +2 data/signed.csv | tac | grep -v activates) > part.csv");
    let census = |flags: &str| folder.ok(&format!("graphlets vertex -k 3 --census {flags}"));
    let itself = census(&format!("{real} --against data/signed.csv"));
    assert_eq!(column(&itself, "count"), column(&itself, "random_mean"));

    let mut means = column(&census(&format!("{real} --against part.csv")), "random_mean");
    means.retain(|&mean| mean > 0.0);
    means.sort_by(|a, b| b.total_cmp(a));
    assert_eq!(means, column(&census(&real.replace("data/signed.csv", "part.csv")), "count"));
    let against_part = census(&format!("{real} --against part.csv | grep -e ^k -e activates"));
    assert!(column(&against_part, "random_mean").iter().all(|&mean| mean == 0.0));

    folder.write("stranger.csv", "regulator,target,effect\ntf1,nobody,activates\n");
    folder.write("novel.csv", "regulator,target,effect\ntf1,tf2,binds\n");
    let run = format!("graphlets vertex -k 3 --census {real} --against");
    folder.fails(
        &format!("{run} stranger.csv"),
        1,
        "stranger.csv: its vertex \"nobody\" is not in the real graph",
    );
    folder.fails(&format!("{run} novel.csv"), 1, "the edge colour \"binds\"");
}

#[test]
fn a_doubtful_supplied_graph_is_reported() {
    let folder = Folder::new();
    folder.write("doubtful", "anna bob\nbob Anna\n");
    let run = "graphlets match triangle graph.txt --count --against doubtful";
    assert!(folder.run(run).stderr.contains("letter case"));
    folder.fails(&format!("{run} --strict"), 1, "letter case");
}

#[test]
fn partials_of_other_groups_or_graphs_do_not_merge() {
    let folder = Folder::new();
    folder.write("first.g6", "C~\nCr\nC{\n");
    folder.write("second.g6", "C~\nCr\nC}\n");
    folder.ok("sed 's/^tf1,regulator/tf1,other/' data/kinds.csv > other.csv");
    let grouped = format!("{SIGNED} --shuffles 4 --groups kind --vertices");
    for (first, second) in [
        ("graph.txt --against first.g6".to_owned(), "graph.txt --against second.g6".to_owned()),
        (format!("{grouped} data/kinds.csv"), format!("{grouped} other.csv")),
    ] {
        let run = "graphlets vertex -k 3 --census";
        folder.ok(&format!("for i in 0 1; do {run} {first} --shard $i/2 --partial -o part$i; done"));
        assert_eq!(
            folder.ok("graphlets merge part0 part1 --plot merged.svg"),
            folder.ok(&format!("{run} {first} --plot whole.svg"))
        );
        assert_eq!(folder.read("merged.svg"), folder.read("whole.svg"));
        folder.ok(&format!("{run} {second} --shard 1/2 --partial -o part1"));
        folder.fails("graphlets merge part0 part1", 1, "another run");
    }
}

#[test]
fn motifs_and_anti_motifs_share_a_picture() {
    let folder = Folder::new();
    folder.ok("graphlets vertex -k 6 graph.txt --census --shuffles 20 --plot out.svg");
    let picture = folder.read("out.svg");
    assert_eq!((picture.matches(">z = ").count(), picture.matches(">z = -").count()), (30, 15));
}
