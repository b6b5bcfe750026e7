//! Decides whether the members of a family of patterns, such as the cycles of 4 to 32 vertices, are counted in one search.
//!
//! The planner's methods count one size, and usually each size costs several times the one before. Separate counts then
//! cost little more than the largest. In a graph that is small or nearly a tree, the costs level off, and one search for
//! all paths or cycles (`engines/chains.rs`) is cheaper than repeating nearly the same search for each size.

use anyhow::Result;

use super::selection_loop::Planner;
use super::task::{Answer, Goal, Task};
use crate::count::engines::chains::{ChainKind, count_chains, estimate_nodes};
use crate::enumerate::{Kind, Query};
use crate::graph::Graph;
use crate::pattern::Conditions;
use crate::run::{RunContext, Shard};

/// The planner has formulas for smaller patterns.
const MIN_LARGEST_SIZE: usize = 8;

/// One search is considered only if searching for each size would take this many times as many nodes.
const MIN_REPETITION: f64 = 2.0;

/// The modelled time of one node of the search.
const NODE_NS: f64 = 12.0;

/// The search is abandoned after this many times its estimated number of nodes.
const MAX_OVERRUN: f64 = 8.0;

/// Counts those of `patterns`, which are in ascending order of size, for which planning them together pays. The others
/// get `None`, and must be counted one by one.
pub fn count_together(
    planner: Planner,
    graph: &Graph,
    patterns: &[Conditions],
    context: RunContext,
) -> Result<Vec<Option<u128>>> {
    let mut counts = vec![None; patterns.len()];
    let Some(kind) = patterns.last().and_then(ChainKind::of) else { return Ok(counts) };
    if context.shard != Shard::WHOLE || context.forced_methods.is_some() {
        return Ok(counts);
    }
    let first = patterns
        .iter()
        .rposition(|pattern| ChainKind::of(pattern) != Some(kind))
        .map_or(0, |other| other + 1);
    for last in (first + 1..patterns.len()).rev() {
        let max_size = patterns[last].size();
        if max_size < MIN_LARGEST_SIZE {
            break;
        }
        let nodes = estimate_nodes(graph, kind, max_size);
        let repetition = patterns[first..=last].iter().map(|pattern| nodes[pattern.size()]).sum::<f64>()
            / nodes[max_size].max(1.0);
        if repetition < MIN_REPETITION {
            break;
        }
        // The planner may see a shortcut, such as that no cycle is this long. If its costs grow with the size as those of
        // the one search do, it wins just if it counts the largest size within this share.
        let share = NODE_NS * nodes[max_size] / repetition / context.threads as f64;
        let query =
            Query { directed: patterns[last].semantics.directed, ..Query::all(Kind::Vertex, max_size) };
        let task = Task { graph, query, goal: Goal::Matches(&patterns[last]) };
        let attempt = planner.solve_within(task, share, RunContext { threads: 1, ..context.as_subrun() })?;
        counts[last] = attempt.map(Answer::into_total);
        if counts[last].is_some() {
            continue;
        }
        if let Some(by_size) =
            count_chains(graph, (kind, max_size), (MAX_OVERRUN * nodes[max_size]) as u64, context)?
        {
            context.record_method("chains");
            for index in first..=last {
                counts[index] = Some(by_size[patterns[index].size()].into());
            }
        }
        break;
    }
    Ok(counts)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::count::matches;
    use crate::pattern::MatchSemantics;
    use crate::shape::parse_named_patterns;

    fn family(name: &str, directed: bool, max_size: usize) -> Vec<Conditions> {
        let semantics = MatchSemantics { directed, induced: false, exact_colors: false };
        let members = parse_named_patterns(name, directed).unwrap().into_iter();
        let members = members.filter(|terms| terms.names.len() <= max_size);
        members.map(|terms| Conditions::new(terms, semantics).unwrap()).collect()
    }

    #[test]
    fn one_search_agrees_with_a_count_for_each_size() {
        let mut random = fastrand::Rng::with_seed(1);
        for round in 0..60 {
            let (name, directed) = (["cycle", "path"][round % 2], round % 4 < 2);
            let arcs = Vec::from_iter((0..random.usize(8..26)).map(|_| [(); 2].map(|()| random.u32(..10))));
            let graph = Graph::try_numbered(10, &arcs, directed).unwrap();
            let max_size = random.usize(3..=10);
            let patterns = family(name, directed, max_size);
            let kind = ChainKind::of(patterns.last().unwrap()).unwrap();
            let context = RunContext { threads: 1 + round % 3, ..RunContext::SERIAL };
            let by_size = count_chains(&graph, (kind, max_size), u64::MAX, context).unwrap().unwrap();
            for pattern in patterns.iter().filter(|pattern| pattern.size() >= 3) {
                let expected = matches(&graph, pattern, None, RunContext::SERIAL).unwrap();
                assert_eq!(u128::from(by_size[pattern.size()]), expected, "{name} {directed} {arcs:?}");
            }
        }
    }

    #[test]
    fn the_cycles_of_a_grid_take_one_search_unless_it_overruns() {
        let graph = Graph::numbered(25, &crate::testing::families::grid(5, 5));
        let patterns = family("cycle", false, 25);
        let counts =
            count_together(crate::count::planner::PLANNER, &graph, &patterns, RunContext::SERIAL).unwrap();
        assert_eq!(counts.into_iter().sum::<Option<u128>>(), Some(9349));
        let kind = ChainKind::of(&patterns[0]).unwrap();
        assert_eq!(count_chains(&graph, (kind, 25), 1000, RunContext::SERIAL).unwrap(), None);
        assert!(ChainKind::of(family("star", false, 5).last().unwrap()).is_none());
    }
}
