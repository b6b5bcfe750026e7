//! Tests of the planner's loop with invented methods, whose estimates, work and failures are known, and of its estimates
//! of search trees.

use anyhow::Result;

use super::candidates::{Candidates, Method};
use super::tree_sample::{Branching, Node, SearchTree};
use super::{Answer, Goal, Planner, Task};
use crate::count::engines::triangle_budget::NO_ROOM_FOR_TRIANGLES;
use crate::diagnostic::RunError;
use crate::enumerate::{Kind, Query};
use crate::run::{RunContext, Shard};
use crate::testing::graphs::graph;
use crate::testing::{families, query};

const OUT_OF_MEMORY: RunError =
    RunError::OutOfMemory { what: "a test", remedy: None, needed: 2, available: 1 };

/// Defines a method that proposes one candidate with this estimate, which does this work and then returns `outcome`.
macro_rules! method {
    ($name:literal, estimate $estimate:expr, work $work:expr, $outcome:expr) => {
        Method {
            names: &[$name],
            applies: |_, _| true,
            propose: |_, candidates: &mut Candidates, _| {
                candidates.add($name, $estimate, |context| work_then($work, $outcome, context));
                Ok(())
            },
        }
    };
}

fn work_then(work: f64, outcome: Result<u128, RunError>, context: RunContext) -> Result<Answer> {
    const STEP: f64 = 1e6;
    let mut meter = context.work_meter();
    for _ in 0..(work / STEP) as u64 {
        meter.add(STEP as usize);
        context.check_cancelled()?;
    }
    Ok(Answer::Total(outcome?))
}

/// Returns the total that the winning one of the `methods` reports.
fn solve(methods: &'static [Method], context: RunContext) -> Result<u128, RunError> {
    let graph = graph(&families::path(3));
    let task = Task { graph: &graph, query: query(Kind::Vertex, 3), goal: Goal::Total(None) };
    let answer = Planner { methods }.solve(task, context);
    answer.map(Answer::into_total).map_err(|error| error.downcast().unwrap())
}

#[test]
fn a_wrong_estimate_is_overruled_unless_the_method_is_forced_or_sharded() {
    let methods =
        &[method!("liar", estimate 1e6, work 1e10, Ok(1)), method!("honest", estimate 1e8, work 1e8, Ok(2))];
    assert_eq!(solve(methods, RunContext::SERIAL), Ok(2));
    assert_eq!(
        solve(methods, RunContext { forced_methods: Some("other,liar"), ..RunContext::SERIAL }),
        Ok(1)
    );
    assert_eq!(
        solve(methods, RunContext { shard: Shard { index: 1, count: 2 }, ..RunContext::SERIAL }),
        Ok(1)
    );
}

#[test]
fn a_method_that_overruns_may_finish_while_it_is_still_the_cheapest() {
    let methods =
        &[method!("slow", estimate 1e6, work 9e7, Ok(1)), method!("slower", estimate 1e8, work 1e8, Ok(2))];
    assert_eq!(solve(methods, RunContext::SERIAL), Ok(1));
}

#[test]
fn a_limit_on_the_cost_holds_for_a_method_that_was_expected_to_be_quick() {
    let graph = graph(&families::path(3));
    let task = Task { graph: &graph, query: query(Kind::Vertex, 3), goal: Goal::Total(None) };
    let methods = &[method!("liar", estimate 1e6, work 1e8, Ok(1))];
    let within = |max_cost| Planner { methods }.solve_within(task, max_cost, RunContext::SERIAL);
    assert!(within(9e7).unwrap().is_none());
    assert!(within(2e8).unwrap().is_some());
}

#[test]
fn a_lack_of_memory_gives_way_to_a_method_that_will_end() {
    const LARGE: Method = method!("large", estimate 1e6, work 0.0, Err(OUT_OF_MEMORY));
    const ENDLESS: Method = method!("endless", estimate 1e15, work 0.0, Ok(3));
    assert_eq!(solve(&[LARGE, method!("small", estimate 1e9, work 0.0, Ok(2))], RunContext::SERIAL), Ok(2));
    assert_eq!(solve(&[LARGE, ENDLESS], RunContext::SERIAL), Err(OUT_OF_MEMORY));
    const NO_ROOM: Method = method!("triangles", estimate 1e6, work 0.0, Err(NO_ROOM_FOR_TRIANGLES));
    assert_eq!(solve(&[NO_ROOM, ENDLESS], RunContext::SERIAL), Ok(3));
}

/// With `Branching::All`, the leaves of a tree are the connected sets of its depth.
#[test]
fn probes_estimate_the_leaves_of_a_search_beside_hubs_and_cores() {
    let shifted = |edges: families::Edges| edges.into_iter().map(|edge| edge.map(|vertex| vertex + 5000));
    let hidden_core = Vec::from_iter(families::path(5000).into_iter().chain(shifted(families::clique(30))));
    for edges in [families::wheel(300), families::preferential(1000, 3), families::grid(30, 30), hidden_core]
    {
        let graph = graph(&edges);
        for root in [None, Some(0)] {
            let tree = SearchTree {
                graph: &graph,
                root,
                depth: 4,
                branching: Branching::All,
                max_probing_cost: f64::INFINITY,
            };
            // A high price for each leaf pays for the most probes.
            let price = 1e9;
            let leaves =
                tree.estimate(f64::INFINITY, |node: &Node| if node.is_leaf { price } else { 0.0 }) / price;
            let sets = Query { containing: root, ..query(Kind::Vertex, 4) };
            let exact = crate::count::count(&graph, sets, RunContext::SERIAL).unwrap() as f64;
            assert!((0.85..1.15).contains(&(leaves / exact)), "{leaves} for {exact}");
        }
    }
}
