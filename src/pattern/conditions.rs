//! What a pattern's terms demand of each vertex and each pair, in a form that is equal wherever the demand is.

use std::collections::BTreeMap;

use indexmap::IndexSet;

use super::automorphisms::{LabelMatrix, MAX_PATTERN_VERTICES};
use super::terms::{Term, Terms};
use crate::graph::{Direction, MUTUAL, OUTWARD, reversed};
use crate::numeric::ones;

/// A set of [`Direction`]s, among which 0 stands for no arc at all.
type Ways = u8;

fn ways_where(holds: impl Fn(Direction) -> bool) -> Ways {
    (0..=MUTUAL).filter(|&way| holds(way)).map(|way| 1 << way).sum()
}

fn has(ways: Ways, way: Direction) -> bool {
    ways >> way & 1 == 1
}

/// What may lie between two vertices, as the first sees it.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct PairCondition {
    /// Which arcs there may be.
    ways: Ways,
    /// For each colour that matters, which of the arcs may be those that have it.
    colors: BTreeMap<String, Ways>,
}

impl PairCondition {
    /// Whether the two must be joined.
    pub fn is_wanted(&self) -> bool {
        !has(self.ways, 0)
    }

    /// Whether it holds of two vertices with these `arcs`, of which `having` tells those that have a colour.
    pub fn holds(&self, arcs: Direction, having: impl Fn(&str) -> Direction) -> bool {
        has(self.ways, arcs) && self.colors.iter().all(|(color, &ways)| has(ways, having(color) & arcs))
    }

    /// Rules out what cannot be, and drops the colours that say nothing more. A graph can have the `possible` ways.
    fn tidy(&mut self, possible: Ways) {
        let parts = |whole: Ways| {
            possible & ways_where(|part| (0..=MUTUAL).any(|way| has(whole, way) && part & !way == 0))
        };
        self.ways &= ways_where(|way| self.colors.values().all(|&ways| ways & parts(1 << way) != 0));
        let open = parts(self.ways);
        self.colors.values_mut().for_each(|ways| *ways &= open);
        self.colors.retain(|_, ways| *ways != open);
    }
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct VertexCondition {
    pub color: Option<String>,
    pub label: Option<String>,
}

/// How the terms are meant.
#[derive(Clone, Copy, Debug)]
pub struct Meaning {
    pub directed: bool,
    /// Whether every edge or arc that no term allows is forbidden.
    pub induced: bool,
    /// Whether an edge must have just the colour that is named, and not only have it among others.
    pub exact_colors: bool,
}

/// A pattern whose terms agree with each other, and whose wanted edges connect it.
#[derive(Clone, Debug)]
pub struct Conditions {
    pub terms: Terms,
    pub meaning: Meaning,
    pub vertices: Vec<VertexCondition>,
    /// The different conditions on pairs. The first is that of a free pair.
    pub kinds: IndexSet<PairCondition>,
    /// For each ordered pair, the place of its own among those.
    pairs: Vec<usize>,
}

impl Conditions {
    /// Fails with the term that is at fault.
    pub fn new(terms: Terms, meaning: Meaning) -> Result<Self, String> {
        let size = terms.names.len();
        if !(2..=MAX_PATTERN_VERTICES).contains(&size) {
            return Err(format!(
                "a pattern has 2 to {MAX_PATTERN_VERTICES} vertices, and this one has {size}"
            ));
        }
        let possible = ways_where(|way| meaning.directed || way == 0 || way == MUTUAL);
        let mut kinds = IndexSet::from([PairCondition { ways: possible, colors: BTreeMap::new() }]);
        let mut by_pair = vec![Vec::new(); size * size];
        for term in &terms.terms {
            if let &Term::Pair { ends: [u, v], .. } = term {
                [u * size + v, v * size + u].into_iter().for_each(|cell| by_pair[cell].push(term));
            }
        }
        let mut pairs = Vec::new();
        for (cell, own) in by_pair.iter().enumerate() {
            let condition = pair_condition(&terms, own, cell / size, possible, meaning.induced)?;
            pairs.push(kinds.insert_full(condition).0);
        }
        let conditions = Self { vertices: vertex_conditions(&terms)?, terms, meaning, kinds, pairs };
        conditions.check_connected().map(|()| conditions)
    }

    pub fn size(&self) -> usize {
        self.vertices.len()
    }

    /// The place among the `kinds` of the condition from `u` to `v`.
    pub fn kind(&self, u: usize, v: usize) -> usize {
        self.pairs[u * self.size() + v]
    }

    /// The first vertex that has the same condition as this one.
    pub fn first_alike(&self, vertex: usize) -> usize {
        self.vertices.iter().position(|other| *other == self.vertices[vertex]).unwrap_or(vertex)
    }

    pub fn labels(&self) -> LabelMatrix {
        LabelMatrix::new(
            self.size(),
            |u, v| if u == v { self.first_alike(u) } else { self.kind(u, v) } as u64,
        )
    }

    /// Whether any term gives a colour to a vertex, and any to an edge.
    pub fn names_colors(&self) -> [bool; 2] {
        let of_edge = |term: &Term| matches!(term, Term::Pair { color: Some(_), .. });
        [self.vertices.iter().any(|vertex| vertex.color.is_some()), self.terms.terms.iter().any(of_edge)]
    }

    /// Whether an edge whose colour is called `own` has the colour that is `named`. Both may be mixes, such as `a|b`.
    pub fn has_color(&self, own: &str, named: &str) -> bool {
        own == named
            || !self.meaning.exact_colors
                && named.split('|').all(|part| own.split('|').any(|its| its == part))
    }

    /// The vertices that a `vertex` must be joined to.
    fn neighbors(&self, vertex: usize) -> impl Iterator<Item = usize> {
        (0..self.size()).filter(move |&other| self.kinds[self.kind(vertex, other)].is_wanted())
    }

    /// The fewest of those that any has.
    pub fn least_degree(&self) -> usize {
        (0..self.size()).map(|vertex| self.neighbors(vertex).count()).min().unwrap_or(0)
    }

    /// The sets of the vertices that lie within 0, 1, 2, ... wanted edges of `start`, for as long as they grow.
    fn balls(&self, start: usize) -> impl Iterator<Item = u32> {
        std::iter::successors(Some(1 << start), move |&ball: &u32| {
            Some(ones(ball).flat_map(|u| self.neighbors(u)).fold(ball, |ball, v| ball | 1 << v))
                .filter(|&larger| larger != ball)
        })
    }

    /// How far apart two vertices of a match can be.
    pub fn diameter(&self) -> usize {
        (0..self.size()).map(|start| self.balls(start).count() - 1).max().unwrap_or(0)
    }

    fn check_connected(&self) -> Result<(), String> {
        let reached = self.balls(0).last().unwrap_or(1);
        let Some(apart) = (0..self.size()).find(|&vertex| reached >> vertex & 1 == 0) else { return Ok(()) };
        let names_it = |term: &&Term| match term {
            Term::Pair { ends, .. } => ends.contains(&apart),
            Term::Color(vertex, _) | Term::Label(vertex, _) => *vertex == apart,
        };
        let term = self.terms.terms.iter().find(names_it).map(|term| self.terms.spell(term));
        let place = term.map(|term| format!(" in the term {term:?}")).unwrap_or_default();
        let names = &self.terms.names;
        Err(format!(
            "the pattern is not connected: no wanted edges lead from {} to {}{place}",
            names[0], names[apart]
        ))
    }
}

/// What the `own` terms of a pair demand, as its vertex `from` sees it.
fn pair_condition(
    terms: &Terms,
    own: &[&Term],
    from: usize,
    possible: Ways,
    induced: bool,
) -> Result<PairCondition, String> {
    let (mut condition, mut allowed) = (PairCondition { ways: possible, colors: BTreeMap::new() }, 0);
    let spelled = |some: &[&Term]| Vec::from_iter(some.iter().map(|term| terms.spell(term))).join(" ");
    for (nth, term) in own.iter().enumerate() {
        let Term::Pair { ends, is_arc, is_wanted, color } = term else { continue };
        let arcs = match (is_arc, ends[0] == from) {
            (false, _) => MUTUAL,
            (true, true) => OUTWARD,
            (true, false) => reversed(OUTWARD),
        };
        allowed |= if *is_wanted { arcs } else { 0 };
        let ways = match color {
            Some(color) => condition.colors.entry(color.clone()).or_insert(possible),
            None => &mut condition.ways,
        };
        *ways &= ways_where(|way| (way & arcs != 0) == *is_wanted);
        condition.tidy(possible);
        if condition.ways == 0 {
            return Err(format!("the term {:?} contradicts {:?}", terms.spell(term), spelled(&own[..nth])));
        }
    }
    if induced {
        condition.ways &= ways_where(|way| way & !allowed == 0);
        condition.tidy(possible);
    }
    Ok(condition)
}

fn vertex_conditions(terms: &Terms) -> Result<Vec<VertexCondition>, String> {
    let mut vertices = vec![VertexCondition::default(); terms.names.len()];
    for (nth, term) in terms.terms.iter().enumerate() {
        let clashes = |earlier: &&Term| match (earlier, term) {
            (Term::Color(u, first), Term::Color(v, second)) => u == v && first != second,
            (Term::Label(u, first), Term::Label(v, second)) => (u == v) != (first == second),
            _ => false,
        };
        match term {
            Term::Color(vertex, color) => vertices[*vertex].color = Some(color.clone()),
            Term::Label(vertex, label) => vertices[*vertex].label = Some(label.clone()),
            Term::Pair { .. } => continue,
        }
        if let Some(earlier) = terms.terms[..nth].iter().find(clashes) {
            return Err(format!("the term {:?} contradicts {:?}", terms.spell(term), terms.spell(earlier)));
        }
    }
    Ok(vertices)
}
