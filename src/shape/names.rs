//! The names of shapes (small connected graphs up to isomorphism), for `--shape`, `match` and the column `name`.
//!
//! A name belongs to one shape, like `paw`, or to a *family* with a member of each size, like `path`. The names of
//! single shapes are in `atlas.rs` and `triads.rs`.

use std::sync::LazyLock;

use foldhash::HashMap;

use super::atlas::ATLAS;
use super::canonical::canonical;
use super::small_graph::{SmallGraph, max_vertices};
use super::triads;

/// Defines a family: whether its member with `n` vertices has an arc from `u` to `v`, given `(u, v, n)` with `u != v`.
/// An undirected member has an edge wherever there is an arc either way.
type ArcRule = fn(usize, usize, usize) -> bool;

const PATH: ArcRule = |u, v, _| u + 1 == v;
const CYCLE: ArcRule = |u, v, n| (u + 1) % n == v;
const STAR: ArcRule = |u, _, _| u == 0;
const CLIQUE: ArcRule = |_, _, _| true;

const UNDIRECTED_FAMILIES: [(&str, ArcRule); 4] =
    [("clique", CLIQUE), ("path", PATH), ("star", STAR), ("cycle", CYCLE)];
const DIRECTED_FAMILIES: [(&str, ArcRule); 5] = [
    ("clique", CLIQUE),
    ("chain", PATH),
    ("out-star", STAR),
    ("in-star", |_, v, _| v == 0),
    ("feedback-loop", CYCLE),
];

/// Other names for directed shapes and families, each with the name that it stands for.
pub const DIRECTED_SYNONYMS: [(&str, &str); 6] = [
    ("cycle", "feedback-loop"),
    ("path", "chain"),
    ("cascade", "chain"),
    ("fan-out", "out-star"),
    ("fan-in", "in-star"),
    ("ffl", "feed-forward-loop"),
];

fn families(directed: bool) -> &'static [(&'static str, ArcRule)] {
    if directed { &DIRECTED_FAMILIES } else { &UNDIRECTED_FAMILIES }
}

/// Returns every name, except for [`DIRECTED_SYNONYMS`], with each graph that it stands for. A graph may have several
/// names; the first is the one to print.
pub fn all(directed: bool) -> impl Iterator<Item = (&'static str, SmallGraph)> {
    let single_shapes: Vec<_> = match directed {
        true => triads::named().collect(),
        false => {
            let in_atlas = ATLAS.iter().filter_map(|entry| Some((entry.name?, entry.small_graph())));
            // The claw is the star of four vertices, and is printed as that.
            in_atlas.chain([("claw", SmallGraph::from_digits(4, false, "01 02 03"))]).collect()
        }
    };
    let family_members = families(directed).iter().flat_map(move |&(name, _)| {
        (2..=max_vertices(directed)).filter_map(move |vertices| {
            let edges = family_member(|family| family == name, directed, vertices)?;
            Some((name, SmallGraph::from_edges(vertices, directed, edges)))
        })
    });
    std::iter::once(("vertex", SmallGraph::edgeless(1, directed))).chain(single_shapes).chain(family_members)
}

/// Returns the edges or arcs of the member with this many `vertices` of the first family whose name passes `is_wanted`.
/// Returns `None` if there is no such family or member. The size is not limited to that of a [`SmallGraph`].
pub fn family_member(
    is_wanted: impl Fn(&str) -> bool,
    directed: bool,
    vertices: usize,
) -> Option<Vec<[usize; 2]>> {
    let &(name, has_arc) = families(directed).iter().find(|(name, _)| is_wanted(name))?;
    if name == "cycle" && vertices < 3 {
        return None;
    }
    let pairs = (0..vertices).flat_map(|u| (0..vertices).map(move |v| [u, v]));
    // An undirected edge with an arc each way is listed once.
    let is_repeat = |u: usize, v: usize| !directed && u > v && has_arc(v, u, vertices);
    Some(pairs.filter(|&[u, v]| u != v && has_arc(u, v, vertices) && !is_repeat(u, v)).collect())
}

/// Returns the name to print for a graph, which must be in its canonical numbering: the one that [`canonical`] gives,
/// in which isomorphic graphs are equal.
pub fn name(canonical_graph: SmallGraph) -> Option<&'static str> {
    type NameTable = HashMap<SmallGraph, &'static str>;
    fn build_table(directed: bool) -> NameTable {
        let mut table = NameTable::default();
        for (name, graph) in all(directed) {
            table.entry(canonical(graph)).or_insert(name);
        }
        table
    }
    static UNDIRECTED: LazyLock<NameTable> = LazyLock::new(|| build_table(false));
    static DIRECTED: LazyLock<NameTable> = LazyLock::new(|| build_table(true));
    let table = if canonical_graph.is_directed() { &DIRECTED } else { &UNDIRECTED };
    table.get(&canonical_graph).copied()
}
