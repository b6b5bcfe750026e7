//! Tests of listing and counting the matches of a written pattern, by search and by homomorphism counting.
//!
//! Most tests compare random patterns in random coloured graphs with the brute force in `testing::patterns`. A *match*
//! is a class of embeddings under the pattern's automorphisms, and is listed as its smallest embedding. A *shard* is
//! one of several separately run parts of a job, whose results must add up to the whole. A *credit table* has the
//! number of matches for each vertex, edge or pair.

use std::ops::ControlFlow::Continue;

use crate::enumerate::{FromFn, Item, Kind, Query};
use crate::graph::{Graph, Vertex};
use crate::matching::planner::{SearchPurpose, varied_plan_sets};
use crate::matching::problem::MatchProblem;
use crate::matching::search::SearchJob;
use crate::matching::{CostLimits, CreditCount, MatchCountPlan, MatchTarget, list_pattern};
use crate::numeric::{Arithmetic, MODULUS};
use crate::pattern::{Conditions, Credit, CreditTarget, MatchSemantics, Terms};
use crate::run::{RunContext, Shard};
use crate::testing::graphs::graph;
use crate::testing::patterns::{self, random_colored_graph, random_terms};
use crate::testing::{families, run_metered};

const CREDIT_TABLES: [CreditTarget; 3] = [CreditTarget::Vertices, CreditTarget::Edges, CreditTarget::Pairs];

/// Returns the undirected pattern with these `edges`.
pub(super) fn pattern_from_edges(edges: &[[u32; 2]], induced: bool) -> Conditions {
    let text = String::from_iter(edges.iter().map(|[u, v]| format!("{u}-{v} ")));
    let terms = Terms::parse(&text).unwrap();
    let meaning = MatchSemantics { directed: terms.has_arcs(), induced, exact_colors: false };
    Conditions::new(terms, meaning).unwrap()
}

/// Returns a random coloured graph with `vertex_count` vertices, one of them a hub, and a random valid pattern with 2
/// to `max_pattern_size` vertices. Half of the cases are directed, and a quarter are induced.
pub(super) fn random_case(seed: u64, vertex_count: u32, max_pattern_size: usize) -> (Graph, Conditions) {
    const MAX_MEAN_DEGREE: f64 = 7.0;
    let mut random = fastrand::Rng::with_seed(seed);
    let meaning =
        MatchSemantics { directed: random.bool(), induced: random.u8(..4) == 0, exact_colors: false };
    let density = (0.15 + 0.6 * random.f64()).min(MAX_MEAN_DEGREE / f64::from(vertex_count));
    let graph = random_colored_graph(vertex_count, density, meaning.directed, &mut random);
    // Taking the larger of two draws favours large patterns.
    let size = random.usize(2..=max_pattern_size).max(random.usize(2..=max_pattern_size));
    // The probability that a term has a colour or a label, or forbids an edge.
    let special_term_probability = [0.0, 0.1, 0.3][random.usize(..3)];
    loop {
        // Random terms can contradict each other.
        let terms = random_terms(size, meaning.directed, special_term_probability, &mut random);
        if let Ok(pattern) = Conditions::new(terms, meaning) {
            return (graph, pattern);
        }
    }
}

/// Returns a run context for each of `shard_count` shards, with one to three threads.
pub(super) fn shard_contexts(shard_count: u32) -> impl Iterator<Item = RunContext<'static>> {
    (0..shard_count).map(move |index| RunContext {
        threads: 1 + index as usize % 3,
        shard: Shard { index, count: shard_count },
        ..RunContext::SERIAL
    })
}

/// Lists by brute force, in ascending order, the matches that include the vertex `containing` if it is given.
pub(super) fn brute_force_matches(
    graph: &Graph,
    pattern: &Conditions,
    containing: Option<Vertex>,
) -> Vec<Vec<Vertex>> {
    let mut matches = patterns::matches(graph, &pattern.terms, pattern.semantics);
    matches.retain(|embedding| containing.is_none_or(|vertex| embedding.contains(&vertex)));
    matches
}

/// Lists the matches by search, in any order.
pub(super) fn list_matches(
    graph: &Graph,
    pattern: &Conditions,
    containing: Option<Vertex>,
    context: RunContext,
) -> Vec<Vec<Vertex>> {
    let query = Query { containing, ..Query::all(Kind::Vertex, pattern.size()) };
    let mut all_matches = Vec::new();
    let outcome = list_pattern(graph, (query, pattern), None, context, &mut |scheduler, feed| {
        let per_thread = scheduler.on_each_thread(|| {
            let mut matches = Vec::new();
            // Each of the `last_items` completes the `shared_items` to a match.
            let _ = feed(&mut FromFn(|shared_items: &[Item], last_items: &[Item]| {
                assert!(!last_items.is_empty());
                matches.extend(last_items.iter().map(|&last| [shared_items, &[last]].concat()));
                Continue(())
            }));
            matches
        })?;
        all_matches.extend(per_thread.concat());
        Ok(Continue(()))
    });
    assert_eq!(outcome, Ok(Continue(())));
    all_matches
}

/// Counts the matches by whichever method is estimated to be cheapest.
pub(super) fn count_matches(
    graph: &Graph,
    pattern: &Conditions,
    containing: Option<Vertex>,
    context: RunContext,
) -> u128 {
    let targets = [MatchTarget::from_pattern(pattern.clone())];
    let plan = MatchCountPlan::new(graph, (&targets, &[]), containing, CostLimits::NONE, context).unwrap();
    plan.counts(context).unwrap()[0]
}

/// Sorts the `(endpoints, column, count)` rows of several shards, and adds up those with equal endpoints and column.
fn merge_rows(mut rows: Vec<CreditCount>) -> Vec<CreditCount> {
    rows.sort_unstable();
    let groups = rows.chunk_by(|a, b| (a.0, a.1) == (b.0, b.1));
    groups.map(|group| (group[0].0, group[0].1, group.iter().map(|row| row.2).sum())).collect()
}

#[test]
fn listings_counts_and_credit_tables_agree_with_brute_force() {
    let mut cases_with_matches = 0;
    for seed in 0..700 {
        let (graph, pattern) = random_case(seed, 9, 6);
        let containing = (seed % 4 == 0).then_some(seed as u32 % 3);
        let shards = [1, 1, 3][seed as usize % 3];
        let expected = brute_force_matches(&graph, &pattern, containing);
        cases_with_matches += usize::from(!expected.is_empty());
        let automorphism_count = patterns::automorphisms(&pattern.terms, pattern.semantics).len();
        assert_eq!(pattern.label_matrix().automorphisms().count(), automorphism_count as u128, "seed {seed}");

        let mut listed = Vec::from_iter(
            shard_contexts(shards).flat_map(|context| list_matches(&graph, &pattern, containing, context)),
        );
        listed.sort_unstable();
        assert_eq!(listed, expected, "seed {seed}");

        let counted: u128 =
            shard_contexts(shards).map(|context| count_matches(&graph, &pattern, containing, context)).sum();
        assert_eq!(counted, expected.len() as u128, "seed {seed}");

        for table in CREDIT_TABLES {
            let targets = [MatchTarget::from_pattern(pattern.clone())];
            let credits = [pattern.roles_and_credits(table).1];
            let shard_rows = |context| {
                let plan =
                    MatchCountPlan::new(&graph, (&targets, &credits), containing, CostLimits::NONE, context)
                        .unwrap();
                plan.credit_counts(context).unwrap()
            };
            let rows = shard_contexts(shards).flat_map(shard_rows).collect();
            assert_eq!(
                merge_rows(rows),
                patterns::credit_table(&expected, &credits[0]),
                "seed {seed}, {table:?}"
            );
        }
    }
    // Guards against a generator whose cases are mostly empty.
    assert!(cases_with_matches > 350, "{cases_with_matches}");
}

/// On graphs this small a search is nearly always chosen, so this test forces homomorphism counting.
#[test]
fn homomorphism_counting_agrees_with_brute_force() {
    let mut cases_with_matches = 0;
    for seed in 1000..1400 {
        let (graph, pattern) = random_case(seed, 9, if seed % 8 == 1 { 7 } else { 5 });
        // Each forbidden pair doubles the number of terms to count.
        if pattern.semantics.induced && pattern.size() > 5 {
            continue;
        }
        let containing = (seed % 4 == 0).then_some(seed as u32 % 3);
        let expected = brute_force_matches(&graph, &pattern, containing);
        cases_with_matches += usize::from(!expected.is_empty());
        let plan = |credits: &[Credit]| {
            let targets = [MatchTarget::from_pattern(pattern.clone())];
            let no_search = CostLimits { search_floor: f64::INFINITY, ..CostLimits::NONE };
            let credits = [credits.to_vec()];
            MatchCountPlan::new(&graph, (&targets, &credits), containing, no_search, RunContext::SERIAL)
                .unwrap()
        };

        let counted: u128 = shard_contexts(3).map(|context| plan(&[]).counts(context).unwrap()[0]).sum();
        assert_eq!(counted, expected.len() as u128, "seed {seed}");

        // Shards whose results are only for `merge` may divide the work, and then report residues modulo `MODULUS`.
        let residue = |context: RunContext| {
            let partial = RunContext { partial_arithmetic: Some(Arithmetic::Residues), ..context };
            plan(&[]).divided(context.shard).counts(partial).unwrap()[0]
        };
        assert_eq!(shard_contexts(3).map(residue).sum::<u128>() % MODULUS, counted, "seed {seed}");

        for table in CREDIT_TABLES {
            let (_, credits) = pattern.roles_and_credits(table);
            let rows = shard_contexts(2)
                .flat_map(|context| plan(&credits).credit_counts(context).unwrap())
                .collect();
            assert_eq!(
                merge_rows(rows),
                patterns::credit_table(&expected, &credits),
                "seed {seed}, {table:?}"
            );
        }
    }
    assert!(cases_with_matches > 200, "{cases_with_matches}");
}

/// Runs plans that the planner would reject too. In the graphs of 170 vertices, a candidate set over the hub's
/// neighbours takes several words.
#[test]
fn every_search_plan_gives_the_same_count() {
    for seed in 0..120 {
        let (graph, pattern) =
            if seed % 2 == 0 { random_case(seed, 170, 4) } else { random_case(seed, 14, 7) };
        let expected = list_matches(&graph, &pattern, None, RunContext::SERIAL).len() as u128;
        let MatchProblem { mut data_graph, query_graphs } =
            MatchProblem::new(&graph, &[MatchTarget::from_pattern(pattern)], None, RunContext::SERIAL)
                .unwrap();
        let (_, query_graph) = &query_graphs[0];
        for plan_set in varied_plan_sets(&mut data_graph, query_graph, SearchPurpose::Count(&[])) {
            let job = SearchJob::new(&data_graph, plan_set.plans, RunContext::SERIAL).unwrap();
            let totals = job.count(&data_graph).unwrap();
            assert_eq!(totals.counts.iter().sum::<u128>(), expected, "seed {seed}");
        }
    }
}

/// *Twins* are interchangeable pattern vertices, such as the leaves of a star. The limit on steps shows that they are
/// counted by formula.
#[test]
fn twins_are_counted_without_enumerating_them() {
    let choose = |n: u128, r: u128| (0..r).fold(1, |product, index| product * (n - index) / (index + 1));
    // The edge 0-1, with `leaves` leaves on each endpoint.
    let double_star =
        |leaves: u32| Vec::from_iter((2..2 + 2 * leaves).map(|leaf| [leaf % 2, leaf]).chain([[0, 1]]));
    // The edge 0-1, with 200 common neighbours.
    let book = Vec::from_iter((2..202).flat_map(|page| [[0, page], [1, page]]).chain([[0, 1]]));
    let cases = [
        (families::star(100), families::star(31), false, choose(100, 31)),
        (families::star(3000), families::star(6), true, choose(3000, 6)),
        (families::clique(40), families::clique(16), false, choose(40, 16)),
        (families::clique(34), families::clique(32), true, choose(34, 32)),
        // The terms of this inclusion-exclusion formula exceed 128 bits.
        (book, double_star(9), false, choose(200, 9) * choose(191, 9)),
    ];
    for (graph_edges, pattern_edges, induced, expected) in cases {
        let (count, stats) = run_metered(RunContext::SERIAL, |context| {
            count_matches(&graph(&graph_edges), &pattern_from_edges(&pattern_edges, induced), None, context)
        });
        assert_eq!(count, expected);
        assert!(stats.steps < 100_000, "{expected} in {} steps", stats.steps);
    }
}

/// The search caches up to 32 constraints as flag bits, and an induced 32-cycle can need more. The graph is two
/// 32-cycles joined by four evenly spaced rungs, and those two are its only induced 32-cycles.
#[test]
fn a_pattern_with_more_constraints_than_flag_bits_is_matched() {
    let ring = |length: u32, first: u32| (0..length).map(move |v| [first + v, first + (v + 1) % length]);
    let rungs = (0..32).step_by(8).map(|v| [v, 32 + v]);
    let ladder = graph(&Vec::from_iter(ring(32, 0).chain(ring(32, 32)).chain(rungs)));
    let cycle = pattern_from_edges(&Vec::from_iter(ring(32, 0)), true);
    let mut listed = list_matches(&ladder, &cycle, None, RunContext::SERIAL);
    listed.sort_unstable();
    assert_eq!(listed, [Vec::from_iter(0..32), Vec::from_iter(32..64)]);
    assert_eq!(count_matches(&ladder, &cycle, None, RunContext::SERIAL), 2);
}
