//! Counting the ways to match a route's tail, once its core is matched.

use super::candidates::Candidates;
use super::goal::Rule;
use super::host::Host;
use super::pivots::{Pivots, words_for};
use super::pool::Index;
use super::route::Factor;
use crate::diagnostic::RunError;
use crate::graph::Vertex;
use crate::memory::require;
use crate::numeric::exact::{binomial, pairs, triples};
use crate::run::RunContext;

/// Scratch space for that.
pub struct TailCounter<'a> {
    host: &'a Host<'a>,
    context: RunContext<'a>,
    members: Vec<Vertex>,
    index: Index,
    /// The related pairs among the members, as their places, and each one's row in the matrix.
    related: Vec<[u32; 2]>,
    rows: Vec<u32>,
    matrix: Vec<u64>,
    pivots: Option<(usize, Pivots<'a>)>,
    steps: usize,
    pub failure: Option<RunError>,
}

impl<'a> TailCounter<'a> {
    pub fn new(host: &'a Host<'a>, context: RunContext<'a>) -> Self {
        Self {
            host,
            context,
            members: Vec::new(),
            index: Index::default(),
            related: Vec::new(),
            rows: Vec::new(),
            matrix: Vec::new(),
            pivots: None,
            steps: 0,
            failure: None,
        }
    }

    pub fn all_steps(&self) -> usize {
        self.steps + self.index.steps
    }

    #[inline(always)]
    pub fn ways(&mut self, candidates: &Candidates) -> u128 {
        let mut ways: u128 = 1;
        for factor in &candidates.route.tail {
            let own = match *factor {
                Factor::Choose { set, count: 1 } => candidates.sizes[set].into(),
                Factor::Choose { set, count: 2 } => pairs(candidates.sizes[set].into()).into(),
                Factor::Choose { set, count: 3 } => triples(candidates.sizes[set].into()),
                Factor::Choose { set, count } => binomial(candidates.sizes[set].into(), count as u64),
                Factor::Overlapping { ref sets, ref formula } => {
                    let mut sizes = [0; 32];
                    sizes.iter_mut().zip(sets).for_each(|(size, &set)| *size = candidates.sizes[set]);
                    formula.ways(&sizes[..sets.len()])
                }
                Factor::Clique { set, count, rule } => {
                    candidates.list(set, &mut self.members);
                    self.cliques(count, rule)
                }
            };
            ways = match (u64::try_from(ways), u64::try_from(own)) {
                (Ok(ways), Ok(own)) => u128::from(ways) * u128::from(own),
                _ => ways.saturating_mul(own),
            };
        }
        ways
    }

    /// The sets of `count` members in which any two keep the `rule`. A member that is related to no other needs no row: if
    /// the rule forbids, it is a pivot from the start, and if it wants, it is in no such set.
    #[inline(never)]
    fn cliques(&mut self, count: usize, rule: Rule) -> u128 {
        let (relation, members) = (self.host.relation(rule.relation), &self.members[..]);
        self.index.outdate();
        self.related.clear();
        for (place, &member) in members.iter().enumerate().take_while(|_| !self.context.is_cancelled()) {
            let earlier = self.index.related(self.host, relation, member, members, 0..place);
            self.related.extend(earlier.iter().map(|&other| [place as u32, other]));
        }
        self.rows.clear();
        self.rows.resize(members.len(), 0);
        self.related.as_flattened().iter().for_each(|&place| self.rows[place as usize] = 1);
        let mut size = 0;
        for row in self.rows.iter_mut().filter(|row| **row > 0) {
            (*row, size) = (size as u32, size + 1);
        }
        let words = words_for(size);
        if let Err(halt) = require_matrix(size * words, self.matrix.capacity()) {
            self.failure = Some(halt);
            return 0;
        }
        self.matrix.clear();
        self.matrix.resize(size * words, if rule.is_wanted { 0 } else { u64::MAX });
        let mut flip = |u: usize, v: usize| self.matrix[u * words + v / 64] ^= 1 << (v % 64);
        (0..size).filter(|_| !rule.is_wanted).for_each(|row| flip(row, row));
        for [u, v] in self.related.iter().map(|pair| pair.map(|place| self.rows[place as usize] as usize)) {
            flip(u, v);
            flip(v, u);
        }
        self.pivots.take_if(|(known, _)| *known != count);
        let (_, pivots) =
            self.pivots.get_or_insert_with(|| (count, Pivots::new(count..=count, self.context)));
        pivots.among_all(&self.matrix, size, (0, if rule.is_wanted { 0 } else { members.len() - size }));
        let mut found = [0];
        pivots.drain_into(&mut found);
        self.steps += std::mem::take(&mut pivots.steps) + members.len();
        found[0]
    }
}

fn require_matrix(words: usize, capacity: usize) -> Result<(), RunError> {
    if words > capacity { require("the matrix of a vertex's neighbours", 8 * words) } else { Ok(()) }
}
