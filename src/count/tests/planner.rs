//! Tests of the planner, which picks a counting method and checks its estimate while it runs.
//!
//! A *graphlet* is a small connected subgraph, and a *pattern* is what a user writes for `match`.

use super::forcing;
use crate::count::planner::PLANNER;
use crate::count::{Goal, Task, credits, matches, total, try_within};
use crate::diagnostic::RunError;
use crate::enumerate::{Kind, Query};
use crate::numeric::exact::binomial;
use crate::pattern::{Conditions, CreditTarget, MatchSemantics, Terms};
use crate::run::{Budget, Monitor, PlanEvent, RunContext};
use crate::shape::parse_shapes;
use crate::testing::graphs::graph;
use crate::testing::{families, query};

/// Runs `work` with a monitor, and returns its result with the steps of the planner.
pub(super) fn observe<T>(context: RunContext, work: impl FnOnce(RunContext) -> T) -> (T, Vec<PlanEvent>) {
    let monitor = Monitor::new().metered();
    let result = work(RunContext { monitor: Some(&monitor), ..context });
    (result, monitor.plan_events())
}

fn pattern(text: &str, induced: bool) -> Conditions {
    let semantics = MatchSemantics { directed: false, induced, exact_colors: false };
    Conditions::new(Terms::parse(text).unwrap(), semantics).unwrap()
}

fn star_pattern(leaves: usize) -> Conditions {
    pattern(&String::from_iter((0..leaves).map(|leaf| format!("c-l{leaf} "))), false)
}

/// Between two adjacent hubs that share all their neighbours, no cycle has six vertices. A small sample of partial matches
/// dies out early, and suggests a quick search, but there are millions of dead ends.
#[test]
fn a_search_is_not_trusted_beside_two_hubs() {
    let hubs = graph(&Vec::from_iter(families::two_hubs(8000).into_iter().chain([[0, 1]])));
    let cycle = pattern("a-b b-c c-d d-e e-f f-a", false);
    for threads in [1, 3] {
        let (count, events) = observe(RunContext { threads, ..RunContext::SERIAL }, |context| {
            matches(&hubs, &cycle, None, context)
        });
        assert_eq!(count.unwrap(), 0);
        assert!(matches!(events.last(), Some(PlanEvent::Finished { name: "sums", .. })), "{events:?}");
        assert!(
            !events.iter().any(|event| matches!(event, PlanEvent::Stopped { work, .. } if *work > 2e7)),
            "{events:?}"
        );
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
fn only_a_count_within_the_limit_on_the_cost_is_attempted() {
    let graph = graph(&families::preferential(400, 8));
    let task = Task {
        graph: &graph,
        query: Query { containing: Some(0), ..query(Kind::Vertex, 9) },
        goal: Goal::Total(None),
    };
    let (answer, events) = observe(RunContext::SERIAL, |context| try_within(task, 1e6, context).unwrap());
    assert!(answer.is_none());
    assert!(events.iter().all(|event| matches!(event, PlanEvent::Candidate { .. })), "{events:?}");

    let small = Task { query: Query { k: 4, ..task.query }, ..task };
    let count = try_within(small, 1e8, RunContext::SERIAL).unwrap().unwrap().into_total();
    assert_eq!(count, total(&graph, small.query, None, RunContext::SERIAL).unwrap());
}

#[test]
fn every_long_method_reports_its_work_and_can_be_stopped() {
    let graph = graph(&families::preferential(2000, 12));
    let [four, five, six] = [4, 5, 6].map(|k| query(Kind::Vertex, k));
    for (method, query, goal) in [
        ("formulas", four, Goal::Census(None)),
        ("copy-counts", five, Goal::Census(None)),
        ("equations", six, Goal::Census(None)),
        ("vertex-sums", six, Goal::Total(None)),
        ("edge-sums", query(Kind::Tree, 6), Goal::Total(None)),
        ("listing", query(Kind::Vertex, 9), Goal::Total(None)),
        ("stems", six, Goal::Census(None)),
        ("stems", five, Goal::Roles(None)),
        ("triples", six, Goal::Census(None)),
        ("spanning", query(Kind::Edge, 6), Goal::Census(None)),
        ("difference", Query { containing: Some(0), ..six }, Goal::Census(None)),
    ] {
        let budget = Budget::new(1, &|_| None, None);
        let outcome = PLANNER.solve(
            Task { graph: &graph, query, goal },
            RunContext { budget: Some(&budget), ..forcing(method) },
        );
        assert_eq!(
            outcome.err().and_then(|error| error.downcast().ok()),
            Some(RunError::Cancelled),
            "{method}"
        );
        assert!(budget.spent() < 10_000_000, "{method}");
    }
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
