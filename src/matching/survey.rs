//! Estimating how many partial matches each level of a search has, from a small seeded sample of them.
//!
//! The sample of one level is extended by some neighbours of each member, and then thinned again. Each member stands for as
//! many partial matches as its weight says. Hubs, and members with many siblings, are kept more often and weigh less, since most of the work lies under them.
//! Only the four operations and the square root are used, so every machine gets the same numbers.

use std::ops::Range;

use super::goal::Rule;
use super::host::{ANY_VERTEX, DomainId, Host, RelationId};
use super::relation::places_within;
use super::route::Bounds;
use crate::graph::Vertex;
use crate::pattern::MAX_PATTERN_VERTICES;

/// A member is extended by at most this many of its candidates.
const TRIES: usize = 12;

/// What a level asks of its vertex.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Demand {
    pub domain: DomainId,
    /// That of each earlier level, unless its vertex cannot be in the domain and is free.
    pub rules: Vec<Option<Rule>>,
    pub bounds: Bounds,
}

impl Demand {
    /// The levels that it must be joined to, with their relations.
    pub fn anchors(&self) -> impl Iterator<Item = (usize, RelationId)> {
        let wanted = |(level, rule): (usize, &Option<Rule>)| {
            Some((level, rule.filter(|rule| rule.is_wanted)?.relation))
        };
        self.rules.iter().enumerate().filter_map(wanted)
    }

    pub fn admits(&self, host: &Host, matched: &[Vertex], candidate: Vertex) -> bool {
        let keeps = |(rule, &vertex): (&Option<Rule>, &Vertex)| {
            rule.is_none_or(|rule| rule.holds(host, vertex, candidate))
        };
        (self.domain == ANY_VERTEX || host.domain(self.domain).contains(candidate))
            && self.rules.iter().zip(matched).all(keeps)
    }

    /// The shortest list that has all its candidates.
    pub fn pool<'h>(&self, host: &'h Host, matched: &[Vertex]) -> &'h [Vertex] {
        let rows = self.anchors().map(|(level, relation)| host.relation(relation).row(matched[level]));
        within(rows.min_by_key(|row| row.len()).unwrap_or_default(), &self.bounds.ids(matched))
    }
}

pub fn within<'a>(list: &'a [Vertex], ids: &Range<Vertex>) -> &'a [Vertex] {
    &list[places_within(list, ids)]
}

#[derive(Clone, Copy)]
struct Member {
    matched: [Vertex; MAX_PATTERN_VERTICES],
    weight: f64,
}

#[derive(Clone, Default)]
pub struct Sample {
    members: Vec<Member>,
    /// The estimate of all partial matches, and the candidates that were tried for it.
    pub total: f64,
    pub effort: usize,
}

/// A candidate for a sample: the member that it extends, and how much work may lie under it.
#[derive(Clone, Copy)]
struct Child {
    parent: usize,
    vertex: Vertex,
    weight: f64,
    importance: f64,
}

/// About this many `tries` from a `list`, each with the number that it stands for. The hubs come first and are all picked. Each
/// later vertex stands for more and more like itself.
fn picks(list: &[Vertex], tries: usize, random: &mut fastrand::Rng) -> impl Iterator<Item = (Vertex, f64)> {
    let (doublings, mut place) = ((list.len() / tries + 1).ilog2() as usize, 0);
    std::iter::from_fn(move || {
        let stride = (1 + place * doublings / tries).min(list.len().checked_sub(place + 1)? + 1);
        place += stride;
        Some((list[place - 1 - random.u32(..stride as u32) as usize], stride as f64))
    })
}

impl Sample {
    /// Up to `size` of the vertices of a `domain` that have this `least_degree`.
    pub fn of_roots(host: &Host, domain: DomainId, least_degree: usize, size: usize) -> Self {
        let (mut random, mut children) = (fastrand::Rng::with_seed(0), Vec::new());
        for (vertex, stride) in picks(&host.domain(domain).members, 8 * size, &mut random) {
            let degree = host.edges().row(vertex).len();
            if degree >= least_degree.max(1) {
                let importance = degree as f64 * (degree as f64).sqrt();
                children.push(Child { parent: 0, vertex, weight: stride, importance });
            }
        }
        let nothing = Member { matched: [0; MAX_PATTERN_VERTICES], weight: 1.0 };
        Self::thinned(&[nothing], &children, 0, size)
    }

    /// The sample of the next level.
    pub fn extended(&self, host: &Host, demand: &Demand, least_degree: usize, size: usize) -> Self {
        let (mut random, mut children, mut effort) = (fastrand::Rng::with_seed(0), Vec::new(), 0);
        let tries = TRIES * size / self.members.len().max(1);
        for (nth, member) in self.members.iter().enumerate() {
            let (first, mut siblings) = (children.len(), 0.0);
            for (vertex, stride) in picks(demand.pool(host, &member.matched), tries, &mut random) {
                let degree = host.edges().row(vertex).len();
                effort += 1;
                if degree >= least_degree && demand.admits(host, &member.matched, vertex) {
                    let (weight, importance) = (member.weight * stride, (degree as f64).sqrt());
                    siblings += stride;
                    children.push(Child { parent: nth, vertex, weight, importance });
                }
            }
            // Many common neighbours are the sign of a dense core.
            if demand.anchors().count() > 1 {
                children[first..].iter_mut().for_each(|child| child.importance *= siblings);
            }
        }
        Self { effort, ..Self::thinned(&self.members, &children, demand.rules.len(), size) }
    }

    fn thinned(parents: &[Member], children: &[Child], level: usize, size: usize) -> Self {
        let gap = children.iter().map(|child| child.weight * child.importance).sum::<f64>() / size as f64;
        let (mut members, mut due) = (Vec::with_capacity(size), gap / 2.0);
        for &Child { parent, vertex, mut weight, importance } in children {
            let share = weight * importance;
            if children.len() > size && share < gap {
                due -= share;
                if due > 0.0 {
                    continue;
                }
                (due, weight) = (due + gap, gap / importance);
            }
            let mut member = Member { weight, ..parents[parent] };
            member.matched[level] = vertex;
            members.push(member);
        }
        Self { members, total: children.iter().map(|child| child.weight).sum(), effort: children.len() }
    }

    /// What a cost that rests on it is multiplied by. Of many plans, the cheapest would else be one whose sample has missed
    /// where the work lies.
    pub fn doubt(&self) -> f64 {
        let heaviest = self.members.iter().map(|member| member.weight).fold(0.0, f64::max);
        if heaviest == 1.0 {
            1.0
        } else {
            1.0 + 16.0 / (1 + self.members.len()).pow(2) as f64 + heaviest / self.total.max(1.0)
        }
    }

    /// The estimate of a sum over all partial matches.
    pub fn sum(&self, mut term: impl FnMut(&[Vertex]) -> f64) -> f64 {
        self.members.iter().map(|member| member.weight * term(&member.matched)).sum()
    }
}
