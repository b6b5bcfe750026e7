//! Accumulates the linear combinations that `expansion.rs` derives, and turns them into numbers of matches.
//!
//! An *output* is a query graph whose matches are to be counted. It may have a *credit*, which names one or two of its
//! vertices, the *distinguished* ones: the output then has a separate count for each image of those. A *term* is a
//! count of homomorphisms or embeddings, and is added to each output with a coefficient.
//!
//! Coefficients may be negative, so all arithmetic wraps modulo 2^128, and a total is meaningful only once every term
//! has been added. To keep the coefficients integral, they are all scaled by the factorial of the size of the largest
//! query graph, which [`OutputTotals::finish`] divides out.

use std::collections::BTreeMap;

use crate::diagnostic::RunError;
use crate::graph::Vertex;
use crate::matching::credits::{CREDIT_TABLE_NAME, CreditTable};
use crate::matching::data_graph::DataGraph;
use crate::memory::require_memory;
use crate::numeric::Arithmetic;
use crate::pattern::Credit;

/// The coefficient of one term in each output, by the output's index. A negative one is in two's complement.
pub type OutputCoefficients = BTreeMap<usize, u128>;

/// Returns the distinct query vertices that `credit` names: none, one or two.
pub fn distinguished_vertices(credit: &Option<Credit>) -> &[usize] {
    match credit {
        None => &[],
        Some(Credit { endpoints: ends, .. }) if ends[0] == ends[1] => &ends[..1],
        Some(Credit { endpoints: ends, .. }) => ends,
    }
}

/// The running totals of all outputs.
pub struct OutputTotals<'a> {
    data_graph: &'a DataGraph<'a>,
    /// The credit of each output.
    pub credits: &'a [Option<Credit>],
    /// The totals of each output. With no distinguished vertex there is one, with one there is a total for each data
    /// vertex, and with two for each adjacency entry (an edge from one endpoint) of the data graph, in CSR order.
    pub dense: Vec<Vec<u128>>,
    /// Further totals for pairs: those that come from a search, or from a term whose two distinguished vertices are not
    /// adjacent. A pair's total is the sum of what it has here and in `dense`.
    pub credit_table: CreditTable,
}

impl<'a> OutputTotals<'a> {
    /// Returns totals of zero for the outputs with these `credits`. Fails if memory is short.
    pub fn new(data_graph: &'a DataGraph<'a>, credits: &'a [Option<Credit>]) -> Result<Self, RunError> {
        let lengths = credits.iter().map(|credit| match distinguished_vertices(credit).len() {
            0 => 1,
            1 => data_graph.vertex_count(),
            _ => data_graph.edges().entry_count(),
        });
        require_memory(CREDIT_TABLE_NAME, size_of::<u128>() * lengths.clone().sum::<usize>())?;
        let dense = lengths.map(|length| vec![0; length]).collect();
        Ok(Self { data_graph, credits, dense, credit_table: CreditTable::default() })
    }

    /// Adds `count` to the total of `output` for the images `[u, v]` of its distinguished vertices. The images must be
    /// `[u, u]` if the output has one such vertex, and `[0, 0]` if it has none.
    pub fn add(&mut self, output: usize, [u, v]: [Vertex; 2], count: u128) {
        match &self.credits[output] {
            Some(credit) if u != v => self.credit_table.add(self.data_graph, credit, [u, v], count),
            _ => {
                let total = &mut self.dense[output][u as usize];
                *total = total.wrapping_add(count);
            }
        }
    }

    /// Divides every total by the factorial of `max_query_size`. Returns the count of each output, with 0 for those
    /// that have a credit, and one table with the counts of all credits.
    ///
    /// With `Arithmetic::Residues`, the totals are one part of a divided job, and the counts are returned modulo a
    /// prime. No output may then have a credit.
    pub fn finish(
        self,
        max_query_size: usize,
        arithmetic: Arithmetic,
    ) -> Result<(Vec<u128>, CreditTable), RunError> {
        let Self { data_graph, credits, dense, mut credit_table } = self;
        let scale_factors = 1..=max_query_size as u128;
        // Modular division is fast only for a small divisor, so this takes one factor at a time.
        let unscaled = |total| {
            let total = arithmetic.reduce_wrapped_sum(total);
            scale_factors.clone().fold(total, |rest, factor| arithmetic.divide(rest, factor))
        };
        let vertices = || 0..data_graph.vertex_count() as Vertex;
        let mut counts = Vec::new();
        for (totals, credit) in dense.into_iter().zip(credits) {
            let Some(credit) = credit else {
                counts.push(unscaled(totals[0]));
                continue;
            };
            counts.push(0);
            let mut move_to_table = |(endpoints, total)| {
                if total != 0 {
                    credit_table.add(data_graph, credit, endpoints, total);
                }
            };
            if credit.endpoints[0] == credit.endpoints[1] {
                vertices().map(|vertex| [vertex; 2]).zip(totals).for_each(&mut move_to_table);
            } else {
                let entries =
                    vertices().flat_map(|u| data_graph.edges().neighbors(u).iter().map(move |&v| [u, v]));
                entries.zip(totals).for_each(&mut move_to_table);
            }
        }
        credit_table.divide(scale_factors.product());
        credit_table.failure.map_or(Ok((counts, credit_table)), Err)
    }
}
