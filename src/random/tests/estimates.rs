//! Tests estimated graphlet counts and their 95% confidence intervals against exact counts.
//!
//! A *shape* is an isomorphism class of graphlets, and a *census* has the exact count of each shape. A *hit* is a
//! random draw that produced a graphlet.

use std::collections::HashMap;

use super::support::{select_shapes, shifted, with_opposite_arcs};
use crate::count::census;
use crate::enumerate::{Kind, Query};
use crate::graph::Graph;
use crate::random::confidence_interval::Estimate;
use crate::random::{Estimates, Population, draw_hits};
use crate::run::RunContext;
use crate::shape::{ColoredShape, Selection};
use crate::testing::KINDS;
use crate::testing::families::{self, Edges};
use crate::testing::graphs::{digraph, graph};

/// The number of independent estimates by which calibration is judged, and the number of draws in each.
const RUNS: u64 = 200;
const DRAWS_PER_RUN: u64 = 2000;

/// The interval of the total must cover the exact count in this many runs. 190 are expected, with a standard deviation
/// of 3.
const MIN_COVERING_RUNS: usize = 178;

/// The intervals of the shapes must cover the exact count in this fraction of all cases.
const MIN_SHAPE_COVERAGE: f64 = 0.92;

/// Estimates the size of `population` on one thread, and that of each shape if `by_shape`.
pub fn estimate(population: Population, by_shape: bool, draws: u64, seed: u64) -> Estimates {
    draw_hits(population, by_shape, (Some(draws), seed), RunContext::SERIAL).unwrap().estimates()
}

fn covers(estimate: &Estimate, exact: f64) -> bool {
    (estimate.low..=estimate.high).contains(&exact)
}

/// Returns the mean of `value` over `estimates`.
fn mean(estimates: &[Estimate], value: impl Fn(&Estimate) -> f64) -> f64 {
    estimates.iter().map(value).sum::<f64>() / estimates.len() as f64
}

/// Asserts that the mean of `estimates` is within 4.5 standard errors, plus 0.1%, of `exact`.
fn assert_unbiased(estimates: &[Estimate], exact: f64, query: Query) {
    let mean_count = mean(estimates, |estimate| estimate.count);
    let variance = mean(estimates, |estimate| (estimate.count - mean_count).powi(2));
    let standard_error = (variance / estimates.len() as f64).sqrt();
    assert!(
        (mean_count - exact).abs() <= 4.5 * standard_error + 1e-3 * exact,
        "{query:?}: {mean_count} ± {standard_error}, not {exact}"
    );
}

/// Asserts that the intervals are on average narrower than 7 times the root-mean-square error, plus 1% of `exact`. An
/// ideal interval would be about 4 times as wide as that error.
fn assert_narrow(estimates: &[Estimate], exact: f64, query: Query) {
    let error = mean(estimates, |estimate| (estimate.count - exact).powi(2)).sqrt();
    let width = mean(estimates, |estimate| estimate.high - estimate.low);
    assert!(width < 7.0 * error + 0.01 * exact, "{query:?}");
}

/// Asserts over many seeds that the estimates are unbiased, and that their intervals cover the exact counts without
/// being needlessly wide.
fn assert_calibrated(graph: &Graph, query: Query, selection: Option<&Selection>) {
    let exact_counts: HashMap<ColoredShape, u128> = census(graph, query, RunContext::SERIAL)
        .unwrap()
        .iter()
        .filter(|(shape, _)| selection.is_none_or(|selection| selection.admits(shape)))
        .collect();
    let exact_total = exact_counts.values().sum::<u128>() as f64;
    let population = Population { graph, query, selection };
    for by_shape in [false, true] {
        let runs = Vec::from_iter((0..RUNS).map(|seed| estimate(population, by_shape, DRAWS_PER_RUN, seed)));

        let totals = Vec::from_iter(runs.iter().map(|run| run.total));
        assert_unbiased(&totals, exact_total, query);
        let covering_runs = totals.iter().filter(|total| covers(total, exact_total)).count();
        assert!(covering_runs >= MIN_COVERING_RUNS, "{query:?}");

        let rows = || runs.iter().flat_map(|run| &run.shapes);
        let covering_rows =
            rows().filter(|(shape, estimate)| covers(estimate, exact_counts[shape] as f64)).count();
        assert!(covering_rows as f64 >= MIN_SHAPE_COVERAGE * rows().count() as f64, "{query:?}");

        for (shape, &exact) in &exact_counts {
            let estimates = Vec::from_iter(
                rows().filter(|(row_shape, _)| row_shape == shape).map(|&(_, estimate)| estimate),
            );
            // A run has no row for a shape that it missed, so the rows of a rare shape would be biased upwards.
            if estimates.len() as u64 == RUNS {
                assert_unbiased(&estimates, exact as f64, query);
                assert_narrow(&estimates, exact as f64, query);
            }
        }
    }
}

#[test]
fn few_hits_get_the_asymmetric_poisson_interval() {
    // With these values each hit has the weight 1.
    let probability = 1e-9;
    let draws = 1_000_000_000;
    let exact_poisson_intervals =
        [(0, 0.0, 3.689), (1, 0.0253, 5.572), (5, 1.623, 11.668), (100, 81.36, 121.63)];
    for (hits, low, high) in exact_poisson_intervals {
        let estimate = Estimate::from_hits(&[(probability, hits)], probability, draws);
        assert!(estimate.low >= 0.0 && (low - 0.02..=low + 0.005).contains(&estimate.low), "{estimate:?}");
        assert!((estimate.high - high).abs() < 0.03, "{estimate:?}");
    }
}

#[test]
fn intervals_cover_on_dense_sparse_hub_heavy_and_mixed_graphs() {
    let dense: Edges = families::clique(14).into_iter().filter(|[u, v]| (u * 7 + v * v) % 5 > 0).collect();
    let sparse = families::grid(6, 7);
    let hub_heavy = families::preferential(80, 2);
    let mixed =
        [families::lollipop(9, 3), shifted(families::star(25), 11), shifted(families::grid(5, 5), 36)]
            .concat();
    for edges in [dense, sparse, hub_heavy, mixed] {
        let graph = graph(&edges);
        for kind in KINDS {
            for containing in [None, Some(8)] {
                assert_calibrated(&graph, Query { containing, ..Query::all(kind, 5) }, None);
            }
        }
    }
}

#[test]
fn intervals_cover_with_directions() {
    let arcs = with_opposite_arcs(&families::preferential(40, 3), 3);
    assert_calibrated(&digraph(40, &arcs), Query { directed: true, ..Query::all(Kind::Vertex, 4) }, None);
}

#[test]
fn intervals_cover_with_selected_shapes() {
    let graph = graph(&families::preferential(40, 3));
    for (kind, containing) in [(Kind::Vertex, None), (Kind::Edge, None), (Kind::Vertex, Some(3))] {
        let query = Query { containing, ..Query::all(kind, 5) };
        assert_calibrated(&graph, query, Some(&select_shapes(query, &["cycle", "star", "bull"])));
    }
}

#[test]
fn intervals_cover_with_the_largest_shapes() {
    assert_calibrated(&graph(&families::comb(12)), Query::all(Kind::Vertex, 11), None);
}

/// Nearly every draw lands in the clique, but about half of the graphlets are in the star.
#[test]
fn the_interval_allows_for_graphlets_that_no_draw_has_reached() {
    let graph = graph(
        &[families::clique(20), shifted(families::star(21), 20), shifted(families::path(900), 50)].concat(),
    );
    // C(20, 8) in the clique, C(21, 7) in the star with its 21 leaves, and 900 - 7 in the path.
    let exact = 125_970.0 + 116_280.0 + 893.0;
    let population = Population { graph: &graph, query: Query::all(Kind::Vertex, 8), selection: None };
    for seed in 0..10 {
        let total = estimate(population, false, 3000, seed).total;
        assert!(covers(&total, exact), "{total:?}");
    }
}
