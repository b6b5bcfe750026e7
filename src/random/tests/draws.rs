//! Draws, estimates and samples against exact counts and the listing.

use std::collections::{BTreeMap, HashMap};
use std::ops::ControlFlow::Continue;

use crate::count::census;
use crate::enumerate::{FromFn, Item, Kind, Query};
use crate::graph::Graph;
use crate::random::interval::Estimate;
use crate::random::spanning::{Embeddings, spanning_trees};
use crate::random::trees::rooted_trees;
use crate::random::{Population, estimate, sample};
use crate::run::{RunContext, Stats};
use crate::shape::{ATLAS, ColoredShape, Selection, Shape, shapes_spelled};
use crate::testing::families::{self, Edges};
use crate::testing::graphs::{digraph, graph};
use crate::testing::{KINDS, brute_force, list};

fn shifted(edges: Edges, by: u32) -> Edges {
    edges.into_iter().map(|edge| edge.map(|end| end + by)).collect()
}

/// Cayley's formula counts the labelled trees.
#[test]
fn every_tree_is_there_once_with_its_symmetries() {
    let trees = rooted_trees(11);
    for (n, known) in (1..).zip([1, 1, 2, 4, 9, 20, 48, 115, 286, 719, 1842]).skip(1) {
        let of_size = || trees.iter().filter(|tree| tree.vertices == n);
        assert_eq!(of_size().count(), known);
        let central = of_size().filter(|tree| tree.centroids(&trees) > 0);
        let labelled = central.map(|tree| {
            (1..=n).product::<usize>() as f64 / tree.automorphisms / tree.centroids(&trees) as f64
        });
        assert_eq!(labelled.sum::<f64>(), n.pow(n as u32 - 2) as f64);
    }
    for pattern in ATLAS
        .iter()
        .map(|entry| entry.pattern())
        .chain(shapes_spelled("clique", false).unwrap().iter().map(Shape::pattern))
    {
        let mut embeddings = Embeddings::new(&trees, pattern);
        let rooted: f64 =
            (0..trees.len()).map(|tree| embeddings.spanning(tree) / trees[tree].automorphisms).sum();
        assert_eq!(rooted, f64::from(spanning_trees(pattern)) * pattern.vertices() as f64);
    }
}

#[test]
fn few_hits_get_poissons_lopsided_interval() {
    for (hits, low, high) in [(0, 0.0, 3.689), (1, 0.0253, 5.572), (5, 1.623, 11.668), (100, 81.36, 121.63)] {
        let found = Estimate::new(&[(1e-9, hits)], 1e-9, 1_000_000_000);
        assert!(
            (low - 0.02..=low + 0.005).contains(&found.low)
                && found.low >= 0.0
                && (found.high - high).abs() < 0.03,
            "{found:?}"
        );
    }
}

/// Over many seeds, the intervals must cover, the totals and the shapes be right on average, and the
/// intervals not be idly wide.
fn assert_honest(graph: &Graph, query: Query, selection: Option<&Selection>) {
    const SEEDS: u64 = 200;
    let exact: HashMap<ColoredShape, u128> = census(graph, query, RunContext::SERIAL)
        .unwrap()
        .iter()
        .filter(|(shape, _)| selection.is_none_or(|all| all.admits(shape)))
        .collect();
    let total = exact.values().sum::<u128>() as f64;
    let population = Population { graph, query, shapes: selection };
    let holds = |found: &Estimate, truth: f64| f64::from((found.low..=found.high).contains(&truth));
    for by_shape in [false, true] {
        let runs: Vec<_> = (0..SEEDS)
            .map(|seed| estimate(population, by_shape, (Some(2000), seed), RunContext::SERIAL).unwrap())
            .collect();
        let assert_unbiased = |values: Vec<f64>, truth: f64| {
            let mean = values.iter().sum::<f64>() / SEEDS as f64;
            let error = values.iter().map(|value| (value - mean).powi(2)).sum::<f64>().sqrt() / SEEDS as f64;
            assert!(
                (mean - truth).abs() <= 4.5 * error + 1e-3 * truth,
                "{query:?}: {mean} ± {error}, not {truth}"
            );
        };
        assert_unbiased(runs.iter().map(|run| run.total.count).collect(), total);
        assert!(runs.iter().map(|run| holds(&run.total, total)).sum::<f64>() >= 178.0, "{query:?}");
        let rows: Vec<_> = runs
            .iter()
            .flat_map(|run| &run.shapes)
            .map(|(shape, found)| holds(found, exact[shape] as f64))
            .collect();
        assert!(rows.iter().sum::<f64>() >= 0.92 * rows.len() as f64, "{query:?}");
        for (shape, &count) in &exact {
            let found: Vec<Estimate> = runs
                .iter()
                .filter_map(|run| Some(run.shapes.iter().find(|row| row.0 == *shape)?.1))
                .collect();
            if found.len() as u64 == SEEDS {
                assert_unbiased(found.iter().map(|found| found.count).collect(), count as f64);
                let mean =
                    |value: &dyn Fn(&Estimate) -> f64| found.iter().map(value).sum::<f64>() / SEEDS as f64;
                let deviation = mean(&|found| (found.count - count as f64).powi(2)).sqrt();
                assert!(
                    mean(&|found| found.high - found.low) < 7.0 * deviation + 0.01 * count as f64,
                    "{query:?}"
                );
            }
        }
    }
}

#[test]
fn intervals_cover_on_dense_sparse_hub_heavy_and_mixed_graphs() {
    let dense: Edges = families::clique(14).into_iter().filter(|[u, v]| (u * 7 + v * v) % 5 > 0).collect();
    let mixed =
        [families::lollipop(9, 3), shifted(families::star(25), 11), shifted(families::grid(5, 5), 36)]
            .concat();
    for edges in [dense, families::grid(6, 7), families::preferential(80, 2), mixed] {
        let graph = graph(&edges);
        for (kind, containing) in KINDS.into_iter().flat_map(|kind| [(kind, None), (kind, Some(8))]) {
            assert_honest(&graph, Query { containing, ..Query::all(kind, 5) }, None);
        }
    }
}

#[test]
fn intervals_cover_with_directions_selections_and_large_shapes() {
    let edges = families::preferential(40, 3);
    let arcs = [&edges[..], &Vec::from_iter(edges.iter().step_by(3).map(|&[u, v]| [v, u]))].concat();
    assert_honest(&digraph(40, &arcs), Query { directed: true, ..Query::all(Kind::Vertex, 4) }, None);
    for (kind, containing) in [(Kind::Vertex, None), (Kind::Edge, None), (Kind::Vertex, Some(3))] {
        let query = Query { containing, ..Query::all(kind, 5) };
        let shapes = query.among(
            &["cycle", "star", "bull"].map(|name| shapes_spelled(name, false).unwrap()).concat()[..].into(),
        );
        assert_honest(&graph(&edges), query, Some(&shapes));
    }
    assert_honest(&graph(&families::comb(12)), Query::all(Kind::Vertex, 11), None);
}

/// Nearly every draw lands in the clique, but half of the graphlets are in the star.
#[test]
fn the_interval_allows_for_what_no_draw_has_found() {
    let graph = graph(
        &[families::clique(20), shifted(families::star(21), 20), shifted(families::path(900), 50)].concat(),
    );
    let population = Population { graph: &graph, query: Query::all(Kind::Vertex, 8), shapes: None };
    for seed in 0..10 {
        let total = estimate(population, false, (Some(3000), seed), RunContext::SERIAL).unwrap().total;
        assert!((total.low..=total.high).contains(&(125_970.0 + 116_280.0 + 893.0)), "{total:?}");
    }
}

fn drawn(population: Population, size: u64, seed: u64, threads: usize) -> Vec<u64> {
    let mut found = Vec::new();
    let mut sink = FromFn(|chosen: &[Item], lasts: &[Item]| {
        found.push(chosen.iter().chain(lasts).map(|item| 1 << item).sum());
        Continue(())
    });
    assert!(
        sample(population, (size, seed), &mut sink, RunContext { threads, ..RunContext::SERIAL })
            .unwrap()
            .is_continue()
    );
    found
}

/// Pearson's statistic, for the graphlets and for whether one follows itself.
fn assert_uniform(population: Population, all: &[u64], sample: &[u64]) {
    let mut seen: BTreeMap<u64, f64> = all.iter().map(|&graphlet| (graphlet, 0.0)).collect();
    sample.iter().for_each(|graphlet| *seen.get_mut(graphlet).expect("no graphlet") += 1.0);
    let (expected, freedom) = (sample.len() as f64 / all.len() as f64, all.len() as f64 - 1.0);
    let statistic: f64 = seen.values().map(|count| (count - expected).powi(2) / expected).sum();
    assert!(
        (statistic - freedom).abs() <= 4.0 * (2.0 * freedom).sqrt(),
        "{:?}: {statistic} for {freedom}",
        population.query
    );
    let repeats = sample.windows(2).filter(|pair| pair[0] == pair[1]).count() as f64;
    assert!((repeats - expected).abs() <= 4.0 * expected.sqrt(), "{:?}: {repeats} repeats", population.query);
}

#[test]
fn samples_are_uniform_and_independent() {
    let tailed =
        [families::lollipop(5, 3), shifted(families::star(5), 7), shifted(families::path(6), 20)].concat();
    for (edges, kinds) in [(tailed, &KINDS[..]), (families::lollipop(8, 1), &KINDS[..1])] {
        let graph = graph(&edges);
        for (&kind, k, containing) in kinds
            .iter()
            .flat_map(|kind| [(kind, 2, None), (kind, 4, None), (kind, 5, None), (kind, 5, Some(4))])
        {
            let query = Query { containing, ..Query::all(kind, k) };
            let all = list(&graph, query, RunContext::SERIAL, &mut Stats::default());
            let shapes = query.among(
                &["path", "clique", "star", "cycle"]
                    .map(|name| shapes_spelled(name, false).unwrap())
                    .concat()[..]
                    .into(),
            );
            let selected = all
                .iter()
                .copied()
                .filter(|&graphlet| shapes.shapes().contains(&brute_force::shape(&graph, query, graphlet)))
                .collect();
            for (shapes, all) in [(None, all), (Some(&shapes), selected)] {
                let population = Population { graph: &graph, query, shapes };
                // Small samples come from draws alone, and a large one mostly from the listing.
                let small: Vec<u64> =
                    (0..40).flat_map(|seed| drawn(population, all.len() as u64, seed, 1)).collect();
                assert_uniform(population, &all, &small);
                if k == 4 {
                    let large = drawn(population, 140_000, 1, 1);
                    assert_uniform(population, &all, &large);
                    assert!(large.len() == 140_000 && large == drawn(population, 140_000, 1, 3));
                }
            }
        }
    }
}

#[test]
fn nothing_is_drawn_where_there_is_nothing() {
    let (triangles, ring) = (
        graph(&(0..15).flat_map(|nth| shifted(families::clique(3), 3 * nth)).collect::<Edges>()),
        graph(&families::cycle(9)),
    );
    let clique = Query::all(Kind::Vertex, 3).among(&shapes_spelled("clique", false).unwrap()[..].into());
    let cases = KINDS.map(|kind| (&triangles, Query::all(kind, 4), None));
    for (graph, query, shapes) in
        cases.into_iter().chain([(&ring, Query::all(Kind::Vertex, 3), Some(&clique))])
    {
        let population = Population { graph, query, shapes };
        assert!(drawn(population, 5, 0, 1).is_empty());
        assert_eq!(
            estimate(population, true, (Some(100), 0), RunContext::SERIAL).unwrap().total,
            Estimate::exact(0.0)
        );
    }
}
