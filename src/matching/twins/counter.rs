//! The search over the enumerated class of twins, in the matrices of one `Neighborhood`.
//!
//! The root's *partners* are the first candidates, and a *row* is a bit set of the root's neighbours.
//!
//! A node has chosen some members of the *enumerated* class. It has the set of their common neighbours, among which the
//! *counted* class must lie, and *candidates* for the further members, each with the subset of those neighbours that it
//! would keep. A candidate that would keep too few is dropped.
//!
//! If the pattern does not constrain the edges between members, then a candidate that would keep all the neighbours changes nothing for the rest of
//! the search. It becomes a *pivot*, and is never branched on: a node with n pivots that lacks r members stands for C(n, r)
//! ways to complete the class. The candidates with the fewest neighbours are taken first, which makes pivots of many others.

use super::classes::TwinClasses;
use super::neighborhood::Neighborhood;
use crate::diagnostic::RunError;
use crate::graph::Vertex;
use crate::matching::data_graph::DataGraph;
use crate::matching::pivots::PivotCliqueCounter;
use crate::matching::query_graph::PairConstraint;
use crate::numeric::exact::binomial;
use crate::run::{Meter, RunContext, WorkMeter};

/// The modelled nanoseconds of a node, beside one for each word or adjacency entry that it reads.
const NODE_NS: usize = 30;

/// The value of `WORDS` for rows whose length is known only at run time.
const ANY_LENGTH: usize = 0;

/// A candidate for the enumerated class.
#[derive(Clone, Copy, Default)]
struct Candidate {
    /// The size of its set of neighbours, and where that set starts in the rows of its level.
    neighbor_count: u32,
    row_start: u32,
    vertex: Vertex,
}

/// The buffers for the candidates of one node. Only a prefix of each is valid.
#[derive(Default)]
struct Level {
    candidates: Vec<Candidate>,
    rows: Vec<u64>,
}

/// One thread's search.
pub struct TwinCounter<'a> {
    data_graph: &'a DataGraph<'a>,
    classes: &'a TwinClasses,
    neighborhood: Neighborhood<'a>,
    /// The buffers for the current child of each open node, by the number of members that this node lacks.
    levels: Vec<Level>,
    /// `binomials[r][n]` is C(n, r), for as many n as have been needed.
    binomials: Vec<Vec<u128>>,
    /// Counts the counted class if its members constrain each other. What it has not drained is not yet in `total`.
    cliques: PivotCliqueCounter<'a>,
    total: u128,
    steps: usize,
    work: WorkMeter<'a>,
    context: RunContext<'a>,
}

impl<'a> TwinCounter<'a> {
    pub fn new(data_graph: &'a DataGraph<'a>, classes: &'a TwinClasses, context: RunContext<'a>) -> Self {
        let TwinClasses { enumerated, counted, .. } = classes;
        Self {
            data_graph,
            classes,
            neighborhood: Neighborhood::new(data_graph, classes),
            levels: (0..enumerated.size).map(|_| Level::default()).collect(),
            binomials: vec![Vec::new(); enumerated.size.max(counted.size) + 1],
            cliques: PivotCliqueCounter::new(counted.size..=counted.size, context),
            total: 0,
            steps: 0,
            work: context.work_meter(),
            context,
        }
    }

    /// Adds the matches in which `root` is the greatest member of the enumerated class. After a cancellation, the count is
    /// incomplete.
    pub fn count_at(&mut self, root: Vertex) -> Result<(), RunError> {
        let steps = self.neighborhood.build(root)?;
        self.charge(steps);
        let Neighborhood { partners, partner_rows, row_words, .. } = &mut self.neighborhood;
        let words = *row_words;
        let rows = std::mem::take(partner_rows);
        let mut candidates = Vec::from_iter(partners.iter().zip(0..).map(|(&vertex, index)| {
            let neighbor_count = rows[index * words..][..words].iter().map(|word| word.count_ones()).sum();
            Candidate { neighbor_count, row_start: (index * words) as u32, vertex }
        }));
        let (missing, pivots) = (self.classes.enumerated.size - 1, 0);
        match words {
            1 => branch::<1>(self, &mut candidates, &rows, missing, pivots),
            2 => branch::<2>(self, &mut candidates, &rows, missing, pivots),
            4 => branch::<4>(self, &mut candidates, &rows, missing, pivots),
            _ => branch::<ANY_LENGTH>(self, &mut candidates, &rows, missing, pivots),
        }
        self.neighborhood.partner_rows = rows;
        Ok(())
    }

    /// Returns the number of matches, saturating.
    pub fn finish(mut self) -> u128 {
        self.context.measure(|stats| stats.add_steps(self.steps + self.cliques.steps));
        self.total.saturating_add(self.drain_cliques())
    }

    /// Adds `ways` times the number of ways to pick the counted class from a `row` with `size` members.
    #[inline(always)]
    fn add_counted_class(&mut self, row: &[u64], size: u32, ways: u128) {
        let count = if self.neighborhood.column_rows.is_empty() {
            self.binomial(size as usize, self.classes.counted.size)
        } else if ways == 1 {
            return self.cliques.count_in_subset(&self.neighborhood.column_rows, row);
        } else {
            self.total = self.total.saturating_add(self.drain_cliques());
            self.cliques.count_in_subset(&self.neighborhood.column_rows, row);
            self.drain_cliques()
        };
        self.total = self.total.saturating_add(if ways == 1 { count } else { count.saturating_mul(ways) });
    }

    fn drain_cliques(&mut self) -> u128 {
        let mut counts = [0];
        self.cliques.drain_into(&mut counts);
        counts[0]
    }

    #[inline(always)]
    fn binomial(&mut self, n: usize, r: usize) -> u128 {
        let known = &mut self.binomials[r];
        while known.len() <= n {
            known.push(binomial(known.len() as u64, r as u64));
        }
        known[n]
    }

    #[inline(always)]
    fn charge(&mut self, steps: usize) {
        self.steps += steps;
        self.work.add(NODE_NS + steps);
    }
}

/// Counts the ways to add `missing` members of which at least one is among the `candidates`, and the others among those and
/// the `pivots`. A row has `WORDS` words.
#[multiversion::multiversion(targets("x86_64+popcnt+bmi1+bmi2"))]
fn branch<const WORDS: usize>(
    counter: &mut TwinCounter,
    candidates: &mut [Candidate],
    rows: &[u64],
    missing: usize,
    pivots: usize,
) {
    let words = if WORDS == ANY_LENGTH { counter.neighborhood.row_words } else { WORDS };
    let row_of = |candidate: &Candidate| &rows[candidate.row_start as usize..][..words];
    if missing == 1 {
        return candidates
            .iter()
            .for_each(|last| counter.add_counted_class(row_of(last), last.neighbor_count, 1));
    }
    let TwinClasses { enumerated, counted, .. } = counter.classes;
    let is_free = enumerated.within == PairConstraint::FREE;
    candidates.sort_unstable_by_key(|candidate| candidate.neighbor_count);
    let mut child = std::mem::take(&mut counter.levels[missing]);
    child.candidates.resize(child.candidates.len().max(candidates.len()), Candidate::default());
    child.rows.resize(child.rows.len().max(candidates.len() * words), 0);

    for (index, chosen) in candidates.iter().enumerate() {
        let later = &candidates[index + 1..];
        if 1 + later.len() + pivots < missing || counter.context.is_cancelled() {
            break;
        }
        let chosen_row = row_of(chosen);
        let (mut kept, mut child_pivots) = (0, pivots);
        for other in later.iter().filter(|other| {
            is_free || enumerated.within.holds(counter.data_graph, chosen.vertex, other.vertex)
        }) {
            // A branch-free append: a candidate that is dropped, or becomes a pivot, is overwritten by the next one.
            let mut neighbor_count = 0;
            for ((common, &a), &b) in
                child.rows[kept * words..][..words].iter_mut().zip(chosen_row).zip(row_of(other))
            {
                *common = a & b;
                neighbor_count += common.count_ones();
            }
            child.candidates[kept] =
                Candidate { neighbor_count, row_start: (kept * words) as u32, vertex: other.vertex };
            let is_pivot = is_free & (neighbor_count == chosen.neighbor_count);
            child_pivots += usize::from(is_pivot);
            kept += usize::from(!is_pivot & (neighbor_count as usize >= counted.size));
        }
        counter.charge(later.len() * words);
        if child_pivots + 1 >= missing {
            let ways = counter.binomial(child_pivots, missing - 1);
            counter.add_counted_class(chosen_row, chosen.neighbor_count, ways);
        }
        if kept > 0 && 1 + kept + child_pivots >= missing {
            branch::<WORDS>(counter, &mut child.candidates[..kept], &child.rows, missing - 1, child_pivots);
        }
    }
    counter.levels[missing] = child;
}
