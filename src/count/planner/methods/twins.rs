//! The method `twins`: counts a biclique, a clique less an edge, or any other pattern that is two fully joined classes of
//! interchangeable vertices, with `matching/twins/`.

use anyhow::Result;

use crate::count::planner::candidates::{Candidates, Method};
use crate::count::planner::task::{Answer, Task};
use crate::matching::{MatchProblem, TwinCount, is_two_classes};
use crate::numeric::exact::add_or_overflow;
use crate::run::RunContext;

const NAME: &str = "twins";

/// The general methods count a smaller pattern as fast, and their costs can be foreseen.
const MIN_SIZE: usize = 7;

pub const METHOD: Method = Method { names: &[NAME], applies, propose };

fn applies(task: &Task, _: RunContext) -> bool {
    task.query.radius() + 1 >= MIN_SIZE && task.query.containing.is_none()
}

fn propose<'a>(task: Task<'a>, candidates: &mut Candidates<'a>, context: RunContext) -> Result<()> {
    let Some(targets) = task.counted_targets() else { return Ok(()) };
    if !matches!(&targets[..], [target] if is_two_classes(&target.conditions.label_matrix())) {
        return Ok(());
    }
    if let Some(count) = TwinCount::new(MatchProblem::new(task.graph, &targets, None, context)?) {
        candidates.add(NAME, count.least_cost(), move |context| {
            Ok(Answer::Total(add_or_overflow(count.run(context)?, 0)?))
        });
    }
    Ok(())
}
