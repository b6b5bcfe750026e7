//! Counting the matches of some patterns, in total or for each vertex and pair, by whichever is estimated to be
//! cheaper: a backtracking search or homomorphism counting. The engines in `count` call this.
//!
//! A *credit* names a pattern vertex or pair whose images get their own counts in a column of a table. A *shard* is one
//! of several separately run parts of a job. A *partial* is a shard whose result is only for `merge`, so it may be a
//! residue instead of a true count. Costs are modelled nanoseconds.

use super::credits::CreditTable;
use super::data_graph::DataGraph;
use super::homomorphisms::{Expansion, ExpansionOutcome, ExpansionOutput};
use super::planner::{PlanSet, SearchPurpose, plan_search};
use super::problem::MatchProblem;
use super::query_graph::QueryGraph;
use super::search::SearchJob;
use super::search_plan::SearchPlan;
use super::target::MatchTarget;
use crate::diagnostic::RunError;
use crate::graph::{Graph, Vertex};
use crate::numeric::Arithmetic;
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

/// The first round of planning can overestimate a search a thousandfold. So at most this much for each target is spent on planning
/// homomorphism counting before that estimate has been refined.
const FIRST_PLANNING_ALLOWANCE: f64 = 2e7;

/// Homomorphism counting is planned again if refining has raised the estimate of the search by this factor.
const RETRY_FACTOR: f64 = 2.0;

/// What the caller knows about the costs of the ways to count.
#[derive(Clone, Copy)]
pub struct CostLimits {
    /// The cost of the caller's best other method. It limits the time spent on planning.
    pub alternative: f64,
    /// Lower bounds on the costs of the search and of homomorphism counting, which override lower estimates. Infinity
    /// excludes the method.
    pub search_floor: f64,
    pub homomorphism_floor: f64,
}

impl CostLimits {
    /// There is no other method, and nothing is known about these two.
    pub const NONE: Self = Self { alternative: f64::INFINITY, search_floor: 0.0, homomorphism_floor: 0.0 };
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
    /// The estimated cost of the method that was not chosen, if it was planned to the end.
    pub rejected_cost: Option<f64>,
}

impl<'a> MatchCountPlan<'a> {
    /// Plans the count of each of the `targets`, of only the matches that include `containing` if that is given. If
    /// `credits` is not empty, it has a list for each target, and the plan is for their table.
    ///
    /// Matches are counted, so a graphlet that matches in several colourings counts several times. If `limits` exclude
    /// the search and homomorphism counting is not possible, the cost is infinite, and the plan must not be run.
    pub fn new(
        graph: &'a Graph,
        (targets, credits): (&[MatchTarget], &[Vec<Credit>]),
        containing: Option<Vertex>,
        limits: CostLimits,
        context: RunContext,
    ) -> Result<Self, RunError> {
        let CostLimits { alternative, search_floor, homomorphism_floor } = limits;
        let MatchProblem { mut data_graph, query_graphs } =
            MatchProblem::new(graph, targets, containing, context)?;

        // One round of planning separates the cheap searches from the expensive ones. A floor shows that such estimates
        // have been wrong, so then none is taken to be cheap.
        let mut cheap = Vec::new();
        let mut expensive = Vec::new();
        for (target, query_graph) in
            query_graphs.iter().filter(|(_, query_graph)| !query_graph.is_impossible())
        {
            let credits = credits.get(*target).map_or(&[][..], Vec::as_slice);
            let plans = match search_floor.is_finite() {
                true => best_search(&mut data_graph, query_graph, credits, 0.0, context)?,
                false => PlanSet::default(),
            };
            let is_cheap = search_floor == 0.0 && plans.cost < cheap_search_threshold(&data_graph);
            let group = if is_cheap { &mut cheap } else { &mut expensive };
            group.push(TargetSearch { target: *target, query_graph, credits, plans });
        }

        // Homomorphism counting is planned for all the expensive ones together. That work can be divided among shards only
        // if they report residues. Otherwise each shard does all of it, so it must beat one shard's part of the search.
        let shards = f64::from(context.shard.count);
        let may_divide = context.partial_arithmetic == Some(Arithmetic::Residues);
        let repetitions = if may_divide { 1.0 } else { shards };
        let (output_targets, outputs): (Vec<_>, Vec<_>) =
            expensive.iter().flat_map(TargetSearch::outputs).unzip();
        let plan_expansion = |data_graph: &mut DataGraph, searches: &[TargetSearch], planning_allowance| {
            let limit = total_cost(searches).max(search_floor).min(alternative) / repetitions;
            if homomorphism_floor >= limit {
                return Ok(ExpansionOutcome::NoGain);
            }
            Expansion::plan(data_graph, &outputs, limit, planning_allowance, context)
        };
        let first_allowance =
            if search_floor == 0.0 { FIRST_PLANNING_ALLOWANCE * targets.len() as f64 } else { f64::INFINITY };
        let mut outcome = plan_expansion(&mut data_graph, &expensive, first_allowance)?;
        if search_floor.is_finite() {
            let first_estimate = total_cost(&expensive);
            let rival_cost = match &outcome {
                ExpansionOutcome::Planned(expansion) => expansion.cost.max(homomorphism_floor) * repetitions,
                _ => f64::INFINITY,
            };
            refine_searches(&mut data_graph, &mut expensive, alternative.min(rival_cost), context)?;
            // Homomorphism counting gets a second chance if it was cut short, or lost to an estimate that proved too low.
            let deserves_retry = match outcome {
                ExpansionOutcome::Planned(_) => false,
                ExpansionOutcome::AllowanceSpent => first_allowance.is_finite(),
                ExpansionOutcome::NoGain => {
                    total_cost(&expensive).min(alternative) > RETRY_FACTOR * first_estimate
                }
            };
            if deserves_retry {
                outcome = plan_expansion(&mut data_graph, &expensive, f64::INFINITY)?;
            }
        }
        let mut expansion = match outcome {
            ExpansionOutcome::Planned(expansion) => Some(*expansion),
            ExpansionOutcome::NoGain | ExpansionOutcome::AllowanceSpent => None,
        };
        let undivided_cost =
            expansion.as_ref().map_or(f64::INFINITY, |expansion| expansion.cost.max(homomorphism_floor));
        let divided_cost = match &mut expansion {
            Some(expansion) if may_divide => expansion.restrict_to_shard(&data_graph, context.shard),
            _ => None,
        };
        let cost_on_all_shards = shards * divided_cost.unwrap_or(undivided_cost);

        let cheap_cost = total_cost(&cheap);
        let search_cost = (cheap_cost + total_cost(&expensive)).max(search_floor);
        // Partials do not repeat each other's homomorphism counts: the first does whatever cannot be divided.
        let homomorphism_cost = cheap_cost
            + if context.allows_whole_graph_methods() { undivided_cost } else { cost_on_all_shards };
        let (cost, rejected_cost) = if cheap_cost + cost_on_all_shards < search_cost {
            (homomorphism_cost, Some(search_cost))
        } else {
            cheap.extend(expensive);
            (search_cost, expansion.take().map(|_| homomorphism_cost))
        };
        let search_plans = cheap
            .into_iter()
            .flat_map(|search| search.plans.plans.into_iter().map(move |plan| (search.target, plan)));
        Ok(Self {
            target_count: targets.len(),
            search_plans: search_plans.collect(),
            data_graph,
            homomorphisms: expansion.map(|expansion| (output_targets, expansion)),
            are_homomorphisms_divided: divided_cost.is_some(),
            cost,
            rejected_cost,
        })
    }

    /// Whether homomorphism counting does any of the work. Targets that are cheap to search for are searched even then.
    pub fn uses_homomorphisms(&self) -> bool {
        self.homomorphisms.is_some()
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

    /// Runs the plan, and returns the table of credits sorted by endpoints and column. Fails if a
    /// count in it does not fit in 128 bits.
    pub fn credit_counts(mut self, context: RunContext) -> Result<Vec<CreditCount>, RunError> {
        // A table from homomorphism counting cannot be divided, so the first shard makes all of it.
        if context.shard.index > 0 {
            self.homomorphisms = None;
        }
        let (_, table) = self.run(context)?;
        let with_input_ids = |((endpoints, column), count): (([Vertex; 2], u32), u128)| {
            (endpoints.map(|vertex| self.data_graph.input_id(vertex)), column, count)
        };
        let mut rows = Vec::from_iter(table.entries().map(with_input_ids));
        rows.sort_unstable_by_key(|&(endpoints, column, _)| (endpoints, column));
        Ok(rows)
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
            totals.credit_table.merge_matches(&self.data_graph, &table)?;
            table = totals.credit_table;
        }
        Ok((counts, table))
    }
}

/// The search for one query graph, as far as it has been planned.
struct TargetSearch<'a> {
    /// The index of the target that the query graph was compiled from.
    target: usize,
    query_graph: &'a QueryGraph,
    credits: &'a [Credit],
    plans: PlanSet,
}

impl TargetSearch<'_> {
    /// Returns what homomorphism counting must compute in place of this search, each with the index of the target.
    fn outputs(&self) -> impl Iterator<Item = (usize, ExpansionOutput)> {
        split_by_credit_orbit(self.query_graph, self.credits).into_iter().map(|output| (self.target, output))
    }
}

fn total_cost(searches: &[TargetSearch]) -> f64 {
    // An empty `sum` would be -0.0, which `--stats` would print.
    searches.iter().fold(0.0, |sum, search| sum + search.plans.cost)
}

/// Plans each of the `searches` with more effort, where that is likely to pay off against its proportional part of
/// `alternative_cost`.
fn refine_searches(
    data_graph: &mut DataGraph,
    searches: &mut [TargetSearch],
    alternative_cost: f64,
    context: RunContext,
) -> Result<(), RunError> {
    let fraction = (alternative_cost / total_cost(searches)).min(1.0);
    for search in searches {
        let cost_to_beat = fraction * search.plans.cost;
        if search.plans.is_worth_refining(data_graph, cost_to_beat) {
            search.plans =
                best_search(data_graph, search.query_graph, search.credits, cost_to_beat, context)?;
        }
    }
    Ok(())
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
