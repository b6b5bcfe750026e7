//! Trying the exact count in place of an estimate's random draws, where it is the cheaper of the two.
//!
//! An estimate without a fixed number of draws works in rounds. Before the first, and whenever the draws have multiplied,
//! the exact methods get a part of the time that the draws will have taken. Costs are modelled, and the exact methods run
//! on one thread, so the outcome is the same for any number of threads, and on every machine that has the memory for them.

use super::confidence_interval::Estimate;
use super::hits::{Estimates, Hits};
use super::population::Population;
use crate::count::{Answer, Goal, Task, try_within};
use crate::diagnostic::RunError;
use crate::run::RunContext;

/// The modelled nanoseconds of one draw, for each vertex of a graphlet.
const DRAW_NS_PER_VERTEX: f64 = 60.0;

/// An attempt may cost this fraction of the draws, which bounds what a failed one wastes.
const FRACTION_OF_DRAWS: f64 = 0.5;

/// A further attempt waits until the draws have grown by this factor.
const MIN_GROWTH: u64 = 3;

/// The attempts for one estimate.
pub struct ExactAttempts<'a> {
    task: Task<'a>,
    /// The number of draws that the last attempt was held against, or 0.
    last_draws: u64,
}

impl<'a> ExactAttempts<'a> {
    /// Prepares to count `population` in total, or for each shape (isomorphism class) if `by_shape`.
    pub fn new(Population { graph, query, selection }: Population<'a>, by_shape: bool) -> Self {
        let goal = if by_shape { Goal::Census(selection) } else { Goal::Total(selection) };
        Self { task: Task { graph, query, goal }, last_draws: 0 }
    }

    /// Returns the exact answer if it can be had for less than this many `draws`. Fails only if the run is cancelled.
    pub fn try_instead_of(&mut self, draws: u64, context: RunContext) -> Result<Option<Hits>, RunError> {
        if draws < MIN_GROWTH * self.last_draws {
            return Ok(None);
        }
        self.last_draws = draws;
        let vertices = self.task.query.radius() + 1;
        let max_cost = FRACTION_OF_DRAWS * DRAW_NS_PER_VERTEX * (vertices as u64 * draws) as f64;
        // Whatever makes an exact method fail, such as a lack of memory, need not stop the draws.
        let answer = try_within(self.task, max_cost, context).ok().flatten();
        context.check_cancelled()?;
        Ok(answer.map(|answer| Hits { exact_answer: Some(as_estimates(answer)), ..Hits::default() }))
    }
}

/// Gives each number of a total or a census an interval of zero width.
fn as_estimates(answer: Answer) -> Estimates {
    if let Answer::Census(census) = answer {
        let occurring = census.iter().filter(|&(_, count)| count > 0);
        let shapes = occurring.map(|(shape, count)| (shape, Estimate::exact(count))).collect();
        return Estimates { total: Estimate::exact(census.total()), shapes };
    }
    Estimates { total: Estimate::exact(answer.into_total()), shapes: Vec::new() }
}
