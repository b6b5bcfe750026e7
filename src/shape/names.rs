//! The names of shapes: those of single ones, and those of families with a member of each size.

use std::sync::LazyLock;

use foldhash::HashMap;

use super::atlas::ATLAS;
use super::canonical::canonical;
use super::motifs;
use super::small_graph::{MAX_DIRECTED_VERTICES, MAX_SHAPE_VERTICES, SmallGraph};

/// Whether the member with n vertices has an edge, or an arc, from u to v.
type Rule = fn(usize, usize, usize) -> bool;

const PATH: Rule = |u, v, _| u + 1 == v;
const CYCLE: Rule = |u, v, n| (u + 1) % n == v;
const STAR: Rule = |u, _, _| u == 0;
const CLIQUE: Rule = |_, _, _| true;

const FAMILIES: [(&str, Rule); 4] = [("clique", CLIQUE), ("path", PATH), ("star", STAR), ("cycle", CYCLE)];
const DIRECTED_FAMILIES: [(&str, Rule); 5] = [
    ("clique", CLIQUE),
    ("chain", PATH),
    ("out-star", STAR),
    ("in-star", |_, v, _| v == 0),
    ("feedback-loop", CYCLE),
];

/// What else people call the directed shapes.
pub const SYNONYMS: [(&str, &str); 6] = [
    ("cycle", "feedback-loop"),
    ("path", "chain"),
    ("cascade", "chain"),
    ("fan-out", "out-star"),
    ("fan-in", "in-star"),
    ("ffl", "feed-forward-loop"),
];

/// Every name with every pattern that it stands for. A pattern's own name comes before its families'.
pub fn all(directed: bool) -> impl Iterator<Item = (&'static str, SmallGraph)> {
    let (single, families, largest): (Vec<_>, &[_], _) = match directed {
        true => (motifs::named().collect(), &DIRECTED_FAMILIES, MAX_DIRECTED_VERTICES),
        false => (
            ATLAS.iter().filter_map(|entry| Some((entry.name?, entry.pattern()))).collect(),
            &FAMILIES,
            MAX_SHAPE_VERTICES,
        ),
    };
    let members = families.iter().flat_map(move |&(name, rule)| {
        (if name == "cycle" { 3 } else { 2 }..=largest).map(move |n| {
            let pairs = (0..n * n).map(|cell| [cell / n, cell % n]);
            (name, SmallGraph::from_edges(n, directed, pairs.filter(|&[u, v]| u != v && rule(u, v, n))))
        })
    });
    std::iter::once(("vertex", SmallGraph::blank(1, directed))).chain(single).chain(members)
}

/// The edges or arcs of the member with this many `vertices` of the family that `is_meant`, in their natural order.
pub fn member(is_meant: impl Fn(&str) -> bool, directed: bool, vertices: usize) -> Option<Vec<[usize; 2]>> {
    let families: &[_] = if directed { &DIRECTED_FAMILIES } else { &FAMILIES };
    let &(name, rule) = families.iter().find(|(name, _)| is_meant(name))?;
    let pairs = (0..vertices * vertices).map(|cell| [cell / vertices, cell % vertices]);
    let is_edge =
        |&[u, v]: &[usize; 2]| u != v && rule(u, v, vertices) && (directed || u < v || !rule(v, u, vertices));
    (name != "cycle" || vertices > 2).then(|| pairs.filter(is_edge).collect())
}

/// The name of a pattern in its canonical numbering.
pub fn name(shape: SmallGraph) -> Option<&'static str> {
    type Table = LazyLock<HashMap<SmallGraph, &'static str>>;
    fn table(directed: bool) -> HashMap<SmallGraph, &'static str> {
        let names: Vec<_> = all(directed).map(|(name, pattern)| (canonical(pattern), name)).collect();
        names.into_iter().rev().collect()
    }
    static TABLES: [Table; 2] = [LazyLock::new(|| table(false)), LazyLock::new(|| table(true))];
    TABLES[usize::from(shape.is_directed())].get(&shape).copied()
}
