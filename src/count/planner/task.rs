//! What the planner is asked to compute, and the forms that an answer can take.
//!
//! A *graphlet* is a connected subgraph of size k, and its *shape* is its isomorphism class. A *pattern* is what a user
//! writes for `match`: required and forbidden edges, perhaps with colours.

use crate::count::tables::census::CensusTable;
use crate::count::tables::roles::RoleTable;
use crate::enumerate::Query;
use crate::graph::Graph;
use crate::matching::CreditCount;
use crate::pattern::{Conditions, Credit};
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
    Credits(Vec<CreditCount>),
}

impl<'a> Task<'a> {
    /// Returns the selected shapes, or `None` if the task is about all shapes or about a pattern.
    pub fn selection(&self) -> Option<&'a Selection> {
        match self.goal {
            Goal::Total(selection) | Goal::Census(selection) | Goal::Roles(selection) => selection,
            Goal::Matches(_) | Goal::Credits(..) => None,
        }
    }

    /// Turns the census of exactly the wanted graphlets into the answer. The goal must be a total or a census.
    pub fn answer_from_census(&self, census: CensusTable) -> Answer {
        debug_assert!(matches!(self.goal, Goal::Total(_) | Goal::Census(_)));
        if matches!(self.goal, Goal::Total(_)) {
            Answer::Total(census.total())
        } else {
            Answer::Census(census)
        }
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

    pub fn into_credits(self) -> Vec<CreditCount> {
        let Self::Credits(credits) = self else { unreachable!("the goal was not a table of credits") };
        credits
    }
}
