//! A plan for the search for one [goal](super::goal), as plain data.
//!
//! The search matches the vertices of the *core* one level at a time. The others are its *tail*, and are counted without a
//! visit. Each vertex draws on a *set* of candidates, which is a row of bits over a *pool*: the neighbours of an earlier
//! vertex. A set is made once by a scan of its pool, and then narrowed by each later vertex, with a row that is kept for as
//! long as the pool is. Vertices that have had the same demands so far share one set.
//!
//! A match has a map for each symmetry. Only the one is made in which each vertex has the least, or the greatest, id of those
//! that it could still be exchanged with (Grochow and Kellis, *Network Motif Discovery Using Subgraph Enumeration and
//! Symmetry-Breaking*). So a vertex has *bounds*.

use std::ops::Range;

use super::goal::Rule;
use super::host::{ANY_VERTEX, DomainId, RelationId};
use super::overlaps::Overlaps;
use crate::graph::Vertex;
use crate::numeric::ones;
use crate::pattern::Credit;

/// The sets of levels whose vertices must have smaller ids than a candidate, and greater ones.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Bounds {
    pub smaller: u32,
    pub greater: u32,
}

impl Bounds {
    /// The ids that they leave, given the vertex of each level.
    #[inline(always)]
    pub fn ids(self, matched: &[Vertex]) -> Range<Vertex> {
        let start = ones(self.smaller).map(|level| matched[level] + 1).fold(0, Vertex::max);
        start..ones(self.greater).map(|level| matched[level]).fold(Vertex::MAX, Vertex::min)
    }

    /// Those that come from some `levels`.
    pub fn among(self, levels: u32) -> Self {
        Self { smaller: self.smaller & levels, greater: self.greater & levels }
    }

    pub fn and(self, other: Self) -> Self {
        Self { smaller: self.smaller | other.smaller, greater: self.greater | other.greater }
    }
}

#[derive(Clone, Debug, Default)]
pub struct Route {
    /// The goal's vertex at each level, and then those of the tail.
    pub order: Vec<usize>,
    /// Where the first comes from.
    pub roots: DomainId,
    pub levels: Vec<Level>,
    pub pools: Vec<Pool>,
    pub sets: Vec<Set>,
    pub filters: Vec<Filter>,
    /// Their numbers of ways multiply.
    pub tail: Vec<Factor>,
}

/// What is done when a vertex is matched, in this order.
#[derive(Clone, Debug, Default)]
pub struct Level {
    /// The set that it comes from, unless it is the root.
    pub source: usize,
    pub least_degree: usize,
    /// The pools and the sets that it makes.
    pub pools: Vec<usize>,
    pub sets: Vec<usize>,
    /// The bits that it sets for later scans.
    pub flags: Vec<Flag>,
    /// The credits that its matches get once they are counted, with levels for their ends.
    pub credits: Vec<Credit>,
}

/// A bit in the mask of each vertex that breaks a rule which forbids, or that keeps one which wants.
#[derive(Clone, Copy, Debug)]
pub struct Flag {
    pub rule: Rule,
    pub bit: u32,
}

/// A row of the vertex at the level `anchor`, as far as the bounds allow that all its sets have.
#[derive(Clone, Copy, Debug)]
pub struct Pool {
    pub anchor: usize,
    pub relation: RelationId,
    pub bounds: Bounds,
}

/// What a later vertex leaves of a pool. The bounds are those that it sets as the only level, number 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Filter {
    pub pool: usize,
    pub rule: Rule,
    pub bounds: Bounds,
}

#[derive(Clone, Debug)]
pub struct Set {
    pub level: usize,
    pub pool: usize,
    pub recipe: Recipe,
    /// How many vertices must come from it, so that a smaller one is a dead end.
    pub need: u32,
    /// Whether its members matter, and not only their number.
    pub is_read: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Recipe {
    Scan(Scan),
    Narrow { parent: usize, filter: usize },
}

/// The members of a pool that suit the levels before its anchor.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Scan {
    pub domain: DomainId,
    pub bounds: Bounds,
    /// A candidate's mask must equal `wanted` on the bits of `heeded`.
    pub heeded: u32,
    pub wanted: u32,
    /// If a candidate need only differ from the vertices of some levels, those. In a long pool they are looked up.
    pub only_others: Option<u32>,
    /// The rules for which no flag was left, each with its level.
    pub lookups: Vec<(usize, Rule)>,
}

impl Scan {
    /// Whether the flags and the bounds are all that it asks.
    #[inline(always)]
    pub fn is_simple(&self) -> bool {
        self.domain == ANY_VERTEX && self.lookups.is_empty()
    }
}

/// Some vertices of the tail, which no candidate of the other factors can stand for.
#[derive(Clone, Debug)]
pub enum Factor {
    /// Twins that are free of each other: a binomial.
    Choose { set: usize, count: usize },
    /// Free vertices whose sets may overlap. The `sets` are those of the formula's variables.
    Overlapping { sets: Vec<usize>, formula: Overlaps },
    /// Twins with one rule between any two: the cliques among the pairs of candidates that keep it.
    Clique { set: usize, count: usize, rule: Rule },
}

impl Route {
    /// Whether its last level does nothing but find the size of one set, which a tight loop can do.
    pub fn has_tight_end(&self) -> bool {
        let last = &self.levels[self.levels.len() - 1];
        matches!((&self.tail[..], &last.sets[..]), ([Factor::Choose { set, count: 1 }], [only]) if set == only)
            && last.credits.is_empty()
    }
}
