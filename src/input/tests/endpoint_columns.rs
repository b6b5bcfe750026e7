//! Tests of guessing which two columns of an edge list are the endpoints, when no header names them.
//!
//! The first two columns are the default. The reader compares that reading with other pairs of columns, and either
//! keeps it silently, keeps it with a warning, or switches with a note. Columns count from 0 in the code, and from 1 in
//! messages.
//!
//! Expected graphs are written as summaries: `a~b c` is the edge between a and b, and the isolated vertex c. The `read`
//! and `assert_` helpers are in `mod.rs`. They take a file's content, and most take pairs of that and the expected
//! summary or part of a message.

use super::*;

/// Returns 600 rows, one for each edge of a fixed random graph on the vertices 1000 to 1079. It has no loops, but may
/// repeat an edge.
///
/// `row(index, u, v, x)` formats a row from its index, its endpoints, and an unrelated random number below 80.
fn random_table(row: impl Fn(usize, u32, u32, u32) -> String) -> String {
    let mut random = fastrand::Rng::with_seed(5);
    let mut edges: Vec<[u32; 2]> = (0..600)
        .map(|_| random.u32(..80))
        .zip(1..)
        .map(|(u, index)| [u, (u + 1 + index * 7 % 79) % 80])
        .collect();
    random.shuffle(&mut edges);
    edges
        .iter()
        .enumerate()
        .map(|(index, [u, v])| row(index, 1000 + u, 1000 + v, random.u32(..80)) + "\n")
        .collect()
}

fn sort_rows(table: String) -> String {
    let mut rows: Vec<&str> = table.lines().collect();
    rows.sort_unstable();
    rows.join("\n")
}

/// Asserts that `file` is read without a warning, with these `columns` as the endpoints. `file` must have at least 80
/// bytes, which a failure prints.
fn assert_endpoint_columns(file: &str, columns: [usize; 2]) {
    let provenance = read(file).provenance;
    assert_eq!(
        (provenance.layout.unwrap().columns, &provenance.remarks.warning_texts[..]),
        (columns, &[][..]),
        "{}",
        &file[..80]
    );
}

#[test]
fn other_columns_are_taken_if_they_are_clearly_the_endpoints() {
    let graph = read(random_table(|_, u, v, _| format!("{u} {v}"))).summary();
    for (file, columns) in [
        (random_table(|index, u, v, _| format!("{}\t{u}\t{v}\tA\tB", 20 * (index / 3))), [1, 2]),
        (random_table(|index, u, v, _| format!("{} {u} {v}", 1_700_000_000 + index / 50)), [1, 2]),
        (random_table(|index, u, v, _| format!("{} {u} {v}", index % 200 * 20)), [1, 2]),
        (random_table(|_, u, v, x| format!("2020-01-{:02} {u} {v}", 1 + x % 9)), [1, 2]),
        (random_table(|index, u, v, _| format!("2020-01-{:02},{u},{v}", 1 + index / 30)), [1, 2]),
        (random_table(|index, u, v, _| format!("r{},{u},{v}", index * 7919 % 10_007)), [1, 2]),
        (random_table(|index, u, v, x| format!("r{index},{x}.5,{u},{v}")), [2, 3]),
        (random_table(|_, u, v, x| format!("{u} {} {v}", ["likes", "knows"][x as usize % 2])), [0, 2]),
        (random_table(|_, u, v, x| format!("{u} 0.{x}1 {v}")), [0, 2]),
    ] {
        assert_endpoint_columns(&file, columns);
        let reading = read(&file);
        assert!(
            reading.summary() == graph
                && reading.has_remark("share their labels")
                && reading.has_remark("--columns")
        );
    }
}

#[test]
fn harmless_extra_columns_and_comments_draw_no_warning() {
    for file in [
        sort_rows(random_table(|_, u, v, x| format!("{u} {v} {}", 1000 + x))),
        sort_rows(random_table(|_, u, v, x| format!("{u} {} {}", v + 500, 1 + x % 5))),
        sort_rows(random_table(|_, u, v, _| format!("p{u},p{v},G{u},G{v}"))),
        sort_rows(random_table(|_, u, v, x| format!("user{u}\titem{v}\t{x}.5\t{}\t{}", 1900 + x, 1901 + x))),
        random_table(|index, u, v, _| format!("{} {} {}", u % 5, 5 + v % 5, 1_700_000_000 + index)),
        random_table(|index, _, _, x| {
            format!("{} {} {x}", 2 * index + 4, 2 + 2 * (index * 37 % 101 % (index + 1)))
        }),
        random_table(|index, _, _, _| format!("{} {} 0.5", 2 * index, 2 * index + 1)),
        random_table(|_, u, v, _| format!("{u}.1 {v}.1")),
        random_table(|_, u, v, _| format!("{u}.0e+00 {v}.0e+00")),
        random_table(
            |index, u, v, _| if index % 9 == 5 { format!("#g{u},g{v}") } else { format!("g{u},g{v}") },
        ),
        format!("#gene,partner\n{}", random_table(|_, u, v, _| format!("g{u},g{v}"))),
        format!("#Nodes 1040\n{}", random_table(|_, u, v, _| format!("{u} {v}"))),
    ] {
        assert_endpoint_columns(&file, [0, 1]);
    }
}

#[test]
fn doubtful_columns_are_kept_with_a_warning() {
    let edges = random_table(|_, u, v, _| format!("{u} {v}"));
    let cases = [
        (random_table(|index, u, v, _| format!("{}\t{u}\tdrug{v}", 5000 + 3 * index)), "never repeats"),
        (random_table(|_, u, v, _| format!("D{u}\tIllness {u}\t{v}")), "only renamed"),
        (
            random_table(|index, u, v, _| format!("{index}0,pp,g{u} (pp) g{index}{v}").replace(",pp,", ","))
                .replace('\n', ",pp\n"),
            "name whole edges",
        ),
        (random_table(|_, u, v, _| format!("{} {}", u % 5, 5 + v % 5)), "stacks several graphs"),
        (
            random_table(|index, u, v, _| format!("{} {} {}", u % 5, 5 + v % 5, index / 10)),
            "stacks several graphs",
        ),
        (random_table(|_, u, _, x| format!("{u} 0.{x}1")), "holds decimals"),
        (
            random_table(|index, u, v, _| format!("{} {} {}", index / 200, u - 1000, v - 1000)),
            "--columns 2,3",
        ),
        (format!("{edges}1000 0.5\n1001 1\n1002 0.25\n"), "from line 601"),
        (random_table(|_, u, v, _| format!("Ann Lee{u} {v} {{}}")), "hold spaces"),
    ];
    assert_warns(&cases);
    let given = ReadOptions {
        columns: Some([0, 1].map(crate::input::Column::Index)),
        strict: true,
        ..ReadOptions::default()
    };
    let strict = ReadOptions { strict: true, ..ReadOptions::default() };
    // The first seven warnings are about the choice of columns, so giving the columns silences them.
    for (file, reason) in &cases[..7] {
        assert_eq!(read_with(file, &given).summary(), read(file).summary());
        assert!(try_read(file, "graph", &strict).unwrap_err().contains(reason));
    }
}

#[test]
fn labels_that_start_with_a_hash_are_read_or_reported() {
    assert_reads_cleanly(&[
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
fn a_guess_without_evidence_lists_the_other_columns() {
    let from_one = |u: u32, v: u32| (u - 999, v - 999);
    assert_warns(&[
        (
            random_table(|index, u, v, _| {
                format!("{} {} {} 1", 1 + index % 20, from_one(u, v).0, from_one(u, v).1)
            }),
            "--columns 2,3 would join",
        ),
        (
            random_table(|index, u, v, _| {
                format!("{0} {1} {2} {1}", from_one(u, v).0, 1 + index % 3, from_one(u, v).1)
            }),
            "--columns 1,3 would",
        ),
        (
            random_table(|_, u, v, x| format!("Land{u} {} Isle{v}", ["-->", "<--"][x as usize % 2])),
            "the first edge joins \"Land",
        ),
        (
            format!(
                "site,class,eater,food,n\n{}",
                random_table(|_, u, v, x| format!("s{},c{},a{u},b{v},0.5", x % 2, x % 3))
            ),
            "3 (\"eater\": \"a",
        ),
        (
            random_table(|index, u, v, _| format!("R{}\tmir{}\tnewt\tG{u}{v}", index / 2, index / 2 % 9)),
            "3 (\"newt\"), 4 (\"G",
        ),
        (random_table(|_, u, v, x| format!("user{u},item{v},tag{x}")), "as well"),
    ]);
}

/// As in a gene regulatory network: 20 regulators in the first column, which recur in every ninth row of the second.
#[test]
fn few_sources_that_recur_as_targets_draw_no_warning() {
    let row = |index: usize, u: u32, v: u32, x: u32| {
        format!(
            "g{}\tg{}\t{};{}",
            u % 20,
            if index.is_multiple_of(9) { v % 20 } else { v + 80 * (x % 3) },
            x,
            index % 4
        )
    };
    assert_endpoint_columns(&random_table(row), [0, 1]);
}

#[test]
fn a_cell_that_equals_a_requested_attribute_name_does_not_make_a_header() {
    for file in ["from to kind\n1 2 up\n2 3 down\n", "a b x\nb c y\nc a up\nc d x\n"] {
        let options = ReadOptions { edge_colors: Some("up".into()), ..ReadOptions::default() };
        let error = read_stream(&mut file.as_bytes(), "kinds", &options).unwrap_err();
        assert!(format!("{error:#}").contains("no value \"up\""), "{error:#}");
    }
}

#[test]
fn optional_trailing_attributes_draw_no_warning() {
    assert_endpoint_columns(
        &random_table(|index, u, v, _| format!("{u}\t{v}\treply{}", "\t#tag".repeat(index % 3))),
        [0, 1],
    );
    assert_endpoint_columns(
        &random_table(|index, u, v, x| format!("p{u},p{v},{},{}", x % 2, "jet".repeat(index % 2))),
        [0, 1],
    );
}

#[test]
fn columns_that_are_equal_as_often_as_by_chance_are_not_endpoints() {
    let mut random = fastrand::Rng::with_seed(2);
    let tree = String::from_iter(
        (1..400).map(|child| format!("{child} {} {}\n", random.u32(..child.min(20)), random.u32(..20))),
    );
    assert_eq!(read(&tree).graph.edge_count(), 399);
    let tree = String::from_iter(
        (1..400).map(|child| format!("{child} {} {}\n", random.u32(..child), random.u32(..400))),
    );
    assert_endpoint_columns(&tree, [0, 1]);
    let layer = |index: usize| 1 + index / 5;
    let layers =
        random_table(|index, u, v, _| format!("{} {} {}", layer(index), u - 999, 1 + (u - 999 + v % 7) % 80));
    assert_warns(&[(layers, "--columns 2,3 would")]);
}

#[test]
fn strict_mode_accepts_a_bipartite_graph_with_attributes() {
    let edges = || (0..60).flat_map(|user| [1, 14, 37].map(|gap| (user, (7 * user + gap) % 50)));
    let with_type = edges().map(|(user, item)| format!("u{user} i{item} type{}\n", (user + item / 3) % 12));
    let with_class = edges().map(|(user, item)| format!("u{user} i{item} class{}\n", user % 29));
    let with_classes = edges().map(|(user, item)| format!("u{user} i{item} c{} c{}\n", user % 29, item % 29));
    for file in [String::from_iter(with_type), String::from_iter(with_class), String::from_iter(with_classes)]
    {
        let reading = read_with(&file, &ReadOptions { strict: true, ..ReadOptions::default() });
        assert_eq!(reading.graph.edge_count(), 180);
    }
}

#[test]
fn a_row_index_before_recurring_contacts_is_no_endpoint() {
    let mut random = fastrand::Rng::with_seed(4);
    let contacts = Vec::from_iter((0..150).map(|index| [index % 60, (index % 60 + random.u32(1..60)) % 60]));
    let rows = (0..900).map(|index| (index, contacts[random.usize(..contacts.len())]));
    let file = String::from_iter(rows.map(|(index, [u, v])| format!("{index} {u} {v}\n")));
    assert_endpoint_columns(&file, [1, 2]);
}

#[test]
fn a_layer_column_that_makes_no_loop_draws_a_warning() {
    let row = |vertex: u32, parent: u32| format!("{} {vertex} {parent}\n", 1 + vertex / 20);
    let file =
        String::from_iter((4..80).flat_map(|vertex| [row(vertex, vertex / 2), row(vertex, vertex - 1)]));
    assert_warns(&[(file, "--columns 2,3 would")]);
}

#[test]
fn strict_mode_accepts_warnings_about_a_faithful_reading() {
    let mut random = fastrand::Rng::with_seed(3);
    let pairs = (1..150).flat_map(|u| [0, 31, 67].map(|gap| (u, 150 + (7 * u + gap) % 150)));
    let counts = String::from_iter(pairs.map(|(u, v)| format!("{u} {v} {}\n", random.u32(150..1000))));
    let full = "0 3 3 2\n3 0 3 3\n3 3 0 3\n2 3 3 0\n";
    for file in [&counts, full] {
        let reading = read_with(file, &ReadOptions { strict: true, ..ReadOptions::default() });
        assert_eq!(reading.provenance.remarks.warning_texts.len(), 1, "{file}");
    }
}

#[test]
fn ambiguous_delimiters_headers_and_matrices_are_resolved() {
    assert_endpoint_columns(
        &random_table(|index, u, v, x| format!("g{u};g{v};a{index}|b{x};lab test;c|d;{x}")),
        [0, 1],
    );
    assert_eq!(
        read(random_table(|index, u, v, x| format!("g{u};g{v};a{index}|b{x};lab test;c|d;{x}")))
            .graph
            .stored_count(),
        80
    );
    assert_endpoint_columns(
        &format!("key,one,other\n{}", random_table(|_, u, v, _| format!(",g{u},g{v}"))),
        [1, 2],
    );
    assert_endpoint_columns(
        &random_table(|index, u, v, x| format!("g{u},g{v},{},w{x}", "shared".repeat(index % 2))),
        [0, 1],
    );
    assert_endpoint_columns(
        &format!("80\n600\n{}", random_table(|_, u, v, _| format!("{},{}", u - 1000, v - 1000))),
        [0, 1],
    );
    assert_warns(&[(
        random_table(|_, u, v, x| format!("d{u}\tg{v}{}", format!(", h{x}").repeat(x as usize % 4))),
        "lists of labels",
    )]);
    assert_warns(&[(",a,b,c\na,0,1,0\nb,NA,NA,NA\nc,1,0,0\n", "nothing but \"NA\"")]);
    assert_reads_cleanly(&[("code,name,a,b,c\na,Ann,0,1,0\nb,Bo,0,0,2\nc,Cy,0,0,0\n", "a~b b~c")]);
}
