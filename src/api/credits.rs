//! [`Credits`], the public table that counts a pattern's matches by vertex, by edge, or by pair of vertices.
//!
//! To *credit* a match is to add 1 to the row of each vertex (or edge, or pair) in it. A *role* is a class of the
//! pattern's vertices or edges that its automorphisms exchange. `pattern_answer.rs` computes the rows; this file only
//! gives them labels and role names.

use std::fmt;

use super::question::Report;
use crate::graph::Labels;
use crate::matching::CreditCount;
use crate::numeric::exact::DividedSum;

/// The number of matches of a [`Pattern`](crate::Pattern) that contain each vertex, edge or pair of vertices.
///
/// | returned by | one row for each |
/// | --- | --- |
/// | [`Question::vertex_roles`](crate::Question::vertex_roles) | vertex and [role](CreditRow::role) |
/// | [`Question::edge_roles`](crate::Question::edge_roles) | edge or arc, and role |
/// | [`Question::pairs`](crate::Question::pairs) | pair of vertices |
pub struct Credits<'a> {
    pub(super) labels: &'a Labels,
    /// Which table this is: `Roles` (of vertices), `EdgeRoles` or `Pairs`.
    pub(crate) report: Report,
    /// The name of each role, ascending. Empty in a table of pairs.
    pub(crate) role_names: Vec<String>,
    /// Each row is `([u, v], index into role_names, count)`, where `u` and `v` are vertex ids and the count is not
    /// zero. In a table of vertices, `u == v`.
    pub(crate) rows: Vec<CreditCount>,
    /// How much one match adds to the sum of all counts: its number of vertices, edges or pairs. At least 1.
    pub(super) credits_per_match: usize,
}

/// One row of [`Credits`]: a vertex, an edge or a pair, with its role and its number of matches.
#[derive(Clone, Copy)]
pub struct CreditRow<'a> {
    table: &'a Credits<'a>,
    row: &'a CreditCount,
}

impl Credits<'_> {
    /// Returns the rows whose count is not zero, sorted by label and then by the bytes of the role's name.
    pub fn rows(&self) -> impl ExactSizeIterator<Item = CreditRow<'_>> + Clone {
        self.rows.iter().map(|row| CreditRow { table: self, row })
    }

    /// Returns the label of a vertex that occurs in one of the rows. Such a vertex has an edge, and so has the stored
    /// label without which `get_stored` would panic.
    pub(crate) fn label(&self, vertex: u32) -> &str {
        self.labels.get_stored(vertex as usize)
    }

    /// Returns the number of matches, derived from the sum of all counts. It saturates at `u128::MAX`.
    pub(crate) fn total_matches(&self) -> u128 {
        let counts = self.rows.iter().map(|&(.., count)| count);
        counts.fold(DividedSum::new(self.credits_per_match), DividedSum::plus).floor()
    }
}

impl<'a> CreditRow<'a> {
    /// Returns the label of the vertex, or the two labels of the edge or pair. An arc starts with its tail, and a pair
    /// follows the order of [`Question::between`](crate::Question::between). Otherwise the labels ascend.
    pub fn vertices(&self) -> Vec<&'a str> {
        self.places().iter().map(|&vertex| self.table.labels.get_stored(vertex as usize)).collect()
    }

    /// Returns the row's [vertices](CreditRow::vertices) as indices into [`Graph::vertices`](crate::Graph::vertices).
    #[doc(hidden)]
    pub fn places(&self) -> &'a [u32] {
        let (vertices, _, _) = self.row;
        if self.table.report == Report::Roles { &vertices[..1] } else { vertices }
    }

    /// Returns the name of the role, or `None` in a table of pairs.
    ///
    /// Vertices or edges that an automorphism of the pattern exchanges have the same role. The role is named after
    /// the first of them in the pattern: a vertex by its name, and an edge by its term without any colour, as in `a>b`.
    pub fn role(&self) -> Option<&'a str> {
        let &(_, role_index, _) = self.row;
        self.table.role_names.get(role_index as usize).map(String::as_str)
    }

    /// Returns the number of matches that contain the vertex, edge or pair in this role.
    pub fn count(&self) -> u128 {
        let &(_, _, count) = self.row;
        count
    }
}

impl fmt::Debug for Credits<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_list().entries(self.rows()).finish()
    }
}

impl fmt::Debug for CreditRow<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter
            .debug_struct("CreditRow")
            .field("vertices", &self.vertices())
            .field("role", &self.role())
            .field("count", &self.count())
            .finish()
    }
}
