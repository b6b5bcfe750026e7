//! The method `formulas`: the census (the number of graphlets of each shape) of three or four vertices, from the counts of
//! triangles, 4-cycles and 4-cliques in `engines/formulas/`.

use anyhow::Result;

use crate::count::engines::formulas::small_census;
use crate::count::planner::candidates::{Candidates, Method};
use crate::count::planner::edge_sample::EdgePrices;
use crate::count::planner::task::Task;
use crate::run::RunContext;

const NAME: &str = "formulas";

const THREE_VERTICES: EdgePrices =
    EdgePrices { per_vertex: 20.0, per_edge: 20.0, per_corner: 0.3, ..EdgePrices::FREE };
const FOUR_VERTICES: EdgePrices =
    EdgePrices { per_vertex: 20.0, per_edge: 50.0, per_low: 0.3, per_corner: 2.0, ..EdgePrices::FREE };

pub const METHOD: Method = Method { names: &[NAME], applies, propose };

fn applies(task: &Task, context: RunContext) -> bool {
    matches!(task.query.k, 3 | 4)
        && task.is_plain()
        && task.follows_from_census()
        && task.covers_whole_graph(context)
}

fn propose<'a>(task: Task<'a>, candidates: &mut Candidates<'a>, _: RunContext) -> Result<()> {
    let Task { graph, query, .. } = task;
    let cost = if query.k == 3 { THREE_VERTICES } else { FOUR_VERTICES }.estimate(graph);
    candidates.add_indivisible(NAME, cost + task.derivation_cost(), move |context| {
        task.answer_from_rows(small_census(graph, query.k, context)?)
    });
    Ok(())
}
