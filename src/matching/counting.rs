//! Counting the matches of some patterns, in total or for each vertex and pair, by whichever is estimated to be
//! cheaper: a backtracking search or homomorphism counting. The engines in `count` call this.
//!
//! A *credit* names a pattern vertex or pair whose images get their own counts in a column of a table. A *shard* is one
//! of several separately run parts of a job. A *partial* is a shard whose result is only for `merge`, so it may be a
//! residue instead of a true count. Costs are modelled nanoseconds.

use super::credits::Accounts;
use super::goal::Goal;
use super::homomorphisms::{Expansion, Output};
use super::host::Host;
use super::planner::{Itinerary, Purpose, itinerary};
use super::problem::MatchProblem;
use super::route::SearchPlan;
use super::search::Searches;
use super::target::Wanted;
use crate::diagnostic::RunError;
use crate::graph::{Graph, Vertex};
use crate::numeric::Arithmetic;
use crate::numeric::exact::SATURATED;
use crate::pattern::Credit;
use crate::run::RunContext;

/// `(endpoints, column, count)`: a count, never zero, for a pair of input vertices or for one vertex as `[v, v]`.
// RENAME Row -> CreditCount
pub type Row = ([Vertex; 2], u32, u128);

/// Returns the cost below which a search is simply run, without considering other methods.
fn cheap_search_threshold(data_graph: &Host) -> f64 {
    const FIXED_NS: f64 = 3e5;
    const NS_PER_ADJACENCY_ENTRY: f64 = 30.0;
    FIXED_NS + NS_PER_ADJACENCY_ENTRY * data_graph.edges().entry_count() as f64
}

/// A planned count of the matches of some targets, ready to run.
// RENAME Counting -> MatchCountPlan
pub struct Counting<'a> {
    data_graph: Host<'a>,
    target_count: usize,
    /// Each search plan, after the index of the target whose matches it counts.
    search_plans: Vec<(usize, SearchPlan)>,
    /// The plan for homomorphism counting, if it is used, after the target index of each of its outputs.
    homomorphisms: Option<(Vec<usize>, Expansion)>,
    /// Whether `homomorphisms` has been reduced to this partial's part of the work.
    are_homomorphisms_divided: bool,
    /// The estimated cost for all shards together.
    pub cost: f64,
}

impl<'a> Counting<'a> {
    /// Plans the count of each of the `targets`, of only the matches that include `containing` if that is given. If
    /// `credits` is not empty, it has a list for each target, and the plan is for their table.
    ///
    /// Matches are counted, so a graphlet that matches in several colourings counts several times. `alternative_cost`
    /// is the cost of the caller's best other method, and limits the time spent on planning.
    pub fn new(
        graph: &'a Graph,
        (targets, credits): (&[Wanted], &[Vec<Credit>]),
        containing: Option<Vertex>,
        alternative_cost: f64,
        context: RunContext,
    ) -> Result<Self, RunError> {
        let MatchProblem { mut data_graph, query_graphs } =
            MatchProblem::new(graph, targets, containing, context)?;
        let credits_of = |target: usize| credits.get(target).map_or(&[][..], Vec::as_slice);

        // One round of planning separates the cheap searches from the expensive ones.
        let mut cheap = Vec::new();
        let mut expensive = Vec::new();
        for (target, query_graph) in &query_graphs {
            let search = best_search(&mut data_graph, query_graph, credits_of(*target), 0.0, context)?;
            let group =
                if search.cost < cheap_search_threshold(&data_graph) { &mut cheap } else { &mut expensive };
            group.push((*target, query_graph, search));
        }
        let cost_of = |searches: &[(usize, &Goal, Itinerary)]| {
            searches.iter().map(|(.., search)| search.cost).sum::<f64>()
        };

        // Plan homomorphism counting for all the expensive ones together. That work can be divided among shards only if
        // they report residues. Otherwise each shard does all of it, so it must beat one shard's part of the search.
        let shards = f64::from(context.shard.count);
        let may_divide = context.partial == Some(Arithmetic::Residues);
        let (output_targets, outputs): (Vec<_>, Vec<_>) = expensive
            .iter()
            .flat_map(|&(target, query_graph, _)| {
                split_by_credit_orbit(query_graph, credits_of(target))
                    .into_iter()
                    .map(move |output| (target, output))
            })
            .unzip();
        let limit = cost_of(&expensive).min(alternative_cost) / if may_divide { 1.0 } else { shards };
        let mut expansion = Expansion::new(&mut data_graph, &outputs, limit, context)?;
        let undivided_cost = expansion.as_ref().map_or(f64::INFINITY, |expansion| expansion.cost);
        let divided_cost = match &mut expansion {
            Some(expansion) if may_divide => expansion.divide(&data_graph, context.shard),
            _ => None,
        };
        let cost_on_all_shards = shards * divided_cost.unwrap_or(undivided_cost);

        // Refine each expensive search against its proportional part of the best alternative.
        let fraction = (alternative_cost.min(cost_on_all_shards) / cost_of(&expensive)).min(1.0);
        for (target, query_graph, search) in &mut expensive {
            let cost_to_beat = fraction * search.cost;
            if search.is_worth_refining(cost_to_beat) {
                *search =
                    best_search(&mut data_graph, query_graph, credits_of(*target), cost_to_beat, context)?;
            }
        }

        let homomorphisms = expansion
            .filter(|_| cost_on_all_shards < cost_of(&expensive))
            .map(|expansion| (output_targets, expansion));
        // Partials do not repeat each other's homomorphism counts: the first does whatever cannot be divided.
        let homomorphism_cost = if context.sees_all() { undivided_cost } else { cost_on_all_shards };
        let cost =
            cost_of(&cheap) + if homomorphisms.is_some() { homomorphism_cost } else { cost_of(&expensive) };
        let mut searches = cheap;
        if homomorphisms.is_none() {
            searches.extend(expensive);
        }
        let search_plans = searches
            .into_iter()
            .flat_map(|(target, _, search)| search.routes.into_iter().map(move |plan| (target, plan)));
        Ok(Self {
            target_count: targets.len(),
            search_plans: search_plans.collect(),
            data_graph,
            homomorphisms,
            are_homomorphisms_divided: divided_cost.is_some(),
            cost,
        })
    }

    /// Plans the count of one target by homomorphism counting, whatever that costs.
    #[cfg(test)]
    pub fn by_homomorphisms(
        graph: &'a Graph,
        target: Wanted,
        credits: &[Credit],
        containing: Option<Vertex>,
    ) -> Self {
        const UNLIMITED_COST: f64 = 1e30;
        let MatchProblem { mut data_graph, query_graphs } =
            MatchProblem::new(graph, &[target], containing, RunContext::SERIAL).unwrap();
        let possible = query_graphs.iter().filter(|(_, query_graph)| !query_graph.is_impossible());
        let outputs =
            Vec::from_iter(possible.flat_map(|(_, query_graph)| split_by_credit_orbit(query_graph, credits)));
        let expansion =
            Expansion::new(&mut data_graph, &outputs, UNLIMITED_COST, RunContext::SERIAL).unwrap();
        assert!(expansion.is_some() || outputs.is_empty());
        Self {
            data_graph,
            target_count: 1,
            search_plans: Vec::new(),
            homomorphisms: expansion.map(|expansion| (vec![0; outputs.len()], expansion)),
            are_homomorphisms_divided: false,
            cost: 1.0,
        }
    }

    /// Reduces the homomorphism counting to the part that `shard` does as a partial.
    #[cfg(test)]
    pub fn divided(mut self, shard: crate::run::Shard) -> Self {
        if let Some((_, expansion)) = &mut self.homomorphisms {
            self.are_homomorphisms_divided = expansion.divide(&self.data_graph, shard).is_some();
        }
        self
    }

    /// Runs the plan, and returns the number of matches of each target. A count that is too large is `SATURATED`.
    pub fn counts(mut self, context: RunContext) -> Result<Vec<u128>, RunError> {
        // Among partials, only the first does the homomorphism counts that are not divided.
        if context.sees_all() && context.shard.index > 0 && !self.are_homomorphisms_divided {
            self.homomorphisms = None;
        }
        Ok(self.run(context)?.0)
    }

    /// Runs the plan, and returns the table of credits sorted by endpoints and column, or `None` if the number of
    /// matches does not fit in 128 bits.
    // RENAME rows -> credit_counts
    pub fn rows(mut self, context: RunContext) -> Result<Option<Vec<Row>>, RunError> {
        // A table from homomorphism counting cannot be divided, so the first shard makes all of it.
        if context.shard.index > 0 {
            self.homomorphisms = None;
        }
        let (counts, table) = self.run(context)?;
        let with_input_ids = |((endpoints, column), count): (([Vertex; 2], u32), u128)| {
            (endpoints.map(|vertex| self.data_graph.input_id(vertex)), column, count)
        };
        let mut rows = Vec::from_iter(table.rows().map(with_input_ids));
        rows.sort_unstable_by_key(|&(endpoints, column, _)| (endpoints, column));
        Ok((counts.into_iter().fold(0, u128::saturating_add) < SATURATED).then_some(rows))
    }

    /// Runs the homomorphism counting and then the searches. Returns the count of each target and the table of credits.
    fn run(&mut self, context: RunContext) -> Result<(Vec<u128>, Accounts), RunError> {
        let mut counts = vec![0u128; self.target_count];
        let mut table = Accounts::default();
        let mut add = |target: usize, count: u128| counts[target] = counts[target].saturating_add(count);
        // The fraction of the progress bar that homomorphism counting fills.
        let progress_split =
            self.homomorphisms.as_ref().map_or(0.0, |(_, expansion)| expansion.cost / self.cost);
        if let Some((output_targets, expansion)) = self.homomorphisms.take() {
            let step_context = if self.are_homomorphisms_divided { context } else { context.undivided() };
            // A shard that is not a partial computes the whole total, and reports an even part of it.
            let reported_part =
                |total: u128| if context.sees_all() { total } else { context.shard.part_of(total) };
            let totals;
            (totals, table) = expansion.add_up(&self.data_graph, step_context.part(0.0, progress_split))?;
            output_targets
                .into_iter()
                .zip(totals)
                .for_each(|(target, total)| add(target, reported_part(total)));
        }
        if progress_split == 0.0 || !self.search_plans.is_empty() {
            context.announce("matching");
            let (plan_targets, plans): (Vec<_>, _) = self.search_plans.drain(..).unzip();
            let step_context = context.part(progress_split, 1.0);
            let mut totals = Searches::new(&self.data_graph, plans, step_context)?.count(&self.data_graph)?;
            plan_targets.into_iter().zip(totals.counts).for_each(|(target, count)| add(target, count));
            totals.accounts.absorb(&self.data_graph, &table)?;
            table = totals.accounts;
        }
        Ok((counts, table))
    }
}

/// Returns the cheaper of one search that gives all `credits`, and a separate search for each orbit of credits. A
/// credited vertex must be enumerated, so the separate searches can count more vertices by formula.
fn best_search(
    data_graph: &mut Host,
    query_graph: &Goal,
    credits: &[Credit],
    alternative_cost: f64,
    context: RunContext,
) -> Result<Itinerary, RunError> {
    let combined = itinerary(data_graph, query_graph, Purpose::Count(credits), alternative_cost, context)?;
    if credits.is_empty() || combined.cost < cheap_search_threshold(data_graph) {
        return Ok(combined);
    }
    let orbits = split_by_credit_orbit(query_graph, credits);
    let mut separate = Itinerary::default();
    for orbit in &orbits {
        let cost_to_beat = alternative_cost.min(combined.cost) / orbits.len() as f64;
        let purpose = Purpose::Count(orbit.credit.as_slice());
        let search = itinerary(data_graph, &orbit.goal, purpose, cost_to_beat, context)?;
        separate.cost += search.cost;
        separate.effort = separate.effort.max(search.effort);
        separate.routes.extend(search.routes);
        if separate.cost > combined.cost {
            return Ok(combined);
        }
    }
    Ok(separate)
}

/// Returns one credit from each orbit of `credits` under the automorphisms of `query_graph`, each with a copy of the
/// query graph in which its endpoints are distinguished. Without credits, returns just the query graph.
///
/// The copy has one match for each original match and each credit of the orbit, so its single credit adds up to the
/// same table as the whole orbit.
fn split_by_credit_orbit(query_graph: &Goal, credits: &[Credit]) -> Vec<Output> {
    if credits.is_empty() {
        return vec![Output { goal: query_graph.clone(), credit: None }];
    }
    let automorphisms = query_graph.labels().symmetries();
    let mut remaining = credits.to_vec();
    let mut outputs = Vec::new();
    while let Some(&credit) = remaining.first() {
        let orbit = automorphisms.images(credit.ends);
        let is_in_orbit =
            |[u, v]: [usize; 2]| orbit.contains(&[u, v]) || (!credit.is_ordered && orbit.contains(&[v, u]));
        remaining.retain(|other| other.column != credit.column || !is_in_orbit(other.ends));
        // The endpoints of an unordered pair share one tag if an automorphism swaps them, so that it counts once.
        let [u, v] = credit.ends;
        let distinguished = match !credit.is_ordered && orbit.contains(&[v, u]) {
            true => query_graph.clone().with_marked(&[u, v]),
            false => query_graph.clone().with_marked(&[u]).with_marked(&[v]),
        };
        outputs.push(Output { goal: distinguished, credit: Some(credit) });
    }
    outputs
}
