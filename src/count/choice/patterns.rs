//! The numbers for a pattern that is written as terms.

use anyhow::Result;

use super::answer::census;
use super::narrow::budget;
use crate::diagnostic::RunError;
use crate::enumerate::{Kind, Query};
use crate::graph::{Graph, MUTUAL, Vertex};
use crate::matching::{CreditCount, MatchCountPlan, MatchTarget};
use crate::numeric::exact::add_or_overflow;
use crate::pattern::{Conditions, Credit, Term};
use crate::run::RunContext;
use crate::shape::{MAX_DIRECTED_VERTICES, SmallGraph};

/// The matches of a `pattern` that hold the vertex `containing` and fall to the runner's shard.
pub fn matches(
    graph: &Graph,
    pattern: &Conditions,
    containing: Option<Vertex>,
    context: RunContext,
) -> Result<u128> {
    let wanted = [MatchTarget::from_pattern(pattern.clone())];
    let query = Query {
        containing,
        directed: pattern.semantics.directed,
        ..Query::all(Kind::Vertex, pattern.size())
    };
    // A census knows no colours or labels.
    let is_plain = pattern.terms.terms.iter().all(|term| matches!(term, Term::Pair { color: None, .. }));
    let budget = match is_plain && query.k <= MAX_DIRECTED_VERTICES {
        true => budget(graph, query, false, context)?.unwrap_or(f64::INFINITY),
        false => f64::INFINITY,
    };
    let counting = MatchCountPlan::new(graph, (&wanted, &[]), containing, budget, context)?;
    if counting.cost <= budget {
        return add_or_overflow(counting.counts(context)?[0], 0);
    }
    let symmetries = pattern.label_matrix().automorphisms().count();
    census(graph, query, context)?.iter().try_fold(0, |sum, (motif, count)| {
        add_or_overflow(
            sum,
            count.saturating_mul(maps_onto(pattern, motif.shape.small_graph(), &mut Vec::new()) / symmetries),
        )
    })
}

/// The one-to-one maps of a `pattern` onto a `shape` that begin with these `images`.
fn maps_onto(pattern: &Conditions, shape: SmallGraph, images: &mut Vec<usize>) -> u128 {
    let (vertex, mut maps) = (images.len(), u128::from(images.len() == pattern.size()));
    for image in 0..pattern.size() {
        let fits = |(earlier, &its): (usize, &usize)| {
            let link = shape.link(its, image) * if shape.is_directed() { 1 } else { MUTUAL };
            its != image
                && pattern.pair_conditions[pattern.pair_condition_index(earlier, vertex)].holds(link, |_| 0)
        };
        if vertex < pattern.size() && images.iter().enumerate().all(fits) {
            images.push(image);
            maps += maps_onto(pattern, shape, images);
            images.pop();
        }
    }
    maps
}

/// The table of the `credits` that those give.
pub fn credits(
    graph: &Graph,
    pattern: &Conditions,
    credits: &[Credit],
    containing: Option<Vertex>,
    context: RunContext,
) -> Result<Vec<CreditCount>> {
    let wanted = [MatchTarget::from_pattern(pattern.clone())];
    let counting =
        MatchCountPlan::new(graph, (&wanted, &[credits.to_vec()]), containing, f64::INFINITY, context)?;
    Ok(counting.credit_counts(context)?.ok_or(RunError::Overflow)?)
}
