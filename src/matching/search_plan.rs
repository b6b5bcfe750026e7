//! The *search plan*: plain data that says how to match one query graph. `planner/` builds it and `search/` runs it.
//!
//! # Prefix and tail
//!
//! The plan puts the query vertices in a *matching order*. The search enumerates the images of a *prefix* of that
//! order by backtracking, one vertex for each *level*. The remaining vertices are the *tail*. Their images are counted
//! by formula from the candidate sets, as a product of [`TailFactor`]s.
//!
//! # Candidate sets
//!
//! A query vertex takes its image from a *candidate set*. That is a bitset over a *base list*: the adjacency list of
//! the image at an earlier level, the *anchor*, which the vertex must be adjacent to. At the anchor's level, a *scan*
//! of the base list applies the constraints from all earlier levels. Each later level then *narrows* the set by an AND
//! with the bitset of a *filter*. Query vertices whose constraints have been equal so far share one set.
//!
//! A plan for the 4-clique, with the prefix a, b, c and the tail d, where N(v) is the adjacency list of v's image:
//!
//! ```text
//! level 0   a from the root domain   base list N(a)
//!                                    S0 = scan: the members with id > a     shared by b, c and d
//! level 1   b from S0                S1 = S0 & (in N(b), id > b)            shared by c and d
//! level 2   c from S1                S2 = S1 & (in N(c), id > c)            the same filter as at level 1
//! tail      d from S2                add |S2| to the count
//! ```
//!
//! # Symmetry breaking
//!
//! A match has one embedding for each automorphism of the query graph, and the search must produce only one. So the
//! vertex of each level must get the smallest id (or, in some plans, the largest) within its orbit under the
//! automorphisms that fix the earlier levels. See Grochow and Kellis, *Network Motif Discovery Using Subgraph
//! Enumeration and Symmetry-Breaking*. These conditions are stored as [`SymmetryBounds`]. The automorphisms that fix
//! the whole prefix only permute *twins* in the tail, vertices that have identical constraints, so the tail counts
//! unordered choices for those.

use std::ops::Range;

use super::data_graph::{ANY_VERTEX, DomainId, RelationId};
use super::inclusion_exclusion::InclusionExclusion;
use super::query_graph::PairConstraint;
use crate::graph::Vertex;
use crate::numeric::bit_positions;
use crate::pattern::Credit;

/// The symmetry-breaking conditions on the id of a candidate. Both fields are bit sets of levels.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct SymmetryBounds {
    /// The candidate's id must be greater than the image at each of these levels.
    pub greater_than: u32,
    /// The candidate's id must be less than the image at each of these levels.
    pub less_than: u32,
}

impl SymmetryBounds {
    /// Returns the range of allowed ids, given the data vertex that is `matched` at each level. Without bounds, the
    /// range is `0..Vertex::MAX`.
    #[inline(always)]
    pub fn id_range(self, matched: &[Vertex]) -> Range<Vertex> {
        let start = bit_positions(self.greater_than).map(|level| matched[level] + 1).fold(0, Vertex::max);
        let end = bit_positions(self.less_than).map(|level| matched[level]).fold(Vertex::MAX, Vertex::min);
        start..end
    }

    /// Returns only the conditions that refer to the bit set `levels`.
    pub fn restricted_to(self, levels: u32) -> Self {
        Self { greater_than: self.greater_than & levels, less_than: self.less_than & levels }
    }

    /// Returns the conditions of both `self` and `other`.
    pub fn and(self, other: Self) -> Self {
        Self {
            greater_than: self.greater_than | other.greater_than,
            less_than: self.less_than | other.less_than,
        }
    }
}

/// A matching order and the candidate sets that it needs. The parts refer to each other by index into these vectors.
#[derive(Clone, Debug, Default)]
pub struct SearchPlan {
    /// The query vertex of each level, followed by the vertices of the tail.
    pub matching_order: Vec<usize>,
    /// The domain, or set of allowed data vertices, that level 0 iterates over.
    pub root_domain: DomainId,
    /// One entry for each vertex of the prefix. A plan has at least one level.
    pub levels: Vec<PlanLevel>,
    pub base_lists: Vec<BaseListSpec>,
    /// The candidate sets. A set that is made by narrowing has a greater index than its parent.
    pub sets: Vec<CandidateSetSpec>,
    pub filters: Vec<SetFilter>,
    /// The number of ways to match the tail is the product of these factors.
    pub tail: Vec<TailFactor>,
}

impl SearchPlan {
    /// Whether the last level only computes one candidate set whose size is the whole count of the tail. A count can
    /// then *fuse* that level into a single loop that adds up the sizes.
    pub fn can_fuse_last_level(&self) -> bool {
        let last = &self.levels[self.levels.len() - 1];
        let tail_is_size_of_only_set = match (&self.tail[..], &last.sets[..]) {
            ([TailFactor::Choose { set, count: 1 }], [only_set]) => set == only_set,
            _ => false,
        };
        tail_is_size_of_only_set && last.credits.is_empty()
    }
}

/// What the search does for each image of one level's query vertex. The steps run in the order of the fields.
#[derive(Clone, Debug, Default)]
pub struct PlanLevel {
    /// The candidate set that the images come from. Unused at level 0.
    pub source_set: usize,
    /// The degree of the query vertex. An image with a smaller degree is skipped.
    pub min_degree: usize,
    /// The base lists that are anchored at this level.
    pub base_lists: Vec<usize>,
    /// The candidate sets to compute.
    pub sets: Vec<usize>,
    /// The flags to set for the scans of later levels.
    pub flags: Vec<ConstraintFlag>,
    /// The vertices or pairs to *credit*: to add the number of matches below the image to their row of a table. The
    /// endpoints of these credits are levels, not query vertices.
    pub credits: Vec<Credit>,
}

/// A bit that caches a constraint between one level's image and every data vertex, so that a scan can test many
/// constraints with one load.
///
/// If the constraint requires an edge, the bit is set on the vertices that satisfy it. Otherwise it is set on those
/// that violate it. Either way, only the image and its neighbours need to be touched.
#[derive(Clone, Copy, Debug)]
pub struct ConstraintFlag {
    pub constraint: PairConstraint,
    /// A word with exactly one bit set.
    pub bit: u32,
}

/// Describes a base list: the neighbours along `relation` of the image at level `anchor`, cut to `bounds`. A *relation*
/// is the data graph's adjacency lists, restricted to some directions and colours.
#[derive(Clone, Copy, Debug)]
pub struct BaseListSpec {
    pub anchor: usize,
    pub relation: RelationId,
    /// The bounds that all candidate sets over this list have in common.
    pub bounds: SymmetryBounds,
}

/// A test on the members of a base list against one data vertex, the image at a level after the anchor. The result is
/// cached as a bitset. A filter does not name the level, so several levels can share it and its cache.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct SetFilter {
    /// The index of the base list in the plan.
    pub base_list: usize,
    /// The constraint on the pair (image, member).
    pub constraint: PairConstraint,
    /// How a member's id must compare with the image, which is treated as level 0.
    pub bounds: SymmetryBounds,
}

/// Describes a candidate set.
#[derive(Clone, Debug)]
pub struct CandidateSetSpec {
    /// The level that computes the set.
    pub level: usize,
    pub base_list: usize,
    pub recipe: SetRecipe,
    /// The number of query vertices that take their images from this set or from its subsets. The search backtracks if
    /// the set is smaller.
    pub min_size: u32,
    /// Whether the members are ever read. If not, only the size is valid.
    pub needs_members: bool,
}

/// How a candidate set is computed.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum SetRecipe {
    /// Test each member of the base list.
    Scan(ScanSpec),
    /// AND the set `parent` with the bitset of `filter` for the image at this level.
    Narrow { parent: usize, filter: usize },
}

/// The tests that a scan applies to each member of a base list. They refer only to the levels up to the anchor.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ScanSpec {
    pub domain: DomainId,
    pub bounds: SymmetryBounds,
    /// A member passes if `flags & tested_flags == expected_flags`; see [`ConstraintFlag`].
    pub tested_flags: u32,
    pub expected_flags: u32,
    /// If the only test besides `bounds` is that a member differs from the images at some levels, the bit set of those
    /// levels. A long list is then not scanned: those few images are found by binary search and removed.
    pub only_distinct_from: Option<u32>,
    /// `(level, constraint)` for each constraint that got no flag because all 32 bits were taken.
    pub unflagged_constraints: Vec<(usize, PairConstraint)>,
}

impl ScanSpec {
    /// Whether the flags and the bounds are the only tests.
    #[inline(always)]
    pub fn is_flags_only(&self) -> bool {
        self.domain == ANY_VERTEX && self.unflagged_constraints.is_empty()
    }
}

/// The number of ways to match a group of tail vertices. Each `set` is an index into [`SearchPlan::sets`]. Different
/// factors have disjoint candidate sets and no constraints between them, so they multiply.
#[derive(Clone, Debug)]
pub enum TailFactor {
    /// `count` twins with no constraint between them: the binomial coefficient C(|set|, count).
    Choose { set: usize, count: usize },
    /// Vertices with no constraint between them whose candidate sets may overlap. The size of `sets[i]` is the value of
    /// variable `i` of the `formula`.
    Overlapping { sets: Vec<usize>, formula: InclusionExclusion },
    /// `count` twins with the same `constraint` between any two: the number of cliques of that size in the graph of
    /// the candidate pairs that satisfy it.
    Clique { set: usize, count: usize, constraint: PairConstraint },
}
