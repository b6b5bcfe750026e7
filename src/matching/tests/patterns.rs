//! Every report on random patterns, by every method, against brute force.

use std::ops::ControlFlow::Continue;

use crate::enumerate::{FromFn, Item, Kind, Query};
use crate::graph::{Graph, Vertex};
use crate::matching::planner::{Purpose, every_itinerary};
use crate::matching::search::Searches;
use crate::matching::wanted::Hunt;
use crate::matching::{Counting, Pace, Row, Wanted, with_matches};
use crate::numeric::{Arithmetic, MODULUS};
use crate::pattern::{Conditions, Credit, Credited, Meaning, Terms};
use crate::run::{RunContext, Shard};
use crate::testing::graphs::graph;
use crate::testing::patterns::{self, painted, random_terms};
use crate::testing::{families, metered};

const TABLES: [Credited; 3] = [Credited::Vertices, Credited::Edges, Credited::Pairs];

pub fn pattern(text: &str, induced: bool) -> Conditions {
    let terms = Terms::parse(text).unwrap();
    let meaning = Meaning { directed: terms.has_arcs(), induced, exact_colors: false };
    Conditions::new(terms, meaning).unwrap()
}

/// A random graph and a sound pattern for it.
pub fn case(seed: u64, vertices: u32, largest: usize) -> (Graph, Conditions) {
    let mut random = fastrand::Rng::with_seed(seed);
    let meaning = Meaning { directed: random.bool(), induced: random.u8(..4) == 0, exact_colors: false };
    let density = (0.15 + 0.6 * random.f64()).min(7.0 / f64::from(vertices));
    let graph = painted(vertices, density, meaning.directed, &mut random);
    let (size, spice) =
        (random.usize(2..=largest).max(random.usize(2..=largest)), [0.0, 0.1, 0.3][random.usize(..3)]);
    let mut tries = std::iter::repeat_with(|| random_terms(size, meaning.directed, spice, &mut random));
    (graph, tries.find_map(|terms| Conditions::new(terms, meaning).ok()).unwrap())
}

fn plans(shards: u32) -> impl Iterator<Item = RunContext<'static>> {
    (0..shards).map(move |index| RunContext {
        threads: 1 + index as usize % 3,
        shard: Shard { index, count: shards },
        ..RunContext::SERIAL
    })
}

fn listed(
    graph: &Graph,
    pattern: &Conditions,
    containing: Option<Vertex>,
    context: RunContext,
) -> Vec<Vec<Vertex>> {
    let query = Query { containing, ..Query::all(Kind::Vertex, pattern.size()) };
    let parts = with_matches(
        graph,
        (query, vec![Wanted::of_pattern(pattern.clone())]),
        Pace::FREE,
        context,
        |scheduler, feed| {
            scheduler.on_each_thread(|| {
                let mut found = Vec::new();
                let _ = feed(&mut FromFn(|chosen: &[Item], lasts: &[Item]| {
                    assert!(!lasts.is_empty());
                    found.extend(lasts.iter().map(|&last| [chosen, &[last]].concat()));
                    Continue(())
                }));
                found
            })
        },
    );
    parts.unwrap().concat()
}

pub fn count(graph: &Graph, pattern: &Conditions, containing: Option<Vertex>, context: RunContext) -> u128 {
    let wanted = [Wanted::of_pattern(pattern.clone())];
    Counting::new(graph, (&wanted, &[]), containing, f64::INFINITY, context).unwrap().counts(context).unwrap()
        [0]
}

/// Adds up the rows of shards.
fn summed(mut rows: Vec<Row>) -> Vec<Row> {
    rows.sort_unstable();
    let same = rows.chunk_by(|a, b| (a.0, a.1) == (b.0, b.1));
    same.map(|rows| (rows[0].0, rows[0].1, rows.iter().map(|row| row.2).sum())).collect()
}

#[test]
fn every_report_agrees_with_brute_force() {
    let mut with_matches = 0;
    for seed in 0..700 {
        let (graph, pattern) = case(seed, 9, 6);
        let (containing, shards) = ((seed % 4 == 0).then_some(seed as u32 % 3), [1, 1, 3][seed as usize % 3]);
        let mut expected = patterns::matches(&graph, &pattern.terms, pattern.meaning);
        expected.retain(|map| containing.is_none_or(|vertex| map.contains(&vertex)));
        with_matches += usize::from(!expected.is_empty());
        let symmetries = patterns::symmetries(&pattern.terms, pattern.meaning).len();
        assert_eq!(pattern.labels().symmetries().count(), symmetries as u128, "seed {seed}");

        let mut found =
            Vec::from_iter(plans(shards).flat_map(|context| listed(&graph, &pattern, containing, context)));
        found.sort_unstable();
        assert_eq!(found, expected, "seed {seed}");
        let counted: u128 = plans(shards).map(|context| count(&graph, &pattern, containing, context)).sum();
        assert_eq!(counted, expected.len() as u128, "seed {seed}");
        for table in TABLES {
            let (wanted, credits) = ([Wanted::of_pattern(pattern.clone())], [pattern.roles(table).1]);
            let rows = |context| {
                Counting::new(&graph, (&wanted, &credits), containing, f64::INFINITY, context)
                    .unwrap()
                    .rows(context)
            };
            let rows = plans(shards).flat_map(|context| rows(context).unwrap().unwrap()).collect();
            assert_eq!(summed(rows), patterns::table(&expected, &credits[0]), "seed {seed}, {table:?}");
        }
    }
    assert!(with_matches > 350, "{with_matches}");
}

#[test]
fn the_sums_agree_with_brute_force() {
    let mut with_matches = 0;
    for seed in 1000..1400 {
        let (graph, pattern) = case(seed, 9, if seed % 8 == 1 { 7 } else { 5 });
        if pattern.meaning.induced && pattern.size() > 5 {
            continue;
        }
        let containing = (seed % 4 == 0).then_some(seed as u32 % 3);
        let mut expected = patterns::matches(&graph, &pattern.terms, pattern.meaning);
        expected.retain(|map| containing.is_none_or(|vertex| map.contains(&vertex)));
        with_matches += usize::from(!expected.is_empty());
        let sums = |credits: &[Credit]| {
            Counting::by_sums(&graph, Wanted::of_pattern(pattern.clone()), credits, containing)
        };
        let counted: u128 = plans(3).map(|context| sums(&[]).counts(context).unwrap()[0]).sum();
        assert_eq!(counted, expected.len() as u128, "seed {seed}");
        let residue = |context: RunContext| {
            let partial = RunContext { partial: Some(Arithmetic::Residues), ..context };
            sums(&[]).divided(context.shard).counts(partial).unwrap()[0]
        };
        assert_eq!(plans(3).map(residue).sum::<u128>() % MODULUS, counted, "seed {seed}");
        for (table, credits) in TABLES.map(|table| (table, pattern.roles(table).1)) {
            let rows = plans(2).flat_map(|context| sums(&credits).rows(context).unwrap().unwrap()).collect();
            assert_eq!(summed(rows), patterns::table(&expected, &credits), "seed {seed}, {table:?}");
        }
    }
    assert!(with_matches > 200, "{with_matches}");
}

/// The hub's sets take several words, and the planner is made to hand over the routes that it would pass by.
#[test]
fn every_route_counts_alike() {
    for seed in 0..120 {
        let (graph, pattern) = if seed % 2 == 0 { case(seed, 170, 4) } else { case(seed, 14, 7) };
        let expected = listed(&graph, &pattern, None, RunContext::SERIAL).len() as u128;
        let Hunt { mut host, goals } =
            Hunt::new(&graph, &[Wanted::of_pattern(pattern)], None, RunContext::SERIAL).unwrap();
        for itinerary in every_itinerary(&mut host, &goals[0].1, Purpose::Count(&[])) {
            let found =
                Searches::new(&host, itinerary.routes, RunContext::SERIAL).unwrap().count(&host).unwrap();
            assert_eq!(found.counts.iter().sum::<u128>(), expected, "seed {seed}");
        }
    }
}

fn spelled(edges: &[[u32; 2]]) -> String {
    String::from_iter(edges.iter().map(|[u, v]| format!("{u}-{v} ")))
}

#[test]
fn twins_are_counted_without_a_visit() {
    let choose = |n: u128, r: u128| (0..r).fold(1, |ways, nth| ways * (n - nth) / (nth + 1));
    let two_stars =
        |leaves: u32| Vec::from_iter((2..2 + 2 * leaves).map(|leaf| [leaf % 2, leaf]).chain([[0, 1]]));
    let book = Vec::from_iter((2..202).flat_map(|page| [[0, page], [1, page]]).chain([[0, 1]]));
    let cases = [
        (families::star(100), families::star(31), false, choose(100, 31)),
        (families::star(3000), families::star(6), true, choose(3000, 6)),
        (families::clique(40), families::clique(16), false, choose(40, 16)),
        (families::clique(34), families::clique(32), true, choose(34, 32)),
        // The terms of this formula pass 128 bits.
        (book, two_stars(9), false, choose(200, 9) * choose(191, 9)),
    ];
    for (edges, wanted, induced, expected) in cases {
        let (found, stats) = metered(RunContext::SERIAL, |context| {
            count(&graph(&edges), &pattern(&spelled(&wanted), induced), None, context)
        });
        assert_eq!(found, expected);
        assert!(stats.steps < 100_000, "{expected} in {} steps", stats.steps);
    }
}

/// It has more rules than there are flags.
#[test]
fn a_long_induced_cycle_is_found_in_a_ladder() {
    let ring = |length: u32, first: u32| (0..length).map(move |v| [first + v, first + (v + 1) % length]);
    let rungs = (0..32).step_by(8).map(|v| [v, 32 + v]);
    let prism = graph(&Vec::from_iter(ring(32, 0).chain(ring(32, 32)).chain(rungs)));
    let cycle = pattern(&spelled(&Vec::from_iter(ring(32, 0))), true);
    let expected = [Vec::from_iter(0..32), Vec::from_iter(32..64)];
    let mut found = listed(&prism, &cycle, None, RunContext::SERIAL);
    found.sort_unstable();
    assert_eq!((found, count(&prism, &cycle, None, RunContext::SERIAL)), (expected.to_vec(), 2));
}
