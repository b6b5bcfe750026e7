//! Finding how the last vertices of an order can be counted without a visit, if they can.

use std::collections::BTreeMap;

use super::goal::{Goal, Rule};
use super::host::{Host, NO_VERTEX};
use super::layout::Layout;
use super::overlaps::Overlaps;
use super::route::Factor;
use super::survey::{Demand, Sample};
use crate::graph::Vertex;
use crate::numeric::ones;
use crate::pattern::LabelMatrix;

/// The most families of twins whose sets may overlap. Each subset of them needs a set of its own.
const MAX_OVERLAPPING: usize = 5;

/// The cliques among a set are estimated from this many of its members.
const PROBED_MEMBERS: usize = 8;

/// The formulas so far, by the sizes of the families and by which of them can meet.
pub type Formulas = BTreeMap<(Vec<usize>, u32), Option<Overlaps>>;

/// A [`Factor`] whose sets are still to be laid out.
enum Part {
    Choose(Demand, usize),
    /// The demand of each variable, with the vertices that need it.
    Overlapping(Vec<(Demand, usize)>, Overlaps),
    Clique(Demand, usize, Rule),
}

pub struct Tail(Vec<Part>);

/// What a vertex must satisfy to meet both demands, unless none can.
fn both(host: &mut Host, first: &Demand, second: &Demand) -> Option<Demand> {
    let domain = host.meet(first.domain, second.domain);
    let rule = |(&first, &second): (&Option<Rule>, &Option<Rule>)| match first.zip(second) {
        Some((first, second)) => Some(first.and(second, host)),
        None => first.or(second),
    };
    let rules = Vec::from_iter(first.rules.iter().zip(&second.rules).map(rule));
    let is_possible = domain != NO_VERTEX && !rules.contains(&Some(Rule::IMPOSSIBLE));
    is_possible.then_some(Demand { domain, rules, bounds: first.bounds.and(second.bounds) })
}

impl Tail {
    /// The tail of these vertices, each with what the core `demands` of it. They must be free of each other, or all be twins.
    pub fn new(
        host: &mut Host,
        (goal, labels): (&Goal, &LabelMatrix),
        demands: &[(usize, Demand)],
        formulas: &mut Formulas,
    ) -> Option<Self> {
        let vertices = || demands.iter().map(|&(vertex, _)| vertex);
        if !vertices().all(|u| vertices().all(|v| u == v || goal.is_free(u, v))) {
            let (first, demand) = &demands[0];
            let rule = goal.rule(*first, demands[1].0);
            let are_twins = demands.len() > 2 && vertices().all(|other| labels.are_twins(*first, other));
            return are_twins.then(|| Self(vec![Part::Clique(demand.clone(), demands.len(), rule)]));
        }
        let mut families = Vec::<(usize, &Demand, usize)>::new();
        for (vertex, demand) in demands {
            match families.iter_mut().find(|family| labels.are_twins(family.0, *vertex)) {
                Some((.., size)) => *size += 1,
                None => families.push((*vertex, demand, 1)),
            }
        }
        let mut parts = Vec::new();
        while let Some((_, demand, size)) = families.pop() {
            let (mut group, mut nth) = (vec![(demand, size)], 0);
            while let Some(&(known, _)) = group.get(nth) {
                let meeting = families.extract_if(.., |(_, other, _)| both(host, known, other).is_some());
                group.extend(meeting.map(|(_, demand, size)| (demand, size)));
                nth += 1;
            }
            parts.push(if nth == 1 {
                Part::Choose(demand.clone(), size)
            } else {
                overlapping(host, &group, formulas)?
            });
        }
        Some(Self(parts))
    }

    /// Adds its sets and its factors to a `layout`.
    pub fn lay_out(&self, host: &Host, layout: &mut Layout, has_choice: bool, is_listed: bool) {
        for part in &self.0 {
            let mut set_for = |demand: &Demand, need: usize, is_read: bool| {
                let set = layout.set_for(host, demand, need as u32, has_choice);
                layout.route.sets[set].is_read |= is_read;
                set
            };
            let factor = match *part {
                Part::Choose(ref demand, count) => {
                    Factor::Choose { set: set_for(demand, count, is_listed), count }
                }
                Part::Clique(ref demand, count, rule) => {
                    Factor::Clique { set: set_for(demand, count, true), count, rule }
                }
                Part::Overlapping(ref variables, ref formula) => Factor::Overlapping {
                    sets: variables.iter().map(|(demand, need)| set_for(demand, *need, false)).collect(),
                    formula: formula.clone(),
                },
            };
            layout.route.tail.push(factor);
        }
    }

    /// The nanoseconds of its arithmetic, for all partial matches that the `last` level's sample stands for.
    pub fn cost(&self, host: &Host, last: &Sample) -> f64 {
        let cost = |part: &Part| match part {
            Part::Choose(_, count) => last.total * (2 * count - 2) as f64,
            Part::Overlapping(_, formula) => last.total * (8 + 2 * formula.work()) as f64,
            Part::Clique(demand, count, rule) => {
                last.sum(|matched| cost_of_cliques(host, demand, matched, *count, *rule))
            }
        };
        self.0.iter().map(cost).sum()
    }
}

fn overlapping(host: &mut Host, families: &[(&Demand, usize)], formulas: &mut Formulas) -> Option<Part> {
    if families.len() > MAX_OVERLAPPING {
        return None;
    }
    // For each set of families, what a vertex must satisfy to serve them all.
    let mut shared: Vec<Option<Demand>> = vec![None];
    for (demand, _) in families {
        let joined = Vec::from_iter(shared[1..].iter().map(|known| both(host, known.as_ref()?, demand)));
        shared.extend([Some((*demand).clone())].into_iter().chain(joined));
    }
    let sizes = Vec::from_iter(families.iter().map(|&(_, size)| size));
    let possible: u32 =
        shared.iter().enumerate().map(|(set, demand)| u32::from(demand.is_some()) << set).sum();
    let formula = formulas.entry((sizes.clone(), possible));
    let formula = formula.or_insert_with(|| Overlaps::new(&sizes, |set| possible >> set & 1 == 1)).clone()?;
    let variable = |&set: &u32| {
        let need = if set.is_power_of_two() { ones(set).map(|family| sizes[family]).sum() } else { 0 };
        Some((shared[set as usize].clone()?, need))
    };
    Some(Part::Overlapping(formula.variables.iter().map(variable).collect::<Option<_>>()?, formula))
}

/// A guess at the nanoseconds for the cliques of `count` among the candidates of one partial match: their matrix, and the
/// smaller cliques that a search meets in a random graph as dense.
fn cost_of_cliques(host: &Host, demand: &Demand, matched: &[Vertex], count: usize, rule: Rule) -> f64 {
    let (pool, relation) = (demand.pool(host, matched), host.relation(rule.relation));
    let stride = pool.len().div_ceil(8 * PROBED_MEMBERS).max(1);
    let some =
        Vec::from_iter(pool.iter().copied().step_by(stride).filter(|&v| demand.admits(host, matched, v)));
    let size = (some.len() * stride) as f64;
    let probed = Vec::from_iter(some.iter().copied().step_by(some.len().div_ceil(PROBED_MEMBERS).max(1)));
    let related = |&u: &Vertex| some.iter().filter(|&&v| relation.contains(u, v)).count();
    let density =
        probed.iter().map(related).sum::<usize>() as f64 / (probed.len() * some.len()).max(1) as f64;
    let reading = probed.iter().map(|&u| size.min(relation.row(u).len() as f64)).sum::<f64>()
        / probed.len().max(1) as f64;
    // Candidates that are related to no other are taken by a binomial, or left out.
    let (entangled, keeping) =
        (size * (density * size).min(1.0), if rule.is_wanted { density } else { 1.0 - density });
    let (mut cost, mut cliques, mut left) = (100.0 + size * (15.0 + reading), 1.0, entangled);
    for chosen in 1..count {
        cost += cliques * left * (1.0 + entangled / 128.0);
        // Pivots take a good part of the branches away.
        cliques *= 0.7 * left / chosen as f64;
        left = ((left - 1.0) * keeping).max(0.0);
    }
    cost
}
