//! Counting the matches of some patterns, in all or for each vertex and pair, in the way that is estimated to cost least.

use super::credits::Accounts;
use super::goal::Goal;
use super::homomorphisms::{Expansion, Output};
use super::host::Host;
use super::planner::{Itinerary, Purpose, itinerary};
use super::route::Route;
use super::search::Searches;
use super::wanted::{Hunt, Wanted};
use crate::diagnostic::RunError;
use crate::graph::{Graph, Vertex};
use crate::numeric::Arithmetic;
use crate::numeric::exact::SATURATED;
use crate::pattern::Credit;
use crate::run::RunContext;

/// A vertex twice or two vertices, a column, and a count that is not zero.
pub type Row = ([Vertex; 2], u32, u128);

/// A search of fewer nanoseconds than this is not worth a look at the sums.
fn quick_search(host: &Host) -> f64 {
    3e5 + 30.0 * host.edges().entry_count() as f64
}

/// A count that is planned.
pub struct Counting<'a> {
    host: Host<'a>,
    patterns: usize,
    /// Each with the pattern that its matches are of.
    routes: Vec<(usize, Route)>,
    /// The same for the outputs of the sums.
    sums: Option<(Vec<usize>, Expansion)>,
    /// Whether those are only this partial's part.
    are_sums_divided: bool,
    /// In nanoseconds, for all shards together.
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
        context: RunContext,
    ) -> Result<Self, RunError> {
        let Hunt { mut host, goals } = Hunt::new(graph, wanted, containing, context)?;
        let credits_of = |nth: usize| credits.get(nth).map_or(&[][..], Vec::as_slice);
        let (mut quick, mut slow) = (Vec::new(), Vec::new());
        // A first glance at each search is cheap.
        for (nth, goal) in &goals {
            let search = best_search(&mut host, goal, credits_of(*nth), 0.0, context)?;
            if search.cost < quick_search(&host) { &mut quick } else { &mut slow }.push((*nth, goal, search));
        }
        let cost_of = |searches: &[(usize, &Goal, Itinerary)]| {
            searches.iter().map(|(.., search)| search.cost).sum::<f64>()
        };
        // Only residues let sums be divided. Otherwise they must beat a shard's part of the search.
        let (shards, may_divide) =
            (f64::from(context.shard.count), context.partial == Some(Arithmetic::Residues));
        let (owners, outputs): (Vec<_>, Vec<_>) = slow
            .iter()
            .flat_map(|&(nth, goal, _)| {
                outputs(goal, credits_of(nth)).into_iter().map(move |output| (nth, output))
            })
            .unzip();
        let limit = cost_of(&slow).min(rival) / if may_divide { 1.0 } else { shards };
        let mut expansion = Expansion::new(&mut host, &outputs, limit, context)?;
        let whole = expansion.as_ref().map_or(f64::INFINITY, |expansion| expansion.cost);
        let part =
            expansion.as_mut().filter(|_| may_divide).and_then(|sums| sums.divide(&host, context.shard));
        let summing = shards * part.unwrap_or(whole);
        let share = (rival.min(summing) / cost_of(&slow)).min(1.0);
        for (nth, goal, search) in &mut slow {
            let rival = share * search.cost;
            if search.is_worth_refining(rival) {
                *search = best_search(&mut host, goal, credits_of(*nth), rival, context)?;
            }
        }
        let sums = expansion.filter(|_| summing < cost_of(&slow)).map(|expansion| (owners, expansion));
        // Partials do not repeat the sums: what they cannot divide falls to the first.
        let of_sums = if context.sees_all() { whole } else { summing };
        let cost = cost_of(&quick) + if sums.is_some() { of_sums } else { cost_of(&slow) };
        quick.extend(slow.into_iter().filter(|_| sums.is_none()));
        let routes = quick
            .into_iter()
            .flat_map(|(nth, _, search)| search.routes.into_iter().map(move |route| (nth, route)));
        Ok(Self {
            patterns: wanted.len(),
            routes: routes.collect(),
            host,
            sums,
            are_sums_divided: part.is_some(),
            cost,
        })
    }

    /// The same by the sums alone, at any cost.
    #[cfg(test)]
    pub fn by_sums(graph: &'a Graph, wanted: Wanted, credits: &[Credit], containing: Option<Vertex>) -> Self {
        let Hunt { mut host, goals } = Hunt::new(graph, &[wanted], containing, RunContext::SERIAL).unwrap();
        let possible = goals.iter().filter(|(_, goal)| !goal.is_impossible());
        let outputs = Vec::from_iter(possible.flat_map(|(_, goal)| outputs(goal, credits)));
        let expansion = Expansion::new(&mut host, &outputs, 1e30, RunContext::SERIAL).unwrap();
        assert!(expansion.is_some() || outputs.is_empty());
        let sums = expansion.map(|expansion| (vec![0; outputs.len()], expansion));
        Self { host, patterns: 1, routes: Vec::new(), sums, are_sums_divided: false, cost: 1.0 }
    }

    /// The part of those that falls to a partial.
    #[cfg(test)]
    pub fn divided(mut self, shard: crate::run::Shard) -> Self {
        self.are_sums_divided =
            self.sums.as_mut().is_some_and(|(_, sums)| sums.divide(&self.host, shard).is_some());
        self
    }

    /// The matches of each pattern, which may be saturated.
    pub fn counts(mut self, context: RunContext) -> Result<Vec<u128>, RunError> {
        self.sums.take_if(|_| context.sees_all() && context.shard.index > 0 && !self.are_sums_divided);
        Ok(self.run(context)?.0)
    }

    /// The table, ascending, unless the matches are too many for 128 bits.
    pub fn rows(mut self, context: RunContext) -> Result<Option<Vec<Row>>, RunError> {
        // A table is not divided evenly: all matches of the sums fall to the first shard.
        self.sums.take_if(|_| context.shard.index > 0);
        let (counts, accounts) = self.run(context)?;
        let row = |((ends, column), count): (([Vertex; 2], u32), u128)| {
            (ends.map(|end| self.host.original(end)), column, count)
        };
        let mut rows = Vec::from_iter(accounts.rows().map(row));
        rows.sort_unstable_by_key(|&(ends, column, _)| (ends, column));
        Ok((counts.into_iter().fold(0, u128::saturating_add) < SATURATED).then_some(rows))
    }

    fn run(&mut self, context: RunContext) -> Result<(Vec<u128>, Accounts), RunError> {
        let (mut counts, mut accounts) = (vec![0u128; self.patterns], Accounts::default());
        let mut add = |owner: usize, count: u128| counts[owner] = counts[owner].saturating_add(count);
        let summed = self.sums.as_ref().map_or(0.0, |(_, expansion)| expansion.cost / self.cost);
        if let Some((owners, expansion)) = self.sums.take() {
            let own = if self.are_sums_divided { context } else { context.undivided() };
            let own_part =
                |total: u128| if context.sees_all() { total } else { context.shard.part_of(total) };
            let totals;
            (totals, accounts) = expansion.add_up(&self.host, own.part(0.0, summed))?;
            owners.into_iter().zip(totals).for_each(|(owner, total)| add(owner, own_part(total)));
        }
        if summed == 0.0 || !self.routes.is_empty() {
            context.announce("matching");
            let (owners, routes): (Vec<_>, _) = self.routes.drain(..).unzip();
            let mut found =
                Searches::new(&self.host, routes, context.part(summed, 1.0))?.count(&self.host)?;
            owners.into_iter().zip(found.counts).for_each(|(owner, count)| add(owner, count));
            found.accounts.absorb(&self.host, &accounts)?;
            accounts = found.accounts;
        }
        Ok((counts, accounts))
    }
}

/// The cheaper of one search that gives all `credits`, and a search for each class of them.
fn best_search(
    host: &mut Host,
    goal: &Goal,
    credits: &[Credit],
    rival: f64,
    context: RunContext,
) -> Result<Itinerary, RunError> {
    let (whole, mut by_class) =
        (itinerary(host, goal, Purpose::Count(credits), rival, context)?, Itinerary::default());
    if credits.is_empty() || whole.cost < quick_search(host) {
        return Ok(whole);
    }
    let classes = outputs(goal, credits);
    for Output { goal, credit } in &classes {
        let share = rival.min(whole.cost) / classes.len() as f64;
        let part = itinerary(host, goal, Purpose::Count(credit.as_slice()), share, context)?;
        by_class.cost += part.cost;
        by_class.effort = by_class.effort.max(part.effort);
        by_class.routes.extend(part.routes);
        if by_class.cost > whole.cost {
            return Ok(whole);
        }
    }
    Ok(by_class)
}

/// One of each class of `credits` under the symmetries, with the `goal` in which its ends are singled out. That has a match
/// for each match and each member of the class, so the one credit gets what the whole class would. Without any, it is the goal itself.
fn outputs(goal: &Goal, credits: &[Credit]) -> Vec<Output> {
    if credits.is_empty() {
        return vec![Output { goal: goal.clone(), credit: None }];
    }
    let (symmetries, mut open, mut classes) = (goal.labels().symmetries(), credits.to_vec(), Vec::new());
    while let Some(&credit) = open.first() {
        let (images, [u, v]) = (symmetries.images(credit.ends), credit.ends);
        let is_image =
            |[u, v]: [usize; 2]| images.contains(&[u, v]) || (!credit.is_ordered && images.contains(&[v, u]));
        open.retain(|other| other.column != credit.column || !is_image(other.ends));
        let goal = match !credit.is_ordered && images.contains(&[v, u]) {
            true => goal.clone().with_marked(&[u, v]),
            false => goal.clone().with_marked(&[u]).with_marked(&[v]),
        };
        classes.push(Output { goal, credit: Some(credit) });
    }
    classes
}
