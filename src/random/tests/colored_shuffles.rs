//! Tests that *shuffles* (the random graphs of a null model) of coloured graphs are uniform.
//!
//! Each test lists all graphs that the null model allows for some tiny graph, shuffles that graph many times, and
//! applies a chi-squared test to the frequencies. `Null::Edges` preserves each vertex's *coloured degrees*: its numbers
//! of edges by direction, edge colour and colour of the neighbour. `Null::Colors` permutes the colours and leaves the
//! edges.

use std::collections::BTreeMap;

use fastrand::Rng;

use super::support::{ChiSquared, assert_jointly_uniform, null_model};
use crate::graph::Graph;
use crate::random::Null;
use crate::run::RunContext;
use crate::testing::families::{self, Edges};
use crate::testing::graphs::with_random_colors;

/// The expected frequency of each possible outcome.
const SHUFFLES_PER_OUTCOME: usize = 40;

/// The state of an edge or arc is an index into this list: 0 if it is absent, else its colour.
const STATE_NAMES: [&str; 3] = ["", "x", "y"];

/// A coloured graph in a form that can be compared. Colours are given by name, and are empty if the graph has none.
#[derive(Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Outcome {
    vertex_colors: Vec<String>,
    /// The edges or arcs in ascending order, each with its colour.
    edges: Vec<([u32; 2], String)>,
}

impl Outcome {
    fn new(graph: &Graph) -> Self {
        let name = |names: &Option<Vec<String>>, color: u16| {
            names.as_ref().map_or(String::new(), |names| names[usize::from(color)].clone())
        };
        let palette = &graph.colors().palette;
        Self {
            vertex_colors: graph
                .vertices()
                .map(|vertex| name(&palette.vertices, graph.vertex_color(vertex)))
                .collect(),
            edges: graph
                .pairs()
                .map(|[u, v]| ([u, v], name(&palette.edges, graph.edge_color(u, v))))
                .collect(),
        }
    }
}

/// Shuffles `real` many times, and returns the chi-squared statistic over `outcomes`. Asserts that every shuffle is
/// among the outcomes, and that every outcome occurs.
fn test_shuffles(real: &Graph, outcomes: impl Iterator<Item = Outcome>, null: Null) -> ChiSquared {
    let mut frequencies: BTreeMap<Outcome, u32> = outcomes.map(|outcome| (outcome, 0)).collect();
    let model = null_model(real, null);
    let mut shuffler = model.shuffler();
    let seed = real.fingerprint();
    for index in 0..SHUFFLES_PER_OUTCOME * frequencies.len() {
        let shuffled = shuffler.shuffle(seed, index as u64, RunContext::SERIAL).unwrap();
        *frequencies.get_mut(&Outcome::new(&shuffled)).expect("a shuffle changed what it must preserve") += 1;
    }
    assert!(frequencies.values().all(|&frequency| frequency > 0), "{frequencies:?}");
    ChiSquared::new(frequencies.into_values())
}

/// Builds a graph from pairs and their states (see [`STATE_NAMES`]). `vertex_colors` has one letter for each vertex, if
/// any.
fn build_graph(
    vertex_count: usize,
    directed: bool,
    states: impl Iterator<Item = ([u32; 2], usize)>,
    vertex_colors: Option<&str>,
) -> Graph {
    let colored_edges = Vec::from_iter(
        states.filter(|&(_, state)| state > 0).map(|(pair, state)| (pair, STATE_NAMES[state])),
    );
    let edges = Edges::from_iter(colored_edges.iter().map(|&(pair, _)| pair));
    let mut graph = Graph::try_numbered(vertex_count, &edges, directed).unwrap();
    if let Some(letters) = vertex_colors {
        graph
            .color_vertices((0..vertex_count).map(|vertex| (vertex as u32, &letters[vertex..=vertex])))
            .unwrap();
    }
    graph.color_edges(colored_edges.into_iter()).unwrap();
    graph
}

/// All graphs with two edge colours on up to five coloured vertices. A graph is named by a *code*, which has the state
/// of each of `pairs` as one ternary digit.
struct GraphSpace {
    /// The colour of each vertex: `a` or `b`.
    vertex_colors: &'static str,
    directed: bool,
    /// All possible edges, or all possible arcs.
    pairs: Edges,
}

impl GraphSpace {
    const MAX_VERTICES: usize = 5;

    fn new(vertex_colors: &'static str, directed: bool) -> Self {
        let mut pairs = families::clique(vertex_colors.len() as u32);
        if directed {
            pairs = pairs.into_iter().flat_map(|[u, v]| [[u, v], [v, u]]).collect();
        }
        Self { vertex_colors, directed, pairs }
    }

    /// Returns each pair with its state in the graph `code`.
    fn decode(&self, code: u32) -> impl Iterator<Item = ([u32; 2], usize)> {
        (0..).zip(&self.pairs).map(move |(position, &pair)| (pair, (code / 3u32.pow(position) % 3) as usize))
    }

    fn graph(&self, code: u32) -> Graph {
        build_graph(self.vertex_colors.len(), self.directed, self.decode(code), Some(self.vertex_colors))
    }

    /// Returns the coloured degrees of each vertex in the graph `code`, packed into one number. That has a 3-bit
    /// counter for each combination of the states to and from a neighbour, and the neighbour's colour.
    fn colored_degrees(&self, code: u32) -> [u64; Self::MAX_VERTICES] {
        const COUNTER_BITS: usize = 3;
        let mut states = [[0; Self::MAX_VERTICES]; Self::MAX_VERTICES];
        for ([u, v], state) in self.decode(code) {
            states[u as usize][v as usize] = state;
        }
        let mut degrees = [0; Self::MAX_VERTICES];
        for u in 0..self.vertex_colors.len() {
            for (v, letter) in self.vertex_colors.bytes().enumerate() {
                // An undirected edge is stored in one direction only, so the sum is its state.
                let pair_state =
                    if self.directed { 3 * states[u][v] + states[v][u] } else { states[u][v] + states[v][u] };
                let counter = 2 * pair_state + usize::from(letter == b'a');
                degrees[u] += 1 << (COUNTER_BITS * counter);
            }
        }
        degrees
    }

    /// Groups the codes by coloured degrees, and returns the groups that have more than one graph.
    fn groups_by_degrees(&self) -> Vec<Vec<u32>> {
        let mut groups = BTreeMap::<_, Vec<u32>>::new();
        for code in 0..3u32.pow(self.pairs.len() as u32) {
            let degrees = self.colored_degrees(code);
            // Only sequences that are sorted within each vertex colour are kept. The others are mostly relabellings of
            // those.
            if self.vertex_colors.bytes().zip(degrees).is_sorted() {
                groups.entry(degrees).or_default().push(code);
            }
        }
        groups.into_values().filter(|group| group.len() > 1).collect()
    }
}

/// The graphs include complete ones, in which the edges of one colour block every double-edge swap of the other.
#[test]
fn edge_shuffles_are_uniform_on_four_and_five_vertices() {
    const SAMPLED_GROUPS: usize = 60;
    for (vertex_colors, directed) in [("aaaaa", false), ("aaabb", false), ("aaaa", true)] {
        let space = GraphSpace::new(vertex_colors, directed);
        let groups = space.groups_by_degrees();
        let evenly_spaced = groups.iter().step_by(groups.len().div_ceil(SAMPLED_GROUPS));
        let largest = groups.iter().max_by_key(|group| group.len());
        let test_group = |group: &Vec<u32>| {
            let outcomes = group.iter().map(|&code| Outcome::new(&space.graph(code)));
            test_shuffles(&space.graph(group[0]), outcomes, Null::Edges)
        };
        assert_jointly_uniform(&Vec::from_iter(evenly_spaced.chain(largest).map(test_group)));
    }
}

/// Returns all distinct orders of `colors`, each of which must be `c0` or `c1`.
fn distinct_permutations(colors: &[String]) -> Vec<Vec<String>> {
    let ones = colors.iter().filter(|&name| name == "c1").count();
    let from_bits =
        |bits: u32| (0..colors.len()).map(|position| format!("c{}", bits >> position & 1)).collect();
    (0..1u32 << colors.len()).filter(|bits| bits.count_ones() as usize == ones).map(from_bits).collect()
}

#[test]
fn color_permutations_are_uniform() {
    let mut tests = Vec::new();
    for seed in 0..6 {
        let directed = seed % 2 == 1;
        // The vertices and the edges each get random colours from `c0` and `c1`.
        let real = with_random_colors(4, &[[0, 1], [1, 0], [1, 2], [0, 2], [2, 3]], directed, [2, 2], seed);
        let real_outcome = Outcome::new(&real);
        let (pairs, real_edge_colors): (Vec<_>, Vec<_>) = real_outcome.edges.into_iter().unzip();
        let mut outcomes = Vec::new();
        for vertex_colors in distinct_permutations(&real_outcome.vertex_colors) {
            for edge_colors in distinct_permutations(&real_edge_colors) {
                let edges = pairs.iter().copied().zip(edge_colors).collect();
                outcomes.push(Outcome { vertex_colors: vertex_colors.clone(), edges });
            }
        }
        tests.push(test_shuffles(&real, outcomes.into_iter(), Null::Colors));
    }
    assert_jointly_uniform(&tests);
}

/// The states of the arcs u→v and v→u of a pair `[u, v]` (see [`STATE_NAMES`]). They are equal in an undirected graph.
type PairState = [usize; 2];

/// A vertex's number of pairs in each state, as `[state of the outgoing arc][state of the incoming arc]`. Pairs without
/// an edge are counted too.
type DegreesByState = [[u8; 3]; 3];

/// Lists by backtracking all ways to give each of `pairs` a state such that the vertices get the `missing` degrees.
///
/// `chosen` has the states of the first pairs. Each complete assignment is appended to `realizations`.
fn list_realizations(
    pairs: &[[u32; 2]],
    missing: &mut [DegreesByState],
    chosen: &mut Vec<PairState>,
    realizations: &mut Vec<Vec<PairState>>,
) {
    let Some(pair) = pairs.get(chosen.len()) else {
        realizations.push(chosen.clone());
        return;
    };
    let [u, v] = pair.map(|vertex| vertex as usize);
    for forward in 0..STATE_NAMES.len() {
        for backward in 0..STATE_NAMES.len() {
            if missing[u][forward][backward] > 0 && missing[v][backward][forward] > 0 {
                missing[u][forward][backward] -= 1;
                missing[v][backward][forward] -= 1;
                chosen.push([forward, backward]);
                list_realizations(pairs, missing, chosen, realizations);
                chosen.pop();
                missing[u][forward][backward] += 1;
                missing[v][backward][forward] += 1;
            }
        }
    }
}

/// Draws the state of one pair, which has an edge with the probability `density`. In a directed graph, a fifth of the
/// edges are mutual.
fn random_pair_state(random: &mut Rng, density: f64, color_count: usize, directed: bool) -> PairState {
    let has_edge = random.f64() < density;
    let color = random.usize(1..=color_count);
    let direction = random.u8(..5);
    match direction {
        _ if !has_edge => [0, 0],
        _ if !directed => [color, color],
        0 => [color, color],
        2 | 4 => [color, 0],
        _ => [0, color],
    }
}

/// Draws a graph with six to eight vertices and tests its shuffles. Returns `None` unless 2 to 16 graphs have its
/// degrees.
fn test_random_graph(random: &mut Rng) -> Option<ChiSquared> {
    let vertex_count = random.u32(6..=8);
    let directed = random.bool();
    let density = 0.35 + 0.65 * random.f64();
    let color_count = if !directed || random.bool() { 2 } else { 1 };
    let pairs = Edges::from_iter((0..vertex_count).flat_map(|u| (u + 1..vertex_count).map(move |v| [u, v])));
    let real =
        Vec::from_iter(pairs.iter().map(|_| random_pair_state(random, density, color_count, directed)));

    let mut degrees = vec![DegreesByState::default(); vertex_count as usize];
    for (&[u, v], &[forward, backward]) in pairs.iter().zip(&real) {
        degrees[u as usize][forward][backward] += 1;
        degrees[v as usize][backward][forward] += 1;
    }
    let mut realizations = Vec::new();
    list_realizations(&pairs, &mut degrees, &mut Vec::new(), &mut realizations);
    if !(2..=16).contains(&realizations.len()) {
        return None;
    }

    let build = |states: &[PairState]| {
        let arcs = pairs
            .iter()
            .zip(states)
            .flat_map(|(&[u, v], &[forward, backward])| [([u, v], forward), ([v, u], backward)]);
        build_graph(vertex_count as usize, directed, arcs, None)
    };
    let outcomes = realizations.iter().map(|states| Outcome::new(&build(states)));
    Some(test_shuffles(&build(&real), outcomes, Null::Edges))
}

/// At these sizes, blocked swaps often cut a few graphs off from the others that have the same degrees.
#[test]
fn edge_shuffles_are_uniform_on_random_graphs_of_six_to_eight_vertices() {
    const GRAPHS: usize = 40;
    let mut random = Rng::with_seed(28);
    let mut tests = Vec::new();
    while tests.len() < GRAPHS {
        if let Some(test) = test_random_graph(&mut random) {
            tests.push(test);
        }
    }
    assert!(tests.iter().all(|test| test.is_below(8.0)), "{tests:?}");
    assert_jointly_uniform(&tests);
}
