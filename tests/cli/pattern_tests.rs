//! Tests on attributes in patterns, negated terms about vertices, and `--between`.

use std::collections::BTreeMap;

use crate::support::Folder;

const VERTICES: usize = 9;

/// A random table of arcs with a weight and a kind, and an age for each vertex.
struct Network {
    rows: Vec<([usize; 2], u32, char)>,
    ages: Vec<u32>,
}

impl Network {
    /// Draws a network, and saves it as `edges.txt` and `people.txt`.
    fn write(folder: &Folder, seed: u64) -> Self {
        let mut random = fastrand::Rng::with_seed(seed);
        let row = |_| ([(); 2].map(|()| random.usize(..VERTICES)), random.u32(1..10), random.char('x'..='z'));
        let rows = Vec::from_iter((0..50).map(row));
        let ages = Vec::from_iter((0..VERTICES).map(|_| random.u32(20..60)));
        let lines = String::from_iter(rows.iter().map(|([u, v], w, kind)| format!("{u} {v} {w} {kind}\n")));
        folder.write("edges.txt", format!("source target w kind\n{lines}"));
        let lines =
            String::from_iter(ages.iter().enumerate().map(|(v, age)| format!("{v} {age} t{}\n", v % 3)));
        folder.write("people.txt", format!("id age team\n{lines}"));
        Self { rows, ages }
    }

    fn rows(&self, arc: [usize; 2]) -> impl Iterator<Item = (u32, char)> {
        self.rows.iter().filter(move |row| row.0 == arc).map(|&(_, w, kind)| (w, kind))
    }

    fn arc(&self, arc: [usize; 2], test: fn(u32, char) -> bool) -> bool {
        self.rows(arc).any(|(w, kind)| test(w, kind))
    }

    fn edge(&self, [u, v]: [usize; 2], test: fn(u32, char) -> bool) -> bool {
        self.arc([u, v], test) || self.arc([v, u], test)
    }
}

fn any(_: u32, _: char) -> bool {
    true
}

fn heavy(w: u32, _: char) -> bool {
    w >= 5
}

/// Returns the injective maps of `N` names to the vertices.
fn maps<const N: usize>() -> impl Iterator<Item = [usize; N]> {
    let map = |number: usize| std::array::from_fn(|name| number / VERTICES.pow(name as u32) % VERTICES);
    (0..VERTICES.pow(N as u32))
        .map(map)
        .filter(|map: &[usize; N]| (1..N).all(|name| !map[..name].contains(&map[name])))
}

#[test]
fn counts_and_listings_agree_with_trying_every_map() {
    type Holds = fn(&Network, [usize; 3]) -> bool;
    let cases: [(&str, usize, Holds); 10] = [
        ("'a>b[w>=5] b>c a>c[w<5]'", 1, |g, [a, b, c]| {
            g.arc([a, b], heavy) && g.arc([b, c], any) && g.arc([a, c], |w, _| w < 5)
        }),
        ("'a-b[w>=5] a-c[ w >= 5.0 ] a[age>35]'", 2, |g, [a, b, c]| {
            g.edge([a, b], heavy) && g.edge([a, c], heavy) && g.ages[a] > 35
        }),
        ("'a-b[w>=5][kind in x,y] a-c[kind in y,x][w>=5]' --directed", 2, |g, [a, b, c]| {
            [b, c].iter().all(|&v| g.edge([a, v], |w, kind| w >= 5 && kind != 'z'))
        }),
        ("'a>b[w>=5] a>b[kind=x] b>c a!>c[kind=z]'", 1, |g, [a, b, c]| {
            g.arc([a, b], heavy)
                && g.arc([a, b], |_, kind| kind == 'x')
                && g.arc([b, c], any)
                && !g.arc([a, c], |_, kind| kind == 'z')
        }),
        ("'a>b b>c b!=3 a!:t0 c![age<40]' --vertex-colors team", 1, |g, [a, b, c]| {
            g.arc([a, b], any) && g.arc([b, c], any) && b != 3 && a % 3 != 0 && g.ages[c] >= 40
        }),
        ("'a-b:x[w>=5] b-c' --edge-colors kind --induced", 1, |g, [a, b, c]| {
            g.edge([a, b], heavy)
                && g.edge([a, b], |_, kind| kind == 'x')
                && g.edge([b, c], any)
                && !g.edge([a, c], any)
        }),
        ("'a>b[w>=5] b>c' --where kind!=z --drop-isolated", 1, |g, [a, b, c]| {
            g.arc([a, b], |w, kind| w >= 5 && kind != 'z') && g.arc([b, c], |_, kind| kind != 'z')
        }),
        ("'a>b[w>=9][kind!=z] b>c' --combine sum", 1, |g, [a, b, c]| {
            g.rows([a, b]).filter(|row| row.1 != 'z').map(|row| row.0).sum::<u32>() >= 9 && g.arc([b, c], any)
        }),
        ("'a-b[count>=2] b-c' --combine count", 1, |g, [a, b, c]| {
            g.rows([a, b]).chain(g.rows([b, a])).count() >= 2 && g.edge([b, c], any)
        }),
        ("'a-b[w>=5] b-c a[team=t1]' --containing 2", 1, |g, [a, b, c]| {
            g.edge([a, b], heavy) && g.edge([b, c], any) && a % 3 == 1 && [a, b, c].contains(&2)
        }),
    ];
    let folder = Folder::new();
    for seed in 0..4 {
        let network = Network::write(&folder, seed);
        for (question, symmetries, holds) in cases {
            let expected = maps().filter(|&map| holds(&network, map)).count() / symmetries;
            let job = format!("graphlets match {question} edges.txt --vertices people.txt");
            assert_eq!(
                folder.ok(&format!("{job} --count")),
                format!("{expected}\n"),
                "{question}, seed {seed}"
            );
            assert_eq!(folder.ok(&job).lines().count(), expected, "{question}, seed {seed}");
        }
    }
}

#[test]
fn pairs_between_two_names_agree_with_trying_every_map_also_in_shards() {
    type Holds = fn(&Network, [usize; 4]) -> bool;
    // Each predicate also picks one map of each match.
    let cases: [(&str, Holds); 3] = [
        ("a-x x-y y-b a!-b", |g, [a, b, x, y]| {
            a < b && [[a, x], [x, y], [y, b]].iter().all(|&it| g.edge(it, any)) && !g.edge([a, b], any)
        }),
        ("a>x a>y x>b y>b", |g, [a, b, x, y]| {
            x < y && [[a, x], [a, y], [x, b], [y, b]].iter().all(|&it| g.arc(it, any))
        }),
        ("a-b a-x a-y[w>=5]", |g, [a, b, x, y]| {
            g.edge([a, b], any) && g.edge([a, x], any) && g.edge([a, y], heavy)
        }),
    ];
    let folder = Folder::new();
    for seed in 0..3 {
        let network = Network::write(&folder, seed);
        for (pattern, holds) in cases {
            let mut counts = BTreeMap::<_, u32>::new();
            maps()
                .filter(|&map| holds(&network, map))
                .for_each(|[a, b, ..]| *counts.entry((a, b)).or_default() += 1);
            let rows = String::from_iter(counts.iter().map(|((u, v), count)| format!("{u}\t{v}\t{count}\n")));
            let job = format!("graphlets match '{pattern}' edges.txt --pairs --between a,b");
            let merged = format!(
                "for i in 0 1; do {job} --shard $i/2 --partial -o $i.part; done; graphlets merge ?.part"
            );
            for script in [job, merged] {
                assert_eq!(folder.ok(&script), format!("u\tv\tcount\n{rows}"), "{script}, seed {seed}");
            }
        }
    }
}

#[test]
fn missing_and_malformed_values_are_reported() {
    let folder = Folder::new();
    folder.write("w.csv", "from,to,w\na,b,7\nb,c,NA\nc,d,1\n");
    folder.write("bad.csv", "from,to,w\na,b,7\nb,c,high\n");
    folder.write("ages.csv", "id,age\na,20\nb,30\n");
    for (question, count, warning) in [
        ("'x-y[w>0]' w.csv", "2\n", "fails for 1 edge without a number"),
        ("'x-y[w=\"8\"]' w.csv", "0\n", "no edge passes the test"),
        ("'x-y x[age<25]' w.csv --vertices ages.csv", "1\n", "fails for 2 of the vertices"),
    ] {
        let outcome = folder.run(&format!("graphlets match {question} --count --strict"));
        assert_eq!(outcome.stdout, count, "{question}");
        assert!(outcome.stderr.contains(warning), "{}", outcome.stderr);
    }
    for (question, code, reason) in [
        ("'x-y[w>0]' bad.csv", 1, "needs a number, but finds \"high\""),
        ("'x-y[size>0]' w.csv", 1, "the edges have no value \"size\""),
        ("'x-y x[age>0]' w.csv", 1, "the vertices have no value \"age\""),
        ("'x-y[w>0' w.csv", 2, "never closed"),
        ("'x-y[w]' w.csv", 2, "the test \"[w]\""),
        ("'x-y[w>0] x!-y[w > 0]' w.csv", 2, "contradicts"),
        ("'x-y x=a x!=a' w.csv", 2, "contradicts"),
        ("'x-y[w>0]' w.csv --shuffles 5", 2, "no values to test"),
        ("x-y w.csv --between x,y", 2, "needs --pairs"),
    ] {
        folder.fails(&format!("graphlets match {question} --count"), code, reason);
    }
    folder.fails("graphlets match x-y w.csv --pairs --between x,z", 2, "the pattern's names are");
}

#[test]
fn a_pattern_file_keeps_nothing_from_the_user() {
    let folder = Folder::new();
    folder.write("labelled.tve", "t 2 1\nv 0 7\nv 1 3\ne 0 1\n");
    let warns = |flags: &str| {
        let outcome = folder.run(&format!("graphlets match -f labelled.tve labelled.tve --count {flags}"));
        outcome.stderr.contains("are ignored; --vertex-colors")
    };
    assert!(warns("") && !warns("--vertex-colors label"));
    folder.write("loop.txt", "a a\na b\n");
    folder.fails("graphlets match -f loop.txt graph.txt --count", 2, "has a loop");
}
