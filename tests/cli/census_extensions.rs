//! The census with disconnected shapes, and that of large coloured sets of edges.

use std::collections::{BTreeMap, BTreeSet};
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};
use std::ops::ControlFlow;

use graphlets::{Graph, Kind, Question};

use crate::support::Folder;

#[test]
fn disconnected_shapes_are_selected_shuffled_saved_and_drawn() {
    let folder = Folder::new();
    let job = "graphlets vertex -k 3 data/genes.txt --directed --census --disconnected";
    let total = folder.ok(&format!("{job} | awk 'NR > 1 {{ total += $3 }} END {{ print total }}'"));
    assert_eq!(total, format!("{}\n", 62 * 61 * 60 / 6));
    assert_eq!(folder.ok(&format!("{job} --shape 012 | cut -f 8")), "triad\n012\n");
    for flags in ["", "--shuffles 6"] {
        let parts = format!("for i in 0 1; do {job} {flags} --shard $i/2 --partial -o $i.part; done");
        assert_eq!(
            folder.ok(&format!("{parts}; graphlets merge ?.part --plot all.svg")),
            folder.ok(&format!("{job} {flags}"))
        );
    }
    assert!(!folder.read("all.svg").contains("NaN"));
    for (flags, reason) in [
        ("-k 3 --count", "needs --census"),
        ("-k 6 --census", "the limit for -k is 5"),
        ("-k 3 --census --estimate", "takes no --estimate"),
        ("-k 3 --census --edge-colors effect", "takes no --vertex-colors"),
    ] {
        folder.fails(&format!("graphlets vertex --disconnected data/signed.csv {flags}"), 2, reason);
    }
    folder.fails("graphlets vertex -k 3 --census --directed --shape 003 graph.txt", 2, "--disconnected");
}

/// Returns a hash of a coloured graph that does not depend on its numbering, by colour refinement. It tells apart all graphs
/// with at most one cycle.
fn refinement_hash(vertex_colors: &BTreeMap<u32, &str>, edges: &[([u32; 2], &str)]) -> Vec<u64> {
    let hasher = BuildHasherDefault::<DefaultHasher>::default();
    let mut hashes =
        BTreeMap::from_iter(vertex_colors.iter().map(|(&vertex, color)| (vertex, hasher.hash_one(color))));
    for _ in edges {
        let mut next =
            BTreeMap::from_iter(hashes.iter().map(|(&vertex, hash)| (vertex, hasher.hash_one(hash))));
        for &([u, v], color) in edges {
            for (from, to) in [(u, v), (v, u)] {
                next.insert(to, next[&to].wrapping_add(hasher.hash_one((color, hashes[&from]))));
            }
        }
        hashes = next;
    }
    let mut hashes = Vec::from_iter(hashes.into_values());
    hashes.sort_unstable();
    hashes
}

#[test]
fn coloured_fragments_of_up_to_ten_edges_are_told_apart() {
    let mut random = fastrand::Rng::with_seed(1);
    for round in 0..12 {
        // A tree with one more edge. Some are nearly stars, whose leaves have millions of orders.
        let hubs = [1, 2, 4, 12][round % 4];
        let mut bonds = BTreeMap::from_iter(
            (1..13).map(|v| ([random.u32(..v.min(hubs)), v], ["s", "d"][random.usize(..2)])),
        );
        bonds.insert([11, 12], "s");
        let atoms = Vec::from_iter((0..13).map(|_| ["C", "C", "N", "O"][random.usize(..4)]));
        let graph = Graph::from_edges(bonds.keys().map(|&[u, v]| (u, v))).unwrap();
        let graph = graph.with_vertex_colors(atoms.iter().enumerate()).unwrap();
        let graph = graph.with_edge_colors(bonds.iter().map(|(&[u, v], bond)| (u, v, bond))).unwrap();
        let question = Question::new([Kind::Edge, Kind::Tree][round % 3 / 2], [10, 7, 9, 8, 6][round % 5]);

        let mut expected = BTreeMap::<_, u128>::new();
        let mut shown = BTreeSet::new();
        let _ = question.listing(&graph).unwrap().for_each(|graphlet| {
            let pairs = Vec::from_iter(
                graphlet.edges().into_iter().map(|ends| ends.map(|label| label.parse::<u32>().unwrap())),
            );
            let colors =
                BTreeMap::from_iter(pairs.iter().flatten().map(|&vertex| (vertex, atoms[vertex as usize])));
            *expected
                .entry(refinement_hash(
                    &colors,
                    &Vec::from_iter(pairs.iter().map(|pair| (*pair, bonds[pair]))),
                ))
                .or_default() += 1;
            shown.insert(format!(
                "{:?}",
                (graphlet.shape().unwrap(), graphlet.vertex_colors(), graphlet.edge_colors())
            ));
            ControlFlow::<()>::Continue(())
        });

        let census = question.census(&graph).unwrap();
        let actual = census.rows().map(|row| {
            let edges = Vec::from_iter(row.shape().edges().into_iter().zip(row.edge_colors().unwrap()));
            (refinement_hash(&(0..).zip(row.vertex_colors().unwrap()).collect(), &edges), row.count())
        });
        assert_eq!(BTreeMap::from_iter(actual), expected, "round {round}");
        let named =
            census.rows().map(|row| format!("{:?}", (row.shape(), row.vertex_colors(), row.edge_colors())));
        assert_eq!(BTreeSet::from_iter(named), shown, "round {round}");
    }
}

#[test]
fn large_coloured_fragments_are_shown_estimated_and_merged() {
    let folder = Folder::new();
    let elements = String::from_iter((0..13).map(|v| format!("{v} {} e{v} e{}\n", v + 1, v + 1)));
    folder.write("chain.txt", format!("source target first second\n{elements}"));
    let job = "graphlets edge -k 10 chain.txt --vertex-colors first,second";
    let census = folder.ok(&format!("{job} --census"));
    assert_eq!(census.lines().count(), 1 + 4);
    assert_eq!(
        folder.ok(&format!("{job} --show-shape | cut -f 3 | sort")),
        folder.ok(&format!("{job} --census | tail -n +2 | cut -f 8 | sort"))
    );
    assert_eq!(folder.ok(&format!("{job} --census --estimate --plot all.svg")).lines().count(), 1 + 4);
    let parts = format!("for i in 0 1; do {job} --census --shard $i/2 --partial -o $i.part; done");
    assert_eq!(folder.ok(&format!("{parts}; graphlets merge ?.part")), census);
}
