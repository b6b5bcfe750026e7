//! Compressed files and archives, as the usual tools make them.

use crate::support::Folder;

const TOOLS: &str = "bzip2 xz zstd pzstd zip";
const LIST: &str = "graphlets edge -k 1 --strict";

#[test]
fn every_compression_reads_whole_or_not_at_all() {
    let Some(folder) = Folder::with_tools(TOOLS) else { return };
    folder.ok("paste <(seq 2 60000) <(seq 3 60001) > long");
    let expected = folder.ok(&format!("{LIST} long"));
    for tool in ["gzip", "bzip2", "xz", "zstd", "pzstd"] {
        folder.ok(&format!("{{ head -c 999 long | {tool} -c; tail -c +1000 long | {tool} -c; }} > packed"));
        for script in [format!("{LIST} packed"), format!("{{ cat packed; head -c 512 /dev/zero; }} | {LIST}")]
        {
            assert!(folder.ok(&script) == expected, "{tool}: {script}");
        }
        for lost in [1, 9, 3000] {
            folder.fails(
                &format!("head -c -{lost} packed | {LIST}"),
                1,
                "is cut off; download the file again",
            );
        }
        let mut bytes = std::fs::read(folder.path("packed")).unwrap();
        let middle = bytes.len() / 2;
        bytes[middle] ^= 0x10;
        folder.write("damaged", bytes);
        folder.fails(&format!("{LIST} damaged"), 1, "error");
    }
}

#[test]
fn an_archive_gives_its_one_graph() {
    let Some(folder) = Folder::with_tools(TOOLS) else { return };
    folder.ok("mkdir -p set/__MACOSX; cp graph.txt set/out.club; cd set; echo x | tee README.club meta.club __MACOSX/a .hidden
        echo 'The file out.club is the network of the members of a club.' > club.txt");
    let expected = folder.ok(&format!("{LIST} graph.txt"));
    for pack in [
        "zip -qr - set",
        "zip -qr0 - set | gzip",
        "tar -c set",
        "tar -cj set",
        "gzip set/out.club; tar -cJ set",
    ] {
        folder.ok(&format!("{{ {pack}; }} > packed"));
        for script in [format!("{LIST} packed"), format!("cat packed | {LIST}")] {
            let outcome = folder.run(&script);
            assert!(
                outcome.stdout == expected && outcome.stderr.contains("read \"set/out.club"),
                "{pack}: {}",
                outcome.stderr
            );
        }
    }
    assert!(
        folder
            .ok("graphlets info packed")
            .contains("compression: xz, tar, gzip\nencoding: UTF-8\nmember: set/out.club.gz\n")
    );
    // This one is too long for the first block of a stream, and its extension must count.
    folder.ok("seq 100000 | sed 's/$/ likes hub/' > big.sif; zip -q0 big.zip big.sif");
    assert!(folder.ok("cat big.zip | graphlets info").starts_with("format: SIF\n"));
}

#[test]
fn a_member_is_named_by_its_path_or_its_name() {
    let Some(folder) = Folder::with_tools(TOOLS) else { return };
    folder.ok("mkdir d; echo 1 2 > a; echo 3 4 > d/a; echo 5 6 > d/b; echo 7 8 > README; zip -qr all.zip d a README; tar -cf all.tar ./d ./a ./README");
    for archive in ["all.zip", "all.tar"] {
        folder.fails(&format!("{LIST} {archive}"), 1, "\"d/b\"");
        folder.fails(&format!("{LIST} {archive} --member c"), 1, "no file \"c\"");
        for (member, edge) in [("a", "1,2\n"), ("d/a", "3,4\n"), ("b", "5,6\n"), ("README", "7,8\n")] {
            assert_eq!(folder.ok(&format!("{LIST} {archive} --member {member}")), edge);
        }
    }
}

#[test]
fn limits_and_damage() {
    let Some(folder) = Folder::with_tools(TOOLS) else { return };
    for (pack, reason) in [
        ("zip -q inner.zip graph.txt; tar -c inner.zip", "archive within an archive"),
        ("tar -c graph.txt | head -c 700", "cut off"),
        ("tar -cz graph.txt | head -c -4", "cut off"),
        ("zip -q - graph.txt | head -c -30", "incomplete or damaged"),
        ("zip -q -P secret - graph.txt", "cannot read graph.txt"),
        ("tar -c data/README.md", "no file in the archive looks like a graph"),
        ("yes '' | head -c 400M | gzip -1 | gzip", "2000 times its size"),
    ] {
        folder.run(&format!("{{ {pack}; }} > packed"));
        folder.fails(&format!("{LIST} packed"), 1, reason);
    }
}

#[test]
fn odd_archives() {
    let Some(folder) = Folder::with_tools(TOOLS) else { return };
    folder.ok("echo 1 2 > aaa; echo 3 4 > bbb; touch '[Content_Types].xml'; zip -q -nw book.xlsx '[Content_Types].xml'");
    for pack in ["tar --format=v7 -c aaa", "zip -q0 - book.xlsx aaa"] {
        assert_eq!(folder.ok(&format!("{pack} > packed; {LIST} packed")), "1,2\n");
    }
    folder.fails(&format!("zip -q two.zip aaa bbb; sed s/bbb/aaa/g two.zip | {LIST}"), 1, "of one name");
    folder.fails(&format!("zip -qZ bzip2 small.zip graph.txt; {LIST} small.zip"), 1, "unpack it first");
}
