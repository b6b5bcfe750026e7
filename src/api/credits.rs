//! The tables that say which vertices, edges and pairs a pattern's matches hold.

use std::fmt;

use super::question::Report;
use crate::graph::Labels;
use crate::matching::Row;

/// How many matches of a [`Pattern`](crate::Pattern) each vertex, edge or pair of vertices is in, and as what.
pub struct Credits<'a> {
    pub(super) labels: &'a Labels,
    pub(crate) report: Report,
    /// The name of each column of the rows.
    pub(crate) roles: Vec<String>,
    pub(crate) rows: Vec<Row>,
    /// The rows that each match adds one to.
    pub(super) per_match: usize,
}

/// A row of [`Credits`].
#[derive(Clone, Copy)]
pub struct CreditRow<'a> {
    table: &'a Credits<'a>,
    row: &'a Row,
}

impl Credits<'_> {
    /// The rows whose count is not zero: by ascending labels, and then by the bytes of the role.
    pub fn rows(&self) -> impl ExactSizeIterator<Item = CreditRow<'_>> + Clone {
        self.rows.iter().map(|row| CreditRow { table: self, row })
    }

    pub(crate) fn label(&self, vertex: u32) -> &str {
        self.labels.stored(vertex as usize)
    }

    /// The matches that were credited.
    pub(crate) fn matches(&self) -> u128 {
        self.rows.iter().map(|&(.., count)| count).fold(0, u128::saturating_add) / self.per_match as u128
    }
}

impl<'a> CreditRow<'a> {
    /// The label of the vertex, or those of the two. An arc's tail is first, and otherwise the label that sorts first.
    pub fn vertices(&self) -> Vec<&'a str> {
        self.places().iter().map(|&vertex| self.table.labels.stored(vertex as usize)).collect()
    }

    /// Their places in [`Graph::vertices`](crate::Graph::vertices).
    pub fn places(&self) -> &'a [u32] {
        &self.row.0[..if self.table.report == Report::Roles { 1 } else { 2 }]
    }

    /// The first name, or the first term without its colour, of those that the pattern's symmetries can exchange. A table of
    /// pairs has none.
    pub fn role(&self) -> Option<&'a str> {
        self.table.roles.get(self.row.1 as usize).map(String::as_str)
    }

    /// The number of matches.
    pub fn count(&self) -> u128 {
        self.row.2
    }
}

impl fmt::Debug for Credits<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_list().entries(self.rows()).finish()
    }
}

impl fmt::Debug for CreditRow<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut row = formatter.debug_struct("CreditRow");
        row.field("vertices", &self.vertices())
            .field("role", &self.role())
            .field("count", &self.count())
            .finish()
    }
}
