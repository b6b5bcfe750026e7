//! Tests *shuffles*, the random graphs of a null model: what they preserve, their burn-in, and their uniformity.
//!
//! Uniformity is tested on tiny graphs, for which all graphs with the same degrees can be listed. `colored_shuffles.rs`
//! does the same with colours.

use std::collections::BTreeMap;

use super::support::{ChiSquared, assert_jointly_uniform, degrees, null_model, with_opposite_arcs};
use crate::graph::Graph;
use crate::random::{Mixing, Null};
use crate::run::RunContext;
use crate::testing::families::{self, Edges};
use crate::testing::graphs::{all_graphs, digraph, graph};

/// Returns the first shuffle of `graph` for `seed`.
fn shuffle_once(graph: &Graph, null: Null, seed: u64) -> Graph {
    null_model(graph, null).shuffler().shuffle(seed, 0, RunContext::SERIAL).unwrap()
}

/// Returns every directed graph on the vertices `0..n`.
fn all_digraphs(n: u32) -> impl Iterator<Item = Graph> {
    let possible_arcs: Edges = families::clique(n).into_iter().flat_map(|[u, v]| [[u, v], [v, u]]).collect();
    (0..1u32 << possible_arcs.len()).map(move |subset| {
        let chosen = (0..).zip(&possible_arcs).filter(|(bit, _)| subset >> bit & 1 == 1);
        digraph(n as usize, &Edges::from_iter(chosen.map(|(_, &arc)| arc)))
    })
}

/// Groups `graphs` by degree sequence, and asserts that the shuffles of each group's first graph are uniform over the
/// group.
///
/// `graphs` must have all graphs of each sequence that occurs. A group is shuffled `shuffles_per_graph` times for each
/// of its members. Its chi-squared statistic may exceed the mean by eight standard deviations, and the sum over all
/// groups may be off by four.
fn assert_shuffles_are_uniform(graphs: impl Iterator<Item = Graph>, shuffles_per_graph: usize) {
    let mut groups = BTreeMap::<_, Vec<Graph>>::new();
    for graph in graphs {
        // Only sequences that are sorted within each side are tested. The others are relabellings of those.
        if graph.vertices().map(|vertex| graph.is_on_second_side(vertex)).zip(degrees(&graph)).is_sorted() {
            groups.entry(degrees(&graph)).or_default().push(graph);
        }
    }
    let mut tests = Vec::new();
    for (seed, group) in (0..).zip(groups.values().filter(|group| group.len() > 1)) {
        let mut frequencies: BTreeMap<Edges, u32> =
            group.iter().map(|graph| (graph.pairs().collect(), 0)).collect();
        let model = null_model(&group[0], Null::Edges);
        let mut shuffler = model.shuffler();
        for index in 0..shuffles_per_graph * group.len() {
            let edges: Edges =
                shuffler.shuffle(seed, index as u64, RunContext::SERIAL).unwrap().pairs().collect();
            *frequencies.get_mut(&edges).expect("a shuffle changed the degrees") += 1;
        }
        let test = ChiSquared::new(frequencies.values().copied());
        assert!(test.is_below(8.0), "{frequencies:?}");
        tests.push(test);
    }
    assert_jointly_uniform(&tests);
}

#[test]
fn undirected_shuffles_are_uniform() {
    assert_shuffles_are_uniform(all_graphs(6), 30);
}

/// The graphs include the directed cycles of three and of four arcs, on which double-edge swaps alone get stuck.
#[test]
fn directed_shuffles_are_uniform() {
    assert_shuffles_are_uniform((3..=4).flat_map(all_digraphs), 60);
}

/// No pair is vacant in these graphs, so every plain double-edge swap is rejected.
#[test]
fn directed_shuffles_are_uniform_where_every_pair_has_an_edge() {
    const MAX_MUTUAL_PAIRS: usize = 2;
    let pairs = families::clique(5);
    // `code` has one ternary digit for each pair, which gives its direction.
    let decode_arcs = |code: u32| {
        let mut arcs = Edges::new();
        for (position, &[u, v]) in (0..).zip(&pairs) {
            match code / 3u32.pow(position) % 3 {
                0 => arcs.push([v, u]),
                1 => arcs.push([u, v]),
                _ => arcs.extend([[u, v], [v, u]]),
            }
        }
        arcs
    };
    let arc_lists = (0..3u32.pow(pairs.len() as u32))
        .map(decode_arcs)
        .filter(|arcs| arcs.len() <= pairs.len() + MAX_MUTUAL_PAIRS);
    assert_shuffles_are_uniform(arc_lists.map(|arcs| digraph(5, &arcs)), 15);
}

#[test]
fn bipartite_shuffles_are_uniform() {
    // `cells` has one bit for each cell of a 3 × 4 matrix. The reader takes a rectangular matrix as a graph with two
    // sides.
    let read_matrix = |cells: u32| {
        let lines = (0..12)
            .filter(|cell| cells >> cell & 1 == 1)
            .map(|cell| format!("{} {}\n", 1 + cell / 4, 1 + cell % 4));
        let text = format!(
            "%%MatrixMarket matrix coordinate pattern general\n3 4 {}\n{}",
            cells.count_ones(),
            String::from_iter(lines)
        );
        crate::input::read_stream(&mut text.as_bytes(), "web", &Default::default()).unwrap().graph
    };
    let has_all_vertices = |graph: &Graph| graph.stored_count() == 3 + 4;
    assert_shuffles_are_uniform((0..1 << 12).map(read_matrix).filter(has_all_vertices), 60);
}

/// The two sizes exercise both forms of `EdgeSet`: the bit matrix and the hash table.
#[test]
fn a_large_graph_keeps_its_degrees_but_few_of_its_edges() {
    for vertex_count in [2000, 9000] {
        let edges = families::preferential(vertex_count, 3);
        for real in [graph(&edges), digraph(vertex_count as usize, &with_opposite_arcs(&edges, 5))] {
            let shuffled = shuffle_once(&real, Null::Edges, 1);
            assert_eq!(degrees(&shuffled), degrees(&real));
            let kept_edges = shuffled.pairs().filter(|&[u, v]| real.direction(u, v) != 0).count();
            assert!(kept_edges < real.edge_count() / 10);
        }
    }
}

#[test]
fn a_sparse_graph_gets_the_default_burn_in() {
    let sparse = graph(&families::preferential(2000, 3));
    let chain_length = null_model(&sparse, Null::Edges).chain_length;
    assert_eq!(
        (chain_length.sweeps, chain_length.is_constrained, chain_length.mixing),
        (10, false, Mixing::Adequate)
    );
}

#[test]
fn the_pilot_gives_a_dense_graph_a_longer_burn_in() {
    // The complement of a path. A swap needs two missing edges, so nearly all swaps are rejected.
    let dense = graph(&Vec::from_iter(families::clique(40).into_iter().filter(|&[u, v]| u.abs_diff(v) != 1)));
    let chain_length = null_model(&dense, Null::Edges).chain_length;
    assert!(chain_length.sweeps > 50 && chain_length.mixing == Mixing::Adequate, "{chain_length:?}");

    let shuffled = shuffle_once(&dense, Null::Edges, 0);
    let still_missing = (1..40).filter(|&v| shuffled.direction(v - 1, v) == 0).count();
    assert!(still_missing < 8);
}

/// No other graph has the degrees of a star.
#[test]
fn the_pilot_finds_the_chain_of_a_star_frozen() {
    let star = graph(&families::star(9));
    assert_eq!(null_model(&star, Null::Edges).chain_length.mixing, Mixing::Frozen);
}
