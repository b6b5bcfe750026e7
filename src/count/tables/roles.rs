//! The table of roles: for each vertex, the number of graphlets in which it has each role.
//!
//! A *graphlet* is a small connected subgraph, and its *shape* is its isomorphism class, with directions and colours if
//! the query has them. A *role* is an orbit of a shape's automorphism group, such as the centre or the leaves of a
//! star. There can be very many roles, so the table is sparse: a list of roles, and a list of cells that index it.
//!
//! ```text
//! the path 0 - 1 - 2      roles: [end of a path, middle of a path]
//!                         cells: [(0, 0, 1), (1, 1, 1), (2, 0, 1)]      as (vertex, role index, count)
//! ```
//!
//! Each thread of an engine builds a table in any order. `sum` merges such tables into a *sorted* one, which is what
//! `subtract`, `census` and the output need.

use indexmap::IndexSet;

use crate::diagnostic::{Message, RunError, message};
use crate::graph::Vertex;
use crate::memory::require_memory;
use crate::numeric::exact::DividedSum;
use crate::shape::{Classifier, ColoredShape, Placement};

/// Fails if a table of roles cannot grow by this many `bytes`. The error suggests `--shape`.
pub fn require_role_memory(bytes: usize) -> Result<(), RunError> {
    const REMEDY: &Message = &message!("{--shape}");
    require_memory("the table of roles", bytes).map_err(|error| match error {
        RunError::OutOfMemory { what, needed, available, .. } => {
            RunError::OutOfMemory { what, remedy: Some(REMEDY), needed, available }
        }
        other => other,
    })
}

/// A set of a shape's vertices that its colour-preserving automorphisms exchange.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Role {
    pub colored_shape: ColoredShape,
    /// The smallest vertex of the set, in the shape's canonical numbering.
    pub number: u8,
}

impl Role {
    /// Returns `(vertex, role)` for each vertex of a small graph, given the `placement` that `classifier` found for it:
    /// its shape, and its vertices in the shape's canonical order.
    pub fn for_vertices(
        placement: &Placement,
        classifier: &mut Classifier,
    ) -> impl Iterator<Item = (usize, Self)> + use<> {
        let colored = placement.colored_shape;
        let numbers = classifier.roles(&colored);
        // Both arrays have a fixed length, of which only a prefix is used.
        let numbered_vertices = placement.order.into_iter().zip(numbers).take(colored.shape.vertex_count());
        numbered_vertices
            .map(move |(vertex, number)| (vertex.into(), Self { colored_shape: colored, number }))
    }
}

/// One cell of the table: a vertex, an index into the table's `roles`, and the number of graphlets in which the vertex
/// has that role.
pub type RoleCell = (Vertex, u32, u128);

/// Distinct roles, with a lookup from a role to its index.
type RoleSet = IndexSet<Role, foldhash::fast::RandomState>;

/// A sparse matrix of counts by vertex and role. A missing cell is zero.
#[derive(Default)]
pub struct RoleTable {
    /// The columns. A sorted table orders them by the shape's size, its graph6 or digraph6 string, its colouring, and
    /// the role's number. A role need not have any cells.
    pub roles: Vec<Role>,
    /// The counts. A sorted table orders them by vertex and then by role index, and has each such pair at most once.
    pub cells: Vec<RoleCell>,
}

impl RoleTable {
    /// Adds up `tables`, which need not be sorted and may repeat cells, and returns a sorted table. Counts saturate at
    /// `u128::MAX`. Fails if the merged cells do not fit in memory.
    pub fn sum(tables: Vec<Self>) -> Result<Self, RunError> {
        let mut all_roles = RoleSet::from_iter(tables.iter().flat_map(|table| table.roles.iter().copied()));
        all_roles.sort_by_cached_key(|role| (role.colored_shape.sort_key(), role.number));

        let cell_count: usize = tables.iter().map(|table| table.cells.len()).sum();
        // A single table is sorted in place.
        let extra_bytes = if tables.len() > 1 { cell_count * size_of::<RoleCell>() } else { 0 };
        require_role_memory(extra_bytes)?;

        let mut cells = Vec::new();
        for mut table in tables {
            let new_indices =
                Vec::from_iter(table.roles.iter().filter_map(|role| all_roles.get_index_of(role)));
            for (_, role, _) in &mut table.cells {
                *role = new_indices[*role as usize] as u32;
            }
            if cells.is_empty() {
                cells = table.cells;
            } else {
                cells.reserve_exact(cell_count - cells.len());
                cells.append(&mut table.cells);
            }
        }

        // The key is (vertex, role), packed into one word for a faster comparison.
        cells.sort_unstable_by_key(|&(vertex, role, _)| u64::from(vertex) << 32 | u64::from(role));
        cells.dedup_by(|&mut (vertex, role, count), (kept_vertex, kept_role, kept_count)| {
            let is_duplicate = (vertex, role) == (*kept_vertex, *kept_role);
            if is_duplicate {
                *kept_count = kept_count.saturating_add(count);
            }
            is_duplicate
        });
        Ok(Self { roles: all_roles.into_iter().collect(), cells })
    }

    /// Keeps only the cells whose shape satisfies `predicate`. The list of roles and the order of the cells stay as
    /// they are.
    pub fn filter_shapes(mut self, predicate: impl Fn(&ColoredShape) -> bool) -> Self {
        let is_kept = Vec::from_iter(self.roles.iter().map(|role| predicate(&role.colored_shape)));
        self.cells.retain(|&(_, role, _)| is_kept[role as usize]);
        self
    }

    /// Subtracts the counts of `subset`, and drops the cells that become zero.
    ///
    /// The cells of `self` must be sorted, because they are found by binary search. `subset` must count a subset of the
    /// graphlets of `self`, so that each of its cells exists in `self` with at least the same count.
    pub fn subtract(mut self, subset: &Self) -> Self {
        debug_assert!(self.cells.is_sorted_by_key(|&(vertex, role, _)| (vertex, role)));
        let roles = RoleSet::from_iter(self.roles.iter().copied());
        // For each role of `subset`, its index in `self`. Only a role without cells can be missing.
        let index_in_self = Vec::from_iter(
            subset.roles.iter().map(|role| roles.get_index_of(role).map(|index| index as u32)),
        );
        for &(vertex, role, count) in &subset.cells {
            let key = (vertex, index_in_self[role as usize]);
            let position = self.cells.partition_point(|&(vertex, role, _)| (vertex, Some(role)) < key);
            let (.., remaining) = &mut self.cells[position];
            *remaining -= count;
        }
        self.cells.retain(|&(.., count)| count > 0);
        self
    }

    /// Returns the number of graphlets of each shape that has a count above zero, saturating. The roles of one shape
    /// must be consecutive, as they are in a sorted table.
    pub fn census(&self) -> Vec<(ColoredShape, u128)> {
        // A graphlet is counted once at each of its vertices. The table of one shard (one part of a divided run) may
        // have only some of those counts, so the division need not be exact.
        let mut shapes: Vec<(ColoredShape, DividedSum)> = Vec::new();
        let mut shape_of_role = Vec::new();
        for &Role { colored_shape, .. } in &self.roles {
            if shapes.last().is_none_or(|&(last, _)| last != colored_shape) {
                shapes.push((colored_shape, DividedSum::new(colored_shape.shape.vertex_count())));
            }
            shape_of_role.push(shapes.len() - 1);
        }
        for &(_, role, count) in &self.cells {
            let (_, graphlets) = &mut shapes[shape_of_role[role as usize]];
            *graphlets = graphlets.plus(count);
        }
        let counts = shapes.into_iter().map(|(shape, graphlets)| (shape, graphlets.ceil()));
        counts.filter(|&(_, count)| count > 0).collect()
    }
}
