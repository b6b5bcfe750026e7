//! The method `totals`: the number of all graphlets (connected subgraphs) of one size, without telling their shapes apart.
//!
//! It is the only method for that goal, so its estimate matters only to a caller that has a limit on the cost.
//! `choice/method.rs` picks its engine.

use anyhow::Result;

use crate::count::choice::{answer, prices};
use crate::count::planner::candidates::{Candidates, Method};
use crate::count::planner::task::{Answer, Goal, Task};
use crate::run::RunContext;

const NAME: &str = "totals";

pub const METHOD: Method =
    Method { names: &[NAME], applies: |task| matches!(task.goal, Goal::Total(None)), propose };

fn propose<'a>(task: Task<'a>, candidates: &mut Candidates<'a>, context: RunContext) -> Result<()> {
    let Task { graph, query, .. } = task;
    let cost = if candidates.needs_estimates { prices::of_total(graph, query, context) } else { 0.0 };
    candidates.add(NAME, cost, move |context| answer::count(graph, query, context).map(Answer::Total));
    Ok(())
}
