//! Tests of the planner, which picks a counting method and checks its estimate while it runs.
//!
//! One seeded corpus of questions is put to every method that can answer it, against brute force. A *graphlet* is a small
//! connected subgraph, its *shape* is its isomorphism class, and a *shard* is one of the separately run parts of a job.

use std::collections::{BTreeMap, HashMap};

use super::roles::{by_brute_force as brute_force_roles, sum_over_shards};
use super::shards;
use crate::count::planner::method_names;
use crate::count::{Goal, Task, census_of, credits, matches, roles, total, try_within};
use crate::diagnostic::RunError;
use crate::enumerate::{Kind, Query};
use crate::graph::Graph;
use crate::numeric::exact::binomial;
use crate::pattern::{Conditions, CreditTarget, MatchSemantics, Terms};
use crate::run::{Monitor, PlanEvent, RunContext};
use crate::shape::{Selection, parse_shapes};
use crate::testing::brute_force::{self, UnpackedShape};
use crate::testing::graphs::{graph, with_random_colors};
use crate::testing::patterns::{self, random_colored_graph, random_terms};
use crate::testing::{KINDS, families, query};

/// Runs `work` with a monitor, and returns its result with the steps of the planner.
fn observe<T>(context: RunContext, work: impl FnOnce(RunContext) -> T) -> (T, Vec<PlanEvent>) {
    let monitor = Monitor::new().metered();
    let result = work(RunContext { monitor: Some(&monitor), ..context });
    (result, monitor.plan_events())
}

/// The number of answers that each method has given, so that a method which never runs is noticed.
#[derive(Default)]
struct Coverage(BTreeMap<&'static str, usize>);

impl Coverage {
    /// Runs `work` with `method` forced. The planner falls back on its own choice if that method does not apply.
    fn force<T>(
        &mut self,
        method: &'static str,
        context: RunContext,
        work: impl FnOnce(RunContext) -> T,
    ) -> T {
        let (result, events) = observe(RunContext { forced_method: Some(method), ..context }, work);
        if matches!(events.last(), Some(&PlanEvent::Finished { name, .. }) if name == method) {
            *self.0.entry(method).or_default() += 1;
        }
        result
    }

    fn assert_covers(&self, methods: &[&str]) {
        assert_eq!(Vec::from_iter(self.0.keys().copied()), methods);
        assert!(self.0.values().all(|&answers| answers >= 5), "{:?}", self.0);
    }
}

fn pattern(text: &str, induced: bool) -> Conditions {
    let semantics = MatchSemantics { directed: false, induced, exact_colors: false };
    Conditions::new(Terms::parse(text).unwrap(), semantics).unwrap()
}

fn star_pattern(leaves: usize) -> Conditions {
    pattern(&String::from_iter((0..leaves).map(|leaf| format!("c-l{leaf} "))), false)
}

/// Returns a random graph of 7 vertices and a query for it. Every fourth graph is nearly complete, so that cliques occur.
fn random_graphlet_case(seed: u64) -> (Graph, Query) {
    let mut random = fastrand::Rng::with_seed(seed);
    let is_dense = seed.is_multiple_of(4);
    let kind = if is_dense || random.bool() { Kind::Vertex } else { KINDS[random.usize(1..3)] };
    let directed = kind == Kind::Vertex && !is_dense && random.bool();
    let colored = !is_dense && random.u8(..3) == 0;
    let density = if is_dense { 0.9 } else { 0.45 };
    let mut edges = families::path(7);
    edges.extend(
        families::clique(7).into_iter().filter(|&[u, v]| u.abs_diff(v) > 1 && random.f64() < density),
    );
    let edges = Vec::from_iter(edges.into_iter().map(|[u, v]| if random.bool() { [u, v] } else { [v, u] }));
    let graph = with_random_colors(7, &edges, directed, if colored { [2, 2] } else { [0, 0] }, seed);
    let containing = (random.u8(..4) == 0).then_some(3);
    (
        graph,
        Query {
            kind,
            k: random.usize(3..=if kind == Kind::Vertex { 5 } else { 4 }),
            containing,
            directed,
            colored,
        },
    )
}

#[test]
fn every_method_counts_graphlets_as_brute_force_does() {
    let mut coverage = Coverage::default();
    for seed in 0..60 {
        let (graph, query) = random_graphlet_case(seed);
        let by_shape = brute_force::graphlets_by_shape(&graph, query);
        let Some(&densest) = by_shape.keys().max_by_key(|shape| shape.sort_key()) else { continue };
        let selection = Selection::from(&[densest][..]);
        let mut expected_census = HashMap::<UnpackedShape, u128>::new();
        for &graphlet in &by_shape[&densest] {
            *expected_census.entry(brute_force::colored_shape(&graph, query, graphlet).0).or_default() += 1;
        }
        let shard_count = 1 + seed as u32 % 3;

        for method in method_names() {
            let mut count = |selection| -> u128 {
                let part = |context| {
                    coverage.force(method, context, |context| total(&graph, query, selection, context))
                };
                shards(shard_count).map(part).map(Result::unwrap).sum()
            };
            assert_eq!(count(None), by_shape.values().flatten().count() as u128, "seed {seed}, {method}");
            assert_eq!(count(Some(&selection)), by_shape[&densest].len() as u128, "seed {seed}, {method}");

            let mut census = HashMap::<UnpackedShape, u128>::new();
            for context in shards(shard_count) {
                let part = coverage
                    .force(method, context, |context| census_of(&graph, query, Some(&selection), context));
                for (shape, count) in part.unwrap().iter().filter(|&(_, count)| count > 0) {
                    *census.entry(shape.into()).or_default() += count;
                }
            }
            assert_eq!(census, expected_census, "seed {seed}, {method}");

            if query.kind == Kind::Vertex {
                let (mut expected, _) = brute_force_roles(&graph, query);
                expected.retain(|(_, colored, _), _| colored.shape == densest);
                let part = |context| {
                    let forced = RunContext { forced_method: Some(method), ..context };
                    roles(&graph, query, query.k, Some(&selection), forced).unwrap()
                };
                assert_eq!(sum_over_shards(shard_count, part), expected, "seed {seed}, {method}");
            }
        }
    }
    let mut all_methods = Vec::from_iter(method_names());
    all_methods.sort_unstable();
    coverage.assert_covers(&all_methods);
}

#[test]
fn every_method_counts_matches_as_brute_force_does() {
    let mut coverage = Coverage::default();
    for seed in 0..80 {
        let mut random = fastrand::Rng::with_seed(seed);
        let semantics =
            MatchSemantics { directed: random.bool(), induced: random.bool(), exact_colors: false };
        let graph = random_colored_graph(8, 0.5, semantics.directed, &mut random);
        let terms =
            random_terms(random.usize(3..=4), semantics.directed, [0.0, 0.2][seed as usize % 2], &mut random);
        let Ok(pattern) = Conditions::new(terms, semantics) else { continue };
        let containing = seed.is_multiple_of(5).then_some(1);
        let mut expected = patterns::matches(&graph, &pattern.terms, semantics);
        expected.retain(|embedding| containing.is_none_or(|vertex| embedding.contains(&vertex)));

        for method in method_names() {
            let part = |context| {
                coverage.force(method, context, |context| matches(&graph, &pattern, containing, context))
            };
            let count: u128 = shards(1 + seed as u32 % 3).map(part).map(Result::unwrap).sum();
            assert_eq!(count, expected.len() as u128, "seed {seed}, {method}");

            let target =
                [CreditTarget::Vertices, CreditTarget::Edges, CreditTarget::Pairs][seed as usize % 3];
            let (_, wanted) = pattern.roles_and_credits(target);
            let table = coverage.force(method, RunContext::SERIAL, |context| {
                credits(&graph, &pattern, &wanted, containing, context)
            });
            assert_eq!(table.unwrap(), patterns::credit_table(&expected, &wanted), "seed {seed}, {method}");
        }
    }
    coverage.assert_covers(&["matching", "sums", "whole-table"]);
}

/// Between two adjacent hubs that share all their neighbours, no cycle has six vertices. The planner's sample of partial
/// matches dies out early, so it expects the search to be quick, but there are millions of dead ends.
#[test]
fn a_method_that_overruns_its_estimate_is_stopped() {
    let hubs = graph(&Vec::from_iter(families::two_hubs(8000).into_iter().chain([[0, 1]])));
    let cycle = pattern("a-b b-c c-d d-e e-f f-a", false);
    for threads in [1, 3] {
        let (count, events) = observe(RunContext { threads, ..RunContext::SERIAL }, |context| {
            matches(&hubs, &cycle, None, context)
        });
        assert_eq!(count.unwrap(), 0);
        assert!(
            events.iter().any(|event| matches!(event, PlanEvent::Stopped { name: "matching", .. })),
            "{events:?}"
        );
        assert!(matches!(events.last(), Some(PlanEvent::Finished { name: "sums", .. })), "{events:?}");
    }
}

#[test]
fn induced_stars_in_a_wheel_are_not_searched_for() {
    let rim = 2000u64;
    let wheel = graph(&families::wheel(rim as u32));
    let five = query(Kind::Vertex, 5);
    let star = five.applicable_shapes(&parse_shapes("star", false).unwrap()[..].into());
    let (count, events) = observe(RunContext::SERIAL, |context| total(&wheel, five, Some(&star), context));
    // These are the ways to pick four vertices of a cycle of which no two are adjacent.
    assert_eq!(count.unwrap(), u128::from(rim) * binomial(rim - 4, 4) / u128::from(rim - 4));
    let is_search = |event: &PlanEvent| {
        matches!(event, PlanEvent::Stopped { .. } | PlanEvent::Finished { name: "matching", .. })
    };
    assert!(!events.iter().any(is_search), "{events:?}");
}

#[test]
fn a_limit_on_the_cost_holds_for_a_search_that_was_expected_to_be_quick() {
    let graph = graph(&families::preferential(400, 8));
    let task = Task {
        graph: &graph,
        query: Query { containing: Some(0), ..query(Kind::Vertex, 9) },
        goal: Goal::Total(None),
    };
    let (answer, events) = observe(RunContext::SERIAL, |context| try_within(task, 1e6, context).unwrap());
    assert!(answer.is_none());
    assert!(
        events.iter().any(|event| matches!(event, PlanEvent::Stopped { work, .. } if *work < 4e6)),
        "{events:?}"
    );

    let small = Task { query: Query { k: 4, ..task.query }, ..task };
    let count = try_within(small, 1e8, RunContext::SERIAL).unwrap().unwrap().into_total();
    assert_eq!(count, total(&graph, small.query, None, RunContext::SERIAL).unwrap());
}

#[test]
fn a_table_overflows_only_if_one_of_its_cells_does() {
    // Three stars of 1,000 leaves. Each has nearly 2^127 matches, so that their total does not fit.
    let edges =
        Vec::from_iter((0..3).flat_map(|star| (1..=1000).map(move |leaf| [1001 * star, 1001 * star + leaf])));
    let stars = graph(&edges);
    let table = |leaves| {
        let pattern = star_pattern(leaves);
        let (_, wanted) = pattern.roles_and_credits(CreditTarget::Vertices);
        credits(&stars, &pattern, &wanted, None, RunContext { threads: 2, ..RunContext::SERIAL })
    };
    assert!(matches(&stars, &star_pattern(18), None, RunContext::SERIAL).is_err());
    let rows = table(18).unwrap();
    assert_eq!(rows.len(), 3003);
    for ([vertex, _], _, count) in rows {
        assert_eq!(count, if vertex % 1001 == 0 { binomial(1000, 18) } else { binomial(999, 17) });
    }
    assert_eq!(table(19).unwrap_err().downcast_ref(), Some(&RunError::Overflow));
}

#[test]
fn two_large_groups_of_leaves_take_a_short_sum_for_each_edge() {
    // In a clique of 30, each ordered edge has 28 other vertices from which to pick 10 leaves and then 11.
    let leaves = (0..10).map(|leaf| format!("u-a{leaf} ")).chain((0..11).map(|leaf| format!("v-b{leaf} ")));
    let double_star = pattern(&(String::from_iter(leaves) + "u-v"), false);
    let count = matches(&graph(&families::clique(30)), &double_star, None, RunContext::SERIAL).unwrap();
    assert_eq!(count, 30 * 29 * binomial(28, 10) * binomial(18, 11));
}
