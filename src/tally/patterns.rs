//! The numbers for a pattern that is written as terms.

use anyhow::{Context, Result};

use crate::graph::{Graph, Vertex};
use crate::motif::{Counting, Row, Wanted};
use crate::run::Plan;
use crate::run::exact::{TOO_LARGE, add};
use crate::shape::{Conditions, Credit};

/// The matches of a `pattern` that hold the vertex `containing` and fall to the plan's shard.
pub fn matches(graph: &Graph, pattern: &Conditions, containing: Option<Vertex>, plan: Plan) -> Result<u128> {
    let wanted = [Wanted::of_pattern(pattern.clone())];
    add(Counting::new(graph, (&wanted, &[]), containing, f64::INFINITY, plan)?.counts(plan)?[0], 0)
}

/// The table of the `credits` that those give.
pub fn credits(
    graph: &Graph,
    pattern: &Conditions,
    credits: &[Credit],
    containing: Option<Vertex>,
    plan: Plan,
) -> Result<Vec<Row>> {
    let wanted = [Wanted::of_pattern(pattern.clone())];
    Counting::new(graph, (&wanted, &[credits.to_vec()]), containing, f64::INFINITY, plan)?
        .rows(plan)?
        .context(TOO_LARGE)
}
