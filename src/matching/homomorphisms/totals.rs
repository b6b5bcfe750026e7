//! Where the counts of the terms are added up.

use std::collections::BTreeMap;

use crate::diagnostic::RunError;
use crate::graph::Vertex;
use crate::matching::credits::{Accounts, TABLE};
use crate::matching::host::Host;
use crate::memory::require;
use crate::numeric::Arithmetic;
use crate::pattern::Credit;

/// What a count is multiplied by for each output. Like the totals, these wrap.
pub type Uses = BTreeMap<usize, u128>;

/// The vertices that a `credit` singles out.
pub fn marks_of(credit: &Option<Credit>) -> &[usize] {
    credit.as_ref().map_or(&[], |Credit { ends, .. }| &ends[..1 + usize::from(ends[0] != ends[1])])
}

/// What the outputs have come to so far.
pub struct Totals<'a> {
    pub host: &'a Host<'a>,
    pub credits: &'a [Option<Credit>],
    /// For each output: its one total, or that of each vertex, or that of each entry of the host's edges.
    pub dense: Vec<Vec<u128>>,
    /// What other pairs have got.
    pub accounts: Accounts,
}

impl<'a> Totals<'a> {
    pub fn new(host: &'a Host<'a>, credits: &'a [Option<Credit>]) -> Result<Self, RunError> {
        let lengths = [1, host.vertex_count(), host.edges().entry_count()];
        let lengths = credits.iter().map(|credit| lengths[marks_of(credit).len()]);
        require(TABLE, 16 * lengths.clone().sum::<usize>())?;
        let dense = lengths.map(|length| vec![0; length]).collect();
        Ok(Self { host, credits, dense, accounts: Accounts::default() })
    }

    pub fn add(&mut self, output: usize, [u, v]: [Vertex; 2], count: u128) {
        match &self.credits[output] {
            Some(credit) if u != v => self.accounts.add(self.host, credit, [u, v], count),
            _ => self.dense[output][u as usize] = self.dense[output][u as usize].wrapping_add(count),
        }
    }

    /// The results, if every total is too large by the factorial of `size`. Only totals without credits may be residues.
    pub fn finish(mut self, size: usize, arithmetic: Arithmetic) -> Result<(Vec<u128>, Accounts), RunError> {
        let (host, factors, mut counts) = (self.host, 1..=size as u128, Vec::new());
        let divided = |total| {
            factors.clone().fold(arithmetic.of_wrapped(total), |rest, factor| arithmetic.divide(rest, factor))
        };
        let vertices = || 0..host.vertex_count() as Vertex;
        for (dense, credit) in self.dense.into_iter().zip(self.credits) {
            counts.push(if credit.is_none() { divided(dense[0]) } else { 0 });
            let Some(credit) = credit else { continue };
            let mut add = |(ends, count)| {
                if count != 0 {
                    self.accounts.add(host, credit, ends, count);
                }
            };
            if credit.ends[0] == credit.ends[1] {
                vertices().map(|vertex| [vertex; 2]).zip(dense).for_each(&mut add);
            } else {
                let entries = vertices().flat_map(|u| host.edges().row(u).iter().map(move |&v| [u, v]));
                entries.zip(dense).for_each(&mut add);
            }
        }
        self.accounts.divide(factors.product());
        self.accounts.failure.map_or(Ok((counts, self.accounts)), Err)
    }
}
