//! Runs the dynamic program that counts homomorphisms: computes the tables of a [`TablePlan`] in dependency order,
//! and adds the final ones to the results. `expansion.rs` calls this once.
//!
//! A *table* holds a count for each vertex or adjacency entry (an edge from one endpoint) of the data graph. Each
//! result, or *output*, is a linear combination of *terms*, and each term is the table of one query graph's
//! homomorphisms. An output is one total, unless it has a *credit*, which requests a total for each vertex or pair.
//!
//! Tables are computed one at a time, by `table_builder.rs`. To save memory, each is freed after its last use.

use super::statistics::IndexedBy;
use super::table_builder::{build_table, credit_pairs};
use super::table_plan::{TableDefinition, TablePlan};
use super::table_store::{CountInteger, TableStore};
use super::totals::{OutputCoefficients, OutputTotals};
use super::weighted_query::TableId;
use crate::diagnostic::RunError;
use crate::matching::data_graph::DataGraph;
use crate::run::RunContext;

/// A table that is estimated to take fewer nanoseconds than this is computed on one thread.
const MIN_NS_FOR_THREADS: f64 = 3e5;

/// A term whose homomorphisms are counted by a table.
pub struct TabulatedTerm {
    pub table: TableId,
    pub coefficients: OutputCoefficients,
}

/// Computes the table of each of the `terms`, and adds it, times the term's coefficients, to `totals`. `N` must be wide
/// enough for the number of homomorphisms of any term.
///
/// If `context` is a shard, a separately run part of the job, only a [`TableDefinition::ShardPart`] is restricted to
/// the shard's vertices. Every other table is computed in full from its inputs.
pub fn evaluate_terms<N: CountInteger>(
    data_graph: &DataGraph,
    plan: &TablePlan,
    terms: &[TabulatedTerm],
    totals: &mut OutputTotals,
    context: RunContext,
) -> Result<(), RunError> {
    let mut order = Vec::new();
    // For each table, the number of its remaining uses as an input or as a term.
    let mut use_counts = vec![0; plan.table_count()];
    for term in terms {
        schedule(plan, term.table, &mut order, &mut use_counts);
    }
    let total_cost: f64 = order.iter().map(|&table| plan.planned(table).cost).sum();
    let mut cost_done = 0.0;
    let mut store = TableStore { data_graph, plan, tables: vec![Vec::<N>::new(); plan.table_count()] };

    for table in order {
        let planned = plan.planned(table);
        let terms_of_table = || terms.iter().filter(|term| term.table == table);
        // A shard's part is built like the whole table, but with the shard left in the context.
        let (built_as, context) = match *plan.definition(table) {
            TableDefinition::ShardPart { whole, .. } => (whole, context),
            _ => (table, context.unsharded()),
        };
        let threads = if planned.cost < MIN_NS_FOR_THREADS { 1 } else { context.threads };
        // Each table fills a stretch of the progress bar in proportion to its cost.
        let context = RunContext {
            threads,
            ..context.progress_slice(cost_done / total_cost, (cost_done + planned.cost) / total_cost)
        };
        cost_done += planned.cost;

        if let (Some(pass), IndexedBy::Pair) = (&planned.pass, planned.indexed_by) {
            // A table of pairs is too large to store, so its counts go straight to the totals.
            for term in terms_of_table() {
                credit_pairs(&store, pass, &term.coefficients, totals, context)?;
            }
        } else {
            store.tables[table as usize] = build_table(&store, built_as, context)?;
            for term in terms_of_table() {
                add_table(store.cells(table), &term.coefficients, totals);
            }
        }

        for used in planned.inputs.iter().copied().chain(terms_of_table().map(|_| table)) {
            use_counts[used as usize] -= 1;
            if use_counts[used as usize] == 0 {
                store.tables[used as usize] = Vec::new();
            }
        }
    }
    Ok(())
}

/// Records one use of `table`. On the first, appends the table to `order` after its inputs.
fn schedule(plan: &TablePlan, table: TableId, order: &mut Vec<TableId>, use_counts: &mut [usize]) {
    use_counts[table as usize] += 1;
    if use_counts[table as usize] == 1 {
        for &input in &plan.planned(table).inputs {
            schedule(plan, input, order, use_counts);
        }
        order.push(table);
    }
}

/// Adds a multiple of a table to each output in `coefficients`, modulo 2^128. An output with a credit is indexed like
/// the table and gets it cell by cell. Any other output gets the sum of the cells.
fn add_table<N: CountInteger>(cells: &[N], coefficients: &OutputCoefficients, totals: &mut OutputTotals) {
    for (&output, &coefficient) in coefficients {
        let add =
            |total: &mut u128, count: u128| *total = total.wrapping_add(coefficient.wrapping_mul(count));
        let output_totals = &mut totals.dense[output];
        match totals.credits[output] {
            None => add(&mut output_totals[0], cells.iter().map(|&count| count.into()).sum()),
            Some(_) => {
                output_totals.iter_mut().zip(cells).for_each(|(total, &count)| add(total, count.into()))
            }
        }
    }
}
