//! Estimating how many partial matches each level of a search has, from a small seeded sample of them.
//!
//! The sample of one level is extended by some neighbours of each member, and then thinned again. Each member stands for as
//! many partial matches as its weight says. Hubs are kept more often and weigh less, since most of the work lies under them.
//! Only the four operations and the square root are used, so every machine gets the same numbers.

use std::ops::Range;

use super::goal::Rule;
use super::host::{ANY_VERTEX, DomainId, Host, RelationId};
use super::relation::places_within;
use super::route::Bounds;
use crate::graph::Vertex;
use crate::shape::MAX_PATTERN_VERTICES;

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

/// A candidate for a sample: the place of the member that it extends, its vertex, and its weight.
type Child = (usize, Vertex, f64);

impl Sample {
    /// Up to `size` of the vertices of a `domain` that have this `least_degree`.
    pub fn of_roots(host: &Host, domain: DomainId, least_degree: usize, size: usize) -> Self {
        let (members, mut children, mut place) = (&host.domain(domain).members, Vec::new(), 0);
        // The hubs come first and are all looked at. Each later vertex stands for more and more like itself.
        while place < members.len() {
            let stride = (1 + place / size).min(members.len() - place);
            let vertex = members[place + stride / 2];
            children.extend((host.edges().row(vertex).len() >= least_degree).then_some((
                0,
                vertex,
                stride as f64,
            )));
            place += stride;
        }
        let nothing = Member { matched: [0; MAX_PATTERN_VERTICES], weight: 1.0 };
        Self::thinned(host, &[nothing], &children, 0, size)
    }

    /// The sample of the next level.
    pub fn extended(&self, host: &Host, demand: &Demand, least_degree: usize, size: usize) -> Self {
        let (mut random, mut children, mut effort) = (fastrand::Rng::with_seed(0), Vec::new(), 0);
        let tries = TRIES * size / self.members.len().max(1);
        for (nth, member) in self.members.iter().enumerate() {
            let pool = demand.pool(host, &member.matched);
            let stride = pool.len().div_ceil(tries).max(1);
            for &candidate in pool.iter().skip(random.u32(..stride as u32) as usize).step_by(stride) {
                effort += 1;
                if host.edges().row(candidate).len() >= least_degree
                    && demand.admits(host, &member.matched, candidate)
                {
                    children.push((nth, candidate, member.weight * stride as f64));
                }
            }
        }
        Self { effort, ..Self::thinned(host, &self.members, &children, demand.rules.len(), size) }
    }

    fn thinned(host: &Host, parents: &[Member], children: &[Child], level: usize, size: usize) -> Self {
        let importance = |vertex: Vertex| {
            let degree = host.edges().row(vertex).len().max(1) as f64;
            if level == 0 { degree * degree.sqrt() } else { degree.sqrt() }
        };
        let gap = children.iter().map(|&(_, vertex, weight)| weight * importance(vertex)).sum::<f64>()
            / size as f64;
        let (mut members, mut due) = (Vec::with_capacity(size), gap / 2.0);
        for &(parent, vertex, mut weight) in children {
            let share = weight * importance(vertex);
            if children.len() > size && share < gap {
                due -= share;
                if due > 0.0 {
                    continue;
                }
                (due, weight) = (due + gap, gap / importance(vertex));
            }
            let mut member = Member { weight, ..parents[parent] };
            member.matched[level] = vertex;
            members.push(member);
        }
        Self { members, total: children.iter().map(|&(.., weight)| weight).sum(), effort: children.len() }
    }

    /// The estimate of a sum over all partial matches.
    pub fn sum(&self, mut term: impl FnMut(&[Vertex]) -> f64) -> f64 {
        self.members.iter().map(|member| member.weight * term(&member.matched)).sum()
    }
}
