//! Whoever does what a message says gets the right graph, and no further warning.

use crate::support::Folder;

/// A command that makes the file `f`, the advice that it must draw, a command that follows the advice
/// (`g` lists the edges, strictly), and the edges.
#[rustfmt::skip]
const CASES: &[[&str; 4]] = &[
    // Another format.
    [r"printf '1 2 3\n2 3\n4\n'", "--input-format adjlist reads", "g f --input-format adjlist", "1,2 1,3 2,3"],
    [r"printf '5 6 7\n6 7\n'", "--input-format adjlist for", "g f --input-format adjlist", "5,6 5,7 6,7"],
    [r"printf 'a: b c\nb: a c\n'", "--input-format adjlist reads", "g f --input-format adjlist", "a,b a,c b,c"],
    [r"printf '1 0 1 0\n0 1 0 0\n0 0 0 1\n'", "--input-format matrix to join", "g f --input-format matrix", "1,4 1,6 2,5 3,7"],
    [r"printf '0 1 1\n1 0 0\n1 0 0\n'", "--input-format edgelist if its rows", "g f --input-format edgelist", "0,1"],
    [r"printf ',x,y,z\na,0,1,1\nb,0,0,1\nc,1,0,0\n'", "--input-format matrix confirms", "g f --input-format matrix", "a,y a,z b,z c,x"],
    [r"printf '0 3 3 3\n3 0 3 3\n3 3 0 3\n3 3 3 0\n'", "with --where", "sed '1s/3 3$/1 1/; 3,4s/^3/1/' f | g --where 'weight>2'", "1,2 2,3 2,4 3,4"],
    [r"printf '%%%%MatrixMarket matrix coordinate\n2 1\n3 1\n'", "pass --input-format edgelist", "g f --input-format edgelist", "1,2 1,3"],
    [r"printf '%%%%MatrixMarket matrix coordinate\n3 3 2\n0 1\n1 2\n'", "--input-format edgelist --header", "g f --input-format edgelist --header", "0,1 1,2"],
    [r"printf '1 2\n1 3\n3 4 1\n' > f.graph; tar -c f.graph", "pass --input-format edgelist", "g f --input-format edgelist --columns 1,2", "1,2 1,3 3,4"],
    [r"printf 'a pp b db\nb pp c db\nc pp d db\n'", "--columns 1,3 if", "g f --columns 1,3", "a,b b,c c,d"],
    [r"printf 'a pp b x\nb pp c y\nc pp d z\n'", "--input-format sif", "g f --input-format sif", "a,b a,x b,c b,y c,d c,z"],
    [r"printf '<gexf><graph><edge source=\x271\x27 target=\x272\x27/></graph></gexf>'; echo --input-format gml > flags", "GML", "g f", "1,2"],
    [r"printf 'p edge 2 1\ne 1 2\n'; echo --header > flags", "leave those flags out", "g f", "1,2"],
    // Names with spaces must survive what is advised for a format that is not read.
    [r#"echo 'graph { "Ann Lee" -- Bo }'"#, "as CSV with an edge a row", r"printf 'Ann Lee,Bo\n' | g", "\"Ann Lee\",Bo"],
    [r#"echo '{"Ann Lee": ["Bo"]}'"#, "save it as node-link JSON", r#"echo '{"links": [{"source": "Ann Lee", "target": "Bo"}]}' | g"#, "\"Ann Lee\",Bo"],
    [r"printf 'PAR1\x15'", "save the table as CSV", r"printf 'from,to\nAnn Lee,Bo\n' | g", "\"Ann Lee\",Bo"],
    [r"printf 'Bw\nBo\n'", "`sed -n 1p`", "sed -n 1p f | g", "0,1 0,2 1,2"],
    [r"printf 't # 0\nv 0 1\nv 1 1\ne 0 1\nt # 1\nv 0 1\n'", "a file of its own", "head -n 4 f | g", "0,1"],
    [r"printf 'SUID,interaction,name\n'; for i in 1 2 3 4; do echo $i$i,pp,a$i \(pp\) b; done", "export the network as SIF", "tail -n +2 f | cut -d, -f3 | tr -d '()' | g", "a1,b a2,b a3,b a4,b"],
    // Columns and headers.
    [r"printf 'ann likes bo\nbo likes cy\n'", "--columns 1,3 would", "g f --columns 1,3", "ann,bo bo,cy"],
    [r"printf 'ann likes bo\nbo likes cy\n'", "--columns 1,2 confirms", "g f --columns 1,2", "ann,likes bo,likes"],
    [r"for i in $(seq 10); do echo ${i}00 $((i % 2)) drug; done | sed '1s/drug/pill/'", "the other columns are 3", "g f --columns 2,3", "0,drug 1,drug 1,pill"],
    [r"for i in 1 2 3 4; do echo id$i name$i gene$((i % 2)); done", "the other columns are 3", "g f --columns 1,3", "gene0,id2 gene0,id4 gene1,id1 gene1,id3"],
    [r"printf 'source,weight\n5,7\n'", "--columns 1,2 confirms", "g f --columns 1,2", "5,7"],
    [r"yes 5 6 | head -n 30", "--columns 1,2 confirms", "g f --columns 1,2", "5,6"],
    [r"printf 'left right\na b\nb c\nc d\nd a\n'", "--header or --no-header", "g f --header", "a,b a,d b,c c,d"],
    [r"printf 'source,target\na,b\n'", "--no-header if it is an edge", "g f --no-header", "a,b source,target"],
    [r"echo 0,1; seq 10 19 | sed 's/^/5,/'", "pandas names columns so (--header", "g f --header | tail -n 1", "5,19"],
    [r"for i in $(seq 0 9); do printf 'p%d p%d\t7\n' $i $(((i + 1) % 10)); done", "(--delimiter settles it)", "g f --delimiter space | grep p0", "p0,p1 p0,p9"],
    [r"printf '7\n8 9\n'", "pass --header", "g f --header", "8,9"],
    [r"printf 'a:b\nb:c\n'", "set --delimiter", "g f --delimiter :", "a,b b,c"],
    [r"printf 'a,b\nc,d\n'; echo --columns x,y > flags", "give numbers from 1", "g f --columns 1,2", "a,b c,d"],
    [r"printf '%% bip\na b\n'", "remove the `% bip` line", "tail -n +2 f | g", "a,b"],
    // Values, sides and networks.
    [r"printf 'from,to,w\na,b,2\nb,a,-1\n'; echo --edge-colors w > flags", "--combine makes one", "g f --edge-colors w --combine sum --where w=1", "a,b"],
    [r"printf 'from,to,k\na,b,x\nb,c,y\nc,d,z\n'; echo --where 'k=x||k=y' > flags", "'VALUE in A,B'", "g f --where 'k in x,y'", "a,b b,c"],
    [r"printf '*Vertices 3\n*Intra\n1 1 2\n2 2 3\n'", "--where layer=NUMBER", "g f --where layer=2", "2,3"],
    [r"printf 'from,to,w\na,b,1\nb,c,NA\n'; echo --where 'w>0' > flags", r#"--where 'w!="NA"' drops"#, r#"g f --where 'w>0' --where 'w!="NA"'"#, "a,b"],
    [r"printf '*Vertices 3\n*Arcs :1 a\n1 2\n*Arcs :2 b\n2 3\n'", "--where relation=NAME", "g f --where relation=b", "2,3"],
    [r"printf '*Network a\n*Vertices 2\n*Network b\n*Vertices 2\n*Edges\n1 2\n'", "name one with --member", "g f --member b", "1,2"],
    [r"printf ',a,x\na,1,0\nb,0,1\n'; echo --input-format matrix > flags", "pass --bipartite", "g f --input-format matrix --bipartite", "a,a:2 b,x"],
    [r"printf '<NUMBER OF NODES> 2\n~\tinit\tterm\t;\n\t5\t7\t;\n'", "`sed '1,/^~/d'`", "sed '1,/^~/d' f | g", "5,7"],
    [r"echo 'D|s'", "--input-format graph6", "g f --input-format graph6", "0,1 0,2 0,3 0,4 1,2 1,4 2,3 3,4"],
    // Mending the file.
    [r"printf 'Ann Lee E1 {}\nAnn Lee E2 {}\n'", "tabs as its delimiter", r"sed 's/ E/\tE/; s/ {/\t{/' f | g", "\"Ann Lee\",E1 \"Ann Lee\",E2"],
    [r"printf 'Ann Lee E1\nBo E2\n'", "double quotes for names", r#"sed 's/Ann Lee/"&"/' f | g"#, "\"Ann Lee\",E1 Bo,E2"],
    [r"printf '#ai,ann\nann,bo\n'", "put it in double quotes", r#"sed 's/#ai/"&"/' f | g"#, "#ai,ann ann,bo"],
    [r"printf 'a b\nb #c\n'", "starts with # in double quotes", r#"sed 's/#c/"&"/' f | g"#, "#c,b a,b"],
    [r"printf 'a,Store # 5\n'", "the label in double quotes", r#"sed 's/Store.*/"&"/' f | g"#, "\"Store # 5\",a"],
    [r#"printf 'a,d\na,"b"c\n'"#, "double the quotes within", r#"echo 'a,"""b""c"' | g"#, "\"\"\"b\"\"c\",a"],
    [r"printf '(1 2)\n(2 3)\n'", "remove the brackets", "tr -d '()' < f | g", "1,2 2,3"],
    [r"printf 'TP53 ATM\nTp53 MDM2\n'", "spell them alike", "tr a-z A-Z < f | g", "ATM,TP53 MDM2,TP53"],
    [r"printf 'a,b\nb,NA\n'", "remove those rows", "grep -v NA f | g", "a,b"],
    [r"printf '5,6\n6,7\n7,8\n8,9\nTotal,4\n'", "a footer, remove it", "head -n -1 f | g", "5,6 6,7 7,8 8,9"],
    [r"printf '5,6\n7,\n'", "fill it in or remove the row", "head -n 1 f | g", "5,6"],
    [r"seq 2 6 | sed 's/^/1 /'; printf '1 0.5\n2 0.25\n'", "`head -n 5`", "head -n 5 f | g", "1,2 1,3 1,4 1,5 1,6"],
    [r"printf 'p edge 3 1\ne 1 2\ne 2 3\n'", "correct that number", "sed '1s/1$/2/' f | g", "1,2 2,3"],
    [r"echo 'graph [ node [ id 1 ] edge [ source 1 target 2 ] ]'", "declare them", "sed 's/edge/node [ id 2 ] &/' f | g", "1,2"],
    [r"printf '\xff\xfe\0\0'; echo a b | iconv -t UTF-32LE", "save it as UTF-8", "iconv -f UTF-32 -t UTF-8 f | g", "a,b"],
    // Packing.
    ["echo 1 2 > a; echo 3 4 > b; tar -c a b", "name one with --member", "g f --member b", "3,4"],
    ["echo 1 2 > a.md; tar -c a.md", "name it with --member", "g f --member a.md", "1,2"],
    ["echo 1 2; echo --member a > flags", "leave out --member", "g f", "1,2"],
    ["echo 1 2 > a; tar -cf inner a; tar -c inner; rm inner", "unpack the outer one", "tar -xf f; g inner", "1,2"],
    ["echo 1 2 | gzip | gzip | gzip | gzip | gzip", "unpack it first", "gzip -d < f | g", "1,2"],
    ["echo 1 2 | gzip > whole; head -c -1 whole", "download the file again", "g whole", "1,2"],
];

#[test]
fn advice_leads_to_the_right_graph() {
    let folder = Folder::new();
    for [make, advice, follow, edges] in CASES {
        let said =
            folder.run(&format!(": > flags; {{ {make}; }} > f; graphlets edge -k 1 f $(cat flags)")).stderr;
        assert!(said.contains(advice), "{make}: {said}");
        let listed = folder.ok(&format!("g() {{ graphlets edge -k 1 --strict \"$@\"; }}; {follow} | sort"));
        assert_eq!(listed.lines().collect::<Vec<_>>().join(" "), *edges, "{follow}");
    }
}

#[test]
fn a_warning_has_a_line_of_its_own_and_can_be_an_error() {
    let folder = Folder::new();
    folder.write("f", "from,to\nann,bo\nbo,Ann\n");
    let said = folder.run("graphlets info f").stderr;
    let weights: Vec<_> = said.lines().map(|line| line.split(": ").nth(1).unwrap()).collect();
    assert_eq!(weights, ["note", "warning"]);
    assert_eq!(folder.run("graphlets info f -q").stderr, "");
    folder.fails(
        "graphlets vertex -k 2 f -q --strict",
        1,
        "error: f: \"Ann\" and \"ann\" differ only in letter case",
    );
}
