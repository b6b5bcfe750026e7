//! Tests of the searches for large and dense patterns: the solver, the structural filters, and the count by twins.
//!
//! Work is measured in steps or in modelled nanoseconds, so that no test depends on a clock. In unit tests the solver
//! restarts after very few steps, and the filters apply to patterns of any size.

use std::ops::ControlFlow::{Break, Continue};
use std::sync::Mutex;

use super::patterns::{
    brute_force_matches, count_matches, list_matches, pattern_from_edges, random_case, shard_contexts,
};
use crate::enumerate::{FromFn, Item, Kind, Query};
use crate::graph::Graph;
use crate::matching::propagation::Agenda;
use crate::matching::{MatchProblem, MatchTarget, TwinCount, count_within, list_pattern};
use crate::numeric::exact::binomial;
use crate::pattern::{Conditions, MatchSemantics, Terms};
use crate::run::{Monitor, RunContext};
use crate::testing::families::{self, Edges};
use crate::testing::graphs::{digraph, graph};
use crate::testing::patterns::random_colored_graph;

fn compile<'a>(graph: &'a Graph, pattern: &Conditions, containing: Option<u32>) -> MatchProblem<'a> {
    MatchProblem::new(graph, &[MatchTarget::from_pattern(pattern.clone())], containing, RunContext::SERIAL)
        .unwrap()
}

fn parse(text: &str, directed: bool, induced: bool) -> Conditions {
    Conditions::new(Terms::parse(text).unwrap(), MatchSemantics { directed, induced, exact_colors: false })
        .unwrap()
}

fn directed_pattern(arcs: &[[u32; 2]]) -> Conditions {
    parse(&String::from_iter(arcs.iter().map(|[u, v]| format!("{u}>{v} "))), true, false)
}

fn directed_cycle(length: u32) -> Conditions {
    directed_pattern(&Vec::from_iter((0..length).map(|vertex| [vertex, (vertex + 1) % length])))
}

/// Returns 31 layers of five vertices, with every arc from each layer to the next.
fn layers() -> Edges {
    (0..150).flat_map(|u| (0..5).map(move |offset| [u, u / 5 * 5 + 5 + offset])).collect()
}

#[test]
fn the_solver_finds_each_match_once_on_any_number_of_threads() {
    for seed in 1000..1500 {
        let (graph, pattern) = random_case(seed, 10, 6);
        let containing = (seed % 4 == 0).then_some(2);
        let problem = compile(&graph, &pattern, containing);
        let (agenda, automorphisms) = (Agenda::new(&problem), pattern.label_matrix().automorphisms());
        let found = Mutex::new(Vec::new());
        let work = || {
            agenda.work(
                &problem,
                (f64::INFINITY, u64::MAX),
                RunContext::SERIAL,
                &mut |images, last, last_images| {
                    for &image in last_images {
                        let mut embedding = *images;
                        embedding[last] = image;
                        embedding[..pattern.size()]
                            .iter_mut()
                            .for_each(|image| *image = problem.data_graph.input_id(*image));
                        automorphisms.make_least(&mut embedding, pattern.size());
                        found.lock().unwrap().push(embedding[..pattern.size()].to_vec());
                    }
                    Continue(())
                },
            )
        };
        std::thread::scope(|scope| (0..=seed % 3).for_each(|_| _ = scope.spawn(work)));
        let mut found = found.into_inner().unwrap();
        found.sort_unstable();
        assert_eq!(found, brute_force_matches(&graph, &pattern, containing), "seed {seed}");
    }
}

/// Patterns with long paths exercise the checks of distances, but are too large for brute force.
#[test]
fn the_solver_agrees_with_the_planned_search_on_long_patterns() {
    let mut cases_with_matches = 0;
    for seed in 0..60 {
        let mut random = fastrand::Rng::with_seed(seed);
        let size = random.u32(8..=11);
        let mut edges = families::cycle(size - seed as u32 % 3);
        edges.extend((edges.len() as u32..size).map(|vertex| [random.u32(..vertex), vertex]));
        edges.extend((seed % 2 == 0).then_some([0, 4]));
        let is_directed = seed % 5 == 0;
        let pattern =
            if is_directed { directed_pattern(&edges) } else { pattern_from_edges(&edges, seed % 4 == 1) };
        let arcs = Vec::from_iter(
            (0..if is_directed { 64 } else { 40 }).map(|_| [random.u32(..24), random.u32(..24)]),
        );
        let graph = if is_directed { digraph(24, &arcs) } else { graph(&arcs) };

        let expected = count_matches(&graph, &pattern, None, RunContext::SERIAL);
        cases_with_matches += usize::from(expected > 0);
        let counted = count_within(&compile(&graph, &pattern, None), f64::INFINITY, RunContext::SERIAL);
        assert_eq!(counted, Ok(Some(expected as u64)), "seed {seed}");
        let mut listed =
            list_matches(&graph, &pattern, None, RunContext { threads: 2, ..RunContext::SERIAL });
        listed.sort_unstable();
        assert!(listed.len() as u128 == expected && listed.is_sorted_by(|a, b| a < b), "seed {seed}");
    }
    assert!(cases_with_matches > 30, "{cases_with_matches}");
}

#[test]
fn the_first_match_of_a_large_pattern_takes_few_steps() {
    let (grid, hubs) = (graph(&families::grid(60, 60)), graph(&families::preferential(2000, 5)));
    for (graph, edges, induced) in [
        (&grid, families::cycle(32), false),
        (&grid, families::cycle(30), true),
        (&hubs, families::cycle(29), true),
        (&hubs, families::grid(4, 5), false),
    ] {
        let pattern = pattern_from_edges(&edges, induced);
        let monitor = Monitor::new().metered();
        let context = RunContext { monitor: Some(&monitor), ..RunContext::SERIAL };
        let query = Query::all(Kind::Vertex, pattern.size());
        let flow = list_pattern(graph, (query, &pattern), None, context, &mut |_, feed| {
            Ok(feed(&mut FromFn(|_: &[Item], _: &[Item]| Break(()))))
        });
        assert_eq!(flow, Ok(Break(())));
        assert!(monitor.stats().unwrap().steps < 2_000_000, "{edges:?}: {:?}", monitor.stats());
    }
}

#[test]
fn structure_rules_out_patterns_that_have_countless_partial_matches() {
    let undirected = |edges: Edges| pattern_from_edges(&edges, false);
    let chained_cliques = (0..40)
        .flat_map(|index| families::clique(7).into_iter().map(move |edge| edge.map(|v| v + 6 * index)));
    let bushy_tree = Edges::from_iter((1..3000).map(|vertex| [(vertex - 1) / 5, vertex]));
    let ring_of_layers = Edges::from_iter(layers().into_iter().map(|edge| edge.map(|vertex| vertex % 20)));
    for (reason, graph, pattern) in [
        ("strong components", digraph(155, &[layers(), vec![[5, 0]]].concat()), directed_cycle(24)),
        ("directed paths", digraph(155, &layers()), directed_pattern(&families::path(32))),
        ("period", digraph(20, &ring_of_layers), directed_cycle(18)),
        ("parity", graph(&layers()), undirected(families::cycle(21))),
        ("blocks", graph(&Edges::from_iter(chained_cliques)), undirected(families::cycle(28))),
        ("sides", graph(&families::two_hubs(500)), undirected(families::path(6))),
        ("paths", graph(&bushy_tree), undirected(families::path(14))),
    ] {
        let problem = compile(&graph, &pattern, None);
        assert!(problem.query_graphs.iter().all(|(_, query_graph)| query_graph.is_impossible()), "{reason}");
    }
}

/// Sparse graphs have many small blocks and components, so that the filters remove much.
#[test]
fn the_structural_filters_lose_no_match_in_sparse_graphs() {
    let mut cases_with_matches = 0;
    for seed in 0..600 {
        let mut random = fastrand::Rng::with_seed(seed);
        let is_directed = random.bool();
        let mut arcs = Edges::from_iter((1..10).map(|vertex| [random.u32(..vertex), vertex]));
        arcs.iter_mut().filter(|_| random.u8(..4) == 0).for_each(|arc| arc.reverse());
        arcs.extend(
            (0..random.usize(..5)).map(|_| [random.u32(..10), random.u32(..10)]).filter(|[u, v]| u != v),
        );
        let graph = if is_directed { digraph(10, &arcs) } else { graph(&arcs) };
        // The first vertices are connected, so this pattern has a match, and fits tightly.
        let size = random.u32(3..=6);
        arcs.retain(|arc| arc.iter().all(|&vertex| vertex < size));
        let pattern = if is_directed { directed_pattern(&arcs) } else { pattern_from_edges(&arcs, false) };
        let expected = brute_force_matches(&graph, &pattern, None).len();
        cases_with_matches += usize::from(expected > 0);
        assert_eq!(
            count_matches(&graph, &pattern, None, RunContext::SERIAL),
            expected as u128,
            "seed {seed}"
        );
    }
    assert_eq!(cases_with_matches, 600);
}

/// Writes the pattern of two classes with these sizes, whose pairs are joined by `between`, and within each class by
/// `within` unless that is empty.
fn two_classes(sizes: [usize; 2], between: &str, within: [&str; 2]) -> String {
    let mut text = String::from_iter(
        (0..sizes[0]).flat_map(|a| (0..sizes[1]).map(move |b| format!("a{a}{between}b{b} "))),
    );
    for ((class, size), link) in
        ["a", "b"].into_iter().zip(sizes).zip(within).filter(|(_, link)| !link.is_empty())
    {
        text.extend(
            families::clique(size as u32).into_iter().map(|[u, v]| format!("{class}{u}{link}{class}{v} ")),
        );
    }
    text
}

#[test]
fn the_count_by_twins_agrees_with_the_general_search() {
    let mut cases_with_matches = 0;
    for seed in 0..300 {
        let mut random = fastrand::Rng::with_seed(seed);
        let is_directed = random.u8(..3) == 0;
        let vertex_count = if seed % 25 == 0 { 90 } else { 14 };
        let graph = random_colored_graph(vertex_count, 0.5 + 0.4 * random.f64(), is_directed, &mut random);
        let largest = if vertex_count > 14 { 2 } else { 4 };
        let sizes = [random.usize(2..=largest), random.usize(2..=largest)];
        let within = [["", "", "!-"][random.usize(..3)], ["", "", "-", "!-"][random.usize(..4)]];
        let pattern =
            parse(&two_classes(sizes, if is_directed { ">" } else { "-" }, within), is_directed, false);
        let Some(count) = TwinCount::new(compile(&graph, &pattern, None)) else { continue };
        let expected = count_matches(&graph, &pattern, None, RunContext::SERIAL);
        cases_with_matches += usize::from(expected > 0);
        let counted: u128 =
            shard_contexts(1 + seed as u32 % 3).map(|context| count.run(context).unwrap()).sum();
        assert_eq!(counted, expected, "seed {seed}");
    }
    assert!(cases_with_matches > 120, "{cases_with_matches}");
}

#[test]
fn a_large_biclique_is_counted_by_binomials() {
    let graph = graph(&Edges::from_iter((0..40).flat_map(|a| (40..340).map(move |b| [a, b]))));
    let count = |sizes| {
        let pattern = parse(&two_classes(sizes, "-", ["", ""]), false, false);
        TwinCount::new(compile(&graph, &pattern, None)).unwrap().run(RunContext::SERIAL).unwrap()
    };
    assert_eq!(count([12, 12]), binomial(40, 12) * binomial(300, 12));
    assert_eq!(count([5, 9]), binomial(40, 5) * binomial(300, 9) + binomial(40, 9) * binomial(300, 5));
}
