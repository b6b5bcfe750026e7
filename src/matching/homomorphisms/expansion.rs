//! Writing the matches of some goals as a linear combination of terms, and adding that up.
//!
//! Terms are settled from the largest down. Of each, either all maps are counted by sums, or the one-to-one maps by a search,
//! whichever is cheaper. The difference between the two lies in smaller terms.

use foldhash::fast::RandomState;
use indexmap::IndexMap;

use super::parts::part_of;
use super::piece::TableId;
use super::program::Program;
use super::tables::work_out;
use super::term::{Term, bans};
use super::totals::{Totals, Uses, marks_of};
use crate::diagnostic::RunError;
use crate::graph::Vertex;
use crate::matching::credits::Accounts;
use crate::matching::goal::Goal;
use crate::matching::host::Host;
use crate::matching::planner::{Itinerary, Purpose, itinerary};
use crate::matching::search::Searches;
use crate::numeric::Arithmetic;
use crate::pattern::Credit;
use crate::run::{RunContext, Shard};

/// In nanoseconds: bringing a term into its numbering, planning its sums, and planning and starting a search.
const NUMBERING: f64 = 3e3;
const COMPILING: f64 = 2e4;
const STARTING: f64 = 2e5;

/// Planning the terms may take this part of what another method costs. Undoing the bans, which comes before anything is known of
/// the gain, may take that part.
const EFFORT_SHARE: f64 = 0.2;
const BLIND_SHARE: f64 = 0.05;

/// The most terms that are held at once.
const MAX_TERMS: usize = 1 << 18;

/// A goal whose matches are wanted: their number, or with a credit their number for each image of its ends.
pub struct Output {
    pub goal: Goal,
    pub credit: Option<Credit>,
}

fn add_to(uses: &mut Uses, more: &Uses, factor: i128) {
    for (&output, &times) in more {
        let own = uses.entry(output).or_default();
        *own = own.wrapping_add(times.wrapping_mul(factor as u128));
    }
}

/// The uses of the one-to-one maps of a term, and of all its maps.
#[derive(Default)]
struct Needs {
    one_to_one: Uses,
    all: Uses,
}

pub struct Expansion {
    credits: Vec<Option<Credit>>,
    /// The vertices of the largest goal. Every total is too large by their factorial.
    size: usize,
    /// No term has more maps.
    most: u128,
    program: Program,
    summed: Vec<(TableId, Uses)>,
    /// Each with the symmetries that its search leaves out.
    searched: Vec<(Itinerary, u128, Uses)>,
    /// In nanoseconds.
    pub cost: f64,
    /// The same for its planning so far.
    effort: f64,
}

impl Expansion {
    /// The plan for some `outputs`, if it costs less than a `rival` and its numbers fit 128 bits.
    pub fn new(
        host: &mut Host,
        outputs: &[Output],
        rival: f64,
        context: RunContext,
    ) -> Result<Option<Self>, RunError> {
        let blind_effort = |output: &Output| match 1u64 << bans(&output.goal).len().min(63) {
            terms if terms > MAX_TERMS as u64 => f64::INFINITY,
            terms => NUMBERING * terms as f64,
        };
        let effort = outputs.iter().map(blind_effort).sum::<f64>();
        let size = outputs.iter().map(|output| output.goal.size()).max().unwrap_or(0);
        let divisor: u128 = (1..=size as u128).product();
        if outputs.is_empty() || effort + COMPILING >= BLIND_SHARE * rival {
            return Ok(None);
        }
        // No connected pattern has more maps than the star, and no cell of a table counts a match more than once an output.
        let most = maps_of_star(host, size);
        if most.checked_mul(divisor).and_then(|most| most.checked_mul(outputs.len() as u128)).is_none() {
            return Ok(None);
        }
        let mut open = Vec::from_iter((0..=size).map(|_| IndexMap::<Term, Needs, RandomState>::default()));
        for (nth, Output { goal, credit }) in outputs.iter().enumerate() {
            context.check()?;
            let uses = Uses::from([(nth, divisor / goal.labels().symmetries().count())]);
            for (term, sign) in Term::without_bans(goal, marks_of(credit), host) {
                add_to(&mut open[goal.size()].entry(term).or_default().one_to_one, &uses, sign);
            }
        }
        let mut expansion = Self {
            credits: outputs.iter().map(|output| output.credit).collect(),
            size,
            most,
            program: Program::new(host),
            summed: Vec::new(),
            searched: Vec::new(),
            cost: 0.0,
            effort,
        };
        while let Some(terms) = open.pop() {
            for (term, needs) in terms {
                context.check()?;
                let (uses, sign) = expansion.settle(host, &term, needs, rival, context)?;
                let allowance = EFFORT_SHARE * rival - expansion.effort;
                let most = ((allowance / NUMBERING) as usize).min(MAX_TERMS);
                let quotients = if uses.is_empty() { Some(Vec::new()) } else { term.quotients(most, host) };
                let Some(quotients) = quotients.filter(|_| expansion.cost < rival) else { return Ok(None) };
                expansion.effort += COMPILING + NUMBERING * quotients.len() as f64;
                let mut merged = IndexMap::<Term, i128, RandomState>::default();
                quotients.into_iter().for_each(|(term, factor)| *merged.entry(term).or_default() += factor);
                for (term, factor) in merged {
                    add_to(&mut open[term.goal.size()].entry(term).or_default().all, &uses, sign * factor);
                }
            }
        }
        Ok(Some(expansion))
    }

    /// Chooses how a `term` is counted. Returns the uses that this leaves to its quotients, and their sign.
    fn settle(
        &mut self,
        host: &mut Host,
        term: &Term,
        Needs { mut one_to_one, mut all }: Needs,
        rival: f64,
        context: RunContext,
    ) -> Result<(Uses, i128), RunError> {
        let mut uses = all.clone();
        add_to(&mut uses, &one_to_one, 1);
        for uses in [&mut uses, &mut one_to_one, &mut all] {
            uses.retain(|_, times| *times != 0);
        }
        if uses.is_empty() {
            return Ok((one_to_one, 1));
        }
        let table = self.program.table_of(term, host);
        let price = self.program.price(table);
        if price > STARTING.max(self.cost / 50.0) {
            let credit = Credit { ends: [0, term.marks.saturating_sub(1)], column: 0, is_ordered: true };
            let goal = (0..term.marks).fold(term.goal.clone(), |goal, mark| goal.with_marked(&[mark]));
            let purpose = Purpose::Count(&[credit][..term.marks.min(1)]);
            let search = itinerary(host, &goal, purpose, price.min(rival - self.cost), context)?;
            self.effort += search.effort;
            if search.cost + STARTING < price {
                self.cost += search.cost + STARTING;
                self.searched.push((search, goal.labels().symmetries().count(), uses));
                return Ok((all, -1));
            }
        }
        self.cost += price + self.program.cost_of_using(table, term.marks * uses.len());
        self.program.commit(table);
        self.summed.push((table, uses));
        Ok((one_to_one, 1))
    }

    /// Keeps only what falls to one partial of a count, which then gives residues. Returns about what each of them costs, or
    /// leaves all as it is if they would gain nothing.
    pub fn divide(&mut self, host: &Host, shard: Shard) -> Option<f64> {
        let uses =
            self.summed.iter().map(|(_, uses)| uses).chain(self.searched.iter().map(|(.., uses)| uses));
        let factors: f64 = uses.flat_map(Uses::values).map(|times| (times.cast_signed() as f64).abs()).sum();
        if factors * self.most as f64 > 2f64.powi(126) || self.credits.iter().any(Option::is_some) {
            return None;
        }
        let wholes = Vec::from_iter(self.summed.iter().map(|&(table, _)| table));
        let parts =
            Vec::from_iter(wholes.iter().map(|&whole| part_of(&mut self.program, whole, shard.count, host)));
        let searching: f64 = self.searched.iter().map(|(search, ..)| search.cost).sum();
        let tables = parts.iter().zip(&wholes).map(|(part, &whole)| part.unwrap_or(whole));
        let cost = self.program.cost_of(tables.collect()) + searching / f64::from(shard.count);
        if cost > self.program.cost_of(wholes) + searching {
            return None;
        }
        // The terms without a pass are dealt out whole.
        let own = std::mem::take(&mut self.summed).into_iter().zip(parts).zip(0..);
        self.summed = own
            .filter(|&((_, part), nth)| part.is_some() || shard.owns(nth))
            .map(|(((whole, uses), part), _)| (part.unwrap_or(whole), uses))
            .collect();
        Some(cost)
    }

    /// The total of each output without a credit, and the table of the others. The runner has a shard only if it was
    /// [divided](Self::divide).
    pub fn add_up(self, host: &Host, context: RunContext) -> Result<(Vec<u128>, Accounts), RunError> {
        let mut totals = Totals::new(host, &self.credits)?;
        let mut done = 0.0;
        for (search, symmetries, uses) in self.searched {
            context.announce("matching");
            let part = context.part(done / self.cost, (done + search.cost) / self.cost);
            done += search.cost;
            let mut searches = Searches::new(host, search.routes, part)?;
            searches.finds_results = false;
            let found = searches.count(host)?;
            for (output, times) in uses {
                let times = times.wrapping_mul(symmetries);
                match self.credits[output] {
                    None => totals.add(output, [0; 2], times.wrapping_mul(found.counts.iter().sum())),
                    Some(_) => {
                        for ((ends, _), count) in found.accounts.rows() {
                            totals.add(output, ends, times.wrapping_mul(count));
                        }
                    }
                }
            }
        }
        if !self.summed.is_empty() {
            context.announce("sums");
            let rest = context.part(done / self.cost, 1.0);
            match self.most > u64::MAX.into() {
                true => work_out::<u128>(host, &self.program, &self.summed, &mut totals, rest)?,
                false => work_out::<u64>(host, &self.program, &self.summed, &mut totals, rest)?,
            }
        }
        totals.finish(self.size, context.partial.unwrap_or(Arithmetic::Exact))
    }
}

/// All maps of the star with this many `vertices`, which may be saturated.
fn maps_of_star(host: &Host, vertices: usize) -> u128 {
    let degrees = (0..host.vertex_count() as Vertex).map(|vertex| host.edges().span(vertex).len() as u128);
    degrees.map(|degree| degree.saturating_pow(vertices as u32 - 1)).fold(0, u128::saturating_add)
}
