//! The table of roles that answers a question.

use std::borrow::Cow;
use std::fmt;

use super::census::{Census, Legend};
use crate::count::{self, Role};
use crate::graph::Labels;
use crate::shape::{ColoredShape, Shape};

/// For each vertex of a graph, how often it plays each role in each shape.
pub struct Roles<'a> {
    pub(super) labels: &'a Labels,
    pub(crate) table: count::Roles,
    pub(crate) legend: Legend,
}

/// A vertex in a role.
#[derive(Clone, Copy)]
pub struct RoleRow<'a> {
    roles: &'a Roles<'a>,
    vertex: u32,
    role: &'a Role,
    count: u128,
}

impl Roles<'_> {
    /// The rows whose count is not zero: by ascending label, then by size, string, colours and role.
    pub fn rows(&self) -> impl ExactSizeIterator<Item = RoleRow<'_>> + Clone {
        self.table.cells.iter().map(|&(vertex, role, count)| RoleRow {
            roles: self,
            vertex,
            role: &self.table.roles[role as usize],
            count,
        })
    }

    /// Puts the vertices that a file only declares in their places among the others.
    pub(super) fn in_label_order(mut self, stored: usize) -> Self {
        if self.table.cells.last().is_some_and(|&(vertex, ..)| vertex as usize >= stored) {
            let mut ranks = vec![0; self.labels.count()];
            (0u32..).zip(self.labels.in_order()).for_each(|(rank, vertex)| ranks[vertex as usize] = rank);
            self.table.cells.sort_by_key(|&(vertex, ..)| ranks[vertex as usize]);
        }
        self
    }

    pub(crate) fn label(&self, vertex: u32) -> Cow<'_, str> {
        self.labels.get(vertex)
    }

    /// The graphlets that were credited.
    pub(crate) fn census(&self) -> Census {
        Census::of_roles(&self.table, self.legend.clone())
    }
}

impl Census {
    pub(crate) fn of_roles(table: &count::Roles, legend: Legend) -> Self {
        let of_size = |rows: &[_]| {
            Some((
                rows.first().map(|(motif, _): &(ColoredShape, _)| motif.shape.vertex_count())?,
                count::Census::from_counts(rows.to_vec()).ok()?,
            ))
        };
        let rows = table.census();
        let by_size =
            rows.chunk_by(|a, b| a.0.shape.vertex_count() == b.0.shape.vertex_count()).filter_map(of_size);
        Self::new(by_size.collect(), Legend { shows_roles: true, ..legend })
    }
}

impl<'a> RoleRow<'a> {
    /// The vertex's label.
    pub fn vertex(&self) -> Cow<'a, str> {
        self.roles.labels.get(self.vertex)
    }

    /// Its place in [`Graph::vertices`](crate::Graph::vertices).
    pub fn place(&self) -> u32 {
        self.vertex
    }

    /// The shape.
    pub fn shape(&self) -> Shape {
        self.role.motif.shape
    }

    /// The least of the shape's vertices that its symmetries can exchange with this one. They keep directions and colours.
    pub fn role(&self) -> u32 {
        self.role.number.into()
    }

    /// The number of graphlets in which the vertex plays it.
    pub fn count(&self) -> u128 {
        self.count
    }

    /// The colours of the shape's vertices, as a [census](crate::CensusRow::vertex_colors) has them.
    pub fn vertex_colors(&self) -> Option<Vec<&'a str>> {
        let [vertices, _] = self.role.motif.color_names(&self.roles.legend.palette);
        vertices
    }

    /// The same for its edges.
    pub fn edge_colors(&self) -> Option<Vec<&'a str>> {
        let [_, edges] = self.role.motif.color_names(&self.roles.legend.palette);
        edges
    }
}

impl fmt::Debug for Roles<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_list().entries(self.rows()).finish()
    }
}

impl fmt::Debug for RoleRow<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut row = formatter.debug_struct("RoleRow");
        row.field("vertex", &self.vertex()).field("shape", &self.shape().to_string());
        row.field("role", &self.role()).field("count", &self.count).finish_non_exhaustive()
    }
}
