//! A pattern in the terms of one [host](super::host): a domain for each vertex, and a rule for each pair.

use std::collections::BTreeMap;

use super::host::{ANY_EDGE, ANY_VERTEX, DomainId, Host, NO_EDGE, NO_VERTEX, RelationId};
use crate::diagnostic::RunError;
use crate::graph::{Color, Direction, OUTWARD, Vertex, reversed};
use crate::numeric::ones;
use crate::pattern::{Conditions, LabelMatrix};
use crate::run::RunContext;

/// Each vertex's domain is filtered by its neighbours' this many times.
const FILTER_ROUNDS: usize = 3;

/// What the second of two vertices must be to the first, beside being another vertex.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Rule {
    pub relation: RelationId,
    /// Whether it must be in the first one's row of that relation, or must not.
    pub is_wanted: bool,
}

impl Rule {
    pub const FREE: Self = Self { relation: NO_EDGE, is_wanted: false };
    pub const IMPOSSIBLE: Self = Self::wanted(NO_EDGE);

    pub const fn wanted(relation: RelationId) -> Self {
        Self { relation, is_wanted: true }
    }

    #[inline(always)]
    pub fn holds(self, host: &Host, first: Vertex, second: Vertex) -> bool {
        let is_related = self.relation != NO_EDGE && host.relation(self.relation).contains(first, second);
        first != second && is_related == self.is_wanted
    }

    /// The rule that holds where both do.
    pub fn and(self, other: Self, host: &mut Host) -> Self {
        if self == other || other == Self::FREE {
            return self;
        }
        let holds: fn(bool, bool) -> bool = match (self.is_wanted, other.is_wanted) {
            (true, true) => |a, b| a && b,
            (true, false) => |a, b| a && !b,
            (false, true) => |a, b| !a && b,
            (false, false) => |a, b| a || b,
        };
        let relation = host.combined([self.relation, other.relation], holds);
        Self { relation, is_wanted: self.is_wanted || other.is_wanted }
    }

    pub fn word(self) -> u64 {
        u64::from(self.relation) << 1 | u64::from(self.is_wanted)
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Goal {
    pub domains: Vec<DomainId>,
    /// For each ordered pair.
    rules: Vec<Rule>,
    /// What else tells pairs apart, and on the diagonal vertices. Two conditions may come to one rule in this graph, and
    /// which maps are one match must not depend on the graph.
    tags: Vec<u16>,
}

/// Tags from this one on single out vertices.
const FIRST_MARK: u16 = 1 << 8;

impl Goal {
    /// The goal whose vertices have these `domains`, and whose pairs are all free.
    pub fn free(domains: Vec<DomainId>) -> Self {
        let cells = domains.len().pow(2);
        Self { domains, rules: vec![Rule::FREE; cells], tags: vec![0; cells] }
    }

    /// A colour or a label that the host lacks leaves an empty domain or relation.
    pub fn new(conditions: &Conditions, host: &mut Host) -> Self {
        let (graph, size) = (host.graph, conditions.size());
        let palette = &graph.colors().palette;
        let mut goal = Self::free(vec![ANY_VERTEX; size]);
        for (vertex, condition) in conditions.vertices.iter().enumerate() {
            let domain = &mut goal.domains[vertex];
            if let Some(name) = &condition.color {
                let color = palette.vertices.as_ref().and_then(|names| names.binary_search(name).ok());
                *domain =
                    host.domain_where(*domain, |host, v| Some(graph.color(host.original(v)).into()) == color);
            }
            if let Some(label) = &condition.label {
                let fixed = graph.labels().find(label);
                *domain = host.domain_where(*domain, |host, v| Some(host.original(v)) == fixed);
            }
        }
        let names = palette.edges.as_deref().unwrap_or_default();
        let having = |colors: [Color; 2], named: &str| -> Direction {
            let has = |color: Color| {
                names.get(usize::from(color)).is_some_and(|own| conditions.has_color(own, named))
            };
            Direction::from(has(colors[0])) * OUTWARD + Direction::from(has(colors[1])) * reversed(OUTWARD)
        };
        let rules = Vec::from_iter(conditions.kinds.iter().map(|kind| {
            let is_wanted = kind.is_wanted();
            let holds = |arcs, colors| kind.holds(arcs, |named| having(colors, named));
            Rule { relation: host.relation_where(|arcs, colors| holds(arcs, colors) == is_wanted), is_wanted }
        }));
        for (cell, (u, v)) in (0..size).flat_map(|u| (0..size).map(move |v| (u, v))).enumerate() {
            let kind = if u == v { 0 } else { conditions.kind(u, v) };
            goal.rules[cell] = rules[kind];
            goal.tags[cell] = if u == v { conditions.first_alike(u) } else { kind } as u16;
        }
        goal
    }

    pub fn size(&self) -> usize {
        self.domains.len()
    }

    pub fn rule(&self, u: usize, v: usize) -> Rule {
        self.rules[u * self.size() + v]
    }

    /// Sets the rule of a pair, from both its ends.
    pub fn set_rule(&mut self, [u, v]: [usize; 2], rule: Rule, host: &mut Host) {
        let size = self.size();
        self.rules[u * size + v] = rule;
        self.rules[v * size + u] = Rule { relation: host.transposed(rule.relation), ..rule };
    }

    /// The goal in which each vertex has become that of its `images`, with all that is asked of those which meet. It has no tags.
    pub fn mapped(&self, images: &[usize], host: &mut Host) -> Self {
        let size = images.iter().max().map_or(0, |last| last + 1);
        let mut goal = Self::free(vec![ANY_VERTEX; size]);
        for (u, &image) in images.iter().enumerate() {
            goal.domains[image] = host.meet(goal.domains[image], self.domains[u]);
            for (v, &other) in images.iter().enumerate() {
                let rule = &mut goal.rules[image * size + other];
                *rule = if *rule == Rule::FREE { self.rule(u, v) } else { rule.and(self.rule(u, v), host) };
            }
        }
        goal
    }

    /// Whether nothing is asked of a pair, and nothing tells it from other such.
    pub fn is_free(&self, u: usize, v: usize) -> bool {
        self.rule(u, v) == Rule::FREE && self.tags[u * self.size() + v] == 0
    }

    /// The vertices that `vertex` must be joined to.
    pub fn neighbors(&self, vertex: usize) -> u32 {
        (0..self.size()).filter(|&other| self.rule(vertex, other).is_wanted).map(|other| 1 << other).sum()
    }

    pub fn is_impossible(&self) -> bool {
        self.domains.contains(&NO_VERTEX) || self.rules.contains(&Rule::IMPOSSIBLE)
    }

    /// What its symmetries keep.
    pub fn labels(&self) -> LabelMatrix {
        LabelMatrix::new(self.size(), |u, v| {
            let own = if u == v { self.domains[u].into() } else { self.rule(u, v).word() };
            own << 16 | u64::from(self.tags[u * self.size() + v])
        })
    }

    /// The same goal, but for the symmetries that would take these `vertices` to any others.
    pub fn with_marked(mut self, vertices: &[usize]) -> Self {
        let size = self.size();
        let mark = (0..size).map(|vertex| self.tags[vertex * size + vertex] + 1).fold(FIRST_MARK, u16::max);
        vertices.iter().for_each(|&vertex| self.tags[vertex * size + vertex] = mark);
        self
    }

    /// Goals that share out the matches which hold the host's first vertex: one for each orbit that it can be in.
    pub fn through_first(&self, host: &mut Host) -> Vec<Self> {
        let first = host.domain_where(ANY_VERTEX, |_, vertex| vertex == 0);
        let fix = |orbit: u32| {
            let vertex = orbit.trailing_zeros() as usize;
            let mut goal = self.clone().with_marked(&[vertex]);
            goal.domains[vertex] = host.meet(goal.domains[vertex], first);
            goal
        };
        self.labels().orbits(&[]).into_iter().map(fix).collect()
    }

    /// Takes out of the domains the vertices that lack enough neighbours in the domains beside them. A domain of any vertex
    /// stays that unless it would halve, since candidates are shared only within one domain.
    pub fn filter_domains(&mut self, host: &mut Host, context: RunContext) -> Result<(), RunError> {
        for _ in 0..FILTER_ROUNDS {
            let (before, mut known) = (self.domains.clone(), BTreeMap::new());
            for (vertex, &domain) in before.iter().enumerate() {
                context.check()?;
                let mut needs = BTreeMap::<(RelationId, DomainId), usize>::new();
                for next in ones(self.neighbors(vertex)) {
                    *needs.entry((self.rule(vertex, next).relation, before[next])).or_default() += 1;
                }
                if domain == ANY_VERTEX && needs.keys().all(|&(_, beside)| beside == ANY_VERTEX) {
                    continue;
                }
                *needs.entry((ANY_EDGE, ANY_VERTEX)).or_default() =
                    self.neighbors(vertex).count_ones() as usize;
                let has_enough = |host: &Host, candidate: Vertex| {
                    needs.iter().all(|(&(relation, beside), &need)| {
                        let (row, beside) = (host.relation(relation).row(candidate), host.domain(beside));
                        row.iter().filter(|&&next| beside.contains(next)).nth(need - 1).is_some()
                    })
                };
                let key = (domain, needs.clone());
                let left = *known.entry(key).or_insert_with(|| host.domain_where(domain, has_enough));
                if domain != ANY_VERTEX || 2 * host.domain(left).members.len() < host.vertex_count() {
                    self.domains[vertex] = left;
                }
            }
            if self.domains == before {
                break;
            }
        }
        Ok(())
    }
}
