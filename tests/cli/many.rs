//! Several graphs in one call, and `compare`.

use crate::support::Folder;

const FILES: [&str; 3] = ["data/genes.txt", "data/paw.txt", "graph.txt"];

#[test]
fn each_graph_gets_the_rows_that_it_would_get_alone() {
    let folder = Folder::new();
    for job in [
        "vertex -k 3..4 --count",
        "vertex -k 3 --census --directed --shuffles 5 --seed 2",
        "edge -k 3 --census --estimate --draws 500",
        "vertex -k 4 --orbits",
        "match 'a-b b-c' --pairs",
    ] {
        let mut expected = String::new();
        for file in FILES {
            let alone = folder.ok(&format!("graphlets {job} {file}"));
            let (header, rows) = alone.split_once('\n').unwrap();
            expected += &if expected.is_empty() { format!("graph\t{header}\n") } else { String::new() };
            expected.extend(rows.lines().map(|row| format!("{file}\t{row}\n")));
        }
        for threads in [1, 5] {
            assert_eq!(
                folder.ok(&format!("graphlets {job} {} -j {threads}", FILES.join(" "))),
                expected,
                "{job}"
            );
        }
    }
    folder.fails("graphlets vertex -k 3 --count graph.txt absent data/paw.txt", 1, "absent");
    folder.fails("graphlets vertex -k 3 graph.txt data/paw.txt", 2, "a listing is of one graph");
}

#[test]
fn each_takes_every_graph_in_a_file() {
    let folder = Folder::new();
    folder.write("three.g6", "C~\nCr\nC{\n");
    folder.write(
        "two.tve",
        "t # ring\nv 0 a\nv 1 a\nv 2 a\ne 0 1 x\ne 1 2 x\ne 0 2 x\nt # 1\nv 0 a\nv 1 a\ne 0 1 x\n",
    );
    folder.write(
        "both.paj",
        "*Network a\n*Vertices 3\n*Edges\n1 2\n2 3\n1 3\n*Network b\n*Vertices 2\n*Edges\n1 2\n",
    );
    folder.write("S_A.txt", "1, 2\n2, 3\n3, 1\n4, 5\n5, 4\n");
    folder.write("S_graph_indicator.txt", "1\n1\n1\n2\n2\n");
    folder.ok("tar czf all.tgz data/paw.txt three.g6; tar cf set.tar S_*");
    for (input, rows) in [
        ("three.g6", "three.g6:1 4, three.g6:2 0, three.g6:3 1"),
        ("< three.g6", "-:1 4, -:2 0, -:3 1"),
        ("two.tve both.paj", "two.tve:ring 1, two.tve:2 0, both.paj:a 1, both.paj:b 0"),
        ("S_A.txt set.tar", "S_A.txt:1 1, S_A.txt:2 0, set.tar:1 1, set.tar:2 0"),
        (
            "all.tgz",
            "all.tgz:data/paw.txt 1, all.tgz:three.g6:1 4, all.tgz:three.g6:2 0, all.tgz:three.g6:3 1",
        ),
    ] {
        let table = folder.ok(&format!("graphlets match triangle --count --each {input} | cut -f 1,3"));
        assert_eq!(Vec::from_iter(table.lines().skip(1)).join(", ").replace('\t', " "), rows);
    }
    folder.fails(
        "printf 'C~\\nC\\n' | graphlets match triangle --count --each --input-format graph6",
        1,
        "-:2",
    );
}

#[test]
fn a_message_names_its_graph_and_is_not_repeated() {
    let folder = Folder::new();
    folder.ok("for i in $(seq 9); do printf 'from,to\\na,b\\n' > $i.csv; done");
    let said = |files: &str| folder.run(&format!("graphlets vertex -k 2 --count {files}")).stderr;
    assert!(said("1.csv 2.csv").contains("1.csv: ") && said("1.csv 2.csv").contains("2.csv: "));
    assert!(said("?.csv").lines().count() == 1 && said("?.csv").contains("in 9 graphs"), "{}", said("?.csv"));
}

fn matrix(table: &str) -> Vec<Vec<f64>> {
    let cells = |row: &str| row.split('\t').skip(1).map(|cell| cell.parse().unwrap()).collect();
    table.lines().skip(1).map(cells).collect()
}

#[test]
fn distances_do_not_depend_on_labels() {
    let folder = Folder::new();
    folder.ok("awk '{ print \"v\" 99 - $1, \"v\" 99 - $2 }' graph.txt | grep -v '^v99' > '<renamed>'");
    for (measure, least_distance) in [("gcd11", 1.0), ("gcd73", 1.0), ("frequency", 1.0), ("netemd", 0.1)] {
        let all = matrix(&folder.ok(&format!(
            "graphlets compare --by {measure} graph.txt data/genes.txt '<renamed>' --plot d.svg"
        )));
        assert!(
            all[0][2] == 0.0 && all[0][1] > least_distance && all[0][1] == all[1][0],
            "{measure}: {all:?}"
        );
        let picture = folder.read("d.svg");
        let places =
            ["graph.txt", "data/genes.txt", "&lt;renamed&gt;"].map(|name| picture.find(name).unwrap());
        assert!((places[0] < places[1]) == (places[2] < places[1]), "like graphs stand together");
    }
    folder.fails("graphlets compare graph.txt data/paw.txt --directed", 2, "for --by profile");
}

#[test]
fn the_distance_by_frequency_follows_its_definition() {
    let folder = Folder::new();
    // The path has 2 paths of three vertices and 1 of four. The star has 3 paths of three and 1 star. The shape that
    // each lacks counts there as one.
    folder.write("path", "1 2\n2 3\n3 4\n");
    folder.write("star", "1 2\n1 3\n1 4\n");
    folder.write("paths", "1 2\n2 3\n3 4\n5 6\n6 7\n7 8\n");
    let all = matrix(&folder.ok("graphlets compare --by frequency path star paths"));
    let expected = (0.75f64 / (2.0 / 3.0)).ln() + 2.0 * (4f64 / 3.0).ln();
    assert!((all[0][1] - expected).abs() < 1e-5 && all[0][2] == 0.0, "{all:?}");
}

#[test]
fn netemd_follows_its_definition() {
    let folder = Folder::new();
    // All counts of a cycle are constant. In the path, the orbits 0, 1, 2, 4 and 5 are constant or have two values on half
    // of the vertices each. Orbit 1 is the constant one, and each of the others is at the distance 1 from a constant.
    folder.write("path", "1 2\n2 3\n3 4\n");
    folder.write("cycle", "1 2\n2 3\n3 4\n4 1\n");
    folder.write("padded", "1 2\n2 3\n3 4\n5 5\n");
    let distances =
        |flags: &str| matrix(&folder.ok(&format!("graphlets compare --by netemd {flags} path cycle padded")));
    assert!(
        (distances("-k 4")[0][1] - 4.0 / 15.0).abs() < 1e-5
            && (distances("")[0][1] - 4.0 / 73.0).abs() < 1e-5
    );
    assert!(distances("")[0][2] > 0.0 && distances("--drop-isolated")[0][2] == 0.0);
    assert_eq!(distances("-j 1"), distances("-j 3"));
    folder.fails("graphlets compare --by netemd -k 3 path cycle", 2, "4 or 5");
    folder.fails("graphlets compare -k 4 path cycle", 2, "fixed sizes");
}

#[test]
fn a_plain_profile_has_four_vertices_and_warns_of_three() {
    let folder = Folder::new();
    let run = |flags: &str| {
        folder.run(&format!(
            "graphlets compare --by profile --strict --shuffles 9 graph.txt data/genes.txt {flags}"
        ))
    };
    assert_eq!(run("").stdout, run("-k 4").stdout);
    assert_eq!(run("--directed").stdout, run("--directed -k 3").stdout);
    assert!(!run("").stderr.contains("warning") && !run("--directed").stderr.contains("warning"));
    assert!(run("-k 3").stderr.contains("0 or 2") && run("-k 3").stdout.starts_with("graph\t"));
}

#[test]
fn isolated_vertices_are_dropped_with_their_colours_and_sides() {
    let folder = Folder::new();
    folder.write("edges", "from,to,w,a,b\nann,bo,5,x,y\nbo,cy,1,y,\ndee,dee,9,z,z\n");
    let run = "graphlets vertex -k 1 edges --where 'w>2' --drop-isolated --strict";
    assert_eq!(folder.ok(run), "ann\nbo\n");
    assert_eq!(
        folder.ok(&format!("{run} --census --vertex-colors a,b | cut -f 3,8")),
        "count\tvertex_colors\n1\tx\n1\ty\n"
    );
    folder.write("web.mtx", "%%MatrixMarket matrix coordinate pattern general\n3 9 2\n2 1\n2 7\n");
    let sides =
        folder.ok("graphlets vertex -k 1 web.mtx --drop-isolated --census --vertex-colors side | cut -f 3,8");
    assert_eq!(sides, "count\tvertex_colors\n2\t2\n1\t1\n");
}

#[test]
fn profiles_are_the_z_of_the_censuses_with_colours_matched_by_name() {
    let folder = Folder::new();
    folder.ok("(cat data/signed.csv; echo aaa,aab,aardvark) > more.csv; sed 's/activates/zealous/' data/signed.csv > other.csv");
    let flags = "--directed --edge-colors effect --shuffles 50 -q data/signed.csv more.csv other.csv";
    let all = matrix(&folder.ok(&format!("graphlets compare --by profile {flags} --plot p.svg")));
    assert!(all[0][1] < 0.6 && all[0][2] > 1.2, "{all:?}");
    assert_eq!(folder.read("p.svg").matches("<polyline").count(), 3);

    let flags = "-k 3 --shuffles 30 --seed 4 graph.txt data/genes.txt";
    let z = matrix(&folder.ok(&format!("graphlets vertex --census {flags} | cut -f 1,11")));
    let unit = |rows: &[Vec<f64>]| [0, 1].map(|nth| rows[nth][0] / rows[0][0].hypot(rows[1][0]));
    let (first, second) = (unit(&z[..2]), unit(&z[2..]));
    let distance = matrix(&folder.ok(&format!("graphlets compare --by profile {flags}")))[0][1];
    assert!((distance - (first[0] - second[0]).hypot(first[1] - second[1])).abs() < 1e-4);
}

#[test]
fn each_keeps_the_opening_comments_of_a_file_with_one_graph() {
    let folder = Folder::new();
    folder.write("sides.txt", "# two sides: first ends and second ends\n1 2\n2 3\n1 3\n");
    folder.write("matrix.txt", "%%MatrixMarket matrix coordinate pattern general\n9 9 1\n1 2\n");
    assert_eq!(
        folder.ok("graphlets vertex -k 3 --count --each sides.txt"),
        "graph\tk\tcount\nsides.txt\t3\t2\n"
    );
    assert_eq!(
        folder.ok("graphlets vertex -k 1 --count --each matrix.txt"),
        "graph\tk\tcount\nmatrix.txt\t1\t9\n"
    );
    folder.write("broken.txt", "# one\n\n1 2\n2 3\n3 4\n5\n");
    folder.fails("graphlets vertex -k 3 --count --each broken.txt", 1, "line 6");
}
