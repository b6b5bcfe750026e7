//! Tests the statistics that compare a graph's counts with those of *shuffles* (random graphs with the same degrees).
//!
//! A *census* has the count of each *shape* (isomorphism class) of graphlet.

use foldhash::HashMap;

use super::support::null_model;
use crate::count::census;
use crate::enumerate::{Kind, Query};
use crate::graph::Graph;
use crate::random::{CountRows, Null, Significance, false_discovery_rates, tally_shuffles};
use crate::run::RunContext;
use crate::shape::ColoredShape;
use crate::testing::families;
use crate::testing::graphs::graph;

/// Asserts that `significance` has the textbook statistics for `real_count` among `shuffled_counts`.
fn assert_matches_counts(significance: &Significance, real_count: f64, shuffled_counts: &[f64]) {
    let n = shuffled_counts.len() as f64;
    let mean = shuffled_counts.iter().sum::<f64>() / n;
    let deviation =
        (shuffled_counts.iter().map(|count| (count - mean).powi(2)).sum::<f64>() / (n - 1.0)).sqrt();
    let z = if deviation == 0.0 { 0.0 } else { (real_count - mean) / deviation };
    let p_value = |is_as_extreme: fn(&f64, &f64) -> bool| {
        (1 + shuffled_counts.iter().filter(|count| is_as_extreme(count, &real_count)).count()) as f64
            / (1.0 + n)
    };
    let expected = [mean, deviation, z, p_value(f64::ge), p_value(f64::le)];
    let actual = [
        significance.random_mean(),
        significance.random_sd(),
        significance.z().unwrap_or(0.0),
        significance.p_over(),
        significance.p_under(),
    ];
    assert_eq!(significance.z().is_none(), deviation == 0.0);
    assert!(
        actual.iter().zip(expected).all(|(actual, expected)| (actual - expected).abs() < 1e-9),
        "{actual:?}, {expected:?}"
    );
}

#[test]
fn the_statistics_match_those_of_the_individual_shuffles_on_any_number_of_threads() {
    const SHUFFLES: u64 = 200;
    const SEED: u64 = 5;
    let real_graph = graph(&families::lollipop(4, 4));
    let query = Query::all(Kind::Vertex, 4);
    let model = null_model(&real_graph, Null::Edges);

    let counter = |graph: &Graph, context: RunContext| {
        let rows = CountRows::from_iter(
            census(graph, query, context)?.iter().map(|(shape, count)| (Some(shape), count)),
        );
        anyhow::Ok(vec![rows])
    };
    let significances_on = |threads: usize| -> HashMap<ColoredShape, Significance> {
        let real_counts = counter(&real_graph, RunContext::SERIAL).unwrap();
        let context = RunContext { threads, ..RunContext::SERIAL };
        let tallies = tally_shuffles(&model, &real_counts, &counter, (SHUFFLES, SEED), context).unwrap();
        tallies[0]
            .iter()
            .map(|(shape, (real_count, sums))| (shape.unwrap(), sums.significance(*real_count, SHUFFLES)))
            .collect()
    };
    let significances = significances_on(1);
    assert_eq!(significances, significances_on(3));

    // All six connected shapes of four vertices are reported, although some occur only in the shuffles.
    let real_census = census(&real_graph, query, RunContext::SERIAL).unwrap();
    assert!(significances.len() == 6 && real_census.iter().count() < 6);

    let mut shuffler = model.shuffler();
    let mut shuffled_censuses = Vec::new();
    for index in 0..SHUFFLES {
        let shuffled = shuffler.shuffle(SEED, index, RunContext::SERIAL).unwrap();
        shuffled_censuses.push(census(&shuffled, query, RunContext::SERIAL).unwrap());
    }
    for (&shape, significance) in &significances {
        let shuffled_counts = Vec::from_iter(shuffled_censuses.iter().map(|census| census.get(shape) as f64));
        assert_matches_counts(significance, real_census.get(shape) as f64, &shuffled_counts);
    }
}

/// A q-value is p · tests / rank, unless a larger p-value has a smaller one: here 0.03 takes the q-value of 0.04.
#[test]
fn q_values_follow_benjamini_and_hochberg() {
    let q_values = false_discovery_rates(&[0.04, 0.001, 0.9, 0.03]);
    let expected = [0.04 * 4.0 / 3.0, 0.004, 0.9, 0.04 * 4.0 / 3.0];
    assert!(
        q_values.iter().zip(expected).all(|(actual, expected)| (actual - expected).abs() < 1e-12),
        "{q_values:?}"
    );
}
