//! The choice of a method, held to bounds in steps.

use crate::count::choice::answer::roles_for;
use crate::count::engines::census::by_stems;
use crate::count::{Census, matches, selected_count, whole_census};
use crate::count::{census, count, roles};
use crate::enumerate::{Kind, Query};
use crate::graph::Graph;
use crate::pattern::{Conditions, Meaning, Terms};
use crate::run::{Monitor, RunContext, Shard};
use crate::shape::{Selection, Shape, shapes_spelled};
use crate::testing::graphs::graph;
use crate::testing::{families, query};

/// What some `work` answers, with its methods and its steps.
fn watched<T>(work: impl FnOnce(RunContext) -> T) -> (T, Vec<&'static str>, u64) {
    let monitor = Monitor::new().metered();
    let answer = work(RunContext { monitor: Some(&monitor), ..RunContext::SERIAL });
    (answer, monitor.methods(), monitor.stats().unwrap().steps)
}

fn selection(name: &str, query: Query) -> Selection {
    query.among(&shapes_spelled(name, false).unwrap()[..].into())
}

fn pattern(text: &str, induced: bool) -> Conditions {
    Conditions::new(Terms::parse(text).unwrap(), Meaning { directed: false, induced, exact_colors: false })
        .unwrap()
}

/// Vertex 0 has this many `leaves`, beside its edges in a graph with hubs.
fn with_hub(vertices: u32, leaves: u32) -> Graph {
    let spokes = (0..leaves).map(|leaf| [0, vertices + leaf]);
    graph(&Vec::from_iter(families::preferential(vertices, 2).into_iter().chain(spokes)))
}

#[test]
fn the_stars_and_the_roles_in_a_star_cost_about_its_leaves() {
    let (star, seven) = (graph(&families::star(3000)), query(Kind::Vertex, 7));
    let (count, _, steps) =
        watched(|context| selected_count(&star, seven, &selection("star", seven), context).unwrap());
    assert_eq!(count, (2995..=3000).product::<u128>() / 720);
    assert!(steps < 100_000, "{steps}");
    let (table, _, steps) =
        watched(|context| roles(&star, query(Kind::Vertex, 6), 6, None, context).unwrap());
    assert_eq!((table.cells.len(), table.cells[0].2), (3001, (2996..=3000).product::<u128>() / 120));
    assert!(steps < 30_000_000, "{steps}");
}

#[test]
fn a_census_beside_a_huge_hub_is_counted_shape_by_shape() {
    let (graph, seven) = (with_hub(9, 3000), query(Kind::Vertex, 7));
    let (found, _, steps) = watched(|context| whole_census(&graph, seven, context).unwrap());
    assert_eq!(found.total(), count(&graph, seven, RunContext::SERIAL).unwrap());
    assert!(steps < 100_000_000, "{steps}");
    // A shape without a leaf can have none of the hub's.
    let has_no_leaf = |shape: &Shape| {
        (0..7).all(|vertex| shape.edges().as_flattened().iter().filter(|&&end| end == vertex).count() > 1)
    };
    let without_leaves = |census: Census| {
        Vec::from_iter(census.into_shapes().into_iter().filter(|(shape, _)| has_no_leaf(shape)))
    };
    let expected = without_leaves(census(&with_hub(9, 0), seven, RunContext::SERIAL).unwrap());
    assert!(!expected.is_empty());
    assert_eq!(without_leaves(found), expected);
}

#[test]
fn a_pattern_without_leaves_does_not_look_at_those_of_the_graph() {
    let ring = pattern("a-b b-c c-d d-e e-a", true);
    let answer = |leaves| {
        let (count, _, steps) =
            watched(|context| matches(&with_hub(2000, leaves), &ring, None, context).unwrap());
        (count, steps)
    };
    assert_eq!(answer(50_000), answer(20_000));
}

#[test]
fn a_long_path_is_summed_and_its_shards_agree() {
    let (graph, path) = (graph(&families::preferential(2000, 4)), pattern("a-b b-c c-d d-e e-f f-g", false));
    let (count, methods, steps) = watched(|context| matches(&graph, &path, None, context).unwrap());
    assert!(methods.contains(&"sums") && u128::from(steps) < count / 500, "{count} in {steps} steps");
    let shard = |index| RunContext {
        shard: Shard { index, count: 3 },
        threads: 1 + index as usize,
        ..RunContext::SERIAL
    };
    assert_eq!((0..3).map(|index| matches(&graph, &path, None, shard(index)).unwrap()).sum::<u128>(), count);
}

#[test]
fn a_rare_shape_is_searched_for_and_a_common_one_comes_from_the_census() {
    let (graph, six) = (graph(&families::preferential(1500, 4)), query(Kind::Vertex, 6));
    let (whole, _, all_steps) = watched(|context| census(&graph, six, context).unwrap());
    let rare = selection("0-2 0-3 0-4 0-5 1-2 1-3 1-4 1-5 2-3 2-4 2-5 3-4 3-5 4-5", six);
    let (count, methods, steps) = watched(|context| selected_count(&graph, six, &rare, context).unwrap());
    assert_eq!((count, methods), (whole.get(rare.shapes()[0]), vec!["matching"]));
    assert!(steps < all_steps / 20, "{steps} of {all_steps}");
    let path = pattern("a-b b-c c-d d-e e-f", true);
    let (count, methods, steps) = watched(|context| matches(&graph, &path, None, context).unwrap());
    assert_eq!(count, whole.get(selection("path", six).shapes()[0]));
    assert!(methods.contains(&"equations") && steps < 2 * all_steps, "{methods:?}: {steps} of {all_steps}");
}

#[test]
fn the_census_around_a_hub_costs_two_whole_ones() {
    let (graph, five) = (with_hub(200, 300), query(Kind::Vertex, 5));
    let (around, (_, _, all_steps)) =
        (Query { containing: Some(0), ..five }, watched(|context| census(&graph, five, context)));
    let (found, methods, steps) = watched(|context| census(&graph, around, context).unwrap());
    assert!(methods.contains(&"difference") && steps < 3 * all_steps, "{methods:?}: {steps} of {all_steps}");
    let searched = Census::from_counts(by_stems(&graph, around, RunContext::SERIAL).unwrap()).unwrap();
    assert_eq!(found.into_shapes(), searched.into_shapes());
}

#[test]
fn roles_are_the_same_by_every_method() {
    let (graph, six) = (with_hub(30, 420), query(Kind::Vertex, 6));
    let listed = |roles: crate::count::Roles| {
        Vec::from_iter(
            roles.cells.iter().map(|&(vertex, role, count)| (vertex, roles.roles[role as usize], count)),
        )
    };
    let (by_shape, methods, _) = watched(|context| roles(&graph, six, 6, None, context).unwrap());
    assert!(methods.contains(&"sums"), "{methods:?}");
    assert_eq!(listed(by_shape), listed(roles_for(&graph, six, None, RunContext::SERIAL).unwrap()));

    let (graph, around) = (with_hub(30, 400), Query { containing: Some(0), ..query(Kind::Vertex, 4) });
    let (by_difference, methods, _) = watched(|context| roles_for(&graph, around, None, context).unwrap());
    assert!(methods.contains(&"difference"), "{methods:?}");
    assert_eq!(
        listed(by_difference),
        listed(crate::count::engines::roles::by_credits(&graph, around, None, RunContext::SERIAL).unwrap())
    );
}
