//! Readings that the result speaks against, and their look-alikes.

use super::*;

/// 600 rows on the people 1000 to 1079, each from its number, two ends, and a number below 80.
fn table(row: impl Fn(usize, u32, u32, u32) -> String) -> String {
    let mut random = fastrand::Rng::with_seed(5);
    let mut ends: Vec<[u32; 2]> = (0..600)
        .map(|_| random.u32(..80))
        .zip(1..)
        .map(|(u, nth)| [u, (u + 1 + nth * 7 % 79) % 80])
        .collect();
    random.shuffle(&mut ends);
    ends.iter()
        .enumerate()
        .map(|(nth, [u, v])| row(nth, 1000 + u, 1000 + v, random.u32(..80)) + "\n")
        .collect()
}

fn sorted(table: String) -> String {
    let mut rows: Vec<&str> = table.lines().collect();
    rows.sort_unstable();
    rows.join("\n")
}

fn assert_ends(file: &str, columns: [usize; 2]) {
    let provenance = read(file).provenance;
    assert_eq!(
        (provenance.layout.unwrap().columns, &provenance.remarks.warnings[..]),
        (columns, &[][..]),
        "{}",
        &file[..80]
    );
}

#[test]
fn other_columns_are_taken_where_they_are_plainly_right() {
    let graph = read(table(|_, u, v, _| format!("{u} {v}"))).summary();
    for (file, columns) in [
        (table(|nth, u, v, _| format!("{}\t{u}\t{v}\tA\tB", 20 * (nth / 3))), [1, 2]),
        (table(|nth, u, v, _| format!("{} {u} {v}", 1_700_000_000 + nth / 50)), [1, 2]),
        (table(|nth, u, v, _| format!("{} {u} {v}", nth % 200 * 20)), [1, 2]),
        (table(|_, u, v, x| format!("2020-01-{:02} {u} {v}", 1 + x % 9)), [1, 2]),
        (table(|nth, u, v, _| format!("2020-01-{:02},{u},{v}", 1 + nth / 30)), [1, 2]),
        (table(|nth, u, v, _| format!("r{},{u},{v}", nth * 7919 % 10_007)), [1, 2]),
        (table(|nth, u, v, x| format!("r{nth},{x}.5,{u},{v}")), [2, 3]),
        (table(|_, u, v, x| format!("{u} {} {v}", ["likes", "knows"][x as usize % 2])), [0, 2]),
        (table(|_, u, v, x| format!("{u} 0.{x}1 {v}")), [0, 2]),
    ] {
        assert_ends(&file, columns);
        let reading = read(&file);
        assert!(
            reading.summary() == graph && reading.says("share their labels") && reading.says("--columns")
        );
    }
}

#[test]
fn look_alikes_keep_their_reading_in_silence() {
    for file in [
        sorted(table(|_, u, v, x| format!("{u} {v} {}", 1000 + x))),
        sorted(table(|_, u, v, x| format!("{u} {} {}", v + 500, 1 + x % 5))),
        sorted(table(|_, u, v, _| format!("p{u},p{v},G{u},G{v}"))),
        sorted(table(|_, u, v, x| format!("user{u}\titem{v}\t{x}.5\t{}\t{}", 1900 + x, 1901 + x))),
        table(|nth, u, v, _| format!("{} {} {}", u % 5, 5 + v % 5, 1_700_000_000 + nth)),
        table(|nth, _, _, x| format!("{} {} {x}", 2 * nth + 4, 2 + 2 * (nth * 37 % 101 % (nth + 1)))),
        table(|nth, _, _, _| format!("{} {} 0.5", 2 * nth, 2 * nth + 1)),
        table(|_, u, v, _| format!("{u}.1 {v}.1")),
        table(|_, u, v, _| format!("{u}.0e+00 {v}.0e+00")),
        table(|nth, u, v, _| if nth % 9 == 5 { format!("#g{u},g{v}") } else { format!("g{u},g{v}") }),
        format!("#gene,partner\n{}", table(|_, u, v, _| format!("g{u},g{v}"))),
        format!("#Nodes 1040\n{}", table(|_, u, v, _| format!("{u} {v}"))),
    ] {
        assert_ends(&file, [0, 1]);
    }
}

#[test]
fn what_is_unclear_is_kept_with_a_warning() {
    let edges = table(|_, u, v, _| format!("{u} {v}"));
    let cases = [
        (table(|nth, u, v, _| format!("{}\t{u}\tdrug{v}", 5000 + 3 * nth)), "never repeats"),
        (table(|_, u, v, _| format!("D{u}\tIllness {u}\t{v}")), "only renamed"),
        (
            table(|nth, u, v, _| format!("{nth}0,pp,g{u} (pp) g{nth}{v}").replace(",pp,", ","))
                .replace('\n', ",pp\n"),
            "name whole edges",
        ),
        (table(|_, u, v, _| format!("{} {}", u % 5, 5 + v % 5)), "stacks several graphs"),
        (table(|nth, u, v, _| format!("{} {} {}", u % 5, 5 + v % 5, nth / 10)), "stacks several graphs"),
        (table(|_, u, _, x| format!("{u} 0.{x}1")), "holds decimals"),
        (table(|nth, u, v, _| format!("{} {} {}", nth / 200, u - 1000, v - 1000)), "--columns 2,3"),
        (format!("{edges}1000 0.5\n1001 1\n1002 0.25\n"), "from line 601"),
        (table(|_, u, v, _| format!("Ann Lee{u} {v} {{}}")), "hold spaces"),
    ];
    assert_warns(&cases);
    let given = Options {
        columns: Some([0, 1].map(crate::input::Column::Index)),
        strict: true,
        ..Options::default()
    };
    let strict = Options { strict: true, ..Options::default() };
    for (file, reason) in &cases[..7] {
        assert_eq!(read_with(file, &given).summary(), read(file).summary());
        assert!(try_read(file, "graph", &strict).unwrap_err().contains(reason));
    }
}

#[test]
fn hashtags() {
    assert_clean(&[
        ("from,to\n#ai,#ml\n# a comment, still\n#ml,bo\n", "#ai~#ml #ml~bo"),
        ("#ai\t#ml\n#ml\t#sql\n", "#ai~#ml #ml~#sql"),
        ("#from\t#to\na\tb\n", "a~b"),
    ]);
    assert_warns(&[
        ("#ai,ann\nann,bo\n", "line 1"),
        ("ann,bo\n#2020vote,cy\n", "line 2"),
        ("#ai #ml\n#ml #sql\n", "line 1"),
    ]);
}

#[test]
fn a_reading_that_nothing_speaks_for_shows_the_other_columns() {
    let ends = |u: u32, v: u32| (u - 999, v - 999);
    assert_warns(&[
        (
            table(|nth, u, v, _| format!("{} {} {} 1", 1 + nth % 20, ends(u, v).0, ends(u, v).1)),
            "--columns 2,3 would join",
        ),
        (
            table(|nth, u, v, _| format!("{0} {1} {2} {1}", ends(u, v).0, 1 + nth % 3, ends(u, v).1)),
            "--columns 1,3 would",
        ),
        (
            table(|_, u, v, x| format!("Land{u} {} Isle{v}", ["-->", "<--"][x as usize % 2])),
            "the first edge joins \"Land",
        ),
        (
            format!(
                "site,class,eater,food,n\n{}",
                table(|_, u, v, x| format!("s{},c{},a{u},b{v},0.5", x % 2, x % 3))
            ),
            "3 (\"eater\": \"a",
        ),
        (
            table(|nth, u, v, _| format!("R{}\tmir{}\tnewt\tG{u}{v}", nth / 2, nth / 2 % 9)),
            "3 (\"newt\"), 4 (\"G",
        ),
        (table(|_, u, v, x| format!("user{u},item{v},tag{x}")), "as well"),
    ]);
}

#[test]
fn regulators_that_are_targets_too_are_beyond_doubt() {
    let row = |nth: usize, u: u32, v: u32, x: u32| {
        format!(
            "g{}\tg{}\t{};{}",
            u % 20,
            if nth.is_multiple_of(9) { v % 20 } else { v + 80 * (x % 3) },
            x,
            nth % 4
        )
    };
    assert_ends(&table(row), [0, 1]);
}

#[test]
fn a_row_of_edges_is_no_header_because_it_has_the_name_of_a_value() {
    for file in ["from to kind\n1 2 up\n2 3 down\n", "a b x\nb c y\nc a up\nc d x\n"] {
        let options = Options { edge_colors: Some("up".into()), ..Options::default() };
        let error = read_stream(&mut file.as_bytes(), "kinds", &options).unwrap_err();
        assert!(format!("{error:#}").contains("no value \"up\""), "{error:#}");
    }
}

#[test]
fn ragged_attributes_are_no_trouble() {
    assert_ends(&table(|nth, u, v, _| format!("{u}\t{v}\treply{}", "\t#tag".repeat(nth % 3))), [0, 1]);
    assert_ends(&table(|nth, u, v, x| format!("p{u},p{v},{},{}", x % 2, "jet".repeat(nth % 2))), [0, 1]);
}

#[test]
fn columns_that_are_equal_by_chance_are_no_graph() {
    let mut random = fastrand::Rng::with_seed(2);
    let tree = String::from_iter(
        (1..400).map(|child| format!("{child} {} {}\n", random.u32(..child.min(20)), random.u32(..20))),
    );
    assert_eq!(read(&tree).graph.edge_count(), 399);
    let tree = String::from_iter(
        (1..400).map(|child| format!("{child} {} {}\n", random.u32(..child), random.u32(..400))),
    );
    assert_ends(&tree, [0, 1]);
    let layer = |nth: usize| 1 + nth / 5;
    let layers = table(|nth, u, v, _| format!("{} {} {}", layer(nth), u - 999, 1 + (u - 999 + v % 7) % 80));
    assert_warns(&[(layers, "--columns 2,3 would")]);
}

#[test]
fn strict_lets_a_graph_pass_that_is_just_what_the_file_says() {
    let mut random = fastrand::Rng::with_seed(3);
    let pairs = (1..60).flat_map(|u| [60, 61, 62, 63, 64].map(|gap| (u, u + gap - 30 + u % 3)));
    let counts = String::from_iter(pairs.map(|(u, v)| format!("{u} {v} {}\n", random.u32(31..95))));
    let full = "0 3 3 2\n3 0 3 3\n3 3 0 3\n2 3 3 0\n";
    for file in [&counts, full] {
        let reading = read_with(file, &Options { strict: true, ..Options::default() });
        assert_eq!(reading.provenance.remarks.warnings.len(), 1, "{file}");
    }
}

#[test]
fn whole_readings_are_compared() {
    assert_ends(&table(|nth, u, v, x| format!("g{u};g{v};a{nth}|b{x};lab test;c|d;{x}")), [0, 1]);
    assert_eq!(
        read(table(|nth, u, v, x| format!("g{u};g{v};a{nth}|b{x};lab test;c|d;{x}"))).graph.stored(),
        80
    );
    assert_ends(&format!("key,one,other\n{}", table(|_, u, v, _| format!(",g{u},g{v}"))), [1, 2]);
    assert_ends(&table(|nth, u, v, x| format!("g{u},g{v},{},w{x}", "shared".repeat(nth % 2))), [0, 1]);
    assert_ends(&format!("80\n600\n{}", table(|_, u, v, _| format!("{},{}", u - 1000, v - 1000))), [0, 1]);
    assert_warns(&[(
        table(|_, u, v, x| format!("d{u}\tg{v}{}", format!(", h{x}").repeat(x as usize % 4))),
        "lists of labels",
    )]);
    assert_warns(&[(",a,b,c\na,0,1,0\nb,NA,NA,NA\nc,1,0,0\n", "nothing but \"NA\"")]);
    assert_clean(&[("code,name,a,b,c\na,Ann,0,1,0\nb,Bo,0,0,2\nc,Cy,0,0,0\n", "a~b b~c")]);
}
