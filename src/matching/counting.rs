//! Counting the matches of some patterns, in total or for each vertex and pair, by whichever is estimated to be
//! cheaper: a backtracking search or homomorphism counting. The engines in `count` call this.
//!
//! A *credit* names a pattern vertex or pair whose images get their own counts in a column of a table. A *shard* is one
//! of several separately run parts of a job. A *partial* is a shard whose result is only for `merge`, so it may be a
//! residue instead of a true count. Costs are modelled nanoseconds.

use super::credits::CreditTable;
use super::data_graph::DataGraph;
use super::homomorphisms::{Expansion, ExpansionOutput};
use super::planner::{PlanSet, SearchPurpose, plan_search};
use super::problem::MatchProblem;
use super::query_graph::QueryGraph;
use super::search::SearchJob;
use super::search_plan::SearchPlan;
use super::target::MatchTarget;
use crate::diagnostic::RunError;
use crate::graph::{Graph, Vertex};
use crate::numeric::Arithmetic;
use crate::numeric::exact::SATURATED;
use crate::pattern::Credit;
use crate::run::RunContext;

/// `(endpoints, column, count)`: a count, never zero, for a pair of input vertices or for one vertex as `[v, v]`.
pub type CreditCount = ([Vertex; 2], u32, u128);

/// Returns the cost below which a search is simply run, without considering other methods.
fn cheap_search_threshold(data_graph: &DataGraph) -> f64 {
    const FIXED_NS: f64 = 3e5;
    const NS_PER_ADJACENCY_ENTRY: f64 = 30.0;
    FIXED_NS + NS_PER_ADJACENCY_ENTRY * data_graph.edges().entry_count() as f64
}

/// A planned count of the matches of some targets, ready to run.
pub struct MatchCountPlan<'a> {
    data_graph: DataGraph<'a>,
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

impl<'a> MatchCountPlan<'a> {
    /// Plans the count of each of the `targets`, of only the matches that include `containing` if that is given. If
    /// `credits` is not empty, it has a list for each target, and the plan is for their table.
    ///
    /// Matches are counted, so a graphlet that matches in several colourings counts several times. `alternative_cost`
    /// is the cost of the caller's best other method, and limits the time spent on planning.
    pub fn new(
        graph: &'a Graph,
        (targets, credits): (&[MatchTarget], &[Vec<Credit>]),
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
        let cost_of = |searches: &[(usize, &QueryGraph, PlanSet)]| {
            searches.iter().map(|(.., search)| search.cost).sum::<f64>()
        };

        // Plan homomorphism counting for all the expensive ones together. That work can be divided among shards only if
        // they report residues. Otherwise each shard does all of it, so it must beat one shard's part of the search.
        let shards = f64::from(context.shard.count);
        let may_divide = context.partial_arithmetic == Some(Arithmetic::Residues);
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
            Some(expansion) if may_divide => expansion.restrict_to_shard(&data_graph, context.shard),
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
        let homomorphism_cost =
            if context.allows_whole_graph_methods() { undivided_cost } else { cost_on_all_shards };
        let cost =
            cost_of(&cheap) + if homomorphisms.is_some() { homomorphism_cost } else { cost_of(&expensive) };
        let mut searches = cheap;
        if homomorphisms.is_none() {
            searches.extend(expensive);
        }
        let search_plans = searches
            .into_iter()
            .flat_map(|(target, _, search)| search.plans.into_iter().map(move |plan| (target, plan)));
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
        target: MatchTarget,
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
            self.are_homomorphisms_divided = expansion.restrict_to_shard(&self.data_graph, shard).is_some();
        }
        self
    }

    /// Runs the plan, and returns the number of matches of each target. A count that is too large is `SATURATED`.
    pub fn counts(mut self, context: RunContext) -> Result<Vec<u128>, RunError> {
        // Among partials, only the first does the homomorphism counts that are not divided.
        if context.allows_whole_graph_methods() && context.shard.index > 0 && !self.are_homomorphisms_divided
        {
            self.homomorphisms = None;
        }
        Ok(self.run(context)?.0)
    }

    /// Runs the plan, and returns the table of credits sorted by endpoints and column, or `None` if the number of
    /// matches does not fit in 128 bits.
    pub fn credit_counts(mut self, context: RunContext) -> Result<Option<Vec<CreditCount>>, RunError> {
        // A table from homomorphism counting cannot be divided, so the first shard makes all of it.
        if context.shard.index > 0 {
            self.homomorphisms = None;
        }
        let (counts, table) = self.run(context)?;
        let with_input_ids = |((endpoints, column), count): (([Vertex; 2], u32), u128)| {
            (endpoints.map(|vertex| self.data_graph.input_id(vertex)), column, count)
        };
        let mut rows = Vec::from_iter(table.entries().map(with_input_ids));
        rows.sort_unstable_by_key(|&(endpoints, column, _)| (endpoints, column));
        Ok((counts.into_iter().fold(0, u128::saturating_add) < SATURATED).then_some(rows))
    }

    /// Runs the homomorphism counting and then the searches. Returns the count of each target and the table of credits.
    fn run(&mut self, context: RunContext) -> Result<(Vec<u128>, CreditTable), RunError> {
        let mut counts = vec![0u128; self.target_count];
        let mut table = CreditTable::default();
        let mut add = |target: usize, count: u128| counts[target] = counts[target].saturating_add(count);
        // The fraction of the progress bar that homomorphism counting fills.
        let progress_split =
            self.homomorphisms.as_ref().map_or(0.0, |(_, expansion)| expansion.cost / self.cost);
        if let Some((output_targets, expansion)) = self.homomorphisms.take() {
            let step_context = if self.are_homomorphisms_divided { context } else { context.unsharded() };
            // A shard that is not a partial computes the whole total, and reports an even part of it.
            let reported_part = |total: u128| {
                if context.allows_whole_graph_methods() { total } else { context.shard.owned_count(total) }
            };
            let totals;
            (totals, table) =
                expansion.evaluate(&self.data_graph, step_context.progress_slice(0.0, progress_split))?;
            output_targets
                .into_iter()
                .zip(totals)
                .for_each(|(target, total)| add(target, reported_part(total)));
        }
        if progress_split == 0.0 || !self.search_plans.is_empty() {
            context.record_method("matching");
            let (plan_targets, plans): (Vec<_>, _) = self.search_plans.drain(..).unzip();
            let step_context = context.progress_slice(progress_split, 1.0);
            let mut totals =
                SearchJob::new(&self.data_graph, plans, step_context)?.count(&self.data_graph)?;
            plan_targets.into_iter().zip(totals.counts).for_each(|(target, count)| add(target, count));
            totals.credit_table.merge(&self.data_graph, &table)?;
            table = totals.credit_table;
        }
        Ok((counts, table))
    }
}

/// Returns the cheaper of one search that gives all `credits`, and a separate search for each orbit of credits. A
/// credited vertex must be enumerated, so the separate searches can count more vertices by formula.
fn best_search(
    data_graph: &mut DataGraph,
    query_graph: &QueryGraph,
    credits: &[Credit],
    alternative_cost: f64,
    context: RunContext,
) -> Result<PlanSet, RunError> {
    let combined =
        plan_search(data_graph, query_graph, SearchPurpose::Count(credits), alternative_cost, context)?;
    if credits.is_empty() || combined.cost < cheap_search_threshold(data_graph) {
        return Ok(combined);
    }
    let orbits = split_by_credit_orbit(query_graph, credits);
    let mut separate = PlanSet::default();
    for orbit in &orbits {
        let cost_to_beat = alternative_cost.min(combined.cost) / orbits.len() as f64;
        let purpose = SearchPurpose::Count(orbit.credit.as_slice());
        let search = plan_search(data_graph, &orbit.query_graph, purpose, cost_to_beat, context)?;
        separate.cost += search.cost;
        separate.planning_cost = separate.planning_cost.max(search.planning_cost);
        separate.plans.extend(search.plans);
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
fn split_by_credit_orbit(query_graph: &QueryGraph, credits: &[Credit]) -> Vec<ExpansionOutput> {
    if credits.is_empty() {
        return vec![ExpansionOutput { query_graph: query_graph.clone(), credit: None }];
    }
    let automorphisms = query_graph.label_matrix().automorphisms();
    let mut remaining = credits.to_vec();
    let mut outputs = Vec::new();
    while let Some(&credit) = remaining.first() {
        let orbit = automorphisms.orbit_of_pair(credit.endpoints);
        let is_in_orbit =
            |[u, v]: [usize; 2]| orbit.contains(&[u, v]) || (!credit.is_ordered && orbit.contains(&[v, u]));
        remaining.retain(|other| other.column != credit.column || !is_in_orbit(other.endpoints));
        // The endpoints of an unordered pair share one tag if an automorphism swaps them, so that it counts once.
        let [u, v] = credit.endpoints;
        let distinguished = match !credit.is_ordered && orbit.contains(&[v, u]) {
            true => query_graph.clone().with_distinguished(&[u, v]),
            false => query_graph.clone().with_distinguished(&[u]).with_distinguished(&[v]),
        };
        outputs.push(ExpansionOutput { query_graph: distinguished, credit: Some(credit) });
    }
    outputs
}
