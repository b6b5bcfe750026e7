//! Counting the matches of some patterns, in all or for each vertex and pair, in the way that is estimated to cost least.

use super::goal::Goal;
use super::host::Host;
use super::planner::{Itinerary, Purpose, itinerary};
use super::route::Route;
use super::search::Searches;
use super::wanted::{Hunt, Wanted};
use crate::graph::{Graph, Vertex};
use crate::run::{Halt, Plan};
use crate::shape::Credit;

/// A vertex twice or two vertices, a column, and a count that is not zero.
pub type Row = ([Vertex; 2], u32, u128);

/// A count that is planned.
pub struct Counting<'a> {
    host: Host<'a>,
    patterns: usize,
    routes: Vec<Route>,
    /// For each route, the pattern that its matches are of.
    owners: Vec<usize>,
    /// In nanoseconds.
    pub cost: f64,
}

impl<'a> Counting<'a> {
    /// Plans the count of each of the `wanted` patterns, which have no rivals; or if there are `credits` for each, their
    /// table. Another method costs `rival`, which limits what the planning is worth.
    pub fn new(
        graph: &'a Graph,
        (wanted, credits): (&[Wanted], &[Vec<Credit>]),
        containing: Option<Vertex>,
        rival: f64,
        plan: Plan,
    ) -> Result<Self, Halt> {
        let Hunt { host, goals } = Hunt::new(graph, wanted, containing, plan)?;
        let mut counting =
            Self { host, patterns: wanted.len(), routes: Vec::new(), owners: Vec::new(), cost: 0.0 };
        for (nth, goal) in &goals {
            let credits = credits.get(*nth).map_or(&[][..], Vec::as_slice);
            let mut best = itinerary(&mut counting.host, goal, Purpose::Count(credits), rival, plan)?;
            if !credits.is_empty() {
                let mut by_class = Itinerary::default();
                for (marked, credit) in classes(goal, credits) {
                    let part =
                        itinerary(&mut counting.host, &marked, Purpose::Count(&[credit]), best.cost, plan)?;
                    by_class.cost += part.cost;
                    by_class.routes.extend(part.routes);
                }
                best = if by_class.cost < best.cost { by_class } else { best };
            }
            counting.cost += best.cost;
            counting.routes.extend(best.routes);
            counting.owners.resize(counting.routes.len(), *nth);
        }
        Ok(counting)
    }

    /// The matches of each pattern, which may be saturated.
    pub fn counts(self, plan: Plan) -> Result<Vec<u128>, Halt> {
        plan.announce("matching");
        let (found, mut counts) =
            (Searches::new(&self.host, self.routes, plan)?.count(&self.host)?, vec![0u128; self.patterns]);
        self.owners
            .into_iter()
            .zip(found.counts)
            .for_each(|(owner, count)| counts[owner] = counts[owner].saturating_add(count));
        Ok(counts)
    }

    /// The table, ascending, unless the matches are too many for 128 bits.
    pub fn rows(self, plan: Plan) -> Result<Option<Vec<Row>>, Halt> {
        plan.announce("matching");
        let found = Searches::new(&self.host, self.routes, plan)?.count(&self.host)?;
        let row = |((ends, column), count): (([Vertex; 2], u32), u128)| {
            (ends.map(|end| self.host.original(end)), column, count)
        };
        let mut rows = Vec::from_iter(found.accounts.rows().map(row));
        rows.sort_unstable_by_key(|&(ends, column, _)| (ends, column));
        Ok((found.counts.into_iter().fold(0, u128::saturating_add) < u128::MAX).then_some(rows))
    }
}

/// One of each class of `credits` under the symmetries, with the `goal` in which its ends are singled out. That has a match
/// for each match and each member of the class, so the one credit gets what the whole class would.
fn classes(goal: &Goal, credits: &[Credit]) -> Vec<(Goal, Credit)> {
    let (symmetries, mut open, mut classes) = (goal.labels().symmetries(), credits.to_vec(), Vec::new());
    while let Some(&credit) = open.first() {
        let (images, [u, v]) = (symmetries.images(credit.ends), credit.ends);
        let is_image =
            |[u, v]: [usize; 2]| images.contains(&[u, v]) || (!credit.is_ordered && images.contains(&[v, u]));
        open.retain(|other| other.column != credit.column || !is_image(other.ends));
        let marked = match !credit.is_ordered && images.contains(&[v, u]) {
            true => goal.clone().with_marked(&[u, v]),
            false => goal.clone().with_marked(&[u]).with_marked(&[v]),
        };
        classes.push((marked, credit));
    }
    classes
}
