//! One seeded corpus of questions, put to every method of the planner that can answer it, against brute force.
//!
//! A *graphlet* is a small connected subgraph, its *shape* is its isomorphism class, and a *census* counts each shape.
//! *Roles* and *orbits* count them for each vertex. A *shard* is one of the separately run parts of a job.

use std::collections::{BTreeMap, HashMap};

use super::planner::observe;
use super::roles::{by_brute_force as brute_force_roles, sum_over_shards};
use super::{forcing, shards};
use crate::count::planner::{Goal, Task, applicable_methods};
use crate::count::{census_of, credits, matches, orbits, roles, total};
use crate::enumerate::{Kind, Query};
use crate::graph::Graph;
use crate::numeric::exact::binomial;
use crate::pattern::{Conditions, CreditTarget, MatchSemantics};
use crate::run::{PlanEvent, RunContext};
use crate::shape::{Selection, parse_shapes};
use crate::testing::brute_force::{self, UnpackedShape};
use crate::testing::graphs::{graph, with_random_colors};
use crate::testing::patterns::{self, random_colored_graph, random_terms};
use crate::testing::{KINDS, families, query};

/// The number of answers that each method has given, so that a method which never runs is noticed.
#[derive(Default)]
struct Coverage(std::cell::RefCell<BTreeMap<&'static str, usize>>);

impl Coverage {
    /// Runs `work` with `method` forced. The planner falls back on its own choice if that method does not apply.
    fn force<T>(&self, method: &'static str, context: RunContext, work: impl FnOnce(RunContext) -> T) -> T {
        let (result, events) = observe(RunContext { forced_methods: Some(method), ..context }, work);
        if matches!(events.last(), Some(&PlanEvent::Finished { name, .. }) if name == method) {
            *self.0.borrow_mut().entry(method).or_default() += 1;
        }
        result
    }

    /// Asserts that exactly these methods, separated by spaces and sorted, have answered, and each several times.
    fn assert_covers(&self, methods: &str) {
        let answers = self.0.borrow();
        assert_eq!(Vec::from_iter(answers.keys().copied()).join(" "), methods);
        assert!(answers.values().all(|&count| count >= 3), "{answers:?}");
    }
}

/// One graph and query of the corpus.
struct Case {
    seed: u64,
    graph: Graph,
    query: Query,
    shard_count: u32,
}

/// Returns cases with graphs of 7 vertices. Every fourth is nearly complete, so that cliques occur.
fn cases() -> impl Iterator<Item = Case> {
    (0..120).map(|seed| {
        let mut random = fastrand::Rng::with_seed(seed);
        let is_dense = seed.is_multiple_of(4);
        let kind = if is_dense || random.bool() { Kind::Vertex } else { KINDS[random.usize(1..3)] };
        let directed = kind == Kind::Vertex && !is_dense && random.bool();
        let colored = !is_dense && random.u8(..3) == 0;
        let density = if is_dense { 0.9 } else { 0.35 };
        let mut edges = families::path(7);
        edges.extend(
            families::clique(7).into_iter().filter(|&[u, v]| u.abs_diff(v) > 1 && random.f64() < density),
        );
        let edges =
            Vec::from_iter(edges.into_iter().map(|[u, v]| if random.bool() { [u, v] } else { [v, u] }));
        let graph = with_random_colors(7, &edges, directed, if colored { [2, 2] } else { [0, 0] }, seed);
        let containing = (random.u8(..4) == 0).then_some(3);
        let largest = if directed || colored { 4 } else { 5 + usize::from(kind == Kind::Vertex) };
        let k = random.usize(1..=largest).max(random.usize(1..=largest));
        let shard_count = if random.bool() { 1 } else { random.u32(2..=3) };
        Case { seed, graph, query: Query { kind, k, containing, directed, colored }, shard_count }
    })
}

impl Case {
    /// Returns the two selections to ask about: all shapes, and only the densest that occurs.
    fn selections(&self) -> [Option<Selection>; 2] {
        let by_shape = brute_force::graphlets_by_shape(&self.graph, self.query);
        [
            None,
            by_shape
                .into_keys()
                .max_by_key(|shape| shape.sort_key())
                .map(|shape| Selection::from(&[shape][..])),
        ]
    }

    fn census_by_brute_force(&self, selection: Option<&Selection>) -> HashMap<UnpackedShape, u128> {
        let mut by_shape = brute_force::graphlets_by_shape(&self.graph, self.query);
        by_shape.retain(|shape, _| selection.is_none_or(|selection| selection.shapes().contains(shape)));
        let mut census = HashMap::new();
        for graphlet in by_shape.into_values().flatten() {
            *census.entry(brute_force::colored_shape(&self.graph, self.query, graphlet).0).or_default() += 1;
        }
        census
    }
}

/// Checks the totals and censuses of the `cases` by every method, with this much room for triangles.
fn check_totals_and_censuses(cases: impl Iterator<Item = Case>, max_triangle_bytes: usize) -> [Coverage; 2] {
    let [totals, censuses] = [Coverage::default(), Coverage::default()];
    for case in cases {
        let Case { seed, ref graph, query, shard_count } = case;
        let shards = || shards(shard_count).map(|context| RunContext { max_triangle_bytes, ..context });
        for selection in case.selections() {
            let selection = selection.as_ref();
            let expected = case.census_by_brute_force(selection);
            for method in applicable_methods(Task { graph, query, goal: Goal::Total(selection) }) {
                let part = |context| {
                    totals.force(method, context, |context| total(graph, query, selection, context))
                };
                let count: u128 = shards().map(part).map(Result::unwrap).sum();
                assert_eq!(count, expected.values().sum(), "seed {seed}, {method}");
            }
            for method in applicable_methods(Task { graph, query, goal: Goal::Census(selection) }) {
                let mut census = HashMap::<UnpackedShape, u128>::new();
                for context in shards() {
                    let part = censuses
                        .force(method, context, |context| census_of(graph, query, selection, context));
                    part.unwrap()
                        .iter()
                        .for_each(|(shape, count)| *census.entry(shape.into()).or_default() += count);
                }
                assert_eq!(census, expected, "seed {seed}, {method}");
            }
        }
    }
    [totals, censuses]
}

#[test]
fn every_method_counts_graphlets_as_brute_force_does() {
    let [totals, censuses] = check_totals_and_censuses(cases(), RunContext::SERIAL.max_triangle_bytes);
    totals.assert_covers(
        "copy-counts difference edge-sums equations formulas inspection matching none pivots spanning stems sums triples vertex-sums",
    );
    censuses.assert_covers(
        "copy-counts difference equations formulas inspection matching none pivots spanning stems sums triples",
    );
}

/// The methods `copy-counts`, `equations` and `triples` store the triangles, and so must never finish here.
#[test]
fn without_room_for_triangles_other_methods_take_over() {
    let dense_cases = cases().filter(|case| case.seed.is_multiple_of(4) && case.query.k >= 4);
    let [_, censuses] = check_totals_and_censuses(dense_cases, 0);
    censuses.assert_covers("difference formulas matching pivots stems sums");
}

#[test]
fn every_method_counts_roles_as_brute_force_does() {
    let coverage = Coverage::default();
    for case in cases().filter(|case| case.query.kind == Kind::Vertex && case.query.k <= 5) {
        let Case { seed, ref graph, query, shard_count } = case;
        for selection in case.selections() {
            let selection = selection.as_ref();
            let (mut expected, _) = brute_force_roles(graph, query);
            expected.retain(|(_, colored, _), _| {
                selection.is_none_or(|only| only.shapes().contains(&colored.shape))
            });
            // Taking all directed shapes one by one would plan thousands of searches.
            let is_quick = |method: &&str| {
                selection.is_some() || !query.directed || !["matching", "sums"].contains(method)
            };
            for method in applicable_methods(Task { graph, query, goal: Goal::Roles(selection) })
                .into_iter()
                .filter(is_quick)
            {
                let part = |context| {
                    coverage
                        .force(method, context, |context| roles(graph, query, query.k, selection, context))
                        .unwrap()
                };
                assert_eq!(sum_over_shards(shard_count, part), expected, "seed {seed}, {method}");
            }
        }
    }
    coverage.assert_covers("copy-counts difference inspection matching stems sums tiny triples");
}

#[test]
fn every_method_counts_orbits_as_brute_force_does() {
    let coverage = Coverage::default();
    for Case { seed, graph, query, shard_count } in cases().filter(|case| !case.query.directed).step_by(2) {
        let k = query.k.clamp(2, 5);
        let expected = super::orbits::by_brute_force(&graph, k, query.containing);
        for method in ["tiny", "copy-counts", "difference", "roles"] {
            let mut sums = vec![vec![0; expected[0].len()]; expected.len()];
            for context in shards(shard_count) {
                let table =
                    coverage.force(method, context, |context| orbits(&graph, k, query.containing, context));
                let table = table.unwrap();
                for (vertex, row) in graph.vertices().zip(&mut sums) {
                    row.iter_mut().zip(table.row(vertex)).for_each(|(sum, count)| *sum += count);
                }
            }
            assert_eq!(sums, expected, "seed {seed}, {method}");
        }
    }
    coverage.assert_covers("copy-counts difference roles tiny");
}

#[test]
fn every_method_counts_large_graphlets_as_brute_force_does() {
    let coverage = Coverage::default();
    let graph = graph(&Vec::from_iter(families::path(12).into_iter().chain([[0, 5], [3, 9], [7, 11]])));
    for kind in KINDS {
        let expected = brute_force::graphlets_by_size(&graph, kind);
        for (k, graphlets) in expected.iter().enumerate().take(12).skip(9) {
            for method in ["vertex-sums", "edge-sums", "listing"] {
                let count = coverage.force(method, RunContext::SERIAL, |context| {
                    total(&graph, query(kind, k), None, context)
                });
                assert_eq!(count.unwrap(), graphlets.len() as u128, "{kind:?}, k = {k}, {method}");
            }
        }
    }
    coverage.assert_covers("edge-sums listing vertex-sums");
}

/// The searches over stems would take days here. Their counters are flushed early in all tests instead.
#[test]
fn every_method_that_can_reach_a_count_past_64_bits_gets_it_right() {
    let leaves = 20_000;
    let star = graph(&families::star(leaves));
    let expected = binomial(leaves.into(), 5);
    assert!(expected > u64::MAX.into());
    let stars = |query: Query| query.applicable_shapes(&parse_shapes("star", false).unwrap()[..].into());
    let (six, five_edges) = (query(Kind::Vertex, 6), query(Kind::Edge, 5));
    for (method, query, selection) in [
        ("vertex-sums", six, None),
        ("equations", six, None),
        ("difference", Query { containing: Some(0), ..six }, None),
        ("matching", six, Some(stars(six))),
        ("sums", six, Some(stars(six))),
        ("edge-sums", five_edges, None),
        ("equations", five_edges, None),
        ("spanning", five_edges, Some(stars(five_edges))),
    ] {
        let (count, events) =
            observe(forcing(method), |context| total(&star, query, selection.as_ref(), context));
        assert_eq!(count.unwrap(), expected, "{method}");
        assert!(
            matches!(events.last(), Some(&PlanEvent::Finished { name, .. }) if name == method),
            "{method}: {events:?}"
        );
    }
}

#[test]
fn every_method_counts_matches_as_brute_force_does() {
    let coverage = Coverage::default();
    for seed in 0..80 {
        let mut random = fastrand::Rng::with_seed(seed);
        let semantics =
            MatchSemantics { directed: random.bool(), induced: random.bool(), exact_colors: false };
        let graph = random_colored_graph(8, 0.5, semantics.directed, &mut random);
        let terms =
            random_terms(random.usize(3..=4), semantics.directed, [0.0, 0.2][seed as usize % 2], &mut random);
        let Ok(pattern) = Conditions::new(terms, semantics) else { continue };
        let containing = (seed % 5 < 2).then_some(1);
        let mut expected = patterns::matches(&graph, &pattern.terms, semantics);
        expected.retain(|embedding| containing.is_none_or(|vertex| embedding.contains(&vertex)));

        for method in ["formulas", "stems", "triples", "difference", "matching", "sums"] {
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
    coverage.assert_covers("difference formulas matching stems sums triples");
}
