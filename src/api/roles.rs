//! [`Roles`], the public result of `Question::roles`: how often each vertex has each role in each shape.
//!
//! A *shape* is an isomorphism class of graphlets, and a *role* is a class of its vertices that automorphisms exchange.
//! The engines return a sparse table, `count::RoleTable`: a list of all roles, and a cell `(vertex id, index into that
//! list, count)` for each count that is not zero. This file adds the labels and the names of the colours.

use std::borrow::Cow;
use std::fmt;

use super::census::{Census, Legend};
use crate::count::{self, Role};
use crate::graph::Labels;
use crate::shape::Shape;

/// How often each vertex has each role in each shape, as returned by [`Question::roles`](crate::Question::roles).
///
/// A *role* is a position in a shape up to automorphism, such as the centre or a leaf of a star.
pub struct Roles<'a> {
    pub(super) labels: &'a Labels,
    pub(crate) table: count::RoleTable,
    pub(crate) legend: Legend,
}

/// One row of [`Roles`]: a vertex, a role in a shape, and the number of graphlets in which the vertex has that role.
#[derive(Clone, Copy)]
pub struct RoleRow<'a> {
    roles: &'a Roles<'a>,
    vertex: u32,
    role: &'a Role,
    count: u128,
}

impl Roles<'_> {
    /// Returns the rows whose count is not zero. They are sorted by label, and then by the shape's size, its graph6 or
    /// digraph6 string, its colours, and the role.
    pub fn rows(&self) -> impl ExactSizeIterator<Item = RoleRow<'_>> + Clone {
        self.table.cells.iter().map(|&(vertex, role_index, count)| RoleRow {
            roles: self,
            vertex,
            role: &self.table.roles[role_index as usize],
            count,
        })
    }

    /// Sorts the cells by label. They must be sorted by vertex id.
    ///
    /// The two orders agree for the ids below `stored_count`. The ids from there on are isolated vertices that a file
    /// only declares in its header, whose labels can sort among the others. They have cells only for size 1.
    pub(super) fn sorted_by_label(mut self, stored_count: usize) -> Self {
        let has_declared_vertices =
            self.table.cells.last().is_some_and(|&(vertex, ..)| vertex as usize >= stored_count);
        if has_declared_vertices {
            let mut label_ranks = vec![0; self.labels.count()];
            for (rank, vertex) in (0u32..).zip(self.labels.vertices_in_label_order()) {
                label_ranks[vertex as usize] = rank;
            }
            // The sort is stable, so the cells of one vertex stay in order.
            self.table.cells.sort_by_key(|&(vertex, ..)| label_ranks[vertex as usize]);
        }
        self
    }

    pub(crate) fn label(&self, vertex: u32) -> Cow<'_, str> {
        self.labels.get(vertex)
    }

    /// Returns the number of graphlets of each shape that the table counts.
    pub(crate) fn census(&self) -> Census {
        Census::from_roles(&self.table, self.legend.clone())
    }
}

impl Census {
    /// Derives the number of graphlets of each shape from a table of roles, whose `roles` must be sorted by size and
    /// then by shape. A picture of the result numbers the roles. A size whose total does not fit in 128 bits is left
    /// out.
    pub(crate) fn from_roles(table: &count::RoleTable, legend: Legend) -> Self {
        // The counts come sorted by size, which for roles is always the number of vertices.
        let shape_counts = table.census();
        let mut by_size = Vec::new();
        for counts in shape_counts.chunk_by(|(a, _), (b, _)| a.shape.vertex_count() == b.shape.vertex_count())
        {
            let (first_shape, _) = counts[0];
            if let Ok(census) = count::CensusTable::from_counts(counts.to_vec()) {
                by_size.push((first_shape.shape.vertex_count(), census));
            }
        }
        Self::new(by_size, Legend { shows_roles: true, ..legend })
    }
}

impl<'a> RoleRow<'a> {
    /// Returns the label of the vertex.
    pub fn vertex(&self) -> Cow<'a, str> {
        self.roles.labels.get(self.vertex)
    }

    /// Returns the index of the vertex in [`Graph::vertices`](crate::Graph::vertices).
    #[doc(hidden)]
    pub fn place(&self) -> u32 {
        self.vertex
    }

    /// Returns the shape that the role belongs to, without its colours.
    pub fn shape(&self) -> Shape {
        self.role.colored_shape.shape
    }

    /// Returns the role, as the smallest number among the shape's vertices that have it. Two vertices have the same
    /// role if an automorphism that preserves directions and colours maps one to the other.
    pub fn role(&self) -> u32 {
        self.role.number.into()
    }

    /// Returns the number of graphlets in which the vertex has this role.
    pub fn count(&self) -> u128 {
        self.count
    }

    /// Returns the colour of each vertex of the shape, as in a [census](crate::CensusRow::vertex_colors), or `None` if
    /// the graph has no vertex colours.
    pub fn vertex_colors(&self) -> Option<Vec<&'a str>> {
        let [vertex_colors, _] = self.role.colored_shape.color_names(&self.roles.legend.palette);
        vertex_colors
    }

    /// Returns the colour of each of the shape's [edges](Shape::edges), or `None` if the graph has no edge colours.
    pub fn edge_colors(&self) -> Option<Vec<&'a str>> {
        let [_, edge_colors] = self.role.colored_shape.color_names(&self.roles.legend.palette);
        edge_colors
    }
}

impl fmt::Debug for Roles<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_list().entries(self.rows()).finish()
    }
}

impl fmt::Debug for RoleRow<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter
            .debug_struct("RoleRow")
            .field("vertex", &self.vertex())
            .field("shape", &self.shape().to_string())
            .field("role", &self.role())
            .field("count", &self.count)
            .finish_non_exhaustive()
    }
}
