//! Tests that the searches over stems count rightly, and quickly, where they take *twins* together: vertices with the same
//! colour and the same edges. A *census* is the number of graphlets of each shape, and *roles* are those for each vertex.

use super::{forcing, shards};
use crate::count::engines::census::census_by_inspection;
use crate::count::engines::roles::by_inspection;
use crate::count::{RoleTable, census, roles};
use crate::enumerate::{Kind, Query};
use crate::numeric::exact::binomial;
use crate::run::{Monitor, RunContext};
use crate::testing::graphs::{digraph, with_random_colors};
use crate::testing::query;

/// Returns the cells with the roles themselves instead of their indices, which may differ between tables.
fn resolved(table: RoleTable) -> Vec<impl PartialEq + std::fmt::Debug> {
    Vec::from_iter(
        table.cells.iter().map(|&(vertex, index, count)| (vertex, table.roles[index as usize], count)),
    )
}

#[test]
fn stems_and_triples_agree_with_the_listing_in_graphs_of_twins() {
    for seed in 0..48 {
        let mut random = fastrand::Rng::with_seed(seed);
        // Each vertex of a small random graph becomes a class of one to five twins.
        let mut classes = Vec::new();
        for _ in 0..5 {
            let first = classes.last().map_or(0, |last: &std::ops::Range<u32>| last.end);
            classes.push(first..first + random.u32(1..=5));
        }
        let joined = (1..5).map(|v| [random.usize(..v), v]).chain([[4, 1]]);
        let arcs = joined.flat_map(|[u, v]| {
            let heads = classes[v].clone();
            classes[u].clone().flat_map(move |tail| heads.clone().map(move |head| [tail, head]))
        });
        let (directed, colored) = (seed % 2 == 1, seed % 3 == 2);
        let graph = with_random_colors(
            classes[4].end as usize,
            &Vec::from_iter(arcs),
            directed,
            [2 * u8::from(colored), 0].map(Into::into),
            seed,
        );
        let containing = (seed % 5 == 0).then_some(classes[2].start);
        let query = Query { kind: Kind::Vertex, k: 5 + seed as usize / 6 % 3, containing, directed, colored };

        let expected_census = census_by_inspection(&graph, query, None, RunContext::SERIAL).unwrap();
        let expected_roles = resolved(by_inspection(&graph, query, None, RunContext::SERIAL).unwrap());
        for method in ["stems", "triples"] {
            let force = |context| RunContext { forced_methods: Some(method), ..context };
            let parts = Vec::from_iter(
                shards(1 + seed as u32 / 2 % 2).map(|context| census(&graph, query, force(context)).unwrap()),
            );
            for (shape, count) in expected_census.iter() {
                assert_eq!(
                    parts.iter().map(|part| part.get(shape)).sum::<u128>(),
                    count,
                    "seed {seed}, {method}"
                );
            }
            assert_eq!(
                parts.iter().map(|part| part.total()).sum::<u128>(),
                expected_census.total(),
                "seed {seed}, {method}"
            );
            let context = RunContext { threads: 2, ..forcing(method) };
            assert_eq!(
                resolved(roles(&graph, query, query.k, None, context).unwrap()),
                expected_roles,
                "seed {seed}, {method}"
            );
        }
    }
}

#[test]
fn a_directed_star_costs_the_square_of_its_leaves() {
    let leaves = 1000;
    let star = digraph(
        leaves + 1,
        &Vec::from_iter((1..=leaves as u32).map(|leaf| if leaf % 4 == 0 { [leaf, 0] } else { [0, leaf] })),
    );
    let monitor = Monitor::new().metered();
    let context = RunContext { monitor: Some(&monitor), ..forcing("stems") };
    let found = census(&star, Query { directed: true, ..query(Kind::Vertex, 6) }, context).unwrap();
    let mut counts = Vec::from_iter(found.iter().map(|(_, count)| count));
    let mut expected =
        Vec::from_iter((0..=5).map(|inward| binomial(250, inward) * binomial(750, 5 - inward)));
    counts.sort_unstable();
    expected.sort_unstable();
    assert_eq!(counts, expected);
    assert!(monitor.stats().unwrap().steps < 10_000_000, "{:?}", monitor.stats());
}
