//! `--split`, folders, TU data sets, and the table of `info`.

use crate::support::Folder;

#[test]
fn a_snapshot_is_the_graph_of_its_own_rows() {
    let folder = Folder::new();
    let mut random = fastrand::Rng::with_seed(1);
    let kinds = String::from_iter((0..12).map(|vertex| format!("v{vertex},{}\n", vertex % 2)));
    for flags in [
        "",
        "--directed --edge-colors kind",
        "--where 'w>3' --drop-isolated",
        "--combine sum --where 'w>=7'",
        "--combine count --edge-colors count --where kind=a",
        "--bipartite --vertex-colors side",
    ] {
        let rows = Vec::from_iter((0..60).map(|_| {
            let [u, v, w] = [12, 12, 9].map(|bound| random.u32(..bound));
            (random.u32(2020..2023), format!("v{u},v{v},{w},{}", random.char('a'..='b')))
        }));
        let table = |is_kept: &dyn Fn(u32) -> bool| {
            let lines = rows.iter().filter(|row| is_kept(row.0)).map(|(year, row)| format!("{row},{year}\n"));
            format!("source,target,w,kind,year\n{}", String::from_iter(lines))
        };
        folder.write("all.csv", table(&|_| true));
        let mut names = Vec::new();
        for &(year, _) in &rows {
            let name = format!("all.csv:{year}");
            if !names.contains(&name) {
                folder.write(&name, table(&|other| other == year));
                names.push(name);
            }
        }
        let job = format!("graphlets vertex -k 1..3 --census {flags}");
        assert_eq!(
            folder.ok(&format!("{job} all.csv --split year")),
            folder.ok(&format!("{job} {}", names.join(" "))),
            "{flags}"
        );
    }

    // A table of vertices colours the snapshots, and adds no vertex to them.
    folder.write("kinds.csv", format!("id,parity\n{kinds}"));
    let script = "printf 'source,target,t\\nv1,v2,x\\nv3,v5,\\n' | graphlets vertex -k 1 --census --split t \
                  --vertices kinds.csv --vertex-colors parity | cut -f 1,4,9";
    assert_eq!(folder.ok(script), "graph\tcount\tvertex_colors\n-:x\t1\t0\n-:x\t1\t1\n-:?\t2\t1\n");
    folder.fails("graphlets info all.csv --split month", 1, "no value \"month\"");
}

#[test]
fn a_folder_stands_for_its_files() {
    let folder = Folder::new();
    folder.ok("mkdir nets parts empty; cp data/paw.txt data/README.md graph.txt nets");
    for job in ["vertex -k 3 --count", "info", "compare"] {
        assert_eq!(
            folder.ok(&format!("graphlets {job} nets")),
            folder.ok(&format!("graphlets {job} nets/*.txt"))
        );
    }
    folder.fails("graphlets info empty", 1, "no file in this folder");
    folder.ok(
        "for i in 0 1; do graphlets vertex -k 3 --count graph.txt --shard $i/2 --partial -o parts/$i; done",
    );
    assert_eq!(folder.ok("graphlets merge parts"), "438\n");
}

#[test]
fn a_data_set_has_classes_and_is_not_merged_in_silence() {
    let folder = Folder::new();
    for source in ["data/TOY", "data/TOY/TOY_A.txt --each"] {
        let table = folder.ok(&format!("graphlets info {source} --output-format csv | cut -d, -f 4,6"));
        assert_eq!(table, format!("components,label\n{}", "1,1\n1,-1\n".repeat(10)));
    }
    let merged = folder.run("graphlets vertex -k 2 --count data/TOY/TOY_A.txt --strict");
    assert!(
        merged.stderr.contains("--each takes them apart") && !merged.stdout.is_empty(),
        "{}",
        merged.stderr
    );
    // The data set lists each edge from both ends.
    let repeated = folder
        .ok("graphlets edge -k 1 --count data/TOY --combine count --where 'count>1' | cut -f 3 | sort -u");
    assert_eq!(repeated, "0\ncount\n");
}
