//! The method `whole-table`: computes the table of all shapes (isomorphism classes of graphlets), and takes the answer
//! from it. `choice/method.rs` picks the engine for that table.
//!
//! For selected shapes, the other rows are dropped. For a pattern, each row of the census is weighted by the number of
//! matches in its shape: the triangle, for example, holds three matches of the path `a-b b-c`.

use anyhow::Result;

use super::NOT_WORTH_PLANNING_NS;
use crate::count::choice::answer::{admits, census_for, orbits, roles_for};
use crate::count::choice::{method, prices};
use crate::count::engines::roles::from_orbits;
use crate::count::planner::candidates::{Candidates, Method};
use crate::count::planner::task::{Answer, Goal, Task};
use crate::count::tables::census::CensusTable;
use crate::count::tables::roles::RoleTable;
use crate::graph::MUTUAL;
use crate::numeric::exact::add_or_overflow;
use crate::pattern::{Conditions, Term};
use crate::run::RunContext;
use crate::shape::{MAX_DIRECTED_VERTICES, SmallGraph};

const NAME: &str = "whole-table";

pub const METHOD: Method = Method { names: &[NAME], applies, propose };

fn applies(task: &Task) -> bool {
    match task.goal {
        Goal::Total(selection) => selection.is_some(),
        Goal::Census(_) | Goal::Roles(_) => true,
        // The census here has no colours and no labels, so the pattern must name none.
        Goal::Matches(pattern) => {
            pattern.size() <= MAX_DIRECTED_VERTICES
                && pattern.terms.terms.iter().all(|term| matches!(term, Term::Pair { color: None, .. }))
        }
        Goal::Credits(..) => false,
    }
}

fn propose<'a>(task: Task<'a>, candidates: &mut Candidates<'a>, context: RunContext) -> Result<()> {
    let mut cost = 0.0;
    if candidates.needs_estimates && task.query.radius() > 0 {
        cost = prices::of_table(task.graph, task.query, matches!(task.goal, Goal::Roles(_)), context)?;
    }
    if let Goal::Matches(_) = task.goal {
        // Finding the pattern in each shape takes about as long as planning a search for it.
        cost += 2.0 * NOT_WORTH_PLANNING_NS;
    }
    candidates.add(NAME, cost, move |context| run(task, context));
    Ok(())
}

fn run(task: Task, context: RunContext) -> Result<Answer> {
    let Task { graph, query, goal } = task;
    let selection = task.selection();
    if let Goal::Roles(_) = goal {
        return roles(task, context).map(Answer::Roles);
    }
    let mut census = census_for(graph, query, selection, context)?;
    if let Goal::Matches(pattern) = goal {
        return count_matches(pattern, &census).map(Answer::Total);
    }
    if let Some(selection) = selection {
        census =
            CensusTable::from_counts(census.iter().filter(|(shape, _)| selection.admits(shape)).collect())?;
    }
    Ok(task.answer_from_census(census))
}

fn roles(task: Task, context: RunContext) -> Result<RoleTable> {
    let Task { graph, query, .. } = task;
    if !method::has_orbits(query, context) {
        return roles_for(graph, query, task.selection(), context);
    }
    let orbits = orbits(graph, query.k, query.containing, context)?;
    let all = from_orbits(graph, &orbits, [query.k; 2], context)?;
    Ok(all.filter_shapes(|shape| admits(task.selection(), shape)))
}

/// Returns the number of matches of `pattern`, given the `census` of the induced subgraphs of its size.
fn count_matches(pattern: &Conditions, census: &CensusTable) -> Result<u128> {
    let automorphisms = pattern.label_matrix().automorphisms().count();
    census.iter().try_fold(0, |total, (row, graphlets)| {
        let matches_in_shape =
            count_embeddings(pattern, row.shape.small_graph(), &mut Vec::new()) / automorphisms;
        add_or_overflow(total, graphlets.saturating_mul(matches_in_shape))
    })
}

/// Counts the embeddings of `pattern` in `shape`, which has as many vertices, that map the first pattern vertices to
/// `images`. Leaves `images` as it was.
fn count_embeddings(pattern: &Conditions, shape: SmallGraph, images: &mut Vec<usize>) -> u128 {
    let vertex = images.len();
    if vertex == pattern.size() {
        return 1;
    }
    let mut embeddings = 0;
    for image in 0..pattern.size() {
        let is_consistent = |(earlier, &earlier_image): (usize, &usize)| {
            // A condition reads an undirected edge as an arc each way.
            let arcs = shape.link(earlier_image, image) * if shape.is_directed() { 1 } else { MUTUAL };
            let condition = &pattern.pair_conditions[pattern.pair_condition_index(earlier, vertex)];
            earlier_image != image && condition.holds(arcs, |_| 0)
        };
        if images.iter().enumerate().all(is_consistent) {
            images.push(image);
            embeddings += count_embeddings(pattern, shape, images);
            images.pop();
        }
    }
    embeddings
}
