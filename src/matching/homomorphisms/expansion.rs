//! Expands the number of matches of some query graphs (compiled patterns) into a linear combination of counts that are
//! cheaper to compute, and evaluates it. This is the entry point of homomorphism counting, for `matching/counting.rs`.
//!
//! The matches of a query graph are its embeddings (injective homomorphisms) divided by its automorphisms.
//! Inclusion-exclusion first rewrites those as the embeddings of *terms*, which are query graphs that forbid no edge.
//! For each term T, Möbius inversion then gives
//!
//! ```text
//! emb(T) = hom(T) + Q(T)      Q(T) is a linear combination of hom(T'), for the smaller quotients T' of T
//! ```
//!
//! Terms are processed from the largest down, so the coefficients of a term are final when its turn comes. If
//! `a * emb(T) + b * hom(T)` is needed, then the cheaper of two equal forms is planned:
//!
//! ```text
//! (a + b) * hom(T) + a * Q(T)      hom(T) by dynamic programming, as a table of counts
//! (a + b) * emb(T) - b * Q(T)      emb(T) by a backtracking search, which suits dense terms
//! ```
//!
//! The multiple of Q(T) is passed on to the quotients. A *quotient* merges some non-adjacent vertices of T. All query
//! graphs share one set of terms, in a nearly canonical numbering, so a common term is almost always counted once.
//! Costs are modelled nanoseconds. The number of terms grows exponentially, so the planning is charged a cost too, and
//! gives up when that becomes too large.

use foldhash::fast::RandomState;
use indexmap::IndexMap;

use super::evaluation::{TabulatedTerm, evaluate_terms};
use super::sharding::shard_part;
use super::table_plan::TablePlan;
use super::term::{ExpansionTerm, forbidden_pairs};
use super::totals::{OutputCoefficients, OutputTotals, distinguished_vertices};
use crate::diagnostic::RunError;
use crate::graph::Vertex;
use crate::matching::credits::CreditTable;
use crate::matching::data_graph::DataGraph;
use crate::matching::planner::{PlanSet, SearchPurpose, plan_search};
use crate::matching::query_graph::QueryGraph;
use crate::matching::search::SearchJob;
use crate::numeric::Arithmetic;
use crate::pattern::Credit;
use crate::run::{RunContext, Shard};

/// The cost of creating a term in its standard numbering.
const TERM_CREATION_NS: f64 = 3e3;
/// The cost of planning the tables of a term.
const TABLE_PLANNING_NS: f64 = 2e4;
/// The fixed cost of planning and starting a search.
const SEARCH_STARTUP_NS: f64 = 2e5;

/// All planning may cost this fraction of the best alternative method.
const PLANNING_FRACTION: f64 = 0.3;
/// Inclusion-exclusion may cost only this fraction of the best alternative, because it runs before anything is known
/// about the gain.
const INCLUSION_EXCLUSION_FRACTION: f64 = 0.05;

/// No search is planned for a term whose tables cost at most the plan so far divided by this.
const NEGLIGIBLE_COST_RATIO: f64 = 50.0;

/// The maximum number of terms that one query graph or one term may expand into.
const MAX_TERMS: usize = 1 << 18;

/// A query graph whose matches are to be counted.
pub struct ExpansionOutput {
    pub query_graph: QueryGraph,
    /// `None` for one total. A credit names one or two query vertices, the *distinguished* ones, and requests a
    /// separate count for each of their images.
    pub credit: Option<Credit>,
}

/// The coefficients with which a term is needed: `a` and `b` in the module comment.
#[derive(Default)]
struct TermCoefficients {
    embeddings: OutputCoefficients,
    homomorphisms: OutputCoefficients,
}

/// A term whose embeddings are counted by a search.
struct SearchedTerm {
    search: PlanSet,
    /// The search counts matches, each of which stands for this many embeddings.
    automorphism_count: u128,
    coefficients: OutputCoefficients,
}

/// A plan that counts the matches of some outputs as linear combinations of terms.
pub struct Expansion {
    /// The credit of each output.
    credits: Vec<Option<Credit>>,
    /// The number of vertices of the largest output. All coefficients are scaled by its factorial, so that dividing
    /// them by a number of automorphisms leaves an integer.
    max_query_size: usize,
    /// An upper bound on the number of homomorphisms of any term.
    max_homomorphisms: u128,
    table_plan: TablePlan,
    tabulated_terms: Vec<TabulatedTerm>,
    searched_terms: Vec<SearchedTerm>,
    /// The estimated cost of evaluating the whole plan.
    pub cost: f64,
    /// The estimated cost of the planning so far.
    planning_cost: f64,
}

/// The result of [`Expansion::plan`].
pub enum ExpansionOutcome {
    Planned(Box<Expansion>),
    /// There are no outputs, a total might not fit in 128 bits, or the plan or its planning would cost too much in view of
    /// the alternative.
    NoGain,
    /// The planning was cut short by its allowance, and might succeed with a larger one.
    AllowanceSpent,
}

impl Expansion {
    /// Plans the count of `outputs`, whose query graphs must be connected.
    ///
    /// `alternative_cost` is the cost of the best other method. The planning may cost a fraction of it, but no more than
    /// `planning_allowance`.
    pub fn plan(
        data_graph: &mut DataGraph,
        outputs: &[ExpansionOutput],
        alternative_cost: f64,
        planning_allowance: f64,
        context: RunContext,
    ) -> Result<ExpansionOutcome, RunError> {
        let planning_cost =
            outputs.iter().map(|output| inclusion_exclusion_cost(&output.query_graph)).sum::<f64>();
        if outputs.is_empty()
            || planning_cost + TABLE_PLANNING_NS >= INCLUSION_EXCLUSION_FRACTION * alternative_cost
        {
            return Ok(ExpansionOutcome::NoGain);
        }
        if planning_cost > planning_allowance {
            return Ok(ExpansionOutcome::AllowanceSpent);
        }
        let max_planning_cost = planning_allowance.min(PLANNING_FRACTION * alternative_cost);
        let max_query_size = outputs.iter().map(|output| output.query_graph.size()).max().unwrap_or(0);
        let scale: u128 = (1..=max_query_size as u128).product();
        // No connected graph has more homomorphisms than the star of its size, and each output adds a match to a
        // total at most once.
        let max_homomorphisms = star_homomorphisms(data_graph, max_query_size);
        let max_total =
            max_homomorphisms.checked_mul(scale).and_then(|scaled| scaled.checked_mul(outputs.len() as u128));
        if max_total.is_none() {
            return Ok(ExpansionOutcome::NoGain);
        }

        // `pending[n]` holds the terms of n vertices that are still to be planned.
        let mut pending: Vec<IndexMap<ExpansionTerm, TermCoefficients, RandomState>> =
            (0..=max_query_size).map(|_| IndexMap::default()).collect();
        for (index, output) in outputs.iter().enumerate() {
            context.check_cancelled()?;
            let query_graph = &output.query_graph;
            let automorphism_count = query_graph.label_matrix().automorphisms().count();
            let coefficients = OutputCoefficients::from([(index, scale / automorphism_count)]);
            let distinguished = distinguished_vertices(&output.credit);
            for (term, sign) in ExpansionTerm::expand_forbidden_edges(query_graph, distinguished, data_graph)
            {
                let needed = pending[query_graph.size()].entry(term).or_default();
                add_multiple(&mut needed.embeddings, &coefficients, sign);
            }
        }

        let mut expansion = Self {
            credits: outputs.iter().map(|output| output.credit).collect(),
            max_query_size,
            max_homomorphisms,
            table_plan: TablePlan::new(data_graph),
            tabulated_terms: Vec::new(),
            searched_terms: Vec::new(),
            cost: 0.0,
            planning_cost,
        };
        while let Some(largest_terms) = pending.pop() {
            for (term, needed) in largest_terms {
                context.check_cancelled()?;
                let (passed_on, sign) =
                    expansion.plan_term(data_graph, &term, needed, alternative_cost, context)?;

                let planning_budget = max_planning_cost - expansion.planning_cost;
                let max_partitions = ((planning_budget / TERM_CREATION_NS) as usize).min(MAX_TERMS);
                let quotients = if passed_on.is_empty() {
                    Some(Vec::new())
                } else {
                    term.proper_quotients(max_partitions, data_graph)
                };
                if expansion.cost >= alternative_cost {
                    return Ok(ExpansionOutcome::NoGain);
                }
                let Some(quotients) = quotients else {
                    let is_allowance_spent = max_planning_cost == planning_allowance;
                    return Ok(if is_allowance_spent {
                        ExpansionOutcome::AllowanceSpent
                    } else {
                        ExpansionOutcome::NoGain
                    });
                };
                expansion.planning_cost += TABLE_PLANNING_NS + TERM_CREATION_NS * quotients.len() as f64;

                for (quotient, factor) in combine_equal_terms(quotients) {
                    let needed = pending[quotient.query_graph.size()].entry(quotient).or_default();
                    add_multiple(&mut needed.homomorphisms, &passed_on, sign * factor);
                }
            }
        }
        Ok(ExpansionOutcome::Planned(Box::new(expansion)))
    }

    /// Adds `term` to the plan, as a table or as a search. Returns the multiple of Q(T) that is left to its quotients:
    /// `(a, 1)` or `(b, -1)` in the notation of the module comment, without any coefficients of zero.
    fn plan_term(
        &mut self,
        data_graph: &mut DataGraph,
        term: &ExpansionTerm,
        TermCoefficients { mut embeddings, mut homomorphisms }: TermCoefficients,
        alternative_cost: f64,
        context: RunContext,
    ) -> Result<(OutputCoefficients, i128), RunError> {
        let mut combined = homomorphisms.clone();
        add_multiple(&mut combined, &embeddings, 1);
        for coefficients in [&mut combined, &mut embeddings, &mut homomorphisms] {
            coefficients.retain(|_, coefficient| *coefficient != 0);
        }
        if combined.is_empty() {
            // With a + b = 0, the term itself need not be counted.
            return Ok((embeddings, 1));
        }

        let table = self.table_plan.term_table(term, data_graph);
        // This cost is infinite if the term is too dense for tables.
        let table_cost = self.table_plan.marginal_cost(table);
        if table_cost > SEARCH_STARTUP_NS.max(self.cost / NEGLIGIBLE_COST_RATIO) {
            let cost_to_beat = table_cost.min(alternative_cost - self.cost);
            let (search, query_graph) = plan_term_search(data_graph, term, cost_to_beat, context)?;
            self.planning_cost += search.planning_cost;
            if search.cost + SEARCH_STARTUP_NS < table_cost {
                self.cost += search.cost + SEARCH_STARTUP_NS;
                let automorphism_count = query_graph.label_matrix().automorphisms().count();
                self.searched_terms.push(SearchedTerm { search, automorphism_count, coefficients: combined });
                return Ok((homomorphisms, -1));
            }
        }
        // Adding the table to an output is charged once for each distinguished vertex, so a plain total is free.
        let additions = term.distinguished_count * combined.len();
        self.cost += table_cost + self.table_plan.accumulation_cost(table, additions);
        self.table_plan.commit(table);
        self.tabulated_terms.push(TabulatedTerm { table, coefficients: combined });
        Ok((embeddings, 1))
    }

    /// Reduces the plan to the work of one `shard`, a separately run part of the job. The shard's totals are then not
    /// true counts, and must be reported as residues modulo a prime, which add up over all shards.
    ///
    /// Returns the estimated cost of one shard. Returns `None`, and keeps the whole plan, if an output has a credit, if
    /// a total might overflow, or if a shard would cost more than the whole.
    pub fn restrict_to_shard(&mut self, data_graph: &DataGraph, shard: Shard) -> Option<f64> {
        // A shard's total may be negative, so it must fit in an `i128`. This bound leaves one bit to spare.
        let max_magnitude = 2f64.powi(126);
        let tabulated = self.tabulated_terms.iter().map(|term| &term.coefficients);
        let searched = self.searched_terms.iter().map(|term| &term.coefficients);
        let coefficients = tabulated.chain(searched).flat_map(OutputCoefficients::values);
        let magnitude_sum: f64 =
            coefficients.map(|coefficient| (coefficient.cast_signed() as f64).abs()).sum();
        if magnitude_sum * self.max_homomorphisms as f64 > max_magnitude
            || self.credits.iter().any(Option::is_some)
        {
            return None;
        }

        let wholes = Vec::from_iter(self.tabulated_terms.iter().map(|term| term.table));
        let parts = Vec::from_iter(
            wholes.iter().map(|&whole| shard_part(&mut self.table_plan, whole, shard.count, data_graph)),
        );
        // A search divides itself among the shards when it runs.
        let search_cost: f64 = self.searched_terms.iter().map(|term| term.search.cost).sum();
        // A table's parts add up to the whole over all shards. `None` means that the table cannot be divided.
        let shard_tables = parts.iter().zip(&wholes).map(|(part, &whole)| part.unwrap_or(whole));
        let shard_cost =
            self.table_plan.total_cost(shard_tables.collect()) + search_cost / f64::from(shard.count);
        if shard_cost > self.table_plan.total_cost(wholes) + search_cost {
            return None;
        }

        let all_terms = std::mem::take(&mut self.tabulated_terms);
        for (index, (term, part)) in (0..).zip(all_terms.into_iter().zip(parts)) {
            match part {
                Some(table) => self.tabulated_terms.push(TabulatedTerm { table, ..term }),
                // The terms that cannot be divided are assigned whole to the shards in turn.
                None if shard.owns(index) => self.tabulated_terms.push(term),
                None => {}
            }
        }
        Some(shard_cost)
    }

    /// Runs the plan. Returns the count of each output, with 0 for those that have a credit, and one table with the
    /// counts of all credits.
    ///
    /// `context` must be undivided, unless [`Self::restrict_to_shard`] has succeeded for its shard.
    pub fn evaluate(
        self,
        data_graph: &DataGraph,
        context: RunContext,
    ) -> Result<(Vec<u128>, CreditTable), RunError> {
        let mut totals = OutputTotals::new(data_graph, &self.credits)?;
        // Each step fills a stretch of the progress bar in proportion to its cost.
        let mut cost_done = 0.0;
        for term in self.searched_terms {
            context.record_method("matching");
            let step_context =
                context.progress_slice(cost_done / self.cost, (cost_done + term.search.cost) / self.cost);
            cost_done += term.search.cost;
            term.add_to(&mut totals, data_graph, step_context)?;
        }
        if !self.tabulated_terms.is_empty() {
            context.record_method("sums");
            let step_context = context.progress_slice(cost_done / self.cost, 1.0);
            let evaluate_tables = if self.max_homomorphisms > u64::MAX.into() {
                evaluate_terms::<u128>
            } else {
                evaluate_terms::<u64>
            };
            evaluate_tables(data_graph, &self.table_plan, &self.tabulated_terms, &mut totals, step_context)?;
        }
        totals.finish(self.max_query_size, context.partial_arithmetic.unwrap_or(Arithmetic::Exact))
    }
}

impl SearchedTerm {
    /// Runs the search, and adds the term's embeddings, times its coefficients, to `totals`.
    fn add_to(
        self,
        totals: &mut OutputTotals,
        data_graph: &DataGraph,
        context: RunContext,
    ) -> Result<(), RunError> {
        let mut job = SearchJob::new(data_graph, self.search.plans, context)?;
        job.shows_matches_in_progress = false;
        let matches = job.count(data_graph)?;
        for (output, coefficient) in self.coefficients {
            let per_match = coefficient.wrapping_mul(self.automorphism_count);
            if totals.credits[output].is_none() {
                totals.add(output, [0; 2], per_match.wrapping_mul(matches.counts.iter().sum()));
            } else {
                for ((endpoints, _column), count) in matches.credit_table.entries() {
                    totals.add(output, endpoints, per_match.wrapping_mul(count));
                }
            }
        }
        Ok(())
    }
}

/// Plans a search that counts the matches of `term` for each image of its distinguished vertices. Also returns the
/// query graph of that search, whose automorphisms fix those vertices.
fn plan_term_search(
    data_graph: &mut DataGraph,
    term: &ExpansionTerm,
    cost_to_beat: f64,
    context: RunContext,
) -> Result<(PlanSet, QueryGraph), RunError> {
    let mut query_graph = term.query_graph.clone();
    for vertex in 0..term.distinguished_count {
        query_graph = query_graph.with_distinguished(&[vertex]);
    }
    let last_distinguished = term.distinguished_count.checked_sub(1);
    let credit = last_distinguished.map(|last| Credit { endpoints: [0, last], column: 0, is_ordered: true });
    let search = plan_search(
        data_graph,
        &query_graph,
        SearchPurpose::Count(credit.as_slice()),
        cost_to_beat,
        context,
    )?;
    Ok((search, query_graph))
}

/// Returns the cost of creating a term for each subset of the forbidden pairs, or infinity if those are too many.
fn inclusion_exclusion_cost(query_graph: &QueryGraph) -> f64 {
    let term_count = 1u64 << forbidden_pairs(query_graph).len().min(u64::BITS as usize - 1);
    if term_count > MAX_TERMS as u64 { f64::INFINITY } else { TERM_CREATION_NS * term_count as f64 }
}

/// Adds up the factors of equal terms, and keeps the terms in the order of their first occurrence.
fn combine_equal_terms(terms: Vec<(ExpansionTerm, i128)>) -> IndexMap<ExpansionTerm, i128, RandomState> {
    let mut combined = IndexMap::default();
    for (term, factor) in terms {
        *combined.entry(term).or_default() += factor;
    }
    combined
}

/// Adds `factor * addend` to `sum`, modulo 2^128.
fn add_multiple(sum: &mut OutputCoefficients, addend: &OutputCoefficients, factor: i128) {
    for (&output, &coefficient) in addend {
        let total = sum.entry(output).or_default();
        *total = total.wrapping_add(coefficient.wrapping_mul(factor as u128));
    }
}

/// Returns the number of homomorphisms of the star with `size` vertices, saturating. `size` must be positive.
fn star_homomorphisms(data_graph: &DataGraph, size: usize) -> u128 {
    let vertices = 0..data_graph.vertex_count() as Vertex;
    let degrees = vertices.map(|vertex| data_graph.edges().entry_range(vertex).len() as u128);
    degrees.map(|degree| degree.saturating_pow(size as u32 - 1)).fold(0, u128::saturating_add)
}
