//! The text below the help of each subcommand, and of the command as a whole. A test runs every example, in a folder
//! that has `data/` and `graph.txt`.

pub const ALL: &str = "\
Examples:
  graphlets vertex -k 4 graph.txt | wc -l
  graphlets vertex -k 3..5 graph.txt --count
  graphlets edge -k 3 graph.txt --trees | sort
  graphlets match 'a-b b-c c-d d-a' graph.txt --count
  graphlets info graph.txt

Exit codes: 0 for success, 1 for bad input or a failed write, 2 for bad usage.";

pub const VERTEX: &str = "\
Examples:
  graphlets vertex -k 4 graph.txt --containing 1 --limit 10
  graphlets vertex -k 3..5 graph.txt --count
  graphlets vertex -k 5 graph.txt --census --plot census.svg
  graphlets vertex -k 5 graph.txt --shape cycle
  graphlets vertex -k 8 graph.txt --count --estimate
  graphlets vertex -k 3 graph.txt --directed --census --shuffles 100
  graphlets vertex -k 3 data/signed.csv --directed --census --edge-colors effect
  graphlets vertex -k 4 graph.txt --orbits --output-format csv -o orbits.csv";

pub const EDGE: &str = "\
Examples:
  graphlets edge -k 3 graph.txt | sort
  graphlets edge -k 5 graph.txt --trees --count
  graphlets edge -k 4 graph.txt --census";

pub const MATCH: &str = "\
Examples:
  graphlets match 'a-b b-c c-d d-a a!-c' graph.txt --limit 10
  graphlets match cycle -k 3..6 graph.txt --count
  graphlets match 'tf>x:activates tf>y x>y' data/signed.csv --edge-colors effect --roles
  graphlets match 'a>b[minutes>=20] b>c a!>c' data/calls.csv --pairs --between a,c
  graphlets match bi-fan data/genes.txt --directed --induced --pairs

Terms: a-b is an edge, a>b an arc, and a!-b or a!>b none. a>b:x has the colour x among its own,
a:x is a vertex of that colour, and a=LABEL is that vertex. a>b[w>=5] and a[age<30] test a value.
A pair that no term names is free.";

pub const COMPARE: &str = "\
Examples:
  graphlets compare data/karate.txt data/florentine.csv data/genes.txt --plot distances.svg
  graphlets compare --by netemd data/karate.txt data/florentine.csv data/genes.txt
  graphlets compare --by profile --shuffles 200 data/karate.txt data/genes.txt";

pub const MERGE: &str = "\
Examples:
  graphlets vertex -k 5 graph.txt --count --shard 0/2 --partial -o part0.txt
  graphlets vertex -k 5 graph.txt --count --shard 1/2 --partial -o part1.txt
  graphlets merge part0.txt part1.txt";

pub const INFO: &str = "\
Examples:
  graphlets info graph.txt
  graphlets info data/calls.csv --split year
  graphlets info data/trust.csv --directed --where 'rating>0'";

pub const SHUFFLE: &str = "\
Examples:
  graphlets shuffle graph.txt --seed 7 -o shuffled.txt
  graphlets shuffle data/web.csv --bipartite";

pub const COMPLETIONS: &str = "\
Examples:
  graphlets completions bash > graphlets.bash";

pub const MAN: &str = "\
Examples:
  graphlets man > graphlets.1";
