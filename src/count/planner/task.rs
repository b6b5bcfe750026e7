//! What the planner is asked to compute, and the forms that an answer can take.
//!
//! A *graphlet* is a connected subgraph of size k, and its *shape* is its isomorphism class. A *pattern* is what a user
//! writes for `match`: required and forbidden edges, perhaps with colours.

use anyhow::Result;

use crate::count::tables::census::CensusTable;
use crate::count::tables::orbits::OrbitTable;
use crate::count::tables::roles::RoleTable;
use crate::enumerate::{Kind, Query};
use crate::graph::Graph;
use crate::matching::{CreditCount, MatchTarget};
use crate::pattern::{Conditions, Credit};
use crate::run::RunContext;
use crate::shape::Selection;

/// One exact question about one graph and one size.
#[derive(Clone, Copy)]
pub struct Task<'a> {
    pub graph: &'a Graph,
    /// The kind and size of the graphlets, and the vertex that they must contain. For a pattern, the kind is
    /// `Kind::Vertex` and the size is its number of vertices.
    pub query: Query,
    pub goal: Goal<'a>,
}

/// What to count. A selection limits the graphlets to some shapes, all of which must have the task's kind and size;
/// `None` means all shapes.
#[derive(Clone, Copy)]
pub enum Goal<'a> {
    /// The number of graphlets, as [`Answer::Total`].
    Total(Option<&'a Selection>),
    /// The number of graphlets of each shape, as [`Answer::Census`].
    Census(Option<&'a Selection>),
    /// How often each vertex has each role (position up to automorphism) in each shape, as [`Answer::Roles`].
    Roles(Option<&'a Selection>),
    /// The roles in all shapes of 2 to k vertices, under their customary numbers, as [`Answer::Orbits`]. The task must
    /// be [plain](Task::is_plain), and k at most 5.
    Orbits,
    /// The number of matches of a pattern, as [`Answer::Total`].
    Matches(&'a Conditions),
    /// The matches of a pattern counted by vertex, edge or pair, as [`Answer::Credits`]. Each credit names a pattern
    /// vertex or pair whose images get a count of their own.
    Credits(&'a Conditions, &'a [Credit]),
}

/// The result of a [`Task`]. Its [`Goal`] decides the variant.
pub enum Answer {
    Total(u128),
    Census(CensusTable),
    Roles(RoleTable),
    Orbits(OrbitTable),
    Credits(Vec<CreditCount>),
}

impl<'a> Task<'a> {
    /// Returns the selected shapes, or `None` if the task is about all shapes or about a pattern.
    pub fn selection(&self) -> Option<&'a Selection> {
        match self.goal {
            Goal::Total(selection) | Goal::Census(selection) | Goal::Roles(selection) => selection,
            Goal::Orbits | Goal::Matches(_) | Goal::Credits(..) => None,
        }
    }

    /// Returns the patterns whose matches add up to the answer, if that is a total of a pattern or of selected shapes.
    /// Returns `None` also if a graphlet can fit a shape's colours in two ways, and so would be counted twice.
    pub fn counted_targets(&self) -> Option<Vec<MatchTarget>> {
        let targets = match self.goal {
            Goal::Matches(pattern) => vec![MatchTarget::from_pattern(pattern.clone())],
            Goal::Total(Some(selection)) => MatchTarget::from_selection(self.graph, self.query, selection),
            _ => return None,
        };
        (!targets.iter().any(MatchTarget::has_alternative_colorings)).then_some(targets)
    }

    /// Whether the graphlets are induced subgraphs without directions and colours.
    pub fn is_plain(&self) -> bool {
        self.query.kind == Kind::Vertex && !self.query.directed && !self.query.colored
    }

    /// Whether a formula that sums over the whole graph may answer. It cannot be told to leave out the graphlets that
    /// lack a given vertex, or those of another shard (separately run part of a job).
    pub fn covers_whole_graph(&self, context: RunContext) -> bool {
        self.query.containing.is_none() && context.allows_whole_graph_methods()
    }

    /// Whether graphlets can exist, and have more than two vertices. Most engines rely on both.
    pub fn is_nontrivial(&self) -> bool {
        self.query.radius() > 1 && self.query.needs_search(self.graph)
    }

    /// Returns the answer that counts no graphlet. Fails if a table of orbits does not fit in memory.
    pub fn empty_answer(&self) -> Result<Answer> {
        Ok(match self.goal {
            Goal::Total(_) | Goal::Matches(_) => Answer::Total(0),
            Goal::Census(_) => Answer::Census(CensusTable::default()),
            Goal::Roles(_) => Answer::Roles(RoleTable::default()),
            Goal::Orbits => Answer::Orbits(OrbitTable::zeros(self.graph.stored_count(), &[], self.query.k)?),
            Goal::Credits(..) => Answer::Credits(Vec::new()),
        })
    }
}

/// Each accessor panics unless the goal was one that gives its variant.
impl Answer {
    pub fn into_total(self) -> u128 {
        let Self::Total(total) = self else { unreachable!("the goal was not a total") };
        total
    }

    pub fn into_census(self) -> CensusTable {
        let Self::Census(census) = self else { unreachable!("the goal was not a census") };
        census
    }

    pub fn into_roles(self) -> RoleTable {
        let Self::Roles(roles) = self else { unreachable!("the goal was not a table of roles") };
        roles
    }

    pub fn into_orbits(self) -> OrbitTable {
        let Self::Orbits(orbits) = self else { unreachable!("the goal was not a table of orbits") };
        orbits
    }

    pub fn into_credits(self) -> Vec<CreditCount> {
        let Self::Credits(credits) = self else { unreachable!("the goal was not a table of credits") };
        credits
    }
}
