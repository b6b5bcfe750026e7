//! Tests that a fast method is chosen for cases in which the wrong one would take very long, mostly graphs with a hub.
//!
//! Work is measured in *steps*, the engines' own count of their basic operations, so that no test depends on a clock.
//! A *graphlet* is a small connected subgraph, its *shape* is its isomorphism class, and a *census* counts each shape.
//! A *role* is a position in a shape up to automorphism, such as the centre of a star. The methods are known by the
//! names that `--stats` prints:
//!
//! | name | method |
//! | --- | --- |
//! | `matching` | a search for one shape or pattern |
//! | `sums` | homomorphism counting, which visits no match |
//! | `copy-counts` | orbits, a table of all roles up to five vertices, from formulas over the whole graph |
//! | `equations` | the census of six vertices from formulas over the whole graph |
//! | `difference` | for the graphlets that contain a hub, the counts around it less those without it |

use super::forcing;
use crate::count::engines::census::census_by_stems;
use crate::count::engines::roles::by_credits;
use crate::count::{CensusTable, RoleTable, census, census_of, count, matches, orbits, roles, total};
use crate::enumerate::{Kind, Query};
use crate::graph::Graph;
use crate::pattern::{Conditions, MatchSemantics, Terms};
use crate::run::{Monitor, RunContext, Shard};
use crate::shape::{Selection, Shape, parse_shapes};
use crate::testing::graphs::graph;
use crate::testing::{families, query};

/// Runs `work` on one thread. Returns its result, the names of the methods that it used, and its number of steps.
fn run_monitored<T>(work: impl FnOnce(RunContext) -> T) -> (T, Vec<&'static str>, u64) {
    let monitor = Monitor::new().metered();
    let answer = work(RunContext { monitor: Some(&monitor), ..RunContext::SERIAL });
    (answer, monitor.methods(), monitor.stats().unwrap().steps)
}

/// Returns the filter that `--shape NAME` gives for the size of `query`.
fn selection(name: &str, query: Query) -> Selection {
    query.applicable_shapes(&parse_shapes(name, false).unwrap()[..].into())
}

/// Parses an undirected pattern for `graphlets match`, such as `a-b b-c`.
fn pattern(text: &str, induced: bool) -> Conditions {
    Conditions::new(
        Terms::parse(text).unwrap(),
        MatchSemantics { directed: false, induced, exact_colors: false },
    )
    .unwrap()
}

/// Returns a preferential attachment graph on `vertices`, with this many additional `leaves` attached to vertex 0.
fn with_hub(vertices: u32, leaves: u32) -> Graph {
    let spokes = (0..leaves).map(|leaf| [0, vertices + leaf]);
    graph(&Vec::from_iter(families::preferential(vertices, 2).into_iter().chain(spokes)))
}

/// Returns the same with the leaves joined to a path, so that no two of them are interchangeable.
fn with_fan(vertices: u32, blades: u32) -> Graph {
    let fan = (vertices..vertices + blades).flat_map(|blade| [[0, blade], [blade - 1, blade]]);
    graph(&Vec::from_iter(families::preferential(vertices, 2).into_iter().chain(fan)))
}

#[test]
fn counts_and_roles_in_a_star_cost_about_its_number_of_leaves() {
    let star = graph(&families::star(3000));
    let seven = query(Kind::Vertex, 7);
    let (count, _, steps) =
        run_monitored(|context| total(&star, seven, Some(&selection("star", seven)), context).unwrap());
    assert_eq!(count, (2995..=3000).product::<u128>() / 720, "3000 choose 6");
    assert!(steps < 100_000, "{steps}");
    let (table, _, steps) =
        run_monitored(|context| roles(&star, query(Kind::Vertex, 6), 6, None, context).unwrap());
    // Each vertex has one role, and the first cell is the centre's.
    let (_, _, center_count) = table.cells[0];
    assert_eq!(table.cells.len(), 3001);
    assert_eq!(center_count, (2996..=3000).product::<u128>() / 120, "3000 choose 5");
    assert!(steps < 30_000_000, "{steps}");
}

#[test]
fn a_census_beside_a_huge_hub_is_counted_shape_by_shape() {
    let graph = with_hub(9, 3000);
    let seven = query(Kind::Vertex, 7);
    let (found, _, steps) = run_monitored(|context| census_of(&graph, seven, None, context).unwrap());
    assert_eq!(found.total(), count(&graph, seven, RunContext::SERIAL).unwrap());
    assert!(steps < 100_000_000, "{steps}");
    // A shape without a leaf cannot contain a leaf of the graph, so its count is the same without the hub's leaves.
    let has_no_leaf = |shape: &Shape| {
        (0..7).all(|vertex| {
            shape.edges().as_flattened().iter().filter(|&&endpoint| endpoint == vertex).count() > 1
        })
    };
    let without_leaves = |census: CensusTable| {
        Vec::from_iter(census.into_uncolored_rows().into_iter().filter(|(shape, _)| has_no_leaf(shape)))
    };
    let expected = without_leaves(census(&with_hub(9, 0), seven, RunContext::SERIAL).unwrap());
    assert!(!expected.is_empty());
    assert_eq!(without_leaves(found), expected);
}

#[test]
fn leaves_of_the_graph_cost_no_steps_for_a_pattern_without_leaves() {
    let cycle = pattern("a-b b-c c-d d-e e-a", true);
    let count_and_steps = |leaves| {
        let (count, _, steps) =
            run_monitored(|context| matches(&with_hub(2000, leaves), &cycle, None, context).unwrap());
        (count, steps)
    };
    assert_eq!(count_and_steps(50_000), count_and_steps(20_000));
}

#[test]
fn a_long_path_is_counted_by_homomorphisms_and_its_shards_add_up() {
    let graph = graph(&families::preferential(2000, 4));
    let path = pattern("a-b b-c c-d d-e e-f f-g", false);
    let (count, methods, steps) = run_monitored(|context| matches(&graph, &path, None, context).unwrap());
    assert!(methods.contains(&"sums") && u128::from(steps) < count / 500, "{count} in {steps} steps");
    // A shard is one of the separately run parts of a job.
    let shard = |index| RunContext {
        shard: Shard { index, count: 3 },
        threads: 1 + index as usize,
        ..RunContext::SERIAL
    };
    assert_eq!((0..3).map(|index| matches(&graph, &path, None, shard(index)).unwrap()).sum::<u128>(), count);
}

#[test]
fn a_rare_shape_is_searched_for_and_a_common_one_comes_from_the_census() {
    let graph = graph(&families::preferential(1500, 4));
    let six = query(Kind::Vertex, 6);
    let (whole, _, census_steps) = run_monitored(|context| census(&graph, six, context).unwrap());
    // A clique of six without the edge 0-1.
    let rare = selection("0-2 0-3 0-4 0-5 1-2 1-3 1-4 1-5 2-3 2-4 2-5 3-4 3-5 4-5", six);
    let (count, methods, steps) = run_monitored(|context| total(&graph, six, Some(&rare), context).unwrap());
    assert_eq!((count, methods), (whole.get(rare.shapes()[0]), vec!["matching"]));
    assert!(steps < census_steps / 20, "{steps} of {census_steps}");
    let path = pattern("a-b b-c c-d d-e e-f", true);
    let (count, methods, steps) = run_monitored(|context| matches(&graph, &path, None, context).unwrap());
    assert_eq!(count, whole.get(selection("path", six).shapes()[0]));
    assert!(
        methods.contains(&"equations") && steps < 2 * census_steps,
        "{methods:?}: {steps} of {census_steps}"
    );
}

#[test]
fn the_census_around_a_hub_costs_about_two_whole_censuses() {
    let graph = with_fan(200, 300);
    let five = query(Kind::Vertex, 5);
    let (_, _, census_steps) = run_monitored(|context| census(&graph, five, context));
    let around_hub = Query { containing: Some(0), ..five };
    let (found, methods, steps) = run_monitored(|context| census(&graph, around_hub, context).unwrap());
    assert!(
        methods.contains(&"difference") && steps < 3 * census_steps,
        "{methods:?}: {steps} of {census_steps}"
    );
    let searched =
        CensusTable::from_counts(census_by_stems(&graph, around_hub, RunContext::SERIAL).unwrap()).unwrap();
    assert_eq!(found.into_uncolored_rows(), searched.into_uncolored_rows());
}

/// Few graphlets make the search for roles cheap, but its rows take longer to sort than the formulas take to run.
#[test]
fn the_orbits_of_a_long_path_come_from_the_formulas() {
    let path = graph(&families::path(50_000));
    for k in [4, 5] {
        let (_, methods, _) = run_monitored(|context| orbits(&path, k, None, context).unwrap());
        assert_eq!(methods, ["copy-counts"], "k = {k}");
    }
}

#[test]
fn roles_are_the_same_by_every_method() {
    // Returns the cells with the roles themselves instead of their indices, which may differ between tables.
    let resolved_cells = |table: RoleTable| {
        Vec::from_iter(
            table.cells.iter().map(|&(vertex, index, count)| (vertex, table.roles[index as usize], count)),
        )
    };

    // Beside a large hub, the roles are counted shape by shape.
    let six = query(Kind::Vertex, 6);
    let (_, methods, _) = run_monitored(|context| roles(&with_fan(30, 420), six, 6, None, context).unwrap());
    assert!(methods.iter().all(|method| ["matching", "sums"].contains(method)), "{methods:?}");

    // Shape by shape, against the search for all shapes at once, which is cubic in the degree of the hub.
    let graph = with_hub(30, 100);
    let (by_shape, methods, _) = run_monitored(|context| {
        roles(&graph, six, 6, None, RunContext { forced_methods: Some("sums"), ..context }).unwrap()
    });
    assert!(methods.contains(&"sums"), "{methods:?}");
    assert_eq!(
        resolved_cells(by_shape),
        resolved_cells(roles(&graph, six, 6, None, forcing("stems")).unwrap())
    );

    // Around the hub: by a difference, against a search from the hub.
    let graph = with_hub(30, 400);
    let around_hub = Query { containing: Some(0), ..query(Kind::Vertex, 4) };
    let (by_difference, methods, _) =
        run_monitored(|context| roles(&graph, around_hub, 4, None, context).unwrap());
    assert!(methods.contains(&"difference"), "{methods:?}");
    assert_eq!(
        resolved_cells(by_difference),
        resolved_cells(by_credits(&graph, around_hub, None, RunContext::SERIAL).unwrap())
    );
}
